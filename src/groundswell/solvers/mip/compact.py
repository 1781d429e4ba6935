"""Our integer program: flows, then diffusion in each world, with only the choices that are open."""

from math import inf

from groundswell.model.plan import Plan
from groundswell.solvers.core.state import SearchState
from groundswell.solvers.mip.blocs import Blocs
from groundswell.solvers.mip.flows import FlowVariables, Networks
from groundswell.solvers.mip.formulation import SMALL_RADIUS, Encoding, Formulation, no_order
from groundswell.solvers.mip.programs.logic import Logic
from groundswell.solvers.mip.programs.program import Program
from groundswell.solvers.mip.schedules import world_for
from groundswell.solvers.mip.stage import Stage


class Compact(Formulation):
    def __init__(self, search: SearchState, lazy: bool = True) -> None:
        """Unless `lazy`, every round is written out at once."""
        self.search = search
        self._networks = Networks(search)
        scenario = search.problem.scenario
        self._spreads = scenario.diffusion.schedule != "none"
        self._worlds = [world_for(search, process, lazy) for process in scenario.worlds]

    def encode(self, radius: float) -> Encoding:
        network = self._networks.within(radius)
        if self._networks.whole and radius >= network.dearest:
            radius = inf
        logic = Logic(Program(self.search.watch))
        flows = FlowVariables(
            logic.program, network, network.dearest if radius == inf else int(radius)
        )
        nodes = [node for node, (_, high) in enumerate(flows.ranges) if high]
        weights = {network.types[node]: flows.weights[node] for node in nodes}
        blocs = Blocs.of({network.types[node]: [node] for node in nodes}, flows.most)
        start = Stage(logic, weights, blocs)
        wins = logic.some_of(self.search.problem.scenario.worlds_needed, len(self._worlds))
        for world, won in zip(self._worlds, wins, strict=True):
            world.use_types(network.types)
            if world.is_hopeless(start):
                logic.demand(1, [~won])
            else:
                world.encode(start, won)
        scenario = self.search.problem.scenario
        sparse = scenario.voters <= SMALL_RADIUS * len(scenario.society)
        small = self._spreads and sparse and flows.radius <= SMALL_RADIUS
        order = self._worlds[0].order if len(self._worlds) == 1 else no_order
        return Encoding(logic.program.matrix, radius, flows.plan, order, small, flows.legend)

    def widen(self, bound: int) -> float:
        """Under diffusion the work grows steeply once a plan can move a good part of the voters."""
        scenario = self.search.problem.scenario
        if not self._spreads or bound > scenario.size * scenario.voters:
            return 2 * bound
        return bound + max(bound // 5, min(bound, scenario.voters // 100))

    def continued(self, search: SearchState) -> "Compact":
        """This formulation, with all that it has learnt, on the clock of another search."""
        self.search, self._networks = search, Networks(search)
        for world in self._worlds:
            world.search = search
        return self

    def tighten(self, losers: list[Plan]) -> bool:
        tightened = [world.tighten(losers) for world in self._worlds]
        return any(tightened)
