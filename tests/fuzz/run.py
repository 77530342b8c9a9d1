#!/usr/bin/env python3
"""Fuzzes the targets in src/fuzz.rs with libFuzzer, on stable Rust. Needs a C++ compiler.

A failing input is left in target/fuzz/. Once it is mended, make it a test.
"""

import argparse
import hashlib
import os
import re
import shutil
import subprocess
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent.parent
WORK = ROOT / "target" / "fuzz"
SOURCE_FILE = r"\.(rs|py|tsx?|js|go|java|dart|sql|prisma|rb)$"
# Each target, and the names of the sample files that it starts from.
TARGETS = {
    "text": r"\.md$",
    "preview": r"\.md$",
    "editor": r"\.md$",
    "indexes": r"\.md$",
    "documents": r"\.mdc?$",
    "settings": r"\.(ya?ml|json|toml|example)$|file$",
    "sources": SOURCE_FILE,
}
COVERAGE = ["level=3", "inline-8bit-counters", "pc-table", "trace-compares"]


@dataclass
class Sample:
    name: str
    content: bytes


def host_triple() -> str:
    version = subprocess.run(["rustc", "-vV"], capture_output=True, text=True, check=True).stdout
    _, _, rest = version.partition("host: ")
    return rest.split()[0]


def build() -> Path:
    host = host_triple()
    flags = ["--cfg=fuzzing", "-Cpasses=sancov-module"]
    flags += [f"-Cllvm-args=-sanitizer-coverage-{flag}" for flag in COVERAGE]
    # The same versions of every dependency as the product has.
    if not (HERE / "Cargo.lock").exists():
        shutil.copy(ROOT / "Cargo.lock", HERE)
    # With --target, build scripts are spared the flags.
    command = ["cargo", "build", "--examples", "--target", host, "--target-dir", str(WORK)]
    subprocess.run(command, cwd=HERE, env={**os.environ, "RUSTFLAGS": " ".join(flags)}, check=True)
    return WORK / host / "debug" / "examples" / "fuzz"


def files_in_tree(tree: Path) -> Iterator[Sample]:
    """The sections of a text that holds files, each below a `-- PATH --` line."""
    _head, *parts = re.split(rb"(?m)^-- (.*) --\n", tree.read_bytes())
    for name, content in zip(parts[::2], parts[1::2]):
        yield Sample(name.decode(), content)


def small_files(folder: Path) -> Iterator[Sample]:
    for path in folder.rglob("*"):
        if path.is_file() and path.stat().st_size < 4000:
            yield Sample(path.name, path.read_bytes())


def samples(folders: list[Path]) -> Iterator[Sample]:
    """The files inside the drift cases and the demo, and the small ones in some folders."""
    for case in (ROOT / "tests" / "cases").iterdir():
        yield from files_in_tree(case)
    yield from files_in_tree(ROOT / "assets" / "demo.txt")
    for folder in folders:
        yield from small_files(folder)


def write_corpus(target: str, folders: list[Path]) -> Path:
    """Each input is a file's name on its first line, and then its content."""
    corpus = WORK / "corpus" / target
    corpus.mkdir(parents=True, exist_ok=True)
    for sample in samples(folders):
        if re.search(TARGETS[target], sample.name):
            digest = hashlib.sha1(sample.content).hexdigest()
            (corpus / digest).write_bytes(sample.name.encode() + b"\n" + sample.content)
    return corpus


def fuzz(binary: Path, target: str, seconds: int, folders: list[Path]) -> bool:
    command = [
        str(binary),
        str(write_corpus(target, folders)),
        "-print_final_stats=1",
        f"-max_total_time={seconds}",
        "-max_len=4096",
        "-timeout=10",
        f"-artifact_prefix={WORK / target}-",
    ]
    environment = {**os.environ, "FUZZ_TARGET": target, "HOME": str(WORK), "RAYON_NUM_THREADS": "1"}
    return subprocess.run(command, env=environment).returncode == 0


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("targets", nargs="*", default=list(TARGETS), help=", ".join(TARGETS))
    parser.add_argument("--seconds", type=int, default=600, help="for each target")
    parser.add_argument(
        "--samples",
        type=Path,
        action="append",
        default=[],
        help="a folder of more files to start from",
    )
    arguments = parser.parse_args()
    binary = build()
    exit_code = 0
    for target in arguments.targets:
        if not fuzz(binary, target, arguments.seconds, arguments.samples):
            exit_code = 1
    return exit_code


if __name__ == "__main__":
    sys.exit(main())
