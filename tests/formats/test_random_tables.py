"""Whatever the names and the shape, a table is read rightly, refused, or read with a doubt."""

import random
from collections import Counter

import pytest
from random_tables import random_table

import groundswell as gs
from ballot_files import read


def outcome(folder, seed):
    text, election = random_table(random.Random(seed))
    try:
        found = read(folder, text, "table.csv")
    except gs.InputError:
        return "refused"
    if (found.rankings, {*found.candidates}, found.blank) == (
        election.rankings,
        {*election.candidates},
        0,
    ):
        return "right"
    # No table tells a last column headed "Ward", in which nobody put a mark, from a candidate.
    assert any("--rank-columns" in note for note in found.reading.notes), (seed, text)
    return "doubted"


@pytest.mark.parametrize("tables", [500, pytest.param(10_000, marks=pytest.mark.slow)])
def test_no_silent_misread(tmp_path, tables):
    outcomes = Counter(outcome(tmp_path, seed) for seed in range(tables))
    assert outcomes["refused"] <= 0.02 * tables and outcomes["doubted"] <= 0.004 * tables
