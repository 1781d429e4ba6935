"""What `solve` and `verify` show."""

from collections.abc import Iterator

from rich.console import RenderableType

from groundswell.api.verifying import Verification
from groundswell.counting.recount import count_after
from groundswell.model.result import Result
from groundswell.rules.irv import InstantRunoff
from groundswell.scenario import Scenario
from groundswell.solvers.chance.fragility import TURNOUT, fragility
from groundswell.solvers.results import Results
from groundswell.trajectory import trace
from groundswell.views import sentences
from groundswell.views.answers import cost_table, describe_answer, describe_checks, describe_details
from groundswell.views.chances import CAVEAT, describe_fragility
from groundswell.views.counts import describe_tie
from groundswell.views.report.costs import cheapest_challenger
from groundswell.views.sentences import sentence, who_wins
from groundswell.views.terminal.console import heading, indented, table_view
from groundswell.views.trajectories import deciding_ties

MOVES_SHOWN = 8
"""Of each plan, when there are several."""
HEURISTICS = ("search", "greedy", "annealing")


def standing_view(scenario: Scenario) -> Iterator[RenderableType]:
    """The election and its settings, and who wins when nobody campaigns."""
    yield from heading(scenario, sentences.describe_settings(scenario))
    trajectory = trace(scenario, scenario.society)
    if scenario.diffusion.schedule == "none":
        lines = [f"With no campaign, {who_wins(trajectory.winners)}."]
    else:
        lines = [
            f"Before diffusion, {who_wins(trajectory.winners_before)}.",
            f"After diffusion{sentences.describe_run(scenario)}, {who_wins(trajectory.winners)}.",
        ]
    if scenario.turnouts or scenario.diffusion.adoption < 1:
        lines.append("That is with nothing left to chance; groundswell chances gives the odds.")
    yield from (*lines, *deciding_ties(trajectory), "")


def results_view(results: Results) -> Iterator[RenderableType]:
    scenario, remarks = results.scenario, _fragility(results)
    yield from table_view(cost_table(results))
    if unit := sentences.describe_unit(scenario):
        yield ""
        yield unit
    for result in filter(lambda result: result.tried, results):
        yield ""
        yield describe_answer(result, results.options.budget, scenario)
        yield from plan_view(result, scenario, whole=len(results) == 1)
        if not results.interrupted and (tie := _tie_after(scenario, result)):
            yield indented(tie)
        if result.target in remarks:
            yield indented(remarks[result.target])
    if advice := _advice(results):
        yield ""
        yield from advice


def _tie_after(scenario: Scenario, result: Result) -> str | None:
    """Under the tie-break "any" the details already name those who share the win."""
    if scenario.rule != InstantRunoff("index") or (count := count_after(scenario, result)) is None:
        return None
    tie = describe_tie(count)
    return tie and f"After this plan: {tie}"


def _fragility(results: Results) -> dict[str, str]:
    """How the cheapest challenger's plan fares when some stay at home, if that is quick to tell."""
    best = None if results.interrupted else cheapest_challenger(results)
    if best is None or (rate := fragility(results.scenario, best)) is None:
        return {}
    return {best.target: describe_fragility(rate, TURNOUT, float(results.scenario.chance))}


def plan_view(result: Result, scenario: Scenario, whole: bool = True) -> Iterator[RenderableType]:
    """The plan, a move to a line."""
    moves = sentences.describe_plan(result)
    if not whole and len(moves) > MOVES_SHOWN + 1:
        more = f"... and {len(moves) - MOVES_SHOWN:,} more moves, which --target or --json lists."
        moves = [*moves[:MOVES_SHOWN], more]
    for line in (*moves, *describe_details(result, scenario)):
        yield indented(line)


def verification_view(verification: Verification) -> Iterator[RenderableType]:
    if (scenario := verification.scenario) is not None:
        yield from heading(scenario, sentences.describe_settings(scenario))
    yield from describe_checks(verification)


def _advice(results: Results) -> list[str]:
    """How to go on, if a question is still open."""
    options = results.options
    open_statuses = ("unknown", "feasible") if options.budget is None else ("unknown",)
    unsettled = [result for result in results if result.status in open_statuses]
    if results.interrupted:
        untried = [result.target for result in results if not result.tried]
        skipped = [sentence(f"Not tried: {sentences.some(untried)}")] * bool(untried)
        return [*skipped, "Interrupted: these are the best plans and bounds so far."]
    if results.scenario.by_chance:
        return [CAVEAT, "More time, with --time-limit, may find a cheaper plan."][
            : 1 + bool(unsettled)
        ]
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
