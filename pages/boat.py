"""`/boat`: what does each option mean for my own boat? The hall's code lands here."""

from collections.abc import Sequence

from dash import html
from dash.development.base_component import Component

from components.boat.fleets import stop_sentences, whole_fleets
from components.boat.my_boat import boat_facts
from components.layout import provenance
from components.layout.markup import attributes, slot
from components.words.comparison_words import name_of
from components.words.years import before_levy
from models.address import Request
from models.basics.language import noted, say
from models.evaluation.options import SHARED_LEVERS, Option, moved_levers
from models.evaluation.outings import Outings, outings_of
from models.evaluation.yardstick import Yardstick
from models.operating_model import OperatingModel
from models.presets import build_scenario, status_quo_beside
from models.projection import layers
from models.projection.todays_rules import preset_as_shown
from models.scenario import Scenario
from services.results import runs

from .scenario_page import Answer, ScenarioPage, first_look


def layout(model: OperatingModel, request: Request) -> list[Component]:
    heading = [html.H1(say("My boat")), html.P(say("What you type never leaves this device."))]
    parts = [
        html.Div(className="problems", **slot("problems")),
        html.Div(**slot("reliability")),
        html.Div(heading, className="tools"),
        holder(model.fishery.id),
        provenance.caution(model.fishery),
        html.Div(hidden=True, **slot("boat-facts")),
        html.Div(className="first-look", **slot("first-look")),
    ]
    return [html.Div(parts, className="full-width stack result boat-page")]


def holder(kept_as: str) -> Component:
    """assets/boat.js fills it, and the browser keeps what is typed under that name."""
    return html.Div(id="my-boat", className="stack", **attributes(data_kept_as=kept_as))


def answer(model: OperatingModel, request: Request, hurry: bool) -> Answer:
    scenario, options = request.scenario, request.options(model)
    if scenario not in (option.scenario for option in options):
        is_moved = moved_levers(model, request.preset, scenario).keys() - set(SHARED_LEVERS)
        label = "" if is_moved else preset_as_shown(model.fishery, request.preset).label
        options.append(Option(label, request.preset, scenario))
    futures = runs.futures_for(model, [option.scenario for option in options], hurry)
    slots = {
        "reliability": provenance.reliability_notice(model.status(scenario)),
        "first-look": first_look(futures, scenario.futures),
        "boat-facts": facts_of(model, options, scenario.model_copy(update={"futures": futures})),
    }
    return Answer(slots, {}, complete=futures == scenario.futures)


def facts_of(model: OperatingModel, options: Sequence[Option], scenario: Scenario) -> Component:
    """The `scenario` gives the costs of the average boat, and the number of futures."""
    futures = scenario.futures
    own = [option.scenario.model_copy(update={"futures": futures}) for option in options]
    beside = [status_quo_beside(model, each) for each in own]
    # "Now" is the coming year with nothing changed, and with no shock.
    now = layers.under(model, build_scenario(model), scenario.optimum)
    now = now.model_copy(update={"futures": futures, "seed": scenario.seed})
    every = list(dict.fromkeys([now, *own, *beside]))
    told = Yardstick.of(model.status(scenario), scenario)
    fishery, status = model.fishery, model.status(scenario)
    if fishery.stocks and not (fishery.has_boats and status.has_levels):
        results = [
            (
                name_of(option, fishery, told),
                runs.performance(model, each),
                runs.performance(model, usual),
            )
            for option, each, usual in zip(options, own, beside, strict=True)
        ]
        return whole_fleets(fishery, status, results)
    named = [
        (
            name_of(option, model.fishery, told),
            None if _is_bought_out(model, each) else every.index(each),
            every.index(usual),
            before_levy(each, model.fishery, runs.boats_today(model, each)),
            each.levy_percent,
        )
        for option, each, usual in zip(options, own, beside, strict=True)
    ]
    today = runs.performance(model, now) if told.has_discards else None
    outlooks = [runs.boat_outlook(model, each) for each in every]
    outings = [_outings(model, *pair) for pair in zip(own, beside, strict=True)]
    stops = [
        stop_sentences(runs.performance(model, each), fishery, status)
        for each in (own if fishery.stocks else ())
    ]
    return boat_facts(model, scenario, named, outlooks, today, outings, stops)


def _outings(model: OperatingModel, own: Scenario, usual: Scenario) -> dict[int, Outings]:
    if all(each.own_costs is not None for each in model.fishery.sectors):
        return {}
    results = (runs.performance(model, each) for each in (own, usual))
    return outings_of(model.fishery, model.status(own), *results)


def _is_bought_out(model: OperatingModel, scenario: Scenario) -> bool:
    return bool(scenario.buyback_boats) and runs.performance(model, scenario).has_no_boats


def _lacks(model: OperatingModel) -> str:
    if model.fishery.stocks:
        return ""
    if not model.fishery.costs:
        return "prices and costs"
    return "" if model.fishery.has_boats else "a number of boats"


PAGE = ScenarioPage(noted("My boat"), layout, answer, _lacks, frame="full-page", is_translated=True)
