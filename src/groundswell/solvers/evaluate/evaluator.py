"""What an evaluator is: it says how far the target is from winning in each walker's society.

Its compiled side is a named tuple that implements `evaluate` and `conclude`, which a kernel calls
in turns. Its Python side, an `Evaluator`, builds that tuple and adjusts it between kernel calls.
"""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import Any, ClassVar

import numpy as np
from numpy.typing import NDArray

from groundswell.diffusion.orders import endings
from groundswell.diffusion.schedules import synchronous
from groundswell.model.conditions import Condition
from groundswell.model.plan import Order
from groundswell.model.society import Society
from groundswell.problem import Problem
from groundswell.replay import Watch
from groundswell.solvers.evaluate.basic import Indices
from groundswell.solvers.evaluate.goal import goal_for, is_guesswork
from groundswell.solvers.evaluate.simulator import Simulation
from groundswell.solvers.evaluate.violation import Violation, build_violation
from groundswell.solvers.jit.bundles import Bundle

REJECTED, ACCEPTED, RECORD = range(3)
"""The fates of a trial. A record is accepted, and is the walker's cheapest win so far."""
TRIAL = np.dtype(
    [
        ("types", "i8"),
        ("changes", "i8"),
        ("variation", "i8"),
        ("limit", "f8"),
        ("most_voters", "i8"),
    ]
)


@dataclass(eq=False)
class Trial(Bundle):
    """The societies to evaluate. For a lone walker, `state[0]` also has these fields:

    - `changes`: how many entries of `changed` count.
    - `variation`: if not 0, random bits with which the evaluator varies a choice of its own.
    - `limit`: a violation above this is rejected, so it need not be measured exactly.
    - `most_voters`: no society has more.
    """

    weights: NDArray[Any]
    """By type and walker, before diffusion. Rows from `state[0].types` on are not types."""
    changed: Indices
    """The types whose weights may differ from those of the last trial accepted, with repeats."""
    state: NDArray[np.void]


def evaluate(compiled: Any, trial: Trial, violation: Violation) -> None:
    """Set `violation.values` for each walker. For compiled callers only."""
    raise NotImplementedError


def conclude(compiled: Any, violation: Violation, fate: int) -> None:
    """Keep or undo the last trial, by its fate. For compiled callers only."""
    raise NotImplementedError


class Evaluator(ABC):
    """It owns scratch arrays, and so serves one thread."""

    walkers: ClassVar[int] = 1
    """How many societies a trial holds."""
    longest_run: int = 2**62
    """The most steps between two calls of `refresh`."""
    variation: float = 0.0
    """The share of steps that should vary the evaluator's own choice, and not the plan."""

    def __init__(
        self, problem: Problem, simulation: Simulation, trial: Trial, random: np.random.Generator
    ) -> None:
        self.problem, self.simulation, self.trial, self.random = problem, simulation, trial, random
        self._aim(problem.scenario.society)

    @abstractmethod
    def build(self) -> Any:
        """The compiled side, for the present `violation`."""

    def goal(self, guess: Society) -> Condition:
        """The condition to meet, given a guess at the society that will vote."""
        return goal_for(self.problem, guess)

    def refresh(self) -> None:  # noqa: B027
        """Called before each run of steps, which starts by evaluating its societies in full."""

    def order(self) -> Order | None:
        """The order of moves in the last record, where that is the campaign's to choose."""
        return None

    def follow(self, order: Order | None) -> None:  # noqa: B027
        """Evaluate under this order of moves from now on, if the schedule has orders."""

    def learn(self, society: Society, watch: Watch) -> None:
        """Adjust to a society that was evaluated as a win, and then turned down."""
        if is_guesswork(self.problem):
            self._aim(self._diffused(society, watch))

    def _aim(self, guess: Society) -> None:
        goal, size = self.goal(guess), self.problem.scenario.size
        self.violation = build_violation(goal, self.simulation.types, size)
        self.compiled = self.build()

    def _diffused(self, society: Society, watch: Watch) -> Society:
        process, diffusion = self.problem.scenario.worlds[0], self.problem.scenario.diffusion
        if diffusion.one_at_a_time:
            return next(endings(process, society, diffusion.rounds, watch)).society
        rounds = 0 if diffusion.schedule == "none" else diffusion.rounds
        for later in synchronous(process, society, rounds):
            society = later
            watch()
        return society
