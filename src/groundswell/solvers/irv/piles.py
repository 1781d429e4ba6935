"""For whom each ballot counts in any round of the count."""

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from groundswell.model.ballots import Ballot
from groundswell.model.statistics import Values
from groundswell.scenario import Scenario

Round = frozenset[int]
"""A round is known by the candidates who remain in it."""


class Pile(NamedTuple):
    """The ballots that count for one candidate in one round."""

    remaining: Round
    candidate: int


class Lead(NamedTuple):
    """One pile has at least `by` more votes than another."""

    ahead: Pile
    behind: Pile
    by: int

    def negated(self) -> "Lead":
        return Lead(self.behind, self.ahead, 1 - self.by)


class Piles:
    """Weighted ballots, laid end to end. Each ends with `nobody`, whose pile is the exhausted.

    Sums of weights pass through floats, which hold every whole number up to 2⁵³ exactly.
    """

    def __init__(self, size: int, ballots: Sequence[Ballot], weights: Sequence[int]) -> None:
        self.size = self.nobody = size
        self.weights = np.array(weights, dtype=np.int64)
        self.lengths = np.array([len(ballot) for ballot in ballots], dtype=np.int64)
        self._marks = np.array([c for ballot in ballots for c in (*ballot, size)], dtype=np.int64)
        self._starts = np.cumsum(self.lengths + 1) - self.lengths - 1
        self._owners = np.repeat(np.arange(len(ballots)), self.lengths + 1)
        self._ranks = np.arange(len(self._owners)) - self._starts[self._owners]
        # `[candidate, ballot]`, in the narrowest type; the unranked stand at the ballot's end.
        self._places = np.tile(self.lengths.astype(np.min_scalar_type(size)), (size + 1, 1))
        self._places[self._marks, self._owners] = self._ranks
        self.votes = lru_cache(maxsize=20_000)(self._votes)
        self.joining = lru_cache(maxsize=20_000)(self._joining)

    @classmethod
    def of(cls, scenario: Scenario) -> "Piles":
        """The ballots of the scenario's society, in its order."""
        society = scenario.society
        return cls(scenario.size, [ballot for _, ballot in society], list(society.values()))

    def places(self, remaining: Round) -> Values:
        """The place on each ballot of its first remaining candidate, or else its length."""
        places: Values = self._places[[*remaining, self.nobody]].min(axis=0).astype(np.int64)
        return places

    def tops(self, remaining: Round) -> Values:
        """For whom each ballot counts."""
        return self._marks[self._starts + self.places(remaining)]

    def _votes(self, remaining: Round) -> list[int]:
        return self._summed(self.tops(remaining), self.weights)

    def _joining(self, remaining: Round) -> list[int]:
        """The votes that each other candidate would have as the only one to join this round."""
        higher = np.flatnonzero(self._ranks < self.places(remaining)[self._owners])
        return self._summed(self._marks[higher], self.weights[self._owners[higher]])

    def _summed(self, candidates: Values, weights: Values) -> list[int]:
        votes: list[int] = np.bincount(candidates, weights, self.size + 1).astype(np.int64).tolist()
        return votes
