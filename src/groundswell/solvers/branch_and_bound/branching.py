"""What a walk can do with the top node: ask about a row, impose it, or split on it.

The walk first writes the row to `stack.rows[draft(stack)]`.
"""

from groundswell.solvers.branch_and_bound.simplex import (
    NONE,
    activate,
    optimise,
    out_of_reach,
    value_at,
    violated,
)
from groundswell.solvers.branch_and_bound.stack import COSTS, Stack
from groundswell.solvers.jit.decorators import Floats, inline, inner
from groundswell.solvers.jit.lanes import add_rows

FAILS, HOLDS, CLOSED = range(3)
"""After a split, the row fails or holds in all of the top node, or that node is gone."""
UNDECIDED = -1


@inline
def draft(stack: Stack) -> int:
    """The first row after the top node's own."""
    row: int = stack.nodes[stack.state[0].top].rows
    return row


@inline
def negate(row: Floats) -> None:
    """On whole numbers, `row ≥ 0` fails exactly where `−row − 1 ≥ 0` holds."""
    constant = row[0]
    add_rows(row, row, -2.0, row)
    row[0] = -constant - 1


@inline
def close(stack: Stack) -> int:
    """Drop the top node, which is proved to hold no winning plan within the cost limit."""
    stack.closed[stack.nodes[stack.state[0].top].splits] += 1
    stack.state[0].top -= 1
    return CLOSED


@inline
def abandon(stack: Stack) -> int:
    """Drop the top node without proof. Its share is never counted, so the limit is not proved."""
    stack.state[0].abandoned += 1
    stack.state[0].top -= 1
    return CLOSED


@inline
def allows(stack: Stack) -> bool:
    """Whether the draft, which the top node's point violates, may hold elsewhere in the node.

    If so, the place above the top has such a point.
    """
    top = stack.state[0].top
    return optimise(stack, top, top + 1, stack.nodes[top].rows, stack.nodes[top].rows)


@inline
def evident_side(stack: Stack) -> int:
    """The side of the draft on which one ratio test puts all of the top node, or UNDECIDED."""
    state, row = stack.state[0], stack.rows[draft(stack)]
    value = value_at(stack, state.top, row)
    side, sign, gap = (HOLDS, -1.0, value + 1) if value > -0.5 else (FAILS, 1.0, -value)
    return side if gap >= 1 - state.tolerance and out_of_reach(stack, row, sign, gap) else UNDECIDED


@inner
def impose(stack: Stack) -> int:
    """Keep only the plans of the top node for which the draft holds."""
    top = stack.state[0].top
    last = stack.nodes[top].rows
    if last + 2 >= len(stack.rows):
        return abandon(stack)
    if value_at(stack, top, stack.rows[last]) >= -stack.state[0].tolerance:
        activate(stack, last)
    elif not optimise(stack, top, top, last, last):
        return close(stack)
    stack.nodes[top].rows += 1
    return HOLDS


@inline
def split(stack: Stack) -> int:
    """Decide the draft. If both sides have a point, one becomes the top, and the other waits.

    The side that needs a new point goes first, which leaves the other's tableau where it is.
    """
    state, row = stack.state[0], stack.rows[draft(stack)]
    top = state.top
    value = value_at(stack, top, row)
    near, far = (HOLDS, FAILS) if value >= -state.tolerance else (FAILS, HOLDS)
    if near == HOLDS:
        negate(row)
    if not allows(stack):
        if -1 + state.tolerance < value < -state.tolerance:  # the point is on neither side
            negate(row)
            return near if impose(stack) == HOLDS else CLOSED
        return near
    full = top + 2 >= len(stack.nodes) or stack.nodes[top].rows + 2 >= len(stack.rows)
    if full or state.work > state.most_work:
        return abandon(stack)
    waiting, taken = stack.nodes[top], stack.nodes[top + 1]
    waiting.rows = taken.rows = waiting.rows + 1
    waiting.splits = taken.splits = waiting.splits + 1
    state.top += 1
    return far


@inner
def follow(stack: Stack, side: int) -> int:
    """Take this side of the draft, and leave the other unsearched. Only a heuristic may."""
    row = stack.rows[draft(stack)]
    if side == FAILS:
        negate(row)
    for j in range(len(row)):
        if row[j] < 0:  # otherwise all flows satisfy it
            return side if impose(stack) == HOLDS else CLOSED
    return side


@inline
def suspend(stack: Stack) -> None:
    """Leave the top node waiting, whole: its last row is `−1 ≥ 0`, whose negation always holds."""
    row = stack.rows[draft(stack)]
    add_rows(row, row, -1.0, row)
    row[0] = -1
    stack.nodes[stack.state[0].top].rows += 1


@inner
def resume(stack: Stack) -> bool:
    """Take up the waiting top node. If it has no point, it is closed."""
    top = stack.state[0].top
    last = stack.nodes[top].rows - 1
    negate(stack.rows[last])
    activate(stack, last)
    affordable = stack.nodes[top].solved and stack.tableaux[top, COSTS, 0] <= stack.rows[0, 0]
    if affordable and value_at(stack, top, stack.rows[last]) >= -stack.state[0].tolerance:
        return True
    row = violated(stack, top, last, 0)
    if row == NONE:
        stack.nodes[top].solved = True
    elif not optimise(stack, top, top, last, row):
        close(stack)
        return False
    return True
