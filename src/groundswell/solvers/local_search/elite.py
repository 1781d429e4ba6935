"""An elite pool: the best plans with which coolings have ended, one for each set of main arcs.

Plans with other main arcs tip other crowds. One that is dear now may be the cheapest once refined.
"""

import numpy as np

from groundswell.solvers.jit.decorators import Ints
from groundswell.solvers.local_search.flows import HINTS, SparseFlow

SIZE = 12
MAIN = 0.25
"""An arc is a main one if it has this share of the plan's greatest flow."""


class ElitePool:
    def __init__(self, random: np.random.Generator) -> None:
        self._random = random
        self.members: dict[frozenset[int], tuple[float, SparseFlow]] = {}
        """For each set of main arcs, the least energy and its plan."""

    def add(self, plan: SparseFlow, energy: float) -> None:
        members = self.members
        key = frozenset(plan.arcs[plan.amounts >= MAIN * plan.amounts.max(initial=0)].tolist())
        if key and (key not in members or energy < members[key][0]):
            members[key] = energy, plan
        if len(members) > SIZE:
            del members[max(members, key=lambda key: members[key][0])]

    def draw(self) -> SparseFlow:
        return list(self.members.values())[self._random.integers(len(self.members))][1]

    def hints(self, best: SparseFlow) -> Ints:
        """Rows of (arc, flow) from the members and `best`, as often as the root of the flow."""
        plans = [best, *(plan for _, plan in self.members.values())]
        rows = np.concatenate([np.column_stack(plan) for plan in plans])
        odds = np.sqrt(rows[:, 1])
        return self._random.choice(rows, HINTS, p=odds / odds.sum())
