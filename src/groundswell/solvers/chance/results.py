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
    """How likely one candidate is to win.

    Attributes
    ----------
    candidate
        The name.
    rate
        The share of the draws that the candidate wins.
    low, high
        Wilson's 95% interval for the true chance.

    Examples
    --------
    >>> import groundswell as gs
    >>> gs.chances("examples/paper.soc", turnout=0.95)["b"].rate
    0.0
    """

    candidate: str
    rate: float
    low: float
    high: float

    def __repr__(self) -> str:
        figures = f"rate={self.rate:.4g}, low={self.low:.4g}, high={self.high:.4g}"
        return f"Chance(candidate={self.candidate!r}, {figures})"


@dataclass(frozen=True, kw_only=True)
class Chances(Plottable):
    """Each candidate's chance. Iterate over it, or index it by a name or a position.

    Tied winners all win, so the rates may add up to more than 1.

    Attributes
    ----------
    scenario, seed
        What was drawn, and from which seed.
    draws
        How many draws were taken.
    chances
        A `Chance` for each candidate, in candidate order.
    plan, plan_for
        The moves that were carried out first, and the target of the result that they came from.
    interrupted
        Whether Ctrl-C ended the work early.

    Examples
    --------
    >>> import groundswell as gs
    >>> found = gs.chances("examples/paper.soc", diffusion="random", draws=1000)
    >>> found.draws, [chance.candidate for chance in found]
    (1000, ['a', 'b', 'c'])
    """

    scenario: Scenario = field(repr=False)
    draws: int
    chances: tuple[Chance, ...]
    plan_for: str | None = None
    plan: tuple[Move, ...] = field(default=(), repr=False)
    seed: int = field(default=0, repr=False)
    interrupted: bool = field(default=False, repr=False)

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
    """Plans for one target, by rising cost, each with its chance on draws of its own.

    Attributes
    ----------
    scenario
        With the sources of chance under which the rates were measured.
    target
        Whose plans they are.
    points
        Each has a `cost`, a `win_rate` and a `plan`.

    Examples
    --------
    >>> import groundswell as gs
    >>> curve = gs.cost_curve("examples/paper.soc", "b", time_limit=0.5)
    >>> curve.scenario.turnout, curve.points[0].cost
    (0.95, 0)
    """

    scenario: Scenario = field(repr=False)
    target: str
    points: tuple[CurvePoint, ...]
