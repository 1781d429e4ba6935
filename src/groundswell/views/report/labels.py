"""Where a ballot's label goes: inside its disc if it fits, and otherwise on the clearest side."""

from collections.abc import Sequence
from math import hypot
from typing import Literal

from groundswell.model.ballots import Ballot
from groundswell.views.key import LABEL_LENGTH

Side = Literal["below", "above", "right", "left"]

DIRECTIONS: dict[Side, complex] = {"below": 1j, "above": -1j, "right": 1, "left": -1}
"""In order of preference."""

LETTER_WIDTH, HEIGHT = 12.5, 32
"""Of a label of two lines, on the canvas."""

LINE_PENALTY = 5
"""A label can be read across a line, but it is better off one."""


def fits(radius: float, ballot: Ballot, figure: str) -> bool:
    letters = max(min(len(ballot), LABEL_LENGTH), 0.75 * len(figure))
    return radius >= max(28, 7 + 0.44 * LETTER_WIDTH * letters)


def sides(
    points: Sequence[complex],
    labels: Sequence[str],
    radii: Sequence[float],
    edges: Sequence[tuple[int, int]],
    canvas: complex,
) -> list[Side]:
    """One side for each node, for all steps, so that labels stay put as the discs change."""
    halves = [complex(LETTER_WIDTH * len(label), HEIGHT) / 2 for label in labels]
    chosen: list[Side] = ["below"] * len(points)

    def centre(node: int, side: Side) -> complex:
        way, half = DIRECTIONS[side], halves[node]
        return points[node] + way * (radii[node] + 2 + (half.real if way.real else half.imag))

    def clutter(node: int, side: Side) -> float:
        middle, half = centre(node, side), halves[node]
        total = sum(
            max(0, radii[other] + 4 - _distance(points[other] - middle, half))
            + 3 * _overlap(centre(other, chosen[other]) - middle, half + halves[other])
            for other in range(len(points))
            if other != node
        )
        lines = (points[a + b - node] - points[node] for a, b in edges if node in (a, b))
        crossed = sum((line / DIRECTIONS[side]).real > 0.8 * abs(line) for line in lines)
        return (
            total + LINE_PENALTY * crossed + 3 * _distance(middle - canvas / 2, canvas / 2 - half)
        )

    for _ in range(3):
        for node in range(len(points)):
            chosen[node] = min((clutter(node, s), n, s) for n, s in enumerate(DIRECTIONS))[2]
    return chosen


def _distance(point: complex, half: complex) -> float:
    """From a point to the box that reaches this far each way from the origin."""
    return hypot(max(0, abs(point.real) - half.real), max(0, abs(point.imag) - half.imag))


def _overlap(point: complex, half: complex) -> float:
    """How deep a point lies within that box."""
    return max(0, min(half.real - abs(point.real), half.imag - abs(point.imag)))
