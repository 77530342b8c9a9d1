"""Stores and repositories of any size, the same on every run."""

import random
import subprocess
from pathlib import Path

from timing import CTX

TABLE = "| ID | Filename | Description |\n| --- | --- | --- |\n"
WORDS = "refund ledger payout audit retry webhook queue limit cache token schema rollout invoice dispute".split()


def write_task(task: Path, documents: int, chance: random.Random) -> None:
    task.mkdir(parents=True, exist_ok=True)
    names = [f"{number:02}-{'-'.join(chance.sample(WORDS, 2))}.md" for number in range(1, documents + 1)]
    for name in names:
        lines = (" ".join(chance.choices(WORDS, k=12)) for _ in range(30))
        (task / name).write_text("# Previewed\n\n" + "\n".join(lines) + f"\ncase{chance.randrange(1000)}x\n")
    (task / "INDEX.md").write_text(TABLE + "".join(f"| {name.split('-')[0]} | {name} | A note |\n" for name in names))


def active_task(home: Path, name: str) -> tuple[Path, Path]:
    """A new project, and the empty task that is active in it."""
    project = home / name
    project.mkdir()
    subprocess.run([CTX, "new", name, "--domain", name, "--create-domain"], cwd=project, check=True, capture_output=True)
    return project, home / ".agents/ctxlayer/domains" / name / name


def long_document(size: int, chance: random.Random) -> str:
    section = "## Part {0}\n\n{1}\n\n- {2}\n- see [the start](#previewed)\n\n```sh\nrun --step {0}\n```\n\n"
    words = lambda count: " ".join(chance.choices(WORDS, k=count))
    return ("# Previewed\n\n" + "".join(section.format(n, words(60), words(8)) for n in range(size // 400)))[:size]


def with_files(root: Path, count: int) -> None:
    """Folders of ten source files, each with an index that has a stale row and lacks one."""
    for folder in range(count // 10):
        path = root / f"area-{folder // 20}" / f"part-{folder}"
        path.mkdir(parents=True)
        for number in range(9):
            (path / f"unit_{number}.py").write_text(f'"""Step {number}."""\nfrom .unit_0 import run_0\ndef run_{number}(): pass\n')
        rows = "".join(f"| `unit_{number}.py` | Step | Changing it |\n" for number in range(1, 10))
        (path / "CLAUDE.md").write_text("| File | What | When to read |\n| --- | --- | --- |\n" + rows)


def with_rows(root: Path, count: int) -> None:
    """One index. A tenth of its files are unlisted, a tenth renamed and a tenth gone."""
    rows = [f"| {number:05} | {number:05}-note.md | A note |\n" for number in range(1, count + 1) if number % 10]
    (root / "INDEX.md").write_text(TABLE + "".join(rows))
    for number in (number for number in range(1, count + 1) if number % 10 != 5):
        (root / f"{number:05}-{'moved' if number % 10 == 7 else 'note'}.md").write_text("# A note\n")


def with_commits(root: Path, count: int) -> None:
    """A hundred files, edited in turn, and an index that still lists one that the first commits deleted."""

    def commit(number: int, change: str) -> str:
        return f"commit refs/heads/main\ncommitter A <a@example.invalid> {1_600_000_000 + number} +0000\ndata 9\nfix: edit\n{change}\n"

    def file(name: str, text: str) -> str:
        return f"M 100644 inline {name}\ndata {len(text)}\n{text}\n"

    index = "| File | What | When to read |\n| --- | --- | --- |\n" + "".join(f"| `{n}.py` | Step | Changing it |\n" for n in range(101))
    changes = [file("CLAUDE.md", index) + file("100.py", "gone\n"), "D 100.py\n"]
    changes += [file(f"{number % 100}.py", f"step = {number}\n") for number in range(count)]
    subprocess.run(["git", "init", "-qb", "main"], cwd=root, check=True)
    script = "".join(commit(*numbered) for numbered in enumerate(changes))
    subprocess.run(["git", "fast-import", "--quiet"], cwd=root, input=script.encode(), check=True)
    subprocess.run(["git", "reset", "-q", "--hard"], cwd=root, check=True)
