"""Debian's tally sheet: `Option N--->: name`, then `V: 21-3`, whose nth sign is option n's rank."""

import re

from groundswell.errors import InputError
from groundswell.formats.box import BallotBox
from groundswell.formats.cleaning import quoted
from groundswell.formats.source import Source

_OPTION = re.compile(r"[\s|/]*Option\s+(\w{1,3})\s*-*>\s*:\s*(.*)")
_VOTE = re.compile(r"V:\s*(\S*)")


def recognises(opening: list[str], source: Source) -> bool:
    return sum(bool(_OPTION.match(line)) for line in opening[:100]) > 1


def read(source: Source, box: BallotBox) -> None:
    for line in source.lines():
        if option := _OPTION.match(line):
            number = int(option[1]) if option[1].isdecimal() else _digit(option[1][0])
            if box.marked or number != len(box.names) + 1:
                raise InputError(f"option {option[1]} is out of turn")
            box.declare(option[2])
        elif (vote := _VOTE.match(line)) and (box.names or vote[1] != "vote"):
            if len(vote[1]) != len(box.names):
                cause = f"the vote {quoted(vote[1])} does not have one sign for each option"
                raise InputError(f"{cause}; is the file cut short?")
            ranked = ((_digit(sign), who) for who, sign in enumerate(vote[1]) if sign != "-")
            box.cast(box.at_places(ranked), 1)
        elif box.marked and re.match(r"V\b|[\d-]+\s+\w+$", line) and line.strip("- "):
            raise InputError(f'expected a row such as "V: 21-3", but found {quoted(line)}')


def _digit(sign: str) -> int:
    """After 9 come the letters."""
    if not (sign.isascii() and sign.isalnum()):
        raise InputError(f"{quoted(sign)} is no rank")
    return int(sign, 36)
