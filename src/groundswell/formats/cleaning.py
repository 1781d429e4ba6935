"""Names, labels and counts as people type them. Every reader cleans its text here."""

import re
import unicodedata
from decimal import Decimal
from functools import lru_cache

from groundswell import limits
from groundswell.errors import InputError
from groundswell.formats.output import one_line

_INVISIBLE = re.compile("[\x00\x1a\u200b\ufeff]")
_PLAIN_PUNCTUATION = str.maketrans("‘’“”‐‑–—", "''\"\"----")
_NUMBER = re.compile(r"[+-]?(\d{1,40}(\.\d{0,40})?|\.\d{1,40})([eE][+-]?\d{1,2})?")
_THOUSANDS = re.compile(r"[1-9]\d{0,2}([, '_]\d{3})+")
_THOUSANDS_OR_FRACTION = re.compile(r"[1-9]\d{0,2}\.\d{3}")
_SPELLED = re.compile(r"\\(x[0-9a-f]{2}|u(?!d[89a-f])[0-9a-f]{4}|U00(?:0[1-9a-f]|10)[0-9a-f]{4})")
_CELL_ERROR = re.compile(
    r"#(REF!|VALUE!|NAME\?|DIV/0!|NUM!|NULL!|SPILL!|CALC!|ERROR!)|#\S+ \(error\)"
)

NO_MARK = frozenset(
    {"", "-", "--", "---", "n/a", "#n/a", "na", "nan", "null", "blank", "(blank)", "<na>"}
    | {"duplicate"}
    | {"undervote", "under vote", "under-vote", "undervoted", "under", "skipped"}
    | {"no opinion", "no preference", "no choice", "no selection", "no answer", "no vote"}
    | {"no ranking", "no rank", "not ranked", "unranked", "not rated", "no response"}
)
"""The keys of the labels that say that nothing was marked."""
PERHAPS_NO_MARK = frozenset(
    {"none", "(none)", "empty", "skip", "abstain", "abstention", "xxx", "?", ".", "0", "-1"}
)
"""The keys of labels that fill up ballots in one file, and can be ranked in another."""
OVERVOTE_MARK = frozenset({"overvote", "over vote", "over-vote", "overvoted", "over"})
"""The keys of the labels that stand for several candidates at one rank."""


def tidy(text: str) -> str:
    """The text without stray spaces, and with each accent joined to its letter."""
    return " ".join(unicodedata.normalize("NFC", _INVISIBLE.sub("", text)).split())


def name_in(text: str) -> str:
    """The name that a text spells, with the characters that `spelled` wrote as codes."""
    return _SPELLED.sub(lambda code: chr(int(code[1][1:], 16)), tidy(text))


def spelled(name: str) -> str:
    """One tidy line from which `name_in` gives exactly this name."""
    if name_in(text := one_line(name)) == name:
        return text
    return re.sub(r"[^!-\[\]-~]", lambda odd: _code(ord(odd[0])), name)


def _code(point: int) -> str:
    return f"\\x{point:02x}" if point < 128 else ascii(chr(point))[1:-1]


@lru_cache(maxsize=8192)
def key_of(label: str) -> str:
    """What all spellings of a label share, whatever their letter case and typography."""
    key = unicodedata.normalize("NFKC", tidy(label)).translate(_PLAIN_PUNCTUATION).casefold()
    # Some scanners put a code after a name, and another code at each rank. A year is no code.
    key = re.sub(r"(?<=\w)\.?( \((?!(?:1[89]|20)\d\d\))\d{4,}\))?$", "", key)
    return re.sub(r"^write[ _-]?ins?$", "write-in", key)


def refuse_cell_error(cell: str) -> None:
    """A formula that failed has lost what the voter marked."""
    if _CELL_ERROR.fullmatch(cell):
        raise InputError(f"a cell holds the spreadsheet error {cell.split()[0]}; mend that cell")


def quoted(text: str) -> str:
    """A user's text, short enough for a message."""
    return f'"{text}"' if len(text) <= 60 else f'"{text[:57]}..."'


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}" + ("" if number == 1 else "s")


def listed(texts: list[str], most: int = 8) -> str:
    more = f" and {len(texts) - most:,} more" if len(texts) > most else ""
    return ", ".join(map(quoted, texts[:most])) + more


def number_in(text: str) -> Decimal | None:
    """The number that a text spells, in any of the ways that spreadsheets save one."""
    text = tidy(unicodedata.normalize("NFKC", text))
    if _THOUSANDS.fullmatch(text):
        text = re.sub(r"\D", "", text)
    text = re.sub(r"^(\d+),(\d\d?)$", r"\1.\2", text)  # a decimal comma
    return Decimal(text) if _NUMBER.fullmatch(text) else None


def code_in(cell: str) -> str:
    """An id, as it was before a spreadsheet saved 7 as 7.0 or as 7E+00."""
    if cell.isascii() and "." not in cell and "+" not in cell:
        return cell
    number = number_in(cell)
    return str(int(number)) if number is not None and number == int(number) else cell


def parse_count(text: str) -> int:
    """A number of voters."""
    text = text.strip()
    if len(text) < 12 and text.isdecimal():
        return int(text)
    number = number_in(text.removesuffix("/1"))  # a whole number as a fraction
    if number is None and text.isdecimal():
        limits.VOTERS.check(10 ** len(text[:50]))
    if number is None:
        found = quoted(text) if text else "nothing"
        raise InputError(f"expected a whole number of voters, but found {found}")
    if number < 0:
        raise InputError(f"the count {text} is negative")
    if _THOUSANDS_OR_FRACTION.fullmatch(text):
        raise InputError(f"the count {text} may be thousands or a fraction; write it with no point")
    if number != int(number):
        raise InputError(f"the count {text} is not a whole number of voters")
    limits.VOTERS.check(int(number))
    return int(number)
