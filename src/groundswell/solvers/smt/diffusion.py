"""One run of diffusion and the count after it, as terms over the weights at the start."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from functools import cache

from groundswell.diffusion.process import MoveConditions, Process
from groundswell.model.society import VoterType
from groundswell.model.statistics import BallotTable, Statistic
from groundswell.problem import Problem
from groundswell.solvers.smt.terms import Bindings, Term, joined, weighted

Movers = dict[VoterType, dict[VoterType, Term]]
"""For each type and destination, whether it goes there."""


class SymbolicRun:
    def __init__(self, process: Process, weights: Mapping[VoterType, Term]) -> None:
        """`weights` has every type that voters can reach."""
        self.bindings, self._process, self._weights = Bindings(), process, dict(weights)
        self._conditions: MoveConditions | None = None
        self._voters = self.bindings.bind("voters", joined("+", weights.values()))
        self.facts: list[Term] = []
        """True in every run. A solver that is told so need not find it out case by case."""

    def all_at_once(self, rounds: int) -> None:
        for step in range(1, rounds + 1):
            self._move(self._able(step))

    def in_turn(self, turns: Sequence[Term]) -> Term:
        """Each turn is the number of a type. Gives whether they are an order: each turn's type can
        move, until no type can."""
        going, proper = "true", []
        for step, turn in enumerate(turns, 1):
            able = self._able(step)
            anyone = joined("or", (term for ways in able.values() for term in ways.values()))
            going = self.bindings.bind("going", joined("and", [going, anyone]))
            picked = {
                own: {to: self._both(f"(= {turn} {place})", going, ways[to]) for to in ways}
                for place, (own, ways) in enumerate(able.items())
            }
            moves = (term for ways in picked.values() for term in ways.values())
            proper.append(self.bindings.bind("proper", f"(= {going} {joined('or', moves)})"))
            self._move(picked)
        return joined("and", proper)

    def wins(self, problem: Problem) -> Term:
        table = BallotTable(problem.scenario.size, [ballot for _, ballot in self._weights])

        @cache
        def counted(statistic: Statistic) -> Term:
            terms = zip(statistic.values(table).tolist(), self._weights.values(), strict=True)
            return self.bindings.bind("count", weighted(terms))

        return self.bindings.translator(counted)(problem.condition)

    def _able(self, step: int) -> Movers:
        if self._conditions is None or self._process.fades:
            self._conditions = self._process.conditions(list(self._weights), step)
        translate = self.bindings.translator(self._weights.__getitem__)
        return {
            own: {
                to: self._both(f"(> {weight} 0)", translate(condition))
                for to, condition in self._conditions.get(own, {}).items()
            }
            for own, weight in self._weights.items()
        }

    def _both(self, *parts: Term) -> Term:
        return self.bindings.bind("moves", joined("and", parts))

    def _move(self, movers: Movers) -> None:
        shares: dict[VoterType, list[Term]] = defaultdict(list)
        for own, weight in self._weights.items():
            ways = movers[own]
            shares[own].append(
                f"(ite {joined('or', ways.values())} 0 {weight})" if ways else weight
            )
            for to, goes in ways.items():
                shares[to].append(f"(ite {goes} {weight} 0)")
        bind = self.bindings.bind
        self._weights = {own: bind("weight", joined("+", shares[own])) for own in self._weights}
        self.facts += [f"(>= {weight} 0)" for weight in self._weights.values()]
        self.facts.append(f"(= {joined('+', self._weights.values())} {self._voters})")
