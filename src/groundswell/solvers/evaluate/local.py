"""The decider of weighted majority, local Borda and local Kemeny, on the voices of a `Hearing`.

Networks lie one after another: type t of network n has the row `n · types + t`.
"""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from groundswell import limits
from groundswell.diffusion.borda import LocalBorda
from groundswell.diffusion.hearing import Hearing, Roster
from groundswell.diffusion.kemeny import LocalKemeny, signs
from groundswell.diffusion.majority import WeightedMajority
from groundswell.diffusion.sparse import ROOM, indices, largest
from groundswell.model.ballots import all_ballots, count_ballots
from groundswell.model.society import VoterType
from groundswell.model.statistics import BallotTable
from groundswell.solvers.evaluate.basic import Indices
from groundswell.solvers.evaluate.decider import Numbers, announce, decide, forget, starts_of
from groundswell.solvers.jit.decorators import Ints, implements, inline

MAJORITY, BORDA, KEMENY = range(3)
KINDS = {WeightedMajority: MAJORITY, LocalBorda: BORDA, LocalKemeny: KEMENY}


class Rows(NamedTuple):
    """Row r holds the entries from `starts[r]` to `starts[r + 1]`."""

    starts: Indices
    voices: Indices
    values: Numbers


class Rankings(NamedTuple):
    """What it takes to elect a complete ranking. Rankings are numbered in index order."""

    worth: Ints
    """For each ballot, its places under Borda, and what it adds to each margin under Kemeny."""
    signs: Ints
    """Under Kemeny, the same for each ranking."""
    types: Ints
    """For each group and ranking, its type; -1 if no voter can come there."""
    totals: Numbers
    """Scratch: the worth of all that one type hears."""


class Local(NamedTuple):
    kind: int
    fading: bool
    group: Indices
    ballot: Indices
    speaks: Rows
    hears: Rows
    said: Indices
    """For each entry of `hears`, the ballot of its voice."""
    leads_to: Ints
    """For each entry of `hears`, the type in the listener's group that has this ballot."""
    unit: Numbers
    echo: Numbers
    rankings: Rankings
    volumes: Numbers
    """Scratch: the volume of each voice."""


def is_local(process: object) -> bool:
    return type(process) in KINDS


def build_local(
    worlds: Sequence[Any], types: Sequence[VoterType], rounds: int, voters: int
) -> tuple[Local, bool]:
    """The decider, and whether it is exact for up to so many voters."""
    hearings: list[Hearing] = [world.influence.hearing(types) for world in worlds]
    exact = all(hearing.bound(voters, max(rounds, 1)) < ROOM for hearing in hearings)
    dtype = np.int64 if exact else np.float64
    roster, kind = hearings[0].roster, KINDS[type(worlds[0])]
    numbers = zip(*(_numbers(hearing, exact) for hearing in hearings), strict=True)
    loudness, coefficients, unit, echo = (np.concatenate(part).astype(dtype) for part in numbers)
    said = np.concatenate([hearing.voices[hearing.hears.columns] for hearing in hearings])
    listeners = np.concatenate([hearing.hears.rows for hearing in hearings])
    speaking = [(hearing.speaks.columns, hearing.speaks.rows) for hearing in hearings]
    local = Local(
        kind=kind,
        fading=hearings[0].fading,
        group=roster.group.astype(np.uint32),
        ballot=roster.ballot.astype(np.uint32),
        speaks=_rows(speaking, loudness, len(types)),
        hears=_rows([hearing.hears[:2] for hearing in hearings], coefficients, len(types)),
        said=said.astype(np.uint32),
        leads_to=_types_with(roster, roster.group[listeners], said),
        unit=unit,
        echo=echo,
        rankings=_rankings(kind, roster, dtype),
        volumes=np.zeros(max(len(hearing.voices) for hearing in hearings), dtype),
    )
    return local, exact


def _numbers(hearing: Hearing, exact: bool) -> tuple[Numbers, ...]:
    speaks, hears, unit, echo = hearing.speaks, hearing.hears, hearing.unit, hearing.echo
    if exact:
        return speaks.values, hears.values, unit, echo
    # Dividing out the scales keeps even the longest integers within floating point.
    loudest, unit = largest(speaks.values) or 1, unit.astype(object)
    coefficients = hears.values.astype(object) * loudest / unit[hears.rows]
    return speaks.values / loudest, coefficients, unit / unit, echo / unit


def _rows(entries: Sequence[tuple[Ints, Ints]], values: Numbers, types: int) -> Rows:
    """From each network's types and voices. Entries that are in order of type keep their place."""
    rows = np.concatenate([network * types + own for network, (own, _) in enumerate(entries)])
    voices = np.concatenate([voice for _, voice in entries]).astype(np.uint32)
    order = np.argsort(rows, kind="stable")
    starts = starts_of(np.bincount(rows, minlength=len(entries) * types))
    return Rows(starts, voices[order], values[order])


def _types_with(roster: Roster, groups: Ints, ballots: Ints) -> Ints:
    """The place of each of these types in the roster, or -1."""
    count = len(roster.table.ballots)
    keys, wanted = roster.group * count + roster.ballot, groups * count + ballots
    order = np.argsort(keys)
    found = order[keys.searchsorted(wanted, sorter=order) % len(keys)]
    return np.where(keys[found] == wanted, found, -1)


def _rankings(kind: int, roster: Roster, dtype: type) -> Rankings:
    table, nothing = roster.table, np.zeros((0, 0), np.int64)
    if kind == MAJORITY:
        return Rankings(nothing, nothing, nothing, np.zeros(0, dtype))
    groups = largest(roster.group) + 1
    limits.TYPES.check(groups * count_ballots(table.size, False))
    rankings = list(all_ballots(table.size, False))
    place = {voter_type: index for index, voter_type in enumerate(roster.types)}
    types = indices(place.get(VoterType(g, r), -1) for g in range(groups) for r in rankings)
    worth = table.places if kind == BORDA else signs(table)
    each = nothing if kind == BORDA else signs(BallotTable(table.size, rankings))
    totals: Numbers = np.zeros(len(worth), dtype)
    return Rankings(worth.T.copy(), each.T.copy(), types.reshape(groups, -1), totals)


@implements(forget, Local)
def _forget(local: Local) -> None:
    local.volumes.fill(0)


@implements(announce, Local)
def _announce(local: Local, network: int, own: int, voters: int) -> None:
    speak(local, local.volumes, network * len(local.group) + own, voters)


@implements(decide, Local)
def _decide(local: Local, network: int, step: int, own: int, voters: int) -> int:
    return choose(local, local.volumes, network, step, own, voters)


@inline
def speak(local: Local, volumes: Numbers, row: int, voters: int) -> None:
    """Add so many voters of a type to the volumes of its voices."""
    speaks = local.speaks
    for entry in range(speaks.starts[row], speaks.starts[row + 1]):
        volumes[speaks.voices[entry]] += speaks.values[entry] * voters


@inline
def choose(local: Local, volumes: Numbers, network: int, step: int, own: int, voters: int) -> int:
    """Where a type goes when the voices have these volumes."""
    row = network * len(local.group) + own
    oneself = (local.unit[row] * (step if local.fading else 1) - local.echo[row]) * voters
    if local.kind == MAJORITY:
        return _majority(local, volumes, row, own, oneself)
    _add_up(local, volumes, row, own, oneself)
    if local.kind == BORDA:
        choice = local.rankings.types[local.group[own], _by_totals(local.rankings.totals)]
    else:
        choice = _kemeny(local.rankings, local.group[own], own)
    return own if choice < 0 else choice


@inline
def _majority(local: Local, volumes: Numbers, row: int, own: int, oneself: int) -> int:
    hears, everything, most, leader = local.hears, oneself, 0, own
    for entry in range(hears.starts[row], hears.starts[row + 1]):
        amount = hears.values[entry] * volumes[hears.voices[entry]]
        everything += amount
        if amount > most and local.leads_to[entry] != own:
            most, leader = amount, local.leads_to[entry]
    return leader if 2 * most > everything else own


@inline
def _add_up(local: Local, volumes: Numbers, row: int, own: int, oneself: int) -> None:
    hears, worth, totals = local.hears, local.rankings.worth, local.rankings.totals
    for count in range(len(totals)):
        totals[count] = oneself * worth[local.ballot[own], count]
    for entry in range(hears.starts[row], hears.starts[row + 1]):
        amount = hears.values[entry] * volumes[hears.voices[entry]]
        ballot = local.said[entry]
        for count in range(len(totals)):
            totals[count] += amount * worth[ballot, count]


@inline
def _by_totals(totals: Numbers) -> int:
    """The number of the ranking by rising total, lower index first on a tie.

    In index order, a ranking's number has one digit for each place: how many of the candidates
    after it have a lower index. The digit at place p is worth (m − 1 − p)!.
    """
    number = 0
    for candidate in range(len(totals)):
        digit, after = 0, 0
        for other in range(candidate):
            digit += totals[other] > totals[candidate]
        for other in range(candidate + 1, len(totals)):
            after += totals[other] >= totals[candidate]
        for factor in range(2, digit + after + 1):
            digit *= factor
        number += digit
    return number


@inline
def _kemeny(rankings: Rankings, group: int, own: int) -> int:
    best, choice = -1, own  # a ranking or its reverse has an agreement of 0 or more
    for ranking in range(len(rankings.signs)):
        agreement = 0
        for pair in range(len(rankings.totals)):
            agreement += rankings.signs[ranking, pair] * rankings.totals[pair]
        voter_type = rankings.types[group, ranking]
        if agreement > best or (agreement == best and voter_type == own):
            best, choice = agreement, voter_type
    return choice
