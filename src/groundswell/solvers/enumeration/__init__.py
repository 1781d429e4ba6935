"""Exact enumeration of plans by growing cost, for elections with few voters.

It serves the basic process under `sync`, and no diffusion. All its arithmetic is on integers.
"""

from collections.abc import Generator, Iterator
from functools import cached_property
from math import inf
from time import perf_counter

import numpy as np

from groundswell.actions.network import build_network
from groundswell.diffusion.basic import BasicMajority
from groundswell.errors import InputError
from groundswell.limits import Limit
from groundswell.model.circuit import Circuit
from groundswell.model.conditions import all_of
from groundswell.model.statistics import BallotTable, LinearTally
from groundswell.problem import Problem
from groundswell.rules.positional import Positional
from groundswell.solvers.core.method import Method
from groundswell.solvers.core.state import SearchState
from groundswell.solvers.enumeration.blocks import BlockOrder, blocks_of
from groundswell.solvers.enumeration.descent import FOUND, NONE, bound_gains, build_descent, descend
from groundswell.solvers.enumeration.diagram import Diagram, build_diagram, expand
from groundswell.solvers.enumeration.table import Table, build_table
from groundswell.solvers.evaluate.basic import build_basic
from groundswell.solvers.jit.decorators import Ints, loading

NAME = "enumeration"
VOTERS = Limit(200, "voters to enumerate plans")
CANDIDATES = Limit(6, "candidates to enumerate plans under a rule that is not positional")
TYPES = Limit(1_000, "reachable types to enumerate plans")
ATOMS = Limit(400, "inequalities in the rule to enumerate plans")
POINTS = Limit(10**6, "points for one voter to enumerate plans")

NODES, EDGES, WORDS = 4_000_000, 25_000_000, 60_000_000
"""The most that one diagram may hold: under 1 GB in all."""
STRIDE, GROWTH, FEW_EDGES = 4, 4, 20_000
"""A radius passes the last by at most the stride, and has so many times its edges, or few."""
SLICE, BATCH = 0.012, 4_000

Slices = Generator[None, None, bool]
"""Work in short pieces, and then whether there is more to do."""


class Enumeration(Method):
    """Raises `InputError`, before any compiling, for a problem that it does not serve."""

    def __init__(self, search: SearchState) -> None:
        self._search, problem = search, search.problem
        _check(problem)
        self._network = build_network(problem.campaign, watch=TYPES.check)
        someone = LinearTally(problem.scenario.size).voters >= 1
        deletes = any(arc.head < 0 for arc in self._network.arcs)
        self._circuit = Circuit.of(all_of([problem.condition, *[someone][:deletes]]))
        ATOMS.check(len(self._circuit.atoms))
        self._credits = self._credits_of(problem)
        self._graph = build_basic(problem.scenario, self._network.types).simulator
        self._done = -1
        """The radius within which no plan wins."""
        self._built = [(-1, 1.0), (0, 1.2)]
        """For each diagram so far, after two guesses: its radius, and its edges for each way."""
        self._slices = self._radii()

    @staticmethod
    def supports(problem: Problem) -> bool:
        try:
            _check(problem)
        except InputError:  # most elections have too many voters
            return False
        return True

    def step(self) -> bool:
        """Work for a moment. False once the question is answered or the next radius is too big."""
        end = perf_counter() + SLICE
        return any(perf_counter() > end for _ in self._slices)

    def work(self, cost: float) -> float:
        """About how many edges it takes to settle all plans up to this cost; infinity when they
        would not fit in memory. A core makes some millions a second. Nothing is compiled."""
        order = self._order
        if min(cost, order.dearest if order.radius == inf else inf) >= len(order.ways):
            return inf
        radius = int(min(cost, len(order.ways) - 1))
        (earlier, before), (latest, ratio) = self._built[-2:]
        growth = max(ratio / before, 1) ** (1 / (latest - earlier))
        edges: float = order.ways[radius] * ratio * growth ** (radius - latest)
        return edges if edges < 2 * EDGES else inf

    @cached_property
    def _order(self) -> BlockOrder:
        adjacent = np.split(self._graph.neighbours, self._graph.starts[1:-1])
        return BlockOrder(list(blocks_of(self._network)), [each.tolist() for each in adjacent])

    def _credits_of(self, problem: Problem) -> Ints:
        table = BallotTable(problem.scenario.size, [ballot for _, ballot in self._network.types])
        credits = np.zeros((len(table.ballots), len(self._circuit.atoms)), np.int64)
        for index, atom in enumerate(self._circuit.atoms):
            terms = (factor * key.values(table).astype(object) for key, factor in atom.terms)
            credit = sum(terms, np.zeros(len(credits), object))
            POINTS.check(max(abs(atom.constant), *abs(credit)))
            credits[:, index] = credit
        return credits

    def _radii(self) -> Iterator[None]:
        search, too_large = self._search, len(self._order.ways)
        while not search.settled:
            least = self._done + 1
            allowed = max(GROWTH * self.work(max(self._done, 0)), FEW_EDGES)
            radii = range(least, int(min(least + STRIDE, too_large, search.cutoff + 1)))
            if not radii or self.work(least) == inf:
                return
            radius = max((each for each in radii if self.work(each) <= allowed), default=least)
            try:
                if not (yield from self._settle(radius)):
                    return
            except MemoryError:
                too_large = radius

    def _settle(self, radius: int) -> Slices:
        """Find the cheapest plan within the radius, or prove that there is none."""
        search, blocks, atoms = self._search, self._order.blocks, len(self._circuit.atoms)
        diagram, nodes, gains = yield from self._diagram(radius)
        budgets = nodes.values[: nodes.count[0]]
        if (budgets.sum() + len(budgets)) * atoms > WORDS:
            raise MemoryError
        descent = build_descent(self._circuit, budgets, len(blocks))
        seen = build_table(min(len(budgets) * 50, NODES), WORDS // 2, atoms + 1)
        with loading(search):
            bound_gains(descent, diagram, nodes, gains, 0)
            descend(descent, diagram, gains, seen, 0)
        while descent.state["unbounded"]:
            yield bound_gains(descent, diagram, nodes, gains, 40 * BATCH // (atoms + 1) + 1)
        for cost in range(self._done + 1, radius + 1):
            descent.start(cost)
            while (end := descend(descent, diagram, gains, seen, BATCH)) not in (FOUND, NONE):
                yield
            if end == FOUND:
                picks = zip(blocks, descent.path["tried"], strict=False)
                arcs = [arc for block, tried in picks for arc in block.choices[tried - 1].arcs]
                search.offer(self._network.plan(np.bincount(arcs).tolist() if arcs else []), NAME)
                return False
            self._done = cost
            last = self._order.radius == inf and cost == self._order.dearest
            search.prove(inf if last else cost + 1, NAME, certified=True)
            if search.settled:
                break
        return True

    def _diagram(self, radius: int) -> Generator[None, None, tuple[Diagram, Table, Table]]:
        ways, atoms = self._order.ways[radius], len(self._circuit.atoms)
        rows = int(min(NODES, 200_000 + 10 * self.work(radius)))
        diagram = build_diagram(self._order.blocks, self._graph, self._credits, radius, rows, EDGES)
        nodes = build_table(rows, WORDS, len(self._credits) + 1)
        gains = build_table(rows, WORDS // 2, atoms)
        with loading(self._search):
            expand(diagram, nodes, gains, 0)
        while diagram.state["expanded"] < nodes.count[0]:
            if not expand(diagram, nodes, gains, BATCH):
                raise MemoryError
            yield
        if radius > self._built[-1][0]:
            self._built.append((radius, diagram.first_edge[nodes.count[0]] / ways))
        return diagram, nodes, gains


def _check(problem: Problem) -> None:
    scenario, diffusion = problem.scenario, problem.scenario.diffusion
    basic = isinstance(diffusion.process, BasicMajority) and diffusion.schedule == "sync"
    if not basic and diffusion.schedule != "none":
        raise InputError("enumeration serves only the basic diffusion under sync, or none")
    if not scenario.cheapest_step or problem.campaign.recruits:
        raise InputError("enumeration serves neither free changes nor latent voters")
    VOTERS.check(scenario.voters)
    if not isinstance(scenario.rule, Positional):
        CANDIDATES.check(scenario.size)
