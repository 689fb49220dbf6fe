"""`/present`: the same story for a hall. assets/present.js turns the screens."""

import json
from contextlib import suppress

from dash import get_relative_path, html
from dash.development.base_component import Component

from components.controls.fields import lever_field
from components.controls.sizes import size_fields
from components.controls.stocks import stock_rows
from components.layout import provenance
from components.layout.language import language_choice
from components.layout.markup import attributes, link, slot
from components.present.phones import PhoneLink
from components.present.screens import YOUR_TURN
from components.present.slides import slides
from components.words.comparison_words import name_of, reversal
from models.address import Request, to_query
from models.basics.language import noted, say
from models.errors import InputError
from models.evaluation.options import Option
from models.evaluation.worlds import Trials, Verdicts
from models.evaluation.yardstick import Yardstick
from models.features import RESERVE
from models.operating_model import OperatingModel
from services import languages
from services.results import long_work, runs
from services.server import access, short_links

from .hall_ballot import ballot_slides
from .main_lever import main_stock
from .scenario_page import Answer, ScenarioPage, first_look, when_done

_LONGEST_LINK = 160  # characters; a denser code will not scan from across a hall


def layout(model: OperatingModel, request: Request) -> list[Component]:
    def button(text: str, what: str, label: str) -> Component:
        return html.Button(text, className="button", **attributes(data_turn=what, aria_label=label))

    query = to_query(model, request.preset, request.scenario, request.extras(model))
    controls = [
        _lever(model, request),
        button("←", "back", say("Previous screen")),
        html.Span(id="slide-number"),
        button("→", "on", say("Next screen")),
        button(say("Full screen"), "full", say("Full screen")),
        language_choice(languages.names()),
        # Translators: a button that ends the presentation.
        link(say("Leave"), f"/explore?{query}", "keeps-scenario button"),
    ]
    year = model.status(request.scenario).year
    dated = model.fishery.case_study_note(year, "A case study")
    parts = [
        html.Div(
            [html.Div(**slot("problems")), html.Div(**slot("reliability"))], className="warnings"
        ),
        html.Div(className="slides result", **slot("slides"), **attributes(aria_live="polite")),
        html.P([dated, html.Span(**slot("first-look"))], className="small-print"),
        html.Div(hidden=True, **slot("job")),
        html.Div(controls, className="controls"),
    ]
    return [html.Div(parts, className="hall")]


def _lever(model: OperatingModel, request: Request) -> Component:
    if model.has(RESERVE):
        return size_fields(["min_size"], model, with_facts=True)
    if not model.fishery.stocks:
        return lever_field(model.fishery.main_limit, model, request.scenario)
    rows = stock_rows("quota", [main_stock(model, request.scenario)], model.fishery.units.catch)
    before_its_name = json.dumps(f"{say('Quota')}: ", ensure_ascii=False)
    return html.Div(rows, className="lever", style={"--quota": before_its_name})


def answer(model: OperatingModel, request: Request, hurry: bool) -> Answer:
    options = request.options(model)
    scenarios = [option.scenario for option in options]
    told = Yardstick.of(model.status(request.scenario), request.scenario)
    names = [f"“{name_of(option, model.fishery, told)}”" for option in options]
    if request.scenario not in scenarios:
        options.append(Option(YOUR_TURN, request.preset, request.scenario))
    live = [option.scenario for option in options].index(request.scenario)
    comparison = runs.compare(model, options, hurry)

    phones, ballot = _phone_link(model, request), ballot_slides(model, request)

    def shown(trials: Trials | None) -> Answer:
        upset = ""
        with suppress(InputError):  # Compare says what is wrong with the weights
            upset = (
                reversal(Verdicts.of(trials, request.view.get("weights", "")), names)
                if trials
                else ""
            )
        slots = {
            "reliability": provenance.reliability_notice(comparison.status),
            "slides": slides(comparison, live, phones, upset, request.view, ballot),
            "first-look": first_look(comparison.futures, request.scenario.futures),
            "job": None,
        }
        return Answer(slots, {}, complete=comparison.complete)

    if not (comparison.complete and comparison.status.has_levels):
        return shown(None)
    tested = when_done(lambda: long_work.trials(model.fishery, scenarios), shown, "job")
    return tested if "slides" in tested.slots else shown(None) | tested


def _phone_link(model: OperatingModel, request: Request) -> PhoneLink | None:
    """A fishery without boats and costs has no boat's page. Each phone keeps its own language."""
    if not (server := access.address_for_phones()):
        return None
    pins = [each for each in request.extras(model) if each[0] == "pin"]
    query = to_query(model, request.preset, request.scenario, pins)
    page = "/boat" if model.fishery.has_boats or model.fishery.stocks else "/explore"
    return link_for_phones(server, f"{page}?{query}")


def link_for_phones(server: str, address: str) -> PhoneLink:
    scanned = server + get_relative_path(address)
    if len(scanned) > _LONGEST_LINK:
        scanned = server + get_relative_path(f"/go/{short_links.key_of(address)}")
    typed = server + get_relative_path(f"/go/{short_links.typed_key_of(address)}")
    return PhoneLink(scanned, typed.partition("://")[2])


PAGE = ScenarioPage(noted("Present"), layout, answer, frame="no-menu", is_translated=True)
