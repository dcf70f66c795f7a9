"""What runs on the workers. A task may be lost, or run twice: it changes nothing but what it posts."""

from __future__ import annotations

import time
from collections.abc import Callable
from contextlib import closing
from dataclasses import dataclass, replace
from fractions import Fraction

from distributed import get_client

from .._native import Error
from .._results import Answer, Infeasible, Model, Optimum, Stopped
from .._solver import Objective, Progress, Solver
from .._terms import BitVecTerm, BoolTerm
from ._costs import WORST, Cost, reached
from ._link import Link, Orders
from ._results import ObjectiveResult, Result, values_of
from ._source import Source

# How often a running search posts what it has found, and reads the orders.
_CONTACT_SECONDS = 0.25

# A split ends after some conflicts, which a search in the simplex may never have. It has at least this long.
_SPLITTING_SECONDS = 10.0


@dataclass(frozen=True)
class Cube:
    """The conjunction of some SMT-LIB formulas."""

    formulas: tuple[str, ...]
    seconds: float
    hungry_seconds: float
    """It is split after the first time, or after the second while the cluster is hungry."""

    def runs_long(self, started: float, orders: Orders) -> bool:
        return time.monotonic() - started >= (self.hungry_seconds if orders.is_hungry else self.seconds)


@dataclass(frozen=True)
class Report:
    """If there are parts, the cube is unfinished and they cover it."""

    result: Result
    parts: tuple[str, ...] = ()


def _describe(objective: Objective, optimum: Optimum, model: Model | None) -> ObjectiveResult:
    if model is None:
        return ObjectiveResult(optimum, objective._is_maximized)
    value = objective._ordinal(Fraction(model[objective.term]))
    return ObjectiveResult(optimum, objective._is_maximized, values_of(model), value)


def _result(answer: Answer, objectives: list[ObjectiveResult], reason: str | None) -> Result:
    model = next((entry.model for entry in reversed(objectives) if entry.model is not None), None)
    return Result(answer, tuple(objectives), model, reason)


class _Check:
    """One check that keeps in touch with the caller."""

    def __init__(self, solver: Solver, objectives: list[Objective], link: Link, task: int) -> None:
        self.solver, self.link, self.task = solver, link, task
        self.steps = {objective: Progress(objective, None, None, None) for objective in objectives}
        self.posted: Result | None = None
        self.has_news = True
        self.next_contact = 0.0
        self.orders = link.orders()

    def run(self, should_stop: Callable[[], bool]) -> Result:
        answer = self.solver._check((), self._note, lambda: self.is_called_off() or should_stop())
        if not self.steps:
            model = values_of(self.solver.model()) if answer is Answer.SAT else None
            return Result(answer, (), model, self.solver.reason)
        return _result(answer, [self._outcome(objective) for objective in self.steps], self.solver.reason)

    def is_called_off(self) -> bool:
        self._keep_in_touch()
        return self.orders.is_over

    def _note(self, step: Progress) -> None:
        model = self.steps[step.objective].model if step.model is None else step.model
        self.steps[step.objective], self.has_news = replace(step, model=model), True

    def _keep_in_touch(self) -> None:
        if time.monotonic() < self.next_contact:
            return
        if self.has_news:
            objectives = [
                _describe(objective, Stopped(step.lower, step.upper, step.model is not None), step.model)
                for objective, step in self.steps.items()
            ]
            self.posted, self.has_news = _result(Answer.UNKNOWN, objectives, "interrupted"), False
            self.link.post(self.task, self.posted)
        self.orders = self.link.orders()
        self.next_contact = time.monotonic() + _CONTACT_SECONDS

    @staticmethod
    def _outcome(objective: Objective) -> ObjectiveResult:
        optimum = objective.optimum()
        lacks_model = isinstance(optimum, Infeasible) or (
            isinstance(optimum, Stopped) and not optimum.has_model
        )
        return _describe(objective, optimum, None if lacks_model else objective.model())


def solve_whole(source: Source, link_name: str, task: int) -> Report:
    started = time.monotonic()
    with closing(Link(link_name, get_client())) as link:
        try:
            result = _Check(*source.load(), link, task).run(lambda: False)
        except Error as error:
            result = Result(Answer.UNKNOWN, reason=str(error))
    return Report(replace(result, task_seconds=(time.monotonic() - started,)))


def _improves_on(bound: Cost, objective: Objective) -> BoolTerm | bool:
    term, value = objective.term, bound.value(objective._is_maximized)
    if value is None:
        return bound == WORST
    if isinstance(term, BitVecTerm):
        term = term.to_int(signed=objective._goal.is_signed)
    low, high = (value, term) if objective._is_maximized else (term, value)
    improves: BoolTerm | bool = low <= high if bound.is_approached else low < high
    return improves


def solve_cube(source: Source, link_name: str, task: int, cube: Cube) -> Report:
    """Looks in the cube for what beats the shared bound. It starts again when another task tightens that."""
    started = time.monotonic()
    with closing(Link(link_name, get_client())) as link, source.lend() as (solver, objectives):
        if len(objectives) > 1:
            raise Error(
                f"a problem is split for at most one objective, not {len(objectives)}; see solve_batch"
            )
        searching, report = time.monotonic(), None
        while report is None:
            report = _attempt(_Check(solver, objectives, link, task), cube, searching)
    return replace(report, result=replace(report.result, task_seconds=(time.monotonic() - started,)))


def _attempt(check: _Check, cube: Cube, started: float) -> Report | None:
    """None if it must start again."""
    solver, bound = check.solver, check.orders.bound

    def is_overtaken() -> bool:
        return check.orders.bound < min(bound, WORST if check.posted is None else reached(check.posted))

    # The bound only ever tightens, so it may stay for the worker's later cubes.
    solver.add(*(_improves_on(bound, objective) for objective in check.steps))
    with solver.scope():
        solver.add(*map(solver.context.parse_term, cube.formulas))
        result = check.run(lambda: is_overtaken() or cube.runs_long(started, check.orders))
        if result.reason != "interrupted" or check.orders.is_over:
            return Report(result)
        if not cube.runs_long(started, check.orders):
            return None
        deadline = time.monotonic() + max(cube.seconds, _SPLITTING_SECONDS)
        try:
            parts = solver._split(
                check.orders.parts, (), lambda: check.is_called_off() or time.monotonic() >= deadline
            )
        except Error as error:
            return (
                Report(result, ("true",))
                if str(error) == "interrupted"
                else Report(replace(result, reason=str(error)))
            )
        return Report(result, tuple(map(str, parts)))
