"""A problem as the arrays that the tree's kernels read."""

from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate, chain
from math import inf

import numpy as np

from groundswell import limits
from groundswell.actions.network import OUTSIDE, Network, build_network
from groundswell.checkpoint.identity import digest
from groundswell.limits import Limit
from groundswell.model.ballots import count_ballots
from groundswell.model.circuit import Circuit
from groundswell.model.graph import adjacency
from groundswell.model.statistics import BallotTable
from groundswell.problem import Problem
from groundswell.solvers.branch_and_bound.abstract import PROGRESS, AbstractState
from groundswell.solvers.branch_and_bound.goal import NO_ATOM, Goal
from groundswell.solvers.branch_and_bound.memo import ANSWER, Memo
from groundswell.solvers.branch_and_bound.rounds import Indices, Rounds
from groundswell.solvers.branch_and_bound.stack import Stack, new_stack
from groundswell.solvers.core.state import SearchState
from groundswell.solvers.jit.bits import empty_sets, sets_of
from groundswell.solvers.jit.decorators import Floats, Ints
from groundswell.solvers.jit.lanes import aligned, padded

CELLS = Limit(6_000_000, "cells in one of the tree's tables (types by arcs, or by inequalities)")
MAGNITUDE = Limit(2**51, "points in one of the tree's inequalities")
TABLEAU_CELLS = 30_000_000
"""For all open nodes of one thread together."""
FEW_BALLOTS = 40
"""With no more possible ballots than this, one layout serves every cost limit."""
MOST_ROUNDS = 200
MOST_BASICS = 250
INHERITED_ROUNDS = 16
ANSWERS = 4096


@dataclass(frozen=True)
class Layout:
    """What all threads share. Each makes its own working arrays from it."""

    network: Network
    weights: Floats
    """The start weight of each type, as a row."""
    rows: Floats
    """The budget, and the rows that make flows legal."""
    neighbours: list[list[int]]
    horizon: int
    circuit: Circuit
    credits: Floats
    """For each type and atom."""
    radius: float
    """The network holds all plans that cost this much or less."""
    magnitude: int
    """No row's constant is larger."""

    @classmethod
    def of(cls, problem: Problem, network: Network, radius: float) -> "Layout":
        types, circuit = len(network.types), Circuit.of(problem.condition)
        CELLS.check(types * max(len(network.arcs), len(circuit.atoms), types // 2))
        ballots = [voter_type.ballot for voter_type in network.types]
        size, diffusion = problem.scenario.size, problem.scenario.diffusion
        horizon = 0 if diffusion.schedule == "none" else diffusion.rounds
        balances = _balances(network)
        credits = _credits(circuit, BallotTable(size, ballots))
        constant = max((abs(atom.constant) for atom in circuit.atoms), default=0)
        magnitude = 2 * int(abs(credits).max(initial=1)) * sum(network.weights) + constant
        MAGNITUDE.check(magnitude)
        return cls(
            network=network,
            weights=balances[:types],
            rows=_legal_flows(network, balances),
            neighbours=adjacency(ballots, size) if horizon != 0 else [[] for _ in ballots],
            horizon=types + 1 if horizon is None else min(horizon, types + 1),
            circuit=circuit,
            credits=credits,
            radius=inf if network.complete else radius,
            magnitude=magnitude,
        )

    @cached_property
    def graph(self) -> Indices:
        starts = accumulate(map(len, self.neighbours), initial=len(self.neighbours) + 1)
        return np.array([*starts, *chain.from_iterable(self.neighbours)], np.int32)

    @cached_property
    def digest(self) -> str:
        """The same for two layouts in which a row means the same."""
        return digest((self.network.types, self.network.arcs))

    @property
    def tolerance(self) -> float:
        """How far below 0 rounding may take a row that holds."""
        return min(1e-6 + self.magnitude * 1e-14, 0.1)

    @cached_property
    def needs_checker(self) -> bool:
        """Whether the numbers are too large to prune on floating point alone."""
        largest = max(abs(self.credits).max(initial=0), self.prices.max(initial=0))
        return self.magnitude > 10**10 or bool(largest > 1000)

    @cached_property
    def prices(self) -> Ints:
        return np.array([arc.cost for arc in self.network.arcs], np.int64)

    def cost(self, flows: Ints) -> int:
        return sum(int(self.prices[arc]) * int(flows[arc]) for arc in flows.nonzero()[0])

    def covers_all(self, limit: int) -> bool:
        """Whether, if any plan wins, one within this cost limit does."""
        return self.network.complete and limit >= self.network.dearest

    def movable(self, limit: int) -> int:
        """The most voters that a plan within this cost limit can touch."""
        everyone, cheapest = self._everyone_and_cheapest
        return max(0, min(everyone, int(limit // cheapest))) if cheapest else everyone

    @cached_property
    def _everyone_and_cheapest(self) -> tuple[int, float]:
        arcs, types = self.network.arcs, len(self.network.types)
        adds = any(arc.tail == OUTSIDE for arc in arcs)
        cheapest = min((arc.cost for arc in arcs if arc.tail < types), default=inf)
        return sum(self.network.weights) + adds * limits.VOTERS.most, cheapest

    def new_stack(self, spare_rows: int = 0) -> Stack:
        width = self.rows.shape[1]
        basics = min(width, MOST_BASICS)
        splits = min(500 + 20 * len(self.weights), max(500, CELLS.most // width))
        depth = min(splits, max(20, TABLEAU_CELLS // (basics * width)))
        return new_stack(self.rows, splits + spare_rows, depth, basics)

    def new_rounds(self, skips: bool) -> Rounds:
        types, width = self.weights.shape
        length = min(self.horizon, MOST_ROUNDS) + 1
        tests = [(v, j, 0) for v, around in enumerate(self.neighbours) for j in around]
        rounds = Rounds(
            weights=aligned(2 * types + 1, width),
            graph=self.graph,
            lines=np.zeros((length, types), np.int32),
            tests=np.zeros((length, len(tests) + 1, 3), np.int32),
            counts=np.zeros((length, 2), np.int64),
            moves=np.zeros((types + 1, 2), np.int32),
            marks=np.zeros(types, np.int32),
            touched=np.zeros(types + 1, np.int32),
            guide=np.zeros((2 * types + 1, 1)),
            settings=np.array([self.horizon, skips, False], np.int64),
        )
        rounds.weights[1 : types + 1] = self.weights
        rounds.lines[0] = np.arange(types) + 1
        rounds.tests[0, :-1] = np.reshape(tests, (-1, 3))
        rounds.counts[0] = types + 1, len(tests)
        return rounds

    def new_abstract_state(self, inherits: bool) -> AbstractState:
        types, rounds = len(self.weights), INHERITED_ROUNDS * inherits
        every_move = [2 ** len(around) - 1 for around in self.neighbours]
        state = AbstractState(
            graph=self.graph,
            listed=empty_sets(types, min(self.horizon, MOST_ROUNDS) + 1, types),
            mates=empty_sets(types, types),
            marked=empty_sets(types, 5),
            live=np.array([every_move] * (rounds + 1), np.int64),
            trail=np.zeros((rounds * len(self.graph), 4), np.int64),
            settled_at=np.zeros(rounds, np.int64),
            progress=np.zeros(1, PROGRESS),
        )
        state.listed[0] = sets_of(types, ([group] for group in range(types)))
        state.progress["horizon"], state.progress["inherits"] = self.horizon, rounds
        state.progress["scatter"] = 0.4
        return state

    def new_memo(self) -> Memo:
        types = len(self.weights)
        return Memo(
            weights=self.weights,
            sums=aligned(-(-types // 8), 256),
            questions=empty_sets(types, ANSWERS, 2),
            answers=np.zeros(ANSWERS, ANSWER),
        )

    def new_goal(self) -> Goal:
        atoms, gates = self.circuit.atoms, self.circuit.gates
        types, ends = len(self.weights), accumulate(len(gate.inputs) for gate in gates)
        spans = [(g.needed, end - len(g.inputs), end) for g, end in zip(gates, ends, strict=True)]
        goal = Goal(
            credits=aligned(2 * types, padded(len(atoms))),
            sums=aligned(2, padded(len(atoms))),
            gates=np.array(spans, np.int64),
            inputs=np.array([wire for gate in gates for wire in gate.inputs], np.int64),
            wires=np.zeros(len(atoms) + len(gates), np.int64),
            denied=np.zeros(len(atoms), np.int64),
            blocs=np.zeros((types + 1, 2), np.int64),
            killer=np.array([NO_ATOM], np.int64),
        )
        goal.credits[:types, : len(atoms)] = self.credits
        goal.sums[0, : len(atoms)] = [atom.constant for atom in atoms]
        return goal


class Layouts:
    """A problem's layouts. A small cost limit needs only the types within it."""

    def __init__(self, search: SearchState) -> None:
        self._search = search
        self._layout: Layout | None = None

    def within(self, limit: float) -> Layout:
        """An infinite limit asks for the whole network."""
        MAGNITUDE.check(int(limit) if limit < inf else 0)
        if self._layout is None or limit > self._layout.radius:
            problem = self._search.problem
            few = count_ballots(problem.scenario.size, problem.scenario.truncated) <= FEW_BALLOTS
            radius = inf if few else limit
            network = build_network(problem.campaign, radius, self._watch)
            self._layout = Layout.of(problem, network, radius)
        return self._layout

    def _watch(self, types: int) -> None:
        self._search.watch()
        CELLS.check(types * types // 2)


def _balances(network: Network) -> Floats:
    """For each type and pool, and last for the outside: its voters after the flows, as a row."""
    balances = np.zeros((len(network.types) + network.pools + 1, padded(len(network.arcs) + 1)))
    balances[: len(network.types), 0] = network.weights
    for column, arc in enumerate(network.arcs, 1):
        balances[arc.tail, column] -= 1
        balances[arc.head, column] += 1
    return balances


def _legal_flows(network: Network, balances: Floats) -> Floats:
    types, arcs = len(network.types), network.arcs
    budget = np.zeros(balances.shape[1])
    budget[1 : len(arcs) + 1] = [-arc.cost for arc in arcs]
    somebody = balances[:types].sum(axis=0)
    somebody[0] -= 1
    rows = [*balances[:-1], *-balances[types:-1], somebody]
    for column, arc in enumerate(arcs, 1):
        if arc.capacity is not None:
            rows.append(np.zeros_like(budget))
            rows[-1][[0, column]] = arc.capacity, -1
    return np.array([budget, *(row for row in rows if row.min() < 0)])


def _credits(circuit: Circuit, table: BallotTable) -> Floats:
    values: dict[object, Ints] = {}
    credits = np.zeros((len(circuit.atoms), len(table.ballots)))
    for line, atom in zip(credits, circuit.atoms, strict=True):
        for statistic, coefficient in atom.terms:
            if statistic not in values:
                values[statistic] = statistic.values(table)
            MAGNITUDE.check(abs(coefficient) * int(abs(values[statistic]).max()) * len(atom.terms))
            line += coefficient * values[statistic]
    return credits.T
