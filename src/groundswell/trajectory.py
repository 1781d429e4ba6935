"""Diffusion step by step, with every state kept so that it can be shown."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from itertools import islice, tee
from sys import maxsize
from typing import NamedTuple

from groundswell.diffusion.orders import endings
from groundswell.diffusion.schedules import Diffusion, synchronous
from groundswell.diffusion.turns import Turn, Turns, after_each, first_come, in_order
from groundswell.display import Plottable
from groundswell.errors import PlanError
from groundswell.limits import Limit
from groundswell.model.ballots import Ranking
from groundswell.model.election import Election
from groundswell.model.plan import Order
from groundswell.model.result import NamedType
from groundswell.model.society import Society, VoterType, as_cast, ballots_of
from groundswell.naming import Names
from groundswell.replay import Watch
from groundswell.scenario import Scenario

STEPS = Limit(100_000, "steps of a diffusion that neither stops nor repeats; give --rounds")
BLOCS = Limit(10_000_000, "entries (types × single moves) in a list of states; give --rounds")


class Bloc(NamedTuple):
    """The voters of one type."""

    ranking: Ranking
    voters: int
    group: str | None = None


State = tuple[Bloc, ...]
"""A society as users see it: heaviest first, then in index order."""


class Outcome(NamedTuple):
    """Where some one-at-a-time order ends, and one such order."""

    state: State
    winners: tuple[str, ...]
    order: tuple[NamedType, ...]


@dataclass(frozen=True, kw_only=True, repr=False)
class Trajectory(Plottable):
    """One run of diffusion. `to_frame` gives every state, and `plot` the first choices in each.

    Examples
    --------
    >>> import groundswell as gs
    >>> gs.diffuse("examples/paper.soc")
    Trajectory(steps=2, winners_before=('a', 'c'), winners=('a', 'c'))
    """

    scenario: Scenario
    societies: Sequence[Society]
    """The start, then one for each step that changed something."""
    period: int | None = None
    """The length of the cycle, if a state came round again."""
    order: tuple[NamedType, ...] | None = None
    """Under a one-at-a-time schedule, the types that moved, in turn."""
    unfinished: bool = False
    """Whether a given order ended while a type could still move."""

    @cached_property
    def states(self) -> tuple[State, ...]:
        """The start, then one for each step that changed something: blocs, heaviest first."""
        if self.order is not None:
            BLOCS.check(len(self.societies) * len(self.societies[0]))
        # Most of a large society stays as it is in a round, so states share their blocs.
        bloc = cache(self._bloc)
        return tuple(_state(society, bloc) for society in self.societies)

    @cached_property
    def winners_before(self) -> tuple[str, ...]:
        """Who wins at the start."""
        return self._winners(self.societies[0])

    @cached_property
    def winners(self) -> tuple[str, ...]:
        """Who wins in the last state. If the run has no end, see `cycle` instead."""
        return self._winners(self.societies[-1])

    @cached_property
    def cycle(self) -> tuple[tuple[str, ...], ...]:
        """The winners in each state of a cycle that no horizon ends; otherwise empty."""
        if self.period is None or self.scenario.diffusion.rounds is not None:
            return ()
        return tuple(self._winners(self.societies[step]) for step in range(-self.period, 0))

    def __repr__(self) -> str:
        end = (
            f"period={self.period}, cycle={self.cycle}" if self.cycle else f"winners={self.winners}"
        )
        steps = len(self.societies) - 1
        return f"Trajectory(steps={steps}, winners_before={self.winners_before}, {end})"

    def election(self, step: int = -1) -> Election:
        """The ballots of one state, whatever their group.

        Parameters
        ----------
        step
            A position in `states`: 0 is the start, and -1 the end.

        Returns
        -------
        Election

        Examples
        --------
        >>> import groundswell as gs
        >>> gs.diffuse("examples/paper.soc").election().rankings["a", "c", "b"]
        73
        """
        return Election(self.scenario.candidates, ballots_of(self.societies[step]))

    def outcomes(self, watch: Watch = lambda: None) -> Iterator[Outcome]:
        """Each state in which some one-at-a-time order from the same start ends.

        Parameters
        ----------
        watch
            Is called often, and may raise to stop the search: there can be very many states.

        Yields
        ------
        Outcome
            A state, its `winners`, and an `order` that leads to it.

        Examples
        --------
        >>> import groundswell as gs
        >>> sorted({each.winners for each in gs.diffuse("examples/paper.soc").outcomes()})
        [('a',), ('a', 'c'), ('c',)]
        """
        diffusion = self.scenario.diffusion
        Diffusion(diffusion.process, "optimistic", diffusion.rounds).require_horizon()
        named_type = Names(self.scenario).named_type
        seen = set()
        start, bloc = self.societies[0], cache(self._bloc)
        for society, order in endings(diffusion.process, start, diffusion.rounds, watch):
            if (state := _state(society, bloc)) not in seen:
                seen.add(state)
                yield Outcome(state, self._winners(society), tuple(map(named_type, order)))

    def _bloc(self, voter_type: VoterType, voters: int) -> Bloc:
        ranking, group = Names(self.scenario).named_type(voter_type)
        return Bloc(ranking, voters, group)

    def _winners(self, society: Society) -> tuple[str, ...]:
        return Names(self.scenario).candidates(self.scenario.winners(society))


def trace(scenario: Scenario, start: Society, order: Order | None = None) -> Trajectory:
    """Diffuse from `start`, following the order if there is one.

    Under a one-at-a-time schedule with no order, the first type that can move always does.
    """
    diffusion = scenario.diffusion
    if order is not None:
        return _trace_order(scenario, start, order)
    if diffusion.one_at_a_time:
        return _trace_first_come(scenario, start)
    is_on = diffusion.schedule == "sync"
    later = synchronous(diffusion.process, start, diffusion.rounds) if is_on else ()
    societies, period = _collect(diffusion, start, later)
    return Trajectory(scenario=scenario, societies=tuple(societies), period=period)


def _trace_first_come(scenario: Scenario, start: Society) -> Trajectory:
    diffusion, period = scenario.diffusion, None
    horizon = diffusion.rounds and min(diffusion.rounds, maxsize)
    turns: Iterable[Turn] = islice(first_come(diffusion.process, start), horizon)
    if not diffusion.process.settles:
        turns, watched = tee(turns)
        societies, period = _collect(diffusion, start, after_each(start, watched))
        turns = islice(turns, len(societies) - 1)
    run = Turns(start, tuple(turns))
    order = tuple(Names(scenario).named_type(turn.mover) for turn in run.turns)
    return Trajectory(scenario=scenario, societies=run, period=period, order=order)


def _trace_order(scenario: Scenario, start: Society, order: Order) -> Trajectory:
    diffusion, named_type = scenario.diffusion, Names(scenario).named_type
    if diffusion.rounds is not None and len(order) > diffusion.rounds:
        raise PlanError(f"the order has {len(order)} moves, but the horizon is {diffusion.rounds}")
    run = Turns(start, tuple(in_order(diffusion.process, start, order)))
    society, step = run[-1], len(run)
    able = sorted(diffusion.process.moves(society, step))
    if step <= len(order):
        mover, some = order[step - 1], "; ".join(str(named_type(other)) for other in able[:5])
        cause = "cannot move then" if mover in society else "has no voters then"
        cure = f"those that can move include {some}" if able else "no type can move"
        raise PlanError(f"move {step} of the order, {named_type(mover)}, {cause}: {cure}")
    return Trajectory(
        scenario=scenario,
        societies=run,
        order=tuple(map(named_type, order)),
        unfinished=bool(able) and len(order) != diffusion.rounds,
    )


def _collect(
    diffusion: Diffusion, start: Society, later: Iterable[Society]
) -> tuple[list[Society], int | None]:
    """The societies that differ from the one before, and the period if one repeats."""
    # Under fading influence a state can come round again and yet lead somewhere new.
    can_cycle = not diffusion.process.settles and not diffusion.process.fades
    societies, period = [start], None
    steps_of = {_fingerprint(start): [0]} if can_cycle else {}
    for step, society in enumerate(later, 1):
        if society != societies[-1]:
            societies.append(society)
        elif can_cycle:
            break  # types only trade places, and will for ever
        if can_cycle and period is None:
            alike = steps_of.setdefault(_fingerprint(society), [])
            period = next((step - past for past in alike if societies[past] == society), None)
            alike.append(step)
        if diffusion.rounds is None and not diffusion.process.settles:
            STEPS.check(step)
            if period is not None:
                break
    return societies, period


def _state(society: Society, bloc: Callable[[VoterType, int], Bloc]) -> State:
    society = as_cast(society)
    types = sorted(sorted(society), key=society.__getitem__, reverse=True)
    return tuple(map(bloc, types, map(society.__getitem__, types)))


def _fingerprint(society: Society) -> int:
    return sum(map(hash, society.items()))
