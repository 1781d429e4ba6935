"""What `margin` shows."""

from collections.abc import Iterator

from rich.console import RenderableType

from groundswell.counting import Count
from groundswell.solvers.margin import Margin
from groundswell.views import counts, margins, sentences
from groundswell.views.chances import CAVEAT
from groundswell.views.terminal.console import heading, table_view
from groundswell.views.terminal.results import HEURISTICS, plan_view

MOST_ROWS = 8


def margin_view(margin: Margin, real: Count) -> Iterator[RenderableType]:
    scenario = margin.scenario
    yield from heading(scenario, sentences.describe_settings(scenario))
    yield from margins.describe_present(margin)
    if tie := counts.describe_tie(real):
        yield tie
    yield margins.describe_margin(margin)
    if best := margins.best_plan(margin):
        yield ""
        yield f"{best.target} would {'likely ' * scenario.by_chance}win after these changes:"
        yield from plan_view(best, scenario)
    if recount := margins.explain(margin, real):
        yield ""
        yield from counts.describe_parting(recount)
        yield ""
        yield from table_view(counts.parting_table(recount, MOST_ROWS))
    if len(margin.winners) < 2 and margin.results:
        yield ""
        yield from table_view(margins.challenger_table(margin))
        if unit := sentences.describe_unit(scenario):
            yield ""
            yield unit
    if advice := _advice(margin):
        yield ""
        yield advice


def _advice(margin: Margin) -> str | None:
    """How to go on, if the question is still open."""
    options = margin.options
    decided = margin.status == "feasible" and options.budget is not None
    if margin.interrupted:
        return "Interrupted: these are the best plan and bounds so far."
    if margin.scenario.by_chance:
        return CAVEAT
    if decided or margin.status in ("optimal", "infeasible"):
        return None
    if options.method in HEURISTICS:
        return f"The method {options.method} seeks plans, not proofs; --method auto seeks both."
    if 2 * margin.seconds >= options.time_limit > 0:
        return (
            f"Not settled within {options.time_limit:g} s. To go on, try --time-limit"
            f" {options.time_limit * 6:g}. With --time-limit 0 it runs until Ctrl-C."
        )
    return " ".join(dict.fromkeys(note for each in margin for note in each.notes)) or None
