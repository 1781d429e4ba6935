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
    abandon,
    draft,
    follow,
    resume,
    split,
)
from groundswell.solvers.branch_and_bound.goal import FOUND, Goal, branch_on_goal
from groundswell.solvers.branch_and_bound.stack import Stack
from groundswell.solvers.jit.bundles import Bundle
from groundswell.solvers.jit.decorators import Floats, Ints, inline, inner, kernel
from groundswell.solvers.jit.lanes import add_rows

Indices = NDArray[np.int32]

START, TESTING, AT_GOAL = range(3)
"""The stages at which a node may wait."""

EMPTY = 0
"""The line of the weight of a type that holds nobody."""

WEIGHTS, TESTS, LIVING = range(3)
"""What `Rounds.counts` counts."""
HORIZON, SKIPS, GUIDED = range(3)
GAINED, LEFT = 1, 2
"""The bits of `Rounds.changes`."""


@dataclass(eq=False)
class Rounds(Bundle):
    weights: Floats
    """Rows: nothing, then the start weights, then the sums that merging has made."""
    graph: Indices
    """The neighbours of v are `graph[graph[v] : graph[v + 1]]`."""
    lines: Indices
    """For each round and type, its line in `weights`."""
    living: Indices
    """For each round, the types that are not empty."""
    tests: Indices
    """For each round and test: v, j and the outcome."""
    counts: Ints
    changes: Indices
    """For each type: what happened to it in the round just ended, and where it went."""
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
        if resume(stack) and descend(stack, rounds, goal) == FOUND:
            return True
    return False


@inner
def descend(stack: Stack, rounds: Rounds, goal: Goal) -> int:
    """Follow the top node from where it waited, until it is closed or is a plan."""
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
        if not _decide_round(stack, rounds, now, cursor):
            return CLOSED
        if not _apply_moves(rounds, now):
            break
        now, cursor = now + 1, 0
        _list_tests(rounds, now)
    return _finish(stack, rounds, goal, now, 0)


@inline
def _decide_round(stack: Stack, rounds: Rounds, now: int, start: int) -> bool:
    """Decide the round's tests from this one on. Return False if the node is closed."""
    state, tests, lines = stack.state[0], rounds.tests[now], rounds.lines[now]
    mover = -1  # at most one neighbour has a majority, so a type that moves needs no more tests
    for cursor in range(start - 1, -1, -1):
        if tests[cursor, 0] != tests[start - 1, 0]:
            break
        mover = tests[cursor, 0] if tests[cursor, 2] == HOLDS else mover
    state.work += 1 + (rounds.counts[now, TESTS] - start) // 8
    for cursor in range(start, rounds.counts[now, TESTS]):
        v, j = tests[cursor, 0], tests[cursor, 1]
        side = FAILS
        if v != mover:
            # Column 0 is the lead with no flow, and one voter's change alters it by at most 2.
            lead = _lead(rounds, rounds.weights, lines, v, j)
            if lead - 2 * state.movable >= 1:
                side = HOLDS
            elif lead + 2 * state.movable >= 1:
                node = stack.nodes[state.top]
                node.stage, node.round, node.cursor = TESTING, now, cursor
                _draft_test(stack.rows[draft(stack)], rounds, lines, v, j)
                if rounds.settings[GUIDED]:
                    moves = _lead(rounds, rounds.guide, lines, v, j) >= 1
                    side = follow(stack, HOLDS if moves else FAILS)
                else:
                    side = split(stack)
        if side == CLOSED:
            return False
        tests[cursor, 2] = side
        mover = v if side == HOLDS else mover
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
    add_rows(row, rounds.weights[lines[j]], -1.0, rounds.weights[lines[v]])
    for i in range(rounds.graph[v], rounds.graph[v + 1]):
        other = rounds.graph[i]
        if other != j and lines[other] != EMPTY:
            add_rows(row, row, -1.0, rounds.weights[lines[other]])
    row[0] -= 1


@inline
def _apply_moves(rounds: Rounds, now: int) -> bool:
    """Make the next round's weights from this round's outcomes. Return whether anybody moved.

    Each new line merges two living types, so all rounds together add fewer lines than types.
    """
    before, after, changes = rounds.lines[now], rounds.lines[now + 1], rounds.changes
    tests, moved = rounds.tests[now], False
    for v in range(len(before)):
        after[v], changes[v, 0] = before[v], 0
    for i in range(rounds.counts[now, TESTS]):
        if tests[i, 2] == HOLDS:
            v, moved = tests[i, 0], True
            after[v], changes[v, 0], changes[v, 1] = EMPTY, LEFT, tests[i, 1]
    if not moved:
        return False
    used, living = rounds.counts[now, WEIGHTS], 0
    for place in range(rounds.counts[now, LIVING]):
        v = rounds.living[now, place]
        if changes[v, 0] & LEFT:
            j = changes[v, 1]
            changes[j, 0] |= GAINED
            if after[j] == EMPTY:
                after[j] = before[v]
            else:
                weights = rounds.weights
                add_rows(weights[used], weights[after[j]], 1.0, weights[before[v]])
                rounds.guide[used, 0] = rounds.guide[after[j], 0] + rounds.guide[before[v], 0]
                after[j] = used
                used += 1
    for place in range(rounds.counts[now, LIVING]):
        v = rounds.living[now, place]
        rounds.living[now + 1, living] = v
        living += after[v] != EMPTY
    rounds.counts[now + 1, WEIGHTS], rounds.counts[now + 1, LIVING] = used, living
    return True


@inline
def _list_tests(rounds: Rounds, now: int) -> None:
    """A test that failed can hold now only if j has gained, or another neighbour has left for
    somewhere other than v. A type that moved, and was refilled, is tested afresh."""
    graph, changes, tests, count = rounds.graph, rounds.changes, rounds.tests[now], 0
    for place in range(rounds.counts[now, LIVING]):
        v = rounds.living[now, place]
        afresh = not rounds.settings[SKIPS] or changes[v, 0] & LEFT != 0
        for i in range(graph[v], graph[v + 1]):
            afresh |= (changes[graph[i], 0] & LEFT != 0) & (changes[graph[i], 1] != v)
        for i in range(graph[v], graph[v + 1]):
            j = graph[i]
            if rounds.lines[now, j] != EMPTY and (afresh or changes[j, 0] & GAINED):
                tests[count, 0], tests[count, 1] = v, j
                count += 1
    rounds.counts[now, TESTS] = count


@inline
def _finish(stack: Stack, rounds: Rounds, goal: Goal, now: int, denied: int) -> int:
    blocs = rounds.counts[now, LIVING]
    for bloc in range(blocs):
        v = rounds.living[now, bloc]
        goal.blocs[bloc, 0], goal.blocs[bloc, 1] = rounds.lines[now, v], v
    node = stack.nodes[stack.state[0].top]
    node.stage, node.round = AT_GOAL, now
    return branch_on_goal(stack, goal, rounds.weights, blocs, denied)
