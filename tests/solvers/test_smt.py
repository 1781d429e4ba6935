"""Exported formulas, read and decided by Z3's own package."""

from random import Random

import pytest
from scenario_support import random_scenario

import groundswell as gs
from support import PAPER_EXAMPLE, SCHEDULES, random_election

z3 = pytest.importorskip("z3")


@pytest.fixture
def suffices(tmp_path):
    def ask(election, budget, **question):
        gs.export(election, tmp_path / "model.smt2", budget=budget, **question)
        solver = z3.SimpleSolver()
        solver.from_file(str(tmp_path / "model.smt2"))
        return {"sat": True, "unsat": False}[str(solver.check())]

    return ask


def agree(suffices, election, **settings):
    """Ask for the dearest candidate's cost and one less; a budget of 3 where that is too little."""
    results = gs.solve(election, method="brute", budget=3, time_limit=0, threads=1, **settings)
    for target in {max(results, key=lambda r: r.cost or 0), max(results, key=lambda r: not r.plan)}:
        cost, question = target.cost, {"target": target.target, **settings}
        assert cost is None or suffices(election, cost, **question)
        assert cost == 0 or not suffices(election, 3 if cost is None else cost - 1, **question)


@pytest.mark.parametrize("schedule", SCHEDULES)
@pytest.mark.parametrize(
    ("rule", "action"), [("borda", "shift"), ("copeland", "delete"), ("irv", "shift,delete")]
)
def test_z3_agrees_at_the_optimum_and_one_below(suffices, rule, action, schedule):
    election = random_election(Random(rule + schedule), 3, 4, 3)
    agree(suffices, election, rule=rule, action=action, diffusion=schedule)


@pytest.mark.slow
@pytest.mark.parametrize("schedule", SCHEDULES)
@pytest.mark.parametrize("action", ["shift", "swap", "replace", "add", "delete"])
@pytest.mark.parametrize("rule", ["plurality", "maximin", "smith"])
def test_z3_agrees_for_every_action(suffices, rule, action, schedule):
    election = random_election(Random(rule + action + schedule), 3, 4, 3)
    agree(suffices, election, rule=rule, action=action, diffusion=schedule, rounds=2)


@pytest.mark.parametrize(
    ("process", "schedule"),
    [("strategic", "sync"), ("strategic", "pessimistic"), ("majority", "optimistic")],
)
def test_z3_agrees_on_scenarios(suffices, process, schedule):
    keys = {"groups": 2, "types": 2, "heaviest": 3, "rounds": 2, "schedule": schedule}
    agree(suffices, random_scenario(Random(5), process, **keys))


def test_for_all_orders_is_not_for_some_order(suffices):
    """In the paper's example, a wins under one order and c under another."""
    question = {"target": "a", "rule": "plurality"}
    assert suffices(PAPER_EXAMPLE, 0, diffusion="optimistic", **question)
    assert not suffices(PAPER_EXAMPLE, 0, diffusion="pessimistic", **question)


def test_only_pessimistic_has_a_quantifier(tmp_path):
    for schedule in SCHEDULES:
        gs.export(PAPER_EXAMPLE, tmp_path / "m.smt2", target="b", budget=5, diffusion=schedule)
        assert ("forall" in (tmp_path / "m.smt2").read_text()) == (schedule == "pessimistic")


def test_names_stay_comments(suffices):
    odd = "x\n(assert false)\r(assert false) |\\ " + "é" * 600
    election = gs.Election.from_rankings({("a", odd): 5, (odd, "a"): 2})
    assert suffices(election, 2, target=election.candidates[1])


def test_without_a_budget_any_cost_will_do(suffices, tmp_path):
    assert suffices(PAPER_EXAMPLE, None, target="b", diffusion="none")
    assert "no budget" in gs.export(PAPER_EXAMPLE, tmp_path / "m.smt2", target="b")[0]
