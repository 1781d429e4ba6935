"""Any process on any influence, compiled: the schedules, over a *decider* that knows the process.

A decider is told of every change of weight, and then says where a type would move.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from groundswell.diffusion.process import Process, may_wake
from groundswell.limits import Limit
from groundswell.model.society import VoterType
from groundswell.scenario import Scenario
from groundswell.solvers.evaluate.basic import ENDLESS, ORDERS
from groundswell.solvers.evaluate.cascade import build_cascade, suits
from groundswell.solvers.evaluate.circuits import build_circuits
from groundswell.solvers.evaluate.decider import Decider, announce, decide, forget
from groundswell.solvers.evaluate.local import Local, build_local, is_local
from groundswell.solvers.evaluate.simulator import Simulation, settle
from groundswell.solvers.jit.decorators import Ints, implements, inline, inner

MOVES = Limit(1_000_000, "single moves in the horizon of a compiled simulation")
HEADROOM = 100_000
"""Exact simulation leaves room for a campaign that adds this many voters, and doubles them."""


class General(NamedTuple):
    decider: Decider
    networks: int
    rounds: int
    wakes: bool
    sweeps: Ints
    """For each order, a permutation of the types. There are none under `sync`."""
    moves: Ints
    """Scratch rows of (mover, destination, voters). After a sweep, its moves, up to a mover -1."""


def build_decider(
    scenario: Scenario, worlds: Sequence[Process], types: Sequence[VoterType], rounds: int
) -> tuple[Decider, bool]:
    """The decider for these worlds, and whether it is exact."""
    latent = sum(sum(group.latent.values()) for group in scenario.groups)
    build = build_local if all(map(is_local, worlds)) else build_circuits
    return build(worlds, types, rounds, 2 * (scenario.voters + latent + HEADROOM))


def build_general(scenario: Scenario, starts: Sequence[VoterType]) -> Simulation:
    diffusion, worlds = scenario.diffusion, scenario.worlds
    diffusion.require_horizon()
    types = diffusion.process.reachable(starts)
    rounds = len(types) if diffusion.rounds is None else min(diffusion.rounds, ENDLESS)
    decider, exact = build_decider(scenario, worlds, types, rounds)
    orders = ORDERS if diffusion.one_at_a_time else 0
    if not orders and isinstance(decider, Local) and suits(decider, len(worlds), rounds):
        history = build_cascade(decider, len(worlds), rounds)
        return Simulation(history, types, len(worlds), scenario.worlds_needed, exact)
    MOVES.check(longest := rounds if orders else 0)
    turns = np.tile(np.arange(len(types)), (orders, 1))
    simulator = General(
        decider=decider,
        networks=len(worlds),
        rounds=rounds,
        wakes=may_wake(diffusion.process),
        sweeps=np.random.default_rng(0).permuted(turns, axis=1),
        moves=np.zeros((max(len(types), longest) + 1, 3), np.int64),
    )
    if len(worlds) > 1 or not orders:
        return Simulation(simulator, types, len(worlds), scenario.worlds_needed, exact)
    needed = orders if diffusion.schedule == "pessimistic" else 1
    return Simulation(simulator, types, orders, needed, exact)


@implements(settle, General)
def _settle(simulator: General, weights: Ints, world: int = 0) -> None:
    network = world % simulator.networks
    forget(simulator.decider)
    for own in range(len(weights)):
        if weights[own]:
            announce(simulator.decider, network, own, weights[own])
    if len(simulator.sweeps):
        _sweep(simulator, weights, network, simulator.sweeps[world % len(simulator.sweeps)])
    else:
        _rounds(simulator, weights, network)


@inner
def _rounds(simulator: General, weights: Ints, network: int) -> None:
    moves = simulator.moves
    for step in range(1, simulator.rounds + 1):
        count = 0
        for own in range(len(weights)):
            if weights[own]:
                choice = decide(simulator.decider, network, step, own, weights[own])
                moves[count, 0], moves[count, 1], moves[count, 2] = own, choice, weights[own]
                count += choice != own
        if not count and not simulator.wakes:
            return
        for move in range(count):
            _move(simulator, weights, network, moves[move, 0], moves[move, 1], moves[move, 2])


@inner
def _sweep(simulator: General, weights: Ints, network: int, turns: Ints) -> None:
    """Let each type move in its turn, over and over, until none can or the horizon is reached."""
    count, before = 0, -1
    while count > before:
        before = count
        for own in turns:
            if weights[own] and count < simulator.rounds:
                choice = decide(simulator.decider, network, count + 1, own, weights[own])
                if choice != own:
                    _move(simulator, weights, network, own, choice, weights[own])
                    simulator.moves[count, 0] = own
                    count += 1
    simulator.moves[count, 0] = -1


@inline
def _move(simulator: General, weights: Ints, network: int, own: int, to: int, voters: int) -> None:
    weights[own] -= voters
    weights[to] += voters
    announce(simulator.decider, network, own, -voters)
    announce(simulator.decider, network, to, voters)
