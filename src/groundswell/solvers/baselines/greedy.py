"""The paper's greedy heuristic: b times, make the one shift that most raises the margin of victory.

Each budget starts from nothing, as in the paper, so that running times can be compared with it.
"""

from collections.abc import Iterator

import numpy as np

from groundswell.solvers.baselines.budgets import GOING, LOST, WON, run_heuristic
from groundswell.solvers.baselines.shifts import LOWEST, TOP, Shifts, Workspace, shift
from groundswell.solvers.core.method import Stepwise
from groundswell.solvers.evaluate.margin import margin_of_victory
from groundswell.solvers.jit.decorators import Ints, kernel


class PaperGreedy(Stepwise):
    def steps(self) -> Iterator[None]:
        return run_heuristic(self.search, "greedy", Greedy)


class Greedy:
    def __init__(self, workspace: Workspace) -> None:
        types = workspace.network.types
        movable = np.flatnonzero(workspace.shifts.above != TOP).tolist()
        self._shifts = workspace.shifts
        # Of equally good shifts, that of the first ballot in index order is made.
        self._sources = np.array(sorted(movable, key=types.__getitem__), dtype=np.int64)
        self._scan = np.zeros(4, dtype=np.int64)

    def begin(self, budget: int) -> None:
        self._scan[:] = budget, 0, TOP, LOWEST

    def advance(self, steps: int) -> int:
        return _advance(self._shifts, self._sources, self._scan, steps)


@kernel
def _advance(shifts: Shifts, sources: Ints, scan: Ints, steps: int) -> int:
    """`scan` holds the budget left, the next source to try, the best so far, and its margin."""
    budget, turn, best, margin = scan[0], scan[1], scan[2], scan[3]
    while steps:
        if not budget:
            return LOST
        if turn == len(sources):
            shift(shifts, best, 1)
            if margin >= shifts.needed:
                return WON
            budget, turn, best, margin = budget - 1, 0, TOP, LOWEST
            continue
        source = sources[turn]
        turn += 1
        if shifts.weights[source]:
            steps -= 1
            shift(shifts, source, 1)
            tried = margin_of_victory(shifts.margin, shifts.weights)
            shift(shifts, source, -1)
            if tried > margin:
                best, margin = source, tried
    scan[0], scan[1], scan[2], scan[3] = budget, turn, best, margin
    return GOING
