"""Random elections with awkward names, written in random shapes of table."""

import csv
import io
from collections import Counter

import groundswell as gs

NAMES = [
    *("Ana", "Bo", "Cy", "Dee", "Eve", "Finn", "Zoë", "李明", "O'Neil", "de la Cruz", "A", "B"),
    *("Lee, Al", "Roy, Bea", 'Jo "Ace" Kim', "Smith Jr.", "Tom & Ida", "Harris/Walz", "J.-P. Sy"),
    *("No", "Yes", "Ward", "Total", "Name", "Status quo", "Plan B", "Group 1", "Date", "Box", "N"),
    *("None of the above", "Abstain", "Write-in", "First Lady", "Best Choice", "Rankin", "Mean"),
    *("11:00", "14:00", "2001: A Space Odyssey", "Dune (2021)", "7 Up", "3M", "C++", "#1 Fan"),
    *("Kim - Green", "Why?", "Option 2", "1984", "Vote Leave", "Top Gun", "[Ann]", "<b>Max</b>"),
]
RANK_HEADINGS = [
    "Rank {n}",
    "rank{n}",
    "choice_{n}",
    "{nth} choice",
    "Mayor Choice {n} of 9",
    "{n}",
]
ID_HEADINGS = ["ID", "Ballot ID", "voter_id", "No", "Respondent", "Cast Vote Record"]
COUNT_HEADINGS = ["Count", "Votes", "Voters", "Weight", "n"]
MARK_HEADINGS = [["voter", "candidate", "rank"], ["Ballot ID", "Option", "Position"], [*"xyz"]]


def nth(n):
    return f"{n}{({1: 'st', 2: 'nd', 3: 'rd'}).get(n, 'th')}"


def by_rank(chance, names, ballots):
    width, heading = max(map(len, ballots)), chance.choice(RANK_HEADINGS)
    width, filler = max(width, 2), chance.choice(["", "", "undervote"])
    header = [heading.format(n=n, nth=nth(n)) for n in range(1, width + 1)]
    return header, [[*ballot, *[filler] * (width - len(ballot))] for ballot in ballots]


def by_candidate(chance, names, ballots):
    heading = chance.choice(["{}", "{}", "Rank them [{}]", "Put these in order - {}"])
    place = chance.choice([str, str, "{}.0".format, lambda n: f"{nth(n)} choice"])
    rows = [[place(b.index(name) + 1) if name in b else "" for name in names] for b in ballots]
    return [heading.format(name) for name in names], rows


def whole_ranking(chance, names, ballots):
    joint = chance.choice([" > ", ">"])
    return [chance.choice(["Ranking", "ballot", "Order"])], [[joint.join(b)] for b in ballots]


def by_oval(chance, names, ballots):
    ovals = [(name, n) for n in range(1, max(2, *map(len, ballots)) + 1) for name in names]
    digits = chance.choice([("0", "1"), ("0.0", "1.0")])
    rows = [[digits[ballot[n - 1 : n] == (name,)] for name, n in ovals] for ballot in ballots]
    return [f"{name}({n})" for name, n in ovals], rows


def by_mark(chance, names, ballots):
    ids = chance.choice(["{}", "v{}"])
    rows = [
        [ids.format(voter), name, str(n)]
        for voter, ballot in enumerate(ballots, 1)
        for n, name in enumerate(ballot, 1)
    ]
    if chance.random() < 0.5:
        chance.shuffle(rows)
    order = chance.sample(range(3), 3)
    header, *rows = ([row[c] for c in order] for row in [chance.choice(MARK_HEADINGS), *rows])
    return header, rows


def random_table(chance):
    """A text, and the election that it holds."""
    shape = chance.choice(
        [by_rank, by_rank, by_candidate, by_candidate, whole_ranking, by_oval, by_mark]
    )
    usable = [name for name in NAMES if shape is not whole_ranking or ">" not in name]
    names = chance.sample(usable, chance.randint(2, 6))
    ballots = [
        tuple(chance.sample(names, chance.randint(1, len(names))))
        for _ in range(chance.choice([3, 4, 6, 10, 25]))
    ]
    header, rows = shape(chance, names, ballots)
    counts = [1] * len(ballots)
    if shape is not by_mark:
        if chance.random() < 0.4:
            counts = [chance.choice([1, 2, 3, chance.randint(1, 300)]) for _ in ballots]
            _add_column(chance, header, rows, COUNT_HEADINGS, counts, at_end=chance.random() < 0.3)
        if chance.random() < 0.3:
            precincts = [chance.choice(["North", "South"]) for _ in rows]
            _add_column(chance, header, rows, ["Precinct"], precincts)
        if chance.random() < 0.4:
            _add_column(chance, header, rows, ID_HEADINGS, range(1, len(rows) + 1))
    title = [["Election of the chair, 2024"], []] * (chance.random() < 0.15)
    dialect = {
        "delimiter": chance.choice(",,,;\t"),
        "lineterminator": chance.choice(["\n", "\r\n"]),
    }
    csv.writer(text := io.StringIO(), **dialect).writerows([*title, header, *rows])
    cast = Counter()
    for ballot, voters in zip(ballots, counts, strict=True):
        cast[ballot] += voters
    listed = names if shape in (by_candidate, by_oval) else None
    return text.getvalue(), gs.Election.from_rankings(cast, listed)


def _add_column(chance, header, rows, headings, cells, at_end=False):
    heading = chance.choice([h for h in headings if h.lower() not in map(str.lower, header)])
    for row, cell in zip([header, *rows], [heading, *cells], strict=True):
        row.insert(len(row) if at_end else 0, str(cell))
