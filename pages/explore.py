"""`/explore`: what happens if…?"""

from dash import html
from dash.development.base_component import Component

from components import grounds, lever_panel, sentences, tiles
from components.calendar import calendar
from components.charts import explore_charts, legend
from components.controls import effort_slider, story_switch
from components.markup import attributes, slot
from models.address import Request
from models.stock_model import StockModel
from services import runs

from .scenario_page import Answer, ScenarioPage

_TWO_LINES = 185  # characters; a longer headline is set smaller, so that the charts stay put


def layout(model: StockModel, request: Request) -> list[Component]:
    status = model.status(request.scenario)
    cards = [chart.card() for chart in explore_charts(model.fishery)]
    summary = [
        html.Div(className="problems", **slot("problems")),
        html.Div(**slot("reliability")),
        html.H1(className="headline", **slot("headline"), **attributes(aria_live="polite")),
        html.P(className="creep", **slot("creep")),
        story_switch(status, request.scenario),
    ]
    first = [
        tiles.tile_row(),
        html.Div(cards[:3], className="main-charts"),
        legend(),
    ]
    rests_on = [
        html.H2("What this rests on"),
        grounds.badge_key(),
        html.Div([html.Div(**slot("inputs")), html.Div(**slot("grounds"))], className="columns"),
    ]
    more = [
        html.Div(cards[3:], className="more-charts"),
        html.Section(rests_on, className="card grounds"),
    ]
    return [
        lever_panel.lever_panel(model, request),
        html.Div(
            [
                html.Div(summary, className="summary result"),
                html.Div(first, className="first-results result"),
            ],
            className="first-screen",
        ),
        html.Div(className="glance", **slot("glance"), **attributes(aria_hidden="true")),
        html.Div(more, className="more-results result"),
    ]


def answer(model: StockModel, request: Request) -> Answer:
    appraisal = runs.appraise(model, request.scenario)
    charts, headline = explore_charts(model.fishery), sentences.headline(appraisal)
    return Answer(
        slots={
            "reliability": grounds.reliability_notice(appraisal.status),
            "headline": html.Span(headline, className="long" if len(headline) > _TWO_LINES else ""),
            "creep": sentences.assumptions_note(appraisal),
            "effort-marks": lever_panel.effort_marks(appraisal, effort_slider(model)[1]),
            "calendar": calendar(model.fishery, model.in_season),
            "inputs": grounds.inputs_table(appraisal, model.levers),
            "grounds": grounds.grounds(model.fishery, appraisal.status),
            "glance": tiles.glance(appraisal),
            **tiles.tile_contents(appraisal),
            **lever_panel.captions(appraisal, model, request.preset),
            **{f"footnote-{chart.name}": chart.footnote(appraisal) for chart in charts},
        },
        figures={chart.name: chart.draw(appraisal) for chart in charts},
    )


PAGE = ScenarioPage("Explore", layout, answer)
