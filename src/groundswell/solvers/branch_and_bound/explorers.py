"""An explorer is one thread's stack of open nodes, with the working arrays of a walk."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import Self

from groundswell.solvers.branch_and_bound.layout import Layout
from groundswell.solvers.branch_and_bound.lazy import walk_lazily
from groundswell.solvers.branch_and_bound.rounds import walk
from groundswell.solvers.branch_and_bound.stack import give_shallowest, start_at_root
from groundswell.solvers.branch_and_bound.whereabouts import MOST_NEIGHBOURS
from groundswell.solvers.jit.bits import WIDTHS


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


class Explorer(ABC):
    def __init__(self, layout: Layout, pruning: Pruning, exact: bool) -> None:
        self.stack = layout.new_stack()
        self.goal = layout.new_goal()
        self.state = self.stack.state[0]
        self.state["exact"], self.state["tolerance"] = exact, layout.tolerance
        self.state["remembers"] = pruning.remembers
        self.state["top"], self.state["limit"] = -1, 2**62

    @staticmethod
    def fits(layout: Layout) -> bool:
        return True

    @abstractmethod
    def walk(self, work: int) -> bool:
        """Search for this much work. Return True at once if the top node is a plan."""

    def limit(self, work: int) -> None:
        """Abandon all nodes once a slice has taken this much work. Another thread may call it."""
        self.state["limit"] = work

    def start(self, rows: int) -> None:
        start_at_root(self.stack, rows)
        self.forget()

    @abstractmethod
    def forget(self) -> None:
        """Drop what was learnt of earlier nodes."""

    def give(self, taker: Self) -> None:
        """Hand the node with the largest subtree to an explorer that has none."""
        give_shallowest(self.stack, taker.stack)
        taker.forget()


class Plain(Explorer):
    def __init__(self, layout: Layout, pruning: Pruning, exact: bool) -> None:
        super().__init__(layout, pruning, exact)
        self.rounds = layout.new_rounds(pruning.skips)

    def walk(self, work: int) -> bool:
        return walk(self.stack, self.rounds, self.goal, work)

    def forget(self) -> None:
        """The plain walk learns nothing."""

    def give(self, taker: Self) -> None:
        super().give(taker)
        reached = taker.stack.nodes[0]["round"] + 1
        for name in ("lines", "living", "tests", "counts"):
            getattr(taker.rounds, name)[:reached] = getattr(self.rounds, name)[:reached]
        taker.rounds.weights[:], taker.goal.denied[:] = (
            self.rounds.weights,
            self.goal.denied,
        )


class Lazy(Explorer):
    def __init__(self, layout: Layout, pruning: Pruning, exact: bool) -> None:
        super().__init__(layout, pruning, exact)
        self.where = layout.new_whereabouts(pruning.inherits)
        self.where.progress["narrows"] = pruning.narrows
        self.memo = layout.new_memo()

    @staticmethod
    def fits(layout: Layout) -> bool:
        degree = max(map(len, layout.neighbours))
        return len(layout.neighbours) <= max(WIDTHS) and degree <= MOST_NEIGHBOURS

    def walk(self, work: int) -> bool:
        return walk_lazily(self.stack, self.memo, self.where, self.goal, work)

    def forget(self) -> None:
        self.where.progress["settled"] = self.where.progress["struck"] = 0
        self.where.live[:] = self.where.live[-1]
