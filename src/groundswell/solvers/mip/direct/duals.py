"""Dual values for the rows' totals: found in floating point, and believed only in whole numbers.

At any duals p, no plan has `cost − p · totals` below what it is when every voter takes the option
that is cheapest net of its effects. So poor duals give a weak bound, and never a false one.
"""

from collections.abc import Callable, Sequence
from math import gcd
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from groundswell.model.conditions import Inequality
from groundswell.model.statistics import Values
from groundswell.solvers.mip.direct.columns import Columns, Mask, dot
from groundswell.solvers.mip.programs.program import MAGNITUDE

Floats = NDArray[np.float64]

BLOCKS = 40
MOST_ROUNDS = 300
PENALTY = 1000
"""For each unit by which the master misses an inequality, as a multiple of the dearest option."""


class Duals(NamedTuple):
    """Every plan has `scale · cost − rows · totals ≥ floor`.

    One that satisfies the inequalities has `scale · cost ≥ least + Σ reduced cost` over its voters.
    """

    scale: int
    rows: list[int]
    floor: int
    least: int
    reduced_costs: Values
    """By how much each option is dearer, net, than its stock's cheapest."""
    mixed: Mask
    """The options that the linear relaxation's optimum uses."""

    @property
    def bound(self) -> int:
        return -(-self.least // self.scale)


def find_duals(columns: Columns, atoms: Sequence[Inequality], watch: Callable[[], None]) -> Duals:
    """The duals that give the best bound on a plan that satisfies all of these inequalities."""
    matrix, needs = _requirements(columns, atoms)
    floating, mixed = _Master(columns, matrix.astype(float), needs.astype(float)).optimise(watch)
    # The finest scale at which every sum below fits in 64 bits.
    widths = np.array([high - low for low, high in columns.ranges], float)
    magnitude = int(floating @ np.abs(matrix.astype(float)) @ widths) + columns.dearest + 1
    MAGNITUDE.check(8 * magnitude)
    scale = min(2**26, MAGNITUDE.most // (8 * magnitude))
    whole = np.array([int(dual * scale) for dual in floating], object)
    rows = (whole @ matrix).astype(np.int64)
    net = scale * columns.costs - rows @ columns.effects
    cheapest = np.minimum.reduceat(net, columns.starts)
    floor = dot(cheapest, columns.voters)
    least = floor + int(whole @ needs)
    return Duals(scale, rows.tolist(), floor, least, net - cheapest[columns.owners], mixed)


def _requirements(
    columns: Columns, atoms: Sequence[Inequality]
) -> tuple[NDArray[Any], NDArray[Any]]:
    """`matrix · totals ≥ needs`, in lowest terms, and only the strictest of parallel rows."""
    needs: dict[tuple[int, ...], int] = {}
    for terms, constant in map(columns.on_rows, atoms):
        divisor = gcd(*terms.values()) or 1
        row = tuple(terms.get(index, 0) // divisor for index in range(len(columns.effects)))
        needs[row] = max(need := -(constant // divisor), needs.get(row, need))
    matrix = np.array(list(needs), object).reshape(len(needs), len(columns.effects))
    return matrix, np.array(list(needs.values()), object)


class _Master:
    """The linear relaxation by column generation (Dantzig and Wolfe). The stocks are cut into a
    few blocks, and a column is a choice of one option for each stock of a block."""

    def __init__(self, columns: Columns, matrix: Floats, needs: Floats) -> None:
        from ortools.linear_solver import pywraplp

        self._columns, self._matrix, self._needs = columns, matrix, needs
        self._table = np.vstack([columns.costs, columns.effects]).astype(float)
        stocks = len(columns.voters)
        self._edges = np.unique(np.arange(BLOCKS + 1) * stocks // BLOCKS)
        self._unit = max(
            1.0, float(columns.voters.sum()) / 1e4
        )  # keeps the program's numbers small
        self._solver = solver = pywraplp.Solver.CreateSolver("GLOP")
        solver.SetSolverSpecificParametersAsString("use_preprocessing:false max_time_in_seconds:1")
        self._rows = [solver.Constraint(need / self._unit, solver.infinity()) for need in needs]
        self._blocks = [solver.Constraint(1, 1) for _ in self._edges[1:]]
        self._generated: list[tuple[Any, Values]] = []
        self._known: set[tuple[int, bytes]] = set()
        for row in self._rows:
            row.SetCoefficient(missed := solver.NumVar(0, solver.infinity(), ""), 1)
            solver.Objective().SetCoefficient(missed, PENALTY * float(columns.costs.max()))

    def optimise(self, watch: Callable[[], None]) -> tuple[Floats, Mask]:
        """The duals of the inequalities, and the options in use."""
        duals = np.zeros(len(self._rows))
        used = [self._columns.starts]
        for _ in range(MOST_ROUNDS):
            watch()
            if not self._extend(duals) or self._solver.Solve() != self._solver.OPTIMAL:
                break
            duals = np.array([max(0.0, row.dual_value()) for row in self._rows])
            used = [picks for share, picks in self._generated if share.solution_value() > 1e-9]
        mixed = np.zeros(len(self._columns.costs), bool)
        mixed[np.concatenate(used)] = True
        return duals, mixed

    def _extend(self, duals: Floats) -> bool:
        """Add each block's best column at these duals; False if none is new."""
        columns, known = self._columns, len(self._known)
        net = np.einsum("r,ro->o", np.append(1, -duals @ self._matrix), self._table)
        best = np.flatnonzero(
            net <= np.minimum.reduceat(net, columns.starts)[columns.owners] + 1e-9
        )
        picks = best[np.searchsorted(best, columns.starts)]
        sums = np.add.reduceat(self._table[:, picks] * columns.voters, self._edges[:-1], axis=1)
        for block, column in enumerate(sums.T / self._unit):
            if (key := (block, column.tobytes())) not in self._known:
                self._known.add(key)
                share = self._solver.NumVar(0, self._solver.infinity(), "")
                self._solver.Objective().SetCoefficient(share, column[0])
                self._blocks[block].SetCoefficient(share, 1)
                for row, gain in zip(self._rows, (self._matrix @ column[1:]).tolist(), strict=True):
                    row.SetCoefficient(share, gain)
                self._generated.append((share, picks[self._edges[block] : self._edges[block + 1]]))
        return len(self._known) > known
