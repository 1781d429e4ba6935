"""Share a search's threads between methods that work in short slices."""

from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from math import inf
from threading import Condition
from time import perf_counter

from groundswell.solvers.core.state import Over, SearchState

IDLE_SECONDS, LONGEST_SLICE = 0.002, 0.04


@dataclass(eq=False)
class Task:
    advance: Callable[[], bool]
    """Work for a moment, and return whether there is more to do."""
    share: Callable[[], float] = lambda: 1.0
    """Its present claim on the time, against the other tasks'."""
    seats: int = 1
    """How many threads may advance it at once."""
    debt: float = 0.0
    """The seconds that it has had, each divided by its share at the time."""


class Portfolio:
    def __init__(self, search: SearchState, tasks: list[Task]) -> None:
        self.search, self.tasks = search, tasks
        self._changed = Condition()

    def add(self, task: Task) -> None:
        task.debt = min((other.debt for other in self.tasks), default=0)
        self.tasks.insert(0, task)

    def run(self, threads: int, wanted: Callable[[], bool] = lambda: True) -> None:
        """Work until the search is over, no task is left, or no more is wanted."""
        with beside(self.search, [lambda: self.work(inf, wanted)] * (threads - 1)):
            self.work(inf, wanted)

    def work(self, seconds: float = inf, wanted: Callable[[], bool] = lambda: True) -> None:
        """The same on this thread alone, for at most about this long."""
        until = self.search.seconds + seconds
        while self.tasks and wanted() and not self.search.over and self.search.seconds < until:
            if (task := self._take()) is not None:
                started, more = perf_counter(), False
                try:
                    more = task.advance()
                finally:
                    self._put_back(task, perf_counter() - started, more)

    def _take(self) -> Task | None:
        with self._changed:
            free = [task for task in self.tasks if task.seats]
            if not free:
                self._changed.wait(IDLE_SECONDS)
                return None
            task = min(free, key=lambda task: task.debt)
            task.seats -= 1
            return task

    def _put_back(self, task: Task, seconds: float, more: bool) -> None:
        with self._changed:
            task.seats += 1
            # One long slice, such as a compilation, must not keep a task out for ever.
            task.debt += min(seconds, LONGEST_SLICE) / task.share()
            if not more and task in self.tasks:
                self.tasks.remove(task)
            self._changed.notify()


@contextmanager
def beside(search: SearchState, jobs: list[Callable[[], None]]) -> Iterator[None]:
    """Run each job in a thread of its own, during this block and to its end.

    An error anywhere stops the search, and is raised here.
    """

    @contextmanager
    def guarded() -> Iterator[None]:
        try:
            with suppress(Over):
                yield
            if search.settled:
                search.stop()
        except BaseException:
            search.stop()
            raise

    with ThreadPoolExecutor(len(jobs) or 1) as pool:
        futures = [pool.submit(guarded()(job)) for job in jobs]
        with guarded():
            yield
    for future in futures:
        future.result()
