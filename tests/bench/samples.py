"""Stores and repositories of any size, the same on every run."""

import random
import subprocess
from dataclasses import dataclass
from pathlib import Path

from timing import CTX

TASK_TABLE = "| ID | Filename | Description |\n| --- | --- | --- |\n"
CLAUDE_TABLE = "| File | What | When to read |\n| --- | --- | --- |\n"
WORDS = (
    "refund ledger payout audit retry webhook queue limit cache token schema rollout invoice dispute"
).split()
SECTION = """\
## Part {number}

{paragraph}

- {item}
- see [the start](#previewed)

```sh
run --step {number}
```

"""
SOURCE_FILE = '''\
"""Step {number}."""
from .unit_0 import run_0
def run_{number}(): pass
'''
COMMIT = """\
commit refs/heads/main
committer A <a@example.invalid> {time} +0000
data 9
fix: edit
{change}
"""


@dataclass
class Workspace:
    project: Path
    task: Path


def words(count: int, chance: random.Random) -> str:
    return " ".join(chance.choices(WORDS, k=count))


def write_task(task: Path, documents: int, chance: random.Random) -> None:
    task.mkdir(parents=True, exist_ok=True)
    names = []
    index = TASK_TABLE
    for number in range(1, documents + 1):
        title = "-".join(chance.sample(WORDS, 2))
        name = f"{number:02}-{title}.md"
        names.append(name)
        index += f"| {number:02} | {name} | A note |\n"
    for name in names:
        body = "\n".join(words(12, chance) for _ in range(30))
        rare_word = f"case{chance.randrange(1000)}x"
        (task / name).write_text(f"# Previewed\n\n{body}\n{rare_word}\n")
    (task / "INDEX.md").write_text(index)


def new_workspace(home: Path, name: str) -> Workspace:
    """A new project, and the empty task that is active in it."""
    project = home / name
    project.mkdir()
    command = [CTX, "new", name, "--domain", name, "--create-domain"]
    subprocess.run(command, cwd=project, check=True, capture_output=True)
    return Workspace(project, task=home / ".agents/ctxlayer/domains" / name / name)


def long_document(size: int, chance: random.Random) -> str:
    text = "# Previewed\n\n"
    for number in range(size // 400):
        text += SECTION.format(number=number, paragraph=words(60, chance), item=words(8, chance))
    return text[:size]


def claude_index(names: list[str]) -> str:
    return CLAUDE_TABLE + "".join(f"| `{name}` | Step | Changing it |\n" for name in names)


def with_files(root: Path, count: int) -> None:
    """Folders of ten source files, each with an index that has a stale row and lacks one."""
    for part in range(count // 10):
        folder = root / f"area-{part // 20}" / f"part-{part}"
        folder.mkdir(parents=True)
        for number in range(9):
            (folder / f"unit_{number}.py").write_text(SOURCE_FILE.format(number=number))
        listed = [f"unit_{number}.py" for number in range(1, 10)]
        (folder / "CLAUDE.md").write_text(claude_index(listed))


def with_rows(root: Path, count: int) -> None:
    """One index. A tenth of its files are unlisted, a tenth renamed and a tenth gone."""
    index = TASK_TABLE
    for number in range(1, count + 1):
        is_unlisted = number % 10 == 0
        is_gone = number % 10 == 5
        is_renamed = number % 10 == 7
        if not is_unlisted:
            index += f"| {number:05} | {number:05}-note.md | A note |\n"
        if not is_gone:
            title = "moved" if is_renamed else "note"
            (root / f"{number:05}-{title}.md").write_text("# A note\n")
    (root / "INDEX.md").write_text(index)


def commit_all(root: Path) -> None:
    identity = ["-c", "user.name=A", "-c", "user.email=a@example.invalid"]
    for arguments in [["init", "-q"], ["add", "-A"], [*identity, "commit", "-qm", "Change"]]:
        subprocess.run(["git", *arguments], cwd=root, check=True)


def with_indexed_documents(root: Path, count: int) -> None:
    """Folders of five documents, with an index and a source file. Each document has links, a path and a name."""
    chance = random.Random(1)
    for part in range(count // 5):
        folder = f"area-{part // 20}/part-{part}"
        (root / folder).mkdir(parents=True)
        (root / folder / "unit.py").write_text(f"def run_part_{part}(): pass\n")
        pages = [f"page-{number}.md" for number in range(5)]
        for page in pages:
            claims = (
                f"See [the first page](page-0.md#part-1) and [the start](../../area-0/part-0/{page}).\n"
                f"`run_part_{part}()` is in `{folder}/unit.py`.\n"
            )
            (root / folder / page).write_text(claims + long_document(4000, chance))
        (root / folder / "CLAUDE.md").write_text(claude_index([*pages, "unit.py"]))
    commit_all(root)


def with_claims(root: Path, count: int) -> None:
    """Twenty documents that name paths and functions, of which a tenth have since gone."""
    functions = [f"run_step_{number}" for number in range(count // 2)]
    (root / "src").mkdir()
    for number in range(100):
        (root / f"src/unit_{number}.py").write_text(
            "".join(f"def {name}(): pass\n" for name in functions[number::100])
        )
    for page in range(20):
        numbered = list(enumerate(functions))[page::20]
        lines = [f"- `{name}()` is in `src/unit_{number % 100}.py`\n" for number, name in numbered]
        (root / f"part-{page}").mkdir()
        (root / f"part-{page}/AGENTS.md").write_text("".join(lines))
    commit_all(root)
    for number in range(10):
        (root / f"src/unit_{number}.py").unlink()
    commit_all(root)


def with_broken_links(root: Path, count: int) -> None:
    """Documents of fifty links, whose targets were then deleted."""
    links = "".join(f"- [page](../page-{number}.md)\n" for number in range(50))
    for part in range(count // 50):
        (root / f"part-{part}").mkdir(parents=True)
        (root / f"part-{part}/README.md").write_text(links)
    pages = [root / f"page-{number}.md" for number in range(50)]
    for page in pages:
        page.write_text(f"# {page.stem}\n")
    commit_all(root)
    for page in pages:
        page.unlink()
    commit_all(root)


def file_change(name: str, text: str) -> str:
    """As `git fast-import` reads it."""
    return f"M 100644 inline {name}\ndata {len(text)}\n{text}\n"


def with_commits(root: Path, count: int) -> None:
    """A hundred files, edited in turn, and an index that still lists one that was deleted early."""
    index = claude_index([f"{number}.py" for number in range(101)])
    changes = [file_change("CLAUDE.md", index) + file_change("100.py", "gone\n"), "D 100.py\n"]
    for number in range(count):
        changes.append(file_change(f"{number % 100}.py", f"step = {number}\n"))
    script = ""
    for time, change in enumerate(changes, start=1_600_000_000):
        script += COMMIT.format(time=time, change=change)
    subprocess.run(["git", "init", "-qb", "main"], cwd=root, check=True)
    subprocess.run(["git", "fast-import", "--quiet"], cwd=root, input=script.encode(), check=True)
    subprocess.run(["git", "reset", "-q", "--hard"], cwd=root, check=True)
