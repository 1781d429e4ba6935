"""What `solve` and `verify` show."""

from collections.abc import Iterator

from rich.console import RenderableType

from groundswell.api.verifying import Verification
from groundswell.model.result import Result
from groundswell.scenario import Scenario
from groundswell.solvers.results import Results
from groundswell.trajectory import trace
from groundswell.views import sentences
from groundswell.views.sentences import cost_text, sentence, who_wins
from groundswell.views.terminal.console import heading, indented, table

MOVES_SHOWN = 8
"""Of each plan, when there are several."""
HEURISTICS = ("search", "greedy", "annealing")
PROOFS = {"optimal": "yes", "infeasible": "yes", "feasible": "no", "unknown": "no"}


def standing_view(scenario: Scenario) -> Iterator[RenderableType]:
    """The election and its settings, and who wins when nobody campaigns."""
    yield from heading(scenario, sentences.describe_settings(scenario))
    yield from _winners(scenario)
    yield ""


def results_view(results: Results) -> Iterator[RenderableType]:
    yield _cost_table(results)
    if unit := sentences.describe_unit(results.scenario):
        yield ""
        yield unit
    for result in results:
        yield ""
        yield from plan_view(result, results.options.budget, whole=len(results) == 1)
    if advice := _advice(results):
        yield ""
        yield from advice


def plan_view(
    result: Result, budget: int | None = None, whole: bool = True
) -> Iterator[RenderableType]:
    """The answer for one target, and under it the plan, a move to a line."""
    yield sentences.describe_answer(result, budget)
    moves = sentences.describe_plan(result)
    if not whole and len(moves) > MOVES_SHOWN + 1:
        more = f"... and {len(moves) - MOVES_SHOWN:,} more moves, which --target or --json lists."
        moves = [*moves[:MOVES_SHOWN], more]
    for line in (*moves, *sentences.describe_details(result)):
        yield indented(line)


def verification_view(verification: Verification) -> Iterator[RenderableType]:
    for check in verification.checks:
        if check.fault:
            yield f"{check.target}: FAILED: {check.fault}."
        elif check.cost is None:
            yield f"{check.target}: no plan to replay."
        else:
            yield f"{check.target}: the plan is legal, costs {check.cost:,} and wins."
    for fault in verification.faults:
        yield f"FAILED: {fault}."
    if not verification.checks:
        yield "There is no plan to replay."


def _winners(scenario: Scenario) -> Iterator[str]:
    trajectory = trace(scenario, scenario.society)
    diffusion = scenario.diffusion
    if diffusion.schedule == "none":
        yield f"With no campaign, {who_wins(trajectory.winners)}."
        return
    caveat = " in one of the possible orders" if diffusion.one_at_a_time else ""
    if scenario.sampling is not None:
        caveat += " with every uncertain arc present"
    yield f"Before diffusion, {who_wins(trajectory.winners_before)}."
    yield f"After diffusion{caveat}, {who_wins(trajectory.winners)}."


def _cost_table(results: Results) -> RenderableType:
    rows = [[result.target, cost_text(result), PROOFS[result.status]] for result in results]
    if not results.without_diffusion:
        return table(["Candidate", "Cost", "Proved"], rows)
    for row in rows:
        row.append(cost_text(results.without_diffusion[row[0]]))
    return table(["Candidate", "Cost with diffusion", "Proved", "Cost without"], rows)


def _advice(results: Results) -> list[str]:
    """How to go on, if a question is still open."""
    options = results.options
    open_statuses = ("unknown", "feasible") if options.budget is None else ("unknown",)
    unsettled = [result for result in results if result.status in open_statuses]
    if results.interrupted:
        return ["Interrupted: these are the best plans and bounds so far."]
    if not unsettled:
        return []
    if options.method in HEURISTICS:
        return [f"The method {options.method} seeks plans, not proofs; --method auto seeks both."]
    # A method that gives up early says why in a note, and more time would not help it.
    late = [result.target for result in unsettled if 2 * result.seconds >= options.time_limit > 0]
    if not late:
        return []
    narrow = " and one --target" if len(results) > 1 else ""
    return [
        sentence(f"Not settled within {options.time_limit:g} s: {sentences.listed(late)}"),
        "Every plan shown wins, and every bound is proved.",
        f"To go on, try --time-limit {options.time_limit * 6:g}{narrow}."
        " With --time-limit 0 it runs until Ctrl-C.",
    ]
