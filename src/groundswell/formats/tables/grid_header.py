"""Find the header of a table with one column a candidate, and the columns that are candidates."""

from collections import defaultdict
from itertools import combinations

from groundswell.errors import InputError
from groundswell.formats.cleaning import number_in
from groundswell.formats.contests import Contest
from groundswell.formats.tables.grid import (
    CandidateColumns,
    fits,
    holds_places,
    sampled_places,
    shaped,
)
from groundswell.formats.tables.shape import one_contest
from groundswell.formats.tables.table import LONGEST_TITLE, Sample, Table
from groundswell.formats.tables.words import (
    is_about_the_voter,
    is_count,
    is_worded_place,
    split_questions,
)

_MOST_DOUBTS = 7
"""So many doubtful columns are tried in every combination."""


def header_row(table: Table) -> int | None:
    """The row with the most names above columns of places."""
    rows = range(len(table.cells[:LONGEST_TITLE]))
    above = [_above_places(table, row) for row in rows]
    names = [sum(map(_may_be_candidate, headings)) for headings in above]
    if max(names, default=0) > 1:
        return names.index(max(names))
    # Candidates called No and Ward are known only by the rankings below them.
    for row in (row for row in rows if len(above[row]) > 1):
        sample = table.below(row)
        columns = _mended(sample, _fitting_columns(sample))
        if sum(bool(sample.labels(c)) for c in columns) > 1 and not _faults(sample, columns):
            return row
    return None


def _above_places(table: Table, row: int) -> set[str]:
    """The texts of a row that stand above places; none, if the row is itself a ballot."""
    below = table.cells[row + 1 : row + 50] + table.cells[1000:]
    names, places = set(), 0
    for column, heading in enumerate(table.cells[row] if below else ()):
        fitting = [fits(cells[column], table) for cells in below if table.marks(cells[column])]
        if is_worded_place(heading) or (number_in(heading) is not None and fits(heading, table)):
            places += 1
        elif heading and 2 * sum(fitting) >= len(fitting) > 0:
            is_name = fitting[0] or not table.marks(below[0][column])
            names.update([heading] * is_name)
    return names if len(names) > places or not any(map(number_in, names)) else set()


def _may_be_candidate(heading: str) -> bool:
    return bool(heading) and not is_about_the_voter(heading) and not is_count(heading)


def headed(sample: Sample) -> CandidateColumns:
    """The candidates below a header."""
    columns = _fitting_columns(sample)
    headings = [sample.headings[column] for column in columns]
    questions: dict[str, list[int]] = defaultdict(list)
    for column, heading, (question, _) in zip(
        columns, headings, split_questions(headings), strict=True
    ):
        # A short text before a dash may as well be a party.
        if question and (heading.endswith("]") or len(question.split()) > 2):
            questions[question].append(column)
    if asked := {
        Contest(question): rows
        for question, rows in questions.items()
        if len(rows) > 1 and any(map(sample.labels, rows))
    }:
        return shaped(sample, one_contest(sample, asked))
    names = [column for column in columns if not sample.headings[column].endswith("?")]
    columns = _mended(sample, names if len(names) > 1 else columns)
    if sample.table.options.format is None and _is_transposed(sample, columns):
        cause = "each column ranks the rows, but each row should be a ballot; transpose the table"
        raise InputError(f"{cause}, or insist with --format csv-grid", line=sample.first_line)
    if sample.table.options.format is None and _may_be_marks(sample, columns):
        cure = "if each row is one mark, head the columns Voter, Candidate and Rank"
        cause = (
            f"the rows do not look like rankings; {cure}; if each is a ballot, --format csv-grid"
        )
        raise InputError(cause, line=sample.first_line)
    return _with_the_unranked(sample, columns)


def _may_be_marks(sample: Sample, columns: list[int]) -> bool:
    """Two candidates have no third place; but a voter's id beside a rank may well be 3."""
    others = (
        c for c in sample.columns if c not in columns and _may_be_candidate(sample.headings[c])
    )
    if len(columns) != 2 or not any(sample.labels(c).total() == len(sample.rows) for c in others):
        return False
    return 3 * _faults(sample, columns) >= len(sample.rows)


def _fitting_columns(sample: Sample) -> list[int]:
    """Those that hold places, or nothing but the other labels that such columns hold."""
    named = [c for c, heading in enumerate(sample.headings) if _may_be_candidate(heading)]
    named = sorted({*named, *(column for column in sample.columns if _is_letter(sample, column))})
    filled = [column for column in named if holds_places(sample, column)]
    usual = {label for column in filled for label in sample.labels(column)}
    return [
        column
        for column in named
        if column in filled
        or all(label in usual or fits(label, sample.table) for label in sample.labels(column))
    ]


def _is_letter(sample: Sample, column: int) -> bool:
    """After L and M, the heading N is no count."""
    return column > 0 and "".join(sample.headings[column - 1 : column + 1]).lower() == "mn"


def _faults(sample: Sample, columns: list[int]) -> int:
    """How many rows are not rankings 1, 2, 3 and on in these columns."""
    rows = sampled_places(sample, columns)
    return sum(sorted(places) != list(range(1, len(places) + 1)) for places in rows)


def _mended(sample: Sample, columns: list[int]) -> list[int]:
    """The columns, with more or fewer if only that makes the rows rankings.

    Candidates may be called Ward or No, and a column of small numbers may be no candidate.
    """
    rows, found = len(sample.rows), _faults(sample, columns)
    others = [c for c in sample.columns if c not in columns and sample.headings[c]]
    others = [c for c in others if holds_places(sample, c) and _joins(sample, columns, c)]
    doubts = [column for column in others if not _numbers_the_rows(sample, column)][:_MOST_DOUBTS]
    for more in (more for size in range(len(doubts), 0, -1) for more in combinations(doubts, size)):
        trial = sorted([*columns, *more])
        # A column that says 4 on every row may be a ward as well as a last place.
        varies = all(
            list(sample.labels(column).values()) != [rows]
            or is_worded_place(*sample.labels(column))
            for column in more
        )
        left = _faults(sample, trial)
        rest = [
            column for column in trial if not is_count(sample.headings[column]) or column in columns
        ]
        if rest != trial and _faults(sample, rest) <= left:
            continue  # counts that happen to fit
        if 10 * left < found or (left == found and varies and 4 * left <= rows):
            return trial
    trials = [columns[1:], columns[:-1]] if len(columns) > 2 and 2 * found >= rows > 5 else []
    return next((trial for trial in trials if 10 * _faults(sample, trial) < found), columns)


def _numbers_the_rows(sample: Sample, column: int) -> bool:
    cells = [row[column] for row in sample.rows]
    return len(cells) > 2 and cells == [str(number + 1) for number in range(len(cells))]


def _joins(sample: Sample, columns: list[int], other: int) -> bool:
    """A candidate's place is seldom also another's."""
    pairs = zip(sampled_places(sample, [other]), sampled_places(sample, columns), strict=True)
    clashes = [own[0] in places for own, places in pairs if own]
    return 4 * sum(clashes) <= len(clashes)


def _with_the_unranked(sample: Sample, columns: list[int]) -> CandidateColumns:
    """An empty column among the candidates is one, whatever its name. Beside them it may be."""
    empty = [c for c in sample.columns if sample.headings[c] and not sample.labels(c)]
    first, last = min(columns, default=0), max(columns, default=0)
    shape = shaped(sample, sorted({*columns, *(c for c in empty if first < c < last)}))
    for column in {first - 1, last + 1}.intersection(sample.columns):
        is_last_place = holds_places(sample, column) and not _faults(
            sample, sorted([*columns, column])
        )
        if sample.headings[column] and (column in empty or is_last_place):
            shape.notes.append(f"Not read as a candidate: {sample.title(column)} (--rank-columns).")
    return shape


def _is_transposed(sample: Sample, columns: list[int]) -> bool:
    ranking = [str(place) for place in range(1, len(sample.rows) + 1)]
    by_column = all(sample.labels(column).keys() == set(ranking) for column in columns)
    by_row = all(len(set(places)) == len(places) for places in sampled_places(sample, columns))
    return by_column and not by_row and len(ranking) > 2
