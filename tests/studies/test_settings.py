"""Sweeps from Python, over folders, and over the settings beyond rule, action and schedule."""

import shutil
from collections import Counter
from pathlib import Path

import pytest

import groundswell as gs
from groundswell.cli.app import run
from groundswell.studies.sweep import read_sweep

pytestmark = pytest.mark.usefixtures("no_figures")

DRAWN = {"cultures": "uneven", "candidates": 3, "voters": 9, "samples": 2}
BRUTE = {"elections": DRAWN, "methods": "brute", "time_limit": 0}
# By Borda b beats a, 11 to 10. By instant runoff b goes out first, and a beats c.
SPLIT = gs.Election.from_rankings({"a>b>c": 4, "c>b>a": 3, "b>a>c": 2})


def drawn(row):
    return gs.generate(row.culture, candidates=row.candidates, voters=row.voters, seed=row.seed)


def unbeaten(name="unbeaten", slack=0):
    def choose(graph):
        losses = {a: sum(graph.beats(b, a) for b in graph.others(a)) for a in graph.candidates}
        return [a for a in graph.candidates if losses[a] <= slack]

    return gs.MajorityGraphRule(choose, name)


def test_a_dictionary_with_an_own_rule_gives_a_data_frame():
    rule = unbeaten()
    study = gs.experiment({**BRUTE, "rules": ("borda", rule)}, workers=1)
    frame = study.to_frame()
    assert list(frame.rule) == ["borda", "unbeaten"] * 2
    row = study.rows[1]
    assert frame.cost[1] == gs.solve(drawn(row), row.target, rule=rule, method="brute").cost
    assert (study.folder, str(frame.cost.dtype)) == (None, "Int64")
    assert [text.get_text() for text in study.plot().axes[0].get_xticklabels()] == [
        "borda",
        "unbeaten",
    ]
    with pytest.raises(gs.InputError, match='"top" does not vary here; rule does'):
        study.plot("top")


def test_an_own_process_and_a_table_of_keys_are_processes():
    own = gs.LinearProcess(lambda listener, ranking: ranking == ("c", "b", "a"), name="stampede")
    poll = {"process": "strategic", "reach": "all"}
    sweep = {**BRUTE, "processes": [own, poll], "rounds": 2, "targets": "c", "rules": "plurality"}
    rows = gs.experiment(sweep, workers=1).rows
    assert [row.process for row in rows[:2]] == ["stampede", "strategic reach=all"]
    assert [(row.cost, row.winners_after) for row in rows[::2]] == [(0, "c")] * 2
    for row in rows[1::2]:
        scenario = gs.build_scenario(groups={"g": {"ballots": drawn(row)}}, diffusion=poll)
        assert row.cost == gs.solve(scenario, "c", rule="plurality", rounds=2, method="brute").cost


def test_a_changed_rule_does_not_resume_the_old_ones_rows(tmp_path):
    first = gs.experiment({**BRUTE, "rules": unbeaten()}, tmp_path, workers=1)
    assert gs.experiment({**BRUTE, "rules": unbeaten()}, tmp_path, workers=1).rows == first.rows
    with pytest.raises(gs.InputError, match="see rules"):
        gs.experiment({**BRUTE, "rules": unbeaten(slack=1)}, tmp_path, workers=1)


def test_tops_cut_the_ballots_but_keep_the_target():
    sweep = {**BRUTE, "elections": {**DRAWN, "candidates": 4, "voters": 5}, "tops": [1, 4]}
    rows = gs.experiment(sweep, workers=1).rows
    for cut, whole in zip(rows[::2], rows[1::2], strict=True):
        firsts = Counter()
        for ranking, voters in drawn(cut).rankings.items():
            firsts[ranking[:1]] += voters
        election = gs.Election.from_rankings(firsts, "abcd")
        assert cut.target == whole.target
        assert cut.cost == gs.solve(election, cut.target, method="brute", time_limit=0).cost


def test_the_settings_of_chance_reach_the_problem():
    keys = {"turnouts": [1, 0.95], "adoptions": 0.5, "chances": 0.8}
    runs = read_sweep({"elections": DRAWN, **keys}).runs[:2]
    scenarios = [each._problem().scenario for each in runs]
    assert [scenario.turnout for scenario in scenarios] == [1, 0.95]
    assert {(float(s.diffusion.adoption), float(s.chance)) for s in scenarios} == {(0.5, 0.8)}


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        ({"turnouts": [0]}, "turnouts.*greater than 0"),
        ({"tops": 0}, "tops"),
        ({"rules": [len]}, "is not a rule"),
        ({"rules": [unbeaten("borda"), "borda"]}, 'two of these are called "borda"'),
        ({"processes": "stratigic"}, 'did you mean "strategic"'),
        ({"processes": {"schedule": "none"}}, "its own key, schedules"),
        ({"elections": {"files": "poll"}, "tops": 1}, "poll is a scenario"),
        ({"elections": None}, "elections"),
    ],
)
def test_a_bad_dictionary_is_refused(keys, cause):
    with pytest.raises(gs.InputError, match=cause):
        gs.experiment({**BRUTE, **keys})


def test_the_real_study_takes_a_folder_and_names_no_path(tmp_path, capsys):
    (folder := tmp_path / "ballots").mkdir()
    assert run(["experiment", "real", "--files", str(folder), "-o", f"{tmp_path}/out"]) == 2
    assert "no ballot file" in capsys.readouterr().err
    gs.write(SPLIT, folder / "split.soc")
    for name in ("README.md", ".DS_Store"):
        (folder / name).write_text("no ballots")
    sweep = read_sweep("real", files=folder)
    assert str(tmp_path) not in str(sweep.description)
    asked = [(r.heading.rule, r.heading.diffusion, r.heading.turnout) for r in sweep.runs]
    ways = [("none", 1), ("sync", 1), ("sync", 0.95)]
    assert sorted(asked) == sorted((rule, *way) for rule in ("borda", "irv") for way in ways)
    targets = {r.heading.rule: SPLIT.candidates[r._problem().target] for r in sweep.runs}
    assert targets == {"borda": "a", "irv": "c"}
    assert {r.options.time_limit for r in read_sweep("real", files=folder, time_limit=9).runs} == {
        9
    }
    with pytest.raises(gs.InputError, match="--files"):
        read_sweep("real")


def test_a_stored_sweep_with_the_later_columns_opens_and_resumes(tmp_path):
    folder = shutil.copytree(Path(__file__).parent / "stored" / "settings", tmp_path / "it")
    results, counts = folder / "results.csv", []
    results.write_bytes(b"".join(results.read_bytes().splitlines(keepends=True)[:-1]))
    study = gs.experiment(
        folder / "sweep.toml", folder, workers=1, progress=lambda done, total: counts.append(done)
    )
    assert counts == [3, 4]
    assert [row.top for row in study.rows] == [1, 3, None, None]


def test_a_vendors_export_is_not_taken_for_many_elections(tmp_path):
    for name in ("1.xml", "2.xml"):
        (tmp_path / name).write_text("<Cvr/>")
    with pytest.raises(gs.InputError, match="export of one election"):
        read_sweep("real", files=tmp_path)
