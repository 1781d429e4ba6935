"""The Condorcet Election Format: `#/Candidates: A ; B`, then `tags || A > B = C ^2 * 5`."""

import re

from groundswell.errors import InputError
from groundswell.formats.box import BallotBox
from groundswell.formats.cleaning import key_of, parse_count, quoted
from groundswell.formats.marks import Rank
from groundswell.formats.source import Source

_PARAMETER = re.compile(r"#/\s*([^:]+):([^#]*)")
_KNOWN = {"candidates", "number of seats", "implicit ranking", "weight allowed", "voting methods"}
_FACTOR = re.compile(r"([*^])([^*^]*)")


def recognises(opening: list[str], source: Source) -> bool:
    named = (key_of(match[1]) for match in map(_PARAMETER.match, opening) if match)
    votes = [line for line in opening if line[0] != "#"]
    if not _KNOWN.isdisjoint(named):
        return opening[0][0] == "#"
    return bool(votes) and ">" in votes[0] and any(re.search(r"\|\|.*>|/EMPTY", v) for v in votes)


def read(source: Source, box: BallotBox) -> None:
    matches = filter(None, map(_PARAMETER.match, source.lines()))
    parameters = {key_of(match[1]): match[2].strip().rstrip(",") for match in matches}
    source.line = None
    for name in filter(str.strip, parameters.get("candidates", "").split(";")):
        box.declare(name)
    is_listed = bool(box.names)
    box.seats = parse_count(parameters.get("number of seats", "1"))
    if key_of(parameters.get("implicit ranking", "")) == "false":
        box.notes.append("The file turns implicit ranking off; here the unranked are still last.")
    is_weighted = key_of(parameters.get("weight allowed", "")) == "true"
    for line in source.lines():
        if not (vote := line.partition("#")[0].rpartition("||")[2].strip()):
            continue
        voters = 1
        for sign, number in _FACTOR.findall(vote):
            factor = parse_count(number)
            if sign == "*" or is_weighted:
                voters *= factor
            else:
                box.notes.append("Weights were not counted, since the file does not allow them.")
        ranking = _FACTOR.sub("", vote).strip()
        places = [] if re.fullmatch(r"/EMPTY(_RANKING)?/", ranking) else ranking.split(">")
        box.cast(filter(None, (_rank(place, box, is_listed) for place in places)), voters)


def _rank(place: str, box: BallotBox, is_listed: bool) -> Rank:
    """The format passes over a name that its list lacks."""
    rank = []
    for name in map(str.strip, place.split("=")):
        if not name:
            raise InputError("a name is missing from this ballot; is the file cut short?")
        if is_listed and key_of(name) not in box.by_key:
            box.notes.append(f"{quoted(name)} is not among the candidates, and was passed over.")
        else:
            rank.append(box.candidate(name))
    return tuple(rank)
