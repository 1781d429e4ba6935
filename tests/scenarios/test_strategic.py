"""Iterative voting, against a naive reading of its definition and against brute force."""

import json
import pickle
from collections import Counter
from random import Random

import pytest
from scenario_support import in_names, naive_coefficient, random_keys, random_scenario

import groundswell as gs
from groundswell.diffusion.schedules import synchronous
from groundswell.formats.scenarios import build_scenario
from groundswell.model.conditions import holds
from groundswell.model.society import Tactical, VoterType, ballots_of, moved
from groundswell.solvers.evaluate import build_simulator
from simulating import simulated
from support import REFERENCE, SCHEDULES

FOLDER = REFERENCE / "scenarios" / "strategic"
EXPECTED = json.loads((FOLDER / "expected.json").read_text())
SLOW = {("strategic-neighbours.toml", "a")}
COSTS = [
    pytest.param(name, target, cost, marks=[pytest.mark.slow] * ((name, target) in SLOW))
    for name, expected in EXPECTED.items()
    for target, cost in expected["costs"].items()
]


@pytest.mark.parametrize("name", EXPECTED)
def test_the_cast_ballots_end_as_expected(name):
    trajectory = gs.diffuse(FOLDER / name)
    final = [(f"{b.group}: {'>'.join(b.ranking)}", b.voters) for b in trajectory.states[-1]]
    assert sorted(final) == sorted(EXPECTED[name]["final"].items())
    assert list(trajectory.winners) == EXPECTED[name]["winners"]


@pytest.mark.parametrize(("name", "target", "cost"), COSTS)
def test_each_cost_is_proved(name, target, cost):
    result = gs.solve(FOLDER / name, target, time_limit=0, threads=1)
    assert (result.status, result.cost) == ("optimal", cost)
    assert gs.verify(FOLDER / name, result)


def naive_round(keys, weights, cast, step):
    """The ballot that each sincere type casts next. Types are (group's name, ranking)."""
    after = {}
    for own in weights:
        poll = Counter()
        for other, weight in weights.items():
            poll[cast[other][0]] += naive_coefficient(keys, other, own, step) * weight
        leaders = sorted(keys["candidates"], key=lambda c: -poll[c])[: keys["diffusion"]["leaders"]]
        favourite = [c for c in own[1] if c in leaders][:1]
        after[own] = (*favourite, *(c for c in own[1] if c not in favourite))
    return after


@pytest.mark.parametrize("seed", range(60))
def test_moves_and_conditions_follow_the_definition(seed):
    random = Random(seed)
    keys = random_keys(
        random, "strategic", size=3 + seed % 2, leaders=random.choice([1, 2, 2, 3, 5])
    )
    scenario = build_scenario(**keys)
    process, society = scenario.diffusion.process, scenario.society
    types = process.reachable(list(society))
    weights = {in_names(scenario, own): weight for own, weight in society.items()}
    cast = {own: own[1] for own in weights}
    for step in (1, 2, 3, 4):
        moves, weight_of = process.moves(society, step), Counter(society).__getitem__
        conditions = process.conditions(types, step)
        stated = [
            (t, to) for t in society for to, c in conditions[t].items() if holds(c, weight_of)
        ]
        assert sorted(stated) == sorted(moves.items())
        society, cast = moved(society, moves), naive_round(keys, weights, cast, step)
        expected = sorted(((own[0], cast[own]), weight) for own, weight in weights.items())
        assert sorted((in_names(scenario, t), weight) for t, weight in society.items()) == expected


def agrees_with_brute_force(seed, schedule, methods):
    random = Random(seed)
    scenario = random_scenario(random, "strategic", groups=2, types=3, heaviest=3, rounds=2)
    settings = {
        "diffusion": schedule,
        "rule": random.choice(["plurality", "plurality", "borda", "irv", "copeland"]),
        "action": random.choice(["shift", "swap", "delete", "add"]),
    }
    keywords = {"time_limit": 0, "threads": 1, **settings}
    for truth in gs.solve(scenario, method="brute", budget=2, **keywords):
        for method in methods:
            budget = 2 if truth.cost is None else None
            result = gs.solve(scenario, truth.target, method=method, budget=budget, **keywords)
            assert result.cost == truth.cost
            assert result.status == ("infeasible" if truth.cost is None else "optimal")
            assert gs.verify(scenario, result, **settings)


@pytest.mark.parametrize("schedule", SCHEDULES[1:])
@pytest.mark.parametrize("seed", range(3))
def test_small_cases_agree_with_brute_force(seed, schedule):
    agrees_with_brute_force(seed, schedule, ["auto", "ilp"])


@pytest.mark.slow
@pytest.mark.parametrize("schedule", SCHEDULES[1:])
@pytest.mark.parametrize("seed", range(3, 40))
def test_many_small_cases_agree_with_brute_force(seed, schedule):
    agrees_with_brute_force(seed, schedule, ["ilp"])


def test_the_papers_program_serves_it_and_the_tree_says_that_it_does_not():
    file = FOLDER / "strategic-everyone.toml"
    assert gs.solve(file, "a", method="paper", time_limit=0, threads=1).cost == 4
    with pytest.raises(gs.InputError):
        gs.solve(file, "a", method="tree")


def test_a_public_poll_changes_the_winner_and_the_campaign_exploits_it():
    trajectory = gs.diffuse("poll")
    assert (trajectory.winners_before, trajectory.winners) == (("Right",), ("Left",))
    # 16 of Left's 290 put Centre, with 260, second in the poll. Catching Right takes 95 of its 450.
    assert gs.solve("poll", "Centre", time_limit=0).cost == 16
    assert gs.solve("poll", "Centre", time_limit=0, diffusion="none").cost == 95


def test_an_order_names_a_type_by_its_sincere_ballot_each_time_that_it_moves():
    for seed in range(200):
        scenario = random_scenario(Random(seed), "strategic", rounds=9, schedule="optimistic")
        run = gs.diffuse(scenario)
        if len(set(run.order)) < len(run.order):
            assert gs.diffuse(scenario, order=run.order).states == run.states
            return
    pytest.fail("no type moved twice")


def test_tactical_voters_count_as_cast_but_stay_apart():
    plain, tactical = VoterType(0, (1, 0, 2)), Tactical(VoterType(0, (0, 1, 2)), (1, 0, 2))
    assert plain != tactical
    assert tactical != plain
    assert ballots_of({plain: 2, tactical: 3}) == {(1, 0, 2): 5}
    assert pickle.loads(pickle.dumps({tactical: 1})) == {tactical: 1}


@pytest.mark.parametrize(
    ("diffusion", "cause"),
    [
        ({"process": "strategic", "leaders": 0}, "at least 1"),
        ({"process": "borda", "leaders": 2}, 'of the process "strategic"'),
    ],
)
def test_leaders_is_checked(diffusion, cause):
    with pytest.raises(gs.InputError, match=cause):
        build_scenario(groups={"me": "a>b"}, candidates=["a", "b"], diffusion=diffusion)


@pytest.mark.parametrize("sampling", [None, {"samples": 3, "keep": 0.8}])
def test_the_compiled_public_poll_keeps_its_sums_and_equals_the_replay(sampling):
    groups = {g: {"ballots": gs.generate("urn", candidates=4, voters=60, seed=g)} for g in (1, 2)}
    diffusion = {"process": "strategic", "reach": "all", "rounds": 3}
    scenario = build_scenario(groups=groups, diffusion=diffusion, sampling=sampling)
    simulation, random = build_simulator(scenario, list(scenario.society)), Random(0)
    assert len(simulation.simulator.decider.sums)
    for world, process in [*enumerate(scenario.worlds)] * 8:
        start = {own: random.randint(1, 9) for own in scenario.society}
        final = zip(simulation.types, simulated(simulation, [*start.values()], world), strict=True)
        assert {own: w for own, w in final if w} == [start, *synchronous(process, start, 3)][-1]
