"""The two ways between the caller and its running tasks: Dask's shared variable, and its queue."""

from __future__ import annotations

import pickle
from dataclasses import dataclass
from typing import cast

from distributed import Client, Queue, Variable

from ._costs import WORST, Cost
from ._results import Result


@dataclass(frozen=True)
class Orders:
    """Only the caller gives them, so no task relies on a bound whose model could be lost with a worker."""

    bound: Cost = WORST
    is_over: bool = False
    is_hungry: bool = False
    """Much of the cluster is idle, so cubes are to be split early."""
    parts: int = 1
    """How many to split a cube into."""


class Link:
    """Both ends open it by the same name."""

    def __init__(self, name: str, client: Client) -> None:
        self.name = name
        self._orders = Variable(f"{name}-orders", client)
        self._findings = Queue(f"{name}-findings", client)

    def close(self) -> None:
        """The orders stay, for a task that starts late."""
        self._findings.close()

    def give_orders(self, orders: Orders) -> None:
        self._orders.set(pickle.dumps(orders))

    def orders(self) -> Orders:
        return cast(Orders, pickle.loads(self._orders.get()))

    def post(self, task: int, result: Result) -> None:
        self._findings.put(pickle.dumps((task, result)))

    def take_findings(self) -> list[tuple[int, Result]]:
        return [pickle.loads(finding) for finding in self._findings.get(batch=True)]
