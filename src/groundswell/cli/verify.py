from dataclasses import asdict
from typing import Annotated

from click.exceptions import Exit

from groundswell.cli.bundles import Argument, Option, given
from groundswell.cli.options import File, Json, Settings
from groundswell.cli.output import show, show_json
from groundswell.cli.reading import Reader

Saved = Annotated[
    str, Argument(metavar="RESULT.json", help="What solve --json or margin --json printed.")
]
Certificate = Annotated[
    str | None,
    Option(metavar="FILE", help="Check the proof of the bound that margin --certificate wrote."),
]


def verify(
    *,
    file: File,
    results: Saved,
    certificate: Certificate = None,
    settings: Settings,
    json: Json = False,
    reader: Reader,
) -> None:
    """Replay saved plans exactly, with no solver.

    Exits with 1 if a plan is illegal, is mispriced or loses, or if a certificate does not hold.
    The settings are those saved with the results, but for any that are given here.
    """
    from groundswell import api
    from groundswell.formats.results import FORMAT
    from groundswell.views.terminal.results import verification_view

    verification = api.verify(
        file, results, certificate=certificate, **given(settings), **given(reader)
    )
    if json:
        checks = [asdict(check) for check in verification.checks]
        document = {
            "format": FORMAT,
            "valid": verification.valid,
            "checks": [{k: v for k, v in c.items() if v or k != "win_rate"} for c in checks],
            "faults": verification.faults,
        }
        proved = verification.certified
        show_json(document | ({"certified": proved._asdict()} if proved else {}))
    else:
        show(verification_view(verification))
    if not verification:
        raise Exit(1)
