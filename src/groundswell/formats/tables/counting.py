"""Cast the rows of a table. Equal rows are counted first, so memory follows distinct ballots."""

import re
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import dropwhile, islice, takewhile
from operator import itemgetter, not_

from groundswell.errors import InputError
from groundswell.formats.box import BallotBox
from groundswell.formats.cleaning import counted, key_of, number_in, parse_count, quoted
from groundswell.formats.tables.shape import RowShape
from groundswell.formats.tables.splitting import Row, distinct_rows
from groundswell.formats.tables.table import Sample, cell_text, is_aside
from groundswell.formats.tables.words import MAY_BE_NO_BALLOT, is_summary

_MOST_KNOWN = 100_000


class Counting:
    def __init__(self, shape: RowShape, count: int | None, box: BallotBox) -> None:
        self.shape, self.sample, self.count, self.box = shape, shape.sample, count, box
        self.source = shape.sample.table.source
        self.columns = shape.columns + ([] if count is None else [count])
        self.header = [key_of(self.sample.headings[column]) for column in self.columns]
        self.width = max(
            self.sample.header_width or len(self.sample.headings), max(self.columns) + 1
        )
        labels = {label for column in shape.columns for label in self.sample.labels(column)}
        self.names = {key_of(name) for label in labels for name in re.split("[>=;]", label)}
        self.footnotes = _footnotes(self.sample)
        self.known: set[str] = set()
        """Cells that marked ballots hold. A row of these alone needs no second look."""
        self.empty = 0
        """The voters on rows that are empty throughout the contest."""

    def cast_all(self) -> None:
        source, box, width, count = self.source, self.box, self.width, self.count
        pick, marks_in, marked = _picker(self.shape.columns), self.shape.marks, box.marked
        is_known, is_odd = self.known.issuperset, MAY_BE_NO_BALLOT.match
        source.line, short_rows, last_short = self.sample.first_line, 0, 0
        cells: list[str] = []
        for source.line, cells, rows in self._rows():
            if len(cells) != width:
                if is_aside(cells):
                    continue
                if len(cells) < width and not is_summary(cells[0]):
                    short_rows, last_short = short_rows + rows, source.line or 0
                cells = self._fitted(cells)
            key = pick(cells)
            is_usual = is_known(key) and any(key) and cells[0] and not is_odd(cells[0])
            if not is_usual and not self._is_marked_ballot(cells, key, rows):
                continue
            voters = rows if count is None else rows * self._voters(cells, count)
            if (ranks := marks_in(key, rows, box)) is not None:
                marks = tuple(ranks)
                marked[marks] = marked.get(marks, 0) + voters
        self._finish(cells, is_short=(short_rows, last_short) == (1, source.line))

    def _rows(self) -> Iterator[Row]:
        table, first = self.sample.table, self.sample.first_line
        if first == self.sample.header_line:
            yield from (row for row in table.rows() if row[0] > first)
            return
        before, after = min(self.columns), max(self.width - 1 - max(self.columns), 0)
        with self.source.text() as file:
            deque(islice(file, first - 1), maxlen=0)
            yield from distinct_rows(file, table.separator, first, before, after, self._sift)

    def _sift(self, rows: list[list[str]], times: list[int]) -> Iterable[int]:
        if self.count is None and set(map(len, rows)) == {self.width}:
            columns = list(zip(*rows, strict=True))
            if not any(map(MAY_BE_NO_BALLOT.match, set(columns[0]) - self.known)):
                return self.shape.cast_plain([columns[c] for c in self.columns], times, self.box)
        return range(len(rows))

    def _fitted(self, cells: list[str]) -> list[str]:
        """A row may stop early; but one that runs on has had its cells shifted."""
        if len(cells) > self.width and "".join(cells[self.width :]).strip():
            if self.sample.header_width is None:
                found = f"this row has {len(cells)} cells, more than any of the first rows"
                raise InputError(f"{found}; give the table a header")
            found = f"this row has {len(cells)} cells, but the header has {self.width}"
            raise InputError(f"{found}; does a name with a separator lack quotes?")
        return cells + [""] * (len(self.sample.headings) - len(cells))

    def _is_marked_ballot(self, cells: list[str], key: Sequence[str], rows: int) -> bool:
        if not self._is_ballot(cells, [cells[column] for column in self.columns]):
            return False
        if "".join(key).strip():
            if len(self.known) < _MOST_KNOWN:
                self.known.update(cell for cell in key if self._is_no_heading(cell))
            return True
        if self.count is None:
            self.empty += rows
        elif self.sample.table.marks(cells[self.count]):
            self.empty += rows * self._voters(cells, self.count)
        return False

    def _is_no_heading(self, cell: str) -> bool:
        return not cell or cell.isdecimal() or key_of(cell) != self.header[0]

    def _is_ballot(self, cells: list[str], used: Sequence[str]) -> bool:
        """Not a comment, a footnote, a total, or the header again where two files were joined."""
        repeated = not used[0].isdecimal() and any(self.header)
        if is_aside(cells) or (repeated and list(map(key_of, used)) == self.header):
            return False
        label, line = next(filter(str.strip, cells), ""), self.source.line
        if label in self.footnotes and not any(cells[1:]):
            self.box.notes.append(f"Line {line} ({quoted(label)}) was set aside as a footnote.")
            return False
        if not is_summary(label) or key_of(label) in self.names.union(self.box.by_key):
            return True
        others = [cell for cell in used if cell != label and self.sample.table.marks(cell)]
        if any(number_in(cell) is None for cell in others) or (label in used and not others):
            return True
        self.box.notes.append(f"Line {line} ({quoted(label)}) is a summary, and was set aside.")
        return False

    def _voters(self, cells: Sequence[str], count: int) -> int:
        if cells[count].isdecimal():
            return parse_count(cells[count])
        said = any(self.sample.table.marks(cells[column]) for column in self.columns)
        return parse_count(cell_text(cells[count])) if said else 0

    def _finish(self, last_row: list[str], is_short: bool) -> None:
        """With no line end after it, a row that is unlike all others has been cut."""
        last_cell = None
        if self.source.ends_mid_line:
            if is_short and len(self.sample.rows) > 3 and not self._may_be_ragged():
                cause = f"this row alone has fewer than {counted(self.width, 'cell')}"
                raise InputError(f"the file is cut short: {cause}")
            last_cell = next(filter(str.strip, reversed(last_row)), "")
        self.shape.finish(self.box, last_cell)
        if not (self.box.marked or self.box.plain or self.empty):
            raise InputError("the table has a header, but no ballots")
        if self.empty and self.shape.empty_is_absent(self.box):
            rows = counted(self.empty, "record")
            self.box.notes.append(f"Left out, as without this contest: {rows}.")
        elif self.empty:
            self.box.cast((), self.empty)

    def _may_be_ragged(self) -> bool:
        """A few rows typed by hand may well have just one short ballot."""
        typed = self.sample.header_width is None or self.width == len(self.shape.columns)
        return typed and self.shape.format == "csv-ranks" and len(self.sample.rows) < 20


def _footnotes(sample: Sample) -> set[str]:
    """Sentences that stand below the table, after a blank row."""
    separator = sample.table.separator
    tail = [line.strip().rstrip(separator) for line in sample.table.source.last_lines(8)]
    below = {line.strip('"') for line in takewhile(bool, dropwhile(not_, reversed(tail)))}
    is_prose = all(len(line.split()) > 3 or ": " in line for line in below)
    if not is_prose or "" not in dropwhile(not_, reversed(tail)):
        return set()
    return {line for line in below if sample.labels(0)[line] < 2}


def _picker(columns: list[int]) -> Callable[[list[str]], Sequence[str]]:
    return itemgetter(*columns) if len(columns) > 1 else lambda cells: (cells[columns[0]],)
