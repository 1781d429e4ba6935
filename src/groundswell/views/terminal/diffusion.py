"""What `diffuse` shows."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from heapq import nlargest

from rich.console import RenderableType

from groundswell.model.result import NamedType
from groundswell.model.society import Society, VoterType
from groundswell.naming import Names
from groundswell.trajectory import Outcome, Trajectory
from groundswell.views.counts import tie_notes
from groundswell.views.sentences import (
    counted,
    describe_rule,
    first_few,
    listed,
    step_noun,
    who_wins,
)
from groundswell.views.terminal.console import SafeConsole, heading, indented, table

TYPES_SHOWN = 24
STATES_SHOWN = 7
OUTCOMES_SHOWN = 12


def trajectory_view(trajectory: Trajectory, planned: bool = False) -> Iterator[RenderableType]:
    scenario = trajectory.scenario
    yield from heading(scenario, describe_rule(scenario))
    if planned:
        yield "The start is the election as the saved plan leaves it."
    yield from _states(trajectory)
    yield ""
    if trajectory.order:
        yield f"Order: {first_few(trajectory.order)}."
    yield _ending(trajectory)
    if scenario.sampling is not None:
        yield "Every uncertain arc is present in this run."
    yield f"Before diffusion, {who_wins(trajectory.winners_before)}."
    yield f"After diffusion, {who_wins(trajectory.winners)}."
    yield from tie_notes(scenario, trajectory.societies[0], trajectory.societies[-1])


def outcomes_view(outcomes: Sequence[Outcome], complete: bool) -> Iterator[RenderableType]:
    yield ""
    states = counted(len(outcomes), "state")
    if complete:
        yield f"One type at a time, diffusion can end in {states}."
    else:
        yield f"The search for outcomes stopped after {states}; --time-limit sets its length."
    tally = Counter(outcome.winners for outcome in outcomes)
    for winners, times in tally.most_common():
        yield f"In {times:,} of them, {who_wins(winners)}."
    for number, (state, winners, order) in enumerate(outcomes[:OUTCOMES_SHOWN], 1):
        blocs = [f"{voters:,} on {NamedType(ranking, group)}" for ranking, voters, group in state]
        yield ""
        yield f"Outcome {number}: {who_wins(winners)}."
        yield indented(f"Voters: {first_few(blocs)}.")
        yield indented(f"Order: {first_few(order) or 'nothing moves'}.")
    if len(outcomes) > OUTCOMES_SHOWN:
        yield ""
        yield f"... and {len(outcomes) - OUTCOMES_SHOWN:,} more, which --json lists."


def _states(trajectory: Trajectory) -> Iterator[RenderableType]:
    """A row for each type and a column for each state; of many, the heaviest and the outermost."""
    last = len(trajectory.societies) - 1
    steps = [*range(min(last, _states_that_fit(trajectory) - 1)), last]
    societies = {step: trajectory.societies[step] for step in steps}
    peak = _peak_weights(societies.values())
    types = sorted(peak, key=lambda own: (-peak[own], own))[:TYPES_SHOWN]
    types.sort(key=lambda own: (-societies[0].get(own, 0), own))
    noun, named_type = step_noun(trajectory.scenario), Names(trajectory.scenario).named_type
    yield table(
        ["Ballot", *(f"{noun.title()} {step}" if step else "Start" for step in steps)],
        [[str(named_type(t)), *(f"{societies[s].get(t, 0):,}" for s in steps)] for t in types],
    )
    left_out = [
        counted(number, kind)
        for number, kind in (
            (len(peak) - len(types), "lighter type"),
            (last + 1 - len(steps), noun),
        )
        if number
    ]
    if left_out:
        yield f"Left out: {listed(left_out)}, which --json lists."


def _states_that_fit(trajectory: Trajectory) -> int:
    """On a narrow screen, rounds give way, so that ballots have up to half of it."""
    names, start = Names(trajectory.scenario), trajectory.societies[0]
    heaviest = nlargest(TYPES_SHOWN, start, key=start.__getitem__)
    longest, width = max(len(str(names.named_type(own))) for own in heaviest), SafeConsole().width
    room = width - min(longest, width // 2)
    return max(2, min(STATES_SHOWN, room // len("   Round 1")))


def _peak_weights(societies: Iterable[Society]) -> dict[VoterType, int]:
    peak: dict[VoterType, int] = {}
    for society in societies:
        for voter_type, weight in society.items():
            peak[voter_type] = max(weight, peak.get(voter_type, 0))
    return peak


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
