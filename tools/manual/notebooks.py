"""A notebook and its stored outputs, as a page of the manual."""

import html
import json
from pathlib import Path


def as_markdown(path: Path) -> str:
    parts = []
    for cell in json.loads(path.read_text(encoding="utf-8"))["cells"]:
        source = "".join(cell["source"])
        if cell["cell_type"] == "markdown":
            parts.append(source)
            continue
        parts.append(f"```python\n{source}\n```")
        parts += [f'<div class="cell-output">\n{_html(each)}\n</div>' for each in cell["outputs"]]
    download = f'<a class="md-button" href="{path.name}" download>Download the notebook</a>'
    return "\n\n".join([parts[0], download, *parts[1:]]) + "\n"


def _html(output: dict) -> str:
    data = output.get("data") or {"text/plain": output["text"]}
    shown = {kind: "".join(lines) for kind, lines in data.items()}
    if "text/html" in shown:
        return shown["text/html"]
    if "image/png" in shown:
        picture = shown["image/png"].strip()
        return f'<img alt="The chart that this cell draws" src="data:image/png;base64,{picture}">'
    return f"<pre><code>{html.escape(shown['text/plain'])}</code></pre>"
