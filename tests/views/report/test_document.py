"""The report from Python and from the command line: its words, its size and its figures."""

import re
import shlex
from dataclasses import replace
from html import unescape
from io import StringIO

import pytest
from matplotlib import rc_context
from matplotlib.figure import Figure
from matplotlib.patches import Circle

import groundswell as gs
from groundswell.cli.app import run
from groundswell.solvers.core.options import Options
from report_support import HOSTILE, crowded, result, results, tipped, words
from support import PAPER_EXAMPLE

# Ann leads on first choices, until Cy's two voters follow their three neighbours to Bo.
SMALL = gs.Election.from_rankings({"Ann>Cy>Bo": 4, "Bo>Cy>Ann": 3, "Cy>Bo>Ann": 2})


@pytest.fixture
def file(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    gs.write(SMALL, "ward's 5.soc")
    return "ward's 5.soc"


def test_the_page_opens_with_the_answer(file):
    text = words(gs.report(file, rule="plurality", method="brute", time_limit=0).html)
    sentences = [
        "As the ballots stand, Ann wins. Once opinions spread, Bo wins.",
        "Bo wins with no campaign.",
        "Ann wins for a cost of 1. No cheaper campaign exists.",
        "Cost by candidate",
        "Without diffusion",
        "The plans",
        "Settings",
    ]
    assert re.search(".*".join(map(re.escape, sentences)), text), text


def test_the_page_claims_only_what_is_proved():
    text = words(gs.report(tipped()).html)
    assert "b wins for a cost of 37. A cheaper campaign may exist, but none below 30." in text
    assert "With diffusion: at least 20" in text
    assert "No cheaper" not in text


def test_the_command_has_the_options_with_which_the_election_was_read(tmp_path):
    harbor = gs.read(gs.example("harbor.zip"), contest="Mayor", skipped_ranks=0)
    assert "--contest Mayor --skipped-ranks 0" in words(gs.page(gs.count(harbor)).html)
    (tmp_path / "ward.csv").write_text("1st,2nd,3rd\nAna,Bo,Cy\nBo,Cy,Ana\nAna,Cy,Bo\n")
    ward = gs.read(tmp_path / "ward.csv", rank_columns=[1, 2])
    assert "--rank-columns 1,2 " in words(gs.page(gs.count(ward)).html)


def test_the_command_on_the_page_makes_the_same_page(file, tmp_path):
    options = "--target cy --rule irv --tie-break any --unique --action add,delete --overvotes skip"
    more = "--method brute --budget 3 --rounds 2 --time-limit 0 --seed 4 -o first.html"
    assert run(["report", file, *options.split(), *more.split()]) == 0
    first = (tmp_path / "first.html").read_text(encoding="utf-8")
    command = words(re.search(r'<code id="command">.*?</code>', first)[0])
    assert run(shlex.split(command)[1:]) == 0
    again = (tmp_path / "report.html").read_text(encoding="utf-8")
    # Without diffusion, the search may stop at any plan within the budget.
    chart = re.compile(r'<ul class="costs">.*?</ul>', re.DOTALL)
    assert chart.sub("", again) == chart.sub("", first)


def test_a_report_on_an_object_gives_the_python_that_makes_it(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    report = gs.report(SMALL, ["Bo", "Cy"], diffusion="none", method="brute")
    exec(report.command, {"groundswell": gs, "election": SMALL})
    assert (tmp_path / "report.html").read_text(encoding="utf-8") == report.html


def test_the_page_can_go_to_standard_output(file, capfd):
    assert run(["report", file, "--diffusion", "none", "--method", "brute", "-o", "-"]) == 0
    assert capfd.readouterr().out.startswith("<!doctype html>")


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["-o", "ward's 5.soc"], "overwrite"),
        (["-o", "missing/report.html"], 'no folder "missing"'),
        (["-o", "."], "this is a folder"),
        (["--target", "Zed"], '"Zed"'),
    ],
)
def test_a_slip_is_one_error_and_writes_nothing(file, tmp_path, capsys, arguments, cause):
    before = (tmp_path / file).read_bytes()
    assert run(["report", file, *arguments]) == 2
    (message,) = capsys.readouterr().err.splitlines()
    assert cause in message
    assert [path.read_bytes() for path in tmp_path.iterdir()] == [before]


def test_ctrl_c_saves_what_was_found(file, tmp_path, monkeypatch):
    def interrupted(problem, options):
        raise gs.Interrupted([result("Ann", None, 7)])

    monkeypatch.setattr("groundswell.solvers.results.solve_problem", interrupted)
    assert run(["report", file, "--diffusion", "none"]) == 130
    text = words((tmp_path / "report.html").read_text(encoding="utf-8"))
    assert "Interrupted" in text
    assert "at least 7" in text


def test_twelve_candidates_with_long_plans_take_under_five_megabytes():
    html = gs.report(crowded(12, 1000, moves=400)).html
    assert len(html.encode()) < 5_000_000
    assert html.count("<option") == 13
    assert "Left out: 234 smaller moves" in html


def test_the_cost_figure_draws_a_gap_from_the_bound_to_the_plan():
    (axes,) = gs.report(tipped()).plot_costs().axes
    assert [label.get_text() for label in axes.get_yticklabels()] == ["c", "b", "a"]
    bars = [(bar.get_x(), bar.get_width(), bool(bar.get_hatch())) for bar in axes.patches]
    assert bars[2:5] == [(0, 30, False), (30, 7, True), (0, 74, False)]


def test_the_society_figure_has_area_for_weight():
    mine = Figure()
    figure = gs.report(results(PAPER_EXAMPLE)).plot_society(step=1, figure=mine)
    graph, _ = figure.axes
    areas = sorted(patch.radius**2 for patch in graph.patches if isinstance(patch, Circle))[-4:]
    assert figure is mine
    assert [10 * area / areas[0] for area in areas] == pytest.approx([10, 10, 63, 63], rel=0.01)


def test_the_society_figure_shows_the_start_the_campaign_and_the_end():
    figure = gs.report(tipped()).plot_society("b")
    assert [axes.get_title() for axes in figure.axes[:4:2]] == ["The election", "The campaign"]
    assert "b  (wins)" in [text.get_text() for text in figure.axes[5].texts]
    assert figure._repr_png_().startswith(b"\x89PNG")


def test_characters_that_cannot_be_shown_are_spelled_out(tmp_path):
    report = gs.report(tipped(("a\udcff", "b\nb", "\u202ec")))
    report.save(tmp_path / "report.html")
    report.plot_costs().savefig(tmp_path / "costs.png")
    assert all(name in words(report.html) for name in (r"a\udcff", r"b\nb", r"\u202ec"))


def test_names_are_not_typeset_in_a_figure():
    report = gs.report(tipped(HOSTILE))
    for figure in (report.plot_costs(), report.plot_society(step=0)):
        with rc_context({"svg.fonttype": "none"}):
            figure.savefig(image := StringIO(), format="svg")
        assert HOSTILE[1] in unescape(image.getvalue())


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [({"target": "a"}, "no plan"), ({"step": 99}, "steps go from 0"), ({"group": "x"}, "no group")],
)
def test_a_figure_of_what_is_not_there_is_refused(arguments, cause):
    with pytest.raises(gs.InputError, match=cause):
        gs.report(tipped()).plot_society(**arguments)


def test_a_notebook_shows_a_result_with_its_plan():
    text = words(tipped()["b"]._repr_html_())
    assert text.startswith("b wins for a cost of 37.")
    assert text.endswith("Voters From To 37 c > b > a b > c > a")


def test_a_notebook_leads_with_the_margin():
    # One ballot changed from Ann to Bo leaves Bo ahead, 4 to 3.
    margin = gs.margin(SMALL, rule="plurality", method="brute", time_limit=0)
    assert "With no campaign, Ann wins. The margin is 1 ballot" in words(margin._repr_html_())


def test_a_notebook_tells_a_short_budget_from_an_impossible_win():
    short = result("b", None, 6, status="infeasible")
    table = replace(results(PAPER_EXAMPLE, short), options=Options(budget=3))
    assert "A budget of 3 is not enough" in table._repr_html_()
    assert "A budget of 5 is not enough" in short._repr_html_()
    assert "at any cost" in replace(short, lower_bound=None)._repr_html_()


def test_a_plain_report_shows_what_survives_chance(monkeypatch):
    monkeypatch.setattr("groundswell.views.report.document.CURVE_SHARE", 0.05)
    report = gs.report(PAPER_EXAMPLE, "b", time_limit=0)
    unaided, planned = report.chances
    assert unaided["b"].rate == 0 < planned["b"].rate
    assert {0, report.results["b"].cost} <= {point.cost for point in report.curve.points}
    text = words(report.html)
    assert (
        f"With 95% turnout, the plan for b wins in {planned['b'].rate:.1%} of 2,000 draws." in text
    )
    assert "What each cost buys b" in text
