"""The paper's figures: one heuristic against the exact methods, in time and in cost."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from groundswell.studies.trials import HEURISTICS, Trial
from groundswell.views.study.style import (
    ANY,
    GUIDE,
    LOOKS,
    SHORTEST,
    Point,
    add_key,
    counted,
    decades,
    label_seconds,
    panels,
)
from groundswell.views.study.summary import DEAR

TITLE_GAP = 18
"""Points above a panel, where its guide lines are labelled."""


def comparison_figures(
    trials: Sequence[Trial], methods: Sequence[str]
) -> Iterator[tuple[str, Figure]]:
    """A named figure for each heuristic, culture and size. Files all count as one."""
    exact = [method for method in methods if method not in HEURISTICS]
    sizes: dict[tuple[str, str], list[Trial]] = defaultdict(list)
    cultures = list(dict.fromkeys(t.first.culture for t in trials if t.first.culture))
    for trial in trials if exact else ():
        culture, file, candidates, voters = trial.setting.source
        name = f"m{candidates}-n{voters}"
        size = f"{counted(candidates, 'candidate')}, {counted(voters, 'voter')}"
        if culture not in cultures[:1]:
            name += "-" + culture.replace(":", "-")
        size += f", {culture}" * (len(cultures) > 1)
        sizes[("files", "files") if file else (name, size)].append(trial)
    for (name, size), group in sizes.items():
        for method in filter(HEURISTICS.__contains__, methods):
            title = f"{method.capitalize()} against exact methods: {size}"
            yield f"{method}-{name}", _figure(title, group, method, exact)


def _figure(title: str, trials: Sequence[Trial], method: str, exact: Sequence[str]) -> Figure:
    figure, (left, right) = panels(f"{title} ({counted(len(trials), 'problem')})", 2)
    trials = [trial for trial in trials if method in trial.rows]
    add_key(
        figure, [*_draw_times(left, trials, method, exact), *_draw_costs(right, trials, method)]
    )
    return figure


def _draw_times(
    axes: Axes, trials: Sequence[Trial], method: str, exact: Sequence[str]
) -> list[Line2D]:
    key: list[Line2D] = []
    shown: list[Point] = []
    for rival in exact:
        points = list(_time_points(trials, rival, method))
        LOOKS[rival].scatter(axes, points)
        shown += points
        asked = sum(rival in trial.rows for trial in trials)
        missing = f" ({asked - len(points)} with no time)" * (len(points) < asked)
        key.append(LOOKS[rival].key(f"against {LOOKS[rival].label}{missing}"))
    span = decades([seconds for point in shown for seconds in (point.x, point.y)])
    axes.set(xscale="log", yscale="log", xlim=span, ylim=span)
    axes.set_title("Time", pad=TITLE_GAP)
    label_seconds(axes.xaxis, "seconds for the exact method")
    label_seconds(axes.yaxis, f"seconds for {method}")
    _guide(axes, span, span, "equal time")
    if any(point.timed_out for point in shown):
        key.append(ANY.key("one of the two hit the time limit", hollow=True))
    return key


def _time_points(trials: Sequence[Trial], rival: str, method: str) -> Iterator[Point]:
    for trial in trials:
        own, other = trial.rows[method], trial.rows.get(rival)
        if other and other.seconds is not None and own.seconds is not None:
            x, y = max(other.seconds, SHORTEST), max(own.seconds, SHORTEST)
            yield Point(x, y, own.timed_out or other.timed_out)


def _draw_costs(axes: Axes, trials: Sequence[Trial], method: str) -> list[Line2D]:
    look, key = LOOKS[method], {}
    found = [(trial, cost) for trial in trials if (cost := trial.rows[method].cost) is not None]
    for trial, cost in found:
        cut = trial.rows[method].timed_out
        if trial.optimum is None:
            line = axes.plot([trial.bound, trial.cheapest], [cost, cost], "|-", c=look.colour)[0]
            key["optimum not proved: its range"] = line
        if trial.optimum is not None or cut:
            mark = axes.plot(trial.cheapest, cost, alpha=0.75, clip_on=False, **look.marks(cut))[0]
            key["cost at the time limit" if cut else f"cost found by {method}"] = mark
    widest = 1.08 * max([1, *(trial.cheapest for trial, _ in found)])
    tallest = 1.08 * max([1, *(cost for _, cost in found)])
    missing = f" ({len(trials) - len(found)} with no plan)" * (len(found) < len(trials))
    axes.set(xlim=(0, widest), ylim=(0, tallest))
    axes.set_title(f"Cost{missing}", pad=TITLE_GAP)
    axes.set(xlabel="optimal cost", ylabel=f"cost found by {method}")
    _guide(axes, (0, widest), (0, widest), "optimal")
    _guide(axes, (0, tallest / DEAR), (0, tallest), f"{DEAR} × optimal")
    for label, line in key.items():
        line.set_label(label)
    return list(key.values())


def _guide(axes: Axes, xs: tuple[float, float], ys: tuple[float, float], label: str) -> None:
    axes.plot(xs, ys, color=GUIDE, linewidth=0.8, linestyle="--", zorder=1)
    axes.annotate(
        label,
        (xs[1], ys[1]),
        (0, 4),
        textcoords="offset points",
        color=GUIDE,
        ha="right",
        annotation_clip=False,
    )
