"""Brute force judges the other methods, so it is held against costs found independently."""

import pytest

from groundswell.model.election import Election
from support import problem_of, reference, small_case, solved

CHEAP_CASES = [case for case in reference("small-cases.jsonl") if case["cost"] <= 2]


@pytest.mark.parametrize(
    "case", CHEAP_CASES, ids=lambda case: "{rule}-{action}-{diffusion}".format(**case)
)
def test_the_reference_cost_is_proved(case):
    result = solved(small_case(case), "brute")
    assert (result.status, result.cost) == ("optimal", case["cost"])


def test_deleting_cannot_elect_whom_every_voter_ranks_last():
    election = Election.from_rankings({"a>b>c": 2, "b>a>c": 1})
    result = solved(problem_of(election, "c", action="delete"), "brute")
    assert (result.status, result.cost, result.lower_bound) == ("infeasible", None, None)


@pytest.mark.parametrize(("budget", "status"), [(1, "infeasible"), (2, "optimal")])
def test_a_budget_is_decided(budget, status):
    problem = problem_of(Election.from_rankings({"a>b": 4}), "b", diffusion="none")
    assert solved(problem, "brute", budget=budget).status == status
