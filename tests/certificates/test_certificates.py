"""Certificates: true ones hold, and nothing makes the checker accept a false claim."""

import ast
import json
import subprocess
import sys
from collections import Counter
from copy import deepcopy
from dataclasses import replace
from pathlib import Path
from random import Random

import pytest

import groundswell as gs
from command_line import STORED, groundswell
from groundswell.api.certifying import save_certificate
from groundswell.certificates import checker, contest_of
from groundswell.certificates.checker import Claim, Refused, check
from groundswell.solvers.irv.certificate import certify
from support import ROOT, random_election, real_election, reference

TREES = ROOT / "examples" / "trees.abif"
SAMPLE = STORED / "certificate-1.json"
ACTIONS = [
    "replace",
    "replace",
    "add",
    "delete",
    "shift",
    "add,delete",
    "shift,delete",
    "shift,add",
]


def certified(election, **settings):
    found = gs.margin(election, rule="irv", time_limit=0, **settings)
    names = found.scenario.candidates
    winner = names.index(found.winners[0]) if len(found.winners) == 1 else None
    certificate = json.loads(json.dumps(certify(found.scenario, winner, found.lower_bound)))
    return found, contest_of(found.scenario), certificate


def seeded(seed):
    random = Random(seed)
    size, types, heaviest = random.randint(2, 6), random.randint(2, 14), random.choice([3, 60, 999])
    election = random_election(random, size, types, heaviest, random.random() < 0.6)
    settings = {"action": random.choice(ACTIONS), "tie_break": random.choice(["any", "index"])}
    return certified(election, **settings)


def mutate(value, random):
    """Change, drop or repeat one thing somewhere inside a list or an object."""
    key = random.choice(list(value) if isinstance(value, dict) else range(len(value)))
    inner = value[key]
    if isinstance(inner, list | dict) and inner and random.random() < 0.9:
        mutate(inner, random)
    elif isinstance(inner, int) and random.random() < 0.8:
        value[key] = random.choice([0, inner + 1, inner - 1, 2 * inner, -inner, 10**30])
    elif isinstance(value, list) and random.random() < 0.6:
        value[key : key + 1] = random.choice([[], [inner, deepcopy(inner)]])
    else:
        value[key] = random.choice([None, True, 0.5, float("nan"), "1", [], {}, [[]]])


@pytest.fixture(scope="module")
def trees():
    return certified(TREES)


@pytest.mark.parametrize(
    "seeds", [range(60), pytest.param(range(60, 1000), marks=pytest.mark.slow)], ids=len
)
def test_the_margin_is_certified_and_no_forgery_proves_one_more(seeds):
    for seed in seeds:
        found, contest, certificate = seeded(seed)
        assert check(contest, certificate).bound == found.margin, seed
        random = Random(seed)
        for changes in [0, *[1, 2, 4] * 5] if found.margin else []:
            forged = deepcopy(certificate) | {"bound": found.margin + 1}
            for _ in range(changes):
                mutate({"proofs": forged["proofs"]}, random)
            with pytest.raises(Refused):
                check(contest, forged)


@pytest.mark.parametrize("case", reference("irv-margins.jsonl"), ids=lambda case: case["file"])
def test_real_margins_are_certified(case):
    found, contest, certificate = certified(real_election(case["file"]))
    assert check(contest, certificate) == Claim(found.winners[0], case["margin"])


def test_a_margin_that_only_whole_ballots_give_is_certified_with_a_split():
    found, contest, certificate = seeded(122)
    assert any("round" in step for proof in certificate["proofs"] for step in proof["steps"])
    assert check(contest, certificate).bound == found.margin


def test_a_winner_who_cannot_be_unseated_is_certified():
    _, contest, certificate = certified(gs.Election.from_rankings({"a>b>c": 3}), action="delete")
    assert check(contest, certificate) == Claim("a", None)
    with pytest.raises(Refused):
        check(contest._replace(ballots={(0, 1, 2): 3, (1, 0, 2): 1}), certificate)


def test_every_missing_step_and_proof_is_refused(trees):
    _, contest, certificate = trees
    for index, proof in enumerate(certificate["proofs"]):
        for place in range(len(proof["steps"])):
            cut = deepcopy(certificate)
            del cut["proofs"][index]["steps"][place]
            with pytest.raises(Refused):
                check(contest, cut)
        others = [each for each in certificate["proofs"] if each is not proof]
        with pytest.raises(Refused, match="no proof for"):
            check(contest, certificate | {"proofs": others})


@pytest.mark.parametrize(("times", "cause"), [(0, "does not rule out"), (-1, "no whole number")])
def test_an_altered_multiplier_is_refused(trees, times, cause):
    contest, certificate = deepcopy(trees[1:])
    leaf = next(step for step in certificate["proofs"][0]["steps"] if "leads" in step)
    leaf["leads"][0][2] = times
    with pytest.raises(Refused, match=cause):
        check(contest, certificate)


def test_a_claim_one_too_high_is_refused(trees):
    _, contest, certificate = trees
    with pytest.raises(Refused, match=r"in the proof for \w+, at step \d+, the leaf does not"):
        check(contest, certificate | {"bound": 12})


def test_ballots_one_change_closer_are_refused(trees):
    found, contest, certificate = trees
    move, ballots = found[0].plan[0], Counter(contest.ballots)
    ballots[tuple(map(contest.candidates.index, move.source))] -= 1
    ballots[tuple(map(contest.candidates.index, move.destination))] += 1
    with pytest.raises(Refused, match="does not rule out"):
        check(contest._replace(ballots=ballots), certificate)


@pytest.mark.parametrize(
    "other",
    [{"actions": frozenset({"add"})}, {"tie_break": "index"}, {"candidates": list("abcd")}],
    ids=lambda other: next(iter(other)),
)
def test_a_certificate_for_other_settings_is_refused(trees, other):
    with pytest.raises(Refused, match=r"it is for (an)?other"):
        check(trees[1]._replace(**other), trees[2])


def test_the_stored_certificate_still_holds(trees):
    verification = gs.verify(TREES, trees[0], certificate=SAMPLE)
    assert (verification.valid, verification.certified) == (True, Claim("Maple", 11))


def test_verify_wants_the_bound_that_the_results_claim(tmp_path):
    weaker = replace(gs.margin(TREES, rule="irv"), lower_bound=6)
    save_certificate(weaker, path := tmp_path / "proof.json")
    assert gs.verify(TREES, weaker, certificate=path).certified == Claim("Maple", 6)
    (fault,) = gs.verify(TREES, gs.margin(TREES, rule="irv"), certificate=path).faults
    assert "proves a bound of 6, and the results claim 11" in fault


@pytest.fixture
def saved(tmp_path):
    done = groundswell("margin", TREES, "--rule", "irv", "--time-limit", 0, "--json")
    (path := tmp_path / "margin.json").write_text(done.out)
    return path


def test_the_command_exits_with_1_for_a_false_certificate(saved, tmp_path):
    document = groundswell("verify", TREES, saved, "--certificate", SAMPLE, "--json").json
    assert document["certified"] == {"winner": "Maple", "bound": 11}
    (forged := tmp_path / "forged.json").write_text(SAMPLE.read_text().replace(": 11,", ": 12,"))
    done = groundswell("verify", TREES, saved, "--certificate", forged)
    assert (done.code, "the certificate does not hold" in done.out) == (1, True)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ('{"certificate": "irv-margin", "for', "is cut short"),
        ("[" * 100_000, "not JSON"),
        ('{"results": []}', "this is no certificate"),
        ('{"certificate": "irv-margin", "format": 2}', "upgrade Groundswell"),
    ],
    ids=["cut", "deep", "other", "newer"],
)
def test_a_file_that_is_no_certificate_gets_one_message(saved, tmp_path, text, cause):
    (path := tmp_path / "proof.json").write_text(text)
    assert cause in groundswell("verify", TREES, saved, "--certificate", path).refusal


@pytest.mark.parametrize(
    ("settings", "cause"),
    [
        ({"rule": "borda"}, "for the rule borda"),
        ({"diffusion": "sync"}, "under diffusion"),
        ({"action": "swap"}, "for the action swap"),
        ({"unique": True}, "for --unique"),
        ({"turnout": 0.9}, "under turnout"),
    ],
)
def test_settings_with_no_certificate_are_named(trees, settings, cause):
    with pytest.raises(gs.InputError, match=f"there is no certificate {cause}"):
        gs.verify(TREES, trees[0], certificate=SAMPLE, **settings)


def test_the_checker_imports_only_the_standard_library():
    nodes = list(ast.walk(ast.parse(Path(checker.__file__).read_text())))
    modules = {node.module for node in nodes if isinstance(node, ast.ImportFrom)}
    modules |= {name.name for node in nodes if isinstance(node, ast.Import) for name in node.names}
    assert {module.split(".")[0] for module in modules} <= sys.stdlib_module_names


def test_verifying_loads_neither_numba_nor_or_tools(saved):
    program = (
        "import sys, groundswell as gs; election, results, proof = sys.argv[1:];"
        "assert gs.verify(election, results, certificate=proof).certified;"
        "assert not {'numba', 'ortools'} & set(sys.modules)"
    )
    subprocess.run([sys.executable, "-c", program, TREES, saved, SAMPLE], check=True)
