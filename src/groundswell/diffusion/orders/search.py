"""A depth-first search of the basic process's orders.

At each state it works out what may still happen, gives up if that cannot meet the goal, makes the
moves that commute with all others, and branches on a small stubborn set. Between states it runs a
whole order at random, which finds a common ending early, however large the society.
"""

from collections.abc import Callable, Hashable, Iterator
from random import Random
from typing import NamedTuple

from groundswell.diffusion.orders.blocs import Blocs
from groundswell.diffusion.orders.goal import Bound, Goal
from groundswell.diffusion.orders.prospects import Prospects, Route
from groundswell.diffusion.orders.stubborn import StubbornSets
from groundswell.model.plan import Order
from groundswell.model.society import Society

Watch = Callable[[], None]

FEW = 20
"""From so many types on, a quick look for a hopeless goal comes before any search."""
PATIENCE = 600
"""The goal's full bound is used once states with this many types in all have been searched."""
THOROUGH = 300
"""After so many states, the bound is worth a condition that is slow to build."""
SEEDS = 30
"""How many stubborn sets are grown in search of a small one."""
REMEMBERED_CELLS = 20_000_000


class Ending(NamedTuple):
    """A society in which no type can move, or the horizon is reached, and an order to it."""

    society: Society
    order: Order


class Memory:
    """The states met lately. Forgetting one costs time, and may repeat an ending; it loses none."""

    def __init__(self, types: int) -> None:
        self._room = REMEMBERED_CELLS // (types + 10)
        self._states: set[Hashable] = set()

    def is_new(self, state: Hashable) -> bool:
        if state in self._states:
            return False
        if len(self._states) > self._room:
            self._states.clear()
        self._states.add(state)
        return True


class OrderSearch:
    def __init__(self, start: Blocs, rounds: int | None, goal: Goal | None, watch: Watch) -> None:
        self._start, self._watch = start, watch
        self._horizon = len(start.types) if rounds is None else rounds
        self._goal = goal
        self._bound: Bound | None = None
        self._memory = Memory(len(start.types))
        self._searched = 0

    def endings(self) -> Iterator[Ending]:
        """All endings, but for some that cannot meet the goal."""
        start = self._start
        able = list(start.able(range(len(start.types))))
        if not able or not self._horizon:
            yield _ending(start)
            return
        if self._goal and len(start.types) >= FEW and self._bound_of(self._goal).is_hopeless(start):
            return
        branches = [iter([(start.copy(), able)])]
        while branches:
            self._watch()
            if (branch := next(branches[-1], None)) is None:
                branches.pop()
                continue
            blocs, able = branch
            if not self._memory.is_new(tuple(blocs.weights)):
                continue
            if not able or len(blocs.order) == self._horizon:
                yield _ending(blocs)
                continue
            yield from self._dive()
            self._searched += 1
            branches.append(self._branches(blocs, able))

    def _dive(self) -> Iterator[Ending]:
        """The ending of one random order, if it is new."""
        blocs, random = self._start.copy(), Random(self._searched)
        waiting = list(range(len(blocs.types)))
        while waiting and len(blocs.order) < self._horizon:
            turn = random.randrange(len(waiting))
            waiting[turn], waiting[-1] = waiting[-1], waiting[turn]
            if (destination := blocs.move(own := waiting.pop())) is not None:
                waiting += blocs.neighbours(own) + blocs.neighbours(destination)
        if self._memory.is_new(tuple(blocs.weights)):
            yield _ending(blocs)

    def _branches(self, blocs: Blocs, able: list[int]) -> Iterator[tuple[Blocs, list[int]]]:
        """Later states that between them lead to all hopeful endings, and who can move in each."""
        prospects = Prospects(blocs, able, self._watch)
        movable = list(prospects.routes)
        # A horizon that can cut an order short makes every move compete with every other.
        settles = len(blocs.order) + len(movable) <= self._horizon
        if (barred := self._barred(blocs, prospects, settles)) is None:
            return
        sets = StubbornSets(blocs, prospects, barred)
        if settles and self._make_free_moves(blocs, sets, able):
            yield blocs, list(blocs.able(movable))
            return
        able.sort(key=blocs.weights.__getitem__, reverse=True)
        for mover in self._fewest_to_try(sets, able) if settles else able:
            after = blocs.copy()
            if (mover, after.move(mover)) not in barred:
                yield after, list(after.able(movable))

    def _barred(self, blocs: Blocs, prospects: Prospects, settles: bool) -> set[Route] | None:
        if self._goal is None or self._searched * len(blocs.types) < PATIENCE:
            return set()
        return self._bound_of(self._goal).barred(blocs, prospects, settles)

    def _bound_of(self, goal: Goal) -> Bound:
        thorough = self._searched >= THOROUGH
        if self._bound is None or self._bound.thorough != thorough:
            self._bound = Bound(goal, self._start, self._watch, thorough)
        return self._bound

    def _make_free_moves(self, blocs: Blocs, sets: StubbornSets, able: list[int]) -> bool:
        """Make each move that is a stubborn set by itself, and say whether there was one."""
        before = len(blocs.order)
        for own in blocs.able(able):
            self._watch()
            if sets.movers(own, most=1):
                blocs.move(own)
        return len(blocs.order) > before

    def _fewest_to_try(self, sets: StubbornSets, able: list[int]) -> list[int]:
        fewest = able
        for turn, seed in enumerate(able[:SEEDS]):
            if len(fewest) > 2:
                self._watch()
                fewest = sets.movers(seed, len(fewest) - 1, tried=able[:turn]) or fewest
        return fewest


def _ending(blocs: Blocs) -> Ending:
    return Ending(blocs.society, tuple(blocs.types[own] for own in blocs.order))
