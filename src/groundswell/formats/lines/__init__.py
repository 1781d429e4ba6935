"""The formats that are read line by line: one file each, and the list that recognises them."""

import re
from itertools import islice
from typing import Protocol

from groundswell.formats.box import BallotBox
from groundswell.formats.lines import (
    abif,
    blt,
    condorcet,
    debian,
    margin_irv,
    preflib,
    preflib_legacy,
    raire,
    scottish,
    typed,
)
from groundswell.formats.source import Source
from groundswell.formats.tables.words import heads_rankings

_LONGEST_TITLE = 6
_OPENING_LINES = 1100
_FIRST_RANK = re.compile(r"(rank|choice)[ _]?1\b|(1st|first)[ _]?choice", re.IGNORECASE)
"""Marks the header of a table, whose rows of numbers can look like any format."""


class LineFormat(Protocol):
    def recognises(self, opening: list[str], source: Source) -> bool:
        """Whether a source that begins with these lines is in this format, whole or damaged."""

    def read(self, source: Source, box: BallotBox) -> None:
        """Cast the ballots. An error is reported at the line that the source has reached."""


LINE_FORMATS: dict[str, LineFormat] = {
    "condorcet": condorcet,
    "debian": debian,
    "raire": raire,
    "margin-irv": margin_irv,
    "preflib": preflib,
    "preflib-legacy": preflib_legacy,
    "blt": blt,
    "scottish": scottish,
    "abif": abif,
    "typed": typed,
}


def recognise(source: Source, names: list[str]) -> str | None:
    """The first of these formats that fits the source, which then starts below any title."""
    numbered = [(source.line or 1, line) for line in islice(source.lines(), _OPENING_LINES)]
    opening = [line for _, line in numbered]
    for skipped, (number, line) in enumerate(numbered[: _LONGEST_TITLE + 1]):
        source.first_line = number
        for name in names:
            if LINE_FORMATS[name].recognises(opening[skipped:], source):
                if skipped:
                    source.notes.append(f"The text above line {number} was taken for a title.")
                return name
        if not _may_be_title(line):
            break
        if heads_rankings(line) and not re.match(r"\d+ ?:", "".join(opening[skipped + 1 :][:1])):
            names = [name for name in names if name != "abif"]  # a later name may hold a colon
    source.first_line = 1
    return None


def _may_be_title(line: str) -> bool:
    return any(map(str.isalpha, line)) and ">" not in line and not _FIRST_RANK.search(line)
