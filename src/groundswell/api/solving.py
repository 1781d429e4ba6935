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

    Parameters
    ----------
    election
        An `Election`, a `Scenario`, a path, or another library's ballots.
    target
        A name, a unique part of one, or a number from 1; a list of them; or None for everyone.
    rule, diffusion, action, tie_break, unique, rounds
        What to solve. A setting left at None is the scenario's own, or else Borda, synchronous
        diffusion and shifts.
    turnout, adoption, chance
        With a turnout or an adoption below 1, or `diffusion="random"`, the plan must be shown to
        win with a probability of at least `chance`, 0.9 by default. See its `win_rate`.
    method, solver, certify, iterations
        How to solve, and whether to check each step of a proof in exact arithmetic.
    budget
        Decide whether this much suffices, and stop at the first plan within it.
    time_limit, threads, seed
        Seconds for each target, or 0 for no limit; how many cores to use; and the random choices.
    checkpoint
        A folder that keeps the best plan and the finished part of the proof. The same call goes on
        from there.
    scheduler
        The address of a Dask scheduler, whose workers share the proof.
    progress
        Called several times a second with a `Progress`.
    **keywords
        Any others are those of `read`.

    Returns
    -------
    Result or Results
        A `Result` for one target, and `Results` for a list or None.

    Raises
    ------
    InputError
        For a file, name or setting that cannot be used.
    Interrupted
        On Ctrl-C. It holds the best results so far.

    Examples
    --------
    >>> import groundswell as gs
    >>> result = gs.solve("examples/paper.soc", "b")
    >>> result.status, result.cost
    ('optimal', 30)
    """
    options, rest = split_options(keywords)
    scenario = load_scenario(election, **rest)
    results = solve_targets(scenario, options, find_targets(scenario, target))
    if results.interrupted:
        raise Interrupted(results)
    reader = given(keywords, ReaderKeywords)
    return replace(results, reader=reader) if is_several(target) else results[0]
