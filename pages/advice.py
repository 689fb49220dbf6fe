"""`/advice`: what limit does the rule give for next year, and are the new data as expected?"""

from typing import Any

from dash import html
from dash.development.base_component import Component

from components.charts.plotting import chart_card
from components.layout import provenance
from components.layout.markup import action, card, download, link, slot, table
from components.strategy.charts import rule_chart
from components.words import advice as words
from models.address import Request, to_query
from models.evaluation.advice import advise, strategy_in_force
from models.evaluation.options import Option, to_pin
from models.evaluation.yardstick import Yardstick
from models.operating_model import OperatingModel
from services.server import access
from services.sources import drafts, periodic

from .scenario_page import Answer, ScenarioPage, summary


def layout(model: OperatingModel, request: Request) -> list[Component]:
    parts = [
        summary([html.P(className="creep", **slot("basis"))]),
        html.Div(className="tools", **slot("tools")),
        html.Div(**slot("action-problem")),
        html.Div(className="stack", **slot("advice")),
    ]
    return [html.Div(parts, className="full-width stack result")]


def answer(model: OperatingModel, request: Request, hurry: bool) -> Answer:
    """It is the adopted strategy's, whatever else is being tried on Explore."""
    fishery, scenario = model.fishery, strategy_in_force(model, request.scenario)
    query = to_query(model, request.preset, request.scenario, request.extras(model))
    slots: dict[str, Any] = {"reliability": provenance.reliability_notice(model.status(scenario))}
    if scenario.rule == "fixed":
        return Answer(
            slots
            | {
                "headline": "Choose a harvest rule, and this page gives next year's limit.",
                "basis": "Pick one on Explore, under Harvest rule. Test it on Compare, and adopt "
                "it. Then add each year's data, and read the limit here.",
                "tools": link("Choose a rule", f"/explore?{query}", "button chief"),
                "advice": None,
            },
            {},
        )
    advice = advise(model, scenario)
    facts, other = words.facts(model, scenario, advice), ""
    if request.scenario.rule != "fixed" and (tried := advise(model, request.scenario)).limits != (
        advice.limits
    ):
        other = f" The option on Explore would give {words.limits_in_words(tried, fishery)}."
    chart = chart_card("rule", "The rule", "", "Harvest rule", footnote="The dot is the advice.")
    checks = provenance.checklist(advice.checks) if advice.checks else None
    slots |= {
        "headline": facts["headline"],
        "basis": facts["standing"] + other,
        "tools": [download("Record (PDF)", f"advice.pdf?{query}", "button"), _next(model, request)],
        "advice": [
            card(
                "Are the new data what was expected?",
                checks,
                html.P(facts["untried"]) if facts["untried"] else None,
            ),
            html.Div(
                [card("How it is worked out", table([], facts["steps"], "figures steps")), chart],
                className="side-by-side",
            ),
            _index(facts["index"]),
            card(
                "The strategy",
                html.P(f"{facts['decision']} {facts['about']}"),
                table([], facts["settings"], "figures narrow"),
                html.P(" ".join(facts["provisos"]), className="caption"),
            ),
        ],
    }
    told = Yardstick.of(model.status(scenario), scenario)
    return Answer(slots, {"rule": rule_chart(advice, fishery, told)})


def _index(index: dict[str, Any] | None) -> Component | None:
    if not index:
        return None
    figures = table(index["headings"], index["rows"], "figures narrow")
    return card("The index that it read", html.P(index["about"]), figures)


def _next(model: OperatingModel, request: Request) -> Component | None:
    fishery = model.fishery
    if not access.may_edit():
        return None
    if not fishery.adopted:
        pin = to_pin(model, Option("", request.preset, request.scenario))
        return action("Adopt this strategy", "adopt", fishery.id, "button chief", data_option=pin)
    if not (drafts.can_be_edited(fishery) or periodic.can_be_edited(fishery)):
        return None
    return link("Add a year", periodic.form_for(fishery), "button chief")


PAGE = ScenarioPage(
    "Advice",
    layout,
    answer,
    lambda model: "" if "rule" in model.levers else "a harvest rule",
    frame="full-page",
)
