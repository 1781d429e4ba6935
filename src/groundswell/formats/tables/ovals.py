"""One column an oval, as Clear Ballot and Dominion export: 1 where a rank is marked, else 0."""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from groundswell.errors import InputError
from groundswell.formats.box import BallotBox
from groundswell.formats.cleaning import counted, key_of, number_in, quoted
from groundswell.formats.contests import Contest
from groundswell.formats.marks import Rank
from groundswell.formats.tables.columns import chosen
from groundswell.formats.tables.shape import RowShape, one_contest
from groundswell.formats.tables.splitting import every_row
from groundswell.formats.tables.table import LONGEST_TITLE, Table, cell_text

_CLEAR_BALLOT = re.compile(
    r"(?i:Choice)[\w ]+:(?P<contest>.*):(?P<place>\d{1,3}):(?P<rule>[^:]*):(?P<name>[^:]+):[^:]*"
)
_DOMINION = re.compile(r"(?P<contest>)(?P<rule>)(?P<name>.+?) ?[(（](?P<place>\d{1,3})[)）]")
_TERMS = re.compile(r" ?\((?:Number of|Vote For)[^()]*\)$", re.IGNORECASE)
_SEATS = re.compile(r"(?:positions|winners|vote for) ?=? ?(\d{1,3})", re.IGNORECASE)
_REDACTED = re.compile(r"\*+|.*redact.*")
_SUMMED = "redacted ballots are summed in this row, and their rankings cannot be recovered"


class _Oval(NamedTuple):
    contest: Contest
    name: str
    place: int


@dataclass
class OvalColumns(RowShape):
    format = "csv-ovals"
    may_have_counts = False
    ovals: list[_Oval] = field(default_factory=list)
    _marks: list[tuple[int, int]] = field(default_factory=list)
    _has_zeros: bool = False
    _redacted: int = 0

    def prepare(self, box: BallotBox) -> None:
        names = dict.fromkeys(oval.name for oval in self.ovals)
        index = {name: box.declare(name) for name in names}
        self._marks = [(oval.place, index[oval.name]) for oval in self.ovals]
        self._refuse_sums()

    def _refuse_sums(self) -> None:
        """Only its label tells a small sum from a ballot, and equal rows are read only once."""
        table = self.sample.table
        with table.source.text() as file:
            for number, line in enumerate(file, 1):
                if number >= self.sample.first_line and "aggregated" in line[:200].lower():
                    for _, cells, _ in every_row([line], table.separator, number):
                        if any(cells[c].strip() for c in self.columns if c < len(cells)):
                            raise InputError(_SUMMED, line=number)

    def marks(self, cells: Sequence[str], rows: int, box: BallotBox) -> Iterable[Rank] | None:
        filled = []
        for mark, cell in zip(self._marks, cells, strict=True):
            if cell != "0" and cell != "1":
                text = key_of(cell_text(cell))
                if _REDACTED.fullmatch(text):
                    self._redacted += rows
                    return None
                cell = _digit(text, box)
            if cell == "1":
                filled.append(mark)
            elif cell:
                self._has_zeros = True
        return box.at_places(filled)

    def finish(self, box: BallotBox, last_cell: str | None) -> None:
        if self._redacted:
            box.notes.append(f"Left out, as redacted: {counted(self._redacted, 'record')}.")

    def empty_is_absent(self, box: BallotBox) -> bool:
        return self._has_zeros


def _digit(text: str, box: BallotBox) -> str:
    """An oval as "0", "1" or empty, however a program has saved it."""
    number = {"true": 1, "false": 0}.get(text, number_in(text))
    if number in (0, 1):
        return str(int(number or 0))
    if number is None and box.is_no_mark(text):
        return ""
    doubt = "; a row that sums several ballots cannot be read" if number else ""
    raise InputError(f"an oval holds {quoted(text)}, and not 0 or 1{doubt}")


def found_in(table: Table) -> OvalColumns | None:
    for row in range(len(table.cells[:LONGEST_TITLE])):
        ovals = _ovals(table, row)
        if len({(oval.contest, oval.name) for oval in ovals.values()}) == len(ovals):
            continue
        # Dominion puts a row of parties, and of its other headings, below the names.
        below = [cells[min(ovals)] for cells in table.cells[row + 1 : row + 2]]
        parties = bool(below) and not table.cells[row][0] and number_in(below[0]) is None
        sample = table.below(row + parties)
        contests = defaultdict(list)
        for column, oval in ovals.items():
            sample.headings[column] = f"{oval.contest.name}: {oval.name} ({oval.place})"
            contests[oval.contest].append(column)
        ranked = {
            contest: columns
            for contest, columns in contests.items()
            if any(ovals[column].place > 1 for column in columns)
        }
        wanted = [column for column in chosen(sample) if column in ovals]
        columns = wanted or one_contest(sample, ranked or contests)
        return OvalColumns(sample, columns, ovals=[ovals[column] for column in columns])
    return None


def _ovals(table: Table, row: int) -> dict[int, _Oval]:
    ovals, above = {}, ""
    for column, heading in enumerate(table.cells[row]):
        match = _CLEAR_BALLOT.fullmatch(heading) or _DOMINION.fullmatch(heading)
        # A title in merged cells stands above the first of its columns alone.
        above = (table.cells[row - 1][column] or above) if row and match else ""
        if match and any(_is_oval(cells[column]) for cells in table.cells[row + 1 :]):
            title = match["contest"] or above
            seats = _SEATS.search(match["rule"] or title)
            contest = Contest(_TERMS.sub("", title), seats=int(seats[1]) if seats else 1)
            ovals[column] = _Oval(contest, match["name"], int(match["place"]))
    marked = {cells[column] for cells in table.cells[row + 1 : row + 50] for column in ovals}
    numbers = {number_in(cell) for cell in marked if cell}
    is_binary = numbers <= {1} or {*map(key_of, marked)} >= {"true", "false"}
    has_parties = not table.cells[row][0] and numbers <= {1, None}
    return ovals if 0 in numbers or is_binary or has_parties else {}


def _is_oval(cell: str) -> bool:
    return key_of(cell) in ("", "true", "false") or number_in(cell) in (0, 1)
