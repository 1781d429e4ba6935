"""PrefLib's .soc, .soi, .toc and .toi files: a header of `# KEY: value`, then `count: order`."""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import chain, islice, takewhile

from groundswell.errors import InputError
from groundswell.formats.box import BallotBox
from groundswell.formats.cleaning import counted, parse_count, quoted, spelled, tidy
from groundswell.formats.lines.numbered import SMALL_NUMBER, Roll
from groundswell.formats.marks import Marks
from groundswell.formats.output import one_line
from groundswell.formats.source import Source
from groundswell.model.election import Election

_FIELD = re.compile(r"#\s*([^:]*):(.*)")
_NAME = re.compile(r"ALTERNATIVE NAME (\S+)")
_SIGNATURE = re.compile(r"#\s*(DATA TYPE|NUMBER ALTERNATIVES|ALTERNATIVE NAME \S+)\s*:", re.I)
_BARE_ROW = re.compile(r"\d+ ?:(?!\d\d[:,])[\d,{} ]+")
_BLANK = "NUMBER BLANK BALLOTS"  # our own field: PrefLib has no row for a blank ballot


def recognises(opening: list[str], source: Source) -> bool:
    rows = [line for line in opening if line[0] != "#"]
    if rows and all(map(_BARE_ROW.fullmatch, rows)) and any("," in row for row in rows):
        return True
    return any(map(_SIGNATURE.match, takewhile(lambda line: line[0] == "#", opening)))


def read(source: Source, box: BallotBox) -> None:
    roll, header = Roll(box), _Header()
    last: Marks = ()
    rows = 0
    for line in source.lines():
        if line.startswith("#"):
            header.add(line, roll)
            continue
        if not roll.ranks:
            _enter_unnamed(header.counts.get("NUMBER ALTERNATIVES"), source, roll)
        count, colon, order = line.partition("#")[0].partition(":")
        if not colon:
            raise InputError(f'expected a row such as "12: 3,1,2", but found {quoted(line)}')
        last = roll.order(order)
        box.cast(last, parse_count(count))
        rows += 1
    if not rows:
        raise InputError("the file ends before its first ballot")
    least = len(roll.ranks) if header.data_type in ("soc", "toc") else 1
    if source.ends_mid_line and (len(set(chain(*last))) < least or order.endswith(",")):
        raise InputError("the file is cut short in the middle of this ballot")
    header.compare(box, source, rows)
    box.cast((), header.counts.get(_BLANK, 0))


def _enter_unnamed(stated: int | None, source: Source, roll: Roll) -> None:
    _refuse_named_columns(source)
    roll.box.notes.append("The file does not name its candidates, so their numbers stand in.")
    rows = [] if stated else [line for line in replace(source).lines() if line[0] != "#"]
    numbers = {int(n) for row in rows for n in re.findall(SMALL_NUMBER, row.partition(":")[2])}
    for number in sorted(numbers):
        roll.enter(str(number), "")
    roll.enter_numbers(stated or 0)


def _refuse_named_columns(source: Source) -> None:
    """Below a row of names, each row has a number for each name, and lists no candidates."""
    opening = list(islice(replace(source, first_line=1).lines(), 100))
    title = list(takewhile(lambda line: not _BARE_ROW.fullmatch(line), opening))
    widths = {line.rstrip(",").count(",") for line in opening[len(title) - 1 :]}
    if title and title[-1][0] != "#" and len(widths) == 1:
        raise InputError(
            "below a row of names, the numbers may be scores or places. Make the counts a column"
            " headed Count, with commas for the colons, and add --format csv-scores or csv-grid"
        )


class _Header:
    def __init__(self) -> None:
        self.data_type = ""
        self.counts: dict[str, int] = {}

    def add(self, line: str, roll: Roll) -> None:
        if not (field := _FIELD.match(line)):
            return
        key, value = tidy(field[1]).upper(), field[2].strip()
        if name := _NAME.fullmatch(key):
            roll.enter(name[1], value)
        elif key.startswith("NUMBER ") and value.isdecimal() and len(value) < 20:
            self.counts[key] = int(value)
        elif key == "DATA TYPE":
            self.data_type = value.lower()
            if self.data_type in ("cat", "wmd", "tog", "mjg", "wmg", "pwg", "dat"):
                raise InputError(f'PrefLib\'s "{value}" data are not rankings')

    def compare(self, box: BallotBox, source: Source, rows: int) -> None:
        orders = self.counts.get("NUMBER UNIQUE ORDERS", rows + 1)
        box.check_stated_voters(
            self.counts.get("NUMBER VOTERS"), source.ends_mid_line and rows < orders
        )
        cast = sum(voters > 0 for voters in box.marked.values())
        for key, noun, fair in (
            ("NUMBER ALTERNATIVES", "candidate", [len(box.names)]),
            ("NUMBER UNIQUE ORDERS", "distinct order", [len(box.marked), rows, cast]),
        ):
            if self.counts.get(key, fair[0]) not in fair:
                stated = counted(self.counts[key], noun)
                box.notes.append(f"The header says {stated}, but the file has {fair[0]:,}.")


def data_type(election: Election, file_name: str) -> str:
    """The type that the ballots have. A name that ends in .toc asks for the unranked as a tie."""
    if all(len(ballot) == len(election.candidates) for ballot in election.ballots):
        return "soc"
    return "toc" if file_name.lower().endswith(".toc") else "soi"


def written(election: Election, file_name: str) -> Iterator[str]:
    """The lines of a PrefLib file."""
    size, kind = len(election.candidates), data_type(election, file_name)
    header = {
        "FILE NAME": file_name,
        "TITLE": "",
        "DESCRIPTION": "",
        "DATA TYPE": kind,
        "MODIFICATION TYPE": "",
        "RELATES TO": "",
        "RELATED FILES": "",
        "PUBLICATION DATE": "",
        "MODIFICATION DATE": "",
        "NUMBER ALTERNATIVES": size,
        "NUMBER VOTERS": election.voters,
        "NUMBER UNIQUE ORDERS": len(election.ballots),
        **({_BLANK: election.blank} if election.blank else {}),
        **{f"ALTERNATIVE NAME {n}": spelled(name) for n, name in enumerate(election.candidates, 1)},
    }
    for key, value in header.items():
        yield one_line(f"# {key}: {value}")
    for ballot, voters in election.ballots.items():
        order = ",".join(str(candidate + 1) for candidate in ballot)
        if kind == "toc" and len(ballot) < size:
            rest = ",".join(str(other + 1) for other in range(size) if other not in ballot)
            order += f",{{{rest}}}"
        yield f"{voters}: {order}"
