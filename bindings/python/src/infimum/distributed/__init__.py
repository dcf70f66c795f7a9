"""Solves many problems, or one hard one, on a Dask cluster.

With no `client`, each call starts a cluster of processes on this machine. Those import the main module, so a
script must call it under `if __name__ == "__main__":`.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping

try:
    import tqdm  # noqa: F401
    from distributed import Client
except ImportError as cause:
    message = "infimum.distributed needs Dask and tqdm: install the extra `infimum[distributed]`"
    raise ImportError(message) from cause

from ._batch import Batch
from ._cluster import drive
from ._cubes import Cubes
from ._results import ObjectiveResult, Result, Status
from ._source import Problem, Script, Source

__all__ = ["ObjectiveResult", "Problem", "Result", "Script", "Status", "solve", "solve_batch"]


def solve(
    problem: Problem,
    client: Client | None = None,
    *,
    options: Mapping[str, object] | None = None,
    time_limit: float | None = None,
    cube_seconds: float = 30,
    progress: bool | Callable[[Status], object] = True,
) -> Result:
    """Solves a problem with at most one objective, by splitting it into cubes that share the best bound.

    A cube that has run for `cube_seconds` is split again. Ctrl-C and `time_limit` end the call with the best
    model and both bounds. `progress` is whether to show a bar on a terminal, or a function for each change.
    """
    if not cube_seconds > 0:
        raise ValueError(f"cube_seconds must be positive, not {cube_seconds}")
    cubes = Cubes(Source.of(problem, options), cube_seconds)
    return cubes.result(drive(cubes, client, time_limit, progress))


def solve_batch(
    problems: Iterable[Problem],
    client: Client | None = None,
    *,
    options: Mapping[str, object] | None = None,
    time_limit: float | None = None,
    progress: bool | Callable[[Status], object] = True,
) -> list[Result]:
    """Solves each problem by one check on one worker, and gives the results in order.

    The option `timeout` limits each problem, and `time_limit` the whole call. A problem that cannot be read
    answers `UNKNOWN`, with the error as its reason.
    """
    if isinstance(problems, str | bytes):
        raise TypeError("expected a list of problems, not one path")
    batch = Batch([Source.of(problem, options) for problem in problems])
    return batch.results(drive(batch, client, time_limit, progress)) if batch.sources else []
