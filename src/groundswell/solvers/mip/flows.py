"""The campaign as flows on the network's arcs, and how far a radius lets them move any sum."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from math import inf

from groundswell import limits
from groundswell.actions.action import Hub, Place
from groundswell.actions.add import Add
from groundswell.actions.campaign import Campaign
from groundswell.actions.network import OUTSIDE, Arc, Network, build_network
from groundswell.model.plan import Plan
from groundswell.problem import Problem
from groundswell.solvers.core.state import SearchState
from groundswell.solvers.mip.formulation import Moved
from groundswell.solvers.mip.programs.program import (
    ONE,
    Expression,
    Program,
    Values,
    add_up,
    combine,
    evaluate,
)


def adds_freely(problem: Problem) -> bool:
    """Whether nothing but the cost limits how many voters a campaign can add."""
    scenario = problem.scenario
    listed = any(move.change.source is None for move in scenario.listed)
    return listed or (Add() in scenario.actions and not problem.campaign.recruits)


class Networks:
    """The network for each radius, built again only while it is still growing."""

    def __init__(self, search: SearchState) -> None:
        self._search = search
        self._network: Network | None = None
        self._radius = -1.0
        self.whole = False
        """Whether the last network has every arc that any radius would give."""

    def within(self, radius: float) -> Network:
        if self._network is None or (radius > self._radius and not self.whole):
            campaign = self._search.problem.campaign
            network = build_network(campaign, radius, self._watch)
            # An arc that was left out would have come in one dearest step further on.
            self.whole = radius == inf or (
                self._network is not None
                and len(network.arcs) == len(self._network.arcs)
                and radius >= self._radius + _dearest_step(campaign)
            )
            if self._network is None or len(network.arcs) > len(self._network.arcs):
                self._network, self._radius = network, radius
        return self._network

    def _watch(self, types: int) -> None:
        limits.TYPES.check(types)
        self._search.watch_clock()


def _dearest_step(campaign: Campaign) -> int:
    return max([*(group.price for group in campaign.groups), *(m.cost for m in campaign.listed)])


class FlowVariables:
    """A variable for each arc, and the weight of each type once the campaign is over."""

    def __init__(self, program: Program, network: Network, radius: int) -> None:
        self.program, self.network, self.radius = program, network, radius
        self._entering: dict[int, list[int]] = defaultdict(list)
        self._leaving: dict[int, list[int]] = defaultdict(list)
        for index, arc in enumerate(network.arcs):
            self._entering[arc.head].append(index)
            self._leaving[arc.tail].append(index)
        self._pools = range(len(network.types), len(network.types) + network.pools)
        self._tolls = {
            pool: min(network.arcs[index].cost for index in self._entering[pool])
            for pool in self._pools
        }
        self._voters = self._most_voters()
        self._capacities = [self._capacity(arc) for arc in network.arcs]
        self.flows = [program.amount(0, capacity) for capacity in self._capacities]
        self.ranges = [self._range(node) for node in range(len(network.types))]
        self.weights = [
            program.define(self._balance(node, weight), *self.ranges[node])
            for node, weight in enumerate(network.weights)
        ]
        for pool in self._pools:
            program.require_zero(self._balance(pool, 0))
        if self._entering[OUTSIDE]:
            program.require(add_up([*self.weights, {ONE: -1}]))
        costs = (arc.cost for arc in network.arcs)
        program.minimise(combine(zip(costs, self.flows, strict=True)), radius)

    def plan(self, values: Values) -> Plan:
        return self.network.plan([evaluate(flow, values) for flow in self.flows])

    def legend(self) -> Iterator[Moved]:
        types = self.network.types

        def place(node: int) -> Place:
            if node in self._pools:
                return Hub.POOL
            return Hub.OUTSIDE if node == OUTSIDE else types[node].ballot

        for flow, arc in zip(self.flows, self.network.arcs, strict=True):
            yield Moved(flow, types[self._type_of(arc)].group, place(arc.tail), place(arc.head))

    def most(self, worth: Mapping[int, int]) -> int:
        """No plan within the radius makes `Σ worth[type] · weight[type]` greater."""
        arcs, weights = self.network.arcs, self.network.weights
        boxed = sum(value * self.ranges[node][value > 0] for node, value in worth.items())
        # Any worth will do for a pool, which ends empty. The highest makes leaving it no gain.
        top = max([0, *worth.values()])
        helpful = {
            index
            for node, value in [*worth.items(), *((pool, top) for pool in self._pools)]
            for index in (self._entering if value > 0 else self._leaving)[node]
        }
        paid = free = 0
        for index in helpful:
            tail, head, cost, _ = arcs[index]
            gain = top if head in self._pools else worth.get(head, 0)
            gain -= top if tail in self._pools else worth.get(tail, 0)
            if gain > 0 and not cost:
                free += gain * self._capacities[index]
            elif gain > 0 and self._capacities[index]:
                paid = max(paid, gain * self.radius // cost)
        return min(boxed, sum(value * weights[node] for node, value in worth.items()) + paid + free)

    def _most_voters(self) -> dict[int, int]:
        """The most voters that each group can have."""
        network = self.network
        voters: dict[int, int] = defaultdict(int)
        added: dict[int, int] = defaultdict(int)
        cheapest: dict[int, int] = {}
        for voter_type, weight in zip(network.types, network.weights, strict=True):
            voters[voter_type.group] += weight
        for _, head, cost, capacity in (network.arcs[index] for index in self._leaving[OUTSIDE]):
            group = network.types[head].group
            added[group] += limits.VOTERS.most if capacity is None else capacity
            cheapest[group] = min(cost, cheapest.get(group, cost))
        for group, cost in cheapest.items():
            voters[group] += min(added[group], self._affordable(cost))
        return voters

    def _affordable(self, cost: int) -> int:
        return min(self.radius // cost, limits.VOTERS.most) if cost else limits.VOTERS.most

    def _capacity(self, arc: Arc) -> int:
        """A cheapest plan takes no voter along one arc twice."""
        types = self.network.types
        node = self._type_of(arc)
        most = min(self._voters[types[node].group], self._affordable(self._price(arc)))
        if arc.tail == node and not self._entering[node]:
            most = min(most, self.network.weights[node])
        return most if arc.capacity is None else min(most, arc.capacity)

    def _type_of(self, arc: Arc) -> int:
        """An end of the arc that is a type: its tail, if that is one."""
        return arc.tail if 0 <= arc.tail < len(self.network.types) else arc.head

    def _price(self, arc: Arc) -> int:
        """The least that a voter on this arc has cost."""
        return arc.cost + self._tolls.get(arc.tail, 0)

    def _range(self, node: int) -> tuple[int, int]:
        self.program.watch()
        weight, voters = self.network.weights[node], self._voters[self.network.types[node].group]
        low = weight - self._throughput(self._leaving[node])
        return max(0, low), min(voters, weight + self._throughput(self._entering[node]))

    def _throughput(self, indices: list[int]) -> int:
        cheapest = min((self._price(self.network.arcs[index]) for index in indices), default=0)
        return min(sum(self._capacities[index] for index in indices), self._affordable(cheapest))

    def _balance(self, node: int, weight: int) -> Expression:
        gains = [(1, self.flows[index]) for index in self._entering[node]]
        return combine(gains + [(-1, self.flows[index]) for index in self._leaving[node]], weight)
