"""VoteKit's tables, whose cells are Python sets: `to_csv` in all its forms, and `profile.df`."""

import ast
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from itertools import chain

from groundswell.errors import InputError, unknown
from groundswell.formats.box import BallotBox
from groundswell.formats.cleaning import key_of, quoted
from groundswell.formats.marks import Rank
from groundswell.formats.tables.shape import RowShape
from groundswell.formats.tables.table import LONGEST_TITLE, Table, cell_text

_RANKING = re.compile(r"ranking[_ ]?(\d{0,4})")
_SETS = re.compile(r"\(?frozenset\(|\{.*\}$")
_TEXT = r"""'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*"|-?\d+"""
_SET = rf"frozenset\(\)|set\(\)|\{{\s*(?:(?:{_TEXT})(?:\s*,\s*(?:{_TEXT}))*)?\s*\}}"
_PADDING = "~"


@dataclass
class SetColumns(RowShape):
    format = "votekit"
    may_have_counts = False
    listed: list[tuple[str, str]] = field(default_factory=list)
    """The names and labels of the candidates, if the table gives them."""
    _labels: dict[str, int] = field(default_factory=dict)
    _ranks: dict[str, list[Rank]] = field(default_factory=dict)

    def prepare(self, box: BallotBox) -> None:
        self._labels = {label: box.declare(name) for name, label in self.listed}

    def marks(self, cells: Sequence[str], rows: int, box: BallotBox) -> Iterable[Rank]:
        for cell in cells:
            if cell not in self._ranks:
                self._ranks[cell] = [self._rank(tie, box) for tie in _sets(cell_text(cell))]
        return chain.from_iterable(map(self._ranks.__getitem__, cells))

    def _rank(self, labels: list[str], box: BallotBox) -> Rank:
        labels = [label for label in labels if label != _PADDING or label in self._labels]
        for label in labels:
            if label not in self._labels:
                if self.listed:
                    raise InputError(unknown("candidate's label", label, self._labels))
                self._labels[label] = box.declare(label)
        return tuple(self._labels[label] for label in labels)


def _sets(cell: str) -> list[list[str]]:
    """The members of each set in a cell. Only their literals are evaluated."""
    try:
        if not re.sub(rf"{_SET}|frozenset|None|[(), ]", "", cell):
            found = (re.findall(_TEXT, members) for members in re.findall(_SET, cell))
            return [[str(ast.literal_eval(text)) for text in texts] for texts in found]
    except (SyntaxError, ValueError):
        pass
    raise InputError(f"expected a set such as {{'Ana', 'Bo'}}, but found {quoted(cell)}")


def found_in(table: Table) -> SetColumns | None:
    for row, headings in enumerate(table.cells[:LONGEST_TITLE]):
        found = enumerate(_RANKING.fullmatch(key_of(heading)) for heading in headings)
        places = {column: int(match[1] or 0) for column, match in found if match}
        if not (columns := sorted(places, key=places.__getitem__)):
            continue
        sample = table.below(row)
        if any(_SETS.match(label) for column in columns for label in sample.labels(column)):
            return SetColumns(sample, columns, listed=_listed(table.cells[:row]))
    if table.cells and key_of(table.cells[0][0]) == "votekit scoreprofile":
        raise InputError("this VoteKit profile holds scores, and no rankings", line=1)
    return None


def _listed(title: list[list[str]]) -> list[tuple[str, str]]:
    """Below "Candidates" stands `(name:label)`, or in a second version `(name:type:label)`."""
    rows = [[cell for cell in cells if cell] for cells in title]
    if ["Candidates"] not in rows[:-1]:
        return []
    is_typed = any(
        cells[0].startswith("VoteKit") and cells[1:2] not in ([], ["v1"]) for cells in rows
    )
    entries = [cell[1:-1] for cell in rows[rows.index(["Candidates"]) + 1]]
    return [_name_and_label(entry, is_typed) for entry in entries]


def _name_and_label(entry: str, is_typed: bool) -> tuple[str, str]:
    # A label that is the name's first letters may hold a colon too.
    for at, sign in enumerate(entry):
        if sign == ":" and not is_typed and entry[:at].startswith(entry[at + 1 :]):
            return entry[:at], entry[at + 1 :]
    name, *_, label = entry.rsplit(":", 1 + is_typed) if ":" in entry else (entry, entry)
    return name, label
