"""The way in: an election or a scenario, from a path or from an object."""

import os
from collections import Counter
from dataclasses import replace
from pathlib import Path
from typing import Any

from groundswell.errors import InputError
from groundswell.formats import reading
from groundswell.formats.files import STANDARD_INPUT, File
from groundswell.formats.options import ReaderOptions
from groundswell.formats.source import Source
from groundswell.model.ballots import Ballot, canonical
from groundswell.model.election import Election
from groundswell.scenario import Scenario


def load(source: object, **reader_options: Any) -> Election | Scenario:
    """The election or scenario in a path, or in one of our objects or another library's."""
    if isinstance(source, str | os.PathLike):
        return read(source, **reader_options)
    options = ReaderOptions.of(reader_options)
    if isinstance(source, Election):
        return _cut(source, options.top) if options.top else source
    if not isinstance(source, Scenario):
        return reading.from_object(source, options)
    ballots = (ballot for _, ballot in source.society)
    if options.top and any(canonical(b[: options.top], source.size) != b for b in ballots):
        raise InputError("a scenario's ballots are cut as it is read; give top to read()")
    return source


def read(path: str | os.PathLike[str], **reader_options: Any) -> Election | Scenario:
    """Read ballots or a scenario; "-" is standard input."""
    options, given = ReaderOptions.of(reader_options), os.fspath(path)
    if given != STANDARD_INPUT and not Path(given).suffix and not Path(given).exists():
        from groundswell.formats.scenarios import read_scenario

        return read_scenario(path, **reader_options)
    with reading.opened(given) as folder:
        if reading.is_scenario(folder, options):
            return _scenario(folder.files[0], Path(given).parent, options, reader_options)
        return reading.election_in(folder, options)


def _scenario(file: File, home: Path, options: ReaderOptions, keywords: Any) -> Scenario:
    from groundswell.formats.scenarios.reading import parse_scenario

    source = Source(file, options.encoding)
    with source.text() as text:
        content = text.read().rstrip("\x00\x1a")
    return parse_scenario(content, file.name, home, keywords, source.notes)


def _cut(election: Election, top: int) -> Election:
    ballots: Counter[Ballot] = Counter()
    for ballot, voters in election.ballots.items():
        ballots[ballot[:top]] += voters
    return replace(election, ballots=ballots)
