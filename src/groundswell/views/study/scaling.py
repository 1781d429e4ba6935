"""How far each method scales: its time against the number of candidates, and of voters."""

from collections import defaultdict
from collections.abc import Sequence
from math import log10, nan
from statistics import median

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator
from matplotlib.transforms import ScaledTranslation

from groundswell.studies.rows import Row
from groundswell.studies.trials import Trial
from groundswell.views.study.style import (
    ANY,
    GUIDE,
    LOOKS,
    SHORTEST,
    Look,
    Point,
    add_key,
    counted,
    decades,
    label_seconds,
    panels,
)

APART = 0.09
"""Inches between the marks of two methods at one size."""
NO_ANSWER = Look("refused or failed", GUIDE, "x")


def scaling_figure(
    trials: Sequence[Trial], methods: Sequence[str], time_limit: float, figure: Figure | None = None
) -> Figure:
    """`time_limit` is 0 where the runs have none, or differ in it."""
    rows = [row for trial in trials for row in trial.rows.values()]
    title = "How far each method scales: every run, and the median"
    figure, (left, right) = panels(title, 2, figure)
    times = [max(row.seconds, SHORTEST) for row in rows if row.seconds is not None] or [1]
    top = max(times) * 3
    for axes, varied, fixed in ((left, "candidates", "voters"), (right, "voters", "candidates")):
        title, shown = _widest_slice(rows, varied, fixed)
        axes.set(title=title, xlabel=varied, yscale="log", ylim=(decades(times)[0], top * 2))
        label_seconds(axes.yaxis, "seconds")
        _mark_sizes(axes, varied, {getattr(row, varied) for row in shown})
        for place, method in enumerate(methods):
            own = [row for row in shown if row.method == method]
            _draw(axes, own, varied, LOOKS[method], APART * (place - (len(methods) - 1) / 2), top)
    key = [LOOKS[method].key() for method in methods]
    if any(row.timed_out for row in rows):
        key.append(
            ANY.key("hit the time limit" + f" of {time_limit:g} s" * bool(time_limit), hollow=True)
        )
        for axes in (left, right) if time_limit else ():
            axes.axhline(time_limit, color=GUIDE, linewidth=0.8, linestyle="--", zorder=1)
    add_key(figure, key + [NO_ANSWER.key()] * any(row.seconds is None for row in rows))
    return figure


def _mark_sizes(axes: Axes, varied: str, sizes: set[int]) -> None:
    low, high = min(sizes), max(sizes)
    if varied == "candidates":
        axes.set_xlim(low - 0.6, high + 0.6)
        axes.xaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
        return
    axes.set(xscale="log", xlim=(low / 4, high * 4))
    axes.minorticks_off()
    if all(log10(size).is_integer() for size in sizes):
        axes.set_xticks(sorted(sizes))


def _widest_slice(rows: Sequence[Row], varied: str, fixed: str) -> tuple[str, Sequence[Row]]:
    """The rows that share one size and differ most in the other; for files, all rows."""
    if any(row.file for row in rows):
        return "All elections", rows
    slices: dict[tuple[int, str, int | None], list[Row]] = defaultdict(list)
    for row in rows:
        slices[getattr(row, fixed), row.culture, row.top].append(row)
    widest = max(slices, key=lambda key: len({getattr(row, varied) for row in slices[key]}))
    several = len({row.culture for row in rows}) > 1
    return counted(widest[0], fixed.removesuffix("s")) + f", {widest[1]}" * several, slices[widest]


def _draw(axes: Axes, rows: list[Row], varied: str, look: Look, aside: float, top: float) -> None:
    beside = axes.transData + ScaledTranslation(aside, 0, axes.figure.dpi_scale_trans)
    timed = [
        Point(getattr(row, varied), max(row.seconds, SHORTEST), row.timed_out)
        for row in rows
        if row.seconds is not None
    ]
    look.scatter(axes, timed, transform=beside)
    failed = [getattr(row, varied) for row in rows if row.seconds is None]
    axes.plot(failed, [top] * len(failed), "x", color=look.colour, transform=beside)
    sizes = sorted({getattr(row, varied) for row in rows})
    medians = [median([run.y for run in timed if run.x == size] or [nan]) for size in sizes]
    axes.plot(sizes, medians, color=look.colour, linewidth=1.4, transform=beside, zorder=1.5)
