"""A story as discs, lines and arrows: what the page and the Matplotlib figure both draw.

There is one node for each ballot. A panel shows the voters of one group, or of all together.
"""

from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import combinations, zip_longest
from math import sqrt
from statistics import fmean
from typing import NamedTuple, TypeVar

from groundswell.model.ballots import Ballot, all_ballots
from groundswell.model.graph import adjacency
from groundswell.scenario import Scenario
from groundswell.views.key import Badge, label
from groundswell.views.report.labels import Side, fits, sides
from groundswell.views.report.layout import MOST_WITH_A_SHAPE, SHAPES, WIDTH, faces, layout
from groundswell.views.report.story import Flow, Step, Story
from groundswell.views.sentences import abridged, counted

MOST_NODES = 28
MOST_GROUPS = 12
MOST_ARROWS = 24
SMALLEST_RADIUS = 2.5
"""So that a type with a single voter can still be seen."""
GAP = 14
"""Between discs, for the lines and arrows to show."""

Places = Mapping[Ballot, complex]
Item = TypeVar("Item", bound=Hashable)


@dataclass(frozen=True)
class Node:
    ballot: Ballot
    label: str
    x: float
    y: float
    side: Side
    """Where the label goes when the disc is too small to hold it."""


class Arrow(NamedTuple):
    x: float
    y: float
    dx: float
    dy: float
    width: float
    head: float


@dataclass(frozen=True)
class Frame:
    """One step in one panel. Each list has an entry for each node."""

    weights: list[int]
    radii: list[float]
    figures: list[str]
    """The weight; or what the campaign has just given or taken, which may be too small to see."""
    changed: list[int]
    """The nodes whose figure is such a change."""
    roomy: list[int]
    """The nodes whose disc holds its label."""
    arrows: list[Arrow]
    left_out: str


@dataclass(frozen=True)
class Panel:
    group: str | None
    """None for all voters."""
    frames: list[Frame]


@dataclass(frozen=True)
class Drawing:
    width: float
    height: float
    nodes: list[Node]
    edges: list[tuple[int, int]]
    faces: list[list[int]]
    panels: list[Panel]
    """All voters first."""
    caption: str


def draw(
    scenario: Scenario, story: Story, key: Sequence[Badge], groups: Sequence[int] | None = None
) -> Drawing:
    """Draw all voters, and these groups; by default, those that matter."""
    ballots = _ballots(scenario, story)
    points, height = layout(ballots, scenario.size, _least_liked(scenario))
    places = dict(zip(ballots, points, strict=True))
    adjacent = adjacency(ballots, scenario.size)
    edges = [(a, b) for a, around in enumerate(adjacent) for b in around if a < b]
    groups = _groups(scenario, story) if groups is None else groups
    names = [None, *(scenario.groups[group].name for group in groups)]
    frames = [*_frames(story, places, [None]), *_frames(story, places, groups)]
    labels = [label(ballot, key) for ballot in ballots]
    usual = list(map(fmean, zip(*(frame.radii for frame in frames[0]), strict=True)))
    beside = sides(points, labels, usual, edges, complex(WIDTH, height))
    return Drawing(
        width=WIDTH,
        height=round(height),
        nodes=[
            Node(ballot, text, round(point.real, 1), round(point.imag, 1), side)
            for ballot, text, point, side in zip(ballots, labels, points, beside, strict=True)
        ],
        edges=edges,
        faces=faces(ballots, points, scenario.size),
        panels=list(map(Panel, names, frames)),
        caption=_caption(scenario, ballots, groups),
    )


def _least_liked(scenario: Scenario) -> int:
    firsts: Counter[int] = Counter()
    for (_, ballot), voters in scenario.society.items():
        firsts[ballot[0]] += voters
    return min(reversed(range(scenario.size)), key=firsts.__getitem__)


def _ballots(scenario: Scenario, story: Story) -> list[Ballot]:
    counts = [step.ballots for step in story.steps]
    if scenario.size <= MOST_WITH_A_SHAPE:
        return sorted(set(all_ballots(scenario.size, truncated=False)).union(*counts))
    peak: Counter[Ballot] = Counter()
    for count in counts:
        peak |= count
    touched = _touched(story, lambda flow: filter(None, flow[1:]))
    # Each candidate's heaviest ballot, so that no camp is missing from the picture.
    camps = {ballot[0]: ballot for ballot, _ in reversed(counts[0].most_common())}
    strongholds = Counter({ballot: counts[0][ballot] for ballot in camps.values()})
    return sorted(_leading(MOST_NODES, peak, touched, strongholds, counts[0], counts[-1]))


def _groups(scenario: Scenario, story: Story) -> list[int]:
    if len(scenario.groups) == 1:
        return []
    sizes = Counter({g: sum(group.voters.values()) for g, group in enumerate(scenario.groups)})
    moving: Counter[int] = Counter()
    for step in story.steps:
        for flow, voters in step.flows.items():
            moving[flow.group] += voters
    return sorted(_leading(MOST_GROUPS, _touched(story, lambda flow: [flow.group]), moving, sizes))


def _touched(story: Story, parts: Callable[[Flow], Iterable[Item]]) -> Counter[Item]:
    """How many of the campaign's voters each ballot, or group, has to do with."""
    touched: Counter[Item] = Counter()
    for step in story.steps:
        for flow, voters in step.flows.items() if step.campaign else ():
            touched.update(dict.fromkeys(parts(flow), voters))
    return touched


def _leading(most: int, *rankings: Counter[Item]) -> list[Item]:
    """The heaviest of each ranking in turn, until there are enough."""
    rows = zip_longest(*(ranking.most_common(most) for ranking in rankings))
    return list(dict.fromkeys(entry[0] for row in rows for entry in row if entry))[:most]


def _frames(story: Story, places: Places, groups: Sequence[int | None]) -> list[list[Frame]]:
    """Each group's frames, all on one scale so that areas can be compared."""
    counts = {(g, n): _count(step, g) for g in groups for n, step in enumerate(story.steps)}
    scale = min((_largest_scale(places, count) for count in counts.values()), default=0)
    return [
        [_frame(step, g, counts[g, n], places, scale) for n, step in enumerate(story.steps)]
        for g in groups
    ]


def _count(step: Step, group: int | None) -> Counter[Ballot]:
    if group is None:
        return step.ballots
    return Counter({t.ballot: weight for t, weight in step.society.items() if t.group == group})


def _largest_scale(places: Places, count: Counter[Ballot]) -> float:
    """The radius for one voter at which no disc meets another, or leaves the canvas."""
    roots = {point: sqrt(count[ballot]) for ballot, point in places.items()}
    margin = min(min(point.real, point.imag) for point in roots)
    scale = (margin - 2) / (max(roots.values()) or 1)
    for p, q in combinations(roots, 2):
        if together := roots[p] + roots[q]:
            scale = min(scale, (abs(p - q) - GAP) / together)
    return scale


def _frame(
    step: Step, group: int | None, count: Counter[Ballot], places: Places, scale: float
) -> Frame:
    weights = [count[ballot] for ballot in places]
    radii = {b: count[b] and max(SMALLEST_RADIUS, scale * sqrt(count[b])) for b in places}
    changes: Counter[Ballot | None] = Counter()
    carried: Counter[tuple[Ballot, Ballot]] = Counter()
    for (own, source, destination), voters in step.flows.items():
        if group in (None, own):
            if step.campaign:
                changes[source] -= voters
                changes[destination] += voters
            if source and destination and source in places and destination in places:
                carried[source, destination] += voters
    largest = max(carried.values(), default=1)
    figures = [_figure(count[ballot], changes[ballot]) for ballot in places]
    return Frame(
        weights=weights,
        radii=[round(radius, 1) for radius in radii.values()],
        figures=figures,
        changed=[node for node, ballot in enumerate(places) if changes[ballot]],
        roomy=[n for n, ballot in enumerate(places) if fits(radii[ballot], ballot, figures[n])],
        arrows=[
            _arrow(places[tail], radii[tail], places[head], radii[head], voters / largest)
            for (tail, head), voters in carried.most_common(MOST_ARROWS)
        ],
        left_out=_left_out(count, weights),
    )


def _arrow(start: complex, near: float, end: complex, far: float, share: float) -> Arrow:
    """From the rim of one disc to the rim of another, as wide as its share of the largest flow."""
    width = 1.2 + 2.8 * share
    head = 5 + 1.8 * width
    direction = (end - start) / abs(end - start)
    span = direction * max(head, abs(end - start) - near - far - 5)
    tail = end - direction * (far + 2) - span
    return Arrow(*(round(n, 1) for n in (tail.real, tail.imag, span.real, span.imag, width, head)))


def _figure(weight: int, change: int) -> str:
    if change:
        return ("+" if change > 0 else "−") + abridged(abs(change))
    return abridged(weight) if weight else ""


def _left_out(count: Counter[Ballot], weights: Sequence[int]) -> str:
    types, voters = len(count) - sum(map(bool, weights)), count.total() - sum(weights)
    if not types:
        return ""
    return (
        f"Not drawn: {voters:,} of {counted(count.total(), 'voter')}, "
        f"who cast {counted(types, 'other ballot')}."
    )


def _caption(scenario: Scenario, ballots: Sequence[Ballot], groups: Sequence[int]) -> str:
    parts = [SHAPES.get(scenario.size, "")]
    if scenario.size > MOST_WITH_A_SHAPE and len(ballots) == MOST_NODES:
        parts.append("Shown are the heaviest ballots, and those that the campaign changes most.")
        parts.append("The standings count every voter.")
    if any(len(ballot) < scenario.size for ballot in ballots):
        parts.append("A dotted line leads to a ballot that leaves candidates unranked.")
    if groups and (unseen := len(scenario.groups) - len(groups)):
        parts.append(f"The voters of {counted(unseen, 'more group')} show only in the whole.")
    return " ".join(parts).strip()
