"""What assets/boat.js needs to work out one boat's year. The boat's own figures never come here."""

import json
from collections.abc import Mapping
from typing import Any

import numpy as np
from dash import html
from dash.development.base_component import Component

from models.basics.arrays import Floats
from models.evaluation.one_boat import Berth, berths
from models.evaluation.references import with_costs_of
from models.fishery import Hull
from models.operating_model import OperatingModel
from models.scenario import Scenario

from ..charts.plotting import values
from ..layout.markup import attributes, card, slot
from ..words.costs import Amount, amounts

_ORDER = ("days_per_boat", "price", "fuel_per_day", "other_per_day", "fixed_per_boat")


def boat_card() -> Component:
    about = "Type your own figures. They stay in this browser, and are never sent anywhere."
    parts = [html.Div(id="my-boat", className="stack"), html.Div(hidden=True, **slot("boat-facts"))]
    return card("My boat", html.P(about), *parts)


def boat_facts(
    model: OperatingModel,
    scenario: Scenario,
    costs: Mapping[str, Amount],
    options: list[tuple[str, list[Floats]]],
) -> Component:
    """`options` are names, each with every berth's `boat_days`."""
    fishery = model.fishery
    assert fishery.costs
    ranked = sorted(costs.values(), key=lambda a: (*_ORDER, a.cost).index(a.cost))
    fields = [
        [a.cost, f"{a.label}, {a.currency} {a.per}", round(a.value, a.decimals)] for a in ranked
    ]
    fields[0][1] = f"My {fishery.units.effort} a year now"
    fields.insert(2, ["crew", "Crew share, %", scenario.crew_share_percent])
    facts = {
        "fishery": fishery.id,
        "currency": fishery.costs.currency,
        "units": {"rate": fishery.units.catch_rate, "effort": fishery.units.effort},
        "years": scenario.years,
        "fields": fields,
        "options": [[name, [[*map(values, each)] for each in days]] for name, days in options],
        "berths": [_berth(each, model, scenario) for each in berths(model)],
    }
    return html.Span(**attributes(data_boat=json.dumps(facts)))


def _berth(berth: Berth, model: OperatingModel, scenario: Scenario) -> dict[str, Any]:
    """Its names, any costs that are not the fleet's, and those of each size of boat."""
    fishery, share = model.fishery, model.reference_points(scenario).effort_share
    share = share if berth[1] is None else np.eye(len(share))[berth[1]]
    assert fishery.costs

    def of_size(hull: Hull) -> dict[str, Any]:
        costs = amounts(with_costs_of(hull, fishery), scenario, share).values()
        own = {each.cost: round(each.value) for each in costs if each.cost in hull.costs}
        return {"name": hull.name, "power": hull.fishing_power, "costs": own}

    sector = None if berth[0] is None else fishery.sectors[berth[0]]
    own = (sector and sector.own_costs) or {}
    moved = {
        e.scales: 1 + scenario.final(n) / 100 for n, e in scenario.levers().items() if e.scales
    }
    moved["days_per_boat"] = 1
    return {
        "sector": sector.name if sector else "",
        "zone": "" if berth[1] is None else fishery.regions[berth[1]].name,
        "costs": {name: round(cost * moved[name], 2) for name, cost in own.items()},
        "hulls": [of_size(hull) for hull in fishery.costs.hulls],
    }
