"""The views behind `display`: each public object in a notebook, in the notebook's own style."""

import re
from contextlib import suppress
from dataclasses import replace
from functools import singledispatch
from typing import TYPE_CHECKING, Any

from markupsafe import escape

from groundswell.api.verifying import Verification
from groundswell.counting import Count
from groundswell.counting.recount import real_count
from groundswell.model.election import Election
from groundswell.model.result import Result
from groundswell.naming import Names
from groundswell.scenario import Scenario
from groundswell.solvers.chance.results import Chances, CostCurve
from groundswell.solvers.core.options import Options
from groundswell.solvers.margin import Margin
from groundswell.solvers.results import Results, solve_targets
from groundswell.trajectory import Trajectory
from groundswell.views import chances, counts, margins, sentences, trajectories
from groundswell.views.answers import cost_table, describe_checks
from groundswell.views.report.costs import cheapest_first
from groundswell.views.report.markup import render
from groundswell.views.report.wording import subject
from groundswell.views.sentences import Table, counted

if TYPE_CHECKING:
    from matplotlib.figure import Figure
    from pandas import DataFrame

MOST_ROWS = 12
COMPARISON_SECONDS = 5
"""For the costs without diffusion of all targets together."""
COST_COLUMNS = ("cost", "lower_bound", "cost_without")
"""Whole numbers that may be missing, which pandas would otherwise make floats."""


def frame(shown: object) -> "DataFrame":
    from pandas import DataFrame, array

    from groundswell.views.frames import records

    columns, data = records(_compared(shown) if type(shown) is Results else shown)
    table = DataFrame(data, columns=columns)
    for place, name in enumerate(columns):
        if name in COST_COLUMNS:
            with suppress(OverflowError):
                table[name] = array([row[place] for row in data], dtype="Int64")
    return table


def plot(shown: object, figure: "Figure | None") -> "Figure":
    from groundswell.views.figures import draw

    return draw(shown, figure)


def framed(page: str) -> str:
    """A whole page, walled off from the notebook's styles and scripts."""
    return (
        '<iframe title="Groundswell report" sandbox="allow-scripts" width="100%" height="760"'
        f' style="border: 0" srcdoc="{escape(page)}"></iframe>'
    )


@singledispatch
def html(shown: object) -> str:
    return _cell(repr(shown))


@html.register
def _result(result: Result) -> str:
    return _cell(result)


@html.register
def _results(results: Results) -> str:
    scenario = results.scenario
    return _cell(
        *_heading(scenario, sentences.describe_settings(scenario)),
        cost_table(_compared(results)),
        *cheapest_first(results),
        scenario=scenario,
        budget=results.options.budget,
    )


@html.register
def _margin(margin: Margin) -> str:
    scenario, real = margin.scenario, real_count(margin.scenario)
    recount = margins.explain(margin, real)
    return _cell(
        *_heading(scenario, sentences.describe_settings(scenario)),
        " ".join([*margins.describe_present(margin), margins.describe_margin(margin)]),
        counts.describe_tie(real),
        *margin.notes,
        recount and " ".join(counts.describe_parting(recount)),
        recount and counts.parting_table(recount, MOST_ROWS),
        margins.challenger_table(margin) if margin.results else None,
        margins.best_plan(margin),
        scenario=scenario,
    )


@html.register
def _count(count: Count) -> str:
    return _cell(
        *_heading(count.scenario, sentences.describe_rule(count.scenario)),
        counts.describe_outcome(count),
        counts.describe_tie(count),
        *count.notes,
        counts.rounds_table(count, MOST_ROWS, MOST_ROWS),
        counts.describe_condorcet(count),
    )


@html.register
def _trajectory(run: Trajectory) -> str:
    return _cell(
        *_heading(run.scenario, sentences.describe_rule(run.scenario)),
        trajectories.states_table(run),
        " ".join(trajectories.describe_trajectory(run)),
    )


@html.register
def _chances(found: Chances) -> str:
    return _cell(
        *_heading(found.scenario, chances.describe_draws(found.scenario)),
        chances.describe_chances(found),
        found,
        " ".join(chances.chances_notes(found)),
    )


@html.register
def _curve(curve: CostCurve) -> str:
    return _cell(
        *_heading(curve.scenario, chances.describe_draws(curve.scenario)),
        f"What each cost buys {curve.target}:",
        curve,
        chances.curve_table(curve),
        chances.CAVEAT,
    )


@html.register
def _verification(verification: Verification) -> str:
    scenario = verification.scenario
    top = [] if scenario is None else _heading(scenario, sentences.describe_settings(scenario))
    return _cell(*top, *describe_checks(verification))


@html.register(Election)
@html.register(Scenario)
def _society(source: Election | Scenario) -> str:
    scenario = Scenario.of(source)
    society, named_type = scenario.society, Names(scenario).named_type
    heaviest = sorted(society, key=lambda own: -society[own])[:MOST_ROWS]
    hidden = len(society) - len(heaviest)
    return _cell(
        *_heading(scenario, sentences.describe_settings(scenario) * (source is scenario)),
        sentences.sentence(f"Candidates: {sentences.some(scenario.candidates, 30)}"),
        Table(
            ["Ballot", "Voters"],
            [[str(named_type(own)), f"{society[own]:,}"] for own in heaviest],
            f"Left out: {counted(hidden, 'lighter type')}, which to_frame() lists." * (hidden > 0),
        ),
    )


def _heading(scenario: Scenario, settings: str) -> list[str]:
    return [f"{settings} {', '.join(subject(scenario))}.".strip(), *scenario.reading.warnings]


def _compared(results: Results) -> Results:
    """With the costs without diffusion, which `solve` leaves until someone looks."""
    scenario = results.scenario
    needless = results.without_diffusion or results.interrupted or not results.results
    if needless or scenario.by_chance or scenario.diffusion.schedule == "none":
        return results
    options = Options(
        budget=results.options.budget,
        threads=results.options.threads,
        time_limit=COMPARISON_SECONDS / len(results),
    )
    targets = [scenario.candidates.index(result.target) for result in results]
    still = solve_targets(scenario.with_settings(diffusion="none"), options, targets)
    return replace(results, without_diffusion={result.target: result for result in still})


def _for_python(part: object) -> object:
    """Here it is the data frame, and not an option, that has what a table leaves out."""
    if isinstance(part, Table):
        return part._replace(left_out=re.sub("(count )?--json", "to_frame()", part.left_out))
    return part


def _cell(*parts: Any, scenario: Scenario | None = None, budget: int | None = None) -> str:
    """Sentences, tables, results and pictures, one under another. Empty parts are passed over."""
    kinds = [(type(part).__name__, _for_python(part)) for part in parts if part]
    cell = render("notebook.html", parts=kinds, scenario=scenario, budget=budget)
    # A notebook typesets what lies between two dollar signs, unless a tag parts them.
    return cell.replace("$", "<span>$</span>")
