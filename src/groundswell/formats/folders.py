"""The files that a path stands for: itself, or all in a folder or a zip. None is unpacked."""

import io
import os
import posixpath
import re
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZIP_STORED, ZipFile, ZipInfo

from groundswell import limits
from groundswell.errors import InputError
from groundswell.formats.files import STANDARD_INPUT, ZIP_DAMAGE, ZIP_MAGIC, File, file_at
from groundswell.limits import Limit

UNPACKED_BYTES = Limit(50 * 10**9, "bytes (50 GB) in a folder or an archive once unpacked")
MEMBERS = Limit(2_000_000, "files in a folder or an archive")
NESTING = Limit(3, "archives within each other")
HELD_BYTES = Limit(limits.FILE_BYTES.most, "bytes (1 GB) of archives within archives")

_LITTER = re.compile(r"(^|/)(\.(?!\.?/)|~\$|__MACOSX/|Thumbs\.db$|desktop\.ini$)")
"""What operating systems and editors leave beside a user's files."""
_OFFICE_PART = re.compile(r"\[Content_Types\]\.xml$|xl/work|mimetype$")


@dataclass
class Folder:
    name: str
    stack: ExitStack
    """Closes the archives."""
    files: list[File] = field(default_factory=list)
    is_lone_file: bool = False
    _bytes: int = 0
    _held: int = 0

    def beside(self, file: File, pattern: str) -> list[File]:
        """The files next to this one whose names match, in any letter case."""
        fits = re.compile(pattern, re.IGNORECASE).fullmatch
        if file.path:
            paths = (path for path in sorted(file.path.parent.iterdir()) if fits(path.name))
            return [File.at(path) for path in paths if not _LITTER.match(path.name)]
        home = posixpath.dirname(file.name)
        near = (other for other in self.files if posixpath.dirname(other.name) == home)
        return [other for other in near if fits(other.base_name)]

    def follow(self, file: File, link: str) -> "Folder":
        """What a path within a file leads to. From within an archive, it never leads out."""
        link = link.replace("\\", "/")
        name = posixpath.normpath(posixpath.join(posixpath.dirname(file.name), link))
        if file.path and (path := file.path.parent / link).exists():
            return self.stack.enter_context(folder_at(str(path)))
        below = [f for f in self.files if f"{posixpath.normpath(f.name)}/".startswith(f"{name}/")]
        # Exports come from Windows, where the letter case of a name does not matter.
        if files := below or self.beside(file, re.escape(link)):
            return Folder(name, self.stack, files, is_lone_file=len(files) == 1)
        raise InputError(f'it names "{link}", which is not there', file.name)

    def add(self, file: File, depth: int = 0) -> None:
        self._bytes += file.size
        UNPACKED_BYTES.check(self._bytes, self.name)
        if file.suffix == ".zip":
            self.add_archive(file, depth + 1)
        else:
            self.files.append(file)
            MEMBERS.check(len(self.files), self.name)

    def add_folder(self, path: Path, above: Sequence[Path] = ()) -> None:
        if (real := path.resolve()) in above:
            return  # a link back up
        with os.scandir(path) as listing:
            entries = sorted(listing, key=lambda entry: entry.name)
        for entry in entries:
            if _LITTER.match(f"{entry.name}/"):
                continue
            if entry.is_dir():
                self.add_folder(path / entry.name, [*above, real])
            elif entry.is_file():
                self.add(File.at(path / entry.name))
            elif entry.is_symlink():
                raise InputError("this link leads nowhere", entry.path)

    def add_archive(self, file: File, depth: int = 1) -> None:
        NESTING.check(depth, file.name)
        if depth > 1:  # going back in a compressed stream would unpack it again and again
            self._held += file.size
            HELD_BYTES.check(self._held, file.name)
        archive = self._archive(file, in_memory=depth > 1)
        members = [member for member in archive.infolist() if not member.filename.endswith("/")]
        MEMBERS.check(len(self.files) + len(members), self.name)
        UNPACKED_BYTES.check(self._bytes + sum(member.file_size for member in members), self.name)
        for member in sorted(members, key=lambda member: member.filename):
            inner = member.filename.replace("\\", "/")
            if not _LITTER.search(inner):
                name = f"{file.name}/{inner}"
                _check_method(member, name)
                self.add(File(name, member.file_size, partial(archive.open, member)), depth)

    def _archive(self, file: File, in_memory: bool) -> ZipFile:
        stream = io.BytesIO(file.read()) if in_memory else self.stack.enter_context(file.opener())
        try:
            return self.stack.enter_context(ZipFile(stream))
        except (*ZIP_DAMAGE, ValueError, OSError) as error:
            raise InputError(f"the archive is damaged or cut short ({error})", file.name) from None

    def is_archive(self, file: File) -> bool:
        """A workbook is a zip too."""
        if file.read(4) not in (ZIP_MAGIC, b"PK\x05\x06"):
            return False
        if file.suffix == ".xlsx":
            return False
        parts = self._archive(file, in_memory=False).namelist()
        return not any(map(_OFFICE_PART.match, parts))


def _check_method(member: ZipInfo, name: str) -> None:
    if member.flag_bits & 1:
        raise InputError("it is protected by a password; unpack the archive first", name)
    if member.compress_type not in (ZIP_STORED, ZIP_DEFLATED):
        raise InputError("it is packed by an unusual method; unpack the archive first", name)


@contextmanager
def folder_at(path: str) -> Iterator[Folder]:
    with ExitStack() as stack:
        if path != STANDARD_INPUT and Path(path).is_dir():
            folder = Folder(path, stack)
            folder.add_folder(Path(path))
        else:
            file = stack.enter_context(file_at(path))
            folder = Folder(file.name, stack)
            if folder.is_archive(file):
                folder.add_archive(file)
            else:
                folder.files, folder.is_lone_file = [file], True
        yield folder


def refuse_copies(files: Sequence[File]) -> None:
    """An archive beside its unpacked copy, or a file saved twice, would double its ballots."""
    seen: dict[tuple[str, int], File] = {}
    for file in files:
        name = re.sub(r"(?i)( - copy| copy)?( ?\(\d+\))?(?=\.\w+$)", "", file.base_name)
        other = seen.setdefault((name, file.size), file)
        if other is not file and other.read(1 << 22) == file.read(1 << 22):
            cause = f"it is a copy of {other.name}, and its ballots would count twice; remove one"
            raise InputError(cause, file.name)
