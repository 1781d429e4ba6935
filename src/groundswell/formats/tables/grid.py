"""One column a candidate: the cells hold places, or with `--format csv-scores`, scores."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from itertools import repeat

from groundswell.errors import InputError
from groundswell.formats.box import BallotBox
from groundswell.formats.cleaning import (
    PERHAPS_NO_MARK,
    key_of,
    listed,
    number_in,
    quoted,
    refuse_cell_error,
)
from groundswell.formats.marks import Rank, in_order
from groundswell.formats.output import from_spreadsheet_text
from groundswell.formats.tables.shape import RowShape
from groundswell.formats.tables.table import Sample, Table, cell_text
from groundswell.formats.tables.words import places_in, split_questions

_SCORES = "if these are scores, with the highest best, add --format csv-scores"


@dataclass
class CandidateColumns(RowShape):
    format = "csv-grid"
    names: list[str] = field(default_factory=list)
    """Those of the candidates, where they are not simply the headings."""
    first_place: int = 1
    _places: dict[str, tuple[int, ...]] = field(default_factory=dict)

    def prepare(self, box: BallotBox) -> None:
        self._declare(box)
        columns = self.columns[: len(box.names)]
        if empty := [box.names[n] for n, c in enumerate(columns) if not self.sample.labels(c)]:
            box.notes.append(f"Read as candidates, though empty: {listed(empty)} (--rank-columns).")
        ballots = [places for places in sampled_places(self.sample, columns) if places]
        if any(0 in places for places in ballots):
            self._judge_zero(ballots, box)
        elif 2 * sum(1 in places for places in ballots) < len(ballots):
            doubt = f"ballots have no first place; {_SCORES}"
            if len(ballots) > 2 and box.options.format != "csv-grid":
                line = self.sample.first_line
                raise InputError(f"most {doubt}; if they are places, --format csv-grid", line=line)
            box.notes.append(f"Most {doubt}.")

    def _declare(self, box: BallotBox) -> None:
        """A form repeats its question before each name."""
        headings = [self.sample.headings[column] for column in self.columns]
        parts = split_questions(headings)
        if len(parts) > 1 and len({question for question, _ in parts}) == 1:
            bare = any(name == heading for (_, name), heading in zip(parts, headings, strict=True))
            headings = headings if bare else [name for _, name in parts]
        for heading in self.names or headings:
            box.declare(from_spreadsheet_text(heading))

    def _judge_zero(self, ballots: list[list[int]], box: BallotBox) -> None:
        """Zero is the first place, or no place, or the worst score."""
        size = len(self.columns)
        if all(places.count(0) == 1 and max(places) < size for places in ballots) and size > 2:
            self.first_place = 0
            box.notes.append(
                f"0 was read as the first place. If it is none, add --ignore 0; {_SCORES}."
            )
            return
        ranked = [sorted(filter(None, places)) for places in ballots if any(places)]
        rankings = sum(places[0] == 1 and places[:2] != [1, 1] for places in ranked)
        if max(map(max, ballots)) < 2:
            cause = (
                "the cells hold only 0 and 1, as approvals or ovals do, and no heading has a rank"
            )
            raise InputError(cause, line=self.sample.first_line)
        if 10 * rankings < 8 * len(ranked):
            cause = f"the cells do not look like places: {_SCORES}; if 0 is no place, --ignore 0"
            raise InputError(cause, line=self.sample.first_line)

    def marks(self, cells: Sequence[str], rows: int, box: BallotBox) -> Iterable[Rank]:
        return box.at_places(self.places(cells, box))

    def cast_plain(
        self, columns: Sequence[Sequence[str]], times: list[int], box: BallotBox
    ) -> Iterable[int]:
        size = len(columns)
        if size != len(box.names) or size > 254 or not self.first_place or not self._places:
            return range(len(times))
        known = {cell: sum(p) for cell, p in self._places.items() if len(p) < 2 and sum(p) <= size}
        coded = [map(known.get, column, repeat(255)) for column in columns]
        others = []
        for index, places in enumerate(map(bytes, zip(*coded, strict=True))):
            # With k marks, finding the places 1 to k leaves no room for a gap or a tie.
            ranking = list(map(places.find, range(1, size - places.count(0) + 1)))
            if ranking and -1 not in ranking:
                ballot = bytes(ranking)
                box.plain[ballot] = box.plain.get(ballot, 0) + times[index]
            else:
                others.append(index)
        return others

    def places(self, cells: Sequence[str], box: BallotBox) -> Iterable[tuple[int, int]]:
        """The place and the candidate of each mark."""
        known = self._places
        if not known.keys() >= {*cells}:
            for name, cell in zip(box.names, cells, strict=True):
                known[cell] = self._new_places(cell_text(cell), name, box)
        places = [(place, who) for who, cell in enumerate(cells) for place in known[cell]]
        if not self.first_place and places and min(places)[0] > 1:
            raise InputError("0 is the first place in the rows above, but this row has no 0")
        return places

    def _new_places(self, cell: str, name: str, box: BallotBox) -> tuple[int, ...]:
        if _is_blank(cell, box):
            return ()
        if not (places := places_in(cell)):
            raise InputError(_not_a("place such as 1 or 2nd", cell, name))
        if places == (0,) and self.first_place:
            box.notes.append(f"0 was read as not ranked; {_SCORES}.")
            return ()
        return tuple(place + 1 - self.first_place for place in places)


@dataclass
class ScoreColumns(CandidateColumns):
    format = "csv-scores"

    def prepare(self, box: BallotBox) -> None:
        self._declare(box)

    def marks(self, cells: Sequence[str], rows: int, box: BallotBox) -> Iterable[Rank]:
        scores: list[tuple[Decimal, int]] = []
        for candidate, cell in enumerate(map(cell_text, cells)):
            if not _is_blank(cell, box):
                if (score := number_in(cell)) is None:
                    raise InputError(_not_a("score", cell, box.names[candidate]))
                scores.append((-score, candidate))
        return in_order(scores)


def _is_blank(cell: str, box: BallotBox) -> bool:
    refuse_cell_error(cell)
    in_words = key_of(cell) in PERHAPS_NO_MARK and number_in(cell) is None
    return box.is_no_mark(cell) or in_words


def _not_a(kind: str, cell: str, name: str) -> str:
    """A number that is no place is a slip; to ignore it would hide that."""
    cure = f"If it means no mark, add --ignore={quoted(cell)}; if"
    if number_in(cell) is not None and not cell.startswith("-"):
        cure = "Mend it; or if"
    found = f"{quoted(cell)} under {quoted(name)} is not a {kind}"
    return f"{found}. {cure} the column is no candidate, use --rank-columns"


def sampled_places(sample: Sample, columns: list[int]) -> list[list[int]]:
    marks = sample.table.marks
    return [
        [place for column in columns if marks(row[column]) for place in places_in(row[column])[:1]]
        for row in sample.rows
    ]


def fits(cell: str, table: Table) -> bool:
    """Whether a cell may be a place in this table, and not an id, a count or an age."""
    if table.options.format == "csv-scores":
        return number_in(cell) is not None
    places = places_in(cell)
    return bool(places) and (max(places) <= max(table.width, 10) or number_in(cell) is None)


def holds_places(sample: Sample, column: int) -> bool:
    labels = sample.labels(column)
    fitting = sum(rows for label, rows in labels.items() if fits(label, sample.table))
    return 2 * fitting >= labels.total() > 0


def shaped(sample: Sample, columns: list[int]) -> CandidateColumns:
    scores = sample.table.options.format == "csv-scores"
    return (ScoreColumns if scores else CandidateColumns)(sample, columns)
