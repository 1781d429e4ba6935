"""One text or workbook: a line format if any fits, and else a table."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from typing import NamedTuple

from groundswell import limits
from groundswell.errors import InputError
from groundswell.formats import lines
from groundswell.formats.box import BallotBox
from groundswell.formats.cleaning import listed, quoted
from groundswell.formats.contests import Contest
from groundswell.formats.files import File, located
from groundswell.formats.options import ReaderOptions
from groundswell.formats.source import Source

_EXTENSIONS = {".blt": "blt", ".abif": "abif", ".cvotes": "condorcet", ".raire": "raire"}
_EXTENSIONS |= dict.fromkeys((".soc", ".soi", ".toc", ".toi"), "preflib")


class Reader(NamedTuple):
    format: str
    cast: Callable[[BallotBox], None]
    contest: Contest | None = None
    """The one that a table's headings name."""


def text_of(file: File, options: ReaderOptions) -> Source:
    """The file as text; of a workbook, the sheet that holds the ballots."""
    limits.FILE_BYTES.check(file.size, file.name)
    source = Source(file, options.encoding)
    if not source.is_workbook:
        return source
    from groundswell.formats.workbook import sheets

    with located(file.name):
        if not (texts := sheets(file, options.sheet)):
            raise InputError("the workbook is empty")
        if len(texts) == 1 and options.sheet is None:
            return next(iter(texts.values()))
        fitting = [title for title, text in texts.items() if _holds_ballots(text, options)]
        if len(fitting) > 1:
            raise InputError(f"the sheets {listed(fitting)} hold ballots; choose one with --sheet")
    title = (fitting or list(texts))[0]
    sheet = Source(texts.pop(title).file, "utf-8", sheet=title)
    if texts:
        sheet.notes.append(f"Read the sheet {quoted(title)}, not {listed(list(texts))} (--sheet).")
    return sheet


def _holds_ballots(sheet: Source, options: ReaderOptions) -> bool:
    try:
        return recognise(sheet, options) is not None
    except InputError:
        return not options.rank_columns  # it holds ballots that an option must settle


def read(source: Source, box: BallotBox) -> str:
    """Cast the ballots in a text, and return its format."""
    options = box.options
    with _placed(source):
        if next(source.lines(), None) is None:
            raise InputError("the file is empty", line=1)
        reader = recognise(source, options)
        if reader is None and options.format is None:
            reader = _line_reader(_EXTENSIONS.get(source.file.suffix), source)
        if reader is None:
            from groundswell.formats.tables.reading import unrecognised

            raise unrecognised(source, options)
    box.notes += source.notes
    if reader.format in lines.LINE_FORMATS and (options.rank_columns or options.count_column):
        box.notes.append(f"The file is {reader.format}, so it has no columns to choose from.")
    with _placed(source), source.at_its_line():
        reader.cast(box)
    return reader.format


@contextmanager
def _placed(source: Source) -> Iterator[None]:
    try:
        with located(source.file.name):
            yield
    except InputError as error:
        if source.sheet is None:
            raise
        cause = f"{error.cause} (sheet {quoted(source.sheet)})"
        raise type(error)(cause, error.file, error.line) from None


def recognise(source: Source, options: ReaderOptions) -> Reader | None:
    format = options.format
    if format in lines.LINE_FORMATS:
        # Both of PrefLib's layouts go by its name.
        family = [name for name in lines.LINE_FORMATS if name.startswith(format)]
        return _line_reader(lines.recognise(source, family) or format, source)
    if format in (None, "csv"):
        names = ["scottish"] if format else list(lines.LINE_FORMATS)
        if reader := _line_reader(lines.recognise(source, names), source):
            return reader
    from groundswell.formats.tables import reading as tables  # a line format starts sooner without

    if not (shape := tables.recognise(source, options)):
        return None
    return Reader(shape.format, partial(tables.read, shape), shape.sample.contest)


def _line_reader(format: str | None, source: Source) -> Reader | None:
    return Reader(format, partial(lines.LINE_FORMATS[format].read, source)) if format else None
