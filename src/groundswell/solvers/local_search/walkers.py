"""The walkers of one thread: their plans, their evaluator, and the calls of their kernel."""

from collections.abc import Iterator
from time import thread_time

import numpy as np

from groundswell.actions.network import Network
from groundswell.problem import Problem
from groundswell.solvers.evaluate import Simulation
from groundswell.solvers.evaluate.basic import Basic
from groundswell.solvers.evaluate.evaluator import TRIAL, Evaluator, Trial
from groundswell.solvers.local_search.flows import PUSHES, build_flows
from groundswell.solvers.local_search.metropolis import build_records, take_steps

CALL_SECONDS = 0.008
"""Of processor time: after a call, the thread may wait as long again for Python's lock."""


class Walkers:
    def __init__(
        self,
        problem: Problem,
        network: Network,
        simulation: Simulation,
        kind: type[Evaluator],
        random: np.random.Generator,
    ) -> None:
        self.network, types = network, len(network.types)
        graph = simulation.simulator if isinstance(simulation.simulator, Basic) else None
        self.flows = build_flows(network, graph, kind.walkers, problem.scenario.size, random)
        changed = np.zeros(max(types, 2 * PUSHES), np.uint32)
        state = np.array([(types, 0, 0, 0, self.flows.most[0])], TRIAL)
        self._trial = Trial(self.flows.weights, changed, state)
        self.evaluator = kind(problem, simulation, self._trial, random)
        self.state = self.flows.walkers
        self.state["variation"] = self.evaluator.variation
        self.records = build_records(self.flows)
        self.steps = 0
        """How many each walker has taken."""
        self._pace = 1

    def walk(self, steps: int) -> Iterator[None]:
        """Take so many steps, and yield every few milliseconds."""
        run = 0
        while steps > 0:
            if not run:
                self.evaluator.refresh()
                run = self.evaluator.longest_run
            now, started = min(steps, run, self._pace), thread_time()
            self.take(now)
            fitting = now * CALL_SECONDS / max(thread_time() - started, 1e-6)
            if now == self._pace or fitting < now:
                # Each call also pays for a step 0, which must stay a small part of its work.
                self._pace = int(min(max(fitting, 4), 2 * self._pace))
            steps, run = steps - now, run - now
            yield

    def take(self, steps: int) -> None:
        compiled, violation = self.evaluator.compiled, self.evaluator.violation
        take_steps(self.flows, self._trial, compiled, violation, self.records, steps)
        self.steps += steps
