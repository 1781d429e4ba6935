"""The integer programs against costs that were found by other means."""

import json
from math import inf

import pytest

import groundswell as gs
from groundswell.solvers.mip import audit
from support import (
    FOOLED_A_MIP_SOLVER,
    PAPER_EXAMPLE,
    REFERENCE,
    problem_of,
    real_election,
    reference,
    small_case,
    solved,
)

BUNDLED = ["cp-sat", "scip", "highs"]
SCENARIOS = json.loads((REFERENCE / "scenarios" / "expected.json").read_text())


def proved_cost(problem, method="ilp", **options):
    result = solved(problem, method, threads=1, time_limit=0, **options)
    assert result.status == "optimal"
    return result.cost


@pytest.mark.parametrize(
    ("solver", "number"),
    [("cp-sat", n) for n in range(240)] + [("scip", n) for n in range(0, 240, 7) if n != 105],
)
def test_small_cases(solver, number):
    """The benchmark small_cases runs all of them on SCIP, which needs half a minute for 105."""
    if number == 87:
        pytest.xfail("the orders of this pessimistic case take the program over a minute")
    case = reference("small-cases.jsonl")[number]
    assert proved_cost(small_case(case), solver=solver) == case["cost"]


def test_the_papers_example():
    assert [proved_cost(problem_of(PAPER_EXAMPLE, target)) for target in "abc"] == [0, 30, 0]


@pytest.mark.parametrize(("method", "solver"), [*(("ilp", s) for s in BUNDLED), ("paper", "highs")])
def test_the_election_that_fooled_a_solver(method, solver, monkeypatch):
    monkeypatch.setattr(audit, "AUDIT_SECONDS", inf)
    assert proved_cost(problem_of(FOOLED_A_MIP_SOLVER, "b"), method, solver=solver) == 37


@pytest.mark.parametrize(
    "row", reference("shift-costs.jsonl"), ids=lambda row: f"{row['file']}-{row['rule']}"
)
def test_shift_costs_of_real_elections(row):
    election = gs.read(real_election(row["file"]))
    problems = [
        problem_of(election, target, rule=row["rule"], diffusion="none")
        for target in election.candidates
    ]
    assert [proved_cost(problem) for problem in problems] == row["costs"]


@pytest.mark.parametrize("name", [name for name in SCENARIOS if SCENARIOS[name].get("costs")])
def test_scenario_costs(name):
    scenario, costs = gs.read(REFERENCE / "scenarios" / name), SCENARIOS[name]["costs"]
    assert {target: proved_cost(problem_of(scenario, target)) for target in costs} == costs
