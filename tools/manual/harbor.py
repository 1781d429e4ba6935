"""Write the auditor's example, `python -m tools.manual.harbor`: a made-up city's Dominion export.

Voters and candidates stand on a line, and a voter ranks the nearest first. The centrist goes out
narrowly in the last round but one, so the race is far closer than its final looks.
"""

import json
import random
import zipfile
from pathlib import Path

OUTPUT = Path(__file__).parents[2] / "src/groundswell/examples/harbor.zip"
BATCHES, BATCH_SIZE, SEED = 6, 500, 1
WRITE_IN = "Write-in"
CONTESTS = {
    "Mayor": {"Alder": -0.92, "Heron": 0.0, "Marlin": 0.66, "Quill": -1.7, "Tern": 1.8},
    "Harbor Commissioner": {"Anchor": -0.3, "Buoy": 0.6, "Compass": 1.4},
}
IDS = {
    (contest, name): 10 * number + place
    for number, (contest, names) in enumerate(CONTESTS.items(), 1)
    for place, name in enumerate([*names, WRITE_IN])
}


def marks(contest: str, voter: float, rng: random.Random) -> list[dict]:
    """One voter's marks, with the slips that real ballots have."""
    places = CONTESTS[contest]
    ranking = sorted(places, key=lambda name: abs(places[name] - voter) + 0.6 * rng.random())
    ranked = list(enumerate(ranking[: 1 + int(4 * rng.random() ** 0.5)], 1))
    slip = rng.random()
    if slip < 0.015:  # blank
        ranked = []
    elif slip < 0.025:  # an overvote
        ranked.append((len(ranked), ranking[-1]))
    elif slip < 0.045:  # two skipped ranks
        ranked = [(1, ranking[0]), (4, ranking[1])]
    elif slip < 0.06:  # one candidate at every rank
        ranked = [(rank, ranking[0]) for rank in (1, 2, 3)]
    elif slip < 0.065:
        ranked = [(1, WRITE_IN), (2, ranking[0])]
    return [
        {"CandidateId": IDS[contest, name], "Rank": rank, "IsAmbiguous": False, "IsVote": True}
        for rank, name in ranked
    ]


def session(batch: int, record: int, rng: random.Random) -> dict:
    voter = 2 * (rng.random() + rng.random() + rng.random() - 1.5)
    votes = [{"Id": n, "Marks": marks(name, voter, rng)} for n, name in enumerate(CONTESTS, 1)]
    original = {"IsCurrent": True, "Cards": [{"Id": record, "Contests": votes}]}
    return {"TabulatorId": 1, "BatchId": batch, "RecordId": record, "Original": original}


def members() -> dict[str, dict]:
    rng = random.Random(SEED)
    contests = [
        {"Description": name, "Id": number, "VoteFor": 1, "NumOfRanks": 4}
        for number, name in enumerate(CONTESTS, 1)
    ]
    candidates = [
        {
            "Description": name,
            "Id": code,
            "ContestId": code // 10,
            "Type": "WriteIn" if name == WRITE_IN else "Regular",
        }
        for (_, name), code in IDS.items()
    ]
    return {
        "ContestManifest.json": {"List": contests},
        "CandidateManifest.json": {"List": candidates},
        **{
            f"CvrExport_{batch}.json": {
                "Sessions": [session(batch, record + 1, rng) for record in range(BATCH_SIZE)]
            }
            for batch in range(1, BATCHES + 1)
        },
    }


if __name__ == "__main__":
    with zipfile.ZipFile(OUTPUT, "w") as archive:
        for name, content in members().items():
            text = json.dumps({"Version": "5.10.50.85", **content})
            archive.writestr(zipfile.ZipInfo(name), text, zipfile.ZIP_DEFLATED)
