"""One small election in every format, and short ways to read a text."""

import csv
import io

import openpyxl
import pytest

import groundswell as gs

NAMES = ("Ana Pérez", "Bo", "Cy O'Neil", "Dee")
ANA, BO, CY, DEE = NAMES
ELECTION = gs.Election(NAMES, {(0, 1, 2, 3): 3, (1, 0): 2, (2,): 2, (3, 2, 1, 0): 1})

TEXTS = {
    "preflib": """\
# DATA TYPE: soi
# NUMBER ALTERNATIVES: 4
# NUMBER VOTERS: 8
# NUMBER UNIQUE ORDERS: 4
# ALTERNATIVE NAME 1: Ana Pérez
# ALTERNATIVE NAME 2: Bo
# ALTERNATIVE NAME 3: Cy O'Neil
# ALTERNATIVE NAME 4: Dee
3: 1,2,3,4
2: 2,1
2: 3
1: 4,3,2,1
""",
    "preflib-legacy": """\
4
0,Ana Pérez
1,Bo
2,Cy O'Neil
3,Dee
8,8,4
3,0,1,2,3
2,1,0
2,2
1,3,2,1,0
""",
    "blt": """\
4 1
3 1 2 3 4 0
2 2 1 0
2 3 0
1 4 3 2 1 0
0
"Ana Pérez"
"Bo"
"Cy O'Neil"
"Dee"
"Chair"
""",
    "abif": """\
=A:[Ana Pérez]
=B:[Bo]
=C:[Cy O'Neil]
=D:[Dee]
3: A>B>C>D
2: B>A
2: C
1: D>C>B>A
""",
    "scottish": """\
4,1,
3,1,2,3,4,
2,2,1,
2,3,
1,4,3,2,1,
"Candidate 1","Ana Pérez","Green",
"Candidate 2","Bo","Blue",
"Candidate 3","Cy O'Neil","Red",
"Candidate 4","Dee","Independent",
"Ward 1",
""",
    "margin-irv": """\
Ana Pérez, Bo, Cy O'Neil, Dee
GRN,BLU,RED,IND
-+-+-+-+-
(Ana Pérez,Bo,Cy O'Neil,Dee) : 3
(Bo,Ana Pérez) : 2
(Cy O'Neil,) : 2
(Dee,Cy O'Neil,Bo,Ana Pérez) : 1
""",
    "csv-ranks": """\
Precinct,Rank 1,Rank 2,Rank 3,Rank 4,Count
North,Ana Pérez,Bo,Cy O'Neil,Dee,3
North,Bo,Ana Pérez,undervote,undervote,2
South,Cy O'Neil,,,,2
South,Dee,Cy O'Neil,Bo,Ana Pérez,1
""",
    "csv-grid": """\
,Ana Pérez,Bo,Cy O'Neil,Dee
v1,1,2,3,4
v2,1,2,3,4
v3,1,2,3,4
v4,2,1,No opinion,No opinion
v5,2,1,4,4
v6,,,1,
v7,,,3,
v8,4,3,2,1
""",
}
TABLES = ["csv-ranks", "csv-grid", "scottish"]


def read(folder, content, name="ballots", **options):
    path = folder / name
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return gs.read(path, **options)


def refusal(folder, content, name="ballots", **options):
    with pytest.raises(gs.InputError) as caught:
        read(folder, content, name, **options)
    assert caught.value.file == str(folder / name)
    return caught.value


def ballots(election):
    """The ballots as `{"a>b": 3}`."""
    return {">".join(ranking): voters for ranking, voters in election.rankings.items()}


def rows_of(text):
    return list(csv.reader(io.StringIO(text)))


def text_of(rows, **dialect):
    csv.writer(text := io.StringIO(), lineterminator="\n", **dialect).writerows(rows)
    return text.getvalue()


def workbook(**sheets):
    """The bytes of a workbook with these CSV texts as its sheets, and numbers stored as such."""
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, text in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows_of(text):
            sheet.append([int(cell) if cell.isdecimal() else cell or None for cell in row])
    book.save(content := io.BytesIO())
    return content.getvalue()


PIECES = [
    *b'\n,;"{}[]()=>:#-.0 9|/\x00\xff',
    *(b"1e99", b"\xef\xbb\xbf", "²".encode(), "٣".encode(), b"9" * 30),
]


def mutated(content, chance):
    for _ in range(chance.randint(1, 4)):
        start = chance.randrange(len(content) + 1)
        piece = chance.choice([b"", *PIECES, content[chance.randrange(len(content) + 1) :][:20]])
        end = start + chance.choice([0, 0, 1, 1, 5, 40, len(content)])
        content = (
            content[:start] + (bytes([piece]) if isinstance(piece, int) else piece) + content[end:]
        )
    return content
