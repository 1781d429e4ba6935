"""CP-SAT, which reasons in whole numbers and reports as it goes."""

from math import inf
from time import perf_counter
from typing import Any

from ortools.sat.python import cp_model

from groundswell.solvers.mip.backends.messages import Backend, Report, Request, Send, whole_bound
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
        plan = [model.get_int_var_from_proto_index(each) for each in range(1, matrix.decisions)]
        model.add_decision_strategy(plan, cp_model.CHOOSE_FIRST, cp_model.SELECT_MAX_VALUE)
    if backend.threads > 1:
        solo = _solver(backend._replace(threads=1), deadline)
        solo.parameters.max_deterministic_time = SOLO_WORK
        if (report := _run(model, solo, send)).finished or report.failure:
            return report
        send(report)
    return _run(model, _solver(backend, deadline), send)


def _model(matrix: Matrix) -> Any:
    model = cp_model.CpModel()
    proto = model.proto
    for domain in zip(matrix.lower, matrix.upper, strict=True):
        proto.variables.add().domain.extend(domain)
    for columns, coefficients, floor, equal in matrix.rows():
        row = proto.constraints.add().linear
        row.vars.extend(columns)
        row.coeffs.extend(coefficients)
        row.domain.extend((floor, floor if equal else UNBOUNDED))
    if matrix.cost:  # its constant is a term too, on the variable that is fixed at 1
        proto.objective.vars.extend(list(matrix.cost))
        proto.objective.coeffs.extend(list(matrix.cost.values()))
    return model


def _solver(backend: Backend, deadline: float) -> Any:
    solver = cp_model.CpSolver()
    parameters = solver.parameters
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
    return solver


def _run(model: Any, solver: Any, send: Send) -> Report:
    class Listener(cp_model.CpSolverSolutionCallback):  # type: ignore[misc]
        def on_solution_callback(self) -> None:
            send(Report(list(self.response_proto.solution)))

    if len(model.proto.search_strategy) and solver.parameters.num_workers == 1:
        solver.parameters.search_branching = cp_model.PORTFOLIO_WITH_QUICK_RESTART_SEARCH
    solver.best_bound_callback = lambda bound: send(Report(bound=whole_bound(bound)))
    status = solver.solve(model, Listener())
    response = solver.response_proto
    if status == cp_model.MODEL_INVALID:
        return Report(failure=f"it refused the model: {response.solution_info}")
    if status == cp_model.INFEASIBLE:
        return Report(bound=inf, finished=True)
    if status == cp_model.UNKNOWN:
        return Report()
    finished = status == cp_model.OPTIMAL
    return Report(list(response.solution), response.inner_objective_lower_bound, finished=finished)
