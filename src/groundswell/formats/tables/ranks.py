"""One column a rank: the cells name candidates."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property, partial
from itertools import chain

from groundswell.errors import InputError
from groundswell.formats.box import BallotBox
from groundswell.formats.cleaning import (
    PERHAPS_NO_MARK,
    key_of,
    number_in,
    quoted,
    refuse_cell_error,
)
from groundswell.formats.contests import Contest
from groundswell.formats.marks import SKIPPED, Rank
from groundswell.formats.output import from_spreadsheet_text
from groundswell.formats.tables.headers import sample_from
from groundswell.formats.tables.shape import RowShape, one_contest
from groundswell.formats.tables.table import LONGEST_TITLE, Sample, Table, cell_text
from groundswell.formats.tables.words import (
    LAST_PLACE,
    Numbered,
    contest_in,
    is_about_the_voter,
    numbered_heading,
    rank_heading,
    words_of,
)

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
        ranks, uses = self._ranks, self._uses
        for cell in cells:
            uses[cell] += rows
        try:
            return tuple(map(ranks.__getitem__, cells))
        except KeyError:
            for cell in cells:
                if cell not in ranks:
                    ranks[cell] = self._new_rank(cell, box)
            return map(ranks.__getitem__, cells)

    def finish(self, box: BallotBox, last_cell: str | None) -> None:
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


def header_row(table: Table) -> int | None:
    """The first row with headings such as "Rank 1" and "2nd choice"."""
    rows = table.cells[:LONGEST_TITLE]
    places = [{h.place for h in map(rank_heading, cells) if h} for cells in rows]
    several = (row for row, found in enumerate(places) if len(found) > 1)
    return next(several, 0 if places[:1] == [{1}] and _has_one_rank(table) else None)


def _has_one_rank(table: Table) -> bool:
    return sum(bool(rank_heading(heading)) for heading in table.cells[0]) == 1


def headed(sample: Sample, parse: Callable[[str], Numbered | None] = rank_heading) -> RankColumns:
    """The ranks that a header numbers."""
    numbered = {c: found for c in sample.columns if (found := parse(sample.headings[c]))}
    contests = {
        Contest(_shared_name(sample, columns), remark=key): columns
        for key, columns in _contests(sample, numbered).items()
    }
    shape = RankColumns(sample, one_contest(sample, contests))
    places = [numbered[column].place for column in shape.columns]
    if len(set(places)) < len(places):
        cause = "two columns have the same rank; name those of one contest with --rank-columns"
        raise InputError(cause, line=sample.header_line)
    if missing := set(range(1, max({0, *places} - {LAST_PLACE}))).difference(places):
        shape.notes.append(f"No column is headed as rank {min(missing)} (--rank-columns).")
    labels = {label for column in shape.columns for label in sample.labels(column)}
    choices = all(re.fullmatch(r"choice ?\d+", words_of(sample.headings[c])) for c in shape.columns)
    if choices and labels <= set(map(str, places)) and not sample.table.options.format:
        shape.notes.append("The numbers were read as candidates; if places, add --format csv-grid.")
    return shape


def _shared_name(sample: Sample, columns: list[int]) -> str:
    names = [contest_in(sample.headings[column]) for column in columns]
    return names[0] if len(set(map(key_of, names))) == 1 else ""


def _contests(sample: Sample, numbered: dict[int, Numbered]) -> dict[str, list[int]]:
    """Headings that differ only in their place are one contest; so are all, if no place repeats."""
    in_order = sorted(numbered, key=lambda column: numbered[column].place)
    contests: dict[str, list[int]] = defaultdict(list)
    for column in in_order:
        contests[numbered[column].contest].append(column)
    several = {name: columns for name, columns in contests.items() if len(columns) > 1}
    if len({place for place, _ in numbered.values()}) == len(numbered) and len(several) < 2:
        return {"": in_order}
    for columns in several.values():
        # Beside real ranks, "First" and "Last" are the voter's names.
        ranks = [column for column in columns if not is_about_the_voter(sample.headings[column])]
        if len({numbered[column].place for column in columns}) < len(columns):
            columns[:] = ranks or columns
    return several or contests


def unheaded(table: Table) -> RankColumns | None:
    """The ranks in a table whose headings do not call them so: columns that share their names."""
    whole = table.headless(0)
    keys = [{key_of(c) for c in whole.labels(column) if _is_name(c)} for column in whole.columns]
    shared = {key for key, columns in Counter(chain(*keys)).items() if columns > 1}
    columns = [column for column in whole.columns if _mostly(whole.labels(column), shared)]
    if len(columns) < 2 or len(shared) < 2 or _are_answers(whole, columns):
        return None
    names = set().union(*(keys[column] & shared for column in columns))
    first = next(n for n, row in enumerate(table.cells) if names.intersection(map(key_of, row)))
    sample, notes = sample_from(table, first, columns)
    has_header = sample.header_width is not None
    numbers = [numbered_heading(sample.headings[column]) for column in columns]
    if all(numbers):
        return headed(sample, partial(_in_series, {n.contest for n in numbers if n}))
    _refuse_other_names(sample, columns)
    lack = "No heading names a rank" if has_header else "The table has no header"
    order = f"columns {sample.argument(columns)} were read as ranks, best first"
    return RankColumns(sample, columns, [f"{lack}: {order} (--rank-columns).", *notes])


def _in_series(series: set[str], heading: str) -> Numbered | None:
    numbered = numbered_heading(heading)
    return numbered if numbered and numbered.contest in series else None


def _is_name(cell: str) -> bool:
    return number_in(cell) is None and not re.match(r"\d+[-/.:]\d+", cell)


def _mostly(labels: Counter[str], keys: set[str]) -> bool:
    return 2 * sum(n for label, n in labels.items() if key_of(label) in keys) >= labels.total() > 0


def _are_answers(sample: Sample, columns: list[int]) -> bool:
    """Answers such as yes and no repeat within a row, as names on a ballot seldom do."""
    rows = [[row[c] for c in columns if sample.table.marks(row[c])] for row in sample.rows]
    return 3 * sum(len(set(row)) < len(row) for row in rows) > len(rows)


def _refuse_other_names(sample: Sample, columns: list[int]) -> None:
    """A neighbouring column may be a precinct, or a rank at which all voters agree."""
    for column in range(max(columns[0] - 1, 0), min(columns[-1] + 2, len(sample.columns))):
        labels = sample.labels(column)
        if column in columns or is_about_the_voter(sample.headings[column]):
            continue
        if 0 < len(labels) < len(sample.rows) and all(map(_is_name, labels)):
            either = f"{sample.argument(columns)} or {sample.argument(sorted([*columns, column]))}"
            cause = f"{sample.title(column)} may be a rank; say which are: --rank-columns {either}"
            raise InputError(cause, line=sample.first_line)
