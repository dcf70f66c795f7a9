"""Linear generalized disjunctive programs."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from fractions import Fraction
from typing import Any, TypeAlias

from ._native import Raw, checked, encode, expect, ffi, lib, own
from ._numbers import Number, number_text
from ._results import Model
from ._solver import NO_TERM, Objective, Solver
from ._terms import BoolTerm, NumberTerm, Term, wrap

Sum: TypeAlias = NumberTerm | BoolTerm | Mapping[Any, Number]
"""A linear term, or terms with their coefficients. A formula counts as 1 if true, and 0 if false."""


def _bound(value: Number | None) -> Raw:
    return ffi.NULL if value is None else number_text(value)


class Lgdp:
    """Variables, common rows, disjunctions of blocks of rows with fixed costs, and logic over the blocks.

    It needs no big-M, and no variable needs bounds. The solver sees nothing of it until `post`.
    Without an objective, it minimizes the fixed costs.

    >>> from infimum import Context
    >>> solver = Solver(Context())
    >>> program = Lgdp(solver)
    >>> feed = program.add_real("feed", lower=0)
    >>> old, new = program.add_disjunct("old", fixed_cost=1), program.add_disjunct("new", fixed_cost=4)
    >>> program.add_row(2 * feed, lower=20, disjunct=old)
    >>> program.add_row(5 * feed, lower=20, disjunct=new)
    >>> program.add_exactly_one([old, new])
    >>> program.minimize(feed)
    >>> cost = program.post()
    >>> solver.check().name, cost.optimum(), program.chosen(solver.model())
    ('SAT', Attained(value=Fraction(8, 1)), [new])
    """

    def __init__(self, solver: Solver) -> None:
        if not isinstance(solver, Solver):
            raise TypeError(f"expected a Solver, not {type(solver).__name__}")
        with solver._idle() as env:
            self._raw = own(checked(env, lib.infimum_lgdp_create(env)), lib.infimum_lgdp_destroy)
        self._solver = solver
        self._context = solver.context
        self._variables: list[NumberTerm] = []
        self._selectors: list[BoolTerm] = []

    def add_real(self, name: str, lower: Number | None = None, upper: Number | None = None) -> NumberTerm:
        """Declares a variable, with a name that is new in the context."""
        return self._add_variable(name, False, lower, upper)

    def add_integer(self, name: str, lower: Number | None = None, upper: Number | None = None) -> NumberTerm:
        """As `add_real`, for an integer."""
        return self._add_variable(name, True, lower, upper)

    def add_disjunct(self, name: str, fixed_cost: Number = 0) -> BoolTerm:
        """Gives a new disjunct's selector. Where that is true, its rows hold and its cost is paid."""
        raw = self._make(lib.infimum_lgdp_add_disjunct, encode(name), number_text(fixed_cost))
        self._selectors.append(selector := wrap(BoolTerm, self._context, raw))
        return selector

    def add_row(
        self,
        total: Sum,
        lower: Number | None = None,
        upper: Number | None = None,
        *,
        disjunct: BoolTerm | None = None,
    ) -> None:
        """Requires `lower <= total <= upper` in the disjunct with this selector, or without one, always."""
        addends, bounds = self._addends(total), (_bound(lower), _bound(upper))
        self._change(lib.infimum_lgdp_add_row, self._optional(disjunct), *addends, *bounds)

    def add_exactly_one(self, selectors: Iterable[BoolTerm], *, parent: BoolTerm | None = None) -> None:
        """Adds a disjunction. With a `parent`, it chooses one where that is true, and none elsewhere."""
        self._add_disjunction(selectors, parent, True)

    def add_at_least_one(self, selectors: Iterable[BoolTerm], *, parent: BoolTerm | None = None) -> None:
        """As `add_exactly_one`, but several may be chosen."""
        self._add_disjunction(selectors, parent, False)

    def add_logic(self, formula: BoolTerm | bool) -> None:
        """Requires a formula, usually one over the selectors."""
        self._change(lib.infimum_lgdp_add_logic, self._context._formula(formula))

    def minimize(self, total: Sum, constant: Number = 0) -> None:
        """Sets the objective: to make `total + constant`, plus the fixed costs, least."""
        self._change(lib.infimum_lgdp_set_objective, False, *self._addends(total), number_text(constant))

    def maximize(self, total: Sum, constant: Number = 0) -> None:
        """Sets the objective: to make `total + constant`, plus the fixed costs, greatest."""
        self._change(lib.infimum_lgdp_set_objective, True, *self._addends(total), number_text(constant))

    def post(self) -> Objective:
        """Adds the program as it is now to the solver's current scope."""
        with self._solver._idle() as env:
            raw = checked(env, lib.infimum_lgdp_assert(self._raw))
            lib.msat_destroy_objective(env, raw)  # Its scope keeps it.
            return self._solver._adopt(env, raw)

    def chosen(self, model: Model) -> list[BoolTerm]:
        """The selectors that are true in the model, in order of declaration."""
        return [selector for selector in self._selectors if model[selector]]

    def values(self, model: Model) -> dict[NumberTerm, Fraction]:
        """Each variable with its value in the model."""
        return {variable: model[variable] for variable in self._variables}

    def _add_variable(
        self, name: str, is_integer: bool, lower: Number | None, upper: Number | None
    ) -> NumberTerm:
        raw = self._make(
            lib.infimum_lgdp_add_variable, encode(name), is_integer, _bound(lower), _bound(upper)
        )
        self._variables.append(variable := wrap(NumberTerm, self._context, raw))
        return variable

    def _add_disjunction(
        self, selectors: Iterable[BoolTerm], parent: BoolTerm | None, only_one: bool
    ) -> None:
        raws = [self._context._formula(selector) for selector in selectors]
        self._change(lib.infimum_lgdp_add_disjunction, self._optional(parent), len(raws), raws, only_one)

    def _optional(self, formula: BoolTerm | None) -> Raw:
        return NO_TERM if formula is None else self._context._formula(formula)

    def _addends(self, total: Sum) -> tuple[int, list[Raw], list[Raw]]:
        if not isinstance(total, Term | Mapping):
            raise TypeError(f"expected a term or a dict of terms, not {type(total).__name__}")
        pairs = [(total, 1)] if isinstance(total, Term) else list(total.items())
        terms = [self._context._own(term) for term, _ in pairs]
        return len(pairs), terms, [ffi.new("char[]", number_text(factor)) for _, factor in pairs]

    def _make(self, function: Callable[..., Raw], *arguments: object) -> Raw:
        with self._solver._idle() as env:
            return checked(env, function(self._raw, *arguments))

    def _change(self, function: Callable[..., int], *arguments: object) -> None:
        with self._solver._idle() as env:
            expect(env, function(self._raw, *arguments) == 0)
