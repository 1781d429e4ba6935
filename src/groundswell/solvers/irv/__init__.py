"""Instant runoff with no diffusion: a search over elimination orders, from the last round back."""

from collections.abc import Iterator, Sequence
from contextlib import nullcontext, suppress
from heapq import heappop, heappush
from time import perf_counter

from groundswell.actions.add import Add
from groundswell.actions.replace import Replace
from groundswell.actions.swap import Swap
from groundswell.model.ballots import count_ballots
from groundswell.problem import Problem
from groundswell.rules.irv import InstantRunoff
from groundswell.solvers.core.method import Over, Stepwise
from groundswell.solvers.core.state import SearchState
from groundswell.solvers.irv.merged import can_merge
from groundswell.solvers.irv.piles import Piles

NETWORK_TYPES = 6_000
"""Past this, a linear program over the whole network is too slow to solve for each order."""


class EliminationOrders(Stepwise):
    @staticmethod
    def supports(problem: Problem) -> bool:
        scenario = problem.scenario
        if not isinstance(scenario.rule, InstantRunoff) or scenario.diffusion.schedule != "none":
            return False
        if can_merge(problem):
            return True
        adds_anything = Add() in scenario.actions and not problem.campaign.recruits
        if not adds_anything and {Swap(), Replace()}.isdisjoint(scenario.actions):
            return True
        return (
            count_ballots(scenario.size, scenario.truncated) * len(scenario.groups) <= NETWORK_TYPES
        )

    def steps(self) -> Iterator[object]:
        return run_together([self.search], self.search)


def run_together(
    searches: Sequence[SearchState], clock: SearchState
) -> Iterator[tuple[SearchState, float]]:
    """Find the cheapest plan for any of these targets of one scenario, until `clock` runs out.

    After each step it gives the search that took it, and the seconds.
    """
    with clock.starting_up():
        from groundswell.solvers.irv.search import Search
    piles = Piles.of(clock.problem.scenario)
    waiting = [(0.0, turn, Search(search, piles)) for turn, search in enumerate(searches)]
    while waiting:
        _, turn, orders = heappop(waiting)
        search, started = searches[turn], perf_counter()
        with nullcontext() if search is clock else clock.interruptible(search.stop), suppress(Over):
            clock.watch_clock()
            if orders.step():
                heappush(waiting, (orders.bound, turn, orders))
        yield search, perf_counter() - started
        if search.best is not None and search.options.budget is not None:
            return
        for other in searches:
            if other is not search:
                other.ceiling = min(other.ceiling, search.cutoff)
