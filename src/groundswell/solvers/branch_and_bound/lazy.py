"""The lazy walk: split only on the tests that matter most, and prune by abstract simulation.

A node is no more than its rows. It is closed when the target loses even with every group credited
for the best of its places. When no test is open, each group has one place and its true credits.
"""

from groundswell.solvers.branch_and_bound.abstract import (
    MINUS,
    OCCUPIED,
    PLUS,
    THRICE,
    AbstractState,
    backtrack,
    begin,
    play_round,
)
from groundswell.solvers.branch_and_bound.branching import (
    CLOSED,
    abandon,
    draft,
    resume,
    split,
    suspend,
)
from groundswell.solvers.branch_and_bound.goal import FOUND, Goal, branch_on_goal, narrow
from groundswell.solvers.branch_and_bound.memo import Memo, forget, weight_at_point, write_question
from groundswell.solvers.branch_and_bound.stack import Stack
from groundswell.solvers.jit.bits import lowest, none_like, without_lowest
from groundswell.solvers.jit.decorators import inline, kernel
from groundswell.solvers.jit.lanes import LANES, larger, load, store

MOST_OPEN_ROUNDS = 20
"""A simulation with an open test stops after so many rounds, or once too large a share of the
voters has three places or more: it would hardly close the node."""
RAISE_SCATTER, LOWER_SCATTER = 1.01, 0.9997
"""That share rises when a node is closed just under it, and sinks whenever it is passed."""


@kernel
def walk_lazily(stack: Stack, memo: Memo, abstract: AbstractState, goal: Goal, work: int) -> bool:
    """Search waiting nodes for this much work. Return True at once if the top node is a plan."""
    state = stack.state[0]
    until = state.work + work
    while state.top >= state.bottom and state.work < until:
        backtrack(abstract, draft(stack))
        if resume(stack) and _descend(stack, memo, abstract, goal, until) == FOUND:
            return True
    return False


@inline
def _descend(stack: Stack, memo: Memo, abstract: AbstractState, goal: Goal, until: int) -> int:
    """Follow the top node until it is closed or is a plan, or the work is done."""
    progress = abstract.progress[0]
    until = max(until, stack.state[0].work + 1)  # at least one step, whatever resuming has cost
    while stack.state[0].work < until:
        ended, rows = _simulate(stack, memo, abstract), draft(stack)
        groups = _credit(abstract, goal) if ended else 0
        if not progress.score:  # no test is open, so the simulation was exact
            return branch_on_goal(stack, goal, memo.weights, groups, 0) if ended else abandon(stack)
        if ended and progress.narrows and narrow(stack, goal, memo.weights, groups) == CLOSED:
            progress.scatter *= RAISE_SCATTER if _scattered(memo, abstract, 0.8) else 1.0
            return CLOSED
        if rows == draft(stack):  # otherwise the node was narrowed, and is simulated again
            write_question(stack.rows[rows], memo, abstract.marked[PLUS], abstract.marked[MINUS], 1)
            if split(stack) == CLOSED:
                return CLOSED
            if rows == draft(stack):
                forget(stack)  # the test was not open after all: a remembered point was off
    if draft(stack) + 2 >= len(stack.rows):
        return abandon(stack)
    suspend(stack)
    return CLOSED


@inline
def _simulate(stack: Stack, memo: Memo, abstract: AbstractState) -> bool:
    """Simulate the top node abstractly. Return whether that reached the end of diffusion."""
    progress = abstract.progress[0]
    begin(stack, memo, abstract)
    while progress.round < progress.horizon:
        if progress.round + 1 == len(abstract.listed):
            return False
        if not play_round(stack, memo, abstract):
            break
        too_long = progress.round > MOST_OPEN_ROUNDS or stack.state[0].work > progress.deadline
        if progress.score and (too_long or _scattered(memo, abstract, 1.0)):
            progress.scatter = max(progress.scatter * LOWER_SCATTER, 0.05)
            return False
    return True


@inline
def _scattered(memo: Memo, abstract: AbstractState, part: float) -> bool:
    """Whether the groups with three places or more weigh over this part of the limit."""
    scattered = weight_at_point(memo, abstract.marked[THRICE])
    everyone = scattered + weight_at_point(memo, ~abstract.marked[THRICE])
    return bool(scattered > part * abstract.progress[0].scatter * everyone)


@inline
def _credit(abstract: AbstractState, goal: Goal) -> int:
    """Hand the goal the groups, each with the best credits of its places. Return their number."""
    listed, types = abstract.listed[abstract.progress[0].round], abstract.marked[OCCUPIED]
    groups, credited = len(listed), none_like(types)
    while types:
        v, types = lowest(types), without_lowest(types)
        rest = listed[v]
        while rest:
            first = lowest(rest)
            bloc, best = abstract.mates[first], goal.credits[groups + first]
            so_far = best if credited & bloc else goal.credits[v]
            for j in range(0, len(best), LANES):
                store(best, j, larger(load(so_far, j), load(goal.credits[v], j)))
            rest, fresh, credited = rest & ~bloc, bloc & ~credited, credited | bloc
            while fresh:
                group, fresh = lowest(fresh), without_lowest(fresh)
                goal.blocs[group, 0], goal.blocs[group, 1] = group, groups + first
    return groups
