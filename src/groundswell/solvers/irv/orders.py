"""What is known of an elimination order, and what that demands of the votes.

When a candidate goes, all who go earlier are out and all who go later still stand, and votes only
grow as others go. So its pile with only the earlier ones out is at most a later one's pile with
only the later ones left. Once the order is total, these leads are exactly the rounds of the count.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

from groundswell.solvers.irv.piles import Lead, Pile, Round


class Pair(NamedTuple):
    """One candidate is eliminated before another."""

    loser: int
    survivor: int


@dataclass(frozen=True)
class PartialOrder:
    """For each candidate, those known to go earlier and later. It is closed under transitivity."""

    earlier: tuple[Round, ...]
    later: tuple[Round, ...]
    everyone: Round
    tie_ranks: tuple[int, ...]
    """Of two tied candidates, the one of lower rank goes; at equal ranks, either may."""

    @classmethod
    def won_by(cls, target: int, tie_ranks: tuple[int, ...]) -> "PartialOrder":
        everyone, nobody = frozenset(range(len(tie_ranks))), frozenset[int]()
        unknown = (nobody,) * len(everyone)
        return cls(unknown, unknown, everyone, tie_ranks).adding(everyone - {target}, target)

    def adding(self, losers: Iterable[int], survivor: int) -> "PartialOrder":
        """The order in which these also go before the survivor."""
        first = frozenset(losers)
        first = first.union(*(self.earlier[c] for c in first))
        last = self.later[survivor] | {survivor}
        earlier, later = list(self.earlier), list(self.later)
        for c in first:
            later[c] = later[c] | last if later[c] else last
        for c in last:
            earlier[c] |= first
        return PartialOrder(tuple(earlier), tuple(later), self.everyone, self.tie_ranks)

    def undecided(self, candidate: int) -> Round:
        """Those who may go before the candidate or after."""
        return self.widest(candidate) - self.narrowest(candidate)

    def widest(self, loser: int) -> Round:
        """All who may be standing when the loser goes."""
        return self.everyone - self.earlier[loser] if self.earlier[loser] else self.everyone

    def narrowest(self, loser: int) -> Round:
        """All who must be standing when the loser goes."""
        return self.later[loser] | {loser}

    def lead(self, loser: int, survivor: int) -> Lead:
        ahead, behind = Pile(self.narrowest(loser), survivor), Pile(self.widest(loser), loser)
        return Lead(ahead, behind, self.needed(loser, survivor))

    def needed(self, loser: int, survivor: int) -> int:
        """The lead that the survivor needs: 1 if it would go on a tie, and else 0."""
        return int(self.tie_ranks[survivor] < self.tie_ranks[loser])

    def round_leads(self, remaining: Round, loser: int) -> list[Lead]:
        """What makes the loser the next to go in exactly this round."""
        return [
            Lead(Pile(remaining, c), Pile(remaining, loser), self.needed(loser, c))
            for c in sorted(remaining - {loser})
        ]
