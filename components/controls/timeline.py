"""The plan, year by year. assets/timeline.js draws it, and keeps it in step with the levers."""

import json
import math
from typing import Any

from dash import html
from dash.development.base_component import Component

from models.basics.arrays import MOST_YEARS
from models.basics.language import (
    say,
    translated,
)
from models.features import SIZES
from models.levers import CHANGE
from models.operating_model import OperatingModel
from models.presets import build_scenario, shown_levers
from models.scenario import Scenario
from models.schedules import levels_of

from ..layout.markup import attributes
from .calendar import period_name
from .fields import limit_slider, may_be_blank
from .sizes import size_facts

_USUAL_BAGS = (0, 20)


def timeline(model: OperatingModel, scenario: Scenario) -> Component:
    fishery, today = model.fishery, build_scenario(model)
    declared, years = today.levers(), model.years(today, MOST_YEARS - 1)
    spans = {name: limit_slider(model, name)[:2] for name in ("effort_cap", "catch_cap")}
    shown = sorted(shown_levers(model, scenario), key=lambda name: name != fishery.main_limit)
    planned = {
        name: {
            "label": translated(lever.label),
            "unit": fishery.units.fill(lever.unit),
            "isChange": lever.unit == CHANGE,
            "span": spans.get(name) or (lever.slider or ())[:2],
            "limits": (0, model.highest_cap) if name == "effort_cap" else lever.limits,
            "optional": may_be_blank(model, name),
            "usual": usual if math.isfinite(usual := levels_of(getattr(today, name))[0]) else None,
        }
        for name in shown
        if (lever := declared[name]).scheduled
    }
    if model.has(SIZES):
        planned |= _of_sizes(model)
    regions = [
        [each.id, translated(each.name)] for each in fishery.regions if len(fishery.regions) > 1
    ]
    facts = {
        "years": years.tolist(),
        "levers": planned,
        "regions": regions,
        "months": fishery.season.months if model.closes_by_month and "closures" in shown else (),
        "monthNames": {month: period_name(month) for month in fishery.season.months},
        "shockLimits": declared["shock"].limits,
    }
    return html.Div(className="timeline", **attributes(data_timeline=json.dumps(facts)))


def _of_sizes(model: OperatingModel) -> dict[str, dict[str, Any]]:
    """Each rule for everyone, and then for each sector. A bag needs its sector's trips."""
    facts, declared, planned = size_facts(model), model.scenario_type.levers(), {}
    for name, lever in facts["levers"].items():
        if not declared[name].decision:
            continue
        whose, span = {"": ""} | dict(facts["sectors"]), facts["levers"]["min_size"]["limits"]
        if name == "bag_limit":
            whose, span = {each: whose[each] for each in facts["known"]}, _USUAL_BAGS
        for sector, called in whose.items():
            planned[f"{name}/{sector}"] = {
                **{key: lever[key] for key in ("unit", "limits", "whole")},
                "optional": name != "min_size",  # whose none is drawn at nil, and not at the top
                "label": say("{lever} for {sector}", lever=lever["label"], sector=called)
                if sector
                else lever["label"],
                "span": span,
                "ofSector": [name, sector],
            }
    return planned
