"""Whose word to take. Solvers err, so one that is caught out is replaced, and a proof is audited.

The last word is with CP-SAT without presolve: it reasons in whole numbers, and presolve is where
CP-SAT's known wrong answers come from.
"""

from contextlib import suppress
from dataclasses import replace

from groundswell.errors import LimitError
from groundswell.solvers.core.method import Over
from groundswell.solvers.core.state import SearchState
from groundswell.solvers.mip.backends import remote
from groundswell.solvers.mip.backends.messages import Backend
from groundswell.solvers.mip.choice import best_formulation
from groundswell.solvers.mip.formulation import Formulation, SolverSession, UnreliableError

AUDIT_SECONDS = 10.0
"""The audit may take this long, or as long as the proof did if that is more."""


def solve(search: SearchState, formulation: Formulation, backend: Backend, method: str) -> None:
    prepare(search, backend)
    trusted = backend._replace(solver="cp-sat", presolve=False)
    second = f"{method} on cp-sat"
    try:
        with suppress(Over):
            formulation.solve(SolverSession(search, backend, method))
        if backend != trusted and search.proof.method == method:
            _check_bound(search, trusted, second)
    except UnreliableError as error:
        search.note(f"An answer of {backend.solver} was set aside: {error}.")
        if backend == trusted:
            return
        search.note("CP-SAT without presolve took over.")
        try:
            prepare(search, trusted)
            formulation.solve(SolverSession(search, trusted, second))
        except UnreliableError as again:
            search.note(f"That was set aside too: {again}. Try another --method.")


def prepare(search: SearchState, backend: Backend) -> None:
    """Load the solver, off the clock, or say why that cannot be."""
    if not remote.is_prepared(backend.solver):
        with search.starting_up():
            remote.prepare(backend.solver, search.watch_clock)


def _check_bound(search: SearchState, trusted: Backend, method: str) -> None:
    """Give our own program a while to find a plan that the first solver ruled out."""
    if not search.remaining or not search.bound:
        return
    prepare(search, trusted)
    seconds = max(0.001, min(0.9 * search.remaining, max(AUDIT_SECONDS, search.seconds)))
    trial = SearchState(
        search.problem, replace(search.options, time_limit=seconds), search.bound - 1
    )
    with search.interruptible(trial.stop), suppress(Over, UnreliableError, LimitError):
        search.watch_clock()
        best_formulation(trial).solve(SolverSession(trial, trusted, method))
    if trial.best is not None:
        search.offer(trial.best.plan, method, trial.best.verdict.order)
        raise UnreliableError("a second solver found a plan below its bound")
    if not trial.settled:
        search.note("The bound rests on one solver's word: the check by a second one did not end.")
