"""A worker searches subtrees depth first, with a stack and a walk's arrays of its own."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from operator import attrgetter
from time import thread_time
from typing import Any, NamedTuple

from groundswell.solvers.branch_and_bound import stack
from groundswell.solvers.branch_and_bound.abstract import MOST_NEIGHBOURS
from groundswell.solvers.branch_and_bound.layout import Layout
from groundswell.solvers.branch_and_bound.lazy import walk_lazily
from groundswell.solvers.branch_and_bound.rounds import walk
from groundswell.solvers.branch_and_bound.subtrees import Subtree
from groundswell.solvers.jit.bits import WIDTHS
from groundswell.solvers.jit.decorators import Ints

FIRST_SLICE = 2000


@dataclass(frozen=True)
class Pruning:
    """Switches for the rules that save work. None of them may change an answer."""

    plain: bool = True
    lazy: bool = True
    skips: bool = True
    """The plain walk skips the tests that no change can have altered."""
    remembers: bool = True
    """The lazy walk remembers which tests may hold."""
    inherits: bool = True
    """The lazy walk skips the moves and rounds that a node above has settled."""
    narrows: bool = True
    """The lazy walk closes or narrows a node by the best that its groups could do."""


class Report(NamedTuple):
    """What a worker made of its subtrees."""

    limit: int
    """The cost limit for which the rest holds: just under the cost of `flows`, if there are any."""
    flows: Ints | None
    """The cheapest plan found."""
    closed: Fraction
    """The share of the whole tree that it closed."""
    left: list[Subtree]
    abandoned: bool
    """Whether it dropped a node without proof."""
    work: int
    nodes: int
    seconds: float
    """Processor time."""


class Worker(ABC):
    def __init__(self, layout: Layout, pruning: Pruning, exact: bool, spare_rows: int = 0) -> None:
        self.layout, self.goal = layout, layout.new_goal()
        self.stack = layout.new_stack(spare_rows)
        self.state = self.stack.state[0]
        self.state["exact"], self.state["tolerance"] = exact, layout.tolerance
        self.state["remembers"], self.state["most_work"] = pruning.remembers, 2**62

    @staticmethod
    def fits(layout: Layout) -> bool:
        return True

    @abstractmethod
    def walk(self, work: int) -> bool:
        """Search for this much work. Return True at once if the top node is a plan."""

    def load(self, subtree: Subtree) -> None:
        stack.load_subtree(self.stack, len(self.layout.rows), subtree)

    def search(self, subtrees: Sequence[Subtree], limit: int, work: int) -> Report:
        """Search what is on the stack and then these subtrees, the last first, for so much work."""
        layout, state, started = self.layout, self.state, thread_time()
        state["work"] = state["programs"] = state["abandoned"] = 0
        waiting, flows = list(subtrees), None
        while state["work"] < work and (waiting or state["top"] >= state["bottom"]):
            if state["top"] < state["bottom"]:
                self.load(waiting.pop())
            stack.set_cost_limit(self.stack, limit, layout.movable(limit))
            if self.walk(work - int(state["work"])):
                flows = stack.flows_at_top(self.stack)[: len(layout.prices)]
                limit = min(limit, layout.cost(flows)) - 1
        return Report(
            limit=limit,
            flows=flows,
            closed=stack.take_closed_share(self.stack),
            left=waiting + stack.open_subtrees(self.stack, len(layout.rows)),
            abandoned=bool(state["abandoned"]),
            work=int(state["work"]),
            nodes=int(state["programs"]),
            seconds=thread_time() - started,
        )

    def give_up(self, count: int) -> None:
        """Leave so many of the shallowest open nodes to others."""
        self.state["bottom"] += count

    def cap_work(self, work: int) -> None:
        """Abandon all nodes once a search has taken this much work. Another thread may call it."""
        self.state["most_work"] = work


class PlainWorker(Worker):
    def __init__(self, layout: Layout, pruning: Pruning, exact: bool, spare_rows: int = 0) -> None:
        super().__init__(layout, pruning, exact, spare_rows)
        self.rounds = layout.new_rounds(pruning.skips)

    def walk(self, work: int) -> bool:
        return walk(self.stack, self.rounds, self.goal, work)


class LazyWorker(Worker):
    def __init__(self, layout: Layout, pruning: Pruning, exact: bool) -> None:
        super().__init__(layout, pruning, exact)
        self.abstract = layout.new_abstract_state(pruning.inherits)
        self.abstract.progress["narrows"] = pruning.narrows
        self.memo = layout.new_memo()

    @staticmethod
    def fits(layout: Layout) -> bool:
        degree = max(map(len, layout.neighbours))
        return len(layout.neighbours) <= max(WIDTHS) and degree <= MOST_NEIGHBOURS

    def walk(self, work: int) -> bool:
        return walk_lazily(self.stack, self.memo, self.abstract, self.goal, work)

    def load(self, subtree: Subtree) -> None:
        """What it learnt of other nodes does not hold in this one."""
        super().load(subtree)
        self.abstract.progress["settled"] = self.abstract.progress["trail_length"] = 0
        self.abstract.live[:] = self.abstract.live[-1]


WALKS: dict[str, type[Worker]] = {"plain": PlainWorker, "lazy": LazyWorker}


class WorkerPool:
    """The idle workers of one layout and walk, kept from one cost limit to the next."""

    def __init__(self, layout: Layout, walk: str, pruning: Pruning, exact: bool) -> None:
        self.layout, self.walk, self.pruning, self.exact = layout, walk, pruning, exact
        self.idle: list[Worker] = []
        self.slice = FIRST_SLICE
        """The work that fills one step."""

    def take(self) -> Worker:
        try:
            return self.idle.pop()
        except IndexError:
            worker = WALKS[self.walk](self.layout, self.pruning, self.exact)
            worker.walk(0)  # loads the kernel, which no report should count as searching
            return worker

    def search(self, subtrees: Sequence[Subtree], limit: int, work: int, cuts: int = 0) -> Report:
        """A task for a cluster. Of what is left, it cuts the largest subtree so many times.

        A walk takes the dearer side of a split first, so most of its work lies under the one node
        that has waited longest. Each cut splits that node, and goes on with its cheaper side.
        """
        report = self._search(subtrees, limit, work)
        report.left.sort(key=attrgetter("splits"))
        for _ in range(cuts if report.left else 0):
            cut = self._search(report.left[:1], report.limit, 1)
            report = Report(
                limit=cut.limit,
                flows=report.flows if cut.flows is None else cut.flows,
                closed=report.closed + cut.closed,
                left=cut.left + report.left[1:],
                abandoned=report.abandoned or cut.abandoned,
                work=report.work + cut.work,
                nodes=report.nodes + cut.nodes,
                seconds=report.seconds + cut.seconds,
            )
            if not cut.left:
                break
        return report

    def _search(self, subtrees: Sequence[Subtree], limit: int, work: int) -> Report:
        worker = self.take()
        report = worker.search(subtrees, limit, work)
        worker.give_up(worker.state["top"] + 1 - worker.state["bottom"])
        self.idle.append(worker)
        return report

    def __reduce__(self) -> tuple[Any, ...]:
        """Workers hold addresses in this process, so a copy starts with none."""
        return WorkerPool, (self.layout, self.walk, self.pruning, self.exact)
