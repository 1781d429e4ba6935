"""The cache of kernels, across processes. Each test starts from an empty one."""

import os
import subprocess
import sys

import pytest

from command_line import PAPER

KERNELS = """
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from constants import FACTOR
from groundswell.solvers.jit.bundles import Bundle
from groundswell.solvers.jit.decorators import implements, inner, kernel


@dataclass(eq=False)
class Numbers(Bundle):
    values: np.ndarray


class Doubling(NamedTuple):
    value: int


class Squaring(NamedTuple):
    value: int


def operate(operation): ...


@implements(operate, Doubling)
def _double(operation):
    return 2 * operation.value


@implements(operate, Squaring)
def _square(operation):
    return operation.value * operation.value


@inner
def _sum(numbers):
    total = 0
    for index in range(len(numbers.values)):
        total += numbers.values[index]
    return FACTOR * total


@kernel
def add_up(numbers):
    return _sum(numbers)


@kernel
def add_up_twice(numbers):
    return 2 * add_up(numbers)


@kernel
def apply(operation):
    return operate(operation)


@kernel
def read(records):
    return records[0].wanted


CALLS = {
    "narrow": lambda: add_up(Numbers(np.arange(100, dtype=np.int16))),
    "wide": lambda: add_up(Numbers(np.arange(1000, dtype=np.int64))),
    "nested": lambda: add_up_twice(Numbers(np.arange(100, dtype=np.int16))),
    "double": lambda: apply(Doubling(7)),
    "square": lambda: apply(Squaring(7)),
    "first": lambda: read(np.array([(1, 2)], [("wanted", "i8"), ("other", "i8")])),
    "second": lambda: read(np.array([(1, 2)], [("other", "i8"), ("wanted", "i8")])),
}
"""
SCRIPT = """
import sys
from kernels import *
print(*(CALLS[name]() for name in sys.argv[1:]))
print(sum(sum(each.stats.cache_misses.values()) for each in (add_up, add_up_twice, apply, read)))
"""
ANSWERS = {
    "narrow": 4950,
    "wide": 499500,
    "nested": 9900,
    "double": 14,
    "square": 49,
    "first": 1,
    "second": 2,
}


@pytest.fixture
def python(tmp_path):
    def run(*arguments, before=None):
        environment = {"NUMBA_CACHE_DIR": str(tmp_path / "cache"), "PYTHONDONTWRITEBYTECODE": "1"}
        return subprocess.run(
            [sys.executable, *map(str, arguments)],
            cwd=tmp_path,
            env=os.environ | environment,
            preexec_fn=before,
            stdout=subprocess.PIPE,
            text=True,
            check=True,
        ).stdout

    return run


@pytest.fixture
def compiles(python, tmp_path):
    """Make these calls in a new process, check their answers, and count the compilations."""
    (tmp_path / "kernels.py").write_text(KERNELS)

    def run(*names, factor=1, before=None):
        (tmp_path / "constants.py").write_text(f"FACTOR = {factor}")
        *answers, misses = map(int, python("-c", SCRIPT, *names, before=before).split())
        assert answers == [factor * ANSWERS[name] for name in names]
        return misses

    return run


def cached(tmp_path):
    files = list((tmp_path / "cache").rglob("*.nbc"))
    assert files
    return files


def test_variants_from_separate_processes_serve_together_in_both_orders(compiles):
    one, other = ["narrow", "double", "first"], ["wide", "square", "second"]
    assert compiles(*one) == compiles(*other) == 3
    assert compiles(*one, *other) == compiles(*other, *one) == 0


def test_a_kernel_can_link_one_from_the_cache(compiles):
    assert [compiles("narrow"), compiles("nested"), compiles("nested")] == [1, 1, 0]


def test_a_constant_in_another_module_is_noticed(compiles):
    assert compiles("narrow") == compiles("narrow", factor=3) == 1


def test_a_damaged_file_is_a_miss_and_is_mended(compiles, tmp_path):
    names = ["narrow", "double", "first"]
    compiles(*names)
    cut, empty, altered = cached(tmp_path)
    cut.write_bytes(cut.read_bytes()[:-100])
    empty.write_bytes(b"")
    altered.write_bytes(altered.read_bytes().replace(b"ELF", b"ELK") + b"\0")
    assert [compiles(*names), compiles(*names)] == [3, 0]


def test_a_full_disk_is_no_error_and_leaves_no_draft(compiles, tmp_path):
    resource = pytest.importorskip("resource")
    compiles("narrow", before=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (100, 100)))
    assert [path for path in (tmp_path / "cache").rglob("*") if path.is_file()] == []


def test_an_election_is_solved_with_a_cut_an_empty_and_an_unwritable_cache(python, tmp_path):
    def solves():
        command = ["-m", "groundswell", "solve", PAPER, "--target", "b", "--method", "greedy"]
        return '"status": "feasible"' in python(*command, "--time-limit", "0", "--json")

    (tmp_path / "cache").write_text("a file, in which no folder can be made")
    assert solves()
    (tmp_path / "cache").unlink()
    assert solves()
    for kept in (1000, 0):
        for path in cached(tmp_path):
            path.write_bytes(path.read_bytes()[:kept])
        assert solves()


@pytest.mark.slow
def test_the_search_under_two_schedules_compiled_apart(python):
    script = """
import sys, groundswell as gs
for schedule in sys.argv[2:]:
    print(gs.solve(sys.argv[1], "Lake", method="search", diffusion=schedule, time_limit=3).cost)
"""
    club = PAPER.with_name("club.soc")
    apart = [python("-c", script, club, schedule) for schedule in ("sync", "optimistic")]
    assert apart[0] == "7\n"
    assert python("-c", script, club, "sync", "optimistic") == apart[0] + apart[1]
    assert python("-c", script, club, "optimistic", "sync") == apart[1] + apart[0]
