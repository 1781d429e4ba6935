"""The report as one HTML page, with its style, its script and its data inside."""

from base64 import b64encode
from collections.abc import Sequence
from dataclasses import replace
from hashlib import sha256
from typing import Any

from markupsafe import Markup

from groundswell.model.result import Result
from groundswell.naming import Names
from groundswell.problem import Problem
from groundswell.replay import price
from groundswell.scenario import Scenario
from groundswell.solvers.chance.results import Chances, CostCurve
from groundswell.solvers.results import Results
from groundswell.views.counts import tie_notes
from groundswell.views.key import Badge, key_of
from groundswell.views.report import costs, wording
from groundswell.views.report.drawing import draw
from groundswell.views.report.markup import readable, render
from groundswell.views.report.story import Story

MOST_MOVES = 2000
"""In all the tables together, which share them equally."""


def page(
    results: Results,
    stories: Sequence[Story],
    command: str,
    odds: Sequence[Chances],
    curve: CostCurve | None,
) -> str:
    """The first story is the one with no campaign; the rest are those of the cheapest plans."""
    scenario = results.scenario
    key = key_of(scenario)
    script = render("page.js")
    challengers = [result for result in costs.cheapest_first(results) if result.plan]
    most_moves = max(MOST_MOVES // max(len(challengers), 1), 1)
    return render(
        "page.html",
        results=results,
        scenario=scenario,
        odds=odds,
        curve=curve,
        notices=wording.notices(
            scenario,
            *tie_notes(scenario, stories[0].steps[0].society, stories[0].steps[-1].society),
        ),
        settings={"Set aside": " ".join(wording.set_aside(scenario))} | wording.settings(results),
        ranked=costs.cheapest_first(results),
        plans=[(result, _prices(scenario, result, most_moves)) for result in challengers],
        told=len(stories) - 1,
        key={badge.name: badge for badge in key},
        headline=wording.headline(scenario, stories[0]),
        wording=wording,
        chart=costs.chart(results),
        gap=costs.GAP,
        command=command,
        data={
            "key": [replace(badge, name=readable(badge.name)) for badge in key],
            "stories": [_story_data(scenario, story, key) for story in stories],
        },
        script=Markup(script),
        script_hash=b64encode(sha256(script.encode()).digest()).decode(),
    )


def _prices(scenario: Scenario, result: Result, most: int) -> list[int]:
    problem, names = Problem(scenario, scenario.candidates.index(result.target)), Names(scenario)
    return [price(problem, names.plan([move])) for move in result.plan[:most]]


def _story_data(scenario: Scenario, story: Story, key: Sequence[Badge]) -> dict[str, Any]:
    low, high = story.span
    return {
        "target": story.target,
        "caveat": story.caveat,
        "low": low,
        "high": high,
        "drawing": draw(scenario, story, key),
        "steps": [
            {
                "title": step.title,
                "event": readable(f"{step.event} Counted now, {wording.verdict(scenario, step)}."),
                "campaign": step.campaign,
                "measure": step.standings.measure,
                "rows": step.standings.rows,
            }
            for step in story.steps
        ],
    }
