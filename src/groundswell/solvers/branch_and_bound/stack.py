"""The open nodes of a depth-first search over polytopes of plans.

A *row* is a linear form in the flows, with its constant in column 0; it stands for `row ≥ 0`. Rows
are whole numbers, so the opposite of a row is `−row − 1`. A node is the first `node.rows` of all
rows, with the cheapest point that satisfies them. Row 0 is the budget, `limit − cost`.

The top node is the one being searched. Each node under it waits for the other side of a split, so
its last row is negated when it is resumed. Between calls of a kernel the top node waits too.

The invariant: every winning plan within the limit that lay in the subtree with which the stack
began lies in one of its open nodes, unless a node was abandoned.
"""

from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

from groundswell.solvers.branch_and_bound.subtrees import Subtree
from groundswell.solvers.jit.bundles import Bundle
from groundswell.solvers.jit.decorators import Floats, Ints
from groundswell.solvers.jit.lanes import LANES, aligned, padded

Records = NDArray[Any]

COSTS, RECIPROCALS, BASICS = range(3)
"""The lines of a tableau: reduced costs, their reciprocals, and then one for each basic flow."""

SMALL = 1e-12
"""Added to reduced costs, so that of two columns which tie, the larger pivot wins."""

FAR = 1e300
"""The constant of the padding after a node's last row, which no point violates."""

NODE = np.dtype(
    [
        ("rows", "i8"),
        ("splits", "i8"),  # above it: the node's share of the whole tree is 2 ** −splits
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
        ("bottom", "i8"),  # the nodes under this one were given away
        ("exact", "i8"),  # whether every pruning must pass the checker
        ("remembers", "i8"),  # whether the lazy walk may use its memo
        ("clock", "i8"),  # counts the rows that were activated
        ("movable", "f8"),  # the most voters that a plan within the cost limit can touch
        ("tolerance", "f8"),
        ("programs", "i8"),  # linear programs solved: the number of nodes
        ("work", "i8"),  # a clock that does not depend on the machine's load
        ("most_work", "i8"),  # past this, nodes are abandoned; any thread may lower it
        ("abandoned", "i8"),  # nodes dropped without proof
    ]
)


@dataclass(eq=False)
class Stack(Bundle):
    rows: Floats
    columns: Floats
    """The rows again, transposed."""
    ages: Ints
    """For each row, the clock when it was activated. Row 0 is renewed to forget all answers."""
    tableaux: Floats
    basis: Ints
    """For each node and basic flow: the flow's column, and the tight row that holds that column."""
    nodes: Records
    closed: Ints
    """For each number of splits, how many nodes were closed with proof."""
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
        closed=np.zeros(capacity, np.int64),
        state=np.zeros(1, STATE),
        scratch=aligned(width),
        proof=np.zeros((3, max(width, basics + 1)), np.int64),
    )
    stack.rows[:count] = start
    stack.columns[:, :count] = start.T
    stack.state["top"] = -1
    return stack


def load_subtree(stack: Stack, first: int, subtree: Subtree) -> None:
    """Make the subtree the only open node, at the point of no flow. Its rows start at `first`."""
    end = first + subtree.length
    stack.rows[first:end] = subtree.path[: subtree.length]
    stack.columns[:, first:end] = stack.rows[first:end].T
    costs = stack.tableaux[0, COSTS]
    costs[1:], costs[0] = -stack.rows[0, 1:], 0
    stack.tableaux[0, RECIPROCALS] = 1 / (costs + SMALL)
    stack.nodes[0] = (end, subtree.splits, 0, False, 1, 0, 0, 0)
    stack.state["top"] = stack.state["bottom"] = 0
    _renew(stack, end)


def open_subtrees(stack: Stack, first: int) -> list[Subtree]:
    """The open nodes, shallowest first, with their rows from `first` on."""
    nodes = stack.nodes[stack.state["bottom"][0] : stack.state["top"][0] + 1]
    lengths = (nodes["rows"] - first).tolist()
    path = stack.rows[first : first + max(lengths, default=0)].copy()
    return [Subtree(path, *node) for node in zip(lengths, nodes["splits"].tolist(), strict=True)]


def take_closed_share(stack: Stack) -> Fraction:
    """The share of the whole tree that was closed since the last call."""
    (depths,) = stack.closed.nonzero()
    counts = dict(zip(depths.tolist(), stack.closed[depths].tolist(), strict=True))
    stack.closed[depths] = 0
    deepest = max(counts, default=0)
    return Fraction(sum(n << deepest - depth for depth, n in counts.items()), 1 << deepest)


def set_cost_limit(stack: Stack, limit: int, movable: int) -> None:
    if stack.rows[0, 0] != limit:
        _renew(stack, 1)
    stack.rows[0, 0] = stack.columns[0, 0] = limit
    stack.state["movable"] = movable


def _renew(stack: Stack, rows: int) -> None:
    """Mark the first rows as new, which voids all that the memo holds."""
    stack.state["clock"] += 1
    stack.ages[:rows] = stack.state["clock"]


def flows_at_top(stack: Stack) -> Ints:
    """The top node's point, which must be whole."""
    top = stack.state["top"][0]
    count = stack.nodes["basics"][top]
    point = np.zeros(stack.rows.shape[1], np.int64)
    point[stack.basis[top, :count, 0]] = stack.tableaux[top, BASICS : BASICS + count, 0].round()
    return point[1:]
