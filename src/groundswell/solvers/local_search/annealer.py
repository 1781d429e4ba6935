"""The search as a series of ever longer coolings, in slices short enough to share a thread.

No one setting suits all elections, so each cooling draws its own. Heat and penalty are relative to
the cost of the best plan, which makes the search the same at any number of voters.
"""

from collections.abc import Iterator
from math import exp, inf, log
from time import perf_counter
from typing import NamedTuple

import numpy as np

from groundswell.solvers.core.method import Method
from groundswell.solvers.core.state import SearchState
from groundswell.solvers.local_search.courier import Courier
from groundswell.solvers.local_search.flows import NOTHING
from groundswell.solvers.local_search.team import Team

SLICE = 0.012
STAGES = 16
FIRST_STEPS, LENGTHENING = 20, 1.5
"""The steps in each stage of the first cooling, and how much longer each next one is."""
STEPS_PER_ARC = 50
"""Stages grow until they have this many steps for each arc; then there are more coolings."""
BULK = 15
"""Heat follows the best cost up to that of so many average types. More would drown every step."""
CULLED = 2
"""After each stage, so many of the worst walkers take the plans of the best."""


class Recipe(NamedTuple):
    steps: int
    hot: float
    cold: float
    """The first and the last heat, as shares of the best cost."""
    penalty: float
    """At 1, doing nothing weighs as much as the best plan costs."""
    novelty: float
    """In units of heat."""
    light: float
    """The share of the voters up to which a surviving type does not tell outcomes apart."""
    fresh: bool
    """Whether walkers start from the empty plan, or from the best."""


PATIENCE = 30
"""Alone and with no time limit, it ends after this many seconds without a better plan."""


class Annealer(Method):
    """Building one takes the time to build the network, and may raise `Over` or `LimitError`."""

    def __init__(self, search: SearchState) -> None:
        self._search_state, self._random = search, np.random.default_rng(search.options.seed)
        self.team = Team(search, self._random)
        self._courier = Courier(search, self.team)
        prices = self.team.flows.arcs["price"]
        self._unit = float(prices[prices > 0].min()) if prices.any() else 1.0
        self._gap = float(np.clip(self.team.walkers["shortfall"][0], 1, 1e15))
        scenario = search.problem.scenario
        self._bulk = BULK * self._unit * scenario.voters / len(scenario.society)
        self._urgency = 1.0
        """Multiplies the penalty. It rises while coolings end without a win."""
        self._nearing = 0.0
        """A lone walker's shortfall while it falls fast; the next cooling goes on from there."""
        self._slices = self._coolings()

    def step(self) -> bool:
        """Work for a moment, and offer what is found. False if there is nothing to try."""
        search = self._search_state
        alone = search.options.method == "search" and search.remaining == inf
        if alone and search.seconds > search.improved_at + PATIENCE:
            return False
        end = perf_counter() + SLICE
        while len(self.team.flows.seeds) and perf_counter() < end:
            next(self._slices)
        self._courier.collect()
        self._courier.deliver()
        return bool(len(self.team.flows.seeds))

    def _coolings(self) -> Iterator[None]:
        arcs = len(self.team.network.arcs)
        steps, longest = float(max(FIRST_STEPS, arcs // 50)), STEPS_PER_ARC * (arcs + 10)
        while True:
            steps_before, started = self.team.steps, self._search_state.seconds
            yield from self._cool(self._recipe(int(steps)))
            pace = (self.team.steps - steps_before) / max(
                self._search_state.seconds - started, 1e-6
            )
            fitting = pace * self._search_state.remaining / STAGES / 2
            steps = max(min(steps * LENGTHENING, longest, fitting), FIRST_STEPS)

    def _recipe(self, steps: int) -> Recipe:
        fresh = not self.team.steps or self._random.random() < (0.7 if self.team.wide else 0.3)
        return Recipe(
            steps=steps,
            hot=self._between(0.02, 0.1) if fresh else self._between(0.005, 0.05),
            cold=0.004,
            penalty=self._between(2, 8),
            novelty=self._between(0.5, 3) * self.team.wide,
            light=self._random.choice([0, 0.02, 0.06]),
            fresh=fresh,
        )

    def _between(self, low: float, high: float) -> float:
        return exp(self._random.uniform(log(low), log(high)))

    def _cool(self, recipe: Recipe) -> Iterator[None]:
        team, courier = self.team, self._courier
        if not recipe.fresh and not self._nearing:
            yield from courier.adopt()
        for lane in range(0 if self._nearing else len(team.walkers)):
            if recipe.fresh:
                team.flows.load(lane, NOTHING)
            else:
                courier.send_to_best(lane)
        team.records.wins["cost"] = inf if team.wide else courier.best.cost
        if team.wide:
            team.forecaster.societies.light[0] = (
                recipe.light * self._search_state.problem.scenario.voters
            )
        scale = self._scale()
        penalty = self._urgency * recipe.penalty * scale / self._gap
        size = min(scale, self._bulk)
        for stage in np.linspace(0, 1, STAGES):
            heat = max(size * recipe.hot * (recipe.cold / recipe.hot) ** stage, self._unit / 4)
            yield from self._stage(recipe.steps, heat, penalty * 2**stage, recipe.novelty)
        yield from self._quench(recipe.steps, heat, 8 * penalty)
        self._take_stock()

    def _take_stock(self) -> None:
        short = float(self.team.walkers["shortfall"].min())
        closer = not self.team.wide and short < 0.8 * (self._nearing or self._gap)
        self._nearing, won = short * closer, not short
        self._urgency = max(self._urgency / 1.2, 1) if won else min(self._urgency * 2, 1e3)

    def _quench(self, steps: int, heat: float, penalty: float) -> Iterator[None]:
        """Take each walker back to its cheapest win, and pare that down to the last voter."""
        team = self.team
        for lane in np.flatnonzero(team.records.wins["cost"] < inf).tolist() if team.wide else ():
            team.flows.load(lane, team.records.sketch(lane))
        stages = 2 + int(log(4 * heat / self._unit, 4))
        for each in np.geomspace(heat, self._unit / 8, stages):
            yield from self._stage(steps, each, penalty, 0)

    def _stage(self, steps: int, heat: float, penalty: float, novelty: float) -> Iterator[None]:
        flows, walkers = self.team.flows, self.team.walkers
        walkers["heat"], walkers["penalty"], walkers["novelty"] = heat, penalty, novelty * heat
        lacking = min(walkers["shortfall"].min(), self._gap)
        walkers["stride"] = min(log(16 + 40 * heat / self._unit + lacking, 2), 50)
        yield from self.team.walk(steps)
        self._courier.collect()
        ranked = np.argsort(walkers["cost"] + penalty * walkers["shortfall"])
        for place in range(CULLED * self.team.wide):
            flows.load(ranked[-1 - place], flows.sketch(ranked[place]))

    def _scale(self) -> float:
        """The best cost, or a guess at it."""
        known = min(self._courier.best.cost, self._search_state.cutoff + 1)
        guess = self._gap * self._unit * self._search_state.problem.scenario.size
        return max(known if known < inf else guess, self._unit)
