"""Runs the program on deep formulas and on input past each limit, under a 2 GB cap, and on growing problems.

Usage: python3 benches/limits.py target/release/infimum [deep] [refusals] [growth]

Times are CPU seconds, and memory is the peak resident set. The exit status is 1 if a target is missed.
"""

import gzip
import os
import resource
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import chain, repeat
from pathlib import Path
from statistics import fmean

CAP_BYTES = 2 * 10**9
DEPTH = 400_000
REFUSAL_SECONDS = 2
SIZES = (100_000, 1_000_000)
GROWTH = 13
MEBIBYTE = 1 << 20
GIBIBYTE = 1 << 30

Text = Iterable[str]

DECLARATIONS = """(declare-const p Bool) (declare-const q Bool) (declare-const x Real) (declare-const y Real)
(declare-const v (_ BitVec 2)) (declare-sort U 0) (declare-const u U) (declare-fun f (U) U)
"""

# What comes before the nest, one level's opening, the innermost term, and what comes after.
NESTS = {
    "connectives": ("", "(= q ", "p", ""),
    "sums": ("(<= 0 ", "(+ y ", "x", ")"),
    "ite": ("(<= 0 ", "(ite p y ", "x", ")"),
    "let": ("", "(let ((x (+ x 1))) ", "(<= 0 x)", ""),
    "bit-vectors": ("(= v ", "(bvxor #b01 ", "v", ")"),
    "functions": ("(= u ", "(f ", "u", ")"),
}


@dataclass
class Run:
    seconds: float
    kernel_seconds: float
    mebibytes: float
    output: str


def run(program: str, path: Path, cap_bytes: int = CAP_BYTES) -> Run:
    def cap() -> None:
        resource.setrlimit(resource.RLIMIT_AS, (cap_bytes, cap_bytes))

    with tempfile.TemporaryFile("w+") as output:
        child = subprocess.Popen([program, path], stdout=output, stderr=output, preexec_fn=cap)
        _, child.returncode, usage = os.wait4(child.pid, 0)
        output.seek(0)
        return Run(usage.ru_utime + usage.ru_stime, usage.ru_stime, usage.ru_maxrss / 1024, output.read(1000))


def write(path: Path, text: Text) -> Path:
    with path.open("w") as file:
        file.writelines(text)
    return path


def deep(program: str, folder: Path) -> Iterator[tuple[str, bool]]:
    for name, (before, level, inmost, after) in NESTS.items():
        text = [DECLARATIONS, "(assert ", before, level * DEPTH, inmost, ")" * DEPTH, after, ") (check-sat)"]
        result = run(program, write(folder / "deep.smt2", text))
        yield f"{name}: {result.seconds:.2f} s, {result.mebibytes:.0f} MiB", result.output == "sat\n"


def excesses(folder: Path) -> Iterator[tuple[str, Path]]:
    """The name of each limit as its message has it, and a file that is past it."""
    sorts = (f"(define-sort S{level + 1} () (Array S{level} S{level}))" for level in range(20))
    macros = (f"(define-fun f{level + 1} ((n Int)) Int (f{level} (f{level} n)))" for level in range(30))
    scripts: dict[str, Text] = {
        "nesting": ["(assert ", "(not " * 2_000_001],
        "the length of a numeral": ["(minimize ", "9" * 100_001, ")"],
        "a number": ["(minimize (let ((n 3)) ", "(let ((n (* n n))) " * 40],
        "bit-vector width": ["(declare-const v (_ BitVec 1048577))"],
        "the size of a sort": chain(["(define-sort S0 () Int)"], sorts),
        "the body of a function": chain(["(declare-fun f0 (Int) Int)"], macros),
        "`distinct`": ["(assert (not (distinct", *(f" {number}" for number in range(2001)), ")))"],
        "`push`": ["(push 1000001)"],
        "the length of a command": chain(["(assert (and"], repeat(" true" * (MEBIBYTE // 5), 260)),
    }
    for limit, text in scripts.items():
        yield limit, write(folder / "excess.smt2", text)
    os.truncate(write(folder / "huge.lp", []), GIBIBYTE + 1)
    yield "file size", folder / "huge.lp"
    with gzip.open(folder / "huge.smt2.gz", "wb", compresslevel=1) as packed:
        packed.writelines(repeat(b"(assert true)  \n" * (MEBIBYTE // 16), 1025))
    yield "file size", folder / "huge.smt2.gz"


def refusals(program: str, folder: Path) -> Iterator[tuple[str, bool]]:
    for limit, path in excesses(folder):
        result = run(program, path)
        is_met = f"the limit on {limit}" in result.output and result.seconds <= REFUSAL_SECONDS
        yield f"{limit} ({path.name}): {result.seconds:.2f} s, {result.mebibytes:.0f} MiB", is_met


def script(size: int, sort: str, constraint: Callable[[int], str], ending: str = "") -> Text:
    yield f"(declare-const x0 {sort}) (declare-const x1 {sort})\n"
    for index in range(size):
        yield f"(declare-const x{index + 2} {sort}) (assert {constraint(index)})\n"
    yield f"{ending} (check-sat)"


def rows(size: int) -> Text:
    yield "min\n x0\nst\n"
    yield from (f" x{index} + 2 x{index + 1} <= {index % 7 + 1}\n" for index in range(size))
    yield "end\n"


def least(index: int) -> str:
    return f"(assert (>= x{index} 0)) (minimize x{index})"


FAMILIES: dict[str, Callable[[int], Text]] = {
    "clauses.smt2": lambda size: script(size, "Bool", lambda i: f"(or x{i} (not x{i + 1}) x{i + 2})"),
    "bounds.smt2": lambda size: script(size, "Real", lambda i: f"(<= {i % 9} x{i} {i % 9 + 5})", least(0)),
    "precedences.smt2": lambda size: script(size, "Real", lambda i: f"(<= (+ x{i} 1) x{i + 1})", least(0)),
    "rows.smt2": lambda size: script(
        size, "Real", lambda i: f"(<= (+ x{i} (* 2 x{i + 1})) {i % 7})", least(0)
    ),
    "choices.smt2": lambda size: script(size, "Int", lambda i: f"(or (<= x{i} {i % 5}) (>= x{i} 9))"),
    "rows.lp": rows,
}


def growth(program: str, folder: Path) -> Iterator[tuple[str, bool]]:
    """One short run says little on a noisy machine, so ten of the small size surround the large one."""
    for name, family in FAMILIES.items():
        short, long = (write(folder / f"{size}-{name}", family(size)) for size in SIZES)
        runs = [run(program, path, 4 * CAP_BYTES) for path in [short] * 5 + [long] + [short] * 5]
        large = runs.pop(5)
        small = replace(runs[0], seconds=fmean(each.seconds for each in runs))
        kernel = f"{fmean(each.kernel_seconds for each in runs):.2f} to {large.kernel_seconds:.2f} s"
        time, memory = large.seconds / small.seconds, large.mebibytes / small.mebibytes
        is_solved = small.output.startswith("sat\n") and large.output.startswith("sat\n")
        yield (
            f"{name}: {small.seconds:.2f} to {large.seconds:.2f} s ({time:.1f}x), "
            f"of which {kernel} in the kernel, "
            f"{small.mebibytes:.0f} to {large.mebibytes:.0f} MiB ({memory:.1f}x)",
            is_solved and max(time, memory) <= GROWTH,
        )


def main() -> int:
    parts = {"deep": deep, "refusals": refusals, "growth": growth}
    if len(sys.argv) < 2 or not set(sys.argv[2:]) <= set(parts):
        sys.exit(__doc__)
    misses = 0
    with tempfile.TemporaryDirectory() as folder:
        for part in sys.argv[2:] or parts:
            for line, is_met in parts[part](sys.argv[1], Path(folder)):
                print(f"{part}: {line}{'' if is_met else '  MISSED'}", flush=True)
                misses += not is_met
    return int(misses > 0)


if __name__ == "__main__":
    sys.exit(main())
