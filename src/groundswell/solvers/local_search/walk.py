"""The compiled walk: each walker takes Metropolis steps on the energy

    cost + penalty · shortfall + novelty · log(visits to the outcome).

The last term drives walkers out of the wide outcomes, where they would spend all their time, and
holds them in the narrow ones, which is where the cheapest plans tend to lie.
"""

from dataclasses import dataclass
from math import inf, log

import numpy as np
from numpy.typing import NDArray

from groundswell.solvers.jit.bundles import Bundle
from groundswell.solvers.jit.decorators import Floats, Ints, inner, kernel
from groundswell.solvers.local_search.chance import RANGE, Walker, draw, happens
from groundswell.solvers.local_search.changes import keep, propose, withdraw
from groundswell.solvers.local_search.flows import Flows, Sketch
from groundswell.solvers.local_search.forecast import (
    DROPPED,
    KEPT,
    RECORD,
    Forecaster,
    conclude,
    forecast,
)
from groundswell.solvers.local_search.shortfall import Gauge

TRIES = 8
OUTCOMES = 2**16
WIN = np.dtype([("cost", "f8"), ("used", "i8")])


@dataclass(eq=False)
class Records(Bundle):
    """For each walker, its cheapest win: the first `used` of its arcs and amounts."""

    wins: NDArray[np.void]
    arcs: Ints
    amounts: Ints
    visits: Floats
    """For each fingerprint of an outcome, one more than the steps that walkers have spent there."""

    def sketch(self, lane: int) -> Sketch:
        used = self.wins["used"][lane]
        return Sketch(self.arcs[lane, :used].copy(), self.amounts[lane, :used].copy())


def build_records(flows: Flows) -> Records:
    wins = np.zeros(len(flows.walkers), WIN)
    wins["cost"] = inf
    arcs, amounts = np.zeros((2, *flows.amounts.shape), np.int64)
    return Records(wins, arcs, amounts, np.ones(OUTCOMES))


@kernel
def take_steps(
    flows: Flows, forecaster: Forecaster, gauge: Gauge, records: Records, steps: int
) -> None:
    """Step 0 changes nothing: it catches up with whatever Python has done."""
    for step in range(steps + 1):
        for lane in range(len(flows.walkers)):
            walker = flows.walkers[lane]
            walker.pushes, walker.allowance = 0, inf
            if step:
                records.visits[walker.outcome] += 1
                _try_something(
                    flows, walker, _burden(walker, records, walker.shortfall, walker.outcome)
                )
        forecast(forecaster, flows, gauge, step == 0)
        for lane in range(len(flows.walkers)):
            conclude(forecaster, gauge, _decide(flows, flows.walkers[lane], gauge, records))


@inner
def _burden(walker: Walker, records: Records, shortfall: float, outcome: int) -> float:
    """The energy without the cost."""
    boredom = walker.novelty * log(records.visits[outcome]) if walker.novelty else 0.0
    burden: float = walker.penalty * shortfall + boredom
    return burden


@inner
def _try_something(flows: Flows, walker: Walker, burden: float) -> None:
    """Propose changes until one is cheap enough to be worth a forecast, or leave the plan alone.

    Luck is drawn first, and sets an allowance for the burden of the new plan.
    """
    allowance = burden - walker.heat * log((draw(walker) + 1) / RANGE)
    walker.before = walker.cost
    for _ in range(0 if happens(walker, walker.reordering) else TRIES):
        propose(flows, walker)
        if walker.pushes and walker.cost - walker.before <= allowance:
            break
        withdraw(flows, walker)
    walker.allowance = allowance + walker.before - walker.cost


@inner
def _decide(flows: Flows, walker: Walker, gauge: Gauge, records: Records) -> int:
    shortfall = gauge.shortfalls[0, walker.lane]
    outcome = int(gauge.outcomes[0, walker.lane]) & (OUTCOMES - 1)
    record = shortfall == 0 and walker.cost < records.wins[walker.lane].cost
    if not record and _burden(walker, records, shortfall, outcome) > walker.allowance:
        withdraw(flows, walker)
        return DROPPED
    keep(flows, walker)
    walker.shortfall, walker.outcome = shortfall, outcome
    if record:
        _record(flows, walker, records)
    return RECORD if record else KEPT


@inner
def _record(flows: Flows, walker: Walker, records: Records) -> None:
    lane = walker.lane
    records.wins[lane].cost, records.wins[lane].used = walker.cost, walker.used
    for slot in range(walker.used):
        arc = flows.used[lane, slot]
        records.arcs[lane, slot], records.amounts[lane, slot] = arc, flows.amounts[lane, arc]
