"""`/economics`: where is MEY, and what catch rate breaks even?"""

from typing import Any

from dash import html
from dash.development.base_component import Component

from components.charts.plotting import chart_card, table_card
from components.compare.comparison_tables import changes_address
from components.controls import lever_panel, undo
from components.controls.fields import hypothesis_switch
from components.economics import (
    economics,
    economics_charts,
    months,
    past_seasons,
    references,
)
from components.layout import provenance, tiles
from components.layout.markup import card, link, slot
from components.words.glossary import terms_of
from models.address import Request, to_query
from models.basics.language import (
    noted,
)
from models.economics.long_run import LongRun, mey_reason
from models.evaluation.best_months import Aim, Gain
from models.evaluation.options import Option, to_pin
from models.evaluation.references import books_by_hull, mey_by_power, trigger_record
from models.evaluation.yardstick import Yardstick
from models.features import DAILY_COSTS, DIVISIBLE, FISHES_BY_AREA
from models.operating_model import OperatingModel
from models.presets import build_scenario, shown_levers
from models.projection import parts, planning
from models.projection.equilibrium import long_run_effort
from services.results import long_work, runs

from .scenario_page import Answer, ScenarioPage, fitted_headline, when_done, workbench


def layout(model: OperatingModel, request: Request) -> list[Component]:
    units = model.fishery.units
    notes = [
        html.P(className="creep", **slot("basis")),
        hypothesis_switch(model.status(request.scenario), request.scenario),
        provenance.caution(model.fishery),
    ]
    main = [
        chart_card("books", "Revenue, cost and profit", "a year, in the long run", "Long run"),
        chart_card("dollar", "Where each dollar goes", "in the long run", "Each dollar"),
    ]
    swings = [
        chart_card("mey-swing", "What moves MEY most", f"{units.catch} a year", "Sensitivity"),
        chart_card("npv-swing", "What moves long-run value most", "NPV at MEY", "NPV"),
    ]
    boats_card = ("Boats supported", "in the long run", "Boats")
    if not model.has(DAILY_COSTS):
        boats_card = ("Profit at each point", "in the long run", "Long run")
    more = [
        html.Div(**slot("intervals")),
        table_card("boats", *boats_card),
        html.Div(className="panels", **slot("power")),
        html.Div(**slot("hulls")),
        html.Div(swings, className="more-charts"),
    ]
    if model.forecaster:
        margins = chart_card("margins", "Marginal revenue and cost", f"a {units.weight}", "Margins")
        tables = table_card("sensitivity", "MEY under other assumptions", units.catch, "MEY")
        more.insert(0, html.Div([margins, tables], className="beside even"))
    if _rates_vary(model, request):
        title = "Trigger rates by region and month"
        more.append(chart_card("triggers", title, units.catch_rate, "Trigger rates"))
    more += [html.Div(className="beside even", **slot(name)) for name in ("past", "prices")]
    if "effort_by_month" in shown_levers(model, request.scenario):
        found = html.Div(className="stack", **slot("months"))
        more.append(card("The best months to fish", html.P(months.ABOUT), found))
    status = model.status(request.scenario)
    glossary = terms_of(Yardstick.of(status, request.scenario))
    first = [
        tiles.tile_row(economics.tile_terms(status, model.fishery), glossary),
        html.Div(main, className="main-charts two"),
    ]
    return workbench(lever_panel.cost_panel(model, request), notes, first, more)


def answer(model: OperatingModel, request: Request, hurry: bool) -> Answer:
    scenario, response = request.scenario, model.effort_response(request.scenario)
    status, points = model.status(scenario), model.reference_points(scenario)
    books = economics.Books(
        model.fishery,
        scenario,
        status,
        points,
        long_run=LongRun(response, model.fishery, scenario),
        stated=LongRun(response, model.fishery, build_scenario(model)),
        levers=model.levers,
        planned=long_run_effort(model, scenario, planning.effort_after_buyback(model, scenario)),
        mey_reason=mey_reason(points, response, scenario, status.has_msy),
        follows_areas=model.has(DIVISIBLE) or model.has(FISHES_BY_AREA),
        boats_today=planning.boats_today(model, scenario),
    )
    readings = economics.readings(books)
    figures = {
        "books": economics_charts.effort_chart(books),
        "dollar": economics_charts.dollar_chart(books),
        **economics_charts.tornado_charts(books),
    }
    if _rates_vary(model, request):
        figures["triggers"] = economics_charts.trigger_chart(books)
    tables = model.forecaster.sensitivity(scenario) if model.forecaster else []
    if model.forecaster:
        figures["margins"] = economics_charts.margins_chart(books)
    slower = (
        Answer({}, {}, complete=False)
        if hurry
        else _around(model, books) | _months(model, request, books)
    )
    return slower | Answer(
        slots={
            "reliability": provenance.reliability_notice(books.status),
            "headline": fitted_headline(economics.headline(books)),
            "basis": economics.basis_note(books),
            "sensitivity": economics.sensitivity_tables(tables, model.fishery.units),
            "boats": economics.boats_table(books),
            "glance": tiles.strip(economics.at_a_glance(books)),
            "footnote-books": economics.mey_note(books),
            "footnote-dollar": "Spending above the dotted line is more than the fleet earns.",
            **tiles.tile_contents(readings),
            **lever_panel.captions(model, request, books.status, books.points),
            **undo.cost_captions(model, request),
        },
        figures=figures,
    )


def _around(model: OperatingModel, books: economics.Books) -> Answer:
    scenario, seasons = books.scenario, model.forecaster
    rising = scenario.trend_years and (scenario.creep_percent or scenario.cost_growth_percent)
    outlooks = [
        (model.reference_points(scenario, trend), runs.intervals(model, scenario, trend))
        for trend in ([False, True] if rising else [False])
    ]
    hulls = books_by_hull(model, scenario, books.planned)
    record = trigger_record(model, scenario)
    nothing: references.Cards = [], {}
    demand, profits = seasons and seasons.demand, seasons and seasons.past_profits(scenario)
    by_effort = not model.fishery.by_catch
    drawn = {
        "power": references.power_cards(books, mey_by_power(model, scenario))
        if by_effort
        else nothing,
        "past": references.past_cards(books, record) if record and by_effort else nothing,
        "prices": past_seasons.price_cards(books, demand) if demand else nothing,
    }
    tables = [references.intervals_card(books, outlooks)]
    tables += [past_seasons.profits_card(books, profits)] if profits else []
    return Answer(
        {
            "intervals": html.Div(tables, className="stack"),
            "hulls": references.hulls_card(books, hulls) if hulls else None,
            **{name: cards for name, (cards, _) in drawn.items()},
        },
        {name: chart for _, charts in drawn.values() for name, chart in charts.items()},
    )


def _months(model: OperatingModel, request: Request, books: economics.Books) -> Answer:
    if "effort_by_month" not in model.levers or "months" not in request.view:
        return Answer({"months": html.Div(changes_address("Find the best months", months="1"))}, {})

    def show(found: dict[Aim, tuple[Gain, Gain]]) -> Answer:
        usual, best = (each.scenario for each in found["plan"])
        names = {"Usual months": usual, "Best months": best}
        pins = [("pin", to_pin(model, Option(n, request.preset, s))) for n, s in names.items()]
        address = f"/compare?{to_query(model, request.preset, best, pins)}"
        offer: list[Any] = [
            html.Div(link("Compare it with the usual months", address, "button chief"))
        ]
        chart = months.months_chart(books, parts.pattern(model, usual), parts.pattern(model, best))
        shown = [*months.found_months(books, found), *offer * (best != usual)]
        return Answer({"months": shown}, {"months": chart})

    return when_done(
        lambda: long_work.months(model.fishery, request.scenario),
        show,
        "months",
    )


def _rates_vary(model: OperatingModel, request: Request) -> bool:
    rates = model.effort_response(request.scenario).catch_rates[0]
    return "trigger" in shown_levers(model, request.scenario) and bool(
        rates.max() > 1.01 * rates.min()
    )


def _lacks(model: OperatingModel) -> str:
    if model.fishery.stocks:
        return "one price and one limit for the whole catch"
    return "" if model.fishery.costs else "prices and costs"


PAGE = ScenarioPage(noted("Economics"), layout, answer, _lacks)
