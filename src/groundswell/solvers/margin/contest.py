"""The challengers, who share one clock and one best cost: each looks only for a cheaper plan.

They take turns, which grow longer, so that a hopeless one cannot use up the time before a close
one has lowered the bar.
"""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import partial
from math import inf

from groundswell.errors import LimitError
from groundswell.model.society import ballots_of
from groundswell.model.tally import Tally
from groundswell.problem import Problem
from groundswell.replay import Watch
from groundswell.scenario import Scenario
from groundswell.solvers import irv
from groundswell.solvers.core.options import Options, Progress
from groundswell.solvers.core.state import SearchState
from groundswell.solvers.local_search.construction import try_doing_nothing, try_simple_plans
from groundswell.solvers.margin.challenger import Challenger
from groundswell.solvers.margin.floor import Floor
from groundswell.solvers.margin.present import Present
from groundswell.solvers.solve import run_search

Method = Callable[[SearchState], None]

PROVERS = ("auto", "tree", "ilp", "paper")

FLOOR_SHARE = 0.15
OPENERS, OPENING_SHARE = 3, 0.25
"""How many challengers may try for a first plan, and with what share of the time left."""
SHORTEST_TURN, FIRST_TURN, LONG_TURN = 0.1, 1.0, 3.0
"""Seconds. A turn that proves nothing is repeated at once, unless it was a long one."""
FIRST_ROUND_SHARE = 0.15
GROWTH = 4
"""A method starts afresh at each turn, so a turn must outweigh all those before it."""


class Contest:
    def __init__(self, scenario: Scenario, options: Options) -> None:
        self._scenario, self._options = scenario, options
        self._challengers: list[Challenger] | None = None
        self.seconds = 0.0

    @property
    def ranked(self) -> list[Challenger]:
        return sorted(self._challengers or (), key=lambda each: (each.cost, each.search.bound))

    @property
    def cost(self) -> int | None:
        """That of the best plan so far."""
        plans = (challenger.search.best for challenger in self._challengers or ())
        return min((plan.cost for plan in plans if plan is not None), default=None)

    @property
    def bound(self) -> float:
        if self._challengers is None:
            return 0
        return min((challenger.search.bound for challenger in self._challengers), default=inf)

    def spend(self, work: Callable[[Watch], None], share: float = 1) -> None:
        """Do work that is no one challenger's, in this share of the time left."""
        self._spend(lambda clock: work(clock.watch_clock), share)

    def run(self, present: Present) -> None:
        if not present.winners and not present.is_settled:
            return  # any candidate might be the winner, whose plan would say nothing
        self._enter(present)
        if present.is_tie:
            self._spend(partial(self._replay_tie, present))
        elif self._open and self._options.method == "auto" and self._is_runoff:
            self._spend(self._search_orders)
        else:
            if self._options.method == "auto":
                self._spend(self._lay_floors, FLOOR_SHARE)
                self._find_any_plan()
            self._take_turns()
        if self.cost is not None:
            self.ranked[0].test_on_fresh_networks(self._options)

    def _enter(self, present: Present) -> None:
        """List the challengers, those with the most first preferences first."""
        scenario, options = self._scenario, self._options
        everyone = range(scenario.size)
        votes = Tally(scenario.size, ballots_of(scenario.society)).first_preferences(everyone)
        challengers = []
        for target in sorted(everyone, key=votes.__getitem__, reverse=True):
            if present.winners != {target}:
                challengers.append(Challenger(Problem(scenario, target), options))
                if target in present.losers and scenario.cheapest_step:
                    challengers[-1].search.prove(1, "replay", certified=True)
        self._challengers = challengers

    @property
    def _remaining(self) -> float:
        return max(0.0, (self._options.time_limit or inf) - self.seconds)

    @property
    def _ceiling(self) -> float:
        """The highest cost at which a plan would still be news."""
        budget, cost = self._options.budget, self.cost
        if budget is not None:
            return budget if cost is None else -1
        return inf if cost is None else cost - 1

    @property
    def _open(self) -> list[Challenger]:
        """Those who might yet lower the best cost, the likeliest first."""
        ceiling = self._ceiling
        hopeful = (each for each in self.ranked if each.search.bound <= ceiling)
        return [each for each in hopeful if each.search.bound < inf and not each.gave_up]

    @property
    def _is_runoff(self) -> bool:
        return irv.EliminationOrders.supports(Problem(self._scenario, 0))

    def _lay_floors(self, clock: SearchState) -> None:
        if self._scenario.diffusion.schedule == "none":
            floor = Floor(self._scenario)
            for search in [challenger.search for challenger in self._open]:
                with suppress(LimitError):  # too many candidates to state the rule
                    bound = floor.cost(search.problem.condition, clock.watch_clock)
                    search.prove(bound, "counting", certified=True)

    def _find_any_plan(self) -> None:
        """A first cost, however high, spares the others' methods all that lies beyond it."""
        for challenger in self._open[:OPENERS]:
            if self.cost is None and self._remaining:
                self._turn(challenger, OPENING_SHARE * self._remaining, try_simple_plans)

    def _take_turns(self) -> None:
        shortest = SHORTEST_TURN
        length = min(FIRST_ROUND_SHARE * self._remaining / max(len(self._open), 1), FIRST_TURN)
        while self._remaining and (waiting := self._open):
            length = max(length, shortest)
            is_last = len(waiting) * length * 2 >= self._remaining
            while self._remaining and waiting:
                fair = self._remaining / len(waiting)
                seconds = max(shortest, fair if is_last or len(self._open) == 1 else length)
                stalled = self._stalls(waiting[0], min(seconds, self._remaining))
                if stalled:  # setting up will take the others as long, so fewer get a turn
                    shortest = max(GROWTH * seconds, LONG_TURN)
                if not stalled or seconds >= LONG_TURN:
                    waiting.pop(0)
                still_open = set(self._open)
                waiting = [each for each in waiting if each in still_open]
            length *= GROWTH

    def _stalls(self, challenger: Challenger, seconds: float) -> bool:
        """Give the challenger a turn, and say whether it ran out with nothing more proved."""
        known = max(challenger.search.bound, 1)
        spent, search = self._turn(challenger, seconds), challenger.search
        challenger.gave_up = not search.settled and spent < seconds / 2
        is_open = not search.settled and not challenger.gave_up
        return is_open and self._options.method in PROVERS and search.bound <= known

    def _turn(self, challenger: Challenger, seconds: float, method: Method | None = None) -> float:
        search = challenger.renew(self._lasting(seconds), self._ceiling)
        try:
            run_search(search, method)
        finally:
            spent = search.seconds
            challenger.seconds += spent
            self.seconds += spent
        return spent

    def _replay_tie(self, present: Present, clock: SearchState) -> None:
        for challenger in self.ranked:
            if challenger.search.problem.target in present.winners:
                search = challenger.renew(self._lasting(inf), inf)
                with clock.interruptible(search.stop):
                    clock.watch_clock()
                    try_doing_nothing(search)

    def _search_orders(self, clock: SearchState) -> None:
        """These searches can pause, so the next step always goes to the lowest bound of all."""
        running = {each.renew(self._lasting(inf), self._ceiling): each for each in self._open}
        for search, seconds in irv.run_together(list(running), clock):
            running[search].seconds += seconds

    def _spend(self, work: Method, share: float = 1) -> None:
        if self._remaining:
            options = replace(self._lasting(share * self._remaining), budget=None)
            clock = SearchState(Problem(self._scenario, 0), options)
            try:
                run_search(clock, work)
            finally:
                self.seconds += clock.seconds

    def _lasting(self, seconds: float) -> Options:
        progress = self._options.progress and self._report
        limit = 0 if seconds == inf else seconds
        return replace(self._options, time_limit=limit, progress=progress)

    def _report(self, turn: Progress) -> None:
        """Tell of the margin as a whole, in place of one turn."""
        leaders = [challenger.search.problem.target for challenger in self.ranked[:1]]
        if self._options.progress is not None:
            self._options.progress(
                replace(
                    turn,
                    target=self._scenario.candidates[leaders[0]] if leaders else "",
                    cost=self.cost,
                    lower_bound=None if self.bound == inf else int(self.bound),
                    seconds=self.seconds + turn.seconds,
                )
            )
