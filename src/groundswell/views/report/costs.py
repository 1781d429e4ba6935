"""Cost by candidate as bars: solid as far as is proved, and hatched across an open gap."""

from collections.abc import Iterable
from dataclasses import dataclass

from groundswell.model.result import Result
from groundswell.solvers.results import Results
from groundswell.views.answers import cost_text, likely_cost_text
from groundswell.views.sentences import percent

WITH, WITHOUT = "With diffusion", "Without diffusion"
LIKELY = "The cheapest likely plan that was found"
GAP = "Open gap, from the proved bound to the best plan"

HEADROOM = 1.15
"""How far past the longest bar a gap with no upper end runs."""


@dataclass(frozen=True)
class Bar:
    series: str
    proved: int
    """No winning campaign costs less."""
    reach: float
    """Where the gap ends: at the best plan's cost, or, with no plan, at the chart's edge."""
    open_ended: bool
    text: str


@dataclass(frozen=True)
class Chart:
    rows: dict[str, list[Bar]]
    """For each candidate, cheapest first, a bar for each series."""
    series: list[str]
    longest: float

    @property
    def has_gaps(self) -> bool:
        return any(bar.reach > bar.proved for bars in self.rows.values() for bar in bars)


def chart(results: Results) -> Chart:
    if results.scenario.by_chance:
        return _likely_chart(results)
    spreads = results.scenario.diffusion.schedule != "none"
    series = {WITH if spreads else WITHOUT: list(results)}
    if results.without_diffusion:
        series[WITHOUT] = [results.without_diffusion[result.target] for result in results]
    every = [result for own in series.values() for result in own]
    longest: float = max((r.cost or r.lower_bound or 0 for r in every), default=0) or 1
    if any(result.status == "unknown" for result in every):
        longest *= HEADROOM
    rows: dict[str, list[Bar]] = {result.target: [] for result in cheapest_first(results)}
    for name, own in series.items():
        for result in own:
            rows[result.target].append(_bar(name, result, longest))
    return Chart(rows, list(series), longest)


def _likely_chart(results: Results) -> Chart:
    """No proof is sought under chance, so there is no gap to draw."""
    rows = {}
    for result in cheapest_first(results):
        cost, rate = result.cost or 0, result.win_rate
        text = likely_cost_text(result) + (f", wins {percent(rate.rate)}" if rate else "")
        rows[result.target] = [Bar(LIKELY, cost, cost, False, text)]
    return Chart(rows, [LIKELY], max((result.cost or 0 for result in results), default=0) or 1)


def cheapest_first(results: Iterable[Result]) -> list[Result]:
    return sorted(results, key=lambda r: (r.cost is None, r.status == "infeasible", r.cost or 0))


def cheapest_challenger(results: Iterable[Result]) -> Result | None:
    return next((result for result in cheapest_first(results) if result.plan), None)


def _bar(series: str, result: Result, longest: float) -> Bar:
    proved, open_ended = result.lower_bound or 0, result.status == "unknown" and result.tried
    reach = longest if open_ended else result.cost or proved
    return Bar(series, proved, reach, open_ended, cost_text(result))
