"""The columns that a user names, the column of counts, and those that are left over."""

import re
from itertools import pairwise

from groundswell.errors import InputError, unknown
from groundswell.formats.cleaning import key_of, number_in
from groundswell.formats.tables.shape import Shape
from groundswell.formats.tables.table import Sample
from groundswell.formats.tables.words import is_about_the_voter, is_count, rank_heading


def chosen(sample: Sample) -> list[int]:
    """The columns that `rank_columns` names, in its order."""
    queries = sample.table.options.rank_columns
    if isinstance(queries, str) and queries:
        is_one = "," in queries and any(key_of(queries) in key_of(h) for h in sample.headings)
        queries = [queries] if is_one else queries.split(",")
    return list(dict.fromkeys(column for query in queries for column in _matches(sample, query)))


def _matches(sample: Sample, query: str | int) -> list[int]:
    """A number from 1 or a range; else a heading; else every heading that holds the text."""
    key, keys = key_of(str(query)), [key_of(heading) for heading in sample.headings]
    if not key:
        raise InputError("a column's name is empty")
    span = re.fullmatch(r"(\d{1,9})(?: ?- ?(\d{1,9}))?", key)
    if span and 1 <= int(span[1]) <= int(span[2] or span[1]) <= len(keys):
        return list(range(int(span[1]) - 1, int(span[2] or span[1])))
    columns = [column for column in sample.columns if keys[column] == key]
    if not columns and span:
        raise InputError(f"no column {query}; the table has columns 1 to {len(keys)}")
    columns = columns or [column for column in sample.columns if key in keys[column]]
    if not columns:
        raise InputError(unknown("column", str(query), filter(None, sample.headings)))
    places = {c: heading.place for c in columns if (heading := rank_heading(sample.headings[c]))}
    if len(set(places.values())) == len(columns):
        return sorted(columns, key=places.__getitem__)
    if 1 < len(set(places.values())) < len(places):
        raise InputError(f'"{query}" fits the columns of several contests; give more of a heading')
    return columns


def named_count(sample: Sample) -> int | None:
    """The column that `count_column` names."""
    query = sample.table.options.count_column
    if query is None or key_of(str(query)) == "none":
        return None
    columns = _matches(sample, query)
    if len(columns) > 1:
        raise InputError(f'--count-column "{query}" fits columns {sample.argument(columns)}')
    return columns[0]


def count_column(shape: Shape) -> int | None:
    """The column that says how many voters cast each row's ballot, if there is one."""
    sample = shape.sample
    if sample.table.options.count_column is not None:
        if (named := named_count(sample)) in shape.columns:
            raise InputError("--count-column names one of the columns that hold the ballot")
        return named
    others = [column for column in sample.columns if column not in shape.columns]
    if len(sample.contests) > 1:  # the numbers in other contests count nobody
        others = [column for column in others if is_count(sample.headings[column])]
    counts = [c for c in others if is_count(sample.headings[c]) and not _lists_voters(sample, c)]
    if len(counts) == 1:
        return counts[0]
    doubts = [c for c in others if shape.may_have_counts and _may_count(sample, c)]
    has_ids = any(is_about_the_voter(sample.headings[column]) for column in {*others} - {*doubts})
    ballots = {tuple(row[column] for column in shape.columns) for row in sample.rows}
    if counts or (doubts and not has_ids and len(ballots) == len(sample.rows)):
        columns = counts or doubts
        options = " or ".join(f"--count-column {column + 1}" for column in columns[:5])
        raise InputError(
            f"{' or '.join(map(sample.title, columns[:5]))} may say how many voters cast each"
            f" ballot; add {options}, or --count-column none if each row is one voter",
            line=sample.first_line,
        )
    for column in others:
        if is_count(sample.headings[column]) and not sample.labels(column):
            shape.notes.append(f"Each row was read as one voter: {sample.title(column)} is empty.")
    for column in doubts[:3]:
        cure = f"if {sample.title(column)} counts voters, add --count-column {column + 1}"
        shape.notes.append(f"Each row was read as one voter; {cure}.")
    return None


def _lists_voters(sample: Sample, column: int) -> bool:
    """A column headed "Voters" may hold their names, or nothing."""
    labels = sample.labels(column)
    return not any(re.search(r"^\W*\d", label) for label in labels) and len(labels) != 1


def _may_count(sample: Sample, column: int) -> bool:
    """Whole numbers under a heading that we do not know, unless they number the rows."""
    heading = sample.headings[column]
    if is_about_the_voter(heading) and key_of(heading) not in ("number", "num", "total", "#"):
        return False
    numbers = _whole_numbers(sample, column)
    return bool(numbers) and set(numbers) != {1} and not _is_serial(sample, column)


def _whole_numbers(sample: Sample, column: int) -> list[int]:
    """The cells of a column as numbers; none unless all are whole."""
    numbers = [number_in(row[column]) for row in sample.rows]
    whole = [int(n) for n in numbers if n is not None and n >= 0 and n == int(n)]
    return whole if len(whole) == len(numbers) else []


def _is_serial(sample: Sample, column: int) -> bool:
    steps = [after - before for before, after in pairwise(_whole_numbers(sample, column))]
    return set(steps) == {1} or (len(steps) > 10 and min(steps) > 0)


def note_lookalikes(shape: Shape, count: int | None) -> None:
    """Name each column that was not read, though its cells are like those that were."""
    sample = shape.sample
    usual = {key_of(label) for column in shape.columns for label in sample.labels(column)}
    alike = []
    for column in set(sample.columns) - {*shape.columns, count}:
        labels = sample.labels(column)
        fitting = sum(rows for label, rows in labels.items() if key_of(label) in usual)
        amid = shape.format == "csv-grid" and min(shape.columns) < column < max(shape.columns)
        if labels and (amid or 2 * fitting >= labels.total()) and not _is_serial(sample, column):
            alike.append(column)
    if alike:
        titles = ", ".join(map(sample.title, sorted(alike)[:5]))
        shape.notes.append(f"Not read as part of the ballot: {titles} (--rank-columns).")
