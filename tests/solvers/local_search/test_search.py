"""The search against the replay and against known optima. Work is counted in steps, not seconds."""

from collections import Counter
from random import Random

import numpy as np
import pytest
from scenario_support import PROCESSES, random_scenario

from groundswell.errors import LimitError
from groundswell.formats.scenarios import build_scenario
from groundswell.limits import Limit
from groundswell.model.election import Election
from groundswell.model.plan import Change
from groundswell.problem import Problem
from groundswell.replay import replay
from groundswell.solvers import evaluate
from groundswell.solvers.core.options import Options
from groundswell.solvers.core.state import SearchState
from groundswell.solvers.evaluate import violation
from groundswell.solvers.local_search import elite, subnetwork
from groundswell.solvers.local_search.annealer import Annealer
from groundswell.solvers.local_search.flows import SparseFlow
from groundswell.solvers.local_search.router import Router
from support import (
    ACTIONS,
    FOOLED_A_MIP_SOLVER,
    PAPER_EXAMPLE,
    SCHEDULES,
    problem_of,
    random_election,
    reference,
    rules_for,
    small_case,
    solved,
)


def searched(problem, wanted, steps=300_000):
    """The search, once a plan costs no more than is wanted or the steps are spent."""
    search = SearchState(problem, Options(time_limit=0))
    annealer = Annealer(search)
    while search.cutoff >= wanted and annealer.chains[0].walkers.steps < steps and annealer.step():
        pass
    assert search.bound == 0
    return search


def plan_of(walkers, lane):
    return walkers.network.plan(walkers.flows.amounts[lane].tolist())


def assert_walkers_agree_with_the_replay(problem):
    walkers = Annealer(SearchState(problem, Options(time_limit=0))).chains[0].walkers
    state, voters = walkers.state, problem.scenario.voters
    state["temperature"], state["penalty"], state["stride"] = voters / 10, 1, voters.bit_length()
    state["tipping"], state["arc_penalty"] = 0.3, 1
    for turn in range(6 if len(walkers.flows.seeds) else 0):
        list(walkers.walk(40))
        lane = turn % len(state)
        replayed = replay(problem, plan_of(walkers, lane))
        assert replayed.cost <= state["cost"][lane]
        assert replayed.verdict.wins == (state["violation"][lane] == 0)


@pytest.mark.parametrize("largest_batch", [0, 1000], ids=["incremental", "batch"])
@pytest.mark.parametrize("action", [*ACTIONS, "add,delete,shift"])
def test_evaluations_of_the_basic_process_agree_with_the_replay(monkeypatch, action, largest_batch):
    monkeypatch.setattr(evaluate, "LARGEST_BATCH", largest_batch)
    random = Random(action)
    for rule in rules_for(4):
        election = random_election(random, 4, 20, 30, truncated=random.random() < 0.5)
        settings = {"unique": random.random() < 0.3, "rounds": random.choice([None, None, 0, 2])}
        problem = problem_of(election, "b", rule=rule, action=action, **settings)
        assert_walkers_agree_with_the_replay(problem)


@pytest.mark.parametrize("process", PROCESSES)
def test_evaluations_of_general_processes_agree_with_the_replay(process):
    random = Random(process)
    for _ in range(10):
        scenario = random_scenario(random, process).with_settings(action=random.choice(ACTIONS))
        assert_walkers_agree_with_the_replay(Problem(scenario, 1))


@pytest.mark.parametrize("schedule", SCHEDULES)
def test_the_small_reference_costs_are_reached(schedule):
    for case in reference("small-cases.jsonl"):
        if case["diffusion"] == schedule:
            assert searched(small_case(case), case["cost"]).best.cost == case["cost"], case


@pytest.mark.parametrize(("election", "cost"), [(PAPER_EXAMPLE, 30), (FOOLED_A_MIP_SOLVER, 37)])
def test_the_worked_examples_are_reached(election, cost):
    assert searched(problem_of(election, "b"), cost).best.cost == cost


def test_a_trillion_voters_are_counted_to_the_last():
    election = Election.from_rankings({"a>b": 7 * 10**11, "b>a": 3 * 10**11})
    assert searched(problem_of(election, "b"), 2 * 10**11).best.cost == 2 * 10**11


def test_free_changes_are_found():
    groups = {
        "dear": {"voters": {"a>b": 9}, "price": 5},
        "free": {"voters": {"a>b": 7}, "price": 0},
    }
    scenario = build_scenario(candidates=["a", "b"], groups=groups)
    assert searched(problem_of(scenario, "b", diffusion="none"), 5).best.cost == 5


@pytest.mark.parametrize("action", ["shift", "swap", "replace", "add"])
@pytest.mark.parametrize("rule", ["borda", "irv", "kemeny"])
def test_a_part_of_a_network_too_large_to_build_is_searched(monkeypatch, rule, action):
    monkeypatch.setattr(subnetwork, "NEW_PLACES", 1500)
    random = Random(0)
    ballots = Counter((*random.sample(range(9), 9), 9) for _ in range(12))
    election = Election(tuple("abcdefghij"), {**ballots, tuple(range(10)): 20})
    search = searched(problem_of(election, "j", rule=rule, action=action), 10**6, 30_000)
    assert search.best.verdict.wins


@pytest.mark.parametrize("action", [*ACTIONS, "add,delete,swap"])
def test_a_plan_turns_into_flows_of_its_own_cost(action):
    problem = problem_of(random_election(Random(1), 4, 12, 9, truncated=True), "c", action=action)
    walkers = Annealer(SearchState(problem, Options(time_limit=0))).chains[0].walkers
    walkers.state["temperature"], walkers.state["stride"] = 5, 3
    list(walkers.walk(50))
    plan = plan_of(walkers, walkers.state["used"].argmax())
    routing = Router(walkers.network).route(plan)
    with pytest.raises(StopIteration) as done:
        while True:
            next(routing)
    assert walkers.flows.cost(done.value.value) == replay(problem, plan).cost > 0


def test_a_better_plan_from_another_method_is_adopted():
    search = SearchState(problem_of(FOOLED_A_MIP_SOLVER, "b"), Options(time_limit=0))
    assert search.offer(Counter({Change(0, (2, 1, 0), (1, 2, 0)): 37}), "another")
    annealer = Annealer(search)
    list(annealer.chains[0].exchange.adopt())
    annealer.chains[0].exchange.send_to_best(0)
    assert plan_of(annealer.chains[0].walkers, 0) == search.best.plan
    annealer.step()
    assert search.finder == "another"


def test_the_method_stops_at_the_first_plan_within_a_budget_and_proves_nothing():
    result = solved(problem_of(PAPER_EXAMPLE, "b"), "search", budget=30)
    assert (result.status, result.cost, result.lower_bound) == ("feasible", 30, 0)


def test_with_nothing_to_try_the_method_ends():
    problem = problem_of(Election.from_rankings({"a>b>c": 3}), "a", rule="veto", unique=True)
    assert solved(problem, "search", time_limit=0).status == "unknown"


def test_a_lone_walker_reaches_the_worked_example(monkeypatch):
    monkeypatch.setattr(evaluate, "LARGEST_BATCH", 0)
    assert searched(problem_of(FOOLED_A_MIP_SOLVER, "b"), 37).best.cost == 37


def test_the_elite_pool_keeps_the_best_plan_for_each_set_of_main_arcs(monkeypatch):
    monkeypatch.setattr(elite, "SIZE", 2)
    pool = elite.ElitePool()
    for flows, energy in [({1: 90, 2: 3}, 93), ({1: 80, 5: 1}, 81), ({3: 99}, 99), ({4: 95}, 95)]:
        pool.add(SparseFlow(np.array(list(flows)), np.array(list(flows.values()))), energy)
    assert {tuple(key): energy for key, (energy, _) in pool.members.items()} == {(1,): 81, (4,): 95}


def test_a_limit_is_an_error_only_while_there_is_no_plan(monkeypatch):
    monkeypatch.setattr(violation, "CELLS", Limit(1, "cells"))
    problem = problem_of(PAPER_EXAMPLE, "b")
    assert "cells" in solved(problem, "search").notes[0]
    with pytest.raises(LimitError, match="cells"):
        solved(problem, "search", budget=1)
