"""What a search wants of an ending, and a bound that shows when a state cannot lead to one."""

from collections.abc import Callable
from functools import cache, lru_cache
from itertools import chain, compress, islice
from typing import NamedTuple

import numpy as np

from groundswell.diffusion.orders.blocs import Blocs
from groundswell.diffusion.orders.prospects import Prospects, Route
from groundswell.diffusion.sparse import Whole, indices, largest, whole
from groundswell.model.conditions import AtLeast, Condition, Inequality
from groundswell.model.society import Society
from groundswell.model.statistics import BallotTable, Statistic

CACHED_CELLS = 10_000_000


class Goal(NamedTuple):
    size: int
    """The number of candidates."""
    met: Callable[[Society], bool]
    necessary: Callable[[bool], Condition]
    """A condition over statistics of the ballots that holds whenever the goal is met. Its argument
    says whether the search has run long enough for one that is slow to build."""


class Bound:
    """Gives each inequality of a goal its best: every bloc ends where that one would like it to."""

    def __init__(self, goal: Goal, start: Blocs, watch: Callable[[], None], thorough: bool) -> None:
        self._condition, self._watch, self.thorough = goal.necessary(thorough), watch, thorough
        self._table = BallotTable(goal.size, [ballot for _, ballot in start.types])
        self._voters = sum(start.weights)
        remembered = lru_cache(maxsize=CACHED_CELLS // len(start.types))
        self._values, self._worths = remembered(self._values_of), remembered(self._worths_of)

    def is_hopeless(self, blocs: Blocs) -> bool:
        """Whether the goal is out of reach even if all but the immovable types go where it likes.

        This needs no prospects, so it is quick on any society.
        """
        fixed = blocs.immovable()
        weights = indices(blocs.weights[own] for own in fixed)
        loose = self._voters - int(weights.sum())

        def is_possible(inequality: Inequality) -> bool:
            worths = self._worths(inequality)
            best = int(worths[fixed] @ weights) + loose * int(worths.max())
            return inequality.constant + best >= 0

        return not _Outlook(is_possible).may_hold(self._condition)

    def barred(self, blocs: Blocs, prospects: Prospects, settles: bool) -> set[Route] | None:
        """Moves after which no ending meets the goal; None when none does from here at all.

        `settles` says that no horizon cuts an order short.
        """
        places = self._final_places(blocs, prospects, settles)
        ends = indices(chain.from_iterable(places))
        starts = np.cumsum([0, *map(len, places)])[:-1]
        weights = indices(blocs.weights)

        def best(inequality: Inequality) -> Whole:
            hopes: Whole = np.maximum.reduceat(self._worths(inequality)[ends], starts)
            return hopes

        @cache
        def slack(inequality: Inequality) -> int:
            self._watch()
            return inequality.constant + int(best(inequality) @ weights)

        outlook = _Outlook(lambda inequality: slack(inequality) >= 0)
        if not outlook.may_hold(self._condition):
            return None
        routes = [(own, onward) for own, onwards in prospects.routes.items() for onward in onwards]
        movers, hosts = indices(chain.from_iterable(routes)).reshape(-1, 2).T
        fatal = np.zeros(len(routes), dtype=bool)
        for inequality in outlook.required(self._condition):
            # After a move its two blocs end together, so the one with higher hopes loses them.
            hopes = best(inequality)
            drop = hopes[movers] - hopes[hosts]
            fatal |= np.maximum(drop * weights[movers], -drop * weights[hosts]) > slack(inequality)
        return set(compress(routes, fatal))

    def _final_places(self, blocs: Blocs, prospects: Prospects, settles: bool) -> list[set[int]]:
        """Where the present voters of each type may end."""
        emptied = set(filter(prospects.must_move, prospects.routes)) if settles else set()
        places = [{own} for own in range(len(blocs.types))]
        for own in prospects.routes:
            self._watch()
            places[own] = prospects.places(own) - emptied
        return places

    def _values_of(self, statistic: Statistic) -> Whole:
        return statistic.values(self._table)

    def _worths_of(self, inequality: Inequality) -> Whole:
        """What one voter of each type adds, in numbers wide enough for the sum over all voters."""
        terms = [(factor, self._values(statistic)) for statistic, factor in inequality.terms]
        highest = self._voters * sum(abs(factor) * (largest(abs(v)) + 1) for factor, v in terms)
        worths: Whole = np.sum([factor * whole(v, highest) for factor, v in terms], axis=0)
        return worths


class _Outlook:
    """Which parts of a condition may hold, given which of its inequalities may."""

    def __init__(self, is_possible: Callable[[Inequality], bool]) -> None:
        self._is_possible = is_possible
        self._known: dict[Condition, bool] = {}

    def may_hold(self, part: Condition) -> bool:
        if isinstance(part, Inequality):
            return self._is_possible(part)
        if part not in self._known:
            needed, spare = part.needed, len(part.parts) - part.needed
            for inner in part.parts:
                if needed > 0 and spare >= 0:
                    possible = self.may_hold(inner)
                    needed, spare = needed - possible, spare - (not possible)
            self._known[part] = needed <= 0
        return self._known[part]

    def required(self, condition: Condition) -> set[Inequality]:
        """The inequalities without which the condition cannot hold."""
        waiting, found = [condition], {condition}
        while waiting:
            if isinstance(part := waiting.pop(), AtLeast):
                possible = list(islice(filter(self.may_hold, part.parts), part.needed + 1))
                if len(possible) == part.needed:
                    waiting += set(possible) - found
                    found.update(possible)
        return {part for part in found if isinstance(part, Inequality)}
