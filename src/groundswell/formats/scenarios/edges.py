"""Networks between groups: an edge list in a file, a NetworkX graph, or rows in Python."""

import csv
import os
import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from difflib import get_close_matches
from functools import lru_cache, partial
from io import StringIO
from itertools import islice
from operator import itemgetter
from pathlib import Path
from typing import Any, NamedTuple

from groundswell.diffusion.influence import Arc
from groundswell.errors import InputError, unknown
from groundswell.formats.cleaning import key_of
from groundswell.formats.scenarios import networkx_edges, values
from groundswell.formats.scenarios.context import Context
from groundswell.formats.scenarios.reading import read_text
from groundswell.formats.scenarios.values import Places
from groundswell.model.conditions import Exact

COLUMNS = ("source", "target", "weight", "probability")
SYNONYMS = {
    **dict.fromkeys(("from", "speaker"), "source"),
    **dict.fromkeys(("to", "listener"), "target"),
    **dict.fromkeys(("influence", "strength"), "weight"),
    **dict.fromkeys(("chance", "prob"), "probability"),
}
DELIMITERS = ",;\t| "
LONGEST_TITLE = 100


def read_network(network: Any, groups: Places, context: Context) -> list[Arc]:
    if isinstance(network, str | os.PathLike):
        return _edge_list(context.path(Path(network)), groups, context)
    if hasattr(network, "is_directed"):
        network = _graph_rows(network)
    if not isinstance(network, Iterable) or isinstance(network, Mapping):
        raise InputError("must be the path of an edge list, a NetworkX graph or a list of arcs")
    arc, arcs = _arc_reader(groups, str), []
    for row in network:
        try:
            if not isinstance(row, list | tuple) or not 2 <= len(row) <= len(COLUMNS):
                raise InputError("an arc is (source, target[, weight[, probability]])")
            arcs.append(arc(*("" if cell is None else str(cell) for cell in row)))
        except InputError as error:
            raise InputError(f"in {row!r:.80}, {error.cause}") from None
    return arcs


def _graph_rows(graph: Any) -> Iterator[tuple[Any, ...]]:
    """An undirected edge is an arc each way."""
    both_ways = not graph.is_directed()
    for source, target, attributes in graph.edges(data=True):
        numbers = attributes.get("weight"), attributes.get("probability")
        yield source, target, *numbers
        if both_ways and source != target:
            yield target, source, *numbers


class Layout(NamedTuple):
    delimiter: str
    header: Sequence[str]
    skipped: int
    """The number of lines before the first arc."""


def _edge_list(file: Path, groups: Places, context: Context) -> list[Arc]:
    text = read_text(file, context.reader_options.get("encoding"), context.notes)
    if networkx_edges.recognises(text):
        context.notes.append(networkx_edges.DIRECTED.format(file.name))
        text = networkx_edges.as_table(text, groups, str(file))
    lines = StringIO(text)
    layout = _layout(list(islice(lines, LONGEST_TITLE)), groups, str(file))
    lines.seek(0)
    rows = _rows(islice(lines, layout.skipped, None), layout.delimiter)
    header, width = layout.header, len(layout.header)
    cells = itemgetter(*(header.index(name) if name in header else width for name in COLUMNS))
    kind = header.index("type") if "type" in header else width
    arc, arcs = _arc_reader(groups, _as_decimal), []
    try:
        for row in rows:
            if len(row) > width and "".join(row[width:]).strip() and not _is_remark(row, groups):
                raise InputError(f"the row has {len(row)} cells, but there are {width} columns")
            if row and (row[0] in groups or not _is_remark(row, groups)):
                row[width:] = [""] * (width + 1)
                source, target, *numbers = cells(row)
                arcs.append(arc(source, target, *numbers))
                if _is_undirected(row[kind]) and groups[source] != groups[target]:
                    arcs.append(arc(target, source, *numbers))
    except (InputError, csv.Error) as error:
        raise InputError(str(error), str(file), layout.skipped + rows.line_num) from None
    gephi = (
        ("type", "id", "label", "timeset")
        if kind < width and arcs and "directed" in text.lower()
        else ()
    )
    if others := [name for name in header if name and name not in (*COLUMNS, *gephi)]:
        context.notes.append(f"{file.name}: these columns are unused: {', '.join(others)}.")
    if not arcs:
        context.notes.append(f"{file.name} lists no arc, so nobody hears anybody else.")
    return arcs


@lru_cache(64)
def _is_undirected(kind: str) -> bool:
    """Gephi says so row by row. Under the same heading, others say "friend" or "colleague"."""
    kind = key_of(kind)
    if kind not in ("directed", "undirected") and get_close_matches(
        kind, ["undirected"], cutoff=0.8
    ):
        raise InputError(unknown("type of edge", kind, ["Directed", "Undirected"]))
    return kind in ("undirected", "mutual")


def _rows(lines: Iterable[str], delimiter: str) -> Any:
    return csv.reader(lines, delimiter=delimiter, skipinitialspace=True)


def _is_remark(row: Sequence[str], groups: Places) -> bool:
    """Whether the row is blank or a comment."""
    text = "".join(row).strip()
    return not text or (text.startswith(("#", "```")) and row[0].strip() not in groups)


def _layout(opening: Sequence[str], groups: Places, file: str) -> Layout:
    """Find the header, below any title. A list may lack one if it starts with an arc."""
    first = None
    for number, line in enumerate(opening):
        for delimiter in DELIMITERS:
            cells = [cell.strip() for cell in next(_rows([line[:10_000]], delimiter), [])]
            names = [SYNONYMS.get(cell.lower(), cell.lower()) for cell in cells]
            if _is_remark(cells, groups):
                break
            is_prose = delimiter == " " and not set(names) <= set(COLUMNS)
            if {"source", "target"} <= set(names) and not is_prose:
                return Layout(delimiter, _header(names, file, number + 1), number + 1)
            if first is None and len(cells) > 1 and {*cells[:2]} <= groups.keys():
                return Layout(delimiter, COLUMNS, number)
        else:
            first = number if first is None else first
    if first is not None and {"source", "target"} & set(_words(opening[first])):
        _header(_words(opening[first]), file, first + 1)
    cause = "an edge list starts with the header source,target[,weight][,probability]"
    raise InputError(cause, file, (first or 0) + 1)


def _words(line: str) -> list[str]:
    return re.findall(r"\w+", line.lower())


def _header(names: list[str], file: str, line: int) -> list[str]:
    while not names[-1]:
        names.pop()
    for name in names:
        if name not in COLUMNS and get_close_matches(name, COLUMNS, cutoff=0.7):
            raise InputError(unknown("column", name, COLUMNS), file, line)
        if name in COLUMNS and names.count(name) > 1:
            raise InputError(f'there are two columns "{name}"', file, line)
    return names


def _as_decimal(cell: str) -> str:
    """A number as a spreadsheet may show it: 0,5 or 50%."""
    if re.fullmatch(r"[1-9]\d{0,2},\d{3}", cell):
        raise InputError(f'the comma in "{cell}" is ambiguous; use a decimal point, or no mark')
    number = re.sub(r"^(\d+),(\d+\s*%?)$", r"\1.\2", cell)
    return re.sub(r"\s*%$", "e-2", number)


def _arc_reader(groups: Places, respell: Callable[[str], str]) -> Callable[..., Arc]:
    """A function from the cells of a row to its arc, which reads a repeated number only once."""

    def number(column: str, read: Callable[[str], Exact], default: Any, cell: str) -> Any:
        try:
            return read(respell(cell.strip())) if cell.strip() else default
        except InputError as error:
            raise InputError(f"{column}: {error.cause}") from None

    strength = lru_cache(4096)(partial(number, "weight", values.amount, 1))
    chance = lru_cache(4096)(partial(number, "probability", values.share, None))

    def arc(source: str, target: str, weight: str = "", probability: str = "") -> Arc:
        return groups[source], groups[target], strength(weight), chance(probability)

    return arc
