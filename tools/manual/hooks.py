"""MkDocs hooks: the pages that are made from the code, the notebooks and the files at the root."""

import re
import sys
from pathlib import Path

from mkdocs.structure.files import File, Files

ROOT = Path(__file__).parents[2]
sys.path.insert(0, str(ROOT))  # MkDocs loads this file by its path

from tools.manual import notebooks, reference  # noqa: E402

REFERENCES = {"reference/api.md": reference.api, "reference/commands.md": reference.commands}
REFERENCE_MARK = re.compile(r"^`make docs` adds .*", re.MULTILINE)


def on_files(files: Files, config) -> Files:
    pages = {
        "index.md": _from_root("README.md"),
        "contributing.md": _from_root("CONTRIBUTING.md"),
        "LICENSE.txt": (ROOT / "LICENSE").read_text(),
        "CITATION.cff": (ROOT / "CITATION.cff").read_text(),
    }
    for path in sorted((ROOT / "docs/tutorials").glob("*.ipynb")):
        pages[f"tutorials/{path.stem}.md"] = notebooks.as_markdown(path)
    for name, content in pages.items():
        files.append(File.generated(config, name, content=content))
    return files


def on_page_markdown(markdown: str, page, **_) -> str:
    if page.file.src_uri in REFERENCES:
        return REFERENCE_MARK.sub(lambda _: REFERENCES[page.file.src_uri](), markdown)
    markdown = markdown.replace("](../../CONTRIBUTING.md", "](../contributing.md")
    return re.sub(r"(\]\([\w./-]+)\.ipynb\)", r"\1.md)", markdown)


def _from_root(name: str) -> str:
    """A file of the repository's root, with its links as the manual needs them."""
    text = (ROOT / name).read_text(encoding="utf-8")
    links = {"docs/": "", "CONTRIBUTING.md": "contributing.md", "LICENSE": "LICENSE.txt"}
    for old, new in links.items():
        text = text.replace(f"]({old}", f"]({new}")
    return text
