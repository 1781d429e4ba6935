"""The society at one moment of diffusion, while its weights are still unknown."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from typing import Any

from groundswell.diffusion.process import MoveConditions, Moves
from groundswell.model.conditions import Condition, Inequality
from groundswell.model.plan import Order
from groundswell.model.society import VoterType
from groundswell.solvers.mip.blocs import Blocs
from groundswell.solvers.mip.programs.logic import Bounded, Literal, Logic, Translator, indicator
from groundswell.solvers.mip.programs.program import (
    Expression,
    Values,
    add_up,
    combine,
    evaluate,
    minus,
)

Movers = Mapping[VoterType, Mapping[VoterType, Literal]]
"""For each type and destination, the literal that says that it moves there. One at most holds."""


def order_of(picks: Iterable[Movers], values: Values) -> Order | None:
    """The types that move in a solution, step by step; None if there are none."""
    order = tuple(
        mover
        for movers in picks
        for mover, ways in movers.items()
        if any(evaluate(indicator(pick), values) for pick in ways.values())
    )
    return order or None


class Stage:
    def __init__(self, logic: Logic, weights: Mapping[VoterType, Expression], blocs: Blocs) -> None:
        """Types that are surely empty are left out."""
        self.logic, self.weights, self.blocs = logic, weights, blocs
        self.translator = Translator(logic, self._meaning)

    def sum_of(self, terms: Iterable[tuple[Any, int]], constant: int = 0) -> Bounded:
        """`constant + Σ coefficient · weight[type]`."""
        present = [(key, value) for key, value in terms if value and key in self.weights]
        expression = combine(((value, self.weights[key]) for key, value in present), constant)
        low, high = self.logic.program.span(expression)
        if low == high:
            return Bounded(expression, low, high)
        least, most = self.blocs.extremes(present)
        return Bounded(expression, max(low, constant + least), min(high, constant + most))

    def occupied(self, voter_type: VoterType) -> Literal:
        return self.logic.test(self.sum_of([(voter_type, 1)], -1), exact=True)

    def ways(self, conditions: MoveConditions, mover: VoterType) -> Mapping[VoterType, Condition]:
        """The moves of one type that the ranges do not rule out."""
        return {
            destination: condition
            for destination, condition in conditions.get(mover, {}).items()
            if destination != mover and self.translator.verdict(condition) is not False
        }

    def possible(self, conditions: MoveConditions) -> MoveConditions:
        return {mover: ways for mover in self.weights if (ways := self.ways(conditions, mover))}

    def decided(self, ways: Mapping[VoterType, Condition]) -> dict[VoterType, Literal]:
        """For each destination, a literal that holds exactly when its condition does."""
        return {to: self.translator.literal(c, exact=True) for to, c in ways.items()}

    def restless(self, conditions: MoveConditions, exact: bool = False) -> Literal:
        """A literal for "some type that has voters can move"."""
        logic, movable = self.logic, []
        for mover, ways in self.possible(conditions).items():
            drawn = logic.any_of([self.translator.literal(c, exact) for c in ways.values()], exact)
            movable.append(logic.all_of([drawn, self.occupied(mover)], exact))
        return logic.any_of(movable, exact)

    def moved(self, moves: Moves) -> "Stage":
        """The stage after these moves, which needs no new variable."""
        return self._regrouped({t: {moves.get(t, t): w} for t, w in self.weights.items()})

    def after(self, movers: Movers) -> "Stage":
        """The stage after each type has gone where its literals say."""
        summed = self._regrouped({t: self._split(t, movers.get(t, {})) for t in self.weights})
        weights = {}
        for voter_type, weight in summed.weights.items():
            if len(weight) > 1:
                _, low, high = summed.sum_of([(voter_type, 1)])
                weight = self.logic.program.define(weight, max(0, low), high)
            weights[voter_type] = weight
        return Stage(self.logic, weights, summed.blocs)

    def _regrouped(self, shares: Mapping[VoterType, Mapping[VoterType, Expression]]) -> "Stage":
        parts: dict[VoterType, list[Expression]] = defaultdict(list)
        for ways in shares.values():
            for destination, share in ways.items():
                parts[destination].append(share)
        weights = {voter_type: add_up(each) for voter_type, each in parts.items()}
        return Stage(self.logic, weights, self.blocs.after(shares))

    def _split(
        self, mover: VoterType, ways: Mapping[VoterType, Literal]
    ) -> dict[VoterType, Expression]:
        """How many of a type's voters end in each place: all in one, and none in the others."""
        program, weight = self.logic.program, self.weights[mover]
        chosen = {destination: indicator(literal) for destination, literal in ways.items()}
        chosen[mover] = combine(((-1, each) for each in chosen.values()), 1)
        for destination, flag in chosen.items():
            if program.span(flag) == (1, 1):
                return {destination: weight}
        program.require(chosen[mover])
        low, high = program.span(weight)
        if low == high:
            return {destination: combine([(low, flag)]) for destination, flag in chosen.items()}
        shares = {destination: program.amount(0, high) for destination in chosen}
        for destination, flag in chosen.items():
            program.require(combine([(high, flag), (-1, shares[destination])]))
            program.require(combine([(-low, flag), (1, shares[destination])]))
        program.require_zero(minus(add_up(shares.values()), weight))
        return shares

    def _meaning(self, inequality: Inequality) -> Bounded:
        return self.sum_of(inequality.terms, inequality.constant)
