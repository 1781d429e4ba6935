"""The measurements behind the docs: `python -m benchmarks [name ...]`.

A benchmark is a module here with a function `run()`, which prints Markdown with
`benchmarks.table.print_table`. The first line of its docstring is its title.
"""

from pathlib import Path

BENCHMARKS = sorted(
    path.stem
    for path in Path(__file__).parent.glob("[a-z]*.py")
    if "\ndef run()" in path.read_text()
)
