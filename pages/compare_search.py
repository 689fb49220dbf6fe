"""Compare's "Find the best", which also tunes a harvest rule."""

from contextlib import suppress
from typing import Any

import dash_mantine_components as dmc
from dash import ALL, ClientsideFunction, Dash, Input, State, html
from dash.development.base_component import Component

from components.compare.best_found import best_found
from components.layout.markup import notice
from models.address import Request
from models.errors import InputError
from models.evaluation.comparison import Comparison
from models.evaluation.scores import score_named
from models.evaluation.search import (
    AIMS,
    RULE_SETTINGS,
    Found,
    Objective,
    levers_moved,
    movable,
)
from models.features import CARRIES_OVER, EGGS, FISHES_BY_AREA
from models.operating_model import OperatingModel
from models.presets import shown_levers
from services.results import long_work

from .compare_request import setting_in_words, yardstick_of
from .scenario_page import Answer, when_done

_AIM_NAMES = (
    "Highest long-run value (NPV)",
    "Highest yearly profit",
    "Largest catch",
    "Fullest stock",
)


def search_form(model: OperatingModel, request: Request) -> Component:
    money = bool(model.fishery.costs)
    objective = Objective(
        aim="npv" if money else "catch", risk=10, closure=20, move=("effort_cap",)
    )
    if model.fishery.by_catch:
        objective = Objective(aim=objective.aim, risk=10, short=10, move=("catch_cap",))
    if model.has(FISHES_BY_AREA):
        objective = Objective(aim="catch", pressure=100, move=("effort_by_area",))
    with suppress(InputError):
        objective = Objective.from_text(request.view.get("find", ""), model)

    def limit(name: str, label: str, **more: Any) -> Component:
        value = getattr(objective, name)
        usual = {"placeholder": "no limit", "hideControls": True, "allowNegative": False}
        return dmc.NumberInput(
            id={"limit": name}, label=label, value="" if value is None else value, **usual, **more
        )

    named = zip(AIMS, _AIM_NAMES, strict=True)
    aims = [
        {"value": a, "label": text} for a, text in named if money or score_named(a).kind != "money"
    ]
    levers = request.scenario.levers()
    labels = {name: lever.label for name, lever in levers.items()}
    labels[RULE_SETTINGS] = "The rule's own settings"
    offered = {*shown_levers(model, request.scenario), RULE_SETTINGS, *objective.move}
    ticks = [
        dmc.Checkbox(
            value=name, label=labels[name], className="for-analyst" if name == RULE_SETTINGS else ""
        )
        for name in movable(model)
        if name in offered
    ]
    stopped = limit("closure", "Most years closed early", suffix="%")
    if model.fishery.by_catch:
        stopped = limit("short", "Most years the quota is not caught", suffix="%")
    if model.has(FISHES_BY_AREA):
        stopped = limit("pressure", "Most F of any species, as % of F0.1", suffix="%")
    fields = [
        dmc.Select(id="find-aim", label="Aim", data=aims, value=objective.aim, allowDeselect=False),
        limit(
            "risk",
            f"Most risk of ending under {yardstick_of(model, request).limit.name}",
            suffix="%",
        ),
        limit("prob3", "Most risk in any one year", suffix="%"),
        *[limit("egg_risk", "Most risk of too few eggs", suffix="%")] * model.has(EGGS),
        stopped,
        limit(
            "catch", model.fishery.units.fill("Least catch, {catch} a year"), thousandSeparator=","
        ),
    ]
    if model.has(CARRIES_OVER):
        target = yardstick_of(model, request).target.name
        fields.append(limit("by", f"Rebuilt to {target} by the year", allowDecimal=False))
        fields.append(limit("rebuilt", "Least chance of that", suffix="%"))
    moving = dmc.CheckboxGroup(
        html.Div(ticks, className="tools"),
        id="find-move",
        label="Levers that may move",
        value=list(objective.move),
    )
    go = html.Button("Find the best", id="find", className="button chief")
    return html.Div([html.Div(fields, className="fields"), moving, html.Div(go)], className="stack")


def search_result(
    model: OperatingModel, request: Request, comparison: Comparison, pins: list[str]
) -> Answer:
    if "find" not in request.view:
        others = html.P(
            f"Levers that may not move stay as on Explore: {setting_in_words(model, request)}.",
            className="caption",
        )
        return Answer({"found": others}, {})
    try:
        objective = Objective.from_text(request.view["find"], model)
        levers_moved(objective, request.scenario)
    except InputError as error:
        return Answer({"found": notice(str(error), [])}, {})

    def show(found: Found) -> Answer:
        extras = request.extras(model)
        result = best_found(found, objective, comparison, model, request.preset, pins, extras)
        return Answer({"found": result}, {})

    return when_done(
        lambda: long_work.best(model.fishery, request.scenario, objective), show, "found"
    )


def register(app: Dash) -> None:
    states = [State(name, "value") for name in ("find-aim", "find-move", {"limit": ALL})]
    app.clientside_callback(
        ClientsideFunction("levers", "find"), Input("find", "n_clicks"), *states
    )
