"""Branch and bound for one program, in which every bound and every point is checked exactly."""

from functools import cached_property
from heapq import heappop, heappush
from itertools import count
from math import ceil, floor, inf
from typing import NamedTuple

import numpy as np

from groundswell.model.statistics import Values
from groundswell.solvers.core.state import SearchState
from groundswell.solvers.irv.program import Program
from groundswell.solvers.irv.relaxation import Floats, Relaxation

TOLERANCE = 1e-6

Cut = tuple[int, int, int]
"""A column, and new lower and upper bounds for it."""


class Answer(NamedTuple):
    bound: float
    """Proved: no whole point costs less."""
    point: Values | None
    """The best whole point that was met."""
    unfinished: bool
    """Whether more effort could say more."""


class IntegerSearch:
    def __init__(self, program: Program, leading: int, search: SearchState) -> None:
        """The first `leading` columns sum up the others, so we branch on them first."""
        self._program, self._leading, self._search = program, leading, search
        self._relaxation = Relaxation(program, search)
        self._unit = int(np.gcd.reduce(program.costs)) or 1
        self._turns = count(0, -1)
        self._open: list[tuple[float, int, tuple[Cut, ...]]] = [(0, next(self._turns), ())]
        self._closed: float = inf
        self._best: Values | None = None
        self._best_cost: float = inf

    @property
    def bound(self) -> float:
        return min(self._closed, self._open[0][0]) if self._open else self._closed

    def advance(self, effort: int) -> Answer:
        """Solve up to this many more relaxations: lowest bound first, and then the latest."""
        while effort and self._promising:
            bound, _, cuts = heappop(self._open)
            self._visit(bound, cuts)
            effort -= 1
        return Answer(self.bound, self._best, self._promising)

    @property
    def _promising(self) -> bool:
        return bool(self._open) and self._open[0][0] <= min(
            self._search.cutoff, self._best_cost - 1
        )

    def _visit(self, bound: float, cuts: tuple[Cut, ...]) -> None:
        program = self._program
        for cut in cuts:
            program = program.within(*cut)
        solution = self._relaxation.solve(program)
        if solution is None:
            self._closed = min(self._closed, inf if self._is_infeasible(program) else bound)
            return
        bound = max(bound, self._unit * ceil(program.bound(solution.duals) / self._unit))
        point = solution.point.clip(program.lower, program.upper)
        rounded = np.rint(point).astype(np.int64)
        if program.allows(rounded) and program.cost(rounded) < self._best_cost:
            self._best, self._best_cost = rounded, program.cost(rounded)
        column = self._most_fractional(np.abs(point - rounded))
        if column is None:
            self._closed = min(self._closed, bound)
            return
        below = floor(point[column])
        down = (column, int(program.lower[column]), below)
        up = (column, below + 1, int(program.upper[column]))
        for cut in (up, down) if rounded[column] == below else (down, up):
            heappush(self._open, (bound, next(self._turns), (*cuts, cut)))

    def _most_fractional(self, distances: Floats) -> int | None:
        for among in (distances[: self._leading], distances):
            if among.max() > TOLERANCE:
                return int(among.argmax())
        return None

    def _is_infeasible(self, program: Program) -> bool:
        solution = self._elastic.solve(program.elastic())
        return solution is not None and program.refuted_by(solution.duals)

    @cached_property
    def _elastic(self) -> Relaxation:
        return Relaxation(self._program.elastic(), self._search)
