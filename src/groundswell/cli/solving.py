"""The options that say how to solve. A command passes `**given(solving)` on."""

from dataclasses import dataclass
from typing import Annotated

from groundswell.cli.bundles import Option
from groundswell.solvers.core.options import SOLVERS, Options
from groundswell.solvers.portfolio import METHODS


@dataclass(frozen=True, kw_only=True)
class Solving:
    """How to solve."""

    method: Annotated[str, Option(metavar="NAME", help=", ".join(METHODS) + ".")] = Options.method
    solver: Annotated[
        str | None, Option(metavar="NAME", help=f"For ilp and paper: {', '.join(SOLVERS)}.")
    ] = None
    time_limit: Annotated[
        float, Option(metavar="S", help="Seconds for each target; 0 for no limit.")
    ] = Options.time_limit
    threads: Annotated[
        int | None, Option(metavar="N", help="How many to use.", show_default="all cores")
    ] = None
    seed: Annotated[int, Option(metavar="N", help="For every random choice.")] = Options.seed
    certify: Annotated[
        bool, Option("--certify", help="Check each step of the proof in exact arithmetic.")
    ] = False
    iterations: Annotated[
        int, Option(metavar="N", help="The length of one run of --method annealing.")
    ] = Options.iterations
    checkpoint: Annotated[
        str | None,
        Option(metavar="DIR", help="Keep the plan and the proof so far here, and go on from them."),
    ] = None
    scheduler: Annotated[
        str | None, Option(metavar="ADDRESS", help="Spread the proof over this Dask cluster.")
    ] = None
