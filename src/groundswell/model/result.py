"""What solving gives back, in candidates' and groups' names."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

from groundswell.display import Plottable
from groundswell.model.ballots import Ranking

Status = Literal["optimal", "feasible", "infeasible", "unknown"]


@dataclass(frozen=True)
class Move:
    """Voters who go from their original ballot to their final one.

    Examples
    --------
    >>> import groundswell as gs
    >>> move = gs.Move(("c", "a", "b"), ("c", "b", "a"), voters=24)
    >>> gs.diffuse("examples/paper.soc", plan=[move]).election(0).rankings[move.destination]
    45
    """

    source: Ranking | None
    """None for added voters."""
    destination: Ranking | None
    """None for deleted voters."""
    voters: int
    group: str | None = None
    """None outside a scenario."""
    latent: Ranking | None = None
    """For added voters who were latent, the ballot that they held until then."""


class NamedType(NamedTuple):
    ranking: Ranking
    group: str | None = None

    def __str__(self) -> str:
        ballot = " > ".join(self.ranking)
        return ballot if self.group is None else f"{self.group}: {ballot}"


@dataclass(frozen=True)
class WinRate:
    """How often a plan wins on draws, or sampled networks, that served for nothing else."""

    rate: float
    low: float
    high: float
    """With `low`, a 95% interval."""
    samples: int


@dataclass(frozen=True, kw_only=True, repr=False)
class Result(Plottable):
    """The best that is known for one target. `to_frame` and `plot` give its plan, move by move.

    Examples
    --------
    >>> import groundswell as gs
    >>> result = gs.solve("examples/paper.soc", "b")
    >>> result.status, result.cost, result.lower_bound
    ('optimal', 30, 30)
    """

    target: str
    """The candidate who is to win."""
    status: Status
    """"optimal" and "infeasible" are proved; "feasible" has a plan, and "unknown" has none."""
    cost: int | None
    """None when there is no plan."""
    lower_bound: int | None
    """Proved: no plan costs less. None when no plan exists at any cost."""
    plan: tuple[Move, ...] = ()
    """The moves, which have been replayed exactly."""
    winners: tuple[str, ...] = ()
    """After the plan and diffusion."""
    order: tuple[NamedType, ...] | None = None
    """Under the optimistic schedule, the types that move, in turn."""
    method: str
    """The method that gave the answer."""
    seconds: float
    """The solving time, without start-up."""
    certified: bool = False
    """Whether every step of the bound's proof was checked in exact arithmetic."""
    win_rate: WinRate | None = None
    """Under chance, the plan's `rate` on fresh draws, their `samples`, and `low` to `high`."""
    notes: tuple[str, ...] = ()
    """Sentences for the user."""

    @property
    def tried(self) -> bool:
        """False for a target that Ctrl-C kept from being solved at all."""
        return (self.status, self.lower_bound, self.seconds) != ("unknown", 0, 0)

    def __repr__(self) -> str:
        rate = f", win_rate={self.win_rate.rate:.3f}" if self.win_rate else ""
        return (
            f"Result(target={self.target!r}, status={self.status!r}, cost={self.cost},"
            f" lower_bound={self.lower_bound}, moves={len(self.plan)}{rate})"
        )
