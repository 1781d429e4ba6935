"""Save an election as PrefLib or as a table, so that it reads back the same."""

import csv
import os
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import TextIO

from groundswell.drafts import whole_file
from groundswell.errors import InputError, unknown
from groundswell.formats.cleaning import spelled
from groundswell.formats.lines import preflib
from groundswell.formats.output import spreadsheet_text
from groundswell.formats.tables.ranks import own_header
from groundswell.model.election import Election
from groundswell.model.society import ballots_of
from groundswell.scenario import Scenario

_EXTENSIONS = dict.fromkeys(("", ".soc", ".soi", ".toc", ".toi", ".txt"), "preflib") | {
    ".csv": "csv",
    ".tsv": "tsv",
}
_SEPARATORS = {"csv": ",", "tsv": "\t"}


def write(
    election: Election | Scenario, path: str | os.PathLike[str], format: str | None = None
) -> None:
    """Save an election, whole or not at all, in this format or in the one of the extension."""
    format = format_for(path, format)
    election = election_in(election)
    with whole_file(path) as draft, draft.open("w", encoding="utf-8", newline="") as file:
        write_text(election, file, format, draft.name)


def election_in(content: object) -> Election:
    """A ballot file has no groups, so a scenario gives the ballots of all its voters together."""
    if isinstance(content, Scenario):
        notes = (*content.reading.notes, "Only the ballots are kept, not the groups or settings.")
        reading = replace(content.reading, notes=notes)
        return Election(content.candidates, ballots_of(content.society), reading=reading)
    if not isinstance(content, Election):
        raise InputError(f"expected an election to save, but found {type(content).__name__}")
    return content


def format_for(path: str | os.PathLike[str], format: str | None) -> str:
    if format is not None:
        if format not in _EXTENSIONS.values():
            raise InputError(
                unknown("format to write", format, dict.fromkeys(_EXTENSIONS.values()))
            )
        return format
    extension = Path(path).suffix.lower()
    if extension not in _EXTENSIONS:
        cure = "end the name in .soc, .soi, .toc or .toi for PrefLib, or in .csv or .tsv"
        raise InputError(f'ballots cannot be saved as "{extension}"; {cure}', os.fspath(path))
    return _EXTENSIONS[extension]


def misnamed(election: Election, path: str, format: str) -> str | None:
    """A note, if the file's extension names another of PrefLib's types than the ballots have."""
    kind, extension = preflib.data_type(election, path), Path(path).suffix.lower()[1:]
    if format != "preflib" or extension not in {"soc", "soi", "toc", "toi"} - {kind}:
        return None
    ballots = (
        "complete, and have no ties" if kind == "soc" else "not all complete, and have no ties"
    )
    return (
        f"The ballots are {ballots}: the file's type is {kind}, though its name says {extension}."
    )


def write_text(election: Election, file: TextIO, format: str, file_name: str = "") -> None:
    if format == "preflib":
        file.writelines(f"{line}\n" for line in preflib.written(election, file_name))
    else:
        csv.writer(file, delimiter=_SEPARATORS[format], lineterminator="\n").writerows(
            _rows(election)
        )


def _rows(election: Election) -> Iterator[list[str]]:
    """One column a rank. A row with no voters keeps every candidate, and their order."""
    names = [spreadsheet_text(spelled(name)) for name in election.candidates]
    yield own_header(len(names))
    yield ["0", *names]
    blank = [((), election.blank)] if election.blank else []
    for ballot, voters in [*election.ballots.items(), *blank]:
        yield [str(voters), *(names[c] for c in ballot), *[""] * (len(names) - len(ballot))]
