"""Qualtrics and BetterVoting: a column a candidate, under headers that tell questions apart."""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from os.path import commonprefix

from groundswell.errors import InputError
from groundswell.formats.box import BallotBox
from groundswell.formats.contests import Contest
from groundswell.formats.marks import UNNAMED_TIE
from groundswell.formats.tables import grid
from groundswell.formats.tables.shape import one_contest
from groundswell.formats.tables.table import LONGEST_TITLE, Sample, Table, cell_text
from groundswell.formats.tables.words import is_about_the_voter, places_in, words_of

_CHOICE_ID = re.compile(r"(.+)[_ ]\d+")
_QUESTION = re.compile(r"(.*) - |(.*)-")
_OVERVOTE_RANK, _HAS_REPEAT = "overvote rank", "has duplicate rank"


def qualtrics(table: Table) -> grid.CandidateColumns | None:
    """A row of ids such as `Q1_2` above one of texts such as `question - choice`."""
    for row, (ids, texts) in enumerate(
        zip(table.cells[:LONGEST_TITLE], table.cells[1:], strict=False)
    ):
        texts = [re.sub(" [–—] ", " - ", text) for text in texts]
        groups = defaultdict(list)
        for column, id in enumerate(ids):
            if (match := _CHOICE_ID.fullmatch(id)) and "-" in texts[column]:
                groups[match[1]].append(column)
        if not any(len(columns) > 1 for columns in groups.values()):
            continue
        sample = table.below(row + 1)
        contests = {}
        names: dict[int, str] = {}
        for id, columns in groups.items():
            question = _QUESTION.match(commonprefix([texts[column] for column in columns]))  # noqa: RUF071
            if len(columns) > 1 and question and _is_ranked(sample, columns):
                contests[Contest(question[0].rstrip(" -"), id)] = columns
                names |= {column: texts[column][question.end() :] for column in columns}
        if contests:
            columns = one_contest(sample, contests)
            return _Form(sample, columns, names=[names[column] for column in columns])
    return None


def _is_ranked(sample: Sample, columns: list[int]) -> bool:
    """Ticked boxes and ratings are small numbers too, but they repeat within a row."""
    if not all(grid.holds_places(sample, c) for c in columns if sample.labels(c)):
        return False
    rows = [places for places in grid.sampled_places(sample, columns) if places]
    rankings = sum(len(set(places)) == len(places) and 1 in places for places in rows)
    return 2 * rankings > len(rows) and max(map(max, rows)) > 1


@dataclass
class _Form(grid.CandidateColumns):
    may_have_counts = False


@dataclass
class _Race(_Form):
    """The last of its columns may give the rank of the ballot's overvote."""

    def places(self, cells: Sequence[str], box: BallotBox) -> Iterable[tuple[int, int]]:
        size = len(self.names)
        yield from super().places(cells[:size], box)
        for cell in cells[size:]:
            for place in filter(None, places_in(cell_text(cell))):
                yield from ((place, nobody) for nobody in UNNAMED_TIE)


def better_voting(table: Table) -> grid.CandidateColumns | None:
    """`Race!!Name` where there are several races, each followed by two columns about its marks."""
    for row, headings in enumerate(table.cells[:LONGEST_TITLE]):
        keys = [words_of(heading.rpartition("!!")[2]) for heading in headings]
        has_races = sum(bool(re.search(".!!.", heading)) for heading in headings) > 1
        if _OVERVOTE_RANK in keys or _HAS_REPEAT in keys or (has_races and "ballot id" in keys):
            return _race(table.below(row), keys, has_races)
    return None


def _race(sample: Sample, keys: list[str], has_races: bool) -> _Race | None:
    races: dict[Contest, list[int]] = defaultdict(list)
    overvotes, race = {}, Contest("")
    for column, (heading, key) in enumerate(zip(sample.headings, keys, strict=True)):
        if key == _OVERVOTE_RANK:
            overvotes[race] = column
        elif has_races and "!!" in heading and key != _HAS_REPEAT:
            race = Contest(heading.rpartition("!!")[0])
            races[race].append(column)
        elif not has_races and heading and key not in (_HAS_REPEAT, "ballot id", "precinct"):
            is_name = races and grid.holds_places(sample, column)
            if is_name or not is_about_the_voter(heading):
                races[race].append(column)
    # Races of other methods hold scores or approvals.
    ranked = {r: cs for r, cs in races.items() if r in overvotes or _is_ranked(sample, cs)}
    if not ranked:
        raise InputError("no race holds places; scores need --format csv-scores and --rank-columns")
    columns = one_contest(sample, ranked)
    race = next(race for race in ranked if ranked[race] is columns)
    names = [sample.headings[column].rpartition("!!")[2] for column in columns]
    return _Race(sample, columns + ([overvotes[race]] if race in overvotes else []), names=names)
