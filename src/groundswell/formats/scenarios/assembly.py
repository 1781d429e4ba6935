"""From the validated keys to a `Scenario`."""

from collections.abc import Mapping
from functools import partial
from typing import Any

from groundswell.actions.campaign import ListedMove
from groundswell.diffusion.custom import LinearProcess
from groundswell.diffusion.general import ProcessKind, find_process
from groundswell.diffusion.influence import Influence
from groundswell.diffusion.sampling import SampledNetworks
from groundswell.diffusion.schedules import Diffusion, find_schedule
from groundswell.errors import InputError
from groundswell.formats.scenarios.context import Context
from groundswell.formats.scenarios.influence import read_influence
from groundswell.formats.scenarios.population import Population, read_population
from groundswell.formats.scenarios.schema import (
    DiffusionTable,
    MoveTable,
    SamplingTable,
    ScenarioTable,
    validate,
)
from groundswell.limits import Limit
from groundswell.model.conditions import Exact
from groundswell.model.election import Reading
from groundswell.model.plan import Change
from groundswell.scenario import Scenario

SAMPLES = Limit(10_000, "sampled networks")


def assemble(document: Mapping[str, Any], context: Context) -> Scenario:
    table = validate(document, context)
    population = read_population(table, context)
    listed = tuple(
        _listed_move(move, population, context, "campaign", "moves", place)
        for place, move in enumerate(table.campaign.moves)
    )
    truncated = _any_truncated(population, listed)
    influence = read_influence(table, population, truncated, context)
    with context.at("diffusion", "process" if table.diffusion.leaders is None else "leaders"):
        kind = _process(table.diffusion, population, truncated)
    with context.at("diffusion", "schedule"):
        schedule = find_schedule(table.diffusion.schedule)
    blame = partial(context.error, ("diffusion", "rounds"))
    scenario = Scenario(
        candidates=population.candidates,
        groups=population.groups,
        diffusion=Diffusion(kind(influence), schedule, table.diffusion.rounds, blame),
        listed=listed,
        sampling=_sampling(table.sampling, kind, influence, context) if table.sampling else None,
        reading=Reading(
            context.file,
            "scenario",
            population.touched,
            tuple(context.notes),
            warnings=population.warnings,
        ),
    )
    return _with_settings(scenario, table, context)


def _listed_move(
    move: MoveTable, population: Population, context: Context, *keys: str | int
) -> ListedMove:
    with context.at(*keys, "group"):
        group = population.group(move.group)
    with context.at(*keys, "from"):
        source = None if move.source is None else population.ballot(move.source)
    with context.at(*keys, "to"):
        destination = None if move.destination is None else population.ballot(move.destination)
    if source == destination:
        raise context.error(keys, 'the move changes nothing: "from" and "to" must differ')
    return ListedMove(Change(group, source, destination), move.cost)


def _any_truncated(population: Population, listed: tuple[ListedMove, ...]) -> bool:
    """Whether a truncated ballot can be cast, now or after a campaign."""
    ballots = {ballot for group in population.groups for ballot in (*group.voters, *group.latent)}
    ballots.update(move.change.destination for move in listed if move.change.destination)
    return any(len(ballot) < len(population.candidates) for ballot in ballots)


def _process(table: DiffusionTable, population: Population, truncated: bool) -> ProcessKind:
    if isinstance(process := table.process, LinearProcess):
        if table.leaders is not None:
            raise InputError('leaders is a setting of the process "strategic"')
        return process.among(population.candidates, list(population.places), truncated)
    if not isinstance(process, str):
        raise InputError(f"must be the name of a process, or a LinearProcess, but is {process!r}")
    return find_process(process, table.leaders)


def _sampling(
    table: SamplingTable, kind: ProcessKind, influence: Influence, context: Context
) -> SampledNetworks:
    for key in ("samples", "fresh"):
        with context.at("sampling", key):
            SAMPLES.check(getattr(table, key))
            if not getattr(table, key):
                raise InputError("must be more than 0")
    return SampledNetworks(
        kind=kind,
        influence=influence,
        samples=table.samples,
        seed=table.seed,
        keep=table.keep,
        fresh_samples=table.fresh,
    )


def _confidence(table: ScenarioTable) -> Exact | None:
    sampled = table.sampling.confidence if table.sampling else None
    if table.confidence and sampled and table.confidence != sampled:
        raise InputError("differs from the confidence under [sampling]; give only one")
    return table.confidence or sampled


def _with_settings(scenario: Scenario, table: ScenarioTable, context: Context) -> Scenario:
    with context.at("tie_break"):
        scenario = scenario.with_settings(tie_break=table.tie_break, unique=table.unique)
    with context.at("rule"):
        scenario = scenario.with_settings(rule=table.rule)
    with context.at("diffusion", "adoption"):
        scenario = scenario.with_settings(adoption=table.diffusion.adoption)
    with context.at("turnout"):
        turnout = {name: group.turnout or table.turnout for name, group in table.groups.items()}
        scenario = scenario.with_settings(turnout=turnout if min(turnout.values()) < 1 else None)
    with context.at("confidence"):
        scenario = scenario.with_settings(chance=_confidence(table))
    with context.at("campaign", "action"):
        return scenario.with_settings(action=table.campaign.action)
