"""The Australian Capital Territory: `<Electorate>Total.txt` has a row a preference, in codes."""

import re
from collections import defaultdict
from collections.abc import Iterator
from operator import itemgetter

from groundswell.errors import InputError
from groundswell.formats.box import BallotBox
from groundswell.formats.cleaning import code_in, key_of, number_in, quoted
from groundswell.formats.contests import Contest
from groundswell.formats.files import File
from groundswell.formats.folders import Folder
from groundswell.formats.source import Source
from groundswell.formats.tables.table import LONGEST_TITLE, tables_in


def read(files: list[File], folder: Folder, box: BallotBox) -> None:
    names = ["Candidates.txt", "Electorates.txt"]
    near = [folder.beside(files[0], name) for name in names]
    if missing := [name for name, found in zip(names, near, strict=True) if not found]:
        cause = f"the ballots have codes alone; put {' and '.join(missing)} beside them"
        raise InputError(cause, files[0].name)
    electorates = [
        Contest(name, id) for id, name in _rows(_text(near[1][0], box), box, "ecode", "electorate")
    ]
    offered = {_electorate(file, electorates): file for file in files}
    if len(offered) < len(files):
        raise InputError("it holds several files of one electorate; name one")
    chosen = box.choose(offered)
    index = {}
    for electorate, party, code, name in _rows(
        _text(near[0][0], box), box, "ecode", "pcode", "ccode", "cname"
    ):
        if electorate == chosen.id:
            index[party, code] = box.declare(name)
    papers = defaultdict(list)
    with (source := _text(offered[chosen], box)).at_its_line():
        for batch, paper, place, party, code in _rows(
            source, box, "batch", "pindex", "pref", "pcode", "ccode"
        ):
            if (party, code) not in index:
                raise InputError(f"Candidates.txt has nobody with pcode {party} and ccode {code}")
            if (number := number_in(place)) is None or number != int(number):
                raise InputError(f"the preference {quoted(place)} is not a whole number")
            papers[batch, paper].append((int(number), index[party, code]))
        source.line = None
        for marks in papers.values():
            box.cast(box.at_places(marks), 1)
    box.warnings.append("An ACT electorate fills several seats; here it has a single winner.")


def _text(file: File, box: BallotBox) -> Source:
    return Source(file, box.options.encoding)


def _electorate(file: File, electorates: list[Contest]) -> Contest:
    stem = key_of(re.sub(r"(?i)total.*|\.\w+$", "", file.base_name))
    for electorate in electorates:
        if key_of(electorate.name) == stem.strip("_- "):
            return electorate
    example = f"{electorates[0].name}Total.txt" if electorates else "none"
    cause = f"its name must give one of the electorates in Electorates.txt, such as {example}"
    raise InputError(cause, file.name)


def _rows(source: Source, box: BallotBox, *headings: str) -> Iterator[tuple[str, ...]]:
    """The cells under these headings."""
    with source.at_its_line():
        for table in tables_in(source, box.options):
            for row, cells in enumerate(table.cells[:LONGEST_TITLE]):
                if set(headings) <= set(keys := [key_of(cell) for cell in cells]):
                    pick = itemgetter(*map(keys.index, headings))
                    yield from (
                        tuple(map(code_in, pick(each))) for each in table.below(row).every_row()
                    )
                    return
        raise InputError(f"expected the headings {', '.join(headings)}")
