"""Margins of instant runoff

`margin --rule irv` on real elections, within the default limit, then writing its certificate and
checking it. The seconds leave out reading. Then the margin of every file in the corpus.
"""

import json
from collections.abc import Iterator, Sequence
from pathlib import Path
from tempfile import TemporaryDirectory
from time import perf_counter

import groundswell as gs
from benchmarks.table import ELECTIONS, REFERENCE, print_table
from groundswell.api.certifying import save_certificate

LARGE = ["00001-00000001.soi", "00001-00000003.soi", "00021-00000006.toi", "00018-00000001.soi"]


def run() -> None:
    if not ELECTIONS.exists():
        print("Skipped: the real ballot files are not in ../shared/elections.\n")
        return
    gs.margin(ELECTIONS / "preflib/00017-00000001.toi", rule="irv")  # load the libraries
    found = ["Reference", "Margin", "Proved", "Seconds"]
    certificate = ["To certify", "To check", "Holds"]
    print_table(["Election", "Candidates", "Types", *found, *certificate], _rows())
    corpus = {
        path.name: gs.margin(path, rule="irv")
        for path in sorted((ELECTIONS.parent / "corpus").glob("*.[st]o[ci]"))
    }
    proved = sum(margin.status == "optimal" for margin in corpus.values())
    slowest = max(margin.seconds for margin in corpus.values())
    print_table(["Corpus files", "Proved", "Most seconds"], [(len(corpus), proved, slowest)])


def _rows() -> Iterator[Sequence[object]]:
    lines = (REFERENCE / "irv-margins.jsonl").read_text().splitlines()
    known = {case["file"]: case["margin"] for case in map(json.loads, lines)}
    for file in [*known, *(f"preflib/{name}" for name in LARGE)]:
        election = gs.read(ELECTIONS / file)
        with TemporaryDirectory() as folder:
            path, started = Path(folder, "proof.json"), perf_counter()
            found = gs.margin(election, rule="irv")
            solved = perf_counter()
            save_certificate(found, path)
            saved = perf_counter()
            holds = gs.verify(election, found, certificate=path).valid
            checked = perf_counter()
        sizes = f"`{file}`", found.scenario.size, len(found.scenario.society)
        margin = known.get(file), found.margin, found.status == "optimal", solved - started
        yield (*sizes, *margin, saved - solved, checked - saved, holds)
