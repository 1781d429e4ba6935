"""Run a method on a problem, within its time, and turn what it found into a result."""

from collections.abc import Callable, Iterable
from concurrent.futures import Future, wait
from contextlib import suppress
from dataclasses import replace
from math import inf
from threading import Thread

from groundswell.model.result import Result, Status
from groundswell.naming import Names
from groundswell.problem import Problem
from groundswell.solvers.chance.testing import Likely, LikelySearch
from groundswell.solvers.core.method import Over
from groundswell.solvers.core.options import Options, Progress
from groundswell.solvers.core.scheduler import Scheduler
from groundswell.solvers.core.state import SearchState
from groundswell.solvers.portfolio import find_portfolio
from groundswell.solvers.resuming import resuming
from groundswell.solvers.win_rate import with_win_rate

POLL_SECONDS = 0.05
GRACE_SECONDS = 0.4
"""How long a method has to hand in its last findings once it is told to stop."""


class Interrupted(KeyboardInterrupt):
    """Ctrl-C during solving.

    Attributes
    ----------
    results
        The best that was known for each target. After `margin` there is a `margin` too, and after
        `chances` the `chances` so far.

    Examples
    --------
    >>> import groundswell as gs
    >>> try:
    ...     results = gs.solve("examples/paper.soc")
    ... except gs.Interrupted as interruption:
    ...     results = interruption.results
    >>> [result.cost for result in results]
    [0, 30, 0]
    """

    def __init__(self, results: Iterable[Result]) -> None:
        super().__init__()
        self.results = tuple(results)


def new_search(
    problem: Problem, options: Options, ceiling: float = inf, beside: SearchState | None = None
) -> SearchState:
    """Under chance, searches of which only the best is reported must be made `beside` each other.

    Their tests then share one risk.
    """
    if not problem.scenario.by_chance:
        return SearchState(problem, options, ceiling)
    ledger = beside.ledger if isinstance(beside, LikelySearch) else None
    return LikelySearch(problem, options, ceiling, ledger)


def solve_problem(problem: Problem, options: Options) -> Result:
    search = new_search(problem, options)
    try:
        with resuming(search):
            run_search(search)
        return with_win_rate(result_of(search), search)
    except KeyboardInterrupt:
        raise Interrupted([result_of(search)]) from None


def run_search(search: SearchState, method: Callable[[SearchState], None] | None = None) -> None:
    """Run the search's method, or this one, until it ends or time is up.

    It runs in a thread of its own, which leaves this one free for progress and Ctrl-C.
    """
    search.problem.scenario.diffusion.require_horizon()
    outcome: Future[None] = Future()

    def work() -> None:
        try:
            with suppress(Over):
                (method or _run_portfolio)(search)
            outcome.set_result(None)
        except BaseException as error:
            outcome.set_exception(error)

    Thread(target=work, daemon=True).start()
    try:
        while search.remaining and not wait([outcome], min(POLL_SECONDS, search.remaining)).done:
            search.on_poll()
            _report(search)
    finally:
        search.stop()
        wait([outcome], GRACE_SECONDS)
    if outcome.done():
        outcome.result()


def result_of(search: SearchState) -> Result:
    best, proof = search.best, search.proof
    scenario = search.problem.scenario
    names = Names(scenario)
    order = best.verdict.order if best and scenario.diffusion.schedule == "optimistic" else None
    status = _status(search)
    result = Result(
        target=scenario.candidates[search.problem.target],
        status=status,
        cost=best.cost if best else None,
        lower_bound=_whole(proof.bound),
        plan=names.moves(best.plan) if best else (),
        winners=names.candidates(best.verdict.winners) if best else (),
        order=None if order is None else tuple(map(names.named_type, order)),
        method=_credited(search, status),
        seconds=search.seconds,
        certified=search.options.certify and proof.certified,
        notes=(*search.notes, *(() if search.settled else search.excuses)),
    )
    return _under_chance(result, search) if isinstance(search, LikelySearch) else result


def _under_chance(result: Result, search: LikelySearch) -> Result:
    result = replace(result, order=None, method=search.finder, certified=False)
    if isinstance(best := search.best, Likely):
        return replace(result, win_rate=best.win_rate)
    return replace(result, notes=(*result.notes, search.shortcoming))


def _run_portfolio(search: SearchState) -> None:
    scenario = search.problem.scenario
    if not isinstance(search, LikelySearch):
        scenario.require_certainty("a search for proofs")
    Scheduler(search, find_portfolio(search.options.method, scenario.by_chance)).run()


def _status(search: SearchState) -> Status:
    if search.best is not None:
        return "optimal" if search.bound == search.best.cost else "feasible"
    budget = search.options.budget
    impossible = search.bound == inf or (budget is not None and search.bound > budget)
    return "infeasible" if impossible else "unknown"


def _credited(search: SearchState, status: Status) -> str:
    """The method that was asked for; under `auto`, the one that gave the proof, or the plan."""
    if search.options.method != "auto":
        return search.options.method
    return search.finder if status == "feasible" else search.proof.method


def _report(search: SearchState) -> None:
    if search.options.progress is not None:
        best = search.best
        cost_limit, proved = (search.tree and search.tree.standing) or (None, None)
        search.options.progress(
            Progress(
                target=search.problem.scenario.candidates[search.problem.target],
                cost=best.cost if best else None,
                lower_bound=_whole(search.bound),
                seconds=search.seconds,
                compiling=search.compiling,
                cost_limit=cost_limit,
                proved=proved,
            )
        )


def _whole(bound: float) -> int | None:
    return None if bound == inf else int(bound)
