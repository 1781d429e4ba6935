"""A large election without diffusion, one cell at a time (a logic-based Benders decomposition).

A *cell* is a set of inequalities that together make the target win. A small master program, over
the rows' totals alone, names the cell that looks cheapest, and its optimum is a lower bound. At a
cell's first turn, duals bound it and a plan is sought near the relaxation's optimum. At its
second, it is solved exactly over the few options that the duals leave, and struck off.
"""

from collections.abc import Callable
from functools import cache
from math import inf

import numpy as np

from groundswell.model.conditions import Condition, Inequality, all_of
from groundswell.solvers.mip.direct.columns import Columns, Mask
from groundswell.solvers.mip.direct.duals import Duals, find_duals
from groundswell.solvers.mip.direct.selection import Selection
from groundswell.solvers.mip.formulation import Encoding, SolverSession, UnreliableError
from groundswell.solvers.mip.programs.logic import Logic
from groundswell.solvers.mip.programs.program import Program, combine, evaluate

Cell = tuple[Inequality, ...]

NEARBY_OPTIONS = (150, 800)
"""How many options besides the relaxation's own each search for a plan may use."""
NEARBY_SECONDS = 1.5


class Benders:
    def __init__(self, session: SolverSession, columns: Columns) -> None:
        self._session, self._search, self._columns = session, session.search, columns
        self._duals: dict[Cell, Duals] = {}
        self._struck: list[Cell] = []

    def solve(self) -> None:
        while (cell := self._cheapest_cell()) is not None:
            if cell in self._struck:
                raise UnreliableError("its answer breaks a row of the program")
            if cell not in self._duals:
                self._duals[cell] = find_duals(self._columns, cell, self._search.watch)
                self._try_nearby(cell)
            elif self._exhaust(cell):
                self._struck.append(cell)
            else:
                return

    def _cheapest_cell(self) -> Cell | None:
        """Solve the master program, and claim its bound."""
        columns, program = self._columns, Program(self._search.watch)
        self._search.watch()
        radius = min(self._search.cutoff, columns.dearest)
        cost = program.amount(0, int(radius))
        totals = [program.amount(low, high) for low, high in columns.ranges]
        translator = columns.translator(Logic(program), totals)
        translator.require(all_of([columns.condition, *(~all_of(cell) for cell in self._struck)]))
        for duals in self._duals.values():
            worth = ((-dual, total) for dual, total in zip(duals.rows, totals, strict=True))
            program.require(combine([(duals.scale, cost), *worth], -duals.floor))
        program.minimise(cost, radius)
        encoding = Encoding(program.matrix, inf if radius == columns.dearest else radius, None)
        report, _ = self._session.solve(encoding)
        self._search.watch()
        if not report.finished or (values := report.values) is None:
            return None

        def is_met(atom: Inequality) -> bool:
            terms, constant = columns.on_rows(atom)
            return constant + sum(c * evaluate(totals[r], values) for r, c in terms.items()) >= 0

        return _reasons(columns.condition, is_met, translator.verdict)

    def _try_nearby(self, cell: Cell) -> None:
        duals = self._duals[cell]
        shuffled = np.random.default_rng(self._search.options.seed).permutation(len(duals.mixed))
        others = shuffled[~duals.mixed[shuffled]]
        # Reduced costs that differ by rounding alone are ties, which chance settles.
        coarse = duals.reduced_costs[others] // max(1, duals.scale >> 10)
        others = others[np.argsort(coarse, kind="stable")]
        for count in NEARBY_OPTIONS:
            if duals.bound <= self._search.cutoff:
                allowed = duals.mixed.copy()
                allowed[others[:count]] = True
                self._solve_within(cell, allowed, NEARBY_SECONDS)

    def _exhaust(self, cell: Cell) -> bool:
        """Find the cell's cheapest plan, if that is news; False if time ran out."""
        duals = self._duals[cell]
        slack = min(self._search.cutoff, self._columns.dearest) * duals.scale - duals.least
        return slack < 0 or self._solve_within(cell, duals.reduced_costs <= min(slack, 2**62), inf)

    def _solve_within(self, cell: Cell, allowed: Mask, seconds: float) -> bool:
        search = self._search
        encoding = Selection(self._columns, allowed).encode(
            all_of(cell), search.cutoff, search.watch
        )
        # Plans of other cells, and other options, are left out: so this program proves no bound.
        report, _ = self._session.solve(encoding._replace(radius=-1), seconds)
        if report.finished and report.bound < inf and report.bound <= search.cutoff:
            search.watch()
            raise UnreliableError("its answer does not survive the replay")
        return report.finished


def _reasons(
    condition: Condition,
    is_met: Callable[[Inequality], bool],
    verdict: Callable[[Condition], bool | None],
) -> Cell:
    """Few inequalities that are met, and make the condition hold with those that always do."""

    @cache
    def reasons(part: Condition) -> dict[Inequality, None] | None:
        if verdict(part):
            return {}
        if isinstance(part, Inequality):
            return {part: None} if is_met(part) else None
        met = sorted((found for found in map(reasons, part.parts) if found is not None), key=len)
        if len(met) < part.needed:
            return None
        return {atom: None for found in met[: part.needed] for atom in found}

    if (cell := reasons(condition)) is None:
        raise UnreliableError("its answer breaks a row of the program")
    return tuple(cell)
