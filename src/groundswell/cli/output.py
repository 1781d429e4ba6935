"""Answers go to standard output, and notes to standard error. Users' text stays text on both."""

import json
import sys
from collections.abc import Iterable, Mapping
from contextlib import AbstractContextManager, nullcontext, suppress
from pathlib import Path
from typing import TYPE_CHECKING, Any

from groundswell.errors import InputError

if TYPE_CHECKING:
    from rich.console import RenderableType

    from groundswell.model.election import Reading

unheard = suppress(BrokenPipeError)
"""A reader such as `head` may leave early. The command still saves its files and gives its code."""


def show(view: Iterable["RenderableType"]) -> None:
    """Print sentences and tables, each on its own lines."""
    from groundswell.views.terminal.console import SafeConsole

    console, parts = SafeConsole(), list(view)
    with unheard:
        for part in parts:
            console.print(part)


def show_json(document: Mapping[str, Any]) -> None:
    with unheard:
        print(json.dumps(document, indent=2 if sys.stdout.isatty() else None), flush=True)


def tell(note: str) -> None:
    from groundswell.formats.output import one_line

    with unheard:
        print(one_line(note), file=sys.stderr, flush=True)


def reading_bar() -> AbstractContextManager[None]:
    """Within this, a file that takes long to read gets a bar on a terminal's standard error."""
    if not sys.stderr.isatty():
        return nullcontext()
    from groundswell.formats.progress import listening
    from groundswell.views.terminal.reading import ReadingBar

    return listening(ReadingBar())


def check_output(output: str, file: str) -> None:
    """Catch a slip in an output's path before the solving, and not after it."""
    path = Path(output)
    if path.is_dir():
        raise InputError("this is a folder; give the name of a file to write", output)
    if not path.parent.is_dir():
        raise InputError(f'there is no folder "{path.parent}" to write in', output)
    if path.exists() and Path(file).exists() and path.samefile(file):
        raise InputError("this would overwrite the input; choose another name", output)


def tell_reading(reading: "Reading", warn: bool = True) -> None:
    """Say what the reader had to assume, set aside or cut. An answer may do the warning itself."""
    for warning in reading.warnings if warn else ():
        tell(f"Warning: {warning}")
    for note in reading.notes:
        if note not in reading.warnings:
            tell(f"Note: {note}")
    if touched := [f"{kind} ({count:,})" for kind, count in reading.touched.items() if count]:
        tell(f"Note: ballots were repaired for {', '.join(touched)}; see groundswell inspect.")
