"""Run a shipped study, and put its tables and figures in its page of the docs.

    python -m benchmarks.study paper FOLDER
    python -m benchmarks.study real FOLDER --files BALLOTS

A page says what it wants in comments: `<!-- run: figure NAME -->`, `table PART OF ITS TITLE`,
`origin` or `notes`. All up to the next `<!-- /run -->` is replaced.
"""

import os
import platform
import shutil
from argparse import ArgumentParser
from pathlib import Path

import groundswell as gs
from benchmarks.table import ROOT, SLOT
from groundswell.views.study.tables import escaped, markdown
from groundswell.views.study.terminal import counting_runs

PAGES = {"paper": "study.md", "real": "real-elections.md"}


def renew(name: str, study: gs.Study, page: Path, images: Path) -> None:
    def content(kind: str, wanted: str) -> str:
        if kind == "figure":
            images.mkdir(parents=True, exist_ok=True)
            copy = shutil.copy(study.folder / f"{wanted}.png", images)
            link = Path(os.path.relpath(copy, page.parent)).as_posix()
            return f"![The study's figure {wanted}]({link})"
        if kind == "table":
            return "\n\n".join(markdown(t) for t in study.summary.tables if wanted in t.title)
        if kind == "notes":
            return "\n\n".join(map(escaped, study.summary.notes))
        machine = f"{platform.system()} {platform.machine()} with {os.cpu_count()} cores"
        return (
            f"Every figure here is from one run of `groundswell experiment {name}`, "
            f"on {machine} ({study.rows[0].versions})."
        )

    text = page.read_text(encoding="utf-8")
    text = SLOT.sub(lambda slot: f"{slot[1]}\n{content(slot[2], slot[3])}\n\n", text)
    page.write_text(text, encoding="utf-8")


def main() -> None:
    parser = ArgumentParser(usage=__doc__)
    parser.add_argument("name", choices=PAGES)
    parser.add_argument("folder")
    parser.add_argument("--files")
    given = parser.parse_args()
    with counting_runs() as progress:
        study = gs.experiment(given.name, given.folder, files=given.files, progress=progress)
    print(study.summary)
    [page] = (ROOT / "docs").rglob(PAGES[given.name])
    renew(given.name, study, page, ROOT / "docs" / "images" / page.stem)


if __name__ == "__main__":
    main()
