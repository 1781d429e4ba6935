"""A ballot as it was marked, and the one cleaner that makes a strict ranking of it."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Set
from dataclasses import dataclass, field
from itertools import chain
from typing import Any, TypeVar

from groundswell.formats.options import ReaderOptions
from groundswell.model.ballots import Ballot

Rank = tuple[int, ...]
"""The candidates marked at one rank: none where it was skipped, several in a tie.

A negative number is a mark for nobody who stands.
"""
Marks = tuple[Rank, ...]

SKIPPED: Rank = ()
UNNAMED_TIE: Rank = (-1, -2)
"""An overvote in a file that does not say who was marked."""
UNNAMED_REPEAT: Rank = (-3,)
"""A second mark, in a file that does not say for whom."""
FIRST_IGNORED = -4
"""The labels that the user ignores count down from here."""

_Candidate = TypeVar("_Candidate")


def in_order(places: Iterable[tuple[Any, _Candidate]]) -> Iterator[tuple[_Candidate, ...]]:
    """The ranks of `(place, candidate)` pairs, lowest place first; equal places are ties."""
    ties = defaultdict(list)
    for place, candidate in places:
        ties[place].append(candidate)
    return (tuple(ties[place]) for place in sorted(ties))


@dataclass
class Cleaner:
    """Turns marks into strict rankings, and counts the voters whom each repair touches."""

    new_index: Mapping[int, int]
    """The number that each remaining candidate gets."""
    withdrawn: Set[int]
    """Those who leave a tie, so that it may become a single mark. The ignored do not."""
    options: ReaderOptions
    touched: Counter[str] = field(default_factory=Counter)

    def ballots(self, marked: Mapping[Marks, int]) -> Iterator[tuple[Ballot, int]]:
        unmoved = {old for old, new in self.new_index.items() if old == new}
        top = self.options.top or len(self.new_index)
        for marks, voters in marked.items():
            ballot = tuple(chain.from_iterable(marks))
            size = len(ballot)
            # Most ballots need no repair: other candidates, one a rank, from the first rank on.
            plain = len(unmoved.intersection(ballot)) == size <= len(marks) and all(marks[:size])
            yield ballot if plain and size <= top else self._repaired(marks, voters), voters

    def _repaired(self, marks: Marks, voters: int) -> Ballot:
        repairs: set[str] = set()
        ballot = tuple(self.new_index[candidate] for candidate in self._counted(marks, repairs))
        if self.options.top and len(ballot) > self.options.top:
            ballot = ballot[: self.options.top]
            repairs.add("later choices")
        for repair in repairs if voters else ():
            self.touched[repair] += voters
        return ballot

    def _counted(self, marks: Marks, repairs: set[str]) -> list[int]:
        """At each rank, in the officials' order: skipped ranks, then repeats, then an overvote."""
        options = self.options
        ranked: list[int] = []
        seen, skipped, after_gap = set(UNNAMED_REPEAT), 0, False
        for rank in marks:
            if not rank:
                skipped, after_gap = skipped + 1, True
                continue
            if options.skipped_ranks is not None and skipped > options.skipped_ranks:
                repairs.add("skipped rank")
                break
            skipped = 0
            if options.repeats == "stop" and not seen.isdisjoint(rank):
                repairs.add("repeated candidate")
                break
            seen.update(set(rank).difference(UNNAMED_TIE))
            if any(who >= 0 and who not in self.new_index for who in rank):
                repairs.add("removed candidate")
            marked = set(rank) - self.withdrawn
            standing = marked & self.new_index.keys()
            if len(marked) > 1:
                # A tie of all who are left only says that they are unranked.
                if not standing or standing != self.new_index.keys() - ranked:
                    repairs.add("overvote")
                if options.overvotes != "skip":
                    break
            elif rank == UNNAMED_REPEAT or not standing.isdisjoint(ranked):
                repairs.add("repeated candidate")
            elif standing:
                ranked += standing
                if after_gap:
                    repairs.add("skipped rank")
        return ranked
