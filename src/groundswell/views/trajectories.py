"""A run of diffusion as a table and in plain sentences."""

from collections import Counter

from groundswell.model.society import VoterType, as_cast
from groundswell.naming import Names
from groundswell.scenario import Scenario
from groundswell.trajectory import Trajectory
from groundswell.views import sentences
from groundswell.views.counts import tie_notes
from groundswell.views.sentences import Table, counted, first_few, listed, step_noun, who_wins

TYPES_SHOWN = 24
STATES_SHOWN = 7


def states_table(trajectory: Trajectory, most: int = STATES_SHOWN) -> Table:
    """A row for each type and a column for each state; of many, the heaviest and the outermost."""
    scenario, last = trajectory.scenario, len(trajectory.societies) - 1
    steps = [*range(min(last, most - 1)), last]
    societies = [as_cast(trajectory.societies[step]) for step in steps]
    peak: Counter[VoterType] = Counter()
    for society in societies:
        peak |= Counter(society)
    types = sorted(peak, key=lambda own: (-peak[own], own))[:TYPES_SHOWN]
    types.sort(key=lambda own: (-societies[0].get(own, 0), own))
    hidden = (
        (len(peak) - len(types), "lighter type"),
        (last + 1 - len(steps), step_noun(scenario)),
    )
    left_out = [counted(number, kind) for number, kind in hidden if number]
    named_type = Names(scenario).named_type
    return Table(
        ["Ballot", *(step_title(scenario, step) for step in steps)],
        [[str(named_type(t)), *(f"{each.get(t, 0):,}" for each in societies)] for t in types],
        f"Left out: {listed(left_out)}, which --json lists." if left_out else "",
    )


def step_title(scenario: Scenario, step: int) -> str:
    """Where the count has rounds of its own, a round of diffusion is called so."""
    noun = step_noun(scenario)
    if noun == "round" and scenario.rule.name in ("irv", "bucklin"):
        noun = "diffusion round"
    return f"{noun.capitalize()} {step}" if step else "Start"


def describe_trajectory(trajectory: Trajectory) -> list[str]:
    scenario = trajectory.scenario
    lines = [f"Order: {first_few(trajectory.order)}."] if trajectory.order else []
    lines += [_ending(trajectory), *sentences.describe_process(scenario)]
    if scenario.sampling is not None:
        lines.append("Every uncertain arc is present in this run.")
    lines.append(f"Before diffusion, {who_wins(trajectory.winners_before)}.")
    if trajectory.cycle:
        turns = first_few([who_wins(winners) for winners in trajectory.cycle])
        return [*lines, f"There is no final winner. Over one cycle: {turns}."]
    return [*lines, f"After diffusion, {who_wins(trajectory.winners)}.", *deciding_ties(trajectory)]


def deciding_ties(trajectory: Trajectory) -> list[str]:
    return tie_notes(trajectory.scenario, trajectory.societies[0], trajectory.societies[-1])


def _ending(trajectory: Trajectory) -> str:
    scenario, steps = trajectory.scenario, len(trajectory.societies) - 1
    noun = step_noun(scenario)
    if scenario.diffusion.schedule == "none":
        return "Diffusion is off."
    if trajectory.period is not None:
        return f"Opinions never settle: they repeat every {counted(trajectory.period, noun)}."
    if trajectory.unfinished:
        return "The order ends while a type can still move."
    if steps == scenario.diffusion.rounds:
        return f"Diffusion stops at its horizon of {counted(steps, noun)}."
    return f"Opinions settle after {counted(steps, noun)}." if steps else "No opinion changes."
