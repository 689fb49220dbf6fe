"""`/advice`: what should next year's limit be, and what else could it be?"""

from dash import html
from dash.development.base_component import Component

from components.advice.rule import rule_cards
from components.layout import provenance
from components.layout.markup import action, button, card, download, link, slot
from components.strategy.charts import rule_chart
from components.words import advice as words
from components.words.sentences import cautions
from models.address import Request, to_query
from models.basics.language import (
    noted,
)
from models.evaluation.advice_round import AdviceRound, on_the_table
from models.evaluation.options import Option, to_pin
from models.features import YEARLY_STOCK
from models.operating_model import OperatingModel
from services.reports import SHEETS
from services.results.advice_rounds import advice_of, advice_round
from services.server import access
from services.sources import drafts, periodic

from . import advice_options, advice_plans, advice_record
from .advice_section import Section
from .scenario_page import Answer, ScenarioPage, summary


def _rule(this: AdviceRound, request: Request) -> Answer:
    if not this.advice:
        return Answer({"advice": None}, {})
    cards = rule_cards(this.advice, words.rule_in_words(this, this.advice))
    return Answer(
        {"advice": cards}, {"rule": rule_chart(this.advice, this.fishery, this.yardstick)}
    )


# In the order of a meeting. The decision table and rebuilding follow the rule, and then the record.
SECTIONS = (
    advice_options.ASSUMPTIONS,
    advice_options.OPTIONS,
    advice_options.BY_FLEET,
    Section("advice", "The rule", _rule),
    advice_plans.DECISIONS,
    advice_plans.REBUILDING,
    advice_record.HINDSIGHT,
    advice_record.RECORD,
)


def _sections(model: OperatingModel) -> list[Section]:
    return [each for each in SECTIONS if each.applies(model)]


def layout(model: OperatingModel, request: Request) -> list[Component]:
    def place(section: Section) -> Component:
        held = html.Div(className="stack", **slot(section.name))
        return html.Div(
            section.layout(model, request) if section.layout else held,
            id=f"advice-{section.name}",
            className="advice-section when-in-sight" if section.is_heavy else "advice-section",
        )

    parts = [
        summary([html.P(className="creep", **slot("basis"))]),
        html.Div(className="tools", **slot("tools")),
        html.Div(**slot("action-problem")),
        html.Div(className="contents", role="navigation", **slot("contents")),
        *map(place, _sections(model)),
    ]
    return [html.Div(parts, className="full-width stack result advice")]


def answer(model: OperatingModel, request: Request, hurry: bool) -> Answer:
    _, scenario = on_the_table(model, request.preset, request.scenario)
    this, sections = advice_round(model, scenario, request.typed_options), _sections(model)
    whole = _summary(this, request)
    for section in sections:
        if section.is_heavy and (hurry or not request.sees_more):
            said = html.P("Working it out…")
            waiting = {section.name: said if section.layout else card(section.title, said)}
            whole |= Answer(waiting, {}, not request.sees_more, request.sees_more)
        else:
            whole |= section.answer(this, request)
    contents = [
        button(each.title, "plain", data_section=f"advice-{each.name}")
        for each in sections
        if whole.slots.get(each.name) is not None
    ]
    return whole | Answer({"contents": contents}, {})


def _summary(this: AdviceRound, request: Request) -> Answer:
    model = this.model
    query = to_query(model, request.preset, request.scenario, request.extras(model))
    sheets = [download(name, f"advice.{end}?{query}", "button") for end, name in SHEETS.items()]
    tools = [*sheets, _next(model, request)]
    if not this.advice:
        tools = [*sheets, link("Choose a rule", f"/explore?{query}", "button"), _add_a_year(model)]
    slots = {
        "reliability": provenance.reliability_notice(this.status),
        "headline": words.one_sentence(this),
        "basis": " ".join([words.standing(this) + _tried(this, request), *cautions(this.status)]),
        "tools": tools,
    }
    return Answer(slots, {})


def _tried(this: AdviceRound, request: Request) -> str:
    """The advice is the adopted strategy's, whatever else is being tried on Explore."""
    tried = advice_of(this.model, request.scenario)
    if not tried or (this.advice and tried.limits == this.advice.limits):
        return ""
    return f" The option on Explore would give {words.limits_in_words(tried, this.fishery)}."


def _next(model: OperatingModel, request: Request) -> Component | None:
    if model.fishery.adopted or not access.may_edit():
        return _add_a_year(model)
    pin = to_pin(model, Option("", request.preset, request.scenario))
    return action("Adopt this strategy", "adopt", model.fishery.id, "button chief", data_option=pin)


def _add_a_year(model: OperatingModel) -> Component | None:
    fishery = model.fishery
    if access.may_edit() and (drafts.can_be_edited(fishery) or periodic.can_be_edited(fishery)):
        return link("Add a year", periodic.form_for(fishery), "button chief")
    return None


PAGE = ScenarioPage(
    noted("Advice"),
    layout,
    answer,
    lambda model: "" if model.has(*YEARLY_STOCK) else "one stock that carries over between years",
    frame="full-page",
)
