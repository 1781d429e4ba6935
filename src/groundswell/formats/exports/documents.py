"""JSON and XML of any size, read piece by piece into typed records."""

import codecs
import re
from collections.abc import Iterator, Set
from contextlib import contextmanager
from functools import partial
from typing import Any, TypeVar
from xml.parsers import expat

import msgspec

from groundswell.errors import InputError
from groundswell.formats.files import CHUNK, File, located
from groundswell.formats.source import STRAY_BYTES, Source
from groundswell.limits import Limit

PIECE_BYTES = Limit(200_000_000, "bytes (200 MB) in one record, or in the rest of a document")
DEPTH = Limit(100, "elements within each other")

_BATCH = 4 * CHUNK
_DECLARED = re.compile(r"""<\?xml[^>]*encoding=["'](?!(?i:utf))([\w-]+)""")

Kind = TypeVar("Kind")
Document = TypeVar("Document", bound=msgspec.Struct)


class Record(msgspec.Struct, rename="pascal", frozen=True, gc=False):
    """A field `contest_id` is the key `ContestId`. Keys that no field names are passed over."""


@contextmanager
def _faults(file: File) -> Iterator[None]:
    try:
        with located(file.name):
            yield
    except msgspec.ValidationError as error:
        raise InputError(f"it does not follow its layout: {error}", file.name) from None
    except (msgspec.DecodeError, RecursionError) as error:
        cause = re.sub(r" \(byte \d+\)", "", str(error))
        raise InputError(f"it is damaged or cut short: {cause}", file.name) from None
    except expat.ExpatError as error:
        cause = f"it is damaged or cut short: {expat.ErrorString(error.code)}"
        raise InputError(cause, file.name, error.lineno) from None


def _decoded(content: bytes, kind: type[Kind]) -> Kind:
    try:
        return msgspec.json.decode(content, type=kind, strict=False)
    except (UnicodeDecodeError, msgspec.DecodeError) as error:
        if "utf-8" not in str(error).lower():
            raise
        return msgspec.json.decode(content.decode("utf-8", STRAY_BYTES), type=kind, strict=False)


def _utf_8(file: File) -> Iterator[bytes]:
    chunks = file.chunks(metered=True)
    first = next(chunks, b"")
    if b"\x00" not in first[:64]:
        yield first.removeprefix(codecs.BOM_UTF8)
        yield from chunks
        return
    with Source(file).text() as text:
        yield from map(str.encode, iter(partial(text.read, CHUNK), ""))


def json_in(file: File, kind: type[Kind]) -> Kind:
    with _faults(file):
        PIECE_BYTES.check(file.size)
        return _decoded(b"".join(_utf_8(file)).rstrip(b"\x00\x1a"), kind)


def json_pieces(file: File, kind: type[Document]) -> Iterator[Document]:
    """A document whose first field is a long list, in pieces. The last has the other fields.

    The list is cut where its braces balance. A brace within a string may mislead that, but no
    wrong cut gives valid JSON; the rest is then parsed whole.
    """
    listed = msgspec.structs.fields(kind)[0]
    opening = re.compile(rb'"%b"\s*:\s*\[' % listed.encode_name.encode())
    head, rest, can_cut = b"", bytearray(), True
    with _faults(file):
        for chunk in _utf_8(file):
            rest += chunk
            PIECE_BYTES.check(len(rest))
            if len(rest) < _BATCH or not can_cut:
                continue
            if not head and (start := opening.search(rest)):
                head, rest = bytes(rest[: start.end()]), rest[start.end() :]
            if head and (cut := _last_gap(rest)):
                try:
                    batch = _decoded(b"".join((b"[", rest[: cut[0]], b"]")), listed.type)
                except msgspec.ValidationError:
                    raise
                except msgspec.DecodeError:
                    can_cut = False
                    continue
                del rest[: cut[1]]
                yield kind(batch)
        yield _decoded(head + rest.rstrip(b"\x00\x1a"), kind)


def _last_gap(text: bytearray) -> tuple[int, int] | None:
    """Where the last whole object of a list ends, and where the next begins."""
    depth, end = text.count(b"{") - text.count(b"}"), len(text)
    while (start := text.rfind(b"{", 0, end)) > 0:
        depth += text.count(b"}", start, end) - 1
        if depth == 0:
            comma = text.rfind(b",", 0, start)
            return (comma, start) if comma > 0 and not text[comma + 1 : start].strip() else None
        end = start
    return None


class _Elements:
    """Builds each child of the root as JSON would give it. Tags lose their prefixes."""

    def __init__(self, lists: Set[str]) -> None:
        self.lists = lists
        self.open: list[dict[str, Any]] = []
        self.text: list[str] = []
        self.finished: list[dict[str, Any]] = []

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        DEPTH.check(len(self.open))
        self.open.append({"@id": attributes["ObjectId"]} if "ObjectId" in attributes else {})
        self.text.clear()

    def end(self, tag: str) -> None:
        tag, children = tag.rpartition(":")[2], self.open.pop()
        value = children or "".join(self.text).strip()
        self.text.clear()
        if len(self.open) == 1:
            self.finished.append({tag: [value or {}] if tag in self.lists else value or None})
        elif self.open and tag in self.lists:
            self.open[-1].setdefault(tag, []).append(value or {})
        elif self.open:
            self.open[-1][tag] = value or None


def _refuse_entities(*declaration: object) -> None:
    raise InputError(
        "it has a DOCTYPE, which no export has; entities are never expanded or fetched"
    )


def xml_pieces(file: File, kind: type[Document], lists: Set[str]) -> Iterator[Document]:
    """One document for each child of the root. `lists` are the tags that may come again."""
    elements, parser = _Elements(lists), expat.ParserCreate()
    parser.StartDoctypeDeclHandler = _refuse_entities
    parser.StartElementHandler, parser.EndElementHandler = elements.start, elements.end
    parser.CharacterDataHandler, parser.buffer_text = elements.text.append, True
    if file.size < CHUNK:
        file = File.holding(file.read(), file.name)
    declared = _DECLARED.match(Source(file).peek())
    with _faults(file), Source(file, declared[1] if declared else None).text() as text:
        block, held = text.read(CHUNK).lstrip(), 0
        while True:
            parser.Parse(block.rstrip("\x00\x1a"), not block)
            held = 0 if elements.finished else held + len(block)
            PIECE_BYTES.check(held)
            for child in elements.finished:
                yield msgspec.convert(child, kind, strict=False)
            elements.finished.clear()
            if not block:
                return
            block = text.read(CHUNK)


def is_xml(file: File) -> bool:
    return Source(file).peek().startswith("<")


def check_well_formed(file: File) -> None:
    if is_xml(file):
        for _ in xml_pieces(file, Record, set()):
            pass
    else:
        json_in(file, msgspec.Raw)
