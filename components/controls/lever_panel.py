"""The panel of levers, and the captions that say what each setting comes to."""

import json
import math
from collections import Counter
from typing import Any

import dash_mantine_components as dmc
import numpy as np
from dash import dcc, html
from dash.development.base_component import Component

from models.address import Request
from models.assessments.status import Status
from models.basics.figures import (
    a_year,
    as_percent,
    exact,
    in_unit,
    money,
    number,
    percent,
    rounded,
    tally,
)
from models.basics.language import (
    ENGLISH,
    capitalised,
    listed,
    noted,
    say,
    say_count,
    spoken,
    translated,
)
from models.basics.months import month_name
from models.economics.reference import ReferencePoints
from models.evaluation.advice_round import INTERIM_LEVERS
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
    months_in_words,
    or_none,
    steps_in_words,
)
from ..words.sentences import from_to
from .fields import amount_field, control_values, field, lever_field, may_be_blank, select
from .limit_marks import limit_marks
from .sizes import is_built_here, size_fields
from .timeline import timeline
from .undo import TRENDS, cost_levers, season_levers, undoing

_FOLDED_GROUPS = {
    "stocks": noted("A quota for each stock"),
    "stock-rules": noted("Each stock's rule"),
    "effort": noted("Limits on effort"),
    "sizes": noted("Sizes and what is kept"),
    "zones": noted("Zones and sectors"),
    "rules": noted("Harvest rule and phase-in"),
    "fleet": noted("Boats and buy-back"),
    "costs": noted("Costs and prices"),
    "outlook": noted("Creep and uncertainty"),
}
_LONG_GROUPS = ("fleet", "costs", "outlook")  # no script reads their markup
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
        "shownLabels": _preset_labels(fishery),
        "implies": layers.implies(model),
        # A buy-back that is begun here has the usual meaning. Older links have the lever's default.
        "begins": {} if fishery.by_catch else {"buyback_boats": {"buyback_days": "within"}},
        "extras": request.extras(model),
        "values": control_values(scenario, fishery),
        "presets": {
            preset: control_values(build_scenario(model, preset), fishery)
            for preset in fishery.presets
        },
        # What Advice assumes holds for every option, though a strategy is saved with some of it.
        "decisions": [
            name
            for name, lever in scenario.levers().items()
            if lever.decision and name not in INTERIM_LEVERS
        ],
        "ofRules": ["rule_reads", *RULE_OF_LEVER],
        "limitKinds": {name: rule.sets for name, rule in RULES.items()}
        | {"fixed": "catch" if fishery.by_catch else "effort"},
        "optional": [name for name in scenario.levers() if may_be_blank(model, name)],
        "limits": {
            name: [*lever.limits, lever.whole, _as_shown(lever, told)]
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


def _as_shown(lever: Lever, yardstick: Yardstick) -> tuple[float, float]:
    """Its limits, in the unit of its box."""
    scale, (low, high) = yardstick.scale_of(lever.unit)[0], lever.limits or (0, 0)
    return (low, high) if scale == 1 else (math.ceil(low * scale), math.floor(high * scale))


def _allowed(amount: Amount, lever: Lever) -> str:
    low, high = (amount.value * (1 + end / 100) for end in lever.limits or (0, 0))
    return f"from {math.ceil(100 * low) / 100:,g} to {math.floor(100 * high) / 100:,g}"


def _preset_labels(fishery: Fishery) -> dict[str, str]:
    return {name: translated(preset_as_shown(fishery, name).label) for name in fishery.presets}


def preset_field(model: OperatingModel, request: Request) -> Component:
    labels = _preset_labels(model.fishery)
    return field(
        say("Start from an option"),
        help_button("Option"),
        select("preset", say("Start from an option"), labels, request.preset),
        html.P(className="caption", **slot("caption-preset")),
    )


def outlook_buttons(fishery: Fishery) -> list[Component]:
    """assets/levers.js lays each one's levers over the option, and takes them off again."""
    return [
        html.Button(
            translated(outlook.label),
            className="outlook",
            title=translated(outlook.about) or None,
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
            [
                html.Summary([translated(title), html.Small(**slot(f"caption-changed-{group}"))]),
                *([_built_when_opened(group, inside)] if group in _LONG_GROUPS else inside),
            ]
        )
        for group, title in _FOLDED_GROUPS.items()
        if (inside := fields(group))
    ]
    if to_biology:
        offer = link(say("Add its biology, to try size and bag limits"), to_biology)
        folded.append(html.P(offer, className="caption to-biology"))
    main = [preset_field(model, request), *fields("main"), *outlook_buttons(model.fishery)]
    if "years" not in shown:
        return _panel([*main, *folded])
    by_year = html.Summary([say("Year by year"), html.Small(**slot("caption-timeline"))])
    return _panel([*main, html.Details([by_year, timeline(model, request.scenario)]), *folded])


def _built_when_opened(group: str, fields: list[Component]) -> Component:
    """assets/folds.js opens it. Until then its controls hold their values, but are not drawn."""
    fold = dmc.Collapse(
        fields, id=f"fold-{group}", opened=False, keepMounted=False, transitionDuration=0
    )
    return html.Div(fold, **attributes(data_fold=f"fold-{group}"))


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
    return html.Aside(contents, className="levers", **attributes(aria_label=say("Levers")))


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
        count = changed[group]
        # Translators: of the levers in a group.
        texts[f"changed-{group}"] = (
            say_count(count, "{count} changed", "{count} changed") if count else ""
        )
    dated = sum(map(bool, scenario.dates(fishery).values()))
    texts["timeline"] = say_count(dated, "{count} planned", "{count} planned") if dated else ""
    texts["preset"] = undoing(model, request) or translated(
        preset_as_shown(fishery, request.preset).about
    )
    for name, value in vars(scenario).items():
        if declared[name].scheduled and steps_of(value):
            words = _scheduled(scenario, name, fishery)
            texts[name] = say(
                "{steps}. A new value replaces this schedule", steps=capitalised(words)
            )
    usual = html.Button(say("Undo"), className="plain", **attributes(data_outlook=_USUAL_MONTHS))
    months = months_in_words(scenario, fishery, in_full=True)
    texts["effort_by_month"] = (
        [say("Now {months}.", months=months[0]), " ", usual]
        if months
        else say("As they usually are.")
    )
    texts["closures"] = (
        "" if model.in_season.all() else say("Pale months are already out of season.")
    )
    loses_days = scenario.displaced_percent < 100
    if scenario.closures != today.closures and "displaced_percent" in model.levers and loses_days:
        share = as_percent(exact(scenario.displaced_percent))
        texts["closures"] = say(
            "{share} of the closed effort is fished in what stays open.", share=share
        )
    if model.has(SPAWNING_SEASON):
        texts["closures"] = say("It spawns in the underlined months.") + f" {texts['closures']}"
    if also := in_other_unit(scenario.effort_cap, fishery):
        texts["effort_cap"] = say("{effort}, or {other}", effort=texts["effort_cap"], other=also)
    elif change := _against_today(scenario, today, status, fishery):
        texts["effort_cap"] = change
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
        texts["effort_cap"] = say("{effort}, with the sectors' changes", effort=left)
    if free := [translated(each.name) for each in fishery.sectors if not each.managed]:
        texts["effort_by_sector"] = say(
            "No cap, closure or trigger binds {sectors}.", sectors=listed(free)
        )
    if fishery.division.set_aside.any():
        texts["effort_by_sector"] += " " + say(
            "What bycatch kills is counted against the catch limit."
        )
    texts["trigger"] = _trigger_caption(
        fishery, scenario, status, model.reference_points(scenario.as_believed)
    )
    costs = amounts(fishery, scenario, points.effort_share)
    texts |= {
        name: say("That makes it {amount}", amount=amount)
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
        said = translated(note)
        texts[name] = [texts[name], " ", said] if keeps else said
    marks = None if fishery.stocks else limit_marks(model, scenario, status, points)
    return {"limit-marks": marks} | {f"caption-{name}": text for name, text in texts.items()}


def _shares_caption(scenario: Scenario, fishery: Fishery) -> list[Any]:
    has_bycatch = fishery.division.set_aside.any()
    aside = [" ", say("Bycatch comes off the top of any limit.")] if has_bycatch else []
    if scenario.allocation == "none":
        return [say("Today's mix."), *aside]
    said = [say("Shared out."), *aside]
    if (scenario.catch_cap, scenario.fishing_mortality, scenario.rule) == (None, "none", "fixed"):
        said = [say("No quota is set, so each fleet fishes as hard as would take its share today.")]
    undo = html.Button(say("Undo"), className="plain", **attributes(data_outlook=_TODAYS_MIX))
    return [*said, " ", undo]


def _line_captions(yardstick: Yardstick) -> dict[str, str]:
    """Each against the assessment's own point, or else as an amount."""
    own = yardstick.own
    assert own

    def caption(line: Line, point: str, level: float | None) -> str:
        if line.is_point:
            return say("This is {point}.", point=point)
        if level:
            return say(
                "{point} is {amount}.",
                point=point,
                amount=in_unit(number(level * own.unfished, 5), own.unit),
            )
        if own.in_amounts:
            return say("The assessment gives no {point}.", point=point)
        return say(
            "Of unfished: {amount}.", amount=in_unit(number(line.level * own.unfished), own.unit)
        )

    return {
        "target_percent": caption(yardstick.target, "Btrigger", own.btrigger),
        "limit_percent": caption(yardstick.limit, "Blim", own.blim),
    }


def _quota_caption(scenario: Scenario, today: Scenario, status: Status, units: Units) -> str:
    quota, in_force = scenario.catch_cap, levels_of(today.catch_cap)[0]
    if quota is None and scenario.rule != "fixed" and RULES[scenario.rule].sets_catch:
        return say("The rule sets it. Type one only to cap the rule.")
    if not isinstance(quota, float):
        return say("None set. Type one, in {unit}.", unit=a_year(units.catch))
    usual = in_force if in_force < math.inf else status.catch
    if not usual or abs(quota / usual - 1) < 0.005:
        said = in_unit(exact(quota), a_year(units.catch))
        return say("{quota}: the quota in force", quota=said) if quota == in_force else said
    before = in_unit(exact(usual), units.catch)
    if in_force < math.inf:
        return _change_from(quota / usual - 1, say("the {amount} in force", amount=before))
    return _change_from(
        quota / usual - 1, say("the {amount} of {year}", amount=before, year=status.year)
    )


def _change_from(change: float, usual: str) -> str:
    if change > 0:
        # Translators: as in "15% over the 850 t in force".
        return say("{share} over {usual}", share=percent(change), usual=usual)
    return say("{share} under {usual}", share=percent(-change), usual=usual)


def _f_caption(
    model: OperatingModel, scenario: Scenario, status: Status, points: ReferencePoints
) -> Any:
    if scenario.final_rate and scenario.catch_cap is not None:
        lift = attributes(data_outlook=json.dumps({"catch_cap": None}))
        return [
            say("The catch limit holds too."),
            " ",
            html.Button(say("Lift it"), className="plain", **lift),
        ]
    fmsy = f"{Yardstick.of(status, scenario).fmsy_is(points.msy.f)}."
    return fmsy if status.has_msy and (status.reliable or status.benchmarks) else ""


def _against_today(scenario: Scenario, today: Scenario, status: Status, fishery: Fishery) -> str:
    cap = scenario.effort_cap
    usual, unit = status.effort, fishery.units.effort
    # Translators: as in "1999's boat-days".
    name = say("{year}'s {unit}", year=status.year, unit=translated(unit))
    if (limit := latest_limits(fishery).get("effort")) is not None:
        usual, name = limit, say("today's {effort}", effort=in_unit(exact(limit), unit))
    if cap == today.effort_cap or not isinstance(cap, float) or not usual:
        return ""
    change = cap / usual - 1
    if not round(100 * change):
        return ""
    return _change_from(change, name)


def _fleet_for_the_cap(model: OperatingModel, scenario: Scenario, days_per_boat: float) -> str:
    boats = round(planning.effort_after_buyback(model, scenario) / days_per_boat)
    if scenario.fixed_costs == "kept":
        boats = round(planning.boats_today(model, scenario) - scenario.buyback_boats)
    usual = round(planning.boats_today(model, status_quo_beside(model, scenario)))
    fleet = say_count(boats, "a fleet of {count} boat", "a fleet of {count} boats")
    if boats == usual:
        return fleet
    return say("{fleet}, against {boats} today", fleet=fleet, boats=exact(usual))


def _fleet_captions(model: OperatingModel, scenario: Scenario) -> dict[str, str]:
    usual = round(planning.boats_today(model, status_quo_beside(model, scenario)))
    stated = "" if scenario.boats else say("Today's effort needs {boats}.", boats=exact(usual))
    assert model.fishery.costs
    in_all = say("For all the boats together.")
    if spoken() is ENGLISH:  # elsewhere an m may begin a thousand
        in_all += " You can type 3m."
    price = scenario.buyback_cost / (scenario.buyback_boats or math.inf)
    return {
        "boats": stated
        if scenario.fixed_costs == "kept"
        else say("Used only when all boats stay."),
        "buyback_boats": say("Of today's {boats}.", boats=exact(usual)),
        "buyback_cost": say("{money} a boat", money=money(price, model.fishery.costs.currency, 3))
        if price
        else in_all,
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
    if value is None:
        return say("None set. Type one, in {unit}.", unit=unit)
    return in_unit(exact(value), unit)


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
        return say("No catch rate pays at these costs, so it always closes.")
    show = tally if isinstance(trigger, str) else exact
    span = from_to(show(float(rates.min())), show(float(rates.max())))
    level = f"{span} {fishery.units.catch_rate}"
    if fishery.season.weeks and isinstance(trigger, str):
        return say("Closes after a week under {rate} for this forecast.", rate=level)
    if fishery.season.weeks:
        return say("Closes after a week under {rate}.", rate=level)
    if rates.size > 1:
        return say("Closes a region under its own rate: {rate}.", rate=level)
    parts = {"rate": level, "year": status.year, "month": month_name(fishery.season.review_month)}
    if trigger in ("break-even", "break-even-variable"):
        return say("Closes under {rate}; judged from {month}.", **parts)
    return say("Closes under {rate} at {year} fishing power; judged from {month}.", **parts)
