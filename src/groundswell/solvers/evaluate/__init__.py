"""Compiled diffusion and rules, for methods that try millions of plans. The replay stays the judge.

A *simulator* diffuses one society: `basic`, `general` or `cascade`. An *evaluator* also says how
far the target then is from winning, for one step of a local search: `batch`, `incremental` or
`full`. `margin` does so for the paper's heuristics.
"""

from collections.abc import Sequence

from groundswell.diffusion.basic import BasicMajority
from groundswell.model.society import VoterType
from groundswell.scenario import Scenario
from groundswell.solvers.evaluate.basic import Basic, build_basic
from groundswell.solvers.evaluate.batch import BatchEvaluator
from groundswell.solvers.evaluate.evaluator import Evaluator
from groundswell.solvers.evaluate.full import FullEvaluator
from groundswell.solvers.evaluate.general import build_general
from groundswell.solvers.evaluate.incremental import IncrementalEvaluator
from groundswell.solvers.evaluate.simulator import Simulation, Simulator, settle

__all__ = ["Simulation", "Simulator", "build_simulator", "evaluator_for", "settle"]

LARGEST_BATCH = 150
"""With more types than this, one walker evaluated incrementally gets further than sixteen."""


def build_simulator(scenario: Scenario, types: Sequence[VoterType]) -> Simulation:
    """A simulation of the scenario's diffusion, for societies that start on these types."""
    diffusion = scenario.diffusion
    basic = isinstance(diffusion.process, BasicMajority)
    if basic or diffusion.schedule == "none":
        return build_basic(scenario, types)
    return build_general(scenario, types)


def evaluator_for(scenario: Scenario, simulation: Simulation) -> type[Evaluator]:
    """The quickest kind that serves this diffusion."""
    if not isinstance(simulation.simulator, Basic) or scenario.diffusion.one_at_a_time:
        return FullEvaluator
    return BatchEvaluator if len(simulation.types) <= LARGEST_BATCH else IncrementalEvaluator
