"""Names in files that do not list their candidates: which spelling to keep, and which to doubt."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from difflib import get_close_matches

from groundswell.formats.cleaning import counted, key_of, listed, name_in, quoted


def settle(names: list[str], by_key: Mapping[str, int], labels: Mapping[str, int]) -> Iterator[str]:
    """Name each candidate as most rows do, and yield the notes that this calls for."""
    spellings: dict[int, Counter[str]] = defaultdict(Counter)
    for label, rows in labels.items():
        if (candidate := by_key.get(key_of(label))) is not None:
            spellings[candidate][name_in(label)] += rows
    for candidate, rows_of in spellings.items():
        usual, *others = sorted(rows_of, key=lambda name: (-rows_of[name], *_oddness(name)))
        names[candidate] = usual
        if others:
            yield f"Read {listed(others)} as {quoted(usual)}."
    yield from _doubts({names[candidate]: rows.total() for candidate, rows in spellings.items()})


def _oddness(name: str) -> tuple[bool, ...]:
    return name.endswith((".", ")")), name.isupper() or name.islower(), not name.isascii()


def _doubts(rows_of: Mapping[str, int]) -> Iterator[str]:
    """A rare name may be a slip or a write-in; only the user can say."""
    lone = [name for name, rows in rows_of.items() if rows == 1]
    for name in sorted(rows_of, key=rows_of.__getitem__)[:10]:
        common = [other for other, rows in rows_of.items() if rows >= 5 * rows_of[name]]
        near = get_close_matches(name[:200], common, n=1, cutoff=0.8)
        if near and not name[-1].isdecimal():
            lone = [other for other in lone if other != name]
            yield (
                f"{quoted(name)}, on {counted(rows_of[name], 'row')}, was read as another"
                f" candidate than {quoted(near[0])}; correct it, or use --ignore."
            )
    if lone and max(rows_of.values()) >= 20:
        yield f"Marked on one row only, yet candidates: {listed(lone)} (--ignore)."
