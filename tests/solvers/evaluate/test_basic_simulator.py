from random import Random

import pytest

from groundswell.diffusion.orders import follow
from groundswell.diffusion.schedules import synchronous
from groundswell.model.ballots import all_ballots
from groundswell.model.society import VoterType
from groundswell.scenario import Scenario
from groundswell.solvers.evaluate import build_simulator
from groundswell.solvers.evaluate.basic import last_order
from simulating import simulated
from support import PAPER_EXAMPLE, random_election


def simulate(scenario, world=0):
    types = [VoterType(0, ballot) for ballot in all_ballots(scenario.size, scenario.truncated)]
    simulation = build_simulator(scenario, types)
    final = simulated(simulation, [scenario.society.get(t, 0) for t in types], world)
    return simulation, {t: weight for t, weight in zip(types, final, strict=True) if weight}


def random_scenarios(schedule):
    random = Random(schedule)
    for _ in range(300):
        size, types, heaviest = random.randint(2, 5), random.randint(1, 60), random.choice([3, 99])
        election = random_election(random, size, types, heaviest, random.random() < 0.5)
        rounds = random.choice([None, None, 0, 1, 2])
        yield Scenario.of(election).with_settings(diffusion=schedule, rounds=rounds)


def test_the_papers_example_ends_in_two_blocs():
    _, final = simulate(Scenario.of(PAPER_EXAMPLE))
    assert final == {VoterType(0, (2, 0, 1)): 73, VoterType(0, (0, 2, 1)): 73}


def test_nothing_moves_without_diffusion():
    scenario = Scenario.of(PAPER_EXAMPLE).with_settings(diffusion="none")
    assert simulate(scenario)[1] == scenario.society


def test_synchronous_rounds_agree_with_the_replay():
    for scenario in random_scenarios("sync"):
        diffusion, start = scenario.diffusion, scenario.society
        *_, expected = start, *synchronous(diffusion.process, start, diffusion.rounds)
        assert simulate(scenario)[1] == expected


@pytest.mark.parametrize("world", [0, 3])
def test_a_sweep_is_an_order_that_the_replay_follows_to_the_same_end(world):
    for scenario in random_scenarios("optimistic"):
        simulation, final = simulate(scenario, world)
        order = tuple(simulation.types[mover] for mover in last_order(simulation.simulator))
        diffusion = scenario.diffusion
        assert follow(diffusion.process, scenario.society, order, diffusion.rounds) == final
