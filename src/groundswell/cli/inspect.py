from typing import Annotated

from groundswell.cli.bundles import Option, given
from groundswell.cli.options import File, Json
from groundswell.cli.output import show, show_json, tell
from groundswell.cli.reading import InspectedReader

Shown = Annotated[
    int | None,
    Option(
        "--top",
        metavar="N",
        min=0,
        help="List the N commonest ballots. JSON has them all. To cut them, use --top-choices.",
        show_default="10",
    ),
]


def inspect(
    *, file: File, shown: Shown = None, json: Json = False, reader: InspectedReader
) -> None:
    """Show what was read from a file, and all that was set aside or cut."""
    from groundswell import formats
    from groundswell.formats.inspection import inspection

    document = inspection(formats.read(file, **given(reader)))
    if shown and reader.top is None:
        tell(f"Note: here --top shortens the list; --top-choices {shown} cuts each ballot.")
    if json:
        show_json(document)
    else:
        from groundswell.views.terminal.inspection import inspection_view

        show(inspection_view(document, 10 if shown is None else shown))
