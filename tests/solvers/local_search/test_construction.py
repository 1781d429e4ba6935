"""The construction heuristics find a plan whenever brute force shows that a simple one exists."""

from random import Random

import pytest

from groundswell.formats.scenarios import build_scenario
from groundswell.model.ballots import all_ballots
from groundswell.model.election import Election
from groundswell.solvers.core.options import Options
from groundswell.solvers.core.state import SearchState
from groundswell.solvers.local_search import brief, construction
from groundswell.solvers.local_search.construction import try_simple_plans
from support import (
    PAPER_EXAMPLE,
    SCHEDULES,
    problem_of,
    random_election,
    reference,
    rules_for,
    small_case,
)


def opened(problem, **options):
    search = SearchState(problem, Options(time_limit=0, **options))
    try_simple_plans(search)
    return search


def test_every_small_case_gets_a_plan_if_first_places_suffice():
    for case in reference("small-cases.jsonl"):
        if case["action"] != "delete" and case["rule"] not in ("veto", "approval:2"):
            search = opened(small_case(case))
            assert search.best is not None, case
            assert search.best.cost >= case["cost"]
            assert search.bound == 0


@pytest.mark.parametrize("schedule", SCHEDULES)
@pytest.mark.parametrize("action", ["shift", "swap", "replace", "add", "delete", "add,delete"])
def test_a_candidate_whom_someone_ranks_first_gets_a_plan(action, schedule):
    random = Random(action + schedule)
    for rule in rules_for(4):
        election = random_election(random, 4, 7, 10**11, truncated=random.random() < 0.5)
        target = election.candidates[list(election.ballots)[-1][0]]
        problem = problem_of(election, target, rule=rule, action=action, diffusion=schedule)
        assert opened(problem).best is not None, (rule, election.ballots)


@pytest.mark.parametrize("action", ["replace", "add"])
@pytest.mark.parametrize("rule", ["veto", "approval:2"])
def test_a_sole_win_spreads_the_rivals_over_the_other_places(rule, action):
    election = Election.from_rankings({"a>b>c>d": 9})
    problem = problem_of(election, "d", rule=rule, action=action, unique=True, diffusion="none")
    assert opened(problem).best.verdict.winners == {3}


def test_bisection_finds_the_least_share_of_one_type():
    election = Election.from_rankings({"a>b": 100})
    assert opened(problem_of(election, "b")).best.cost == 50


def test_a_budget_is_kept():
    problem = problem_of(PAPER_EXAMPLE, "b")
    assert opened(problem, budget=29).best is None
    assert opened(problem, budget=200).best.cost <= 200


def test_latent_voters_are_recruited():
    groups = {"all": {"voters": {"a>b": 5}, "latent": {"b>a": 9, "a>b": 9}}}
    scenario = build_scenario(candidates=["a", "b"], groups=groups)
    assert opened(problem_of(scenario, "b", action="add", diffusion="none")).best.cost == 5


def test_listed_moves_are_used():
    moves = [{"group": "all", "from": "a>b", "to": "b>a", "cost": 3}]
    scenario = build_scenario(
        candidates=["a", "b"],
        groups={"all": {"voters": {"a>b": 6}}},
        campaign={"action": "custom", "moves": moves},
    )
    assert opened(problem_of(scenario, "b", diffusion="none")).best.cost == 9


@pytest.mark.parametrize("schedule", ["optimistic", "pessimistic"])
@pytest.mark.parametrize("action", ["add", "replace"])
@pytest.mark.parametrize("rule", ["borda", "veto", "irv", "kemeny", "bucklin"])
def test_a_plan_needs_no_search_of_orders_however_many_there_are(
    monkeypatch, rule, action, schedule
):
    monkeypatch.setattr(brief, "LONGEST", 0)
    monkeypatch.setattr(construction, "HALVINGS", 0)
    random = Random(0)
    ballots = {b: round(2 ** random.uniform(0, 12)) for b in all_ballots(7, True) if len(b) < 4}
    election = Election(tuple("abcdefg"), ballots)
    problem = problem_of(election, "c", rule=rule, action=action, diffusion=schedule, unique=True)
    assert opened(problem).best.verdict.winners == {2}


def test_a_search_of_orders_that_gave_up_proves_nothing(monkeypatch):
    monkeypatch.setattr(brief, "LOOKS", 0)
    monkeypatch.setattr(brief, "LONGEST", -1)
    search = SearchState(problem_of(PAPER_EXAMPLE, "b", diffusion="optimistic"), Options())
    steps = construction.DoNothing(search).steps()
    for _ in range(3):
        next(steps)
    assert (search.best, search.bound) == (None, 0)
