"""The bytes of one file, wherever they lie: on disk, in an archive, or in memory."""

import io
import posixpath
import sys
import zlib
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import IO, Any
from zipfile import BadZipFile

from groundswell import limits
from groundswell.errors import InputError
from groundswell.formats.progress import METER

STANDARD_INPUT = "-"
CHUNK = 1 << 20
ZIP_MAGIC = b"PK\x03\x04"
ZIP_DAMAGE = (BadZipFile, zlib.error, EOFError, NotImplementedError, UnicodeDecodeError)


@dataclass(frozen=True, slots=True)
class File:
    name: str
    """As messages give it, such as "export.zip/CvrExport_1.json"."""
    size: int
    opener: Callable[[], IO[bytes]]
    path: Path | None = None
    """Where it lies on disk, if the files around it may belong to it."""

    @classmethod
    def at(cls, path: Path, name: str | None = None) -> "File":
        return cls(name or str(path), path.stat().st_size, lambda: path.open("rb"), path)

    @classmethod
    def holding(cls, content: bytes, name: str) -> "File":
        return cls(name, len(content), partial(io.BytesIO, content))

    @property
    def base_name(self) -> str:
        return posixpath.basename(self.name.replace("\\", "/"))

    @property
    def suffix(self) -> str:
        return posixpath.splitext(self.base_name)[1].lower()

    def open(self, metered: bool = False) -> IO[bytes]:
        """A stream whose faults name the file. A `metered` one moves the progress bar."""
        return io.BufferedReader(_Stream(self, metered), 1 << 16)

    def read(self, most: int = -1) -> bytes:
        with self.faults(), self.opener() as stream:
            return stream.read(most)

    def chunks(self, metered: bool = False) -> Iterator[bytes]:
        with _Stream(self, metered) as stream:
            yield from iter(partial(stream.read, CHUNK), b"")

    @contextmanager
    def faults(self) -> Iterator[None]:
        try:
            yield
        except ZIP_DAMAGE as error:
            raise InputError(f"it is damaged or cut short ({error})", self.name) from None
        except OSError as error:
            raise InputError(f"cannot be read: {error.strerror or error}", self.name) from None


class _Stream(io.RawIOBase):
    def __init__(self, file: File, metered: bool) -> None:
        self.file, self.position = file, 0
        self.meter = METER.get() if metered else None
        self.inner: IO[bytes] | None = None

    def readable(self) -> bool:
        return True

    def read(self, size: int = -1) -> bytes:
        with self.file.faults():
            self.inner = self.inner or self.file.opener()
            data = self.inner.read(size)
        self.position += len(data)
        if self.meter:
            self.meter.reach(self.position, self.file.size)
        return data

    def readinto(self, buffer: Any) -> int:
        data = self.read(len(buffer))
        buffer[: len(data)] = data
        return len(data)

    def close(self) -> None:
        if self.inner:
            self.inner.close()
        super().close()


def in_turn(files: Sequence[File]) -> Iterator[File]:
    """The files of one export, under one progress bar."""
    meter, done = METER.get(), 0
    total = sum(file.size for file in files)
    for file in files:
        if meter:
            meter.total, meter.done = total, done
            meter.reach(0, file.size)
        yield file
        done += file.size


@contextmanager
def located(name: str) -> Iterator[None]:
    """Give this file's name to any error within that names none."""
    try:
        yield
    except InputError as error:
        if error.file is None:
            error.file = name
            error.args = (error.cause, name, error.line)
        raise


@contextmanager
def file_at(path: str) -> Iterator[File]:
    """The file at a path. A pipe can be read only once, so it is copied to disk first."""
    if path == STANDARD_INPUT:
        with _copied(sys.stdin.buffer, "standard input") as copy:
            yield copy
    elif Path(path).is_file():
        file = File.at(Path(path), path)
        limits.FILE_BYTES.check(file.size, path)
        yield file
    else:
        with Path(path).open("rb") as pipe, _copied(pipe, path) as copy:
            yield copy


@contextmanager
def _copied(stream: IO[bytes], name: str) -> Iterator[File]:
    with TemporaryDirectory() as folder:
        copy = Path(folder) / "input"
        with copy.open("wb") as file:
            for chunk in iter(partial(stream.read, CHUNK), b""):
                limits.FILE_BYTES.check(file.tell() + len(chunk), name)
                file.write(chunk)
        yield File(name, copy.stat().st_size, lambda: copy.open("rb"))
