"""Reading a county's export

Each reading is a process of its own, timed in CPU seconds; memory is its peak, Python included.
The Dominion zips have 2,000 ballots to a member, and `json.load` reads the same members from them.
"""

import json
import random
import sys
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory
from zipfile import ZIP_DEFLATED, ZipFile

from benchmarks.previous import TODAY, python, release_1
from benchmarks.reading import READ, lines
from benchmarks.table import print_table

LOAD = """
import json, sys, time, zipfile
start = time.process_time()
with zipfile.ZipFile(sys.argv[1]) as archive:
    for name in archive.namelist():
        json.load(archive.open(name))
print(time.process_time() - start)
"""
CANDIDATES, RANKS, BATCH = 10, 5, 2000
ROWS, ROW_CANDIDATES = 1_000_000, 20
"""These give a CSV of about 300,000 distinct ballots."""


def run() -> None:
    headings = ["Input", "Ballots", "Distinct", "Seconds", "Peak MB", "Against", "Its seconds"]
    with TemporaryDirectory() as folder:
        rows = [_dominion(Path(folder), 50_000), _dominion(Path(folder), 500_000)]
        print_table([*headings, "Ratio"], [*rows, _table(Path(folder))])


def _read(source: Path, path: Path, ballots: int) -> tuple[int, float, float]:
    voters, distinct, seconds, peak = map(float, python(source, "-c", READ, str(path)).split())
    if voters != ballots:
        sys.exit(f"{ballots:,} ballots were read as {voters:,.0f} voters")
    return int(distinct), seconds, peak


def _dominion(folder: Path, ballots: int) -> tuple[object, ...]:
    write_dominion(path := folder / "export.zip", ballots)
    distinct, seconds, peak = _read(TODAY, path, ballots)
    other = float(python(TODAY, "-c", LOAD, str(path)))
    return "Dominion zip", ballots, distinct, seconds, peak, "json.load", other, seconds / other


def _table(folder: Path) -> tuple[object, ...]:
    with (path := folder / "record.csv").open("w") as file:
        file.writelines(lines(ROWS, ROW_CANDIDATES, True, "ranks"))
    with release_1() as previous:
        runs = [(_read(TODAY, path, ROWS), _read(previous, path, ROWS)) for _ in range(2)]
    distinct, seconds, peak = min(ours for ours, _ in runs)
    other = min(seconds for _, (_, seconds, _) in runs)
    return "CSV", ROWS, distinct, seconds, peak, "release 1", other, seconds / other


def write_dominion(path: Path, ballots: int, batch: int = BATCH) -> None:
    contests = [{"Description": "Mayor", "Id": 1, "VoteFor": 1, "NumOfRanks": RANKS}]
    candidates = [
        {"Description": f"Candidate {id}", "Id": id, "ContestId": 1, "Type": "Regular"}
        for id in range(CANDIDATES)
    ]
    sessions = _sessions()
    with ZipFile(path, "w", ZIP_DEFLATED, compresslevel=1) as archive:
        for name, entries in (("Contest", contests), ("Candidate", candidates)):
            archive.writestr(f"{name}Manifest.json", json.dumps({"List": entries}))
        for number in range(ballots // batch):
            text = ",".join(next(sessions) for _ in range(batch))
            export = f'{{"Version":"5.10.50.85","ElectionId":"General","Sessions":[{text}]}}'
            archive.writestr(f"CvrExport_{number}.json", export)


def _sessions() -> Iterator[str]:
    chance = random.Random(0)
    for record in range(sys.maxsize):
        ranking = chance.sample(range(CANDIDATES), chance.randint(1, RANKS))
        marks = ",".join(
            f'{{"CandidateId":{id},"ManifestationId":{10 * id + rank},"PartyId":0,"Rank":{rank},'
            f'"MarkDensity":{chance.randint(60, 100)},"IsAmbiguous":false,'
            f'"IsVote":{str(rank == 1).lower()},"OutstackConditionIds":[]}}'
            for rank, id in enumerate(ranking, 1)
        )
        yield (
            f'{{"TabulatorId":5,"BatchId":{record // 100},"RecordId":{record},"CountingGroupId":1,'
            f'"ImageMask":"Images/{record:09}*.*","SessionType":"ScannedVote",'
            f'"Original":{{"PrecinctPortionId":{record % 200},"BallotTypeId":1,"IsCurrent":true,'
            '"Cards":[{"Id":1001,"PaperIndex":0,"Contests":[{"Id":1,"ManifestationId":101,'
            f'"Undervotes":0,"Overvotes":0,"OutstackConditionIds":[],"Marks":[{marks}]}}],'
            '"OutstackConditionIds":[]}]}}'
        )
