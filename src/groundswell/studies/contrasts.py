"""The same problem under different values of one setting."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from math import inf
from typing import Any, Literal, NamedTuple

from groundswell.studies.trials import Setting, Trial

SETTINGS = Setting._fields[1:]
DRAWING = ("culture", "candidates", "voters")
"""To vary one of these is to draw another election."""
BASELINES: dict[str, Any] = {"diffusion": "none", "turnout": 1.0, "adoption": 1.0}

Verdict = Literal["cheaper", "same", "dearer", "open"]


class Pair(NamedTuple):
    base: Trial
    other: Trial

    @property
    def verdict(self) -> Verdict:
        """What is proved of the other's optimum: one side's plan must pass the other's bound."""
        base, other = self
        if other.cheapest < base.bound:
            return "cheaper"
        if other.bound > base.cheapest:
            return "dearer"
        return "same" if base.bound == base.cheapest == other.bound == other.cheapest else "open"

    @property
    def plan_ratio(self) -> float | None:
        """Of the best plans' costs, where both have one and the base costs something."""
        known = 0 < self.base.cheapest < inf and self.other.cheapest < inf
        return self.other.cheapest / self.base.cheapest if known else None

    @property
    def least_ratio(self) -> float | None:
        """Proved: the ratio of the optima is no lower."""
        return None if self.plan_ratio is None else self.other.bound / self.base.cheapest


@dataclass(frozen=True)
class Contrast:
    """A setting that varies, and the problems that meet several of its values, all else equal."""

    setting: str
    problems: list[dict[Any, Trial]]

    @property
    def values(self) -> list[Any]:
        found = list(dict.fromkeys(value for problem in self.problems for value in problem))
        if any(isinstance(value, str) for value in found):
            return found
        return sorted(found, key=lambda value: inf if value is None else value)

    @property
    def baseline(self) -> Any:
        """No diffusion, certainty or whole ballots; or else the first value."""
        usual = self.values[-1] if self.setting == "top" else BASELINES.get(self.setting)
        return usual if usual in self.values else self.values[0]

    def trials(self, value: Any) -> list[Trial]:
        return [problem[value] for problem in self.problems if value in problem]

    def pairs(self, value: Any) -> list[Pair]:
        base = self.baseline
        return [Pair(p[base], p[value]) for p in self.problems if base in p and value in p]


def contrasts(trials: Sequence[Trial]) -> Iterator[Contrast]:
    """One for each setting that varies. Targets and files count only where nothing else does."""
    found = [_contrast(setting, trials) for setting in (*DRAWING, *SETTINGS)]
    if not any(contrast.problems for contrast in found):
        found = [_contrast(setting, trials) for setting in ("target", "file")]
    return (contrast for contrast in found if contrast.problems)


def _contrast(setting: str, trials: Sequence[Trial]) -> Contrast:
    free = {setting, *(DRAWING if setting == "file" else ())}
    fixed = [key for key in (*DRAWING, *SETTINGS, "file", "seed") if key not in free]
    groups: dict[tuple[Any, ...], dict[Any, list[Trial]]] = defaultdict(lambda: defaultdict(list))
    for trial in trials:
        row = trial.first
        groups[tuple(getattr(row, key) for key in fixed)][getattr(row, setting)].append(trial)
    # Each value has the sweep's targets in the same order, whoever they turn out to be.
    problems = [
        {value: each[place] for value, each in group.items() if place < len(each)}
        for group in groups.values()
        for place in range(max(map(len, group.values())))
    ]
    return Contrast(setting, [problem for problem in problems if len(problem) > 1])
