"""A problem on its way to the workers."""

from __future__ import annotations

import os
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from typing import TypeAlias

from .._context import Context
from .._native import PathLike, encode, new_env, option_text
from .._solver import Objective, Solver


@dataclass(frozen=True)
class Script:
    """A problem as SMT-LIB text."""

    text: str


Problem: TypeAlias = PathLike | Script | Solver
"""A file in any format that the program reads, a script, or what a solver has in scope."""


class Source:
    """The bytes of a problem. On a worker it also keeps the solvers that have read them."""

    def __init__(self, name: bytes, data: bytes, options: dict[str, object]) -> None:
        self.name, self.data, self.options = name, data, options
        self._idle: list[tuple[Solver, list[Objective]]] = []

    @classmethod
    def of(cls, problem: Problem, options: Mapping[str, object] | None) -> Source:
        settings: dict[str, object] = {name: option_text(value) for name, value in (options or {}).items()}
        new_env(settings)  # Refuses a bad option before a cluster starts.
        if isinstance(problem, Solver):
            problem = Script(problem.to_script())
        if isinstance(problem, Script):
            return cls(b"<script>", encode(problem.text), settings)
        name = os.fsencode(problem)
        with open(problem, "rb") as file:
            return cls(name, file.read(), settings)

    def __reduce__(self) -> tuple[type[Source], tuple[object, ...]]:
        return Source, (self.name, self.data, self.options)

    def __sizeof__(self) -> int:
        return len(self.data)

    def load(self) -> tuple[Solver, list[Objective]]:
        solver = Solver(Context(), self.options)
        return solver, solver._add_problem(self.name, self.data)

    @contextmanager
    def lend(self) -> Iterator[tuple[Solver, list[Objective]]]:
        """A solver that holds the problem, and whatever an earlier borrower has added outside all scopes."""
        try:
            loaded = self._idle.pop()
        except IndexError:
            loaded = self.load()
        yield loaded
        self._idle.append(loaded)
