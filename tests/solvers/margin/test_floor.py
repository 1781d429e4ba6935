"""The quick bound never passes the true cost, and is exact where one gap is all there is."""

from math import inf
from random import Random

import pytest

import groundswell as gs
from groundswell.model.election import Election
from groundswell.solvers.margin.floor import Floor
from support import ACTIONS, problem_of, random_election, reference, rules_for, small_case, solved


def floor_of(problem):
    return Floor(problem.scenario).cost(problem.condition, lambda: None)


def test_it_never_passes_a_reference_cost():
    cases = [case for case in reference("small-cases.jsonl") if case["diffusion"] == "none"]
    gaps = [case["cost"] - floor_of(small_case(case)) for case in cases]
    assert min(gaps) == 0


@pytest.mark.parametrize("rule", rules_for(3))
def test_brute_force_finds_nothing_below_it(rule):
    random = Random(rule)
    for action in [*ACTIONS, "add,delete", "shift,delete"]:
        election = random_election(random, 3, 3, 3, truncated=random.random() < 0.5)
        settings = {"rule": rule, "action": action, "unique": random.random() < 0.5}
        problem = problem_of(election, random.choice("abc"), diffusion="none", **settings)
        if floor := floor_of(problem):
            assert solved(problem, "brute", budget=min(floor - 1, 3)).status == "infeasible"


@pytest.mark.parametrize(
    ("rule", "action", "cost"),
    [
        ("plurality", "replace", 4),  # a gap of 7, closed by 2 a ballot
        ("plurality", "delete", 7),
        ("plurality", "add", 7),
        ("borda", "replace", 2),  # 20 points to 16, and a > b > c made b > c > a closes 3
        ("condorcet", "add", 8),
    ],
)
def test_it_is_exact_for_one_gap(rule, action, cost):
    election = Election.from_rankings({"a>b>c": 10, "b>c>a": 3})
    problem = problem_of(election, "b", rule=rule, action=action, diffusion="none")
    assert floor_of(problem) == cost


def test_it_knows_when_deleting_cannot_be_enough():
    election = Election.from_rankings({"a>b": 10**11})
    settings = {"rule": "condorcet", "action": "delete", "diffusion": "none"}
    assert floor_of(problem_of(election, "b", **settings)) == inf


def test_a_plurality_margin_in_a_field_of_hundreds_is_half_the_lead():
    votes = {(0,): 8000, (1, 0): 6851, (2, 1): 5000} | {(c,): 1 for c in range(3, 300)}
    election = gs.Election(tuple(f"c{c}" for c in range(300)), votes)
    found = gs.margin(election, rule="plurality", time_limit=120)
    assert (found.status, found.margin) == ("optimal", 575)
