"""Run the named benchmarks, or all, each in its own process: none warms or weighs on another."""

import re
import subprocess
import sys
from argparse import ArgumentParser
from importlib import import_module

from benchmarks import BENCHMARKS
from benchmarks.table import ROOT, SLOT
from groundswell.errors import unknown


def main() -> None:
    parser = ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", default=BENCHMARKS)
    parser.add_argument("--record", action="store_true", help="put the tables in the docs")
    given = parser.parse_args()
    for name in given.names:
        if name not in BENCHMARKS:
            sys.exit(unknown("benchmark", name, BENCHMARKS))
    if failed := [name for name in given.names if not _run(name, given.record)]:
        sys.exit(f"failed: {', '.join(failed)}")


def _run(name: str, record: bool) -> bool:
    """Only a run that ends well is recorded."""
    title = import_module(f"benchmarks.{name}").__doc__.splitlines()[0].rstrip(".")
    print(f"## {title}\n", flush=True)
    command, lines = [sys.executable, "-c", f"from benchmarks.{name} import run; run()"], []
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True, cwd=ROOT) as process:
        for line in process.stdout:
            print(line, end="", flush=True)
            lines.append(line)
    if record and not process.returncode:
        _record(name, "".join(lines))
    return not process.returncode


def _record(name: str, tables: str) -> None:
    def filled(slot: re.Match[str]) -> str:
        return f"{slot[1]}\n{tables}" if (slot[2], slot[3]) == ("benchmark", name) else slot[0]

    for page in (ROOT / "docs").rglob("*.md"):
        page.write_text(SLOT.sub(filled, page.read_text(encoding="utf-8")), encoding="utf-8")


if __name__ == "__main__":
    main()
