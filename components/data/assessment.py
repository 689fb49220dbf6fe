"""On the form: how well an assessment by age is reproduced, and fields for what its file omits."""

from collections.abc import Mapping, Sequence
from typing import Any

from dash import html
from dash.development.base_component import Component

from models.basics.figures import number
from models.operating_model import OperatingModel
from models.presets import build_scenario

from ..charts.plotting import Figure
from ..layout import provenance
from ..layout.markup import button, card, slot
from ..stock.agreement import agreement_card
from .data_form import Values, number_field, text_field


def assessment_cards() -> list[Component]:
    tools = [
        button("Choose another assessment", "button needs-own-table", data_pick_files="draws"),
        button("Fit the table instead", "plain", data_fit_instead="true"),
    ]
    return [
        html.Div(className="stack", **slot("agreement")),
        card(
            "Your assessment",
            html.Div(className="stack", **slot("assessment")),
            html.Div(id="assessment-fields", className="stack"),
            html.Div(tools, className="tools"),
            class_name="for-ages",
        ),
    ]


def verdict(
    model: OperatingModel, left_out: Sequence[str]
) -> tuple[dict[str, Any], dict[str, Figure]]:
    """The slots of those cards, and the chart."""
    scenario = build_scenario(model)
    status, evidence = model.status(scenario), model.assessment.evidence(scenario.optimum)
    assert status.benchmarks and evidence and evidence.by_age
    agreed, figures = agreement_card(
        evidence.by_age.agreement,
        status.findings,
        status.benchmarks.measure,
        model.fishery.units.stock,
    )
    doubts = [e for e in status.findings if e.verdict != "pass" and e.check != "reproduces"]
    about: list[Any] = [html.P(f"{status.inputs[0].value}. Its last year is {status.year}.")]
    if doubts:
        about.append(provenance.checklist(doubts))
    if left_out:
        listed = html.Ul([html.Li(each) for each in left_out], className="guesses")
        about.append(html.Div([html.H3("Not carried forward"), listed]))
    return {"agreement": agreed, "assessment": about}, figures


def reference_fields(values: Values, own: Values, measure: str) -> list[Component]:
    """`own` are the assessment's, which stand while a box is blank."""

    def box(name: str, label: str) -> Component:
        stated = own.get(f"model.{name}")
        usual = f"{number(stated, 4)}, its own" if stated else "not given"
        return number_field(f"model.{name}", "fit", values, label, placeholder=usual, debounce=500)

    boxes = [
        box("blim", "Blim"),
        box("btrigger", "Btrigger"),
        box("fmsy", "Fmsy"),
        box("target", "Target stock"),
    ]
    about = f"Stocks are amounts of {measure}, and F is as your assessment measures it."
    return _section("Reference points", about, boxes)


def averaging_fields(values: Values) -> list[Component]:
    def years(name: str, label: str) -> Component:
        return number_field(f"assessment.{name}", "fit", values, label, debounce=500)

    boxes = [
        text_field("assessment.ages", "fit", values, "Ages of mean F", placeholder="such as 2-6"),
        years("average_years", "Years of weights, M and maturity"),
        years("selectivity_years", "Years of selectivity"),
    ]
    return _section("What is carried forward", "The means of its last years.", boxes)


def weight_fields(values: Values, names: Mapping[str, str]) -> list[Component]:
    """`names` are the states', by their fields' paths."""
    boxes = [
        number_field(path, "fit", values, f"Weight of {name}", debounce=500)
        for path, name in names.items()
    ]
    about = "Each gets its share of the futures, as with 25, 50 and 25. Rules go by the heaviest."
    return _section(f"{len(names)} states of nature", about, boxes)


def _section(title: str, about: str, boxes: list[Component]) -> list[Component]:
    heading = html.Div([html.H3(title), html.P(about, className="hint")])
    return [heading, html.Div(boxes, className="fields")]
