"""Pessimistic diffusion, lazily: solve, find an order that beats the plan, add it, repeat."""

from groundswell.diffusion.process import Process
from groundswell.model.plan import Order, Plan
from groundswell.model.society import Society, VoterType, moved
from groundswell.replay import apply, judge_world
from groundswell.solvers.core.state import SearchState
from groundswell.solvers.mip.programs.logic import TRUE, Literal
from groundswell.solvers.mip.schedules.world import World
from groundswell.solvers.mip.stage import Stage

Trajectory = tuple[tuple[VoterType, VoterType], ...]
"""Each type that moves, in turn, and its destination."""


class Pessimistic(World):
    """For each order that has beaten a plan: it breaks off, or goes on, or the target wins.

    With its destinations fixed, an order leaves every weight a sum of start weights. That takes
    few rows, but judges few other plans; so the first order is written as a sweep instead.
    """

    def __init__(self, search: SearchState, process: Process) -> None:
        super().__init__(search, process)
        self._swept: Order | None = None
        self._trajectories: dict[Trajectory, None] = {}

    def encode(self, start: Stage, when: Literal) -> None:
        if self._swept is not None:
            self._sweep(start, self._swept, when)
        stages: dict[Trajectory, Stage] = {(): start}
        for trajectory in self._trajectories:
            excuses = []
            for done, (mover, destination) in enumerate(trajectory):
                stage = stages[trajectory[:done]]
                excuses += self._blocked(stage, mover, destination, done + 1)
                if (longer := trajectory[: done + 1]) not in stages:
                    stages[longer] = stage.moved({mover: destination})
            if TRUE not in excuses:
                end = stages[trajectory]
                if len(trajectory) != self.rounds:
                    excuses.append(end.restless(self.conditions(len(trajectory) + 1)))
                self.require_win_or(end, excuses, when)

    def tighten(self, losers: list[Plan]) -> bool:
        known = self._swept, len(self._trajectories)
        problem = self.search.problem
        for plan in losers:
            society = apply(problem.scenario, plan)
            verdict = judge_world(problem, self.process, society, None, self.search.watch)
            if not verdict.wins and self._swept is None and self.rounds is None:
                self._swept = verdict.order or ()
            elif not verdict.wins:
                self._trajectories[self._trajectory(society, verdict.order or ())] = None
        return (self._swept, len(self._trajectories)) != known

    def _sweep(self, stage: Stage, order: Order, when: Literal) -> None:
        """The order's types, and then all others, get a turn and move wherever they can."""
        conditions = self.conditions(1)
        for mover in (*order, *conditions):
            if mover in stage.weights and (ways := stage.ways(conditions, mover)):
                stage = stage.after({mover: stage.decided(ways)})
        self.require_win_or(stage, [stage.restless(conditions)], when)

    def _trajectory(self, society: Society, order: Order) -> Trajectory:
        moves = []
        for step, mover in enumerate(order, 1):
            moves.append((mover, self.process.moves(society, step)[mover]))
            society = moved(society, dict(moves[-1:]))
        return tuple(moves)

    def _blocked(
        self, stage: Stage, mover: VoterType, destination: VoterType, step: int
    ) -> list[Literal]:
        """The ways in which a move can fail to happen."""
        condition = self.conditions(step).get(mover, {}).get(destination)
        if condition is None:
            return [TRUE]
        blocked = ~stage.translator.literal(condition, exact=True)
        # Moving nobody changes nothing, unless moves are counted.
        return [blocked] if self.rounds is None else [blocked, ~stage.occupied(mover)]
