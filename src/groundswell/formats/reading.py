"""Read an election: recognise what a file, a folder or a zip holds, and have it cast in a box."""

import gc
import re
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import islice

from groundswell.errors import InputError
from groundswell.formats import exports, objects, texts
from groundswell.formats.box import BallotBox
from groundswell.formats.files import STANDARD_INPUT, File, located
from groundswell.formats.folders import Folder, folder_at
from groundswell.formats.options import ReaderOptions
from groundswell.formats.progress import METER
from groundswell.formats.source import Source
from groundswell.model.election import Election

_SCENARIO_LINE = re.compile(r"\[\s*groups\s*[.\]]|(candidates|groups)\s*=\s*[\[{]")


@contextmanager
def opened(path: str) -> Iterator[Folder]:
    """The files at a path. Any fault within names that path, or one of them."""
    name = "standard input" if path == STANDARD_INPUT else path
    try:
        with located(name), folder_at(path) as folder:
            yield folder
    except FileNotFoundError:
        raise InputError("no such file", name) from None
    except OSError as error:
        cause = f"cannot be read: {error.strerror or error}"
        raise InputError(cause, str(error.filename or name)) from None
    finally:
        if meter := METER.get():
            meter.end()


def is_scenario(folder: Folder, options: ReaderOptions) -> bool:
    if not folder.is_lone_file:
        return False
    source = Source(folder.files[0], options.encoding)
    if source.is_workbook:
        return False
    if source.file.suffix == ".toml" or options.format is not None:
        return source.file.suffix == ".toml" or options.format == "scenario"
    opening = islice(source.peek(1 << 16).splitlines(), 200)
    return any(_SCENARIO_LINE.match(line.strip()) for line in opening)


def election_in(folder: Folder, options: ReaderOptions) -> Election:
    box = BallotBox(options)
    with _collector_paused():
        format = exports.read(folder, box)
        return box.election(folder.name, format)


def from_object(source: object, options: ReaderOptions) -> Election:
    if not objects.is_data_frame(source):
        return objects.election_of(source, options)
    box, file = BallotBox(options), File.holding(objects.as_csv(source), "the data frame")
    with located(file.name):
        format = texts.read(Source(file, "utf-8"), box)
        return box.election(file.name, format)


@contextmanager
def _collector_paused() -> Iterator[None]:
    """Millions of tuples are kept, none in a cycle; searching them takes a third of the time."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()
