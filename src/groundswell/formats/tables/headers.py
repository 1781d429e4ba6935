"""Where the ballots begin, in a table whose headings name no rank and no candidate."""

import re

from groundswell.errors import InputError
from groundswell.formats.cleaning import quoted
from groundswell.formats.tables.table import Sample, Table
from groundswell.formats.tables.words import heads_rankings, is_ranking

_MANY_ROWS = 20


def sample_from(table: Table, first: int, columns: list[int]) -> tuple[Sample, list[str]]:
    """The sample around a row that surely is a ballot, and the notes that it calls for.

    The rows above it name nobody who is named again. They are the header and the title, or
    ballots that are blank or for a candidate with a single vote.
    """
    above = [row for row in range(first) if table.cells[row][columns[0]]]
    exact = [row for row in above if heads_rankings(table.cells[row][columns[0]])]
    likely = (row for row in above if _is_header(table, row, first, columns))
    if (top := exact[-1] if exact else next(likely, None)) is not None:
        return table.below(top), []
    if any(heads_rankings(cells[0]) and not any(cells[1:]) for cells in table.cells[:first]):
        cause = (
            "the header has one cell, but rows have more; does a name with a separator lack quotes?"
        )
        raise InputError(cause, line=table.opening[first][0])
    while first and _is_like_the_rest(table, first - 1, first, columns):
        first -= 1
    if not first or not table.cells[first - 1][columns[0]]:
        return table.headless(first), []
    line, text = table.opening[first - 1][0], table.cells[first - 1][columns[0]]
    if _is_title(text) or table.opening[first][0] > line + 1:
        return table.headless(first), []
    if len(table.cells) - first < _MANY_ROWS:
        cure = "above the ballots put a row of headings, such as Ranking, or Rank 1 and Rank 2"
        raise InputError(f"{quoted(text)} may be a heading or a ballot; {cure}", line=line)
    note = f"Line {line} ({quoted(text)}) was read as a heading, and not as a ballot."
    return table.below(first - 1), [note]


def _is_header(table: Table, row: int, first: int, columns: list[int]) -> bool:
    """It has as many texts as a ballot needs, and those beside the ballot are unlike the rest."""
    cells = table.cells[row]
    if _is_like_the_rest(table, row, first, columns):
        return False
    if table.width == 1:
        return is_ranking(cells[0]) and not _is_title(cells[0])
    beside = (cell for column, cell in enumerate(cells) if column not in columns)
    return any(beside) or (len(columns) > 1 and all(cells[column] for column in columns))


def _is_like_the_rest(table: Table, row: int, first: int, columns: list[int]) -> bool:
    """Whether the cells beside the ballot are an id, a count or a precinct like those below."""
    cells, ballot = table.cells[row], table.cells[first]
    beside = [column for column, cell in enumerate(ballot) if cell and column not in columns]
    below = table.cells[first:]
    return bool(beside) and all(
        (_has_digit(cells[column]) and _has_digit(ballot[column]))
        or any(cells[column] == other[column] for other in below)
        for column in beside
    )


def _has_digit(cell: str) -> bool:
    return bool(re.search(r"\d", cell))


def _is_title(text: str) -> bool:
    return len(text.split()) > 3 or text.endswith(("?", ":"))
