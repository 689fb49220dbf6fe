"""Controls, built from the levers' declarations. assets/levers.js keeps them in step."""

import json
import math
from dataclasses import replace
from typing import Any

import dash_mantine_components as dmc
import numpy as np
from dash import html
from dash.development.base_component import Component

from models.assessments.status import Status
from models.basics.figures import percent, rounded
from models.basics.language import (
    say,
    spoken,
    translated,
)
from models.evaluation.yardstick import Yardstick
from models.features import SELECTIVE
from models.fishery import Fishery
from models.levers import OF_UNFISHED, RATES, Lever
from models.management.closures import closure_text, closures_in
from models.operating_model import OperatingModel
from models.presets import build_scenario
from models.projection import layers
from models.projection.planning import stated_limit, usual_limit
from models.scenario import Scenario
from models.schedules import levels_of, steps_of

from ..layout.markup import attributes, help_button, slot
from ..words.costs import Amount
from ..words.glossary import TERMS
from ..words.limits import rates_in_words, todays_shares
from .stocks import BY_STOCK, stock_rows, ways_to_stop

OWN_NUMBER = "number"  # the choice that opens a box to type in
_TYPING_PAUSE_MS = 500


def control_id(lever: str, part: str) -> dict[str, str]:
    return {"lever": lever, "part": part}


def control_values(scenario: Scenario, fishery: Fishery) -> dict[str, Any]:
    """Lever values as the controls hold them.

    Closures are a list: a `region:month` cell for each of every year's, and the rest as written.
    """
    closures = closures_in(scenario.closures, fishery)
    cells = np.argwhere([] if fishery.season.weeks else closures.pop(None))
    rest = closure_text(closures, fishery).split(",") if any(map(np.any, closures.values())) else []
    each = [f"{fishery.region_ids[r]}:{fishery.season.months[m]}" for m, r in cells] + rest
    return {**scenario.model_dump(), "closures": sorted(each)}


def limit_slider(model: OperatingModel, lever: str) -> tuple[float, float, float]:
    """From nil to well past every preset, in round steps."""
    limits = (getattr(build_scenario(model, preset), lever) for preset in model.fishery.presets)
    levels = [level for limit in limits for level in levels_of(limit) if level < math.inf]
    top = (
        rounded(1.5 * max([*levels, usual_limit(model, lever), stated_limit(model, lever)]), 2)
        or 1.0
    )
    return 0, top, 10 ** math.floor(math.log10(top / 50))


def may_be_blank(model: OperatingModel, name: str) -> bool:
    """The main limit's box is blank only while it is retyped, unless the status quo has none."""
    today = build_scenario(model)
    is_needed = name == model.fishery.main_limit == "effort_cap" and today.effort_cap is not None
    return today.levers()[name].optional and not is_needed


def field(label: str, help_text: Component, *children: Any, beside: Any = None) -> Component:
    heading = html.Div([html.Span(label), help_text, beside], className="lever-head")
    return html.Div([heading, *children], className="lever")


def lever_field(
    name: str, model: OperatingModel, scenario: Scenario, with_slider: bool = True
) -> Component:
    lever, is_quota = scenario.levers()[name], name == "catch_cap" and model.fishery.by_catch
    lever = replace(lever, label=say("Quota") if is_quota else translated(lever.label))
    value = control_values(scenario, model.fishery)[name]
    help_text = help_button(lever.label, lever.help, lever.help not in spoken().messages)
    caption = html.P(className="caption", **slot(f"caption-{name}"))
    if lever.control == "calendar":
        shown = field(lever.label, help_text, html.Div(**slot("calendar")), caption)
        return shown if model.closes_by_month else html.Div(hidden=True)
    if lever.control == "events":
        return html.Div(hidden=True)  # the timeline sets these
    if lever.control == "months":  # Economics sets these
        return field(lever.label, help_text, caption)
    if lever.control == "areas":  # assets/areas.js builds the rows
        areas = [[each.id, translated(each.name), each.assessed] for each in model.fishery.regions]
        top = str(limit_slider(model, "effort_cap")[1])
        about = attributes(
            data_areas=json.dumps(areas), data_top=top, data_usual=layers.usual_areas(model)
        )
        return field(lever.label, help_text, html.Div(className="areas", **about))
    if lever.control == "sectors":
        about = attributes(
            data_sectors=json.dumps([[e.id, translated(e.name)] for e in model.fishery.sectors])
        )
        return field(lever.label, help_text, html.Div(className="areas", **about), caption)
    if lever.control in BY_STOCK:
        rows = stock_rows(name, model.outset.stocks, model.fishery.units.catch)
        return field(lever.label, help_text, rows)
    if lever.control == "stopping":
        ways = ways_to_stop(model.outset.stocks)
        ways.setdefault(
            value, say("At its {stock} quota", stock=value)
        )  # it may be given by its name
        return field(lever.label, help_text, select(name, lever.label, ways, value))
    if lever.control == "shares":
        return field(lever.label, help_text, _shares(model), caption)
    if name == "state_of_nature":
        return field(lever.label, help_text, _states(lever, value, model))
    if lever.unit == OF_UNFISHED and (told := _yardstick(model, scenario)).in_amounts:
        amount = rounded(value * told.scale_of(lever.unit)[0], 5)
        box = number_box(name, lever, amount, "stock", suffix=f" {told.unit}")
        return field(
            lever.label, help_text, _slider(name, lever, value, (1, 80, 0.5)), caption, beside=box
        )
    if lever.choices:
        return field(lever.label, help_text, *_choice(name, lever, value, model), caption)
    if lever.control == "money" and (costs := model.fishery.costs):
        box = number_box(name, lever, value, prefix=costs.currency, className="box large-sum")
        return field(lever.label, help_text, caption, beside=box)
    if not with_slider:
        return field(lever.label, help_text, beside=number_box(name, lever, value))
    below: list[Component] = []
    if name == model.fishery.main_limit and not model.fishery.stocks:
        resting = usual_limit(model, name) if value is None else value
        below.append(_slider(name, lever, resting, limit_slider(model, name)))
        term = (
            ("Marks", TERMS["Quota marks"])
            if model.fishery.by_catch
            else ("MEY and MSY", TERMS["Marks"])
        )
        marks = html.Div(className="marks", **slot("limit-marks"))
        below.append(html.Div([marks, help_button(*term)], className="mark-row"))
    elif lever.slider:
        below.append(_slider(name, lever, value, lever.slider))
    return field(lever.label, help_text, *below, caption, beside=number_box(name, lever, value))


def _yardstick(model: OperatingModel, scenario: Scenario) -> Yardstick:
    return Yardstick.of(model.status(scenario), scenario)


def _shares(model: OperatingModel) -> Component:
    """assets/areas.js builds the rows. What is set aside comes off the top, and has no share."""
    today, by_age = todays_shares(model.fishery), model.has(SELECTIVE)
    shown = {each: rounded(share) if by_age else round(share, 1) for each, share in today.items()}
    shares = [
        [e.id, translated(e.name), shown.get(e.id)]
        for e in model.fishery.sectors
        if not e.set_aside
    ]
    moves = html.Div(className="move") if by_age and len(today) > 1 else None
    rows = html.Div(className="areas", **attributes(data_shares=json.dumps(shares)))
    return html.Div([moves, rows])


def _states(lever: Lever, value: int | None, model: OperatingModel) -> Component:
    choices = {"none": say("All, by their weights")}
    for place, (name, weight) in enumerate(model.outset.states, start=1):
        choices[str(place)] = f"{name} ({percent(weight)})"
    return select("state_of_nature", lever.label, choices, str(value or "none"), "numbered")


def amount_field(name: str, stated: Amount, scenario: Scenario) -> Component:
    """A box in money for a lever that is a percentage change from the `stated` amount."""
    lever = scenario.levers()[name]
    box = number_box(
        name,
        lever,
        round(stated.value * (1 + scenario.final(name) / 100), stated.decimals),
        "amount",
        prefix=stated.currency,
        disabled=not stated.value,  # no percentage can change nil
        **attributes(aria_label=stated.label),
    )
    return field(stated.label, html.Small(stated.per), beside=box)


def number_box(name: str, lever: Lever, value: Any, part: str = "box", **extra: Any) -> Component:
    suffix = "%" if lever.unit.startswith("%") and part == "box" else ""
    return dmc.NumberInput(
        id=control_id(name, part),
        value="" if value is None or steps_of(value) else value,
        placeholder=say("by year") if steps_of(value) else say("none") if value is None else "",
        thousandSeparator=spoken().thousands_mark,
        decimalSeparator=spoken().decimal_mark,
        allowedDecimalSeparators=[spoken().decimal_mark],
        hideControls=True,
        debounce=_TYPING_PAUSE_MS,
        size="xs",
        **{"className": "box", "suffix": suffix, **attributes(aria_label=lever.label), **extra},
    )


def select(
    name: str, label: str, choices: dict[str, str], value: str, part: str = "choice", **extra: Any
) -> Component:
    return dmc.Select(
        id=control_id(name, part),
        data=[{"value": choice, "label": text} for choice, text in choices.items()],
        value=value,
        allowDeselect=False,
        maxDropdownHeight=420,
        **attributes(aria_label=label),
        **extra,
    )


def hypothesis_switch(status: Status, scenario: Scenario) -> Component:
    """Nothing, unless the data tell more than one story."""
    if len(status.hypotheses) < 2:
        return html.Div(hidden=True)
    lever = scenario.levers()["optimum"]
    choices = [
        html.Button(
            say("Story {number}: {share} left", number=rank, share=percent(hypothesis.depletion)),
            **attributes(data_lever="optimum", data_value=str(rank)),
        )
        for rank, hypothesis in enumerate(status.hypotheses, start=1)
    ]
    rivals = say("The data fit other stories almost as well.")
    if len(status.hypotheses) == 2:
        rivals = say("The data fit a second story almost as well.")
    best = say("Story 1 fits best. Each gives the stock of {year}.", year=status.year)
    named = attributes(role="group", aria_label=translated(lever.label))
    return html.Div(
        [
            html.P([html.Strong(f"{rivals} "), best]),
            help_button(lever.label, lever.help),
            html.Div(choices, className="segments", **named),
        ],
        className="story",
        id="story",
    )


def _slider(name: str, lever: Lever, value: Any, span: tuple[float, float, float]) -> Component:
    low, high, step = span
    return dmc.Slider(
        id=control_id(name, "slider"),
        value=levels_of(value)[0],
        min=low,
        max=high,
        step=step,
        updatemode="drag",
        label=None,
        thumbLabel=lever.label,
        thumbSize=20,
    )


def _choice(name: str, lever: Lever, value: Any, model: OperatingModel) -> list[Component]:
    choices = {
        choice: translated(text)
        for choice, text in lever.choices.items()
        if model.has(*lever.choices_need.get(choice, ()))
    }
    if lever.type is RATES:
        stated = [getattr(build_scenario(model, preset), name) for preset in model.fishery.presets]
        others = (each for each in ("80%", "50%", *stated, value) if isinstance(each, str))
        told = _yardstick(model, build_scenario(model))
        choices["fmsy"] = told.fmsy
        choices |= {e: rates_in_words(e, yardstick=told) for e in others if e not in choices}
    if lever.limits is None:
        return [select(name, lever.label, choices, value)]
    is_number = not isinstance(value, str)
    unit = model.fishery.units.fill(lever.unit)
    return [
        select(
            name,
            lever.label,
            {**choices, OWN_NUMBER: say("A rate of your own")},
            OWN_NUMBER if is_number else value,
        ),
        number_box(
            name,
            lever,
            value if is_number else None,
            "own",
            className="box own",
            disabled=not is_number,
            **attributes(
                aria_label=say("Your own rate, {unit}", unit=unit) if unit else say("Your own F")
            ),
        ),
    ]
