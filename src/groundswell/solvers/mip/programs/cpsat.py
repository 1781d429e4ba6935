"""CP-SAT, which reasons in whole numbers and reports as it goes.

Its `cp_model` module would import pandas, which takes longer than most of our programs do.
"""

from math import inf
from time import perf_counter
from typing import Any

from ortools.sat.python import cp_model_helper as sat

from groundswell.solvers.mip.programs.messages import Backend, Report, Request, Send, whole_bound
from groundswell.solvers.mip.programs.program import Matrix

UNBOUNDED = 2**63 - 1
FEW_DECISIONS = 400
SOLO_WORK = 1.0
"""One thread has the first try, for this much of CP-SAT's deterministic time: on easy programs
it is the fastest, and it gives the same plan for the same seed."""


def solve(request: Request, send: Send) -> Report:
    backend, matrix, seconds = request
    deadline = perf_counter() + seconds
    model = _model(matrix)
    if not backend.linear and matrix.decisions <= FEW_DECISIONS:
        # One of the strategies that take turns: fix the plan, and leave the rest to propagation.
        strategy = model.search_strategy.add()
        strategy.variables.extend(range(1, matrix.decisions))
        strategy.merge_text_format("domain_reduction_strategy: SELECT_MAX_VALUE")
    if backend.threads > 1:
        solo = _parameters(backend._replace(threads=1), deadline)
        solo.max_deterministic_time = SOLO_WORK
        if (report := _run(model, solo, send)).finished or report.failure:
            return report
        send(report)
    return _run(model, _parameters(backend, deadline), send)


def _model(matrix: Matrix) -> Any:
    model = sat.CpModelProto()
    for domain in zip(matrix.lower, matrix.upper, strict=True):
        model.variables.add().domain.extend(domain)
    for columns, coefficients, floor, equal in matrix.rows():
        row = model.constraints.add().linear
        row.vars.extend(columns)
        row.coeffs.extend(coefficients)
        row.domain.extend((floor, floor if equal else UNBOUNDED))
    if matrix.cost:  # its constant is a term too, on the variable that is fixed at 1
        model.objective.vars.extend(list(matrix.cost))
        model.objective.coeffs.extend(list(matrix.cost.values()))
    return model


def _parameters(backend: Backend, deadline: float) -> Any:
    parameters = sat.SatParameters()
    parameters.max_time_in_seconds = max(0.0, deadline - perf_counter())
    parameters.num_workers = backend.threads
    parameters.random_seed = backend.seed
    parameters.cp_model_presolve = backend.presolve
    parameters.catch_sigint_signal = False
    parameters.linearization_level = 2 if backend.linear else 0
    if backend.linear and not backend.presolve:
        parameters.cp_model_probing_level = 0
        parameters.symmetry_level = 0
    if backend.threads > 1:
        parameters.extra_subsolvers.append("max_lp")
    return parameters


def _run(model: Any, parameters: Any, send: Send) -> Report:
    class Listener(sat.SolutionCallback):  # type: ignore[misc]
        def OnSolutionCallback(self) -> None:  # noqa: N802
            send(Report(list(self.Response().solution)))

    solver, listener = sat.SolveWrapper(), Listener()
    if len(model.search_strategy) and parameters.num_workers == 1:
        parameters.merge_text_format("search_branching: PORTFOLIO_WITH_QUICK_RESTART_SEARCH")
    solver.set_parameters(parameters)
    solver.add_solution_callback(listener)
    solver.add_best_bound_callback(lambda bound: send(Report(bound=whole_bound(bound))))
    response = solver.solve(model)
    status = sat.CpSolverStatus
    if response.status == status.MODEL_INVALID:
        return Report(failure=f"it refused the model: {response.solution_info}")
    if response.status == status.INFEASIBLE:
        return Report(bound=inf, finished=True)
    if response.status == status.UNKNOWN:
        return Report()
    finished = response.status == status.OPTIMAL
    return Report(list(response.solution), response.inner_objective_lower_bound, finished=finished)
