"""What a study's figures share. The colours are Okabe and Ito's, and each method has a shape."""

from collections.abc import Sequence
from math import ceil, floor, log10
from typing import Any, NamedTuple

from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from groundswell.views.plots import new_figure

SHORTEST = 1e-5
"""Where a logarithmic axis shows a time of 0."""
GUIDE = "0.45"


class Point(NamedTuple):
    x: float
    y: float
    timed_out: bool


class Look(NamedTuple):
    label: str
    colour: str
    marker: str

    def marks(self, hollow: bool = False) -> dict[str, Any]:
        """Keywords for `plot`. A hollow mark is a run that hit the time limit."""
        face = "none" if hollow else self.colour
        size = {"ms": 9, "mew": 1.8} if self.marker == "_" else {"ms": 6}
        return {"ls": "", "marker": self.marker, "mec": self.colour, "mfc": face, **size}

    def scatter(self, axes: Axes, points: Sequence[Point], **keywords: Any) -> None:
        for hollow in (False, True):
            chosen = [point for point in points if point.timed_out == hollow]
            xs, ys = [point.x for point in chosen], [point.y for point in chosen]
            axes.plot(xs, ys, alpha=1 if hollow else 0.65, **self.marks(hollow), **keywords)

    def key(self, label: str | None = None, hollow: bool = False) -> Line2D:
        return Line2D([], [], label=label or self.label, **self.marks(hollow))


LOOKS = {
    "paper": Look("the paper's ILP", "#D55E00", "s"),
    "auto": Look("the default method", "#0072B2", "o"),
    "tree": Look("the tree", "#56B4E9", "p"),
    "ilp": Look("the compact ILP", "#E69F00", "D"),
    "brute": Look("brute force", "#666666", "h"),
    "greedy": Look("greedy", "#009E73", "^"),
    "annealing": Look("annealing", "#CC79A7", "v"),
    "search": Look("the search", "#000000", "P"),
}
ANY = Look("", GUIDE, "o")


def panels(title: str, count: int, figure: Figure | None = None) -> tuple[Figure, list[Axes]]:
    figure = figure or new_figure(max(7, 5 * count), 4.8)
    figure.set_layout_engine("constrained")
    figure.suptitle(title)
    row = list(figure.subplots(1, count, squeeze=False)[0])
    for axes in row:
        axes.spines[["top", "right"]].set_visible(False)
        axes.grid(color="0.92")
        axes.set_axisbelow(True)
    return figure, row


def decades(times: Sequence[float]) -> tuple[float, float]:
    """The powers of ten around these times, with room for their marks."""
    low, high = min(times, default=1) / 1.3, max(times, default=1) * 1.3
    return 10.0 ** floor(log10(low)), 10.0 ** ceil(log10(high))


def label_seconds(axis: Axis, label: str) -> None:
    """Label a logarithmic axis at its powers of ten alone, in plain decimals."""
    axis.set_label_text(label)
    axis.set_major_formatter("{x:g}")
    axis.set_minor_formatter("")


def add_key(figure: Figure, entries: list[Line2D]) -> None:
    figure.legend(handles=entries, loc="outside lower center", ncols=3, frameon=False)


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}" + "s" * (number != 1)
