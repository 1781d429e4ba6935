"""The count after a plan: where it leaves an elimination order, and how ties can defeat it."""

from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from groundswell.model.ballots import Ballot
from groundswell.model.plan import Plan
from groundswell.replay import Watch
from groundswell.rules.irv import hopeless
from groundswell.solvers.irv.orders import PartialOrder
from groundswell.solvers.irv.piles import Lead, Pile, Piles, Round


class Conflict(NamedTuple):
    """A round whose weakest candidate may not go yet, so that a stronger one goes in its place."""

    remaining: Round
    weakest: int
    loser: int


class Recount:
    """The votes before the plan, plus those of the few ballots that it changes."""

    def __init__(self, before: Piles, plan: Plan) -> None:
        gains: Counter[Ballot] = Counter()
        for change, voters in plan.items():
            gains[change.source or ()] -= voters
            gains[change.destination or ()] += voters
        self._before, self._gains = before, Piles(before.size, list(gains), list(gains.values()))

    def votes(self, remaining: Round) -> dict[int, int]:
        before, gains = self._before.votes(remaining), self._gains.votes(remaining)
        return {c: before[c] + gains[c] for c in sorted(remaining)}

    def pile(self, remaining: Round, candidate: int) -> int:
        return self._before.votes(remaining)[candidate] + self._gains.votes(remaining)[candidate]

    def shortfall(self, lead: Lead) -> int:
        """By how many votes the lead is missed."""
        return lead.by - self.pile(*lead.ahead) + self.pile(*lead.behind)

    def conflicts(self, order: PartialOrder) -> Iterator[Conflict]:
        """Count, held to the order. With no conflict, the order's last candidate is a winner."""
        remaining = order.everyone
        while len(remaining) > 1:
            votes = self.votes(remaining)
            rest = remaining - (batch := hopeless(votes))
            if not batch or any(not order.earlier[c].isdisjoint(rest) for c in batch):
                standing = {c: (votes[c], order.tie_ranks[c]) for c in votes}
                ranked = sorted(standing, key=standing.__getitem__)
                loser = next(c for c in ranked if order.earlier[c].isdisjoint(remaining))
                if standing[loser] > standing[ranked[0]]:
                    yield Conflict(remaining, ranked[0], loser)
                rest = remaining - {loser}
            remaining = rest

    def defeat(self, target: int, watch: Watch) -> list[Lead]:
        """The leads that let some way of breaking ties eliminate the target, if one does."""
        waiting: list[tuple[Round, list[Lead]]] = [(frozenset(range(self._before.size)), [])]
        seen = set()
        while waiting:
            watch()
            remaining, leads = waiting.pop()
            if target not in remaining:
                return leads
            votes = self.votes(remaining)
            batch, fewest = hopeless(votes), min(votes.values())
            for out in [batch] if batch else [{c} for c in votes if votes[c] == fewest]:
                if (rest := remaining - out) and rest not in seen:
                    seen.add(rest)
                    # None of a batch reaches the rest, even as the last of it standing.
                    behind = [Pile(rest | {loser}, loser) for loser in out]
                    ahead = [Pile(remaining, c) for c in rest]
                    more = [Lead(a, b, int(bool(batch))) for a in ahead for b in behind]
                    waiting.append((rest, leads + more))
        return []
