"""Presburger arithmetic on Z3, against the integer program.

Each problem is asked twice: does the optimum that `solve` proves suffice, and does one less?
"""

import json
from collections import defaultdict
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from time import perf_counter

import z3

import groundswell as gs
from benchmarks.table import REFERENCE, print_table

POSITIONAL, MAJORITY_GRAPH = ("plurality", "borda", "veto"), ("copeland", "condorcet", "smith")
SMALL_SECONDS, STUDY_SECONDS = 1, 3
EACH = 3
"""Small cases of each size, schedule and kind of rule."""
STUDY = {3: 5, 4: 2}
"""How many of the study's elections of 1,000 voters, for each number of candidates."""


def run():
    print(f"Z3 {z3.get_version_string()}, on one thread.\n")
    print(f"Small cases, with {SMALL_SECONDS} s a question:\n")
    measures = ["Questions", "Agree", "Disagree", "Too slow", "Median s"]
    print_table(["Candidates", "Diffusion", *measures], _small_rows())
    print(f"Impartial culture, 1,000 voters, Borda, shifts, sync; {STUDY_SECONDS} s a question:\n")
    print_table(["Candidates", "Solver", *measures], _study_rows())


def _small_rows():
    groups = defaultdict(lambda: defaultdict(list))
    for case in map(json.loads, (REFERENCE / "small-cases.jsonl").read_text().splitlines()):
        if case["cost"] and case["rule"] in POSITIONAL + MAJORITY_GRAPH:
            kinds = groups[len(case["candidates"]), case["diffusion"]]
            kinds[case["rule"] in POSITIONAL].append(case)
    for key, kinds in sorted(groups.items()):
        answers = []
        for case in (case for cases in kinds.values() for case in _spread(cases)):
            election = gs.Election.from_rankings(case["voters"], case["candidates"])
            keys = ("target", "rule", "diffusion", "action", "unique")
            question = {key: case[key] for key in keys if key in case}
            answers += _asked(_by_z3, election, question, SMALL_SECONDS)
        yield [*key, *_measures(answers, SMALL_SECONDS)]


def _spread(cases):
    return cases[:: max(1, len(cases) // EACH)][:EACH]


def _study_rows():
    solvers = {"Z3": _by_z3, "the paper's ILP": _by("paper"), "the default": _by("auto")}
    for size, count in STUDY.items():
        elections = [gs.generate(candidates=size, voters=1000, seed=seed) for seed in range(count)]
        dearest = [max(gs.solve(e, time_limit=0), key=lambda r: r.cost).target for e in elections]
        for name, solver in solvers.items():
            answers = []
            for election, target in zip(elections, dearest, strict=True):
                answers += _asked(solver, election, {"target": target}, STUDY_SECONDS)
            yield [size, name, *_measures(answers, STUDY_SECONDS)]


def _asked(solver, election, question, seconds):
    """For each of the two budgets, whether the solver agrees (None if too slow), and its time."""
    optimum = gs.solve(election, time_limit=0, threads=1, **question).cost
    for budget in (optimum, optimum - 1):
        wins, took = solver(election, seconds, budget=budget, **question)
        yield None if wins is None else wins == (budget == optimum), took


def _by_z3(election, seconds, **question):
    solver = z3.SimpleSolver()
    solver.set(timeout=1000 * seconds)
    with TemporaryDirectory() as folder:
        gs.export(election, path := Path(folder) / "model.smt2", **question)
        solver.from_file(str(path))
    start = perf_counter()
    answer = solver.check()
    return None if answer == z3.unknown else answer == z3.sat, perf_counter() - start


def _by(method):
    def ask(election, seconds, **question):
        result = gs.solve(election, method=method, time_limit=seconds, threads=1, **question)
        return None if result.status == "unknown" else result.cost is not None, result.seconds

    return ask


def _measures(answers, seconds):
    verdicts = [agrees for agrees, _ in answers]
    typical = median(float("inf") if agrees is None else took for agrees, took in answers)
    counts = [verdicts.count(verdict) for verdict in (True, False, None)]
    return [len(answers), *counts, f"over {seconds}" if typical == float("inf") else typical]
