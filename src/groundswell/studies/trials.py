"""A sweep's rows, gathered so that methods can be compared on the same problem."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from math import inf
from typing import NamedTuple

from groundswell.studies.rows import Row, Source

HEURISTICS = ("greedy", "annealing", "search")


class Setting(NamedTuple):
    """What the problems in one line of a summary have in common."""

    source: Source
    rule: str
    action: str
    diffusion: str
    process: str
    top: int | None
    turnout: float | None
    adoption: float | None
    chance: float | None


@dataclass(frozen=True)
class Trial:
    """One problem, and each method's row for it."""

    setting: Setting
    rows: dict[str, Row]

    @property
    def first(self) -> Row:
        """A row for what all of them share."""
        return next(iter(self.rows.values()))

    @property
    def cheapest(self) -> float:
        """The cost of the best plan that any method found."""
        return min((row.cost for row in self.rows.values() if row.cost is not None), default=inf)

    @property
    def bound(self) -> float:
        """The best bound that any method proved, and that no plan contradicts."""
        return max((b for b in map(_bound, self.rows.values()) if b <= self.cheapest), default=0)

    @property
    def optimum(self) -> int | None:
        return int(self.bound) if self.bound == self.cheapest < inf else None

    @property
    def contradicted(self) -> list[Row]:
        """The rows whose proof another method's plan beats."""
        return [row for row in self.rows.values() if _bound(row) > self.cheapest]

    def ratio(self, method: str) -> float | None:
        """The method's cost over the proved optimum, if there are both."""
        cost, optimum = self.rows[method].cost if method in self.rows else None, self.optimum
        if cost is None or optimum is None:
            return None
        return 1.0 if cost == optimum else cost / optimum if optimum else inf


def gather(rows: Sequence[Row]) -> list[Trial]:
    """The trials, in the order in which the rows first ask each problem."""
    problems: dict[tuple[Setting, int, str, int], list[Row]] = defaultdict(list)
    repeats: Counter[object] = Counter()
    for row in rows:
        question = Setting(*(getattr(row, key) for key in Setting._fields)), row.seed, row.target
        repeats[question, row.method] += 1  # two of a sweep's targets may prove to be one
        problems[*question, repeats[question, row.method]].append(row)
    trials = []
    for (setting, *_), problem in problems.items():
        # Two versions of NumPy may draw different elections from one seed.
        elections: dict[str, dict[str, Row]] = defaultdict(dict)
        usual = max(row.ballots for row in problem)
        for row in problem:
            elections[row.ballots or usual][row.method] = row
        trials += [Trial(setting, by_method) for by_method in elections.values()]
    return trials


def rows_by(method: str, trials: Iterable[Trial]) -> list[Row]:
    return [trial.rows[method] for trial in trials if method in trial.rows]


def _bound(row: Row) -> float:
    return inf if row.status == "infeasible" else row.lower_bound or 0
