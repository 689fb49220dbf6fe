"""`/explore`: what happens if…?"""

from dataclasses import replace
from typing import Any

from dash import html
from dash.development.base_component import Component

from components.charts.plotting import table_card
from components.controls import lever_panel
from components.controls.calendar import calendar
from components.data import biology_form
from components.explore import species, stocks
from components.explore.charts import (
    Chart,
    charts_of_a_size_rule,
    coast,
    explore_charts,
    legend,
    lines_in_words,
    singles_switch,
)
from components.explore.notes import behind_the_stock, caveat_holder, caveat_slots
from components.explore.regions import mixing_note, regions_table
from components.layout import provenance, tiles
from components.layout.markup import help_button, in_english, slot, written_once
from components.strategy.rule_editor import rule_facts
from components.words import sentences
from components.words.glossary import terms_of
from models.address import Request
from models.assessments.status import Status
from models.basics.giving_way import give_way
from models.basics.language import (
    ENGLISH,
    noted,
    say,
    speaking,
    translated,
)
from models.evaluation.appraisal import Appraisal
from models.evaluation.yardstick import Yardstick
from models.features import SIZES, SPAWNING_SEASON
from models.fishery import Fishery
from models.operating_model import OperatingModel
from services.results import runs
from services.server import access
from services.storage import biology

from .scenario_page import Answer, ScenarioPage, first_look, fitted_headline, workbench


def layout(model: OperatingModel, request: Request) -> list[Component]:
    status = model.status(request.scenario)
    first = first_results(model, status, Yardstick.of(status, request.scenario))
    with speaking(ENGLISH):
        key = provenance.badge_key(model.fishery)
    rests_on = [
        html.Summary(html.H2("What this rests on")),
        key,
        html.Div([html.Div(**slot("inputs")), html.Div(**slot("grounds"))], className="columns"),
    ]
    more = [
        *(
            [table_card("species", say("Each species"), say("in the last year shown"), "F0.1")]
            if status.per_recruit
            else []
        ),
        table_card(
            "stocks",
            say("Each stock"),
            say("in the middle future") if status.has_levels else "",
            "Each stock",
        )
        if model.fishery.stocks
        else None,
        *_regions(model.fishery),
        html.Div(className="more-charts", **slot("more-charts")),
        html.Div(className="more-charts", **slot("size-charts")),
        html.Details(rests_on, className="card grounds", **in_english()),
    ]
    lacks_sizes = biology.can_take_biology(model.fishery) and not model.has(SIZES)
    offer = biology_form.address(model.fishery.id) if lacks_sizes and access.may_edit() else ""
    return workbench(lever_panel.lever_panel(model, request, offer), [caveat_holder()], first, more)


def first_results(model: OperatingModel, status: Status, told: Yardstick) -> list[Component | None]:
    """The tiles and the main charts, which the take-home file has too."""
    has_a_map = len(model.fishery.regions) > 1 and not model.fishery.by_catch
    return [
        tiles.tile_row(_tile_terms(model, status), terms_of(told)),
        html.Div(
            className="main-charts wide-last" if has_a_map else "main-charts", **slot("main-charts")
        ),
        None if model.fishery.stocks else legend(told),
    ]


def readings_of(appraisal: Appraisal) -> dict[str, tiles.Reading]:
    return (stocks.readings if appraisal.fishery.stocks else tiles.readings_of)(appraisal)


def _tile_terms(model: OperatingModel, status: Status) -> dict[str, str]:
    if model.fishery.stocks:
        return stocks.tile_terms(model.fishery, status)
    return tiles.terms_for(model, status)


def first_words(model: OperatingModel, appraisal: Appraisal) -> dict[str, Any]:
    """The headline, what stands under it, and the tiles."""
    readings = readings_of(appraisal)
    if model.fishery.stocks:
        headline = stocks.headline(appraisal)
        glance = stocks.glance(readings, appraisal)
    else:
        headline = sentences.headline(appraisal)
        glance = tiles.glance(appraisal, tiles.terms_for(model, appraisal.status))
    slots = {"headline": fitted_headline(headline), "glance": glance}
    terms = _tile_terms(model, appraisal.status)
    if term := terms.get("stock"):
        meaning = translated(terms_of(appraisal.yardstick)[term])
        slots["help-stock"] = help_button(
            term, f"{meaning} {behind_the_stock(appraisal.status)}".strip()
        )
    return slots | caveat_slots(appraisal) | tiles.tile_contents(readings)


def _parts_table(appraisal: Appraisal) -> Component | None:
    if appraisal.fishery.stocks:
        return stocks.fleets_table(appraisal)
    return regions_table(appraisal) if appraisal.fishery.has_parts else None


def _regions(fishery: Fishery) -> list[Component]:
    if not fishery.has_parts:
        return []
    who = table_card(
        "regions", say("Who gains and who loses"), say("against the status quo"), "Who gains"
    )
    return [
        html.Div([*(chart.card() for chart in coast(fishery)), who], className="by-region"),
        html.P(className="caption", **slot("mixing")),
    ]


def _calendar(model: OperatingModel) -> Component | None:
    biology = model.fishery.biology
    spawning = biology.spawning_months if biology and model.has(SPAWNING_SEASON) else ()
    return calendar(model.fishery, model.in_season, spawning) if model.closes_by_month else None


def lever_slots(model: OperatingModel, request: Request) -> dict[str, Any]:
    """All that follows the scenario in the lever panel, which Fleets shares."""
    status, points = model.status(request.scenario), model.reference_points(request.scenario)
    with speaking(ENGLISH):  # as the rule's editor is
        rule = rule_facts(model, request.scenario)
    return {
        "rule": rule,
        "calendar": written_once(_calendar, model),
        **lever_panel.captions(model, request, status, points),
    }


def answer(model: OperatingModel, request: Request, hurry: bool) -> Answer:
    appraisal = runs.appraise(model, request.scenario, hurry, not request.sees_more)
    singles = request.view.get("singles", "0" if request.scenario.rule == "fixed" else "1") == "1"
    appraisal = replace(appraisal, shows_singles=singles, states=model.outset.states)
    charts = explore_charts(model, appraisal)
    terms = terms_of(appraisal.yardstick)
    links = {f"more-{each.name}": each.more(appraisal) for each in charts[:3] if each.more}
    first = main_charts(charts, appraisal) | Answer(
        slots={
            "singles": singles_switch(singles),
            "reliability": provenance.reliability_notice(appraisal.status),
            "first-look": first_look(appraisal.futures, request.scenario.futures),
            **links,
            "more-charts": [chart.written_card(terms) for chart in charts[3:]],
            **first_words(model, appraisal),
            **lever_slots(model, request),
        },
        figures={},
    )
    if not (appraisal.complete or request.sees_more):
        return replace(first, complete=False, has_more=False)
    mixes = "mixing" in model.levers
    ends = runs.by_mixing(model, request.scenario) if mixes and not hurry else None
    of_sizes = charts_of_a_size_rule(model, appraisal.yardstick)
    more = Answer(
        slots={
            "size-charts": [chart.written_card() for chart in of_sizes],
            "mixing": ends and mixing_note(appraisal, ends),
            "species": species.species_table(appraisal) if appraisal.performance.species else None,
            "regions": _parts_table(appraisal),
            "stocks": stocks.stocks_table(appraisal) if model.fishery.stocks else None,
            **_rests_on(model, appraisal),
        },
        figures={},
        complete=appraisal.complete and not (mixes and hurry),
    )
    return first | more | _drawn(charts[3:] + of_sizes + coast(model.fishery), appraisal)


def _rests_on(model: OperatingModel, appraisal: Appraisal) -> dict[str, Any]:
    """It is for the analyst, and so in English."""
    with speaking(ENGLISH):
        checks = provenance.checks_and_sources(model.fishery, appraisal.status)
        return {
            "inputs": provenance.inputs_table(model, appraisal.scenario),
            "grounds": [provenance.priors(appraisal.status), checks],
        }


def main_charts(charts: list[Chart], appraisal: Appraisal) -> Answer:
    """The first three, with their cards."""
    told = appraisal.yardstick
    terms = terms_of(told)
    cards = [chart.written_card(terms) for chart in charts[:3]]
    slots = {"main-charts": cards, "lines": lines_in_words(told)}
    return Answer(slots, {}) | _drawn(charts[:3], appraisal)


def _drawn(charts: list[Chart], appraisal: Appraisal) -> Answer:
    footnotes, figures = {}, {}
    for chart in charts:
        give_way()
        footnotes[f"footnote-{chart.name}"] = chart.footnote(appraisal)
        figures[chart.name] = chart.draw(appraisal)
    return Answer(footnotes, figures)


PAGE = ScenarioPage(noted("Explore"), layout, answer, is_assisted=True, is_translated=True)
