"""Seeded random problems, on which the integer programs must agree with brute force."""

from random import Random

import pytest
from scenario_support import PROCESSES, random_keys, rankings

import groundswell as gs
from groundswell.problem import Problem
from groundswell.solvers.core.options import Options
from groundswell.solvers.core.state import SearchState
from groundswell.solvers.mip import direct
from groundswell.solvers.mip.schedules import steps
from groundswell.solvers.solve import result_of, run_search
from support import ACTIONS, SCHEDULES, problem_of, random_election, rules_for, solved

REACH = 3
"""Brute force tries the plans up to this cost."""


def assert_agrees(problem, method, **options):
    known = solved(problem, "brute", budget=REACH)
    budget = REACH if known.cost is None else None
    result = solved(problem, method, budget=budget, threads=1, **options)
    assert (result.status, result.cost) == (known.status, known.cost)
    assert result.notes == ()


def assert_paper_agrees(problem):
    """Within the reach of brute force: without a ceiling, the paper's program is slow."""
    search = SearchState(
        problem, Options(method="paper", solver="cp-sat", time_limit=0, threads=1), REACH
    )
    run_search(search)
    result, known = result_of(search), solved(problem, "brute", budget=REACH)
    assert search.settled
    assert result.cost == known.cost
    assert not any("set aside" in note for note in result.notes)


def for_a_loser(random, source, **settings):
    """A problem whose target does not win for nothing, if there is such a one."""
    problems = [problem_of(source, target, **settings) for target in source.candidates]
    losers = [each for each in problems if solved(each, "brute", budget=0).cost is None]
    return random.choice(losers or problems)


def random_settings(random, size, actions=ACTIONS):
    return {
        "rule": random.choice(rules_for(size)),
        "action": random.sample(actions, random.choice([1, 1, 2])),
        "tie_break": random.choice(["index", "any"]),
        "unique": random.random() < 0.3,
    }


def election_problem(seed, schedule, sizes=(2, 3, 3, 3)):
    random = Random(f"{seed} {schedule}")
    size = random.choice(sizes)
    election = random_election(random, size, random.randint(2, 5), 5, random.random() < 0.4)
    settings = random_settings(random, size, ACTIONS if size < 4 else ["shift", "delete"])
    rounds = random.choice([None, None, None, 1, 2])
    return for_a_loser(random, election, diffusion=schedule, rounds=rounds, **settings)


def scenario_problem(seed, process, schedule):
    random = Random(f"{seed} {process} {schedule}")
    keys = random_keys(random, process, groups=2, types=2, heaviest=3, rounds=random.randint(1, 2))
    ballots = rankings(keys["candidates"], truncated=False)
    if random.random() < 0.3:
        keys["groups"]["g0"]["latent"] = {random.choice(ballots): 2}
    if random.random() < 0.3:
        ends = random.sample([*ballots, None], 2)
        move = {end: ballot for end, ballot in zip(("from", "to"), ends, strict=True) if ballot}
        keys["campaign"] = {"moves": [{"group": "g0", "cost": random.randint(1, 2), **move}]}
    if random.random() < 0.3:
        keys["sampling"] = {"samples": 3, "confidence": "2/3", "keep": "0.7", "fresh": 2}
    scenario = gs.build_scenario(**keys)
    return for_a_loser(random, scenario, diffusion=schedule, **random_settings(random, 3))


@pytest.mark.parametrize("schedule", SCHEDULES)
@pytest.mark.parametrize("seed", range(25))
def test_ilp_on_elections(seed, schedule):
    assert_agrees(election_problem(seed, schedule, sizes=(2, 3, 3, 4)), "ilp")


@pytest.mark.parametrize("schedule", ["none", "sync", "optimistic"])
@pytest.mark.parametrize("seed", range(100, 112))
def test_paper_on_elections(seed, schedule):
    assert_paper_agrees(election_problem(seed, schedule))


@pytest.mark.parametrize("schedule", SCHEDULES)
@pytest.mark.parametrize("process", PROCESSES)
@pytest.mark.parametrize("seed", range(4))
def test_ilp_on_scenarios(seed, process, schedule):
    assert_agrees(scenario_problem(seed, process, schedule), "ilp")


@pytest.mark.parametrize("schedule", ["none", "sync", "optimistic"])
@pytest.mark.parametrize("process", PROCESSES)
def test_paper_on_scenarios(process, schedule):
    assert_paper_agrees(scenario_problem(100, process, schedule))


@pytest.mark.parametrize("seed", range(40))
def test_the_decomposition_for_large_elections(seed, monkeypatch):
    """Against the whole program on flows, which a horizon of no rounds selects."""
    monkeypatch.setattr(direct, "FEW_OPTIONS", 0)
    random = Random(seed)
    election = random_election(random, 4, 12, 30, truncated=seed % 2)
    settings = random_settings(random, 4, ["shift", "shift", "delete", "add", "replace"])
    problem = for_a_loser(random, election, diffusion="none", **settings)
    on_flows = Problem(problem.scenario.with_settings(diffusion="sync", rounds=0), problem.target)
    result, known = (solved(each, "ilp", threads=1) for each in (problem, on_flows))
    assert (result.status, result.cost, result.notes) == (known.status, known.cost, ())


@pytest.mark.parametrize("schedule", ["sync", "optimistic"])
@pytest.mark.parametrize("seed", range(6))
def test_a_horizon_that_is_too_short_proves_nothing_false(seed, schedule, monkeypatch):
    monkeypatch.setattr(steps, "FIRST_HORIZON", 0)
    assert_agrees(scenario_problem(200 + seed, "majority", schedule), "ilp")


@pytest.mark.parametrize("schedule", SCHEDULES)
@pytest.mark.parametrize(
    ("rule", "action"), [("borda", "delete"), ("approval:3", "shift"), ("approval:3", "add")]
)
def test_impossibility_is_proved(rule, action, schedule):
    """Nobody prefers c to a, and approving of everyone always ties."""
    election = gs.Election.from_rankings({"a>b>c": 3, "a>c>b": 2, "b>a>c": 1})
    problem = problem_of(election, "c", rule=rule, action=action, diffusion=schedule, unique=True)
    for method in ["ilp"] if schedule != "none" else ["ilp", "paper"]:
        result = solved(problem, method, threads=1, solver="cp-sat")
        assert (result.status, result.lower_bound) == ("infeasible", None)


@pytest.mark.parametrize("schedule", SCHEDULES[1:])
@pytest.mark.parametrize("seed", range(3))
def test_a_users_process_and_rule(seed, schedule):
    def adopts(listener, ranking):
        return 3 * listener.voters(ranking) > listener.voters() + listener.weight

    def undefeated(graph):
        return [c for c in graph.candidates if not any(graph.beats(x, c) for x in graph.others(c))]

    random = Random(seed)
    keys = random_keys(random, gs.LinearProcess(adopts), groups=1, heaviest=3, rounds=2)
    scenario, rule = gs.build_scenario(**keys), gs.MajorityGraphRule(undefeated)
    assert_agrees(for_a_loser(random, scenario, rule=rule, diffusion=schedule), "ilp")
