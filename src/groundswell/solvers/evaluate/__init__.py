"""Compiled diffusion, for the methods that try millions of plans. The replay stays the judge.

A kernel takes `simulation.simulator` as an argument and calls `settle(simulator, weights, world)`,
which runs the code of whichever simulator that is.
"""

from collections.abc import Sequence

from groundswell.diffusion.basic import BasicMajority
from groundswell.model.society import VoterType
from groundswell.scenario import Scenario
from groundswell.solvers.evaluate.basic import build_basic
from groundswell.solvers.evaluate.general import build_general
from groundswell.solvers.evaluate.simulator import Simulation, Simulator, settle

__all__ = ["Simulation", "Simulator", "build_simulator", "settle"]


def build_simulator(scenario: Scenario, types: Sequence[VoterType]) -> Simulation:
    """A simulation of the scenario's diffusion, for societies that start on these types."""
    diffusion = scenario.diffusion
    basic = isinstance(diffusion.process, BasicMajority)
    if basic or diffusion.schedule == "none":
        return build_basic(scenario, types)
    return build_general(scenario, types)
