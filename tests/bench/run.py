#!/usr/bin/env python3
"""Times the release build beside its peers, in a scratch HOME. docs/performance.md has the figures.

Needs Linux, git and GNU time, and compares with whichever of rg, yazi, lychee, repowise and node are on PATH.
The repositories are only read. CTX_BINARIES names a folder of binaries to time, in place of a new build.
"""

import argparse
import os
import random
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path

sys.dont_write_bytecode = True
import samples
from screen import Screen, first_frame
from timing import CTX, CTX_TUI, RELEASE, ROOT, RUNS, Timer
from timing import cold, compare, medians, report, timed, timed_ctx

DIALECTS = ["claude", "agents", "structure", "summary", "module"]
SCAFFOLDS = ["docs", "readme", "deploy", "architecture", "memory", "project", "onboard"]
LYCHEE = "lychee --offline --include-fragments --no-progress --hidden --format json **/*.md"
REPOWISE = "repowise doc-drift --check --format json"
SOURCE_SUFFIXES = [".go", ".java", ".js", ".py", ".rs", ".sh", ".ts"]

ENTER = "\r"
BACKSPACE = "\x7f"
CTRL_P = "\x10"
DOWN = "\x1b[B"
PAGE_DOWN = "\x1b[6~"
END_OF_TEXT = "\x1b[1;5F"

# One part of the benchmark. It is given a HOME of its own.
Part = Callable[[Path], None]


def browse(project: Path, what: str) -> None:
    with Screen([CTX_TUI], project) as screen:
        screen.until_still(1)
        screen.key_times("jjjjjjjj2345")
        screen.type("1").until_still(2)
        before = screen.wake_ups()
        # The time is what is measured: an idle program must not wake in it.
        time.sleep(5)
        memory = screen.resident_mib()
        wake_ups = screen.wake_ups() - before
        print(f"Browsing, {what}: {memory:.1f} MiB; {wake_ups} wake-ups in 5 idle seconds")


def large_files(home: Path) -> None:
    chance = random.Random(1)
    five_pages = [PAGE_DOWN] * 5

    long = samples.new_workspace(home, "long")
    samples.write_task(long.task, 1, chance)
    first_document(long.task).write_text(samples.long_document(1_000_000, chance))
    with Screen([CTX_TUI], long.project) as screen:
        screen.until_still(2)
        reading = [ENTER, *"jjjj", *five_pages, *"Gkkg]]"]
        report("A key in the preview of 1 MB", screen.key_times(reading))
        screen.type("e").until_still(2)
        typing = [*"some words", ENTER, DOWN, PAGE_DOWN, END_OF_TEXT, *"more", BACKSPACE, BACKSPACE]
        report("A key in the editor, 1 MB", screen.key_times(typing))

    wide = samples.new_workspace(home, "wide")
    samples.write_task(wide.task, 10_000, chance)
    with Screen([CTX_TUI], wide.project) as screen:
        screen.until_still(3)
        moving = [*"jjjjj", *five_pages, *"Gkkgzz"]
        report("A key in an index of 10,000 rows", screen.key_times(moving))


def first_document(task: Path) -> Path:
    return next(task.glob("01-*"))


@dataclass
class Cost:
    seconds: float
    peak_kib: float


def median_cost(home: Path, root: Path, command: str) -> Cost:
    peak_file = home / "peak"
    timer = cold(home, timed(["time", "-qf%M", "-o", str(peak_file), CTX, *command.split()], root))
    seconds = []
    peaks = []
    for _ in range(5):
        seconds.append(timer())
        peaks.append(int(peak_file.read_text()))
    return Cost(statistics.median(seconds), statistics.median(peaks))


def compare_tenfold(
    home: Path, what: str, make: Callable[[Path, int], None], count: int, commands: list[str]
) -> None:
    small_root = home / f"{what}-1"
    small_root.mkdir()
    make(small_root, count)
    large_root = home / f"{what}-10"
    large_root.mkdir()
    make(large_root, count * 10)
    for command in commands:
        small = median_cost(home, small_root, command)
        large = median_cost(home, large_root, command)
        print(
            f"{count:,} to {count * 10:,} {what}, {command}: "
            f"time {large.seconds / small.seconds:.1f}x, "
            f"memory {large.peak_kib / small.peak_kib:.1f}x "
            f"({large.seconds * 1000:.0f} ms, {large.peak_kib / 1024:.0f} MiB)"
        )


def scale(home: Path) -> None:
    on_files = ["check --hints", "fix --dry-run", "index --as agents --dry-run", "map --dry-run"]
    compare_tenfold(home, "files", samples.with_files, 2000, on_files)
    on_rows = ["check --hints", "fix --dry-run", "ls .", "renumber . --dry-run"]
    compare_tenfold(home, "rows", samples.with_rows, 1000, on_rows)
    compare_tenfold(home, "documents", samples.with_indexed_documents, 500, ["check --hints"])
    compare_tenfold(home, "claims", samples.with_claims, 5000, ["check --hints"])
    on_commits = ["check --hints", "changelog --dry-run"]
    compare_tenfold(home, "commits", samples.with_commits, 2000, on_commits)


def copy_of(repository: Path, copy: Path) -> Path:
    subprocess.run(["cp", "-a", repository, copy], check=True)
    return copy


def documents(home: Path, repository: Path) -> None:
    copy = copy_of(repository, home / "documented")
    (copy / "README.md").unlink(missing_ok=True)
    (copy / ".claude/audits").mkdir(parents=True, exist_ok=True)
    for name in ["SEO", "HARDEN", "CSO"]:
        (copy / f".claude/audits/{name}.md").write_text("Score: 18/20\nScore GEO: 18/20\n")

    commands = [f"scaffold {kind}" for kind in SCAFFOLDS]
    commands += ["refresh HEAD~20", "changelog HEAD~200", "handover"]
    plain_check = cold(home, timed_ctx("check", copy))
    for command in commands:
        ours = cold(home, timed_ctx(f"{command} --dry-run", copy))
        compare(f"{command}, cold", ours, "ctx check", plain_check, runs=5)


def compare_first_frame(what: str, workspace: samples.Workspace) -> None:
    ours = first_frame([CTX_TUI], workspace.project, "Previewed")
    compare(what, ours, "yazi", first_frame(["yazi"], workspace.task, "INDEX"))


def live_reload(workspace: samples.Workspace) -> None:
    with Screen([CTX_TUI], workspace.project) as screen:
        seconds = []
        for number in range(RUNS):
            screen.until_still(0.5)
            # Typing nothing only restarts the clock.
            screen.type("")
            # Every letter differs from the last marker's, so the whole word is drawn again.
            marker = "QQQQQQQQ" if number % 2 == 0 else "ZZZZZZZZ"
            first_document(workspace.task).write_text(f"# {marker}\n\nPreviewed\n")
            seconds.append(screen.until(marker))
        report("Another program's write shows", seconds)


def store(home: Path) -> None:
    chance = random.Random(1)
    workspace = samples.new_workspace(home, "work")
    project = workspace.project
    samples.write_task(workspace.task, 20, chance)
    compare_first_frame("First frame with a preview", workspace)
    node = timed(["node", "-e", "0"], project)
    compare("status", timed_ctx("status", project), "node -e 0", node)
    browse(project, "20 documents")
    live_reload(workspace)

    domains = workspace.task.parents[1]
    for number in range(1000):
        samples.write_task(domains / f"domain-{number // 50}/task-{number}", 20, chance)
    compare_first_frame("First frame, 20,000 documents", workspace)
    browse(project, "20,000 documents")
    search = timed_ctx("search --all case77x", project)
    ripgrep = timed(["rg", "-nSF", "case77x"], domains)
    compare("search --all, 20,000 documents", search, "rg", ripgrep)
    with Screen([CTX_TUI], project) as screen:
        screen.until_still(1)
        screen.type(CTRL_P).until_still(2)
        query = "refund ledger"
        seconds = screen.key_times_until_still(query + BACKSPACE * len(query))
        report("A key in the finder, 20,000 documents", seconds)


def many_findings(home: Path) -> None:
    project = home / "drifted"
    samples.with_broken_links(project, 10_000)
    with Screen([CTX_TUI], project) as screen:
        counted = screen.until("(10")
        print(f"10,000 findings are counted: {counted * 1000:.0f} ms from the start")
        screen.until_still(1)
        seconds = screen.key_times_until_still("3jjjjGkkgvjjvjjv")
        report("A key on the Drift screen, 10,000 findings", seconds)


def after_edits(timer: Timer, project: Path) -> Timer:
    """The same, right after a line is added to one document and to one source file."""
    chance = random.Random(1)
    listed = subprocess.run(["git", "ls-files", "-z"], cwd=project, check=True, capture_output=True)
    files = [project / os.fsdecode(name) for name in listed.stdout.split(b"\0") if name]
    files = [file for file in files if file.is_file() and not file.is_symlink()]
    pages = [file for file in files if file.suffix in (".md", ".mdx")]
    sources = [file for file in files if file.suffix in SOURCE_SUFFIXES]

    def run() -> float:
        for kind in filter(None, [pages, sources]):
            with chance.choice(kind).open("a") as file:
                file.write(f"\nadded_{chance.randrange(10**6)}\n")
        return timer()

    return run


def check_one(home: Path, repository: Path) -> str:
    warm = timed_ctx("check", repository)
    lychee = timed(LYCHEE.split(), repository)
    git_log = timed(["git", "log", "--raw", "--no-renames"], repository)
    first, links, log = medians([cold(home, warm), lychee, git_log], runs=5)
    cold_ratio = first / (links + 2 * log)

    copy = copy_of(repository, home / "edited")
    subprocess.run(["git", "update-index", "-q", "--refresh"], cwd=copy, check=False)
    again, edited, links = medians([warm, after_edits(timed_ctx("check", copy), copy), lychee])
    against_repowise = "not on PATH"
    if shutil.which("repowise"):
        # It runs in the copy, since it may write there.
        ours, theirs = medians([warm, timed(REPOWISE.split(), copy)], runs=3)
        against_repowise = f"{theirs * 1000:.0f} ms, {ours / theirs:.3f}"
    shutil.rmtree(copy)

    peak_file = home / "peak"
    cold(home, timed(["time", "-qf%M", "-o", str(peak_file), CTX, "check"], repository))()
    cells = [
        repository.name,
        f"{links * 1000:.0f} ms",
        f"{again * 1000:.0f} ms, {again / links:.2f}",
        f"{edited * 1000:.0f} ms, {edited / links:.2f}",
        f"{log * 1000:.0f} ms",
        f"{first * 1000:.0f} ms, {cold_ratio:.2f}",
        f"{int(peak_file.read_text()) / 1024:.0f} MiB",
        against_repowise,
    ]
    return f"| {' | '.join(cells)} |"


def check(home: Path, repositories: list[Path]) -> None:
    if not shutil.which("lychee"):
        print("check: skipped, since lychee is not on PATH")
        return
    print("A warm ratio is to lychee, and a cold one to lychee plus twice git log.")
    print("| Repository | lychee | Warm | After two edits | git log --raw | Cold | Peak | repowise |")
    indexed = home / "1000-documents"
    samples.with_indexed_documents(indexed, 1000)
    for repository in [indexed, *repositories]:
        print(check_one(home, repository), flush=True)


def then_undone(timer: Timer, project: Path) -> Timer:
    def run() -> float:
        seconds = timer()
        subprocess.run([CTX, "undo"], cwd=project, check=True, capture_output=True)
        return seconds

    return run


def index(home: Path, repository: Path) -> None:
    copy = copy_of(repository, home / "copy")
    commands = [f"index --as {dialect}" for dialect in DIALECTS] + ["map"]
    ripgrep = timed(["rg", "-c", "", "."], copy)
    for command in commands:
        ours = then_undone(cold(home, timed_ctx(command, copy)), copy)
        compare(f"{command}, cold", ours, "rg -c", ripgrep, runs=3)


def git_screen_shows(word: str, repository: Path) -> Timer:
    def run() -> float:
        with Screen([CTX_TUI], repository) as screen:
            screen.until_still(1.5)
            return screen.type("4").until(word)

    return run


def git_screen(_home: Path, repository: Path) -> None:
    status = timed(["git", "--no-optional-locks", "status"], repository)
    drawn = git_screen_shows("Changes", repository)
    compare("The Git screen is drawn", drawn, "git status", status)
    compare("Its status shows", git_screen_shows("(project)", repository), "git status", status)


def absolute(path: str) -> Path:
    return Path(path).resolve()


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument(
        "--check",
        type=absolute,
        nargs="+",
        metavar="REPOSITORY",
        help="time check on these repositories, and the documents on the first",
    )
    parser.add_argument(
        "--large",
        type=absolute,
        metavar="REPOSITORY",
        help="time the Git screen, index and map on it",
    )
    parser.add_argument("--only", metavar="PART", help="run one part, such as store or scale")
    return parser.parse_args()


def chosen_parts(arguments: argparse.Namespace) -> list[Part]:
    parts: dict[str, Part] = {
        "store": store,
        "many_findings": many_findings,
        "large_files": large_files,
        "scale": scale,
    }
    if arguments.check:
        parts["check"] = partial(check, repositories=arguments.check)
        parts["documents"] = partial(documents, repository=arguments.check[0])
    if arguments.large:
        parts["git"] = partial(git_screen, repository=arguments.large)
        parts["index"] = partial(index, repository=arguments.large)
    if arguments.only:
        return [parts[arguments.only]]
    return list(parts.values())


def main() -> None:
    parts = chosen_parts(parse_arguments())
    if "CTX_BINARIES" not in os.environ:
        subprocess.run(["cargo", "build", "--release", "--locked", "--quiet"], cwd=ROOT, check=True)
    path = f"{RELEASE}{os.pathsep}{os.environ['PATH']}"
    for part in parts:
        with tempfile.TemporaryDirectory() as home:
            os.environ.clear()
            os.environ.update(HOME=home, PATH=path, TERM="xterm-256color", LANG="C.UTF-8")
            os.environ["DO_NOT_TRACK"] = "1"
            part(Path(home))


if __name__ == "__main__":
    main()
