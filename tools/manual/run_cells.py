"""Run the code of notebooks with plain Python, where nothing but Groundswell is installed."""

import json
import sys
from pathlib import Path

for path in map(Path, sys.argv[1:]):
    namespace = {"__name__": "__main__"}
    for cell in json.loads(path.read_text(encoding="utf-8"))["cells"]:
        if cell["cell_type"] == "code":
            exec(compile("".join(cell["source"]), f"{path.name}, {cell['id']}", "exec"), namespace)
    print(f"{path.name} runs.")
