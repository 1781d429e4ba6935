from dataclasses import dataclass
from pathlib import Path
from typing import Annotated

from groundswell.cli.bundles import Argument, Option, given
from groundswell.cli.output import show, tell
from groundswell.solvers.core.options import SOLVERS


def _instead(metavar: str, help: str) -> object:
    return Option(metavar=metavar, help=help, show_default="the sweep's")


@dataclass(frozen=True, kw_only=True)
class Overrides:
    """What the command line may put in place of a sweep's own keys."""

    target: Annotated[
        str | None, _instead("NAME", 'A candidate, "borda-last", "runner-up" or "all".')
    ] = None
    solver: Annotated[str | None, _instead("NAME", f"For ilp and paper: {', '.join(SOLVERS)}.")] = (
        None
    )
    time_limit: Annotated[float | None, _instead("S", "Seconds for each run; 0 for none.")] = None
    threads: Annotated[int | None, _instead("N", "Threads for each run.")] = None
    seed: Annotated[int | None, _instead("N", "The seed of the first election.")] = None


def experiment(
    *,
    sweep: Annotated[
        str, Argument(metavar="SWEEP", help='The study "paper" or "real", or a TOML file.')
    ],
    output: Annotated[
        str, Option("--output", "-o", metavar="DIR", help="The folder for results and figures.")
    ],
    files: Annotated[
        str | None,
        Option(metavar="DIR", help='The ballot files of "real"; or where a sweep\'s paths start.'),
    ] = None,
    quick: Annotated[
        bool, Option("--quick", help="At most 3 elections of each kind, and 1 second a run.")
    ] = False,
    overrides: Overrides,
    workers: Annotated[
        int | None,
        Option(metavar="N", help="Local Dask workers; 1 needs no Dask.", show_default="all cores"),
    ] = None,
    scheduler: Annotated[
        str | None, Option(metavar="ADDRESS", help="Run on the Dask cluster of this scheduler.")
    ] = None,
    retry: Annotated[
        bool, Option("--retry", help="Do again the runs that ended in an error.")
    ] = False,
) -> None:
    """Run the paper's study, one of real elections, or your own sweep. Run it again to resume."""
    from groundswell.studies.running import INSTALL_DASK, has_dask
    from groundswell.views import study
    from groundswell.views.study.terminal import counting_runs, summary_view

    if workers is None and scheduler is None and not has_dask():
        tell(f"Note: runs go one at a time; to use every core, {INSTALL_DASK}.")
    try:
        with counting_runs() as progress:
            done = study.experiment(
                sweep,
                output,
                files=files,
                quick=quick,
                workers=workers,
                scheduler=scheduler,
                retry=retry,
                progress=progress,
                **given(overrides),
            )
    except KeyboardInterrupt:
        tell("Stopped. Finished runs are saved, and the same command resumes.")
        raise
    show(summary_view(done.summary))
    tell(f"Saved results.csv, summary.md and figures ({len(done.figures)}) in {Path(output)}")
