"""The part of a problem that the search works on: all of it, unless that is too large to build."""

from dataclasses import replace
from heapq import nlargest

from groundswell.actions.campaign import Campaign
from groundswell.actions.network import OUTSIDE, Network, build_network
from groundswell.model.ballots import Ballot, count_ballots, promoted
from groundswell.model.society import ballots_of
from groundswell.problem import Problem
from groundswell.solvers.core.state import SearchState
from groundswell.solvers.local_search.construction import champions

ALL_BALLOTS = 15_000
"""With more possible types than this, "any ballot" is a shortlist, and swaps are shifts."""
SHORTLIST = 200
NEW_PLACES = 600_000
"""The most types times candidates that a campaign may reach, and so the time to build them."""
NEW_TYPES = 10_000
"""The most types that shifts may add. Moving the lightest types seldom pays anyway."""


def network_for(search: SearchState) -> Network:
    """The campaign's network, or a part of it. Every type that has voters is there."""
    problem, scenario = search.problem, search.problem.scenario
    campaign = problem.campaign
    ballots = count_ballots(min(scenario.size, 20), scenario.truncated)
    if ballots * len(scenario.groups) > ALL_BALLOTS and ballots > SHORTLIST:
        campaign = replace(campaign, scope=replace(campaign.scope, shortlist=_shortlist(problem)))
        campaign = _heaviest_only(campaign, problem)
    network = build_network(campaign, search.ceiling, lambda _: search.watch_clock())
    types = list(dict.fromkeys([*network.types, *scenario.society]))
    added = len(types) - len(network.types)
    arcs = network.arcs
    if added and network.pools:
        moved = [
            *range(len(network.types)),
            *range(len(types), len(types) + network.pools),
            OUTSIDE,
        ]
        arcs = [arc._replace(tail=moved[arc.tail], head=moved[arc.head]) for arc in arcs]
    return Network(types, [scenario.society.get(own, 0) for own in types], network.pools, arcs)


def _shortlist(problem: Problem) -> list[Ballot]:
    """Popular ballots, since voters follow crowds, as they are and with the target first."""
    scenario = problem.scenario
    count = max(2, SHORTLIST // len(scenario.groups) // 2)
    popular = [ballot for ballot, _ in ballots_of(scenario.society).most_common(count)]
    lifted = [promoted(ballot, problem.target, scenario.size) for ballot in popular]
    alone = [(problem.target,)] if scenario.truncated else []
    return list(dict.fromkeys([*alone, *champions(problem)[:count], *lifted, *popular]))


def _heaviest_only(campaign: Campaign, problem: Problem) -> Campaign:
    """Leave the lightest types alone, if shifting them all would make too many types."""
    scenario, target = problem.scenario, problem.target
    room, new = NEW_PLACES / scenario.size, NEW_TYPES
    voters: list[dict[Ballot, int]] = [{} for _ in scenario.groups]
    shifts = any(action.name in ("shift", "swap") for action in scenario.actions)
    for (group, ballot), weight in nlargest(int(room), scenario.society.items(), lambda i: i[1]):
        if room > 0 and new > 0:
            voters[group][ballot] = weight
            rises = shifts * (ballot.index(target) if target in ballot else len(ballot))
            room, new = room - 1 - rises, new - rises
    groups = [
        replace(group, voters=few) for group, few in zip(scenario.groups, voters, strict=True)
    ]
    return replace(campaign, groups=groups)
