"""Split lines into cells: every row in turn, or only one of each kind.

Splitting is what takes time in a large file, and most of its rows differ only in an id.
"""

import csv
import re
from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Iterator
from contextlib import suppress
from io import StringIO
from itertools import chain, islice
from typing import Any, TextIO

from groundswell.errors import InputError
from groundswell.formats.tables.words import SUMMARY_START

_BLOCK = 1 << 18
_BATCH = 500
_MOST_KINDS = 500_000
_BLANK = " \t\n\xa0\x00\x1a\ufeff"
_MARKED = re.compile(r"\W*+\w").match
_END = "\ue000end"
"""A line put after the last. If it comes back inside a cell, a quote was never closed."""

Row = tuple[int, list[str], int]
"""The line at which a row begins, its cells, and how many rows it stands for."""
Sift = Callable[[list[list[str]], list[int]], Iterable[int]]
"""Takes what it can of these rows and their numbers, and gives the indices of the rest."""


def every_row(lines: Iterable[str], separator: str, first_line: int = 1) -> Iterator[Row]:
    """The rows that are not blank."""
    reader = csv.reader(chain(lines, [_END]), delimiter=separator, skipinitialspace=True)
    line = first_line
    try:
        held = next(reader)
        following = first_line + reader.line_num
        for cells in reader:
            if "".join(held).strip(_BLANK):
                yield line, held, 1
            held, line, following = cells, following, first_line + reader.line_num
    except csv.Error:
        raise InputError("a cell never ends; is a quote not closed?", line=line) from None
    if held != [_END]:
        raise InputError("a quote is not closed; is the file cut short?", line=line)


def distinct_rows(
    file: TextIO, separator: str, line: int, before: int, after: int, sift: Sift
) -> Iterator[Row]:
    """The rest of a file, where rows that differ only in their outer cells may come as one.

    `before` and `after` count the outer cells. A last row with no line end comes alone, and last.
    """
    kinds = _Kinds(separator, before, after, sift)
    while block := file.read(_BLOCK) + file.readline():
        ended = block.rfind("\n") + 1
        lines, unended = block.count("\n"), block[ended:]
        if not kinds.add(block[:ended], lines, line):
            yield from kinds.emptied()
            yield from every_row(chain(StringIO(block), file), separator, line)
            return
        line += lines
        if unended or len(kinds.times) > _MOST_KINDS:
            yield from kinds.emptied()
            yield from every_row([unended], separator, line)
    yield from kinds.emptied()


class _Kinds:
    """How often each kind of line came, and the first line of that kind, in the same order."""

    def __init__(self, separator: str, before: int, after: int, sift: Sift) -> None:
        self.separator, self.sift = separator, sift
        mark = re.escape(separator)
        cell = rf'(?:[^"{mark}\n]*+(?!")|[ ]*+"[^"\n]*+"(?:"[^"\n]*+")*+)'
        # A plain line starts with a word, and with none that may make it a summary.
        word = rf'[ "{mark}]*+(?!{SUMMARY_START}|sep=)[\w./]'
        inner = rf"(.+)(?:{mark}{cell}){{{after}}}" if after else "(.++)"
        plain = rf"(?={word}){f'{cell}{mark}' * before}{inner}"
        self.inner_or_whole = re.compile(rf"(?:{plain}|(.*))\n")
        # These find the text between a line's outer cells too, in fewer lines but sooner.
        bare = r"(?=[^\WAaGgMmSsTt]|.\W|.\d)" + rf'[^"{mark}\n]*+{mark}' * before
        self.shortcuts = [re.compile(rf"\n{start}(?=\n)") for start in (bare + inner, plain)]
        self.start, self.after = f"0{separator}" * before, after
        self.times: Counter[Hashable] = Counter()
        self.numbers: list[int] = []
        self.lines: list[str] = []

    def add(self, block: str, lines: int, first_line: int) -> bool:
        """Count these lines; or none of them, if some cell runs over several."""
        kinds: list[Any] = []
        while self.shortcuts and len(kinds := self.shortcuts[0].findall(f"\n{block}")) < lines:
            del self.shortcuts[0]
        if has_odd_lines := len(kinds) < lines:
            kinds = [inner or (whole,) for inner, whole in self.inner_or_whole.findall(block)]
        self.times.update(kinds)
        new: list[Any] = list(islice(reversed(self.times), len(self.times) - len(self.lines)))
        at = 0
        firsts = [at := kinds.index(kind, at) for kind in reversed(new)]
        if has_odd_lines or self.after or not all(map(_MARKED, new)):
            chosen = list(map(block.split("\n").__getitem__, firsts))
        else:  # the cells before a marked ballot are of no use
            chosen = [self.start + kind for kind in reversed(new)]
        if '"' in block and any([line.count('"') % 2 for line in chosen]):  # noqa: C419  (quicker)
            self.times.subtract(kinds)
            return False
        self.numbers += map(first_line.__add__, firsts)
        self.lines += chosen
        return True

    def emptied(self) -> Iterator[Row]:
        numbers, lines, times = self.numbers, self.lines, list(self.times.values())
        self.numbers, self.lines, self.times = [], [], Counter()
        for start in range(0, len(lines), _BATCH):
            batch = slice(start, start + _BATCH)
            rows = self._split(lines[batch], numbers[batch])
            for index in self.sift(rows, times[batch]):
                if "".join(rows[index]).strip(_BLANK):
                    yield numbers[start + index], rows[index], times[start + index]

    def _split(self, lines: list[str], numbers: list[int]) -> list[list[str]]:
        with suppress(csv.Error):
            *rows, _ = csv.reader([*lines, _END], delimiter=self.separator, skipinitialspace=True)
            if len(rows) == len(lines):
                return rows
        for number, line in zip(numbers, lines, strict=True):
            list(every_row([line], self.separator, number))  # raises at the line that is at fault
        raise InputError("a quote is not closed", line=numbers[0])
