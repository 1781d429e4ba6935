from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from typing import Literal

from groundswell.limits import Limit
from groundswell.model.conditions import ALWAYS, NEVER, Condition, all_of, any_of
from groundswell.model.statistics import LinearTally
from groundswell.model.tally import Tally

TieBreak = Literal["index", "any"]

CANDIDATES = Limit(12, "candidates for instant runoff as a linear condition")
TIED_COUNTS = Limit(200_000, 'rounds to count under tie-break "any"; use tie-break "index"')


@dataclass(frozen=True)
class InstantRunoff:
    """Eliminate whoever has the fewest first preferences, until one is left.

    On a tie, "index" eliminates the lowest index; under "any", everyone who wins under some tie
    order is a winner.
    """

    tie_break: TieBreak = "index"
    name = "irv"

    def winners(self, tally: Tally) -> frozenset[int]:
        winners: set[int] = set()
        waiting = [frozenset(tally.candidates)]
        seen: set[frozenset[int]] = set()
        while waiting:
            votes = tally.first_preferences(waiting.pop())
            remaining = frozenset(c for c in votes if votes[c])
            if len(remaining) <= 1:
                winners |= remaining
                continue
            rests = {frozenset(votes) - out for out in self._next_out(tally, votes)}
            waiting.extend(rests - seen)
            seen |= rests
            TIED_COUNTS.check(len(seen))
        return frozenset(winners)

    def _next_out(self, tally: Tally, votes: dict[int, int]) -> list[set[int]]:
        """Each way for the count to go on. A batch stands for all the orders of its members."""
        if batch := hopeless(votes):
            return [batch]
        fewest = min(votes.values())
        tied = [c for c in votes if votes[c] == fewest]
        if self.tie_break == "index" or len(tied) == 1:
            return [{tied[0]}]
        batch = _hopeless_each(tally, votes)
        return [batch] if batch else [{c} for c in tied]

    def eliminates(self, tally: LinearTally, remaining: frozenset[int], loser: int) -> Condition:
        """When the loser can be the next of the remaining candidates to go."""
        votes = tally.first_preferences(remaining)
        return all_of(
            votes[other] - votes[loser] >= int(self.tie_break == "index" and other < loser)
            for other in sorted(remaining - {loser})
        )

    def condition(self, tally: LinearTally, target: int, unique: bool) -> Condition:
        CANDIDATES.check(tally.size)

        @cache
        def wins(remaining: frozenset[int]) -> Condition:
            if target not in remaining:
                return NEVER
            if len(remaining) == 1:
                return ALWAYS
            ways = [
                (self.eliminates(tally, remaining, loser), wins(remaining - {loser}))
                for loser in sorted(remaining)
            ]
            if unique and self.tie_break == "any":
                return all_of(~goes | then_wins for goes, then_wins in ways)
            return any_of(goes & then_wins for goes, then_wins in ways)

        return wins(frozenset(tally.candidates))


def hopeless(votes: Mapping[int, int]) -> set[int]:
    """The most candidates whose votes together are fewer than each other's: they all go next."""
    weakest_first = sorted(votes, key=votes.__getitem__)
    together = size = 0
    for place, candidate in enumerate(weakest_first):
        if together < votes[candidate]:
            size = place
        together += votes[candidate]
    return set(weakest_first[:size])


def _hopeless_each(tally: Tally, votes: dict[int, int]) -> set[int]:
    """The weakest candidates, if none could reach the others even as the last of them standing."""
    strongest_first = sorted(votes, key=votes.__getitem__, reverse=True)
    for level in sorted(set(votes.values()))[1:]:
        others = [c for c in votes if votes[c] >= level]
        weakest = strongest_first[len(others) :]
        if all(tally.first_preferences([*others, c])[c] < level for c in weakest):
            return set(weakest)
    return set()
