"""One iteration of the deepening: all plans within one cost limit, on threads or on a cluster."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import dataclass
from math import inf
from threading import Condition
from typing import TYPE_CHECKING

from groundswell.checkpoint.contents import SavedIteration
from groundswell.errors import PlanError, SolverError
from groundswell.solvers.branch_and_bound.layout import Layout
from groundswell.solvers.branch_and_bound.subtrees import OpenSubtrees, root
from groundswell.solvers.branch_and_bound.workers import Report, Worker, WorkerPool
from groundswell.solvers.core.method import SLICE_SECONDS
from groundswell.solvers.core.state import SearchState
from groundswell.solvers.jit.decorators import Ints

if TYPE_CHECKING:
    from groundswell.cluster import Tasks

TASKS_PER_THREAD = 2
"""While a thread of the cluster works on one task, its next is on the way."""
LONG_TASK, SHORT_TASK, CUTS = 50, 5, 40
"""In slices. While there are too few subtrees to go round, tasks are short and end with cuts."""


def offer_flows(search: SearchState, layout: Layout, flows: Ints | None) -> None:
    if flows is not None:
        with suppress(PlanError):
            search.offer(layout.network.plan(flows.tolist()), "tree")


class Iteration:
    def __init__(
        self,
        search: SearchState,
        pool: WorkerPool,
        limit: int,
        subtrees: OpenSubtrees | None = None,
    ) -> None:
        self.search, self.pool = search, pool
        self.limit = limit
        """It falls as plans are found, and never rises: what was closed stays closed."""
        self.subtrees = subtrees or OpenSubtrees([root(pool.layout.rows.shape[1])])
        self.failed = False
        """Whether a node could be neither closed nor split."""
        self.work = self.nodes = 0
        self.seconds = 0.0
        """Processor time, over all threads."""
        self._paused: list[Worker] = []
        """Workers that hold a lease, and have no thread."""
        self._changed = Condition()

    @property
    def proved(self) -> bool:
        return self.subtrees.proved == 1 and self.subtrees.exhausted

    def saved(self) -> SavedIteration:
        proved, paths = self.subtrees.saved()
        pool, radius = self.pool, self.pool.layout.radius
        return SavedIteration(
            limit=self.limit,  # read after the subtrees, for which it may only be too low
            walk=pool.walk,
            exact=pool.exact,
            radius=None if radius == inf else int(radius),
            network=pool.layout.digest,
            proved=proved,
            paths=paths,
            work=self.work,
            seconds=self.seconds,
        )

    def advance(self) -> None:
        """Search for a slice of time on this thread, or wait as long for a subtree to come free."""
        with self._changed:
            if self._paused:
                worker, lease = self._paused.pop(), []
            elif self.subtrees.free:
                worker = self.pool.take()
                lease = self.subtrees.lease(worker, len(self.subtrees.free))
            else:
                if not self.subtrees.exhausted:
                    self._changed.wait(SLICE_SECONDS)
                return
            limit, work = self._lower_limit(self.search.cutoff), self.pool.slice
        with self.search.interruptible(lambda: worker.cap_work(0)):
            report = worker.search(lease, limit, work)
        self._offer(report)
        with self._changed:
            freed = self._to_free(len(report.left))
            if self._account(worker, report, work, freed):
                worker.give_up(freed)
                (self._paused if report.left[freed:] else self.pool.idle).append(worker)
            self._changed.notify_all()

    def _to_free(self, left: int) -> int:
        """Taking up a subtree costs a descent, so none is given up while others are in reserve."""
        return left // 2 if len(self.subtrees.free) < self.search.options.workers - 1 else 0

    def _lower_limit(self, limit: float) -> int:
        self.limit = int(min(self.limit, limit))
        return self.limit

    def _offer(self, report: Report) -> None:
        offer_flows(self.search, self.pool.layout, report.flows)
        if report.flows is not None and self.search.cutoff > report.limit:
            self.failed = True  # the replay disagrees with the walk

    def _account(self, holder: object, report: Report, work: int, freed: int) -> bool:
        """Settle the holder's lease, unless it abandoned a node. It was asked for so much work."""
        self._lower_limit(report.limit)
        self.work += report.work
        self.nodes += report.nodes
        self.seconds += report.seconds
        if report.work >= work:
            fitting = report.work * SLICE_SECONDS / max(report.seconds, 1e-6)
            self.pool.slice = int(min(fitting, 4 * self.pool.slice)) + 1
        self.failed |= report.abandoned
        if not report.abandoned:
            self.subtrees.settle(holder, report.closed, report.left, freed)
        return not report.abandoned


class ClusterIteration(Iteration):
    """Each task leases some subtrees, and hands back all that is left of them.

    While the cluster has no worker, and for good once it has failed, this machine searches.
    """

    _tasks: Tasks | None = None

    def advance(self) -> None:
        with self._changed:
            try:
                if not self._paused and self._exchange():
                    return
            except SolverError as error:
                self.search.cluster = None
                self.search.note(f"This machine went on alone: {error}.")
                self._recall()
        super().advance()

    def _exchange(self) -> bool:
        """Give out tasks, and take in a report. Return False if there is nobody to work."""
        from groundswell.cluster import Tasks

        if (cluster := self.search.cluster) is None:
            return False
        if not (threads := cluster.threads):
            self.search.note("This machine searched while the cluster had no worker.")
            self._recall()
            return False
        if self._tasks is None:
            self._tasks = Tasks(cluster, WorkerPool.search, self.pool)
        free = self.subtrees.free
        while free and (room := TASKS_PER_THREAD * threads - len(self._tasks)) > 0:
            slices, cuts = (LONG_TASK, 0) if len(free) > 2 * room else (SHORT_TASK, CUTS)
            task = _Task(self.pool.slice * slices)
            lease, limit = (
                self.subtrees.lease(task, room + 1),
                self._lower_limit(self.search.cutoff),
            )
            self._tasks.submit(task, lease, limit, task.work, cuts)
        if done := self._tasks.next_done(SLICE_SECONDS):
            task, report = done
            self._offer(report)
            self._account(task, report, task.work, len(report.left))
        return True

    def _recall(self) -> None:
        if self._tasks is not None:
            self._tasks.forget()
        self.subtrees.release(lambda holder: isinstance(holder, _Task))

    def _to_free(self, left: int) -> int:
        """All, if the cluster may take them."""
        return super()._to_free(left) if self.search.cluster is None else left


@dataclass(eq=False)
class _Task:
    work: int
