"""Solvers that err, print, crash or are missing, and the places from which they are called."""

import subprocess
import sys
from collections import Counter, defaultdict
from contextlib import suppress
from math import inf
from threading import Event, Thread

import pytest

import groundswell as gs
from groundswell.model.plan import Change
from groundswell.solvers import mip
from groundswell.solvers.baselines import paper
from groundswell.solvers.core.method import Over
from groundswell.solvers.core.options import Options
from groundswell.solvers.core.state import SearchState
from groundswell.solvers.mip import audit
from groundswell.solvers.mip.backends import remote
from groundswell.solvers.mip.backends.messages import Report
from groundswell.solvers.solve import result_of
from support import FOOLED_A_MIP_SOLVER, PAPER_EXAMPLE, REFERENCE, problem_of, run_alone, solved

SCRIPT = """
import groundswell as gs
election = gs.Election.from_rankings({"a>b": 5, "b>a": 2})
for solver in ("cp-sat", "scip", "highs"):
    for method in ("ilp", "paper"):
        print(gs.solve(election, "b", method=method, solver=solver, time_limit=0).cost)
"""

LIES = {
    "no solution": lambda matrix: Report(bound=inf, finished=True),
    "a losing optimum": lambda matrix: Report(list(matrix.lower), 0, finished=True),
    "values out of range": lambda matrix: Report([-5] * len(matrix.lower), 1, finished=True),
    "too few values": lambda matrix: Report([1], 1, finished=True),
    "a crash": lambda matrix: Report(failure="its process ended unexpectedly"),
}


def make_lie(monkeypatch, solver, lie):
    honest = remote.solve
    monkeypatch.setattr(audit, "AUDIT_SECONDS", inf)

    def solve(request, watch):
        if request.backend.solver == solver and request.matrix.cost:
            yield lie(request.matrix)._replace(last=True)
        else:
            yield from honest(request, watch)

    monkeypatch.setattr(remote, "solve", solve)


@pytest.mark.parametrize("lie", LIES)
def test_a_wrong_answer_is_caught_and_another_solver_takes_over(lie, monkeypatch):
    make_lie(monkeypatch, "highs", LIES[lie])
    result = solved(problem_of(PAPER_EXAMPLE, "b"), "ilp", solver="highs", threads=1)
    assert (result.status, result.cost) == ("optimal", 30)
    assert any("highs was set aside" in note for note in result.notes)


@pytest.mark.parametrize("lie", list(LIES)[1:])
def test_a_wrong_answer_of_the_last_solver_proves_nothing(lie, monkeypatch):
    make_lie(monkeypatch, "cp-sat", LIES[lie])
    result = solved(problem_of(PAPER_EXAMPLE, "b"), "ilp", threads=1)
    assert (result.status, result.lower_bound) == ("feasible", 1)
    assert any("cp-sat was set aside" in note for note in result.notes)


def test_a_proof_that_the_audit_could_not_check_says_so(monkeypatch):
    make_lie(monkeypatch, "cp-sat", lambda matrix: Report())
    result = solved(problem_of(FOOLED_A_MIP_SOLVER, "b"), "ilp", solver="scip", threads=1)
    assert any("one solver's word" in note for note in result.notes)


def test_a_plan_from_another_method_refutes_a_false_proof(monkeypatch):
    make_lie(monkeypatch, "cp-sat", LIES["no solution"])
    search = SearchState(problem_of(FOOLED_A_MIP_SOLVER, "b"), Options(time_limit=0))
    with suppress(Over):
        mip.improve(search, 1)
    assert result_of(search).status == "infeasible"
    assert search.offer(Counter({Change(0, (2, 1, 0), (1, 2, 0)): 37}), "search")
    assert result_of(search).status == "feasible"


@pytest.mark.parametrize("solver", ["cp-sat", "highs"])
@pytest.mark.parametrize("diffusion", ["none", "sync", "optimistic", "pessimistic"])
def test_a_trillion_voters_are_counted_exactly(diffusion, solver):
    """With two candidates, b needs half of the votes."""
    election = gs.Election.from_rankings({"a>b": 6 * 10**11 + 1, "b>a": 4 * 10**11 - 2})
    result = solved(problem_of(election, "b", diffusion=diffusion), "ilp", solver=solver, threads=1)
    assert (result.status, result.cost) == ("optimal", 10**11 + 2)
    assert any("floating point" in note for note in result.notes) == (solver == "highs")


def test_numbers_past_64_bits_are_refused():
    election = gs.Election.from_rankings({"a>b>c": 6 * 10**11, "c>a>b": 3 * 10**11, "b>c>a": 1})
    problem = problem_of(election, "b", rule="scores:1000000000,7,0", diffusion="none")
    with pytest.raises(gs.LimitError, match="64 bits"):
        solved(problem, "ilp", threads=1)


def test_gurobi_proves_the_papers_example_by_itself():
    result = solved(problem_of(PAPER_EXAMPLE, "b"), "ilp", solver="gurobi", threads=1)
    assert (result.status, result.cost) == ("optimal", 30)
    assert not any("set aside" in note for note in result.notes)


@pytest.fixture
def no_solver_loads(monkeypatch, tmp_path):
    for package in ("ortools", "gurobipy"):
        (tmp_path / f"{package}.py").write_text("raise ImportError('a broken library')")
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr(remote, "_prepared", set())
    monkeypatch.setattr(remote, "_idle", defaultdict(list))


@pytest.mark.parametrize(("solver", "remedy"), [("cp-sat", "ortools"), ("gurobi", "gurobipy")])
def test_a_solver_that_does_not_load_is_named_with_the_cause(no_solver_loads, solver, remedy):
    with pytest.raises(gs.SolverError, match=f"{solver} cannot be loaded: a broken.*{remedy}"):
        solved(problem_of(PAPER_EXAMPLE, "b"), "ilp", solver=solver)


def test_auto_says_that_its_solver_does_not_load(no_solver_loads):
    search = SearchState(problem_of(PAPER_EXAMPLE, "b"), Options(time_limit=0))
    assert "a broken library" in result_of(run_alone(search, mip.IntegerProgram)).notes[0]


def test_paper_refuses_pessimistic_diffusion():
    with pytest.raises(gs.InputError, match="use --method ilp"):
        solved(problem_of(PAPER_EXAMPLE, "b", diffusion="pessimistic"), "paper")


def test_two_threads_reach_the_same_cost():
    assert solved(problem_of(PAPER_EXAMPLE, "b"), "ilp", threads=2).cost == 30


def test_a_search_that_is_stopped_ends_its_solver(monkeypatch):
    asked, workers, honest = Event(), [], remote.Worker.ask

    def ask(worker, request, watch):
        if request.matrix.cost:
            workers.append(worker)
            asked.set()
        return honest(worker, request, watch)

    monkeypatch.setattr(remote.Worker, "ask", ask)
    four = problem_of(
        gs.read(REFERENCE / "random" / "ic-m4-n1000-s0.soc"), 1, rule="irv", unique=True
    )
    search = SearchState(four, Options(method="paper", solver="highs", time_limit=0))
    thread = Thread(target=run_alone, args=[search, paper.PaperProgram], daemon=True)
    thread.start()
    assert asked.wait(120)
    search.stop()
    assert workers[0].process.wait(120) != 0


def test_a_script_without_a_guard_gets_only_its_own_output(tmp_path):
    (script := tmp_path / "script.py").write_text(SCRIPT)
    done = subprocess.run([sys.executable, script], capture_output=True, text=True, timeout=600)
    assert (done.stdout.split(), done.stderr) == (["2"] * 6, "")


def test_a_dask_worker_can_start_a_solver():
    distributed = pytest.importorskip("distributed")
    cluster = {"n_workers": 1, "threads_per_worker": 1, "dashboard_address": None}
    with distributed.Client(**cluster) as client:
        task = client.submit(gs.solve, PAPER_EXAMPLE, "b", method="ilp", time_limit=0, threads=1)
        assert task.result().cost == 30
