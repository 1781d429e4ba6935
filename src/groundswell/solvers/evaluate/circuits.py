"""The decider of a process that is known only by its linear conditions.

Inequalities and gates alike are *nodes*, true when `constant + Σ coefficient · value ≥ 0`. The
values are the weights of the types, and then the truth of one type's earlier nodes. There is a
row of nodes for each network, step and type; one step stands for all unless the process fades.
"""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from groundswell import limits
from groundswell.diffusion.process import Process
from groundswell.diffusion.sparse import ROOM
from groundswell.model.circuit import Circuit
from groundswell.model.conditions import AtLeast, Condition
from groundswell.model.society import VoterType
from groundswell.solvers.evaluate.basic import Indices
from groundswell.solvers.evaluate.decider import Numbers, announce, decide, forget, starts_of
from groundswell.solvers.jit.decorators import Ints, implements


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


def build_circuits(
    worlds: Sequence[Process], types: Sequence[VoterType], rounds: int, voters: int
) -> tuple[Circuits, bool]:
    """The decider, and whether it is exact for up to so many voters."""
    place = {voter_type: index for index, voter_type in enumerate(types)}
    steps = max(rounds, 1) if worlds[0].fades else 1
    nodes: list[Node] = []
    lengths = []
    for world in worlds:
        for step in range(1, steps + 1):
            conditions = world.conditions(types, step)
            for own in types:
                nodes += (row := list(_nodes(conditions.get(own, {}), place)))
                lengths.append(len(row))
            limits.VARIABLES.check(len(nodes) + len(lengths))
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
        values=np.zeros(len(types) + max(lengths), np.int64),
    )
    return circuits, exact


def _nodes(moves: Mapping[VoterType, Condition], place: Mapping[VoterType, int]) -> Iterator[Node]:
    circuit = Circuit.of(AtLeast(1, tuple(moves.values())))
    *gates, any_move = circuit.gates
    leads_to = {wire: place[to] for wire, to in zip(any_move.inputs, moves, strict=True)}
    for wire, atom in enumerate(circuit.atoms):
        terms = [(place[key], value) for key, value in atom.terms]
        yield Node(terms, atom.constant, leads_to.get(wire, -1))
    for wire, gate in enumerate(gates, len(circuit.atoms)):
        terms = [(len(place) + earlier, 1) for earlier in gate.inputs]
        yield Node(terms, -gate.needed, leads_to.get(wire, -1))


@implements(forget, Circuits)
def _forget(circuits: Circuits) -> None:
    circuits.values.fill(0)


@implements(announce, Circuits)
def _announce(circuits: Circuits, network: int, own: int, voters: int) -> None:
    circuits.values[own] += voters


@implements(decide, Circuits)
def _decide(circuits: Circuits, network: int, step: int, own: int, voters: int) -> int:
    row = (network * circuits.steps + min(step, circuits.steps) - 1) * circuits.types + own
    wire = circuits.types
    for node in range(circuits.first_node[row], circuits.first_node[row + 1]):
        total = circuits.constants[node]
        for term in range(circuits.first_term[node], circuits.first_term[node + 1]):
            total += circuits.coefficients[term] * circuits.values[circuits.inputs[term]]
        if total >= 0 and circuits.leads_to[node] >= 0:
            return int(circuits.leads_to[node])
        circuits.values[wire] = total >= 0
        wire += 1
    return own
