"""The one scheduler: it runs the steps of several methods on a search's threads.

This is stride scheduling. A task is charged for each step's seconds, divided by its share, and the
next step goes to the task that has been charged least.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from threading import Condition, Thread
from typing import TYPE_CHECKING, NamedTuple

from groundswell.errors import LimitError
from groundswell.solvers.core.method import Method, Over

if TYPE_CHECKING:
    from groundswell.solvers.core.state import SearchState

ALONE_SECONDS = 0.05
"""Most elections are settled this soon, and a second thread would only slow that down."""
IDLE_SECONDS = 0.005


class Entry(NamedTuple):
    """A method's place in a portfolio."""

    name: str
    start: Callable[[SearchState], Method | None]
    """Builds the method, or gives None if it does not serve this problem."""
    joins: Callable[[Scheduler], bool] = lambda _: True
    """Whether the time has come to start it."""
    share: Callable[[Scheduler], float] = lambda _: 1.0
    """Its present claim on the time, against the others'."""
    optional: Callable[[SearchState], bool] = lambda _: False
    """Whether the others go on should it meet a limit."""


@dataclass(eq=False)
class _Task:
    entry: Entry
    method: Method | None = None
    threads: int = 0
    charged: float = 0.0


class Scheduler:
    def __init__(self, search: SearchState, entries: Iterable[Entry]) -> None:
        self.search = search
        self._waiting = list(entries)
        self._tasks: list[_Task] = []
        self._changed = Condition()
        self._errors: list[BaseException] = []

    def run(self) -> None:
        """Work until the search is over or no method has more to do. An error stops them all."""
        # The spare thread keeps the others going while one waits for an external method.
        helpers = [
            Thread(target=self._work, daemon=True) for _ in range(self.search.options.workers)
        ]
        for helper in helpers:
            helper.start()
        self._work()
        for helper in helpers:
            helper.join()
        if self._errors:
            raise self._errors[0]

    def running(self, name: str) -> Method | None:
        """The method of this entry, from its start to its end."""
        return next((task.method for task in self._tasks if task.entry.name == name), None)

    def done(self, *names: str) -> bool:
        """Whether these have ended, do not serve the problem, or are not in the portfolio."""
        left = (*self._waiting, *(task.entry for task in self._tasks))
        return not any(entry.name in names for entry in left)

    def _work(self) -> None:
        while task := self._take():
            started, more = self.search.seconds, False
            try:
                more = self._step(task)
            except Over:
                pass
            except BaseException as error:
                self._errors.append(error)
            if self._errors or self.search.settled:
                self.search.stop()
            self._put_back(task, self.search.seconds - started, more)

    def _step(self, task: _Task) -> bool:
        try:
            if task.method is None:
                task.method = task.entry.start(self.search)
                return task.method is not None
            return task.method.step()
        except LimitError as error:
            if not task.entry.optional(self.search):
                raise
            self.search.excuse(f'The method "{task.entry.name}" stopped early: {error.cause}.')
            return False

    def _take(self) -> _Task | None:
        """The task that is owed the next step, once there is one. None ends this thread."""
        with self._changed:
            while not self.search.over:
                self._admit()
                free = list(filter(self._can_step, self._tasks))
                if free and self._has_room:
                    task = min(free, key=lambda task: task.charged)
                    task.threads += 1
                    return task
                if not any(task.threads for task in self._tasks):
                    break
                self._changed.wait(IDLE_SECONDS)
            self._changed.notify_all()
            return None

    def _admit(self) -> None:
        """Start the entries whose time has come. None gets credit for time in which it was idle."""
        busy = [task.charged for task in self._tasks if task.threads or self._can_step(task)]
        now = min(busy, default=0.0)
        for entry in [entry for entry in self._waiting if entry.joins(self)]:
            self._waiting.remove(entry)
            self._tasks.insert(0, _Task(entry))
        for task in self._tasks:
            task.charged = max(task.charged, now)

    def _can_step(self, task: _Task) -> bool:
        if task.method is None:
            return not task.threads
        return (task.method.parallel or not task.threads) and task.method.ready

    @property
    def _has_room(self) -> bool:
        """An external method takes all cores but one."""
        busy = [task for task in self._tasks if task.threads]
        own = [task for task in busy if task.method is None or not task.method.external]
        alone = len(own) < len(busy) or self.search.seconds < ALONE_SECONDS
        return sum(task.threads for task in own) < (1 if alone else self.search.options.workers)

    def _put_back(self, task: _Task, seconds: float, more: bool) -> None:
        with self._changed:
            task.threads -= 1
            task.charged += seconds / task.entry.share(self)
            if not more and task in self._tasks:
                self._tasks.remove(task)
