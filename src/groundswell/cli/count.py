from groundswell.cli.bundles import given
from groundswell.cli.options import File, Json, Rule, TieBreak
from groundswell.cli.output import show, show_json, tell, tell_reading
from groundswell.cli.reading import Reader


def count(
    *,
    file: File,
    rule: Rule = None,
    tie_break: TieBreak = None,
    json: Json = False,
    reader: Reader,
) -> None:
    """Count the ballots as an official would: rounds, transfers and head-to-head margins.

    Without --rule, the rule is that of an RCTab config or a scenario, or else Borda.
    """
    from groundswell.api import counting
    from groundswell.formats.results.counts import count_document
    from groundswell.views.counts import describe_tie
    from groundswell.views.terminal.count import count_view

    counted = counting.count(file, rule=rule, tie_break=tie_break, **given(reader))
    tell_reading(counted.scenario.reading)
    if json:
        show_json(count_document(counted))
    else:
        show(count_view(counted))
    for note in filter(None, (json and describe_tie(counted), *counted.notes)):
        tell(f"Warning: {note}")
