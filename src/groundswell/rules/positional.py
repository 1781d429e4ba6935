"""Positional rules: plurality, Borda, veto, k-approval and any score vector."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from math import lcm

from groundswell.errors import InputError
from groundswell.limits import Limit
from groundswell.model.conditions import Condition, all_of, exact
from groundswell.model.statistics import LinearTally
from groundswell.model.tally import Tally
from groundswell.rules.rule import highest

POINTS = Limit(10**9, "points for one place, once decimals are scaled to whole numbers")


class Positional(ABC):
    """The winners have the highest total of points."""

    @abstractmethod
    def scores(self, size: int) -> tuple[int, ...]:
        """The points for each place, first to last."""

    def winners(self, tally: Tally) -> frozenset[int]:
        scores = self.scores(tally.size)
        return highest({c: tally.points(c, scores) for c in tally.candidates})

    def condition(self, tally: LinearTally, target: int, unique: bool) -> Condition:
        return all_of(self.beats(tally, target, rival, unique) for rival in tally.others(target))

    def beats(self, tally: LinearTally, target: int, rival: int, unique: bool) -> Condition:
        """The part of the condition that concerns one rival."""
        scores = self.scores(tally.size)
        return tally.points(target, scores) - tally.points(rival, scores) >= int(unique)


@dataclass(frozen=True)
class Plurality(Positional):
    name = "plurality"

    def scores(self, size: int) -> tuple[int, ...]:
        return Approval(1).scores(size)


@dataclass(frozen=True)
class Borda(Positional):
    name = "borda"

    def scores(self, size: int) -> tuple[int, ...]:
        return tuple(reversed(range(size)))


@dataclass(frozen=True)
class Veto(Positional):
    name = "veto"

    def scores(self, size: int) -> tuple[int, ...]:
        return (1,) * (size - 1) + (0,)


@dataclass(frozen=True)
class Approval(Positional):
    approved: int

    @classmethod
    def parse(cls, text: str) -> "Approval":
        if not text.isdecimal() or int(text) < 1:
            raise InputError("approval needs a whole number of places from 1, as in approval:2")
        return cls(int(text))

    @property
    def name(self) -> str:
        return f"approval:{self.approved}"

    def scores(self, size: int) -> tuple[int, ...]:
        if self.approved > size:
            raise InputError(f"{self.name} approves more than the {size} candidates")
        return (1,) * self.approved + (0,) * (size - self.approved)


@dataclass(frozen=True)
class Scores(Positional):
    points: tuple[int, ...]

    @classmethod
    def parse(cls, text: str) -> "Scores":
        """Decimals and fractions are scaled to whole numbers, which changes no winner."""
        if not text:
            raise InputError("scores needs the points for each place, as in scores:5,3,1,0")
        points = [exact(number.strip()) for number in text.split(",")]
        scale = lcm(*(number.denominator for number in points))
        whole = tuple(int(number * scale) for number in points)
        POINTS.check(max(map(abs, whole)))
        return cls(whole)

    @property
    def name(self) -> str:
        return "scores:" + ",".join(map(str, self.points))

    def scores(self, size: int) -> tuple[int, ...]:
        if len(self.points) != size:
            raise InputError(f"{self.name} has {len(self.points)} places for {size} candidates")
        return self.points
