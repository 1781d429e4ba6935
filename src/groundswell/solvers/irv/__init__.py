"""Instant runoff with no diffusion: best-first branch and bound over elimination orders.

Every winning plan lies under some node, open or closed, so the least bound among those is a bound
on every plan.
"""

from heapq import heappop, heappush
from itertools import count
from math import inf
from typing import TYPE_CHECKING

from groundswell.actions.add import Add
from groundswell.actions.replace import Replace
from groundswell.actions.swap import Swap
from groundswell.model.ballots import count_ballots
from groundswell.problem import Problem
from groundswell.rules.irv import InstantRunoff
from groundswell.solvers.core.method import Method
from groundswell.solvers.core.state import SearchState
from groundswell.solvers.irv.merged import can_merge
from groundswell.solvers.irv.piles import Piles

if TYPE_CHECKING:
    from groundswell.solvers.irv.tree import Node

NETWORK_TYPES = 6_000
"""Past this, a linear program over the whole network is too slow to solve for each node."""
BRANCHINGS_PER_DIVE = 10
"""After the k-th dive for a plan, the next waits for k times this many branchings."""


class EliminationOrders(Method):
    def __init__(self, search: SearchState, piles: Piles | None = None) -> None:
        """Several targets of one scenario may share its `piles`."""
        with search.starting_up():  # OR-Tools is slow to load
            from groundswell.solvers.irv.tree import OrderTree
        self._search = search
        self._tree = OrderTree(search, piles or Piles.of(search.problem.scenario))
        self._open: list[tuple[float, int, Node]] = [(0, 0, self._tree.root)]
        self._turns = count(-1, -1)
        self._closed: float = inf
        """The least bound of a node that is no longer open."""
        self._dives = self._until_dive = 0

    @staticmethod
    def supports(problem: Problem) -> bool:
        scenario = problem.scenario
        if not isinstance(scenario.rule, InstantRunoff) or scenario.diffusion.schedule != "none":
            return False
        if can_merge(problem):
            return True
        adds_anything = Add() in scenario.actions and not problem.campaign.recruits
        if not adds_anything and {Swap(), Replace()}.isdisjoint(scenario.actions):
            return True
        return (
            count_ballots(scenario.size, scenario.truncated) * len(scenario.groups) <= NETWORK_TYPES
        )

    def step(self) -> bool:
        """Expand the node of lowest bound, and of those the latest."""
        search, node = self._search, heappop(self._open)[-1]
        search.watch()
        if search.cutoff == inf and not self._dives:  # pruning needs a cutoff
            self._dive(node)
        children, pair, exclusion = self._tree.expand(node)
        self._until_dive -= pair is not None
        if self._until_dive < 0:
            self._dive(node)
        if exclusion:
            self._closed = min(self._closed, exclusion.bound)
        for child in children:
            if child.is_open(search.cutoff):
                heappush(self._open, (child.bound, next(self._turns), child))
            else:
                self._closed = min(self._closed, child.bound)
        lowest = self._open[0][0] if self._open else inf
        search.prove(min(lowest, self._closed), self._tree.name, certified=True)
        if not self._open and not search.settled:
            search.note("Rounding in a linear program left a gap between the plan and the bound.")
        return bool(self._open)

    def _dive(self, node: "Node") -> None:
        self._dives += 1
        self._until_dive = BRANCHINGS_PER_DIVE * self._dives
        self._tree.dive(node)
