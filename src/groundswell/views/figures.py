"""What `.plot()` draws for each public object."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import singledispatch
from textwrap import fill

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator, PercentFormatter

from groundswell.counting import Count
from groundswell.model.result import Move, Result
from groundswell.scenario import Scenario
from groundswell.solvers.chance.results import Chances, CostCurve
from groundswell.solvers.results import Results
from groundswell.trajectory import Trajectory
from groundswell.views import chances, counts, sentences
from groundswell.views.answers import describe_answer
from groundswell.views.key import DARK, key_of
from groundswell.views.plots import LITERAL, MUTED, SERIES_COLOURS, cost_figure, new_figure, short
from groundswell.views.report.costs import chart, cheapest_first
from groundswell.views.report.markup import readable

MOST_BARS = 20
MOST_LINES = 8
MOST_STEPS = 100


@singledispatch
def draw(shown: object, figure: Figure | None) -> Figure:
    raise TypeError(f"a {type(shown).__name__} has no plot")


@draw.register
def _results(results: Results, figure: Figure | None) -> Figure:
    cheapest = tuple(cheapest_first(results)[:MOST_BARS])
    return cost_figure(chart(replace(results, results=cheapest)), figure)


@draw.register
def _result(result: Result, figure: Figure | None) -> Figure:
    moves = result.plan[:MOST_BARS]
    figure, axes = _canvas(figure, describe_answer(result), 1.6 + 0.45 * len(moves))
    voters = [move.voters for move in moves]
    _bars(axes, list(map(_move_label, moves)), voters, list(map(sentences.figure, voters)))
    some = f", in the {len(moves)} largest of {len(result.plan):,} moves"
    axes.set_xlabel("Voters" + some * (len(moves) < len(result.plan)))
    axes.xaxis.set_major_locator(MaxNLocator(6, integer=True))
    return figure


@draw.register
def _count(count: Count, figure: Figure | None) -> Figure:
    title = f"{sentences.describe_rule(count.scenario)} {counts.describe_outcome(count)}"
    if len(count.rounds) > 1:
        figure, axes = _canvas(figure, title)
        series = {
            name: {
                n: each.tally[name] for n, each in enumerate(count.rounds, 1) if name in each.tally
            }
            for name in count.standing[:MOST_LINES]
        }
        _lines(axes, count.scenario, series)
        axes.set(xlabel="Round of the count", ylabel="Votes")
        return figure
    names = count.standing[:MOST_BARS]
    figure, axes = _canvas(figure, title, 1.4 + 0.35 * len(names))
    scores, texts = [count.rounds[0].tally[name] for name in names], sentences.figure
    _bars(
        axes,
        list(map(short, names)),
        scores,
        [*map(texts, scores)],
        _colours(count.scenario, names),
    )
    axes.set_xlabel(count.measure)
    return figure


@draw.register
def _trajectory(trajectory: Trajectory, figure: Figure | None) -> Figure:
    scenario, last = trajectory.scenario, len(trajectory.societies) - 1
    firsts: dict[int, Counter[str]] = {}
    for step in [*range(0, last, last // MOST_STEPS + 1), last]:
        firsts[step] = Counter()
        for (_, ballot), voters in trajectory.societies[step].items():
            firsts[step][scenario.candidates[ballot[0]]] += voters
    leaders = sorted(scenario.candidates, key=lambda name: -firsts[0][name] - firsts[last][name])
    figure, axes = _canvas(figure, "First choices, as opinions spread")
    series = {name: {step: firsts[step][name] for step in firsts} for name in leaders[:MOST_LINES]}
    _lines(axes, scenario, series)
    axes.set(xlabel=f"Diffusion {sentences.step_noun(scenario)}", ylabel="Voters")
    return figure


@draw.register
def _chances(found: Chances, figure: Figure | None) -> Figure:
    shown = chances.likeliest_first(found)[:MOST_BARS]
    title = f"{chances.describe_draws(found.scenario)} {chances.describe_chances(found)}"
    figure, axes = _canvas(figure, title, 1.6 + 0.35 * len(shown))
    names, rates = [each.candidate for each in shown], [each.rate for each in shown]
    _bars(axes, list(map(short, names)), rates, [], _colours(found.scenario, names))
    for row, each in enumerate(shown):
        axes.plot([each.low, each.high], [row, row], "|-", color=DARK)
        text = sentences.percent(each.rate)
        axes.annotate(text, (each.high, row), (6, 0), textcoords="offset points", va="center")
    axes.set(xlim=(0, 1.12), xlabel="Chance of winning, with its 95% interval")
    axes.xaxis.set_major_formatter(PercentFormatter(1))
    return figure


@draw.register
def _curve(curve: CostCurve, figure: Figure | None) -> Figure:
    title = f"What a campaign buys {curve.target}. {chances.describe_draws(curve.scenario)}"
    figure, axes = _canvas(figure, title)
    costs, rates = [p.cost for p in curve.points], [p.win_rate for p in curve.points]
    axes.plot(costs, [rate.rate for rate in rates], "o-", color=SERIES_COLOURS[0], clip_on=False)
    axes.vlines(costs, [rate.low for rate in rates], [rate.high for rate in rates], color=DARK)
    axes.axhline(float(curve.scenario.chance), color=MUTED, linestyle="--", linewidth=0.8)
    axes.set(xlabel="Cost of the campaign", ylabel="Chance, with its 95% interval", ylim=(0, 1.02))
    axes.xaxis.set_major_locator(MaxNLocator(integer=True))
    axes.yaxis.set_major_formatter(PercentFormatter(1))
    return figure


def _canvas(figure: Figure | None, title: str, height: float = 4.5) -> tuple[Figure, Axes]:
    figure = figure or new_figure(8, height)
    figure.suptitle(fill(readable(title), 90), x=0.01, ha="left", fontsize=11, **LITERAL)
    axes = figure.add_subplot()
    axes.spines[["top", "right"]].set_visible(False)
    return figure, axes


def _bars(
    axes: Axes,
    labels: Sequence[str],
    values: Sequence[float],
    texts: Sequence[str],
    colours: Sequence[str] = SERIES_COLOURS[:1],
) -> None:
    bars = axes.barh(range(len(labels)), values, 0.7, color=colours)
    if texts:
        axes.bar_label(bars, texts, padding=4)
    axes.set_yticks(range(len(labels)), labels, **LITERAL)
    axes.margins(x=0.12)
    axes.invert_yaxis()


def _lines(axes: Axes, scenario: Scenario, series: Mapping[str, Mapping[int, float]]) -> None:
    """A line for each candidate. Each has a marker of its own, since colour never stands alone."""
    styles = zip(series.values(), _colours(scenario, list(series)), "osD^vP*X", strict=False)
    lines = [
        axes.plot(list(points), list(points.values()), color=colour, marker=mark, clip_on=False)[0]
        for points, colour, mark in styles
    ]
    legend = axes.legend(lines, [" "] * len(lines), loc=(1.02, 0.4), frameon=False)
    for text, name in zip(legend.get_texts(), series, strict=True):
        text.set(text=short(name), **LITERAL)
    axes.set_ylim(bottom=0)
    axes.xaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
    axes.yaxis.set_major_locator(MaxNLocator(6, integer=True))
    axes.yaxis.set_major_formatter("{x:,.0f}")


def _colours(scenario: Scenario, names: Sequence[str]) -> list[str]:
    colours = {badge.name: badge.colour for badge in key_of(scenario)}
    return [colours[name] for name in names]


def _move_label(move: Move) -> str:
    source = sentences.ballot_text(move.source or ("newly added",))
    destination = sentences.ballot_text(move.destination or ("removed",))
    group = "" if move.group is None else f"{move.group}: "
    return f"{short(group + source, 48)}\n→ {short(destination, 46)}"
