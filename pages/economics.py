"""`/economics`: where is MEY, and what catch rate breaks even?"""

from dash import html
from dash.development.base_component import Component

from components.charts.plotting import chart_card, table_card
from components.controls import lever_panel
from components.controls.fields import hypothesis_switch
from components.economics import economics, economics_charts, my_boat
from components.layout import provenance, tiles
from components.layout.markup import slot
from components.words.comparison_words import name_of
from components.words.costs import amounts
from models.address import Request
from models.economics.long_run import LongRun
from models.operating_model import OperatingModel
from models.presets import build_scenario
from services import runs

from .scenario_page import Answer, ScenarioPage, fitted_headline, workbench


def layout(model: OperatingModel, request: Request) -> list[Component]:
    units = model.fishery.units
    notes = [
        html.P(className="creep", **slot("basis")),
        hypothesis_switch(model.status(request.scenario), request.scenario),
        provenance.caution(model.fishery),
    ]
    main = [
        chart_card("books", "Revenue, cost and profit", "a year, in the long run", "Long run"),
        chart_card("dollar", "Where each dollar goes", "", "Each dollar"),
    ]
    swings = [
        chart_card("mey-swing", "What moves MEY most", f"{units.catch} a year", "Sensitivity"),
        chart_card("npv-swing", "What moves long-run value most", "NPV at MEY", "NPV"),
    ]
    more = [
        table_card("boats", "Boats supported", "in the long run", "Boats"),
        my_boat.boat_card(),
        html.Div(swings, className="more-charts"),
    ]
    if model.forecaster:
        margins = chart_card("margins", "Marginal revenue and cost", f"a {units.weight}", "Margins")
        tables = table_card("sensitivity", "MEY under other assumptions", units.catch, "MEY")
        more.insert(0, html.Div([margins, tables], className="beside even"))
    if _rates_vary(model, request):
        title = "Trigger rates by region and month"
        more.append(chart_card("triggers", title, units.catch_rate, "Trigger rates"))
    first = [
        tiles.tile_row(economics.tile_terms(model.status(request.scenario))),
        html.Div(main, className="main-charts two"),
    ]
    return workbench(lever_panel.cost_panel(model, request), notes, first, more)


def answer(model: OperatingModel, request: Request, hurry: bool) -> Answer:
    scenario, response = request.scenario, model.effort_response(request.scenario)
    books = economics.Books(
        model.fishery,
        scenario,
        model.status(scenario),
        model.reference_points(scenario),
        long_run=LongRun(response, model.fishery, scenario),
        stated=LongRun(response, model.fishery, build_scenario(model)),
        levers=model.levers,
        planned=model.planned_effort(scenario),
        follows_areas=model.divisible or model.fishes_by_area,
        boats_today=model.boats_today(scenario),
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
    glance = {"MEY": readings["mey"], "Break-even": readings["break-even"]}
    boat = Answer({}, {}, complete=False) if hurry else _boat(model, request, books)
    return boat | Answer(
        slots={
            "reliability": provenance.reliability_notice(books.status),
            "headline": fitted_headline(economics.headline(books)),
            "basis": economics.basis_note(books),
            "sensitivity": economics.sensitivity_tables(tables, model.fishery.units),
            "boats": economics.boats_table(books),
            "glance": tiles.strip({k: f"{v.value} {v.unit.split()[0]}" for k, v in glance.items()}),
            "footnote-books": economics.mey_note(books),
            "footnote-dollar": "Spending above the dotted line is more than the fleet earns.",
            **tiles.tile_contents(readings),
            **lever_panel.captions(model, request, books.status, books.points),
        },
        figures=figures,
    )


def _boat(model: OperatingModel, request: Request, books: economics.Books) -> Answer:
    options = [(name_of(each, model.fishery), each.scenario) for each in request.options(model)]
    if request.scenario not in (scenario for _, scenario in options):
        options.append(("As the levers are now", request.scenario))
    as_today = request.scenario.model_copy(update={"days_per_boat_percent": 0})
    costs = amounts(model.fishery, as_today, books.points.effort_share)
    days = [(name, runs.boat_outlook(model, scenario)) for name, scenario in options]
    return Answer({"boat-facts": my_boat.boat_facts(model, request.scenario, costs, days)}, {})


def _rates_vary(model: OperatingModel, request: Request) -> bool:
    rates = model.effort_response(request.scenario).catch_rates[0]
    return "trigger" in model.levers and bool(rates.max() > 1.01 * rates.min())


PAGE = ScenarioPage(
    "Economics", layout, answer, lambda model: "" if model.fishery.costs else "prices and costs"
)
