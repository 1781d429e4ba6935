"""One run of diffusion as the moves that it makes, which the pictures draw as arrows."""

from collections.abc import Iterator
from itertools import count
from typing import NamedTuple

from groundswell.diffusion.basic import BasicMajority
from groundswell.diffusion.orders.blocs import Blocs
from groundswell.diffusion.process import Moves, Process, may_wake
from groundswell.diffusion.schedules import Diffusion
from groundswell.model.plan import Order
from groundswell.model.society import Society, VoterType, moved, present_form


class Turn(NamedTuple):
    """A round, or a single move under a one-at-a-time schedule."""

    number: int
    moves: Moves


def turns(diffusion: Diffusion, society: Society, order: Order | None) -> Iterator[Turn]:
    """One at a time with no order given, the first type that can move always does."""
    if diffusion.schedule == "none":
        return
    process, rounds = diffusion.process, diffusion.rounds
    run = (
        _BasicRun(process, society)
        if isinstance(process, BasicMajority)
        else _Run(process, society)
    )
    for number in count(1) if rounds is None else range(1, rounds + 1):
        if moves := run.moves(number):
            if diffusion.one_at_a_time:
                mover = min(moves) if order is None else present_form(order[number - 1], moves)
                moves = {mover: moves[mover]}
            run.make(moves)
            yield Turn(number, moves)
        elif diffusion.one_at_a_time or not may_wake(process):
            return


class _Run:
    def __init__(self, process: Process, society: Society) -> None:
        self._process, self._society = process, society

    def moves(self, number: int) -> Moves:
        return self._process.moves(self._society, number)

    def make(self, moves: Moves) -> None:
        self._society = moved(self._society, moves)


class _BasicRun:
    """It looks again only where weights have changed: a real election has thousands of types."""

    def __init__(self, process: BasicMajority, society: Society) -> None:
        self._blocs = Blocs.of(process, society)
        self._stale = set(range(len(society)))
        self._moves: dict[VoterType, VoterType] = {}

    def moves(self, number: int) -> Moves:
        types = self._blocs.types
        for own in sorted(self._stale):
            self._moves.pop(types[own], None)
            if (destination := self._blocs.destination(own)) is not None:
                self._moves[types[own]] = types[destination]
        self._stale.clear()
        return self._moves.copy()

    def make(self, moves: Moves) -> None:
        blocs = self._blocs
        leaving = {mover: blocs.weights[blocs.numbers[mover]] for mover in moves}
        for mover, destination in moves.items():
            for end, change in ((mover, -leaving[mover]), (destination, leaving[mover])):
                own = blocs.numbers[end]
                blocs.weights[own] += change
                self._stale.update((own, *blocs.around[own]))
