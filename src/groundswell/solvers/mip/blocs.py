"""The voters who start diffusion in one type stay together: they are a bloc.

Knowing where each bloc may be bounds a sum of weights far better than the weights' own ranges do.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import dataclass, field, replace

from groundswell.model.society import VoterType


@dataclass(frozen=True)
class Blocs:
    within: Mapping[VoterType, Collection[int]]
    """The blocs that may be in each type."""
    places: Mapping[int, int]
    """In how many types each bloc may be."""
    most: Callable[[Mapping[int, int]], int]
    """Bounds from above the sum of the blocs' sizes, each times its worth."""
    pinned: Mapping[int, VoterType] = field(default_factory=dict)
    """The blocs that are known to be in one type after all."""

    @classmethod
    def of(
        cls, within: Mapping[VoterType, Collection[int]], most: Callable[[Mapping[int, int]], int]
    ) -> "Blocs":
        return cls(within, Counter(bloc for blocs in within.values() for bloc in blocs), most)

    def after(self, ways: Mapping[VoterType, Iterable[VoterType]]) -> "Blocs":
        """Once each type has gone to one of these places. A type that is not listed stays."""
        within: dict[VoterType, set[int]] = defaultdict(set)
        for voter_type, blocs in self.within.items():
            for destination in ways.get(voter_type, [voter_type]):
                within[destination].update(blocs)
        return Blocs.of(dict(within), self.most)

    def pin(self, blocs: Iterable[int], home: VoterType) -> "Blocs":
        return replace(self, pinned=dict.fromkeys(blocs, home))

    def extremes(self, terms: Iterable[tuple[VoterType, int]]) -> tuple[int, int]:
        """The range of a sum of weights if each bloc were where it counts least, or most."""
        values: dict[int, list[int]] = defaultdict(list)
        for voter_type, value in terms:
            for bloc in self.within.get(voter_type, ()):
                if self.pinned.get(bloc, voter_type) == voter_type:
                    values[bloc].append(value)
        for bloc, each in values.items():
            if len(each) < self.places[bloc] and bloc not in self.pinned:
                each.append(0)
        return (
            -self.most({bloc: -min(each) for bloc, each in values.items()}),
            self.most({bloc: max(each) for bloc, each in values.items()}),
        )
