"""The Advice page's catch options, and the assumptions that they share."""

from functools import partial
from typing import Any

from dash import html
from dash.development.base_component import Component

from components.advice import catch_options as parts
from components.advice.record import agree_button
from components.layout.markup import attributes, button, card, link, slot
from components.words import catch_options as words
from models.address import Request, to_query
from models.basics.figures import in_full
from models.evaluation.advice_round import AdviceRound, can_state_assumptions, on_the_table
from models.evaluation.catch_options import CatchOption
from models.evaluation.options import MOST_OPTIONS, Option, to_pin
from models.fishery import ADOPTED, STATUS_QUO
from models.operating_model import OperatingModel
from services.server import access

from .advice_section import Section
from .scenario_page import Answer

_ON_EXPLORE = (
    "Explore and Compare keep a row's basis in every year, and show the middle future, so their "
    "figures may differ from these."
)


def _assumptions_card(model: OperatingModel, request: Request) -> Component:
    heading = [
        html.H2("What is assumed"),
        html.P(className="caption", **slot("calendar-of-advice")),
    ]
    boxes = html.Div(id="assumptions", className="boxes")
    contents = html.Div([boxes, html.Div(**slot("interim"))], className="interim")
    return html.Section([html.Div(heading, className="tools"), contents], className="card prose")


def _assumptions(this: AdviceRound, request: Request) -> Answer:
    stays = can_state_assumptions(this.model, request.preset, request.scenario)
    boxes = parts.assumption_boxes(this, "" if stays else ADOPTED)
    slots = {
        "interim": [boxes, parts.what_follows(this)],
        "calendar-of-advice": words.calendar(this),
    }
    return Answer(slots, {})


def _options_card(model: OperatingModel, request: Request) -> Component:
    contents = [
        html.H2(**slot("options-title")),
        html.Div(className="scrolls", tabIndex=0, **slot("catch-options")),  # keeps its place
        html.Div(**slot("pinned")),
        html.Div(id="own-option"),
        html.P(className="caption", **slot("options-key")),
    ]
    return html.Section(contents, className="card prose")


def _options(this: AdviceRound, request: Request) -> Answer:
    table = parts.options_table(this, partial(_deeds, this, request))
    slots = {
        "options-title": f"Catch options for {this.options.year}",
        "catch-options": [table, parts.typing_boxes(this)],
        "pinned": _pinned(this, request),
        "options-key": " ".join([*words.notes(this), _ON_EXPLORE, *this.status.provisos]),
    }
    return Answer(slots, {})


def _deeds(this: AdviceRound, request: Request, row: CatchOption) -> list[Any]:
    model, preset = this.model, STATUS_QUO
    if row.basis == "rule":
        preset, _ = on_the_table(model, request.preset, request.scenario)
    address = f"/explore?{to_query(model, preset, row.scenario, request.extras(model))}"
    deeds = [link("Explore", address, **attributes(aria_label=f"Explore: {row.label}"))]
    pin = to_pin(model, Option(row.label, preset, row.scenario))
    if ("pin", pin) in request.extras(model):
        deeds.append(html.Span("Pinned", className="pin"))
    elif len(request.pins) < MOST_OPTIONS:
        deeds.append(button("Pin", "plain pin", data_pin=pin, aria_label=f"Pin: {row.label}"))
    if access.may_edit() and row.limit is not None:
        limit = f"{in_full(row.limit)} {words.limit_unit(this)}"
        about = f"Record {limit} as the limit agreed for {this.options.year}"
        named = {"title": about, "aria_label": f"Adopt: {row.label}"}
        year, kind = this.options.year, this.options.kind
        deeds.append(agree_button(this.fishery, year, kind, float(row.limit), **named))
    return deeds


def _pinned(this: AdviceRound, request: Request) -> Component | None:
    if not request.pins:
        return None
    query = to_query(this.model, request.preset, request.scenario, request.extras(this.model))
    said: list[Any] = [link("Compare what is pinned", f"/compare?{query}"), ", over the long run."]
    if len(request.pins) >= MOST_OPTIONS:
        said.append(f" Compare holds {MOST_OPTIONS} options. To pin another, remove one there.")
    return html.P(said, className="caption")


def _by_fleet(this: AdviceRound, request: Request) -> Answer:
    if (table := parts.fleets_table(this)) is None:
        return Answer({"by-fleet": None}, {})
    key = html.P(words.by_fleet_key(this), className="caption")
    return Answer({"by-fleet": card("Catch by fleet", table, key)}, {})


ASSUMPTIONS = Section("interim", "Assumptions", _assumptions, _assumptions_card)
OPTIONS = Section("catch-options", "Options", _options, _options_card)
BY_FLEET = Section("by-fleet", "By fleet", _by_fleet)
