"""Measures the cubes of a problem on one core, and estimates from them its time on many.

Usage: python bindings/python/benches/cubes.py FILE...

The problem must minimize one Int or Real objective. It is split in 64, and a sample of the parts in 64 again.
Each cube is solved under the optimum as its bound, which a real run knows only after a while.
"""

import random
import sys
import time
from collections.abc import Callable
from pathlib import Path
from statistics import fmean
from typing import TypeVar

from infimum import Attained, BoolTerm, Context, Solver

T = TypeVar("T")

PARTS = 64
SAMPLE = 6
CORES = (64, 1000)

# A cluster runs a cube for this long before it splits it, and Dask's scheduler takes this long for a task.
PROBE_SECONDS = 1.0
TASK_SECONDS = 0.001


def timed(call: Callable[[], T]) -> tuple[T, float]:
    started = time.process_time()
    return call(), time.process_time() - started


def seconds_in(solver: Solver, cube: BoolTerm) -> float:
    with solver.scope():
        solver.add(cube)
        is_better, seconds = timed(solver.check)
    if is_better:
        sys.exit("a cube has a model below the optimum")
    return seconds


def split(path: Path, bound: Attained, within: str) -> tuple[list[str], float, list[float]]:
    """The cubes of a part, the time that a new worker takes to make them, and the time of each."""
    solver = Solver(Context())
    [cost] = solver.add_file(path)
    solver.add(cost.term < bound.value, solver.context.parse_term(within))
    cubes, seconds = timed(lambda: solver.split(PARTS))
    return list(map(str, cubes)), seconds, [seconds_in(solver, cube) for cube in cubes]


def measure(path: Path) -> None:
    solver = Solver(Context())
    [cost] = solver.add_file(path)
    _, whole = timed(solver.check)
    if not isinstance(optimum := cost.optimum(), Attained):
        sys.exit(f"{path}: {optimum}")
    cubes, splitting, first = split(path, optimum, "true")
    print(f"{path.name}: {whole:.1f} s whole")
    print(f"  {len(cubes)} cubes in {splitting:.1f} s: {sum(first):.1f} s, the longest {max(first):.2f} s")

    # The longest is always in the sample, since the tail decides.
    longest, *others = sorted(cubes, key=dict(zip(cubes, first, strict=True)).__getitem__, reverse=True)
    sample = [split(path, optimum, cube) for cube in [longest, *random.Random(1).sample(others, SAMPLE - 1)]]
    works = [seconds + sum(times) for _, seconds, times in sample]
    work = works[0] + fmean(works[1:]) * len(others)
    count = len(sample[0][0]) + round(fmean(len(parts) for parts, _, _ in sample[1:]) * len(others))
    resplitting, tail = max(seconds for _, seconds, _ in sample), max(max(times) for _, _, times in sample)
    print(f"  about {count} cubes after {resplitting:.1f} s more: {work:.1f} s, the longest {tail:.2f} s")

    for cores in CORES:
        once = PROBE_SECONDS + splitting + max(sum(first) / cores, max(first))
        twice = 2 * PROBE_SECONDS + splitting + resplitting + max(work / cores, tail, count * TASK_SECONDS)
        print(f"  estimate for {cores} cores: {min(once, twice):.1f} s", flush=True)


if __name__ == "__main__":
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    for argument in sys.argv[1:]:
        measure(Path(argument))
