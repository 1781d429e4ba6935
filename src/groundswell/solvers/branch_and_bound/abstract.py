"""Abstract simulation: where voters may be, round by round, under any plan of the top node.

The invariant: for every plan of the node, each group is really at one of the types where it is
listed, and at the same one as its *mates*.

A group at v may move to j if the test can hold with all other groups placed to favour it. The move
is forced if the test cannot fail with all of them placed against it.

What is known of a node holds in all nodes under it. So they do not try the moves that it ruled
out, nor replay the first rounds, in which it had no open test.
"""

from dataclasses import dataclass

import numpy as np

from groundswell.solvers.branch_and_bound.branching import draft
from groundswell.solvers.branch_and_bound.memo import (
    Memo,
    may_lead,
    tabulate_weights,
    weight_at_point,
)
from groundswell.solvers.branch_and_bound.rounds import Indices
from groundswell.solvers.branch_and_bound.stack import Records, Stack
from groundswell.solvers.jit.bits import Bits, Sets, lowest, none_like, without_lowest
from groundswell.solvers.jit.bundles import Bundle
from groundswell.solvers.jit.decorators import Ints, inline

MOST_NEIGHBOURS = 62
EFFORT = 20
"""The work that one simulation may take, for each link of the graph."""

PROGRESS = np.dtype(
    [
        ("round", "i8"),
        ("horizon", "i8"),
        ("inherits", "i8"),  # for how many rounds knowledge is handed down
        ("narrows", "i8"),  # whether a node with open tests may be judged
        ("settled", "i8"),  # the rounds that have no open test
        ("trail_length", "i8"),  # the length of the trail
        ("scatter", "f8"),  # the share of the voters that may have three places before we give up
        ("deadline", "i8"),  # the work at which this simulation is no longer worth refining
        ("score", "f8"),  # of the best open test so far; 0 when there is none
    ]
)

TWICE, THRICE, PLUS, MINUS, OCCUPIED = range(5)


@dataclass(eq=False)
class AbstractState(Bundle):
    graph: Indices
    """The neighbours of v are `graph[graph[v] : graph[v + 1]]`."""
    listed: Sets
    """For each round and type: the groups that may be there. At first, group v is at type v."""
    mates: Sets
    """For the first group of each bloc of mates: the whole bloc."""
    marked: Sets
    """The groups listed at two types or more, and at three or more; the two sides of the best open
    test; and the types where any group is listed."""
    live: Ints
    """For each round and type, a bit for each neighbour to which a move is not ruled out."""
    trail: Ints
    """For each move that was ruled out: the node's number of rows, the round, type and bit."""
    settled_at: Ints
    """For each settled round, the number of rows of the node that settled it."""
    progress: Records


@inline
def backtrack(abstract: AbstractState, rows: int) -> None:
    """Forget what was learnt in nodes with this many rows or more."""
    progress = abstract.progress[0]
    while progress.settled and abstract.settled_at[progress.settled - 1] >= rows:
        progress.settled -= 1
    while progress.trail_length and abstract.trail[progress.trail_length - 1, 0] >= rows:
        progress.trail_length -= 1
        entry = abstract.trail[progress.trail_length]
        abstract.live[entry[1], entry[2]] |= entry[3]


@inline
def begin(stack: Stack, memo: Memo, abstract: AbstractState) -> None:
    """Start a simulation of the top node, after the rounds that are settled."""
    progress = abstract.progress[0]
    progress.round, progress.score = progress.settled, 0
    progress.deadline = stack.state[0].work + EFFORT * len(abstract.graph)
    abstract.marked[OCCUPIED] = _occupied(abstract)
    _mark_groups(abstract)
    tabulate_weights(stack, memo)


@inline
def play_round(stack: Stack, memo: Memo, abstract: AbstractState) -> bool:
    """Return whether anything changed. If not, nothing ever will."""
    progress = abstract.progress[0]
    now, types = progress.round, abstract.marked[OCCUPIED]
    before, after = abstract.listed[now], abstract.listed[now + 1]
    live = abstract.live[min(now, progress.inherits)]
    for v in range(len(after)):
        after[v] = none_like(types)
    while types:
        v, types = lowest(types), without_lowest(types)
        if not live[v] or _may_stay(stack, memo, abstract, v, live[v]):
            after[v] |= before[v]
    stack.state[0].work += 1 + len(before) // 16
    progress.round += 1
    if not progress.score and now < progress.inherits:
        progress.settled, abstract.settled_at[now] = now + 1, draft(stack)
    changes = none_like(types)
    for v in range(len(after)):
        changes |= before[v] ^ after[v]
    abstract.marked[OCCUPIED] = _occupied(abstract)
    _mark_groups(abstract)
    return bool(changes)


@inline
def _occupied(abstract: AbstractState) -> Bits:
    listed, alone = abstract.listed[abstract.progress[0].round], abstract.listed[0]
    types = nothing = none_like(alone[0])
    for v in range(len(listed)):
        types |= alone[v] if listed[v] else nothing
    return types


@inline
def _mark_groups(abstract: AbstractState) -> None:
    """Mark the groups that have several places, and make mates of those sure to be together."""
    listed, types = abstract.listed[abstract.progress[0].round], abstract.marked[OCCUPIED]
    once = twice = thrice = none_like(types)
    while types:
        here, types = listed[lowest(types)], without_lowest(types)
        once, twice, thrice = once | here, twice | once & here, thrice | twice & here
    abstract.marked[TWICE], abstract.marked[THRICE] = twice, thrice
    types = abstract.marked[OCCUPIED]
    while types:
        sure, types = listed[lowest(types)] & ~twice, without_lowest(types)
        if sure:
            abstract.mates[lowest(sure)] = sure


@inline
def _may_stay(stack: Stack, memo: Memo, abstract: AbstractState, v: int, live: int) -> bool:
    """List the groups at v wherever they may move, and return whether they may also stay."""
    progress, graph = abstract.progress[0], abstract.graph
    before, after = abstract.listed[progress.round], abstract.listed[progress.round + 1]
    near, twice_near = before[v], none_like(before[v])
    for edge in range(graph[v], graph[v + 1]):
        twice_near |= near & before[graph[edge]]
        near |= before[graph[edge]]
    # Groups `near` may be at v or beside it. Those `confined` are there under every plan: all their
    # places are. The best case for j counts for it all that may be at j, and against it only the
    # confined that cannot be. The worst case counts for it only those sure to be at j.
    unsure = near & abstract.marked[TWICE]
    confined = near & ~unsure | twice_near & ~abstract.marked[THRICE]
    while live:
        j, bit, live = graph[graph[v] + lowest(live)], live & -live, live & live - 1
        plus, minus = before[j], confined & ~before[j]
        if not plus or not may_lead(stack, memo, plus, minus, 1):
            _rule_out(stack, abstract, v, bit)
        elif not may_lead(stack, memo, near & ~plus | twice_near, plus & ~unsure, 0):
            after[j] |= before[v]
            return False
        elif not unsure:
            after[j] |= before[v]
            _score_test(memo, abstract, plus, minus, before[v])
        else:
            after[j] |= _movers(stack, memo, abstract, plus, minus, before[v])
    return True


@inline
def _movers(
    stack: Stack, memo: Memo, abstract: AbstractState, plus: Bits, minus: Bits, here: Bits
) -> Bits:
    """Of the groups here, those for whom the test may hold once they count against it."""
    rest = here & ~minus
    if not rest or weight_at_point(memo, plus & ~rest) > weight_at_point(memo, minus | rest):
        return here
    while rest and stack.state[0].work < abstract.progress[0].deadline:
        bloc = abstract.mates[lowest(rest)]
        rest &= ~bloc
        if not may_lead(stack, memo, plus & ~bloc, minus | bloc, 1):
            here &= ~bloc
    return here


@inline
def _rule_out(stack: Stack, abstract: AbstractState, v: int, bit: int) -> None:
    progress = abstract.progress[0]
    if progress.round < progress.inherits:
        abstract.live[progress.round, v] ^= bit
        entry = abstract.trail[progress.trail_length]
        entry[0], entry[1], entry[2], entry[3] = draft(stack), progress.round, v, bit
        progress.trail_length += 1


@inline
def _score_test(memo: Memo, abstract: AbstractState, plus: Bits, minus: Bits, movers: Bits) -> None:
    """Keep the open test with most voters, times its distance from the point, to split on."""
    progress, leading = abstract.progress[0], weight_at_point(memo, plus)
    distance = abs(leading - weight_at_point(memo, minus) - 0.5)
    score = (1 + weight_at_point(memo, movers) + leading) * (1 + distance)
    if score > progress.score:
        progress.score, abstract.marked[PLUS], abstract.marked[MINUS] = score, plus, minus
