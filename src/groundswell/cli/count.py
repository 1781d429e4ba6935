from groundswell.cli.bundles import given
from groundswell.cli.options import File, Json, Rule, TieBreak
from groundswell.cli.output import show, show_json, tell, tell_reading
from groundswell.cli.reading import Reader
from groundswell.cli.saving import PagePath, check_page, save_page


def count(
    *,
    file: File,
    rule: Rule = None,
    tie_break: TieBreak = None,
    json: Json = False,
    output: PagePath = None,
    reader: Reader,
) -> None:
    """Count the ballots as an official would: rounds, transfers and head-to-head margins.

    Without --rule, the rule is that of an RCTab config or a scenario, or else Borda.
    """
    from groundswell.api import counting
    from groundswell.formats.results.counts import count_document
    from groundswell.views.counts import describe_tie
    from groundswell.views.terminal.count import count_view

    check_page(output, file, json)
    counted = counting.count(file, rule=rule, tie_break=tie_break, **given(reader))
    tell_reading(counted.scenario.reading, warn=json)
    if json:
        show_json(count_document(counted))
    elif output != "-":
        show(count_view(counted))
    for note in filter(None, (json and describe_tie(counted), *counted.notes)):
        tell(f"Warning: {note}")
    if output is not None:
        from groundswell.views.report.audit import page

        save_page(page(counted), output)
