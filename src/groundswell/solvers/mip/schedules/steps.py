"""Schedules that are written out step by step."""

from collections.abc import Sequence
from math import inf

from groundswell.diffusion.process import Process
from groundswell.model.plan import Order, Plan
from groundswell.model.society import VoterType
from groundswell.solvers.core.state import SearchState
from groundswell.solvers.mip.programs.logic import FALSE, TRUE, Literal, indicator
from groundswell.solvers.mip.programs.program import Values, add_up, combine
from groundswell.solvers.mip.schedules.world import World
from groundswell.solvers.mip.stage import Movers, Stage, order_of

FIRST_HORIZON = 2


class Unrolled(World):
    """A copy of the society for each step, up to a horizon that grows on demand."""

    def __init__(self, search: SearchState, process: Process, lazy: bool = True) -> None:
        super().__init__(search, process)
        # Where influence fades, a quiet round tells nothing of the later ones.
        self.horizon = FIRST_HORIZON if lazy and not process.fades else inf
        self._cut_short = False

    def steps(self, start: Stage) -> range:
        """The steps to write out; this notes whether diffusion can go on past them."""
        longest = inf if self.rounds is None else self.rounds
        if self.process.settles:
            longest = min(longest, len(self.process.reachable(list(start.weights))) - 1)
        self._cut_short = self.horizon < longest
        return range(1, int(min(self.horizon, longest)) + 1)

    def tighten(self, losers: list[Plan]) -> bool:
        if self._cut_short:
            self.horizon += max(1, self.horizon // 2)
        return self._cut_short


class Synchronous(Unrolled):
    def encode(self, start: Stage, when: Literal) -> None:
        stage = start
        for step in (steps := self.steps(start)):
            possible = stage.possible(self.conditions(step))
            if not possible and not self.process.fades:
                break
            stage = stage.after({mover: stage.decided(ways) for mover, ways in possible.items()})
        restless = stage.restless(self.conditions(steps.stop)) if self._cut_short else FALSE
        self._cut_short = restless != FALSE
        self.require_win_or(stage, [restless], when)


class MoveByMove(Unrolled):
    """Optimistic, for any process: at most one move a step, and none after a step without."""

    _picks: Sequence[Movers] = ()

    def encode(self, start: Stage, when: Literal) -> None:
        stage, logic, going = start, start.logic, TRUE
        made = self._picks = []
        for step in (steps := self.steps(start)):
            picks = self._pick(stage, step)
            literals = [pick for ways in picks.values() for pick in ways.values()]
            goes_on = logic.choice() if literals else FALSE
            flags = add_up(map(indicator, literals))
            logic.program.require_zero(combine([(1, flags), (-1, indicator(goes_on))]))
            logic.demand(1, [going], goes_on)
            if self.process.fades:
                self._require_rest(stage, step, [~going, goes_on])
            made.append(picks)
            stage, going = stage.after(picks), goes_on
            if going == FALSE:
                break
        self._cut_short &= going != FALSE
        if not self.process.fades:
            out_of_steps = self._cut_short or len(steps) == self.rounds
            self._require_rest(stage, 1, [going] if out_of_steps else [])
        restless = FALSE
        if self._cut_short:
            restless = logic.all_of([going, stage.restless(self.conditions(1), exact=True)])
        self.require_win_or(stage, [restless], when)

    def order(self, values: Values) -> Order | None:
        return order_of(self._picks, values)

    def _pick(self, stage: Stage, step: int) -> Movers:
        picks: dict[VoterType, dict[VoterType, Literal]] = {}
        for mover, ways in stage.possible(self.conditions(step)).items():
            picks[mover] = {destination: stage.logic.choice() for destination in ways}
            for destination, pick in picks[mover].items():
                stage.translator.require(ways[destination], pick)
                stage.logic.enforce(stage.sum_of([(mover, 1)], -1), pick)
        return picks

    def _require_rest(self, stage: Stage, step: int, unless: list[Literal]) -> None:
        stage.logic.demand(1, [~stage.restless(self.conditions(step), exact=True), *unless])
