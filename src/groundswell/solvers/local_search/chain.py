"""One thread's annealing: a series of ever longer coolings, in short slices.

No one setting suits all elections, so each cooling draws its own. Temperature and penalty are
relative to the cost of the best plan, which makes the search the same at any number of voters.
"""

from collections.abc import Iterator
from math import exp, inf, log
from typing import NamedTuple

import numpy as np

from groundswell.solvers.local_search.elite import ElitePool
from groundswell.solvers.local_search.flows import HINTS, NOTHING, SparseFlow
from groundswell.solvers.local_search.incumbent import IncumbentExchange

STAGES = 16
FIRST_STEPS = 20
"""The steps in each stage of the first cooling."""
STEPS_PER_ARC = 50
"""Stages grow until they have this many steps for each arc; then there are more coolings."""
BULK = 15
"""Temperature follows the best cost up to that of so many types of a typical voter."""
CULLED = 2
"""After each stage, so many of the worst walkers of a batch take the plans of the best."""
FROM_ELITE, HINTED = 0.6, 0.6
"""The shares of a lone walker's restarts that are from any elite plan, not from the best, and of
its coolings that get hints. Those without may find something quite new."""
TIPPING, ARC_PENALTY = 0.25, (0.2, 2.5)
"""For a lone walker: the share of pushes that try to tip a crowd, and in units of temperature."""

Range = tuple[float, float]


class Regime(NamedTuple):
    """How coolings are drawn. A range is drawn from on a logarithmic scale."""

    fresh: float
    """The share that start from the empty plan."""
    hot: Range
    warm: Range
    cold: float
    """As shares of the best cost: the first temperature from the empty plan, that from the best
    plan, and the last."""
    penalty: Range
    """The first one. At 1, doing nothing weighs as much as the best plan costs."""
    rise: float
    """The last penalty over the first."""
    lengthening: float
    """How much longer each cooling is than the one before."""
    longest: float
    """The greatest share of the time left that one may take."""


BATCH = Regime(0.7, (0.02, 0.1), (0.005, 0.05), 0.004, (2, 8), 2, 1.5, 0.5)
"""Few types: cheap plans lie in narrow outcomes, which it takes a high temperature to find."""
LONE = Regime(0.45, (0.005, 0.05), (0.003, 0.06), 0.003, (0.9, 3.5), 4, 1.1, 0.1)
"""Many types: a cheap plan tips several crowds, and buys the votes still lacking one by one. At a
low penalty only tipping pays, so each crowd is tried on its merits before any votes are bought."""


class Chain:
    def __init__(self, exchange: IncumbentExchange, random: np.random.Generator) -> None:
        self.exchange, self.walkers, self._random = exchange, exchange.walkers, random
        self._search = search = exchange.search
        self._wide = len(self.walkers.state) > 1
        self._regime = BATCH if self._wide else LONE
        prices = self.walkers.flows.arcs["price"]
        self._unit = float(prices[prices > 0].min()) if prices.any() else 1.0
        self._gap = float(np.clip(self.walkers.state["violation"][0], 1, 1e15))
        """The violation of the empty plan."""
        weights = np.array(list(search.problem.scenario.society.values()), np.float64)
        self._bulk = BULK * self._unit * float(weights @ weights / weights.sum())
        self._penalty_factor = 1.0
        """Multiplies the penalty. It rises while coolings end without a win."""
        self._falling = 0.0
        """A lone walker's violation while it falls fast; the next cooling goes on from there."""
        self._arc_penalty, self._elite = 0.0, ElitePool()
        self.walkers.state["tipping"] = 0 if self._wide else TIPPING
        self.slices = self._coolings()

    def _coolings(self) -> Iterator[None]:
        arcs, regime, search = len(self.walkers.network.arcs), self._regime, self._search
        steps, longest = float(max(FIRST_STEPS, arcs // 50)), STEPS_PER_ARC * (arcs + 10)
        while True:
            before, started = self.walkers.steps, search.seconds
            yield from self._cool(int(steps))
            pace = (self.walkers.steps - before) / max(search.seconds - started, 1e-6)
            fitting = pace * max(search.remaining * regime.longest, search.seconds / 25) / STAGES
            steps = max(min(steps * regime.lengthening, longest, fitting), FIRST_STEPS)

    def _cool(self, steps: int) -> Iterator[None]:
        regime, voters = self._regime, self._search.problem.scenario.voters
        fresh = not self.walkers.steps or self._random.random() < regime.fresh
        yield from self._start(fresh)
        scale = self._scale()
        size = min(scale, self._bulk)
        hot = max(size * self._draw(regime.hot if fresh else regime.warm), self._unit / 4)
        cold = max(size * regime.cold, self._unit / 4)
        penalty = self._penalty_factor * self._draw(regime.penalty) * scale / self._gap
        self._arc_penalty = 0 if self._wide else self._draw(ARC_PENALTY)
        visit_penalty = self._draw((0.5, 3)) * self._wide
        self.walkers.evaluator.violation.light[0] = self._random.choice([0, 0.02, 0.06]) * voters
        for stage in np.linspace(0, 1, STAGES):
            temperature = hot * (cold / hot) ** stage
            yield from self._stage(steps, temperature, penalty * regime.rise**stage, visit_penalty)
        yield from self._quench(steps, cold, 4 * regime.rise * penalty)
        self._adapt(4 * regime.rise * penalty)

    def _start(self, fresh: bool) -> Iterator[None]:
        walkers, exchange = self.walkers, self.exchange
        elite = [] if self._wide else self._elite.plans
        if not fresh:
            yield from exchange.adopt()
        for lane in range(0 if self._falling else len(walkers.state)):
            if fresh:
                walkers.flows.load(lane, NOTHING)
            elif elite and self._random.random() < FROM_ELITE:
                walkers.flows.load(lane, elite[self._random.integers(len(elite))])
            else:
                exchange.send_to_best(lane)
        walkers.records.wins["cost"] = inf if self._wide else exchange.best.cost
        walkers.state["hints"] = 0
        if elite and self._random.random() < HINTED:
            self._hint([exchange.best.flow, *elite])

    def _hint(self, plans: list[SparseFlow]) -> None:
        """Have the arcs of these plans proposed again, each as often as the root of its flow."""
        rows = np.concatenate([np.column_stack(plan) for plan in plans])
        if len(rows):
            odds = np.sqrt(rows[:, 1])
            self.walkers.flows.hints[:] = self._random.choice(rows, HINTS, p=odds / odds.sum())
            self.walkers.state["hints"] = HINTS

    def _stage(
        self, steps: int, temperature: float, penalty: float, visit_penalty: float
    ) -> Iterator[None]:
        flows, state = self.walkers.flows, self.walkers.state
        state["temperature"], state["penalty"] = temperature, penalty
        state["visit_penalty"] = visit_penalty * temperature
        state["arc_penalty"] = self._arc_penalty * temperature
        # The most voters in one push. It takes a large one to tip a crowd.
        most = 16 + (40 if self._wide else 400) * temperature / self._unit
        state["stride"] = min(log(most + min(state["violation"].min(), self._gap), 2), 50)
        yield from self.walkers.walk(steps)
        self.exchange.collect()
        ranked = np.argsort(state["cost"] + penalty * state["violation"])
        for place in range(CULLED * self._wide):
            flows.load(ranked[-1 - place], flows.flow(ranked[place]))

    def _quench(self, steps: int, temperature: float, penalty: float) -> Iterator[None]:
        """Pare plans to the last voter. In a batch, each walker starts from its cheapest win."""
        records = self.walkers.records
        for lane in np.flatnonzero((records.wins["cost"] < inf) & self._wide).tolist():
            self.walkers.flows.load(lane, records.flow(lane))
        stages = 2 + int(log(4 * temperature / self._unit, 4))
        for each in np.geomspace(temperature, self._unit / 8, stages):
            yield from self._stage(steps, each, penalty, 0)

    def _adapt(self, penalty: float) -> None:
        """Set the next cooling's penalty and start by how this one ended."""
        state, factor = self.walkers.state, self._penalty_factor
        left, cost = float(state["violation"].min()), state["cost"][0]
        self._penalty_factor = min(factor * 2, 1e3) if left else max(factor / 1.5, 1)
        closer = left < 0.8 * (self._falling or self._gap) and cost < self.exchange.best.cost
        self._falling = left * (closer and not self._wide)
        self._elite.add(self.walkers.flows.flow(0), cost + penalty * state["violation"][0])

    def _draw(self, between: Range) -> float:
        return exp(self._random.uniform(log(between[0]), log(between[1])))

    def _scale(self) -> float:
        """The best cost, or a guess at it."""
        known = min(self.exchange.best.cost, self._search.cutoff + 1)
        guess = self._gap * self._unit * self._search.problem.scenario.size
        return max(known if known < inf else guess, self._unit)
