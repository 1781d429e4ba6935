from collections.abc import Iterable, Sequence
from typing import Unpack

from groundswell.api.inputs import Target
from groundswell.api.saved import GivenPlan, planned
from groundswell.errors import InputError
from groundswell.formats.options import ReaderKeywords
from groundswell.keywords import spelled_out
from groundswell.model.ballots import split_ranking
from groundswell.model.election import find_candidate
from groundswell.model.result import NamedType
from groundswell.naming import Names
from groundswell.rules.rule import Rule
from groundswell.scenario import Scenario
from groundswell.trajectory import Trajectory, trace

Mover = NamedType | str | Sequence[str]
"""A type: a ranking, or text such as "a > b > c", or in a scenario "young: a > b > c"."""


@spelled_out()
def diffuse(
    election: object,
    *,
    plan: GivenPlan = None,
    target: Target | None = None,
    order: str | Iterable[Mover] | None = None,
    rule: str | Rule | None = None,
    diffusion: str | None = None,
    tie_break: str | None = None,
    rounds: int | None = None,
    **reader: Unpack[ReaderKeywords],
) -> Trajectory:
    """Let opinions spread, and keep every state.

    Every voter takes part and adopts: for turnout and adoption, see `chances`.

    Parameters
    ----------
    election
        An `Election`, a `Scenario`, a path, or another library's ballots.
    plan
        Carried out first: moves, a `Result`, or saved results, which bring their settings.
    target
        Whose plan, if there are several.
    order
        The types that move, one at a time.
    rule, diffusion, tie_break, rounds, **reader
        As for `solve`.

    Returns
    -------
    Trajectory
        The states, and the winners before and after.

    Raises
    ------
    PlanError
        For an illegal plan, or an order in which a type cannot move.

    Examples
    --------
    >>> import groundswell as gs
    >>> [bloc.voters for bloc in gs.diffuse("examples/paper.soc").states[-1]]
    [73, 73]
    """
    scenario, start, _, result = planned(
        election,
        plan,
        target,
        rule=rule,
        diffusion=diffusion,
        tie_break=tie_break,
        rounds=rounds,
        **reader,
    )
    if order is None and result is not None and scenario.diffusion.one_at_a_time:
        order = result.order
    if order is None:
        return trace(scenario, start)
    if not scenario.diffusion.one_at_a_time:
        if diffusion is not None:
            raise InputError(f'an order moves one type at a time, which "{diffusion}" does not')
        scenario = scenario.with_settings(diffusion="optimistic")
    movers = (_named_type(mover, scenario) for mover in _listed(order))
    return trace(scenario, start, tuple(map(Names(scenario).voter_type, movers)))


def _listed(order: str | Iterable[Mover]) -> Iterable[Mover]:
    """Text lists its types between commas, or between semicolons if names have commas."""
    if not isinstance(order, str):
        return order
    return [mover for mover in order.split(";" if ";" in order else ",") if mover.strip()]


def _named_type(mover: Mover, scenario: Scenario) -> NamedType:
    if isinstance(mover, NamedType):
        return mover
    group, candidates = None, scenario.candidates
    if isinstance(mover, str) and not scenario.plain and ":" in mover:
        group, _, mover = (part.strip() for part in mover.partition(":"))
    if isinstance(mover, str | int):
        mover = _written_ranking(str(mover).strip(), candidates)
    return NamedType(tuple(candidates[find_candidate(n, candidates)] for n in mover), group)


def _written_ranking(text: str, candidates: Sequence[str]) -> Sequence[str]:
    """The names in "b > c > a", or in "bca" where each letter is a candidate."""
    if ">" in text or text in candidates:
        return split_ranking(text)
    if set(text) <= set(candidates):
        return tuple(text)
    if text.isdecimal():
        example = " > ".join(candidates[:3])
        raise InputError(f'an order names each type by its ballot, as in "{example}", not "{text}"')
    return (text,)
