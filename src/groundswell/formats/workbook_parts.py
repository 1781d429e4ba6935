"""What a workbook's own XML tells, and its library does not: its size, errors and pictures."""

import posixpath
import re
from collections import Counter
from collections.abc import Iterator
from xml.etree import ElementTree
from zipfile import ZipFile

from groundswell import limits
from groundswell.errors import InputError
from groundswell.formats.box import WRITE_IN
from groundswell.formats.files import CHUNK

UNPACKED_BYTES = limits.Limit(limits.FILE_BYTES.most, "bytes (1 GB) in a workbook once unpacked")
CELLS = limits.Limit(50_000_000, "cells in the rectangle that a sheet spans")
PICTURE = f"{WRITE_IN}\u200b"
"""Reads as the plain word. Its invisible end tells an RCTab config that the cell was empty."""

_PLACE = rb"""\sr=["']([A-Z]{1,9})(\d{1,18})["']"""
_FILLED_CELL = re.compile(_PLACE + rb"[^<>/]*>")
_SHARED_CELL = re.compile(rb"""\st=["']s["'][^<>]*>\s*<(?:\w+:)?v>(\d{1,18})""")
_MAY_FAIL = re.compile(rb"""t=["']e["']|</(?:\w+:)?f>""")
_CELL = re.compile(rb"<(?:\w+:)?c(?=[^<>]*%b)([^<>/]*)>(.*?)</(?:\w+:)?c>" % _PLACE, re.DOTALL)
_VALUE = re.compile(rb"<(?:\w+:)?v>([^<]+)")

Cell = tuple[int, int]
"""A row and a column, from 0."""


def survey(archive: ZipFile) -> dict[str, dict[Cell, str]]:
    """Check a workbook's size. Return, by sheet, a text for each error and each picture.

    A small workbook can unpack to any size, and the library holds a whole sheet in memory.
    """
    parts = archive.namelist()
    if not (books := [part for part in parts if part.endswith("workbook.xml")]):
        raise InputError("this is no .xlsx workbook; save it as .xlsx or CSV")
    UNPACKED_BYTES.check(sum(part.file_size for part in archive.infolist()))
    strings = (archive.read(part) for part in parts if part.endswith("haredStrings.xml"))
    lengths = [len(entry) for text in strings for entry in re.split(rb"<(?:\w+:)?si\b", text)[1:]]
    errors = {part: _check(_pieces(archive, part), lengths, "worksheets" in part) for part in parts}
    links, unseen = _links(archive, books[0]), {}
    for sheet in _parsed(archive, books[0]).iterfind(".//{*}sheet"):
        part = next((links[id] for key, id in sheet.items() if key.endswith("}id")), "")
        pictures = dict.fromkeys(_pictures(archive, part), PICTURE)
        unseen[sheet.get("name", "")] = pictures | errors.get(part, {})
    return unseen


def _pieces(archive: ZipFile, part: str) -> Iterator[bytes]:
    """A part in pieces that end between rows. Reading it all also proves its stated size."""
    rest = b""
    with archive.open(part) as file:
        while chunk := file.read(CHUNK):
            whole, _, rest = (rest[-CHUNK:] + chunk).rpartition(b"row>")
            yield whole
    yield rest


def _check(pieces: Iterator[bytes], lengths: list[int], is_sheet: bool) -> dict[Cell, str]:
    """The empty cells between filled ones take room, and so does each use of a shared text."""
    width = height = text = 0
    errors: dict[Cell, str] = {}
    for piece in pieces:
        if is_sheet and (cells := _FILLED_CELL.findall(piece)):
            width = max(width, *map(_column_number, {column for column, _ in cells}))
            height = max(height, *map(int, {row for _, row in cells}))
            CELLS.check(width * height)
            uses = Counter(_SHARED_CELL.findall(piece))
            text += sum(lengths[int(i)] * n for i, n in uses.items() if int(i) < len(lengths))
            UNPACKED_BYTES.check(text)
            if _MAY_FAIL.search(piece):
                errors.update(_errors(piece))
    return errors


def _errors(piece: bytes) -> Iterator[tuple[Cell, str]]:
    """Cells whose formula failed, or was never worked out."""
    for column, row, attributes, content in _CELL.findall(piece):
        cell, value = (int(row) - 1, _column_number(column) - 1), _VALUE.search(content)
        if re.search(rb"""\st=["']e["']""", attributes):
            yield cell, f"{value[1].decode(errors='replace') if value else '#ERROR!'} (error)"
        elif b"f>" in content and not value and b"str" not in attributes.lower():
            yield cell, "#UNCALCULATED! (error)"


def _column_number(letters: bytes) -> int:
    return sum((letter - ord("@")) * 26**place for place, letter in enumerate(reversed(letters)))


def _parsed(archive: ZipFile, part: str) -> ElementTree.Element:
    content = archive.read(part)
    if b"<!DOCTYPE" in content.replace(b"\x00", b""):
        raise InputError(f"its part {part} has a DOCTYPE; entities are never expanded or fetched")
    return ElementTree.fromstring(content)


def _links(archive: ZipFile, part: str) -> dict[str, str]:
    """The parts that this one refers to, by their ids."""
    home, name = posixpath.split(part)
    if (listing := posixpath.join(home, "_rels", f"{name}.rels")) not in archive.NameToInfo:
        return {}
    targets = {link.get("Id", ""): link.get("Target", "") for link in _parsed(archive, listing)}
    return {
        id: posixpath.normpath(posixpath.join(home, to)).lstrip("/") for id, to in targets.items()
    }


def _pictures(archive: ZipFile, sheet: str) -> Iterator[Cell]:
    for part in _links(archive, sheet).values():
        if re.search(r"drawings/[^/]*\.xml$", part):
            for anchor in _parsed(archive, part):
                corner = anchor.find("{*}from")
                if corner is not None and anchor.find(".//{*}pic") is not None:
                    yield int(corner.findtext("{*}row", "")), int(corner.findtext("{*}col", ""))
