"""The gap between the best plan and the proved bound, as it closes.

Rich is loaded only once there is something to show: a quick answer in JSON needs none of it.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

from groundswell.solvers.core.options import Progress

if TYPE_CHECKING:
    from rich.live import Live
    from rich.table import Table

COMPILING = "Compiling the solver for this machine. This happens once, and is kept for next time."
QUIET_SECONDS = 0.2
"""An answer that comes sooner than this needs no bar."""


@contextmanager
def showing_progress() -> Iterator[Callable[[Progress], None]]:
    """A listener that draws a bar on standard error, if that is a terminal, and then clears it."""
    live: Live | None = None
    announced = False

    def listen(progress: Progress) -> None:
        nonlocal live, announced
        if not (live or progress.compiling or progress.seconds > QUIET_SECONDS):
            return
        live = live or _display()
        if progress.compiling and not announced:
            announced = True
            live.console.print(COMPILING)
        if live.console.is_terminal and (live.is_started or progress.seconds > QUIET_SECONDS):
            live.start()
            live.update(_line(progress), refresh=True)

    try:
        yield listen
    finally:
        if live:
            live.stop()


def _display() -> Live:
    from rich.live import Live

    from groundswell.views.terminal.console import SafeConsole

    console = SafeConsole(stderr=True)
    return Live(console=console, transient=True, auto_refresh=False, redirect_stdout=False)


def _line(progress: Progress) -> Table:
    from rich.progress_bar import ProgressBar
    from rich.table import Table

    cost, bound = progress.cost, progress.lower_bound or 0
    found = "no plan yet" if cost is None else f"best plan {cost:,}"
    if progress.proved is not None and progress.cost_limit is not None:
        found += f"; {int(100 * progress.proved)}% proved up to {progress.cost_limit:,}"
    line = Table.grid(padding=(0, 2))
    line.add_row(
        progress.target,
        ProgressBar(total=cost or 1, completed=0 if cost is None else bound, width=24),
        f"at least {bound:,}, {found}",
        f"{progress.seconds:.0f} s",
    )
    return line
