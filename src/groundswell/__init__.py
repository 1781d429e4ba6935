"""Groundswell: the cheapest campaign that wins an election once opinions have spread.

The names here are the public interface. Each is imported at its first use, so that importing the
package costs nothing.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from groundswell import display as _display

__version__ = "0.2.0"

_display.provide(lambda: import_module("groundswell.views.notebook"))

_EXPORTS = {
    "api.chances": ["chances", "cost_curve"],
    "api.counting": ["count"],
    "api.diffusing": ["diffuse"],
    "api.exporting": ["export"],
    "api.files": ["read", "write"],
    "api.graphs": ["society_graph"],
    "api.margins": ["margin"],
    "api.solving": ["solve"],
    "api.verifying": ["Check", "Verification", "verify"],
    "counting": ["Count", "Round"],
    "diffusion.custom": ["LinearProcess"],
    "errors": ["GroundswellError", "InputError", "LimitError", "PlanError", "SolverError"],
    "examples": ["example"],
    "formats.scenarios": ["build_scenario", "shipped_scenarios"],
    "model.conditions": ["all_of", "any_of", "at_least"],
    "model.election": ["Election"],
    "model.result": ["Move", "Result"],
    "rules.custom": ["LinearRule", "MajorityGraphRule"],
    "scenario": ["Scenario"],
    "solvers.chance.results": ["Chance", "Chances", "CostCurve"],
    "solvers.core.options": ["Progress"],
    "solvers.margin": ["Margin"],
    "solvers.results": ["Results"],
    "solvers.solve": ["Interrupted"],
    "studies.cultures": ["generate"],
    "studies.hardness": ["vertex_cover_election"],
    "trajectory": ["Trajectory"],
    "views.report.audit": ["Page", "page"],
    "views.report.document": ["Report", "report"],
    "views.study": ["Study", "experiment"],
}
_MODULES = {name: module for module, names in _EXPORTS.items() for name in names}

if TYPE_CHECKING:
    from groundswell.api.chances import chances as chances
    from groundswell.api.chances import cost_curve as cost_curve
    from groundswell.api.counting import count as count
    from groundswell.api.diffusing import diffuse as diffuse
    from groundswell.api.exporting import export as export
    from groundswell.api.files import read as read
    from groundswell.api.files import write as write
    from groundswell.api.graphs import society_graph as society_graph
    from groundswell.api.margins import margin as margin
    from groundswell.api.solving import solve as solve
    from groundswell.api.verifying import Check as Check
    from groundswell.api.verifying import Verification as Verification
    from groundswell.api.verifying import verify as verify
    from groundswell.counting import Count as Count
    from groundswell.counting import Round as Round
    from groundswell.diffusion.custom import LinearProcess as LinearProcess
    from groundswell.errors import GroundswellError as GroundswellError
    from groundswell.errors import InputError as InputError
    from groundswell.errors import LimitError as LimitError
    from groundswell.errors import PlanError as PlanError
    from groundswell.errors import SolverError as SolverError
    from groundswell.examples import example as example
    from groundswell.formats.scenarios import build_scenario as build_scenario
    from groundswell.formats.scenarios import shipped_scenarios as shipped_scenarios
    from groundswell.model.conditions import all_of as all_of
    from groundswell.model.conditions import any_of as any_of
    from groundswell.model.conditions import at_least as at_least
    from groundswell.model.election import Election as Election
    from groundswell.model.result import Move as Move
    from groundswell.model.result import Result as Result
    from groundswell.rules.custom import LinearRule as LinearRule
    from groundswell.rules.custom import MajorityGraphRule as MajorityGraphRule
    from groundswell.scenario import Scenario as Scenario
    from groundswell.solvers.chance.results import Chance as Chance
    from groundswell.solvers.chance.results import Chances as Chances
    from groundswell.solvers.chance.results import CostCurve as CostCurve
    from groundswell.solvers.core.options import Progress as Progress
    from groundswell.solvers.margin import Margin as Margin
    from groundswell.solvers.results import Results as Results
    from groundswell.solvers.solve import Interrupted as Interrupted
    from groundswell.studies.cultures import generate as generate
    from groundswell.studies.hardness import vertex_cover_election as vertex_cover_election
    from groundswell.trajectory import Trajectory as Trajectory
    from groundswell.views.report.audit import Page as Page
    from groundswell.views.report.audit import page as page
    from groundswell.views.report.document import Report as Report
    from groundswell.views.report.document import report as report
    from groundswell.views.study import Study as Study
    from groundswell.views.study import experiment as experiment
else:
    __all__ = sorted(_MODULES)

    def __getattr__(name):
        if name not in _MODULES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module(f"{__name__}.{_MODULES[name]}"), name)

    def __dir__():
        return __all__
