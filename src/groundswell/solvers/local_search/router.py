"""Plans that other methods have found, as flows from which the search can go on."""

from collections import Counter
from collections.abc import Generator
from heapq import heappop, heappush
from math import inf

import numpy as np

from groundswell.actions.network import OUTSIDE, Network
from groundswell.model.plan import Change, Plan
from groundswell.model.society import VoterType
from groundswell.solvers.local_search.flows import SparseFlow


class Router:
    def __init__(self, network: Network) -> None:
        self._network = network
        self._nodes = {own: node for node, own in enumerate(network.types)}
        self._leaving: dict[int, dict[int, int]] = {}
        self._recruiting: dict[int, int] = {}
        for index, arc in sorted(enumerate(network.arcs), key=lambda item: -item[1].cost):
            if arc.capacity is None:
                self._leaving.setdefault(arc.tail, {})[arc.head] = index
            else:
                self._recruiting[arc.head] = index

    def route(self, plan: Plan) -> Generator[None, None, SparseFlow]:
        """It yields after each change. Those that the network cannot make are left out."""
        flows: Counter[int] = Counter()
        for change, voters in plan.items():
            for arc in self._path(change):
                flows[arc] += voters
            yield
        return SparseFlow(np.array(list(flows), np.int64), np.array(list(flows.values()), np.int64))

    def _path(self, change: Change) -> list[int]:
        group, source, destination, latent = change
        start, end = (
            self._nodes.get(VoterType(group, ballot)) if ballot else OUTSIDE
            for ballot in (source or latent, destination)
        )
        if start is None or end is None or (latent and start not in self._recruiting):
            return []
        queue = [(0, start, [self._recruiting[start]] if latent else [])]
        reached = {start: 0}
        while queue:
            spent, node, path = heappop(queue)
            if node == end:
                return path
            leaving = self._leaving.get(node, {})
            hub = node == OUTSIDE or node >= len(self._nodes)
            for head in [end] if hub and end in leaving else leaving:
                cost = spent + self._network.arcs[leaving[head]].cost
                if cost < reached.get(head, inf):
                    reached[head] = cost
                    heappush(queue, (cost, head, [*path, leaving[head]]))
        return []
