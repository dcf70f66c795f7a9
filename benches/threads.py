"""Compares the elapsed time of the program on several threads with that on one.

Usage: python3 benches/threads.py target/release/infimum THREADS PROBLEMS...

PROBLEMS are .smt2 files, or folders that each count as one family. The two settings take each file in turn,
and the exit status is 1 if their answers or optima differ.
"""

import subprocess
import sys
import time
from pathlib import Path


def run(program: str, threads: int, path: Path) -> tuple[float, str]:
    started = time.perf_counter()
    done = subprocess.run([program, f"-threads={threads}", path], capture_output=True, text=True, check=False)
    return time.perf_counter() - started, done.stdout


def line(name: str, files: int, one: float, many: float) -> str:
    extra = 1000 * (many - one) / files
    return f"{name}: {files} files, {one:.3f} to {many:.3f} s, {one / many:.2f}x, {extra:+.1f} ms a file"


def main() -> int:
    if len(sys.argv) < 4:
        sys.exit(__doc__)
    program, threads, status = sys.argv[1], int(sys.argv[2]), 0
    everything: list[tuple[float, float]] = []
    for family in map(Path, sys.argv[3:]):
        times = []
        for path in sorted(family.rglob("*.smt2")) if family.is_dir() else [family]:
            (one, expected), (many, found) = run(program, 1, path), run(program, threads, path)
            times.append((one, many))
            if found != expected:
                print(f"{path}: the outputs differ")
                status = 1
        print(line(family.name, len(times), *map(sum, zip(*times, strict=True))), flush=True)
        everything += times
    print(line("pooled", len(everything), *map(sum, zip(*everything, strict=True))))
    return status


if __name__ == "__main__":
    sys.exit(main())
