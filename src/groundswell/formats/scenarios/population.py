"""The candidates and groups of a scenario, from inline voters and from ballot files."""

import os
from collections import Counter
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cache, cached_property
from pathlib import Path
from typing import Any

from groundswell import limits
from groundswell.errors import InputError
from groundswell.formats import reading
from groundswell.formats.options import ReaderOptions
from groundswell.formats.scenarios import values
from groundswell.formats.scenarios.context import Context
from groundswell.formats.scenarios.schema import ScenarioTable
from groundswell.formats.scenarios.values import Places
from groundswell.model.ballots import Ballot, Ranking, canonical, parse_ballot
from groundswell.model.election import Election
from groundswell.model.society import Group, VoterType
from groundswell.scenario import Scenario


@dataclass(frozen=True)
class Population:
    candidates: tuple[str, ...]
    groups: tuple[Group, ...]
    touched: Mapping[str, int]
    """What the readers of ballot files repaired, and the blank ballots set aside."""
    parse: Callable[[Ranking], Ballot]
    warnings: tuple[str, ...] = ()

    @cached_property
    def places(self) -> Places:
        return Places("group", (group.name for group in self.groups))

    def group(self, name: str | None) -> int:
        """The name may be left out when there is only one group."""
        if name is None and len(self.groups) > 1:
            raise InputError("there are several groups, so this needs the name of one")
        return 0 if name is None else self.places[name]

    def ballot(self, ranking: str | Ranking) -> Ballot:
        if not (ballot := self.parse(values.ranking(ranking))):
            raise InputError("the ranking is empty")
        return ballot

    def voter_type(self, text: str) -> VoterType:
        """The type written as "group: a>b>c". Names may hold colons themselves."""
        splits = [(text[:at].strip(), text[at + 1 :]) for at, c in enumerate(text) if c == ":"]
        if not splits:
            return VoterType(self.group(None), self.ballot(text))
        name, ranking = next((s for s in reversed(splits) if s[0] in self.places), splits[0])
        return VoterType(self.group(name), self.ballot(ranking))


def read_population(table: ScenarioTable, context: Context) -> Population:
    elections = {}
    for name, group in table.groups.items():
        if group.ballots is not None:
            with context.at("groups", name, "ballots"):
                elections[name] = _election(group.ballots, context)
    with context.at("candidates"):
        candidates = _candidates(table.candidates, list(elections.values()), context)
    parse = _ballot_reader(candidates, context.reader_options.get("top"))
    touched: Counter[str] = Counter()
    groups = []
    for name, group in table.groups.items():
        voters = _ballots(group.voters, parse, context, "groups", name, "voters")
        latent = _ballots(group.latent, parse, context, "groups", name, "latent")
        if election := elections.get(name):
            with context.at("groups", name, "ballots"):
                for ranking, count in election.rankings.items():
                    voters[parse(ranking)] = voters.get(parse(ranking), 0) + count
            touched.update({**election.reading.touched, "blank": election.blank})
            context.notes += [f"{name}: {note}" for note in election.reading.notes]
        touched["blank"] += voters.pop((), 0) + latent.pop((), 0)
        groups.append(Group(name, voters, latent, group.price))
    with context.at("groups"):
        limits.VOTERS.check(sum(sum((*g.voters.values(), *g.latent.values())) for g in groups))
        if not any(group.voters for group in groups):
            raise InputError("no group has a voter who ranks a candidate")
    warnings = dict.fromkeys(text for each in elections.values() for text in each.reading.warnings)
    return Population(candidates, tuple(groups), +touched, parse, tuple(warnings))


def _ballot_reader(candidates: tuple[str, ...], top: int | None) -> Callable[[Ranking], Ballot]:
    """Every ranking of a scenario is cut alike, so that its moves still name its voters' types."""
    places = Places("candidate", candidates)

    @cache
    def parse(names: Ranking) -> Ballot:
        ballot = parse_ballot([candidates[places[name]] for name in names], candidates)
        return canonical(ballot[:top], len(candidates))

    return parse


def _election(ballots: Any, context: Context) -> Election:
    options = ReaderOptions.of(context.reader_options)
    if isinstance(ballots, str | os.PathLike):
        with reading.opened(str(context.path(Path(ballots)))) as folder:
            if not reading.is_scenario(folder, options):
                return reading.election_in(folder, options)
    elif not isinstance(ballots, Scenario):
        return ballots if isinstance(ballots, Election) else reading.from_object(ballots, options)
    raise InputError("must be a ballot file, but is a scenario")


def _candidates(
    listed: list[str] | None, elections: list[Election], context: Context
) -> tuple[str, ...]:
    if listed is None:
        listed = list(dict.fromkeys(name for each in elections for name in each.candidates))
        if any(len(each.candidates) < len(listed) for each in elections):
            context.notes.append("The ballot files name different candidates; all of them stand.")
    if not listed:
        raise InputError("list the candidates, since no ballot file names them")
    limits.CANDIDATES.check(len(listed))
    for name, times in Counter(listed).items():
        if not name.strip():
            raise InputError("a candidate's name is empty")
        if times > 1:
            raise InputError(f'"{name}" is listed twice')
    return tuple(listed)


def _ballots(
    counts: Mapping[Any, int], parse: Callable[[Ranking], Ballot], context: Context, *keys: str
) -> dict[Ballot, int]:
    ballots: dict[Ballot, int] = {}
    for ranking, count in counts.items():
        with context.at(*keys, ranking):
            ballot = parse(values.ranking(ranking))
        if count:
            ballots[ballot] = ballots.get(ballot, 0) + count
    return ballots
