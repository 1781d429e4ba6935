"""BLT: candidates and seats, withdrawals, ballots that each end in 0, a lone 0, then names."""

import re
from collections.abc import Iterable, Iterator

from groundswell.errors import InputError
from groundswell.formats.box import BallotBox
from groundswell.formats.cleaning import counted, parse_count, quoted, tidy
from groundswell.formats.lines.numbered import SMALL_NUMBER, Roll
from groundswell.formats.marks import SKIPPED
from groundswell.formats.source import Source

_HEADER = re.compile(rf"({SMALL_NUMBER})\s+({SMALL_NUMBER})")
_FIELD = re.compile(r'"((?:[^"]|"")*)"')
_PREFLIB_NAME = re.compile(r"^# ALTERNATIVE NAME \d+:")  # as some councils' files list names
_QUOTE_OR_COMMENT = re.compile(r'("[^"]*")|/\*.*?\*/|(/\*.*)|(?:^|(?<=[\s"\d]))#.*')
_BALLOT_ID = re.compile(r"^\([^)]*\)")
_SCOTTISH_PARTIES = {"con", "lab", "ld", "snp", "grn", "ind"}


def recognises(opening: list[str], source: Source) -> bool:
    lines = _without_comments(opening)
    if not _HEADER.fullmatch(next(lines, "")):
        return False
    rest = list(lines)
    # Tabs may instead part the columns of a table, where no row ends in 0.
    spaced = source.first_line == 1 and "\t" not in opening[0]
    return spaced or any(re.search(r"\s0$", line) for line in rest[:5])


def read(source: Source, box: BallotBox) -> None:
    lines = _without_comments(source.lines())
    first = next(lines, "")
    if not (header := _HEADER.fullmatch(first)):
        raise InputError(f"expected the numbers of candidates and seats, but found {quoted(first)}")
    roll = Roll(box)
    roll.enter_numbers(int(header[1]))
    box.seats = int(header[2])
    for line in lines:
        if line == "0":
            break
        words = re.sub(r"\s*=\s*", "=", _BALLOT_ID.sub("", line)).split()
        if line.startswith("["):
            _read_options(line, roll)
        elif words and all(re.fullmatch(r"-\d+", word) for word in words):
            box.withdrawn.update(roll.tie([word[1:] for word in words]))
        else:
            _read_ballot(words, line, roll)
    else:
        raise InputError("the file is cut short: a line with 0 and the names should follow")
    _read_names(list(lines), source, box)


def _without_comments(lines: Iterable[str]) -> Iterator[str]:
    inside = False
    for line in lines:
        line = "/*" + line if inside else _PREFLIB_NAME.sub("", line)
        inside = any(match[2] for match in _QUOTE_OR_COMMENT.finditer(line))
        if line := _QUOTE_OR_COMMENT.sub(r"\1", line).strip().rstrip(",; \t"):
            yield line


def _read_options(line: str, roll: Roll) -> None:
    """Droop's `[withdrawn 2]` and `[nick a b c]`. Its other options concern only its own count."""
    for option in re.findall(r"\[([^\]]+)", line):
        name, *words = option.split() or [""]
        if name == "withdrawn":
            roll.box.withdrawn.update(roll.tie(words))
        elif name == "nick":
            roll.ranks |= dict(zip(words, list(roll.ranks.values()), strict=False))


def _read_ballot(words: list[str], line: str, roll: Roll) -> None:
    if not words or not re.match(r"[-+.\d]", words[0]):
        raise InputError(f"expected a ballot, or the 0 that ends them, but found {quoted(line)}")
    count, *marks = words
    voters = parse_count(count)
    if marks[-1:] != ["0"]:
        raise InputError("this ballot does not end with 0; is the file cut short?")
    while marks[-1:] == ["0"]:
        marks.pop()
    if "0" in marks:
        raise InputError("this ballot goes on after its 0; put each ballot on its own line")
    roll.box.cast((SKIPPED if mark == "-" else roll.tie(mark.split("=")) for mark in marks), voters)


def _read_names(lines: list[str], source: Source, box: BallotBox) -> None:
    size = len(box.names)
    if lines and re.fullmatch(r"[\d\s=]+\s0", lines[0]):
        raise InputError("ballots go on after the line with 0 that should end them")
    entries = [_fields(line) for line in lines]
    if entries and len(entries[0]) >= size > 1 and sum(map(len, entries)) <= size + 1:
        entries = [[field] for entry in entries for field in entry]  # all names on one line
    if len(entries) < size:
        found = counted(len(entries), "name")
        raise InputError(f"the file is cut short: it has {size} candidates, but {found}")
    if len(entries) == size:
        if source.ends_mid_line and not lines[-1].endswith(('"', "”")):
            raise InputError("the file is cut short: the election's title should follow")
        box.notes.append("The file has no title, so its last line was read as a candidate's name.")
    elif len(entries) > size + 1:
        title = quoted(entries[size][0])
        box.notes.append(f"The file has {size} candidates, so {title} was read as its title.")
    party_first = sum(entry[0].lower() in _SCOTTISH_PARTIES for entry in entries[:size]) > 1
    for candidate, entry in enumerate(entries[:size]):
        box.names[candidate] = tidy(entry[-1 if party_first else 0]) or box.names[candidate]


def _fields(line: str) -> list[str]:
    """The name, then any party, in `Name`, `"Name" "Party"` or `"Name ""Party\"\"\"`."""
    line = re.sub("^“(.*)”$", r'"\1"', tidy(line))
    if not line.startswith('"'):
        return [line]
    if line.count('"') % 2:
        raise InputError(f"the name {line[:60]} has no closing quote; is the file cut short?")
    if _FIELD.sub("", line).strip(" \t,"):
        return [line[1:-1] if line.endswith('"') else line]  # a nickname in undoubled quotes
    fields = [field.replace('""', '"').strip() for field in _FIELD.findall(line)]
    if len(fields) == 1 and (nested := re.fullmatch(r'"?(.+?)"?\s+"([^"]*)"', fields[0])):
        return [nested[1], nested[2]]
    return fields
