"""Whose pile each ballot lies in, in any round of the count."""

from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from groundswell.model.ballots import Ballot
from groundswell.model.plan import Plan
from groundswell.model.statistics import Values
from groundswell.model.tally import Tally
from groundswell.scenario import Scenario

Round = frozenset[int]
"""A round is known by the candidates who remain in it."""


class Lead(NamedTuple):
    """In this round, one candidate has at least `by` more votes than another."""

    remaining: Round
    ahead: int
    behind: int
    by: int

    def negated(self) -> "Lead":
        return Lead(self.remaining, self.behind, self.ahead, 1 - self.by)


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
        owners = np.repeat(np.arange(len(ballots)), self.lengths + 1)
        # `[candidate, ballot]`, in the narrowest type; the unranked stand at the ballot's end.
        self._places = np.tile(self.lengths.astype(np.min_scalar_type(size)), (size + 1, 1))
        self._places[self._marks, owners] = np.arange(len(owners)) - self._starts[owners]
        self.places = lru_cache(maxsize=64)(self._first_places)
        self.votes = lru_cache(maxsize=20_000)(self._votes)
        self.fewest_with_each = lru_cache(maxsize=20_000)(self._fewest_with_each)

    @classmethod
    def of(cls, scenario: Scenario) -> "Piles":
        """The ballots of the scenario's society, in its order."""
        society = scenario.society
        return cls(scenario.size, [ballot for _, ballot in society], list(society.values()))

    def _first_places(self, remaining: Round) -> Values:
        """The place on each ballot of its first remaining candidate, or else its length."""
        places: Values = self._places[sorted(remaining)].min(axis=0).astype(np.int64)
        return places

    def tops(self, remaining: Round) -> Values:
        """For whom each ballot counts."""
        return self._marks[self._starts + self.places(remaining)]

    def _votes(self, remaining: Round) -> Values:
        return np.bincount(self.tops(remaining), self.weights, self.size + 1).astype(np.int64)

    def _fewest_with_each(self, remaining: Round) -> dict[int, int]:
        """For each newcomer, the fewest votes that one of these has if the newcomer stands too."""
        members, tops, places = sorted(remaining), self.tops(remaining), self.places(remaining)
        votes, fewest = self.votes(remaining)[members], {}
        for newcomer in sorted(set(range(self.size)) - remaining):
            taken = np.flatnonzero(self._places[newcomer] < places)
            lost = np.bincount(tops[taken], self.weights[taken], self.size + 1)[members]
            fewest[newcomer] = int((votes - lost).min())
        return fewest


@dataclass(frozen=True)
class Recount(Tally):
    """The first preferences after a plan: those before it, and the few ballots that it changes."""

    before: Piles

    @classmethod
    def after(cls, plan: Plan, before: Piles) -> "Recount":
        gains: Counter[Ballot] = Counter()
        for change, voters in plan.items():
            gains[change.source or ()] -= voters
            gains[change.destination or ()] += voters
        return cls(before.size, gains, before)

    def first_preferences(self, remaining: Collection[int]) -> dict[int, int]:
        votes = self.before.votes(frozenset(remaining)).tolist()
        return {c: votes[c] + gain for c, gain in super().first_preferences(remaining).items()}

    def shortfall(self, leads: Sequence[Lead]) -> int:
        """By how many votes the worst of one round's leads is missed."""
        votes = self.first_preferences(leads[0].remaining)
        return max(by - votes[ahead] + votes[behind] for _, ahead, behind, by in leads)

    def eliminations(self, spared: Collection[int]) -> Iterator[int]:
        """The other candidates, in the order in which they go if these cannot."""
        remaining = set(self.candidates)
        while len(remaining) > len(spared):
            votes = self.first_preferences(remaining)
            loser = min((c for c in votes if c not in spared), key=votes.__getitem__)
            remaining.remove(loser)
            yield loser

    def defeat(self, target: int) -> list[Lead]:
        """The comparisons that let some way of breaking ties eliminate the target, if one does."""
        waiting: list[tuple[Round, list[Lead]]] = [(frozenset(self.candidates), [])]
        seen = set()
        while waiting:
            remaining, leads = waiting.pop()
            if target not in remaining:
                return leads
            votes = self.first_preferences(remaining)
            fewest = min(votes.values())
            tied = [c for c in votes if votes[c] == fewest]
            # Those without a vote pass nothing on, so one order of them stands for all.
            for loser in tied if fewest else tied[:1]:
                if (rest := remaining - {loser}) and rest not in seen:
                    seen.add(rest)
                    waiting.append((rest, leads + [Lead(remaining, c, loser, 0) for c in rest]))
        return []
