"""The Advice page's decision table and rebuilding plans."""

import re
from functools import partial

import dash_mantine_components as dmc
from dash import html
from dash.development.base_component import Component

from components.advice import rebuilding as parts
from components.advice.decision_table import decision_tables
from components.charts.plotting import chart_card
from components.layout.markup import attributes, card, link, notice, slot
from models.address import Request, to_query
from models.errors import InputError
from models.evaluation.advice_round import AdviceRound
from models.evaluation.rebuilding import USUAL_CHANCE, Plan
from models.fishery import STATUS_QUO
from models.operating_model import OperatingModel
from services.results import plans

from .advice_section import Section
from .scenario_page import Answer

_NUMBER = re.compile(r"(\d{1,3}(,\d{3})+|\d+)(\.\d+)?")
_YEAR = re.compile(r"\d{4}")


def _box(request: Request, key: str, label: str, placeholder: str) -> Component:
    typed = request.view.get(key, "")
    return dmc.TextInput(
        id={"view": key}, label=label, value=typed, debounce=600, placeholder=placeholder
    )


def _number(text: str, example: str, form: re.Pattern[str] = _NUMBER) -> float:
    if not form.fullmatch(figure := text.strip().removesuffix("%").strip()):
        raise InputError(f"'{text[:20]}' was not understood. Type {example}.")
    return float(figure.replace(",", ""))


def _decisions_card(model: OperatingModel, request: Request) -> Component:
    label = model.fishery.units.fill("Constant catches to add, {catch} a year")
    boxes = html.Div(_box(request, "streams", label, "with ; between them"), className="fields")
    return card("Decision table", boxes, html.Div(className="stack", **slot("decisions")))


def _decisions(this: AdviceRound, request: Request) -> Answer:
    typed = re.split(r";|,\s", request.view.get("streams", ""))
    try:
        catches = [_number(each, "catches such as 800; 1,200") for each in typed if each.strip()]
        table, problem = plans.decisions_of(this.model, this.scenario, catches), None
    except InputError as error:
        table, problem = plans.decisions_of(this.model, this.scenario, []), notice(str(error), [])
    return Answer({"decisions": [problem, *decision_tables(this, table)]}, {})


def _rebuilding_card(model: OperatingModel, request: Request) -> Component:
    boxes = [
        _box(request, "rebuilt_by", "Rebuilt by the year", "Tmax"),
        _box(request, "rebuilt_chance", "With a chance of, %", f"{USUAL_CHANCE:g}"),
    ]
    contents = html.Div(className="stack", **slot("rebuilding"))
    return card("Rebuilding", html.Div(boxes, className="fields"), contents)


def _rebuilding(this: AdviceRound, request: Request) -> Answer:
    year, chance = (request.view.get(key, "").strip() for key in ("rebuilt_by", "rebuilt_chance"))
    if not (year or chance) and this.options.opening.depletion >= this.yardstick.target.level:
        return Answer({"rebuilding": html.P(parts.at_target(this))}, {})
    try:
        found = plans.rebuilding_of(
            this.model,
            this.scenario,
            int(_number(year, f"a year such as {this.options.year + 10}", _YEAR)) if year else None,
            _number(chance, "a chance such as 70") if chance else USUAL_CHANCE,
        )
    except InputError as error:
        return Answer({"rebuilding": notice(str(error), [])}, {})
    verdict, shown = parts.verdict(this, found), parts.plans_of(found)
    if not shown:
        return Answer({"rebuilding": verdict}, {})
    costs = parts.Costs(
        {plan: plans.cost_of(this.model, plan.scenario) for plan in shown},
        plans.status_quo_cost(this.model, shown[0]),
    )
    table = html.Div(parts.plans_table(this, found, costs, partial(_explore, this, request)))
    footnote = "" if costs.usual.profit is None else "Labels are the change in yearly profit."
    unit = this.fishery.units.catch
    chart = chart_card(
        parts.CHART, "Catch, by year rebuilt", unit, "Tmin", "", footnote, parts.ABOUT
    )
    contents = [*verdict, html.Div([table, chart], className="side-by-side")]
    return Answer({"rebuilding": contents}, {parts.CHART: parts.trade_chart(this, found, costs)})


def _explore(this: AdviceRound, request: Request, plan: Plan) -> Component:
    query = to_query(this.model, STATUS_QUO, plan.scenario, request.extras(this.model))
    named = attributes(aria_label=f"Explore: {parts.plan_name(this, plan)}")
    return link("Explore", f"/explore?{query}", **named)


DECISIONS = Section("decisions", "Decision table", _decisions, _decisions_card, is_heavy=True)
REBUILDING = Section("rebuilding", "Rebuilding", _rebuilding, _rebuilding_card, is_heavy=True)
