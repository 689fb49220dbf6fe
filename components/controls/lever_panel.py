"""The panel of levers, and the captions that say what each setting comes to."""

import json
import math
from collections import Counter
from typing import Any

import numpy as np
from dash import dcc, html
from dash.development.base_component import Component

from models.address import Request
from models.assessments.status import Status
from models.basics.figures import exact, money, number, percent, rounded, tally
from models.basics.months import FULL_NAMES
from models.economics.reference import ReferencePoints
from models.evaluation.yardstick import Line, Yardstick
from models.features import FISHES_BY_AREA, RESERVE, SPAWNING_SEASON
from models.fishery import Fishery, Units
from models.levers import OF_UNFISHED, Lever, LeverValue
from models.management.rules import RULE_OF_LEVER, RULES
from models.operating_model import OperatingModel
from models.presets import build_scenario, shown_levers, status_quo_beside
from models.projection import layers, planning
from models.projection.parts import share_fished
from models.projection.todays_rules import latest_limits, preset_as_shown
from models.scenario import Scenario
from models.schedules import levels_of, steps_of

from ..layout.markup import attributes, help_button, link, slot
from ..strategy.rule_editor import rule_editor
from ..words.costs import Amount, amounts, stated_amounts
from ..words.option import (
    in_other_unit,
    lever_in_words,
    listed,
    months_in_words,
    or_none,
    steps_in_words,
)
from .fields import amount_field, control_values, field, lever_field, may_be_blank, select
from .limit_marks import limit_marks
from .sizes import is_built_here, size_fields
from .timeline import timeline
from .undo import TRENDS, cost_levers, season_levers, undoing

_FOLDED_GROUPS = {
    "stocks": "A quota for each stock",
    "stock-rules": "Each stock's rule",
    "effort": "Limits on effort",
    "sizes": "Sizes and what is kept",
    "zones": "Zones and sectors",
    "rules": "Harvest rule and phase-in",
    "fleet": "Boats and buy-back",
    "costs": "Costs and prices",
    "outlook": "Creep and uncertainty",
}
_USUAL_MONTHS = json.dumps({"effort_by_month": "none"})
_OF_A_QUOTA = {"catch_cap": "main", "fishing_mortality": "main", "allocation": "main"}
_OF_A_QUOTA |= dict.fromkeys(("effort_cap", "closures", "trigger"), "rules")
_OF_STOCKS = dict.fromkeys(("quota", "stop_at", "avoidance"), "main")
_OF_STOCKS |= {"stock_rule": "stock-rules", "implementation_error": "outlook"}
_OF_STOCKS |= dict.fromkeys(("most_effort_percent", "effort_cap", "effort_by_sector"), "effort")
_MAIN_WITH = {"effort_by_area": FISHES_BY_AREA, "min_size": RESERVE, "reserve_percent": RESERVE}
_TODAYS_MIX = json.dumps({"allocation": "none"})


def lever_state(model: OperatingModel, request: Request, visit: int) -> Component:
    """What the browser needs to turn controls into an address, with no trip to the server."""
    fishery, scenario = model.fishery, request.scenario
    points, today = model.reference_points(scenario), build_scenario(model)
    told = Yardstick.of(model.status(scenario), scenario)
    state = {
        "visit": visit,
        "fishery": fishery.id,
        "preset": request.preset,
        "labels": {name: preset_as_shown(fishery, name).label for name in fishery.presets},
        "implies": layers.implies(model),
        # A buy-back that is begun here has the usual meaning. Older links have the lever's default.
        "begins": {} if fishery.by_catch else {"buyback_boats": {"buyback_days": "within"}},
        "extras": request.extras(model),
        "values": control_values(scenario, fishery),
        "presets": {
            preset: control_values(build_scenario(model, preset), fishery)
            for preset in fishery.presets
        },
        "decisions": [name for name, lever in scenario.levers().items() if lever.decision],
        "ofRules": ["rule_reads", "last_limit", *RULE_OF_LEVER],
        "optional": [name for name in scenario.levers() if may_be_blank(model, name)],
        "limits": {
            name: [*lever.limits, lever.whole, f"Not used. Type {_numbers(lever, told)}."]
            for name, lever in scenario.levers().items()
            if lever.limits
        },
        "stockScale": told.scale_of(OF_UNFISHED)[0],
        "inForce": {
            name: level if math.isfinite(level := levels_of(getattr(today, name))[0]) else None
            for name in ("catch_cap", "effort_cap")[: 1 + fishery.has_effort]
        },
        "ownNumbers": {
            "trigger": rounded(points.msy.catch_rate / 2, 1),
            "fishing_mortality": rounded(points.msy.f, 2),
            fishery.main_limit: planning.usual_limit(model, fishery.main_limit),
        },
        "amounts": {
            name: [
                amount.value,
                amount.decimals,
                f"Not used. Type {_allowed(amount, scenario.levers()[name])}.",
            ]
            for name, amount in stated_amounts(fishery, scenario, points.effort_share).items()
        },
    }
    return dcc.Store(id="lever-state", data=state)


def _numbers(lever: Lever, yardstick: Yardstick) -> str:
    scale, (low, high) = yardstick.scale_of(lever.unit)[0], lever.limits or (0, 0)
    if scale == 1:
        return lever.allowed_numbers()
    return f"a number from {math.ceil(low * scale):,} to {math.floor(high * scale):,}"


def _allowed(amount: Amount, lever: Lever) -> str:
    low, high = (amount.value * (1 + end / 100) for end in lever.limits or (0, 0))
    return f"from {math.ceil(100 * low) / 100:,g} to {math.floor(100 * high) / 100:,g}"


def preset_field(model: OperatingModel, request: Request) -> Component:
    labels = {name: preset_as_shown(model.fishery, name).label for name in model.fishery.presets}
    return field(
        "Start from an option",
        help_button("Option"),
        select("preset", "Start from an option", labels, request.preset),
        html.P(className="caption", **slot("caption-preset")),
    )


def outlook_buttons(fishery: Fishery) -> list[Component]:
    """assets/levers.js lays each one's levers over the option, and takes them off again."""
    return [
        html.Button(
            outlook.label,
            className="outlook",
            title=outlook.about or None,
            **attributes(data_outlook=json.dumps(outlook.levers), aria_pressed="false"),
        )
        for outlook in fishery.outlooks.values()
    ]


def _group_of(name: str, model: OperatingModel) -> str:
    is_main = name in _MAIN_WITH and model.has(_MAIN_WITH[name])
    if model.fishery.by_catch and name in _OF_A_QUOTA:
        return _OF_A_QUOTA[name]
    group = "main" if is_main else model.scenario_type.levers()[name].group
    if model.fishery.stocks:  # quotas lead, and nothing else stands among them
        return _OF_STOCKS.get(name, "costs" if group == "main" else group)
    return group


def lever_panel(model: OperatingModel, request: Request, to_biology: str = "") -> Component:
    """`to_biology` is the address at which a fishery that has no sizes can be given them."""
    declared, shown = request.scenario.levers(), shown_levers(model, request.scenario)

    def fields(group: str) -> list[Component]:
        names = [name for name in shown if _group_of(name, model) == group]
        names.sort(key=lambda name: not declared[name].leads)
        sized = [name for name in names if is_built_here(declared[name])]
        made = [lever_field(name, model, request.scenario) for name in names if name not in sized]
        if sized:
            made.insert(0, size_fields(sized, model, with_facts=group == "sizes"))
        return [*made[:1], *[rule_editor()] * ("rule" in names), *made[1:]]

    folded: list[Component] = [
        html.Details(
            [html.Summary([title, html.Small(**slot(f"caption-changed-{group}"))]), *inside]
        )
        for group, title in _FOLDED_GROUPS.items()
        if (inside := fields(group))
    ]
    if to_biology:
        offer = link("Add its biology, to try size and bag limits", to_biology)
        folded.append(html.P(offer, className="caption to-biology"))
    main = [preset_field(model, request), *fields("main"), *outlook_buttons(model.fishery)]
    if "years" not in shown:
        return _panel([*main, *folded])
    by_year = html.Summary(["Year by year", html.Small(**slot("caption-timeline"))])
    return _panel([*main, html.Details([by_year, timeline(model, request.scenario)]), *folded])


def cost_panel(model: OperatingModel, request: Request) -> Component:
    """Every cost in money, and the main limit to set beside MEY."""
    scenario, fishery = request.scenario, model.fishery
    share = model.effort_response(scenario).effort_share
    stated = stated_amounts(fishery, scenario, share)
    if scenario.costs_for(fishery) is not fishery.costs:
        stated = {}  # other levers set these amounts, so a box could not hold still
    boxes = [
        amount_field(name, amount, scenario)
        for name, amount in stated.items()
        if amount.value or not fishery.by_catch
    ]
    fields = {
        name: lever_field(name, model, scenario, with_slider=False)
        for name in cost_levers(model, scenario)
        if name not in stated
    }
    rising = [fields[name] for name in TRENDS if name in fields]
    rates = [field for name, field in fields.items() if name not in TRENDS]
    average = "For the average boat. Each region moves in proportion." * (len(fishery.regions) > 1)
    return _panel(
        [
            lever_field(fishery.main_limit, model, scenario),
            html.H2("Prices and costs"),
            html.P(average, className="caption"),
            html.Div([*boxes, *rates], className="amounts"),
            *[html.Details([html.Summary("If trends run on"), *rising])] * bool(rising),
            html.P(className="caption", **slot("caption-moved")),
        ]
    )


def season_panel(model: OperatingModel, request: Request) -> Component:
    """The levers that bear on one season."""
    names = season_levers(model, request.scenario)
    return _panel(
        [preset_field(model, request), *(lever_field(n, model, request.scenario) for n in names)]
    )


def _panel(contents: list[Component]) -> Component:
    return html.Aside(contents, className="levers", **attributes(aria_label="Levers"))


def captions(
    model: OperatingModel, request: Request, status: Status, points: ReferencePoints
) -> dict[str, Any]:
    """The slots under each lever, beside each folded group, and under the preset."""
    fishery, scenario = model.fishery, request.scenario
    declared = scenario.levers()
    today, changed = build_scenario(model), Counter[str]()
    texts: dict[str, Any] = {
        name: _with_unit(value, declared[name].unit, fishery.units)
        for name, value in vars(scenario).items()
        if declared[name].group != "strategy" and not is_built_here(declared[name])
    }
    for name in model.levers:
        if name != "shock" and getattr(scenario, name) != getattr(today, name):
            changed[_group_of(name, model)] += 1
    for group in _FOLDED_GROUPS:
        texts[f"changed-{group}"] = f"{changed[group]} changed" * bool(changed[group])
    dated = sum(map(bool, scenario.dates(fishery).values()))
    texts["timeline"] = f"{dated} planned" * bool(dated)
    texts["preset"] = undoing(model, request) or preset_as_shown(fishery, request.preset).about
    for name, value in vars(scenario).items():
        if declared[name].scheduled and steps_of(value):
            words = _scheduled(scenario, name, fishery)
            texts[name] = f"{words[0].upper()}{words[1:]}. A new value replaces this schedule"
    usual = html.Button("Undo", className="plain", **attributes(data_outlook=_USUAL_MONTHS))
    months = months_in_words(scenario, fishery, in_full=True)
    texts["effort_by_month"] = [f"Now {months[0]}. ", usual] if months else "As they usually are."
    texts["closures"] = "" if model.in_season.all() else "Pale months are already out of season."
    loses_days = scenario.displaced_percent < 100
    if scenario.closures != today.closures and "displaced_percent" in model.levers and loses_days:
        share = exact(scenario.displaced_percent)
        texts["closures"] = f"{share}% of the closed effort is fished in what stays open."
    if model.has(SPAWNING_SEASON):
        texts["closures"] = f"It spawns in the underlined months. {texts['closures']}"
    if also := in_other_unit(scenario.effort_cap, fishery):
        texts["effort_cap"] += f", or {also}"
    elif change := _against_today(scenario, today, status, fishery):
        texts["effort_cap"] = f"{change} {fishery.units.effort}"
    if fishery.by_catch and not steps_of(scenario.catch_cap):
        texts["catch_cap"] = _quota_caption(scenario, today, status, fishery.units)
    texts["fishing_mortality"] = _f_caption(model, scenario, status, points)
    texts["allocation"] = _shares_caption(scenario, fishery)
    if (told := Yardstick.of(status, scenario)).own:
        texts |= _line_captions(told)
    if scenario.effort_cap is not None and share_fished(scenario, fishery) != 1:
        left = _with_unit(
            rounded(planning.planned_effort(model, scenario)), "{effort}", fishery.units
        )
        texts["effort_cap"] = f"{left}, with the sectors' changes"
    if free := [each.name for each in fishery.sectors if not each.managed]:
        texts["effort_by_sector"] = f"No cap, closure or trigger binds {listed(free)}."
    if fishery.division.set_aside.any():
        texts["effort_by_sector"] += " What bycatch kills is counted against the catch limit."
    texts["trigger"] = _trigger_caption(
        fishery, scenario, status, model.reference_points(scenario.as_believed)
    )
    costs = amounts(fishery, scenario, points.effort_share)
    texts |= {
        name: f"That makes it {amount}"
        for name, amount in costs.items()
        if not steps_of(getattr(scenario, name))
        if not fishery.stocks  # whose stocks have their own prices, and fleets their own costs
    }
    if fishery.has_boats:
        texts |= _fleet_captions(model, scenario)
    follows_cap = isinstance(scenario.effort_cap, float) and scenario.catch_cap is None
    if follows_cap and not scenario.final_rate and (days := costs.get("days_per_boat_percent")):
        texts["effort_cap"] += f": {_fleet_for_the_cap(model, scenario, days.value)}"
    for name, note in status.lever_notes.items():
        keeps = name == "fishing_mortality" and texts[name]
        texts[name] = [texts[name], f" {note}"] if keeps else note
    marks = None if fishery.stocks else limit_marks(model, scenario, status, points)
    return {"limit-marks": marks} | {f"caption-{name}": text for name, text in texts.items()}


def _shares_caption(scenario: Scenario, fishery: Fishery) -> list[Any]:
    aside = " Bycatch comes off the top of any limit." if fishery.division.set_aside.any() else ""
    if scenario.allocation == "none":
        return [f"Today's mix.{aside}"]
    said = f"Shared out.{aside} "
    if (scenario.catch_cap, scenario.fishing_mortality, scenario.rule) == (None, "none", "fixed"):
        said = "No quota is set, so each fleet fishes as hard as would take its share today. "
    return [said, html.Button("Undo", className="plain", **attributes(data_outlook=_TODAYS_MIX))]


def _line_captions(yardstick: Yardstick) -> dict[str, str]:
    """Each against the assessment's own point, or else as an amount."""
    own = yardstick.own
    assert own

    def caption(line: Line, point: str, level: float | None) -> str:
        if line.is_point:
            return f"This is {point}."
        if level:
            return f"{point} is {number(level * own.unfished, 5)} {own.unit}."
        if own.in_amounts:
            return f"The assessment gives no {point}."
        return f"Of unfished: {number(line.level * own.unfished)} {own.unit}."

    return {
        "target_percent": caption(yardstick.target, "Btrigger", own.btrigger),
        "limit_percent": caption(yardstick.limit, "Blim", own.blim),
    }


def _quota_caption(scenario: Scenario, today: Scenario, status: Status, units: Units) -> str:
    quota, in_force = scenario.catch_cap, levels_of(today.catch_cap)[0]
    if quota is None and scenario.rule != "fixed" and RULES[scenario.rule].sets_catch:
        return "The rule sets it. Type one only to cap the rule."
    if not isinstance(quota, float):
        return f"None set. Type one, in {units.catch} a year."
    usual, name = (
        (in_force, "in force") if in_force < math.inf else (status.catch, f"of {status.year}")
    )
    if not usual or abs(quota / usual - 1) < 0.005:
        return f"{exact(quota)} {units.catch} a year" + (
            ": the quota in force" if quota == in_force else ""
        )
    way = f"{percent(abs(quota / usual - 1))} {'over' if quota > usual else 'under'}"
    return f"{way} the {exact(usual)} {units.catch} {name}"


def _f_caption(
    model: OperatingModel, scenario: Scenario, status: Status, points: ReferencePoints
) -> Any:
    if scenario.final_rate and scenario.catch_cap is not None:
        lift = attributes(data_outlook=json.dumps({"catch_cap": None}))
        return ["The catch limit holds too. ", html.Button("Lift it", className="plain", **lift)]
    fmsy = f"{Yardstick.of(status, scenario).fmsy_is(points.msy.f)}."
    return fmsy if status.has_msy and (status.reliable or status.benchmarks) else ""


def _against_today(scenario: Scenario, today: Scenario, status: Status, fishery: Fishery) -> str:
    cap = scenario.effort_cap
    usual, name = status.effort, f"{status.year}'s"
    if (limit := latest_limits(fishery).get("effort")) is not None:
        usual, name = limit, f"today's {exact(limit)}"
    if cap == today.effort_cap or not isinstance(cap, float) or not usual:
        return ""
    change = cap / usual - 1
    if not round(100 * change):
        return ""
    return f"{percent(abs(change))} {'over' if change > 0 else 'under'} {name}"


def _fleet_for_the_cap(model: OperatingModel, scenario: Scenario, days_per_boat: float) -> str:
    boats = round(planning.effort_after_buyback(model, scenario) / days_per_boat)
    if scenario.fixed_costs == "kept":
        boats = round(planning.boats_today(model, scenario) - scenario.buyback_boats)
    usual = round(planning.boats_today(model, status_quo_beside(model, scenario)))
    return f"a fleet of {boats:,} boats" + ("" if boats == usual else f", against {usual:,} today")


def _fleet_captions(model: OperatingModel, scenario: Scenario) -> dict[str, str]:
    usual = round(planning.boats_today(model, status_quo_beside(model, scenario)))
    stated = "" if scenario.boats else f"Today's effort needs {usual:,}."
    assert model.fishery.costs
    price = scenario.buyback_cost / (scenario.buyback_boats or math.inf)
    return {
        "boats": stated if scenario.fixed_costs == "kept" else "Used only when all boats stay.",
        "buyback_boats": f"Of today's {usual:,}.",
        "buyback_cost": f"{money(price, model.fishery.costs.currency, 3)} a boat"
        if price
        else "For all the boats together. You can type 3m.",
    }


def _scheduled(scenario: Scenario, name: str, fishery: Fishery) -> str:
    lever = scenario.levers()[name]
    if not lever.decision:
        return lever_in_words(scenario, name, fishery.units)
    unit = f" {fishery.units.fill(lever.unit)}".replace(" %", "%")
    return steps_in_words(getattr(scenario, name), or_none, unit, in_full=False)


def _with_unit(value: LeverValue, unit: str, units: Units) -> str:
    if unit in ("", "%") or isinstance(value, str):
        return ""
    unit = units.fill(unit)
    return (
        f"None set. Type one, in {unit}."
        if value is None
        else f"{exact(value)} {unit}".replace(" %", "%")
    )


def _trigger_caption(
    fishery: Fishery, scenario: Scenario, status: Status, points: ReferencePoints
) -> str:
    trigger = scenario.trigger
    if trigger == "none":
        return ""
    named = {
        "msy": points.msy.catch_rates,
        "mey": points.mey_variable and points.mey_variable.catch_rates,
        "break-even": points.break_even and points.break_even.by_region,
        "break-even-variable": points.break_even_variable and points.break_even_variable.by_region,
    }
    rates = np.array(named[trigger] if isinstance(trigger, str) else trigger, dtype=float)
    if not np.isfinite(rates).all():
        return "No catch rate pays at these costs, so it always closes."
    show = tally if isinstance(trigger, str) else exact
    span = " to ".join(dict.fromkeys(show(float(end)) for end in (rates.min(), rates.max())))
    power = (
        ""
        if trigger in ("break-even", "break-even-variable")
        else f" at {status.year} fishing power"
    )
    level = f"{span} {fishery.units.catch_rate}"
    if fishery.season.weeks:
        follows = " for this forecast" * isinstance(trigger, str)
        return f"Closes after a week under {level}{follows}."
    if rates.size > 1:
        return f"Closes a region under its own rate: {level}."
    return f"Closes under {level}{power}; judged from {FULL_NAMES[fishery.season.review_month]}."
