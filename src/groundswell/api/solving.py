from collections.abc import Iterable
from dataclasses import replace
from typing import Any, Unpack, overload

from groundswell.api.inputs import (
    SolveKeywords,
    Target,
    find_targets,
    is_several,
    load_scenario,
    split_options,
)
from groundswell.formats.options import ReaderKeywords
from groundswell.keywords import given, spelled_out
from groundswell.model.result import Result
from groundswell.solvers.core.options import Options
from groundswell.solvers.results import Results, solve_targets
from groundswell.solvers.solve import Interrupted


@overload
def solve(election: object, target: Target, **keywords: Unpack[SolveKeywords]) -> Result: ...
@overload
def solve(
    election: object,
    target: list[Any] | tuple[Target, ...] | None = None,
    **keywords: Unpack[SolveKeywords],
) -> Results: ...
@spelled_out(Options)
def solve(
    election: object,
    target: Target | Iterable[Target] | None = None,
    **keywords: Unpack[SolveKeywords],
) -> Result | Results:
    """The cheapest campaign after which the target wins, once opinions have spread.

    `election` is an `Election`, a `Scenario`, a path, or another library's ballots. One target
    gives a `Result`; a list of them, or None for every candidate, gives `Results`. A setting left
    at None is the scenario's own, or else Borda, shifts and synchronous diffusion. `progress` is
    called several times a second. The other keywords are those of `read`.

    Ctrl-C raises `Interrupted`, which holds the best results so far.
    """
    options, rest = split_options(keywords)
    scenario = load_scenario(election, **rest)
    results = solve_targets(scenario, options, find_targets(scenario, target))
    if results.interrupted:
        raise Interrupted(results)
    reader = given(keywords, ReaderKeywords)
    return replace(results, reader=reader) if is_several(target) else results[0]
