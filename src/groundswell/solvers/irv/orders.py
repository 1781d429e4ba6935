"""What an elimination order demands of the votes, and bounds on its cost that need no program."""

from collections import Counter
from collections.abc import Iterator

from groundswell.actions.add import Add
from groundswell.actions.delete import Delete
from groundswell.problem import Problem
from groundswell.solvers.irv.piles import Lead, Piles, Recount, Round

Suffix = tuple[int, ...]
"""The end of an elimination order, backwards: the target, then the last to go, and so on."""


class Orders:
    def __init__(self, problem: Problem, piles: Piles) -> None:
        scenario = problem.scenario
        self._piles = piles
        self._everyone = frozenset(range(scenario.size))
        self._count = Recount.after(Counter(), piles)
        self._tie_ranks = self._rank_for_ties(problem)
        prices = [group.price for group in scenario.groups if scenario.actions]
        self._cheapest = min([*prices, *(move.cost for move in scenario.listed)], default=0)
        one_sided = not scenario.listed and {Add(), Delete()}.issuperset(scenario.actions)
        self._swing = 1 if one_sided else 2
        """By how many votes one changed ballot can narrow a gap."""

    def _rank_for_ties(self, problem: Problem) -> dict[int, int]:
        """Of two tied candidates, the one of lower rank goes; at equal ranks, either may."""
        scenario, target = problem.scenario, problem.target
        if scenario.tie_break == "index":
            return {c: c for c in self._everyone}
        if not scenario.unique:
            return dict.fromkeys(self._everyone, 0)
        # The target must win however ties fall, so we pick the way that favours the strong.
        weakest_first = (target, *self._count.eliminations([target]))
        return {c: rank for rank, c in enumerate(weakest_first)}

    def last_leads(self, suffix: Suffix) -> list[Lead]:
        """What makes the suffix's last entry the next to go, when only its candidates remain."""
        *others, loser = suffix
        remaining, ranks = frozenset(suffix), self._tie_ranks
        return [Lead(remaining, c, loser, int(ranks[c] < ranks[loser])) for c in others]

    def rounds(self, suffix: Suffix) -> Iterator[list[Lead]]:
        return (self.last_leads(suffix[:length]) for length in range(2, len(suffix) + 1))

    def completed(self, suffix: Suffix) -> Suffix:
        """The whole order in which the other candidates go as they would by themselves."""
        return (*suffix, *reversed(list(self._count.eliminations(set(suffix)))))

    def extensions(self, suffix: Suffix) -> Iterator[tuple[int, Suffix]]:
        """Each suffix that is one round longer, after a bound on the cost of that round alone."""
        remaining = frozenset(suffix)
        for newcomer, fewest in self._piles.fewest_with_each(remaining).items():
            own = int(self._piles.votes(remaining | {newcomer})[newcomer])
            yield self._closing(own - fewest), (*suffix, newcomer)

    def entry_cost(self, remaining: Round) -> int:
        """A bound on the cost of eliminating everyone else before any of these candidates.

        When an outsider goes, it has its first preferences at least, and each of these has at most
        what it would have with no other outsider standing.
        """
        first, fewest = self._piles.votes(self._everyone), self._piles.fewest_with_each(remaining)
        return self._closing(max((int(first[c]) - fewest[c] for c in fewest), default=0))

    def _closing(self, gap: int) -> int:
        return max(0, -(-gap // self._swing)) * self._cheapest
