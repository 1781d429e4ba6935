"""Tables as election offices, forms and people lay them out."""

import random

import pytest

import groundswell as gs
from ballot_files import TEXTS, ballots, read, refusal, text_of, workbook
from groundswell.formats.tables import splitting

EXPECTED = {"Al>Bea>Cal": 2, "Bea>Cal>Al": 1, "Cal": 1}
NAMES = ["Al,Bea,Cal", "Bea,Cal,Al", "Al,Bea,Cal", "Cal,,"]
PLACES = ["1,2,3", "3,1,2", "1,2,3", ",,1"]
WORDS = {"1": "1st choice", "2": "2nd choice", "3": "3rd choice"}


def table(header, rows, before="", after=""):
    """`before` and `after` are more cells in each row; `{}` is the row's number."""
    lines = [before.format(n) + row + after.format(n) for n, row in enumerate(rows, 1)]
    return "\n".join([header, *lines]) + "\n"


def worded(words):
    return [
        ",".join(words.get(cell, words.get(None, "")) for cell in row.split(",")) for row in PLACES
    ]


def contests(prefixes):
    return ",".join(
        f"{prefix} Choice {n} of 3 ({n}0269{len(prefix)})" for prefix in prefixes for n in (1, 2, 3)
    )


PLAIN = {
    "rank1": table("rank1,rank2,rank3", NAMES),
    "choice_1": table("voter_id,choice_1,choice_2,choice_3", NAMES, "{},"),
    "words": table("First Choice,Second Choice,Third Choice", NAMES),
    "camel case": table("FirstPref,SecondPref,ThirdPref", NAMES),
    "bare ordinals": table("First name,1st,2nd,3rd", NAMES, "Voter {},"),
    "bare numbers": table("id,1,2,3", NAMES, "{},"),
    "another language": table("Nr,1. Wahl,2. Wahl,3. Wahl", NAMES, "{},"),
    "numbered candidates": table("Candidate 1,Candidate 2,Candidate 3", NAMES),
    "questions": table("Who is your top choice?,And your second choice?,A third choice?", NAMES),
    "district in the heading": table(
        ",".join(f"Congress 2nd District {WORDS[n]} (57{n}5)" for n in "123"), NAMES
    ),
    "one of five": table("Cast Vote Record,Ballot Style," + contests(["Mayor"]), NAMES, "{},7,"),
    "form of ranks": table(
        "Timestamp," + ",".join(f"Vote [{w}]" for w in WORDS.values()), NAMES, "1/{}/2024 9:30:00,"
    ),
    "time of day first": table("Time,Rank 1,Rank 2,Rank 3", NAMES, "9:3{} AM,"),
    "ranks in reverse": table(
        "Rank 3,Rank 2,Rank 1", [",".join(r.split(",")[::-1]) for r in NAMES]
    ),
    "ranks from 0": table("rank_0,rank_1,rank_2", NAMES),
    "short rows": table("Rank 1,Rank 2,Rank 3", [row.rstrip(",") for row in NAMES]),
    "reason given": table(
        "1st choice,2nd choice,3rd choice,Reason for 1st choice",
        NAMES,
        after=',"Kind, and\nfair {}"',
    ),
    "joined files": table(
        "Rank 1,Rank 2,Rank 3", [*NAMES[:2], "\ufeffRank 1,Rank 2,Rank 3", *NAMES[2:]]
    ),
    "counted": "# of votes,Rank 1,Rank 2,Rank 3\n2.0,Al,Bea,Cal\n1e0,Bea,Cal,Al\n1,Cal,,\n0,Al,,\n",
    "voters by name": table("Voters,Rank 1,Rank 2,Rank 3", NAMES, "Pat {},"),
    "whole rankings": table(
        "id,ranking", ["Al > Bea > Cal", "Bea>Cal>Al", "Al>Bea>Cal", "Cal>Al=Bea"], "{},"
    ),
    "rankings alone": "Al>Bea>Cal\nBea>Cal>Al\nAl>Bea>Cal\nCal\n",
    "voters' first names": table("First,Last,Rank 1,Rank 2,Rank 3", NAMES, "Pat,Roy {},"),
    "decimal commas": "Al;Bea;Cal;Votes\n1,0;2,0;3,0;2,0\n3;1;2;1\n;;1;1\n",
    "grid": table("Al,Bea,Cal", PLACES),
    "grid with ids": table("Ballot,Al,Bea,Cal", PLACES, "{},"),
    "grid with a corner": table(",Al,Bea,Cal", PLACES, "{},"),
    "grid of floats": table("Al,Bea,Cal", worded({n: f"{n}.0" for n in "123"})),
    "grid with gaps": table("Al,Bea,Cal", worded({"1": "1", "2": "5", "3": "9"})),
    "grid with 99": table("Al,Bea,Cal", worded({**{n: n for n in "123"}, None: "99"})),
    "grid with dashes": table("Al,Bea,Cal", worded({**{n: f"#{n}" for n in "123"}, None: "-"})),
    "grid with remarks": table("Al,Bea,Cal", worded({"1": "1 (best)", "2": "2", "3": "3 - worst"})),
    "grid with counts": "Al,Bea,Cal,Weight\n1,2,3,2\n3,1,2,1\n,,1,1\n",
    "grid below facts": "Seats,1\nVoters,4\n" + table("Al,Bea,Cal", PLACES),
    "form": table(
        "Timestamp,Email Address,Rank them [Al],Rank them [Bea],Rank them [Cal],Any comments?",
        worded(WORDS),
        "2024/05/0{0} 9:00,v{0}@example.org,",
        ",",
    ),
    "form in words": table(
        "Timestamp,Al,Bea,Cal", worded({"1": "First", "2": "Second", "3": "Third"}), "2024-05-0{},"
    ),
    "form that says rank 1": table(
        ",".join(f"Rank 1 to 3 [{n}]" for n in ("Al", "Bea", "Cal")), PLACES
    ),
    "survey of three headers": "Progress,ResponseId,Rank_1,Rank_2,Rank_3\n"
    + "Progress,Response ID,Put in order - Al,Put in order - Bea,Put in order - Cal\n"
    + table(",".join(['"{""ImportId"":""x""}"'] * 5), PLACES, "100,R_{},"),
    "survey of two headers": "Respondent ID,Rank them,,\n"
    + table(",Al,Bea,Cal", PLACES, "1140{},"),
    "ovals": table(
        "BallotID,"
        + ",".join(
            f"Choice_{n}_1:Mayor:{p}:Number of Winners 1:{n}:NON"
            for n in ("Al", "Bea", "Cal")
            for p in "123"
        ),
        [",".join(str(int(cell == p)) for cell in row.split(",") for p in "123") for row in PLACES],
        "{},",
    ),
    "ovals below four headers": "General,5.10\n,"
    + ",".join(["Mayor"] * 9)
    + "\n,"
    + ",".join(f"{n}({p})" for p in "123" for n in ("Al", "Bea", "Cal"))
    + "\n"
    + table(
        "CvrNumber" + "," * 9,
        [",".join(str(int(cell == p)) for p in "123" for cell in row.split(",")) for row in PLACES],
        '"=""{}""",',
    ),
}


@pytest.mark.parametrize("text", PLAIN.values(), ids=PLAIN)
def test_a_plain_table_needs_no_option_and_no_note(tmp_path, text):
    election = read(tmp_path, text)
    assert (ballots(election), election.blank, election.reading.notes) == (EXPECTED, 0, ())


NOTED = {
    "no header": ("\n".join(NAMES) + "\n", "no header"),
    "headings without ranks": (table("Favourite,Runner-up,Backup", NAMES), "--rank-columns"),
    "total": (
        "Rank 1,Rank 2,Rank 3,n\nAl,Bea,Cal,2\nBea,Cal,Al,1\nCal,,,1\nTotal,,,4\n",
        "summary",
    ),
    "total of a grid": (
        table("Voter,Al,Bea,Cal", PLACES, "v{},") + "Average,1.7,1.7,2.25\n",
        "summary",
    ),
    "zero for unranked": (table("Al,Bea,Cal", [*PLACES[:3], "0,0,1"]), "not ranked"),
    "places from zero": (
        table("Al,Bea,Cal", worded({"1": "0", "2": "1", "3": "2"})),
        "first place",
    ),
    "footnote": (table("Rank 1,Rank 2,Rank 3", NAMES) + "\nSaved by the clerk,,\n", "footnote"),
    "one heading for all": (table("Ballot Style,Mayor,,", NAMES, "3,"), "--rank-columns"),
    "a question before the grid": (table("Which year?,Al,Bea,Cal", PLACES, "2,"), "Which year?"),
    "rankings with commas": ('Ranking,n\n"Al,Bea",2\n"Bea,Cal",1\nCal,1\n', "best first"),
    "filler": (table("Rank 1,Rank 2,Rank 3", [*NAMES[:3], "Cal,None,None"]), '"None"'),
    "unknown numbers": (table("Desk,Rank 1,Rank 2,Rank 3", NAMES, "12,"), "--count-column 1"),
    "empty counts": (table("Rank 1,Rank 2,Rank 3,Count", NAMES, after=","), "one voter"),
    "lists": (
        table(
            "Id,Name,Order them", [row.replace(",", ";") + ";" for row in NAMES], "{},anonymous,"
        ),
        "best first",
    ),
    "a question beside the grid": (
        table("Rank [Al],Rank [Bea],Rank [Cal],Rate us", PLACES, after=",3"),
        "Rate us",
    ),
}


@pytest.mark.parametrize(("text", "note"), NOTED.values(), ids=NOTED)
def test_a_guess_is_said(tmp_path, text, note):
    election = read(tmp_path, text)
    assert (ballots(election), election.blank) == (EXPECTED, 0)
    assert note in " ".join(election.reading.notes)


TWO_CONTESTS = table(contests(["Clerk", "Mayor of town"]), NAMES, "Xi,Yu,Zed,")
AMBIGUOUS = {
    "two contests": (TWO_CONTESTS, "--rank-columns 4-6", {"rank_columns": "4-6"}),
    "a contest by name": (TWO_CONTESTS, "Mayor", {"rank_columns": "mayor"}),
    "two questions": (
        table(
            ",".join(f"{q} [{n}]" for q in ("Chair", "Clerk") for n in ("Al", "Bea", "Cal")),
            PLACES,
            after=",1,2,3",
        ),
        "--rank-columns 1-3",
        {"rank_columns": "Chair"},
    ),
    "two counts": (
        "Count,Weight,Rank 1,Rank 2\n2,9,Al,Bea\n1,9,Bea,Cal\n1,9,Cal,\n",
        "--count-column",
        {"count_column": "count"},
    ),
    "perhaps a count": (
        "Size,Rank 1,Rank 2\n2,Al,Bea\n1,Bea,Cal\n1,Cal,\n",
        "--count-column 1",
        {"count_column": 1},
    ),
    "a count with no header": (
        "2,Al,Bea,Cal\n1,Bea,Cal,Al\n1,Cal,,\n",
        "--count-column 1",
        {"count_column": "1"},
    ),
    "an unknown label": (
        table("Al,Bea,Cal", [*PLACES[:3], "Who?,Who?,1"]),
        '--ignore="Who?"',
        {"ignore": ["who?"]},
    ),
    "scores": (
        table("Al,Bea,Cal", ["5,3,0", "2,5,4", "4,2,0", "0,0,5"]),
        "--format csv-scores",
        {"format": "csv-scores"},
    ),
    "scores from one": (
        table("Al,Bea,Cal", ["5,3,2", "2,5,4", "4,3,2", ",,5"]),
        "no first place",
        {"format": "csv-scores"},
    ),
    "a rank or a precinct": (
        table("Area,Best,Next,Then", NAMES, "North,"),
        "--rank-columns 2-4",
        {"rank_columns": [2, "Next", "then"]},
    ),
    "two sheets": (workbook(Old=TEXTS["csv-grid"], New=PLAIN["grid"]), "--sheet", {"sheet": "new"}),
    "a sheet by number": (
        workbook(Old=TEXTS["csv-grid"], New=PLAIN["grid"]),
        '"Old", "New"',
        {"sheet": 2},
    ),
}


@pytest.mark.parametrize(("content", "named", "options"), AMBIGUOUS.values(), ids=AMBIGUOUS)
def test_an_ambiguous_table_names_the_option_that_settles_it(tmp_path, content, named, options):
    assert named in refusal(tmp_path, content).cause
    assert ballots(read(tmp_path, content, **options)) == EXPECTED


def test_bare_numbers_can_be_candidates_or_places(tmp_path):
    text = "2,3,1\n2,3,1\n1,3,2\n"
    assert "--format csv-ranks" in refusal(tmp_path, text).cause
    assert ballots(read(tmp_path, text, format="csv-ranks")) == {"2>3>1": 2, "1>3>2": 1}
    assert ballots(read(tmp_path, text, format="csv-grid")) == {"3>1>2": 2, "1>3>2": 1}


def test_numbers_below_rank_headings_are_candidates(tmp_path):
    election = read(tmp_path, "Rank 1,Rank 2,Rank 3\n2,3.0,1\n3,0,0\n")
    assert ballots(election) == {"2>3>1": 1, "3": 1}


def test_a_candidate_may_have_the_name_of_a_usual_column(tmp_path):
    text = table("Ward,Bea,Cal", ["1,2,3", "2,1,3", "1,3,2", "2,3,1"])
    assert read(tmp_path, text).candidates == ("Ward", "Bea", "Cal")
    assert len(read(tmp_path, "Yes,No,Abstain\n1,2,3\n2,1,\n").candidates) == 3
    assert read(tmp_path, table("Ward,Al,Bea,Cal", PLACES, "2,")).candidates == ("Al", "Bea", "Cal")


@pytest.mark.parametrize(
    "names", [[*"ABCDEFGHIJKLMNOPQRSTUVWXYZ"], ["Group 1", "Group 2", "Group 3"]]
)
def test_short_and_numbered_names_are_candidates(tmp_path, names):
    election = read(tmp_path, table(",".join(names), ["1,2", "2,1"]))
    assert election.candidates == tuple(names)


def test_small_numbers_beside_a_grid_are_no_candidate(tmp_path):
    election = read(tmp_path, table("Al,Bea,Cal,Floor", PLACES * 2, after=",1"))
    assert election.candidates == ("Al", "Bea", "Cal")
    assert "Floor" in " ".join(election.reading.notes)


@pytest.mark.parametrize("separator", [",", ";", "\t"])
def test_names_may_hold_separators(tmp_path, separator):
    names = ['"Lee, Al"', '"Roy; Bea"'] if separator != "\t" else ["Lee, Al", "Roy; Bea"]
    rows = [["Rank 1", "Rank 2"], names, names[::-1], names]
    election = read(tmp_path, "".join(separator.join(row) + "\n" for row in rows))
    assert ballots(election) == {"Lee, Al>Roy; Bea": 2, "Roy; Bea>Lee, Al": 1}


def test_a_code_after_a_name_is_no_other_candidate_but_a_year_is(tmp_path):
    text = "Rank 1,Rank 2\nLee,Dune (1984)\nDune (2021),Lee (5463)\n"
    assert read(tmp_path, text).candidates == ("Lee", "Dune (1984)", "Dune (2021)")


def test_a_likely_slip_in_a_name_is_pointed_out(tmp_path):
    election = read(tmp_path, table("Rank 1,Rank 2", ["Yang,Cal"] * 9 + ["Yng,Cal"]))
    assert '"Yng", on 1 row, was read as another candidate than "Yang"' in election.reading.notes[0]


def test_a_name_on_a_single_row_is_pointed_out(tmp_path):
    election = read(tmp_path, table("Rank 1,Rank 2", ["Al,Bea"] * 20 + ["Zorro,Al"]))
    assert '"Zorro" (--ignore)' in election.reading.notes[0]


def test_a_row_with_an_id_and_no_marks_is_a_blank_ballot(tmp_path):
    election = read(
        tmp_path, table("id,Rank 1,Rank 2,Rank 3", [*NAMES, ",,", "undervote,,"], "{},")
    )
    assert (ballots(election), election.blank) == (EXPECTED, 2)


def test_rows_beyond_the_sample_are_read_and_checked(tmp_path):
    text = table("id,Al,Bea,Cal", ["1,2,"] * 1500, "{},")
    assert ballots(read(tmp_path, text + "x,,,1\n")) == {"Al>Bea>Cal": 1500, "Cal": 1}
    assert refusal(tmp_path, text + "x,,,-1\n").line == 1502


@pytest.mark.parametrize(
    "text",
    [
        "name,age,city\nAl,31,Oslo\nBea,45,Rome\nCal,27,Lima\n",
        "voter,candidate,score\n1,Al,1\n1,Bea,2\n2,Bea,1\n2,Al,2\n",
        "Coffee?,Tea?\nyes,yes\nno,no\nyes,no\nno,no\n",
        "Al,Bea,Cal\nX,,\n,X,\n",
        "Al,Bea,Cal\n1,0,1\n0,1,0\n1,1,0\n",
        "Film,Ann,Ben,Kim\nUp,1,1,2\nJaws,2,3,1\nHeat,3,2,3\n",
        '{"ballots": [["a", "b"], ["b", "a"]]}\n',
        "Dear clerk,\nhere are the ballots, as promised.\nYours,\nAl\n",
    ],
    ids=[
        "people",
        "one row a score",
        "answers",
        "crosses",
        "approvals",
        "transposed",
        "json",
        "prose",
    ],
)
def test_other_tables_are_not_taken_for_ballots(tmp_path, text):
    assert refusal(tmp_path, text).line is not None


@pytest.mark.parametrize("block", [1, 60, 10**6])
@pytest.mark.parametrize("seed", range(8))
def test_rows_count_alike_whatever_their_outer_cells(tmp_path, monkeypatch, block, seed):
    monkeypatch.setattr(splitting, "_BLOCK", block)
    monkeypatch.setattr(splitting, "_MOST_KINDS", 1 + seed)
    chance = random.Random(seed)
    outer = ["", "7", "a, b", 'say "a",b', "é", ",", "Al", *["one\nBea,Al,two"] * (seed % 2)]
    cast = [chance.sample(["Al", "Bea", "Lee, Cal"], 2) for _ in range(40)]
    rows = [[*chance.choices(outer, k=2), *ballot, *chance.choices(outer, k=2)] for ballot in cast]
    text = text_of([["id", "Notes", "Rank 1", "Rank 2", "Name", "Remarks"], *rows])
    assert read(tmp_path, text).rankings == gs.Election.from_rankings(cast).rankings
    assert refusal(tmp_path, text + "1,2,3,4,5,6,7\n").line == text.count("\n") + 1


@pytest.mark.parametrize("options", [{}, {"top": 2}, {"ignore": "Bea", "overvotes": "skip"}])
@pytest.mark.parametrize(
    ("header", "cells"),
    [
        ("Rank 1,Rank 2,Rank 3,Rank 4", ["Al", "Bea", "Cal", "Dot", "AL", "", "overvote"]),
        ("Al,Bea,Cal,Dot", ["1", "1", "2", "3", "4", "9", "", "", "-"]),
    ],
)
def test_rows_cast_in_bulk_count_as_they_do_one_by_one(
    tmp_path, monkeypatch, header, cells, options
):
    chance = random.Random(0)
    text = table(f"id,{header}", [",".join(chance.choices(cells, k=4)) for _ in range(400)], "{},")
    options = {"format": "csv-ranks" if "Rank" in header else "csv-grid", **options}
    singly = read(tmp_path, text, **options)  # the first batch is always read row by row
    monkeypatch.setattr(splitting, "_BATCH", 7)
    in_bulk = read(tmp_path, text, **options)
    assert (in_bulk, in_bulk.reading) == (singly, singly.reading)
