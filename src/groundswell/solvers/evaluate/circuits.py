"""The decider of a process that is known only by its linear conditions.

Inequalities and gates alike are *nodes*, true when `constant + Σ coefficient · value ≥ 0`. The
values are the weights of the types, and then the truth of one type's earlier nodes. There is a
row of nodes for each network, step and type; one step stands for all unless the process fades.

A long sum that many types look at, such as a public poll, is a value too. It is kept up to date as
weights change, so that no type has to add it up.
"""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from groundswell import limits
from groundswell.diffusion.process import Process
from groundswell.diffusion.sparse import ROOM
from groundswell.model.circuit import Circuit
from groundswell.model.conditions import AtLeast, Condition, Inequality
from groundswell.model.society import VoterType
from groundswell.solvers.evaluate.basic import Indices
from groundswell.solvers.evaluate.decider import Numbers, announce, decide, forget, starts_of
from groundswell.solvers.jit.decorators import Ints, implements

LONG, POPULAR = 16, 16
"""A sum is kept if it has this many terms, and this many types look at it."""


class Node(NamedTuple):
    terms: Sequence[tuple[int, int]]
    constant: int
    leads_to: int
    """The type to move to when the node is true, or -1."""


class Circuits(NamedTuple):
    types: int
    steps: int
    first_node: Indices
    first_term: Indices
    inputs: Indices
    coefficients: Numbers
    constants: Numbers
    leads_to: Ints
    values: Ints
    """The weights, then the kept sums, and from `first_wire` on the truth of nodes."""
    first_wire: int
    first_share: Indices
    """For each network and type, where its entries in `sums` and `shares` start."""
    sums: Indices
    shares: Ints
    """What one voter adds to that sum."""


Layout = tuple[Circuit, list[int]]
"""When a type moves, and the type to which each input of the last gate leads."""


def build_circuits(
    worlds: Sequence[Process], types: Sequence[VoterType], rounds: int, voters: int
) -> tuple[Circuits, bool]:
    """The decider, and whether it is exact for up to so many voters."""
    place = {voter_type: index for index, voter_type in enumerate(types)}
    steps = max(rounds, 1) if worlds[0].fades else 1
    networks = [list(_layouts(world, types, steps, place, len(worlds))) for world in worlds]
    kept = [_kept_sums(layouts, len(types), voters) for layouts in networks]
    first_wire = len(types) + max(map(len, kept))
    rows = [
        list(_nodes(layout, place, slots, first_wire))
        for layouts, slots in zip(networks, kept, strict=True)
        for layout in layouts
    ]
    nodes, lengths = [node for row in rows for node in row], list(map(len, rows))
    shares = [row for slots in kept for row in _shares(slots, place)]
    coefficients = [value for node in nodes for _, value in node.terms]
    constants = [node.constant for node in nodes]
    exact = max(map(abs, [0, *coefficients, *constants])) * (voters + len(nodes)) < ROOM
    dtype = np.int64 if exact else np.float64
    circuits = Circuits(
        types=len(types),
        steps=steps,
        first_node=starts_of(lengths),
        first_term=starts_of(len(node.terms) for node in nodes),
        inputs=np.array([value for node in nodes for value, _ in node.terms], np.uint32),
        coefficients=np.array(coefficients, dtype),
        constants=np.array(constants, dtype),
        leads_to=np.array([node.leads_to for node in nodes], np.int64),
        values=np.zeros(first_wire + max(lengths), np.int64),
        first_wire=first_wire,
        first_share=starts_of(map(len, shares)),
        sums=np.array([slot for row in shares for slot, _ in row], np.uint32),
        shares=np.array([value for row in shares for _, value in row], np.int64),
    )
    return circuits, exact


def _layouts(
    world: Process,
    types: Sequence[VoterType],
    steps: int,
    place: Mapping[VoterType, int],
    worlds: int,
) -> Iterator[Layout]:
    """For each step and type. The limit is shared by so many worlds."""
    size = 0
    for step in range(1, steps + 1):
        conditions = world.conditions(types, step)
        for own in types:
            moves: Mapping[VoterType, Condition] = conditions.get(own, {})
            circuit = Circuit.of(AtLeast(1, tuple(moves.values())))
            size += len(circuit.atoms) + len(circuit.gates)
            limits.VARIABLES.check(size * worlds)
            yield circuit, [place[to] for to in moves]


def _kept_sums(layouts: Sequence[Layout], first: int, voters: int) -> dict[Inequality, int]:
    """The place among the values of each sum that is worth keeping, and fits in 64 bits."""
    uses = Counter(atom for circuit, _ in layouts for atom in circuit.atoms)
    kept = [
        atom
        for atom, count in uses.items()
        if count >= POPULAR and len(atom.terms) >= LONG
        if max(abs(value) for _, value in atom.terms) * voters < ROOM
    ]
    return {atom: slot for slot, atom in enumerate(kept, first)}


def _shares(
    slots: Mapping[Inequality, int], place: Mapping[VoterType, int]
) -> list[list[tuple[int, int]]]:
    """For each type, the kept sums that it is part of, with its coefficient in each."""
    rows: list[list[tuple[int, int]]] = [[] for _ in place]
    for atom, slot in slots.items():
        for key, value in atom.terms:
            rows[place[key]].append((slot, value))
    return rows


def _nodes(
    layout: Layout, place: Mapping[VoterType, int], slots: Mapping[Inequality, int], first: int
) -> Iterator[Node]:
    circuit, destinations = layout
    *gates, any_move = circuit.gates
    leads_to = dict(zip(any_move.inputs, destinations, strict=True))
    for wire, atom in enumerate(circuit.atoms):
        terms = [(slots[atom], 1)] if atom in slots else [(place[k], c) for k, c in atom.terms]
        yield Node(terms, atom.constant, leads_to.get(wire, -1))
    for wire, gate in enumerate(gates, len(circuit.atoms)):
        terms = [(first + earlier, 1) for earlier in gate.inputs]
        yield Node(terms, -gate.needed, leads_to.get(wire, -1))


@implements(forget, Circuits)
def _forget(circuits: Circuits) -> None:
    circuits.values.fill(0)


@implements(announce, Circuits)
def _announce(circuits: Circuits, network: int, own: int, voters: int) -> None:
    circuits.values[own] += voters
    row = network * circuits.types + own
    for entry in range(circuits.first_share[row], circuits.first_share[row + 1]):
        circuits.values[circuits.sums[entry]] += circuits.shares[entry] * voters


@implements(decide, Circuits)
def _decide(circuits: Circuits, network: int, step: int, own: int, voters: int) -> int:
    row = (network * circuits.steps + min(step, circuits.steps) - 1) * circuits.types + own
    wire = circuits.first_wire
    for node in range(circuits.first_node[row], circuits.first_node[row + 1]):
        total = circuits.constants[node]
        for term in range(circuits.first_term[node], circuits.first_term[node + 1]):
            total += circuits.coefficients[term] * circuits.values[circuits.inputs[term]]
        if total >= 0 and circuits.leads_to[node] >= 0:
            return int(circuits.leads_to[node])
        circuits.values[wire] = total >= 0
        wire += 1
    return own
