from dataclasses import dataclass
from typing import Annotated

from typer import Option

from groundswell.cli.bundles import given
from groundswell.cli.options import (
    ACTION_HELP,
    SCHEDULE_HELP,
    TIE_BREAK_HELP,
    Budget,
    File,
    Json,
    Settings,
)
from groundswell.cli.output import show, show_json, tell, tell_reading
from groundswell.cli.reading import Reader
from groundswell.cli.saving import PagePath, Saving, check_page, save_page
from groundswell.cli.solving import Solving
from groundswell.solvers.core.options import Options


@dataclass(frozen=True, kw_only=True)
class AuditSettings(Settings):
    diffusion: Annotated[
        str | None, Option(metavar="NAME", help=SCHEDULE_HELP, show_default="none")
    ] = None
    action: Annotated[
        str | None, Option(metavar="NAMES", help=ACTION_HELP, show_default="replace")
    ] = None
    tie_break: Annotated[
        str | None, Option(metavar="index|any", help=TIE_BREAK_HELP, show_default="any")
    ] = None


@dataclass(frozen=True, kw_only=True)
class JointSolving(Solving):
    time_limit: Annotated[
        float, Option(metavar="S", help="Seconds for all challengers together; 0 for no limit.")
    ] = Options.time_limit


def margin(
    *,
    file: File,
    settings: AuditSettings,
    budget: Budget = None,
    solving: JointSolving,
    json: Json = False,
    output: PagePath = None,
    saving: Saving,
    reader: Reader,
) -> None:
    """Find how close an election was: the cheapest change of winner.

    With --rule irv, this is the margin of victory that audits use. A scenario keeps its own
    settings in place of the defaults here, and an RCTab config gives the rule.
    """
    from groundswell.api import diffuse
    from groundswell.api.margins import load_for_margin, margin_of
    from groundswell.counting.recount import real_count
    from groundswell.formats.results.counts import margin_document
    from groundswell.views.counts import describe_tie
    from groundswell.views.terminal.margin import margin_view
    from groundswell.views.terminal.progress import showing_progress

    saving.check(file)
    check_page(output, file, json)
    with showing_progress() as progress:
        options = Options(**given(solving), budget=budget, progress=progress)
        scenario = load_for_margin(file, **given(settings), **given(reader))
        tell_reading(scenario.reading, warn=json)
        scenario.diffusion.require_horizon()
        real = real_count(scenario)  # first, so that little is left to do after Ctrl-C
        found = margin_of(scenario, options, settings.rule, given(reader))
    if json:
        show_json(margin_document(found, real))
    elif output != "-":
        show(margin_view(found, real))
    for note in filter(None, (json and describe_tie(real), *found.notes)):
        tell(f"Warning: {note}")
    if output is not None:
        from groundswell.views.report.audit import page

        save_page(page(found), output)
    if saving.wanted and found.results and found[0].cost is not None:
        saving.save(diffuse(scenario, plan=found))
    elif saving.wanted:
        tell("There is no plan, so no ballots were saved.")
    if found.interrupted:
        raise KeyboardInterrupt
