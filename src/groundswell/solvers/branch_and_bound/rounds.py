"""The plain walk: decide every test of every round, in turn.

Once all earlier moves are fixed, each type's weight is a sum of start weights, and so a row. The
test "v moves to j" is then the row `w[j] − w[v] − Σ w[other neighbours of v] − 1`.

A round's arrays are written only from the round before, and a test's outcome only when it is
decided. So a waiting node needs to remember no more than its round and its test.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from groundswell.solvers.branch_and_bound.branching import (
    CLOSED,
    FAILS,
    HOLDS,
    UNDECIDED,
    abandon,
    draft,
    evident_side,
    follow,
    resume,
    split,
    suspend,
)
from groundswell.solvers.branch_and_bound.goal import FOUND, Goal, branch_on_goal
from groundswell.solvers.branch_and_bound.stack import Stack
from groundswell.solvers.jit.bundles import Bundle
from groundswell.solvers.jit.decorators import Floats, Ints, inline, inner, kernel
from groundswell.solvers.jit.lanes import (
    LANES,
    add_rows,
    fill,
    fused,
    if_greater,
    load,
    places,
    store,
)

Indices = NDArray[np.int32]

START, TESTING, AT_GOAL = range(3)
"""Where a node waits: before the test at its cursor, on the other side of it, or after all."""

EMPTY = 0
"""The line of the weight of a type that holds nobody."""

WEIGHTS, TESTS = range(2)
"""What `Rounds.counts` counts."""
HORIZON, SKIPS, GUIDED = range(3)
GAINED, AFRESH, NEAR = 1, 2, 4
"""A type's marks: voters have come; all its tests are due; some of them may be."""


@dataclass(eq=False)
class Rounds(Bundle):
    weights: Floats
    """Rows: nothing, then the start weights, then the sums that merging has made."""
    graph: Indices
    """The neighbours of v are `graph[graph[v] : graph[v + 1]]`."""
    lines: Indices
    """For each round and type, its line in `weights`."""
    tests: Indices
    """For each round and test: v, j and the outcome."""
    counts: Ints
    moves: Indices
    """Each v and j of the round just ended."""
    marks: Indices
    """For each type. All are 0 except while tests are being listed."""
    touched: Indices
    guide: Floats
    """For each line of `weights`, in one column: its value under a plan that is being polished."""
    settings: Ints
    """The horizon; whether to skip the tests whose outcome no change can have altered; and
    whether every test goes as it does under the guide."""


@kernel
def walk(stack: Stack, rounds: Rounds, goal: Goal, work: int) -> bool:
    """Search waiting nodes for this much work. Return True at once if the top node is a plan."""
    state = stack.state[0]
    until = state.work + work
    while state.top >= state.bottom and state.work < until:
        if resume(stack) and descend(stack, rounds, goal, until) == FOUND:
            return True
    return False


@inner
def descend(stack: Stack, rounds: Rounds, goal: Goal, until: int) -> int:
    """Follow the top node from where it waited, until it is closed, is a plan, or waits again."""
    node = stack.nodes[stack.state[0].top]
    now, cursor = node.round, node.cursor
    if node.stage == AT_GOAL:
        return _finish(stack, rounds, goal, now, cursor)
    if node.stage == TESTING:
        rounds.tests[now, cursor, 2] ^= 1  # the other side of the test on which it split
        cursor += 1
    while now < rounds.settings[HORIZON]:
        if now + 1 == len(rounds.lines):
            return abandon(stack)
        cursor = cursor or _decide_easy_tests(stack, rounds, now)
        if not _decide_tests(stack, rounds, now, cursor, until):
            return CLOSED
        moved = _apply_moves(rounds, now)
        if not moved:
            break
        now, cursor = now + 1, 0
        _list_tests(rounds, now, moved)
    return _finish(stack, rounds, goal, now, 0)


@inline
def _decide_easy_tests(stack: Stack, rounds: Rounds, now: int) -> int:
    """Decide the tests that need no pivot, put them first, and return their number.

    The nodes under the round's splits then share that work.
    """
    state, tests, lines, decided = stack.state[0], rounds.tests[now], rounds.lines[now], 0
    state.work += 1 + rounds.counts[now, TESTS] // 8
    for i in range(rounds.counts[now, TESTS]):
        v, j = tests[i, 0], tests[i, 1]
        # Column 0 is the lead with no flow, and one voter's change alters it by at most 2.
        lead = _lead(rounds, rounds.weights, lines, v, j)
        side = HOLDS if lead >= 1 else FAILS
        if lead - 2 * state.movable < 1 <= lead + 2 * state.movable:
            _draft_test(stack.rows[draft(stack)], rounds, lines, v, j)
            side = evident_side(stack)
        if side != UNDECIDED:
            tests[i, 0], tests[i, 1] = tests[decided, 0], tests[decided, 1]
            tests[decided, 0], tests[decided, 1], tests[decided, 2] = v, j, side
            decided += 1
    return decided


@inline
def _decide_tests(stack: Stack, rounds: Rounds, now: int, start: int, until: int) -> bool:
    """Decide the round's tests from this one on, unless the node is closed or suspended."""
    state, tests, lines = stack.state[0], rounds.tests[now], rounds.lines[now]
    for cursor in range(start, rounds.counts[now, TESTS]):
        v, j, top = tests[cursor, 0], tests[cursor, 1], state.top
        node = stack.nodes[top]
        node.stage, node.round, node.cursor = TESTING, now, cursor
        _draft_test(stack.rows[draft(stack)], rounds, lines, v, j)
        if rounds.settings[GUIDED]:
            side = follow(stack, HOLDS if _lead(rounds, rounds.guide, lines, v, j) >= 1 else FAILS)
        else:
            side = split(stack)
        if side == CLOSED:
            return False
        tests[cursor, 2] = side
        if state.work >= until and state.top > top and draft(stack) + 2 < len(stack.rows):
            node = stack.nodes[state.top]
            node.stage, node.round, node.cursor = START, now, cursor + 1
            suspend(stack)
            return False
    return True


@inline
def _lead(rounds: Rounds, weights: Floats, lines: Indices, v: int, j: int) -> float:
    """By how much j outweighs v and its other neighbours, in column 0 of these weights."""
    lead: float = 2 * weights[lines[j], 0] - weights[lines[v], 0]
    for i in range(rounds.graph[v], rounds.graph[v + 1]):
        lead -= weights[lines[rounds.graph[i]], 0]
    return lead


@inline
def _draft_test(row: Floats, rounds: Rounds, lines: Indices, v: int, j: int) -> None:
    weights, graph = rounds.weights, rounds.graph
    for block in range(len(row) >> 3):
        at = block * LANES
        total = if_greater(fill(1.0 - at), places(), fill(-1.0), fill(0.0))  # −1 in column 0
        total = fused(total, fill(2.0), load(weights[lines[j]], at))
        total = fused(total, fill(-1.0), load(weights[lines[v]], at))
        for edge in range(graph[v], graph[v + 1]):
            total = fused(total, fill(-1.0), load(weights[lines[graph[edge]]], at))
        store(row, at, total)


@inline
def _apply_moves(rounds: Rounds, now: int) -> int:
    """Make the next round's weights from this round's outcomes, and return how many types moved.

    Each new line merges two types that were not empty, so all rounds add fewer lines than types.
    """
    before, after, moves = rounds.lines[now], rounds.lines[now + 1], rounds.moves
    tests, count = rounds.tests[now], 0
    for i in range(rounds.counts[now, TESTS]):
        moves[count, 0], moves[count, 1] = tests[i, 0], tests[i, 1]
        count += tests[i, 2] == HOLDS
    if not count:
        return 0
    for v in range(len(before)):
        after[v] = before[v]
    for i in range(count):
        after[moves[i, 0]] = EMPTY
    used, weights, guide = rounds.counts[now, WEIGHTS], rounds.weights, rounds.guide
    for i in range(count):
        line, j = before[moves[i, 0]], moves[i, 1]
        if after[j] != EMPTY:
            add_rows(weights[used], weights[after[j]], 1.0, weights[line])
            guide[used, 0] = guide[after[j], 0] + guide[line, 0]
            line, used = used, used + 1
        after[j] = line
    rounds.counts[now + 1, WEIGHTS] = used
    return count


@inline
def _list_tests(rounds: Rounds, now: int, moved: int) -> None:
    """A test that failed can hold now only if j has gained, or another neighbour has left for
    somewhere other than v. A type that moved, and was refilled, is tested afresh."""
    graph, marks, lines, touched = rounds.graph, rounds.marks, rounds.lines[now], 0
    for i in range(moved):
        v, j = rounds.moves[i, 0], rounds.moves[i, 1]
        touched = _mark(rounds, touched, v, AFRESH)
        touched = _mark(rounds, touched, j, GAINED)
        for edge in range(graph[v], graph[v + 1]):
            touched = _mark(rounds, touched, graph[edge], NEAR if graph[edge] == j else AFRESH)
        for edge in range(graph[j], graph[j + 1]):
            touched = _mark(rounds, touched, graph[edge], NEAR)
    for v in range(0 if rounds.settings[SKIPS] else len(lines)):
        touched = _mark(rounds, touched, v, AFRESH)
    # Here and in `_mark`, an entry is always written, and counted only if it is wanted: a branch
    # on it could not be predicted.
    tests, count = rounds.tests[now], 0
    for i in range(touched):
        v = rounds.touched[i]
        living, afresh = lines[v] != EMPTY, marks[v] & AFRESH
        for edge in range(graph[v], graph[v + 1]):
            j = graph[edge]
            tests[count, 0], tests[count, 1] = v, j
            count += living & (lines[j] != EMPTY) & (afresh | marks[j] & GAINED != 0)
    rounds.counts[now, TESTS] = count
    for i in range(touched):
        marks[rounds.touched[i]] = 0


@inline
def _mark(rounds: Rounds, touched: int, v: int, bit: int) -> int:
    """Return the new number of types that have a mark."""
    rounds.touched[touched], fresh = v, rounds.marks[v] == 0
    rounds.marks[v] |= bit
    return touched + int(fresh)


@inline
def _finish(stack: Stack, rounds: Rounds, goal: Goal, now: int, denied: int) -> int:
    lines, blocs = rounds.lines[now], 0
    for v in range(len(lines)):
        goal.blocs[blocs, 0], goal.blocs[blocs, 1] = lines[v], v
        blocs += lines[v] != EMPTY
    node = stack.nodes[stack.state[0].top]
    node.stage, node.round = AT_GOAL, now
    return branch_on_goal(stack, goal, rounds.weights, blocs, denied)
