"""Rows that cut off a fractional point.

Splitting on a flow is not enough: two flows can push each other up by one for as long as there are
voters. A Chvátal–Gomory cut ends that. It is a sum of the node's rows, divided and rounded in
integers, so it holds for every whole plan even if the tableau that suggested it is inexact.
"""

import numpy as np

from groundswell.solvers.branch_and_bound.branching import draft, impose, split
from groundswell.solvers.branch_and_bound.checker import LARGEST
from groundswell.solvers.branch_and_bound.simplex import value_at
from groundswell.solvers.branch_and_bound.stack import BASICS, Stack
from groundswell.solvers.jit.decorators import inline, inner
from groundswell.solvers.jit.lanes import clear_row

WHOLE = -1
LARGEST_DIVISOR, LARGEST_COEFFICIENT = 1000, 30
SPLIT_EVERY = 4
"""Cuts alone can creep too, so one row in so many is a split."""


@inline
def fractional(stack: Stack) -> int:
    """The place in the top node's basis of a flow that is not whole, or WHOLE. They take turns."""
    state = stack.state[0]
    node = stack.nodes[state.top]
    for turn in range(node.basics):
        i: int = (turn + node.rows) % node.basics
        flow = stack.tableaux[state.top, BASICS + i, 0]
        if abs(flow - np.rint(flow)) > 2 * state.tolerance:
            return i
    return WHOLE


@inner
def cut_off(stack: Stack, i: int) -> int:
    """Leave behind the top node's point, whose basic flow i is fractional."""
    top, row = stack.state[0].top, stack.rows[draft(stack)]
    if draft(stack) % SPLIT_EVERY and _draft_cut(stack, i):
        return impose(stack)
    clear_row(row)
    row[0], row[stack.basis[top, i, 0]] = -np.ceil(stack.tableaux[top, BASICS + i, 0]), 1
    return split(stack)


@inline
def _draft_cut(stack: Stack, i: int) -> bool:
    """Return whether the cut has small numbers, and is violated."""
    state, row, total = stack.state[0], stack.rows[draft(stack)], stack.proof[2]
    node, basis = stack.nodes[state.top], stack.basis[state.top]
    if not 1.5 < node.determinant < LARGEST_DIVISOR:
        return False
    divisor, size = int(np.rint(node.determinant)), 0.0
    for j in range(len(row)):
        total[j] = 0
    for k in range(node.basics):
        tight = stack.rows[basis[k, 1]]
        times = int(np.rint(stack.tableaux[state.top, BASICS + i, basis[k, 0]] * divisor)) % divisor
        for j in range(len(row)):
            total[j] += times * int(tight[j])
            size += times * abs(tight[j])
    row[0], small = total[0] // divisor, size < LARGEST and abs(total[0] // divisor) < 2**52
    for j in range(1, len(row)):
        row[j] = -(-total[j] // divisor)
        small &= abs(row[j]) <= LARGEST_COEFFICIENT
    return bool(small and value_at(stack, state.top, row) < -2 * state.tolerance)
