"""Iterative deepening: which cost limit to search next.

Each finished limit is a bound, but none of its work carries over. So the limits are set far apart,
and counted back from the last one that time allows. Work grows about as a power of the limit.
"""

from dataclasses import dataclass, field
from itertools import pairwise
from math import ceil, inf, log

GROWTH = 7
"""How much more work a limit should be than the one under it."""
LEAP = 3
"""The step to the cutoff is so many times larger still: a bound just under it serves nobody."""
TRIFLE = 20_000
"""Work that takes no longer than the set-up around it."""
MATURE = 300_000
"""Under this much work, the power is still rising."""
GAMBLE, MARGIN = 1.2, 0.75
"""Go for the proof when it seems to need this share of the time left; plan a bound to use this."""

Sample = tuple[int, float]
"""A cost limit, and the work that it takes."""
ORIGIN: Sample = 0, 5


@dataclass
class Deepening:
    """One walk's record, from which it predicts the work of other limits."""

    finished: list[Sample] = field(default_factory=list)
    missed: Sample | None = None
    """A larger limit that was given up, with a guess at its work."""
    pace: float = 0.0
    """Processor seconds for a unit of work."""
    seconds: float = 0.0
    least_power: float = 1.0
    """What the other walk's record says that this one must expect."""

    def record(self, limit: int, work: int, seconds: float, finished: bool) -> None:
        self.seconds += seconds
        self.pace = seconds / max(work, 1)
        if not finished:
            self.missed = limit, 3 * work
            return
        self.finished = [*(each for each in self.finished if each[0] < limit), (limit, work + 1)]
        if self.missed and (self.missed[0] <= limit or self.missed[1] <= 2 * work):
            self.missed = None

    @property
    def reached(self) -> int:
        return self.finished[-1][0] if self.finished else -1

    @property
    def last_work(self) -> float:
        return self.finished[-1][1] if self.finished else 0

    def work_at(self, limit: float) -> float:
        for low, high in pairwise([ORIGIN, *self.finished]):
            if low[0] < limit <= high[0]:
                return _scaled(high, limit, _power(low, high))
        return _scaled(self.finished[-1], limit, self._expected_power)

    def seconds_at(self, limit: float) -> float:
        return self.work_at(limit) * self.pace if self.finished else inf

    def next_limit(self, cutoff: float, seconds: float, done: int = -1) -> int:
        """`seconds` is the processor time that is left, and `done` a limit that is proved."""
        if not self.finished:
            return int(min(max(2, done + 1), cutoff))
        last, work = (done, self.work_at(done)) if done > self.reached else self.finished[-1]
        final, leap = self.work_at(cutoff), LEAP if work > MATURE else 1
        if final * self.pace > GAMBLE * seconds:
            final, leap = MARGIN * seconds / self.pace, 1
        before = ceil(log(max(final / leap / work, 1), GROWTH) - 1.3)
        wanted = max(final / leap / GROWTH**before if before > 0 else final, TRIFLE)
        longest = 2 if self._expected_power > 1.5 else 4
        stretch = min((wanted / work) ** (1 / self._expected_power), longest)
        return int(min(max(round((last + 1) * stretch) - 1, last + 1), cutoff))

    @property
    def power(self) -> float:
        """The power that the last two limits show."""
        return _power(*[ORIGIN, ORIGIN, *self.finished][-2:])

    @property
    def _expected_power(self) -> float:
        if self.missed:
            return _power(self.finished[-1], self.missed)
        rising = self.power * (1.5 if self.last_work < MATURE else 1)
        return max(rising, self.least_power) if self.last_work > TRIFLE / 10 else rising


def _power(low: Sample, high: Sample) -> float:
    if low[0] >= high[0]:
        return 1
    return min(max(log(high[1] / low[1]) / log((high[0] + 1) / (low[0] + 1)), 1), 40)


def _scaled(sample: Sample, limit: float, power: float) -> float:
    return float(sample[1] * min((limit + 1) / (sample[0] + 1), 1e6) ** power)
