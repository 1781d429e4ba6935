"""Synchronous local elections on a large, sparse network, replaying only what differs.

A search asks about societies that differ in a few voters. So this simulator keeps every round of
the last society on each network, and passes the difference from one round to the next. Its time
follows the size of the cascade, not of the network.

Between calls, each layer holds one round of that society, and its next layer holds the result.
"""

from typing import NamedTuple

import numpy as np

from groundswell.solvers.evaluate.decider import Numbers, starts_of
from groundswell.solvers.evaluate.local import Local, choose, speak
from groundswell.solvers.evaluate.simulator import settle
from groundswell.solvers.jit.decorators import Ints, implements, inline

FEWEST_TYPES, MOST_ROUNDS, MOST_CELLS = 200, 50, 20_000_000
SPARSE = 0.05
"""The largest share of all types that one type may reach in a round, on average."""


class Pending(NamedTuple):
    """A set of types, as a list."""

    size: Ints
    types: Ints
    listed: Ints


class Cascade(NamedTuple):
    local: Local
    weights: Ints
    """By network, layer and type. The last layer is the society after the horizon."""
    choices: Ints
    """By network, layer and type: where its voters go. It may be stale for an empty type."""
    volumes: Numbers
    """By network, layer and voice."""
    starts: Ints
    """For each network and voice, where its run of `listeners` starts."""
    listeners: Ints
    gains: Ints
    """Scratch: for this layer and the next, in turns, the voters that each type gains."""
    changed: Pending
    """The types that may have a gain."""
    unsure: Pending
    """The types that must choose again."""
    sweeps: Ints = np.zeros((0, 0), np.int64)
    moves: Ints = np.zeros((0, 3), np.int64)
    """Callers look for orders of moves in every simulator. This one has none."""


def suits(local: Local, networks: int, rounds: int) -> bool:
    """Whether cascades are likely to be small, and the history fits in memory."""
    types, voices = len(local.group), len(local.volumes)
    audience = len(local.hears.voices) / max(networks * voices, 1)
    reached = audience * len(local.speaks.voices) / (networks * types)
    cells = networks * (rounds + 1) * (2 * types + voices)
    large = types >= FEWEST_TYPES and reached <= SPARSE * types
    return large and rounds <= MOST_ROUNDS and cells <= MOST_CELLS


def build_cascade(local: Local, networks: int, rounds: int) -> Cascade:
    """The simulator, with the empty society as its last."""
    types, voices = len(local.group), len(local.volumes)
    rows = np.repeat(np.arange(networks * types), np.diff(local.hears.starts))
    network, listeners = np.divmod(rows, types)
    keys = network * voices + local.hears.voices
    return Cascade(
        local=local,
        weights=np.zeros((networks, rounds + 1, types), np.int64),
        choices=np.tile(np.arange(types), (networks, rounds, 1)),
        volumes=np.zeros((networks, rounds, voices), local.volumes.dtype),
        starts=starts_of(np.bincount(keys, minlength=networks * voices)).astype(np.int64),
        listeners=listeners[np.argsort(keys)],
        gains=np.zeros((2, types), np.int64),
        changed=_nothing_pending(types),
        unsure=_nothing_pending(types),
    )


def _nothing_pending(types: int) -> Pending:
    return Pending(np.zeros(1, np.int64), np.zeros(types, np.int64), np.zeros(types, np.int64))


@implements(settle, Cascade)
def _settle(history: Cascade, weights: Ints, world: int = 0) -> None:
    network, rounds = world % len(history.weights), history.choices.shape[1]
    start, final = history.weights[network, 0], history.weights[network, rounds]
    for own in range(len(weights)):
        if weights[own] != start[own]:
            _gain(history, 0, own, weights[own] - start[own])
    for layer in range(rounds):
        _pass_on(history, network, layer, _hear_gains(history, network, layer))
        _choose_again(history, network, layer)
    for place in range(_emptied(history.changed)):
        own = history.changed.types[place]
        final[own] += history.gains[rounds % 2, own]
        history.gains[rounds % 2, own] = 0
    for own in range(len(weights)):
        weights[own] = final[own]


@inline
def _hear_gains(history: Cascade, network: int, layer: int) -> int:
    """Apply this layer's gains. The types that have one come first in `unsure`: say how many."""
    local, unsure, volumes = history.local, history.unsure, history.volumes[network, layer]
    for place in range(_emptied(history.changed)):
        if history.gains[layer % 2, history.changed.types[place]]:
            _add(unsure, history.changed.types[place])
    gainers = unsure.size[0]
    for place in range(gainers):
        own = unsure.types[place]
        row, gain = network * len(local.group) + own, history.gains[layer % 2, own]
        history.weights[network, layer, own] += gain
        speak(local, volumes, row, gain)
        for entry in range(local.speaks.starts[row], local.speaks.starts[row + 1]):
            voice = network * len(volumes) + np.int64(local.speaks.voices[entry])
            for heard in range(history.starts[voice], history.starts[voice + 1]):
                _add(unsure, history.listeners[heard])
    return int(gainers)


@inline
def _pass_on(history: Cascade, network: int, layer: int, gainers: int) -> None:
    """Send each gain where its type used to go."""
    for place in range(gainers):
        own = history.unsure.types[place]
        gain, history.gains[layer % 2, own] = history.gains[layer % 2, own], 0
        _gain(history, layer + 1, history.choices[network, layer, own], gain)


@inline
def _choose_again(history: Cascade, network: int, layer: int) -> None:
    volumes, choices = history.volumes[network, layer], history.choices[network, layer]
    for place in range(_emptied(history.unsure)):
        own = history.unsure.types[place]
        voters = history.weights[network, layer, own]
        if voters:
            choice = choose(history.local, volumes, network, layer + 1, own, voters)
            if choice != choices[own]:
                _gain(history, layer + 1, choices[own], -voters)
                _gain(history, layer + 1, choice, voters)
                choices[own] = choice


@inline
def _gain(history: Cascade, layer: int, own: int, voters: int) -> None:
    history.gains[layer % 2, own] += voters
    _add(history.changed, own)


@inline
def _add(pending: Pending, own: int) -> None:
    if not pending.listed[own]:
        pending.listed[own], pending.types[pending.size[0]] = 1, own
        pending.size[0] += 1


@inline
def _emptied(pending: Pending) -> int:
    """Empty the set, and say how many types it had. They can be read until the next is added."""
    count, pending.size[0] = pending.size[0], 0
    for place in range(count):
        pending.listed[pending.types[place]] = 0
    return int(count)
