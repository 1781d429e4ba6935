"""The quick bound never passes the true cost, and is exact where one gap is all there is."""

from math import inf
from random import Random

import pytest

import groundswell as gs
from groundswell.goals import MOST_CANDIDATES, sufficient_condition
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


@pytest.mark.parametrize("rule", ["schulze", "kemeny"])
@pytest.mark.parametrize(("runner_up", "margin"), [(80, 10), (79, 11)])
def test_a_margin_in_a_field_too_large_to_state_is_half_the_least_lead(rule, runner_up, margin):
    """The winner leads by 20 or 21, a ballot closes 2 of that, and a tie is enough."""
    rest = tuple(range(2, 12))
    votes = {(0, 1, *rest): 100, (1, 0, *rest): runner_up}
    election = gs.Election(tuple(f"c{c}" for c in range(12)), votes)
    found = gs.margin(election, rule=rule, time_limit=120)
    assert (found.status, found.margin) == ("optimal", margin)


@pytest.mark.parametrize("rule", [kind().name for kind in MOST_CANDIDATES])
def test_brute_force_unseats_no_winner_for_less_than_it_takes_to_end_a_sure_win(rule):
    random, bounded = Random(rule), 0
    for action in [*ACTIONS, "add,delete"] * 4:
        election = random_election(random, 3, 3, 4, truncated=random.random() < 0.5)
        settings = {"rule": rule, "action": action, "diffusion": "none", "tie_break": "any"}
        for winner in gs.count(election, rule=rule).winners:
            problem = problem_of(election, winner, **settings)
            if least := Floor(problem.scenario).cost(~sufficient_condition(problem), lambda: None):
                found = gs.margin(election, method="brute", budget=min(least - 1, 3), **settings)
                assert found.status == "infeasible"
                bounded += least > 1
    assert bounded
