"""Between the indices that solvers use and the names that users see."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

from groundswell.errors import InputError, PlanError, unknown
from groundswell.model.ballots import Ballot, Ranking, named, parse_ballot
from groundswell.model.plan import Change, Plan, plan_of
from groundswell.model.result import Move, NamedType
from groundswell.model.society import VoterType, sincere
from groundswell.scenario import Scenario


@dataclass(frozen=True)
class Names:
    scenario: Scenario

    def candidates(self, indices: Iterable[int]) -> tuple[str, ...]:
        return named(tuple(sorted(indices)), self.scenario.candidates)

    def named_type(self, voter_type: VoterType) -> NamedType:
        ranking = named(sincere(voter_type).ballot, self.scenario.candidates)
        return NamedType(ranking, self._group_name(voter_type.group))

    def voter_type(self, name: NamedType) -> VoterType:
        ballot = parse_ballot(name.ranking, self.scenario.candidates)
        return VoterType(self._group(name.group), ballot)

    def moves(self, plan: Plan) -> tuple[Move, ...]:
        """The plan for users, largest move first."""
        changes = sorted(plan, key=lambda c: (-plan[c], c.group, *(b or () for b in c[1:])))
        return tuple(
            Move(
                self._ranking(change.source),
                self._ranking(change.destination),
                plan[change],
                self._group_name(change.group),
                self._ranking(change.latent),
            )
            for change in changes
        )

    def plan(self, moves: Iterable[Move]) -> Plan:
        return plan_of((self._change(move), move.voters) for move in moves)

    def _change(self, move: Move) -> Change:
        if move.voters < 0:
            raise PlanError(f"a move cannot take {move.voters} voters")
        rankings = (move.source, move.destination, move.latent)
        source, destination, latent = map(self._ballot, rankings)
        if source is None and latent is None and self._only_latent:
            latent = destination
        return Change(self._group(move.group), source, destination, latent)

    @cached_property
    def _only_latent(self) -> bool:
        """Whether an added voter must have been latent, though the move does not say so."""
        listed_add = any(move.change.source is None for move in self.scenario.listed)
        return not listed_add and any(group.latent for group in self.scenario.groups)

    def _ranking(self, ballot: Ballot | None) -> Ranking | None:
        return None if ballot is None else named(ballot, self.scenario.candidates)

    def _ballot(self, ranking: Ranking | None) -> Ballot | None:
        if ranking is not None and not ranking:
            raise PlanError("a blank ballot can be neither moved nor cast by a plan")
        return None if ranking is None else parse_ballot(ranking, self.scenario.candidates)

    def _group_name(self, group: int) -> str | None:
        return None if self.scenario.plain else self.scenario.groups[group].name

    def _group(self, name: str | None) -> int:
        if name is None and len(self._groups) == 1:
            return 0
        if name not in self._groups:
            raise InputError(unknown("group", name or "", self._groups))
        return self._groups[name]

    @cached_property
    def _groups(self) -> dict[str, int]:
        return {group.name: index for index, group in enumerate(self.scenario.groups)}
