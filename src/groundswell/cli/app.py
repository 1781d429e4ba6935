"""The list of commands, and how the program starts and ends."""

import atexit
import gc
import io
import os
import sys
import threading
from collections.abc import Sequence
from contextlib import suppress
from importlib import import_module
from typing import NoReturn

import click

from groundswell import __version__
from groundswell.cli.bundles import INTERRUPTED, SETTINGS, command_of
from groundswell.cli.output import reading_bar, tell
from groundswell.errors import GroundswellError

COMMANDS = [
    "solve",
    "margin",
    "count",
    "chances",
    "diffuse",
    "inspect",
    "verify",
    "convert",
    "export",
    "report",
    "generate",
    "experiment",
    "warm-up",
]

ABOUT = """Find the cheapest campaign that wins an election once opinions have spread, and prove
that none is cheaper.

Start with: groundswell solve FILE
"""

BAD_INPUT = 2
YOUNG_OBJECTS = 500_000


def main() -> NoReturn:
    for name in ("stdout", "stderr"):
        stream = getattr(sys, name)
        if stream is None:  # closed by the shell
            setattr(sys, name, io.StringIO())
        elif isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    # Imports make most of a short command's objects, and searching those for cycles is wasted.
    gc.set_threshold(YOUNG_OBJECTS)
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # its pool is slow to start, and never used
    code = run(sys.argv[1:])
    with suppress(OSError):
        sys.stdout.flush()
        sys.stderr.flush()
    # An orderly exit is slow, and a solver that is still in native code could crash it.
    if threading.active_count() == 1:
        atexit._run_exitfuncs()
    os._exit(code)


def run(arguments: Sequence[str]) -> int:
    """Run one command line, and return its exit code."""
    try:
        with reading_bar():
            _dispatch(list(arguments) or ["--help"])
    except SystemExit as end:
        return 0 if isinstance(end.__context__, BrokenPipeError) else int(end.code or 0)
    except KeyboardInterrupt:
        return INTERRUPTED
    except (GroundswellError, OSError, MemoryError) as error:
        tell(f"Error: {_cause(error)}")
        return BAD_INPUT
    return 0


def _cause(error: Exception) -> str:
    if isinstance(error, OSError) and error.strerror:
        return f"{error.filename}: {error.strerror}" if error.filename else error.strerror
    return "out of memory" if isinstance(error, MemoryError) else str(error)


def _dispatch(arguments: list[str]) -> None:
    """A command that is named is the only one built, which keeps its start and its help quick."""
    name, *rest = arguments
    if name in COMMANDS:
        command(name).main(rest, prog_name=f"groundswell {name}")
    else:
        group = _Commands(commands=[*map(command, COMMANDS)], help=ABOUT, context_settings=SETTINGS)
        with_version = click.version_option(__version__, message="groundswell %(version)s")
        with_version(group).main(arguments, prog_name="groundswell")


def command(name: str) -> click.Command:
    spelled = name.replace("-", "_")
    return command_of(name, getattr(import_module(f"groundswell.cli.{spelled}"), spelled))


class _Commands(click.Group):
    def list_commands(self, _: click.Context) -> list[str]:
        return COMMANDS  # the most useful first
