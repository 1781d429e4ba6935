from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import Any, overload

from groundswell.api.inputs import Target, find_targets, is_several, load_scenario
from groundswell.model.result import Result
from groundswell.rules.rule import Rule
from groundswell.solvers.core.options import Options, Progress
from groundswell.solvers.results import Results, solve_targets
from groundswell.solvers.solve import Interrupted


@overload
def solve(election: object, target: Target, **keywords: Any) -> Result: ...
@overload
def solve(
    election: object, target: list[Any] | tuple[Target, ...] | None = None, **keywords: Any
) -> Results: ...
def solve(
    election: object,
    target: Target | Iterable[Target] | None = None,
    *,
    rule: str | Rule | None = None,
    diffusion: str | None = None,
    action: str | Iterable[str] | None = None,
    tie_break: str | None = None,
    unique: bool | None = None,
    rounds: int | None = None,
    method: str = Options.method,
    solver: str | None = None,
    budget: int | None = None,
    time_limit: float = Options.time_limit,
    threads: int | None = None,
    seed: int = Options.seed,
    certify: bool = False,
    iterations: int = Options.iterations,
    progress: Callable[[Progress], None] | None = None,
    **reader: Any,
) -> Result | Results:
    """The cheapest campaign after which the target wins, once opinions have spread.

    `election` is an `Election`, a `Scenario`, a path, or another library's ballots. One target
    gives a `Result`; a list of them, or None for every candidate, gives `Results`. A setting left
    at None is the scenario's own, or else Borda, shifts and synchronous diffusion. `progress` is
    called several times a second. Any other keyword goes to `read`.

    Ctrl-C raises `Interrupted`, which holds the best results so far.
    """
    options = Options(
        method=method,
        solver=solver,
        budget=budget,
        time_limit=time_limit,
        threads=threads,
        seed=seed,
        certify=certify,
        iterations=iterations,
        progress=progress,
    )
    scenario = load_scenario(
        election,
        rule=rule,
        diffusion=diffusion,
        action=action,
        tie_break=tie_break,
        unique=unique,
        rounds=rounds,
        **reader,
    )
    results = solve_targets(scenario, options, find_targets(scenario, target))
    if results.interrupted:
        raise Interrupted(results)
    return replace(results, reader=reader) if is_several(target) else results[0]
