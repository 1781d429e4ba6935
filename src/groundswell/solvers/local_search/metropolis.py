"""The kernel of the annealing: each walker takes Metropolis steps on the energy

    cost + penalty · violation + visit_penalty · log(visits to the outcome).

The last term drives walkers out of the wide outcomes, where they would spend all their time, and
holds them in the narrow ones, which is where the cheapest plans tend to lie.

Each arc in use also costs `arc_penalty`, the more so the more there are. Without that, a warm plan
on a large network fills with thousands of small flows that achieve nothing.
"""

from dataclasses import dataclass
from math import inf, log
from typing import Any

import numpy as np
from numpy.typing import NDArray

from groundswell.solvers.evaluate.evaluator import (
    ACCEPTED,
    RECORD,
    REJECTED,
    Trial,
    conclude,
    evaluate,
)
from groundswell.solvers.evaluate.violation import Violation
from groundswell.solvers.jit.bundles import Bundle
from groundswell.solvers.jit.decorators import Floats, Ints, inner, kernel
from groundswell.solvers.local_search.flows import SparseFlow, Walker, WalkerFlows
from groundswell.solvers.local_search.moves import RANGE, draw, happens, keep, propose, withdraw

TRIES = 8
FEW_ARCS = 10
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

    def flow(self, lane: int) -> SparseFlow:
        used = self.wins["used"][lane]
        return SparseFlow(self.arcs[lane, :used].copy(), self.amounts[lane, :used].copy())


def build_records(flows: WalkerFlows) -> Records:
    wins = np.zeros(len(flows.walkers), WIN)
    wins["cost"] = inf
    arcs, amounts = np.zeros((2, *flows.amounts.shape), np.int64)
    return Records(wins, arcs, amounts, np.ones(OUTCOMES))


@kernel
def take_steps(
    flows: WalkerFlows,
    trial: Trial,
    evaluator: Any,
    violation: Violation,
    records: Records,
    steps: int,
) -> None:
    """Step 0 changes nothing and is always accepted: it catches up with what Python has done."""
    for step in range(steps + 1):
        for lane in range(len(flows.walkers)):
            walker = flows.walkers[lane]
            walker.pushes, walker.threshold = 0, inf
            if step:
                records.visits[walker.outcome] += 1
                _propose_affordable(flows, walker, records)
        if len(flows.walkers) == 1:
            _describe(flows, flows.walkers[0], trial, step)
        evaluate(evaluator, trial, violation)
        for lane in range(len(flows.walkers)):
            conclude(evaluator, violation, _decide(flows, flows.walkers[lane], violation, records))


@inner
def _penalty_terms(walker: Walker, records: Records, violation: float, outcome: int) -> float:
    """The energy without the cost."""
    visits = walker.visit_penalty * log(records.visits[outcome]) if walker.visit_penalty else 0.0
    terms: float = walker.penalty * violation + visits
    return terms


@inner
def _propose_affordable(flows: WalkerFlows, walker: Walker, records: Records) -> None:
    """Put a change on trial, or none, and leave in `threshold` the penalty terms that it may have.

    The Metropolis threshold is drawn first, so that a change whose cost alone exceeds it is
    rejected without being evaluated.
    """
    present = _penalty_terms(walker, records, walker.violation, walker.outcome)
    threshold = present - walker.temperature * log((draw(walker) + 1) / RANGE)
    per_arc = walker.arc_penalty * log(1 + walker.used / FEW_ARCS) if walker.arc_penalty else 0.0
    walker.before, walker.opened = walker.cost, 0
    for _ in range(0 if happens(walker, walker.variation) else TRIES):
        propose(flows, walker)
        if walker.pushes and walker.cost - walker.before + per_arc * walker.opened <= threshold:
            break
        withdraw(flows, walker)
    walker.threshold = threshold + walker.before - walker.cost - per_arc * walker.opened


@inner
def _describe(flows: WalkerFlows, walker: Walker, trial: Trial, step: int) -> None:
    """Tell the evaluator of a lone walker what is new."""
    state, changes = trial.state[0], 0
    for i in range(2 * walker.pushes if step else walker.types):
        node = flows.ends[flows.pushes[0, i >> 1, 0], i & 1] if step else i
        trial.changed[changes] = node
        changes += node < walker.types
    state.changes, state.limit, state.variation = changes, walker.threshold / walker.penalty, 0
    if step and walker.variation and not walker.pushes:
        state.variation = draw(walker) << 31 | draw(walker)


@inner
def _decide(flows: WalkerFlows, walker: Walker, violation: Violation, records: Records) -> int:
    """Accept or reject the change on trial. A record is accepted whatever its energy."""
    value = violation.values[0, walker.lane]
    outcome = int(violation.outcomes[0, walker.lane]) & (OUTCOMES - 1)
    record = value == 0 and walker.cost < records.wins[walker.lane].cost
    if not record and _penalty_terms(walker, records, value, outcome) > walker.threshold:
        withdraw(flows, walker)
        return REJECTED
    keep(flows, walker)
    walker.violation, walker.outcome = value, outcome
    if record:
        _record(flows, walker, records)
    return RECORD if record else ACCEPTED


@inner
def _record(flows: WalkerFlows, walker: Walker, records: Records) -> None:
    lane = walker.lane
    records.wins[lane].cost, records.wins[lane].used = walker.cost, walker.used
    for slot in range(walker.used):
        arc = flows.used[lane, slot]
        records.arcs[lane, slot], records.amounts[lane, slot] = arc, flows.amounts[lane, arc]
