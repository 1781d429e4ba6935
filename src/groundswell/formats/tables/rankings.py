"""One column for the whole ballot: `a > b = c`, or `a;b;c;` as some forms export it."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import chain

from groundswell.errors import InputError
from groundswell.formats.box import BallotBox
from groundswell.formats.cleaning import key_of, quoted, refuse_cell_error
from groundswell.formats.contests import Contest
from groundswell.formats.marks import Rank
from groundswell.formats.tables.headers import sample_from
from groundswell.formats.tables.shape import RowShape, one_contest
from groundswell.formats.tables.table import Sample, Table, cell_text
from groundswell.formats.tables.words import is_ranking

_COUNT_AND_NAME = re.compile(r"\d+ ?[*×:x]? ?(?<=\D)(.+)|(.+?) ?(?:[*×^]| x) ?\d+")


@dataclass
class RankingColumn(RowShape):
    format = "csv-ranks"
    separator: str = ">"

    def prepare(self, box: BallotBox) -> None:
        if self.separator != ">":
            box.notes.append(
                f"The lists in {self.sample.title(self.columns[0])} were read best first."
            )

    def marks(self, cells: Sequence[str], rows: int, box: BallotBox) -> Iterable[Rank]:
        refuse_cell_error(text := cell_text(cells[0]))
        return ranks_in(text, self.separator, rows, box)

    def finish(self, box: BallotBox, last_cell: str | None) -> None:
        self.sample.table.source.line = None
        refuse_counts_in_names({key_of(name): name for name in box.names})


def ranks_in(text: str, separator: str, rows: int, box: BallotBox) -> Iterator[Rank]:
    for place in _parts(text, separator):
        labels = _parts(place, r"(?<=.)=") if separator == ">" else [place]
        box.labels.update(dict.fromkeys(labels, rows))
        yield tuple(chain.from_iterable(map(box.rank_of, labels)))


def refuse_counts_in_names(names: Mapping[str, str]) -> None:
    """Beside a candidate "Ana", the name "12 Ana" is a count that stuck to her."""
    for key, name in names.items():
        if (match := _COUNT_AND_NAME.fullmatch(key)) and (match[1] or match[2]) in names:
            cure = 'write a count as "12: A > B", or in a column headed Count'
            raise InputError(f"{quoted(name)} seems to be a name with a count; {cure}")


def _parts(text: str, separator: str) -> list[str]:
    return [part.strip() for part in re.split(separator, text) if part.strip()]


def separator_in(sample: Sample, column: int, separators: str) -> str | None:
    """What parts the names in a column of rankings. Unlike in prose, the parts recur."""
    labels = sample.labels(column)
    for separator in separators:
        parts: Counter[str] = Counter()
        for label, rows in labels.items():
            parts.update(dict.fromkeys(_parts(label, separator), rows))
        lists = sum(rows for label, rows in labels.items() if len(_parts(label, separator)) > 1)
        recur = 4 * len(parts) <= 3 * parts.total()
        if separator == ">" and lists:  # nothing else is written so, however short the ballots
            if recur or (len(parts) < 30 and any(map(is_ranking, labels))):
                return separator
        elif 3 * lists >= labels.total() > 0 and recur:
            return separator
    return None


def found_in(table: Table, marks: str = ">;,") -> RankingColumn | None:
    whole = table.headless(0)
    separators = {}
    for column, heading in enumerate(table.cells[0]):
        # Commas also part the boxes that a voter ticked, which have no order.
        if mark := separator_in(whole, column, marks if is_ranking(heading) else marks.rstrip(",")):
            separators[column] = mark
    if not separators:
        return None
    column, separator = next(iter(separators.items()))
    ballots = [_parts(row[column], f"[{separator}=]") for row in table.cells]
    names = {name for name, times in Counter(map(key_of, chain(*ballots))).items() if times > 1}
    first = next(
        row
        for row, ballot in enumerate(ballots)
        if names.intersection(map(key_of, ballot)) or (separator == ">" and len(ballot) > 1)
    )
    sample, notes = sample_from(table, first, [column])
    beside = (label for c in sample.columns if c != column for label in sample.labels(c))
    if sample.header_width is None and separator == ">" and any(">" in label for label in beside):
        cause = "several cells of a row hold a ranking; does a name with a separator lack quotes?"
        raise InputError(cause, line=sample.first_line)
    contests = {Contest("", remark=str(other)): [other] for other in separators}
    (column,) = one_contest(sample, contests)
    return RankingColumn(sample, [column], notes, separator=separators[column])
