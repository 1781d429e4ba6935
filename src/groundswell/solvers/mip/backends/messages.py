"""What passes between Groundswell and the process in which an outside solver runs."""

from collections.abc import Callable, Iterable
from math import ceil, floor, isfinite
from typing import NamedTuple

from groundswell.solvers.core.options import Options
from groundswell.solvers.mip.programs.program import Matrix, Values


class Backend(NamedTuple):
    solver: str
    threads: int = 1
    seed: int = 0
    presolve: bool = True
    linear: bool = True
    """Whether to work hard on linear relaxations, which pays unless plans are very few."""

    @classmethod
    def of(cls, options: Options, default: str, threads: int) -> "Backend":
        """The solver that the user chose, or the default."""
        solver = options.solver or default
        return cls(solver, threads, options.seed % 2**30, presolve=solver != "cp-sat")

    @property
    def exact(self) -> bool:
        """Whether the solver reasons in whole numbers, and not in floating point."""
        return self.solver == "cp-sat"


class Request(NamedTuple):
    backend: Backend
    matrix: Matrix
    seconds: float


class Report(NamedTuple):
    """A solver's word, which nothing has checked yet."""

    values: Values | None = None
    bound: float = 0
    """No solution costs less; infinity when there is none."""
    last: bool = False
    finished: bool = False
    """Whether the solver ran to its end, so that `values` is optimal or there is no solution."""
    failure: str | None = None


Send = Callable[[Report], None]


def rounded(values: Iterable[float] | None, bound: float, finished: bool) -> Report:
    """The report of a solver that computes in floating point."""
    whole = None if values is None else [floor(value + 0.5) for value in values]
    return Report(whole, whole_bound(bound), finished=finished)


def whole_bound(bound: float) -> int:
    """Costs are whole, so a bound rounds up, unless it is above by rounding error alone."""
    return ceil(bound - 0.01) if isfinite(bound) else 0
