"""The counts that voting rules look at, in plain integers."""

from collections import defaultdict
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from functools import cached_property

from groundswell.model.ballots import Ballot


@dataclass(frozen=True)
class Candidates:
    """What a tally of numbers and a tally of expressions have in common."""

    size: int

    @property
    def candidates(self) -> range:
        return range(self.size)

    def others(self, candidate: int) -> list[int]:
        return [other for other in self.candidates if other != candidate]


@dataclass(frozen=True)
class Tally(Candidates):
    ballots: Mapping[Ballot, int]

    @cached_property
    def voters(self) -> int:
        return sum(self.ballots.values())

    def points(self, candidate: int, scores: tuple[int, ...]) -> int:
        """Positional points; an unranked candidate gets last place's."""
        places = self._places[candidate]
        ranked = sum(scores[place] * voters for place, voters in places.items())
        return ranked + scores[-1] * (self.voters - sum(places.values()))

    def margin(self, candidate: int, rival: int) -> int:
        """The voters who prefer the candidate to the rival, less those who prefer the rival."""
        return self._preferring[candidate][rival] - self._preferring[rival][candidate]

    def first_preferences(self, remaining: Collection[int]) -> dict[int, int]:
        """The count when all but these candidates are out; exhausted ballots drop out."""
        votes = dict.fromkeys(sorted(remaining), 0)
        for ballot, voters in self.ballots.items():
            for candidate in ballot:
                if candidate in votes:
                    votes[candidate] += voters
                    break
        return votes

    @cached_property
    def _places(self) -> list[dict[int, int]]:
        """For each candidate, the voters at each place that has any."""
        places: list[dict[int, int]] = [defaultdict(int) for _ in self.candidates]
        for ballot, voters in self.ballots.items():
            for place, candidate in enumerate(ballot):
                places[candidate][place] += voters
        return places

    @cached_property
    def _preferring(self) -> list[list[int]]:
        # Whoever ranks a candidate prefers it to all but those ranked higher.
        preferring = [[sum(places.values())] * self.size for places in self._places]
        for ballot, voters in self.ballots.items():
            for place, candidate in enumerate(ballot):
                row = preferring[candidate]
                for higher in ballot[:place]:
                    row[higher] -= voters
        return preferring
