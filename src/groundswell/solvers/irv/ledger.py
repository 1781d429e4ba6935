"""The part of an order's program that every action shares: the piles, and who must lead whom."""

from collections.abc import Callable, Sequence
from typing import Protocol

import numpy as np

from groundswell.model.plan import Plan
from groundswell.model.statistics import Values
from groundswell.solvers.irv.piles import Lead, Piles
from groundswell.solvers.irv.program import PLENTY, Draft

Reader = Callable[[Values], Plan]
"""Turns a whole point of a program into the plan that it stands for."""


class Ledger(Draft):
    """A program whose first variables are the gains of the piles that the leads speak of."""

    def __init__(self, piles: Piles, leads: Sequence[Lead]) -> None:
        super().__init__()
        self.nobody = piles.nobody
        index = {r: i for i, r in enumerate(dict.fromkeys(lead.remaining for lead in leads))}
        self.rounds = list(index)
        turn, ahead, behind, by = np.array([(index[r], *rest) for r, *rest in leads]).T
        votes = np.array([piles.votes(remaining) for remaining in self.rounds])
        watched = np.zeros(votes.shape, dtype=bool)
        watched[turn, ahead] = watched[turn, behind] = True

        gains = self.variables(0, PLENTY, -votes[watched])
        self.piles = len(gains)
        # A pile's variable, and the row that balances it against the moves, have the same index.
        self._pile = np.full(votes.shape, -1)
        self._pile[watched] = self.rows(np.zeros_like(gains), equal=True)
        self.terms(gains, gains, -1)

        rows = self.rows(by - votes[turn, ahead] + votes[turn, behind])
        self.terms(rows, self._pile[turn, ahead], 1)
        self.terms(rows, self._pile[turn, behind], -1)

    def move(self, columns: Values, before: Values | int, after: Values | int) -> None:
        """In round r, a unit of column i takes a ballot from `before[r, i]` to `after[r, i]`."""
        shape = len(self.rounds), len(columns)
        sources, destinations = np.broadcast_to(before, shape), np.broadcast_to(after, shape)
        turn, which = np.nonzero(sources != destinations)
        for candidates, sign in ((sources, -1), (destinations, 1)):
            rows = self._pile[turn, candidates[turn, which]]
            self.terms(rows[rows >= 0], columns[which[rows >= 0]], sign)


class Changes(Protocol):
    """What a campaign may do, as columns of a ledger."""

    def write(self, ledger: Ledger) -> Reader: ...
