"""Compiled diffusion of sixteen draws, with adoption and a random order.

A *spreader* takes the draws from the lanes of its `batch.weights`, and leaves them there diffused.
The basic process runs on all lanes at once, with the batch evaluator's rounds. Any other process,
and a random order, takes one lane after another through a decider.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from groundswell.diffusion.basic import BasicMajority
from groundswell.diffusion.process import Process, may_wake
from groundswell.model.society import VoterType
from groundswell.scenario import Scenario
from groundswell.solvers.chance.variates import binomials, hashed, uniform
from groundswell.solvers.evaluate.basic import ENDLESS, Indices, build_basic, destination
from groundswell.solvers.evaluate.batch import (
    Batch,
    build_batch,
    choose_moves,
    make_batch_moves,
)
from groundswell.solvers.evaluate.decider import Decider, announce, decide, forget
from groundswell.solvers.evaluate.general import build_decider
from groundswell.solvers.evaluate.simulator import Simulator
from groundswell.solvers.jit.bundles import Bundle
from groundswell.solvers.jit.decorators import Floats, Ints, implements, inline, inner
from groundswell.solvers.jit.vectors import WIDTH, load, some

Spreader = Any
"""An `InLanes` or a `LaneByLane`. It owns scratch arrays, and so serves one thread."""


@dataclass(eq=False)
class Dice(Bundle):
    turnouts: Floats
    """For each type."""
    adoption: Floats
    """One number."""
    streams: Ints
    """For each lane, the state of its random numbers."""


class InLanes(NamedTuple):
    batch: Batch
    dice: Dice


class LaneByLane(NamedTuple):
    batch: Batch
    dice: Dice
    decider: Decider
    networks: int
    """Draw d runs on network d mod this."""
    wakes: bool
    one_at_a_time: bool
    weights: Ints
    """Scratch: those of one draw."""
    turns: Ints
    """Scratch: a permutation of the types, or a round's movers."""
    destinations: Ints
    """Scratch: where each of a round's movers goes."""


class Neighbours(NamedTuple):
    """The decider of the basic process."""

    starts: Indices
    neighbours: Indices
    weights: Ints


def is_basic(scenario: Scenario) -> bool:
    diffusion = scenario.diffusion
    return diffusion.schedule == "none" or isinstance(diffusion.process, BasicMajority)


def build_spreader(
    scenario: Scenario,
    types: Sequence[VoterType],
    worlds: Sequence[Process],
    lanes: type[np.signedinteger[Any]],
    simulator: Simulator = None,
) -> tuple[Spreader, bool]:
    """A spreader for types that are closed under diffusion, and whether its arithmetic is exact.

    `lanes` must hold twice the number of voters. Any one-at-a-time schedule is taken as random.
    The basic process reuses the graph of its `simulator`, if there is one.
    """
    diffusion, count = scenario.diffusion, len(types)
    turnouts = np.array([float(scenario.turnout_of(own.group)) for own in types])
    dice = Dice(turnouts, np.array([float(diffusion.adoption)]), np.zeros(WIDTH, np.int64))
    if is_basic(scenario):
        graph = simulator or build_basic(scenario, types).simulator
        if not diffusion.one_at_a_time and lanes is not np.int64:
            return InLanes(build_batch(graph, lanes), dice), True
        decider, exact = Neighbours(graph.starts, graph.neighbours, np.zeros(count, np.int64)), True
    else:
        rounds = ENDLESS if diffusion.rounds is None else min(diffusion.rounds, ENDLESS)
        graph = build_basic(scenario.with_settings(diffusion="none", adoption=1), types).simulator
        graph = graph._replace(rounds=rounds)  # without arcs: it only shapes the batch
        decider, exact = build_decider(scenario, worlds, types, rounds)
    schedule = len(worlds), may_wake(diffusion.process), diffusion.one_at_a_time
    scratch = np.zeros((3, count), np.int64)
    return LaneByLane(build_batch(graph, np.int64), dice, decider, *schedule, *scratch), exact


@inline
def seed_lanes(dice: Dice, key: int, first: int) -> None:
    """Give the lanes the streams of this key, from number `first` on."""
    for lane in range(WIDTH):
        dice.streams[lane] = hashed(key, first + lane)


def spread(spreader: Spreader, living: int, first: int) -> int:
    """Diffuse the draws from number `first` on. For compiled callers only.

    Before and after, `batch.living` starts with all types that have voters in some lane: their
    number is given, and returned.
    """
    raise NotImplementedError


@implements(spread, InLanes)
def _spread_in_lanes(spreader: InLanes, living: int, first: int) -> int:
    batch, adoption, streams = spreader.batch, spreader.dice.adoption[0], spreader.dice.streams
    for _ in range(batch.rounds[0]):
        living, movers = choose_moves(batch, living)
        if not movers:
            break
        for mover in range(movers if adoption < 1 else 0):
            leaving = batch.leaving[mover]
            for lane in range(WIDTH):
                if leaving[lane]:
                    binomials(leaving, lane, lane + 1, leaving[lane], adoption, streams)
        make_batch_moves(batch, movers)
    return living


@implements(spread, LaneByLane)
def _spread_lane_by_lane(spreader: LaneByLane, living: int, first: int) -> int:
    batch, weights = spreader.batch, spreader.weights
    for lane in range(WIDTH):
        network = (first + lane) % spreader.networks
        forget(spreader.decider)
        for own in range(len(weights)):
            weights[own], spreader.turns[own] = batch.weights[own, lane], own
            if weights[own]:
                announce(spreader.decider, network, own, weights[own])
        for step in range(1, batch.rounds[0] + 1):
            if spreader.one_at_a_time:
                if not _random_turn(spreader, network, step, lane):
                    break
            elif not _round(spreader, network, step, lane) and not spreader.wakes:
                break
        for own in range(len(weights)):
            batch.weights[own, lane] = weights[own]
    living = 0
    for own in range(len(weights)):
        batch.living[living] = own
        living += some(load(batch.weights, own))
    return living


@inner
def _round(spreader: LaneByLane, network: int, step: int, lane: int) -> bool:
    """One synchronous round. Returns whether any type could move, even if no voter did."""
    weights, leaving, movers = spreader.weights, spreader.batch.leaving, 0
    adoption, streams = spreader.dice.adoption[0], spreader.dice.streams
    for own in range(len(weights)):
        if weights[own]:
            choice = decide(spreader.decider, network, step, own, weights[own])
            if choice != own:
                spreader.turns[movers], spreader.destinations[movers] = own, choice
                binomials(leaving[movers], lane, lane + 1, weights[own], adoption, streams)
                movers += 1
    for i in range(movers):
        _move(spreader, network, spreader.turns[i], spreader.destinations[i], leaving[i, lane])
    return movers > 0


@inner
def _random_turn(spreader: LaneByLane, network: int, step: int, lane: int) -> bool:
    """Move the first type that can in a random permutation, which is uniform among those."""
    weights, turns = spreader.weights, spreader.turns
    for place in range(len(turns)):
        other = place + int(uniform(spreader.dice.streams, lane) * (len(turns) - place))
        own, turns[other] = turns[other], turns[place]
        turns[place] = own
        if weights[own]:
            choice = decide(spreader.decider, network, step, own, weights[own])
            if choice != own:
                _move(spreader, network, own, choice, weights[own])
                return True
    return False


@inline
def _move(spreader: LaneByLane, network: int, own: int, to: int, voters: int) -> None:
    spreader.weights[own] -= voters
    spreader.weights[to] += voters
    announce(spreader.decider, network, own, -voters)
    announce(spreader.decider, network, to, voters)


@implements(forget, Neighbours)
def _forget(graph: Neighbours) -> None:
    graph.weights.fill(0)


@implements(announce, Neighbours)
def _announce(graph: Neighbours, network: int, own: int, voters: int) -> None:
    graph.weights[own] += voters


@implements(decide, Neighbours)
def _decide(graph: Neighbours, network: int, step: int, own: int, voters: int) -> int:
    return destination(graph, graph.weights, own)
