"""What measuring chances gives back."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from groundswell.display import Plottable
from groundswell.errors import InputError, unknown
from groundswell.model.result import Move, WinRate
from groundswell.scenario import Scenario


@dataclass(frozen=True)
class Chance:
    """The share of the draws that a candidate wins, with a 95% interval from `low` to `high`."""

    candidate: str
    rate: float
    low: float
    high: float


@dataclass(frozen=True, kw_only=True)
class Chances(Plottable):
    """Each candidate's chance. Iterate over it, or index it by a name or a position.

    Tied winners all win, so the rates may add up to more than 1.
    """

    scenario: Scenario = field(repr=False)
    draws: int
    chances: tuple[Chance, ...]
    plan_for: str | None = None
    """The target of the saved plan that was carried out first."""
    plan: tuple[Move, ...] = field(default=(), repr=False)
    seed: int = field(default=0, repr=False)
    interrupted: bool = field(default=False, repr=False)
    """Whether Ctrl-C ended the work, after only `draws` draws."""

    def __iter__(self) -> Iterator[Chance]:
        return iter(self.chances)

    def __len__(self) -> int:
        return len(self.chances)

    def __getitem__(self, candidate: str | int) -> Chance:
        if isinstance(candidate, int):
            return self.chances[candidate]
        by_name = {chance.candidate: chance for chance in self}
        if candidate not in by_name:
            raise InputError(unknown("candidate", candidate, by_name))
        return by_name[candidate]


class CurvePoint(NamedTuple):
    cost: int
    win_rate: WinRate
    plan: tuple[Move, ...]


@dataclass(frozen=True, kw_only=True)
class CostCurve(Plottable):
    """Plans for one target, by rising cost, each with its chance on draws of its own."""

    scenario: Scenario = field(repr=False)
    """With the sources of chance under which the rates were measured."""
    target: str
    points: tuple[CurvePoint, ...]
