"""Text as rows of cells, and the sample of them from which a table's layout is judged."""

import re
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from itertools import islice

from groundswell.errors import InputError
from groundswell.formats.cleaning import NO_MARK, key_of, number_in, quoted, refuse_cell_error, tidy
from groundswell.formats.contests import Contest
from groundswell.formats.options import ReaderOptions
from groundswell.formats.source import Source
from groundswell.formats.tables.splitting import Row, every_row
from groundswell.formats.tables.words import is_about_the_voter, is_count, is_summary, places_in
from groundswell.limits import Limit

SEPARATORS = "\t;,|"
LONGEST_TITLE = 30
COLUMNS = Limit(20_000, "columns in a table")
_SAMPLE_ROWS = 1000
_LATE_ROWS = 20
_ASIDE = re.compile(r'```|sep=|\{"ImportId"|# ')


@dataclass
class Table:
    source: Source
    separator: str
    options: ReaderOptions

    def rows(self) -> Iterator[Row]:
        """Every row that is not blank."""
        with self.source.text() as file:
            yield from every_row(file, self.separator)

    @cached_property
    def opening(self) -> list[tuple[int, list[str]]]:
        """The first rows with their lines, tidied, as far as they can be read."""
        opening = []
        try:
            for line, cells, _ in islice(self.rows(), _SAMPLE_ROWS):
                if any(cells := [cell_text(cell) for cell in cells]) and not is_aside(cells):
                    opening.append((line, cells))
        except InputError:
            pass  # this may be the wrong separator; with the right one, reading reports the fault
        return opening

    @cached_property
    def width(self) -> int:
        width = max((len(cells) for _, cells in self.opening), default=0)
        COLUMNS.check(width)
        return width

    @property
    def evenness(self) -> int:
        """How many rows have the commonest number of cells, if that is several."""
        widths = Counter(len(cells) for _, cells in self.opening if len(cells) > 1)
        return max(widths.values(), default=0)

    @cached_property
    def cells(self) -> list[list[str]]:
        """The opening, with every row at full width."""
        return [cells + [""] * (self.width - len(cells)) for _, cells in self.opening]

    def look_further(self) -> None:
        """Add to the opening some later rows with marks in a column that it leaves empty."""
        if len(self.opening) < _SAMPLE_ROWS // 2:
            return
        columns = [
            set(filter(self.marks, set(c))) for c in zip(*self.cells[LONGEST_TITLE:], strict=True)
        ]
        wanted = {column: _LATE_ROWS for column, labels in enumerate(columns) if not labels}
        usual = set().union(*columns)
        with suppress(InputError):  # reading reports it
            for line, cells, _ in islice(self.rows(), _SAMPLE_ROWS, None) if wanted else ():
                filled = (column for column in wanted if column < len(cells) and cells[column])
                if fills := [c for c in filled if cells[c] in usual or places_in(cells[c])]:
                    row = [cell_text(cell) for cell in cells[: self.width]]
                    self.opening.append((line, row))
                    self.cells.append(row + [""] * (self.width - len(row)))
                    wanted = {c: n - (c in fills) for c, n in wanted.items() if n > (c in fills)}

    @cached_property
    def _no_mark(self) -> frozenset[str]:
        return NO_MARK.union(map(key_of, self.options.ignored))

    def marks(self, cell: str) -> bool:
        """Whether a cell says anything but that nothing was marked."""
        return key_of(cell) not in self._no_mark

    def below(self, header: int) -> "Sample":
        """The sample whose header is this row of the opening."""
        headings = list(self.cells[header])
        # Some forms head their own columns one row above the names of the options.
        for column, above in enumerate(self.cells[header - 1] if header else ()):
            if not headings[column] and (is_about_the_voter(above) or is_count(above)):
                headings[column] = above
        line, cells = self.opening[header]
        first = header + 1 + any(_is_rule(row, headings) for row in self.cells[header + 1 :][:1])
        first_line = next((line for line, _ in self.opening[first:]), None)
        rows = self.cells[first:]
        return Sample(self, headings, rows, first_line or line, line, len(cells))

    def headless(self, first: int) -> "Sample":
        """The sample whose first ballot is this row of the opening."""
        return Sample(
            self, [""] * self.width, self.cells[first:], self.opening[first][0], None, None
        )


@dataclass
class Sample:
    """A header, and the first ballots below it."""

    table: Table
    headings: list[str]
    rows: list[list[str]]
    first_line: int
    """Of the first ballot; if the sample has none, of the header."""
    header_line: int | None
    header_width: int | None
    contests: list[Contest] = field(default_factory=list)
    contest: Contest | None = None
    _labels: dict[int, Counter[str]] = field(default_factory=dict)

    def __post_init__(self) -> None:
        others = [row for row in self.rows if not self._is_summary(row)]
        self.rows = [row for row in others or self.rows if row != self.headings] or others

    def _is_summary(self, row: list[str]) -> bool:
        """A candidate may be called Mean, but then names follow, and not numbers alone."""
        label, *rest = filter(None, row)
        return is_summary(label) and all(
            number_in(c) is not None for c in filter(self.table.marks, rest)
        )

    @property
    def columns(self) -> range:
        return range(len(self.headings))

    def labels(self, column: int) -> Counter[str]:
        """The cells of a column that mark something."""
        if column not in self._labels:
            cells = Counter(row[column] for row in self.rows)
            self._labels[column] = Counter({c: n for c, n in cells.items() if self.table.marks(c)})
        return self._labels[column]

    def every_row(self, check: bool = True) -> Iterator[list[str]]:
        """All rows below the header, tidied and at full width. The source follows their lines."""
        width, source, text = len(self.headings), self.table.source, lru_cache(4096)(_sound_text)
        for line, raw, _ in self.table.rows():
            if line < self.first_line or line == self.header_line or is_aside(raw):
                continue
            source.line = line
            cells = list(map(text if check else cell_text, raw))
            if check and any(cells[width:]):
                raise InputError(f"this row has {len(cells)} cells, but the header has {width}")
            is_total = is_summary(cells[0]) and not all(cells)
            if cells != self.headings[: len(cells)] and not is_total:
                yield cells + [""] * (width - len(cells))
        if (
            check
            and source.ends_mid_line
            and self.rows
            and len(raw) < min(len(row) for _, row in self.table.opening[-3:-1])
        ):
            raise InputError("the file is cut short in this row")

    def title(self, column: int) -> str:
        """A column as a message names it."""
        heading = self.headings[column]
        return f"column {column + 1}" + (f" ({quoted(heading)})" if heading else "")

    def argument(self, columns: list[int]) -> str:
        """Columns as an option takes them."""
        if len(columns) > 1 and columns == list(range(columns[0], columns[-1] + 1)):
            return f"{columns[0] + 1}-{columns[-1] + 1}"
        return ",".join(str(column + 1) for column in columns)


def cell_text(cell: str) -> str:
    """A cell without stray spaces, or the `="…"` with which some exports keep it text."""
    text = tidy(cell)
    return text[2:-1] if text.startswith('="') and text.endswith('"') else text


def _is_rule(cells: list[str], headings: list[str]) -> bool:
    """Dashes below the header. A blank ballot would have its id."""
    if "".join(cells).strip("-:"):
        return False
    return all(len(cell) > 2 for cell in cells) or any(map(is_about_the_voter, headings))


def _sound_text(cell: str) -> str:
    refuse_cell_error(text := cell_text(cell))
    return text


def is_aside(cells: list[str]) -> bool:
    """Whether a row is a comment, a code fence, or a program's line about the table."""
    first = cells[0].strip()
    return bool(_ASIDE.match(first)) and (first[0] != "#" or not any(cells[1:]))


def tables_in(source: Source, options: ReaderOptions) -> list[Table]:
    """The ways to split a text into cells, the likeliest first."""
    tables = [Table(source, separator, options) for separator in SEPARATORS]
    splitting = sorted((t for t in tables if t.evenness), key=lambda table: -table.evenness)
    return splitting or [Table(source, ",", options)]
