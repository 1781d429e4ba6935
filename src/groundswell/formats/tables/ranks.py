"""One column a rank: the cells name candidates."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import chain, repeat
from operator import mul

from groundswell.errors import InputError
from groundswell.formats.box import BallotBox
from groundswell.formats.cleaning import (
    PERHAPS_NO_MARK,
    key_of,
    quoted,
    refuse_cell_error,
)
from groundswell.formats.marks import SKIPPED, Rank
from groundswell.formats.output import from_spreadsheet_text
from groundswell.formats.tables.shape import RowShape
from groundswell.formats.tables.table import Table, cell_text
from groundswell.formats.tables.words import (
    rank_heading,
    words_of,
)

_NO_BYTE = b"\xff"
_PARTY_OR_CODE = re.compile(
    r"^(DEM|REP|GRN|LIB|IND|NON) (?=\S)|(?<=\S) \((?!(19|20)\d\d\))\d{4,}\)$"
)
"""What ES&S puts around a name in one workbook, and not in the next."""


def own_header(size: int) -> list[str]:
    """The header of the tables that we write. A first row with no voters lists the candidates."""
    return ["Voters", *(f"Rank {place}" for place in range(1, size + 1))]


def listed_names(table: Table) -> list[str]:
    """The candidates of a table that we wrote, whose names are exact; none for any other table."""
    if len(table.cells) < 2:
        return []
    voters, *names = table.cells[1]
    is_list = voters == "0" and all(names) and len(set(names)) == len(names)
    return names if is_list and table.cells[0] == own_header(len(names)) else []


@dataclass
class RankColumns(RowShape):
    format = "csv-ranks"
    _ranks: dict[str, Rank] = field(default_factory=dict)
    _labels: dict[str, str] = field(default_factory=dict)
    _bytes: dict[str, bytes] = field(default_factory=dict)
    """The byte in a plain ballot, for one spelling of each candidate and for no mark."""
    _fillers: set[str] = field(default_factory=set)
    _uses: dict[str, int] = field(default_factory=lambda: defaultdict(int))

    def prepare(self, box: BallotBox) -> None:
        if names := listed_names(self.sample.table):
            self._ranks = {name: (box.declare(from_spreadsheet_text(name)),) for name in names}
        else:
            self._find_fillers(box)

    def _find_fillers(self, box: BallotBox) -> None:
        """A label that fills up the end of ballots is seldom a candidate."""
        ballots: Counter[str] = Counter()
        repeats: Counter[str] = Counter()
        for row in self.sample.rows:
            marked = Counter(filter(self.sample.table.marks, (row[c] for c in self.columns)))
            ballots.update(marked.keys())
            repeats.update(label for label, times in marked.items() if times > 1)
        for label, times in ballots.items():
            key, option = key_of(_label(label)), f"--ignore={quoted(label)}"
            if key in PERHAPS_NO_MARK and 5 * repeats[label] >= times:
                self._fillers.add(key)
                box.notes.append(f"{quoted(label)} fills up ballots, and was read as no mark.")
            elif key in PERHAPS_NO_MARK - {"0"} or 2 * repeats[label] > times >= 4:
                box.notes.append(f"{quoted(label)} was read as a candidate; if not, add {option}.")

    def marks(self, cells: Sequence[str], rows: int, box: BallotBox) -> Iterable[Rank]:
        for cell in cells:
            self._uses[cell] += rows
            if cell not in self._ranks:
                rank = self._ranks[cell] = self._new_rank(cell, box)
                byte = bytes(rank) if len(rank) == 1 and 0 <= rank[0] < _NO_BYTE[0] else b""
                if not rank or (byte and byte not in self._bytes.values()):
                    self._bytes[cell] = byte or _NO_BYTE
        return map(self._ranks.__getitem__, cells)

    def cast_plain(
        self, columns: Sequence[Sequence[str]], times: list[int], box: BallotBox
    ) -> Iterable[int]:
        # An unfamiliar cell gives one byte twice, which looks like a repeat and needs a repair.
        coded = [map(self._bytes.get, column, repeat(b"\0\0")) for column in columns]
        plain, others = box.plain, []
        for index, marks in enumerate(map(b"".join, zip(*coded, strict=True))):
            ballot = marks.rstrip(_NO_BYTE)
            if 0 < len(ballot) == len(set(ballot)) and _NO_BYTE[0] not in ballot:
                plain[ballot] = plain.get(ballot, 0) + times[index]
            else:
                others.append(index)
        return others

    def finish(self, box: BallotBox, last_cell: str | None) -> None:
        marks = b"".join(map(mul, box.plain, box.plain.values()))
        for cell, byte in self._bytes.items():
            self._uses[cell] += marks.count(byte)
        for cell, label in self._labels.items():
            box.labels[label] += self._uses[cell]
        if last_cell in self._labels and self._uses[last_cell] == 1:
            uses = Counter[str]()
            for cell, rows in self._uses.items():
                uses[key_of(cell)] += rows
            stub = key_of(last_cell)
            is_cut = any(key.startswith(stub) and rows > 1 for key, rows in uses.items())
            if is_cut and uses[stub] == 1 and not stub.isdecimal():
                raise InputError(f"the file is cut short in the middle of {quoted(stub)}")

    def empty_is_absent(self, box: BallotBox) -> bool:
        """ES&S writes "undervote" at an unmarked rank. Two of its three signs suffice."""
        cells = (key_of(cell) for row in self.sample.rows for cell in row)
        has_undervotes = "undervote" in box.no_mark or "undervote" in cells
        places = [heading.place for heading in map(rank_heading, self.sample.headings) if heading]
        return self._is_ess + has_undervotes + (places.count(1) > 1) >= 2

    @cached_property
    def _is_ess(self) -> bool:
        return "cast vote record" in map(words_of, self.sample.headings)

    def _new_rank(self, cell: str, box: BallotBox) -> Rank:
        if (listed := self._ranks.get(cell_text(cell))) is not None:
            return listed
        if len(lines := [_label(line) for line in cell.strip().splitlines() if line.strip()]) > 1:
            known = [key_of(line) in self._known(box) for line in lines]
            is_rctab = "rctab cvr id" in map(key_of, self.sample.headings)
            if (
                "\n" in cell
                and self.sample.table.separator in cell
                and not (all(known) or is_rctab)
            ):
                raise InputError("a quote in this row is not closed until a later line")
            if is_rctab or any(known):
                return self._tie(lines, box)
        refuse_cell_error(label := _label(cell))
        if key_of(label) in self._fillers:
            return SKIPPED
        parts = [part.strip() for part in re.split(r"\|" if "|" in label else "[=/;,&]", label)]
        if len(parts) > 1 and all(parts) and all(key_of(p) in self._known(box) for p in parts):
            return self._tie(parts, box)
        self._labels[cell] = label = self._bare(label)
        return box.rank_of(label)

    def _tie(self, labels: list[str], box: BallotBox) -> Rank:
        return tuple(chain.from_iterable(box.rank_of(self._bare(label)) for label in labels))

    def _bare(self, label: str) -> str:
        return _PARTY_OR_CODE.sub("", label) if self._is_ess else label

    def _known(self, box: BallotBox) -> set[str]:
        return self._sampled | box.by_key.keys()

    @cached_property
    def _sampled(self) -> set[str]:
        """The labels that stand alone somewhere, or between the bars of an overvote."""
        cells = {cell for column in self.columns for cell in self.sample.labels(column)}
        return {key_of(part) for cell in cells for part in re.split(r"(?<! )\|(?! )", cell)}


def _label(cell: str) -> str:
    """A data frame writes the code 7 as 7.0 in any column that has a gap."""
    return re.sub(r"^(-?\d+)\.0$", r"\1", from_spreadsheet_text(cell_text(cell)))
