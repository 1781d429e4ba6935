"""The full evaluator: it diffuses one walker's society afresh, on any simulator.

Under `optimistic` the order of moves is part of what the walker changes. Under `pessimistic` a plan
must win under a pool of orders, which gains each order with which the replay beats a plan.
"""

from copy import deepcopy
from functools import cached_property
from typing import NamedTuple

import numpy as np

from groundswell.model.plan import Order
from groundswell.model.society import VoterType
from groundswell.solvers.evaluate.evaluator import (
    RECORD,
    REJECTED,
    Evaluator,
    Trial,
    conclude,
    evaluate,
)
from groundswell.solvers.evaluate.simulator import Simulator, settle
from groundswell.solvers.evaluate.violation import FAR, Violation, credit, measure
from groundswell.solvers.jit.decorators import Floats, Ints, implements, inner

ORDERS = 24
"""The most orders in the pool."""
REORDERING = 0.4
FEW_TYPES = 30
"""With more types than this, the heavier ones are reordered more often."""


class Full(NamedTuple):
    simulator: Simulator
    worlds: int
    final: Ints
    least: Floats
    """Scratch: the least violations in rising order, of as many worlds as the target must win."""
    swapped: Ints
    """The two places of the first order that are exchanged on trial."""
    movers: Ints
    """The types that moved, in turn, in the walker's record, up to a -1."""


class FullEvaluator(Evaluator):
    def build(self) -> Full:
        simulation, chooses = self.simulation, self._has("optimistic")
        self.variation = REORDERING * chooses
        return Full(
            simulator=deepcopy(simulation.simulator),
            worlds=1 if chooses else simulation.worlds,
            final=np.zeros(len(simulation.types), np.int64),
            least=np.zeros(simulation.needed),
            swapped=np.zeros(2, np.int64),
            movers=np.full(len(simulation.simulator.moves) if chooses else 0, -1),
        )

    def order(self) -> Order | None:
        if not self.variation:
            return None
        movers = self.compiled.movers.tolist()
        return tuple(self.simulation.types[own] for own in movers[: movers.index(-1)])

    def follow(self, order: Order | None) -> None:
        full = self.compiled
        if self.variation:
            full.simulator.sweeps[0] = self._sweep(order)
        elif order is not None and self._has("pessimistic"):
            sweeps = np.vstack([self._sweep(order), full.simulator.sweeps[: ORDERS - 1]])
            simulator, count = full.simulator._replace(sweeps=sweeps), len(sweeps)
            self.compiled = full._replace(simulator=simulator, worlds=count, least=np.zeros(count))

    def _has(self, schedule: str) -> bool:
        """Whether the worlds are the orders of this schedule."""
        scenario = self.problem.scenario
        return scenario.diffusion.schedule == schedule and len(scenario.worlds) == 1

    def _sweep(self, order: Order | None) -> list[int]:
        """A permutation of the types that starts with this order."""
        movers = [self._places[own] for own in order or () if own in self._places]
        return list(dict.fromkeys([*movers, *self.compiled.simulator.sweeps[0].tolist()]))

    @cached_property
    def _places(self) -> dict[VoterType, int]:
        return {own: place for place, own in enumerate(self.simulation.types)}


@implements(evaluate, Full)
def _evaluate(full: Full, trial: Trial, violation: Violation) -> None:
    """The violation is the mean plus the worst of those of the best worlds."""
    state, least = trial.state[0], full.least
    full.swapped[0] = _heavy_turn(full, trial, state.variation >> 31) if state.variation else 0
    full.swapped[1] = (state.variation & (2**31 - 1)) % len(full.final)
    _swap(full)
    least.fill(FAR)
    for world in range(full.worlds):
        value = _in_world(full, trial, violation, world)
        if len(least) == full.worlds and value > state.limit:
            violation.values[0, 0] = FAR
            return
        for place in range(len(least)):
            least[place], value = min(least[place], value), max(least[place], value)
    violation.values[0, 0] = least[len(least) - 1]
    for value in least:
        violation.values[0, 0] += value / len(least)


@implements(conclude, Full)
def _conclude(full: Full, violation: Violation, fate: int) -> None:
    if fate == REJECTED:
        _swap(full)
    for turn in range(len(full.movers) if fate == RECORD else 0):
        full.movers[turn] = full.simulator.moves[turn, 0]


@inner
def _in_world(full: Full, trial: Trial, violation: Violation, world: int) -> float:
    final, types = full.final, trial.state[0].types
    for own in range(len(final)):
        final[own] = trial.weights[own, 0] if own < types else 0
    settle(full.simulator, final, world)
    for statistic in range(len(violation.totals)):
        violation.totals[statistic, 0] = 0
    for own in range(len(final)):
        if final[own]:
            credit(violation, own, final[own])
    measure(violation)
    value: float = violation.values[0, 0]
    return value


@inner
def _heavy_turn(full: Full, trial: Trial, bits: int) -> int:
    """The place in the order of the heaviest of a few types in a row, from a random one."""
    turns, heaviest, most = full.simulator.sweeps[0], 0, -1
    for ahead in range(1 << (bits & 3) * (len(turns) > FEW_TYPES)):
        turn = ((bits >> 2) + ahead) % len(turns)
        weight = trial.weights[turns[turn], 0] if turns[turn] < trial.state[0].types else 0
        if weight > most:
            heaviest, most = turn, weight
    return heaviest


@inner
def _swap(full: Full) -> None:
    turns, one, other = full.simulator.sweeps, full.swapped[0], full.swapped[1]
    if one != other:
        turns[0, one], turns[0, other] = turns[0, other], turns[0, one]
