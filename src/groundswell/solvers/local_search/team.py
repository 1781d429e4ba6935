"""The walkers of one search, with the forecaster that suits the problem."""

from collections.abc import Iterator
from time import perf_counter

import numpy as np

from groundswell.model.conditions import Condition
from groundswell.solvers.core.state import SearchState
from groundswell.solvers.evaluate import build_simulator
from groundswell.solvers.evaluate.basic import Basic
from groundswell.solvers.jit.decorators import loading
from groundswell.solvers.jit.vectors import WIDTH
from groundswell.solvers.local_search.abreast import build_abreast
from groundswell.solvers.local_search.flows import build_flows
from groundswell.solvers.local_search.forecast import Forecaster
from groundswell.solvers.local_search.goal import goal_for
from groundswell.solvers.local_search.ground import network_for
from groundswell.solvers.local_search.rerun import build_rerun, has_own_order
from groundswell.solvers.local_search.ripple import build_ripple
from groundswell.solvers.local_search.shortfall import build_gauge
from groundswell.solvers.local_search.walk import build_records, take_steps

MOST_ABREAST = 1000
"""With more types than this, one walker who follows ripples gets further than sixteen."""
REORDERING = 0.4
"""The share of steps that change the order of moves, where that is the walker's to choose."""
CALL_SECONDS = 0.004


class Team:
    def __init__(self, search: SearchState, random: np.random.Generator) -> None:
        self._search_state, scenario = search, search.problem.scenario
        self.network = network_for(search)
        self.simulation = build_simulator(scenario, self.network.types)
        search.watch()
        self._basic = isinstance(self.simulation.simulator, Basic)
        self._basic &= not scenario.diffusion.one_at_a_time
        self.wide = self._basic and len(self.network.types) <= MOST_ABREAST
        self.flows = build_flows(self.network, WIDTH if self.wide else 1, scenario.size, random)
        self.walkers = self.flows.walkers
        self.walkers["reordering"] = REORDERING * has_own_order(scenario)
        self.records = build_records(self.flows)
        self.steps = 0
        """How many each walker has taken."""
        self._pace = 1
        self.forecaster: Forecaster = None
        self.aim(goal_for(search.problem, scenario.society))
        with loading(search):
            self._take(0)

    def aim(self, goal: Condition) -> None:
        scenario, simulation = self._search_state.problem.scenario, self.simulation
        self.gauge = build_gauge(goal, simulation.types, scenario.size)
        if self.wide:
            self.forecaster = build_abreast(simulation.simulator, self.flows)
        elif self._basic:
            self.forecaster = build_ripple(simulation.simulator, self.gauge)
        else:
            self.forecaster = build_rerun(simulation, scenario)

    def walk(self, steps: int) -> Iterator[None]:
        """Take so many steps, and yield every few milliseconds."""
        while steps > 0:
            now, started = min(steps, self._pace), perf_counter()
            self._take(now)
            fitting = now * CALL_SECONDS / max(perf_counter() - started, 1e-6)
            if now == self._pace or fitting < now:
                # Each call also pays for a step 0, which must stay a small part of its work.
                self._pace = int(min(max(fitting, 4), 2 * self._pace))
            steps -= now
            yield

    def _take(self, steps: int) -> None:
        take_steps(self.flows, self.forecaster, self.gauge, self.records, steps)
        self.steps += steps
