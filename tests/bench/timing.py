"""Timing a command, and printing the result."""

import os
import shutil
import statistics
import time
from collections.abc import Callable
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
RELEASE = Path(os.environ.get("CTX_BINARIES", ROOT / "target/release"))
CTX = str(RELEASE / "ctx")
CTX_TUI = str(RELEASE / "ctx-tui")
RUNS = 15

# Runs something once, and gives the seconds that it took.
Timer = Callable[[], float]


def timed(command: list[str], folder: Path) -> Timer:
    def run() -> float:
        # Lighter than subprocess, whose own cost would be half of the shortest runs.
        quiet = [(os.POSIX_SPAWN_OPEN, stream, os.devnull, os.O_RDWR, 0) for stream in range(3)]
        program = shutil.which(command[0]) or command[0]
        environment = dict(os.environ)
        os.chdir(folder)
        start = time.perf_counter()
        pid = os.posix_spawn(program, command, environment, file_actions=quiet)
        os.waitpid(pid, 0)
        return time.perf_counter() - start

    return run


def timed_ctx(arguments: str, folder: Path) -> Timer:
    return timed([CTX, *arguments.split()], folder)


def cold(home: Path, timer: Timer) -> Timer:
    """The same, with the cache emptied before each run."""

    def run() -> float:
        shutil.rmtree(home / ".cache", ignore_errors=True)
        return timer()

    return run


def medians(timers: list[Timer], runs: int = RUNS) -> list[float]:
    """Runs them in turn after a warm-up, so that all meet the same load."""
    for timer in timers:
        timer()
    rounds = [[timer() for timer in timers] for _ in range(runs)]
    return [statistics.median(seconds) for seconds in zip(*rounds)]


def compare(what: str, ours: Timer, peer: str, theirs: Timer, runs: int = RUNS) -> None:
    """Alternates the two after a warm-up, and prints the medians."""
    if not shutil.which(peer.split()[0]):
        print(f"{what}: skipped, since {peer} is not on PATH")
        return
    own, other = medians([ours, theirs], runs)
    print(f"{what}: {own * 1000:.1f} ms; {peer}: {other * 1000:.1f} ms; ratio {own / other:.2f}")


def report(what: str, seconds: list[float]) -> None:
    median = statistics.median(seconds)
    print(f"{what}: median {median * 1000:.1f} ms, worst {max(seconds) * 1000:.1f} ms")
