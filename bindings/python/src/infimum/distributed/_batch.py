"""Many problems, each as one task."""

from __future__ import annotations

from dataclasses import replace

from .._results import Answer
from ._cluster import Tasks
from ._link import Orders
from ._results import Result, Status
from ._source import Source
from ._tasks import Report, solve_whole


class Batch:
    def __init__(self, sources: list[Source]) -> None:
        self.sources = sources
        self._findings = [Result(Answer.UNKNOWN)] * len(sources)
        self._finished: dict[int, Result] = {}

    def start(self, tasks: Tasks) -> None:
        for task, source in enumerate(self.sources):
            tasks.submit(task, solve_whole, source)

    def hear(self, task: int, finding: Result) -> None:
        # A task that runs again starts with no model.
        if finding.model is not None or self._findings[task].model is None:
            self._findings[task] = finding

    def finish(self, task: int, report: Report, tasks: Tasks) -> None:
        self._finished[task] = report.result

    def give_up(self, task: int, failure: BaseException) -> None:
        self._finished[task] = replace(self._findings[task], reason=f"the task failed: {failure!r}")

    def orders(self, tasks: Tasks) -> Orders:
        return Orders()

    def is_done(self) -> bool:
        return len(self._finished) == len(self.sources)

    def status(self) -> Status:
        return Status(len(self._finished), len(self.sources))

    def results(self, reason: str | None) -> list[Result]:
        """`reason` is why the call was stopped, if it was."""
        return [
            self._finished.get(task, replace(found, reason=reason))
            for task, found in enumerate(self._findings)
        ]
