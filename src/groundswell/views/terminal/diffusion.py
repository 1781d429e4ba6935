"""What `diffuse` shows."""

from collections import Counter
from collections.abc import Iterator, Sequence

from rich.console import RenderableType

from groundswell.model.result import NamedType
from groundswell.trajectory import Outcome, Trajectory
from groundswell.views.sentences import Table, counted, describe_rule, first_few, who_wins
from groundswell.views.terminal.console import SafeConsole, heading, indented, table_view
from groundswell.views.trajectories import STATES_SHOWN, describe_trajectory, states_table

OUTCOMES_SHOWN = 12


def trajectory_view(trajectory: Trajectory, planned: bool = False) -> Iterator[RenderableType]:
    yield from heading(trajectory.scenario, describe_rule(trajectory.scenario))
    if planned:
        yield "The start is the election as the saved plan leaves it."
    yield from table_view(_fitted(trajectory))
    yield ""
    yield from describe_trajectory(trajectory)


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


def _fitted(trajectory: Trajectory) -> Table:
    """On a narrow screen, rounds give way, so that ballots have up to half of it."""
    whole, width = states_table(trajectory), SafeConsole().width
    room = width - min(max(len(row[0]) for row in whole.rows), width // 2)
    fit = max(2, room // (3 + max(len("Round 1"), len(whole.headings[-1]))))
    return whole if fit >= STATES_SHOWN else states_table(trajectory, fit)
