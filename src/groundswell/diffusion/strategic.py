"""Iterative voting, with the pragmatists of Reijngoud and Endriss (AAMAS 2012).

A type polls the first choices of the cast ballots that it hears, and casts its sincere ballot with
its favourite of the leaders on top. Who hears whom follows the sincere ballots, which never change.
Voters who cast another ballot are a `Tactical` type, so a round is a move between types as in any
other process.
"""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import combinations
from typing import NamedTuple

import numpy as np

from groundswell import limits
from groundswell.diffusion.influence import Influence
from groundswell.diffusion.process import MoveConditions, Moves
from groundswell.diffusion.sparse import Whole
from groundswell.limits import Limit
from groundswell.model.ballots import promoted
from groundswell.model.conditions import NEVER, Condition, Linear, all_of, any_of, at_least
from groundswell.model.society import Society, Tactical, VoterType, sincere

TERMS = Limit(3_000_000, "terms in the polls of strategic voters, as linear conditions")


class Poll(NamedTuple):
    """For each candidate, when they are among the leaders, and when they are not."""

    leads: Sequence[Condition]
    trails: Sequence[Condition]


@dataclass(frozen=True)
class Strategic:
    influence: Influence
    leaders: int = 2
    name = "strategic"
    settles = False
    wakes = False
    """Fading only helps the candidate whom a type backs already, so it goes on backing them."""

    @property
    def fades(self) -> bool:
        return self.influence.fading

    def moves(self, society: Society, step: int) -> Moves:
        forms = _by_sincere_type(list(society))
        # A stable sort puts the lower index first on a tie.
        ranked = np.argsort(-self._polls(society, list(forms), step), axis=1, kind="stable")
        moves: dict[VoterType, VoterType] = {}
        for (own, casting), leaders in zip(forms.items(), ranked.tolist(), strict=True):
            ahead = leaders[: self.leaders]
            favourite = next((c for c in own.ballot if c in ahead), own.ballot[0])
            moves |= {t: self._backing(own, favourite) for t in casting if t.ballot[0] != favourite}
        return moves

    def reachable(self, types: Sequence[VoterType]) -> list[VoterType]:
        sincere_types = _by_sincere_type(types)
        limits.TYPES.check(sum(len(self._favourites(own)) for own in sincere_types))
        others = (self._backing(own, c) for own in sincere_types for c in self._favourites(own))
        return list(dict.fromkeys((*types, *others)))

    def conditions(self, types: Sequence[VoterType], step: int) -> MoveConditions:
        forms = _by_sincere_type(types)
        casting = list(forms.values())
        # Types that hear alike share their conditions: under a public poll, all do.
        polls: dict[frozenset[tuple[int, int]], Poll] = {}
        conditions, terms = {}, 0
        rows = self.influence.hearing(list(forms)).coefficients(step)
        for own, row in zip(forms, rows, strict=True):
            terms += len(row)
            if (key := frozenset(row.items())) not in polls:
                heard = {t: c for u, c in row.items() for t in casting[u]}
                terms += len(forms[own]) * self.influence.size * len(heard)
                polls[key] = self._poll(heard)
            TERMS.check(terms)
            choices = self._choices(own, polls[key])
            for mover in forms[own]:
                conditions[mover] = {to: when for to, when in choices.items() if to != mover}
        return conditions

    def _polls(self, society: Society, listeners: list[VoterType], step: int) -> Whole:
        """A row for each sincere type, with the first choices that it hears for each candidate."""
        place = {own: index for index, own in enumerate(listeners)}
        backers: dict[int, list[int]] = defaultdict(lambda: [0] * len(listeners))
        for own, weight in society.items():
            backers[own.ballot[0]][place[sincere(own)]] += weight
        hearing = self.influence.hearing(listeners)
        each_once = np.ones(len(hearing.roster.table.ballots), np.int64)
        polls = [np.zeros(len(listeners), np.int64)] * self.influence.size
        for candidate, weights in backers.items():
            polls[candidate] = hearing.heard(weights, step).total(each_once)
        return np.column_stack(polls)

    def _poll(self, heard: Mapping[VoterType, int]) -> Poll:
        """That of a type which hears the others with these coefficients."""
        size = self.influence.size
        polls = [Linear({t: c for t, c in heard.items() if t.ballot[0] == a}) for a in range(size)]
        ahead: list[list[Condition]] = [[] for _ in range(size)]
        behind: list[list[Condition]] = [[] for _ in range(size)]
        for low, high in combinations(range(size), 2):
            as_high = polls[low] >= polls[high]
            for winner, loser, when in ((low, high, as_high), (high, low, ~as_high)):
                ahead[winner].append(when)
                behind[loser].append(when)
        leads = [at_least(size - self.leaders, rivals) for rivals in ahead]
        return Poll(leads, [at_least(self.leaders, rivals) for rivals in behind])

    def _choices(self, own: VoterType, poll: Poll) -> dict[VoterType, Condition]:
        """When a sincere type casts each ballot that it may."""
        first, *others = favourites = self._favourites(own)
        trailing = [poll.trails[candidate] for candidate in favourites]
        choices = {own: any_of([poll.leads[first], all_of(trailing[1:])])}
        for place, candidate in enumerate(others, 1):
            choices[self._backing(own, candidate)] = all_of(
                [poll.leads[candidate], *trailing[:place]]
            )
        return {to: when for to, when in choices.items() if when is not NEVER}

    def _favourites(self, own: VoterType) -> Sequence[int]:
        """Those who can be its favourite leader: the other leaders must fit below them."""
        return own.ballot[: max(self.influence.size - self.leaders, 0) + 1]

    def _backing(self, own: VoterType, favourite: int) -> VoterType:
        if favourite == own.ballot[0]:
            return own
        return Tactical(own, promoted(own.ballot, favourite, self.influence.size))


def _by_sincere_type(types: Sequence[VoterType]) -> dict[VoterType, list[VoterType]]:
    forms = defaultdict(list)
    for own in types:
        forms[sincere(own)].append(own)
    return forms
