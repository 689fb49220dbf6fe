"""`/present`: the same story for a hall. assets/present.js turns the screens."""

from dash import get_relative_path, html
from dash.development.base_component import Component

from components.controls.fields import lever_field
from components.layout import provenance
from components.layout.markup import attributes, link, slot
from components.present.slides import slides
from models.address import Request, to_query
from models.evaluation.options import Option
from models.operating_model import OperatingModel
from services import access, runs

from .scenario_page import Answer, ScenarioPage, first_look

_LONGEST_LINK = 300  # characters; a denser code will not scan from across a hall


def layout(model: OperatingModel, request: Request) -> list[Component]:
    def button(text: str, what: str, label: str) -> Component:
        return html.Button(text, className="button", **attributes(data_turn=what, aria_label=label))

    controls = [
        lever_field("effort_cap", model, request.scenario),
        button("←", "back", "Previous screen"),
        html.Span(id="slide-number"),
        button("→", "on", "Next screen"),
        button("Full screen", "full", "Full screen"),
        link("Leave", f"/explore?fishery={model.fishery.id}", "keeps-scenario button"),
    ]
    year = model.status(request.scenario).year
    dated = f"A case study from {year}: not current advice" * model.fishery.case_study
    parts = [
        html.Div(
            [html.Div(**slot("problems")), html.Div(**slot("reliability"))], className="warnings"
        ),
        html.Div(className="slides result", **slot("slides"), **attributes(aria_live="polite")),
        html.P([dated, html.Span(**slot("first-look"))], className="small-print"),
        html.Div(controls, className="controls"),
    ]
    return [html.Div(parts, className="hall")]


def answer(model: OperatingModel, request: Request, hurry: bool) -> Answer:
    live = Option("Your turn: move the slider", request.preset, request.scenario)
    comparison = runs.compare(model, [*request.options(model), live], hurry)
    return Answer(
        slots={
            "reliability": provenance.reliability_notice(comparison.status),
            "slides": slides(comparison, _phone_link(model, request)),
            "first-look": first_look(comparison.futures, request.scenario.futures),
        },
        figures={},
        complete=comparison.complete,
    )


def _phone_link(model: OperatingModel, request: Request) -> str | None:
    if not (server := access.address_for_phones()):
        return None
    whole, short = (
        server
        + get_relative_path(f"/explore?{to_query(model, request.preset, request.scenario, extras)}")
        for extras in (request.extras(model), ())
    )
    return whole if len(whole) <= _LONGEST_LINK else short


PAGE = ScenarioPage("Present", layout, answer, frame="no-menu")
