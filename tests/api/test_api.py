import pytest

import groundswell as gs
from command_line import PAPER, STORED
from groundswell.solvers import results as tables
from groundswell.solvers.core.options import Options
from support import PAPER_EXAMPLE

DUEL = gs.Election.from_rankings({("a", "b"): 4})


def test_every_public_name_loads():
    assert all(getattr(gs, name) is not None for name in gs.__all__)
    assert not hasattr(gs, "slove")


def test_one_target_gives_a_result_and_prints_nothing(capfd):
    result = gs.solve(gs.read(PAPER), target="b", time_limit=300)
    assert (result.status, result.cost, result.lower_bound) == ("optimal", 30, 30)
    assert "b" in gs.diffuse(PAPER, plan=result).winners
    assert capfd.readouterr() == ("", "")


def test_several_targets_give_results_in_candidate_order():
    results = gs.solve(DUEL, ["b", "a", "B"], method="brute")
    assert [(result.target, result.cost) for result in results] == [("a", 0), ("b", 2)]
    assert results["b"].plan == results[1].plan == (gs.Move(("a", "b"), ("b", "a"), 2),)


def test_results_are_saved_and_verified(tmp_path):
    results = gs.solve(DUEL, rule="plurality", unique=True, action=["add"], method="brute")
    gs.write(results, tmp_path / "plans.json")
    for saved in (results, tmp_path / "plans.json"):
        verification = gs.verify(DUEL, saved)
        assert verification
        assert verification.checks == (gs.Check("a", 0), gs.Check("b", 5))


def test_a_lone_result_is_verified_under_the_settings_given():
    result = gs.solve(DUEL, "b", action="add", method="brute")
    assert gs.verify(DUEL, result, action="add")
    assert not gs.verify(DUEL, result)


def test_a_result_of_ones_own_rule_is_verified_with_that_rule(tmp_path):
    last = gs.MajorityGraphRule(lambda graph: [graph.size - 1], name="last")
    gs.write(gs.solve(DUEL, ["b"], rule=last, method="brute"), tmp_path / "plans.json")
    assert gs.verify(DUEL, tmp_path / "plans.json", rule=last)
    with pytest.raises(gs.InputError, match='no rule "last"'):
        gs.verify(DUEL, tmp_path / "plans.json")


def test_diffusion_keeps_every_state():
    trajectory = gs.diffuse(PAPER_EXAMPLE)
    assert [len(state) for state in trajectory.states] == [6, 4, 2]
    assert trajectory.election().rankings == {("a", "c", "b"): 73, ("c", "a", "b"): 73}


def test_an_optimistic_plan_brings_its_order():
    trajectory = gs.diffuse(PAPER, plan=STORED / "format-1-optimistic.json")
    assert trajectory.order
    assert ("b" in trajectory.winners, trajectory.unfinished) == (True, False)


def test_ctrl_c_raises_the_best_so_far():
    def impatient(progress):
        if progress.lower_bound:
            raise KeyboardInterrupt

    with pytest.raises(gs.Interrupted) as stop:
        gs.solve(PAPER_EXAMPLE, "b", method="brute", time_limit=0, progress=impatient)
    (result,) = stop.value.results
    assert (result.target, result.status, result.lower_bound > 0) == ("b", "unknown", True)


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: gs.solve(DUEL, "b", timelimit=3), 'did you mean "time_limit"'),
        (lambda: gs.solve(DUEL, "z"), 'no candidate "z"'),
        (lambda: gs.solve(DUEL, "b", budget=1.5), "whole number"),
        (lambda: gs.solve(DUEL, "b", rule=max), "is not a rule"),
        (lambda: gs.solve(DUEL, "b", unique="no"), "True or False"),
        (lambda: gs.solve(DUEL, "b", action=3), 'no action "3"'),
        (lambda: gs.diffuse(DUEL, plan=[("a", "b")]), "a list of Move"),
        (lambda: gs.verify(DUEL, 3), "expected results"),
        (lambda: gs.Election.from_rankings({("a", "b"): -1}), "not negative"),
        (lambda: gs.Election.from_rankings({1: 2}), "a ranking"),
        (lambda: gs.Election.from_rankings({("a", "b"): 10**13}), "limit of 1,000,000,000,000"),
    ],
)
def test_bad_input_raises_our_own_error(call, cause):
    with pytest.raises(gs.InputError, match=cause):
        call()


@pytest.mark.parametrize("compare", [False, True])
def test_the_time_limit_holds_for_the_table_as_a_whole(monkeypatch, compare):
    spent = []

    def always_late(problem, options):
        spent.append(options.time_limit + 0.25)
        unknown = {"status": "unknown", "cost": None, "lower_bound": 0, "method": "brute"}
        return gs.Result(target=str(problem.target), seconds=spent[-1], **unknown)

    monkeypatch.setattr(tables, "solve_problem", always_late)
    tables.solve_targets(gs.Scenario.of(PAPER_EXAMPLE), Options(time_limit=2), range(3), compare)
    assert len(spent) == (6 if compare else 3)
    assert sum(spent) == pytest.approx(3 * 2 + 0.25)
