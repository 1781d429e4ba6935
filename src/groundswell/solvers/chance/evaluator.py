"""The evaluator under chance: it judges one walker's plan on many draws, one in each lane.

Successive plans meet the same draws (common random numbers): each type has its own stream in each
draw, so a step recounts the turnout of only the types that it touches. With L of D draws lost and
A losses allowed, the violation is

    (L − A) / D · (the mean violation in a lost draw + charge),   or 0 if L ≤ A.
"""

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from groundswell.model.conditions import Condition
from groundswell.model.society import Society
from groundswell.solvers.chance.compiled import with_voters
from groundswell.solvers.chance.spreading import Spreader, build_spreader, seed_lanes, spread
from groundswell.solvers.chance.variates import binomials, hashed
from groundswell.solvers.evaluate.batch import Batch, count_batch
from groundswell.solvers.evaluate.evaluator import Evaluator, Trial, conclude, evaluate
from groundswell.solvers.evaluate.violation import FAR, Violation, measure
from groundswell.solvers.jit.bundles import Bundle
from groundswell.solvers.jit.decorators import Floats, Ints, implements, inner
from groundswell.solvers.jit.vectors import WIDTH, floats, load, store

MOST_BATCHES, MOST_ROWS = 64, 2**19
"""Turnout is kept for so many batches of draws, unless that takes more rows than this."""
AIM = np.dtype(
    [("key", "i8"), ("batches", "i8"), *((name, "f8") for name in ("allowed", "charge", "least"))]
)


@dataclass(eq=False)
class Sample(Bundle):
    aim: NDArray[np.void]
    """One record. `least` is added to every violation, so that above 0 no plan counts as a win."""
    present: NDArray[Any]
    """By batch, type and lane, the voters who take part."""
    counted: Ints
    """By batch and type, the weight out of which they do; -1 before the first count."""
    totals: Floats
    """By batch, statistic and lane, the sum over `present`. Kept only when nothing diffuses."""


class Sampled(NamedTuple):
    spreader: Spreader
    sample: Sample


class DrawsEvaluator(Evaluator):
    def __init__(self, *arguments: Any) -> None:
        self.aim = np.array([(0, 2, 0, 0, 0)], AIM)
        super().__init__(*arguments)
        self.refresh()

    def goal(self, guess: Society) -> Condition:
        return with_voters(super().goal(guess), self.problem.scenario.size)

    def build(self) -> Sampled:
        scenario, types = self.problem.scenario, self.simulation.types
        graph = self.simulation.simulator
        spreader, _ = build_spreader(scenario, types, scenario.worlds, self._lanes(), graph)
        self.most_batches = int(np.clip(MOST_ROWS // len(types), 2, MOST_BATCHES))
        present = np.zeros((self.most_batches, len(types), WIDTH), spreader.batch.weights.dtype)
        totals = np.zeros((self.most_batches, *self.violation.totals.shape))
        return Sampled(spreader, Sample(self.aim, present, np.full(present.shape[:2], -1), totals))

    def ask(self, draws: float, share: float) -> None:
        """From the next `refresh`, a win is one on this share of about so many draws."""
        batches = int(np.clip(round(draws / WIDTH), 2, self.most_batches))
        self.aim["batches"], self.aim["allowed"] = batches, max(0, 1 - share) * batches * WIDTH

    def refresh(self) -> None:
        """Redraw, since a plan soon fits the few draws that it has met."""
        self.aim["key"] = self.random.integers(2**62)
        self.compiled.sample.counted[: self.aim["batches"][0]] = -1

    def _lanes(self) -> type[np.signedinteger[Any]]:
        """The narrowest that hold twice the most voters, and a type's index."""
        most = max(2 * int(self.trial.state["most_voters"][0]), len(self.simulation.types))
        return np.int16 if most < 2**15 else np.int32 if most < 2**31 else np.int64


@implements(evaluate, Sampled)
def _evaluate(sampled: Sampled, trial: Trial, violation: Violation) -> None:
    spreader, aim = sampled.spreader, sampled.sample.aim[0]
    lost, total, value = 0, 0.0, aim.least
    for number in range(aim.batches):
        _recount(spreader, sampled.sample, trial, violation, number)
        if spreader.batch.rounds[0]:
            living = _fill_lanes(spreader.batch, sampled.sample, number)
            seed_lanes(spreader.dice, aim.key, number * WIDTH)
            count_batch(spreader.batch, violation, spread(spreader, living, number * WIDTH))
        else:
            for statistic in range(len(violation.totals)):
                store(violation.totals, statistic, load(sampled.sample.totals[number], statistic))
        measure(violation)
        for lane in range(WIDTH):
            lost += violation.values[0, lane] > 0
            total += violation.values[0, lane]
        if lost > aim.allowed:
            value = (lost - aim.allowed) / (aim.batches * WIDTH) * (total / lost + aim.charge)
            if value > trial.state[0].limit:  # further draws can only add to it
                value = FAR
                break
    violation.values[0, 0], violation.outcomes[0, 0] = value, 0


@implements(conclude, Sampled)
def _conclude(sampled: Sampled, violation: Violation, fate: int) -> None:
    pass


@inner
def _recount(
    spreader: Spreader, sample: Sample, trial: Trial, violation: Violation, number: int
) -> None:
    """Bring a batch's turnout up to date, for the types whose weight has changed."""
    dice, present, counted = spreader.dice, sample.present[number], sample.counted[number]
    totals = sample.totals[number]
    for own in range(trial.state[0].types):
        if counted[own] != trial.weights[own, 0]:
            counted[own], before = trial.weights[own, 0], load(present, own)
            seed_lanes(dice, hashed(sample.aim[0].key, -1 - own), number * WIDTH)
            binomials(present[own], 0, WIDTH, counted[own], dice.turnouts[own], dice.streams)
            gained = floats(load(present, own) - before)
            if not spreader.batch.rounds[0]:
                for statistic in range(len(totals)):
                    more = gained * violation.worth[own, statistic]
                    store(totals, statistic, load(totals, statistic) + more)


@inner
def _fill_lanes(batch: Batch, sample: Sample, number: int) -> int:
    """Load a batch's turnout, list the types that have voters, and return how many do."""
    present, counted, living = sample.present[number], sample.counted[number], 0
    for own in range(len(counted)):
        store(batch.weights, own, load(present, own))
        batch.living[living] = own
        living += counted[own] > 0
    return living
