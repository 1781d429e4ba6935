"""The batch evaluator: basic synchronous diffusion of sixteen societies, one in each lane."""

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from groundswell.solvers.evaluate.basic import Basic, Indices
from groundswell.solvers.evaluate.evaluator import Evaluator, Trial, conclude, evaluate
from groundswell.solvers.evaluate.violation import Violation, measure
from groundswell.solvers.jit.bundles import Bundle
from groundswell.solvers.jit.decorators import Ints, implements, inner
from groundswell.solvers.jit.vectors import (
    WIDTH,
    floats,
    if_equal,
    if_greater,
    load,
    some,
    store,
)


@dataclass(eq=False)
class Batch(Bundle):
    starts: Indices
    neighbours: Indices
    weights: NDArray[Any]
    living: Indices
    """The types that have voters in some lane. An empty type is never refilled."""
    movers: Indices
    """The types that move in some lane, in this round."""
    leaders: NDArray[Any]
    """For each mover, its heaviest neighbour."""
    leaving: NDArray[Any]
    """For each mover, the voters who go there."""
    salts: Ints
    """An outcome's fingerprint is the sum of the salts of the types that end heavy."""
    rounds: Ints
    """One number: the horizon."""


def build_batch(graph: Basic, dtype: Any) -> Batch:
    """The lanes' integers must hold twice the number of voters, and a type's index."""
    types = len(graph.starts) - 1
    weights, leaders, leaving = np.zeros((3, types, WIDTH), dtype)
    living, movers = np.zeros((2, types), np.uint32)
    salts = np.random.default_rng(0).integers(2**15, size=types)
    scratch = weights, living, movers, leaders, leaving
    return Batch(graph.starts, graph.neighbours, *scratch, salts, np.array([graph.rounds]))


class Batched(NamedTuple):
    batch: Batch


class BatchEvaluator(Evaluator):
    walkers = WIDTH

    def build(self) -> Batched:
        return Batched(build_batch(self.simulation.simulator, self.trial.weights.dtype))


@implements(evaluate, Batched)
def _evaluate(batched: Batched, trial: Trial, violation: Violation) -> None:
    for own in range(len(batched.batch.weights)):
        store(batched.batch.weights, own, load(trial.weights, own))
    settle_batch(batched.batch, violation)


@implements(conclude, Batched)
def _conclude(batched: Batched, violation: Violation, fate: int) -> None:
    pass


@inner
def settle_batch(batch: Batch, violation: Violation) -> None:
    """Diffuse `batch.weights` in place, and measure the violation in each lane."""
    living = len(batch.living)
    for own in range(living):
        batch.living[own] = own
    for _ in range(batch.rounds[0]):
        living, movers = choose_moves(batch, living)
        if not movers:
            break
        make_batch_moves(batch, movers)
    count_batch(batch, violation, living)
    measure(violation)


@inner
def choose_moves(batch: Batch, listed: int) -> tuple[int, int]:
    """List the round's movers, drop the types that are empty, and count both."""
    living = movers = 0
    for i in range(listed):
        own = batch.living[i]
        voters = load(batch.weights, own)
        heard, most, leader = voters, voters, voters * 0
        for slot in range(batch.starts[own], batch.starts[own + 1]):
            other = batch.neighbours[slot]
            weight = load(batch.weights, other)
            heard = heard + weight
            leader = if_greater(weight, most, other, leader)
            most = if_greater(weight, most, weight, most)
        # A type that is its own heaviest neighbour stays, whatever its share.
        leaving = if_greater(most + most, heard, if_greater(most, voters, voters, 0), 0)
        # Write first and advance only if needed, which spares two unpredictable branches.
        batch.living[living] = batch.movers[movers] = own
        store(batch.leaders, movers, leader)
        store(batch.leaving, movers, leaving)
        living += some(voters)
        movers += some(leaving)
    return living, movers


@inner
def make_batch_moves(batch: Batch, movers: int) -> None:
    """Send each mover's leaving voters to its leader, which differs from lane to lane."""
    weights = batch.weights
    for i in range(movers):
        own = batch.movers[i]
        leader, leaving = load(batch.leaders, i), load(batch.leaving, i)
        store(weights, own, load(weights, own) - leaving)
        for slot in range(batch.starts[own], batch.starts[own + 1]):
            other = batch.neighbours[slot]
            store(weights, other, load(weights, other) + if_equal(leader, other, leaving, 0))


@inner
def count_batch(batch: Batch, violation: Violation, living: int) -> None:
    """Set the totals, and the fingerprints of the outcomes."""
    for statistic in range(len(violation.totals)):
        total = floats(0)
        for i in range(living):
            own = batch.living[i]
            total = total + floats(load(batch.weights, own)) * violation.worth[own, statistic]
        store(violation.totals, statistic, total)
    fingerprint = load(batch.weights, 0) * 0
    for i in range(living):
        own = batch.living[i]
        weight = load(batch.weights, own)
        fingerprint = fingerprint + if_greater(weight, violation.light[0], batch.salts[own], 0)
    store(violation.outcomes, 0, fingerprint)
