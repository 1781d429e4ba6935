"""One-at-a-time diffusion: following an order of moves, and finding where orders can lead.

Every process has its states searched once each, however many orders reach them. The basic process
has more: see `search`.
"""

from collections.abc import Iterator

from groundswell.diffusion.basic import BasicMajority
from groundswell.diffusion.orders.blocs import Blocs
from groundswell.diffusion.orders.goal import Goal
from groundswell.diffusion.orders.search import Ending, Memory, OrderSearch, Watch
from groundswell.diffusion.process import Process
from groundswell.errors import PlanError
from groundswell.model.plan import Order
from groundswell.model.society import Society, VoterType, moved, present_form

__all__ = ["Ending", "Goal", "endings", "find_ending", "follow"]


def follow(process: Process, society: Society, order: Order, rounds: int | None) -> Society:
    """The society after a complete order, in which each type can move when its turn comes."""
    if rounds is not None and len(order) > rounds:
        raise PlanError(f"the order has {len(order)} moves, but the horizon is {rounds}")
    walker: Blocs | _Walk = (
        Blocs.of(process, society)
        if isinstance(process, BasicMajority)
        else _Walk(process, society)
    )
    for step, mover in enumerate(order, 1):
        if not walker.let_move(mover):
            raise PlanError(f"move {step} of the order is of a type that cannot move then")
    if len(order) != rounds and process.moves(walker.society, len(order) + 1):
        raise PlanError("the order ends while a type can still move")
    return walker.society


def endings(
    process: Process, society: Society, rounds: int | None, watch: Watch = lambda: None
) -> Iterator[Ending]:
    """Every society in which some order ends. `watch` is called often, and may raise to stop."""
    return _endings(process, society, rounds, None, watch)


def find_ending(
    process: Process, society: Society, rounds: int | None, goal: Goal, watch: Watch = lambda: None
) -> Ending | None:
    """An ending that meets the goal, or None when no order leads to one."""
    hopeful = _endings(process, society, rounds, goal, watch)
    return next((ending for ending in hopeful if goal.met(ending.society)), None)


def _endings(
    process: Process, society: Society, rounds: int | None, goal: Goal | None, watch: Watch
) -> Iterator[Ending]:
    if isinstance(process, BasicMajority):
        return OrderSearch(Blocs.of(process, society), rounds, goal, watch).endings()
    return _endings_of_any_process(process, society, rounds, watch)


def _endings_of_any_process(
    process: Process, society: Society, rounds: int | None, watch: Watch
) -> Iterator[Ending]:
    """A horizon counts the moves of the whole society, so no move may be put first for good."""
    waiting = [Ending(society, ())]
    memory = Memory(len(society))
    while waiting:
        watch()
        society, order = waiting.pop()
        moves = {} if len(order) == rounds else process.moves(society, len(order) + 1)
        if not moves:
            yield Ending(society, order)
        for mover, destination in moves.items():
            watch()
            after = moved(society, {mover: destination})
            if memory.is_new((frozenset(after.items()), rounds and len(order))):
                waiting.append(Ending(after, (*order, mover)))


class _Walk:
    """A society under any process, which moves one type at a time."""

    def __init__(self, process: Process, society: Society) -> None:
        self._process, self.society, self._step = process, society, 1

    def let_move(self, mover: VoterType) -> bool:
        mover = present_form(mover, self.society)
        moves = self._process.moves(self.society, self._step)
        if mover in moves:
            self.society = moved(self.society, {mover: moves[mover]})
            self._step += 1
        return mover in moves
