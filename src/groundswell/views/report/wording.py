"""What the report says beyond the sentences that it shares with the terminal."""

import os
from pathlib import Path

from groundswell.model.ballots import named
from groundswell.scenario import Scenario
from groundswell.solvers.margin import Margin
from groundswell.solvers.results import Results
from groundswell.views.report.story import Step, Story
from groundswell.views.sentences import (
    SCHEDULES,
    UNITS,
    counted,
    describe_run,
    describe_size,
    listed,
    step_noun,
    who_wins,
)

DISCLAIMER = "These results describe a model, not a forecast of real voters."
AS_RECORDED = "These are facts about the ballots as they were read, not a forecast of real voters."

MOST_NAMED = 4
"""Tied winners in a heading."""


def rule_name(scenario: Scenario) -> str:
    name = scenario.rule.name
    proper = name in ("borda", "copeland", "condorcet", "smith", "bucklin", "schulze", "kemeny")
    return "instant runoff (irv)" if name == "irv" else name.title() if proper else name


def file_name(file: str) -> str:
    """Without its folders, which are no business of a page's reader."""
    return Path(file).name or Path(file).resolve().name


def subject(scenario: Scenario) -> list[str]:
    """The contest, its file, and the size of the election."""
    reading = scenario.reading
    named_by = filter(None, (reading.contest, reading.file and file_name(reading.file)))
    return [*named_by, *describe_size(scenario)]


def notices(scenario: Scenario, *others: str | None) -> list[str]:
    """What a reader must know before trusting the headline."""
    return [_pathless(scenario, each) for each in (*scenario.reading.warnings, *others) if each]


def set_aside(scenario: Scenario) -> list[str]:
    reading, lines = scenario.reading, []
    if reading.blank:
        lines.append(f"Blank, and so not counted: {counted(reading.blank, 'ballot')}.")
    if repairs := [
        f"{kind} ({n:,})" for kind, n in reading.touched.items() if n and kind != "blank"
    ]:
        lines.append(
            f"Repaired before the count, by kind and number of ballots: {listed(repairs)}."
        )
    lines += [_pathless(scenario, note) for note in reading.notes if note not in reading.warnings]
    return lines or ["Nothing: every ballot was counted as it was read."]


def _pathless(scenario: Scenario, text: str) -> str:
    file = Path(scenario.reading.file or "")
    for folder in (file.resolve().parent, file.parent):
        if folder.name:
            text = text.replace(f"{folder}{os.sep}", "")
    return text


def verdict(scenario: Scenario, step: Step) -> str:
    winners = named(step.standings.winners, scenario.candidates)
    return who_wins(winners) if len(winners) <= MOST_NAMED else f"{len(winners):,} candidates tie"


def headline(scenario: Scenario, unaided: Story) -> list[str]:
    """Who wins when nobody campaigns."""
    now = f"As the ballots stand, {verdict(scenario, unaided.steps[0])}."
    if scenario.diffusion.schedule == "none":
        return [now]
    caveat = describe_run(scenario) + " with nothing left to chance" * bool(
        scenario.turnouts or scenario.diffusion.adoption < 1
    )
    first, last = unaided.steps[0], unaided.steps[-1]
    later = verdict(scenario, last)
    if last.standings.winners == first.standings.winners:
        later = " still ".join(later.rsplit(" ", 1))
    return [now, f"Once opinions spread{caveat}, {later}."]


def unit_of_cost(scenario: Scenario) -> str:
    deeds = [UNITS.get(action.name, f"buys one {action.name}") for action in scenario.actions]
    parts = [f"One unit of cost {', or '.join(deeds)}."] if deeds else []
    if any(group.price != 1 for group in scenario.groups):
        parts.append("That is multiplied by the price of the voter's group.")
    if scenario.listed:
        parts.append("The moves that the scenario lists have their own costs.")
    return " ".join(parts)


def how_opinions_spread(scenario: Scenario) -> str:
    diffusion = scenario.diffusion
    if diffusion.schedule == "none":
        return "Opinions do not spread: the ballots are counted as a campaign leaves them."
    if diffusion.process.settles:
        return (
            "Voters adopt a neighbouring ballot when it holds a majority among their own ballot"
            " and its neighbours."
        )
    return "Who hears whom is set by the scenario, so voters need not move along a line."


def count_settings(scenario: Scenario) -> dict[str, str]:
    file = scenario.reading.file
    return _filled(
        {
            "File": file and file_name(file),
            "Voters": f"{scenario.voters:,}, of {counted(len(scenario.society), 'type')}",
            "Rule": scenario.rule.name,
            "Tie-break": scenario.rule.name == "irv" and scenario.tie_break,
        }
    )


def settings(results: Results) -> dict[str, str]:
    scenario, options = results.scenario, results.options
    diffusion, turnout = scenario.diffusion, scenario.turnout
    shared = "in all" if isinstance(results, Margin) else "for each target"
    spreads = diffusion.schedule != "none"
    rows: dict[str, object] = {
        "A tie for first": "is not a win" if scenario.unique else "is a win",
        "Action": scenario.action,
        "Schedule": SCHEDULES[diffusion.schedule],
        "Process": spreads and diffusion.process.name,
        "Horizon": spreads
        and diffusion.rounds is not None
        and counted(diffusion.rounds, step_noun(scenario)),
        "Turnout": bool(scenario.turnouts)
        and (
            ", ".join(f"{g}: {q:g}" for g, q in turnout.items())
            if isinstance(turnout, dict)
            else turnout
        ),
        "Adoption": diffusion.adoption < 1 and float(diffusion.adoption),
        "Chance wanted": scenario.by_chance and float(scenario.chance),
        "Sampling": len(scenario.worlds) > 1
        and f"a plan must win on {scenario.worlds_needed:,} of {len(scenario.worlds):,} networks",
        "Budget": options.budget is not None and f"{options.budget:,}",
        "Method": options.method + (f" on {options.solver}" if options.solver else ""),
        "Time limit": f"{options.time_limit:g} s {shared}" if options.time_limit else "none",
        "Seed": str(options.seed),
    }
    return count_settings(scenario) | _filled(rows)


def _filled(rows: dict[str, object]) -> dict[str, str]:
    return {name: str(value) for name, value in rows.items() if value}
