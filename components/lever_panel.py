"""The panel of levers, and the captions that say what each setting comes to."""

from typing import Any

import numpy as np
from dash import dcc, html
from dash.development.base_component import Component

from models.address import Request
from models.appraisal import Appraisal
from models.economics.prices import fleet_average, prices_for
from models.figures import exact, money, number, rounded
from models.levers import LeverValue
from models.months import FULL_NAMES
from models.presets import build_scenario
from models.stock_model import StockModel

from .controls import control_values, field, lever_field, select
from .glossary import TERMS, help_button
from .markup import attributes, slot

_FOLDED_GROUPS = {
    "rules": "More rules",
    "costs": "Costs and prices",
    "outlook": "Creep and uncertainty",
}
_MARK_ROOM = 0.13  # share of the slider that one mark's label covers


def lever_state(model: StockModel, request: Request, visit: int) -> Component:
    """What the browser needs to turn controls into an address, with no trip to the server."""
    fishery, scenario = model.fishery, request.scenario
    state = {
        "visit": visit,
        "fishery": fishery.id,
        "preset": request.preset,
        "values": control_values(scenario, fishery),
        "presets": {
            preset: control_values(build_scenario(model, preset), fishery)
            for preset in fishery.presets
        },
        "decisions": [name for name, lever in scenario.levers().items() if lever.decision],
        "optional": [name for name, lever in scenario.levers().items() if lever.optional],
        "limits": {
            name: [*lever.limits, lever.whole, f"Not used. Type {lever.allowed_numbers()}."]
            for name, lever in scenario.levers().items()
            if lever.limits
        },
        "ownNumbers": {"trigger": rounded(model.reference_points(scenario).msy.catch_rate / 2, 1)},
    }
    return dcc.Store(id="lever-state", data=state)


def preset_field(model: StockModel, request: Request) -> Component:
    labels = {name: preset.label for name, preset in model.fishery.presets.items()}
    return field(
        "Start from an option",
        help_button("Option"),
        select("preset", "Start from an option", labels, request.preset),
        html.P(className="caption", **slot("caption-preset")),
    )


def lever_panel(model: StockModel, request: Request) -> Component:
    declared = request.scenario.levers()

    def fields(group: str) -> list[Component]:
        names = [name for name in model.levers if declared[name].group == group]
        return [lever_field(name, model, request.scenario) for name in names]

    folded = [
        html.Details([html.Summary([title, html.Small(**slot(f"caption-{group}"))]), *inside])
        for group, title in _FOLDED_GROUPS.items()
        if (inside := fields(group))
    ]
    return html.Aside(
        [preset_field(model, request), *fields("main"), *folded],
        className="levers",
        **attributes(aria_label="Levers"),
    )


def captions(appraisal: Appraisal, model: StockModel, preset: str) -> dict[str, Any]:
    """The slots under each lever, beside each folded group, and under the preset."""
    fishery, scenario = appraisal.fishery, appraisal.scenario
    declared, base = scenario.levers(), build_scenario(model, preset)
    moved = [name for name, value in scenario if value != getattr(base, name)]
    texts: dict[str, Any] = {
        name: _with_unit(value, fishery.units.fill(declared[name].unit)) for name, value in scenario
    }
    today = appraisal.today
    for group in _FOLDED_GROUPS:
        count = sum(v != getattr(today, n) and declared[n].group == group for n, v in scenario)
        texts[group] = f"{count} changed" if count else ""
    texts["preset"] = fishery.presets[preset].about
    if moved:
        undo = html.Button("Undo changes", className="plain", **attributes(data_reset="all"))
        texts["preset"] = [f"You have moved {len(moved)} lever{'s' * (len(moved) > 1)}. ", undo]
    texts["closures"] = (
        "" if appraisal.in_season.all() else "Pale months are already out of season."
    )
    texts["max_change_percent"] = "" if scenario.rule == "ramp" else "Used only by the ramp."
    texts["trigger"] = _trigger_caption(appraisal)
    texts |= _money_captions(appraisal, texts["effort_cap"])
    return {f"caption-{name}": text for name, text in texts.items()}


def _with_unit(value: LeverValue, unit: str) -> str:
    if unit in ("", "%") or isinstance(value, str):
        return ""
    return (
        f"None set. Type one, in {unit}."
        if value is None
        else f"{exact(value)} {unit}".replace(" %", "%")
    )


def _trigger_caption(appraisal: Appraisal) -> str:
    points, trigger = appraisal.reference, appraisal.scenario.trigger
    if trigger == "none":
        return ""
    named = {
        "msy": points.msy.catch_rate,
        "mey": points.mey_variable and points.mey_variable.catch_rate,
        "break-even": points.break_even and points.break_even.average,
        "break-even-variable": points.break_even_variable and points.break_even_variable.average,
    }
    rate = float(named[trigger] or 0) if isinstance(trigger, str) else trigger
    if not np.isfinite(rate):
        return "No catch rate pays at these costs, so it always closes."
    shown = number(rate) if isinstance(trigger, str) else exact(rate)
    review = FULL_NAMES[appraisal.fishery.season.review_month]
    power = "" if "break-even" in str(trigger) else f" at {appraisal.status.year} fishing power"
    return (
        f"Closes under {shown} {appraisal.fishery.units.catch_rate}{power}; judged from {review}."
    )


def _money_captions(appraisal: Appraisal, cap: str) -> dict[str, str]:
    fishery, scenario = appraisal.fishery, appraisal.scenario
    prices = prices_for(fishery, scenario)
    if prices is None or fishery.costs is None:
        return {}
    currency, units, shares = (
        fishery.costs.currency,
        fishery.units,
        appraisal.reference.effort_share,
    )
    today = fleet_average(prices, shares)
    boats, usual = (
        round(each.effort_cap * each.cap_used_percent / 100 / today.days_per_boat)
        for each in (scenario, appraisal.baseline)
    )
    against = "" if boats == usual else f", against {usual:,} under the status quo"
    amounts = {
        "price_percent": f"{currency}{prices.price:,.2f} a {units.weight}",
        "fuel_percent": f"{money(today.fuel_per_day, currency, 3)} a {units.one_effort}",
        "fixed_cost_percent": f"{money(today.fixed_per_boat, currency, 3)} a boat each year",
        "days_per_boat_percent": f"{number(today.days_per_boat)} a boat each year",
    }
    return {
        "effort_cap": f"{cap}: a fleet of {boats:,} boats{against}",
        **{name: f"That makes it {amount}" for name, amount in amounts.items()},
    }


def effort_marks(appraisal: Appraisal, top: float) -> list[Component]:
    """MEY, MSY and the last year under the effort slider. Each is a button that sets the cap."""
    points, status = appraisal.reference, appraisal.status
    marks = [
        (rounded(points.msy.effort), "MSY", TERMS["MSY"]),
        (status.effort, str(status.year), f"The effort fished in {status.year}."),
        *([(rounded(points.mey.effort), "MEY", TERMS["MEY"])] if points.mey else []),
    ]
    buttons: list[Component] = []
    last_in_first_row = -1.0
    for effort, label, about in sorted(marks):
        place = min(effort / top, 1)
        crowded = place - last_in_first_row < _MARK_ROOM
        if not crowded:
            last_in_first_row = place
        hint = f"{about} Set the cap to {exact(effort)}."
        buttons.append(
            html.Button(
                label + (" ›" if effort > top else ""),
                className="mark second-row" if crowded else "mark",
                style={"left": f"{100 * place:.1f}%"},
                title=hint,
                **attributes(data_lever="effort_cap", data_value=str(effort), aria_label=hint),
            )
        )
    return buttons
