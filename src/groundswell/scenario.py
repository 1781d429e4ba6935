"""A scenario is all of a problem but its target. A plain election is the one-group case."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Protocol, TypedDict

from groundswell.actions import LISTED_ONLY, find_actions
from groundswell.actions.action import Action
from groundswell.actions.campaign import ListedMove
from groundswell.actions.shift import Shift
from groundswell.diffusion.basic import BasicMajority
from groundswell.diffusion.process import Process
from groundswell.diffusion.schedules import Diffusion, find_schedule
from groundswell.errors import InputError
from groundswell.model.election import Election, Reading
from groundswell.model.society import Group, Society, VoterType, ballots_of
from groundswell.model.tally import Tally
from groundswell.rules import find_rule
from groundswell.rules.positional import Borda
from groundswell.rules.rule import Rule


class SettingKeywords(TypedDict, total=False):
    """What to solve. A setting left at None is the scenario's own."""

    rule: str | Rule | None
    diffusion: str | None
    action: str | Iterable[str] | None
    tie_break: str | None
    unique: bool | None
    rounds: int | None


class Sampling(Protocol):
    """Uncertain influence: the target must win on enough of several drawn networks."""

    @property
    def processes(self) -> tuple[Process, ...]:
        """The process on each network that the solver sees."""

    @property
    def needed(self) -> int:
        """On how many of them the target must win."""

    @property
    def fresh_samples(self) -> int:
        """How many networks `fresh` gives."""

    def fresh(self) -> Iterable[Process]:
        """The process on other networks, drawn to test a plan."""


@dataclass(frozen=True, kw_only=True)
class Scenario:
    candidates: tuple[str, ...]
    groups: tuple[Group, ...] = field(repr=False)
    diffusion: Diffusion = field(repr=False)
    rule: Rule = field(default_factory=Borda)
    tie_break: str = "index"
    unique: bool = False
    actions: tuple[Action, ...] = (Shift(),)
    listed: tuple[ListedMove, ...] = field(default=(), repr=False)
    sampling: Sampling | None = field(default=None, repr=False)
    plain: bool = False
    """Whether it stands for a plain election, whose results name no group."""
    reading: Reading = field(default=Reading(), compare=False, repr=False)

    @classmethod
    def of(cls, source: "Election | Scenario") -> "Scenario":
        if isinstance(source, Scenario):
            return source
        return cls(
            candidates=source.candidates,
            groups=(Group("all", source.ballots),),
            diffusion=Diffusion(BasicMajority(len(source.candidates))),
            plain=True,
            reading=source.reading,
        )

    def with_settings(
        self,
        *,
        rule: str | Rule | None = None,
        diffusion: str | None = None,
        action: str | Iterable[str] | None = None,
        tie_break: str | None = None,
        unique: bool | None = None,
        rounds: int | None = None,
    ) -> "Scenario":
        """This scenario with the given settings in place of its own."""
        if rounds is not None and (not isinstance(rounds, int) or rounds < 0):
            raise InputError(f"rounds must be a whole number from 0, but is {rounds!r}")
        actions = self.actions if action is None else find_actions(action)
        if not actions and not self.listed:
            raise InputError(f'the action "{LISTED_ONLY}" needs a scenario that lists moves')
        tie_break = self.tie_break if tie_break is None else tie_break
        return replace(
            self,
            rule=find_rule(self.rule if rule is None else rule, tie_break),
            tie_break=tie_break,
            unique=self.unique if unique is None else unique,
            actions=actions,
            diffusion=replace(
                self.diffusion,
                schedule=self.diffusion.schedule if diffusion is None else find_schedule(diffusion),
                rounds=self.diffusion.rounds if rounds is None else rounds,
            ),
        )

    @property
    def size(self) -> int:
        return len(self.candidates)

    @property
    def action(self) -> str:
        """The actions as `--action` spells them."""
        return ",".join(action.name for action in self.actions) or LISTED_ONLY

    @cached_property
    def society(self) -> Society:
        return {
            VoterType(index, ballot): voters
            for index, group in enumerate(self.groups)
            for ballot, voters in group.voters.items()
            if voters
        }

    @cached_property
    def voters(self) -> int:
        return sum(self.society.values())

    @cached_property
    def truncated(self) -> bool:
        """Whether any voter, latent ones included, leaves candidates unranked."""
        return any(len(b) < self.size for g in self.groups for b in (*g.voters, *g.latent))

    @property
    def cheapest_step(self) -> int:
        """The least that it costs to touch one voter."""
        return min([*(group.price for group in self.groups), *(move.cost for move in self.listed)])

    @property
    def worlds(self) -> tuple[Process, ...]:
        """The processes under which a plan is judged: one, unless influence is sampled."""
        if self.sampling is None or self.diffusion.schedule == "none":
            return (self.diffusion.process,)
        return self.sampling.processes

    @property
    def worlds_needed(self) -> int:
        """In how many of the worlds the target must win."""
        if self.sampling is None or self.diffusion.schedule == "none":
            return 1
        return self.sampling.needed

    def winners(self, society: Society) -> frozenset[int]:
        """Who wins if this society votes as it stands."""
        return self.rule.winners(Tally(self.size, ballots_of(society)))
