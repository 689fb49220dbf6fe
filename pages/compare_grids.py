"""Compare's risk grids."""

from functools import partial

from dash import get_relative_path, html

from components.charts.plotting import chart_card
from components.compare import comparison_charts as charts
from components.compare import comparison_tables as tables
from components.words.glossary import terms_of
from models.address import Request
from models.evaluation.grids import RiskGrids, SeasonGrids
from models.operating_model import OperatingModel
from services.results import long_work

from .compare_request import chosen, query_of, setting_in_words, yardstick_of
from .scenario_page import Answer, when_done


def risk_grids(model: OperatingModel, request: Request) -> Answer:
    """They are 200 runs."""
    scenario, units = request.scenario, model.fishery.units
    address = get_relative_path(f"/explore?{query_of(model, request)}")
    told = yardstick_of(model, request)
    lines = {"limit": told.limit.name, "target": told.target.name}
    marks = {key: f"Above {name}" for key, name in lines.items()}
    above, since = chosen(request, "above", marks), model.status(scenario).year

    def show(grids: RiskGrids) -> Answer:
        growth = (
            f"More stock in {grids.years[-1]} than in {since}. Blue is likely and "
            "orange is not; ✕ is Explore's setting."
        )
        doubt = "Creep" if grids.doubt == "creep_percent" else "Productivity"
        matrix = [tables.switch("above", marks, above), f"From {grids.futures:,} futures."]
        cards = [
            chart_card("growth-grid", "Chance that the stock grows", "%", doubt, footnote=growth),
            chart_card(
                "kobe-matrix",
                f"Chance of being above {lines[above]}",
                "%",
                "Target and limit",
                footnote=matrix,
                terms=terms_of(told),
            ),
        ]
        figures = {
            "growth-grid": charts.growth_grid_chart(grids, scenario, units, address),
            "kobe-matrix": charts.kobe_matrix_chart(grids, above, units, address),
        }
        return Answer({"grids": html.Div(cards, className="panels tall-panels")}, figures)

    def show_season(grids: SeasonGrids) -> Answer:
        left = grids.p_above_target if above == "target" else grids.p_above_limit
        pays = f"In {since + 1}. Blue is likely and orange is not. From {grids.futures:,} futures."
        stays = f"Chance of closing above the {above}"
        choice = tables.switch("above", marks, above)
        cards = [
            chart_card("left-grid", stays, "%", "Target and limit", footnote=choice),
            chart_card("profit-grid", "Chance that the season pays", "%", "Profit", footnote=pays),
        ]
        figures = {
            name: charts.season_grid_chart(grids, chances, units, address)
            for name, chances in (("left-grid", left), ("profit-grid", grids.p_profit))
        }
        return Answer({"grids": html.Div(cards, className="panels tall-panels")}, figures)

    about = (
        f"Each cell is the scenario on Explore ({setting_in_words(model, request)}) with "
        f"another {'cap and forecast' if model.forecaster else 'limit'}. Click one to open it."
    ) + " An estimate with error stands in for the refits." * scenario.needs_refits
    if model.forecaster:
        job = partial(long_work.grids_of_season, model.fishery, scenario)
        return Answer({"grids-about": about}, {}) | when_done(job, show_season, "grids")
    return Answer({"grids-about": about}, {}) | when_done(
        lambda: long_work.grids(model.fishery, scenario), show, "grids"
    )
