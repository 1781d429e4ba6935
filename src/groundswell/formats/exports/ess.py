"""Several tables that are one election, as ES&S's workbooks from Maine and New York are."""

import re
from collections import defaultdict
from dataclasses import replace
from typing import NamedTuple

from groundswell.errors import InputError
from groundswell.formats import lines, texts
from groundswell.formats.box import BallotBox
from groundswell.formats.cleaning import key_of, listed, quoted
from groundswell.formats.contests import Contest, ContestError, fitting
from groundswell.formats.exports import LIST_OF_NAMES
from groundswell.formats.files import ZIP_MAGIC, File, in_turn, located
from groundswell.formats.folders import Folder, refuse_copies
from groundswell.formats.source import Source
from groundswell.formats.tables.table import tables_in

_NO_BALLOTS = re.compile(
    r"(?i)(readme|licen[cs]e|sources).*|.*\.(pdf|docx?|html?|md|png|jpe?g|tiff?)"
)
_TABLES = (".csv", ".tsv", ".xlsx")


class _Part(NamedTuple):
    file: File
    format: str
    box: BallotBox


def read(folder: Folder, box: BallotBox) -> str:
    is_list = re.compile(LIST_OF_NAMES, re.IGNORECASE).fullmatch
    lists = [file for file in folder.files if is_list(file.base_name)]
    files = [f for f in folder.files if f not in lists and not _NO_BALLOTS.fullmatch(f.base_name)]
    if not files:
        raise InputError("this folder or archive holds no ballot file")
    names = _names(lists or folder.beside(files[0], LIST_OF_NAMES), box)
    if len(files) == 1 and not names:
        return texts.read(texts.text_of(files[0], box.options), box)
    parts = _parts(files, box)
    refuse_copies([part.file for part in parts])
    if len(parts) > 1:
        if len({part.format for part in parts}) > 1 or parts[0].format in lines.LINE_FORMATS:
            shown = listed([part.file.base_name for part in parts])
            raise InputError(f"it holds several ballot files, {shown}; name one of them")
        shown = listed([part.file.base_name for part in parts], most=3)
        box.notes.append(f"Read {len(parts):,} files as one election: {shown}.")
    for file, _, part in parts:
        with located(file.name):
            _add(part, names, box)
    _check_alike(parts)
    box.columns = parts[0].box.columns
    return parts[0].format


def _parts(files: list[File], box: BallotBox) -> list[_Part]:
    """The chosen contest in each file. A large workbook is opened only once."""
    options = box.options
    offered: dict[str, Contest] = {}
    parts: dict[str, list[_Part]] = defaultdict(list)
    others = []
    for file in in_turn(files):
        if (source := _text(file, box)) is None or not (contests := _contests(source, box)):
            others.append(file)
            continue
        for contest in contests:
            offered.setdefault(key_of(contest.name), contest._replace(remark=""))
        if options.contest is None and len(offered) > 1:
            continue  # all that is left to do is to list them
        for contest in fitting(contests, options.contest) if contests[0].name else contests:
            part = BallotBox(replace(options, contest=contest.name or None))
            parts[key_of(contest.name)].append(_Part(file, texts.read(source, part), part))
    _pass_over(others, [file for file in files if file not in others], box)
    if "" in offered and len(offered) > 1:
        raise InputError("some of its files name a contest and some do not; name one file")
    key = "" if "" in offered else key_of(box.choose(offered.values()).name)
    if len(parts[key]) == 1:
        box.seats = parts[key][0].box.seats
    return parts[key]


def _text(file: File, box: BallotBox) -> Source | None:
    """None for a file that is neither text nor a workbook."""
    start = file.read(4096)
    is_binary = b"\x00\x00\x00\x00" in start or start.startswith(ZIP_MAGIC)
    if file.suffix not in _TABLES and is_binary:
        return None
    return texts.text_of(file, box.options)


def _contests(source: Source, box: BallotBox) -> list[Contest]:
    """Those in a text. One has no name if no heading gives it; without ballots there is none."""
    try:
        with located(source.file.name):
            reader = texts.recognise(source, replace(box.options, contest=None))
    except ContestError as choice:
        return list(choice.contests)
    return [reader.contest or Contest("")] if reader else []


def _pass_over(others: list[File], used: list[File], box: BallotBox) -> None:
    """A file that begins as the ballot files do is one of them, though it is too short to read."""
    if not used:
        raise InputError(f"it holds no ballots that we know, in {listed([f.name for f in others])}")
    for file in others:
        start = file.read(30)
        if any(f.suffix == file.suffix and f.read(30).startswith(start) for f in used):
            raise InputError("it holds no ballots that can be read; is it cut short?", file.name)
    if others:
        box.notes.append(f"No ballots were found in {listed([f.base_name for f in others])}.")


def _names(lists: list[File], box: BallotBox) -> dict[str, str]:
    """The name of each id, for all contests together."""
    names = {}
    for file in lists:
        source = texts.text_of(file, replace(box.options, sheet=None))
        with source.at_its_line():
            for row in tables_in(source, box.options)[0].headless(0).every_row():
                if len(cells := [cell for cell in row if cell]) > 1:
                    names[cells[0]] = cells[1]
    return names


def _add(part: BallotBox, names: dict[str, str], box: BallotBox) -> None:
    for name in part.names:
        if names and name.isdecimal() and name not in names:
            raise InputError(f"the list of names lacks the id {quoted(name)}")
    # Namesakes in one file stay apart.
    keys = [key_of(name) for name in part.names]
    ranks = []
    for number, name in enumerate(part.names):
        label = names.get(name, name)
        ranks.append(
            (box.declare(label) if keys[number] in keys[:number] else box.candidate(label),)
        )
    box.add(part, ranks)
    box.labels.update({names.get(label, label): rows for label, rows in part.labels.items()})


def _check_alike(parts: list[_Part]) -> None:
    """Files that share no candidate are other elections."""
    seen: set[str] = set()
    for file, _, part in sorted(parts, key=lambda part: -len(part.box.names)):
        if seen and len(part.names) > 1 and seen.isdisjoint(part.by_key):
            cause = "it has other candidates than the files beside it; name one file or election"
            raise InputError(cause, file.name)
        seen.update(part.by_key)
