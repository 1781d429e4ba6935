"""The annealer under chance: the same coolings, on ever more draws as they cool.

While hot, a walker meets few draws and often new ones, and none of its plans counts as a win. The
quench then fits the plan to many draws, for a share that steps down towards the wanted chance, and
offers the cheapest at each step. A plan so fitted wins less often on other draws, so the first
step is cautious, and the first plan that is turned down ends the quench.
"""

from collections.abc import Iterator
from math import sqrt

import numpy as np

from groundswell.solvers.chance.evaluator import DrawsEvaluator
from groundswell.solvers.evaluate import Simulation
from groundswell.solvers.jit.vectors import WIDTH
from groundswell.solvers.local_search.annealer import Annealer
from groundswell.solvers.local_search.chain import Chain
from groundswell.solvers.local_search.incumbent import IncumbentExchange

HOT_LOSSES, HOT_DRAWS, HOT_RUN = 3, 128, 300
"""While hot: enough draws to allow so many losses, at most so many, redrawn after so many steps."""
HOT_CHARGE, COLD_CHARGE = 0.25, 1.0
"""The charge for a lost draw, as a share of the empty plan's violation."""
QUENCH = ((8, 0.10), (16, 0.08), (32, 0.06), (32, 0.04), (32, 0.025))
"""For each step, its draws over the hot ones, and how far the share asked for lies above the
wanted chance, in standard deviations of one draw."""
HOPELESS = 1.08
"""The quench ends when the walker's cost is this many times the best."""


class QuenchExchange(IncumbentExchange):
    def deliver(self, now: bool = False) -> None:
        """A test is dear, so only the end of a quench's step, or of the time, is worth one."""
        if now or self.search.remaining < 0.06 * self.search.options.time_limit:
            super().deliver(now)


class LikelyChain(Chain):
    def __init__(self, exchange: IncumbentExchange, random: np.random.Generator) -> None:
        super().__init__(exchange, random)
        assert isinstance(self.walkers.evaluator, DrawsEvaluator)
        self._evaluator = self.walkers.evaluator
        self._chance = float(exchange.search.problem.scenario.chance)
        self._draws = min(max(HOT_LOSSES / (1 - self._chance), 2 * WIDTH), HOT_DRAWS)
        self._caution = 1.0
        """Multiplies the margins. It rises while even the first plan of a quench is turned down."""

    def _stage(
        self, steps: int, temperature: float, penalty: float, visit_penalty: float
    ) -> Iterator[None]:
        self._evaluator.ask(self._draws, self._share(QUENCH[-1][1]))
        self._evaluator.aim["charge"], self._evaluator.aim["least"] = HOT_CHARGE * self._gap, 1e-12
        self._evaluator.longest_run = HOT_RUN
        yield from super()._stage(steps, temperature, penalty, 0)

    def _quench(self, steps: int, temperature: float, penalty: float) -> Iterator[None]:
        evaluator, exchange = self._evaluator, self.exchange
        evaluator.aim["charge"], evaluator.aim["least"] = COLD_CHARGE * self._gap, 0
        evaluator.longest_run = steps
        temperatures = np.geomspace(temperature, self._unit / 8, len(QUENCH)).tolist()
        for place, ((times, margin), each) in enumerate(zip(QUENCH, temperatures, strict=True)):
            evaluator.ask(times * self._draws, self._share(margin))
            yield from super()._stage(max(4 * steps // times, 30), each, penalty, 0)
            offered = exchange.best
            exchange.deliver(now=True)
            if exchange.best is not offered:
                self._caution *= 1.5 if place == 0 else 1
                return
            if self.walkers.state["cost"][0] > HOPELESS * (exchange.search.cutoff + 1):
                return
        self._caution = max(self._caution / 1.5, 1)

    def _share(self, margin: float) -> float:
        return self._chance + self._caution * margin * sqrt(self._chance * (1 - self._chance))


class LikelyAnnealer(Annealer):
    chain_kind = LikelyChain
    exchange_kind = QuenchExchange

    def evaluator_kind(self, simulation: Simulation) -> type[DrawsEvaluator]:
        return DrawsEvaluator
