"""Dominion's JSON: `CvrExport*.json` holds the sessions, and manifests name their ids."""

import posixpath
from collections import Counter
from collections.abc import Iterator
from typing import Generic, TypeVar

from groundswell.errors import InputError
from groundswell.formats.box import WRITE_IN, BallotBox
from groundswell.formats.cleaning import counted, tidy
from groundswell.formats.contests import Contest
from groundswell.formats.exports.documents import Record, json_in, json_pieces
from groundswell.formats.files import File, in_turn, located
from groundswell.formats.folders import Folder

_INVALID_CONTEST = 7
"""The outstack condition of a voter who had no right to the contest."""

_Entry = TypeVar("_Entry")


class _Manifest(Record, Generic[_Entry], frozen=True):
    list: tuple[_Entry, ...]


class _ListedContest(Record, frozen=True):
    id: int
    description: str
    vote_for: int = 1
    num_of_ranks: int = 0


class _Candidate(Record, frozen=True):
    id: int
    description: str
    contest_id: int
    type: str | None = None


class _Mark(Record, frozen=True):
    """`IsVote` is left out on purpose: many exports set it on the first choice alone."""

    candidate_id: int
    rank: int = 1
    is_ambiguous: bool = False


_Marks = tuple[_Mark, ...] | str
"""A text stands for marks that were redacted."""


class _Vote(Record, frozen=True):
    id: int
    marks: _Marks
    outstack_condition_ids: tuple[int, ...] | str | None = ()


class _Card(Record, frozen=True):
    contests: tuple[_Vote, ...] = ()


class _Version(Record, frozen=True):
    is_current: bool
    cards: tuple[_Card, ...] = ()
    contests: tuple[_Vote, ...] = ()
    """Before version 5.10 there are no cards."""


class _Session(Record, frozen=True):
    original: _Version | None = None
    modified: _Version | None = None


class _Export(Record, frozen=True):
    sessions: list[_Session]


def read(files: list[File], folder: Folder, box: BallotBox) -> None:
    candidates, contests = _manifests(files, folder)
    contest = int(box.choose(contests).id)
    for each in candidates:
        if each.contest_id == contest:
            is_rest = (each.type or "").lower() == "writein"
            box.codes[str(each.id)] = (
                box.candidate(WRITE_IN) if is_rest else box.declare(each.description)
            )
    index = {int(code): candidate for code, candidate in box.codes.items()}
    left_out: Counter[str] = Counter()
    for file in in_turn(files):
        with located(file.name):
            for piece in json_pieces(file, _Export):
                for marks, voters in Counter(_marks(piece.sessions, contest, left_out)).items():
                    box.cast(box.at_places(_places(marks, index)), voters)
    box.notes += [f"Left out, {why}: {counted(n, 'record')}." for why, n in left_out.items()]
    if folder.is_lone_file and len(folder.beside(files[0], r"CvrExport.*\.json")) > 1:
        box.warnings.append("Only one of the export's files was read; name its folder for all.")


def _manifests(files: list[File], folder: Folder) -> tuple[tuple[_Candidate, ...], list[Contest]]:
    """Those beside the records. Where records lie in several folders, all must have the same."""
    found = set()
    for file in {posixpath.dirname(file.name): file for file in files}.values():
        names = ["CandidateManifest.json", "ContestManifest.json"]
        near = [folder.beside(file, name) or _only(folder, name) for name in names]
        if missing := [name for name, manifests in zip(names, near, strict=True) if not manifests]:
            cause = f"a Dominion export has ids alone; put {' and '.join(missing)} beside it"
            raise InputError(cause, file.name)
        candidates = json_in(near[0][0], _Manifest[_Candidate]).list
        found.add((candidates, json_in(near[1][0], _Manifest[_ListedContest]).list))
    if len(found) > 1:
        raise InputError("it holds several Dominion exports with other manifests; name one")
    candidates, contests = found.pop()
    return candidates, [
        Contest(tidy(each.description), str(each.id), each.vote_for, each.num_of_ranks > 0)
        for each in contests
    ]


def _only(folder: Folder, name: str) -> list[File]:
    files = [file for file in folder.files if file.base_name.lower() == name.lower()]
    return files if len(files) == 1 else []


def _marks(
    sessions: list[_Session], contest: int, left_out: Counter[str]
) -> Iterator[tuple[_Mark, ...]]:
    for session in sessions:
        modified = session.modified
        version = modified if modified and modified.is_current else session.original
        if not version or not version.is_current:
            left_out["as no version is current"] += 1
            continue
        for card in version.cards or (version,):
            for vote in card.contests:
                if vote.id != contest:
                    continue
                conditions = vote.outstack_condition_ids
                if isinstance(conditions, tuple) and _INVALID_CONTEST in conditions:
                    left_out["as the voter had no right to this contest"] += 1
                elif isinstance(vote.marks, str):
                    left_out["as redacted"] += 1
                else:
                    yield vote.marks


def _places(marks: tuple[_Mark, ...], index: dict[int, int]) -> list[tuple[int, int]]:
    try:
        return [(mark.rank, index[mark.candidate_id]) for mark in marks if not mark.is_ambiguous]
    except KeyError as error:
        cause = (
            f"a mark is for id {error}, whom CandidateManifest.json does not list in this contest"
        )
        raise InputError(cause) from None
