"""A margin in plain sentences, for the terminal, the page and a notebook."""

from collections.abc import Iterator

from groundswell.counting import Count
from groundswell.counting.recount import Recount, recount_after
from groundswell.model.result import Result
from groundswell.scenario import Scenario
from groundswell.solvers.margin import Margin
from groundswell.views.answers import cost_text, describe_answer, likely_cost_text
from groundswell.views.sentences import Table, counted, describe_unit, listed, setting, who_wins

MOST_CHALLENGERS = 30


def best_plan(margin: Margin) -> Result | None:
    """The challenger whose plan sets the margin, if there is one."""
    has_plan = len(margin.winners) < 2 and margin.results and margin.margin is not None
    return margin[0] if has_plan else None


def explain(margin: Margin, real: Count) -> Recount | None:
    return recount_after(real, margin.results) if best_plan(margin) else None


def describe_present(margin: Margin) -> Iterator[str]:
    winners, scenario = margin.winners, margin.scenario
    if scenario.diffusion.one_at_a_time and len(winners) > 1:
        yield f"With no campaign, {listed(winners)} each win in some order of diffusion."
    elif winners or margin.lower_bound != 0:
        certain = " and nothing left to chance" * scenario.by_chance
        yield f"With no campaign{certain}, {who_wins(winners)}."


def describe_margin(margin: Margin) -> str:
    cost, bound, scenario = margin.margin, margin.lower_bound, margin.scenario
    if len(margin.winners) > 1:
        return "The margin is 0: there is no sole winner."
    if scenario.by_chance and cost is not None:
        likely = f"The cheapest likely change that was found costs {size(cost, scenario)}."
        return f"{likely} {describe_answer(margin[0], None, scenario)}"
    if cost is not None and margin.status == "optimal":
        return f"The margin is {size(cost, scenario)}. No smaller change is enough."
    if cost is not None:
        least = f", and at least {bound:,}" if bound else ""
        return f"The margin is at most {size(cost, scenario)}{least}."
    if bound is None:
        return "There is no margin: no campaign can change the winner, at any cost."
    if margin.status == "infeasible":
        budget = margin.options.budget or 0
        return f"The margin is more than {budget:,}: no campaign within that budget is enough."
    if scenario.by_chance:
        wanted = setting(scenario.chance)
        return f"No campaign was found that gives a challenger a chance of {wanted}."
    least = f" The margin is at least {size(bound, scenario)}." if bound else ""
    return f"No campaign that changes the winner was found.{least}"


def size(cost: int, scenario: Scenario) -> str:
    """ "127 ballots (1.41% of the 8,980 cast)", where a unit of cost is a ballot."""
    share, cast = share_text(cost, scenario), ballots_cast(scenario)
    if in_ballots(scenario):
        return f"{counted(cost, 'ballot')} ({share} of the {cast:,} cast)"
    return f"{cost:,} ({share} of the number of ballots cast)"


def in_ballots(scenario: Scenario) -> bool:
    actions = {action.name for action in scenario.actions}
    return actions <= {"replace", "add", "delete"} and describe_unit(scenario) is not None


def ballots_cast(scenario: Scenario) -> int:
    """Blank ballots too, since an audit draws its sample from all."""
    return scenario.voters + scenario.reading.blank


def share_text(cost: int, scenario: Scenario) -> str:
    share = 100 * cost / ballots_cast(scenario)
    if 0 < share < 0.0001:
        return "under 0.0001%"
    return f"{share:,.2f}%" if share >= 0.1 else f"{share:.2g}%"


def challenger_text(margin: Margin, result: Result) -> str:
    """A challenger who cannot be the cheapest is not pursued, and has only a bound."""
    if margin.scenario.by_chance:
        dropped = result.cost is None and margin.margin is not None and result.tried
        return "no cheaper plan found" if dropped else likely_cost_text(result)
    if result.cost is None and (result.lower_bound or 0) > 1:
        return f"needs more than {(result.lower_bound or 0) - 1:,}"
    return cost_text(result)


def challenger_table(margin: Margin, most: int = MOST_CHALLENGERS) -> Table:
    shown, rest = margin.results[:most], margin.results[most:]
    rows = [[each.target, challenger_text(margin, each)] for each in shown]
    least = min((each.lower_bound for each in rest if each.lower_bound is not None), default=0)
    floor = f", who each need at least {least:,}" if least else ""
    hidden = f"Left out: {counted(len(rest), 'challenger')}{floor}; --json lists all."
    return Table(["Challenger", "Cost"], rows, hidden if rest else "")
