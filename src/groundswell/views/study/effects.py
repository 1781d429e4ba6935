"""Tables of what a setting does: to the winner, and to the cost. Plans and proofs stay apart."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from math import inf
from statistics import median

import numpy as np

from groundswell.studies.contrasts import SETTINGS, Contrast, Pair, contrasts
from groundswell.studies.rows import Row
from groundswell.studies.trials import Trial
from groundswell.views.study.tables import NOTHING, Table, cost_text, label, seconds_text

NAMED_FILES = 12


def winner_changes(trials: Sequence[Trial]) -> dict[str, list[Row]]:
    """For each kind of election and rule, a row for each election whose diffusion is certain."""
    kinds: dict[str, dict[tuple[str, int], Row]] = defaultdict(dict)
    several = len({trial.first.process for trial in trials}) > 1
    for row in (trial.first for trial in trials if trial.first.winners_after is not None):
        drawn = f"{row.culture}, {row.candidates} × {row.voters:,}"
        parts = ["" if row.file else drawn, row.rule, row.process * several]
        kind = ", ".join(filter(None, [*parts, f"top {row.top}" if row.top else ""]))
        kinds[kind][row.file, 0 if row.file else row.seed] = row
    return {kind: list(rows.values()) for kind, rows in kinds.items()}


def changed(rows: Iterable[Row]) -> list[Row]:
    return [row for row in rows if row.winners_after != row.winners_before]


def effect_tables(trials: Sequence[Trial]) -> Iterator[Table]:
    yield from _winner_tables(winner_changes(trials))
    for contrast in contrasts(trials):
        if contrast.setting in SETTINGS:
            yield from _contrast_tables(contrast)


def _winner_tables(kinds: dict[str, list[Row]]) -> Iterator[Table]:
    counts = [(kind, len(rows), len(changed(rows))) for kind, rows in kinds.items()]
    yield Table(
        "How often diffusion changes the winners, with no campaign",
        ["Setting", "Elections", "Changed", "Share"],
        [[kind, f"{total:,}", f"{some:,}", f"{some / total:.0%}"] for kind, total, some in counts],
    )
    files = [
        [row.file, kind, row.winners_before, row.winners_after or ""]
        for kind, rows in kinds.items()
        for row in changed(rows)[:NAMED_FILES]
        if row.file
    ]
    title = f"The files in which it does (up to {NAMED_FILES} of each setting)"
    yield Table(title, ["File", "Setting", "Before", "After"], files)


def _contrast_tables(contrast: Contrast) -> Iterator[Table]:
    setting, baseline = contrast.setting, contrast.baseline
    plans, proofs = [], []
    for value in contrast.values:
        for rule, pairs in by_rule(contrast, value).items():
            cells = [*[rule] * (setting != "rule"), label(value), f"{len(pairs):,}"]
            plans.append([*cells, *_plans(pairs, value == baseline)])
            proofs.append([*cells, *_proofs(pairs, value == baseline)])
    headings = [*["Rule"] * (setting != "rule"), setting.capitalize(), "Problems"]
    against = f"by {setting}, against {setting} {label(baseline)} on the same problem"
    found = ["With a plan", "Median cost", "Median seconds", "Cheaper", "Same", "Dearer"]
    ratios = ["Median ratio", "Middle half of ratios"]
    yield Table(f"The best plans found, {against}", [*headings, *found, *ratios], plans)
    proved = ["Optima proved", "Median bound", "Cheaper", "Same", "Dearer", "Open"]
    yield Table(f"What is proved, {against}", [*headings, *proved, "Median least ratio"], proofs)


def by_rule(contrast: Contrast, value: object) -> dict[str, list[Pair]]:
    rules: dict[str, list[Pair]] = defaultdict(list)
    for pair in contrast.pairs(value):
        rules[pair.other.setting.rule].append(pair)
    return rules


def _plans(pairs: Sequence[Pair], is_baseline: bool) -> list[str]:
    costs = [other.cheapest for _, other in pairs if other.cheapest < inf]
    seconds = [row.seconds for _, other in pairs for row in other.rows.values()]
    own = [f"{len(costs):,}", _median(costs, cost_text), _median(seconds, seconds_text)]
    if is_baseline:
        return own + [NOTHING] * 5
    both = [(a.cheapest, b.cheapest) for a, b in pairs if max(a.cheapest, b.cheapest) < inf]
    signs = Counter((after > before) - (after < before) for before, after in both)
    ratios = [pair.plan_ratio for pair in pairs if pair.plan_ratio is not None]
    middle = "{:.2f} to {:.2f}".format(*np.quantile(ratios, [0.25, 0.75])) if ratios else NOTHING
    return [*own, *(f"{signs[sign]:,}" for sign in (-1, 0, 1)), _median(ratios), middle]


def _proofs(pairs: Sequence[Pair], is_baseline: bool) -> list[str]:
    bounds = [other.bound for _, other in pairs if other.bound < inf]
    own = [f"{sum(other.optimum is not None for _, other in pairs):,}", _median(bounds, cost_text)]
    if is_baseline:
        return own + [NOTHING] * 5
    verdicts = Counter[str](pair.verdict for pair in pairs)
    counts = (f"{verdicts[verdict]:,}" for verdict in ("cheaper", "same", "dearer", "open"))
    return [*own, *counts, _median(pair.least_ratio for pair in pairs)]


def _median(values: Iterable[float | None], text: Callable[[float], str] = "{:.2f}".format) -> str:
    known = [value for value in values if value is not None]
    return text(median(known)) if known else NOTHING
