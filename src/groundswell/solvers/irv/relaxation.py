"""Linear relaxations on GLOP. Nothing here is believed until `Program` has checked it."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from ortools.linear_solver import linear_solver_pb2, pywraplp

from groundswell.solvers.core.state import SearchState
from groundswell.solvers.irv.program import PLENTY, Program

Floats = NDArray[np.float64]

COMFORTABLE = 2.0**22
"""Up to this size, GLOP's tolerances are far below one voter and far above its rounding."""

PARAMETERS = (
    "use_preprocessing:false use_dual_simplex:true "  # keep the basis from one solve to the next
    "use_scaling:false "  # it would shrink one voter in a large election below the tolerances
    "change_status_to_imprecise:false"
)


class Solution(NamedTuple):
    point: Floats
    duals: Floats


class Relaxation:
    """One matrix, solved under changing bounds, each time from the last basis."""

    def __init__(self, program: Program, search: SearchState) -> None:
        self._search = search
        self._solver = pywraplp.Solver.CreateSolver("GLOP")
        self._solver.LoadModelFromProto(_model(program))
        self._solver.SetSolverSpecificParametersAsString(PARAMETERS)
        self._bounded = [*self._solver.variables(), *self._solver.constraints()]
        self._bounds = np.zeros((2, len(self._bounded)))

    def solve(self, program: Program) -> Solution | None:
        """An optimum of the program, or None when GLOP finds none."""
        origin = np.zeros_like(program.costs)
        bounds = _bounds(program, origin)
        scale = np.abs(bounds[np.isfinite(bounds)]).max() / COMFORTABLE
        if scale > 1:
            # Find the place on a coarse scale, and then solve again with the origin there.
            rough = self._solve(bounds / scale)
            if rough is None:
                return None
            origin = np.rint(rough.point * scale).astype(np.int64)
            bounds = _bounds(program, origin)
            bounds = np.where(np.isfinite(bounds), bounds.clip(-COMFORTABLE, COMFORTABLE), bounds)
        found = self._solve(bounds)
        return found and Solution(origin + found.point, found.duals)

    def _solve(self, bounds: Floats) -> Solution | None:
        changed = np.flatnonzero((bounds != self._bounds).any(axis=0))
        for index, lower, upper in zip(changed.tolist(), *bounds[:, changed].tolist(), strict=True):
            self._bounded[index].SetBounds(lower, upper)
        self._bounds = bounds
        with self._search.interruptible(self._solver.InterruptSolve):
            self._search.watch()
            status = self._solver.Solve()
        if status != pywraplp.Solver.OPTIMAL:
            return None
        response = linear_solver_pb2.MPSolutionResponse()
        self._solver.FillSolutionResponseProto(response)
        return Solution(np.array(response.variable_value), np.array(response.dual_value))


def _bounds(program: Program, origin: NDArray[np.int64]) -> Floats:
    """The lower and upper bounds of the variables and then the rows, measured from a point."""
    needed = -program.surplus(origin)
    upper = np.where(program.upper < PLENTY, program.upper - origin, np.inf)
    return np.block(
        [[program.lower - origin, needed], [upper, np.where(program.equal, needed, np.inf)]]
    )


def _model(program: Program) -> linear_solver_pb2.MPModelProto:
    """The costs and the matrix, with every bound at 0."""
    model = linear_solver_pb2.MPModelProto()
    for cost in program.costs.tolist():
        model.variable.add(objective_coefficient=cost, lower_bound=0, upper_bound=0)
    order = np.argsort(program.rows, kind="stable")
    columns, coefficients = program.columns[order].tolist(), program.coefficients[order].tolist()
    start = 0
    for end in np.cumsum(np.bincount(program.rows, minlength=len(program.needed))).tolist():
        model.constraint.add(
            var_index=columns[start:end],
            coefficient=coefficients[start:end],
            lower_bound=0,
            upper_bound=0,
        )
        start = end
    return model
