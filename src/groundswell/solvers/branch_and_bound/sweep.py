"""A sweep searches all plans within one radius, on any number of threads.

There is one explorer more than there are threads at work, so a thread that runs dry finds nodes
ready, and one that leaves for another method takes none with it.
"""

from collections.abc import Callable
from threading import Lock
from time import perf_counter, thread_time

from groundswell.errors import PlanError
from groundswell.solvers.branch_and_bound.explorers import Explorer
from groundswell.solvers.branch_and_bound.layout import Layout
from groundswell.solvers.branch_and_bound.stack import (
    flows_at_top,
    open_nodes,
    set_radius,
)
from groundswell.solvers.core.state import SearchState
from groundswell.solvers.jit.decorators import Ints, loading

SLICE_SECONDS = 0.01


class Crew:
    """The explorers of one layout and walk, kept from sweep to sweep."""

    def __init__(self, search: SearchState, layout: Layout, hire: Callable[[], Explorer]) -> None:
        self.layout, self._hire = layout, hire
        self.idle = [hire()]
        with loading(search):
            self.idle[0].walk(0)
        self.slice = 2000
        """The work that fills a slice."""

    def take(self) -> Explorer:
        return self.idle.pop() if self.idle else self._hire()


class Sweep:
    def __init__(self, search: SearchState, crew: Crew, radius: int) -> None:
        self.search, self.crew, self._first_radius = search, crew, radius
        self.sound = True
        """Whether every node so far was closed with proof."""
        self.work = self.nodes = 0
        self.seconds = 0.0
        """Processor time, over all threads."""
        self._busy = 0
        self._lock = Lock()
        self._ready = [crew.take()]
        self._ready[0].start(len(crew.layout.rows))

    @property
    def radius(self) -> int:
        """It shrinks as cheaper plans are found."""
        return int(min(self._first_radius, self.search.cutoff))

    @property
    def finished(self) -> bool:
        with self._lock:
            return not self._ready and not self._busy

    def advance(self) -> bool:
        """Search for a slice of time. Return False if no node was free."""
        with self._lock:
            if not self._ready:
                return False
            explorer = self._ready.pop()
            self._busy += 1
            if self.work and not self._ready and open_nodes(explorer.stack) > 1:
                self._ready.append(self.crew.take())
                explorer.give(self._ready[0])
        started, state = thread_time(), explorer.state
        state["work"] = state["programs"] = state["abandoned"] = 0
        with self.search.interruptible(lambda: explorer.limit(0)):
            self._explore(explorer)
        with self._lock:
            self.work += int(state["work"])
            self.nodes += int(state["programs"])
            self.seconds += thread_time() - started
            self.sound &= not state["abandoned"]
            (self._ready if open_nodes(explorer.stack) else self.crew.idle).append(explorer)
            self._busy -= 1
        return True

    def _explore(self, explorer: Explorer) -> None:
        """Of the ever cheaper plans that a slice finds, only the last is worth a replay."""
        layout, work, started = self.crew.layout, self.crew.slice, perf_counter()
        radius, flows = self.radius, None
        while True:
            set_radius(explorer.stack, radius, layout.movable(radius))
            if not explorer.walk(work - int(explorer.state["work"])):
                break
            flows = flows_at_top(explorer.stack)[: len(layout.prices)]
            radius = min(radius, layout.cost(flows)) - 1
        if explorer.state["work"] >= work:
            fitting = work * SLICE_SECONDS / (perf_counter() - started)
            self.crew.slice = int(max(work / 2, min(fitting, 2 * work))) + 1
        if flows is not None:
            self._offer(flows, radius)

    def _offer(self, flows: Ints, radius: int) -> None:
        try:
            self.search.offer(self.crew.layout.network.plan(flows.tolist()), "tree")
        except PlanError:
            self.sound = False
        if self.search.cutoff > radius:  # the replay disagrees, and we have pruned on its word
            self.sound = False
