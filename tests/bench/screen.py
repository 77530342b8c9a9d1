"""Timing a program in a pty."""

import fcntl
import os
import pty
import re
import select
import signal
import struct
import termios
import time
from collections.abc import Iterable
from pathlib import Path

from timing import Timer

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

    def has_output(self, within: float) -> bool:
        readable, _, _ = select.select([self.fd], [], [], within)
        return bool(readable)

    def read(self) -> bytes:
        return os.read(self.fd, 1 << 16)

    def until(self, word: str) -> float:
        """Seconds from the start, or the last key, until a word is drawn."""
        output = b""
        while word.encode() not in output:
            if not self.has_output(within=30):
                raise SystemExit(f"{word!r} never showed")
            chunk = self.read()
            # yazi waits for the terminal to say what it is.
            if b"\x1b[c" in chunk or b"\x1b[0c" in chunk:
                os.write(self.fd, b"\x1b[?62;22c")
            output += chunk
        return time.perf_counter() - self.since

    def until_still(self, quiet: float = QUIET_SECONDS) -> float:
        """Seconds from the last key until the last byte that it causes."""
        last = self.since
        while self.has_output(within=quiet):
            self.read()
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
                output += self.read()
            times.append(time.perf_counter() - self.since)
        return times

    def key_times_until_still(self, keys: Iterable[str]) -> list[float]:
        """For each key, the seconds until the last frame that it causes."""
        return [self.type(key).until_still() for key in keys]

    def resident_mib(self) -> float:
        resident_pages = int(Path(f"/proc/{self.pid}/statm").read_text().split()[1])
        return resident_pages * os.sysconf("SC_PAGESIZE") / 2**20

    def wake_ups(self) -> int:
        """How often any of its threads has been given the processor."""
        total = 0
        for thread in Path(f"/proc/{self.pid}/task").glob("*/schedstat"):
            _running, _waiting, time_slices = thread.read_text().split()
            total += int(time_slices)
        return total


def first_frame(command: list[str], folder: Path, word: str) -> Timer:
    def run() -> float:
        with Screen(command, folder) as screen:
            return screen.until(word)

    return run
