"""Values of an objective as costs, of which the least is best."""

from __future__ import annotations

import math
from fractions import Fraction
from typing import NamedTuple

from .._results import Answer, Approached, Approximate, Attained, Infeasible, Stopped, Unbounded
from ._results import ObjectiveResult, Result


class Cost(NamedTuple):
    """Only an infinite amount is a float. A cost that is approached lies just above its amount."""

    amount: Fraction | float
    is_approached: bool = False

    def value(self, is_maximized: bool) -> Fraction | None:
        """In the objective's own terms. None if it is infinite."""
        return None if isinstance(self.amount, float) else -self.amount if is_maximized else self.amount


BEST, WORST = Cost(-math.inf), Cost(math.inf)


def reached(result: Result) -> Cost:
    """What the result's model shows to be possible. Without an objective, any model is the best."""
    if not result.objectives:
        return WORST if result.model is None else BEST
    objective = result.objectives[0]
    if isinstance(objective.optimum, Approached | Unbounded):
        return _floor(objective)
    return WORST if objective.value is None else _cost(objective.value, objective)


def floor(result: Result) -> Cost:
    """No model of what was searched costs less."""
    if result.objectives:
        return _floor(result.objectives[0])
    return WORST if result.answer is Answer.UNSAT else BEST


def _cost(value: Fraction, objective: ObjectiveResult, is_approached: bool = False) -> Cost:
    return Cost(-value if objective.is_maximized else value, is_approached)


def _floor(objective: ObjectiveResult) -> Cost:
    match objective.optimum:
        case Attained(value):
            return _cost(value, objective)
        case Approached(value):
            return _cost(value, objective, is_approached=True)
        case Unbounded():
            return BEST
        case Infeasible():
            return WORST
        case Approximate(lower, upper) | Stopped(lower, upper):
            proved = upper if objective.is_maximized else lower
            return BEST if proved is None else _cost(proved, objective)
