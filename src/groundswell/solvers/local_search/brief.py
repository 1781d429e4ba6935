"""Replays that give up. Searching all one-at-a-time orders can take longer than any time limit."""

from itertools import count
from math import inf

from groundswell.errors import PlanError
from groundswell.model.plan import Order, Plan
from groundswell.replay import Verdict, apply, judge
from groundswell.solvers.core.state import SearchState

LONGEST, SHARE = 1.0, 0.04
"""A search of orders gets at first so many seconds, and at most this share of the time limit."""
OPTIMISTIC = 0.2
"""Under `optimistic` it gets only this part of that: a winning order turns up early, or seldom."""
LOOKS = 5
"""It looks at the clock at least so often, which is enough for one order and the quickest proof."""


class _GivenUp(Exception):  # noqa: N818
    pass


class BriefReplay:
    def __init__(self, search: SearchState) -> None:
        self._search, scenario = search, search.problem.scenario
        self._has_orders = scenario.diffusion.one_at_a_time and not scenario.by_chance
        self.seconds = min(LONGEST, SHARE * (search.options.time_limit or inf))
        self.seconds *= OPTIMISTIC if scenario.diffusion.schedule == "optimistic" else 1
        self.gave_up = False
        self.losing: Order | None = None
        """An order in which the last plan offered lost, if one was found."""

    def offer(self, plan: Plan, method: str, order: Order | None = None) -> bool:
        """As `SearchState.offer`, but False also if its orders take too long to search."""
        self.gave_up, self.losing = False, None
        if order is None and self._has_orders:
            try:
                verdict = self._judge(plan)
            except (_GivenUp, PlanError) as error:
                self.gave_up = isinstance(error, _GivenUp)
                return False
            if not verdict.wins:
                self.losing = verdict.order
                return False
            order = verdict.order
        return self._search.offer(plan, method, order)

    def _judge(self, plan: Plan) -> Verdict:
        search, looks = self._search, count(1)
        deadline = search.seconds + self.seconds

        def watch() -> None:
            search.watch()
            if next(looks) > LOOKS and search.seconds > deadline:
                raise _GivenUp

        return judge(search.problem, apply(search.problem.scenario, plan), None, watch)
