"""One thread's annealing: a series of ever longer coolings, in short slices.

No one setting suits all elections, so each cooling draws its own. Temperature and penalty are
relative to the cost of the best plan, which makes the search the same at any number of voters.
"""

from collections.abc import Iterator
from math import exp, inf, log
from typing import NamedTuple

import numpy as np

from groundswell.solvers.local_search.flows import NOTHING
from groundswell.solvers.local_search.incumbent import IncumbentExchange

STAGES = 16
FIRST_STEPS, LENGTHENING = 20, 1.5
"""The steps in each stage of the first cooling, and how much longer each next one is."""
STEPS_PER_ARC = 50
"""Stages grow until they have this many steps for each arc; then there are more coolings."""
BULK = 15
"""Temperature follows the best cost up to that of so many average types."""
CULLED = 2
"""After each stage, so many of the worst walkers take the plans of the best."""


class Cooling(NamedTuple):
    steps: int
    hot: float
    cold: float
    """The first and the last temperature, as shares of the best cost."""
    penalty: float
    """At 1, doing nothing weighs as much as the best plan costs."""
    visit_penalty: float
    """In units of temperature."""
    light: float
    """The share of the voters up to which a surviving type does not tell outcomes apart."""
    fresh: bool
    """Whether walkers start from the empty plan, or from the best."""


class Chain:
    def __init__(self, exchange: IncumbentExchange, random: np.random.Generator) -> None:
        self.exchange, self.walkers, self._random = exchange, exchange.walkers, random
        self._search = search = exchange.search
        self._wide = len(self.walkers.state) > 1
        prices = self.walkers.flows.arcs["price"]
        self._unit = float(prices[prices > 0].min()) if prices.any() else 1.0
        self._gap = float(np.clip(self.walkers.state["violation"][0], 1, 1e15))
        scenario = search.problem.scenario
        self._bulk = BULK * self._unit * scenario.voters / len(scenario.society)
        self._penalty_factor = 1.0
        """Multiplies the penalty. It rises while coolings end without a win."""
        self._falling = 0.0
        """A lone walker's violation while it falls fast; the next cooling goes on from there."""
        self.slices = self._coolings()

    def _coolings(self) -> Iterator[None]:
        arcs = len(self.walkers.network.arcs)
        steps, longest = float(max(FIRST_STEPS, arcs // 50)), STEPS_PER_ARC * (arcs + 10)
        while True:
            steps_before, started = self.walkers.steps, self._search.seconds
            yield from self._cool(self._draw_cooling(int(steps)))
            pace = (self.walkers.steps - steps_before) / max(self._search.seconds - started, 1e-6)
            fitting = pace * self._search.remaining / STAGES / 2
            steps = max(min(steps * LENGTHENING, longest, fitting), FIRST_STEPS)

    def _draw_cooling(self, steps: int) -> Cooling:
        fresh = not self.walkers.steps or self._random.random() < (0.7 if self._wide else 0.3)
        return Cooling(
            steps=steps,
            hot=self._between(0.02, 0.1) if fresh else self._between(0.005, 0.05),
            cold=0.004,
            penalty=self._between(2, 8),
            visit_penalty=self._between(0.5, 3) * self._wide,
            light=self._random.choice([0, 0.02, 0.06]),
            fresh=fresh,
        )

    def _between(self, low: float, high: float) -> float:
        return exp(self._random.uniform(log(low), log(high)))

    def _cool(self, cooling: Cooling) -> Iterator[None]:
        walkers, exchange = self.walkers, self.exchange
        if not cooling.fresh and not self._falling:
            yield from exchange.adopt()
        for lane in range(0 if self._falling else len(walkers.state)):
            if cooling.fresh:
                walkers.flows.load(lane, NOTHING)
            else:
                exchange.send_to_best(lane)
        walkers.records.wins["cost"] = inf if self._wide else exchange.best.cost
        walkers.evaluator.violation.light[0] = cooling.light * self._search.problem.scenario.voters
        scale = self._scale()
        penalty = self._penalty_factor * cooling.penalty * scale / self._gap
        size = min(scale, self._bulk)
        for stage in np.linspace(0, 1, STAGES):
            temperature = max(
                size * cooling.hot * (cooling.cold / cooling.hot) ** stage, self._unit / 4
            )
            yield from self._stage(
                cooling.steps, temperature, penalty * 2**stage, cooling.visit_penalty
            )
        yield from self._quench(cooling.steps, temperature, 8 * penalty)
        self._adapt()

    def _adapt(self) -> None:
        short = float(self.walkers.state["violation"].min())
        closer = not self._wide and short < 0.8 * (self._falling or self._gap)
        self._falling, won = short * closer, not short
        self._penalty_factor = (
            max(self._penalty_factor / 1.2, 1) if won else min(self._penalty_factor * 2, 1e3)
        )

    def _quench(self, steps: int, temperature: float, penalty: float) -> Iterator[None]:
        """Take each walker back to its cheapest win, and pare that down to the last voter."""
        walkers = self.walkers
        for lane in (
            np.flatnonzero(walkers.records.wins["cost"] < inf).tolist() if self._wide else ()
        ):
            walkers.flows.load(lane, walkers.records.flow(lane))
        stages = 2 + int(log(4 * temperature / self._unit, 4))
        for each in np.geomspace(temperature, self._unit / 8, stages):
            yield from self._stage(steps, each, penalty, 0)

    def _stage(
        self, steps: int, temperature: float, penalty: float, visit_penalty: float
    ) -> Iterator[None]:
        flows, state = self.walkers.flows, self.walkers.state
        state["temperature"], state["penalty"], state["visit_penalty"] = (
            temperature,
            penalty,
            visit_penalty * temperature,
        )
        lacking = min(state["violation"].min(), self._gap)
        state["stride"] = min(log(16 + 40 * temperature / self._unit + lacking, 2), 50)
        yield from self.walkers.walk(steps)
        self.exchange.collect()
        ranked = np.argsort(state["cost"] + penalty * state["violation"])
        for place in range(CULLED * self._wide):
            flows.load(ranked[-1 - place], flows.flow(ranked[place]))

    def _scale(self) -> float:
        """The best cost, or a guess at it."""
        known = min(self.exchange.best.cost, self._search.cutoff + 1)
        guess = self._gap * self._unit * self._search.problem.scenario.size
        return max(known if known < inf else guess, self._unit)
