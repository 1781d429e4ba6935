"""Polishing: the cheapest plan under which diffusion goes exactly as it does under the best one."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from groundswell.errors import LimitError
from groundswell.problem import Problem
from groundswell.replay import Replayed, apply
from groundswell.solvers.branch_and_bound.explorers import Plain, Pruning
from groundswell.solvers.branch_and_bound.layout import CELLS, Layout, Layouts
from groundswell.solvers.branch_and_bound.prover import Tree
from groundswell.solvers.branch_and_bound.sweep import Crew, Sweep
from groundswell.solvers.core.method import Method
from groundswell.solvers.core.state import SearchState
from groundswell.solvers.jit.decorators import Floats

SLICES = 8
CELL_WORK, LEAST_WORK = 2 * 10**8, 200
"""The larger the program, the fewer pivots it gets."""


class Polish(Method):
    """It takes one step for each new best plan."""

    def __init__(self, search: SearchState) -> None:
        self._search, self._layouts = search, Layouts(search)
        self._polished: Replayed | None = None

    @staticmethod
    def supports(problem: Problem) -> bool:
        return Tree.supports(problem) and problem.scenario.diffusion.schedule != "none"

    @property
    def ready(self) -> bool:
        return self._search.best is not self._polished

    def step(self) -> bool:
        self._polished = best = self._search.best
        try:
            if best is not None:
                polish(self._search, best, self._layouts.within(best.cost))
        except LimitError:
            return False
        return True


def polish(search: SearchState, best: Replayed, layout: Layout) -> None:
    """Offer that plan, if it is found in a moment. The layout must reach as far as the best one."""
    society = apply(search.problem.scenario, best.plan)
    voters = np.array([society.get(each, 0) for each in layout.network.types], np.float64)
    rows = [*layout.rows]
    for row in _trajectory(layout, voters):
        if row[0] < 2 * layout.movable(best.cost) and row.min() < 0:
            rows.append(row)
        CELLS.check(len(rows) * len(row))
    pinned = replace(layout, rows=np.array(rows))
    crew = Crew(search, pinned, lambda: Plain(pinned, Pruning(), exact=False))
    crew.idle[0].limit(max(CELL_WORK // pinned.rows.size, LEAST_WORK))
    sweep = Sweep(search, crew, best.cost - 1)
    for _ in range(SLICES):
        if sweep.sound:
            sweep.advance()


def _trajectory(layout: Layout, voters: Floats) -> Iterator[Floats]:
    """For each test of each round, the row that keeps the outcome that it has for these voters."""
    weights = dict(enumerate(np.column_stack([layout.weights, voters])))
    for _ in range(layout.horizon):
        after: dict[int, Floats] = {}
        for v, own in weights.items():
            around = [j for j in layout.neighbours[v] if j in weights]
            heard, destination = sum((weights[j] for j in around), own), v
            for j in around:
                lead = 2 * weights[j] - heard
                row = lead[:-1] if lead[-1] > 0 else -lead[:-1]
                if lead[-1] > 0:
                    row[0], destination = row[0] - 1, j
                yield row
            after[destination] = after.get(destination, 0) + own
        if len(after) == len(weights):
            return
        weights = after
