"""Which radius to sweep next.

Each finished radius is a bound, but none of its work carries over. So the rungs are set far apart,
and counted back from the last one that time allows. Work grows about as a power of the radius.
"""

from dataclasses import dataclass, field
from itertools import pairwise
from math import ceil, inf, log
from typing import NamedTuple

GROWTH = 7
"""How much more work a rung should be than the one under it."""
TRIFLE = 20_000
"""Work that takes no longer than the set-up around it."""
MATURE = 300_000
"""Under this much work, the power is still rising."""
GAMBLE, MARGIN = 1.2, 0.75
"""Go for the proof when it seems to need this share of the time left; plan a bound to use this."""


class Rung(NamedTuple):
    radius: int
    work: float


GROUND = Rung(0, 5)


@dataclass
class Ladder:
    rungs: list[Rung] = field(default_factory=list)
    """The finished sweeps."""
    missed: Rung | None = None
    """A larger sweep that was given up, with a guess at its work."""
    pace: float = 0.0
    """Processor seconds for a unit of work."""
    seconds: float = 0.0
    least_power: float = 1.0
    """What another walk's rungs say that this one must expect."""

    def record(self, radius: int, work: int, seconds: float, finished: bool) -> None:
        self.seconds += seconds
        self.pace = seconds / max(work, 1)
        if not finished:
            self.missed = Rung(radius, 3 * work)
            return
        self.rungs = [
            *(rung for rung in self.rungs if rung.radius < radius),
            Rung(radius, work + 1),
        ]
        if self.missed and (self.missed.radius <= radius or self.missed.work <= 2 * work):
            self.missed = None

    @property
    def reached(self) -> int:
        return self.rungs[-1].radius if self.rungs else -1

    def work_at(self, radius: float) -> float:
        for low, high in pairwise([GROUND, *self.rungs]):
            if low.radius < radius <= high.radius:
                return _scaled(high, radius, _slope(low, high))
        return _scaled(self.rungs[-1], radius, self._exponent)

    def seconds_at(self, radius: float) -> float:
        return self.work_at(radius) * self.pace if self.rungs else inf

    def next_radius(self, cutoff: float, seconds: float, done: int = -1) -> int:
        """`seconds` is the processor time that is left, and `done` a radius that needs no sweep."""
        if not self.rungs:
            return int(min(max(2, done + 1), cutoff))
        last = Rung(done, self.work_at(done)) if done > self.reached else self.rungs[-1]
        final = self.work_at(cutoff)
        if final * self.pace > GAMBLE * seconds:
            final = MARGIN * seconds / self.pace
        rungs = max(1, ceil(log(max(final / last.work, 1), GROWTH) - 0.3))
        wanted = max(final / GROWTH ** (rungs - 1), TRIFLE)
        longest = 2 if self._exponent > 1.5 else 4
        stretch = min((wanted / last.work) ** (1 / self._exponent), longest)
        radius = round((last.radius + 1) * stretch) - 1
        return int(min(max(radius, last.radius + 1), cutoff))

    @property
    def slope(self) -> float:
        """The power that the last two rungs show."""
        return _slope(*[GROUND, GROUND, *self.rungs][-2:])

    @property
    def _exponent(self) -> float:
        last = self.rungs[-1]
        if self.missed:
            return _slope(last, self.missed)
        rising = self.slope * (1.5 if last.work < MATURE else 1)
        return max(rising, self.least_power) if last.work > TRIFLE / 10 else rising


def _slope(low: Rung, high: Rung) -> float:
    if low.radius >= high.radius:
        return 1
    return min(max(log(high.work / low.work) / log((high.radius + 1) / (low.radius + 1)), 1), 40)


def _scaled(rung: Rung, radius: float, power: float) -> float:
    return float(rung.work * min((radius + 1) / (rung.radius + 1), 1e6) ** power)
