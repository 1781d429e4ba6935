"""The open nodes of a depth-first search over polytopes of plans.

A *row* is a linear form in the flows, with its constant in column 0; it stands for `row ≥ 0`. Rows
are whole numbers, so the opposite of a row is `−row − 1`. A node is the first `node.rows` of all
rows, with the cheapest point that satisfies them. Row 0 is the budget, `radius − cost`.

The top node is the one being searched. Each node under it waits for the other side of a split, so
its last row has to be turned round when its time comes.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from groundswell.solvers.jit.bundles import Bundle
from groundswell.solvers.jit.decorators import Floats, Ints
from groundswell.solvers.jit.lanes import LANES, aligned, padded

Records = NDArray[Any]

COSTS, YIELDS, BASICS = range(3)
"""The lines of a tableau: reduced costs, their reciprocals, and then one for each basic flow."""

SMALL = 1e-12
"""Added to reduced costs, so that of two columns which tie, the larger pivot wins."""

FAR = 1e300

NODE = np.dtype(
    [
        ("rows", "i8"),
        ("basics", "i8"),
        ("solved", "i8"),  # whether the point is known to satisfy the rows
        ("determinant", "f8"),  # of the basis: the common denominator of its duals
        ("stage", "i8"),  # this and the rest say where the walk goes on
        ("round", "i8"),
        ("cursor", "i8"),
    ]
)

STATE = np.dtype(
    [
        ("top", "i8"),
        ("bottom", "i8"),  # the nodes under this one were given to other threads
        ("exact", "i8"),  # whether every pruning must pass the checker
        ("remembers", "i8"),  # whether the lazy walk may use its memo
        ("clock", "i8"),  # counts the rows that were enrolled
        ("movable", "f8"),  # the most voters that a plan within the radius can touch
        ("tolerance", "f8"),
        ("programs", "i8"),  # linear programs solved: the number of nodes
        ("work", "i8"),  # a clock that does not depend on the machine's load
        ("limit", "i8"),  # past this work, nodes are abandoned; any thread may lower it
        ("abandoned", "i8"),  # nodes dropped without proof
    ]
)


@dataclass(eq=False)
class Stack(Bundle):
    rows: Floats
    columns: Floats
    """The rows again, transposed."""
    ages: Ints
    """For each row, the clock when it was enrolled. Row 0 is renewed to forget all answers."""
    tableaux: Floats
    basis: Ints
    """For each node and basic flow: the flow's column, and the tight row that holds that column."""
    nodes: Records
    state: Records
    scratch: Floats
    proof: Ints
    """Rows, their multipliers, and room for their sum: what the checker is handed."""


def new_stack(start: Floats, splits: int, depth: int, basics: int) -> Stack:
    """A stack for these first rows, with room for so many more rows, nodes and basic flows."""
    count, width = start.shape
    capacity = padded(count + splits) + LANES
    stack = Stack(
        rows=aligned(capacity - LANES, width),
        columns=aligned(width, capacity),
        ages=np.zeros(capacity, np.int64),
        tableaux=aligned(depth, BASICS + basics, width),
        basis=np.zeros((depth, basics, 2), np.int64),
        nodes=np.zeros(depth, NODE),
        state=np.zeros(1, STATE),
        scratch=aligned(width),
        proof=np.zeros((3, max(width, basics + 1)), np.int64),
    )
    stack.rows[:count] = start
    stack.columns[:, :count] = start.T
    return stack


def start_at_root(stack: Stack, count: int) -> None:
    """Make the only open node that of the first `count` rows, at the point of no flow."""
    costs = stack.tableaux[0, COSTS]
    costs[1:], costs[0] = -stack.rows[0, 1:], 0
    stack.tableaux[0, YIELDS] = 1 / (costs + SMALL)
    stack.rows[count], stack.rows[count, 0] = 0, -1  # turned round, it always holds
    stack.nodes[0] = (count + 1, 0, False, 1, 0, 0, 0)
    stack.state["top"] = stack.state["bottom"] = 0
    _renew(stack, 1)


def set_radius(stack: Stack, radius: int, movable: int) -> None:
    if stack.rows[0, 0] != radius:
        _renew(stack, 1)
    stack.rows[0, 0] = stack.columns[0, 0] = radius
    stack.state["movable"] = movable


def open_nodes(stack: Stack) -> int:
    return int(stack.state["top"][0] - stack.state["bottom"][0]) + 1


def give_shallowest(giver: Stack, taker: Stack) -> None:
    """Move the node with the largest subtree to an empty stack of the same shape."""
    bottom = giver.state["bottom"][0]
    node = taker.nodes[0] = giver.nodes[bottom]
    rows, lines = node["rows"], BASICS + node["basics"]
    taker.rows[:rows], taker.columns[:, :rows] = (
        giver.rows[:rows],
        giver.columns[:, :rows],
    )
    taker.tableaux[0, :lines], taker.basis[0] = (
        giver.tableaux[bottom, :lines],
        giver.basis[bottom],
    )
    taker.state["top"] = taker.state["bottom"] = 0
    giver.state["bottom"] += 1
    _renew(taker, rows)


def _renew(stack: Stack, rows: int) -> None:
    stack.state["clock"] += 1
    stack.ages[:rows] = stack.state["clock"]


def flows_at_top(stack: Stack) -> Ints:
    """The top node's point, which must be whole."""
    top = stack.state["top"][0]
    count = stack.nodes["basics"][top]
    point = np.zeros(stack.rows.shape[1], np.int64)
    point[stack.basis[top, :count, 0]] = stack.tableaux[top, BASICS : BASICS + count, 0].round()
    return point[1:]
