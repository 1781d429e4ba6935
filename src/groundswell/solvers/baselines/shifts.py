"""What both of the paper's heuristics work on: a society under shifts."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from groundswell.actions.network import Network, build_network
from groundswell.actions.shift import Shift
from groundswell.errors import InputError
from groundswell.limits import Limit
from groundswell.model.plan import Plan
from groundswell.rules.positional import Positional
from groundswell.scenario import Scenario
from groundswell.solvers.core.state import SearchState
from groundswell.solvers.evaluate import build_simulator
from groundswell.solvers.evaluate.margin import Margin, build_margin
from groundswell.solvers.jit.decorators import Ints, inline

TOP = -1
"""What lies above a type that ranks the target first."""
LOWEST = -(2**63)
PLACES = Limit(20_000_000, "places (reachable types × candidates) for the paper's heuristics")
MARGIN = Limit(2**61, "points of margin for the paper's heuristics")


class Shifts(NamedTuple):
    """A solution. `weights` is always the original society after the shifts in `flows`."""

    above: Ints
    """For each type, the type with the target one place higher."""
    flows: Ints
    """How many voters have been shifted out of each type."""
    weights: Ints
    margin: Margin
    needed: int
    """The least margin that wins."""


@inline
def shift(shifts: Shifts, source: int, voters: int) -> None:
    """Shift these voters of a type by one place; a negative number takes shifts back."""
    shifts.flows[source] += voters
    shifts.weights[source] -= voters
    shifts.weights[shifts.above[source]] += voters


@dataclass(frozen=True)
class Workspace:
    shifts: Shifts
    network: Network

    def reset(self) -> None:
        """Go back to the empty solution."""
        self.shifts.flows[:] = 0
        self.shifts.weights[:] = 0
        self.shifts.weights[: len(self.network.weights)] = self.network.weights

    def plan(self) -> Plan:
        return self.network.plan([self.shifts.flows[arc.tail] for arc in self.network.arcs])

    def paths(self) -> list[list[int]]:
        """For each type that has voters, the types that it becomes by 0, 1, 2, ... shifts."""
        above = self.shifts.above.tolist()
        paths = [[own] for own, weight in enumerate(self.network.weights) if weight]
        for path in paths:
            while above[path[-1]] != TOP:
                path.append(above[path[-1]])
        return paths

    def full_cost(self) -> int:
        """The cost of putting the target first on every ballot."""
        return sum(self.network.weights[path[0]] * (len(path) - 1) for path in self.paths())


def served_scores(scenario: Scenario, method: str) -> tuple[int, ...]:
    """The rule's points for each place, if the paper's heuristics are defined for the scenario."""
    if not isinstance(scenario.rule, Positional):
        need = f"a positional rule such as borda, not {scenario.rule.name}"
    elif scenario.actions != (Shift(),):
        need = f"the action shift, not {scenario.action}"
    elif scenario.listed or any(group.price != 1 for group in scenario.groups):
        need = "shifts that all cost 1, with no prices or listed moves"
    elif scenario.diffusion.one_at_a_time:
        need = f"the diffusion sync or none, not {scenario.diffusion.schedule}"
    elif len(scenario.worlds) > 1:
        need = "one known network, not sampled ones"
    else:
        return scenario.rule.scores(scenario.size)
    raise InputError(f'the paper\'s {method} heuristic needs {need}; use the method "search"')


def build_workspace(search: SearchState, scores: tuple[int, ...]) -> Workspace:
    scenario, target = search.problem.scenario, search.problem.target
    MARGIN.check((max(scores) - min(scores)) * scenario.voters)

    def watch(types: int) -> None:
        search.watch()
        PLACES.check(types * scenario.size)

    network = build_network(search.problem.campaign, watch=watch)
    simulation = build_simulator(scenario, network.types)
    above = np.full(len(simulation.types), TOP, dtype=np.int64)
    for arc in network.arcs:
        above[arc.tail] = arc.head
    margin, weights = build_margin(simulation, scores, target), simulation.padded(network.weights)
    shifts = Shifts(above, np.zeros_like(above), weights, margin, int(scenario.unique))
    return Workspace(shifts, network)
