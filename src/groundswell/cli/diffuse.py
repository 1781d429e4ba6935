from math import inf
from time import perf_counter
from typing import TYPE_CHECKING, Annotated

from groundswell.cli.bundles import Option, given
from groundswell.cli.options import File, Json, Rounds, Rule, Schedule, TieBreak
from groundswell.cli.output import show, show_json, tell, tell_reading
from groundswell.cli.reading import Reader
from groundswell.cli.saving import Saving
from groundswell.errors import InputError
from groundswell.solvers.core.options import Options

if TYPE_CHECKING:
    from groundswell.trajectory import Outcome, Trajectory

Order = Annotated[
    str | None,
    Option(
        metavar="TYPES",
        help='Move these types, one at a time: "b>c>a, c>b>a", or in a scenario "young: a>b>c".',
    ),
]
Outcomes = Annotated[
    bool, Option("--outcomes", help="List every state in which a one-at-a-time order can end.")
]
Patience = Annotated[
    float, Option(metavar="S", min=0, help="Seconds to spend on --outcomes; 0 for no limit.")
]
Plan = Annotated[
    str | None,
    Option(metavar="RESULT.json", help="Carry out a saved plan first, under its settings."),
]
Whose = Annotated[str | None, Option(metavar="NAME", help="Whose plan, if there are several.")]


def diffuse(
    *,
    file: File,
    rule: Rule = None,
    diffusion: Schedule = None,
    tie_break: TieBreak = None,
    rounds: Rounds = None,
    order: Order = None,
    outcomes: Outcomes = False,
    time_limit: Patience = Options.time_limit,
    plan: Plan = None,
    target: Whose = None,
    json: Json = False,
    saving: Saving,
    reader: Reader,
) -> None:
    """Show opinions spreading round by round, and who wins before and after."""
    from groundswell import api
    from groundswell.formats.results.writing import trajectory_document
    from groundswell.views.terminal.diffusion import outcomes_view, trajectory_view
    from groundswell.views.trajectories import deciding_ties

    if saving.save_after_plan is not None and plan is None:
        raise InputError("--save-after-plan needs a --plan")
    saving.check(file)
    trajectory = api.diffuse(
        file,
        plan=plan,
        target=target,
        order=order,
        rule=rule,
        diffusion=diffusion,
        tie_break=tie_break,
        rounds=rounds,
        **given(reader),
    )
    tell_reading(trajectory.scenario.reading, warn=json)
    endings, stop = _outcomes(trajectory, time_limit) if outcomes else (None, None)
    saving.save(trajectory)
    if json:
        show_json(trajectory_document(trajectory, endings, complete=stop is None))
        for note in deciding_ties(trajectory):
            tell(f"Warning: {note}")
    else:
        listing = () if endings is None else outcomes_view(endings, complete=stop is None)
        show([*trajectory_view(trajectory, planned=plan is not None), *listing])
    if isinstance(stop, KeyboardInterrupt):
        raise stop


def _outcomes(
    trajectory: "Trajectory", seconds: float
) -> "tuple[list[Outcome], BaseException | None]":
    """The outcomes found, and what cut the search short, if anything did."""
    deadline = perf_counter() + (seconds or inf)

    def watch() -> None:
        if perf_counter() > deadline:
            raise TimeoutError

    found: list[Outcome] = []
    try:
        found.extend(trajectory.outcomes(watch))
    except (TimeoutError, KeyboardInterrupt) as stop:
        return found, stop
    return found, None
