"""What assets/boat.js needs to work out one boat's year. The boat's own figures never come here."""

import json
from collections.abc import Mapping

from dash import html
from dash.development.base_component import Component

from models.basics.arrays import Floats
from models.fishery import Fishery
from models.scenario import Scenario

from ..charts.plotting import values
from ..layout.markup import attributes, card, slot
from ..words.costs import Amount

_ORDER = ("days_per_boat", "price", "fuel_per_day", "other_per_day", "fixed_per_boat")


def boat_card() -> Component:
    about = "Type your own figures. They stay in this browser, and are never sent anywhere."
    parts = [html.Div(id="my-boat", className="stack"), html.Div(hidden=True, **slot("boat-facts"))]
    return card("My boat", html.P(about), *parts)


def boat_facts(
    fishery: Fishery,
    scenario: Scenario,
    costs: Mapping[str, Amount],
    options: list[tuple[str, Floats]],
) -> Component:
    """`options` are names, each with its `boat_days`."""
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
        "options": [[name, [values(row) for row in days]] for name, days in options],
    }
    return html.Span(**attributes(data_boat=json.dumps(facts)))
