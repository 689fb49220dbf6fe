"""`/compare`: which option is best, and what does it trade away?"""

from collections.abc import Mapping
from contextlib import suppress
from functools import partial
from typing import Any

import dash_mantine_components as dmc
from dash import ALL, ClientsideFunction, Dash, Input, State, get_relative_path, html
from dash.development.base_component import Component

from components.charts.plotting import chart_card
from components.compare import comparison_charts as charts
from components.compare import comparison_tables as tables
from components.compare.best_found import best_found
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
from models.evaluation.grids import RiskGrids, SeasonGrids
from models.evaluation.options import Option, to_pin
from models.evaluation.scores import score_named
from models.evaluation.search import (
    AIMS,
    RULE_SETTINGS,
    Found,
    Objective,
    levers_moved,
    movable,
    tunable,
)
from models.evaluation.worlds import Trials, Verdicts
from models.evaluation.yardstick import Yardstick
from models.features import CARRIES_OVER, EGGS, FISHES_BY_AREA, STOCKS, YEARLY_STOCK
from models.meeting import LONGEST_QUESTION, LONGEST_RECOMMENDATION
from models.operating_model import OperatingModel
from models.presets import shown_levers
from services.reports import FORMATS
from services.results import long_work, runs
from services.results.adoption import plain_limit
from services.server import access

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
_AIM_NAMES = (
    "Highest long-run value (NPV)",
    "Highest yearly profit",
    "Largest catch",
    "Fullest stock",
)


def layout(model: OperatingModel, request: Request) -> list[Component]:
    terms = {"stock": "Stock level", "profit": "Profit", "catch": "Catch"}
    told = _yardstick(model, request)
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
        contests = card("Who beats whom", html.Div(className="stack", **slot("contests")))
        stress = html.Div(className="stack", **slot("stress"))
        parts += [
            html.Div(paths, className="panels"),
            html.Div([trade_off, contests], className="beside even"),
            card("Stress test: each option in each operating model", stress),
        ]
    parts += [_paper(request), html.Div(className="unless-empty", **slot("meetings"))]
    if not model.fishery.stocks:  # these move one limit, and it has a quota for each stock
        found = html.Div(className="stack", **slot("found"))
        grids = (html.P(**slot("grids-about")), html.Div(className="stack", **slot("grids")))
        parts += [
            card("Find the best", _form(model, request), found),
            card("Risk grids", *grids, class_name="when-in-sight"),
        ]
    parts.append(html.Div(className="first-look", **slot("first-look")))
    return [html.Div(parts, className="full-width stack result compare")]


def _yardstick(model: OperatingModel, request: Request) -> Yardstick:
    return Yardstick.of(model.status(request.scenario), request.scenario)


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
    about = "Your words go on the first page as you type them, and are kept in this page's link."
    reports = html.Div(className="tools", **slot("reports"))
    contents = [html.P(about), html.Div(boxes, className="beside"), reports]
    return card("The decision paper", *contents, class_name="paper")


def _form(model: OperatingModel, request: Request) -> Component:
    money = bool(model.fishery.costs)
    objective = Objective(
        aim="npv" if money else "catch", risk=10, closure=20, move=("effort_cap",)
    )
    if model.fishery.by_catch:
        objective = Objective(aim=objective.aim, risk=10, short=10, move=("catch_cap",))
    if model.has(FISHES_BY_AREA):
        objective = Objective(aim="catch", pressure=100, move=("effort_by_area",))
    with suppress(InputError):
        objective = Objective.from_text(request.view.get("find", ""), model)

    def limit(name: str, label: str, **more: Any) -> Component:
        value = getattr(objective, name)
        usual = {"placeholder": "no limit", "hideControls": True, "allowNegative": False}
        return dmc.NumberInput(
            id={"limit": name}, label=label, value="" if value is None else value, **usual, **more
        )

    named = zip(AIMS, _AIM_NAMES, strict=True)
    aims = [
        {"value": a, "label": text} for a, text in named if money or score_named(a).kind != "money"
    ]
    levers = request.scenario.levers()
    labels = {name: lever.label for name, lever in levers.items()}
    labels[RULE_SETTINGS] = "The rule's own settings"
    offered = {*shown_levers(model, request.scenario), RULE_SETTINGS, *objective.move}
    ticks = [dmc.Checkbox(value=n, label=labels[n]) for n in movable(model) if n in offered]
    stopped = limit("closure", "Most years closed early", suffix="%")
    if model.fishery.by_catch:
        stopped = limit("short", "Most years the quota is not caught", suffix="%")
    if model.has(FISHES_BY_AREA):
        stopped = limit("pressure", "Most F of any species, as % of F0.1", suffix="%")
    fields = [
        dmc.Select(id="find-aim", label="Aim", data=aims, value=objective.aim, allowDeselect=False),
        limit(
            "risk", f"Most risk of ending under {_yardstick(model, request).limit.name}", suffix="%"
        ),
        limit("prob3", "Most risk in any one year", suffix="%"),
        *[limit("egg_risk", "Most risk of too few eggs", suffix="%")] * model.has(EGGS),
        stopped,
        limit(
            "catch", model.fishery.units.fill("Least catch, {catch} a year"), thousandSeparator=","
        ),
    ]
    if model.has(CARRIES_OVER):
        target = _yardstick(model, request).target.name
        fields.append(limit("by", f"Rebuilt to {target} by the year", allowDecimal=False))
        fields.append(limit("rebuilt", "Least chance of that", suffix="%"))
    moving = dmc.CheckboxGroup(
        html.Div(ticks, className="tools"),
        id="find-move",
        label="Levers that may move",
        value=list(objective.move),
    )
    go = html.Button("Find the best", id="find", className="button chief")
    return html.Div([html.Div(fields, className="fields"), moving, html.Div(go)], className="stack")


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
                download(name, f"report.{ending}?{_query(model, request)}", "button")
                for ending, name in FORMATS.items()
            ],
            "title-catch-paths": comparison.yardstick.taken.capitalize(),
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
        return quick | Answer(dict.fromkeys(["stress", "found", "grids"]), {})
    tested = quick | _stress(model, request, comparison)
    if model.fishery.stocks:
        return tested
    return tested | _found(model, request, comparison, pins) | _grids(model, request)


def _over_the_years(request: Request, comparison: Comparison) -> Answer:
    """The paths, the trade-off, and who beats whom."""
    named = _ACROSS | {"stock": comparison.yardstick.title}
    axes = {key: name for key, name in named.items() if key in comparison.measures}
    across, contested = _chosen(request, "against", axes), words.aims(comparison)
    measure = _chosen(request, "beats", contested)
    figures = {
        f"{m}-paths": charts.paths_chart(comparison, m)
        for m in words.path_titles(comparison.fishery, comparison.yardstick)
    }
    slots = {
        "footnote-trade-off": [
            tables.switch("against", axes, across),
            "Grey: another option is as good on both, and better on one.",
        ],
        "contests": [
            tables.switch("beats", {key: f"On {name}" for key, name in contested.items()}, measure),
            *tables.contests(comparison, measure),
        ],
    }
    return Answer(slots, figures | {"trade-off": charts.trade_off_chart(comparison, across)})


def _chosen(request: Request, key: str, choices: Mapping[str, str]) -> str:
    return request.view[key] if request.view.get(key) in choices else next(iter(choices))


def _query(model: OperatingModel, request: Request) -> str:
    return to_query(model, request.preset, request.scenario, request.extras(model))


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
    tools = [link("Add an option", f"/explore?{_query(model, request)}", "button chief"), to_paper]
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
    return [*[link("Tune", address)] * bool(tunable(option.scenario)), *[adopt] * access.may_edit()]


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


def _found(
    model: OperatingModel, request: Request, comparison: Comparison, pins: list[str]
) -> Answer:
    if "find" not in request.view:
        others = html.P(
            f"Levers that may not move stay as on Explore: {_setting(model, request)}.",
            className="caption",
        )
        return Answer({"found": others}, {})
    try:
        objective = Objective.from_text(request.view["find"], model)
        levers_moved(objective, request.scenario)
    except InputError as error:
        return Answer({"found": notice(str(error), [])}, {})

    def show(found: Found) -> Answer:
        extras = request.extras(model)
        result = best_found(found, objective, comparison, model, request.preset, pins, extras)
        return Answer({"found": result}, {})

    return when_done(
        lambda: long_work.best(model.fishery, request.scenario, objective), show, "found"
    )


def _setting(model: OperatingModel, request: Request) -> str:
    told = _yardstick(model, request)
    parts = sentences.decision_in_words(request.scenario, model.fishery, True, yardstick=told)
    return sentences.listed(parts)


def _grids(model: OperatingModel, request: Request) -> Answer:
    scenario, units = request.scenario, model.fishery.units
    address = get_relative_path(f"/explore?{_query(model, request)}")
    told = _yardstick(model, request)
    lines = {"limit": told.limit.name, "target": told.target.name}
    marks = {key: f"Above {name}" for key, name in lines.items()}
    above, since = _chosen(request, "above", marks), model.status(scenario).year

    def show(grids: RiskGrids) -> Answer:
        growth = (
            f"More stock in {grids.years[-1]} than in {since}. Blue is likely and "
            "orange is not; ✕ is Explore's setting."
        )
        doubt = "Creep" if grids.doubt == "creep_percent" else "Productivity"
        matrix = [tables.switch("above", marks, above), f"From {grids.futures:,} futures."]
        cards = [
            chart_card("growth-grid", "Chance that the stock grows", "%", doubt, footnote=growth),
            chart_card(
                "kobe-matrix",
                f"Chance of being above {lines[above]}",
                "%",
                "Target and limit",
                footnote=matrix,
                terms=terms_of(told),
            ),
        ]
        figures = {
            "growth-grid": charts.growth_grid_chart(grids, scenario, units, address),
            "kobe-matrix": charts.kobe_matrix_chart(grids, above, units, address),
        }
        return Answer({"grids": html.Div(cards, className="panels tall-panels")}, figures)

    def show_season(grids: SeasonGrids) -> Answer:
        left = grids.p_above_target if above == "target" else grids.p_above_limit
        pays = f"In {since + 1}. Blue is likely and orange is not. From {grids.futures:,} futures."
        stays = f"Chance of closing above the {above}"
        choice = tables.switch("above", marks, above)
        cards = [
            chart_card("left-grid", stays, "%", "Target and limit", footnote=choice),
            chart_card("profit-grid", "Chance that the season pays", "%", "Profit", footnote=pays),
        ]
        figures = {
            name: charts.season_grid_chart(grids, chances, units, address)
            for name, chances in (("left-grid", left), ("profit-grid", grids.p_profit))
        }
        return Answer({"grids": html.Div(cards, className="panels tall-panels")}, figures)

    about = (
        f"Each cell is the scenario on Explore ({_setting(model, request)}) with "
        f"another {'cap and forecast' if model.forecaster else 'limit'}. Click one to open it."
    ) + " An estimate with error stands in for the refits." * scenario.needs_refits
    if not request.sees_more:  # they are 200 runs, at the foot of a long page
        return Answer({"grids-about": about, "grids": None}, {}, has_more=False)
    if model.forecaster:
        job = partial(long_work.grids_of_season, model.fishery, scenario)
        return Answer({"grids-about": about}, {}) | when_done(job, show_season, "grids")
    return Answer({"grids-about": about}, {}) | when_done(
        lambda: long_work.grids(model.fishery, scenario), show, "grids"
    )


def register(app: Dash) -> None:
    states = [State(name, "value") for name in ("find-aim", "find-move", {"limit": ALL})]
    app.clientside_callback(
        ClientsideFunction("levers", "find"), Input("find", "n_clicks"), *states
    )


PAGE = ScenarioPage(noted("Compare"), layout, answer, frame="full-page")
