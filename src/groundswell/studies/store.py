"""A sweep's folder: sweep.json says which sweep it is, and results.csv grows by a line a run.

A folder of any earlier format must open for ever: tests/studies/stored/ keeps one of each.
"""

import json
import os
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import replace
from pathlib import Path
from typing import Any

from filelock import FileLock, Timeout

from groundswell.drafts import whole_file
from groundswell.errors import InputError
from groundswell.studies.rows import HEADING, Row, cells_of, columns_of, line_of
from groundswell.studies.schema import FORMAT, later_format
from groundswell.studies.sweep import Sweep


class Store:
    """The rows of one sweep. Only the holder of the folder's lock makes one."""

    def __init__(self, folder: Path, sweep: Sweep) -> None:
        self._results = folder / "results.csv"
        self._claim(folder / "sweep.json", sweep.description)
        self.rows: dict[int, Row] = {}
        unanswered = {run.heading.run: run for run in sweep.runs}
        columns, lines = self._whole_lines()
        for number, line in enumerate(lines, start=2):
            cells = cells_of(line, columns) or {}
            run = unanswered.pop(cells.get("run", 0), None)
            # Columns that are newer than the file take what the sweep asks.
            if run is None or not run.gave(row := replace(run.heading, **cells)):
                cause = "this line is damaged or repeated; delete it, and its run is done again"
                raise InputError(cause, str(self._results), number)
            self.rows[row.run] = row

    def add(self, row: Row) -> None:
        """When this returns, the row is on the disk."""
        with _naming_faults(self._results), self._results.open("ab") as file:
            file.write(_encoded(line_of(row)))
            file.flush()
            os.fsync(file.fileno())
        self.rows[row.run] = row

    def forget_errors(self) -> None:
        self.rows = {run: row for run, row in self.rows.items() if row.status != "error"}

    def rewrite(self) -> None:
        """Replace the file, in one step, with the rows in the order of the sweep."""
        self.rows = dict(sorted(self.rows.items()))
        with whole_file(self._results) as draft, draft.open("wb") as file:
            file.writelines(map(_encoded, [HEADING, *map(line_of, self.rows.values())]))
            file.flush()
            os.fsync(file.fileno())

    def _claim(self, record: Path, description: dict[str, Any]) -> None:
        """Make sure that any rows in the folder are this sweep's."""
        if record.exists():
            stored = _read_description(record)
            keys = {**description, **stored}  # a key that is newer than the record must be None
            if differing := [key for key in keys if stored.get(key) != description.get(key)]:
                cause = f"holds a different sweep (see {', '.join(differing)} in {record.name})"
                raise InputError(f"{cause}; give another folder", str(record.parent))
        elif self._results.exists():
            cause = f"no {record.name} says which sweep this is from; give another folder"
            raise InputError(cause, str(self._results))
        else:
            with whole_file(record) as draft:
                draft.write_text(json.dumps(description, indent=2) + "\n", encoding="utf-8")

    def _whole_lines(self) -> tuple[int, list[str]]:
        """The number of columns, and the rows' lines, but for a last one that a kill has torn."""
        if not self._results.exists():
            return 0, []
        *lines, _torn = self._results.read_bytes().decode("utf-8-sig", "replace").split("\n")
        if (columns := columns_of(lines[0] if lines else HEADING)) is None:
            cause = "these are not the columns that a sweep writes; restore or delete the file"
            raise InputError(cause, str(self._results), 1)
        return columns, lines[1:]


@contextmanager
def open_store(folder: Path, sweep: Sweep) -> Iterator[Store]:
    """Lock the folder. The system lifts the lock when its holder dies, however it does."""
    with ExitStack() as stack:
        with _naming_faults(folder):
            if folder.exists() and not folder.is_dir():
                raise InputError("this is a file; give a folder for the results", str(folder))
            folder.mkdir(parents=True, exist_ok=True)
            try:
                stack.enter_context(FileLock(folder / ".lock", timeout=0))
            except Timeout:
                raise InputError("another sweep is running in this folder", str(folder)) from None
            store = Store(folder, sweep)
        yield store


def _read_description(record: Path) -> dict[str, Any]:
    try:
        stored = json.loads(record.read_bytes())
        found = stored["format"]
    except (ValueError, LookupError, TypeError):
        raise InputError("this is not a sweep's record; give another folder", str(record)) from None
    if found != FORMAT:
        raise InputError(later_format(found), str(record))
    return dict(stored)


def _encoded(line: str) -> bytes:
    return line.encode("utf-8", "backslashreplace")


@contextmanager
def _naming_faults(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise InputError(f"cannot be used: {error.strerror or error}", str(path)) from None
