"""What `margin` shows."""

from collections.abc import Iterator

from rich.console import RenderableType

from groundswell.model.result import Result
from groundswell.scenario import Scenario
from groundswell.solvers.margin import Margin
from groundswell.views import sentences
from groundswell.views.sentences import cost_text, counted, listed, who_wins
from groundswell.views.terminal.console import heading, indented, table
from groundswell.views.terminal.results import HEURISTICS


def margin_view(margin: Margin) -> Iterator[RenderableType]:
    scenario = margin.scenario
    yield from heading(scenario, sentences.describe_settings(scenario))
    yield from _present(margin)
    yield from _answer(margin)
    yield from margin.notes
    if len(margin.winners) < 2 and margin.results:
        if margin.margin is not None:
            yield ""
            yield from _plan(margin[0])
        yield ""
        yield table(["Challenger", "Cost"], ([each.target, cost_text(each)] for each in margin))
        if unit := sentences.describe_unit(scenario):
            yield ""
            yield unit
    if advice := _advice(margin):
        yield ""
        yield advice


def _present(margin: Margin) -> Iterator[str]:
    winners = margin.winners
    if margin.scenario.diffusion.one_at_a_time and len(winners) > 1:
        yield f"With no campaign, {listed(winners)} each win in some order of diffusion."
    elif winners or not margin.notes:
        yield f"With no campaign, {who_wins(winners)}."


def _answer(margin: Margin) -> Iterator[str]:
    cost, bound, budget = margin.margin, margin.lower_bound, margin.options.budget
    size = None if cost is None else _size(cost, margin.scenario)
    if len(margin.winners) > 1:
        yield "The margin is 0: there is no sole winner."
    elif margin.status == "optimal":
        yield f"The margin is {size}. No smaller change is enough."
    elif cost is not None:
        least = f", and at least {bound:,}" if bound else ""
        yield f"The margin is at most {size}{least}."
    elif bound is None:
        yield "There is no margin: no campaign can change the winner, at any cost."
    elif margin.status == "infeasible":
        yield f"The margin is more than {budget or 0:,}: no campaign within that budget is enough."
    else:
        least = f" The margin is at least {_size(bound, margin.scenario)}." if bound else ""
        yield f"No campaign that changes the winner was found.{least}"


def _size(cost: int, scenario: Scenario) -> str:
    """ "127 ballots (1.41% of the voters)", where a unit of cost is a ballot."""
    actions = {action.name for action in scenario.actions}
    in_ballots = actions <= {"replace", "add", "delete"} and sentences.describe_unit(scenario)
    percent = 100 * cost / scenario.voters
    share = f"{percent:,.2f}%" if percent >= 0.1 else f"{percent:.2g}%"
    if 0 < percent < 0.0001:
        share = "under 0.0001%"
    if in_ballots:
        return f"{counted(cost, 'ballot')} ({share} of the voters)"
    return f"{cost:,} ({share} of the number of voters)"


def _plan(result: Result) -> Iterator[RenderableType]:
    yield f"{result.target} would win after these changes:"
    yield from map(
        indented, (*sentences.describe_plan(result), *sentences.describe_details(result))
    )


def _advice(margin: Margin) -> str | None:
    """How to go on, if the question is still open."""
    options = margin.options
    decided = margin.status == "feasible" and options.budget is not None
    if margin.interrupted:
        return "Interrupted: these are the best plan and bounds so far."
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
