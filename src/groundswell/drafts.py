"""Files that appear whole or not at all."""

import os
import shutil
import signal
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from tempfile import gettempdir

from groundswell.errors import InputError

PREFIX = ".draft-"
STALE_SECONDS = 60


@contextmanager
def whole_file(path: str | os.PathLike[str]) -> Iterator[Path]:
    """A draft to write to, which becomes `path` only if the block ends well.

    The draft has the same file name, for libraries that choose a format by the extension.
    """
    given = Path(path)
    try:
        if given.is_dir():
            raise InputError("this is a folder; give the name of a file to write", str(given))
        # Renaming would destroy a pipe or a device, and a link should keep its target.
        special = given.exists() and not given.is_file()
        target = given if special else given.resolve()
        with _draft_folder(Path(gettempdir()) if special else target.parent) as folder:
            draft = folder / given.name
            yield draft
            if special:
                target.write_bytes(draft.read_bytes())
                return
            with draft.open("rb+") as written:
                os.fsync(written.fileno())  # or a power cut could leave the name on an empty file
            if target.exists():
                shutil.copymode(target, draft)
            draft.replace(target)
    except FileNotFoundError as error:
        raise InputError(f'there is no folder "{given.parent}" to write in', str(given)) from error
    except OSError as error:
        raise InputError(f"cannot be written: {error.strerror or error}", str(given)) from error


def remove_stale_drafts(folder: Path) -> None:
    """Remove what a process that was killed outright left behind."""
    for draft in folder.glob(f"{PREFIX}*"):
        with suppress(OSError):
            if time.time() - draft.stat().st_mtime > STALE_SECONDS:
                shutil.rmtree(draft)


@contextmanager
def _draft_folder(parent: Path) -> Iterator[Path]:
    """A folder that is removed when the block ends, even if SIGTERM ends the process."""
    folder = parent / f"{PREFIX}{os.urandom(8).hex()}"
    in_main = threading.current_thread() is threading.main_thread()
    previous = signal.getsignal(signal.SIGTERM)
    # A program's own handler unwinds the block or lets it finish. An outer block's must be chained.
    guards = in_main and (previous is signal.SIG_DFL or hasattr(previous, "removes_draft"))

    def terminate(*_: object) -> None:
        shutil.rmtree(folder, ignore_errors=True)
        signal.signal(signal.SIGTERM, previous)
        signal.raise_signal(signal.SIGTERM)

    terminate.removes_draft = True  # type: ignore[attr-defined]
    try:
        if guards:
            signal.signal(signal.SIGTERM, terminate)
        folder.mkdir(mode=0o700)
        yield folder
    finally:
        shutil.rmtree(folder, ignore_errors=True)
        if guards:
            signal.signal(signal.SIGTERM, previous)
