"""Hart Verity's XML: a file a sheet, where an option's `Value` has a digit for each rank."""

import re
from collections import Counter, defaultdict
from typing import NamedTuple

from groundswell.errors import InputError
from groundswell.formats.box import WRITE_IN, BallotBox
from groundswell.formats.cleaning import key_of, quoted, tidy
from groundswell.formats.contests import Contest
from groundswell.formats.exports.documents import Record, xml_pieces
from groundswell.formats.files import File, in_turn, located
from groundswell.formats.folders import Folder
from groundswell.formats.tables.words import rank_heading

_CHOICE_LINE = re.compile(r"(.*\S)\s+(\w+ choice(?: ?\(if any\))?)", re.IGNORECASE | re.DOTALL)


class _Option(Record, frozen=True):
    value: str
    id: str | None = None
    name: str | None = None


class _Options(Record, frozen=True):
    option: tuple[_Option, ...] = ()


class _Vote(Record, frozen=True):
    name: str
    id: str | None = None
    options: _Options | None = None


class _Votes(Record, frozen=True):
    contest: tuple[_Vote, ...] = ()


class _Sheet(Record, frozen=True):
    contests: _Votes | None = None


class _Mark(NamedTuple):
    place: int
    name: str
    id: str


def read(files: list[File], folder: Folder, box: BallotBox) -> None:
    contests: dict[str, Contest] = {}
    cast: dict[str, Counter[tuple[_Mark, ...]]] = defaultdict(Counter)
    for file in in_turn(files):
        with located(file.name):
            sheet: dict[str, list[_Mark]] = defaultdict(list)
            for piece in xml_pieces(file, _Sheet, {"Contest", "Option"}):
                for vote in piece.contests.contest if piece.contests else ():
                    key, marks = _enter(vote, contests)
                    sheet[key] += marks
            for key, marks in sheet.items():
                cast[key][tuple(marks)] += 1
    chosen = box.choose(contests.values())
    ballots = next(cast[key] for key, contest in contests.items() if contest == chosen)
    # No sheet lists the candidates, so their names give their order.
    for name, id in sorted({mark[1:] for marks in ballots for mark in marks}, key=_write_ins_last):
        box.codes[id] = box.candidate(name)
    for marked, voters in ballots.items():
        box.cast(box.at_places((mark.place, box.candidate(mark.name)) for mark in marked), voters)
    if folder.is_lone_file and len(folder.beside(files[0], r".*(?<!\.sig)\.xml")) > 1:
        box.warnings.append("Only one sheet of the export was read; name its folder for all.")


def _write_ins_last(option: tuple[str, ...]) -> tuple[bool, tuple[str, ...]]:
    return option[0] == WRITE_IN, option


def _enter(vote: _Vote, contests: dict[str, Contest]) -> tuple[str, list[_Mark]]:
    """The key of a vote's contest, and its marks. Saint Paul makes a contest of each rank."""
    name, id, first = tidy(vote.name), vote.id or "", 1
    key = id or name
    options = vote.options.option if vote.options else ()
    is_ranked = any(len(option.value) > 1 for option in options)
    if (line := _CHOICE_LINE.fullmatch(vote.name)) and (choice := rank_heading(line[2])):
        name, first, is_ranked = tidy(line[1]).rstrip(" -:,"), choice.place, True
        key, id = key_of(name), id if first == 1 else ""
    known = contests.get(key, Contest(name, id, ranked=False))
    contests[key] = known._replace(id=known.id or id, ranked=known.ranked or is_ranked)
    marks = []
    for option in options:
        if option.value.strip("01"):
            raise InputError(f"an option's Value is {quoted(option.value)}, and not 0s and 1s")
        places = (place for place, digit in enumerate(option.value, first) if digit == "1")
        marks += [_Mark(place, option.name or WRITE_IN, option.id or "") for place in places]
    return key, marks
