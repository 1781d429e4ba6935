"""Exchanges plans with the search state, and learns from those that the replay refuses."""

from collections.abc import Iterator
from functools import cached_property
from math import inf
from typing import NamedTuple

import numpy as np

from groundswell.diffusion.orders import endings
from groundswell.diffusion.schedules import synchronous
from groundswell.model.plan import Order, Plan
from groundswell.model.society import Society, VoterType
from groundswell.replay import Replayed, apply, judge
from groundswell.solvers.core.state import SearchState
from groundswell.solvers.local_search.flows import NOTHING, Sketch
from groundswell.solvers.local_search.goal import goal_for, is_guesswork
from groundswell.solvers.local_search.rerun import follow_order, has_own_order, with_order
from groundswell.solvers.local_search.router import Router
from groundswell.solvers.local_search.team import Team

REST = 6
"""After a replay, the search goes on for this many times as long before the next."""


class Win(NamedTuple):
    cost: float
    sketch: Sketch
    movers: list[int]
    """The order of moves, where that is the walker's to choose."""


class Courier:
    def __init__(self, search: SearchState, team: Team) -> None:
        self._search_state, self._team = search, team
        self._ordered = has_own_order(search.problem.scenario)
        self.best = self._replayed = Win(inf, NOTHING, [])
        """The cheapest plan known. It may still await its replay."""
        self._known: Replayed | None = None
        self._replay_seconds = self._replay_ended = 0.0

    def collect(self) -> None:
        """Take the walkers' cheapest win, if it is the best so far."""
        records = self._team.records
        lane = int(records.wins["cost"].argmin())
        if (cost := float(records.wins["cost"][lane])) < self.best.cost:
            movers = self._team.forecaster.movers.tolist() if self._ordered else [-1]
            self.best = Win(cost, records.sketch(lane), movers[: movers.index(-1)])

    def deliver(self) -> None:
        """Offer the best plan, unless replays would take too much of the time."""
        search, win = self._search_state, self.best
        rested = search.seconds >= self._replay_ended + REST * self._replay_seconds
        last_call = self._replay_seconds < search.remaining < 2 * self._replay_seconds + 0.05
        if win is self._replayed or win.cost > search.cutoff or not (rested or last_call):
            return
        started, plan = search.seconds, self._plan(win.sketch)
        types = self._team.simulation.types
        order = tuple(types[own] for own in win.movers) if self._ordered else None
        if search.offer(plan, "search", order):
            self._replayed = win
            best = search.best
            self._known = best if best is not None and best.plan is plan else self._known
        elif win.cost <= search.cutoff:
            self.best = self._replayed
            self._team.records.wins["cost"] = self.best.cost
            self._learn_from(plan)
        self._replay_ended = search.seconds
        self._replay_seconds = self._replay_ended - started

    def adopt(self) -> Iterator[None]:
        """Take the search's best plan, if another method has found a cheaper one."""
        theirs = self._search_state.best
        if theirs is not None and theirs is not self._known and theirs.cost < self.best.cost:
            self._known = theirs
            sketch = yield from self._router.sketch(theirs.plan)
            if self._team.flows.allows(sketch) and theirs.cost < self.best.cost:
                movers = self._indices(theirs.verdict.order or ()) if self._ordered else []
                self.best = self._replayed = Win(theirs.cost, sketch, movers)

    def send_to_best(self, lane: int) -> None:
        self._team.flows.load(lane, self.best.sketch)
        if self._ordered:
            follow_order(self._team.forecaster, self.best.movers)

    @cached_property
    def _router(self) -> Router:
        return Router(self._team.network)

    @cached_property
    def _places(self) -> dict[VoterType, int]:
        return {own: place for place, own in enumerate(self._team.simulation.types)}

    def _indices(self, order: Order) -> list[int]:
        return [self._places[own] for own in order if own in self._places]

    def _plan(self, sketch: Sketch) -> Plan:
        amounts = np.zeros(len(self._team.network.arcs), np.int64)
        amounts[sketch.arcs] = sketch.amounts
        return self._team.network.plan(amounts.tolist())

    def _learn_from(self, losing: Plan) -> None:
        problem, team = self._search_state.problem, self._team
        scenario = problem.scenario
        society = apply(scenario, losing)
        if is_guesswork(problem):
            team.aim(goal_for(problem, self._diffused(society)))
        if scenario.diffusion.schedule == "pessimistic" and len(scenario.worlds) == 1:
            order = judge(problem, society, None, self._search_state.watch_clock).order
            team.forecaster = with_order(team.forecaster, self._indices(order or ()))

    def _diffused(self, society: Society) -> Society:
        scenario, watch = self._search_state.problem.scenario, self._search_state.watch_clock
        process, diffusion = scenario.worlds[0], scenario.diffusion
        if diffusion.one_at_a_time:
            return next(endings(process, society, diffusion.rounds, watch)).society
        rounds = 0 if diffusion.schedule == "none" else diffusion.rounds
        for later in synchronous(process, society, rounds):
            society = later
            watch()
        return society
