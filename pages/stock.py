"""`/stock`: what do we know about the stock, and can the fit be trusted?"""

from dash import html
from dash.development.base_component import Component

from components import grounds, sentences, stock_panels
from components.controls import story_switch
from components.markup import card, slot
from models.address import Request
from models.evidence import Study
from models.stock_model import StockModel
from services import long_work

from .scenario_page import Answer, ScenarioPage, summary, when_done


def layout(model: StockModel, request: Request) -> list[Component]:
    notes = [
        html.P(className="creep", **slot("basis")),
        story_switch(model.status(request.scenario), request.scenario),
        grounds.caution(model.fishery),
    ]
    parts = [
        summary(notes),
        html.Div(className="panels", **slot("state")),
        html.Div(**slot("checks")),
        html.Div(className="more-charts", **slot("fit")),
        html.Div(className="stack", **slot("study")),
    ]
    return [html.Div(parts, className="full-width stack result")]


def answer(model: StockModel, request: Request, hurry: bool) -> Answer:
    scenario, status = request.scenario, model.status(request.scenario)
    state = stock_panels.state_of_stock(model, scenario)
    fit = stock_panels.fit_to_data(model, scenario)
    study = _study(model)
    return Answer(
        slots={
            "reliability": grounds.reliability_notice(status),
            "headline": sentences.status_sentence(status, scenario, with_interval=True),
            "basis": " ".join(
                [
                    f"{sentences.verdict(status)}: see the checks below.",
                    sentences.fit_assumptions(status),
                ]
            ),
            "state": state.cards,
            "checks": card(sentences.verdict(status), grounds.checklist(status.findings)),
            "fit": fit.cards,
            "study": study.slots["study"],
        },
        figures=state.figures | fit.figures | study.figures,
    )


def _study(model: StockModel) -> Answer:
    def show(study: Study) -> Answer:
        profiles = stock_panels.profiles(study, model.fishery.units)
        table = stock_panels.candidates_table(study, model.fishery.units)
        parts = [html.Div(profiles.cards, className="panels"), table]
        return Answer({"study": parts}, profiles.figures)

    if not model.study:
        return Answer({"study": None}, {})
    return when_done(lambda: long_work.study(model.fishery), show, "study")


PAGE = ScenarioPage(
    "Stock", layout, answer, lambda model: "a stock that carries over" * bool(model.forecaster)
)
