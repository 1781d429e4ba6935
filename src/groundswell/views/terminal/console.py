"""A console on which users' text stays text, and the look of our tables."""

import sys
from collections.abc import Iterable, Iterator
from typing import Any

from rich import box
from rich.console import Console, RenderableType
from rich.padding import Padding
from rich.table import Table
from rich.text import Text

from groundswell.formats.output import one_line
from groundswell.scenario import Scenario
from groundswell.views import sentences

UNWRAPPED = 100_000
"""The width of a file or a pipe, whose reader would rather have whole lines."""


class SafeConsole(Console):
    """Every `str`, in a table or alone, is shown as it is: no markup, escape or line break."""

    def __init__(self, stderr: bool = False) -> None:
        stream = sys.stderr if stderr else sys.stdout
        width = None if stream.isatty() else UNWRAPPED
        super().__init__(stderr=stderr, width=width, markup=False, emoji=False, highlight=False)

    def render_str(self, text: str, **options: Any) -> Text:
        return super().render_str(one_line(text), **options)

    def on_broken_pipe(self) -> None:
        raise BrokenPipeError


def heading(scenario: Scenario, settings: str) -> list[str]:
    """The top of every answer: the rule, the election, and what the reader warns of."""
    reading = scenario.reading
    source = "".join(f"{part}: " for part in (reading.file, reading.contest) if part)
    warnings = [f"Warning: {warning}" for warning in reading.warnings]
    return [settings, f"{source}{', '.join(sentences.describe_size(scenario))}.", *warnings, ""]


def indented(line: str) -> Padding:
    return Padding(line, (0, 0, 0, 2), expand=False)


def table(headings: Iterable[str], rows: Iterable[Iterable[str]], text_columns: int = 1) -> Table:
    """The first columns hold text, and the rest numbers."""
    result = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False)
    for index, heading in enumerate(headings):
        justify: Any = "left" if index < text_columns else "right"
        result.add_column(heading, justify=justify, overflow="fold")
    for row in rows:
        result.add_row(*row)
    return result


def table_view(shown: sentences.Table) -> Iterator[RenderableType]:
    yield table(shown.headings, shown.rows)
    if shown.left_out:
        yield shown.left_out
