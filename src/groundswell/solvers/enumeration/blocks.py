"""A plan as one choice for each *block*: a set of types that no voter enters from another.

Under shifts, a block is the ballots that differ only in the target's place. Plans that give a
block the same weights are one choice, at the least of their costs.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from heapq import heappop, heappush
from math import inf, log
from random import Random
from typing import NamedTuple

import numpy as np

from groundswell.actions.network import OUTSIDE, Network

CHOICES = 4000
"""The most choices that are listed for one block."""
FARTHEST = 120
"""The highest cost that is ever enumerated."""
ORDERINGS = 600
"""Orders are tried until they have placed this many blocks."""


class Choice(NamedTuple):
    cost: int
    voters: tuple[int, ...]
    """The type of each of the block's voters, in rising order."""
    arcs: tuple[int, ...]
    """One for each unit of flow."""


class Step(NamedTuple):
    head: int
    cost: int
    arcs: tuple[int, ...]


@dataclass(frozen=True)
class Block:
    types: list[int]
    choices: list[Choice]
    """Cheapest first."""
    radius: float
    """No choice that costs this or less is missing."""

    def within(self, radius: int) -> list[Choice]:
        return [choice for choice in self.choices if choice.cost <= radius]


def blocks_of(network: Network) -> Iterator[Block]:
    """Every arc must be unlimited, and cost something unless it leaves a pool."""
    leaving: dict[int, list[Step]] = defaultdict(list)
    members = {node: [node] for node in range(len(network.types) + network.pools)}
    for index, (tail, head, cost, _) in enumerate(network.arcs):
        leaving[tail].append(Step(head, cost, (index,)))
        if OUTSIDE not in (tail, head) and members[tail] is not members[head]:
            small, large = sorted((members[tail], members[head]), key=len)
            large += small
            members.update(dict.fromkeys(small, large))
    for nodes in {id(nodes): nodes for nodes in members.values()}.values():
        types = sorted(node for node in nodes if node < len(network.types))
        steps = {own: list(_past_pools(network, leaving, own)) for own in types}
        steps[OUTSIDE] = [step for step in leaving[OUTSIDE] if members[step.head] is nodes]
        voters = tuple(own for own in types for _ in range(network.weights[own]))
        yield Block(types, *_choices(voters, steps))


def _past_pools(network: Network, leaving: dict[int, list[Step]], own: int) -> Iterator[Step]:
    for step in leaving[own]:
        if step.head < len(network.types):
            yield step
        else:
            for head, cost, arcs in leaving[step.head]:
                yield Step(head, step.cost + cost, step.arcs + arcs)


def _choices(start: tuple[int, ...], steps: dict[int, list[Step]]) -> tuple[list[Choice], float]:
    """Dijkstra's algorithm over the block's weights, moving one voter a step at a time."""
    queue, least = [Choice(0, start, ())], {start: 0}
    found: list[Choice] = []
    while queue:
        spent, voters, arcs = choice = heappop(queue)
        if spent > least[voters]:
            continue
        if spent > FARTHEST or len(least) > CHOICES:
            return found, spent - 1
        found.append(choice)
        for tail in {*voters, OUTSIDE}:
            rest = list(voters)
            if tail != OUTSIDE:
                rest.remove(tail)
            for head, cost, path in steps[tail]:
                after = tuple(rest if head == OUTSIDE else sorted([*rest, head]))
                if spent + cost < least.get(after, inf):
                    least[after] = spent + cost
                    heappush(queue, Choice(spent + cost, after, arcs + path))
    return found, inf


class BlockOrder:
    """The blocks in an order that keeps the *frontier* small: the blocks that are already placed
    and have a neighbour that is not."""

    def __init__(self, blocks: list[Block], adjacent: Sequence[Sequence[int]]) -> None:
        owner = {own: index for index, block in enumerate(blocks) for own in block.types}
        around = [
            {owner[other] for own in block.types for other in adjacent[own]} - {index}
            for index, block in enumerate(blocks)
        ]
        sizes, random = [log(len(block.choices) or 1) for block in blocks], Random(0)
        attempts = range(min(1 + ORDERINGS // len(blocks), 2 * len(blocks)))
        _, order = min(_greedy_order(around, sizes, random) for _ in attempts)
        turn = {index: at for at, index in enumerate(order)}
        self.blocks = [blocks[index] for index in order]
        self._last = [max(turn[other] for other in {index, *around[index]}) for index in order]
        self.radius = min(block.radius for block in blocks)
        self.dearest = sum(choice.cost for block in blocks for choice in block.choices[-1:])
        self.ways = self._ways()
        """For each cost, the ways to choose for a block and its frontier within it, summed over
        the blocks: a measure of the work."""

    def _ways(self) -> list[float]:
        length = int(min(self.radius, self.dearest, FARTHEST)) + 1
        costs = [Counter(choice.cost for choice in block.choices) for block in self.blocks]
        counts = [np.array([count[cost] for cost in range(length)], float) for count in costs]
        total = np.zeros(length)
        for at, ways in enumerate(counts):
            for earlier in range(at):
                if self._last[earlier] >= at:
                    ways = np.convolve(ways, counts[earlier])[:length]
            total += ways
        return [float(ways) for ways in total.cumsum()]


def _greedy_order(
    around: list[set[int]], sizes: list[float], random: Random
) -> tuple[float, list[int]]:
    """An order, after an estimate of its work. Sizes are logarithms of numbers of choices."""
    waiting = {index: set(others) for index, others in enumerate(around)}
    frontier: dict[int, set[int]] = {}
    order, work = [], 0.0

    def growth(index: int) -> float:
        freed = sum(sizes[other] for other in around[index] if frontier.get(other) == {index})
        detour = len(waiting[index]) - len(around[index]) / 2
        return sizes[index] * bool(waiting[index]) - freed + detour + random.random() * 2

    while waiting:
        order.append(index := min(waiting, key=growth))
        frontier[index] = waiting.pop(index)
        work += 2 ** min(sum(sizes[other] for other in frontier), 1000)
        for other in around[index]:
            (waiting if other in waiting else frontier)[other].discard(index)
        frontier = {other: left for other, left in frontier.items() if left}
    return work, order
