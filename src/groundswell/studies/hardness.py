"""The election of the paper's Theorem 1, which turns Vertex Cover into an order of diffusion."""

import os
import re
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from groundswell import limits
from groundswell.errors import InputError
from groundswell.formats.scenarios.reading import read_text
from groundswell.model.ballots import Ranking
from groundswell.model.election import Election

X, Y, Z = 10, 100, 1000
"""The paper's weights of a vertex's three types."""
HEADINGS = ({"source", "target"}, {"from", "to"})
COMMENT = re.compile(r"#(?!N/A|[A-Z/0]+[!?]).*")
"""A spreadsheet's error value is none."""


def vertex_cover_election(graph: Any, k: int) -> Election:
    """Build the election in which p can win exactly when k vertices cover a graph's edges.

    To win is to be a plurality winner, with no campaign, for some order of diffusion one type at a
    time. This is Theorem 1 of Faliszewski, Gonen, Koutecký and Talmon.

    Parameters
    ----------
    graph
        Pairs of vertices, a NetworkX graph, text such as "1-2, 2-3", or the path of a file with an
        edge on each line. Direction and repeated edges do not count.
    k
        The most vertices in the cover.

    Returns
    -------
    Election
        Its candidates are c, d, e, p, and two more for each vertex: a_NAME and b_NAME.

    Raises
    ------
    InputError
        For a graph with no edge, an edge that does not join two vertices, or a k below 0.

    Examples
    --------
    >>> import groundswell as gs
    >>> path = gs.vertex_cover_election("1-2, 2-3", k=1)
    >>> gs.solve(path, "p", rule="plurality", diffusion="optimistic", budget=0).status
    'optimal'
    """
    if isinstance(k, bool) or not isinstance(k, int) or k < 0:
        raise InputError(f"k must be a whole number from 0, not {k!r}")
    edges = {frozenset(edge): edge for edge in _edges(graph)}.values()
    vertices = list(dict.fromkeys(vertex for edge in edges for vertex in edge))
    if not vertices:
        raise InputError("the graph has no edge")
    limits.CANDIDATES.check(4 + 2 * len(vertices))

    def ballot(top: str, *marked: str) -> Ranking:
        """The order of each vertex's pair of candidates keeps its types away from all others."""
        pairs = [(f"a_{v}", f"b_{v}")[:: -1 if v in marked else 1] for v in vertices]
        return (*top, *(name for pair in pairs for name in pair), *({"c"} - set(top)))

    voters: dict[Ranking, int] = {}
    for vertex in vertices:
        voters |= {ballot("dpe", vertex): Z, ballot("dep", vertex): Y, ballot("edp", vertex): X}
    for edge in edges:
        voters |= {ballot("edp", *edge): 1, ballot("epd", *edge): X + 3}
        voters[ballot("ped", *edge)] = X + 5
    # Three types with no neighbours set the scores. The paper squares the sum; twice is enough.
    large = 2 * sum(voters.values())
    voters[ballot("cepd")] = large
    voters[ballot("pcde")] = large - (2 * X + 9) * len(edges)
    voters[ballot("dcep")] = large - (Y + Z) * len(vertices) - min(k, len(vertices)) * X
    return Election.from_rankings(voters, ballot("cdep"))


def _edges(graph: Any) -> Iterable[tuple[str, str]]:
    if isinstance(graph, str | os.PathLike):
        return _written(graph)
    if not isinstance(graph, Iterable):
        raise InputError(f"a graph is pairs of vertices, text or a path, not {graph!r:.60}")
    return map(_edge, graph.edges() if hasattr(graph, "edges") else graph)


def _written(graph: str | os.PathLike[str]) -> Iterable[tuple[str, str]]:
    if isinstance(graph, str) and re.fullmatch(r"(\s*\w+\s*-\s*\w+\s*([,;]|\s|$))+", graph):
        yield from map(_edge, re.findall(r"(\w+)\s*-\s*(\w+)", graph))
        return
    file = os.fspath(graph)
    if not os.path.isfile(file):  # noqa: PTH113 (a Path raises for text too long to be a name)
        raise InputError('no such file; give a file of edges, or edges such as "1-2,2-3"', file)
    rows = list(map(_cells, read_text(Path(file)).splitlines()))
    headings = (n for n, row in enumerate(rows, 1) if {*map(str.lower, row)} in HEADINGS)
    start = next(headings, 0)  # what stands above a heading is a title
    for number, ends in enumerate(rows[start:], start + 1):
        try:
            yield from [_edge(ends)] if ends else []
        except InputError as error:
            raise InputError(error.cause, file, number) from None


def _cells(line: str) -> list[str]:
    """NetworkX ends each line of an edge list with the edge's attributes: "{}"."""
    text = COMMENT.sub("", line).replace('"', "").strip().removesuffix("{}")
    ends = re.findall(r"[^\s,;#]+|#", text)
    if len(ends) == 1 or ends[1:2] == ["-"]:
        return [end.strip() for end in text.split("-")]
    return ends


def _edge(given: Any) -> tuple[str, str]:
    ends = [str(end) for end in given] if isinstance(given, Iterable) else []
    if isinstance(given, str) or len(ends) != 2 or ends[0] == ends[1] or not all(ends):
        raise InputError(f"an edge joins two different vertices, but found {given!r:.60}")
    return ends[0], ends[1]
