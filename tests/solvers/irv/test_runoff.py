"""The search over elimination orders, held against brute force."""

from random import Random

import pytest

from groundswell.formats.scenarios import build_scenario
from groundswell.model.election import Election
from groundswell.solvers import irv
from groundswell.solvers.core.options import Options
from groundswell.solvers.core.state import SearchState
from groundswell.solvers.solve import result_of
from support import ACTIONS, problem_of, random_election, reference, run_alone, small_case, solved

MIXES = ["add,delete", "shift,delete", "shift,add", "swap,delete", "replace,add"]
IRV = ("irv", "none")
TIES = [("index", False), ("any", False), ("any", True)]


def searched(problem, **options):
    assert irv.EliminationOrders.supports(problem)
    search = SearchState(problem, Options(time_limit=600, **options))
    run_alone(search, irv.EliminationOrders)
    return result_of(search)


def runoff(source, target, **settings):
    return problem_of(source, target, rule="irv", diffusion="none", **settings)


def verdict(result):
    return result.status, result.cost


@pytest.mark.parametrize(("tie_break", "unique"), TIES)
@pytest.mark.parametrize("action", ACTIONS + MIXES)
def test_costs_equal_those_of_brute_force(action, tie_break, unique):
    random = Random(f"{action} {tie_break} {unique}")
    for size, types, heaviest, reach in [(1, 1, 2, 1), (2, 2, 4, 9), (3, 4, 2, 3), (4, 4, 2, 1)]:
        election = random_election(random, size, types, heaviest, truncated=random.random() < 0.5)
        for target in election.candidates:
            problem = runoff(election, target, action=action, tie_break=tie_break, unique=unique)
            result, expected = searched(problem), solved(problem, "brute", budget=reach)
            assert result.status in ("optimal", "infeasible")
            within_reach = result.cost is not None and result.cost <= reach
            assert expected.cost == (result.cost if within_reach else None), election.rankings


@pytest.mark.parametrize(
    "case", [c for c in reference("small-cases.jsonl") if (c["rule"], c["diffusion"]) == IRV]
)
def test_the_reference_cases(case):
    assert verdict(searched(small_case(case))) == ("optimal", case["cost"])


@pytest.mark.parametrize("action", ACTIONS)
def test_larger_costs_equal_those_of_the_integer_program(action):
    random = Random(action)
    for tie_break, unique in TIES:
        election = random_election(random, 4, 12, 30, truncated=random.random() < 0.5)
        problem = runoff(election, "d", action=action, tie_break=tie_break, unique=unique)
        assert verdict(searched(problem)) == verdict(solved(problem, "ilp", threads=1))


@pytest.mark.parametrize(
    ("campaign", "extra", "cost"),
    [
        ({"action": "replace"}, {}, 4),
        ({"action": "delete"}, {}, 8),
        ({"action": "add"}, {"latent": {"b>a": 3}}, None),
        ({"action": "add"}, {"latent": {"b>a": 4}}, 8),
        ({"action": "custom", "moves": [{"group": "dear", "from": "a>b", "cost": 5}]}, {}, 20),
    ],
)
def test_prices_latent_voters_and_listed_moves(campaign, extra, cost):
    # a leads by 4. Its own voters cost 2 each, and b's cost 1.
    groups = {"dear": {"voters": {"a>b": 9}, "price": 2, **extra}, "cheap": {"voters": {"b>a": 5}}}
    scenario = build_scenario(candidates=["a", "b"], groups=groups, campaign=campaign)
    result = searched(runoff(scenario, "b", tie_break="any"))
    assert verdict(result) == ("infeasible" if cost is None else "optimal", cost)


@pytest.mark.parametrize(("action", "cost"), [("replace", 50_000_000_001), ("add", 10**11 + 1)])
def test_a_trillion_voters_are_counted_to_the_last_one(action, cost):
    voters = {"a": 4 * 10**11 + 1, "b": 3 * 10**11, "c": 2 * 10**11}
    problem = runoff(Election.from_rankings(voters), "b", action=action, tie_break="any")
    assert verdict(searched(problem)) == ("optimal", cost)


def test_a_budget_is_decided():
    election = Election.from_rankings({"a": 40, "b": 30, "c": 20})
    problem = runoff(election, "b", action="replace", tie_break="any")
    assert verdict(searched(problem, budget=4)) == ("infeasible", None)
    assert searched(problem, budget=5).cost == 5


def test_what_is_not_served():
    many = Election(tuple("abcdefghij"), {(0, 1): 2, (1,): 1})
    assert irv.EliminationOrders.supports(runoff(many, "b", action="replace"))
    assert not irv.EliminationOrders.supports(runoff(many, "b", action="swap"))
    assert not irv.EliminationOrders.supports(problem_of(many, "b", rule="irv", diffusion="sync"))
