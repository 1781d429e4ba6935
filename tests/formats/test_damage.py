"""A damaged file, or one past a limit, is refused with its name, the line and the cause."""

import gzip
import io
import random
import zipfile

import pytest

import groundswell as gs
from ballot_files import TEXTS, mutated, read, refusal, workbook

COUNTS = {
    "preflib": ("2: 3\n", "{}: 3\n", 11),
    "preflib-legacy": ("2,2\n", "{},2\n", 9),
    "blt": ("2 3 0\n", "{} 3 0\n", 4),
    "abif": ("2: C\n", "{}: C\n", 7),
    "scottish": ("\n2,3,\n", "\n{},3,\n", 4),
    "margin-irv": (",) : 2\n", ",) : {}\n", 6),
    "csv-ranks": (",,,,2\n", ",,,,{}\n", 4),
}


@pytest.mark.parametrize(
    ("count", "cause"),
    [
        ("-2", "negative"),
        ("2.5", "not a whole number"),
        ("1" + "0" * 13, "limit"),
        ("9" * 5000, "limit"),
    ],
    ids=["negative", "fraction", "huge", "endless"],
)
@pytest.mark.parametrize("format", COUNTS)
def test_a_bad_count(tmp_path, format, count, cause):
    row, damaged, line = COUNTS[format]
    error = refusal(tmp_path, TEXTS[format].replace(row, damaged.format(count)))
    assert error.line == line and cause in error.cause


@pytest.mark.parametrize(
    ("format", "row", "damaged", "line"),
    [
        ("preflib", "2: 3\n", "2: 5\n", 11),
        ("preflib-legacy", "2,2\n", "2,4\n", 9),
        ("blt", "2 3 0", "2 5 0", 4),
        ("abif", "2: C", "2: E", 7),
        ("scottish", "\n2,3,\n", "\n2,5,\n", 4),
        ("margin-irv", "(Bo,", "(Bob,", 5),
    ],
)
def test_an_unknown_candidate(tmp_path, format, row, damaged, line):
    error = refusal(tmp_path, TEXTS[format].replace(row, damaged))
    assert error.line == line and "no candidate" in error.cause


@pytest.mark.parametrize(
    ("format", "end"),
    [
        ("preflib", "NAME 3: Cy"),
        ("preflib", "2: 2"),
        ("preflib", "1: 4,3,"),
        ("preflib-legacy", "1,Bo\n"),
        ("preflib-legacy", "\n2,1"),
        ("preflib-legacy", "1,3,2,"),
        ("blt", "2 2 1"),
        ("blt", "2 3 0\n"),
        ("blt", '"Bo"\n'),
        ("blt", '"De'),
        ("abif", "1: D>"),
        ("scottish", "\n2,3,\n"),
        ("scottish", '"De'),
        ("margin-irv", "(Dee,Cy"),
        ("csv-ranks", "South,Dee,Cy"),
        ("csv-grid", "v8,4,3"),
    ],
)
def test_a_file_that_is_cut_short(tmp_path, format, end):
    text = TEXTS[format][: TEXTS[format].index(end) + len(end)]
    assert refusal(tmp_path, text).line == len(text.splitlines())


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        ("Rank 1,Rank 2\nAlice,Bob\nBob,Alice\nBob,Ali", 4, "cut short"),
        ('Rank 1,Rank 2\na,b\nb,"a\na,b\n', 3, "quote"),
        ('Rank 1,Rank 2\n"a,b\nb,a\n"a,b\n', 2, "quote"),
        ("Rank 1,Rank 2\na,b\nLee, Al,b\n", 3, "3 cells"),
        ("Rank 1,Rank 2\n", 1, "no ballots"),
        ("a,b,c\n1,2,3\n2,1,3\n1,2.5,3\n", 4, '"2.5" under "b"'),
        ("", 1, "empty"),
        (" \r\n\r\n", 1, "empty"),
        (random.Random(0).randbytes(2000), 1, "binary"),
        (bytes(500), 1, "binary"),
        (gzip.compress(b"1: a"), None, "unpack"),
        (workbook(A=TEXTS["csv-grid"])[:2000], None, "damaged"),
        (workbook(A=""), None, "empty"),
        (workbook(A="\n\nRank 1,Rank 2,n\na,b,1\n\nb,a,-1"), 6, "negative"),
    ],
    ids=range(14),
)
def test_other_damage(tmp_path, text, line, cause):
    error = refusal(tmp_path, text)
    assert error.line == line and cause in error.cause


def test_a_missing_file_and_a_folder(tmp_path):
    for path, cause in [(tmp_path / "none.csv", "no such file"), (tmp_path, "folder")]:
        with pytest.raises(gs.InputError, match=cause):
            gs.read(path)


def rezipped(content, old, new):
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    assert any(old in part for part in parts.values())
    with zipfile.ZipFile(result := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, part in parts.items():
            archive.writestr(name, part.replace(old, new))
    return result.getvalue()


def claiming_gigabytes(content):
    size_field = content.index(b"PK\x01\x02") + 24
    return content[:size_field] + (2 * 10**9).to_bytes(4, "little") + content[size_field + 4 :]


def sharing_a_megabyte():
    rows = (f'<row r="{n}"><c r="A{n}" t="s"><v>0</v></c></row>' for n in range(1, 1100))
    with zipfile.ZipFile(content := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/workbook.xml", "<workbook/>")
        archive.writestr("xl/sharedStrings.xml", f"<sst><si><t>{'x' * 10**6}</t></si></sst>")
        archive.writestr("xl/worksheets/sheet1.xml", f"<sheetData>{''.join(rows)}</sheetData>")
    return content.getvalue()


SMALL = "Rank 1,Rank 2\na,b\n"
PAST_A_LIMIT = {
    "stated candidates": lambda: "999999999 1\n1 1 0\n0\n",
    "listed candidates": lambda: "".join(f"# ALTERNATIVE NAME {n}: c{n}\n" for n in range(1001)),
    "named candidates": lambda: "Rank 1,Rank 2\n" + "".join(f"c{n},\n" for n in range(1001)),
    "columns": lambda: "Rank 1,Rank 2" + "," * 20_000 + "\na,b\n",
    "voters in all": lambda: "600000000000: a>b\n600000000000: b>a\n",
    "unpacked size": lambda: claiming_gigabytes(workbook(A=SMALL)),
    "a far cell": lambda: rezipped(workbook(A=SMALL), b'r="B2"', b'r="XFD1048576"'),
    "one long text in many cells": sharing_a_megabyte,
}


@pytest.mark.parametrize("content", PAST_A_LIMIT.values(), ids=PAST_A_LIMIT)
def test_limits(tmp_path, content):
    assert isinstance(refusal(tmp_path, content()), gs.LimitError)


def test_a_file_past_a_gigabyte_is_not_opened(tmp_path):
    with (tmp_path / "huge.csv").open("wb") as file:
        file.truncate(10**9 + 1)
    with pytest.raises(gs.LimitError, match="1 GB"):
        gs.read(tmp_path / "huge.csv")


def test_the_limits_themselves_are_allowed(tmp_path):
    election = read(tmp_path, f"{10**12}: " + ">".join(f"c{n}" for n in range(1000)) + "\n")
    assert (election.voters, len(election.candidates)) == (10**12, 1000)


@pytest.mark.parametrize("format", [*TEXTS, "workbook"])
def test_mutated_input_raises_only_our_own_error(tmp_path, format):
    content = workbook(A=SMALL) if format == "workbook" else TEXTS[format].encode()
    chance, refused = random.Random(format), 0
    for _ in range(150):
        try:
            read(tmp_path, mutated(content, chance))
        except gs.InputError as error:
            refused += 1
            assert error.file == str(tmp_path / "ballots")
    assert refused > 20
