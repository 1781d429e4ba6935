"""The basic process: a type adopts the ballot of a strict majority of its closed neighbourhood."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from typing import NamedTuple

from groundswell.diffusion.process import MoveConditions, Moves
from groundswell.model.conditions import Linear
from groundswell.model.graph import adjacency, neighbours
from groundswell.model.society import Society, VoterType


class Graph(NamedTuple):
    """Types, the number of each, and the numbers of its neighbours among them."""

    types: list[VoterType]
    numbers: dict[VoterType, int]
    around: list[list[int]]


def adopted(own: int, around: Sequence[int], weights: Sequence[int]) -> int | None:
    """The neighbour that holds a strict majority of this type's closed neighbourhood."""
    if not around:
        return None
    heaviest = max(around, key=weights.__getitem__)
    heard = weights[own] + sum(map(weights.__getitem__, around))
    return heaviest if 2 * weights[heaviest] > heard else None


@dataclass(frozen=True)
class BasicMajority:
    """For a society of one group, with `size` candidates."""

    size: int
    _latest: list[Graph] = field(default_factory=list, init=False, repr=False, compare=False)
    name = "majority"
    settles = True
    fades = False

    def adjacency(self, types: Sequence[VoterType]) -> list[list[int]]:
        return adjacency([voter_type.ballot for voter_type in types], self.size)

    def moves(self, society: Society, step: int) -> Moves:
        (types, _, around), present = self._graph_over(society)
        weights = [0] * len(types)
        for own, weight in zip(present, society.values(), strict=True):
            weights[own] = weight
        return {
            types[own]: types[destination]
            for own in present
            if around[own] and (destination := adopted(own, around[own], weights)) is not None
        }

    def graph(self, society: Society) -> Graph:
        """The society graph on exactly these types."""
        types = list(society)
        return Graph(types, {t: number for number, t in enumerate(types)}, self.adjacency(types))

    def _graph_over(self, society: Society) -> tuple[Graph, list[int]]:
        """A graph that has these types, and their numbers in it.

        Diffusion only empties types, so one graph serves a whole run; and a plan adds few.
        """
        graph = self._latest[0] if self._latest else Graph([], {}, [])
        with suppress(KeyError):
            return graph, list(map(graph.numbers.__getitem__, society))
        new = [own for own in society if own not in graph.numbers]
        few = len(new) * self.size < len(society) and len(graph.types) < 2 * len(society)
        self._latest[:] = [graph := self._extended(graph, new) if few else self.graph(society)]
        return graph, list(map(graph.numbers.__getitem__, society))

    def _extended(self, graph: Graph, new: list[VoterType]) -> Graph:
        """A copy with these types too. Other threads may still be reading the graph itself."""
        types, numbers, around = graph.types + new, dict(graph.numbers), list(graph.around)
        for own in new:
            nearby = (VoterType(own.group, each) for each in neighbours(own.ballot, self.size))
            known = [numbers[other] for other in nearby if other in numbers]
            numbers[own] = len(around)
            around.append(known)
            for other in known:
                around[other] = [*around[other], numbers[own]]
        return Graph(types, numbers, around)

    def reachable(self, types: Sequence[VoterType]) -> list[VoterType]:
        return list(types)  # an empty type never holds a majority

    def conditions(self, types: Sequence[VoterType], step: int) -> MoveConditions:
        conditions = {}
        for own, around in enumerate(self.adjacency(types)):
            heard = Linear({types[index]: 1 for index in (own, *around)})
            conditions[types[own]] = {types[x]: 2 * Linear.of(types[x]) > heard for x in around}
        return conditions
