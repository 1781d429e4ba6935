"""NIST's Common Data Format for cast vote records, as XML or JSON. Names follow the ballots."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

import msgspec

from groundswell.errors import InputError
from groundswell.formats.box import WRITE_IN, BallotBox
from groundswell.formats.cleaning import OVERVOTE_MARK, key_of, quoted, tidy
from groundswell.formats.contests import Contest
from groundswell.formats.exports.documents import Record, is_xml, json_pieces, xml_pieces
from groundswell.formats.files import File, in_turn, located
from groundswell.formats.folders import Folder
from groundswell.formats.marks import UNNAMED_TIE, Rank

_LISTS = {"CVR", "CVRSnapshot", "CVRContest", "CVRContestSelection", "SelectionPosition", "Status"}
_LISTS |= {"Election", "Candidate", "Contest", "ContestSelection"}


class _Position(Record, frozen=True):
    rank: int | None = None
    has_indication: str | None = None
    is_allocable: str | None = None
    write_in: Any = msgspec.field(name="CVRWriteIn", default=False)


class _Marked(Record, frozen=True):
    contest_selection_id: str | None = None
    rank: int | None = None
    status: Any = ()
    selection_position: tuple[_Position, ...] = ()


class _Vote(Record, frozen=True):
    contest_id: str
    marked: tuple[_Marked, ...] = msgspec.field(name="CVRContestSelection", default=())


class _Object(Record, frozen=True):
    id: str = msgspec.field(name="@id", default="")
    name: str | None = None


class _Snapshot(_Object, frozen=True):
    votes: tuple[_Vote, ...] = msgspec.field(name="CVRContest", default=())


class _Ballot(Record, frozen=True):
    snapshots: tuple[_Snapshot, ...] = msgspec.field(name="CVRSnapshot")
    current_snapshot_id: str | None = None


class _Selection(_Object, frozen=True):
    candidate_ids: tuple[str, ...] | str | None = None
    is_write_in: bool | None = False
    selection: str | None = None


class _Contest(_Object, frozen=True):
    contest_selection: tuple[_Selection, ...] = ()
    number_elected: int | None = None


class _Election(Record, frozen=True):
    candidate: tuple[_Object, ...] = ()
    contest: tuple[_Contest, ...] = ()


class _Report(Record, frozen=True):
    ballots: tuple[_Ballot, ...] = msgspec.field(name="CVR", default=())
    election: tuple[_Election, ...] = ()


_Marks = tuple[tuple[int | None, str | None], ...]
"""The rank and the selection of each mark. None selects a write-in."""


@dataclass
class _Read:
    """What one report holds. Its ids need mean nothing in another."""

    name: str
    votes: dict[str, Counter[_Marks]] = field(default_factory=lambda: defaultdict(Counter))
    elections: list[_Election] = field(default_factory=list)

    def contests(self) -> dict[tuple[str, int], _Contest]:
        """By what they share with other reports: a name, and a number among their namesakes."""
        found: dict[tuple[str, int], _Contest] = {}
        for contest in (contest for election in self.elections for contest in election.contest):
            name = tidy(contest.name or contest.id)
            found[name, sum(other == name for other, _ in found)] = contest
        if unlisted := self.votes.keys() - {contest.id for contest in found.values()}:
            cause = f"its Election does not list the contest {quoted(min(unlisted))}"
            raise InputError(cause, self.name)
        return found


def read(files: list[File], folder: Folder, box: BallotBox) -> None:
    reports = [_read(file) for file in in_turn(files)]
    shared = next((report.elections for report in reports if report.elections), [])
    offered: dict[tuple[str, int], Contest] = {}
    for report in reports:
        report.elections = report.elections or shared
        for key, contest in report.contests().items():
            ranks = (rank or 1 for marks in report.votes.get(contest.id, ()) for rank, _ in marks)
            is_ranked = any(rank > 1 for rank in ranks) or (key in offered and offered[key].ranked)
            offered[key] = Contest(key[0], contest.id, contest.number_elected or 1, is_ranked)
    chosen = box.choose(offered.values())
    key = next(key for key, contest in offered.items() if contest == chosen)
    for report in reports:
        if listed := report.contests().get(key):
            with located(report.name):
                _cast(report, listed, chosen.ranked, box)


def _read(file: File) -> _Read:
    report = _Read(file.name)
    with located(file.name):
        for piece in (
            xml_pieces(file, _Report, _LISTS) if is_xml(file) else json_pieces(file, _Report)
        ):
            report.elections += piece.election
            for ballot in piece.ballots:
                marks: dict[str, _Marks] = defaultdict(tuple)
                for vote in _current(ballot).votes:
                    marks[vote.contest_id] += tuple(_marks(vote))
                for contest, marked in marks.items():
                    report.votes[contest][marked] += 1
    return report


def _current(ballot: _Ballot) -> _Snapshot:
    for snapshot in ballot.snapshots:
        if snapshot.id == ballot.current_snapshot_id or len(ballot.snapshots) == 1:
            return snapshot
    raise InputError(f"a record lacks its current snapshot, {ballot.current_snapshot_id!r}")


def _marks(vote: _Vote) -> Iterator[tuple[int | None, str | None]]:
    for marked in vote.marked:
        if "needs-adjudication" in (marked.status or ()):
            continue
        for position in marked.selection_position or (_Position(),) * (marked.rank is not None):
            if "no" not in (position.has_indication, position.is_allocable):
                selection = marked.contest_selection_id if position.write_in is False else None
                yield marked.rank if position.rank is None else position.rank, selection


def _cast(report: _Read, contest: _Contest, is_ranked: bool, box: BallotBox) -> None:
    names = {each.id: each.name for election in report.elections for each in election.candidate}
    ranks: dict[str | None, Rank] = {}
    for selection in contest.contest_selection:
        ids = selection.candidate_ids or ()
        ids = tuple(ids.split()) if isinstance(ids, str) else ids
        name = " / ".join(names.get(id) or id for id in ids) or selection.selection or selection.id
        if key_of(name) in OVERVOTE_MARK:
            ranks[selection.id] = UNNAMED_TIE
            continue
        candidate = box.candidate(WRITE_IN if selection.is_write_in else name)
        if (candidate,) in ranks.values() and not selection.is_write_in:
            candidate = box.codes.get(selection.id) or box.declare(name)  # a namesake
        ranks[selection.id] = (candidate,)
        box.codes |= dict.fromkeys((selection.id, *ids), candidate)
    for marks, voters in report.votes.get(contest.id, {}).items():
        places = []
        for rank, marked in marks:
            if marked is not None and marked not in ranks:
                raise InputError(f"a mark is for {quoted(marked)}, which the contest does not list")
            if rank is None and is_ranked:
                raise InputError("a mark in this ranked contest has no Rank")
            who = (box.candidate(WRITE_IN),) if marked is None else ranks[marked]
            places += [(1 if rank is None else rank, each) for each in who]
        box.cast(box.at_places(places), voters)
