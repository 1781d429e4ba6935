"""The summary and the figures, on rows whose answers are known."""

from dataclasses import replace

import pytest

import groundswell as gs
from groundswell.studies.rows import Row
from groundswell.studies.trials import gather
from groundswell.views.study.comparison import comparison_figures
from groundswell.views.study.scaling import scaling_figure
from groundswell.views.study.summary import summarise

METHODS = ["paper", "greedy"]
BLANK = Row(
    run=1,
    culture="ic",
    candidates=4,
    voters=1000,
    seed=0,
    rule="borda",
    action="shift",
    diffusion="sync",
    target="a",
    method="paper",
    time_limit=9,
)


def pair(bound, best, greedy, **shared):
    """The exact method's row, which hit its limit unless its bound is its cost, and greedy's."""
    row = replace(BLANK, status="feasible", **shared)
    exact = replace(row, lower_bound=bound, cost=best, seconds=9.0, timed_out=True)
    if bound == best:
        exact = replace(exact, status="optimal", seconds=2.0, timed_out=False)
    return [exact, replace(row, method="greedy", cost=greedy, lower_bound=0, seconds=0.5)]


def trials_of(*pairs):
    return gather([row for rows in pairs for row in rows])


TRIALS = trials_of(
    pair(0, 0, 0), pair(10, 10, 15), pair(10, 10, 30), pair(2, 2, 30), pair(1, 7, 700)
)


def marks(axes, hollow):
    lines = [line for line in axes.lines if line.get_marker() in "s^"]
    chosen = [line for line in lines if (line.get_markerfacecolor() == "none") == hollow]
    return [tuple(point) for line in chosen for point in line.get_xydata().tolist()]


def test_ratios_count_only_proved_optima():
    ratios, times = summarise(TRIALS, METHODS, 9).tables
    assert ratios.rows == [["4", "1,000", "greedy", "4 of 5", "25%", "2.25", "50%", "15.00"]]
    assert times.rows == [["4", "1,000", "4 of 5", "6", "2 (1 at the limit)", "0.5"]]


def test_a_ratio_from_a_heuristic_that_was_cut_short_says_so():
    exact, greedy = pair(10, 10, 30)
    ratios, _ = summarise(trials_of([exact, replace(greedy, timed_out=True)]), METHODS, 9).tables
    assert ratios.rows[0][3] == "1 of 1 (1 at the limit)"


def test_a_median_among_runs_at_the_limit_is_a_lower_bound():
    [times] = summarise(trials_of(pair(1, 7, 8), pair(1, None, 8)), METHODS, 9).tables
    assert times.rows == [["4", "1,000", "0 of 2", "–", "≥ 9 (2 at the limit)", "0.5"]]


def test_a_proof_that_a_plan_beats_is_reported_and_not_used():
    summary = summarise(trials_of(pair(38, 38, 37)), METHODS, 9)
    assert "disproves the bound of these runs: 1 (paper)" in str(summary)
    assert "0 of 1" in str(summary)


def test_runs_that_drew_different_elections_are_not_compared():
    exact, greedy = pair(10, 10, 30)
    trials = trials_of([replace(exact, ballots="x1"), replace(greedy, ballots="x2")])
    assert [trial.ratio("greedy") for trial in trials] == [None, None]


def test_a_files_name_stays_text_in_markdown():
    trials = trials_of(pair(1, 1, 1, file="<b>|*.soc"), pair(1, 1, 1, file="plain.soc"))
    assert r"| \<b\>\|\*.soc |" in str(summarise(trials, METHODS, 9))


def test_a_comparison_shows_limits_hollow_and_open_optima_as_ranges():
    [(name, figure)] = comparison_figures(TRIALS, METHODS)
    time, cost = figure.axes
    assert name == "greedy-m4-n1000"
    assert (marks(time, hollow=False), marks(time, hollow=True)) == ([(2, 0.5)] * 4, [(9, 0.5)])
    assert marks(cost, hollow=False) == [(0, 0), (10, 15), (10, 30), (2, 30)]
    ranges = [line.get_xydata().tolist() for line in cost.lines if line.get_marker() == "|"]
    assert ranges == [[[1, 700], [7, 700]]]


def test_scaling_varies_one_size_at_a_time():
    trials = trials_of(pair(1, 1, 1), pair(1, 7, 8, candidates=5), pair(1, 1, 1, voters=10**6))
    left, right = scaling_figure(trials, METHODS, 9).axes
    assert (left.get_title(), right.get_title()) == ("1,000 voters", "4 candidates")
    assert marks(left, hollow=True) == [(5, 9)]
    assert {voters for voters, _ in marks(right, hollow=False)} == {1000, 10**6}


@pytest.mark.parametrize("rule", ["borda", "scores:1,0"], ids=["answered", "all refused"])
def test_a_study_writes_its_figures_and_summary(tmp_path, rule):
    (tmp_path / "sweep.toml").write_text(
        f'methods = ["brute", "greedy"]\nrules = "{rule}"\n'
        '[[elections]]\ncultures = "ic"\ncandidates = 3\nvoters = 9'
    )
    study = gs.experiment(tmp_path / "sweep.toml", tmp_path / "out", workers=1)
    assert [path.name for path in study.figures] == ["greedy-m3-n9.png", "scaling.png"]
    assert all(path.read_bytes().startswith(b"\x89PNG") for path in study.figures)
    assert (study.folder / "summary.md").read_text(encoding="utf-8") == str(study.summary)
