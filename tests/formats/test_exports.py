"""Exports beyond the stored cases: other forms of each layout, archives, damage and limits."""

import io
import json
import random
import shutil
import zipfile
from pathlib import Path

import openpyxl
import pytest

import groundswell as gs
from ballot_files import ballots, mutated, read, refusal, workbook
from groundswell.formats import files, folders, progress
from groundswell.formats.exports import documents
from groundswell.limits import Limit

CASES = Path(__file__).with_name("cases")
FOLDERS = [
    "dominion/one-export",
    "hart/one-contest",
    "ess/maine",
    "australia/act",
    "other/choiceplus",
]
LONE_FILES = [
    *("cdf/one-contest.xml", "cdf/one-contest.json", "australia/concrete.stv"),
    *("australia/nsw-assembly.txt", "australia/aec-senate-formalpreferences-1-TAS.csv"),
    *("dominion/boulder-redacted.csv", "rctab/overvote-lines.csv", "raire/one-contest.raire"),
    *("votekit/to-csv-3.5.csv", "votekit/profile-df.csv", "forms/bettervoting-one-race.csv"),
    *("other/debian-tally.txt", "other/condorcet.cvotes", "other/choiceplus-final-piles.txt"),
    *("tables/multipliers.txt", "tables/row-a-mark.csv"),
]
SAVINGS = {
    "byte-order mark": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    "windows": lambda text: text.replace("\n", "\r\n").encode("cp1252"),
    "blank lines": lambda text: f"\n{text}\n\n".encode(),
}


def zipped(members, method=zipfile.ZIP_DEFLATED):
    with zipfile.ZipFile(content := io.BytesIO(), "w", method) as archive:
        for name, member in members.items():
            archive.writestr(name, member)
    return content.getvalue()


def members_of(folder, prefix=""):
    return {prefix + path.name: path.read_bytes() for path in sorted((CASES / folder).iterdir())}


@pytest.mark.parametrize("saving", SAVINGS)
@pytest.mark.parametrize("case", [*LONE_FILES, *(f for f in FOLDERS if f != "ess/maine")])
def test_a_layout_saved_another_way(tmp_path, case, saving):
    clean = gs.read(CASES / case)
    for path in (CASES / case).iterdir() if case in FOLDERS else [CASES / case]:
        text = path.read_text("utf-8-sig").replace("Birch", "Birké")
        (tmp_path / path.name).write_bytes(SAVINGS[saving](text))
    found = gs.read(tmp_path)
    assert [name.replace("Birké", "Birch") for name in found.candidates] == list(clean.candidates)
    assert (found.ballots, found.blank) == (clean.ballots, clean.blank)


@pytest.mark.parametrize("folder", FOLDERS)
def test_a_folder_reads_alike_from_a_zip_within_a_zip(tmp_path, folder):
    litter = {"__MACOSX/export/._a.xml": b"\0\5", "export/.DS_Store": b"\0", "README.txt": "Hello"}
    inner = zipped(members_of(folder, "export/") | litter)
    assert read(tmp_path, inner, "a.zip") == gs.read(CASES / folder)
    assert read(tmp_path, zipped({"inner.zip": inner}), "download") == gs.read(CASES / folder)
    assert sorted(path.name for path in tmp_path.iterdir()) == ["a.zip", "download"]


RECORDS = {
    "dominion/one-export": "CvrExport.json",
    "hart/one-contest": "1_0f9fbf07-22e0-5083-a34e-d67bd30699f5.xml",
    "ess/maine": "governor-2.xlsx",
}


@pytest.mark.parametrize("kept", [0, 1, 20, 500, -3])
@pytest.mark.parametrize("folder", RECORDS)
def test_a_member_that_is_cut_short_is_named(tmp_path, folder, kept):
    members, name = members_of(folder), RECORDS[folder]
    with pytest.raises(gs.InputError) as caught:
        read(tmp_path, zipped(members | {name: members[name][:kept]}), "a.zip")
    assert caught.value.file == f"{tmp_path}/a.zip/{name}"


def test_a_member_with_a_changed_byte_is_named(tmp_path):
    content = zipped(members_of("dominion/one-export"), zipfile.ZIP_STORED)
    with pytest.raises(gs.InputError, match=r"a\.zip/CvrExport\.json: it is damaged"):
        read(tmp_path, content.replace(b'"Rank":2', b'"Rank":3', 1), "a.zip")
    assert "cut short" in refusal(tmp_path, content[:-30], "a.zip").cause


def test_an_archive_beside_its_unpacked_copy_is_not_counted_twice(tmp_path):
    shutil.copytree(CASES / "hart/one-contest", tmp_path / "export")
    (tmp_path / "export.zip").write_bytes(zipped(members_of("hart/one-contest")))
    with pytest.raises(gs.InputError, match="would count twice"):
        gs.read(tmp_path)


def test_other_elections_in_one_folder_are_not_added_up(tmp_path):
    for members in (
        {"a.abif": "3: A>B\n", "b.abif": "4: B>A\n"},
        {"a.csv": "Rank 1,Rank 2\nA,B\n", "b.csv": "Rank 1,Rank 2\nC,D\n"},
    ):
        with pytest.raises(gs.InputError, match="name one"):
            read(tmp_path, zipped(members), "a.zip")


def test_the_limits_on_archives(tmp_path, monkeypatch):
    content = zipped({"a.abif": "3: A>B\n"})
    for _ in range(2):
        content = zipped({"inner.zip": content})
    assert read(tmp_path, content).voters == 3
    with pytest.raises(gs.LimitError, match="archives within each other"):
        read(tmp_path, zipped({"inner.zip": content}))
    content = bytearray(zipped({f"CvrExport_{n}.json": "{}" for n in range(13)}))
    at = 0
    while (at := content.find(b"PK\x01\x02", at + 1)) > 0:
        content[at + 24 : at + 28] = (4 * 10**9).to_bytes(4, "little")
    assert "50 GB" in refusal(tmp_path, bytes(content)).cause
    monkeypatch.setattr(folders, "MEMBERS", Limit(12, "files"))
    assert "12 files" in refusal(tmp_path, bytes(content)).cause


@pytest.mark.parametrize("entity", ['"Alder"', 'SYSTEM "name.txt"'])
def test_an_entity_is_neither_expanded_nor_fetched(tmp_path, entity):
    (tmp_path / "name.txt").write_text("Alder")
    declaration, body = (CASES / "cdf/one-contest.xml").read_text().split("\n", 1)
    text = f"{declaration}<!DOCTYPE r [<!ENTITY e {entity}>]>{body.replace('Alder', '&e;')}"
    assert "never expanded" in refusal(tmp_path, text).cause


@pytest.mark.parametrize("stray", ["", "{", "}, {", "]}"])
@pytest.mark.parametrize("case", ["dominion/one-export/CvrExport.json", "cdf/one-contest.json"])
def test_json_reads_alike_in_small_pieces(tmp_path, monkeypatch, case, stray):
    clean = gs.read(CASES / case)
    shutil.copytree((CASES / case).parent, tmp_path, dirs_exist_ok=True)
    path = tmp_path / Path(case).name
    path.write_text(path.read_text().replace("ScannedVote", stray).replace("unknown", stray))
    monkeypatch.setattr(files, "CHUNK", 300)
    monkeypatch.setattr(documents, "_BATCH", 1)
    if not stray:  # memory follows the records, and not the file
        monkeypatch.setattr(documents, "PIECE_BYTES", Limit(5000, "bytes"))
    assert gs.read(path) == clean


def test_progress_rises_over_a_whole_export_and_ends():
    with progress.listening((heard := []).append):
        gs.read(CASES / "dominion/batches.zip", contest="Mayor")
    shares = heard[: heard.index(None)]
    assert shares[-1] == 1 and 0 < shares[-3] < 1


def hart_sheet(*contests):
    def option(name):
        return (
            f"<Option><Name>{name}</Name><Id>{name}</Id><Value>1</Value></Option>" if name else ""
        )

    votes = "".join(
        f"<Contest><Name>Mayor\n{line}</Name><Id>{line[0]}</Id><Options>{option(name)}</Options></Contest>"
        for line, name in contests
    )
    return f"<Cvr><Contests>{votes}</Contests></Cvr>"


NSW = "VoteType\tVCBallotPaperID\tPreferenceNumber\tCandidateName\tGroupCode\tDrawOrder\n"
VOTEKIT = "Max Ranking Length\n2\nIncludes Voter Set\nFalse\n=,=,=,=,=,=,=,=,=,=\n"
STV = {
    "metadata": {
        "candidates": [{"name": name} for name in ("Al", "Bea", "Gone", "Cal")],
        "parties": [{"candidates": [3], "tickets": [[3, 1], [0, 2, 1]]}],
        "excluded": [2],
    },
    "atl": [{"parties": [0], "n": 2, "ticket_index": 1}, {"parties": [0], "n": 1}],
}
OTHER_FORMS = {
    "a contest for each rank": zipped(
        {
            "1.xml": hart_sheet(("2nd choice (if any)", "Bea"), ("1st choice", "Al")),
            "1.sig.xml": "<Signature/>",
            "2.xml": hart_sheet(("1st choice", "Al"), ("2nd choice (if any)", "Bea")),
            "3.xml": hart_sheet(("1st choice", "Cal"), ("2nd choice (if any)", "")),
        }
    ),
    "a council's groups": NSW
    + "PP\t1\t2\tBea\tA\t2\nPP\t1\t1\tAl\tA\t1\nPostal\t1\t1\t\tA\t\nPP\t2\t1\tCal\tB\t1\n"
    + "PP\t2\t\tAl\tA\t1\n",
    "tickets": json.dumps(STV),
    "VoteKit 3.2": "VoteKit PreferenceProfile\nCandidates\n(Al:A),(Bea:B),(Cal:C)\n"
    + VOTEKIT
    + "&,Ranking_1,Ranking_2,&,Weight,&\n&,{'A'},{'B'},&,2/1,&\n&,{'C'},,&,1/1,&\n",
    "VoteKit 2.0": "weight,ranking,scores\n2.0,\"(frozenset({'Al'}), frozenset({'Bea'}))\",()\n"
    + "1.0,\"(frozenset({'Cal'}),)\",()\n",
    "legacy Qualtrics": "V1,Q1_1,Q1_2,Q1_3,Q2_1,Q2_2\n"
    + "ResponseID,Rank-Al,Rank-Bea,Rank-Cal,Rate-us,Rate-them\n"
    + "R_1,1,2,,3,3\nR_2,1,2,,2,2\nR_3,,,1,1,1\n",
    "an overvote's rank": "ballot_id,Al,Bea,Cal,overvote_rank,has_duplicate_rank\n"
    + "a,1,2,,,FALSE\nb,1,2,,,FALSE\nc,,3,1,2,FALSE\n",
    "weights": "#/Candidates: Al;Bea;Cal\n#/Weight Allowed: true\nAl > Who > Bea ^2\nCal\n",
    "counts after": "Al > Bea * 2\nCal\n",
    "marks with gaps": "who,what,pos\n1,Al,1\n1,Bea,2\n1,Cal,4\n2,Al,1\n2,Bea,2\n2,Cal,3\n3,Cal,1\n"
    + "4,Al,\n",
    "marks far apart": "pos,who,for\n1,u,Al\n1,v,Al\n1,w,Cal\n2,u,Bea\n2,v,Bea\n",
    "parties and codes": zipped(
        {
            "1.xlsx": workbook(
                A="Cast Vote Record,Choice 1,Choice 2\n1,DEM Al (5471),DEM Bea (5472)"
            ),
            "2.xlsx": workbook(A="Cast Vote Record,Choice 1,Choice 2\n1,Al,Bea\n2,Cal,undervote"),
        }
    ),
    "a no-break space": '3 1\n2 1 2 0\n1 3 0\n0\n"Al"\xa0"Red"\n"Bea"\xa0\n"Cal"\n"Chair"\n',
    "a blank first ballot": "n,Ranking\n0,\n1,Cal\n2,Al > Bea\n",
}


@pytest.mark.parametrize("content", OTHER_FORMS.values(), ids=OTHER_FORMS)
def test_another_form_of_a_layout(tmp_path, content):
    assert ballots(read(tmp_path, content)) == {"Al>Bea>Cal": 2, "Cal": 1}


def test_a_column_that_is_first_marked_beyond_the_sample(tmp_path):
    election = read(tmp_path, "No,Al,Bea\n" + ",1,2\n" * 1500 + "1,,\n")
    assert ballots(election) == {"Al>Bea>No": 1500, "No": 1}


@pytest.mark.parametrize(
    ("cell", "named"), [("#N/A", "#N/A"), ("#REF!", "#REF!"), ("=A2", "UNCALC")]
)
def test_a_failed_formula_is_no_skipped_rank(tmp_path, cell, named):
    book = openpyxl.Workbook()
    for row in (["Rank 1", "Rank 2", "Notes"], ["Al", "Bea", "#DIV/0!"], [cell, "Al", "x"]):
        book.active.append(row)
    book.save(content := io.BytesIO())
    error = refusal(tmp_path, content.getvalue())
    assert error.line == 3 and named in error.cause and "--ignore" not in error.cause


UNKNOWN = {
    "xml": '<?xml version="1.0"?>\n<votes>\n<v>a > b</v>\n<v>b > a</v>\n<v>a > b</v>\n</votes>\n',
    "json": '[\n["a", "b", "c"],\n["b", "a", "c"],\n["c", "b", "a"]\n]\n',
    "counts in names": "12 Al > Bea > Cal\n4 Bea > Al > Cal\n3 Cal > Bea > Al\n",
    "a heading or a ballot": "Eve\nAl > Bea\nBea > Al\n",
    "a title or a ballot": "Eve\n2 * Al > Bea\nBea > Al\n",
    "commas without quotes": "Lee, Al > Roy, Bea > Cy\nLee, Al > Cy\n",
    "the Senate in 2016": 'ElectorateNm,VoteCollectionPointNm,PaperNo,Preferences\nA,B,1,"1,2,,"\n',
    "ballots without their command file": (CASES / "other/choiceplus/ward1.prm").read_text(),
}


@pytest.mark.parametrize("text", UNKNOWN.values(), ids=UNKNOWN)
def test_what_cannot_be_read_is_refused_with_no_option_to_force_it(tmp_path, text):
    assert "--" not in refusal(tmp_path, text).cause


def test_a_networkx_edge_with_a_spaced_name_and_a_numpy_weight(tmp_path):
    (tmp_path / "edges").write_text("old town new {'weight': np.float64(2.5), 'kind': 'x'}\n")
    groups = {"old town": "a>b", "new": "b>a"}
    diffusion = {"network": tmp_path / "edges", "reach": "all", "rounds": 1}
    graph = gs.society_graph(
        gs.build_scenario(groups=groups, candidates=[*"ab"], diffusion=diffusion)
    )
    assert list(graph.edges(data="weight")) == [("old town: a > b", "new: b > a", 2.5)]


@pytest.mark.parametrize("rounds", [12, pytest.param(150, marks=pytest.mark.slow)])
@pytest.mark.parametrize("case", [*LONE_FILES, *FOLDERS, "forms/qualtrics-two-questions.csv"])
def test_a_mutated_export_raises_only_our_own_error(tmp_path, case, rounds):
    members = members_of(case) if case in FOLDERS else {"export": (CASES / case).read_bytes()}
    chance, refused = random.Random(case), 0
    for _ in range(rounds):
        name = chance.choice(list(members))
        try:
            read(tmp_path, zipped(members | {name: mutated(members[name], chance)}))
        except gs.InputError as error:
            refused += 1
            assert error.file.startswith(str(tmp_path))
    assert refused


def test_typed_names_may_hold_commas(tmp_path):
    election = read(tmp_path, "3 * Lee, Al > Roy, Bea > Cy\n2 * Lee, Al > Cy\n")
    assert ballots(election) == {"Lee, Al>Roy, Bea>Cy": 3, "Lee, Al>Cy>Roy, Bea": 2}
