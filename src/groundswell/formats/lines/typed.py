"""A typed list: a ballot a line, `A > B = C`, with a count as `100 * ` before or ` * 100` after."""

import re
from collections.abc import Iterable
from itertools import chain

from groundswell.errors import InputError
from groundswell.formats.box import BallotBox
from groundswell.formats.cleaning import key_of, parse_count, quoted
from groundswell.formats.source import Source
from groundswell.formats.tables.words import is_ranking

_NUMBER = r"[-+]?\d(?:[\d.]|[, ](?=\d{3}\b))*"
_SEPARATOR = re.compile(r"[,;\t|]")
_BEFORE = re.compile(rf"({_NUMBER})\s*[*×]\s*(.*)")
_AFTER = re.compile(rf"(.*?)[*×]\s*({_NUMBER})")


def recognises(opening: list[str], source: Source) -> bool:
    """A list with neither counts nor commas is a table of one column, and is read as that."""
    ballots = [split_count(line) for line in map(_bare, opening) if line]
    names = [re.split(r"\s*[>=]\s*", text) for text, _ in ballots]
    bare = [ranking for ranking, (_, count) in zip(names, ballots, strict=True) if not count]
    if not bare:
        return bool(ballots)
    if not any(">" in text for text, _ in ballots):
        return False
    later = set(chain.from_iterable(ranking[1:] for ranking in names))
    earlier = set(chain.from_iterable(ranking[:-1] for ranking in names))
    # In a table, the cells beside the ranking would stick to its first name, or to its last.
    if _are_stuck({r[0] for r in bare}, later) or _are_stuck({r[-1] for r in bare}, earlier):
        return False
    if len(bare) == len(ballots) and not any(map(_SEPARATOR.search, later | earlier)):
        return False
    first = names[0][0]
    if ballots[0][1] or len(names[0]) > 1 or first in chain.from_iterable(names[1:]):
        return True
    if len(bare) > 1 and len(first.split()) < 3 and not is_ranking(first):
        cure = 'put "#" before a title, or "1 * " before a ballot'
        raise InputError(
            f"{quoted(first)} may be a title or a ballot; {cure}", line=source.first_line
        )
    return False


def _are_stuck(ends: Iterable[str], elsewhere: set[str]) -> bool:
    parted = [name in elsewhere for name in ends if _SEPARATOR.search(name)]
    return 2 * sum(parted) < len(parted)


def read(source: Source, box: BallotBox) -> None:
    from groundswell.formats.tables.rankings import ranks_in, refuse_counts_in_names  # slow to load

    for line in filter(None, map(_bare, source.lines())):
        text, count = split_count(line)
        if "*" in text and split_count(text)[1]:
            raise InputError(f"this ballot has two counts: {quoted(line)}")
        if text.endswith((">", "*")) and source.ends_mid_line:
            raise InputError(f"the ballot breaks off at {quoted(text)}; is the file cut short?")
        box.cast(ranks_in(text, ">", 1, box), parse_count(count or "1"))
    source.line = None
    refuse_counts_in_names({key_of(name): name for name in box.names})


def split_count(line: str) -> tuple[str, str]:
    """The ranking in a line, and its count, which may be empty."""
    if match := _BEFORE.fullmatch(line):
        return match[2], match[1]
    if match := _AFTER.fullmatch(line):
        return match[1].strip(), match[2]
    return line, ""


def _bare(line: str) -> str:
    """A line without its comment, or the quotes and empty cells that a spreadsheet adds."""
    line = re.sub(r"^(#|//).*|\s#\s.*", "", line).rstrip(",; \t")
    return re.sub(r'^"([^"]*)"$', r"\1", line).strip()
