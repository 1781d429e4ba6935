"""Abstract simulation: where voters may be, round by round, under any plan of the top node.

The invariant: for every plan of the node, each group is really at one of the types where it is
listed, and at the same one as its *mates*.

A group at v may move to j if the test can hold with all other groups placed to favour it. The move
is forced if the test cannot fail with all of them placed against it.

What is known of a node holds in all nodes under it. So they do not try the moves that it struck
out, nor replay the first rounds, in which it had no open test.
"""

from dataclasses import dataclass

import numpy as np

from groundswell.solvers.branch_and_bound.branching import draft
from groundswell.solvers.branch_and_bound.memo import Memo, look_at_point, may_lead, weight_at_point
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
        ("struck", "i8"),  # the length of the trail
        ("scatter", "f8"),  # the share of the voters that may have three places before we give up
        ("deadline", "i8"),  # the work at which this simulation is no longer worth refining
        ("merit", "f8"),  # of the best open test so far; 0 when there is none
    ]
)

TWICE, THRICE, PLUS, MINUS, OCCUPIED = range(5)


@dataclass(eq=False)
class Whereabouts(Bundle):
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
    """For each round and type, a bit for each neighbour to which a move is not struck out."""
    trail: Ints
    """For each move that was struck out: the node's number of rows, the round, type and bit."""
    settled_at: Ints
    """For each settled round, the number of rows of the node that settled it."""
    progress: Records


@inline
def back_up(where: Whereabouts, rows: int) -> None:
    """Forget what was learnt in nodes with this many rows or more."""
    progress = where.progress[0]
    while progress.settled and where.settled_at[progress.settled - 1] >= rows:
        progress.settled -= 1
    while progress.struck and where.trail[progress.struck - 1, 0] >= rows:
        progress.struck -= 1
        entry = where.trail[progress.struck]
        where.live[entry[1], entry[2]] |= entry[3]


@inline
def begin(stack: Stack, memo: Memo, where: Whereabouts) -> None:
    progress = where.progress[0]
    progress.round, progress.merit = progress.settled, 0
    progress.deadline = stack.state[0].work + EFFORT * len(where.graph)
    where.marked[OCCUPIED] = _occupied(where)
    _take_stock(where)
    look_at_point(stack, memo)


@inline
def play_round(stack: Stack, memo: Memo, where: Whereabouts) -> bool:
    """Return whether anything changed. If not, nothing ever will."""
    progress = where.progress[0]
    now, types = progress.round, where.marked[OCCUPIED]
    before, after = where.listed[now], where.listed[now + 1]
    live = where.live[min(now, progress.inherits)]
    for v in range(len(after)):
        after[v] = none_like(types)
    while types:
        v, types = lowest(types), without_lowest(types)
        if not live[v] or _may_stay(stack, memo, where, v, live[v]):
            after[v] |= before[v]
    stack.state[0].work += 1 + len(before) // 16
    progress.round += 1
    if not progress.merit and now < progress.inherits:
        progress.settled, where.settled_at[now] = now + 1, draft(stack)
    changes = none_like(types)
    for v in range(len(after)):
        changes |= before[v] ^ after[v]
    where.marked[OCCUPIED] = _occupied(where)
    _take_stock(where)
    return bool(changes)


@inline
def _occupied(where: Whereabouts) -> Bits:
    listed, alone = where.listed[where.progress[0].round], where.listed[0]
    types = nothing = none_like(alone[0])
    for v in range(len(listed)):
        types |= alone[v] if listed[v] else nothing
    return types


@inline
def _take_stock(where: Whereabouts) -> None:
    """Mark the groups that have several places, and make mates of those sure to be together."""
    listed, types = where.listed[where.progress[0].round], where.marked[OCCUPIED]
    once = twice = thrice = none_like(types)
    while types:
        here, types = listed[lowest(types)], without_lowest(types)
        once, twice, thrice = once | here, twice | once & here, thrice | twice & here
    where.marked[TWICE], where.marked[THRICE] = twice, thrice
    types = where.marked[OCCUPIED]
    while types:
        sure, types = listed[lowest(types)] & ~twice, without_lowest(types)
        if sure:
            where.mates[lowest(sure)] = sure


@inline
def _may_stay(stack: Stack, memo: Memo, where: Whereabouts, v: int, live: int) -> bool:
    """List the groups at v wherever they may move, and return whether they may also stay."""
    progress, graph = where.progress[0], where.graph
    before, after = where.listed[progress.round], where.listed[progress.round + 1]
    near, twice_near = before[v], none_like(before[v])
    for edge in range(graph[v], graph[v + 1]):
        twice_near |= near & before[graph[edge]]
        near |= before[graph[edge]]
    unsure = near & where.marked[TWICE]
    confined = near & ~unsure | twice_near & ~where.marked[THRICE]
    while live:
        j, bit, live = graph[graph[v] + lowest(live)], live & -live, live & live - 1
        plus, minus = before[j], confined & ~before[j]
        if not plus or not may_lead(stack, memo, plus, minus, 1):
            _strike_out(stack, where, v, bit)
        elif not may_lead(stack, memo, near & ~plus | twice_near, plus & ~unsure, 0):
            after[j] |= before[v]
            return False
        elif not unsure:
            after[j] |= before[v]
            _consider(memo, where, plus, minus, before[v])
        else:
            after[j] |= _movers(stack, memo, where, plus, minus, before[v])
    return True


@inline
def _movers(
    stack: Stack, memo: Memo, where: Whereabouts, plus: Bits, minus: Bits, here: Bits
) -> Bits:
    """Of the groups here, those for whom the test may hold once they count against it."""
    rest = here & ~minus
    if not rest or weight_at_point(memo, plus & ~rest) > weight_at_point(memo, minus | rest):
        return here
    while rest and stack.state[0].work < where.progress[0].deadline:
        bloc = where.mates[lowest(rest)]
        rest &= ~bloc
        if not may_lead(stack, memo, plus & ~bloc, minus | bloc, 1):
            here &= ~bloc
    return here


@inline
def _strike_out(stack: Stack, where: Whereabouts, v: int, bit: int) -> None:
    progress = where.progress[0]
    if progress.round < progress.inherits:
        where.live[progress.round, v] ^= bit
        entry = where.trail[progress.struck]
        entry[0], entry[1], entry[2], entry[3] = draft(stack), progress.round, v, bit
        progress.struck += 1


@inline
def _consider(memo: Memo, where: Whereabouts, plus: Bits, minus: Bits, movers: Bits) -> None:
    """Weigh an open test as the one to split on: by its voters, and its distance from the point."""
    progress, leading = where.progress[0], weight_at_point(memo, plus)
    distance = abs(leading - weight_at_point(memo, minus) - 0.5)
    merit = (1 + weight_at_point(memo, movers) + leading) * (1 + distance)
    if merit > progress.merit:
        progress.merit, where.marked[PLUS], where.marked[MINUS] = merit, plus, minus
