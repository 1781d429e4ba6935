"""The society graph, handed out as a NetworkX graph."""

from typing import Any, Unpack

from groundswell import formats
from groundswell.errors import InputError
from groundswell.formats.options import ReaderKeywords
from groundswell.keywords import spelled_out
from groundswell.model.graph import adjacency
from groundswell.naming import Names
from groundswell.scenario import Scenario


@spelled_out()
def society_graph(election: object, **reader_options: Unpack[ReaderKeywords]) -> Any:
    """The non-empty types of an election or a scenario, and who hears whom, for NetworkX.

    Nodes are text such as "young: a > b > c", with the attributes `voters`, `ranking` and, in a
    scenario, `group`. The basic diffusion gives a `Graph` of neighbours. Any other gives a
    `DiGraph` from speaker to listener, whose `weight` is the coefficient in the first round.

    Parameters
    ----------
    election
        A path, an election, a scenario, or another library's ballots.
    **reader_options
        How to read it, as for `read`.

    Returns
    -------
    networkx.Graph or networkx.DiGraph

    Raises
    ------
    InputError
        If the ballots cannot be read, or NetworkX is not installed.

    Examples
    --------
    >>> import groundswell as gs
    >>> graph = gs.society_graph({"a > b > c": 3, "b > a > c": 2, "c > a > b": 1})
    >>> list(graph.edges)
    [('a > b > c', 'b > a > c')]
    """
    try:
        import networkx
    except ImportError:
        raise InputError("this needs NetworkX: pip install 'groundswell[networkx]'") from None
    scenario = Scenario.of(formats.load(election, **reader_options))
    influence = getattr(scenario.diffusion.process, "influence", None)
    types = list(scenario.society)
    names = list(map(Names(scenario).named_type, types))
    nodes = list(map(str, names))
    graph = networkx.Graph() if influence is None else networkx.DiGraph()
    for node, name, voters in zip(nodes, names, scenario.society.values(), strict=True):
        group = {} if name.group is None else {"group": name.group}
        graph.add_node(node, voters=voters, ranking=" > ".join(name.ranking), **group)
    if influence is None:
        for own, around in enumerate(adjacency([ballot for _, ballot in types], scenario.size)):
            graph.add_edges_from((nodes[own], nodes[other]) for other in around)
        return graph
    for own, heard in enumerate(influence.hearing(types).coefficients(1)):
        unit = heard.pop(own)
        graph.add_weighted_edges_from((nodes[u], nodes[own], c / unit) for u, c in heard.items())
    return graph
