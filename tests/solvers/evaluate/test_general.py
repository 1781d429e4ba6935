from random import Random

import pytest
from scenario_support import LONG_WEIGHTS, PROCESSES, random_keys, random_scenario

from groundswell.diffusion.custom import LinearProcess
from groundswell.diffusion.orders import follow
from groundswell.diffusion.schedules import synchronous
from groundswell.formats.scenarios import build_scenario
from groundswell.solvers.evaluate import build_simulator, general
from groundswell.solvers.evaluate.basic import last_order
from groundswell.solvers.evaluate.cascade import Cascade
from simulating import simulated


def late_bloomer(listener, ranking):
    liked = listener.heard(lambda other: other[0] == ranking[0])
    return (listener.round * liked > listener.heard()) & (listener.voters(ranking) >= 2)


KINDS = [*PROCESSES, pytest.param(LinearProcess(late_bloomer, timed=True), id="custom")]


def settled(simulation, scenario, world):
    weights = simulated(simulation, list(scenario.society.values()), world).tolist()
    return {own: weight for own, weight in zip(simulation.types, weights, strict=True) if weight}


def replayed(scenario, process):
    return [scenario.society, *synchronous(process, scenario.society, scenario.diffusion.rounds)][
        -1
    ]


@pytest.mark.parametrize("process", KINDS)
def test_synchronous_rounds_equal_the_replay_in_every_sampled_network(process):
    random, changed = Random(1), 0
    named = isinstance(process, str)
    for _ in range(40 if named else 8):
        keys = random_keys(random, process, size=random.choice([2, 3, 4]) if named else 3)
        sampling = random.choice([None, {"samples": 3, "keep": 0.7}])
        scenario = build_scenario(**keys, sampling=sampling)
        simulation = build_simulator(scenario, list(scenario.society))
        assert simulation.exact
        assert simulation.worlds == len(scenario.worlds)
        for world, network in enumerate(scenario.worlds):
            assert settled(simulation, scenario, world) == replayed(scenario, network)
            changed += settled(simulation, scenario, world) != scenario.society
    assert changed > 5


@pytest.mark.parametrize("process", KINDS)
def test_a_sweep_is_a_complete_legal_order(process):
    random = Random(2)
    for _ in range(15 if isinstance(process, str) else 3):
        scenario = random_scenario(random, process, schedule="optimistic", rounds=4)
        simulation = build_simulator(scenario, list(scenario.society))
        for world in range(simulation.worlds):
            final = settled(simulation, scenario, world)
            order = tuple(simulation.types[own] for own in last_order(simulation.simulator))
            assert follow(scenario.diffusion.process, scenario.society, order, 4) == final


@pytest.mark.parametrize("process", PROCESSES)
def test_a_series_of_societies_can_be_simulated_by_their_differences(process, monkeypatch):
    monkeypatch.setattr(general, "suits", lambda *_: True)
    random = Random(4)
    for _ in range(12):
        keys = random_keys(random, process, rounds=random.randint(0, 4))
        scenario = build_scenario(**keys, sampling={"samples": 2, "keep": 0.7})
        simulation = build_simulator(scenario, list(scenario.society))
        weights = list(scenario.society.values())
        for _ in range(8):
            weights[random.randrange(len(weights))] = random.randint(0, 6)
            weights[0] += not any(weights)
            world = random.randrange(simulation.worlds)
            start = {own: w for own, w in zip(scenario.society, weights, strict=True) if w}
            rounds = synchronous(scenario.worlds[world], start, scenario.diffusion.rounds)
            final = zip(simulation.types, simulated(simulation, weights, world), strict=True)
            assert {own: w for own, w in final if w} == [start, *rounds][-1]


def test_only_a_large_sparse_network_is_simulated_by_differences():
    ring = [(person, (person + 1) % 300) for person in range(300)]
    for network, expected in ((ring, Cascade), (None, general.General)):
        scenario = build_scenario(
            candidates=["a", "b"],
            groups={person: "ab"[person % 2] for person in range(300)},
            diffusion={"network": network, "rounds": 3},
        )
        assert type(build_simulator(scenario, list(scenario.society)).simulator) is expected


def test_counts_beyond_64_bits_are_rounded_and_say_so():
    random, rounded = Random(3), 0
    for process in PROCESSES * 5:
        scenario = random_scenario(random, process, weights=LONG_WEIGHTS[:2], heaviest=10**6)
        simulation = build_simulator(scenario, list(scenario.society))
        rounded += not simulation.exact
        assert settled(simulation, scenario, 0) == replayed(scenario, scenario.diffusion.process)
    assert rounded > 10
