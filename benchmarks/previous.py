"""Release 1, taken from the repository's history, for runs that alternate with today's code."""

import os
import subprocess
import sys
import tarfile
from collections.abc import Iterator
from contextlib import contextmanager
from io import BytesIO
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.table import ROOT

RELEASE_1 = "9e0e8a0"
TODAY = ROOT / "src"


@contextmanager
def release_1() -> Iterator[Path]:
    """The folder from which its package is imported. Its kernels are compiled at first use."""
    archive = subprocess.check_output(["git", "archive", RELEASE_1, "src"], cwd=ROOT)
    with TemporaryDirectory() as folder:
        with tarfile.open(fileobj=BytesIO(archive)) as tar:
            tar.extractall(folder, filter="data")
        yield Path(folder, "src")


def python(source: Path, *arguments: str, **environment: str) -> str:
    """What Python prints when run with these arguments on the package in `source`."""
    environment = {**os.environ, "PYTHONPATH": str(source), **environment}
    environment.pop("PYTHONDONTWRITEBYTECODE", None)
    command = [sys.executable, *arguments]
    return subprocess.check_output(command, env=environment, text=True, stderr=subprocess.DEVNULL)
