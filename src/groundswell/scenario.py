"""A scenario is all of a problem but its target. A plain election is the one-group case."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property
from math import ceil
from typing import Protocol, TypedDict

from groundswell.actions import LISTED_ONLY, find_actions
from groundswell.actions.action import Action
from groundswell.actions.campaign import ListedMove
from groundswell.actions.shift import Shift
from groundswell.diffusion.basic import BasicMajority
from groundswell.diffusion.process import Process
from groundswell.diffusion.schedules import Diffusion, find_schedule
from groundswell.display import Tabular
from groundswell.errors import InputError, unknown
from groundswell.model.conditions import Exact, exact
from groundswell.model.election import Election, Reading
from groundswell.model.society import Group, Society, VoterType, ballots_of
from groundswell.model.tally import Tally
from groundswell.rules import find_rule
from groundswell.rules.positional import Borda
from groundswell.rules.rule import Rule

Probability = float | Fraction
CHANCE = Fraction(9, 10)


class SettingKeywords(TypedDict, total=False):
    """What to solve. A setting left at None is the scenario's own."""

    rule: str | Rule | None
    diffusion: str | None
    action: str | Iterable[str] | None
    tie_break: str | None
    unique: bool | None
    rounds: int | None
    turnout: Probability | Mapping[str, Probability] | None
    adoption: Probability | None
    chance: Probability | None


class Sampling(Protocol):
    """Uncertain influence: the target must win on enough of several drawn networks."""

    @property
    def processes(self) -> tuple[Process, ...]:
        """The process on each network that the solver sees."""

    @property
    def fresh_samples(self) -> int:
        """How many networks `fresh` gives."""

    def fresh(self) -> Iterable[Process]:
        """The process on other networks, drawn to test a plan."""

    @property
    def is_certain(self) -> bool:
        """Whether all draws are the same network."""

    def draw(self, entropy: Iterable[int], count: int) -> Iterable[Process]:
        """The process on so many networks, which these numbers determine."""


@dataclass(frozen=True, kw_only=True)
class Scenario(Tabular):
    """Voters in groups, who hears whom, the rule, and what a campaign may do.

    Get one from `read` or `build_scenario`. Every function that takes an election takes one.

    Attributes
    ----------
    candidates, groups, voters
        The names; each group's name, ballots and price; and how many vote.
    rule, tie_break, unique
        Who wins.
    diffusion
        Its `process`, `schedule`, `rounds` and `adoption`.
    action, listed
        The named actions, and the listed moves.
    turnout, chance, sampling
        How likely a voter is to take part and a plan must be to win, and uncertain influence.

    Examples
    --------
    >>> import groundswell as gs
    >>> scenario = gs.read("figure-1")
    >>> scenario.voters, scenario.with_settings(turnout=0.95).by_chance
    (146, True)
    """

    candidates: tuple[str, ...]
    groups: tuple[Group, ...] = field(repr=False)
    diffusion: Diffusion = field(repr=False)
    rule: Rule = field(default_factory=Borda)
    tie_break: str = "index"
    unique: bool = False
    actions: tuple[Action, ...] = (Shift(),)
    listed: tuple[ListedMove, ...] = field(default=(), repr=False)
    sampling: Sampling | None = field(default=None, repr=False)
    turnouts: tuple[Exact, ...] = field(default=(), repr=False)
    """For each group, the probability that a voter takes part. Empty when all do."""
    chance: Exact = field(default=CHANCE, repr=False)
    """How likely a plan must be to win; with sampled influence alone, the share of networks."""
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
            rule=find_rule(source.reading.rule or "borda", "index"),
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
        turnout: Probability | Mapping[str, Probability] | None = None,
        adoption: Probability | None = None,
        chance: Probability | None = None,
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
            turnouts=self.turnouts if turnout is None else self._turnouts(turnout),
            chance=_probability("chance", chance, self.chance),
            diffusion=replace(
                self.diffusion,
                schedule=self.diffusion.schedule if diffusion is None else find_schedule(diffusion),
                rounds=self.diffusion.rounds if rounds is None else rounds,
                adoption=_probability("adoption", adoption, self.diffusion.adoption),
            ),
        )

    def _turnouts(self, turnout: Probability | Mapping[str, Probability]) -> tuple[Exact, ...]:
        """One number is for all groups. A group that a mapping leaves out keeps its own."""
        own = {group.name: self.turnout_of(index) for index, group in enumerate(self.groups)}
        given = turnout if isinstance(turnout, Mapping) else dict.fromkeys(own, turnout)
        for name in given.keys() - own.keys():
            raise InputError(unknown("group", str(name), own))
        turnouts = tuple(_probability("turnout", given.get(name), own[name]) for name in own)
        return turnouts if min(turnouts) < 1 else ()

    def turnout_of(self, group: int) -> Exact:
        return self.turnouts[group] if self.turnouts else 1

    @property
    def turnout(self) -> float | dict[str, float]:
        """As `with_settings` takes it: one number, or each group's where they differ."""
        if len(set(self.turnouts)) <= 1:
            return float(self.turnout_of(0))
        return {g.name: float(share) for g, share in zip(self.groups, self.turnouts, strict=True)}

    @property
    def by_chance(self) -> bool:
        """Whether turnout, adoption or a random order makes a win a matter of chance."""
        diffusion = self.diffusion
        return bool(self.turnouts) or diffusion.adoption < 1 or diffusion.schedule == "random"

    @property
    def certain(self) -> "Scenario":
        """The same when every voter takes part and adopts, and any order of moves may serve."""
        if not self.by_chance:
            return self
        schedule = "optimistic" if self.diffusion.schedule == "random" else None
        return self.with_settings(turnout=1, adoption=1, diffusion=schedule)

    def require_certainty(self, work: str) -> None:
        if self.by_chance:
            raise InputError(f"{work} does not take turnout, adoption or a random order")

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
        return ceil(self.chance * len(self.worlds))

    def winners(self, society: Society) -> frozenset[int]:
        """Who wins if this society votes as it stands."""
        return self.rule.winners(Tally(self.size, ballots_of(society)))


def _probability(name: str, given: object, default: Exact) -> Exact:
    if given is None:
        return default
    try:
        number = 0 if isinstance(given, bool) else Fraction(exact(given))
    except InputError:
        number = 0
    if not 0 < number <= 1 or not float(number):
        raise InputError(f"{name} must be a probability above 0 and at most 1, but is {given}")
    # JSON holds 5/6 as a float, which must come back as 5/6.
    simple = Fraction(number).limit_denominator(10**6)
    return simple if float(simple) == given else number
