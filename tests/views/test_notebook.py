"""Objects that show themselves: as text, in a notebook, as a data frame and as a plot."""

import re
from dataclasses import replace
from html import unescape
from io import StringIO

import pytest
from matplotlib import rc_context

import groundswell as gs
from command_line import PAPER, groundswell
from groundswell.model.result import WinRate
from groundswell.solvers.chance.results import Chance, Chances, CostCurve, CurvePoint
from report_support import HOSTILE, result, results, tipped, words
from support import PAPER_EXAMPLE, ROOT

TREES = ROOT / "examples" / "trees.abif"


def odds(names=("a", "b", "c")):
    """Made-up rates, since only their look is at stake."""
    scenario = tipped(names).scenario.with_settings(turnout=0.95)
    rates = [(0.1, 0.0829, 0.1202), (0.9, 0.8798, 0.9171), (0, 0, 0.0038)]
    found = tuple(Chance(name, *rate) for name, rate in zip(names, rates, strict=True))
    return Chances(scenario=scenario, draws=1000, chances=found)


def curve(names=("a", "b", "c")):
    points = [(37, WinRate(0.1, 0.08, 0.12, 1000)), (50, WinRate(0.9, 0.88, 0.92, 1000))]
    scenario = odds(names).scenario
    return CostCurve(
        scenario=scenario, target=names[1], points=tuple(CurvePoint(*p, ()) for p in points)
    )


def rows(shown):
    return shown.to_frame().to_dict("records")


def test_the_table_has_the_cost_without_diffusion(monkeypatch):
    monkeypatch.setattr("groundswell.views.notebook.COMPARISON_SECONDS", 0)
    # With no diffusion b trails a and c by 96 points each, and a shift takes 3 off those gaps' sum.
    found = gs.solve(PAPER_EXAMPLE, ["b"], time_limit=0)
    assert "Proved Cost without b 30 yes 64 " in words(found._repr_html_().replace("<t", " <t"))


def test_a_challenger_who_was_ruled_out_needs_more():
    margin = gs.margin(TREES, rule="irv", time_limit=0)
    last = margin[-1]
    for shown in (margin, last):
        assert f"needs more than {last.lower_bound - 1}" in words(shown._repr_html_())
        assert "No winning campaign" not in shown._repr_html_()


def test_a_diffusion_that_cycles_names_no_single_winner():
    run = gs.diffuse("periodic")
    assert sorted(run.cycle) == [("a",), ("b",), ("c",)]
    for text in (words(run._repr_html_()), groundswell("diffuse", "periodic").out):
        assert "There is no final winner" in text
        assert "After diffusion" not in text
    assert " winners=" not in repr(run)
    assert gs.diffuse("periodic", rounds=7).cycle == ()


def test_a_plan_under_chance_reads_as_neither_certain_nor_a_failed_proof():
    plan = gs.Move(tuple("cba"), tuple("bca"), 50)
    likely = replace(result("b", 50, 0, plan), win_rate=WinRate(0.932, 0.9147, 0.9461, 1000))
    found = results(
        tipped().scenario, likely, replace(result("a", None, 0), seconds=1), turnout=0.95
    )
    said = "For a cost of 50, b wins in 93.2% of 1,000 fresh draws (95% interval: 91.4% to 94.7%)."
    for html in (likely._repr_html_(), found._repr_html_(), gs.report(found).html):
        assert said in words(html)
        assert not any(claim in words(html) for claim in ("0 to 50", "at most", "wins for a cost"))
    assert "No campaign was found that gives a a chance of 90%." in words(found._repr_html_())


def test_data_frames_hold_the_figures():
    assert rows(tipped()["b"]) == [{"from": "c > b > a", "to": "b > c > a", "voters": 37}]
    assert tipped().to_frame().set_index("target").loc["b", ["cost", "cost_without"]].tolist() == [
        37,
        74,
    ]
    assert rows(gs.diffuse(PAPER_EXAMPLE))[-1] == {"step": 2, "ballot": "c > a > b", "voters": 73}
    assert (
        gs.diffuse("ages").to_frame().query("step == 0").groupby("group").voters.sum().sum() == 1200
    )
    final = gs.count(TREES, rule="irv").to_frame().query("round == 3")
    assert dict(zip(final.candidate, final.votes, strict=True)) == {"Maple": 518, "Oak": 440}
    assert rows(odds())[1] == {"candidate": "b", "rate": 0.9, "low": 0.8798, "high": 0.9171}
    assert curve().to_frame().cost.tolist() == [37, 50]


def test_chances_are_bars_with_intervals():
    (axes,) = odds().plot().axes
    assert [bar.get_width() for bar in axes.patches] == [0.9, 0.1, 0]
    assert list(axes.lines[0].get_xdata()) == [0.8798, 0.9171]
    assert "b 90.0% 87.9% to 91.8%" in words(odds()._repr_html_())


def test_a_trajectorys_plot_follows_first_choices():
    (axes,) = gs.diffuse(PAPER_EXAMPLE).plot().axes
    assert [list(line.get_ydata()) for line in axes.lines] == [
        [63, 73, 73],
        [63, 73, 73],
        [20, 0, 0],
    ]


@pytest.mark.parametrize(
    "make",
    [
        lambda names: tipped(names)[names[1]],
        lambda names: gs.count(tipped(names).scenario, rule="irv"),
        lambda names: gs.count(tipped(names).scenario, rule="maximin"),
        lambda names: gs.diffuse(tipped(names).scenario),
        odds,
        curve,
    ],
    ids=["result", "runoff", "scores", "trajectory", "chances", "curve"],
)
def test_names_stay_text(make):
    shown = make(HOSTILE)
    assert HOSTILE[1] in words(shown._repr_html_())
    assert "<img" not in shown._repr_html_()
    with rc_context({"svg.fonttype": "none"}):
        shown.plot().savefig(image := StringIO(), format="svg")
    assert "$x^2$" in unescape(image.getvalue())


def test_a_plain_solve_says_how_its_plan_fares_at_95_percent_turnout():
    done = groundswell("solve", PAPER, "--target", "b", "--time-limit", 0)
    said = re.search(
        r"With 95% turnout this plan wins (\d+) times in 100.*--turnout 0.95", done.out
    )
    assert int(said[1]) < 90


def test_after_ctrl_c_the_targets_that_were_never_reached_are_not_tried(monkeypatch):
    def interrupted(problem, options):
        raise gs.Interrupted([result("a", 0, 0)])

    monkeypatch.setattr("groundswell.solvers.results.solve_problem", interrupted)
    done = groundswell("solve", PAPER, "--diffusion", "none")
    assert {"b not tried no", "Not tried: b."} <= set(done.lines)
    assert "No winning campaign" not in done.out


@pytest.mark.parametrize("schedule", ["sync", "optimistic"])
def test_strategic_voters_show_by_the_ballot_that_they_cast(schedule):
    # c trails in the poll, so its voters put a first, beside those who sincerely do.
    scenario = gs.build_scenario(
        rule="plurality",
        candidates=["a", "b", "c"],
        groups={"all": {"voters": {"a>c>b": 4, "b>a>c": 5, "c>a>b": 3}}},
        diffusion={"process": "strategic", "reach": "all", "rounds": 3, "schedule": schedule},
    )
    run = gs.diffuse(scenario)
    assert [("".join(b.ranking), b.voters) for b in run.states[-1]] == [("acb", 7), ("bac", 5)]
    assert "a > c > b 4 7" in words(run._repr_html_().replace("<t", " <t"))
    report = gs.report(results(scenario))
    assert "Once opinions spread" in words(report.html) and "a wins." in words(report.html)
    assert "These are the ballots cast" in report.html


def test_a_frame_has_the_table_s_costs_as_whole_numbers():
    frame = gs.solve(PAPER).to_frame()
    assert frame.cost_without.tolist() == [0, 64, 0]
    frame = gs.margin(TREES, rule="irv").to_frame()
    assert (str(frame.cost.dtype), frame.cost[0]) == ("Int64", 11)
    assert frame.cost.isna().any()
    assert frame.cost.isna().equals(frame.status == "unknown")
