"""What comes back from a cluster. It is plain data, since terms belong to their process."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from typing import TypeAlias

from .._native import Error
from .._results import Answer, Model, Optimum, Stopped

Values: TypeAlias = dict[str, bool | int | Fraction | str]
"""A model by the names of its constants, and the SMT-LIB text of its function applications.

Values are as in a `Model`, but one that would be a term is its text.
"""


@dataclass(frozen=True)
class ObjectiveResult:
    optimum: Optimum
    is_maximized: bool
    model: Values | None = None
    """The best that was found."""
    value: Fraction | None = None
    """The objective's value in that model."""


@dataclass(frozen=True)
class Result:
    answer: Answer
    objectives: tuple[ObjectiveResult, ...] = ()
    """In the problem's order. Empty also if it was stopped before any worker had read it."""
    model: Values | None = None
    """With objectives, that of the last which has one."""
    reason: str | None = None
    """Why the answer is `UNKNOWN`."""
    task_seconds: tuple[float, ...] = ()
    """The elapsed time of each task that ended: one for each cube."""

    @property
    def optimum(self) -> Optimum:
        """Of the only objective."""
        if not self.objectives and self.answer is Answer.UNKNOWN:
            return Stopped(None, None, has_model=False)
        if len(self.objectives) != 1:
            raise Error(f"the result has {len(self.objectives)} objectives, not one")
        return self.objectives[0].optimum


@dataclass(frozen=True)
class Status:
    """How far a call has come. The counts are of cubes or of problems, and a split raises the total."""

    finished: int
    total: int
    lower: Fraction | None = None
    upper: Fraction | None = None
    """In `solve`, the optimum lies between the two. None is an infinite bound."""


def values_of(model: Model) -> Values:
    return {
        str(key) if key.arguments else key.name: value if isinstance(value, int | Fraction) else str(value)
        for key, value in model.items()
    }
