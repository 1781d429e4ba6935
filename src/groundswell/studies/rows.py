"""What is recorded of one run, and its line in results.csv."""

import csv
import io
from collections.abc import Iterable
from dataclasses import astuple, dataclass, fields
from typing import Any, NamedTuple

from groundswell.formats.output import from_spreadsheet_text, spreadsheet_text


class Source(NamedTuple):
    """A culture at one size, or a file."""

    culture: str
    file: str
    candidates: int
    voters: int


@dataclass(frozen=True, kw_only=True)
class Row:
    """One method's answer to one problem. The fields are the columns of results.csv."""

    run: int
    """Its place in the sweep, from 1."""
    culture: str = ""
    file: str = ""
    candidates: int
    voters: int
    seed: int
    ballots: str = ""
    """A digest of the election, equal for runs that saw the same one."""
    rule: str
    action: str
    diffusion: str
    target: str
    method: str
    status: str = "error"
    """A result's status; or `refused`, when the method does not serve the problem; or `error`."""
    cost: int | None = None
    lower_bound: int | None = None
    seconds: float | None = None
    time_limit: float
    timed_out: bool = False
    note: str = ""
    versions: str = ""
    process: str = ""
    top: int | None = None
    turnout: float | None = None
    """Empty where a scenario's groups differ in it."""
    adoption: float | None = None
    chance: float | None = None
    win_rate: float | None = None
    """Of the plan, on draws that served for nothing else."""
    winners_before: str = ""
    """With no campaign and no diffusion. Several are joined by semicolons."""
    winners_after: str | None = None
    """With no campaign, after synchronous diffusion; None where chance or an order decides."""

    @property
    def source(self) -> Source:
        return Source(self.culture, self.file, self.candidates, self.voters)


FIRST_COLUMNS = 20
"""New columns go at the end, so that an earlier file has the first few: this many or more."""


_FROM_CELL: dict[Any, Any] = {
    str: from_spreadsheet_text,
    str | None: lambda cell: from_spreadsheet_text(cell) or None,
    int: int,
    float: float,
    bool: {"true": True, "false": False}.__getitem__,
    int | None: lambda cell: int(cell) if cell else None,
    float | None: lambda cell: float(cell) if cell else None,
}


def _line(cells: Iterable[object]) -> str:
    buffer = io.StringIO()
    csv.writer(buffer, lineterminator="\n").writerow(cells)
    return buffer.getvalue()


def _cell(value: object) -> object:
    if isinstance(value, bool):
        return str(value).lower()
    return spreadsheet_text(value) if isinstance(value, str) else value


HEADING = _line(field.name for field in fields(Row))


def line_of(row: Row) -> str:
    """The row as exactly one line, so that a torn one is known by its missing end."""
    return _line(map(_cell, astuple(row)))


def columns_of(heading: str) -> int | None:
    """How many columns a file with this heading has; None when it is not one of ours."""
    found, ours = heading.strip().split(","), HEADING.strip().split(",")
    return len(found) if len(found) >= FIRST_COLUMNS and found == ours[: len(found)] else None


def cells_of(line: str, columns: int) -> dict[str, Any] | None:
    """The values in a line; None when the line is not one of ours."""
    try:
        cells = zip(fields(Row)[:columns], next(csv.reader([line])), strict=True)
        return {field.name: _FROM_CELL[field.type](cell) for field, cell in cells}
    except (ValueError, KeyError, csv.Error):
        return None
