"""A society says how many voters there are of each type. A plain election has one group, 0."""

from collections import Counter
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple, Self

from groundswell.model.ballots import Ballot


class VoterType(NamedTuple):
    """Voters who are alike. They may change their ballot, never their group."""

    group: int
    ballot: Ballot


class Tactical(VoterType):
    """Voters who cast another ballot than their sincere one.

    To a count they are a type like any other, whose `ballot` is the one cast. They are equal only
    to voters with the same sincere ballot too, and take their place in index order from that.
    """

    sincere: VoterType

    def __new__(cls, sincere: VoterType, cast: Ballot) -> Self:
        voters = super().__new__(cls, sincere.group, cast)
        voters.sincere = sincere
        return voters

    def __getnewargs__(self) -> tuple[VoterType, Ballot]:
        return self.sincere, self.ballot

    def __hash__(self) -> int:
        return hash((self.sincere, self.ballot))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Tactical) and _identity(self) == _identity(other)

    def __ne__(self, other: object) -> bool:
        return not self == other

    def __lt__(self, other: Any) -> bool:
        return _identity(self) < _identity(other)

    def __gt__(self, other: Any) -> bool:
        return _identity(self) > _identity(other)


def sincere(voter_type: VoterType) -> VoterType:
    """The type that these voters would be if they cast their sincere ballot."""
    return voter_type.sincere if isinstance(voter_type, Tactical) else voter_type


def _identity(voter_type: VoterType) -> tuple[VoterType, Ballot]:
    return sincere(voter_type), voter_type.ballot


def present_form(mover: VoterType, types: Collection[VoterType]) -> VoterType:
    """An order names a type by its sincere ballot: the one of these types that it means."""
    if mover in types:
        return mover
    return next((own for own in types if sincere(own) == sincere(mover)), mover)


Society = Mapping[VoterType, int]
"""The weight of each non-empty type."""


@dataclass(frozen=True, slots=True)
class Group:
    name: str
    voters: Mapping[Ballot, int]
    latent: Mapping[Ballot, int] = field(default_factory=dict)
    """Those who neither vote nor influence until a campaign adds them."""
    price: int = 1
    """Multiplies the cost of the named actions on this group."""


def ballots_of(society: Society) -> Counter[Ballot]:
    """The ballots that a society casts, whatever their group."""
    ballots: Counter[Ballot] = Counter()
    for (_, ballot), weight in society.items():
        ballots[ballot] += weight
    return ballots


def as_cast(society: Society) -> Society:
    """The society as it is shown: voters of a group who cast the same ballot are one type."""
    if Tactical not in map(type, society):
        return society
    merged: Counter[VoterType] = Counter()
    for (group, ballot), weight in society.items():
        merged[VoterType(group, ballot)] += weight
    return merged


def moved(society: Society, moves: Mapping[VoterType, VoterType]) -> Society:
    """The society after all voters of each key have taken that key's destination, at once."""
    after = dict(society)
    leaving = [after.pop(mover) for mover in moves]
    for destination, weight in zip(moves.values(), leaving, strict=True):
        after[destination] = after.get(destination, 0) + weight
    return after
