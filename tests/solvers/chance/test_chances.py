import json
import random
from math import sqrt

import numpy as np
import plain_simulator
import pytest

import groundswell as gs
from command_line import PAPER, STORED, groundswell
from groundswell.solvers.chance.compiled import CompiledDraws
from groundswell.solvers.chance.draws import build_draws
from groundswell.solvers.chance.fragility import fragility
from groundswell.solvers.chance.plain import PlainDraws
from support import PAPER_EXAMPLE, random_election, reference, rules_for

CASES = reference("chances.jsonl")


def chances_of(case, **keywords):
    settings = {key: case.get(key) for key in ("rule", "turnout", "adoption", "diffusion")}
    election = gs.Election.from_rankings(case["voters"], case["candidates"])
    return gs.chances(election, **settings, **keywords)


def rates(chances):
    return [chance.rate for chance in chances]


def plain_rates(scenario, draws):
    plain = PlainDraws(scenario, scenario.society, range(scenario.size))
    return (plain.wins((1,), draws, lambda: None) / draws).tolist()


def close(draws):
    """Four standard deviations of a rate on so many draws, at the worst."""
    return 2 / sqrt(draws)


@pytest.mark.parametrize("case", CASES)
def test_exact_chances_are_matched(case):
    assert rates(chances_of(case, draws=200_000)) == pytest.approx(case["chances"], abs=0.005)


@pytest.mark.parametrize("case", CASES[:5])
def test_draws_in_python_match_them_too(case):
    scenario = chances_of(case, draws=1).scenario
    assert plain_rates(scenario, 2500) == pytest.approx(case["chances"], abs=close(2500))


def test_intervals_cover_the_exact_chance_95_times_in_100():
    covered = [
        chance.low <= exact <= chance.high
        for number, case in enumerate(CASES)
        for seed in range(20)
        for chance, exact in zip(
            chances_of(case, draws=1000, seed=20 * number + seed), case["chances"], strict=True
        )
        if 0.01 < exact < 0.99
    ]
    assert 0.925 < np.mean(covered) < 0.975


def test_a_seed_gives_the_same_figures_on_any_number_of_threads():
    one, three, other = (
        gs.chances(PAPER_EXAMPLE, turnout=0.9, adoption=0.5, draws=100_001, threads=n, seed=seed)
        for n, seed in [(1, 5), (3, 5), (3, 6)]
    )
    assert one.chances == three.chances != other.chances


@pytest.mark.parametrize("rule", rules_for(4))
def test_every_rule_counts_compiled_draws_as_the_replay_does(rule):
    election = random_election(random.Random(rule), 4, 9, 3, truncated=True)
    found = gs.chances(election, rule=rule, turnout=0.6, unique=len(rule) % 2 == 0)
    assert rates(found) == pytest.approx(plain_rates(found.scenario, 600), abs=close(550))


@pytest.mark.parametrize("rule", ["irv", "copeland"])
def test_large_fields_are_counted_without_conditions(rule):
    shuffler, names = random.Random(3), list("abcdefghijklmnop")
    society = {tuple(shuffler.sample(names, 5)): shuffler.randint(1, 9) for _ in range(12)}
    election = gs.Election.from_rankings(society, names)
    best = max(gs.chances(election, rule=rule, turnout=0.7, draws=1000), key=lambda c: c.rate)
    arguments = society, names, best.candidate, rule, 0.7, 250, np.random.default_rng(0)
    assert 0.1 < best.rate < 0.95
    assert best.rate == pytest.approx(plain_simulator.sampled_chance(*arguments), abs=close(200))


def two_groups(process, **keys):
    groups = {
        "young": {"voters": {"a>b>c": 4, "b>a>c": 3, "b>c>a": 1}, "turnout": 0.6},
        "old": {"voters": {"c>b>a": 3, "c>a>b": 2, "a>c>b": 1}, "turnout": 0.9},
    }
    diffusion = {"process": process, "rounds": 2, "reach": "all", **keys.pop("diffusion", {})}
    return gs.build_scenario(
        groups=groups, candidates=list("abc"), rule="plurality", diffusion=diffusion, **keys
    )


OWN = gs.LinearProcess(lambda listener, ranking: 3 * listener.heard(ranking) > listener.heard())


@pytest.mark.parametrize(
    ("process", "keys"),
    [
        ("majority", {"diffusion": {"reach": 1, "adoption": 0.5}}),
        ("borda", {"diffusion": {"decay": 0.5, "fading": True, "adoption": 0.7}}),
        ("kemeny", {"diffusion": {"schedule": "random"}}),
        ("borda", {"sampling": {"keep": 0.5}}),
        ("strategic", {}),
        (OWN, {"diffusion": {"adoption": 0.8}}),
    ],
)
def test_scenarios_run_compiled_as_they_do_in_python(process, keys):
    scenario = two_groups(process, **keys)
    assert isinstance(build_draws(scenario, scenario.society, [0]), CompiledDraws)
    found = gs.chances(scenario, draws=1500)
    assert rates(found) == pytest.approx(plain_rates(scenario, 500), abs=close(375))


def test_each_group_has_its_own_turnout_and_nobody_wins_an_empty_poll():
    groups = {"x": {"voters": {"a": 1}, "turnout": 0.2}, "y": {"voters": {"b": 1}}}
    scenario = gs.build_scenario(groups=groups, candidates=["a", "b"], turnout=0.7)
    found = gs.chances(scenario, diffusion="none", draws=100_000)
    assert rates(found) == pytest.approx([0.2, 0.7], abs=0.006)


def test_uncertain_influence_alone_is_a_source_of_chance():
    groups = {"x": {"voters": {"a": 3}}, "y": {"voters": {"b": 2}}, "z": {"voters": {"b": 2}}}
    diffusion = {"rounds": 1, "network": [("x", "y", 1, 0.3)]}
    scenario = gs.build_scenario(
        groups=groups, candidates=["a", "b"], diffusion=diffusion, sampling={}
    )
    assert rates(gs.chances(scenario, draws=1600)) == pytest.approx([0.3, 0.7], abs=close(1600))


def test_a_random_order_lies_between_the_worst_and_the_best():
    worst, drawn, best = (
        gs.chances(PAPER_EXAMPLE, turnout=0.9, diffusion=diffusion, draws=300)["c"].rate
        for diffusion in ("pessimistic", "random", "optimistic")
    )
    assert worst + 0.1 < drawn < best - 0.1


def test_a_trillion_voters_split_evenly():
    election = gs.Election.from_rankings({"a>b": 5 * 10**11, "b>a": 5 * 10**11})
    assert rates(gs.chances(election, turnout=0.5)) == pytest.approx([0.5, 0.5], abs=0.02)


def test_without_chance_the_winners_are_sure():
    assert rates(gs.chances(PAPER_EXAMPLE)) == [1, 0, 1]


def test_a_plan_for_certain_turnout_is_fragile():
    result = gs.solve(PAPER_EXAMPLE, "b")
    society = plain_simulator.after_plan(PAPER_EXAMPLE.rankings, result.plan)
    arguments = society, "abc", "b", "borda", 0.95, 3000, np.random.default_rng(0)
    expected = plain_simulator.sampled_chance(*arguments)
    found = gs.chances(PAPER_EXAMPLE, turnout=0.95, plan=result)
    assert (found.plan_for, expected < 0.5) == ("b", True)
    assert found["b"].rate == pytest.approx(expected, abs=close(2000))
    quick = fragility(gs.Scenario.of(PAPER_EXAMPLE), result)
    assert quick.rate == pytest.approx(expected, abs=close(190))


def test_a_stored_plan_brings_its_settings_unless_options_replace_them():
    stored = STORED / "format-1-chance.json"
    claim = json.loads(stored.read_text())["results"][0]["win_rate"]
    own = groundswell("chances", PAPER, "--plan", stored, "--json").json
    assert (own["turnout"], own["draws"], own["chances"][1]["candidate"]) == (0.95, 10_000, "b")
    assert own["chances"][1]["rate"] == pytest.approx(claim["rate"], abs=0.02)
    other = groundswell("chances", PAPER, "--plan", stored, "--turnout", 0.3, "--json").json
    assert other["chances"][1]["high"] < 0.8


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("chances --turnout 0", "turnout must be a probability above 0 and at most 1, but is 0"),
        ("chances --turnout 95", "turnout must be a probability"),
        ("chances --adoption nan", "adoption must be a probability"),
        ("chances --adoption 0.5 --diffusion random", 'needs the diffusion "sync"'),
        ("chances --adoption 1e-9", "limit of 1,000,000 rounds"),
        ("chances --turnout 0.9 --draws 0", "draws must be a whole number from 1"),
        ("solve --turnout 0.9 --chance 1.5", "chance must be a probability"),
        ("solve --turnout 0.9 --chance 1", "no number of draws can show a chance of 1"),
        ("solve --turnout 0.9 --method tree", 'the method "tree" does not take turnout'),
        ("margin --adoption 0.5", 'needs the diffusion "sync"'),
        ("export --diffusion random --target b -o no.lp", "does not take turnout"),
    ],
)
def test_bad_settings_get_one_error(arguments, cause):
    command, *options = arguments.split()
    assert cause in groundswell(command, PAPER, *options).refusal


@pytest.mark.parametrize(
    ("lines", "cause"),
    [
        ("turnout = 0", "line 3: groups.x.turnout: must be more than 0"),
        ('[diffusion]\nschedule = "none"\nadoption = 0.5', "line 5: diffusion.adoption: an adopt"),
    ],
)
def test_a_bad_key_is_found_by_its_line(tmp_path, lines, cause):
    (file := tmp_path / "s.toml").write_text(
        f'candidates = ["a", "b"]\n[groups.x]\n{lines}\n[groups.y]\nvoters = {{ a = 1 }}\n'
    )
    assert cause in groundswell("chances", file).refusal
