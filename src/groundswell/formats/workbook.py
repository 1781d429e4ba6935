"""An .xlsx workbook. Each sheet becomes CSV in memory, and is then read like any other text."""

import csv
import io
from collections.abc import Iterable, Iterator, Mapping
from zipfile import ZipFile

from python_calamine import CalamineError, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from groundswell.errors import InputError, unknown
from groundswell.formats.cleaning import key_of
from groundswell.formats.files import ZIP_DAMAGE, File
from groundswell.formats.source import Source
from groundswell.formats.tables.table import LONGEST_TITLE
from groundswell.formats.tables.words import rank_heading
from groundswell.formats.workbook_parts import PICTURE, Cell, survey

_DAMAGE = (*ZIP_DAMAGE, CalamineError, RuntimeError, ValueError, KeyError, SyntaxError)
_LINE_BREAK = "\u2028"
"""Parts the lines of a cell, and yet keeps each row on one line."""


def sheets(file: File, wanted: str | int | None) -> dict[str, Source]:
    """The wanted sheet, or else every visible one that is not empty, by name."""
    content = file.read()
    try:
        with ZipFile(io.BytesIO(content)) as archive:
            unseen = survey(archive)
        book = CalamineWorkbook.from_filelike(io.BytesIO(content))
        texts = {name: _as_csv(book, name, unseen.get(name, {})) for name in _names(book, wanted)}
    except InputError:
        raise
    except BaseException as error:
        # A panic in the library's Rust is no `Exception`, and its class cannot be imported.
        if isinstance(error, _DAMAGE) or type(error).__name__ == "PanicException":
            raise InputError(f"the workbook is damaged or cut short ({error})") from None
        raise
    return {name: Source(File.holding(t, file.name), "utf-8") for name, t in texts.items() if t}


def _names(book: CalamineWorkbook, wanted: str | int | None) -> list[str]:
    tables = [sheet for sheet in book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
    if wanted is None:
        return [sheet.name for sheet in tables if sheet.visible == SheetVisibleEnum.Visible]
    names = [sheet.name for sheet in tables]
    by_key = {str(number): name for number, name in enumerate(names, 1)}
    by_key |= {key_of(name): name for name in names}
    if key_of(str(wanted)) not in by_key:
        raise InputError(unknown("sheet", str(wanted), names))
    return [by_key[key_of(str(wanted))]]


def _as_csv(book: CalamineWorkbook, name: str, unseen: Mapping[Cell, str]) -> bytes:
    """A sheet with one line for each row, so that messages give the row's number."""
    sheet = book.get_sheet_by_name(name)
    if sheet.start is None:
        return b""
    margin = [""] * sheet.start[1]
    rows = (margin + [_text(cell) for cell in row] for row in sheet.iter_rows())
    with io.TextIOWrapper(content := io.BytesIO(), "utf-8", "replace", newline="") as text:
        csv.writer(text).writerows(_completed(rows, unseen) if unseen else rows)
        text.flush()
        return content.getvalue()


def _completed(rows: Iterable[list[str]], unseen: Mapping[Cell, str]) -> Iterator[list[str]]:
    """With what the library leaves empty: errors, and below a rank's heading, ES&S's write-ins."""
    ranks: set[int] = set()
    for number, row in enumerate(rows):
        for column in [column for column, cell in enumerate(row) if not cell]:
            found = unseen.get((number, column), "")
            row[column] = found if found != PICTURE or column in ranks else ""
        if number < LONGEST_TITLE:
            ranks.update(column for column, cell in enumerate(row) if rank_heading(cell))
        yield row


def _text(cell: object) -> str:
    if isinstance(cell, str):
        return cell if cell.isprintable() else _LINE_BREAK.join(cell.splitlines())
    return str(int(cell)) if isinstance(cell, float) and cell.is_integer() else str(cell)
