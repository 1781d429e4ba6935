"""A file as numbered lines of text, in whichever encoding it has."""

import codecs
import io
import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import cached_property
from itertools import islice
from typing import TextIO, cast

from groundswell.errors import InputError
from groundswell.formats.files import CHUNK, ZIP_MAGIC, File, file_at
from groundswell.formats.progress import unmetered

_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8-sig",
}
_NOT_BALLOTS = {
    b"\x1f\x8b": "a compressed file; unpack it first",
    b"%PDF": "a PDF document, not a ballot file",
    b"\xd0\xcf\x11\xe0": "an old or a password-protected Office file; save it as .xlsx or CSV",
}
STRAY_BYTES = "groundswell-cp1252"
codecs.register_error(STRAY_BYTES, lambda error: _as_cp1252(cast(UnicodeDecodeError, error)))
_BINARY = re.compile("[\x00-\x08\x0e-\x19\x1c-\x1f]")


@dataclass
class Source:
    """A file that readers may go through more than once."""

    file: File
    given_encoding: str | None = None
    first_line: int = 1
    """Lines before this one are a title."""
    line: int | None = None
    """The line that a reader has reached, for its errors."""
    notes: list[str] = field(default_factory=list)
    sheet: str | None = None
    """The title of the sheet that this text stands for, where a workbook has several."""

    @cached_property
    def opening(self) -> bytes:
        return self.file.read(4096)

    @property
    def is_workbook(self) -> bool:
        return self.opening.startswith(ZIP_MAGIC)

    def peek(self, most: int = 4096) -> str:
        """The first bytes as text, near enough to know a layout by, without reading on."""
        start = self.opening if most <= 4096 else self.file.read(most)
        return start.decode(self.marked_encoding() or "utf-8", "replace").lstrip("\ufeff \t\r\n")

    def text(self) -> TextIO:
        """The text, with every kind of line end as a newline."""
        encoding = self.encoding
        return io.TextIOWrapper(self.file.open(metered=True), encoding, STRAY_BYTES)

    @contextmanager
    def at_its_line(self) -> Iterator[None]:
        """Give any error within this file's name, and the line that has been reached."""
        self.line = None
        try:
            yield
        except InputError as error:
            if error.file is not None:
                raise
            raise type(error)(error.cause, self.file.name, error.line or self.line) from None

    def lines(self) -> Iterator[str]:
        """The lines that are not blank, without the spaces around them."""
        with self.text() as file:
            for number, raw in islice(enumerate(file, 1), self.first_line - 1, None):
                line = raw.strip().strip("\x00\x1a\ufeff")
                if line.strip(",; \t") and not line.startswith("```"):
                    self.line = number
                    yield line

    @cached_property
    def _end(self) -> bytes:
        with self.file.faults(), self.file.opener() as stream:
            stream.seek(max(self.file.size - CHUNK, 0) // 4 * 4)
            return stream.read()

    def last_lines(self, count: int) -> list[str]:
        """Up to `count` lines from the last megabyte."""
        # A piece of UTF-16 or UTF-32 needs the byte-order mark, and starts at a whole character.
        mark = next((mark for mark in _BYTE_ORDER_MARKS if self.opening.startswith(mark)), b"")
        end = (mark + self._end.removeprefix(mark)).decode(self.encoding, STRAY_BYTES)
        return io.StringIO(end, newline=None).read().removesuffix("\n").split("\n")[-count:]

    @property
    def ends_mid_line(self) -> bool:
        """Whether the last line has no line end: the usual sign of a file that was cut short."""
        return not self._end[-8:].rstrip(b"\x00\x1a \t").endswith((b"\n", b"\r"))

    @cached_property
    def encoding(self) -> str:
        for magic, kind in _NOT_BALLOTS.items():
            if self.opening.startswith(magic):
                raise InputError(f"this is {kind}")
        marked = self.marked_encoding()
        encoding = marked or "utf-8"
        opening = self.opening.decode(encoding, errors="replace")
        if len(_BINARY.findall(opening)) > 1 + len(opening) // 50:
            raise InputError("this is binary data, not a ballot file", line=1)
        line = self._undecodable_line(encoding)
        if line is not None and encoding.startswith("utf-8") and self._is_partly_utf_8():
            self.notes.append(f"Line {line} is not UTF-8; its stray bytes were read as cp1252.")
            return encoding
        if line is not None and marked is None:
            encoding = self._code_page(line)
            line = self._undecodable_line(encoding)
            self.notes.append(f"The text is not UTF-8, and was read as {encoding} (--encoding).")
        if line is not None:
            raise InputError(
                f"the text is not {encoding}; name its encoding: --encoding", line=line
            )
        return encoding

    def marked_encoding(self) -> str | None:
        for mark, encoding in _BYTE_ORDER_MARKS.items():
            if self.opening.startswith(mark):
                return encoding
        if self.given_encoding:
            try:
                b"a".decode(self.given_encoding, errors="replace")
                return codecs.lookup(self.given_encoding).name
            except (LookupError, ValueError):
                raise InputError(f'no encoding "{self.given_encoding}"') from None
        # In UTF-16, every second byte of a digit, a separator or a Latin letter is zero.
        even, odd = self.opening[::2].count(0), self.opening[1::2].count(0)
        if max(even, odd) > len(self.opening) // 8 + 10 * min(even, odd):
            return "utf-16-le" if odd > even else "utf-16-be"
        return None

    def _undecodable_line(self, encoding: str) -> int | None:
        decoder = codecs.getincrementaldecoder(encoding)()
        for number, chunk in enumerate(self.file.chunks()):
            try:
                if encoding != "utf-8" or not chunk.isascii() or decoder.getstate()[0]:
                    decoder.decode(chunk)
            except UnicodeError as error:
                return self._line_at(number) + chunk[: getattr(error, "start", 0)].count(b"\n")
        if decoder.getstate()[0]:
            cause = "the file is cut short in the middle of a character"
            raise InputError(cause, line=self._line_at(None))
        return None

    def _line_at(self, chunk: int | None) -> int:
        return 1 + sum(before.count(b"\n") for before in islice(self.file.chunks(), chunk))

    @cached_property
    def _beyond_ascii(self) -> bytes:
        """A sample of the lines that can tell one encoding from another."""
        with self.file.open() as file:
            lines = islice((line[:65536] for line in file if not line.isascii()), 1000)
            return b"".join(dict.fromkeys(lines))

    def _is_partly_utf_8(self) -> bool:
        """Text from two programs. In other scripts, a few pairs of bytes are UTF-8 by chance."""
        runs = re.findall(rb"[\x80-\xff]+", self._beyond_ascii)
        strays = [run for run in runs if "\ufffd" in run.decode(errors="replace")]
        return len(strays) < len(runs) and all(len(run) < 3 for run in strays)

    def _code_page(self, line: int) -> str:
        sample = self._beyond_ascii
        # A few accents among Latin letters are too little for statistics, which then often err.
        if not re.search(rb"[\x80-\xff]{4}|[\x81\x8d\x8f\x90\x9d]", sample):
            return "cp1252"
        from charset_normalizer import from_bytes

        best = from_bytes(sample).best()
        if best and best.coherence > 0.5:
            return best.encoding
        examples = "cp1250, cp1251, mac-roman, gbk, cp932 or cp949"
        cause = f"the text is not UTF-8 or cp1252; add --encoding, with a name such as {examples}"
        raise InputError(cause, line=line)


def _as_cp1252(error: UnicodeDecodeError) -> tuple[str, int]:
    return error.object[error.start : error.end].decode("cp1252", "replace"), error.end


@contextmanager
def opened(path: str, encoding: str | None) -> Iterator[Source]:
    """The text at a path; "-" is standard input."""
    with file_at(path) as file, unmetered():
        yield Source(file, encoding)
