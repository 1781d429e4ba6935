"""Counting drawn ballots with NumPy, for a rule whose conditions are too long to compile."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np
from numpy.typing import NDArray

from groundswell.model.ballots import Ballot
from groundswell.model.society import VoterType, ballots_of
from groundswell.model.statistics import BallotTable, Margin, Points, Statistic
from groundswell.model.tally import Tally

KEPT_CELLS = 2**20
"""Types times sets of remaining candidates, for which favourites are remembered."""


class Count:
    """The ballots of many draws. Each statistic is summed once, for all of them.

    Sums of at most 10¹² voters are exact in floating point.
    """

    def __init__(self, size: int, types: Sequence[VoterType]) -> None:
        self.types, self.weights = types, np.zeros((0, len(types)))
        self._table = BallotTable(size, [ballot for _, ballot in types])
        self._totals: dict[Statistic, list[int]] = {}
        self.favourites = lru_cache(min(KEPT_CELLS // len(types) + 1, 1000))(self._favourites)

    def tallies(self, weights: NDArray[np.float64]) -> Iterator[Tally]:
        """One for each row of weights in which somebody votes. They last until the next call."""
        self.weights, self._totals = weights, {}
        for draw in np.flatnonzero(weights.any(axis=1)).tolist():
            yield DrawnTally(self._table.size, DrawnBallots(self, draw))

    def totals(self, statistic: Statistic) -> list[int]:
        if statistic not in self._totals:
            sums = self.weights @ statistic.values(self._table)
            self._totals[statistic] = sums.astype(np.int64).tolist()
        return self._totals[statistic]

    @cached_property
    def _truncated(self) -> NDArray[np.bool_]:
        return np.array([len(ballot) < self._table.size for ballot in self._table.ballots])

    def _favourites(self, remaining: tuple[int, ...]) -> NDArray[np.intp]:
        """For each type, the place in `remaining` of its favourite; one more if it ranks none."""
        places = self._table.places[list(remaining)]
        ranks_none = (places.min(axis=0) == self._table.size - 1) & self._truncated
        return np.where(ranks_none, len(remaining), places.argmin(axis=0))


@dataclass(frozen=True, eq=False)
class DrawnBallots(Mapping[Ballot, int]):
    """One draw's ballots, which are listed only if a rule asks for them."""

    count: Count
    draw: int

    @cached_property
    def _listed(self) -> Mapping[Ballot, int]:
        weights = self.count.weights[self.draw].astype(np.int64).tolist()
        return +ballots_of(dict(zip(self.count.types, weights, strict=True)))

    def __getitem__(self, ballot: Ballot) -> int:
        return self._listed[ballot]

    def __iter__(self) -> Iterator[Ballot]:
        return iter(self._listed)

    def __len__(self) -> int:
        return len(self._listed)


@dataclass(frozen=True)
class DrawnTally(Tally):
    ballots: DrawnBallots

    @cached_property
    def voters(self) -> int:
        return int(self._weights.sum())

    def points(self, candidate: int, scores: tuple[int, ...]) -> int:
        if max(map(abs, scores)) * self.voters >= 2**53:
            return super().points(candidate, scores)
        return self._total(Points(candidate, scores))

    def margin(self, candidate: int, rival: int) -> int:
        return self._total(Margin(candidate, rival))

    def first_preferences(self, remaining: Collection[int]) -> dict[int, int]:
        standing = tuple(sorted(remaining))
        favourites = self.ballots.count.favourites(standing)
        votes = np.bincount(favourites, self._weights, len(standing)).astype(np.int64).tolist()
        return dict(zip(standing, votes, strict=False))

    @property
    def _weights(self) -> NDArray[np.float64]:
        weights: NDArray[np.float64] = self.ballots.count.weights[self.ballots.draw]
        return weights

    def _total(self, statistic: Statistic) -> int:
        return self.ballots.count.totals(statistic)[self.ballots.draw]
