#!/usr/bin/env python3
"""Times the release build beside its peers, in a scratch HOME. docs/performance.md has the figures.

usage: run.py [--check REPOSITORY] [--large REPOSITORY]

Needs Linux and git, and compares with whichever of rg, yazi and lychee are on PATH.
The repositories are only read.
"""
import argparse
import fcntl
import os
import pty
import random
import select
import shutil
import signal
import statistics
import struct
import subprocess
import tempfile
import termios
import time
from collections.abc import Callable
from pathlib import Path

RELEASE = Path(__file__).resolve().parents[2] / "target/release"
CTX, CTX_TUI = str(RELEASE / "ctx"), str(RELEASE / "ctx-tui")
RUNS = 15
DIALECTS = ["claude", "agents", "structure", "summary", "module"]
QUIET_SECONDS = 0.15
TABLE = "| ID | Filename | Description |\n| --- | --- | --- |\n"
WORDS = "refund ledger payout audit retry webhook queue limit cache token schema rollout invoice dispute".split()


class Screen:
    """A program in a 120x40 pty."""

    def __init__(self, command: list[str], folder: Path) -> None:
        self.since = time.perf_counter()
        self.pid, self.fd = pty.fork()
        if self.pid == 0:
            fcntl.ioctl(0, termios.TIOCSWINSZ, struct.pack("HHHH", 40, 120, 0, 0))
            os.chdir(folder)
            os.execvp(command[0], command)

    def __enter__(self) -> "Screen":
        return self

    def __exit__(self, *_: object) -> None:
        os.kill(self.pid, signal.SIGKILL)
        os.waitpid(self.pid, 0)
        os.close(self.fd)

    def type(self, keys: str) -> "Screen":
        self.since = time.perf_counter()
        os.write(self.fd, keys.encode())
        return self

    def until(self, word: str) -> float:
        """Seconds from the start, or the last key, until a word is drawn."""
        output = b""
        while word.encode() not in output:
            if not select.select([self.fd], [], [], 30)[0]:
                raise SystemExit(f"{word!r} never showed")
            chunk = os.read(self.fd, 1 << 16)
            # yazi waits for the terminal to say what it is.
            if b"\x1b[c" in chunk or b"\x1b[0c" in chunk:
                os.write(self.fd, b"\x1b[?62;22c")
            output += chunk
        return time.perf_counter() - self.since

    def until_still(self, quiet: float = QUIET_SECONDS) -> float:
        """Seconds from the last key until the last byte that it causes."""
        last = self.since
        while select.select([self.fd], [], [], quiet)[0]:
            os.read(self.fd, 1 << 16)
            last = time.perf_counter()
        return last - self.since


def timed(command: list[str], folder: Path) -> Callable[[], float]:
    def run() -> float:
        start = time.perf_counter()
        subprocess.run(command, cwd=folder, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        return time.perf_counter() - start

    return run


def compare(what: str, ours: Callable[[], float], peer: str, theirs: Callable[[], float], runs: int = RUNS) -> None:
    """Alternates the two, drops a warm-up, and prints the medians."""
    if not shutil.which(peer.split()[0]):
        return print(f"{what}: skipped, since {peer} is not on PATH")
    own, other = map(statistics.median, zip(*[(ours(), theirs()) for _ in range(runs + 1)][1:]))
    print(f"{what}: {own * 1000:.1f} ms; {peer}: {other * 1000:.1f} ms; ratio {own / other:.2f}")


def report(what: str, seconds: list[float]) -> None:
    print(f"{what}: median {statistics.median(seconds) * 1000:.1f} ms, worst {max(seconds) * 1000:.1f} ms")


def first_frame(command: list[str], folder: Path, word: str) -> Callable[[], float]:
    def run() -> float:
        with Screen(command, folder) as screen:
            return screen.until(word)

    return run


def write_task(task: Path, documents: int, chance: random.Random) -> None:
    task.mkdir(parents=True, exist_ok=True)
    names = [f"{number:02}-{'-'.join(chance.sample(WORDS, 2))}.md" for number in range(1, documents + 1)]
    for name in names:
        lines = (" ".join(chance.choices(WORDS, k=12)) for _ in range(30))
        (task / name).write_text("# Previewed\n\n" + "\n".join(lines) + f"\ncase{chance.randrange(1000)}x\n")
    (task / "INDEX.md").write_text(TABLE + "".join(f"| {name[:2]} | {name} | A note |\n" for name in names))


def store(home: Path) -> None:
    project, domains, chance = home / "project", home / ".agents/ctxlayer/domains", random.Random(1)
    project.mkdir()
    subprocess.run([CTX, "new", "task", "--domain", "work", "--create-domain"], cwd=project, check=True, capture_output=True)
    task = domains / "work/task"
    write_task(task, 20, chance)
    compare("First frame with a preview", first_frame([CTX_TUI], project, "Previewed"), "yazi", first_frame(["yazi"], task, "INDEX"))

    with Screen([CTX_TUI], project) as screen:
        reloads = []
        for number in range(RUNS):
            screen.until_still(0.5)
            screen.type("")
            marker = "QZ"[number % 2] * 8
            next(task.glob("01-*")).write_text(f"# {marker}\n")
            reloads.append(screen.until(marker))
        report("Another program's write shows", reloads)

    for number in range(1000):
        write_task(domains / f"domain-{number // 50}/task-{number}", 20, chance)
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
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--check", type=Path, metavar="REPOSITORY", help="time check on this repository")
    parser.add_argument("--large", type=Path, metavar="REPOSITORY", help="time the Git screen, index and map on it")
    arguments = parser.parse_args()
    subprocess.run(["cargo", "build", "--release", "--locked", "--quiet"], cwd=RELEASE.parents[1], check=True)
    with tempfile.TemporaryDirectory() as home:
        path = os.environ["PATH"]
        os.environ.clear()
        os.environ.update(HOME=home, PATH=path, TERM="xterm-256color", LANG="C.UTF-8")
        if arguments.check:
            check(Path(home), arguments.check)
        if arguments.large:
            git_screen(arguments.large)
            index(Path(home), arguments.large)
        store(Path(home))
        many_findings(Path(home))


if __name__ == "__main__":
    main()
