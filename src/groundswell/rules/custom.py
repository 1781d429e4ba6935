"""Users' own rules: a function of the majority graph, or AND/OR of linear inequalities."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cache
from itertools import combinations

from groundswell.errors import InputError
from groundswell.limits import Limit
from groundswell.model.conditions import ALWAYS, NEVER, Condition, all_of, any_of, holds
from groundswell.model.statistics import BallotTable, LinearTally, Statistic
from groundswell.model.tally import Candidates, Tally

CANDIDATES = Limit(5, "candidates for a majority-graph rule as a linear condition")


@dataclass(frozen=True)
class MajorityGraph(Candidates):
    """Who strictly beats whom. A tied pair has no edge."""

    edges: frozenset[tuple[int, int]]

    def beats(self, candidate: int, rival: int) -> bool:
        return (candidate, rival) in self.edges


@dataclass(frozen=True)
class MajorityGraphRule:
    """A rule given by a function from the majority graph to the indices of the winners.

    Attributes
    ----------
    choose
        Takes a graph with `candidates`, `others(c)` and `beats(a, b)`. The exact methods call it
        on every graph, so they take at most 5 candidates.
    name
        The rule's name in results.

    Examples
    --------
    >>> import groundswell as gs
    >>> def undefeated(graph):
    ...     everyone = graph.candidates
    ...     return [c for c in everyone if not any(graph.beats(x, c) for x in everyone)]
    >>> election = gs.Election.from_rankings({"a > b > c": 4, "b > c > a": 3, "c > b > a": 3})
    >>> gs.diffuse(election, rule=gs.MajorityGraphRule(undefeated), diffusion="none").winners
    ('b',)
    """

    choose: Callable[[MajorityGraph], Iterable[int]]
    name: str = "custom"

    def winners(self, tally: Tally) -> frozenset[int]:
        pairs = ((a, b) for a in tally.candidates for b in tally.others(a))
        edges = frozenset((a, b) for a, b in pairs if tally.margin(a, b) > 0)
        return self._chosen(MajorityGraph(tally.size, edges))

    def condition(self, tally: LinearTally, target: int, unique: bool) -> Condition:
        """A decision diagram over the pairs, in which equal branches are one."""
        CANDIDATES.check(tally.size)
        pairs = list(combinations(tally.candidates, 2))

        @cache
        def decide(a: int, b: int, won: Condition, tied: Condition, lost: Condition) -> Condition:
            if won is tied is lost:
                return won
            margin = tally.margin(a, b)
            level = all_of([margin >= 0, margin <= 0, tied])
            return any_of([(margin > 0) & won, level, (margin < 0) & lost])

        def wins(decided: int, edges: frozenset[tuple[int, int]]) -> Condition:
            if decided == len(pairs):
                winners = self._chosen(MajorityGraph(tally.size, edges))
                return ALWAYS if (winners == {target} if unique else target in winners) else NEVER
            a, b = pairs[decided]
            outcomes = (edges | {(a, b)}, edges, edges | {(b, a)})
            return decide(a, b, *(wins(decided + 1, outcome) for outcome in outcomes))

        return wins(0, frozenset())

    def _chosen(self, graph: MajorityGraph) -> frozenset[int]:
        winners = frozenset(self.choose(graph))
        if not winners <= set(graph.candidates):
            raise InputError(f'the rule "{self.name}" must return indices of candidates')
        return winners


@dataclass(frozen=True)
class LinearRule:
    """A rule given by the condition under which a candidate is among the winners.

    Attributes
    ----------
    wins
        Takes a tally and a candidate's index. The tally's `voters`, `points`, `margin`,
        `first_preferences` and `count` are linear expressions, which compare to give conditions.
    name
        The rule's name in results.

    Examples
    --------
    >>> import groundswell as gs
    >>> def two_thirds(tally, candidate):
    ...     return 3 * tally.points(candidate, (1, 0)) >= 2 * tally.voters
    >>> election = gs.Election.from_rankings({"yes > no": 5, "no > yes": 4})
    >>> gs.solve(election, "yes", rule=gs.LinearRule(two_thirds), diffusion="none").cost
    1
    """

    wins: Callable[[LinearTally, int], Condition]
    name: str = "custom"

    def winners(self, tally: Tally) -> frozenset[int]:
        table = BallotTable(tally.size, list(tally.ballots))

        @cache
        def value(statistic: Statistic) -> int:
            each = statistic.values(table).tolist()
            return sum(a * b for a, b in zip(each, tally.ballots.values(), strict=True))

        linear = LinearTally(tally.size)
        return frozenset(c for c in tally.candidates if holds(self._wins(linear, c), value))

    def condition(self, tally: LinearTally, target: int, unique: bool) -> Condition:
        rivals = tally.others(target) if unique else []
        return all_of([self._wins(tally, target), *(~self._wins(tally, r) for r in rivals)])

    def _wins(self, tally: LinearTally, candidate: int) -> Condition:
        return all_of([self.wins(tally, candidate)])  # refuses what is not a condition
