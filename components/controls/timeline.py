"""The plan, year by year. assets/timeline.js draws it, and keeps it in step with the levers."""

import json
import math

from dash import html
from dash.development.base_component import Component

from models.basics.arrays import MOST_YEARS
from models.basics.figures import rounded
from models.operating_model import OperatingModel
from models.presets import build_scenario
from models.schedules import levels_of

from ..layout.markup import attributes
from .fields import effort_slider


def timeline(model: OperatingModel) -> Component:
    fishery, today = model.fishery, build_scenario(model)
    declared, years = today.levers(), model.years(today, MOST_YEARS - 1)
    highest_catch = rounded(2 * model.status(today).catch, 1) or 1
    spans = {"effort_cap": effort_slider(model)[:2], "catch_cap": (0, highest_catch)}
    planned = {
        name: {
            "label": lever.label,
            "unit": fishery.units.fill(lever.unit),
            "span": spans.get(name) or (lever.slider or ())[:2],
            "limits": (0, model.highest_cap) if name == "effort_cap" else lever.limits,
            "optional": lever.optional,
            "usual": usual if math.isfinite(usual := levels_of(getattr(today, name))[0]) else None,
        }
        for name, lever in declared.items()
        if lever.scheduled and name in model.levers
    }
    regions = [[each.id, each.name] for each in fishery.regions if len(fishery.regions) > 1]
    facts = {
        "years": years.tolist(),
        "levers": planned,
        "regions": regions,
        "months": fishery.season.months * model.closes_by_month,
        "shockLimits": declared["shock"].limits,
    }
    return html.Div(className="timeline", **attributes(data_timeline=json.dumps(facts)))
