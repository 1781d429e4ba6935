"""The counting bound: what one candidate's elimination costs, found without a linear program.

Add up the votes by which the loser is ahead of n who must outlast it. One changed ballot takes at
most a vote from the loser, which counts n times, and gives at most one to the others.
"""

from collections.abc import Iterator
from itertools import accumulate
from math import inf
from typing import NamedTuple

from groundswell.actions.add import Add
from groundswell.actions.delete import Delete
from groundswell.scenario import Scenario
from groundswell.solvers.irv.orders import PartialOrder
from groundswell.solvers.irv.piles import Piles


class Gaps(NamedTuple):
    """The sum of the votes by which the loser is ahead of each of the rivals."""

    loser: int
    rivals: list[int]
    votes: int


class Exclusion(NamedTuple):
    """With any one of the `excluded` as a further rival, the gaps cost at least `bound`."""

    gaps: Gaps
    excluded: list[int]
    bound: int


class CountingBound:
    def __init__(self, scenario: Scenario, piles: Piles) -> None:
        self._piles, self._price = piles, scenario.cheapest_step
        self._adds, self._deletes = Add() in scenario.actions, Delete() in scenario.actions
        self._alters = bool(scenario.listed or set(scenario.actions) - {Add(), Delete()})

    def swing(self, rivals: int) -> int:
        """The most by which one ballot narrows the sum of the gaps to so many rivals."""
        return rivals + 1 if self._alters else max(rivals * self._deletes, 1)

    def cost(self, votes: int, rivals: int) -> int:
        """A bound on the cost of closing these gaps; negative when there are votes to spare."""
        return -(-votes // self.swing(rivals)) * self._price

    def dearest(self, order: PartialOrder, loser: int) -> tuple[int, Gaps]:
        """The loser's gaps that cost most to close, after that cost."""
        costs = ((self.cost(g.votes, len(g.rivals)), g) for g in self._gaps(order, loser))
        next(costs)
        return max(costs, key=lambda pair: pair[0])

    def probe(self, order: PartialOrder, loser: int, cutoff: float) -> Exclusion | None:
        """Those who cannot outlast the loser within the cutoff, and so must go before it."""
        own = self._piles.votes(order.widest(loser))[loser]
        undecided = order.undecided(loser)
        if not undecided or cutoff == inf or not self._price:
            return None
        ballots = cutoff // self._price
        gaps = min(
            self._gaps(order, loser),
            key=lambda g: ballots * self.swing(len(g.rivals) + 1) - g.votes,
        )
        rivals, joining = len(gaps.rivals) + 1, self._piles.joining(order.narrowest(loser))
        spare = ballots * self.swing(rivals) - gaps.votes
        excluded = [c for c in undecided if own - joining[c] > spare]
        if not excluded:
            return None
        least = own - max(joining[c] for c in excluded)
        return Exclusion(gaps, excluded, self.cost(gaps.votes + least, rivals))

    def _gaps(self, order: PartialOrder, loser: int) -> Iterator[Gaps]:
        """The gaps to nobody, to the weakest who must outlast the loser, to the two weakest, ..."""
        own = self._piles.votes(order.widest(loser))[loser]
        votes = self._piles.votes(order.narrowest(loser))
        gap = {c: own - votes[c] + order.needed(loser, c) for c in sorted(order.later[loser])}
        rivals = sorted(gap, key=gap.__getitem__, reverse=True)
        for size, total in enumerate(accumulate(map(gap.__getitem__, rivals), initial=0)):
            yield Gaps(loser, rivals[:size], total)
