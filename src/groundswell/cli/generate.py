from shlex import quote
from typing import Annotated

from groundswell.cli.bundles import Option
from groundswell.cli.output import tell
from groundswell.errors import InputError

CULTURE_HELP = (
    "ic (impartial culture, the default), uneven, mallows:PHI, urn:ALPHA, single-peaked or"
    " euclidean:DIMENSIONS. A parameter that is left out is 0.5, 0.1 and 2 in turn."
)
GRAPH_HELP = (
    'Build the paper\'s Theorem 1 from this graph: a file of edges, or edges such as "1-2,2-3".'
)
ASK = "--target p --rule plurality --diffusion optimistic --budget 0"


def generate(
    *,
    culture: Annotated[str | None, Option(metavar="NAME", help=CULTURE_HELP)] = None,
    candidates: Annotated[int | None, Option(metavar="M", help="How many candidates.")] = None,
    voters: Annotated[int | None, Option(metavar="N", help="How many voters.")] = None,
    seed: Annotated[int, Option(metavar="N", help="The same seed gives the same election.")] = 0,
    graph: Annotated[str | None, Option(metavar="EDGES", help=GRAPH_HELP)] = None,
    cover: Annotated[
        int | None, Option(metavar="K", help="With --graph, the size of the vertex cover.")
    ] = None,
    output: Annotated[
        str, Option("--output", "-o", metavar="OUT", help="The file to write: .soc or .csv.")
    ],
) -> None:
    """Draw a synthetic election of complete rankings, or build a hard one from a graph."""
    from groundswell import formats
    from groundswell.studies import cultures
    from groundswell.studies.hardness import vertex_cover_election

    if graph is not None and cover is not None and (culture, candidates, voters) == (None,) * 3:
        election = vertex_cover_election(graph, cover)
    elif candidates is not None and voters is not None and (graph, cover) == (None, None):
        name = "ic" if culture is None else culture
        election = cultures.generate(name, candidates=candidates, voters=voters, seed=seed)
    else:
        raise InputError("give either --candidates and --voters, or only --graph and --cover")
    formats.write(election, output)
    sizes = f"voters: {election.voters:,}; distinct ballots: {len(election.ballots):,}"
    tell(f"Saved {output} ({sizes})")
    if graph is not None:
        command = f"groundswell solve {quote(output)} {ASK}"
        tell(f"A cover of size {cover} exists exactly if p wins in: {command}")
