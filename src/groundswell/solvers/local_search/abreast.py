"""The forecaster of basic synchronous diffusion for sixteen walkers, one in each lane."""

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from groundswell.solvers.evaluate.basic import Basic, Indices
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
from groundswell.solvers.local_search.flows import Flows
from groundswell.solvers.local_search.forecast import conclude, forecast
from groundswell.solvers.local_search.shortfall import Gauge, measure


@dataclass(eq=False)
class Societies(Bundle):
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
    light: Ints
    """One number: the greatest weight that is not heavy."""


class Abreast(NamedTuple):
    societies: Societies
    rounds: int


def build_abreast(graph: Basic, flows: Flows) -> Abreast:
    types = len(graph.starts) - 1
    weights, leaders, leaving = np.zeros((3, types, WIDTH), flows.weights.dtype)
    living, movers = np.zeros((2, types), np.uint32)
    salts = np.random.default_rng(0).integers(2**15, size=types)
    light = np.zeros(1, np.int64)
    societies = Societies(
        graph.starts, graph.neighbours, weights, living, movers, leaders, leaving, salts, light
    )
    return Abreast(societies, graph.rounds)


@implements(forecast, Abreast)
def _forecast(abreast: Abreast, flows: Flows, gauge: Gauge, afresh: bool) -> None:
    societies = abreast.societies
    living = len(societies.living)
    for own in range(living):
        store(societies.weights, own, load(flows.weights, own))
        societies.living[own] = own
    for _ in range(abreast.rounds):
        living, movers = _choose(societies, living)
        if not movers:
            break
        _move(societies, movers)
    _count(societies, gauge, living)
    measure(gauge)


@implements(conclude, Abreast)
def _conclude(abreast: Abreast, gauge: Gauge, fate: int) -> None:
    pass


@inner
def _choose(societies: Societies, listed: int) -> tuple[int, int]:
    """List the round's movers, drop the types that are empty, and count both."""
    living = movers = 0
    for i in range(listed):
        own = societies.living[i]
        voters = load(societies.weights, own)
        heard, most, leader = voters, voters, voters * 0
        for slot in range(societies.starts[own], societies.starts[own + 1]):
            other = societies.neighbours[slot]
            weight = load(societies.weights, other)
            heard = heard + weight
            leader = if_greater(weight, most, other, leader)
            most = if_greater(weight, most, weight, most)
        leaving = if_greater(most + most, heard, if_greater(most, voters, voters, 0), 0)
        societies.living[living] = societies.movers[movers] = own
        store(societies.leaders, movers, leader)
        store(societies.leaving, movers, leaving)
        living += some(voters)
        movers += some(leaving)
    return living, movers


@inner
def _move(societies: Societies, movers: int) -> None:
    weights = societies.weights
    for i in range(movers):
        own = societies.movers[i]
        leader, leaving = load(societies.leaders, i), load(societies.leaving, i)
        store(weights, own, load(weights, own) - leaving)
        for slot in range(societies.starts[own], societies.starts[own + 1]):
            other = societies.neighbours[slot]
            store(weights, other, load(weights, other) + if_equal(leader, other, leaving, 0))


@inner
def _count(societies: Societies, gauge: Gauge, living: int) -> None:
    for statistic in range(len(gauge.totals)):
        total = floats(0)
        for i in range(living):
            own = societies.living[i]
            total = total + floats(load(societies.weights, own)) * gauge.worth[own, statistic]
        store(gauge.totals, statistic, total)
    fingerprint = load(societies.weights, 0) * 0
    for i in range(living):
        own = societies.living[i]
        weight = load(societies.weights, own)
        fingerprint = fingerprint + if_greater(weight, societies.light[0], societies.salts[own], 0)
    store(gauge.outcomes, 0, fingerprint)
