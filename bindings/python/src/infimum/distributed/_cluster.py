"""Hands a job's tasks to Dask, and brings it what they find.

Dask places the tasks, and runs again those of a worker that it has lost.
"""

from __future__ import annotations

import math
import signal
import time
import uuid
from asyncio import CancelledError
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import Any, Protocol

from distributed import Client, Future, LocalCluster, WorkerPlugin, as_completed
from tqdm.auto import tqdm

from .._native import Error
from ._link import Link, Orders
from ._results import Result, Status
from ._source import Source
from ._tasks import Report

_POLL_SECONDS = 0.02
_FETCH_SECONDS = 2

# Dask fails a task when some workers have died under it, or a connection has. It may be innocent, so it is
# submitted this many times.
_SUBMISSIONS = 3


class Job(Protocol):
    """The caller's record of a search. Ctrl-C may cut any method short, which must leave the record true."""

    def start(self, tasks: Tasks) -> None: ...

    def hear(self, task: int, finding: Result) -> None:
        """What a running task has posted. It may come after the task's report."""

    def finish(self, task: int, report: Report, tasks: Tasks) -> None: ...

    def give_up(self, task: int, failure: BaseException) -> None: ...

    def orders(self, tasks: Tasks) -> Orders: ...

    def is_done(self) -> bool: ...

    def status(self) -> Status: ...


@dataclass
class _Call:
    task: int
    function: Callable[..., Report]
    arguments: tuple[object, ...]
    submissions: int = 0


def _unchanged(source: Source) -> Source:
    return source


class Tasks:
    """The unfinished tasks of one job."""

    def __init__(self, client: Client, link: Link) -> None:
        self._client, self._link = client, link
        self._calls: dict[Future[Report], _Call] = {}
        self._ended = as_completed(loop=client.loop)
        self._slots, self._next_count = 0, 0.0

    def slots(self) -> int:
        """How many tasks the cluster can run at once, as of the last second."""
        if time.monotonic() >= self._next_count:
            self._slots, self._next_count = sum(self._client.nthreads().values()), time.monotonic() + 1
        return self._slots

    def share(self, source: Source) -> Future[Source]:
        """Unlike scattered data, the result of a task can be made again when its worker is lost."""
        future: Future[Source] = self._client.submit(_unchanged, source, key=f"problem-{uuid.uuid4().hex}")
        return future

    def submit(
        self, task: int, function: Callable[..., Report], source: Source | Future[Source], *more: Any
    ) -> None:
        self._launch(_Call(task, function, (source, self._link.name, task, *more)))

    def deliver(self, job: Job) -> None:
        self._relay(job)
        for future in self._ended.next_batch(block=False):
            try:
                report = future.result(timeout=_FETCH_SECONDS)
            except (Exception, CancelledError) as failure:
                self._recover(future, failure, job)
            else:
                job.finish(self._calls.pop(future).task, report, self)

    def end(self, job: Job) -> None:
        """Stops what still runs, and takes the last findings."""
        with suppress(OSError):
            self._link.give_orders(Orders(is_over=True))
            self._client.cancel(list(self._calls))
            self._relay(job)
            self._link.close()

    def _relay(self, job: Job) -> None:
        for task, finding in self._link.take_findings():
            job.hear(task, finding)

    def _recover(self, future: Future[Report], failure: BaseException, job: Job) -> None:
        if future.status in ("pending", "lost", "finished"):
            # Its worker was lost between the end of the task and the fetching of its result.
            self._ended.add(future)
            return
        call = self._calls.pop(future)
        if call.submissions < _SUBMISSIONS and not isinstance(failure, Error):
            self._launch(call)
        else:
            job.give_up(call.task, failure)

    def _launch(self, call: _Call) -> None:
        call.submissions += 1
        future = self._client.submit(call.function, *call.arguments, pure=False)
        self._calls[future] = call
        self._ended.add(future)


class _IgnoreCtrlC(WorkerPlugin):
    """A terminal sends it to the local workers too, and it is for the caller to act on."""

    def setup(self, worker: object) -> None:
        signal.signal(signal.SIGINT, signal.SIG_IGN)


@contextmanager
def _local_client() -> Iterator[Client]:
    with (
        LocalCluster(threads_per_worker=1, processes=True, dashboard_address=None) as cluster,
        Client(cluster, set_as_default=False) as client,
    ):
        client.register_plugin(_IgnoreCtrlC())
        yield client


@contextmanager
def _display(progress: bool | Callable[[Status], object]) -> Iterator[Callable[[Status], object]]:
    if callable(progress):
        yield progress
        return
    layout = "{n}/{total} |{bar}| {elapsed}{postfix}"
    with tqdm(total=1, bar_format=layout, leave=False, disable=None if progress else True) as bar:

        def show(status: Status) -> None:
            bar.n, bar.total = status.finished, status.total
            bounds = {"lower": status.lower, "upper": status.upper}
            bar.set_postfix({name: _rounded(bound) for name, bound in bounds.items() if bound is not None})

        yield show


def _rounded(value: Fraction) -> str:
    return f"{Decimal(value.numerator) / value.denominator:.8g}"


def drive(
    job: Job, client: Client | None, time_limit: float | None, progress: bool | Callable[[Status], object]
) -> str | None:
    """Runs the job, and gives the reason if it was stopped early."""
    deadline = math.inf if time_limit is None else time.monotonic() + time_limit
    try:
        with ExitStack() as stack:
            show = stack.enter_context(_display(progress))
            client = stack.enter_context(_local_client()) if client is None else client
            link = Link(f"infimum-{uuid.uuid4().hex}", client)
            tasks, shown = Tasks(client, link), None
            link.give_orders(given := job.orders(tasks))
            stack.callback(tasks.end, job)
            job.start(tasks)
            while not job.is_done():
                if time.monotonic() >= deadline:
                    return "time limit reached"
                time.sleep(_POLL_SECONDS)
                tasks.deliver(job)
                if (orders := job.orders(tasks)) != given:
                    link.give_orders(given := orders)
                # Again each second, so that a clock on display goes on.
                if (now := (job.status(), int(time.monotonic()))) != shown:
                    show((shown := now)[0])
    except KeyboardInterrupt:
        return "interrupted"
    return None
