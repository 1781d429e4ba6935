"""What is written reads back the same, appears whole, and stays text."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import groundswell as gs
from ballot_files import ELECTION, rows_of
from groundswell.drafts import whole_file

AWKWARD = [
    *("=1+1", "+1", "-1", "@SUM(A1)", "'=1", '="a"', "[bold]", "\x1b[31mred", "a\u202eb"),
    *("a", "A", "a.", "undervote", "overvote", "NA", "None", "Total", "Voters", "Rank 1", "1st"),
    *("1", "2", "1.0", "0", "a,b", "a;b", "a|b", "a>b", "a=b", '"', "# a", "{1}", "a: b", "Zoë"),
    *(
        " a",
        "a  b",
        "a\nb",
        "a\xa0b",
        "e\u0301",
        r"\x1b",
        "3*a>b",
        "Option 1->: a",
        "#REF!",
        "a(1)",
    ),
]
NAMES = st.sampled_from(AWKWARD) | st.text(st.characters(codec="utf-8"), min_size=1, max_size=6)


@st.composite
def elections(draw):
    names = draw(st.lists(NAMES, min_size=1, max_size=6, unique=True))
    ballot = st.lists(st.sampled_from(range(len(names))), min_size=1, unique=True).map(tuple)
    counts = st.integers(1, 5) | st.integers(1, 10**10)
    cast = draw(st.dictionaries(ballot, counts, min_size=1, max_size=6))
    return gs.Election(tuple(names), cast, blank=draw(st.integers(0, 2)))


@pytest.mark.parametrize("extension", [".soi", ".toc", ".csv", ".tsv"])
@settings(max_examples=100, derandomize=True, deadline=None, database=None)
@given(election=elections())
def test_write_then_read_gives_the_same_election(tmp_path_factory, extension, election):
    path = tmp_path_factory.getbasetemp() / f"round-trip{extension}"
    gs.write(election, path)
    back = gs.read(path)
    assert (back, back.reading.notes) == (election, ())


def test_names_stay_text_in_a_spreadsheet(tmp_path):
    election = gs.Election(("=1+1", "@a", "-2", "+3", "\x1b[2Jb"), {(0, 1, 2, 3, 4): 1})
    gs.write(election, tmp_path / "out.csv")
    cells = rows_of((tmp_path / "out.csv").read_text())[-1]
    assert cells == ["1", "'=1+1", "'@a", "'-2", "'+3", r"\x1b[2Jb"]
    assert gs.read(tmp_path / "out.csv") == election


def test_the_preflib_header_describes_the_rows(tmp_path):
    gs.write(ELECTION, tmp_path / "out.soi")
    lines = (tmp_path / "out.soi").read_text().splitlines()
    assert {"# DATA TYPE: soi", "# NUMBER VOTERS: 8", "# NUMBER UNIQUE ORDERS: 4"} <= set(lines)
    assert lines[-4:] == ["3: 1,2,3,4", "2: 2,1", "2: 3", "1: 4,3,2,1"]


def test_a_failed_write_leaves_the_old_file_and_no_draft(tmp_path):
    (path := tmp_path / "out.csv").write_text("old")
    with pytest.raises(KeyboardInterrupt), whole_file(path) as draft:
        draft.write_text("half")
        raise KeyboardInterrupt
    assert ([*tmp_path.iterdir()], path.read_text()) == ([path], "old")


@pytest.mark.parametrize(("name", "cause"), [("out.xlsx", ".csv"), ("none/out.csv", "no folder")])
def test_a_file_that_cannot_be_written(tmp_path, name, cause):
    with pytest.raises(gs.InputError, match=cause):
        gs.write(ELECTION, tmp_path / name)
    assert not any(tmp_path.iterdir())
