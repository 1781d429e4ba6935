from typing import Annotated

from groundswell.cli.bundles import Option, given
from groundswell.cli.options import (
    Adoption,
    File,
    Json,
    Rounds,
    Rule,
    Schedule,
    TieBreak,
    Turnout,
    Unique,
)
from groundswell.cli.output import show, show_json, tell_reading
from groundswell.cli.reading import Reader

Plan = Annotated[
    str | None,
    Option(metavar="RESULT.json", help="Carry out a saved plan first, under its settings."),
]
Whose = Annotated[str | None, Option(metavar="NAME", help="Whose plan, if there are several.")]
Draws = Annotated[int, Option(metavar="N", help="How often to play chance out.")]
Seed = Annotated[int, Option(metavar="N", help="The same seed gives the same figures.")]
Threads = Annotated[
    int | None, Option(metavar="N", help="How many to use.", show_default="all cores")
]


def chances(
    *,
    file: File,
    turnout: Turnout = None,
    adoption: Adoption = None,
    diffusion: Schedule = None,
    rule: Rule = None,
    tie_break: TieBreak = None,
    unique: Unique = None,
    rounds: Rounds = None,
    plan: Plan = None,
    target: Whose = None,
    draws: Draws = 10_000,
    seed: Seed = 0,
    threads: Threads = None,
    json: Json = False,
    reader: Reader,
) -> None:
    """Measure each candidate's chance when turnout, adoption or order is left to chance."""
    from groundswell.api.chances import ChancesInterrupted, chances
    from groundswell.formats.results.writing import chances_document
    from groundswell.views.terminal.chances import chances_view

    try:
        found = chances(
            file,
            turnout=turnout,
            adoption=adoption,
            diffusion=diffusion,
            rule=rule,
            tie_break=tie_break,
            unique=unique,
            rounds=rounds,
            plan=plan,
            target=target,
            draws=draws,
            seed=seed,
            threads=threads,
            **given(reader),
        )
    except ChancesInterrupted as interruption:
        found = interruption.chances
    tell_reading(found.scenario.reading, warn=json)
    if json:
        show_json(chances_document(found))
    else:
        show(chances_view(found))
    if found.interrupted:
        raise KeyboardInterrupt
