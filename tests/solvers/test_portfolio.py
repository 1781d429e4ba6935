"""The default method, and the sharing of threads behind it."""

from collections import Counter
from random import Random

import pytest

import groundswell as gs
from groundswell.solvers.branch_and_bound import layout
from groundswell.solvers.core.options import Options
from groundswell.solvers.core.scheduler import Portfolio, Task
from groundswell.solvers.core.state import SearchState
from support import (
    FOOLED_A_MIP_SOLVER,
    PAPER_EXAMPLE,
    problem_of,
    real_election,
    reference,
    small_case,
    solved,
)


@pytest.mark.parametrize("case", reference("small-cases.jsonl"))
def test_small_cases(case):
    result = solved(small_case(case), "auto")
    assert (result.status, result.cost, result.notes) == ("optimal", case["cost"], ())


@pytest.mark.parametrize("case", reference("shift-costs.jsonl"), ids=lambda case: case["file"])
def test_shift_costs_of_real_elections(case):
    election = gs.read(real_election(case["file"]))
    results = gs.solve(election, rule=case["rule"], diffusion="none", time_limit=120)
    assert {result.status for result in results} == {"optimal"}
    assert [result.cost for result in results] == case["costs"]


def test_a_real_election_with_thousands_of_voters():
    results = gs.solve(real_election("preflib/00004-00000056.soc"), time_limit=120)
    assert [(r.status, r.cost) for r in results] == [("optimal", c) for c in (3166, 3420, 0)]


@pytest.mark.parametrize("seed", range(2))
def test_sparse_elections_are_proved_for_every_candidate(seed):
    random = Random(seed)
    ballots = Counter(tuple(random.sample(range(5), 5)) for _ in range(20))
    results = gs.solve(gs.Election(tuple("abcde"), ballots), time_limit=120)
    assert {result.status for result in results} == {"optimal"}


def test_the_integer_program_takes_over_when_the_tree_meets_a_limit(monkeypatch):
    monkeypatch.setattr(layout, "CELLS", layout.Limit(1, "cells"))
    result = solved(problem_of(FOOLED_A_MIP_SOLVER, "b"), "auto")
    assert (result.status, result.cost, result.method) == ("optimal", 37, "ilp")


def test_an_error_on_any_thread_reaches_the_caller():
    search = SearchState(problem_of(PAPER_EXAMPLE, "b"), Options(time_limit=60))
    portfolio = Portfolio(search, [Task(lambda: True, seats=2), Task(lambda: 1 / 0)])
    with pytest.raises(ZeroDivisionError):
        portfolio.run(3)
    assert search.over
