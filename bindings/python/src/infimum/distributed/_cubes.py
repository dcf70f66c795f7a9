"""One problem, as a changing set of cubes.

Invariant: every model that beats the best one lies in a cube that has a floor here, and costs at least that
floor. A cube leaves only after its parts have come in. So the optimum is proved when no floor is below the
best.
"""

from __future__ import annotations

import itertools
from dataclasses import replace
from fractions import Fraction
from typing import TYPE_CHECKING

from .._results import Answer, Approached, Approximate, Attained, Infeasible, Optimum, Stopped, Unbounded
from ._cluster import Tasks
from ._costs import BEST, WORST, Cost, floor, reached
from ._link import Orders
from ._results import ObjectiveResult, Result, Status
from ._source import Source
from ._tasks import Cube, Report, solve_cube

if TYPE_CHECKING:
    from distributed import Future

# While half of the cluster has no cube, each is split after this long, into enough parts for this many on
# each slot. One worker makes all parts of a cube, so their number has a limit.
_HUNGRY_SECONDS = 1.0
_CUBES_PER_SLOT = 4
_FEWEST_PARTS, _MOST_PARTS = 4, 64


class Cubes:
    _shared: Future[Source]

    def __init__(self, source: Source, cube_seconds: float) -> None:
        self._source, self._whole = source, Cube((), cube_seconds, min(cube_seconds, _HUNGRY_SECONDS))
        self._numbers = itertools.count(1)
        self._floors = {0: BEST}
        # Those of `_floors` that have a task. Any other has ended with a gap, or has failed.
        self._running = {0: self._whole}
        self._best = Result(Answer.UNKNOWN)
        self._failure: str | None = None
        self._task_seconds: list[float] = []

    def start(self, tasks: Tasks) -> None:
        self._shared = tasks.share(self._source)
        self._submit(0, self._whole, tasks)

    def hear(self, task: int, finding: Result) -> None:
        if reached(finding) < self.bound() or (finding.objectives and not self._best.objectives):
            self._best = finding
        if task in self._floors:
            self._floors[task] = max(self._floors[task], floor(finding))

    def finish(self, task: int, report: Report, tasks: Tasks) -> None:
        self.hear(task, report.result)
        self._task_seconds += report.result.task_seconds
        if report.parts:
            self._split(task, report.parts, tasks)
        elif report.result.answer is Answer.UNKNOWN:
            self._failure = report.result.reason
        if report.parts or self._floors[task] >= self.bound():
            del self._floors[task]
        del self._running[task]

    def give_up(self, task: int, failure: BaseException) -> None:
        if task == 0 and self._best.model is None:
            raise failure  # There is nothing to lose, and most likely the problem is at fault.
        self._failure = f"a cube is unfinished: {failure!r}"
        del self._running[task]

    def orders(self, tasks: Tasks) -> Orders:
        slots, cubes = tasks.slots(), max(len(self._running), 1)
        parts = min(max(_CUBES_PER_SLOT * slots // cubes, _FEWEST_PARTS), _MOST_PARTS)
        return Orders(self.bound(), is_hungry=2 * cubes <= slots, parts=parts)

    def bound(self) -> Cost:
        return reached(self._best)

    def is_done(self) -> bool:
        bound = self.bound()
        return all(self._floors.get(task, WORST) >= bound for task in self._running)

    def status(self) -> Status:
        finished = len(self._task_seconds)
        return Status(finished, finished + len(self._running), *self._bounds())

    def result(self, reason: str | None) -> Result:
        """`reason` is why the call was stopped, if it was."""
        best, has_gap = self._best, self._floor() < self.bound()
        reason = (reason or self._failure) if has_gap else None
        answer = Answer.UNKNOWN if reason else Answer.UNSAT if best.model is None else Answer.SAT
        objectives = tuple(
            ObjectiveResult(
                self._optimum(has_gap, reason is not None), entry.is_maximized, entry.model, entry.value
            )
            for entry in best.objectives
        )
        return Result(answer, objectives, best.model, reason, tuple(self._task_seconds))

    def _split(self, task: int, parts: tuple[str, ...], tasks: Tasks) -> None:
        parent = self._running[task]
        for part in parts:
            child = next(self._numbers)
            self._floors[child] = self._floors[task]
            if len(parts) == 1:
                # It is nearly solved, or has nothing to split on.
                cube = Cube(parent.formulas, 2 * parent.seconds, 2 * parent.hungry_seconds)
            else:
                cube = replace(self._whole, formulas=(*parent.formulas, part))
            self._submit(child, cube, tasks)

    def _submit(self, task: int, cube: Cube, tasks: Tasks) -> None:
        self._running[task] = cube
        tasks.submit(task, solve_cube, self._shared, cube)

    def _floor(self) -> Cost:
        return min(self.bound(), *self._floors.values(), WORST)

    def _is_maximized(self) -> bool:
        return any(entry.is_maximized for entry in self._best.objectives)

    def _bounds(self) -> tuple[Fraction | None, Fraction | None]:
        proved, found = (cost.value(self._is_maximized()) for cost in (self._floor(), self.bound()))
        return (found, proved) if self._is_maximized() else (proved, found)

    def _optimum(self, has_gap: bool, is_stopped: bool) -> Optimum:
        best = self.bound()
        if has_gap:
            return Stopped(*self._bounds(), best != WORST) if is_stopped else Approximate(*self._bounds())
        if (value := best.value(self._is_maximized())) is None:
            return Infeasible() if best == WORST else Unbounded()
        return Approached(value) if best.is_approached else Attained(value)
