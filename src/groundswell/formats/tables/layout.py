"""Find a table's header and shape."""

from groundswell.errors import InputError
from groundswell.formats.cleaning import key_of, number_in
from groundswell.formats.tables import (
    forms,
    grid,
    grid_header,
    mark_rows,
    nsw,
    ovals,
    rank_header,
    rankings,
    ranks,
    senate,
    votekit,
)
from groundswell.formats.tables.columns import chosen, named_count
from groundswell.formats.tables.shape import Shape
from groundswell.formats.tables.table import LONGEST_TITLE, Sample, Table
from groundswell.formats.tables.words import is_about_the_voter, is_count, places_in, rank_heading

_GRIDS = ("csv-grid", "csv-scores")


def find_shape(tables: list[Table]) -> Shape | None:
    """The shape that a header shows under any separator; else what the cells suggest."""
    for table in filter(ranks.listed_names, tables):
        sample = table.below(0)
        return _as_told(sample) if table.options.rank_columns else rank_header.headed(sample)
    for table in tables:
        if shape := _of_a_program(table) or _headed(table):
            return shape
    table = tables[0]
    if not table.cells:
        return None
    if table.options.rank_columns:
        return _as_told(_plain_sample(table))
    if table.options.format not in _GRIDS and (shape := rank_header.unheaded(table)):
        return shape
    return rankings.found_in(table) or _bare_numbers(_plain_sample(table))


def _of_a_program(table: Table) -> Shape | None:
    """The layouts that their headings give away. No option reads these as another shape."""
    for found_in in (votekit.found_in, senate.found_in, nsw.found_in, ovals.found_in):
        if shape := found_in(table):
            return shape
    if table.options.rank_columns or table.options.format in ("csv-ranks", "csv-scores"):
        return None
    return forms.better_voting(table) or forms.qualtrics(table)


def _headed(table: Table) -> Shape | None:
    format = table.options.format
    of_ranks = None if format in _GRIDS else rank_header.header_row(table)
    may_guess = of_ranks is None and format not in _GRIDS and not table.options.rank_columns
    if may_guess and (numbered := rank_header.below_numbers(table)):
        return numbered
    if of_ranks is None:
        table.look_further()
        is_told = table.options.rank_columns or format in ("csv-ranks", "csv-grid")
        if not is_told and (marks := mark_rows.found_in(table)):
            return marks
    of_grid = None if format == "csv-ranks" else grid_header.header_row(table)
    # A form's cells say "1st choice" too: such a row is a header only if no names stand above.
    if of_grid is not None and of_grid != of_ranks and not _above_names(table, of_ranks):
        sample = table.below(of_grid)
        if table.options.rank_columns:
            return _as_told(sample)
        shape = grid_header.headed(sample)
        shape.columns = [column for column in shape.columns if column != named_count(sample)]
        return shape if shape.columns else None
    if of_ranks is None:
        return None
    sample = table.below(of_ranks)
    return _as_told(sample) if table.options.rank_columns else rank_header.headed(sample)


def _above_names(table: Table, row: int | None) -> bool:
    """Whether the rank headings in a row stand above names, rather than above more places."""
    if row is None:
        return False
    sample = table.below(row)
    columns = [column for column in sample.columns if rank_heading(sample.headings[column])]
    filled = [column for column in columns if sample.labels(column)]
    return bool(filled) and not any(grid.holds_places(sample, column) for column in filled)


def _plain_sample(table: Table) -> Sample:
    """Below the first full row, unless that row is much like the others."""
    filled = [sum(map(bool, cells)) for cells in table.cells[:LONGEST_TITLE]]
    first = next(row for row, cells in enumerate(filled) if cells >= min(2, max(filled)))
    top = [key_of(cell) for cell in table.cells[first] if cell]
    below = {key_of(cell) for cells in table.cells[first + 1 :] for cell in cells}
    words = [key for key in top if number_in(key) is None]
    counting = top == [str(number) for number in range(1, len(top) + 1)]
    is_header = below.isdisjoint(words) if words else counting and not table.cells[first][0]
    return table.below(first) if is_header else table.headless(first)


def _as_told(sample: Sample) -> Shape:
    columns, format = chosen(sample), sample.table.options.format
    if len(columns) == 1 and (separator := rankings.separator_in(sample, columns[0], ">;,")):
        return rankings.RankingColumn(sample, columns, separator=separator)
    places = {h.place for column in columns if (h := rank_heading(sample.headings[column]))}
    if format not in ("csv-ranks", *_GRIDS) and len(places) < len(columns):
        labels = [label for column in columns for label in sample.labels(column)]
        if 2 * sum(bool(places_in(label)) for label in labels) > len(labels):
            _require_names(sample, columns)
            format = "csv-grid"
    return grid.shaped(sample, columns) if format in _GRIDS else ranks.RankColumns(sample, columns)


def _bare_numbers(sample: Sample) -> Shape | None:
    """With `--format`, the user has said which shape a table of nothing but numbers has."""
    format = sample.table.options.format
    columns = [
        column
        for column, heading in enumerate(sample.headings)
        if sample.labels(column) and column != named_count(sample)
        if heading or sample.header_width is None
        if not is_about_the_voter(heading) and not is_count(heading)
    ]
    if len(columns) < 2:
        return None
    if format in ("csv-ranks", *_GRIDS):
        shape = (
            grid.shaped(sample, columns) if format in _GRIDS else ranks.RankColumns(sample, columns)
        )
        if sample.header_width is None:
            shape.notes.append("The table has no header: its first row was read as a ballot.")
        return shape
    if all(grid.holds_places(sample, column) for column in columns[1:]):
        _require_names(sample, columns)
    return None


def _require_names(sample: Sample, columns: list[int]) -> None:
    if not any(sample.headings[c] and not sample.headings[c].isdecimal() for c in columns):
        raise InputError(
            "the table holds only numbers. If they are candidates, best first, add --format"
            " csv-ranks; if they are each candidate's place, add --format csv-grid",
            line=sample.first_line,
        )
