"""SCIP, HiGHS and Gurobi, through OR-Tools' MathOpt. They compute in floating point."""

from datetime import timedelta
from math import floor, inf
from time import perf_counter
from typing import Any

from ortools.math_opt import model_pb2
from ortools.math_opt.python import mathopt

from groundswell.solvers.mip.programs.messages import Backend, Report, Request, Send, whole_bound
from groundswell.solvers.mip.programs.program import Matrix

KINDS = {
    "scip": mathopt.SolverType.GSCIP,
    "highs": mathopt.SolverType.HIGHS,
    "gurobi": mathopt.SolverType.GUROBI,
}


def solve(request: Request, send: Send) -> Report:
    backend, matrix, seconds = request
    deadline = perf_counter() + seconds
    model = mathopt.Model.from_model_proto(_model(matrix))
    result = mathopt.solve(model, KINDS[backend.solver], params=_parameters(backend, deadline))
    reasons, reason = mathopt.TerminationReason, result.termination.reason
    # Every variable is bounded, so the program cannot be unbounded.
    if reason in (reasons.INFEASIBLE, reasons.INFEASIBLE_OR_UNBOUNDED):
        return Report(bound=inf, finished=True)
    if reason not in (reasons.OPTIMAL, reasons.FEASIBLE, reasons.NO_SOLUTION_FOUND):
        return Report(failure=f"it ended with {reason.name} {result.termination.detail}")
    values = None
    if result.has_primal_feasible_solution():
        values = [floor(value + 0.5) for value in result.variable_values(list(model.variables()))]
    bound = whole_bound(result.termination.objective_bounds.dual_bound)
    return Report(values, bound, finished=reason == reasons.OPTIMAL)


def _model(matrix: Matrix) -> Any:
    model = model_pb2.ModelProto()
    size = len(matrix.lower)
    model.variables.ids.extend(range(size))
    model.variables.lower_bounds.extend(matrix.lower)
    model.variables.upper_bounds.extend(matrix.upper)
    # The other variables can be whole once these are, so branching on them is wasted.
    whole = (index < matrix.decisions or high == 1 for index, high in enumerate(matrix.upper))
    model.variables.integers.extend(whole)
    for variable, coefficient in sorted(matrix.cost.items()):
        model.objective.linear_coefficients.ids.append(variable)
        model.objective.linear_coefficients.values.append(coefficient)
    rows, entries = model.linear_constraints, model.linear_constraint_matrix
    for row, (columns, _, least, equal) in enumerate(matrix.rows()):
        rows.ids.append(row)
        rows.lower_bounds.append(least)
        rows.upper_bounds.append(least if equal else inf)
        entries.row_ids.extend([row] * len(columns))
    entries.column_ids.extend(matrix.columns)
    entries.coefficients.extend(matrix.coefficients)
    return model


def _parameters(backend: Backend, deadline: float) -> Any:
    seconds = max(0.001, deadline - perf_counter())
    parameters = mathopt.SolveParameters(
        time_limit=timedelta(seconds=seconds) if seconds < 10**9 else None,
        # The bundled SCIP and HiGHS search on one thread.
        threads=backend.threads if backend.solver == "gurobi" else None,
        random_seed=backend.seed,
        relative_gap_tolerance=0,
        absolute_gap_tolerance=0,
        presolve=None if backend.presolve else mathopt.Emphasis.OFF,
    )
    if backend.solver == "scip" and not backend.linear:
        parameters.cuts = parameters.heuristics = parameters.presolve = mathopt.Emphasis.OFF
        parameters.gscip.int_params["branching/pscost/priority"] = 10**6  # no strong branching
    return parameters
