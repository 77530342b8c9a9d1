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
from pathlib import Path

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent.parent
WORK = ROOT / "target" / "fuzz"
SOURCE_FILE = r"\.(rs|py|tsx?|js|go|java|dart|sql|prisma|rb)$"
# Each target, and the names of the sample files that it starts from.
TARGETS = {
    "text": r"\.md$",
    "preview": r"\.md$",
    "indexes": r"\.md$",
    "documents": r"\.mdc?$",
    "settings": r"\.(ya?ml|json|toml|example)$|file$",
    "sources": SOURCE_FILE,
}
COVERAGE = ["level=3", "inline-8bit-counters", "pc-table", "trace-compares"]


def build() -> Path:
    version = subprocess.run(["rustc", "-vV"], capture_output=True, text=True, check=True).stdout
    host = version.split("host: ")[1].split()[0]
    flags = ["--cfg=fuzzing", "-Cpasses=sancov-module", *(f"-Cllvm-args=-sanitizer-coverage-{flag}" for flag in COVERAGE)]
    # The same versions of every dependency as the product has.
    if not (HERE / "Cargo.lock").exists():
        shutil.copy(ROOT / "Cargo.lock", HERE)
    # With --target, build scripts are spared the flags.
    command = ["cargo", "build", "--examples", "--target", host, "--target-dir", str(WORK)]
    subprocess.run(command, cwd=HERE, env={**os.environ, "RUSTFLAGS": " ".join(flags)}, check=True)
    return WORK / host / "debug" / "examples" / "fuzz"


def samples(folders: list[Path]) -> Iterator[tuple[str, bytes]]:
    """The files inside the drift cases and the demo, and the small ones in some folders."""
    for archive in [*(ROOT / "tests" / "cases").iterdir(), ROOT / "assets" / "demo.txt"]:
        parts = re.split(rb"(?m)^-- (.*) --\n", archive.read_bytes())
        yield from ((name.decode(), content) for name, content in zip(parts[1::2], parts[2::2]))
    for path in (path for folder in folders for path in folder.rglob("*")):
        if path.is_file() and path.stat().st_size < 4000:
            yield path.name, path.read_bytes()


def fuzz(binary: Path, target: str, seconds: int, folders: list[Path]) -> bool:
    corpus = WORK / "corpus" / target
    corpus.mkdir(parents=True, exist_ok=True)
    for name, content in samples(folders):
        if re.search(TARGETS[target], name):
            (corpus / hashlib.sha1(content).hexdigest()).write_bytes(name.encode() + b"\n" + content)
    options = [f"-max_total_time={seconds}", "-max_len=4096", "-timeout=10", f"-artifact_prefix={WORK / target}-"]
    environment = {**os.environ, "FUZZ_TARGET": target, "HOME": str(WORK), "RAYON_NUM_THREADS": "1"}
    return subprocess.run([binary, corpus, "-print_final_stats=1", *options], env=environment).returncode == 0


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("targets", nargs="*", default=list(TARGETS), help=", ".join(TARGETS))
    parser.add_argument("--seconds", type=int, default=600, help="for each target")
    parser.add_argument("--samples", type=Path, action="append", default=[], help="a folder of more files to start from")
    arguments = parser.parse_args()
    binary = build()
    passed = [fuzz(binary, target, arguments.seconds, arguments.samples) for target in arguments.targets]
    return 0 if all(passed) else 1


if __name__ == "__main__":
    sys.exit(main())
