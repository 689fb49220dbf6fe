"""Which levers a page has, and so what its "Undo changes" undoes."""

from typing import Any

from dash import html

from models.address import Request
from models.basics.language import (
    say,
    say_count,
)
from models.evaluation.options import moved_levers
from models.operating_model import OperatingModel
from models.scenario import Scenario
from models.schedules import steps_of

from ..layout.markup import attributes

TRENDS = ("creep_percent", "cost_growth_percent")


def cost_levers(model: OperatingModel, scenario: Scenario) -> list[str]:
    """Those that Economics has under its main limit."""
    levers = scenario.levers()
    return [
        name
        for name in model.levers
        if name != "growing_costs"
        if name in TRENDS
        or levers[name].group == "costs"
        or (levers[name].group == "main" and not levers[name].decision)
    ]


def season_levers(model: OperatingModel, scenario: Scenario) -> list[str]:
    levers = scenario.levers()
    names = [name for name in model.levers if levers[name].group in ("main", "rules")]
    names.remove("implementation_error")  # the weeks that are typed in hold any such miss
    return sorted(names, key=lambda name: (levers[name].group, not levers[name].leads))


def cost_captions(model: OperatingModel, request: Request) -> dict[str, Any]:
    """A price by year is part of the plan that was made on Explore, so it is not undone here."""
    scenario = request.scenario
    own = [name for name in cost_levers(model, scenario) if not steps_of(getattr(scenario, name))]
    return {"caption-moved": undoing(model, request, own)}


def season_captions(model: OperatingModel, request: Request) -> dict[str, Any]:
    """In place of the line under the preset, once any lever has moved."""
    if not moved_levers(model, request.preset, request.scenario):
        return {}
    return {"caption-preset": undoing(model, request, season_levers(model, request.scenario))}


def undoing(model: OperatingModel, request: Request, only: list[str] | None = None) -> Any:
    """A page that shows only some levers undoes only those."""
    moved = list(moved_levers(model, request.preset, request.scenario))
    if only is not None:
        moved = [name for name in moved if name in only]
    if not moved:
        return ""
    said = say_count(len(moved), "You have moved {count} lever.", "You have moved {count} levers.")
    undone = "all"
    if only is not None:
        said, undone = f"You have moved {len(moved)} of these.", ",".join(only)
    return [
        f"{said} ",
        html.Button(say("Undo changes"), className="plain", **attributes(data_reset=undone)),
    ]
