"""Gurobi, through its own package. It computes in floating point."""

from math import inf
from time import perf_counter
from typing import Any

from gurobipy import GRB, Env, LinExpr, Model

from groundswell.solvers.mip.backends.messages import Report, Request, Send, rounded
from groundswell.solvers.mip.programs.program import Matrix


def solve(request: Request, send: Send) -> Report:
    backend, matrix, seconds = request
    deadline = perf_counter() + seconds
    with Env(params={"OutputFlag": 0}) as environment, Model(env=environment) as model:
        _fill(model, matrix)
        model.Params.TimeLimit = max(0.001, deadline - perf_counter())
        model.Params.Threads = backend.threads
        model.Params.Seed = backend.seed
        model.Params.MIPGap = model.Params.MIPGapAbs = 0
        model.optimize()
        # Every variable is bounded, so the program cannot be unbounded.
        if model.Status in (GRB.INFEASIBLE, GRB.INF_OR_UNBD):
            return Report(bound=inf, finished=True)
        if model.Status not in (GRB.OPTIMAL, GRB.TIME_LIMIT):
            return Report(failure=f"it ended with status {model.Status}")
        values = [variable.X for variable in model.getVars()] if model.SolCount else None
        return rounded(values, model.ObjBound, finished=model.Status == GRB.OPTIMAL)


def _fill(model: Any, matrix: Matrix) -> None:
    variables = [
        model.addVar(low, high, matrix.cost.get(index, 0), GRB.INTEGER if whole else GRB.CONTINUOUS)
        for index, (low, high, whole) in enumerate(
            zip(matrix.lower, matrix.upper, matrix.integral(), strict=True)
        )
    ]
    for columns, coefficients, floor, equal in matrix.rows():
        terms = LinExpr(list(coefficients), [variables[column] for column in columns])
        model.addLConstr(terms, GRB.EQUAL if equal else GRB.GREATER_EQUAL, floor)
