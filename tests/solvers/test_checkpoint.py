"""Checkpoints as users meet them: going on, and being refused."""

import json
import shutil
import signal
import subprocess
import sys
from dataclasses import replace

import pytest

import groundswell as gs
from command_line import PAPER, STORED, groundswell
from groundswell.api.inputs import load_scenario
from groundswell.checkpoint.files import CheckpointFolder
from groundswell.checkpoint.identity import identity
from groundswell.solvers.branch_and_bound.prover import Tree
from groundswell.solvers.core.options import Options
from groundswell.solvers.core.state import SearchState
from groundswell.solvers.resuming import resuming
from groundswell.solvers.solve import result_of
from support import PAPER_EXAMPLE, REFERENCE, problem_of, reference

(HARD,) = (case for case in reference("optima.jsonl") if "m5-n10000-s6" in case["file"])


def contents(folder):
    return {file.name: file.read_bytes() for file in folder.iterdir()}


def answer(result):
    return result.status, result.cost, result.lower_bound, result.plan, result.order


@pytest.fixture
def no_method_runs(monkeypatch):
    """Call it, and all that later results hold comes from their checkpoint."""
    return lambda: monkeypatch.setattr("groundswell.solvers.solve.run_search", lambda _: None)


@pytest.fixture
def folder(tmp_path):
    gs.solve(PAPER, "b", checkpoint=tmp_path / "kept")
    return tmp_path / "kept"


@pytest.mark.parametrize(
    "settings",
    [
        {"method": "tree", "rule": "irv"},
        {"method": "greedy"},
        {"method": "brute", "budget": 1},
        {"method": "brute", "budget": 1, "diffusion": "optimistic"},
    ],
)
def test_a_table_comes_back_whole(settings, tmp_path, no_method_runs):
    first = gs.solve(PAPER, checkpoint=tmp_path, **settings)
    assert sorted(contents(tmp_path)) == ["target-1.json", "target-2.json", "target-3.json"]
    no_method_runs()
    again = gs.solve(PAPER, checkpoint=tmp_path, **settings)
    assert list(map(answer, again)) == list(map(answer, first))


def test_the_table_for_people_compares_without_touching_the_checkpoint(folder):
    before = contents(folder)
    assert groundswell("solve", PAPER, "--target", "b", "--checkpoint", folder).code == 0
    assert contents(folder) == before


def test_a_smaller_budget_loses_no_plan(folder, no_method_runs):
    assert gs.solve(PAPER, "b", checkpoint=folder, budget=29).status == "infeasible"
    no_method_runs()
    assert answer(gs.solve(PAPER, "b", checkpoint=folder))[:2] == ("optimal", 30)


def test_a_checkpoint_of_format_1_goes_on_within_its_cost_limit(tmp_path):
    shutil.copytree(STORED / "checkpoint-1", tmp_path / "kept")
    problem = problem_of(gs.read(REFERENCE.parent / HARD["file"]), HARD["target"])
    search = SearchState(problem, Options(time_limit=0, checkpoint=tmp_path / "kept"))
    with resuming(search):
        tree = Tree(search)
        assert 0 < tree.standing[1] < 1 and search.bound > 0
        while tree.step():
            pass
    result = result_of(search)
    assert (result.status, result.cost, result.notes) == ("optimal", HARD["cost"], ())


@pytest.mark.parametrize(
    ("options", "named"),
    [
        (["--rule", "plurality"], "differs in: rule"),
        (["--action", "swap"], "differs in: action"),
        (["--rounds", 1], "differs in: diffusion"),
        (["--unique"], "differs in: unique"),
        (["--certify"], "without certify"),
    ],
)
def test_another_problem_is_refused(folder, options, named):
    before = contents(folder)
    done = groundswell("solve", PAPER, "--target", "b", "--json", "--checkpoint", folder, *options)
    assert "target-2.json" in done.refusal and named in done.refusal
    assert contents(folder) == before


def test_one_more_voter_is_another_problem_for_every_target(tmp_path):
    gs.solve(PAPER_EXAMPLE, "b", checkpoint=tmp_path)
    ballots = {**PAPER_EXAMPLE.ballots, (0, 1, 2): 22}
    with pytest.raises(gs.InputError, match=r"target-2.json.*differs in: ballots"):
        gs.solve(gs.Election(PAPER_EXAMPLE.candidates, ballots), "a", checkpoint=tmp_path)


def test_scenarios_differ_exactly_when_their_files_do():
    files = sorted((REFERENCE / "scenarios").glob("*.toml"))
    used = list(map(load_scenario, files))
    for scenario in used:
        gs.diffuse(scenario)
    hashes = [identity(load_scenario(file)) for file in files]
    assert hashes == list(map(identity, used))
    assert len(set(map(json.dumps, hashes))) == len(files)


@pytest.mark.parametrize(
    ("damage", "named"),
    [
        (lambda text: text[: len(text) // 2], "damaged"),
        (lambda text: "", "damaged"),
        (lambda text: "[]", "damaged"),
        (lambda text: text.replace('"bound":30', '"bound":31'), "damaged"),
        (lambda text: text.replace('"format":1', '"format":2'), "needs a later Groundswell"),
    ],
)
def test_a_damaged_checkpoint_is_refused(folder, damage, named):
    file = folder / "target-2.json"
    file.write_text(damage(file.read_text()))
    before = contents(folder)
    with pytest.raises(gs.InputError, match=f"target-2.json.*{named}"):
        gs.solve(PAPER, "b", checkpoint=folder)
    assert contents(folder) == before


def test_a_saved_plan_is_replayed(folder):
    kept = CheckpointFolder(folder, problem_of(gs.read(PAPER), "b").scenario)
    (saved,) = kept.found.values()
    kept.write(replace(saved, plan=replace(saved.plan, cost=0, changes=[]), bound=0))
    with pytest.raises(gs.InputError, match="does not win"):
        gs.solve(PAPER, "b", checkpoint=folder)


def test_what_a_checkpoint_cannot_serve_is_refused(tmp_path):
    own_rule = gs.MajorityGraphRule(lambda graph: graph.candidates)
    for call, named in [
        (lambda: gs.margin(PAPER, checkpoint=tmp_path), "margin takes no checkpoint"),
        (lambda: gs.solve(PAPER, "b", rule=own_rule, checkpoint=tmp_path), "of your own"),
        (lambda: gs.solve(PAPER, "b", turnout=0.9, checkpoint=tmp_path), "chance"),
        (lambda: gs.solve(PAPER, "b", checkpoint=PAPER), "needs a folder"),
        (lambda: gs.solve(PAPER, "b", checkpoint=""), "name of a folder"),
    ]:
        with pytest.raises(gs.InputError, match=named):
            call()
    assert not contents(tmp_path)


TERMINATED = """
import signal, sys
from groundswell.drafts import whole_file

with whole_file(sys.argv[1]) as outer, whole_file(sys.argv[1] + "2") as inner:
    outer.write_text("half")
    signal.raise_signal(signal.SIGTERM)
"""


def test_sigterm_leaves_no_draft(tmp_path):
    (tmp_path / "file").write_text("whole")
    ended = subprocess.run([sys.executable, "-c", TERMINATED, tmp_path / "file"], timeout=300)
    assert ended.returncode == -signal.SIGTERM
    assert contents(tmp_path) == {"file": b"whole"}
