"""SCIP and HiGHS, through OR-Tools' MathOpt. They compute in floating point."""

from datetime import timedelta
from math import inf
from time import perf_counter
from typing import Any

from ortools.math_opt.python import mathopt

from groundswell.solvers.mip.backends.messages import Backend, Report, Request, Send, rounded
from groundswell.solvers.mip.programs.program import Matrix

KINDS = {"scip": mathopt.SolverType.GSCIP, "highs": mathopt.SolverType.HIGHS}


def solve(request: Request, send: Send) -> Report:
    backend, matrix, seconds = request
    deadline = perf_counter() + seconds
    model = _model(matrix)
    result = mathopt.solve(model, KINDS[backend.solver], params=_parameters(backend, deadline))
    reasons, reason = mathopt.TerminationReason, result.termination.reason
    # Every variable is bounded, so the program cannot be unbounded.
    if reason in (reasons.INFEASIBLE, reasons.INFEASIBLE_OR_UNBOUNDED):
        return Report(bound=inf, finished=True)
    if reason not in (reasons.OPTIMAL, reasons.FEASIBLE, reasons.NO_SOLUTION_FOUND):
        return Report(failure=f"it ended with {reason.name} {result.termination.detail}")
    values = None
    if result.has_primal_feasible_solution():
        values = result.variable_values(list(model.variables()))
    bound = result.termination.objective_bounds.dual_bound
    return rounded(values, bound, finished=reason == reasons.OPTIMAL)


def _model(matrix: Matrix) -> Any:
    model = mathopt.Model()
    variables = [
        model.add_variable(lb=low, ub=high, is_integer=whole)
        for low, high, whole in zip(matrix.lower, matrix.upper, matrix.integral(), strict=True)
    ]
    for column, coefficient in matrix.cost.items():
        model.objective.set_linear_coefficient(variables[column], coefficient)
    for columns, coefficients, floor, equal in matrix.rows():
        row = model.add_linear_constraint(lb=floor, ub=floor if equal else inf)
        for column, coefficient in zip(columns, coefficients, strict=True):
            row.set_coefficient(variables[column], coefficient)
    return model


def _parameters(backend: Backend, deadline: float) -> Any:
    seconds = max(0.001, deadline - perf_counter())
    parameters = mathopt.SolveParameters(
        time_limit=timedelta(seconds=seconds) if seconds < 10**9 else None,
        random_seed=backend.seed,
        relative_gap_tolerance=0,
        absolute_gap_tolerance=0,
        presolve=None if backend.presolve else mathopt.Emphasis.OFF,
    )
    if backend.solver == "scip" and not backend.linear:
        parameters.cuts = parameters.heuristics = parameters.presolve = mathopt.Emphasis.OFF
        parameters.gscip.int_params["branching/pscost/priority"] = 10**6  # no strong branching
    return parameters
