"""Optimistic diffusion for a process in which each type moves at most once.

There are no steps, and no horizon to grow. Each type has a turn, and sees the moves of those whose
turns come earlier. Only types that hear of each other are ever compared, so the many ways to
interleave distant moves are one.
"""

from collections import defaultdict
from collections.abc import Mapping
from functools import cache

from groundswell.diffusion.basic import BasicMajority
from groundswell.diffusion.process import MoveConditions
from groundswell.model.circuit import Circuit
from groundswell.model.conditions import Condition, Inequality, any_of
from groundswell.model.plan import Order
from groundswell.model.society import VoterType
from groundswell.solvers.mip.blocs import Blocs
from groundswell.solvers.mip.programs.logic import (
    FALSE,
    Bounded,
    Literal,
    Translator,
    indicator,
)
from groundswell.solvers.mip.programs.program import (
    ONE,
    Expression,
    Values,
    add_up,
    combine,
    evaluate,
    minus,
)
from groundswell.solvers.mip.schedules.world import World
from groundswell.solvers.mip.stage import Stage


class Turns(World):
    _run: "_Run | None" = None

    def encode(self, start: Stage, when: Literal) -> None:
        conditions = self.conditions(1)
        self._run = run = _Run(start, *_spread(start, conditions))
        logic, stopped = start.logic, FALSE
        if isinstance(self.process, BasicMajority):
            run.keep_empty_types_empty()
        if self.rounds is not None:
            spare = combine(((-1, moves) for moves in run.moves.values()), self.rounds)
            logic.program.require(spare)
            used = combine([(-1, spare)])
            stopped = logic.test(Bounded(used, *logic.program.span(used)))
        logic.demand(1, [~run.end.restless(conditions, exact=True), stopped])
        self.require_win(run.end, when)

    def order(self, values: Values) -> Order | None:
        if (run := self._run) is None:
            return None
        movers = [mover for mover, moves in run.moves.items() if evaluate(moves, values)]
        return tuple(sorted(movers, key=lambda mover: (evaluate(run.turns[mover], values), mover)))


def _spread(start: Stage, conditions: MoveConditions) -> tuple[MoveConditions, Blocs]:
    """The moves that some order may make, and where each bloc may be at any time."""
    ways: dict[VoterType, dict[VoterType, Condition]] = {}
    blocs = start.blocs
    while True:
        for mover in blocs.within:
            known = ways.get(mover, {})
            judge = _judge(start, blocs.pin(start.blocs.within.get(mover, ()), mover))
            for destination, condition in conditions.get(mover, {}).items():
                if destination not in known and judge.verdict(condition) is not False:
                    ways.setdefault(mover, {})[destination] = condition
        wider = blocs.after({mover: [mover, *places] for mover, places in ways.items()})
        if wider.places == blocs.places:
            return ways, blocs
        blocs = wider


def _judge(start: Stage, blocs: Blocs) -> Translator:
    """Gives verdicts from the blocs alone, before the weights have variables."""

    def meaning(atom: Inequality) -> Bounded:
        low, high = blocs.extremes(atom.terms)
        return Bounded({}, atom.constant + low, atom.constant + high)

    return Translator(start.logic, meaning)


class _Run:
    """The variables of one complete order. Equal turns go in the order of the types."""

    def __init__(self, start: Stage, ways: MoveConditions, blocs: Blocs) -> None:
        self._start, self._blocs = start, blocs
        self._logic, self._program = logic, program = start.logic, start.logic.program
        self._most = {t: blocs.extremes([(t, 1)])[1] for t in blocs.within}
        self._before = cache(self._compare)
        picks = {mover: {place: logic.choice() for place in ways[mover]} for mover in ways}
        self.moves = {mover: add_up(map(indicator, picks[mover].values())) for mover in ways}
        self.turns = {mover: program.amount(0, len(ways) - 1) for mover in ways}
        self._arriving: dict[VoterType, dict[VoterType, Expression]] = defaultdict(dict)
        self._leaving = {mover: self._depart(mover, picks[mover]) for mover in ways}
        self.end = Stage(logic, {t: self._remaining(t) for t in blocs.within}, blocs)
        for mover, conditions in ways.items():
            seen = self._seen_by(mover, conditions)
            for destination, pick in picks[mover].items():
                seen.translator.require(conditions[destination], pick)
                if destination in ways:
                    logic.demand(1, [self._before(mover, destination)], pick)

    def keep_empty_types_empty(self) -> None:
        """Rows that the conditions imply, where only a type with voters can draw others."""
        for own, arriving in self._arriving.items():
            weight = self._start.weights.get(own, {})
            for voters in arriving.values():
                occupied = indicator(self._start.occupied(own))
                most = self._program.span(voters)[1]
                self._program.require(combine([(most, occupied), (-1, voters)]))
            self._program.require(minus(weight, self.moves.get(own, {})))

    def _depart(self, mover: VoterType, picks: Mapping[VoterType, Literal]) -> Expression:
        """How many voters leave the type. One that stays takes the last turn."""
        program, most, last = self._program, self._most[mover], len(self.turns) - 1
        program.require(minus({ONE: 1}, self.moves[mover]))
        program.require(combine([(1, self.turns[mover]), (last, self.moves[mover])], -last))
        for destination, pick in picks.items():
            self._arriving[destination][mover] = share = program.amount(0, most)
            program.require(combine([(most, indicator(pick)), (-1, share)]))
            program.require(minus(share, indicator(pick)))
        return add_up(self._arriving[destination][mover] for destination in picks)

    def _gathered(self, own: VoterType) -> Expression:
        return add_up([self._start.weights.get(own, {}), *self._arriving[own].values()])

    def _remaining(self, own: VoterType) -> Expression:
        most = self._most[own]
        left = self._program.define(minus(self._gathered(own), self._leaving.get(own, {})), 0, most)
        self._program.require(combine([(-most, self.moves.get(own, {})), (-1, left)], most))
        return left

    def _seen_by(self, mover: VoterType, conditions: Mapping[VoterType, Condition]) -> Stage:
        """The weights that the type hears when its turn comes."""
        atoms = Circuit.of(any_of(conditions.values())).atoms
        heard = {other for atom in atoms for other, _ in atom.terms if other in self._most}
        weights = {mover: self._gathered(mover)}
        for other in sorted(heard - {mover}):
            came = [self._early(n, source, mover) for source, n in self._arriving[other].items()]
            went = self._early(self._leaving.get(other, {}), other, mover)
            weight = minus(add_up([self._start.weights.get(other, {}), *came]), went)
            weights[other] = self._program.define(weight, 0, self._most[other])
        home = self._start.blocs.within.get(mover, ())
        return Stage(self._logic, weights, self._blocs.pin(home, mover))

    def _early(self, voters: Expression, source: VoterType, listener: VoterType) -> Expression:
        """These voters, who leave the source, if that is before the listener's turn; else none."""
        if not voters or source == listener:
            return {}
        program, most, before = self._program, self._most[source], self._before(source, listener)
        early = program.amount(0, most)
        program.require(minus(voters, early))
        program.require(combine([(most, indicator(before)), (-1, early)]))
        program.require(combine([(most, indicator(~before)), (1, early), (-1, voters)]))
        return early

    def _compare(self, first: VoterType, second: VoterType) -> Literal:
        if first > second:
            return ~self._before(second, first)
        lead = minus(self.turns[second], self.turns[first])
        return self._logic.test(Bounded(lead, *self._program.span(lead)), exact=True)
