"""Recognise a table of ballots, and read it."""

import re

from groundswell.errors import InputError
from groundswell.formats.box import BallotBox
from groundswell.formats.options import ReaderOptions
from groundswell.formats.source import Source
from groundswell.formats.tables.columns import count_column, note_lookalikes
from groundswell.formats.tables.counting import Counting
from groundswell.formats.tables.layout import find_shape
from groundswell.formats.tables.shape import MarkShape, RowShape, Shape
from groundswell.formats.tables.table import tables_in

_DOCUMENT = re.compile(r'<[?!]|<[\w:]+(\s+[\w:]+=|>\s*<)|(\[\s*)*\{\s*"|\[\s*[\["]')
"""The start of XML, HTML or JSON, whose commas and brackets can look like any table."""
_CHOICE_PLUS = re.compile(r"(#.*\s+)*[\w-]+,[\w, -]*\d\) *C\d+\b")
_UNKNOWN = "this is not a layout of ballots that we know; the manual lists them under Ballot files"


def recognise(source: Source, options: ReaderOptions) -> Shape | None:
    if _CHOICE_PLUS.match(source.peek()):
        cause = "these ChoicePlus ballots have codes alone; name the command file (.chp or .in)"
        raise InputError(f"{cause} that includes them, or its folder", line=1)
    return None if _DOCUMENT.match(source.peek()) else find_shape(tables_in(source, options))


def read(shape: Shape, box: BallotBox) -> None:
    sample = shape.sample
    count = count_column(shape) if isinstance(shape, RowShape) else None
    if not box.options.rank_columns and shape.may_have_counts and len(sample.contests) < 2:
        note_lookalikes(shape, count)
    box.notes += shape.notes
    if sample.contest:
        box.contest, box.contests, box.seats = sample.contest, sample.contests, sample.contest.seats
    for column in sample.columns:
        use = "ballot" if column in shape.columns else "count" if column == count else "unused"
        if sample.headings[column] or sample.labels(column):
            box.columns.append((sample.headings[column] or f"column {column + 1}", use))
    if isinstance(shape, RowShape):
        shape.prepare(box)
        Counting(shape, count, box).cast_all()
    elif isinstance(shape, MarkShape):
        shape.cast_all(box)


def unrecognised(source: Source, options: ReaderOptions) -> InputError:
    """Why a text that is in no other format is no table of ballots either."""
    if _DOCUMENT.match(source.peek()):
        return InputError(_UNKNOWN, line=1)
    table = tables_in(source, options)[0]
    if not table.opening:
        list(table.rows())  # raises if a quote swallows the text
        return InputError("the file holds no ballots")
    line = table.opening[0][0]
    if table.width < 2:
        return InputError(_UNKNOWN, line=line)
    if len(table.opening) == 1:
        return InputError("the table has a header, but no ballots", line=line)
    cause = "no columns look like ranks, or like candidates with their places"
    cure = "if each row is a whole ballot, name its columns with --rank-columns"
    return InputError(f"{cause}; {cure}", line=line)
