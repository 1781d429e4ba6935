"""The incumbent exchange: walkers' wins go to the search state, and its best plan comes back."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property
from math import inf
from threading import Lock
from typing import NamedTuple

import numpy as np

from groundswell.model.plan import Order, Plan
from groundswell.replay import Replayed, apply
from groundswell.solvers.core.state import SearchState
from groundswell.solvers.local_search.brief import BriefReplay
from groundswell.solvers.local_search.flows import NOTHING, SparseFlow
from groundswell.solvers.local_search.router import Router
from groundswell.solvers.local_search.walkers import Walkers

REST = 6
"""After a replay, the search goes on for this many times as long before the next."""
LONGER = 1.3
"""After a search of orders has given up, the next gets this many times as long."""


class Win(NamedTuple):
    cost: float
    flow: SparseFlow
    order: Order | None


class IncumbentExchange:
    def __init__(self, search: SearchState, walkers: Walkers, turn: Lock | None = None) -> None:
        """Exchanges that share a `turn` replay one at a time: two at once would both be late."""
        self.search, self.walkers, self._turn = search, walkers, turn or Lock()
        self.best = self._replayed = Win(inf, NOTHING, None)
        """The cheapest plan known. It may still await its replay."""
        self._replay = BriefReplay(search)
        self._known: Replayed | None = None
        self._replay_seconds = self._replay_ended = 0.0

    def collect(self) -> None:
        """Take the walkers' cheapest win, if it is the best so far."""
        records = self.walkers.records
        lane = int(records.wins["cost"].argmin())
        if (cost := float(records.wins["cost"][lane])) < self.best.cost:
            self.best = Win(cost, records.flow(lane), self.walkers.evaluator.order())

    def deliver(self, now: bool = False) -> None:
        """Offer the best plan, if wanted `now` or replays have not taken too much of the time."""
        search, win = self.search, self.best
        rested = search.seconds >= self._replay_ended + REST * self._replay_seconds
        last_call = self._replay_seconds < search.remaining < 3 * self._replay_seconds + 0.05
        if win is self._replayed or win.cost > search.cutoff:
            return
        if now:
            self._deliver(win)
        elif (rested or last_call) and self._turn.acquire(blocking=False):
            try:
                self._deliver(win)
            finally:
                self._turn.release()

    def _deliver(self, win: Win) -> None:
        search = self.search
        started, plan = search.seconds, self._plan(win.flow)
        if self._offer(plan, win.order):
            self._replayed = win
            best = search.best
            self._known = best if best is not None and best.plan is plan else self._known
        elif win.cost <= search.cutoff:
            self.best = self._replayed
            self.walkers.records.wins["cost"] = self.best.cost
            self._learn_from(plan)
        self._replay_ended = search.seconds
        self._replay_seconds = self._replay_ended - started

    def adopt(self) -> Iterator[None]:
        """Take the search state's best plan, if it is cheaper."""
        theirs = self.search.best
        if theirs is not None and theirs is not self._known and theirs.cost < self.best.cost:
            self._known = theirs
            flow = yield from self._router.route(theirs.plan)
            if self.walkers.flows.allows(flow) and theirs.cost < self.best.cost:
                self.best = self._replayed = Win(theirs.cost, flow, theirs.verdict.order)

    def send_to_best(self, lane: int) -> None:
        self.walkers.flows.load(lane, self.best.flow)
        self.walkers.evaluator.follow(self.best.order)

    def _offer(self, plan: Plan, order: Order | None) -> bool:
        return self._replay.offer(plan, "search", order)

    def _learn_from(self, refused: Plan) -> None:
        search, evaluator = self.search, self.walkers.evaluator
        evaluator.learn(apply(search.problem.scenario, refused), search.watch_clock)
        if self._replay.gave_up:
            self._replay.seconds *= LONGER
        elif self._replay.losing is not None:
            evaluator.follow(self._replay.losing)

    @cached_property
    def _router(self) -> Router:
        return Router(self.walkers.network)

    def _plan(self, flow: SparseFlow) -> Plan:
        amounts = np.zeros(len(self.walkers.network.arcs), np.int64)
        amounts[flow.arcs] = flow.amounts
        return self.walkers.network.plan(amounts.tolist())
