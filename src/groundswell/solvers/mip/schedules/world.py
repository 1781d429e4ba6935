"""What the schedules share."""

from abc import ABC, abstractmethod

from groundswell.diffusion.process import MoveConditions, Process
from groundswell.model.plan import Order, Plan
from groundswell.model.society import VoterType
from groundswell.solvers.core.state import SearchState
from groundswell.solvers.mip.programs.counting import is_hopeless, require_win
from groundswell.solvers.mip.programs.logic import FALSE, Literal
from groundswell.solvers.mip.programs.program import Values
from groundswell.solvers.mip.stage import Stage


class World(ABC):
    def __init__(self, search: SearchState, process: Process) -> None:
        self.search, self.process = search, process
        self.rounds = search.problem.scenario.diffusion.rounds
        self._start: list[VoterType] = []
        self._types: list[VoterType] = []
        self._conditions: dict[int, MoveConditions] = {}

    def use_types(self, types: list[VoterType]) -> None:
        """Name the types in which diffusion can start."""
        if types != self._start:
            self._start, self._conditions = types, {}
            self._types = self.reachable(types)

    def reachable(self, types: list[VoterType]) -> list[VoterType]:
        return self.process.reachable(types)

    def conditions(self, step: int) -> MoveConditions:
        step = step if self.process.fades else 1
        if step not in self._conditions:
            self.search.watch_clock()
            self._conditions[step] = self.process.conditions(self._types, step)
        return self._conditions[step]

    def is_hopeless(self, start: Stage) -> bool:
        """Whether the target plainly loses wherever diffusion takes the voters."""
        voters = start.sum_of((voter_type, 1) for voter_type in start.weights).high
        return is_hopeless(self.search.problem, start.logic, self._types, voters)

    def require_win(self, stage: Stage, when: Literal) -> None:
        require_win(self.search.problem, stage.logic, stage.weights, stage.sum_of, when)

    def require_win_or(self, stage: Stage, excuses: list[Literal], when: Literal) -> None:
        wins = stage.logic.choice() if set(excuses) - {FALSE} else when
        stage.logic.demand(1, [wins, *excuses], when)
        self.require_win(stage, wins)

    @abstractmethod
    def encode(self, start: Stage, when: Literal) -> None:
        """Require, whenever the literal holds, that the target wins from this start."""

    def tighten(self, losers: list[Plan]) -> bool:
        """Admit fewer losing plans next time; False if there is no way to."""
        return False

    def order(self, values: Values) -> Order | None:
        return None


class Undiffused(World):
    def reachable(self, types: list[VoterType]) -> list[VoterType]:
        return types

    def encode(self, start: Stage, when: Literal) -> None:
        self.require_win(start, when)
