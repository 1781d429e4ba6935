"""A diffusion is a process, a schedule and a horizon."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from itertools import count
from typing import Literal, cast, get_args

from groundswell.diffusion.process import Process, may_wake
from groundswell.errors import InputError, unknown
from groundswell.model.conditions import Exact
from groundswell.model.society import Society, moved

Schedule = Literal["sync", "optimistic", "pessimistic", "random", "none"]


def find_schedule(name: str) -> Schedule:
    schedule = str(name).strip().lower()
    if schedule in get_args(Schedule):
        return cast(Schedule, schedule)
    from groundswell.diffusion.general import PROCESSES  # a plain election never loads these

    if isinstance(name, Process) or hasattr(name, "adopts") or schedule in PROCESSES:
        raise InputError(
            'diffusion is a schedule, such as "sync", but this is a process. A scenario sets its '
            'process: gs.build_scenario(..., diffusion={"process": ..., "rounds": 3}), or '
            'process = "borda" under [diffusion]'
        )
    raise InputError(unknown("diffusion", str(name), get_args(Schedule)))


@dataclass(frozen=True)
class Diffusion:
    process: Process
    schedule: Schedule = "sync"
    rounds: int | None = None
    """The horizon. Under a one-at-a-time schedule it counts single moves."""
    blame: Callable[[str], InputError] = field(default=InputError, compare=False, repr=False)
    """Turns a cause into an error that says where in its file the horizon belongs."""
    adoption: Exact = 1
    """The probability with which each voter of a type that can move does so, in each round."""

    def __post_init__(self) -> None:
        if self.adoption < 1 and self.schedule != "sync":
            raise InputError(
                f'an adoption of {float(self.adoption)} needs the diffusion "sync", but it is '
                f'"{self.schedule}"; give --diffusion sync, or --adoption 1'
            )

    @property
    def one_at_a_time(self) -> bool:
        return self.schedule in ("optimistic", "pessimistic", "random")

    def require_horizon(self) -> None:
        if self.schedule != "none" and self.rounds is None and not self.process.settles:
            raise self.blame(
                "only the basic diffusion is sure to stop, so this one needs a horizon: "
                "set rounds under [diffusion], or give --rounds"
            )


def synchronous(process: Process, society: Society, rounds: int | None) -> Iterator[Society]:
    """The society after each round in which a type moves.

    Without a horizon it ends at the first quiet round, which only a settling process must reach.
    """
    for step in count(1) if rounds is None else range(1, rounds + 1):
        if moves := process.moves(society, step):
            society = moved(society, moves)
            yield society
        elif rounds is None or not may_wake(process):
            return
