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
    """Where solving stands for one target: what the `progress` function of `solve` is given.

    Attributes
    ----------
    target : str
        The candidate's name.
    cost : int or None
        The cost of the best plan so far.
    lower_bound : int or None
        Proved: no plan costs less. None when there is no plan at all.
    seconds : float
        Solving time so far, without start-up.
    compiling : bool
        Whether kernels are being compiled, which happens once after installing.
    cost_limit : int or None
        The tree is searching the plans that cost this much or less.
    proved : float or None
        The share of that search which is done, from 0 to 1. It counts branches, and not time.

    Examples
    --------
    >>> import groundswell as gs
    >>> seen: list[gs.Progress] = []
    >>> gs.solve("examples/paper.soc", "b", progress=seen.append).cost
    30
    >>> all(progress.lower_bound <= 30 for progress in seen)
    True
    """

    target: str
    cost: int | None
    lower_bound: int | None
    seconds: float
    compiling: bool = False
    cost_limit: int | None = None
    proved: float | None = None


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
    checkpoint: str | os.PathLike[str] | None
    scheduler: str | None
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
    checkpoint: str | os.PathLike[str] | None = None
    """A folder that keeps the best plan and the finished part of the proof, to go on from."""
    scheduler: str | None = None
    """The address of a Dask scheduler, whose workers then search the tree."""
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
        for name, kind, wanted in (
            ("checkpoint", str | os.PathLike, "the name of a folder"),
            ("scheduler", str, "an address such as tcp://HOST:8786"),
        ):
            value = getattr(self, name)
            if value is not None and not (isinstance(value, kind) and str(value).strip()):
                raise InputError(f"{name} must be {wanted}, not {value!r}")
        if self.scheduler is not None and self.method not in ("auto", "tree"):
            raise InputError(
                f'a scheduler serves the methods "auto" and "tree", not "{self.method}"'
            )

    def require_one_run(self, work: str) -> None:
        """Refuse a checkpoint and a scheduler, for work that cannot use them."""
        if self.checkpoint is not None or self.scheduler is not None:
            raise InputError(
                f"{work} takes no checkpoint and no scheduler: they serve solve, "
                "when no turnout, adoption or order is left to chance"
            )

    @property
    def workers(self) -> int:
        """The number of threads to use."""
        affinity = getattr(os, "sched_getaffinity", None)
        return self.threads or (len(affinity(0)) if affinity else os.cpu_count()) or 1
