"""Scottish council CSV: candidates and seats, `count,order` rows, then `"Candidate 1",name`."""

import csv
import re

from groundswell.errors import InputError
from groundswell.formats.box import BallotBox
from groundswell.formats.cleaning import counted, parse_count, quoted, tidy
from groundswell.formats.lines.numbered import SMALL_NUMBER, Roll
from groundswell.formats.marks import SKIPPED
from groundswell.formats.source import Source

_HEADER = re.compile(
    rf',*"?({SMALL_NUMBER})(?:\.0)?"? *([,;\t]) *"?({SMALL_NUMBER})(?:\.0)?[",;\s]*'
)
_CANDIDATE = re.compile(rf',*"?\s*candidate\s+({SMALL_NUMBER})\s*"?\s*[,;\t]', re.IGNORECASE)


def recognises(opening: list[str], source: Source) -> bool:
    if len(opening) < 2 or not _HEADER.fullmatch(opening[0]):
        return False
    # A table of numbers begins alike; but its rows are even, and no names follow them.
    widths = {len(re.findall(r"\d+", line)) for line in opening}
    is_ragged = source.first_line == 1 and max(widths) > 2 and not re.search("[a-zA-Z]", opening[1])
    return is_ragged or any(_CANDIDATE.match(line.strip()) for line in source.last_lines(50))


def read(source: Source, box: BallotBox) -> None:
    lines = source.lines()
    first = next(lines, "")
    if not (header := _HEADER.fullmatch(first)):
        raise InputError(f"expected the numbers of candidates and seats, but found {quoted(first)}")
    roll, size = Roll(box), int(header[1])
    roll.enter_numbers(size)
    box.seats = int(header[3])
    named: set[int] = set()
    margin = first[: len(first) - len(first.lstrip(","))]  # the empty columns of a sheet
    for line in lines:
        cells = _cells(line.removeprefix(margin), header[2])
        if entry := _CANDIDATE.match(line):
            (candidate,) = roll.rank(entry[1])
            if candidate in named or not cells[1]:
                raise InputError(f"candidate {entry[1]} must have exactly one name")
            named.add(candidate)
            box.names[candidate] = cells[1]
        elif not named:
            ranks = (roll.tie(mark.split("=")) if mark else SKIPPED for mark in cells[1:])
            box.cast(ranks, parse_count(cells[0]))
        elif cells[0].isdecimal() and cells[1].isdecimal():
            raise InputError("this ballot comes after the candidates' names")
    if len(named) < size:
        found = counted(len(named), "name")
        raise InputError(f"the file is cut short: it has {size} candidates, but {found}")


def _cells(line: str, separator: str) -> list[str]:
    """The cells of a row, of which there are at least two."""
    if line.startswith('"') and line.count('"') % 2:
        raise InputError("a quote is not closed; is the file cut short?")
    try:
        cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True))
    except csv.Error as error:
        raise InputError(f"this row is not valid CSV: {error}") from None
    return [*map(tidy, cells), ""]
