"""The basic process on numbered types, where one move costs a look at its neighbourhood."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

from groundswell.diffusion.basic import BasicMajority, adopted
from groundswell.model.society import Society, VoterType


@dataclass(frozen=True)
class Blocs:
    """A society part of the way through an order. A type that has moved stays empty for good."""

    types: list[VoterType]
    numbers: dict[VoterType, int]
    around: list[list[int]]
    weights: list[int]
    order: list[int]
    """The types that have moved, in turn."""

    @classmethod
    def of(cls, process: BasicMajority, society: Society) -> "Blocs":
        return cls(*process.graph(society), weights=list(society.values()), order=[])

    @property
    def society(self) -> Society:
        pairs = zip(self.types, self.weights, strict=True)
        return {voter_type: weight for voter_type, weight in pairs if weight}

    def copy(self) -> "Blocs":
        return replace(self, weights=self.weights.copy(), order=self.order.copy())

    def neighbours(self, own: int) -> list[int]:
        """Those that still have voters."""
        return [other for other in self.around[own] if self.weights[other]]

    def immovable(self) -> list[int]:
        """The most of the heaviest types that are no neighbours, and each outweigh all the rest.

        A neighbour of theirs can hold only voters of the rest, so none of them ever moves.
        """
        heaviest = sorted(range(len(self.types)), key=self.weights.__getitem__, reverse=True)
        rest, count, near = sum(self.weights), 0, set[int]()
        for place, own in enumerate(heaviest, 1):
            if own in near:
                break
            near.update(self.around[own])
            rest -= self.weights[own]
            count = place if self.weights[own] >= rest else count
        return heaviest[:count]

    def destination(self, own: int) -> int | None:
        """Where this type can move now."""
        return adopted(own, self.around[own], self.weights) if self.weights[own] else None

    def able(self, among: Iterable[int]) -> Iterator[int]:
        """Those of these types that can move now."""
        return (own for own in among if self.destination(own) is not None)

    def move(self, own: int) -> int | None:
        """Move this type if it can, and say where it went."""
        if (destination := self.destination(own)) is not None:
            self.weights[destination] += self.weights[own]
            self.weights[own] = 0
            self.order.append(own)
        return destination

    def let_move(self, mover: VoterType) -> bool:
        return mover in self.numbers and self.move(self.numbers[mover]) is not None
