#!/usr/bin/env python3
"""Times the release build beside its peers, in a scratch HOME. docs/performance.md has the figures.

Needs Linux, git and GNU time, and compares with whichever of rg, yazi, lychee and node are on PATH.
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
from pathlib import Path

sys.dont_write_bytecode = True
from samples import active_task, long_document, with_commits, with_files, with_rows, write_task
from timing import CTX, CTX_TUI, RELEASE, ROOT, RUNS, Screen, compare, first_frame, report, timed

DIALECTS = ["claude", "agents", "structure", "summary", "module"]
SCAFFOLDS = ["docs", "readme", "deploy", "architecture", "memory", "project", "onboard"]
DOWN, PAGE_DOWN, END_OF_TEXT = "\x1b[B", "\x1b[6~", "\x1b[1;5F"


def browse(project: Path, what: str) -> None:
    with Screen([CTX_TUI], project) as screen:
        screen.until_still(1)
        screen.key_times("jjjjjjjj2345")
        screen.type("1").until_still(2)
        before = screen.wake_ups()
        time.sleep(5)
        print(f"Browsing, {what}: {screen.resident_mib():.1f} MiB; {screen.wake_ups() - before} wake-ups in 5 idle seconds")


def large_files(home: Path) -> None:
    (project, task), chance = active_task(home, "long"), random.Random(1)
    write_task(task, 1, chance)
    next(task.glob("01-*")).write_text(long_document(1_000_000, chance))
    with Screen([CTX_TUI], project) as screen:
        screen.until_still(2)
        report("A key in the preview of 1 MB", screen.key_times(["\r", *"jjjj", *[PAGE_DOWN] * 5, *"Gkkg]]"]))
        screen.type("e").until_still(2)
        report("A key in the editor, 1 MB", screen.key_times([*"some words\r", DOWN, PAGE_DOWN, END_OF_TEXT, *"more\x7f\x7f"]))

    project, task = active_task(home, "wide")
    write_task(task, 10_000, chance)
    with Screen([CTX_TUI], project) as screen:
        screen.until_still(3)
        report("A key in an index of 10,000 rows", screen.key_times([*"jjjjj", *[PAGE_DOWN] * 5, *"Gkkgzz"]))


def scale(home: Path) -> None:
    def cost(root: Path, command: str) -> tuple[float, int]:
        shutil.rmtree(home / ".cache", ignore_errors=True)
        seconds = timed(["time", "-qf%M", "-o", str(home / "peak"), CTX, *command.split()], root)()
        return seconds, int((home / "peak").read_text())

    for what, make, count, commands in [
        ("files", with_files, 2000, ["check --hints", "fix --dry-run", "index --as agents --dry-run", "map --dry-run"]),
        ("rows", with_rows, 1000, ["check --hints", "fix --dry-run", "ls .", "renumber . --dry-run"]),
        ("commits", with_commits, 2000, ["check --hints", "changelog --dry-run"]),
    ]:
        roots = [home / f"{what}-{times}" for times in (1, 10)]
        for root, times in zip(roots, (1, 10)):
            root.mkdir()
            make(root, count * times)
        for command in commands:
            small, large = ([*map(statistics.median, zip(*(cost(root, command) for _ in range(5))))] for root in roots)
            ratios = f"time {large[0] / small[0]:.1f}x, memory {large[1] / small[1]:.1f}x"
            print(f"{count:,} to {count * 10:,} {what}, {command}: {ratios} ({large[0] * 1000:.0f} ms, {large[1] / 1024:.0f} MiB)")


def documents(home: Path, repository: Path) -> None:
    copy = home / "documented"
    subprocess.run(["cp", "-a", repository, copy], check=True)
    (copy / "README.md").unlink(missing_ok=True)
    (copy / ".claude/audits").mkdir(parents=True, exist_ok=True)
    for name in ["SEO", "HARDEN", "CSO"]:
        (copy / f".claude/audits/{name}.md").write_text("Score: 18/20\nScore GEO: 18/20\n")

    def cold(command: str) -> Callable[[], float]:
        def run() -> float:
            shutil.rmtree(home / ".cache", ignore_errors=True)
            return timed([CTX, *command.split()], copy)()

        return run

    for command in [f"scaffold {kind}" for kind in SCAFFOLDS] + ["refresh HEAD~20", "changelog HEAD~200", "handover"]:
        compare(f"{command}, cold", cold(f"{command} --dry-run"), "ctx check", cold("check"), runs=5)


def store(home: Path) -> None:
    (project, task), chance = active_task(home, "work"), random.Random(1)
    domains = task.parents[1]
    write_task(task, 20, chance)
    compare("First frame with a preview", first_frame([CTX_TUI], project, "Previewed"), "yazi", first_frame(["yazi"], task, "INDEX"))

    compare("status", timed([CTX, "status"], project), "node -e 0", timed(["node", "-e", "0"], project))
    browse(project, "20 documents")

    with Screen([CTX_TUI], project) as screen:
        reloads = []
        for number in range(RUNS):
            screen.until_still(0.5)
            screen.type("")
            marker = "QZ"[number % 2] * 8
            next(task.glob("01-*")).write_text(f"# {marker}\n\nPreviewed\n")
            reloads.append(screen.until(marker))
        report("Another program's write shows", reloads)

    for number in range(1000):
        write_task(domains / f"domain-{number // 50}/task-{number}", 20, chance)
    compare("First frame, 20,000 documents", first_frame([CTX_TUI], project, "Previewed"), "yazi", first_frame(["yazi"], task, "INDEX"))
    browse(project, "20,000 documents")
    compare("search --all, 20,000 documents", timed([CTX, "search", "--all", "case77x"], project), "rg", timed(["rg", "-nSF", "case77x"], domains))
    with Screen([CTX_TUI], project) as screen:
        screen.until_still(1)
        screen.type("\x10").until_still(2)
        report("A key in the finder, 20,000 documents", [screen.type(key).until_still() for key in "refund ledger" + "\x7f" * 13])


def many_findings(home: Path) -> None:
    project = home / "drifted"
    for number in range(200):
        (project / f"part-{number}").mkdir(parents=True)
        (project / f"part-{number}/README.md").write_text("".join(f"- [page](gone-{link}.md)\n" for link in range(50)))
    with Screen([CTX_TUI], project) as screen:
        print(f"10,000 findings are counted: {screen.until('(10') * 1000:.0f} ms from the start")
        screen.until_still(1)
        report("A key on the Drift screen, 10,000 findings", [screen.type(key).until_still() for key in "3jjjjGkkgvjjvjjv"])


def check(home: Path, repository: Path) -> None:
    warm = timed([CTX, "check", "--hints"], repository)

    def cold() -> float:
        shutil.rmtree(home / ".cache", ignore_errors=True)
        return warm()

    compare("check, warm", warm, "lychee", timed(["lychee", "--offline", "--include-fragments", "--no-progress", "--hidden", "--format", "json", "**/*.md"], repository))
    compare("check, cold", cold, "git log --raw", timed(["git", "log", "--raw", "--no-renames"], repository))


def index(home: Path, repository: Path) -> None:
    copy = home / "copy"
    subprocess.run(["cp", "-a", repository, copy], check=True)

    def cold(command: list[str]) -> Callable[[], float]:
        def run() -> float:
            shutil.rmtree(home / ".cache", ignore_errors=True)
            seconds = timed([CTX, *command], copy)()
            subprocess.run([CTX, "undo"], cwd=copy, check=True, capture_output=True)
            return seconds

        return run

    for command in [["index", "--as", dialect] for dialect in DIALECTS] + [["map"]]:
        compare(f"{' '.join(command)}, cold", cold(command), "rg -c", timed(["rg", "-c", "", "."], copy), runs=3)


def git_screen(repository: Path) -> None:
    def until(word: str) -> Callable[[], float]:
        def run() -> float:
            with Screen([CTX_TUI], repository) as screen:
                screen.until_still(1.5)
                return screen.type("4").until(word)

        return run

    status = timed(["git", "--no-optional-locks", "status"], repository)
    compare("The Git screen is drawn", until("Changes"), "git status", status)
    compare("Its status shows", until("(project)"), "git status", status)


def main() -> None:
    repository = lambda path: Path(path).resolve()
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--check", type=repository, metavar="REPOSITORY", help="time check and the documents on this repository")
    parser.add_argument("--large", type=repository, metavar="REPOSITORY", help="time the Git screen, index and map on it")
    parser.add_argument("--only", metavar="PART", help="run one part, such as store or scale")
    arguments = parser.parse_args()
    parts: dict[str, Callable[[Path], None]] = {part.__name__: part for part in [store, many_findings, large_files, scale]}
    if arguments.check:
        parts |= {"check": lambda home: check(home, arguments.check), "documents": lambda home: documents(home, arguments.check)}
    if arguments.large:
        parts |= {"git": lambda _: git_screen(arguments.large), "index": lambda home: index(home, arguments.large)}
    if "CTX_BINARIES" not in os.environ:
        subprocess.run(["cargo", "build", "--release", "--locked", "--quiet"], cwd=ROOT, check=True)
    path = f"{RELEASE}{os.pathsep}{os.environ['PATH']}"
    for part in [parts[arguments.only]] if arguments.only else parts.values():
        with tempfile.TemporaryDirectory() as home:
            os.environ.clear()
            os.environ.update(HOME=home, PATH=path, TERM="xterm-256color", LANG="C.UTF-8")
            part(Path(home))


if __name__ == "__main__":
    main()
