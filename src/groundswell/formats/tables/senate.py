"""The Australian Senate's formal preferences: party boxes `A:Party`, then candidates `A:NAME`."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from itertools import pairwise

from groundswell.errors import InputError
from groundswell.formats.box import BallotBox
from groundswell.formats.cleaning import key_of, number_in, quoted
from groundswell.formats.marks import Rank
from groundswell.formats.tables.shape import RowShape
from groundswell.formats.tables.table import LONGEST_TITLE, Table, cell_text
from groundswell.formats.tables.words import words_of

_BOX = re.compile(r"([A-Z]{1,2}) ?:(.*)")
_ENOUGH_BELOW = 6
"""So many preferences below the line override the boxes above it."""


@dataclass
class SenateColumns(RowShape):
    format = "aec"
    may_have_counts = False
    _members: list[list[int]] = field(default_factory=list)
    """The candidates for whom each box above the line stands."""
    _numbers: dict[str, int] = field(default_factory=dict)

    def prepare(self, box: BallotBox) -> None:
        headings = [self.sample.headings[column].split(":", 1) for column in self.columns]
        groups = [group.strip() for group, _ in headings]
        # The groups run A to Z, AA and on; the candidates begin where that order starts again.
        steps = enumerate(pairwise((len(group), group) for group in groups), 1)
        boxes = next((column for column, (before, after) in steps if after <= before), 0)
        if any(after < before for before, after in pairwise((len(g), g) for g in groups[boxes:])):
            raise InputError("the columns are not in the order of the ballot paper")
        for _, name in headings[boxes:]:
            box.declare(name)
        for party in groups[:boxes]:
            self._members.append([n for n, group in enumerate(groups[boxes:]) if group == party])
        box.warnings.append("A Senate election fills several seats; here it has a single winner.")

    def marks(self, cells: Sequence[str], rows: int, box: BallotBox) -> Iterable[Rank]:
        for cell in set(cells) - self._numbers.keys():
            self._numbers[cell] = _number(cell_text(cell), box)
        numbers, boxes = list(map(self._numbers.__getitem__, cells)), len(self._members)
        below = sequence(numbers[boxes:])
        if len(below) < min(_ENOUGH_BELOW, len(box.names)):
            below = [who for party in sequence(numbers[:boxes]) for who in self._members[party]]
        return ((candidate,) for candidate in below)


def sequence(numbers: list[int]) -> list[int]:
    """Where 1, 2, 3 and so on stand, up to the first number that is missing or repeated."""
    order: list[int] = []
    while numbers.count(len(order) + 1) == 1:
        order.append(numbers.index(len(order) + 1))
    return order


def _number(cell: str, box: BallotBox) -> int:
    """A tick or a cross is a 1."""
    if cell in ("*", "/", "X", "x"):
        return 1
    if (number := number_in(cell)) is not None and number == int(number):
        return int(number)
    if box.is_no_mark(cell):
        return 0
    raise InputError(f"{quoted(cell)} is not a preference")


def found_in(table: Table) -> SenateColumns | None:
    for row, headings in enumerate(table.cells[:LONGEST_TITLE]):
        if not any(words_of(heading).startswith("vote collection point") for heading in headings):
            continue
        if columns := [c for c, heading in enumerate(headings) if _BOX.fullmatch(heading)]:
            return SenateColumns(table.below(row), columns)
        if "preferences" in map(key_of, headings):
            cause = "this Senate file of 2016 names neither candidates nor parties, so it cannot"
            cure = "be read; ConcreteSTV's .stv file of the same election can"
            raise InputError(f"{cause} {cure}", line=table.opening[row][0])
    return None
