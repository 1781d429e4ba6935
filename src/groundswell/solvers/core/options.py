"""How to solve, as opposed to what."""

import os
from collections.abc import Callable
from dataclasses import dataclass
from numbers import Integral, Real
from typing import TypedDict

from groundswell.errors import InputError, unknown

SOLVERS = ("cp-sat", "scip", "highs", "gurobi")


@dataclass(frozen=True, kw_only=True)
class Progress:
    """Where solving stands for one target."""

    target: str
    cost: int | None
    lower_bound: int | None
    seconds: float
    compiling: bool = False
    """Whether kernels are being compiled, which happens once after installing."""


class SolvingKeywords(TypedDict, total=False):
    """How to solve: the fields of `Options`, as keywords."""

    method: str
    solver: str | None
    budget: int | None
    time_limit: float
    threads: int | None
    seed: int
    certify: bool
    iterations: int
    progress: Callable[[Progress], None] | None


@dataclass(frozen=True, kw_only=True)
class Options:
    method: str = "auto"
    solver: str | None = None
    budget: int | None = None
    time_limit: float = 10
    """Seconds for each target; 0 for none."""
    threads: int | None = None
    seed: int = 0
    certify: bool = False
    iterations: int = 10_000
    """The length of one run of the paper's annealing."""
    progress: Callable[[Progress], None] | None = None

    def __post_init__(self) -> None:
        if self.solver is not None and self.solver not in SOLVERS:
            raise InputError(unknown("solver", str(self.solver), SOLVERS))
        if not isinstance(self.time_limit, Real) or not self.time_limit >= 0:
            raise InputError(f"the time limit must be 0 or more seconds, not {self.time_limit!r}")
        for name, least in (("budget", 0), ("threads", 1), ("seed", 0), ("iterations", 1)):
            value = getattr(self, name)
            if value is not None and (not isinstance(value, Integral) or value < least):
                raise InputError(f"{name} must be a whole number from {least}, not {value!r}")

    @property
    def workers(self) -> int:
        """The number of threads to use."""
        affinity = getattr(os, "sched_getaffinity", None)
        return self.threads or (len(affinity(0)) if affinity else os.cpu_count()) or 1
