"""What a setting does, on rows whose answers are known."""

from dataclasses import replace

from groundswell.studies.rows import Row
from groundswell.studies.trials import gather
from groundswell.views.study.costs import cost_figures
from groundswell.views.study.summary import summarise

BLANK = Row(
    run=1,
    candidates=3,
    voters=9,
    seed=0,
    rule="irv",
    action="shift",
    diffusion="none",
    target="b",
    method="auto",
    status="feasible",
    seconds=1.0,
    time_limit=9,
    winners_before="a",
)


def both(file, without, bound, cost, after="a"):
    row = replace(BLANK, file=file, cost=without, lower_bound=without)
    return [row, replace(row, diffusion="sync", lower_bound=bound, cost=cost, winners_after=after)]


TRIALS = gather(
    [
        *both("<i>$x$.soc", 10, 0, 0, after="b"),
        *both("cheaper.soc", 10, 1, 5),
        *both("same.soc", 10, 10, 10),
        *both("dearer plan, but open.soc", 10, 2, 30),
        *both("dearer, with no plan.soc", 10, 11, None),
    ]
)


def test_a_dearer_plan_is_no_proof_of_a_dearer_optimum():
    summary = summarise(TRIALS, ["auto"], 9)
    _, winners, files, plans, proofs = summary.tables
    assert winners.rows == [["irv", "5", "1", "20%"]]
    assert files.rows == [["<i>$x$.soc", "irv", "a", "b"]]
    assert plans.rows[1][1:] == [
        "sync",
        "5",
        "4",
        "7.5",
        "1",
        "2",
        "1",
        "1",
        "0.75",
        "0.38 to 1.50",
    ]
    assert proofs.rows[1][1:] == ["sync", "5", "2", "2", "2", "1", "1", "1", "0.15"]
    assert "<i>" not in summary.html()


def test_plans_and_bounds_have_marks_of_their_own():
    figures = dict(cost_figures(TRIALS))
    assert list(figures) == ["cost-by-diffusion", "pairs-by-diffusion", "winners"]
    [axes] = figures["pairs-by-diffusion"].axes
    marks = {
        marker: [y for line in axes.lines if line.get_marker() == marker for y in line.get_ydata()]
        for marker in "o_"
    }
    assert marks == {"o": [0, 5, 10, 30], "_": [0, 1, 10, 2, 11]}
    assert axes.get_title() == "irv (5 problems, 1 with no plan)"


def test_files_are_the_setting_when_nothing_else_varies():
    [(name, figure)] = cost_figures([trial for trial in TRIALS if trial.first.diffusion == "none"])
    figure.draw_without_rendering()
    assert name == "cost-by-file"
    assert figure.axes[0].get_xticklabels()[0].get_text() == r"<i>\$x\$.soc"
