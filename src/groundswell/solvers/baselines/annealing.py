"""The paper's simulated annealing, on solutions that cost exactly the budget.

Its matrix says how many voters of type i are shifted by j places. We hold the legal cells alone,
row after row, so that the cell for j + 1 places follows the cell for j.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from groundswell.solvers.baselines.budgets import GOING, LOST, WON, run_heuristic
from groundswell.solvers.baselines.shifts import TOP, Shifts, Workspace, shift
from groundswell.solvers.core.method import Stepwise
from groundswell.solvers.evaluate.margin import margin_of_victory
from groundswell.solvers.jit.decorators import Ints, inline, inner, kernel

FIRST_CHANCE = 0.2
"""The paper's p₀."""
TRIES = 1_000
"""How many random cells are drawn for a first solution."""


class Matrix(NamedTuple):
    rows: Ints
    """The i of each cell."""
    rises: Ints
    """The j of each cell."""
    types: Ints
    """The type that the voters of each cell have become."""
    voters: Ints


class Walk(NamedTuple):
    iterations: int
    state: Ints
    """The iterations done, and the margin of the present solution."""
    givers: Ints
    takers: Ints
    """Scratch lists of the cells that can give up a shift, and take one."""


class PaperAnnealing(Stepwise):
    def steps(self) -> Iterator[None]:
        iterations, seed = self.search.options.iterations, self.search.options.seed
        return run_heuristic(self.search, "annealing", lambda at: Annealing(at, iterations, seed))


class Annealing:
    def __init__(self, workspace: Workspace, iterations: int, seed: int) -> None:
        paths = workspace.paths()
        cells = [(row, *cell) for row, path in enumerate(paths) for cell in enumerate(path)]
        rows, rises, types = np.array(cells, dtype=np.int64).T.copy()
        self.matrix = Matrix(rows, rises, types, np.zeros_like(rows))
        self._shifts = workspace.shifts
        self._random = np.random.default_rng(seed)
        self._seed = 0
        state = np.zeros(2, dtype=np.int64)
        self._walk = Walk(min(iterations, 2**62), state, np.zeros_like(rows), np.zeros_like(rows))

    def begin(self, budget: int) -> None:
        matrix, weights = self.matrix, self._shifts.weights
        matrix.voters[:] = np.where(matrix.rises == 0, weights[matrix.types], 0)
        self._spend(budget - self._draw_cells(budget))
        self._seed = int(self._random.integers(2**32))
        self._walk.state[:] = 0

    def advance(self, steps: int) -> int:
        return _advance(self._shifts, self.matrix, self._walk, self._seed, steps)

    def _draw_cells(self, budget: int) -> int:
        """Fill random empty cells with random numbers of voters, and give what that cost."""
        _, rises, _, voters = self.matrix
        if not budget:
            return 0
        cells = self._random.choice(np.flatnonzero(rises), TRIES)
        numbers = self._random.integers(0, voters[cells - rises[cells]], endpoint=True)
        affordable = numbers * rises[cells] <= budget
        cost = 0
        for cell, number in zip(cells[affordable], numbers[affordable], strict=True):
            unshifted, price = cell - rises[cell], number * rises[cell]
            if not voters[cell] and number <= voters[unshifted] and cost + price <= budget:
                voters[unshifted] -= number
                voters[cell] = number
                cost += int(price)
        return cost

    def _spend(self, rest: int) -> None:
        """Make this many unit shifts, each from a random cell that can make one."""
        voters, movable = self.matrix.voters, self._shifts.above[self.matrix.types] != TOP
        while rest:
            cells = np.flatnonzero(movable & (voters > 0))
            wanted = self._random.multinomial(rest, np.full(len(cells), 1 / len(cells)))
            moved = np.minimum(wanted, voters[cells])
            voters[cells] -= moved
            voters[cells + 1] += moved
            rest -= int(moved.sum())


@kernel
def _advance(shifts: Shifts, matrix: Matrix, walk: Walk, seed: int, steps: int) -> int:
    done, margin = walk.state[0], walk.state[1]
    if steps and not done:
        np.random.seed(seed)
        _carry_out(shifts, matrix)
        margin = margin_of_victory(shifts.margin, shifts.weights)
    for _ in range(steps):
        if margin >= shifts.needed:
            return WON
        giver, taker = _pick_cells(shifts, matrix, walk)
        if giver < 0 or done == walk.iterations:
            return LOST
        _trade(shifts, matrix, giver, taker, 1)
        tried = margin_of_victory(shifts.margin, shifts.weights)
        chance = FIRST_CHANCE * (1 - done / walk.iterations)
        if tried >= shifts.needed or _accepts(tried - margin, chance):
            margin = tried
        else:
            _trade(shifts, matrix, giver, taker, -1)
        done += 1
    walk.state[0], walk.state[1] = done, margin
    return GOING


@inner
def _carry_out(shifts: Shifts, matrix: Matrix) -> None:
    for cell in range(len(matrix.voters)):
        for passed in range(cell - matrix.rises[cell], cell):
            shift(shifts, matrix.types[passed], matrix.voters[cell])


@inner
def _pick_cells(shifts: Shifts, matrix: Matrix, walk: Walk) -> tuple[int, int]:
    """A uniform pair of cells in different rows that can give and take a shift, or -1 twice."""
    rows, givers, takers = matrix.rows, walk.givers, walk.takers
    giving = taking = 0
    for cell in range(len(rows)):
        if matrix.voters[cell]:
            givers[giving] = takers[taking] = cell
            giving += matrix.rises[cell] > 0
            taking += shifts.above[matrix.types[cell]] != TOP
    if not giving or not taking:
        return -1, -1
    if rows[min(givers[0], takers[0])] == rows[max(givers[giving - 1], takers[taking - 1])]:
        return -1, -1
    while True:
        giver, taker = givers[np.random.randint(giving)], takers[np.random.randint(taking)]
        if rows[giver] != rows[taker]:
            return giver, taker


@inline
def _trade(shifts: Shifts, matrix: Matrix, giver: int, taker: int, voters: int) -> None:
    """One voter of the giving cell is shifted a place less, and one of the taking cell more."""
    for cell, number in ((giver - 1, -voters), (taker, voters)):
        matrix.voters[cell] -= number
        matrix.voters[cell + 1] += number
        shift(shifts, matrix.types[cell], number)


@inline
def _accepts(gain: int, chance: float) -> bool:
    """A worse solution is taken with this chance, and a better one is refused with it."""
    return gain == 0 or (np.random.random() < chance) == (gain < 0)
