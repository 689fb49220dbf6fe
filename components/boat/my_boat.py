"""What assets/boat.js needs for one boat's years. The boat's own figures never come here."""

import json
from typing import Any

import numpy as np
from dash import html
from dash.development.base_component import Component

from models.evaluation.course import NOTICED
from models.evaluation.one_boat import Berth, BoatOutlook, berths
from models.evaluation.references import with_costs_of
from models.fishery import Hull
from models.operating_model import OperatingModel
from models.scenario import Scenario

from ..charts.plotting import values
from ..layout.markup import attributes
from ..words.costs import amounts


def boat_facts(
    model: OperatingModel,
    scenario: Scenario,
    options: list[tuple[str, int, int, str]],
    runs: list[list[BoatOutlook]],
) -> Component:
    """Each option has a name, its own run, its status quo's run, and any remark.

    The first run is the fishery as it is. A run has an outlook for each berth.
    """
    fishery, units = model.fishery, model.fishery.units
    points = model.reference_points(scenario)
    assert fishery.costs and points.break_even and points.break_even_variable
    costs = amounts(fishery, scenario, points.effort_share).values()
    labels = {each.cost: f"{each.label}, {each.currency} {each.per}" for each in costs}
    labels |= {
        "days_per_boat": f"My {units.effort} a year now",
        "rate": f"My catch, {units.catch_rate}",
        "fuel_per_day": f"My fuel, {fishery.costs.currency} a {units.one_effort}",
        "crew": "Crew share, %",
    }
    facts = {
        "fishery": fishery.id,
        "currency": fishery.costs.currency,
        "units": {"rate": units.catch_rate, "effort": units.effort},
        "firstYear": model.status(scenario).year + 1,
        "noticed": NOTICED,
        "fetches": [each.price_factor for each in (points.break_even, points.break_even_variable)],
        "fields": list(labels.items()),
        "options": options,
        "runs": [[_sent(outlook) for outlook in run] for run in runs],
        "berths": [
            _berth(berth, now.catch_rate, model, scenario)
            for berth, now in zip(berths(model), runs[0], strict=True)
        ],
    }
    return html.Span(**attributes(data_boat=json.dumps(facts, separators=(",", ":"))))


def _sent(outlook: BoatOutlook) -> dict[str, Any]:
    figures = np.reshape(values(outlook.futures.ravel()), outlook.futures.shape)
    return {"days": values(outlook.days), "years": figures.tolist()}


def _berth(berth: Berth, rate: float, model: OperatingModel, scenario: Scenario) -> dict[str, Any]:
    """Its names, its average boat's figures, and those of each size of boat."""
    fishery, share = model.fishery, model.reference_points(scenario).effort_share
    share = share if berth[1] is None else np.eye(len(share))[berth[1]]
    as_today = scenario.model_copy(update={"days_per_boat_percent": 0})
    assert fishery.costs

    def of_size(hull: Hull) -> dict[str, Any]:
        costs = amounts(with_costs_of(hull, fishery), as_today, share).values()
        own = {each.cost: each.value for each in costs if each.cost in hull.costs}
        return {"name": hull.name, "power": hull.fishing_power, "costs": own}

    sector = None if berth[0] is None else fishery.sectors[berth[0]]
    moved = {
        e.scales: 1 + as_today.final(n) / 100 for n, e in scenario.levers().items() if e.scales
    }
    costs = {each.cost: each.value for each in amounts(fishery, as_today, share).values()}
    costs |= {n: cost * moved[n] for n, cost in ((sector and sector.own_costs) or {}).items()}
    return {
        "sector": sector.name if sector else "",
        "zone": "" if berth[1] is None else fishery.regions[berth[1]].name,
        "costs": costs | {"rate": rate, "crew": scenario.crew_share_percent},
        "hulls": [of_size(hull) for hull in fishery.costs.hulls],
    }
