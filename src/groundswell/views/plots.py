"""The report's pictures as Matplotlib figures. Pyplot is not used, so no window or state is."""

from collections.abc import Sequence
from io import BytesIO
from math import ceil
from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Circle, FancyArrow, Patch, Polygon
from matplotlib.patheffects import withStroke
from matplotlib.ticker import MaxNLocator

from groundswell.scenario import Scenario
from groundswell.views.key import DARK, LIGHT, Badge, key_of
from groundswell.views.report.costs import GAP, Chart
from groundswell.views.report.drawing import Drawing, Frame, draw
from groundswell.views.report.labels import DIRECTIONS
from groundswell.views.report.markup import readable
from groundswell.views.report.standings import Standings
from groundswell.views.report.story import Story

SERIES_COLOURS = ("#174a72", "#8d949d")
EDGE, MUTED, CAMPAIGN = "#b9bdc3", "#59616b", "#b3123f"
COLUMNS = 3
PANEL_INCHES = 4.4
ROW_INCHES = 0.3
NAME_LENGTH = 32

ALIGNMENTS = {
    "below": {"va": "top"},
    "above": {"va": "bottom"},
    "right": {"ha": "left"},
    "left": {"ha": "right"},
}

LITERAL: dict[str, Any] = {"parse_math": False, "usetex": False}
"""For any text that holds a name, so that "$x^2$" is not typeset."""


class _Displayed(Figure):
    """A figure that a notebook shows even though pyplot was never imported."""

    def _repr_png_(self) -> bytes:
        self.savefig(image := BytesIO(), format="png")
        return image.getvalue()


def cost_figure(chart: Chart, figure: Figure | None = None) -> Figure:
    count = len(chart.series)
    figure = figure or new_figure(8, 1.4 + len(chart.rows) * (0.2 + 0.22 * count))
    axes = figure.add_subplot()
    height = 0.76 / count
    for row, bars in enumerate(chart.rows.values()):
        for series, bar in enumerate(bars):
            y, colour = row + (series - (count - 1) / 2) * height, SERIES_COLOURS[series]
            axes.barh(y, bar.proved, 0.9 * height, color=colour)
            if gap := bar.reach - bar.proved:
                outline = 0 if bar.open_ended else 0.8
                axes.barh(y, gap, 0.9 * height, bar.proved, linewidth=outline, **_hatched(colour))
            axes.annotate(bar.text, (bar.reach, y), (4, 0), textcoords="offset points", va="center")
    axes.set_yticks(range(len(chart.rows)), [short(name) for name in chart.rows], **LITERAL)
    axes.set(xlim=(0, 1.25 * chart.longest), xlabel="Cost of the campaign")
    axes.xaxis.set_major_locator(MaxNLocator(6, integer=True))
    axes.xaxis.set_major_formatter("{x:,.0f}")
    axes.invert_yaxis()
    axes.spines[["top", "right"]].set_visible(False)
    legend = [Patch(color=c, label=s) for c, s in zip(SERIES_COLOURS, chart.series, strict=False)]
    if chart.has_gaps:
        legend.append(Patch(label=GAP, **_hatched(SERIES_COLOURS[0])))
    figure.legend(handles=legend, loc="outside upper center", ncols=3, frameon=False, fontsize=9)
    return figure


def society_figure(
    scenario: Scenario,
    story: Story,
    steps: Sequence[int],
    group: int | None = None,
    figure: Figure | None = None,
) -> Figure:
    """For each of these steps, the graph above the standings."""
    key = key_of(scenario)
    drawing = draw(scenario, story, key, [] if group is None else [group])
    panel = drawing.panels[-1]
    columns, rows = min(COLUMNS, len(steps)), ceil(len(steps) / COLUMNS)
    candidates = max(len(step.standings.rows) for step in story.steps)
    heights = [PANEL_INCHES * drawing.height / drawing.width, ROW_INCHES * candidates] * rows
    figure = figure or new_figure(PANEL_INCHES * columns, sum(heights) + 0.9 * rows)
    grid = figure.add_gridspec(2 * rows, columns, height_ratios=heights, wspace=0.08)
    for place, number in enumerate(steps):
        row, column = divmod(place, COLUMNS)
        step, graph = story.steps[number], figure.add_subplot(grid[2 * row, column])
        whose = "" if panel.group is None else f": {short(panel.group)}"
        graph.set_title(step.title + whose, fontweight="bold", **LITERAL)
        _graph(graph, drawing, key)
        _frame(graph, drawing, panel.frames[number], key, step.campaign)
        _standings(figure.add_subplot(grid[2 * row + 1, column]), step.standings, key, story.span)
    return figure


def new_figure(width: float, height: float) -> Figure:
    return _Displayed(figsize=(width, height), layout="constrained")


def _hatched(colour: str) -> dict[str, Any]:
    return {"facecolor": "none", "edgecolor": colour, "hatch": "////"}


def short(name: str, most: int = NAME_LENGTH) -> str:
    name = readable(name)
    return name if len(name) <= most else name[: most - 1] + "…"


def _graph(axes: Axes, drawing: Drawing, key: Sequence[Badge]) -> None:
    axes.set(xlim=(0, drawing.width), ylim=(drawing.height, 0), aspect="equal")
    axes.set_axis_off()
    for face in drawing.faces:
        corners = [drawing.nodes[node] for node in face]
        tint = key[corners[0].ballot[0]].colour
        axes.add_patch(Polygon([(c.x, c.y) for c in corners], fc=tint, alpha=0.11, zorder=0))
    for ends in drawing.edges:
        a, b = (drawing.nodes[end] for end in ends)
        style = "-" if len(a.ballot) == len(b.ballot) == len(key) else ":"
        axes.plot([a.x, b.x], [a.y, b.y], style, color=EDGE, linewidth=0.8, zorder=0)


def _frame(
    axes: Axes, drawing: Drawing, frame: Frame, key: Sequence[Badge], campaign: bool
) -> None:
    halo = [withStroke(linewidth=2.2, foreground=LIGHT)]
    for index, node in enumerate(drawing.nodes):
        radius, first = frame.radii[index], key[node.ballot[0]]
        colour = first.colour if radius else LIGHT
        axes.add_patch(Circle((node.x, node.y), radius or 2.5, fc=colour, ec=MUTED, linewidth=0.4))
        place = complex(node.x, node.y)
        style: dict[str, Any] = {"color": first.ink, "ha": "center", "va": "center"}
        if index not in frame.roomy:
            ink = CAMPAIGN if index in frame.changed else DARK if radius else MUTED
            style |= {"color": ink, "path_effects": halo, **ALIGNMENTS[node.side]}
            place += DIRECTIONS[node.side] * (radius + 5)
        label = f"{node.label}\n{frame.figures[index]}".strip()
        axes.text(place.real, place.imag, label, fontsize=7, linespacing=1, **style)
    for x, y, dx, dy, width, head in frame.arrows:
        shape: dict[str, Any] = {
            "head_width": head,
            "head_length": head,
            "length_includes_head": True,
        }
        colour = CAMPAIGN if campaign else DARK
        axes.add_patch(FancyArrow(x, y, dx, dy, width=width, color=colour, linewidth=0, **shape))
    axes.text(0.5, 0, frame.left_out, transform=axes.transAxes, ha="center", va="top", fontsize=7.5)


def _standings(
    axes: Axes, standings: Standings, key: Sequence[Badge], span: tuple[float, float]
) -> None:
    low, high = span
    axes.set(xlim=(low - 0.1 * (high - low or 1), high or 0.01), ylim=(len(standings.rows), -0.1))
    axes.set_axis_off()
    axes.set_title(standings.measure, loc="left", fontsize=8.5, color=MUTED)
    across = axes.get_yaxis_transform()
    for place, row in enumerate(standings.rows):
        badge = key[row.candidate]
        chip = {"boxstyle": "circle,pad=0.25", "facecolor": badge.colour, "linewidth": 0}
        text: dict[str, Any] = {"transform": across, "va": "center", "fontsize": 8.5, **LITERAL}
        axes.text(0.04, place + 0.45, badge.letter, ha="center", color=badge.ink, bbox=chip, **text)
        text["fontweight"] = "bold" if row.wins else "normal"
        axes.text(0.091, place + 0.25, short(badge.name) + "  (wins)" * row.wins, **text)
        axes.text(1, place + 0.25, row.text, ha="right", **text)
        axes.barh(place + 0.68, row.value, 0.26, color=badge.colour)
