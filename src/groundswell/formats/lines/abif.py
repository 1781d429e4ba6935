"""ABIF: `{metadata}`, `=token:[Full name]`, then `27: A>B=C` or `27: A/5, B/2`."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal
from functools import cached_property
from itertools import chain
from typing import NamedTuple

from groundswell.errors import InputError, unknown
from groundswell.formats.box import BallotBox
from groundswell.formats.cleaning import OVERVOTE_MARK, key_of, parse_count, quoted, tidy
from groundswell.formats.marks import UNNAMED_TIE, Rank, in_order
from groundswell.formats.source import Source

_ENCLOSED = r'\[[^\]]*\]|"[^"]*"'
_TOKEN = rf'{_ENCLOSED}|[^\s\[\]">=,/:][^\[\]">=,/:]*'
_COMMENT = re.compile(rf"({_ENCLOSED})|#.*")
_DECLARATION = re.compile(rf"=\s*({_TOKEN})\s*:\s*(\[.*\]|\".*\"|[^\[\"].*)")
_EARLY_DECLARATION = re.compile(rf"({_ENCLOSED})\s*:\s*({_TOKEN})")
_BALLOT = re.compile(
    r"([-+]?[\d.][\d., ]*|[\d.]+[eE]\+?\d+\s*):(?!\d\d(?:[:,;\t]| ?[AaPp][Mm]\b))(.*)"
)
_CHOICE = re.compile(rf"\s*({_TOKEN})\s*(?:/\s*(-?\d{{1,18}}(?:\.\d+)?)\s*)?([>=,]|$)")
_STATED_VOTERS = re.compile(r'\bballotcount"?\s*:\s*"?(\d{1,18})')


class _Choice(NamedTuple):
    token: str
    score: Decimal | None
    then: str


def recognises(opening: list[str], source: Source) -> bool:
    lines = [line for line in opening if line[0] not in "#{"]
    fits = [_is_statement(line) for line in lines]
    ranks = [fit for fit, line in zip(fits, lines, strict=True) if ">" in line]
    return bool(fits) and fits[0] and 2 * sum(fits) >= len(fits) and 2 * sum(ranks) >= len(ranks)


def _is_statement(line: str) -> bool:
    """Times of day, and a table's id before a name with a colon, only look like a count."""
    if ballot := _BALLOT.match(line):
        bare = re.sub(_ENCLOSED, "", _COMMENT.sub(r"\1", ballot[2]))
        is_count = "," not in ballot[1] or re.fullmatch(r"\d{1,3}(,\d{3})+ ?", ballot[1])
        return bool(is_count) and ":" not in bare and not re.match(r"0\d\b", bare)
    return bool(_DECLARATION.match(line) or _EARLY_DECLARATION.match(line))


def read(source: Source, box: BallotBox) -> None:
    tokens = _Tokens(box, source)
    for line in _statements(source):
        if match := _DECLARATION.fullmatch(line):
            tokens.declare(match[1], match[2])
        elif match := _EARLY_DECLARATION.fullmatch(line):
            tokens.declare(match[2], match[1])
        elif not _BALLOT.fullmatch(line):
            raise InputError(f'expected a row such as "27: A>B=C", but found {quoted(line)}')
    stated = [int(n) for line in source.lines() for n in _STATED_VOTERS.findall(line)]
    for line in _statements(source):
        if match := _BALLOT.fullmatch(line):
            box.cast(_ranks(list(_choices(match[2])), tokens), parse_count(match[1]))
    box.check_stated_voters(stated[0] if stated else None, source.ends_mid_line)


def _statements(source: Source) -> Iterator[str]:
    for line in source.lines():
        if not line.startswith("{") and (line := _COMMENT.sub(r"\1", line).strip()):
            yield line


class _Tokens:
    """Among declared tokens, a bare one that stands on a single row is taken for a slip."""

    def __init__(self, box: BallotBox, source: Source) -> None:
        self.box, self.source = box, source
        self.declared: dict[str, Rank] = {}
        self.by_key: dict[str, Rank] = {}

    def declare(self, token: str, name: str) -> None:
        token, name = _bare(token), _bare(name)
        if token in self.declared:
            raise InputError(f"the token {quoted(token)} is declared twice")
        is_label = key_of(name) in OVERVOTE_MARK
        rank = UNNAMED_TIE if is_label else (self.box.declare(name or token),)
        self.declared[token] = self.by_key[key_of(token)] = rank
        self.by_key.setdefault(key_of(name), rank)

    def rank(self, token: str) -> Rank:
        name = _bare(token)
        if rank := self.declared.get(name) or self.by_key.get(key_of(name)):
            return rank
        is_label = key_of(name) in OVERVOTE_MARK or self.box.is_no_mark(name)
        if self.declared and token[0] not in '["' and not is_label:
            if self._rows_with[key_of(name)] < 2:
                raise InputError(unknown("candidate", name, self.declared))
            self.box.notes.append(f"{quoted(name)} is not declared, and was read as a candidate.")
        self.box.labels[name] += 1
        return self.box.rank_of(name)

    @cached_property
    def _rows_with(self) -> Counter[str]:
        rows = filter(None, map(_BALLOT.fullmatch, _statements(replace(self.source))))
        tokens = ({key_of(match[1]) for match in _CHOICE.finditer(row[2])} for row in rows)
        return Counter(chain.from_iterable(tokens))


def _bare(token: str) -> str:
    return tidy(token[1:-1] if token[0] in '["' else token)


def _choices(text: str) -> Iterator[_Choice]:
    text, position = text.strip().rstrip(","), 0
    while position < len(text):
        match = _CHOICE.match(text, position)
        if not match or (match[3] and match.end() == len(text)):
            raise InputError(f"the ballot breaks off at {quoted(text[position:])}")
        yield _Choice(match[1], Decimal(match[2]) if match[2] else None, match[3])
        position = match.end()


def _ranks(choices: list[_Choice], tokens: _Tokens) -> list[Rank]:
    """Commas leave the order to the scores; `>` and `=` give it themselves."""
    marked = [(choice, tokens.rank(choice.token)) for choice in choices]
    if any(choice.then == "," for choice in choices):
        if all(choice.score is None for choice in choices):
            raise InputError('commas give no order without scores; write "A>B", or "A/5, B/2"')
        scored = ((-c.score, who) for c, rank in marked if c.score is not None for who in rank)
        return list(in_order(scored))
    ties: list[list[Rank]] = [[]]
    for choice, rank in marked:
        ties[-1].append(rank)
        if choice.then == ">":
            ties.append([])
    return [tuple(chain(*tie)) for tie in ties]
