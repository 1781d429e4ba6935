"""All that a campaign may do to one society, and what each change costs."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from math import inf
from typing import NamedTuple

from groundswell.actions.action import Action, Hub, Place, Scope
from groundswell.actions.add import Add
from groundswell.model.plan import Change
from groundswell.model.society import Group


class ListedMove(NamedTuple):
    """A change that a scenario allows besides the named actions, at its own cost."""

    change: Change
    cost: int


class Step(NamedTuple):
    """One arc out of a place, within a group."""

    head: Place
    cost: int
    capacity: int | None = None
    """Only a step that adds latent voters has one."""


@dataclass(frozen=True)
class Campaign:
    scope: Scope
    groups: Sequence[Group]
    actions: tuple[Action, ...]
    listed: tuple[ListedMove, ...] = ()

    @cached_property
    def recruits(self) -> bool:
        """Whether `add` is allowed and draws on latent voters alone."""
        return Add() in self.actions and any(group.latent for group in self.groups)

    def steps(self, group: int, place: Place) -> Iterator[Step]:
        price = 0 if place is Hub.POOL else self.groups[group].price
        for action in self._unlimited:
            for head in action.steps(place, self.scope):
                yield Step(head, price)
        for head, cost in self._listed.get(group, {}).get(place, ()):
            yield Step(head, cost)
        if place is Hub.OUTSIDE and self.recruits:
            for ballot, voters in self.groups[group].latent.items():
                yield Step(ballot, price, voters)

    def cost(self, change: Change) -> int | None:
        """The cost of the cheapest chain that makes this change; None when no chain does."""
        source, destination = _places(change)
        if change.latent is None:
            return self._cheapest(change.group, source, destination)
        if not self.recruits or change.source is not None:
            return None
        onward = self._cheapest(change.group, change.latent, destination)
        return None if onward is None else self.groups[change.group].price + onward

    def _cheapest(self, group: int, source: Place, destination: Place) -> int | None:
        # An action prices its own chains, and no mix of shifts, swaps and replacements beats the
        # best of them alone. So a chain turns only outside, or at the ends of listed moves.
        listed = self._listed.get(group, {})
        if len(self._unlimited) == 1 and not listed and source != destination:
            units = self._unlimited[0].cost(source, destination, self.scope)
            return None if units is None else units * self.groups[group].price
        ends = {end for tail, moves in listed.items() for head, _ in moves for end in (tail, head)}
        turns: set[Place] = {destination, Hub.OUTSIDE, *ends}
        distance: dict[Place, float] = dict.fromkeys(turns, inf) | {source: 0}
        while distance[here := min(distance, key=distance.__getitem__)] < inf:
            spent = distance.pop(here)
            if here == destination:
                return int(spent)
            for head, cost in [*self._direct(group, here, list(distance)), *listed.get(here, ())]:
                if head in distance:
                    distance[head] = min(distance[head], spent + cost)
        return None

    def _direct(self, group: int, tail: Place, heads: list[Place]) -> Iterator[tuple[Place, int]]:
        for head in heads:
            for action in self._unlimited:
                if (units := action.cost(tail, head, self.scope)) is not None:
                    yield head, units * self.groups[group].price

    @cached_property
    def _unlimited(self) -> list[Action]:
        return [action for action in self.actions if not (self.recruits and action == Add())]

    @cached_property
    def _listed(self) -> dict[int, dict[Place, list[tuple[Place, int]]]]:
        listed: dict[int, dict[Place, list[tuple[Place, int]]]] = {}
        for change, cost in self.listed:
            tail, head = _places(change)
            listed.setdefault(change.group, {}).setdefault(tail, []).append((head, cost))
        return listed


def _places(change: Change) -> tuple[Place, Place]:
    return change.source or Hub.OUTSIDE, change.destination or Hub.OUTSIDE
