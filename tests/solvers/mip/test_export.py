"""Exported programs, read and solved by HiGHS's own package."""

import json
import subprocess
import sys
from importlib.util import find_spec

import pytest

import groundswell as gs
from groundswell.actions.campaign import Campaign
from groundswell.actions.network import build_network
from groundswell.cli.app import run
from groundswell.solvers.mip.sizes import _least_reach
from support import REFERENCE, ROOT, SETTINGS, problem_of, reference

# In a process of its own: its library clashes with the one in OR-Tools.
SOLVE = """
import highspy, json, sys
costs = []
for path in sys.argv[1:]:
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("threads", 1)
    assert highs.readModel(path) == highspy.HighsStatus.kOk
    highs.run()
    optimal = highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
    costs.append(round(highs.getObjectiveValue()) if optimal else None)
print(json.dumps(costs))
"""


def optima(*paths):
    if find_spec("highspy") is None:
        pytest.skip("highspy is not installed")
    return json.loads(subprocess.check_output([sys.executable, "-c", SOLVE, *paths], timeout=600))


def exported(folder, name, election, **keywords):
    gs.export(election, folder / name, time_limit=0, **keywords)
    return folder / name


def test_every_action_and_schedule_gives_the_listed_cost(tmp_path):
    cases = reference("small-cases.jsonl")
    dearest_first = sorted(cases, key=lambda case: -len(case["candidates"]) * 10 - case["cost"])
    cases = {(case["action"], case["diffusion"]): case for case in dearest_first}.values()
    paths = []
    for number, case in enumerate(cases):
        election = gs.Election.from_rankings(case["voters"], case["candidates"])
        keywords = {key: case[key] for key in ("target", *SETTINGS) if key in case}
        # Without a budget, a program with every round in it takes HiGHS long.
        keywords["budget"] = None if case["diffusion"] == "none" else case["cost"] + 1
        name = f"{number}.{'lp' if number % 3 else 'mps'}"
        paths.append(exported(tmp_path, name, election, **keywords))
    assert len(paths) == 20
    assert optima(*paths) == [case["cost"] for case in cases]


def test_the_papers_program_and_budgets(tmp_path):
    known = next(row for row in reference("optima.jsonl") if "ic-m3-n1000-s1.soc" in row["file"])
    election, cost = gs.read(REFERENCE / "random" / "ic-m3-n1000-s1.soc"), known["cost"]
    settings = [{"method": "paper"}, {}, {"budget": cost - 1}, {"budget": 0}]
    paths = [
        exported(tmp_path, f"{number}.{kind}", election, target=known["target"], **keywords)
        for number, (keywords, kind) in enumerate(zip(settings, ["lp", "mps"] * 2, strict=True))
    ]
    assert optima(*paths) == [cost, cost, None, None]


@pytest.mark.parametrize("name", ["model.lp", "model.mps"])
def test_names_stay_comments(name, tmp_path):
    odd = "x\nEnd\rENDATA\x1b *\\ " + "é" * 600
    election = gs.Election.from_rankings({("a", odd): 5, (odd, "a"): 2})
    path = exported(tmp_path, name, election, target=election.candidates[1])
    assert optima(path) == [2]
    assert all(line[0] in "\\*" for line in path.read_text("utf-8").splitlines() if "é" in line)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        (["--target", "z"], 'no candidate "z"'),
        (["--target", "b", "--method", "tree"], "only ilp and paper"),
        (["--target", "b", "--method", "paper", "--diffusion", "pessimistic"], "use --method ilp"),
        (["--target", "b", "-o", "model.txt"], ".lp or .mps"),
    ],
)
def test_a_refusal_leaves_the_old_file(options, cause, tmp_path, capsys, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (old := tmp_path / "model.lp").write_text("old")
    assert run(["export", str(ROOT / "examples" / "paper.soc"), "-o", "model.lp", *options]) == 2
    assert cause in capsys.readouterr().err
    assert (list(tmp_path.iterdir()), old.read_text()) == ([old], "old")


@pytest.mark.parametrize("name", ["model.lp", "model.smt2"])
@pytest.mark.parametrize(
    ("size", "settings"),
    [
        (10, {"action": "swap"}),
        (10, {"action": "swap", "diffusion": "pessimistic"}),
        (30, {"action": "swap", "budget": 6, "diffusion": "none"}),
        (9, {"action": "swap", "diffusion": "none"}),
        (8, {"action": "replace", "budget": 1}),
        (7, {"action": "add"}),
    ],
)
def test_a_model_past_the_limit_is_refused_before_any_type_is_listed(
    size, settings, name, tmp_path, monkeypatch
):
    monkeypatch.delattr(Campaign, "steps")
    election = gs.generate(candidates=size, voters=20)
    with pytest.raises(gs.LimitError, match=r"past the limit of 2,000,000 .* --budget"):
        gs.export(election, tmp_path / name, target=election.candidates[0], **settings)
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("action", ["swap", "replace", "add"])
@pytest.mark.parametrize("ranking", ["a", "a>b>c", "a>b>c>d>e"])
def test_the_counted_size_is_never_too_high(action, ranking):
    problem = problem_of(gs.Election.from_rankings({ranking: 3}, "abcde"), "b", action=action)
    for budget in (0, 1, 2, 3, 5, 8, 30):
        network = build_network(problem.campaign, budget)
        types, arcs = _least_reach(problem, [ranking.count(">") + 1], budget)
        assert types <= len(network.types)
        assert arcs <= len(network.arcs)
    assert types >= 120


def test_many_large_rounds_are_refused_from_the_first_few(tmp_path):
    with pytest.raises(gs.LimitError, match="each round adds about"):
        gs.export("periodic", tmp_path / "model.lp", target=1, rounds=10**6)
