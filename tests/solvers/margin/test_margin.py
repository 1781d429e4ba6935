"""The margin, held against its definition and against published values."""

from collections import Counter
from math import inf
from random import Random
from threading import Event

import pytest

import groundswell as gs
from groundswell.solvers.core.method import Over
from groundswell.solvers.margin import challengers
from groundswell.solvers.margin.present import Present
from support import (
    ACTIONS,
    PAPER_EXAMPLE,
    ROOT,
    SCHEDULES,
    random_election,
    real_election,
    reference,
    rules_for,
)

TREES = ROOT / "examples" / "trees.abif"
CYCLE = gs.Election.from_rankings({"a>b>c": 4, "b>c>a": 3, "c>a>b": 2})


def summary(found):
    return found.status, found.margin, found.lower_bound


def by_definition(election, action, **settings):
    """The present winners, and the least cost of the others, each solved alone by brute force."""
    counting = {name: value for name, value in settings.items() if name != "unique"}
    run = gs.diffuse(election, **counting)
    ends = run.outcomes() if settings["diffusion"] in ("optimistic", "pessimistic") else [run]
    winners = {winner for end in ends for winner in end.winners}
    if len(winners) > 1:
        return winners, 0
    others = [name for name in election.candidates if name not in winners]
    results = gs.solve(election, others, action=action, method="brute", time_limit=0, **settings)
    return winners, min((r.cost for r in results if r.cost is not None), default=None)


@pytest.mark.parametrize("schedule", SCHEDULES)
@pytest.mark.parametrize("rule", rules_for(3))
def test_the_margin_is_the_least_cost_of_a_challenger(rule, schedule):
    random = Random(f"{rule} {schedule}")
    for action in random.sample(ACTIONS, 3):
        election = random_election(random, 3, 3, 2 if action == "add" else 3)
        settings = {"rule": rule, "diffusion": schedule, "unique": random.random() < 0.3}
        settings["tie_break"] = random.choice(["index", "any"])
        winners, least = by_definition(election, action, **settings)
        method = random.choice(["auto", "brute"])
        found = gs.margin(election, action=action, method=method, time_limit=0, **settings)
        assert summary(found) == ("infeasible" if least is None else "optimal", least, least)
        assert set(found.winners) == winners
        assert len(winners) > 1 or found[0].cost == least
        assert gs.verify(election, found)


@pytest.mark.parametrize("case", reference("irv-margins.jsonl"), ids=lambda case: case["file"])
def test_the_margins_of_real_runoffs(case):
    path = real_election(case["file"])
    found = gs.margin(path, rule="irv", time_limit=0)
    assert summary(found) == ("optimal", case["margin"], case["margin"])
    assert gs.verify(path, found)


def test_a_large_runoff_that_is_cut_short_has_a_plan_and_honest_bounds():
    path = real_election("preflib/00001-00000001.soi")

    def stop_at_the_first_plan(progress):
        if progress.cost is not None:
            raise KeyboardInterrupt

    with pytest.raises(gs.Interrupted) as interruption:
        gs.margin(path, rule="irv", time_limit=0, progress=stop_at_the_first_plan)
    found = interruption.value.margin
    assert (found.status, found.interrupted) == ("feasible", True)
    assert 1 <= found.lower_bound < found.margin == found[0].cost
    assert gs.verify(path, found)


def test_with_no_present_winner_everyone_is_a_challenger():
    # a beats b, and loses to c by 4 to 5: one ballot turns that round.
    found = gs.margin(CYCLE, rule="condorcet", time_limit=0)
    assert (found.winners, found.margin, found[0].target, len(found)) == ((), 1, "a", 3)


def test_orders_that_elect_different_candidates_make_the_margin_zero():
    # The paper's two orders end with c ahead, and with a ahead.
    found = gs.margin(PAPER_EXAMPLE, rule="plurality", diffusion="pessimistic", time_limit=0)
    assert (summary(found), found.winners) == (("optimal", 0, 0), ("a", "c"))
    assert gs.verify(PAPER_EXAMPLE, found)


@pytest.mark.parametrize(("voters", "action"), [({"a": 3}, "replace"), ({"a>b": 3}, "delete")])
def test_a_winner_who_cannot_be_unseated_has_no_margin(voters, action):
    found = gs.margin(gs.Election.from_rankings(voters), rule="irv", action=action, time_limit=0)
    assert (summary(found), found.share) == (("infeasible", None, None), None)


@pytest.mark.parametrize("method", ["auto", "brute"])
def test_a_budget_is_decided(method):
    election = gs.Election.from_rankings({"a>b>c": 5, "b>c>a": 1})
    short, enough = (
        gs.margin(election, rule="irv", method=method, budget=b, time_limit=0) for b in (1, 2)
    )
    assert (short.status, short.margin, short.lower_bound) == ("infeasible", None, 2)
    assert enough.margin == 2


def test_turns_grow_and_a_challenger_who_cannot_be_cheaper_is_dropped(monkeypatch):
    turns, run_search = [], challengers.run_search

    def slow_to_start(search, method=None):
        """A method that needs two attempts at each challenger."""
        if method is not None:
            return run_search(search, method)
        turns.append((search.problem.target, search.ceiling))
        if Counter(target for target, _ in turns)[search.problem.target] > 1:
            return run_search(search)
        return run_search(search, lambda search: Event().wait(search.remaining))

    monkeypatch.setattr(challengers, "run_search", slow_to_start)
    monkeypatch.setattr(challengers, "FIRST_TURN", 0.05)
    monkeypatch.setattr(challengers, "GROWTH", 10_000)
    election = gs.Election.from_rankings({"a>b>c": 5, "b>a>c": 3, "c>a>b": 1})
    found = gs.margin(election, rule="plurality", method="brute", time_limit=0)
    assert summary(found) == ("optimal", 1, 1)
    assert turns == [(1, inf), (2, inf), (1, inf)]
    assert (found["c"].status, found["c"].lower_bound) == ("unknown", 1)


def test_no_bound_is_claimed_while_another_order_might_elect_someone_else(monkeypatch):
    def out_of_time(self, watch):
        raise Over

    monkeypatch.setattr(Present, "explore", out_of_time)
    election = gs.Election.from_rankings({"a>b>c": 5, "c>b>a": 1})
    found = gs.margin(election, diffusion="pessimistic", method="brute", time_limit=0)
    assert (found.status, found.lower_bound, found.winners) == ("feasible", 0, ("a",))
    assert "would make the margin 0" in found.notes[0]


def test_a_scenario_keeps_its_settings_and_ballots_get_an_audits():
    def settings(found):
        scenario = found.scenario
        return scenario.action, scenario.diffusion.schedule, scenario.tie_break

    scenario = gs.build_scenario(
        candidates=["a", "b"],
        groups={"all": {"voters": {"a>b": 3, "b>a": 1}}},
        campaign={"action": "delete"},
    )
    assert settings(gs.margin(scenario, method="brute")) == ("delete", "sync", "index")
    assert settings(gs.margin(TREES, rule="irv")) == ("replace", "none", "any")
    assert settings(gs.margin(TREES, rule="irv", action="add")) == ("add", "none", "any")


def test_a_wrong_keyword_is_named():
    with pytest.raises(gs.InputError, match='did you mean "time_limit"'):
        gs.margin(TREES, timelimit=3)


def test_under_chance_the_margin_is_a_likely_plan_with_no_bound():
    # 10 ballots make a tie when all vote, which b wins half of the time when some stay at home.
    election = gs.Election.from_rankings({"a>b>c": 60, "b>a>c": 40, "c": 5})

    def stop_near_the_margin(progress):
        if progress.cost is not None and progress.cost <= 25:
            raise KeyboardInterrupt

    with pytest.raises(gs.Interrupted) as interruption:
        gs.margin(election, rule="irv", turnout=0.8, time_limit=0, progress=stop_near_the_margin)
    found = interruption.value.margin
    assert (found.status, found.winners, found.lower_bound) == ("feasible", ("a",), 0)
    assert found.margin > 10 and found[0].win_rate.low >= 0.9
    assert all(result.lower_bound == 0 for result in found)
    assert gs.verify(election, found).checks[0].win_rate.rate > 0.88
    certain = gs.margin(election, rule="irv")
    assert "of 10,000 draws" in gs.verify(election, certain, turnout=0.8).checks[0].fault
