"""The forecaster that serves any simulator, for one walker: it diffuses each society afresh.

Under `optimistic` the order of moves is part of what the walker changes. Under `pessimistic` a plan
must win under several orders, to which the replay adds those that beat a plan.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from groundswell.scenario import Scenario
from groundswell.solvers.evaluate import Simulation, Simulator, settle
from groundswell.solvers.jit.decorators import Floats, Ints, implements, inner
from groundswell.solvers.local_search.chance import Walker, below
from groundswell.solvers.local_search.flows import Flows
from groundswell.solvers.local_search.forecast import DROPPED, RECORD, conclude, forecast
from groundswell.solvers.local_search.shortfall import FAR, Gauge, credit, measure

ORDERS = 24
"""The most orders that are kept against a plan."""


class Rerun(NamedTuple):
    simulator: Simulator
    worlds: int
    final: Ints
    least: Floats
    """Scratch: the least shortfalls, of as many worlds as the target must win."""
    swapped: Ints
    """The two places of the first order that are exchanged on trial."""
    movers: Ints
    """The types that moved, in turn, in the walker's record, up to a -1."""


def build_rerun(simulation: Simulation, scenario: Scenario) -> Rerun:
    single = has_own_order(scenario)
    return Rerun(
        simulator=simulation.simulator,
        worlds=1 if single else simulation.worlds,
        final=np.zeros(len(simulation.types), np.int64),
        least=np.zeros(simulation.needed),
        swapped=np.zeros(2, np.int64),
        movers=np.full(len(simulation.simulator.moves) if single else 0, -1),
    )


def has_own_order(scenario: Scenario) -> bool:
    return scenario.diffusion.schedule == "optimistic" and len(scenario.worlds) == 1


def follow_order(rerun: Rerun, movers: Sequence[int]) -> None:
    """Make this the walker's own order."""
    rerun.simulator.sweeps[0] = _sweep(rerun, movers)


def with_order(rerun: Rerun, movers: Sequence[int]) -> Rerun:
    """The forecaster that also asks for a win under this order, and tries it first."""
    sweeps = np.vstack([_sweep(rerun, movers), rerun.simulator.sweeps[: ORDERS - 1]])
    simulator = rerun.simulator._replace(sweeps=sweeps)
    return rerun._replace(simulator=simulator, worlds=len(sweeps), least=np.zeros(len(sweeps)))


def _sweep(rerun: Rerun, movers: Sequence[int]) -> list[int]:
    return list(dict.fromkeys([*movers, *rerun.simulator.sweeps[0].tolist()]))


@implements(forecast, Rerun)
def _forecast(rerun: Rerun, flows: Flows, gauge: Gauge, afresh: bool) -> None:
    """The shortfall is the mean and the worst of those of the best worlds, added."""
    walker, least = flows.walkers[0], rerun.least
    rerun.swapped.fill(0)
    if walker.reordering and not walker.pushes and not afresh:
        _reorder(rerun, walker)
    least.fill(FAR)
    for world in range(rerun.worlds):
        short = _shortfall(rerun, flows, gauge, world)
        if len(least) == rerun.worlds and walker.penalty * short > walker.allowance:
            gauge.shortfalls[0, 0] = FAR
            return
        for place in range(len(least)):
            least[place], short = min(least[place], short), max(least[place], short)
    gauge.shortfalls[0, 0] = least[len(least) - 1]
    for short in least:
        gauge.shortfalls[0, 0] += short / len(least)


@implements(conclude, Rerun)
def _conclude(rerun: Rerun, gauge: Gauge, fate: int) -> None:
    if fate == DROPPED and rerun.swapped[0] != rerun.swapped[1]:
        _swap(rerun)
    for turn in range(len(rerun.movers) if fate == RECORD else 0):
        rerun.movers[turn] = rerun.simulator.moves[turn, 0]


@inner
def _shortfall(rerun: Rerun, flows: Flows, gauge: Gauge, world: int) -> float:
    final, types = rerun.final, flows.walkers[0].types
    for own in range(len(final)):
        final[own] = flows.weights[own, 0] if own < types else 0
    settle(rerun.simulator, final, world)
    for statistic in range(len(gauge.totals)):
        gauge.totals[statistic, 0] = 0
    for own in range(len(final)):
        if final[own]:
            credit(gauge, own, final[own])
    measure(gauge)
    short: float = gauge.shortfalls[0, 0]
    return short


@inner
def _reorder(rerun: Rerun, walker: Walker) -> None:
    for end in range(2):
        rerun.swapped[end] = below(walker, len(rerun.final))
    _swap(rerun)


@inner
def _swap(rerun: Rerun) -> None:
    turns, one, other = rerun.simulator.sweeps, rerun.swapped[0], rerun.swapped[1]
    turns[0, one], turns[0, other] = turns[0, other], turns[0, one]
