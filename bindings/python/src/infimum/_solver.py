"""Solvers and their objectives.

A call takes its own reference to the env and holds the solver's lock, so closing is safe at any time and
this side's record of the objectives stays in step with the library's.
"""

from __future__ import annotations

import enum
import math
import threading
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, TypeVar

from . import _search
from ._context import Context
from ._native import (
    Error,
    PathLike,
    Raw,
    checked,
    copy,
    encode,
    encode_path,
    expect,
    ffi,
    last_message,
    lib,
    new_env,
    null,
    own,
    take_handles,
    take_string,
)
from ._numbers import Number, literal_value
from ._results import (
    Answer,
    Approached,
    Approximate,
    Attained,
    Infeasible,
    Model,
    Optimum,
    Stopped,
    Unbounded,
)
from ._terms import BitVecTerm, BoolTerm, NumberTerm, Term, wrap

T = TypeVar("T")
SolverT = TypeVar("SolverT", bound="Solver")

NO_TERM = null("msat_term")
_ANSWERS = {lib.MSAT_SAT: Answer.SAT, lib.MSAT_UNSAT: Answer.UNSAT, lib.MSAT_UNKNOWN: Answer.UNKNOWN}
_ON_PROGRESS = _search.callback("infimum_progress_callback", go_on=0, stop=1)


class Priority(enum.Enum):
    """How several objectives combine."""

    BOX = lib.MSAT_OPT_BOX
    """Each is optimized on its own, and has its own model."""
    LEX = lib.MSAT_OPT_LEX
    """Each is optimized among the optima of those that were added before it."""
    PARETO = lib.MSAT_OPT_PAR
    """Each check gives a new point of the Pareto front, until one answers `UNSAT`."""


@dataclass(frozen=True, eq=False)
class _Goal:
    """An asserted objective. Its handle is valid until its scope closes, and may then be given to another."""

    raw: Raw
    term: Term
    depth: int
    is_signed: bool
    is_maximized: bool


@dataclass(frozen=True)
class Objective:
    """Something that a solver minimizes or maximizes. Its results last until the next change or check."""

    _solver: Solver
    _goal: _Goal

    def __repr__(self) -> str:
        return f"Objective({self.term})"

    @property
    def term(self) -> Any:
        """What is optimized. For `minmax` and `maxmin` it is a new constant."""
        return self._goal.term

    @property
    def _is_maximized(self) -> bool:
        return self._goal.is_maximized

    def optimum(self) -> Optimum:
        """What the latest check found."""
        with self._asserted() as env:
            best, lower, upper = (
                self._value(env, field)
                for field in (lib.MSAT_OPTIMUM, lib.MSAT_FINAL_LOWER, lib.MSAT_FINAL_UPPER)
            )
            status = lib.msat_objective_result(env, self._goal.raw)
            is_strict = lib.msat_objective_value_is_strict(env, self._goal.raw, lib.MSAT_OPTIMUM)
        if status == lib.MSAT_OPT_SAT_OPTIMAL:
            return Unbounded() if best is None else Approached(best) if is_strict else Attained(best)
        if status == lib.MSAT_OPT_UNSAT:
            return Infeasible()
        if status == lib.MSAT_OPT_SAT_APPROX:
            return Approximate(lower, upper)
        return Stopped(lower, upper, has_model=status == lib.MSAT_OPT_SAT_PARTIAL)

    def model(self) -> Model:
        """The best model that the latest check found for this objective."""
        with self._asserted() as env:
            return Model._take(self._solver.context, env, lib.msat_objective_get_model(env, self._goal.raw))

    @contextmanager
    def _asserted(self) -> Iterator[Raw]:
        with self._solver._idle() as env:
            if self._solver._goals.get(self._goal.raw.repr) is not self._goal:
                raise Error("the objective's scope has been closed")
            yield env

    def _value(self, env: Raw, field: int) -> Fraction | None:
        raw = self._goal.raw
        is_infinite = lib.msat_objective_value_is_unbounded(env, raw, field)
        expect(env, is_infinite >= 0)
        if is_infinite:
            return None
        zero = lib.msat_make_int_number(env, 0)
        return self._ordinal(
            literal_value(checked(env, lib.msat_objective_value_term(env, raw, field, zero, zero)))
        )

    def _ordinal(self, value: Fraction) -> Fraction:
        """A value of the term as the objective orders it."""
        term = self._goal.term
        if self._goal.is_signed and isinstance(term, BitVecTerm) and value >= 1 << (term.width - 1):
            return value - (1 << term.width)
        return value


@dataclass(frozen=True)
class Progress:
    """A step towards an optimum, which lies between the bounds. None is an infinite bound."""

    objective: Objective
    lower: Fraction | None
    upper: Fraction | None
    model: Model | None
    """The better model, which may be kept. None if only a bound has moved."""


class Solver:
    """A stack of scopes with assertions and objectives, and the results of the latest check.

    It may move between threads. While it is checking, only `interrupt` and `close` may be called.
    """

    def __init__(
        self,
        context: Context,
        options: Mapping[str, object] | None = None,
        *,
        cores: bool = False,
        interpolants: bool = False,
    ) -> None:
        """`cores` allows `unsat_core`, and `interpolants` allows `interpolant`."""
        if not isinstance(context, Context):
            raise TypeError(f"expected a Context, not {type(context).__name__}")
        settings = {"unsat_core_generation": cores, "interpolation": interpolants, **(options or {})}
        self._env: Raw = new_env(settings, context._env)
        self._context = context
        self._lock = threading.RLock()
        self._is_searching = False
        self._goals: dict[Raw, _Goal] = {}
        self._groups: dict[Hashable, int] = {}
        self._reason: str | None = None

    @property
    def context(self) -> Context:
        return self._context

    def close(self) -> None:
        """Stops a running check and releases the solver. Terms and models stay usable."""
        self.interrupt()
        self._env = None

    def __enter__(self: SolverT) -> SolverT:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def add(self, *formulas: BoolTerm | bool, group: Hashable = None) -> None:
        """Requires the formulas in the current scope. `group` is any label, for `interpolant`."""
        raws = [self._context._formula(formula) for formula in formulas]
        with self._idle() as env:
            self._enter_group(env, group)
            for raw in raws:
                expect(env, lib.msat_assert_formula(env, raw) == 0)

    def add_script(self, text: str) -> None:
        """Adds what `Context.parse_script` would give, but reads within the time and memory limits."""
        with self._idle() as env:
            self.add(wrap(BoolTerm, self._context, checked(env, lib.msat_from_smtlib2(env, encode(text)))))

    def add_file(self, path: PathLike) -> list[Objective]:
        """Adds the formulas and objectives of a file that the program could read, and gives the latter.

        Of a script, that is the problem of its first check. Its priority is taken if it states one.
        """
        name = encode_path(path)
        with open(path, "rb") as file:
            return self._add_problem(name, file.read())

    def to_script(self) -> str:
        """All that is in scope, as an SMT-LIB script that solves it."""
        with self._idle() as env:
            text = lib.infimum_problem_to_smtlib2(env)
            expect(env, text)
        return take_string(text)

    def add_soft(self, formula: BoolTerm | bool, weight: Number = 1, *, name: str = "penalty") -> NumberTerm:
        """Gives the Real constant `name`, to which `weight` is added wherever the formula is false.

        Minimize it, or use it like any other term.
        """
        raw, numeral = self._context._formula(formula), self._context.number(weight)
        with self._idle() as env:
            expect(env, lib.msat_assert_soft_formula(env, raw, numeral._raw, encode(name)) == 0)
        return self._context.real(name)

    def minimize(
        self,
        term: NumberTerm | BitVecTerm,
        *,
        signed: bool = False,
        lower: Number | None = None,
        upper: Number | None = None,
    ) -> Objective:
        """Adds an objective to the current scope, confined to `lower <= value < upper`.

        `signed` orders bit-vectors as two's complement numbers.
        """
        return self._optimize("minimize", [self._context._own(term)], signed, lower, upper)

    def maximize(
        self,
        term: NumberTerm | BitVecTerm,
        *,
        signed: bool = False,
        lower: Number | None = None,
        upper: Number | None = None,
    ) -> Objective:
        """As `minimize`, but confined to `lower < value <= upper`."""
        return self._optimize("maximize", [self._context._own(term)], signed, lower, upper)

    def minmax(self, terms: Iterable[NumberTerm | BitVecTerm], *, signed: bool = False) -> Objective:
        """Minimizes the largest of the terms."""
        raws = [self._context._own(term) for term in terms]
        return self._optimize("minmax", [len(raws), raws], signed, None, None)

    def maxmin(self, terms: Iterable[NumberTerm | BitVecTerm], *, signed: bool = False) -> Objective:
        """Maximizes the smallest of the terms."""
        raws = [self._context._own(term) for term in terms]
        return self._optimize("maxmin", [len(raws), raws], signed, None, None)

    def set_priority(self, priority: Priority) -> None:
        if not isinstance(priority, Priority):
            raise TypeError(f"expected a Priority, not {type(priority).__name__}")
        self._change(lib.msat_set_opt_priority, priority.value)

    def push(self) -> None:
        """Opens a scope."""
        self._change(lib.msat_push_backtrack_point)

    def pop(self) -> None:
        """Closes the newest scope, with its assertions, soft constraints and objectives."""
        with self._idle() as env:
            expect(env, lib.msat_pop_backtrack_point(env) == 0)
            depth = lib.msat_num_backtrack_points(env)
            while self._goals and next(reversed(self._goals.values())).depth > depth:
                self._goals.popitem()

    @property
    def depth(self) -> int:
        """How many scopes are open."""
        with self._idle() as env:
            return int(lib.msat_num_backtrack_points(env))

    @contextmanager
    def scope(self) -> Iterator[None]:
        """Takes back, at the end of a `with` block, all that was added in it."""
        depth = self.depth
        self.push()
        try:
            yield
        finally:
            while self._env is not None and self.depth > depth:
                self.pop()

    def reset(self) -> None:
        """Drops all scopes, assertions and objectives. Options and limits stay."""
        with self._idle() as env:
            expect(env, lib.msat_reset_env(env) == 0)
            self._goals.clear()
            self._groups.clear()

    def assertions(self) -> list[BoolTerm]:
        return self._formulas(lib.msat_get_asserted_formulas)

    def set_time_limit(self, seconds: float | None) -> None:
        """Limits each later check. None removes the limit."""
        # To the library, 0 means no limit.
        self._change(lib.infimum_set_time_limit, 0 if seconds is None else seconds or math.ulp(0.0))

    def set_memory_limit(self, size: int | None) -> None:
        """Limits the bytes that each later check holds, with what earlier ones have left."""
        self._change(lib.infimum_set_memory_limit, _limit(size))

    def set_conflict_limit(self, conflicts: int | None) -> None:
        """Limits each later check, which then stops at the same point in every run."""
        self._change(lib.infimum_set_conflict_limit, _limit(conflicts))

    def interrupt(self) -> None:
        """Makes the running check, or else the next, answer `UNKNOWN`. Any thread or callback may call it."""
        if (env := self._env) is not None:
            lib.infimum_interrupt(env)

    def check(
        self, *assumptions: BoolTerm | bool, on_progress: Callable[[Progress], object] | None = None
    ) -> Answer:
        """Decides the assertions together with the assumptions, and optimizes the objectives.

        `on_progress` runs on the calling thread for each better model or bound. An exception in it, or one
        from a signal handler such as `KeyboardInterrupt`, stops the search and is raised from here. A
        stopped search keeps its best model and bounds, and the next check goes on from there.
        """
        return self._check(assumptions, on_progress, None)

    def split(self, parts: int, *assumptions: BoolTerm | bool) -> list[BoolTerm]:
        """At most `parts` cubes: formulas of which exactly one is true in any assignment.

        So the optimum under the assumptions is the best of the optima under each. It searches for a short
        while to choose them, and gives fewer where that finds the problem easy. The results of the latest
        check end.
        """
        return self._split(parts, assumptions, None)

    def _split(
        self, parts: int, assumptions: Iterable[BoolTerm | bool], should_stop: Callable[[], bool] | None
    ) -> list[BoolTerm]:
        raws, count = [self._context._formula(formula) for formula in assumptions], ffi.new("size_t *")
        if parts < 1:
            raise ValueError(f"parts must be positive, not {parts}")
        with self._idle() as env:
            array = self._search(
                env, lambda: lib.infimum_split(env, raws, len(raws), parts, count), None, should_stop
            )
            expect(env, array)
        return [wrap(BoolTerm, self._context, raw) for raw in take_handles(array, count[0])]

    def _check(
        self,
        assumptions: Iterable[BoolTerm | bool],
        on_progress: Callable[[Progress], object] | None,
        should_stop: Callable[[], bool] | None,
    ) -> Answer:
        raws = [self._context._formula(formula) for formula in assumptions]

        def listen(_env: Raw, step: Raw, _data: Raw) -> _search.Report:
            progress = self._progress(step)

            def report() -> bool:
                if on_progress is not None:
                    on_progress(progress)
                return True

            return report

        with self._idle() as env:
            callback, listener = (ffi.NULL, None) if on_progress is None else (_ON_PROGRESS, listen)
            expect(env, lib.infimum_set_progress_callback(env, callback, ffi.NULL) == 0)
            self._reason = "interrupted"
            result = self._search(
                env, lambda: lib.msat_solve_with_assumptions(env, raws, len(raws)), listener, should_stop
            )
            self._reason = last_message(env) if result == lib.MSAT_UNKNOWN else None
            if self._reason is not None and self._reason.startswith("internal error"):
                raise Error(self._reason)
            return _ANSWERS[result]

    @property
    def reason(self) -> str | None:
        """Why the latest check gave no answer."""
        return self._reason

    def model(self) -> Model:
        """The model of the latest check. With several objectives, see `Objective.model`."""
        with self._idle() as env:
            return Model._take(self._context, env, lib.msat_get_model(env))

    def unsat_core(self) -> list[BoolTerm]:
        """After `UNSAT`: assertions that conflict. Needs `cores=True`."""
        return self._formulas(lib.msat_get_unsat_core)

    def unsat_assumptions(self) -> list[BoolTerm]:
        """After `UNSAT`: assumptions that conflict with the assertions."""
        return self._formulas(lib.msat_get_unsat_assumptions)

    def interpolant(self, *groups: Hashable) -> BoolTerm:
        """After `UNSAT`: a formula over shared symbols that the groups imply and that refutes the rest.

        The results for growing sets of groups form an inductive sequence. Needs `interpolants=True`.
        """
        with self._idle() as env:
            for group in groups:
                if group not in self._groups:
                    raise Error(f"nothing was added to the group {group!r}")
            numbers = [self._groups[group] for group in groups]
            raw = self._search(env, lambda: lib.msat_get_interpolant(env, numbers, len(numbers)))
            return wrap(BoolTerm, self._context, checked(env, raw))

    def write_certificate(self, problem: PathLike, certificate: PathLike) -> None:
        """After `SAT` or `UNSAT`: writes the latest check as an SMT-LIB script, and a proof of its results.

        The proof takes a search of its own, which the limits, `interrupt` and Ctrl-C stop. What certificates
        do not cover is refused by name. `check_certificate` verifies the two files.
        """
        paths = encode_path(problem), encode_path(certificate)
        with self._idle() as env:
            expect(env, self._search(env, lambda: lib.infimum_write_certificate(env, *paths)) == 0)

    def statistics(self) -> dict[str, int | float | str]:
        """Counters and timings of the searches."""
        with self._idle() as env:
            text = lib.msat_get_search_stats(env)
            expect(env, text)
        pairs = (line.partition(" ") for line in take_string(text).splitlines())
        return {name: _statistic(value) for name, _, value in pairs}

    @contextmanager
    def _idle(self) -> Iterator[Raw]:
        # Waiting for a search could take for ever, or be a deadlock with its callback.
        while not self._is_searching:
            if self._lock.acquire(timeout=0.01):
                break
        else:
            raise Error("the solver is in the middle of a check")
        try:
            if (env := self._env) is None:
                raise Error("the solver is closed")
            yield env
        finally:
            self._lock.release()

    def _change(self, function: Callable[..., int], *arguments: object) -> None:
        with self._idle() as env:
            expect(env, function(env, *arguments) == 0)

    def _search(
        self,
        env: Raw,
        call: Callable[[], T],
        listener: _search.Listener | None = None,
        should_stop: Callable[[], bool] | None = None,
    ) -> T:
        try:
            self._is_searching = True
            return _search.run(env, call, listener, should_stop)
        finally:
            self._is_searching = False

    def _add_problem(self, name: bytes, data: bytes) -> list[Objective]:
        with self._idle() as env:
            self._enter_group(env, None)
            expect(env, lib.infimum_add_problem(env, name, data, len(data)) == 0)
            iterator = own(lib.msat_create_objective_iterator(env), lib.msat_destroy_objective_iterator)
            place, added = ffi.new("msat_objective *"), []
            while lib.msat_objective_iterator_next(iterator, place) == 0:
                if place[0].repr not in self._goals:
                    added.append(self._adopt(env, copy(place[0])))
            return added

    def _enter_group(self, env: Raw, group: Hashable) -> None:
        if group not in self._groups:
            number = lib.msat_create_itp_group(env)
            expect(env, number >= 0)
            self._groups[group] = number
        expect(env, lib.msat_set_itp_group(env, self._groups[group]) == 0)

    def _formulas(self, function: Callable[[Raw, Raw], Raw]) -> list[BoolTerm]:
        with self._idle() as env:
            count = ffi.new("size_t *")
            array = function(env, count)
            expect(env, array)
        return [wrap(BoolTerm, self._context, raw) for raw in take_handles(array, count[0])]

    def _optimize(
        self, kind: str, arguments: list[Raw], signed: bool, lower: Number | None, upper: Number | None
    ) -> Objective:
        make = getattr(lib, f"msat_make_{kind}_signed" if signed else f"msat_make_{kind}")
        bounds = [NO_TERM if bound is None else self._context.number(bound)._raw for bound in (lower, upper)]
        with self._idle() as env:
            raw = checked(env, make(env, *arguments))
            try:
                expect(env, lib.infimum_set_objective_bounds(env, raw, *bounds) == 0)
                expect(env, lib.msat_assert_objective(env, raw) == 0)
                return self._adopt(env, raw)
            finally:
                # From here on, its scope is what keeps it.
                lib.msat_destroy_objective(env, raw)

    def _adopt(self, env: Raw, raw: Raw) -> Objective:
        term = self._context._wrap(checked(env, lib.msat_objective_get_term(env, raw)))
        is_signed = bool(lib.infimum_objective_is_signed(env, raw))
        is_maximized = lib.msat_objective_get_type(env, raw) == lib.MSAT_OBJECTIVE_MAXIMIZE
        goal = _Goal(raw, term, lib.msat_num_backtrack_points(env), is_signed, is_maximized)
        self._goals[raw.repr] = goal
        return Objective(self, goal)

    def _progress(self, step: Raw) -> Progress:
        lower, upper = (
            None if end.infinity else literal_value(end.number) for end in (step.lower, step.upper)
        )
        model = Model._copy(self._context, step.model) if step.model.repr else None
        return Progress(Objective(self, self._goals[step.objective.repr]), lower, upper, model)


def _limit(amount: int | None) -> int:
    if amount is not None and amount < 1:
        raise ValueError(f"a limit must be positive or None, not {amount}")
    return min(amount or 0, 2**64 - 1)


def _statistic(text: str) -> int | float | str:
    try:
        return int(text) if text.isdigit() else float(text)
    except ValueError:
        return text
