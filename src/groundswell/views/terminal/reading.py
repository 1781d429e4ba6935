"""A bar for the reading of a large file."""

from time import monotonic

from rich.progress import Progress

from groundswell.views.terminal.console import SafeConsole

QUIET_SECONDS = 0.5
"""A file that is read sooner than this needs no bar."""


class ReadingBar:
    """A listener that draws on standard error, and clears its line when the reading ends."""

    def __init__(self) -> None:
        self.began: float | None = None
        self.bar: Progress | None = None

    def __call__(self, share: float | None) -> None:
        if share is None:
            if self.bar:
                self.bar.stop()
            self.began = self.bar = None
        elif self.bar:
            self.bar.update(self.bar.task_ids[0], completed=share)
        elif self.began is None:
            self.began = monotonic()
        elif monotonic() - self.began >= QUIET_SECONDS:
            console = SafeConsole(stderr=True)
            self.bar = Progress(console=console, transient=True, redirect_stdout=False)
            self.bar.add_task("Reading the ballots", total=1)
            self.bar.start()
