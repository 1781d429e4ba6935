"""What a target needs, in words and in tables, claiming no more than is proved or measured."""

from collections.abc import Iterator

from groundswell.api.verifying import Verification
from groundswell.model.result import Result, WinRate
from groundswell.scenario import Scenario
from groundswell.solvers.results import Results
from groundswell.views.chances import interval
from groundswell.views.sentences import (
    Table,
    counted,
    first_few,
    listed,
    percent,
    sentence,
    setting,
)

PROOFS = {"optimal": "yes", "infeasible": "yes", "feasible": "no", "unknown": "no"}


def describe_answer(
    result: Result, budget: int | None = None, scenario: Scenario | None = None
) -> str:
    """What the target needs, and how much of that is proved."""
    target, cost, bound = result.target, result.cost, result.lower_bound
    if cost is None:
        return _no_plan(result, budget, scenario)
    if (rate := _drawn_rate(result, scenario)) is not None:
        means = f"For a cost of {cost:,}" if result.plan else "With no campaign"
        if budget is not None:
            means = f"A budget of {budget:,} is enough. {means}"
        doubt = " A cheaper campaign may do as well." * (result.status != "optimal")
        return f"{means}, {target} wins in {_share(rate, 'fresh draw')}.{doubt}"
    if cost == 0 and not result.plan:
        return f"{target} wins with no campaign."
    floor = f", but none below {bound:,}" if bound and bound > 1 else ""
    proof = f"A cheaper campaign may exist{floor}."
    if result.status == "optimal":
        proof = "No cheaper campaign exists."
    enough = "" if budget is None else f"A budget of {budget:,} is enough: "
    return f"{enough}{target} wins for a cost of {cost:,}. {proof}"


def describe_details(result: Result, scenario: Scenario | None = None) -> list[str]:
    """What else the result holds: co-winners, the order of diffusion, the win rate and notes."""
    details = []
    if rivals := [winner for winner in result.winners if winner != result.target]:
        details.append(sentence(f"The win is shared with {listed(rivals)}"))
    if result.order:
        details.append(f"The types must move in an order such as: {first_few(result.order)}.")
    if result.win_rate is not None and _drawn_rate(result, scenario) is None:
        details.append(f"It wins on {_share(result.win_rate, 'fresh network')}.")
    if result.certified and result.plan:
        details.append("The bound was certified in exact arithmetic.")
    return [*details, *result.notes]


def describe_checks(verification: Verification) -> Iterator[str]:
    for check in verification.checks:
        if check.fault:
            yield f"{check.target}: FAILED: {check.fault}."
        elif check.cost is None:
            yield f"{check.target}: no plan to replay."
        else:
            often = f" in {_share(check.win_rate, 'new draw')}" if check.win_rate else ""
            yield f"{check.target}: the plan is legal, costs {check.cost:,} and wins{often}."
    for fault in verification.faults:
        yield f"FAILED: {fault}."
    if not verification.checks:
        yield "There is no plan to replay."
    if (claim := verification.certified) is not None:
        yield f"The certificate holds: {_certified(claim.winner, claim.bound)}."


def cost_text(result: Result) -> str:
    """The cost for a table: "30" if it is proved, otherwise what is known of it."""
    if result.status == "optimal":
        return f"{result.cost:,}"
    if result.lower_bound is None:
        return "impossible"
    if result.cost is not None:
        floor = f"{result.lower_bound:,} to" if result.lower_bound else "at most"
        return f"{floor} {result.cost:,}"
    if result.lower_bound:
        return f"at least {result.lower_bound:,}"
    return "unknown" if result.tried else "not tried"


def cost_table(results: Results) -> Table:
    if results.scenario.by_chance:
        return Table(["Candidate", "Cost", "Chance", "95% interval"], [*map(_likely_row, results)])
    rows = [[result.target, cost_text(result), PROOFS[result.status]] for result in results]
    if not results.without_diffusion:
        return Table(["Candidate", "Cost", "Proved"], rows)
    for row in rows:
        row.append(cost_text(results.without_diffusion[row[0]]))
    return Table(["Candidate", "Cost with diffusion", "Proved", "Cost without"], rows)


def likely_cost_text(result: Result) -> str:
    """Under chance no proof is sought, so a plan's cost stands without a bound."""
    if result.cost is not None:
        return f"{result.cost:,}"
    return "none found" if result.status == "unknown" and result.tried else cost_text(result)


def _certified(winner: str | None, bound: int | None) -> str:
    if bound is None:
        return f"no campaign can unseat {winner}"
    if bound == 0:
        return "it claims only a bound of 0"
    return f"no campaign that costs less than {bound:,} lets anyone but {winner} win"


def _likely_row(result: Result) -> list[str]:
    rate = result.win_rate
    chance = [percent(rate.rate), interval(rate)] if rate else ["", ""]
    return [result.target, likely_cost_text(result), *chance]


def _no_plan(result: Result, budget: int | None, scenario: Scenario | None) -> str:
    target, bound = result.target, result.lower_bound
    if bound is None:
        return f"No campaign can make {target} win, at any cost."
    if result.status == "infeasible":
        budget = bound - 1 if budget is None else budget
        return f"A budget of {budget:,} is not enough: no campaign within it makes {target} win."
    if not result.tried:
        return f"{target} was not tried."
    within = "" if budget is None else f" within a budget of {budget:,}"
    if scenario is not None and scenario.by_chance:
        wanted = setting(scenario.chance)
        return f"No campaign was found{within} that gives {target} a chance of {wanted}."
    if budget is not None:
        proved = f" Any that exists costs at least {bound:,}." if bound else ""
        return f"Undecided: no campaign for {target} was found{within}.{proved}"
    if bound:
        return f"{target} needs more than {bound - 1:,}. No plan for them is known."
    return f"No winning campaign for {target} was found."


def _drawn_rate(result: Result, scenario: Scenario | None) -> WinRate | None:
    """The rate, if it is all that is claimed. A plan for sampled networks has a proof on those."""
    proved = bool(result.lower_bound) if scenario is None else not scenario.by_chance
    return None if proved else result.win_rate


def _share(rate: WinRate, noun: str) -> str:
    return f"{percent(rate.rate)} of {counted(rate.samples, noun)} (95% interval: {interval(rate)})"
