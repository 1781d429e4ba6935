"""Reports on known plans, so that the tests of how they look need no solver."""

import re
from dataclasses import replace
from html import unescape

import groundswell as gs
from groundswell.solvers.core.options import Options
from support import FOOLED_A_MIP_SOLVER

HOSTILE = (
    "</script><img src=x onerror=console.error(1)>",
    "$x^2$ & $\\nonsense{$",
    "\"'><!--<script>{{ 7 * 7 }}",
)


def words(html):
    """What a reader sees."""
    body = re.sub(r"<(script|style)\b.*?</\1>", "", html, flags=re.DOTALL)
    return " ".join(unescape(re.sub(r"<[^>]*>", "", body)).split())


def result(target, cost, bound, *plan, status=None):
    usual = "unknown" if cost is None else "optimal" if cost == bound else "feasible"
    return gs.Result(
        target=target,
        status=status or usual,
        cost=cost,
        lower_bound=bound,
        plan=plan,
        method="tree",
        seconds=0,
    )


def results(source, *found, **settings):
    scenario = gs.Scenario.of(source).with_settings(**settings)
    return gs.Results(scenario=scenario, options=Options(), results=found)


def tipped(names=("a", "b", "c")):
    """Moving 37 voters from c > b > a to b > c > a elects b; the other figures are made up."""
    a, b, c = names
    election = gs.Election(names, FOOLED_A_MIP_SOLVER.ballots)
    plan = gs.Move((c, b, a), (b, c, a), 37)
    spread = results(election, result(a, None, 20), result(b, 37, 30, plan), result(c, 0, 0))
    still = [result(a, 10, 10), result(b, 74, 74), result(c, None, None, status="infeasible")]
    return replace(spread, without_diffusion={each.target: each for each in still})


def crowded(size, voters, moves=1):
    """A random election in which every candidate has a plan, winning or not, of this many moves."""
    drawn = gs.generate("mallows:0.6", candidates=size, voters=voters, seed=1)
    names = tuple(f"Candidate {n} of the Party With a Rather Long Name" for n in range(size))
    rankings = [tuple(names[c] for c in ballot) for ballot in drawn.ballots]
    found = []
    for name in names:
        plan = [
            gs.Move(ranking, (name, *(other for other in ranking if other != name)), 1)
            for ranking in rankings
            if ranking[0] != name
        ][:moves]
        found.append(result(name, sum(move.source.index(name) for move in plan), 1, *plan))
    return results(gs.Election(names, drawn.ballots), *found)
