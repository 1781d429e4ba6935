from dataclasses import replace

import groundswell as gs
from groundswell.cli.bundles import given
from groundswell.cli.options import Budget, File, Json, Settings, Target
from groundswell.cli.output import show, show_json, tell, tell_reading
from groundswell.cli.reading import Reader
from groundswell.cli.saving import Saving
from groundswell.cli.solving import Solving


def solve(
    *,
    file: File,
    target: Target = None,
    settings: Settings,
    budget: Budget = None,
    solving: Solving,
    json: Json = False,
    saving: Saving,
    reader: Reader,
) -> None:
    """Find the cheapest winning campaign for one candidate, or for each."""
    from groundswell.api.inputs import find_targets, load_scenario
    from groundswell.errors import InputError
    from groundswell.formats.results.writing import results_document
    from groundswell.solvers.core.options import Options
    from groundswell.solvers.results import solve_targets
    from groundswell.views.terminal.progress import showing_progress

    if not json:
        from groundswell.views.terminal.results import results_view, standing_view

    if saving.wanted and target is None:
        raise InputError("saving the ballots after a plan needs one --target")
    saving.check(file)
    with showing_progress() as progress:
        options = Options(**given(solving), budget=budget, progress=progress)
        scenario = load_scenario(file, **given(settings), **given(reader))
        targets = find_targets(scenario, target)
        scenario.diffusion.require_horizon()
        # Counted first, so that nothing slow is left to do after Ctrl-C.
        standing = [] if json else list(standing_view(scenario))
        tell_reading(scenario.reading, warn=json)
        if json and scenario.rule.name == "irv":
            from groundswell.views.trajectories import deciding_ties

            for note in deciding_ties(gs.diffuse(scenario)):
                tell(f"Warning: {note}")
        results = solve_targets(scenario, options, targets, compare=not json)
    if json:
        show_json(results_document(replace(results, reader=given(reader))))
    else:
        show([*standing, *results_view(results)])
    if saving.wanted and any(result.cost is not None for result in results):
        saving.save(gs.diffuse(scenario, plan=results))
    elif saving.wanted:
        tell("There is no plan, so no ballots were saved.")
    if results.interrupted:
        raise KeyboardInterrupt
