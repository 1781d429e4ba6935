"""Replays that give up. Searching all one-at-a-time orders can take longer than any time limit."""

from contextlib import suppress
from math import inf

from groundswell.errors import PlanError
from groundswell.model.plan import Order, Plan
from groundswell.replay import Verdict, apply, judge
from groundswell.solvers.core.state import SearchState

LONGEST, SHARE = 1.0, 0.04
"""A search of orders gets at first so many seconds, and at most this share of the time limit."""
OPTIMISTIC = 0.2
"""Under `optimistic` it gets only this part of that: a winning order turns up early, or seldom."""


class _GivenUp(Exception):  # noqa: N818
    pass


class BriefReplay:
    def __init__(self, search: SearchState) -> None:
        self._search, self._diffusion = search, search.problem.scenario.diffusion
        self.seconds = min(LONGEST, SHARE * (search.options.time_limit or inf))
        self.seconds *= OPTIMISTIC if self._diffusion.schedule == "optimistic" else 1
        self.verdict: Verdict | None = None
        """That of the last search of orders; None if it gave up."""

    def offer(self, plan: Plan, method: str, order: Order | None = None) -> bool:
        """As `SearchState.offer`, but False also if its orders take too long to search."""
        if order is None and self._diffusion.one_at_a_time:
            self.verdict = self._judge(plan)
            if self.verdict is None or not self.verdict.wins:
                return False
            order = self.verdict.order
        return self._search.offer(plan, method, order)

    def _judge(self, plan: Plan) -> Verdict | None:
        search, deadline = self._search, inf

        def watch() -> None:
            # The time runs from the first call, so that at least one whole order is tried.
            nonlocal deadline
            search.watch()
            deadline = min(deadline, search.seconds + self.seconds)
            if search.seconds > deadline:
                raise _GivenUp

        with suppress(_GivenUp, PlanError):
            return judge(search.problem, apply(search.problem.scenario, plan), None, watch)
        return None
