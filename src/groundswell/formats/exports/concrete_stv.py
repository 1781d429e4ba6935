"""ConcreteSTV's `.stv`: JSON with votes below the line for candidates, and above it for parties."""

from collections.abc import Sequence
from typing import Annotated, TypeVar

from msgspec import Meta, Struct

from groundswell.errors import InputError
from groundswell.formats.box import BallotBox
from groundswell.formats.cleaning import listed
from groundswell.formats.exports.documents import json_pieces
from groundswell.formats.files import File, located
from groundswell.formats.folders import Folder

_Whole = Annotated[int, Meta(ge=0)]
_Entry = TypeVar("_Entry")


class _Candidate(Struct):
    name: str


class _Party(Struct):
    candidates: tuple[_Whole, ...] = ()
    tickets: tuple[tuple[_Whole, ...], ...] = ()


class _Metadata(Struct):
    candidates: list[_Candidate]
    parties: tuple[_Party, ...] = ()
    excluded: tuple[_Whole, ...] = ()
    vacancies: _Whole | None = None


class _Below(Struct):
    candidates: tuple[_Whole, ...]
    n: _Whole


class _Above(Struct):
    parties: tuple[_Whole, ...]
    n: _Whole
    ticket_index: _Whole | None = None


class _Election(Struct):
    btl: tuple[_Below, ...] = ()
    atl: tuple[_Above, ...] = ()
    metadata: _Metadata | None = None
    informal: _Whole = 0


def read(files: list[File], folder: Folder, box: BallotBox) -> None:
    if len(files) > 1:
        raise InputError(f"it holds several elections; name one: {listed([f.name for f in files])}")
    with located(files[0].name):
        pieces = list(json_pieces(files[0], _Election))
        election = pieces[-1]
        if not (metadata := election.metadata):
            raise InputError('it has no "metadata" to name its candidates')
        ranks = [(box.declare(candidate.name),) for candidate in metadata.candidates]
        box.withdrawn.update(_at(ranks, who, "candidate")[0] for who in metadata.excluded)
        box.seats = metadata.vacancies or 1
        votes = [(vote.candidates, vote.n) for piece in pieces for vote in piece.btl]
        votes += [(_ranking(vote, metadata.parties), vote.n) for vote in election.atl]
        for ranking, voters in votes:
            box.cast((_at(ranks, who, "candidate") for who in ranking), voters)
        box.cast((), election.informal)


def _ranking(vote: _Above, parties: Sequence[_Party]) -> tuple[int, ...]:
    marked = [_at(parties, party, "party") for party in vote.parties]
    if vote.ticket_index is not None and marked:
        return _at(marked[0].tickets, vote.ticket_index, "ticket")
    return tuple(who for party in marked for who in party.candidates)


def _at(entries: Sequence[_Entry], index: int, kind: str) -> _Entry:
    if index >= len(entries):
        raise InputError(f"no {kind} {index}; there are {len(entries)}, numbered from 0")
    return entries[index]
