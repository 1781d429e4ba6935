import json
import random
from collections import Counter
from contextlib import suppress
from math import comb

import numpy as np
import plain_simulator
import pytest

import groundswell as gs
from command_line import PAPER, STORED, groundswell
from groundswell.naming import Names
from groundswell.solvers.chance import statistics
from groundswell.solvers.chance.annealer import LikelyAnnealer
from groundswell.solvers.core.method import Over
from groundswell.solvers.core.options import Options
from groundswell.solvers.local_search.construction import try_simple_plans
from groundswell.solvers.solve import new_search, result_of
from support import ACTIONS, PAPER_EXAMPLE, problem_of, random_election, real_election, reference

RULES = ["borda", "plurality", "irv", "copeland"]


def simulated(election, result, rule, turnout, draws):
    society = plain_simulator.after_plan(election.rankings, result.plan)
    arguments = election.candidates, result.target, rule, turnout, draws, np.random.default_rng(0)
    return plain_simulator.sampled_chance(society, *arguments)


def annealed(problem, seed, slices):
    """The result after a fixed amount of work, whatever the machine's speed."""
    search = new_search(problem, Options(seed=seed, time_limit=1000))
    with suppress(Over):
        search.offer(Counter(), "replay")
        try_simple_plans(search)
        (chain,) = LikelyAnnealer(search).chains
        for _ in range(slices if search.cutoff >= 0 else 0):
            next(chain.slices)
    return result_of(search)


def test_the_tail_is_the_binomial_sum():
    exact = sum(comb(300, k) * 0.9**k * 0.1 ** (300 - k) for k in range(283, 301))
    assert statistics.upper_tail(283, 300, 0.9) == pytest.approx(exact)


def test_all_tests_together_take_one_risk():
    assert 0.0249 < sum(map(statistics.risk_of_test, range(100_000))) < 0.025


@pytest.mark.parametrize("solves", [12, pytest.param(200, marks=pytest.mark.slow)])
def test_the_true_chance_is_seldom_below_the_one_claimed(solves):
    shuffler, true = random.Random(0), []
    while len(true) < solves:
        election, rule = random_election(shuffler, 3, 4, 5), shuffler.choice(RULES)
        chance, turnout = shuffler.choice([0.6, 0.8, 0.9]), shuffler.choice([0.6, 0.8, 0.9])
        settings = {"rule": rule, "turnout": turnout, "chance": chance}
        problem = problem_of(election, "a", action=shuffler.choice(["shift", "swap"]), **settings)
        if solves > 12:
            result = gs.solve(problem.scenario, "a", seed=len(true), time_limit=0.3, threads=1)
        else:
            result = annealed(problem, len(true), 200)
        if result.cost:
            assert (result.status, result.lower_bound) == ("feasible", 0)
            assert result.win_rate.low >= chance
            society = plain_simulator.after_plan(election.rankings, result.plan)
            true.append(plain_simulator.exact_chance(society, "abc", "a", rule, turnout) - chance)
    assert np.mean(np.array(true) < 0) <= 0.05
    assert np.median(true) < 0.08  # the plans are near the line, where a test can err


def test_a_plan_that_is_overfitted_to_its_draws_is_turned_down():
    election = gs.Election.from_rankings({"a>b": 40, "b>a": 60})
    problem = problem_of(election, "a", diffusion="none", turnout=0.5)

    def plan(voters):
        return [gs.Move(("b", "a"), ("a", "b"), voters)]

    def wins_all_of_its_draws(voters):
        runs = (gs.chances(problem.scenario, plan=plan(voters), draws=8, seed=s) for s in range(6))
        return any(run["a"].rate == 1 for run in runs)

    def true_chance(voters):
        society = plain_simulator.after_plan(election.rankings, plan(voters))
        return plain_simulator.exact_chance(society, "ab", "a", "borda", 0.5)

    fitted = next(filter(wins_all_of_its_draws, range(10, 60)))
    assert true_chance(fitted) < 0.9 < 0.93 < true_chance(18)
    search, names = new_search(problem, Options(time_limit=0)), Names(problem.scenario)
    assert not any(search.offer(names.plan(plan(fitted)), "search") for _ in range(40))
    assert result_of(search).status == "unknown"
    assert "The best rate seen was 0." in result_of(search).notes[0]
    assert search.offer(names.plan(plan(18)), "search")


def test_a_bound_for_certain_turnout_is_no_bound():
    search = new_search(problem_of(PAPER_EXAMPLE, "b", turnout=0.9), Options(budget=5))
    search.prove(30, "tree", certified=True)
    assert (result_of(search).status, result_of(search).lower_bound) == ("unknown", 0)


@pytest.mark.parametrize(("rule", "action"), list(zip([*RULES, "borda"], ACTIONS, strict=True)))
def test_the_plain_simulator_confirms_the_rate(rule, action):
    problem = problem_of(PAPER_EXAMPLE, "b", rule=rule, action=action, turnout=0.9)
    result = annealed(problem, 0, 400)
    assert result.win_rate.low >= 0.9
    confirmed = simulated(PAPER_EXAMPLE, result, rule, 0.9, 1500)
    assert confirmed == pytest.approx(result.win_rate.rate, abs=0.035)


@pytest.mark.parametrize(
    "settings", [{"turnout": 0.95}, {"adoption": 0.5}, {"diffusion": "random"}], ids=str
)
def test_the_annealer_beats_the_simple_plans(settings):
    problem = problem_of(PAPER_EXAMPLE, "b", **settings)
    budget = annealed(problem, 0, 0).cost - 1
    result = gs.solve(problem.scenario, "b", budget=budget, time_limit=0, threads=1)
    assert (result.status, result.method) == ("feasible", "search")
    assert gs.chances(problem.scenario, plan=result)["b"].high >= 0.9


def test_a_likely_winner_needs_no_campaign():
    result = gs.solve(PAPER_EXAMPLE, "a", turnout=0.95, chance=0.4, time_limit=0)
    assert (result.status, result.cost, result.lower_bound) == ("optimal", 0, 0)
    assert 0.4 <= result.win_rate.low < 0.6


def test_a_scenario_with_groups_gets_a_plan_that_verifies():
    groups = {
        "young": {"voters": {"a>b>c": 12, "b>c>a": 7}, "turnout": 0.6},
        "old": {"voters": {"b>a>c": 20, "c>b>a": 5}, "price": 2},
    }
    scenario = gs.build_scenario(
        groups=groups, candidates=list("abc"), confidence=0.8, diffusion={"rounds": 2}
    )
    results = gs.solve(scenario, ["a"], budget=100, time_limit=0)
    assert 0 < results[0].cost <= 100
    assert results[0].win_rate.low >= 0.8
    assert gs.verify(scenario, results)


def test_a_stored_result_verifies_and_a_certain_plan_does_not():
    assert groundswell("verify", PAPER, STORED / "format-1-chance.json").code == 0
    document = json.loads((STORED / "format-1-chance.json").read_text())
    certain = groundswell("solve", PAPER, "--target", "b", "--json").json["results"][0]
    document["results"][0] |= {"cost": certain["cost"], "moves": certain["moves"]}
    assert not gs.verify(PAPER, document)


def test_the_margin_under_chance_is_a_likely_plan():
    election = gs.Election.from_rankings({"a>b>c": 60, "b>a>c": 40, "c>b>a": 5})
    margin = gs.margin(election, rule="irv", turnout=0.8, budget=30, time_limit=0)
    best = margin[0]
    assert (margin.winners, margin.lower_bound, margin.status) == (("a",), 0, "feasible")
    assert margin.margin == best.cost > gs.margin(election, rule="irv").margin
    assert best.win_rate.low >= 0.9
    assert gs.verify(election, margin)


def test_chance_replaces_the_confidence_of_sampled_networks():
    sampled = gs.build_scenario(
        groups={"x": "a>b", "y": "b>a"},
        candidates=["a", "b"],
        sampling={"keep": 0.5, "samples": 6, "confidence": "1/2"},
    )
    assert (sampled.worlds_needed, sampled.with_settings(chance=5 / 6).worlds_needed) == (3, 5)


def test_the_cost_curve_starts_with_no_campaign_and_its_rates_hold():
    curve = gs.cost_curve(PAPER_EXAMPLE, "b", budget=30, time_limit=0.6)
    costs = [point.cost for point in curve.points]
    assert (curve.scenario.turnout, costs[0], costs) == (0.95, 0, sorted(costs))
    for point in curve.points:
        again = gs.chances(curve.scenario, plan=point.plan)["b"].rate
        assert point.win_rate.rate == pytest.approx(again, abs=0.07)


@pytest.mark.slow
@pytest.mark.parametrize("case", reference("likely-plans.jsonl"), ids=lambda case: case["file"])
def test_rates_on_real_elections_are_confirmed(case):
    election = gs.read(real_election(case["file"]))
    result = gs.solve(election, case["target"], turnout=0.95, time_limit=3)
    confirmed = simulated(election, result, "borda", 0.95, 400)
    assert confirmed == pytest.approx(result.win_rate.rate, abs=0.055)
