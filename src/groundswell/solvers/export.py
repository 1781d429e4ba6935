"""One program whose optimum is the cheapest campaign, for another solver to run."""

from dataclasses import replace
from math import inf

from groundswell.errors import InputError
from groundswell.problem import Problem
from groundswell.solvers.baselines import paper
from groundswell.solvers.core.options import Options
from groundswell.solvers.core.state import SearchState
from groundswell.solvers.local_search.construction import try_simple_plans
from groundswell.solvers.mip import DEFAULT_SOLVER, audit
from groundswell.solvers.mip.backends.messages import Backend
from groundswell.solvers.mip.compact import Compact
from groundswell.solvers.mip.flows import adds_freely
from groundswell.solvers.mip.formulation import Encoding
from groundswell.solvers.mip.sizes import check_counted_size, check_projected_size
from groundswell.solvers.solve import run_search


def whole_program(problem: Problem, options: Options) -> Encoding:
    """The time limit is for finding the orders that pessimistic diffusion must withstand."""
    if options.method not in ("ilp", "paper"):
        raise InputError(f'only ilp and paper have a program to export, not "{options.method}"')
    problem.scenario.diffusion.require_horizon()
    unhurried = SearchState(problem, replace(options, time_limit=0))
    if options.method == "paper":
        return paper.Paper(unhurried).encode(_radius(problem, options))
    check_counted_size(problem, inf if options.budget is None else options.budget)
    radius = _radius(problem, options)
    if problem.scenario.diffusion.schedule == "pessimistic":
        return _with_orders(problem, options).encode(radius)
    check_projected_size(problem, radius)
    return Compact(unhurried, lazy=False).encode(radius)


def _radius(problem: Problem, options: Options) -> float:
    """Where voters can be added without end, only a cost keeps the program's numbers small."""
    if options.budget is not None:
        return options.budget
    search = SearchState(problem, options)
    if adds_freely(problem):
        run_search(search, try_simple_plans)
    return inf if search.best is None else search.best.cost


def _with_orders(problem: Problem, options: Options) -> Compact:
    """The program once it has met an order that beats each plan below the optimum."""
    # A search with a budget would end at the first plan within it.
    search = SearchState(
        problem, replace(options, budget=None), SearchState(problem, options).ceiling
    )
    formulation = Compact(search)
    backend = Backend.of(options, DEFAULT_SOLVER, options.workers)
    run_search(search, lambda _: audit.solve(search, formulation, backend, "ilp"))
    if not search.settled:
        raise InputError(
            "the program for pessimistic diffusion lists the orders that solving finds, and "
            "solving did not end in time; raise --time-limit, or give a lower --budget"
        )
    return formulation.continued(SearchState(problem, replace(options, time_limit=0)))
