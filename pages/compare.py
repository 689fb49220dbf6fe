"""`/compare`: which option is best, and what does it trade away?"""

from functools import partial
from typing import Any

import dash_mantine_components as dmc
from dash import html
from dash.development.base_component import Component

from components.charts.plotting import chart_card
from components.compare import comparison_charts as charts
from components.compare import comparison_tables as tables
from components.controls.fields import lever_field
from components.layout import provenance
from components.layout.markup import action, attributes, card, download, link, notice, slot
from components.strategy.trials import trials_table
from components.words import comparison_words as words
from components.words import mixed, sentences
from components.words.glossary import terms_of
from models.address import Request, to_query
from models.basics.language import (
    noted,
)
from models.errors import InputError
from models.evaluation.comparison import Comparison
from models.evaluation.options import Option, to_pin
from models.evaluation.search import (
    RULE_SETTINGS,
    tunable,
)
from models.evaluation.worlds import Trials, Verdicts
from models.features import STOCKS, YEARLY_STOCK
from models.meeting import LONGEST_QUESTION, LONGEST_RECOMMENDATION
from models.operating_model import OperatingModel
from services import languages
from services.reports import DOWNLOADS
from services.results import long_work, runs
from services.results.adoption import plain_limit
from services.server import access

from .compare_grids import risk_grids
from .compare_request import chosen, query_of, yardstick_of
from .compare_search import search_form, search_result
from .meeting import meetings_card
from .scenario_page import Answer, ScenarioPage, first_look, summary, when_done

_ACROSS = {
    "pressure": "Fishing pressure",
    "stock": "Stock level",
    "risk": "Risk",
    "closure": "Closures",
    "short": "Quota not caught",
    "swing": "Swing in catch",
    "uncaught_value": "Quota uncaught",
    "over_quota": "Over quota",
}


def layout(model: OperatingModel, request: Request) -> list[Component]:
    terms = {"stock": "Stock level", "profit": "Profit", "catch": "Catch"}
    told = yardstick_of(model, request)
    about, glossary = "Middle futures.", terms_of(told)
    paths = [
        chart_card(
            f"{measure}-paths",
            *heading,
            terms[measure],
            footnote=about,
            terms=glossary,
            retitled=measure == "catch",
        )
        for measure, heading in words.path_titles(model.fishery, told).items()
    ]
    trade_off = chart_card("trade-off", "The trade-off", "", "Outdone", footnote="")
    has_years = not model.fishery.holds_every_stock
    tools: list[Component] = [html.Div(className="tools", **slot("tools"))]
    if has_years:
        tools.append(lever_field("years", model, request.scenario, with_slider=False))
    parts = [
        summary([html.P(className="creep", **slot("basis")), provenance.caution(model.fishery)]),
        html.Div(tools, className="tools apart"),
        card(
            "The options",
            html.Div(**slot("options")),
            html.Div(**slot("action-problem")),
            class_name="cards-on-a-phone",
        ),
        card(
            "Side by side",
            html.P(className="caption", **slot("table-key")),
            html.Div(**slot("table")),
            class_name="wide-only",
        ),
    ]
    if model.has(STOCKS):
        parts.append(html.Div(className="unless-empty", **slot("stocks")))
    if has_years:
        hard = html.Div(className="stack", **slot("years"))
        parts.append(card("The hard years", hard, class_name="wide-only"))
    if model.fishery.has_parts:
        parts.append(card("Who gains and who loses", html.Div(**slot("parts"))))
    if has_years:
        stress = html.Div(className="stack", **slot("stress"))
        parts += [
            html.Div(paths, className="panels"),
            html.Div(trade_off, className="beside even"),
            card("Stress test: each option in each operating model", stress),
        ]
    parts += [_paper(request), html.Div(className="unless-empty", **slot("meetings"))]
    if not model.fishery.stocks:  # these move one limit, and it has a quota for each stock
        found = html.Div(className="stack", **slot("found"))
        parts.append(card("Find the best", search_form(model, request), found))
    if has_years:
        parts += _for_the_analyst(model)
    parts.append(html.Div(className="first-look", **slot("first-look")))
    return [html.Div(parts, className="full-width stack result compare")]


def _for_the_analyst(model: OperatingModel) -> list[Component]:
    """assets/analyst.js works the switch. What it hides is never in sight, and so is not run."""
    about = "Who beats whom, future by future."
    cards = [card("Who beats whom", html.Div(className="stack", **slot("contests")))]
    if not model.fishery.stocks:
        about = "Who beats whom, the risk grids, and the tuning of harvest rules."
        grids = (html.P(**slot("grids-about")), html.Div(className="stack", **slot("grids")))
        cards.append(card("Risk grids", *grids))
    switch = html.Button("For the analyst", role="switch", **attributes(aria_checked="false"))
    return [
        html.Div([switch, html.Small(about)], className="analyst-switch"),
        html.Div(cards, className="stack for-analyst when-in-sight"),
    ]


def _language_choice(request: Request) -> Component:
    """With none chosen the address names no language, so that each phone keeps its own."""
    code = request.view.get("lang") or None
    names = {code: code[:20]} | languages.names() if code else languages.names()
    return dmc.Select(
        id={"view": "lang"},
        label="Language of the first page",
        placeholder="This browser's",
        **attributes(aria_label="Language of the first page"),
        data=[{"value": each, "label": name} for each, name in names.items()],
        value=code,
        clearable=True,
        clearButtonProps={"aria-label": "Use this browser's language"},
        maw=320,
    )


def _paper(request: Request) -> Component:
    def box(key: str, label: str, most: int) -> Component:
        return dmc.Textarea(
            id={"view": key},
            name=key,
            label=label,
            value=request.view.get(key, ""),
            autosize=True,
            minRows=2,
            debounce=800,
            inputProps={"maxLength": most},
        )

    boxes = [
        box("question", "The question before the group", LONGEST_QUESTION),
        box("recommendation", "What the group recommends", LONGEST_RECOMMENDATION),
    ]
    about = "Your words go on the first page as you type them, and are kept in this page's link. "
    about += "So is the language, which Explore, the hall and the phones then follow too."
    reports = html.Div(className="tools", **slot("reports"))
    contents = [
        html.P(about),
        html.Div(boxes, className="beside"),
        _language_choice(request),
        reports,
    ]
    return card("The decision paper", *contents, class_name="paper")


def answer(model: OperatingModel, request: Request, hurry: bool) -> Answer:
    comparison = runs.compare(model, request.options(model), hurry)
    pins = [to_pin(model, option) for option in request.pins or request.options(model)]
    worst = min(
        (model.status(entry.option.scenario) for entry in comparison.entries),
        key=lambda s: s.reliable,
    )
    quick = Answer(
        slots={
            "reliability": provenance.reliability_notice(worst),
            "headline": words.headline(comparison),
            "basis": " ".join(
                [
                    words.fullest(comparison),
                    words.differences(comparison),
                    words.closures_note(comparison),
                    mixed.held_note(comparison.status),
                    mixed.money_note(model.fishery),
                    *sentences.cautions(comparison.status),
                    *comparison.status.provisos,
                ]
            ),
            "first-look": first_look(comparison.futures, comparison.scenario.futures),
            "tools": _tools(model, request),
            "meetings": meetings_card(model, request),
            "reports": [
                download(name, f"report.{ending}?{query_of(model, request)}", "button")
                for ending, name in DOWNLOADS.items()
            ],
            "title-catch-paths": comparison.yardstick.taken_title,
            "years": tables.years_table(comparison),
            "options": [
                _hint(request),
                tables.options_list(
                    comparison, model, pins, request.extras(model), partial(_deeds, model, request)
                ),
            ],
            "table-key": f"{words.figures_key(comparison)} The best in each row is marked.",
            "stocks": tables.stocks_table(comparison),
            "table": tables.decision_table(comparison),
            "parts": tables.parts_table(comparison),
        },
        figures={},
        complete=comparison.complete,
    )
    if not comparison.status.has_levels:
        return quick
    quick |= _over_the_years(request, comparison)
    if not comparison.complete:
        return quick | Answer(dict.fromkeys(["stress", "found", "contests", "grids"]), {})
    tested = quick | _stress(model, request, comparison)
    if not model.fishery.stocks:
        tested |= search_result(model, request, comparison, pins)
    if not request.sees_more:
        return tested | Answer(dict.fromkeys(["contests", "grids"]), {}, has_more=False)
    tested |= _contests(request, comparison)
    return tested if model.fishery.stocks else tested | risk_grids(model, request)


def _contests(request: Request, comparison: Comparison) -> Answer:
    aims = words.aims(comparison)
    measure = chosen(request, "beats", aims)
    switch = tables.switch("beats", {key: f"On {name}" for key, name in aims.items()}, measure)
    return Answer({"contests": [switch, *tables.contests(comparison, measure)]}, {})


def _over_the_years(request: Request, comparison: Comparison) -> Answer:
    """The paths and the trade-off."""
    named = _ACROSS | {"stock": comparison.yardstick.title}
    axes = {key: name for key, name in named.items() if key in comparison.measures}
    across = chosen(request, "against", axes)
    figures = {
        f"{m}-paths": charts.paths_chart(comparison, m)
        for m in words.path_titles(comparison.fishery, comparison.yardstick)
    }
    slots = {
        "footnote-trade-off": [
            tables.switch("against", axes, across),
            "Grey: another option is as good on both, and better on one.",
        ],
    }
    return Answer(slots, figures | {"trade-off": charts.trade_off_chart(comparison, across)})


def _hint(request: Request) -> Component | None:
    hint = (
        "These are the ready-made options. To compare your own, set the levers on "
        "Explore and press Pin."
    )
    return None if request.pins else html.P(hint, className="caption")


def _tools(model: OperatingModel, request: Request) -> list[Component]:
    to_paper = html.Button(
        "Write the decision paper", className="button", **attributes(data_scroll_to=".paper")
    )
    tools = [
        link("Add an option", f"/explore?{query_of(model, request)}", "button chief"),
        to_paper,
    ]
    if access.is_owner() and not access.address_for_phones():
        before = "Before a hall: for phones to join, start Trynet with --host 0.0.0.0."
        tools.append(html.Small(before, className="wide-only"))
    return tools


def _deeds(model: OperatingModel, request: Request, option: Option) -> list[Any]:
    """A harvest rule can be tuned and adopted, and a plain number adopted."""
    adopt = action("Adopt", "adopt", model.fishery.id, "plain", data_option=to_pin(model, option))
    if option.scenario.rule == "fixed":
        is_plain = model.has(*YEARLY_STOCK) and plain_limit(model, option.scenario) is not None
        return [adopt] if is_plain and access.may_edit() and not model.fishery.adopted else []
    aim, limit = "profit" if model.fishery.costs else "catch", request.view.get("risk_limit", "10")
    search = ("find", f"aim={aim};prob3={limit};move={RULE_SETTINGS}")
    extras = [*(each for each in request.extras(model) if each[0] != "find"), search]
    address = f"/compare?{to_query(model, option.preset, option.scenario, extras)}#find"
    return [
        *[link("Tune", address, "for-analyst")] * bool(tunable(option.scenario)),
        *[adopt] * access.may_edit(),
    ]


def _stress(model: OperatingModel, request: Request, comparison: Comparison) -> Answer:
    scenarios, view = [entry.option.scenario for entry in comparison.entries], request.view

    def show(trials: Trials) -> Answer:
        try:
            verdicts = Verdicts.of(trials, view.get("weights", ""), view.get("risk_limit"))
            fault = None
        except InputError as error:
            verdicts, fault = Verdicts.of(trials), notice(str(error), ["The usual ones are shown."])
        shown = trials_table(verdicts, comparison, view.get("statistic", ""))
        headline = words.headline(comparison, verdicts)
        return Answer({"stress": [fault, *shown], "headline": headline}, {})

    return when_done(lambda: long_work.trials(model.fishery, scenarios), show, "stress")


PAGE = ScenarioPage(noted("Compare"), layout, answer, frame="full-page")
