"""The options that say how to read a ballot file. A command passes `**given(reader)` on."""

from dataclasses import dataclass
from typing import Annotated

from groundswell.cli.bundles import Option

_TOP = "Keep the first K choices of each cleaned ballot."


@dataclass(frozen=True, kw_only=True)
class _Options:
    contest: Annotated[
        str | None,
        Option(metavar="NAME", help="Of several contests: a name, a unique part of one, or an id."),
    ] = None
    overvotes: Annotated[
        str | None,
        Option(
            metavar="stop|skip",
            help="At a tie within a ballot, end the ballot or pass over the tie.",
            show_default="stop",
        ),
    ] = None
    skipped_ranks: Annotated[
        int | None,
        Option(
            metavar="N",
            min=0,
            help="End a ballot once more than N ranks in a row are skipped.",
            show_default="no limit",
        ),
    ] = None
    repeats: Annotated[
        str | None,
        Option(
            metavar="skip|stop",
            help="At a candidate's second mark, pass over it or end the ballot.",
            show_default="skip",
        ),
    ] = None
    format: Annotated[
        str | None,
        Option(
            metavar="NAME",
            help="Read FILE as preflib, blt, csv-ranks, csv-grid, csv-scores, dominion or another"
            " of the formats in the manual.",
            show_default="by content",
        ),
    ] = None
    rank_columns: Annotated[
        str | None,
        Option(
            metavar="COLUMNS",
            help="A table's columns that hold the ballot: 3-6, 2,4,5, or part of their headings.",
        ),
    ] = None
    count_column: Annotated[
        str | None,
        Option(metavar="COLUMN", help='The column that counts each row\'s voters, or "none".'),
    ] = None
    ignore: Annotated[
        list[str] | None,
        Option(metavar="LABEL", help="Pass over this label or candidate. May be repeated."),
    ] = None
    sheet: Annotated[
        str | None, Option(metavar="NAME", help="A workbook's sheet: a name, or a number from 1.")
    ] = None
    encoding: Annotated[
        str | None, Option(metavar="NAME", help="Such as cp1251.", show_default="by content")
    ] = None


@dataclass(frozen=True, kw_only=True)
class Reader(_Options):
    top: Annotated[int | None, Option("--top", "--top-choices", metavar="K", min=1, help=_TOP)] = (
        None
    )


@dataclass(frozen=True, kw_only=True)
class InspectedReader(_Options):
    """In `inspect`, `--top` says how many ballots to list."""

    top: Annotated[int | None, Option("--top-choices", metavar="K", min=1, help=_TOP)] = None
