"""Chances in plain words. A rate is an estimate, so it never goes without its draws."""

from collections.abc import Iterable
from itertools import count
from math import ceil, floor

from groundswell.model.result import WinRate
from groundswell.scenario import Scenario
from groundswell.solvers.chance.results import Chance, Chances, CostCurve
from groundswell.views.sentences import Table, counted, describe_rule, describe_spread, percent

CAVEAT = "A chance describes this model's draws. It is not a forecast of real voters."
MOST_ROWS = 30


def interval(rate: WinRate | Chance) -> str:
    """Rounded outwards, so that it claims no more than was measured."""
    low, high = floor(round(1000 * rate.low, 6)), ceil(round(1000 * rate.high, 6))
    return f"{low / 10:.1f}% to {high / 10:.1f}%"


def likeliest_first(chances: Iterable[Chance]) -> list[Chance]:
    return sorted(chances, key=lambda chance: -chance.rate)


def describe_draws(scenario: Scenario) -> str:
    """ "Rule irv, tie-break index, synchronous diffusion, 95% turnout." """
    return f"{describe_rule(scenario).removesuffix('.')}, {', '.join(describe_spread(scenario))}."


def describe_chances(chances: Chances) -> str:
    leader, draws = likeliest_first(chances)[0], counted(chances.draws, "draw")
    if not leader.rate:
        return f"Nobody wins in any of {draws}."
    planned = chances.plan_for is not None
    shown = chances[chances.plan_for] if chances.plan_for is not None else leader
    lead = "After their campaign, " if planned else "After the campaign, " * bool(chances.plan)
    return f"{lead}{shown.candidate} wins in {percent(shown.rate)} of {draws}."


def chances_table(chances: Chances, most: int = MOST_ROWS) -> Table:
    ranked = likeliest_first(chances)
    shown = [c for n, c in enumerate(ranked) if n < most or c.candidate == chances.plan_for]
    hidden = len(ranked) - len(shown)
    return Table(
        ["Candidate", "Chance", "95% interval"],
        [[each.candidate, percent(each.rate), interval(each)] for each in shown],
        f"Left out: {counted(hidden, 'less likely candidate')}." if hidden else "",
    )


def chances_notes(chances: Chances) -> list[str]:
    notes = []
    if sum(each.rate for each in chances) > 1.0005:
        notes.append("Tied winners all win, so the chances add up to more than 100%.")
    if not chances.scenario.by_chance and chances.scenario.sampling is None:
        notes.append("Nothing is left to chance here, so all draws are alike. Try --turnout 0.95.")
    if chances.interrupted:
        notes.append("Interrupted: these are the draws so far.")
    return [*notes, CAVEAT]


def curve_table(curve: CostCurve) -> Table:
    return Table(
        ["Cost", "Chance", "95% interval", "Draws"],
        [
            [f"{cost:,}", percent(rate.rate), interval(rate), f"{rate.samples:,}"]
            for cost, rate, _ in curve.points
        ],
    )


def describe_fragility(rate: WinRate, turnout: float, wanted: float) -> str:
    """What becomes of a plan for certain turnout when some voters stay at home."""
    times = counted(min(round(100 * rate.rate), 100 if rate.rate == 1 else 99), "time")
    measured = f"With {turnout:.0%} turnout this plan wins {times} in 100"
    advice = f" Add --turnout {turnout:g} for one that lasts." * (rate.rate < wanted)
    return f"{measured}, judging by {counted(rate.samples, 'draw')}.{advice}"


def cost_ticks(curve: CostCurve) -> range:
    """Up to six round costs that span the curve."""
    costs = [point.cost for point in curve.points] or [0]
    steps = (digit * 10**power for power in count() for digit in (1, 2, 5))
    step = next(step for step in steps if 4 * step >= max(costs) - min(costs))
    first = min(costs) // step * step
    return range(first, max(max(costs), first + 1) + step, step)
