"""Find the header of a table with one column a rank, and the columns that are ranks."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable
from functools import partial
from itertools import chain

from groundswell.errors import InputError
from groundswell.formats.cleaning import (
    key_of,
    number_in,
)
from groundswell.formats.contests import Contest
from groundswell.formats.tables.headers import sample_from
from groundswell.formats.tables.ranks import RankColumns
from groundswell.formats.tables.shape import one_contest
from groundswell.formats.tables.table import LONGEST_TITLE, Sample, Table
from groundswell.formats.tables.words import (
    LAST_PLACE,
    Numbered,
    contest_in,
    is_about_the_voter,
    is_worded_place,
    numbered_heading,
    places_in,
    rank_heading,
    words_of,
)


def header_row(table: Table) -> int | None:
    """The first row with headings such as "Rank 1" and "2nd choice"."""
    rows = table.cells[:LONGEST_TITLE]
    places = [{h.place for h in map(rank_heading, cells) if h} for cells in rows]
    several = (
        row for row, found in enumerate(places) if len(found) > 1 and not _is_answer(table, row)
    )
    return next(several, 0 if places[:1] == [{1}] and _has_one_rank(table) else None)


def _is_answer(table: Table, row: int) -> bool:
    """A form's cells say "1st choice" too; but then so do the other rows."""
    own = table.cells[row]
    columns = [column for column, cell in enumerate(own) if is_worded_place(cell)]
    others = [cells[c] for cells in table.cells[:100] if cells != own for c in columns]
    worded = sum(map(is_worded_place, others))
    return worded > 0 and 2 * (worded + len(columns)) >= sum(map(table.marks, others))


def below_numbers(table: Table) -> RankColumns | None:
    """The ranks below the headings 1, 2, 3 and on, if their cells are names."""
    for row, cells in enumerate(table.cells[:LONGEST_TITLE]):
        columns = [column for column, cell in enumerate(cells) if cell.isdecimal()]
        if len(columns) > 1 and [cells[c] for c in columns] == [
            str(n + 1) for n in range(len(columns))
        ]:
            sample = table.below(row)
            labels = [label for column in columns for label in sample.labels(column)]
            if labels and 2 * sum(bool(places_in(label)) for label in labels) < len(labels):
                return None if _are_answers(sample, columns) else RankColumns(sample, columns)
    return None


def _has_one_rank(table: Table) -> bool:
    return sum(bool(rank_heading(heading)) for heading in table.cells[0]) == 1


def headed(sample: Sample, parse: Callable[[str], Numbered | None] = rank_heading) -> RankColumns:
    """The ranks that a header numbers."""
    numbered = {c: found for c in sample.columns if (found := parse(sample.headings[c]))}
    contests = {
        Contest(_shared_name(sample, columns), remark=key): columns
        for key, columns in _contests(sample, numbered).items()
    }
    shape = RankColumns(sample, one_contest(sample, contests))
    places = [numbered[column].place for column in shape.columns]
    if len(set(places)) < len(places):
        cause = "two columns have the same rank; name those of one contest with --rank-columns"
        raise InputError(cause, line=sample.header_line)
    if missing := set(range(1, max({0, *places} - {LAST_PLACE}))).difference(places):
        shape.notes.append(f"No column is headed as rank {min(missing)} (--rank-columns).")
    labels = {label for column in shape.columns for label in sample.labels(column)}
    choices = all(re.fullmatch(r"choice ?\d+", words_of(sample.headings[c])) for c in shape.columns)
    if choices and labels <= set(map(str, places)) and not sample.table.options.format:
        shape.notes.append("The numbers were read as candidates; if places, add --format csv-grid.")
    return shape


def _shared_name(sample: Sample, columns: list[int]) -> str:
    names = [contest_in(sample.headings[column]) for column in columns]
    return names[0] if len(set(map(key_of, names))) == 1 else ""


def _contests(sample: Sample, numbered: dict[int, Numbered]) -> dict[str, list[int]]:
    """Headings that differ only in their place are one contest; so are all, if no place repeats."""
    in_order = sorted(numbered, key=lambda column: numbered[column].place)
    contests: dict[str, list[int]] = defaultdict(list)
    for column in in_order:
        contests[numbered[column].contest].append(column)
    several = {name: columns for name, columns in contests.items() if len(columns) > 1}
    if len({place for place, _ in numbered.values()}) == len(numbered) and len(several) < 2:
        return {"": in_order}
    for columns in several.values():
        # Beside real ranks, "First" and "Last" are the voter's names.
        ranks = [column for column in columns if not is_about_the_voter(sample.headings[column])]
        if len({numbered[column].place for column in columns}) < len(columns):
            columns[:] = ranks or columns
    return several or contests


def unheaded(table: Table) -> RankColumns | None:
    """The ranks in a table whose headings do not call them so: columns that share their names."""
    whole = table.headless(0)
    keys = [{key_of(c) for c in whole.labels(column) if _is_name(c)} for column in whole.columns]
    shared = {key for key, columns in Counter(chain(*keys)).items() if columns > 1}
    columns = [column for column in whole.columns if _mostly(whole.labels(column), shared)]
    if len(columns) < 2 or len(shared) < 2 or _are_answers(whole, columns):
        return None
    if all(map(is_worded_place, shared)):
        return None
    names = set().union(*(keys[column] & shared for column in columns))
    first = next(n for n, row in enumerate(table.cells) if names.intersection(map(key_of, row)))
    sample, notes = sample_from(table, first, columns)
    has_header = sample.header_width is not None
    numbers = [numbered_heading(sample.headings[column]) for column in columns]
    if all(numbers):
        return headed(sample, partial(_in_series, {n.contest for n in numbers if n}))
    _refuse_other_names(sample, columns)
    lack = "No heading names a rank" if has_header else "The table has no header"
    order = f"columns {sample.argument(columns)} were read as ranks, best first"
    return RankColumns(sample, columns, [f"{lack}: {order} (--rank-columns).", *notes])


def _in_series(series: set[str], heading: str) -> Numbered | None:
    numbered = numbered_heading(heading)
    return numbered if numbered and numbered.contest in series else None


def _is_name(cell: str) -> bool:
    return number_in(cell) is None and not re.match(r"\d+[-/.:]\d+", cell)


def _mostly(labels: Counter[str], keys: set[str]) -> bool:
    return 2 * sum(n for label, n in labels.items() if key_of(label) in keys) >= labels.total() > 0


def _are_answers(sample: Sample, columns: list[int]) -> bool:
    """Answers such as yes and no repeat within a row, as names on a ballot seldom do."""
    rows = [[row[c] for c in columns if sample.table.marks(row[c])] for row in sample.rows]
    return 3 * sum(len(set(row)) < len(row) for row in rows) > len(rows)


def _refuse_other_names(sample: Sample, columns: list[int]) -> None:
    """A neighbouring column may be a precinct, or a rank at which all voters agree."""
    for column in range(max(columns[0] - 1, 0), min(columns[-1] + 2, len(sample.columns))):
        labels = sample.labels(column)
        if column in columns or is_about_the_voter(sample.headings[column]):
            continue
        if 0 < len(labels) < len(sample.rows) and all(map(_is_name, labels)):
            either = f"{sample.argument(columns)} or {sample.argument(sorted([*columns, column]))}"
            cause = f"{sample.title(column)} may be a rank; say which are: --rank-columns {either}"
            raise InputError(cause, line=sample.first_line)
