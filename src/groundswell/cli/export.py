from typing import Annotated

from groundswell.cli.bundles import Option, given
from groundswell.cli.options import File, Settings
from groundswell.cli.output import tell, tell_reading
from groundswell.cli.reading import Reader
from groundswell.solvers.core.options import Options


def export(
    *,
    file: File,
    target: Annotated[
        str, Option(metavar="NAME", help="Who is to win: a name, a part of one, or a number.")
    ],
    output: Annotated[
        str, Option("--output", "-o", metavar="OUT", help="The file: .lp, .mps or .smt2.")
    ],
    settings: Settings,
    method: Annotated[str, Option(metavar="ilp|paper", help="Whose program to write.")] = "ilp",
    budget: Annotated[
        int | None, Option(metavar="B", help="Leave out the plans that cost more than B.")
    ] = None,
    time_limit: Annotated[
        float,
        Option(metavar="S", help="Seconds to find the orders under pessimistic; 0 for no limit."),
    ] = Options.time_limit,
    reader: Reader,
) -> None:
    """Write one target's integer program, or its SMT-LIB formula, for another solver to run."""
    from groundswell.api import exporting
    from groundswell.api.inputs import load_scenario

    scenario = load_scenario(file, **given(settings), **given(reader))
    tell_reading(scenario.reading)
    for note in exporting.export(
        scenario, output, target=target, method=method, budget=budget, time_limit=time_limit
    ):
        tell(f"Note: {note}")
    tell(f"Saved {output}")
