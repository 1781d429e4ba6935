"""The part of an integer program that every action shares: the piles, and who must lead whom."""

from collections.abc import Callable, Sequence

import numpy as np

from groundswell.model.plan import Plan
from groundswell.model.statistics import Values
from groundswell.solvers.irv.piles import Lead, Piles
from groundswell.solvers.irv.program import PLENTY, Draft

Reader = Callable[[Values], Plan]
"""Turns a whole point of a program into the plan that it stands for."""


class Ledger(Draft):
    """A program whose first variables are the gains of the piles that the leads speak of.

    A pile's variable, and the row that balances it against the moves, have the same index.
    """

    def __init__(self, piles: Piles, leads: Sequence[Lead]) -> None:
        super().__init__()
        self.nobody, self.leads = piles.nobody, leads
        self.piles = list(dict.fromkeys(pile for lead in leads for pile in lead[:2]))
        self.rounds = list(dict.fromkeys(pile.remaining for pile in self.piles))
        self.votes = np.array([piles.votes(r)[c] for r, c in self.piles])
        gains = self.variables(0, PLENTY, -self.votes)
        self.terms(self.rows(np.zeros_like(gains), equal=True), gains, -1)
        self.index = np.full((len(self.rounds), piles.size + 1), -1)
        """`[round, candidate]`: the pile's index, or -1 if no lead speaks of it."""
        for index, (remaining, candidate) in enumerate(self.piles):
            self.index[self.rounds.index(remaining), candidate] = index

        place = self.piles.index
        ahead, behind, by = np.array([(place(a), place(b), by) for a, b, by in leads]).T
        self.lead_rows = self.rows(by - self.votes[ahead] + self.votes[behind])
        self.terms(self.lead_rows, ahead, 1)
        self.terms(self.lead_rows, behind, -1)
        self.voters_row = self.rows(1 - piles.weights.sum())
        """Takes a 1 for each voter added and a -1 for each deleted: someone must be left."""

    def move(self, columns: Values, before: Values | int, after: Values | int) -> None:
        """In round r, a unit of column i takes a ballot from `before[r, i]` to `after[r, i]`."""
        shape = len(self.rounds), len(columns)
        sources, destinations = np.broadcast_to(before, shape), np.broadcast_to(after, shape)
        turn, which = np.nonzero(sources != destinations)
        for candidates, sign in ((sources, -1), (destinations, 1)):
            rows = self.index[turn, candidates[turn, which]]
            self.terms(rows[rows >= 0], columns[which[rows >= 0]], sign)
