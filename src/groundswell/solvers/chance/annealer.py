"""The annealer under chance: the same coolings, on ever more draws as they cool.

While hot, a walker meets few draws and often new ones, and none of its plans counts as a win. The
quench then fits the plan to many draws, for a share that steps down towards the wanted chance, and
offers the cheapest at each step. A plan so fitted wins less often on other draws, so the first
step is cautious, and the first plan that is turned down ends the quench.

Some coolings start from a plan for certain turnout, which a scout finds far sooner.
"""

from collections.abc import Iterator
from dataclasses import replace
from math import sqrt

import numpy as np

from groundswell.solvers.chance.evaluator import DrawsEvaluator
from groundswell.solvers.core.state import SearchState
from groundswell.solvers.evaluate import Simulation, evaluator_for
from groundswell.solvers.jit.decorators import loading
from groundswell.solvers.jit.vectors import WIDTH
from groundswell.solvers.local_search.annealer import Annealer
from groundswell.solvers.local_search.chain import Chain, Regime
from groundswell.solvers.local_search.flows import NOTHING, SparseFlow
from groundswell.solvers.local_search.incumbent import IncumbentExchange
from groundswell.solvers.local_search.walkers import Walkers

REGIME = Regime(0.5, (0.008, 0.08), (0.004, 0.04), 0.002, (1, 5), 3, 1.3, 0.06)
HOT_LOSSES, HOT_DRAWS, HOT_RUN = 3, 128, 300
"""While hot: enough draws to allow so many losses, at most so many, redrawn after so many steps."""
HOT_CHARGE, COLD_CHARGE = 0.25, 1.0
"""The charge for a lost draw, as a share of the empty plan's violation."""
NO_WIN = 1e-12
NEAR_MISS = 0.02
"""Up to this share of the empty plan's violation is noise, and no reason to raise the penalty."""
QUENCH = ((6, 0.10), (16, 0.07), (32, 0.04), (32, 0.025))
"""For each step, its draws over the hot ones, and how far the share asked for lies above the
wanted chance, in standard deviations of one draw."""
HOPELESS, BEATEN, QUENCH_SHARE = 1.03, 0.99, 0.25
"""A walker is quenched only up to `HOPELESS` times the best cost; once quenches have had their
share of the time, only up to `BEATEN` times."""
SCOUTED, SCOUT_SHARE = 0.6, 0.2
"""The share of the fresh coolings that start from a scout's plan, and the scout's of the time."""


class QuenchExchange(IncumbentExchange):
    def deliver(self, now: bool = False) -> None:
        """A test is dear, so only the end of a quench's step, or of the time, is worth one."""
        if now or self.search.remaining < 0.06 * self.search.options.time_limit:
            super().deliver(now)

    def offer_as_it_is(self, flow: SparseFlow) -> None:
        """A plan that was never fitted may yet pass, or show the best rate if none does."""
        if len(flow.arcs) and self.walkers.flows.cost(flow) <= self.search.cutoff:
            self.search.offer(self._plan(flow), "search")


class Scout(Chain):
    """A chain for certain turnout. Its plans are only starting points, and are not replayed."""

    def plans(self) -> list[SparseFlow]:
        """The best, and the next best of other kinds."""
        return [self.exchange.best.flow, *self._elite.plans[:3]]


class LikelyChain(Chain):
    scout: Scout

    def __init__(self, exchange: IncumbentExchange, random: np.random.Generator) -> None:
        super().__init__(exchange, random)
        assert isinstance(self.walkers.evaluator, DrawsEvaluator)
        assert isinstance(exchange, QuenchExchange)
        self._exchange, self._offered = exchange, NOTHING
        self._evaluator, self._regime = self.walkers.evaluator, REGIME
        self._chance = float(exchange.search.problem.scenario.chance)
        self._draws = min(max(HOT_LOSSES / (1 - self._chance), 2 * WIDTH), HOT_DRAWS)
        self._caution = 1.0
        """Multiplies the margins. It rises while even the first plan of a quench is turned down."""
        self._quenching = self._scouting = 0.0
        """Seconds spent."""

    def _start(self, fresh: bool) -> Iterator[None]:
        search = self._search
        yield from super()._start(fresh)
        if fresh and self._random.random() < SCOUTED:
            started = search.seconds
            owed = SCOUT_SHARE * max(started, 0.25 * search.options.time_limit) - self._scouting
            while search.seconds < started + owed:
                yield next(self.scout.slices)
            self._scouting += search.seconds - started
            plans = self.scout.plans()
            if plans[0] is not self._offered:
                self._offered = plans[0]
                self._exchange.offer_as_it_is(plans[0])
            self.walkers.flows.load(0, plans[self._random.integers(len(plans))])
            self._hint([*plans, *self._elite.plans])

    def _stage(
        self, steps: int, temperature: float, penalty: float, visit_penalty: float
    ) -> Iterator[None]:
        evaluator = self._evaluator
        evaluator.ask(self._draws, self._share(QUENCH[-1][1]))
        evaluator.aim["charge"], evaluator.aim["least"] = HOT_CHARGE * self._gap, NO_WIN
        evaluator.longest_run = HOT_RUN
        if len(self.scout.walkers.state) > 1:  # few types: as in a batch, these two only hinder
            self._arc_penalty = self.walkers.state["tipping"] = 0
        yield from super()._stage(steps, temperature, penalty, 0)

    def _quench(self, steps: int, temperature: float, penalty: float) -> Iterator[None]:
        state, search = self.walkers.state, self._search
        yield from self._stage(steps, temperature, penalty, 0)
        started = search.seconds
        yield from self._fit(steps, temperature, penalty)
        if search.best is None:
            self._exchange.offer_as_it_is(self.walkers.flows.flow(0))
        self._quenching += search.seconds - started
        state["violation"] *= state["violation"] > NEAR_MISS * self._gap

    def _fit(self, steps: int, temperature: float, penalty: float) -> Iterator[None]:
        evaluator, exchange, search = self._evaluator, self.exchange, self._search
        evaluator.aim["charge"], evaluator.aim["least"] = COLD_CHARGE * self._gap, 0
        evaluator.longest_run = 2**62
        temperatures = np.geomspace(temperature, self._unit / 8, len(QUENCH)).tolist()
        for place, ((times, margin), each) in enumerate(zip(QUENCH, temperatures, strict=True)):
            spare = self._quenching < QUENCH_SHARE * search.seconds
            bar = HOPELESS * (search.cutoff + 1) if spare else BEATEN * search.cutoff
            if self.walkers.state["cost"][0] > bar:
                return
            evaluator.ask(times * self._draws, self._share(margin))
            yield from super()._stage(max(4 * steps // times, 30), each, penalty, 0)
            offered = exchange.best
            exchange.deliver(now=True)
            if exchange.best is not offered:
                self._caution *= 1.5 if place == 0 else 1
                return
            self._caution = max(self._caution / 1.2, 1)

    def _share(self, margin: float) -> float:
        return self._chance + self._caution * margin * sqrt(self._chance * (1 - self._chance))


class LikelyAnnealer(Annealer):
    chain_kind = LikelyChain
    exchange_kind = QuenchExchange

    def evaluator_kind(self, simulation: Simulation) -> type[DrawsEvaluator]:
        return DrawsEvaluator

    def _new_chain(self) -> Chain:
        chain, search = super()._new_chain(), self.search
        assert isinstance(chain, LikelyChain)
        problem = replace(search.problem, scenario=search.problem.scenario.certain)
        kind = evaluator_for(problem.scenario, self.simulation)
        random = np.random.default_rng(chain.walkers.evaluator.random.integers(2**62))
        walkers = Walkers(problem, self.network, self.simulation, kind, random)
        with loading(search):
            walkers.take(0)
        certain = SearchState(problem, search.options, search.cutoff)
        chain.scout = Scout(IncumbentExchange(certain, walkers), random)
        return chain
