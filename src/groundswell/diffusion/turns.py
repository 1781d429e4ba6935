"""One run of one-at-a-time diffusion, kept as its moves: there may be one for every type."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from heapq import heappop, heappush
from itertools import count
from typing import Any, NamedTuple

from groundswell.diffusion.basic import BasicMajority
from groundswell.diffusion.orders.blocs import Blocs
from groundswell.diffusion.process import Process
from groundswell.model.plan import Order
from groundswell.model.society import Society, VoterType, moved, present_form


class Turn(NamedTuple):
    mover: VoterType
    destination: VoterType


@dataclass(frozen=True)
class Turns(Sequence[Society]):
    """The start and the society after each turn, each built when it is asked for."""

    start: Society
    turns: tuple[Turn, ...]

    def __len__(self) -> int:
        return len(self.turns) + 1

    def __iter__(self) -> Iterator[Society]:
        yield self.start
        yield from after_each(self.start, self.turns)

    def __getitem__(self, step: Any) -> Any:
        society = dict(self.start)
        for mover, destination in self.turns[: range(len(self))[step]]:
            society[destination] = society.get(destination, 0) + society.pop(mover)
        return society


def after_each(society: Society, turns: Iterable[Turn]) -> Iterator[Society]:
    for mover, destination in turns:
        society = moved(society, {mover: destination})
        yield society


def first_come(process: Process, society: Society) -> Iterator[Turn]:
    """The turns when the first type in index order that can move always does."""
    if isinstance(process, BasicMajority):
        yield from _first_come_basic(Blocs.of(process, dict(sorted(society.items()))))
        return
    for step in count(1):
        if not (moves := process.moves(society, step)):
            return
        yield (turn := Turn(*min(moves.items())))
        society = moved(society, dict([turn]))


def in_order(process: Process, society: Society, order: Order) -> Iterator[Turn]:
    """The turns of this order, up to the first type that cannot move."""
    if isinstance(process, BasicMajority):
        yield from _in_order_basic(Blocs.of(process, society), order)
        return
    for step, named in enumerate(order, 1):
        mover = present_form(named, society)
        if (destination := process.moves(society, step).get(mover)) is None:
            return
        yield Turn(mover, destination)
        society = moved(society, {mover: destination})


def _first_come_basic(blocs: Blocs) -> Iterator[Turn]:
    # Every type that can move is waiting: a move changes only the neighbourhoods of its two ends.
    waiting = list(range(len(blocs.types)))
    while waiting:
        own = heappop(waiting)
        if (destination := blocs.move(own)) is not None:
            yield Turn(blocs.types[own], blocs.types[destination])
            for other in (*blocs.neighbours(own), *blocs.neighbours(destination)):
                heappush(waiting, other)


def _in_order_basic(blocs: Blocs, order: Order) -> Iterator[Turn]:
    for mover in order:
        if mover not in blocs.numbers or (destination := blocs.move(blocs.numbers[mover])) is None:
            return
        yield Turn(mover, blocs.types[destination])
