"""The basic process, compiled, under every schedule.

An empty type holds no majority, so it is never refilled once its voters have left for good. Under
a one-at-a-time schedule each type therefore moves at most once, and every order of moves is a
sweep along some permutation of the types.
"""

from collections.abc import Sequence
from itertools import chain
from typing import NamedTuple, Protocol

import numpy as np
from numpy.typing import NDArray

from groundswell.model.graph import adjacency
from groundswell.model.society import VoterType
from groundswell.scenario import Scenario
from groundswell.solvers.evaluate.simulator import Simulation, settle
from groundswell.solvers.jit.decorators import Ints, implements, inline, inner

Indices = NDArray[np.uint32]
"""Unsigned, which spares compiled code a test for negative indices."""

ORDERS = 4
"""How many orders stand for all, under a one-at-a-time schedule."""
ENDLESS = 2**62


class Graph(Protocol):
    """The neighbours of type v lie from `starts[v]` to `starts[v + 1]`."""

    @property
    def starts(self) -> Indices: ...

    @property
    def neighbours(self) -> Indices: ...


class Basic(NamedTuple):
    starts: Indices
    neighbours: Indices
    rounds: int
    sweeps: Ints
    """For each world, a permutation of the types. There are none under `sync`."""
    moves: Ints
    """Scratch rows of (mover, destination, voters). After a sweep, its moves, up to a mover -1."""


def build_basic(scenario: Scenario, types: Sequence[VoterType]) -> Simulation:
    """It also serves any process under the schedule `none`."""
    diffusion, count = scenario.diffusion, len(types)
    if diffusion.schedule == "none":
        around: list[list[int]] = [[]] * count
        rounds = 0
    else:
        around = adjacency([ballot for _, ballot in types], scenario.size)
        rounds = ENDLESS if diffusion.rounds is None else min(diffusion.rounds, ENDLESS)
    orders = ORDERS if diffusion.one_at_a_time else 0
    simulator = Basic(
        starts=np.cumsum([0, *map(len, around)], dtype=np.uint32),
        neighbours=np.fromiter(chain.from_iterable(around), np.uint32),
        rounds=rounds,
        sweeps=np.random.default_rng(0).permuted(np.tile(np.arange(count), (orders, 1)), axis=1),
        moves=np.zeros((count + 1, 3), dtype=np.int64),
    )
    needed = orders if diffusion.schedule == "pessimistic" else 1
    return Simulation(simulator, list(types), max(orders, 1), needed)


def last_order(simulator: Basic) -> list[int]:
    """The types that moved, in turn, when a one-at-a-time simulator last settled."""
    movers: list[int] = simulator.moves[:, 0].tolist()
    return movers[: movers.index(-1)]


@inline
def destination(graph: Graph, weights: Ints, own: int) -> int:
    """The neighbour that holds a strict majority of the closed neighbourhood, or else `own`."""
    heard, most, leader = weights[own], 0, 0
    for slot in range(graph.starts[own], graph.starts[own + 1]):
        neighbour = graph.neighbours[slot]
        weight = weights[neighbour]
        heard += weight
        leader = neighbour if weight > most else leader
        most = max(most, weight)
    return leader if 2 * most > heard else own


@inline
def make_moves(weights: Ints, moves: Ints, count: int) -> None:
    """Carry out the first rows of (mover, destination, voters)."""
    for move in range(count):
        weights[moves[move, 0]] -= moves[move, 2]
        weights[moves[move, 1]] += moves[move, 2]


@implements(settle, Basic)
def _settle(simulator: Basic, weights: Ints, world: int = 0) -> None:
    if len(simulator.sweeps):
        _sweep(simulator, weights, simulator.sweeps[world])
        return
    moves = simulator.moves
    for _ in range(simulator.rounds):
        count = 0
        for own in range(len(weights)):
            if weights[own]:
                leader = destination(simulator, weights, own)
                moves[count, 0], moves[count, 1], moves[count, 2] = own, leader, weights[own]
                count += leader != own
        if not count:
            return
        make_moves(weights, moves, count)


@inner
def _sweep(simulator: Basic, weights: Ints, turns: Ints) -> None:
    """Let each type move in its turn, over and over, until none can."""
    count, before = 0, -1
    while count > before:
        before = count
        for own in turns:
            if weights[own] and count < simulator.rounds:
                leader = destination(simulator, weights, own)
                if leader != own:
                    weights[leader] += weights[own]
                    weights[own] = 0
                    simulator.moves[count, 0] = own
                    count += 1
    simulator.moves[count, 0] = -1
