"""RAIRE: the number of contests, a line `Contest,id,n,candidates` for each, then a row a ballot."""

import csv
import re
from collections.abc import Iterator

from groundswell.errors import InputError
from groundswell.formats.box import BallotBox
from groundswell.formats.cleaning import parse_count, quoted
from groundswell.formats.contests import Contest
from groundswell.formats.lines.numbered import Roll
from groundswell.formats.marks import SKIPPED
from groundswell.formats.source import Source

_SIZE = re.compile(r'"?\d{1,6}[",;\s]*')
_CONTEST = re.compile(r'"?contest"? *([,;\t])', re.IGNORECASE)


def recognises(opening: list[str], source: Source) -> bool:
    return len(opening) > 1 and bool(_SIZE.fullmatch(opening[0]) and _CONTEST.match(opening[1]))


def read(source: Source, box: BallotBox) -> None:
    rows = _rows(source)
    declared = {}
    for _ in range(parse_count(next(rows)[0])):
        cells = next(rows, [])
        if len(cells) < 4 or cells[0].lower() != "contest":
            raise InputError('expected a line such as "Contest,339,2,15,16"')
        size = parse_count(cells[2])
        if len(cells) < 3 + size:
            raise InputError(f"the contest has {size} candidates, but the line names fewer")
        declared[cells[1]] = cells[3 : 3 + size], cells[3 + size :]
    source.line = None
    chosen = box.choose(Contest(id, id) for id in declared).id
    codes, rest = declared[chosen]
    roll = Roll(box)
    for code in codes:
        roll.enter(code, code)
    if "informal" in rest[:-1]:
        box.cast((), parse_count(rest[rest.index("informal") + 1]))
    for cells in rows:
        if cells[0] not in declared or len(cells) < 2:
            found = quoted(",".join(cells))
            raise InputError(f"expected a listed contest and a ballot's id, but found {found}")
        if cells[0] == chosen:
            box.cast((roll.rank(code) if code else SKIPPED for code in cells[2:]), 1)


def _rows(source: Source) -> Iterator[list[str]]:
    separator = next((match[1] for match in map(_CONTEST.match, source.lines()) if match), ",")
    try:
        for cells in csv.reader(source.lines(), delimiter=separator, skipinitialspace=True):
            yield [cell.strip() for cell in cells]
    except csv.Error as error:
        raise InputError(f"this row is not valid CSV: {error}") from None
