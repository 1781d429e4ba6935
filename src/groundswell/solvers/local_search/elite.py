"""An elite pool: the best plans with which coolings have ended, one for each set of main arcs.

Plans with other main arcs tip other crowds. One that is dear now may be the cheapest once refined.
"""

from groundswell.solvers.local_search.flows import SparseFlow

SIZE = 12
MAIN = 0.25
"""An arc is a main one if it has this share of the plan's greatest flow."""


class ElitePool:
    def __init__(self) -> None:
        self.members: dict[frozenset[int], tuple[float, SparseFlow]] = {}
        """For each set of main arcs, the least energy and its plan."""

    def add(self, plan: SparseFlow, energy: float) -> None:
        members = self.members
        key = frozenset(plan.arcs[plan.amounts >= MAIN * plan.amounts.max(initial=0)].tolist())
        if key and (key not in members or energy < members[key][0]):
            members[key] = energy, plan
        if len(members) > SIZE:
            del members[max(members, key=lambda key: members[key][0])]

    @property
    def plans(self) -> list[SparseFlow]:
        """The best first."""
        return [plan for _, plan in sorted(self.members.values(), key=lambda member: member[0])]
