"""Run the tutorials, and store what they show: `python -m tools.manual.tutorials`."""

from pathlib import Path
from tempfile import TemporaryDirectory

import nbformat
from nbclient import NotebookClient
from traitlets.config import Config

TUTORIALS = sorted((Path(__file__).parents[2] / "docs/tutorials").glob("*.ipynb"))


def executed(path: Path) -> nbformat.NotebookNode:
    """The notebook after a run in a new kernel, in an empty folder."""
    with TemporaryDirectory() as folder:
        no_network = Config(KernelManager={"transport": "ipc", "ip": f"{folder}/kernel"})
        client = NotebookClient(
            nbformat.read(path, 4), config=no_network, record_timing=False, coalesce_streams=True
        )
        return client.execute(cwd=folder)


if __name__ == "__main__":
    for path in TUTORIALS:
        notebook = executed(path)
        del notebook.metadata["language_info"]
        nbformat.write(notebook, path)
