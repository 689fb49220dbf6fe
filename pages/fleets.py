"""`/fleets`: which quota stops each fleet, what does that cost, and what would do better?"""

from typing import Any

import numpy as np
from dash import html
from dash.development.base_component import Component

from components.charts.plotting import chart_card
from components.compare.comparison_tables import switch
from components.controls import lever_panel
from components.fleets import answers, first_year
from components.layout import provenance, tiles
from components.layout.markup import card, link, notice, scrolling, slot
from components.words.mixed import held_note, left_uncaught
from models.address import Request, to_query
from models.basics.language import (
    noted,
)
from models.economics.long_run import mey_reason
from models.errors import InputError
from models.evaluation import chokes
from models.evaluation.best_quotas import BestQuotas, has_best_quotas, without_quotas
from models.evaluation.by_stock import chief_choke
from models.evaluation.paying_for_a_cut import avoiding, paying_for_a_cut
from models.evaluation.performance import Performance
from models.evaluation.stock_meys import stock_meys
from models.evaluation.worlds import risk_limit_in
from models.features import STOCKS
from models.levers import as_text
from models.mixed_levers import WAYS_OF_STOPPING
from models.operating_model import OperatingModel
from models.projection.mixing import stop_of
from models.scenario import Scenario
from services.results import long_work, runs
from services.results.fleet_answers import kept

from .explore import lever_slots
from .scenario_page import Answer, ScenarioPage, first_look, fitted_headline, when_done, workbench

_FIRST = ("ways", "efforts", "uncaught")
_HEAVY = ("worth", "all-ways", "mey", "best-quotas", "paying")


def layout(model: OperatingModel, request: Request) -> list[Component]:
    notes = [html.P(className="creep", **slot("basis")), provenance.caution(model.fishery)]
    first = [html.Div(className="stack fleets", **slot(name)) for name in _FIRST]
    more = [html.Div(className="stack fleets", **slot(name)) for name in _HEAVY]
    return workbench(lever_panel.lever_panel(model, request), notes, first, more)


def answer(model: OperatingModel, request: Request, hurry: bool) -> Answer:
    wanted, fishery = request.scenario, model.fishery
    futures = runs.futures_for(model, [wanted], hurry)
    scenario, status = wanted.model_copy(update={"futures": futures}), model.status(wanted)
    result = runs.performance(model, scenario)
    basis = "The fleet fishes at its usual pace."
    if fishery.sectors:
        basis = "Each fleet keeps its share of every quota, and fishes at its usual pace."
    slots = {
        "reliability": provenance.reliability_notice(status),
        "headline": fitted_headline(first_year.headline(result, fishery, status)),
        "basis": f"{basis} {held_note(status)}",
        "first-look": first_look(futures, wanted.futures),
        "glance": tiles.strip(first_year.at_a_glance(result, fishery, status)),
        **lever_slots(model, request),
        **_first_year(model, scenario, result),
    }
    if hurry or not request.sees_more:
        is_complete = futures == wanted.futures and not request.sees_more
        return Answer(slots, {}, complete=is_complete, has_more=False)
    slots |= dict.fromkeys(_HEAVY) | _more_quota(model, scenario, result) | _mey(model, scenario)
    return Answer(slots, {}) | _best_quotas(model, request) | _paying(model, request, result)


def _first_year(model: OperatingModel, scenario: Scenario, result: Performance) -> dict[str, Any]:
    if not first_year.has_quotas(result):
        return dict.fromkeys(_FIRST)
    fishery, stocks, year = model.fishery, model.outset.stocks, result.years[0]
    stop = stop_of(scenario, stocks)
    chosen = stocks[stop].id if isinstance(stop, int) else stop
    shown = [*WAYS_OF_STOPPING, chosen]
    if chosen in WAYS_OF_STOPPING and (choke := chief_choke(result.chokes)) is not None:
        shown.append(stocks[choke].id)
    ways = [kept(chokes.way_of_stopping, model, scenario, each) for each in dict.fromkeys(shown)]
    efforts = first_year.efforts_table(
        result, fishery, model.status(scenario), chokes.todays_efforts(model)
    )
    about = (
        "As a share of today's effort, each in its own middle future. The choke is dark, and any "
        "other quota that would end the year early is pale. A dash: the fleet catches none."
    )
    return {
        "ways": card(
            f"Catch in {year}, by where each fleet stops",
            first_year.ways_panels(ways, stocks, chosen, fishery.units.catch),
            first_year.ways_key(),
        ),
        "efforts": card(
            "The effort that each quota allows",
            scrolling(efforts, "by-stock tall efforts"),
            html.P(about + first_year.scroll_hint(len(result.chokes)), className="caption"),
        ),
        "uncaught": card(
            f"Quota left uncaught in {year}: {left_uncaught(result, fishery)}",
            scrolling(first_year.uncaught_table(result, fishery)),
        ),
    }


def _more_quota(model: OperatingModel, scenario: Scenario, result: Performance) -> dict[str, Any]:
    if not first_year.has_quotas(result):
        return {}
    fishery, stocks, unit = model.fishery, model.outset.stocks, model.fishery.units.catch
    ways = first_year.ways_table(kept(chokes.ways_of_stopping, model, scenario), stocks)
    about = html.P(f"Catch in {result.years[0]}, {unit}. ▲ is over the quota.", className="caption")
    slots = {"all-ways": card("Every way of stopping", ways, about)}
    if np.isfinite(worth := kept(chokes.worth_of_more_quota, model, scenario)).any():
        title = f"What one more {'tonne' if unit == 't' else 'unit'} of quota is worth"
        slots["worth"] = card(title, *first_year.worth_table(worth, fishery, stocks))
    return slots


def _mey(model: OperatingModel, scenario: Scenario) -> dict[str, Any]:
    if not (found := stock_meys(model, scenario)):
        return {}
    points, response = model.reference_points(scenario), model.effort_response(scenario)
    reason = mey_reason(points, response, scenario, has_msy=False)
    shown = answers.mey(found, model.fishery, model.outset.stocks, model.outset.effort, reason)
    return {"mey": card("MEY for the whole fishery, and for each stock", *shown)}


def _on_explore(text: str, model: OperatingModel, request: Request, own: Scenario) -> Component:
    query = to_query(model, request.preset, own, request.extras(model))
    return html.Div(link(text, f"/explore?{query}", "button chief"))


def _best_quotas(model: OperatingModel, request: Request) -> Answer:
    scenario, stocks = request.scenario, model.outset.stocks
    if not has_best_quotas(model, scenario):
        return Answer({}, {})
    try:
        limit, fault = risk_limit_in(request.view.get("risk_limit")), None
    except InputError as error:
        limit, fault = risk_limit_in(None), notice(str(error), ["The usual one is shown."])

    def show(found: BestQuotas) -> Answer:
        shown = answers.best_quotas(
            found, model.fishery, stocks, int(model.years(scenario, scenario.years)[-1])
        )
        if found.best:
            shown.append(
                _on_explore("Open these quotas on Explore", model, request, found.best.scenario)
            )
        return Answer({"quotas-found": shown}, {})

    chosen = as_text(round(100 * limit, 6))
    limits = {each: f"{each}%" for each in sorted({"5", "10", "20", chosen}, key=float)}
    choice = html.Div(
        [html.Span("Risk limit"), switch("risk_limit", limits, chosen)], className="tools"
    )
    found = when_done(
        lambda: long_work.quotas(model.fishery, without_quotas(model, scenario), limit),
        show,
        "quotas-found",
    )
    shown = card(
        "The quotas that land most, and leave least uncaught",
        fault,
        None if all(each.is_held for each in stocks) else choice,
        html.Div(found.slots["quotas-found"], className="stack"),
    )
    return Answer({"best-quotas": shown}, {})


def _paying(model: OperatingModel, request: Request, result: Performance) -> Answer:
    scenario, fishery, year = request.scenario, model.fishery, int(result.years[0])
    if not (found := kept(paying_for_a_cut, model, scenario)):
        return Answer({}, {})
    stock, is_priced = model.outset.stocks[found.stock], any(each.value for each in result.stocks)
    verdict, by_fleet, note = answers.paying(found, fishery, stock, year, is_priced)
    title = "How much avoidance would pay for the cut"
    if found.whole.least == 0:
        return Answer({"paying": card(title, verdict, by_fleet, note if by_fleet else None)}, {})
    chart = chart_card(
        "paying", f"Earnings in {year}", "", "Avoidance", about=answers.ABOUT_EARNINGS
    )
    shown = [verdict, html.Div([chart, by_fleet], className="beside"), note]
    if least := found.whole.least:
        avoided = avoiding(model, scenario, found.stock, least)
        shown.append(_on_explore(f"Open {least}% avoidance on Explore", model, request, avoided))
    figure = answers.paying_chart(found, fishery, stock, is_priced)
    return Answer({"paying": card(title, *shown)}, {"paying": figure})


PAGE = ScenarioPage(
    noted("Fleets"),
    layout,
    answer,
    lambda model: "" if model.has(STOCKS) else "stocks that are caught together",
)
