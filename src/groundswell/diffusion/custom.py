"""A user's own process, stated only as linear conditions on the previous round's weights."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass
from fractions import Fraction
from functools import cached_property, partial

from groundswell import limits
from groundswell.diffusion.general import ProcessKind
from groundswell.diffusion.influence import Influence
from groundswell.diffusion.process import MoveConditions, Moves
from groundswell.errors import InputError, unknown
from groundswell.model.ballots import (
    Ballot,
    Ranking,
    all_ballots,
    count_ballots,
    named,
    parse_ballot,
)
from groundswell.model.conditions import (
    ALWAYS,
    NEVER,
    Condition,
    Exact,
    Linear,
    all_of,
    holds,
)
from groundswell.model.society import Society, VoterType

Which = str | Sequence[str] | Callable[[Ranking], bool] | None
"""One ranking, a test of rankings, or None for all."""


@dataclass(frozen=True)
class LinearProcess:
    """A process given by when a type adopts a ranking.

    Give it as the `process` of `build_scenario`, or among a sweep's `processes`.

    Attributes
    ----------
    adopts
        `adopts(listener, ranking)` returns a condition on the listener's sums, or plain True or
        False. When it holds for several rankings, the type adopts the first in index order.
    name
        What results call the process.
    timed
        Whether the conditions may look at `listener.round`.

    Examples
    --------
    >>> import groundswell as gs
    >>> def novelty(listener, ranking):
    ...     return ranking[0] == "b" and listener.heard(ranking) >= 0.4 * listener.heard()
    >>> town = gs.build_scenario(
    ...     candidates=["a", "b"],
    ...     groups={"all": {"voters": {"a > b": 6, "b > a": 4}}},
    ...     diffusion={"process": gs.LinearProcess(novelty), "rounds": 1},
    ... )
    >>> gs.diffuse(town).winners
    ('b',)
    """

    adopts: Callable[["Listener", Ranking], Condition | bool]
    _: KW_ONLY
    name: str = "custom"
    timed: bool = False

    def among(
        self, candidates: Sequence[str], groups: Sequence[str], truncated: bool
    ) -> ProcessKind:
        size = len(candidates)
        limits.TYPES.check(len(groups) * count_ballots(size, truncated))
        rankings = {b: named(b, candidates) for b in sorted(all_ballots(size, truncated))}
        return partial(CustomProcess, self, candidates, groups, rankings)


@dataclass(frozen=True, eq=False)
class CustomProcess:
    """A `LinearProcess` in one scenario."""

    definition: LinearProcess
    candidates: Sequence[str]
    groups: Sequence[str]
    rankings: Mapping[Ballot, Ranking]
    """All that a type may adopt, in index order."""
    influence: Influence
    settles = False

    @property
    def name(self) -> str:
        return self.definition.name

    @property
    def fades(self) -> bool:
        return self.definition.timed or self.influence.fading

    def moves(self, society: Society, step: int) -> Moves:
        moves = {}
        for own, listener in self._listeners(list(society), step):
            for destination, condition in self._wishes(own, listener):
                if holds(condition, society.__getitem__):
                    moves[own] = destination
                    break
        return moves

    def reachable(self, types: Sequence[VoterType]) -> list[VoterType]:
        groups = dict.fromkeys(group for group, _ in types)
        others = (VoterType(group, ballot) for group in groups for ballot in self.rankings)
        return list(dict.fromkeys((*types, *others)))

    def conditions(self, types: Sequence[VoterType], step: int) -> MoveConditions:
        conditions: dict[VoterType, dict[VoterType, Condition]] = {}
        for own, listener in self._listeners(types, step):
            conditions[own] = {}
            no_earlier: Condition = ALWAYS
            for destination, condition in self._wishes(own, listener):
                conditions[own][destination] = all_of([no_earlier, condition])
                no_earlier = all_of([no_earlier, ~condition])
        return conditions

    def _listeners(
        self, types: Sequence[VoterType], step: int
    ) -> Iterator[tuple[VoterType, "Listener"]]:
        for place, heard in enumerate(self.influence.hearing(types).coefficients(step)):
            yield types[place], Listener(self, types, place, heard, step)

    def _wishes(
        self, own: VoterType, listener: "Listener"
    ) -> Iterator[tuple[VoterType, Condition]]:
        for ballot, ranking in self.rankings.items():
            if ballot != own.ballot:
                given = self.definition.adopts(listener, ranking)
                wish = (ALWAYS if given else NEVER) if isinstance(given, bool) else all_of([given])
                if wish is not NEVER:
                    yield VoterType(own.group, ballot), wish


@dataclass(frozen=True, repr=False)
class Listener:
    """One type, as it decides. Its sums are linear in the weights before the round."""

    _process: CustomProcess
    _types: Sequence[VoterType]
    _place: int
    _heard: Mapping[int, int]
    _step: int

    @property
    def group(self) -> str:
        return self._process.groups[self._types[self._place].group]

    @property
    def ranking(self) -> Ranking:
        return self._process.rankings[self._types[self._place].ballot]

    @property
    def round(self) -> int:
        """From 1."""
        if not self._process.definition.timed:
            raise InputError("a process that looks at the round needs LinearProcess(timed=True)")
        return self._step

    @property
    def weight(self) -> Linear:
        """Its own number of voters."""
        return Linear.of(self._types[self._place])

    def voters(self, ranking: Which = None, group: str | None = None) -> Linear:
        """The number of voters in the whole society with this ranking, in this group."""
        return self._sum(((voter_type, 1) for voter_type in self._types), ranking, group)

    def heard(self, ranking: Which = None, group: str | None = None) -> Linear:
        """What it hears of them under the scenario's influence, its own voters included."""
        return self._sum(self._coefficients, ranking, group)

    @cached_property
    def _coefficients(self) -> list[tuple[VoterType, Exact]]:
        unit = self._heard[self._place]
        return [(self._types[other], Fraction(c, unit)) for other, c in self._heard.items()]

    def _sum(
        self, terms: Iterable[tuple[VoterType, Exact]], ranking: Which, group: str | None
    ) -> Linear:
        process = self._process
        if group is not None:
            if group not in process.groups:
                raise InputError(unknown("group", str(group), process.groups))
            terms = ((own, c) for own, c in terms if process.groups[own.group] == group)
        if callable(ranking):
            terms = ((own, c) for own, c in terms if ranking(process.rankings[own.ballot]))
        elif ranking is not None:
            ballot = parse_ballot(ranking, process.candidates)
            terms = ((own, c) for own, c in terms if own.ballot == ballot)
        return Linear(dict(terms))
