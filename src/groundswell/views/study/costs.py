"""Cost against each setting that varies. A plan is a dot and a proved bound a dash, always."""

from collections.abc import Iterator, Sequence
from math import inf, nan
from statistics import median

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from groundswell.formats.output import one_line
from groundswell.studies.contrasts import BASELINES, Contrast, Pair, contrasts
from groundswell.studies.trials import Trial
from groundswell.views.study.effects import by_rule, changed, winner_changes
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
from groundswell.views.study.tables import label

PLAN, BOUND = Look("best plan found", "#0072B2", "o"), Look("proved lower bound", "#D55E00", "_")
MOST_LABELS, MOST_PANELS = 16, 4


def cost_figures(trials: Sequence[Trial]) -> Iterator[tuple[str, Figure]]:
    for contrast in contrasts(trials):
        yield f"cost-by-{contrast.setting}", cost_figure(contrast)
        if contrast.setting in BASELINES and len(contrast.values) == 2:
            [value] = (value for value in contrast.values if value != contrast.baseline)
            yield f"pairs-by-{contrast.setting}", _pairs_figure(contrast, value)
    if any(trial.first.file for trial in trials) and (kinds := winner_changes(trials)):
        counts = {kind: (len(changed(rows)), len(rows)) for kind, rows in kinds.items()}
        yield "winners", _winners_figure(counts)


def cost_figure(contrast: Contrast, figure: Figure | None = None) -> Figure:
    title = f"Cost and time by {contrast.setting}, all else equal: every problem, and the median"
    figure, (left, right) = panels(title, 2, figure)
    columns = [contrast.trials(value) for value in contrast.values]
    plans = [[Point(0, t.cheapest, False) for t in each if t.cheapest < inf] for each in columns]
    bounds = [[Point(0, t.bound, False) for t in each if t.bound < inf] for each in columns]
    _strips(left, plans, PLAN, -0.12)
    _strips(left, bounds, BOUND, 0.12)
    missing = sum(map(len, columns)) - sum(map(len, plans))
    left.set(title="Cost" + f" ({missing:,} with no plan)" * bool(missing), ylabel="cost")
    _cost_scale(left, "y", max((p.y for each in (*plans, *bounds) for p in each), default=1))
    key = [PLAN.key(), BOUND.key(), *_draw_times(right, columns)]
    for axes in (left, right):
        _label_values(axes, contrast)
    add_key(figure, key)
    return figure


def _draw_times(axes: Axes, columns: Sequence[Sequence[Trial]]) -> list[Line2D]:
    methods = list(dict.fromkeys(m for each in columns for trial in each for m in trial.rows))
    shown = []
    for place, method in enumerate(methods):
        rows = [[t.rows[method] for t in each if method in t.rows] for each in columns]
        points = [
            [Point(0, max(r.seconds, SHORTEST), r.timed_out) for r in each if r.seconds is not None]
            for each in rows
        ]
        _strips(axes, points, LOOKS[method], 0.7 * ((place + 0.5) / len(methods) - 0.5))
        shown += [point for each in points for point in each]
    axes.set(title="Time", yscale="log", ylim=decades([point.y for point in shown]))
    label_seconds(axes.yaxis, "seconds")
    cut = [ANY.key("hit the time limit", hollow=True)] * any(point.timed_out for point in shown)
    return [*(LOOKS[method].key(f"time of {LOOKS[method].label}") for method in methods), *cut]


def _strips(axes: Axes, columns: Sequence[Sequence[Point]], look: Look, aside: float) -> None:
    for place, points in enumerate(columns):
        spread = np.linspace(-0.05, 0.05, len(points) + 2)[1:-1] + place + aside
        look.scatter(axes, [p._replace(x=x) for p, x in zip(points, spread, strict=True)])
    medians = [median([point.y for point in points] or [nan]) for points in columns]
    axes.plot(np.arange(len(columns)) + aside, medians, color=look.colour, linewidth=1.4)


def _label_values(axes: Axes, contrast: Contrast) -> None:
    stride = -(-len(contrast.values) // MOST_LABELS)
    names = [_text(label(value)) for value in contrast.values][::stride]
    slant, anchor = (30, "right") if max(map(len, names)) * len(names) > 50 else (0, "center")
    axes.set_xticks(range(0, len(contrast.values), stride), names, rotation=slant, ha=anchor)
    axes.set(xlim=(-0.6, len(contrast.values) - 0.4), xlabel=contrast.setting)


def _pairs_figure(contrast: Contrast, value: object) -> Figure:
    rules = list(by_rule(contrast, value).items())[:MOST_PANELS]
    base, other = (f"{contrast.setting} {label(each)}" for each in (contrast.baseline, value))
    figure, row = panels(f"Each problem's cost with {other}, against {base}", max(len(rules), 1))
    for axes, (rule, pairs) in zip(row, rules, strict=False):
        drawn = [pair for pair in pairs if pair.base.cheapest < inf]
        _draw_pairs(axes, drawn)
        missing = len(pairs) - sum(pair.other.cheapest < inf for pair in drawn)
        lacking = f", {missing} with no plan" * bool(missing)
        axes.set_title(f"{_text(rule)} ({counted(len(pairs), 'problem')}{lacking})")
        axes.set(xlabel=f"best plan with {base}", ylabel=f"cost with {other}")
    add_key(figure, [PLAN.key(), BOUND.key(), Line2D([], [], c=GUIDE, ls="--", label="equal cost")])
    return figure


def _draw_pairs(axes: Axes, pairs: Sequence[Pair]) -> None:
    plans = [Point(a.cheapest, b.cheapest, False) for a, b in pairs if b.cheapest < inf]
    bounds = [Point(a.cheapest, b.bound, False) for a, b in pairs if b.bound < inf]
    PLAN.scatter(axes, plans)
    BOUND.scatter(axes, bounds)
    most = max((max(point.x, point.y) for point in (*plans, *bounds)), default=1)
    axes.plot([0, 2 * most], [0, 2 * most], color=GUIDE, linewidth=0.8, linestyle="--", zorder=1)
    for axis in "xy":
        _cost_scale(axes, axis, most)


def _cost_scale(axes: Axes, axis: str, most: float) -> None:
    """Logarithmic where costs spread widely, yet with room for a cost of 0."""
    wide = most > 100
    axes.set(**{f"{axis}scale": "symlog" if wide else "linear"})
    axes.set(**{f"{axis}lim": (-0.3, 2 * most) if wide else (-0.03 * most, 1.08 * max(most, 1))})
    if wide:
        getattr(axes, f"{axis}axis").set_major_formatter("{x:,.0f}")


def _winners_figure(counts: dict[str, tuple[int, int]]) -> Figure:
    figure, [axes] = panels("How often diffusion changes the winners, with no campaign", 1)
    figure.set_size_inches(8, 1.4 + 0.45 * min(len(counts), 40))
    shares = [100 * some / total for some, total in counts.values()]
    bars = axes.barh(range(len(counts)), shares, color=PLAN.colour)
    axes.bar_label(bars, [f"{some} of {total}" for some, total in counts.values()], padding=4)
    axes.set_yticks(range(len(counts)), list(map(_text, counts)))
    axes.set(xlim=(0, 100), xlabel="% of elections")
    axes.invert_yaxis()
    return figure


def _text(name: str) -> str:
    """A user's name for something, which Matplotlib must not read as mathematics."""
    text = one_line(name)
    return (text if len(text) <= 32 else f"{text[:15]}…{text[-15:]}").replace("$", r"\$")
