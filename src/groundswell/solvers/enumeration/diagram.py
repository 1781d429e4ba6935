"""All plans within a radius, as paths through a diagram with one layer for each block.

An empty type is never refilled, and a type of one voter never holds a majority. So a type can move
only if a neighbour starts with two voters or more, and a link between two types that cannot move
carries nothing. Once a cluster of linked types has no link to a block still to come, its fate is
sealed: it is diffused, and only its *gain* to each atom of the condition is kept. A *node* is the
voters who are left, and all plans that leave the same ones share their future.
"""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import chain

import numpy as np
from numpy.typing import NDArray

from groundswell.solvers.enumeration.blocks import Block
from groundswell.solvers.enumeration.table import FULL, Table, Words, number
from groundswell.solvers.evaluate.basic import Basic, Indices, destination, make_moves
from groundswell.solvers.evaluate.decider import starts_of
from groundswell.solvers.jit.bundles import Bundle
from groundswell.solvers.jit.decorators import Ints, inner, kernel

BITS = 16
"""A word of a node is `type << BITS | weight`. Its first word is its layer."""
WEIGHT = (1 << BITS) - 1
STATE = np.dtype([(name, "i8") for name in ("radius", "rounds", "expanded")])


@dataclass(eq=False)
class Diagram(Bundle):
    starts: Indices
    neighbours: Indices
    credits: Ints
    """For each type, what one voter there adds to each atom."""
    capacities: Ints
    """For each layer, the most voters that each type of a later block can start with."""
    first_choice: Indices
    """For each layer, where its choices start; after the last there are none."""
    costs: Ints
    first_word: Indices
    words: Words
    first_edge: Ints
    """A node has one edge for each choice of its layer that it can afford, in their order."""
    edges: Words
    """Rows of (node, gain)."""
    weights: Ints
    """Scratch, like the rest. It is all zeros between edges."""
    present: Ints
    open: Ints
    queue: Ints
    moves: Ints
    state: NDArray[np.void]


def build_diagram(
    blocks: Sequence[Block], graph: Basic, credits: Ints, radius: int, nodes: int, edges: int
) -> Diagram:
    types, layers = len(credits), [block.within(radius) for block in blocks]
    weights = [[Counter(choice.voters) for choice in layer] for layer in layers]
    capacities = np.zeros((len(blocks) + 1, types), np.int64)
    for layer, options in enumerate(weights):
        for own in blocks[layer].types:
            capacities[:layer, own] = max(option[own] for option in options)
    rows = [[own << BITS | n for own, n in each.items()] for each in chain.from_iterable(weights)]
    return Diagram(
        starts=graph.starts,
        neighbours=graph.neighbours,
        credits=credits,
        capacities=capacities,
        first_choice=starts_of([*map(len, layers), 0]),
        costs=np.array([choice.cost for layer in layers for choice in layer], np.int64),
        first_word=starts_of(map(len, rows)),
        words=np.fromiter(chain.from_iterable(rows), np.int32),
        first_edge=np.zeros(nodes + 1, np.int64),
        edges=np.zeros((edges, 2), np.int32),
        weights=np.zeros(types, np.int64),
        present=np.zeros(types, np.int64),
        open=np.zeros(types, np.int64),
        queue=np.zeros(types, np.int64),
        moves=np.zeros((types, 3), np.int64),
        state=np.array([(radius, graph.rounds, 0)], STATE),
    )


@kernel
def expand(diagram: Diagram, nodes: Table, gains: Table, work: int) -> bool:
    """Give the next nodes their edges, about `work` in all. False if memory has run out.

    A node's value is the most budget with which it can be reached. Nodes are numbered layer by
    layer, so that value is final when its turn comes.
    """
    state = diagram.state[0]
    if not nodes.count[0]:
        nodes.values[number(nodes, 1)] = state.radius
    last = diagram.first_edge[state.expanded] + work
    while state.expanded < nodes.count[0] and diagram.first_edge[state.expanded] < last:
        node = state.expanded
        layer, edge = nodes.words[nodes.starts[node]], diagram.first_edge[node]
        for choice in range(diagram.first_choice[layer], diagram.first_choice[layer + 1]):
            budget = nodes.values[node] - diagram.costs[choice]
            if budget < 0:  # choices are in order of cost
                break
            present = _place(diagram, nodes, node, choice)
            _find_open(diagram, diagram.capacities[layer], present)
            following, sealed = _split(diagram, nodes, layer, present)
            gain = _diffuse(diagram, gains, sealed)
            if following == FULL or gain == FULL or edge == len(diagram.edges):
                return False
            nodes.values[following] = max(nodes.values[following], budget)
            diagram.edges[edge, 0], diagram.edges[edge, 1] = following, gain
            edge += 1
        state.expanded += 1
        diagram.first_edge[state.expanded] = edge
    return True


@inner
def _place(diagram: Diagram, nodes: Table, node: int, choice: int) -> int:
    """Set the weights of the node's voters and the choice's, list their types, and count them."""
    first, own_words = nodes.starts[node] + 1, nodes.starts[node + 1] - nodes.starts[node] - 1
    present = own_words + diagram.first_word[choice + 1] - diagram.first_word[choice]
    for i in range(present):
        if i < own_words:
            word = nodes.words[first + i]
        else:
            word = diagram.words[diagram.first_word[choice] + i - own_words]
        diagram.present[i] = word >> BITS
        diagram.weights[word >> BITS] = word & WEIGHT
    return int(present)


@inner
def _find_open(diagram: Diagram, capacities: Ints, present: int) -> None:
    """Mark the types that are linked, however remotely, to a block still to come."""
    queued = 0
    for i in range(present):
        own = diagram.present[i]
        if _is_linked(diagram, capacities, own):
            diagram.open[own], diagram.queue[queued] = 1, own
            queued += 1
    done = 0  # breadth first: the queue before `done` has had its neighbours marked
    while done < queued:
        own = diagram.queue[done]
        done += 1
        for slot in range(diagram.starts[own], diagram.starts[own + 1]):
            other = diagram.neighbours[slot]
            new = diagram.weights[other] and not diagram.open[other]
            if new and (
                _can_move(diagram, capacities, own) or _can_move(diagram, capacities, other)
            ):
                diagram.open[other], diagram.queue[queued] = 1, other
                queued += 1


@inner
def _is_linked(diagram: Diagram, capacities: Ints, own: int) -> bool:
    """Whether voters may pass between this type and a neighbour in a block still to come."""
    for slot in range(diagram.starts[own], diagram.starts[own + 1]):
        other = diagram.neighbours[slot]
        if capacities[other] and (
            _can_move(diagram, capacities, own) or _can_move(diagram, capacities, other)
        ):
            return True
    return False


@inner
def _can_move(diagram: Diagram, capacities: Ints, own: int) -> bool:
    """Whether a neighbour has, or may get, two voters: only then can it hold a majority."""
    heaviest = 0  # the bits of all their weights together, which pass 1 exactly if one does
    for slot in range(diagram.starts[own], diagram.starts[own + 1]):
        heaviest |= diagram.weights[diagram.neighbours[slot]] | capacities[diagram.neighbours[slot]]
    return heaviest > 1 and diagram.state[0].rounds > 0


@inner
def _split(diagram: Diagram, nodes: Table, layer: int, present: int) -> tuple[int, int]:
    """Take the open types away. Return their node, and how many types are left in `present`."""
    nodes.draft[0], length, sealed = layer + 1, 1, 0
    for i in range(present):
        own = diagram.present[i]
        if diagram.open[own]:
            nodes.draft[length] = own << BITS | diagram.weights[own]
            diagram.weights[own] = diagram.open[own] = 0
            length += 1
        else:
            diagram.present[sealed] = own
            sealed += 1
    return number(nodes, length), sealed


@inner
def _diffuse(diagram: Diagram, gains: Table, sealed: int) -> int:
    """Let the sealed types settle, take them away, and return the number of their gain."""
    weights, moves = diagram.weights, diagram.moves
    for _ in range(diagram.state[0].rounds):
        movers = 0
        for i in range(sealed):
            own = diagram.present[i]
            leader = destination(diagram, weights, own) if weights[own] else own
            moves[movers, 0], moves[movers, 1], moves[movers, 2] = own, leader, weights[own]
            movers += leader != own  # the row is overwritten unless this type moves
        if not movers:
            break
        make_moves(weights, moves, movers)
    for atom in range(len(gains.draft)):
        gain = 0
        for i in range(sealed):
            gain += weights[diagram.present[i]] * diagram.credits[diagram.present[i], atom]
        gains.draft[atom] = gain
    for i in range(sealed):
        weights[diagram.present[i]] = 0
    return number(gains, len(gains.draft))
