"""What assets/boat.js needs for one boat's years. The boat's own figures never come here."""

import json
from collections.abc import Mapping, Sequence
from typing import Any, cast

import numpy as np
from dash import html
from dash.development.base_component import Component

from models.assessments.status import Band
from models.basics.arrays import over
from models.basics.figures import amount, in_unit, number, percent
from models.basics.language import say, translated
from models.economics.prices import catch_per_effort
from models.evaluation.course import NOTICED
from models.evaluation.one_boat import Berth, BoatOutlook, berths
from models.evaluation.outings import Outings
from models.evaluation.performance import Performance
from models.evaluation.references import with_costs_of
from models.features import SELECTIVE
from models.fishery import Fishery, Hull
from models.operating_model import OperatingModel
from models.scenario import Scenario

from ..charts.plotting import values
from ..layout.markup import attributes
from ..words.costs import amounts
from ..words.years import ahead_again


def boat_facts(
    model: OperatingModel,
    scenario: Scenario,
    options: list[tuple[str, int | None, int, str, float]],
    runs: list[list[BoatOutlook]],
    today: Performance | None = None,
    outings: Sequence[Mapping[int, Outings]] = (),
    stops: Sequence[Mapping[str, str]] = (),
) -> Component:
    """Each option has a name, its own run, its status quo's run, any remark, and its levy.

    One that leaves no boat has no run. The first run is the fishery as it is.
    A run has an outlook for each berth. `today` is for a fishery that has discards. Each option
    has the `outings` of any sectors without costs and, in a mixed fishery, what `stops` each fleet.
    """
    fishery, units = model.fishery, model.fishery.units
    points = model.reference_points(scenario)
    assert fishery.costs and points.break_even and points.break_even_variable
    costs = amounts(fishery, scenario, points.effort_share).values()
    labels = {each.cost: f"{each.label}, {each.currency} {each.per}" for each in costs}
    catch, effort, currency = (
        translated(units.catch),
        translated(units.effort),
        fishery.costs.currency,
    )
    first = {
        # Translators: {effort} is a unit, such as "boat-days".
        "days_per_boat": say("My {effort} a year now", effort=effort),
        "rate": say("My catch, {unit}", unit=units.catch_rate),
        # Translators: as in "My fuel, $ a boat-day".
        "fuel_per_day": say(
            "My fuel, {currency} a {one_effort}",
            currency=currency,
            one_effort=translated(units.one_effort),
        ),
    }
    if by_catch := not fishery.costs.days_per_boat:
        first = {"days_per_boat": say("My catch, {unit} a year now", unit=catch)}
        if today:
            first = {"days_per_boat": say("My catch with discards, {unit} a year now", unit=catch)}
        first |= {cost: labels[cost] for cost in ("price", "other_per_day")}
    labels |= first
    if scenario.crew_share_percent or not by_catch:  # a cost for each tonne holds the crew's pay
        labels["crew"] = say("Crew share, %")
    facts = {
        "currency": fishery.costs.currency,
        "units": {"rate": units.catch_rate, "effort": catch if by_catch else effort},
        "byCatch": by_catch,
        "first": list(first),
        "sectorFirst": model.has(SELECTIVE) or any(outings),
        "outings": {
            translated(first.sector.name): [_outing_facts(each[place], fishery) for each in outings]
            for place, first in (outings[0] if outings else {}).items()
        },
        "stops": stops,
        "ofFleets": bool(fishery.stocks),
        "levy": scenario.levy_percent,
        "firstYear": model.status(scenario).year + 1,
        "noticed": NOTICED,
        "fetches": [each.price_factor for each in (points.break_even, points.break_even_variable)],
        "fields": list(labels.items()),
        "options": options,
        "runs": [[_sent(outlook, fishery) for outlook in run] for run in runs],
        "berths": [
            _berth(berth, now, model, scenario) | {"landed": _landed(berth, today)}
            for berth, now in zip(berths(model), runs[0], strict=True)
        ],
    }
    return html.Span(**attributes(data_boat=json.dumps(facts, separators=(",", ":"))))


def _outing_facts(outings: Outings, fishery: Fishery) -> list[tuple[str, str, str]]:
    """Each has a label, a figure, and what goes under it."""
    course = outings.kept_per_trip or outings.landings
    at, years = course.worst, course.years

    def show(value: float) -> str:
        if outings.kept_per_trip:
            return number(value, 2)
        return in_unit(amount(value, 2), fishery.units.catch)

    # Translators: these stand under a figure: fish, a weight, a number or a percentage.
    under = say("kept a trip") if outings.kept_per_trip else say("landed by all")
    if course.gaps[at]:
        under = say("{figure}, against {usual}", figure=under, usual=show(course.usual[at]))
    share, today = outings.effort.own[0], outings.sector.trips
    trips = (percent(share), say("of today's trips by all"))
    if today:
        trips = (number(share * today, 2), say("trips by all"))
    last = say("{figure} in {year}", figure=show(course.own[-1]), year=years[-1])
    return [
        (say("In {year}", year=years[0]), *trips),
        (say("Worst year: {year}", year=years[at]), show(course.lowest), under),
        (say("Against no change"), ahead_again(course), last),
    ]


def _landed(berth: Berth, today: Performance | None) -> float:
    """The share of its catch that is not discarded."""
    if not today:
        return 1.0
    if berth[0] is not None and (own := today.sectors[berth[0]]).landings:
        return float(over(own.landings.median, own.catch.median, 1.0))
    landings = cast(Band, today.by_year["landings"])
    return float(over(landings.median[0], today.catch.median[0], 1.0))


def _sent(outlook: BoatOutlook, fishery: Fishery) -> dict[str, Any]:
    """With no costs by the day, a "day" is the effort that lands a unit of catch at today's stock.

    What is shown for it is the catch.
    """
    shown, futures = outlook.days, outlook.futures.copy()
    if fishery.costs and not fishery.costs.days_per_boat:
        shown = outlook.landed / fishery.units.weight_per_catch
        futures[..., 0] *= catch_per_effort(fishery)
        futures[..., 1] /= fishery.units.weight_per_catch
    figures = np.reshape(values(futures.ravel()), futures.shape)
    return {"days": values(shown), "years": figures.tolist()}


def _berth(
    berth: Berth, now: BoatOutlook, model: OperatingModel, scenario: Scenario
) -> dict[str, Any]:
    """Its names, its average boat's figures, and those of each size of boat."""
    fishery, share = model.fishery, model.reference_points(scenario).effort_share
    share = share if berth[1] is None else np.eye(len(share))[berth[1]]
    as_today = scenario.model_copy(update={"days_per_boat_percent": 0})
    assert fishery.costs

    def of_size(hull: Hull) -> dict[str, Any]:
        costs = amounts(with_costs_of(hull, fishery), as_today, share).values()
        own = {each.cost: each.value for each in costs if each.cost in hull.costs}
        return {"name": translated(hull.name), "power": hull.fishing_power, "costs": own}

    sector = None if berth[0] is None else fishery.sectors[berth[0]]
    costs = {each.cost: each.value for each in amounts(fishery, as_today, share, sector).values()}
    rate = now.catch_rate
    if fishery.stocks:  # each has its own price, so the fleet's is that of its mix
        _, landed, revenue, *_ = now.futures[0, len(now.futures[0]) // 2]
        weight = 1 if fishery.costs.days_per_boat else fishery.units.weight_per_catch
        costs["price"] = float(over(revenue * weight, landed, costs["price"]))
    if not fishery.costs.days_per_boat:
        rate = 1.0
        days = (sector and fishery.days_per_boat_of(sector)) or fishery.stated_cost("days_per_boat")
        a_boats_catch = float(days) * catch_per_effort(fishery)
        costs |= {"days_per_boat": a_boats_catch, "fuel_per_day": 0, "byproduct_per_day": 0}
    return {
        "sector": translated(sector.name) if sector else "",
        "zone": "" if berth[1] is None else fishery.regions[berth[1]].name,
        "costs": costs | {"rate": rate, "crew": scenario.crew_share_percent},
        "hulls": [of_size(hull) for hull in fishery.costs.hulls],
    }
