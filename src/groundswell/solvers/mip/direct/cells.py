"""A large election without diffusion, one cell at a time (a logic-based Benders decomposition).

A *cell* is a set of inequalities that together make the target win. A small master program, over
the rows' totals alone, names the cell that looks cheapest, and its optimum is a lower bound. At a
cell's first turn, prices bound it and a plan is sought near the relaxation's optimum. At its
second, it is solved exactly over the few options that the prices leave, and struck off.
"""

from collections.abc import Callable
from functools import cache
from math import inf

import numpy as np

from groundswell.model.conditions import Condition, Inequality, all_of
from groundswell.solvers.mip.direct.menus import Mask, Menus
from groundswell.solvers.mip.direct.prices import Prices, find_prices
from groundswell.solvers.mip.direct.selection import Selection
from groundswell.solvers.mip.programs.descent import Descent, Encoding, UnreliableError
from groundswell.solvers.mip.programs.logic import Logic
from groundswell.solvers.mip.programs.program import Program, combine, evaluate

Cell = tuple[Inequality, ...]

NEARBY_OPTIONS = (150, 800)
"""How many options besides the relaxation's own each search for a plan may use."""
NEARBY_SECONDS = 1.5


class Cells:
    def __init__(self, descent: Descent, menus: Menus) -> None:
        self._descent, self._search_state, self._menus = descent, descent.search, menus
        self._prices: dict[Cell, Prices] = {}
        self._struck: list[Cell] = []

    def solve(self) -> None:
        while (cell := self._cheapest_cell()) is not None:
            if cell in self._struck:
                raise UnreliableError("its answer breaks a row of the program")
            if cell not in self._prices:
                self._prices[cell] = find_prices(self._menus, cell, self._search_state.watch)
                self._search_nearby(cell)
            elif self._exhaust(cell):
                self._struck.append(cell)
            else:
                return

    def _cheapest_cell(self) -> Cell | None:
        """Solve the master program, and claim its bound."""
        menus, program = self._menus, Program(self._search_state.watch)
        self._search_state.watch()
        radius = min(self._search_state.cutoff, menus.dearest)
        cost = program.amount(0, int(radius))
        totals = [program.amount(low, high) for low, high in menus.ranges]
        translator = menus.translator(Logic(program), totals)
        translator.require(all_of([menus.condition, *(~all_of(cell) for cell in self._struck)]))
        for prices in self._prices.values():
            worth = ((-price, total) for price, total in zip(prices.rows, totals, strict=True))
            program.require(combine([(prices.scale, cost), *worth], -prices.floor))
        program.minimise(cost, radius)
        encoding = Encoding(program.matrix, inf if radius == menus.dearest else radius, None)
        report, _ = self._descent.solve(encoding)
        self._search_state.watch()
        if not report.finished or (values := report.values) is None:
            return None

        def is_met(atom: Inequality) -> bool:
            terms, constant = menus.on_rows(atom)
            return constant + sum(c * evaluate(totals[r], values) for r, c in terms.items()) >= 0

        return _reasons(menus.condition, is_met, translator.verdict)

    def _search_nearby(self, cell: Cell) -> None:
        prices = self._prices[cell]
        shuffled = np.random.default_rng(self._search_state.options.seed).permutation(
            len(prices.mixed)
        )
        others = shuffled[~prices.mixed[shuffled]]
        # Regrets that differ by rounding alone are ties, which chance settles.
        coarse = prices.regrets[others] // max(1, prices.scale >> 10)
        others = others[np.argsort(coarse, kind="stable")]
        for count in NEARBY_OPTIONS:
            if prices.bound <= self._search_state.cutoff:
                allowed = prices.mixed.copy()
                allowed[others[:count]] = True
                self._solve_within(cell, allowed, NEARBY_SECONDS)

    def _exhaust(self, cell: Cell) -> bool:
        """Find the cell's cheapest plan, if that is news; False if time ran out."""
        prices = self._prices[cell]
        slack = min(self._search_state.cutoff, self._menus.dearest) * prices.scale - prices.least
        return slack < 0 or self._solve_within(cell, prices.regrets <= min(slack, 2**62), inf)

    def _solve_within(self, cell: Cell, allowed: Mask, seconds: float) -> bool:
        search = self._search_state
        encoding = Selection(self._menus, allowed).encode(all_of(cell), search.cutoff, search.watch)
        # Plans of other cells, and other options, are left out: so this program proves no bound.
        report, _ = self._descent.solve(encoding._replace(radius=-1), seconds)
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
