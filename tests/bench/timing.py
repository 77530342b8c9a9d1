"""Timing a command, or a program in a pty."""

import fcntl
import os
import pty
import re
import select
import shutil
import signal
import statistics
import struct
import termios
import time
from collections.abc import Callable, Iterable
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
RELEASE = Path(os.environ.get("CTX_BINARIES", ROOT / "target/release"))
CTX, CTX_TUI = str(RELEASE / "ctx"), str(RELEASE / "ctx-tui")
RUNS = 15
QUIET_SECONDS = 0.15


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

    def key_times(self, keys: Iterable[str]) -> list[float]:
        """For each key, the seconds until its frame is whole."""
        times = []
        for key in keys:
            self.until_still()
            self.type(key)
            output = b""
            # A frame ends by hiding the cursor, or by showing and placing it.
            while not re.search(rb"\x1b\[\?25[lh]", output):
                output += os.read(self.fd, 1 << 16)
            times.append(time.perf_counter() - self.since)
        return times

    def resident_mib(self) -> float:
        return int(Path(f"/proc/{self.pid}/statm").read_text().split()[1]) * os.sysconf("SC_PAGESIZE") / 2**20

    def wake_ups(self) -> int:
        """How often any of its threads has been given the processor."""
        return sum(int(path.read_text().split()[2]) for path in Path(f"/proc/{self.pid}/task").glob("*/schedstat"))


def timed(command: list[str], folder: Path) -> Callable[[], float]:
    def run() -> float:
        # Lighter than subprocess, whose own cost would be half of the shortest runs.
        quiet = [(os.POSIX_SPAWN_OPEN, stream, os.devnull, os.O_RDWR, 0) for stream in range(3)]
        program, environment = shutil.which(command[0]) or command[0], dict(os.environ)
        os.chdir(folder)
        start = time.perf_counter()
        os.waitpid(os.posix_spawn(program, command, environment, file_actions=quiet), 0)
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
