"""The walkers' plans, as flows on the campaign's network.

Nodes are the types, then the pools, then the outside.
"""

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from groundswell import limits
from groundswell.actions.network import OUTSIDE, Network
from groundswell.solvers.evaluate.basic import Graph, Indices
from groundswell.solvers.evaluate.decider import starts_of
from groundswell.solvers.jit.bundles import Bundle
from groundswell.solvers.jit.decorators import Ints
from groundswell.solvers.jit.vectors import WIDTH

PLENTY = limits.CANDIDATES.most * limits.VOTERS.most
"""The capacity of an unlimited arc."""
PUSHES = 128
"""The most arcs that one change can touch."""
HINTS = 4096

ARC = np.dtype([("price", "f8"), ("capacity", "i8")])
WALKER = np.dtype(
    [
        *((name, "i8") for name in ("lane", "types", "bits", "used", "outcome")),
        *((name, "f8") for name in ("cost", "violation")),
        # The change on trial: its pushes, the arcs that it opens, and the cost before it.
        *((name, "i8") for name in ("pushes", "opened")),
        *((name, "f8") for name in ("before", "threshold")),
        # What Python sets. A push takes up to 2^stride voters; the last two are shares of steps.
        *((name, "i8") for name in ("stride", "hints")),
        *((name, "f8") for name in ("temperature", "penalty", "visit_penalty", "arc_penalty")),
        *((name, "f8") for name in ("tipping", "variation")),
    ]
)
Walker = Any
"""A record of `WALKER`."""


class SparseFlow(NamedTuple):
    """One plan: the arcs that it uses, and their flows."""

    arcs: Ints
    amounts: Ints


NOTHING = SparseFlow(np.zeros(0, np.int64), np.zeros(0, np.int64))


@dataclass(eq=False)
class WalkerFlows(Bundle):
    ends: Indices
    """For each arc, its tail and its head."""
    arcs: NDArray[np.void]
    starts: Indices
    incident: Indices
    """The arcs into and out of node v lie from `starts[v]` to `starts[v + 1]`, with repeats."""
    seeds: Indices
    """The arcs on which to try something new. The more promising come more often."""
    crowds: Ints
    """For each arc, the voters at stake: those at its tail, or for a hub those around its head."""
    near_starts: Indices
    near: Indices
    """The society graph, laid out as `starts` and `incident` are."""
    walkers: NDArray[np.void]
    weights: NDArray[Any]
    """For each node, its weight in each lane. The outside's is one less the number of voters."""
    amounts: Ints
    """For each lane, the flow on each arc."""
    used: Indices
    """For each lane, the arcs with flow, as of the last change that was kept."""
    slots: NDArray[np.int32]
    """For each lane, the place of each arc in `used`, or -1."""
    pushes: Ints
    """For each lane, the (arc, voters) of the change on trial."""
    hints: Ints
    """The first `walker.hints` rows: an (arc, flow) of some good plan, to be proposed again."""
    most: Ints
    """One number: the most voters that a campaign may leave."""

    def flow(self, lane: int) -> SparseFlow:
        arcs = self.used[lane, : self.walkers["used"][lane]].astype(np.int64)
        return SparseFlow(arcs, self.amounts[lane, arcs])

    def cost(self, flow: SparseFlow) -> float:
        return float(self.arcs["price"][flow.arcs] @ flow.amounts)

    def allows(self, flow: SparseFlow) -> bool:
        """Whether the plan leaves a number of voters that a walker may have."""
        voters = 1 - int(self.weights[-1, 0]) - self._added(self.flow(0)) + self._added(flow)
        return bool(0 < voters <= self.most[0])

    def _added(self, flow: SparseFlow) -> int:
        entering, leaving = flow.amounts @ (self.ends[flow.arcs] == len(self.weights) - 1)
        return int(entering - leaving)

    def load(self, lane: int, flow: SparseFlow) -> None:
        """Give a walker this plan in place of its own."""
        present = self.flow(lane)
        for arcs, voters in ((present.arcs, -present.amounts), flow):
            self.amounts[lane, arcs] += voters
            np.subtract.at(self.weights[:, lane], self.ends[arcs, 0], voters)
            np.add.at(self.weights[:, lane], self.ends[arcs, 1], voters)
        count = len(flow.arcs)
        self.slots[lane, present.arcs] = -1
        self.slots[lane, flow.arcs] = np.arange(count)
        self.used[lane, :count] = flow.arcs
        self.walkers["used"][lane], self.walkers["cost"][lane] = count, self.cost(flow)


def build_flows(
    network: Network, graph: Graph | None, walkers: int, size: int, random: np.random.Generator
) -> WalkerFlows:
    """Every walker starts with the empty plan. `graph` is that of the basic diffusion."""
    types, arcs = len(network.types), network.arcs
    nodes = types + network.pools + 1
    ends = np.array([arc[:2] for arc in arcs], np.int64).reshape(-1, 2)
    ends[ends == OUTSIDE] = nodes - 1
    voters = sum(network.weights)
    weights = np.array([*network.weights, *[0] * network.pools, 1 - voters])
    added = sum(PLENTY if a.capacity is None else a.capacity for a in arcs if a.tail == OUTSIDE)
    most = voters + min(added, max(voters * (size * size + 1), 10**8))
    team = np.zeros(walkers, WALKER)
    team["lane"], team["types"] = np.arange(walkers), types
    team["bits"] = random.integers(2**63, size=walkers)
    # Narrow lanes are quicker. They must hold twice the number of voters, and a type's index.
    widths: list[Any] = [np.int16, np.int32] if walkers == WIDTH else []
    whole = next((w for w in widths if max(2 * most, types) <= np.iinfo(w).max), np.int64)
    near_starts = graph.starts if graph else np.zeros(types + 1, np.uint32)
    near = graph.neighbours if graph else np.zeros(0, np.uint32)
    around = weights.copy()
    np.maximum.at(around, np.arange(types).repeat(np.diff(near_starts)), weights[near])
    crowds, odds = _crowds(ends, weights, around, types)
    repeats = np.where(ends >= types, np.maximum(odds, 1)[:, None], 1).ravel()
    by_node = np.argsort(ends.ravel(), kind="stable")
    return WalkerFlows(
        ends=ends.astype(np.uint32),
        arcs=np.array([(a.cost, PLENTY if a.capacity is None else a.capacity) for a in arcs], ARC),
        starts=starts_of(np.bincount(ends.ravel().repeat(repeats), minlength=nodes).tolist()),
        incident=(by_node // 2).repeat(repeats[by_node]).astype(np.uint32),
        seeds=np.arange(len(ends), dtype=np.uint32).repeat(odds),
        crowds=crowds,
        near_starts=near_starts,
        near=near,
        walkers=team,
        weights=np.tile(weights[:, None], walkers).astype(whole),
        amounts=np.zeros((walkers, len(arcs)), np.int64),
        used=np.zeros((walkers, len(arcs) + 1), np.uint32),
        slots=np.full((walkers, len(arcs)), -1, np.int32),
        pushes=np.zeros((walkers, PUSHES, 2), np.int64),
        hints=np.zeros((HINTS, 2), np.int64),
        most=np.array([min(most, PLENTY)]),
    )


def _crowds(ends: Ints, weights: Ints, around: Ints, types: int) -> tuple[Ints, Ints]:
    """Each arc's crowd, and how often to propose the arc: as the root of that, within reason."""
    tails, heads = ends.T
    crowds = np.where(tails >= types, around[heads], weights[tails]).clip(0)
    typical = max(np.median(weights[weights > 0]), 1)
    odds = np.ceil(np.minimum(np.sqrt(crowds / typical), 20)).astype(np.int64)
    return crowds, np.maximum(odds, tails == len(weights) - 1)
