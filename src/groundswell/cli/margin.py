from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from groundswell.cli.bundles import Option, given
from groundswell.cli.options import (
    ACTION_HELP,
    SCHEDULE_HELP,
    TIE_BREAK_HELP,
    Budget,
    File,
    Json,
    Settings,
)
from groundswell.cli.output import check_output, show, show_json, tell, tell_reading
from groundswell.cli.reading import Reader
from groundswell.cli.saving import PagePath, Saving, check_page, save_page
from groundswell.cli.solving import Solving
from groundswell.errors import InputError
from groundswell.solvers.core.options import Options

if TYPE_CHECKING:
    from groundswell.solvers.margin import Margin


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


Certificate = Annotated[
    str | None,
    Option(metavar="FILE", help="Write the proof of the bound, for verify. Only for irv."),
]


def margin(
    *,
    file: File,
    settings: AuditSettings,
    budget: Budget = None,
    solving: JointSolving,
    json: Json = False,
    output: PagePath = None,
    certificate: Certificate = None,
    saving: Saving,
    reader: Reader,
) -> None:
    """Find how close an election was: the cheapest change of winner.

    With --rule irv, this is the margin of victory that audits use. A scenario keeps its own
    settings in place of the defaults here, and an RCTab config gives the rule.
    """
    from groundswell.api.margins import load_for_margin, margin_of
    from groundswell.certificates import contest_of
    from groundswell.counting.recount import real_count
    from groundswell.formats.results.counts import margin_document
    from groundswell.views.counts import describe_tie
    from groundswell.views.terminal.margin import margin_view
    from groundswell.views.terminal.progress import showing_progress

    saving.check(file)
    check_page(output, file, json)
    if certificate is not None:
        _check_certificate(certificate, file, output)
    with showing_progress() as progress:
        options = Options(**given(solving), budget=budget, progress=progress)
        scenario = load_for_margin(file, **given(settings), **given(reader))
        if certificate is not None:
            contest_of(scenario)  # refuses before the solving, and not after it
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
    _save(found, output, certificate, saving)
    if found.interrupted:
        raise KeyboardInterrupt


def _check_certificate(certificate: str, file: str, output: str | None) -> None:
    check_output(certificate, file)
    if output is not None and Path(output).resolve() == Path(certificate).resolve():
        raise InputError("the page and the certificate need a file each", certificate)


def _save(found: "Margin", output: str | None, certificate: str | None, saving: Saving) -> None:
    from groundswell.api.certifying import save_certificate
    from groundswell.api.diffusing import diffuse

    if output is not None:
        from groundswell.views.report.audit import page

        save_page(page(found), output)
    if saving.wanted and found.results and found[0].cost is not None:
        saving.save(diffuse(found.scenario, plan=found))
    elif saving.wanted:
        tell("There is no plan, so no ballots were saved.")
    if certificate is not None and found.interrupted:
        tell("Interrupted, so no certificate was written.")
    elif certificate is not None:
        save_certificate(found, certificate)
        tell(f"Saved {certificate}")
