"""Which levers on sizes and bags apply, and today's rules. assets/sizes.js builds the controls."""

import json
import math
from collections.abc import Sequence
from typing import Any

from dash import html
from dash.development.base_component import Component

from models.basics.figures import rounded
from models.basics.language import (
    kept_by_language,
    noted,
    say,
    spoken,
    translated,
)
from models.features import RESERVE
from models.levers import BY_SECTOR, PRICES, Lever
from models.operating_model import OperatingModel
from models.presets import build_scenario
from models.projection.retaining import SIZE_LIMITS, todays_retention

from ..layout.markup import attributes
from ..words.sizes import by_sector_in_words

_BASES = {
    "yours": noted("Your figure"),
    "assumed": noted("Assumed"),
    "published": noted("Published"),
    "fitted": noted("Fitted"),
    "simulated": noted("Simulated"),
}
# The trips follow the bag limit that needs them.
_ORDER = (*SIZE_LIMITS, "bag_limit", "catch_per_trip", "empty_trips_percent", "release_mortality")
# Translators: per trip, after "Bag limit".
_SHORT_UNITS = {"bag_limit": noted("a trip"), "catch_per_trip": ""}


def is_built_here(lever: Lever) -> bool:
    return lever.type in (BY_SECTOR, PRICES)


def size_fields(names: Sequence[str], model: OperatingModel, with_facts: bool) -> Component:
    """One holder on the page has the facts, for them all."""
    in_order = [name for name in (*_ORDER, "price_by_size") if name in names]
    about = attributes(data_size_levers=",".join(in_order))
    if with_facts:
        about |= attributes(data_sizes=json.dumps(size_facts(model)))
    return html.Div(**about)


@kept_by_language(32)
def size_facts(model: OperatingModel) -> dict[str, Any]:
    fishery, today = model.fishery, build_scenario(model)
    sectors = [(each.id, translated(each.name)) for each in fishery.sectors] or [("", "")]
    counted = todays_retention(fishery, today.model_copy(update={"catch_per_trip": None}))
    trips = {
        sector: rounded(rules.trips.mean)
        for (sector, _), rules in zip(sectors, counted.sectors, strict=True)
        if rules.trips
    }
    stated = zip(sectors, todays_retention(fishery, today).sectors, strict=True)
    known = [sector for (sector, _), rules in stated if rules.trips]
    by_trip = [each.id for each in fishery.sectors if each.trips or each.own_costs is None]
    if not fishery.sectors and model.has(RESERVE):
        by_trip = [""]
    return {
        "unit": translated(fishery.units.length),
        "step": _step(model),
        "sectors": sectors,
        "trips": trips,
        "known": known,
        "bagged": [*known, *by_trip],
        "levers": {
            name: _lever_facts(name, model)
            for name in model.levers
            if is_built_here(today.levers()[name])
        },
    }


def _step(model: OperatingModel) -> float:
    """A round length, of which from 30 to 150 make the longest animal."""
    most = (model.outset.longest or 100) / 30
    size = 10.0 ** math.floor(math.log10(most))
    return 5 * size if 5 * size <= most else size


def _lever_facts(name: str, model: OperatingModel) -> dict[str, Any]:
    fishery, today = model.fishery, build_scenario(model)
    lever, value = today.levers()[name], getattr(today, name)
    limits, step = lever.limits, _step(model)
    if name in ("min_size", "gear_size") and (longest := model.outset.longest):
        limits = (0, round(step * (math.ceil(longest / step) - 1), 6))
    under = [model.scenario_type.model_fields[name].default]
    if name in fishery.levers:
        under.append(lever.parse(fishery.levers[name]))
    return {
        "label": translated(lever.label),
        "help": translated(lever.help),
        "helpLanguage": spoken().code if lever.help in spoken().messages else "en",
        "unit": fishery.units.fill(_SHORT_UNITS.get(name, lever.unit)),
        "limits": limits,
        "whole": lever.whole,
        "optional": lever.optional,
        "today": value,
        "under": under,
        "caption": _caption(name, model),
    }


def _caption(name: str, model: OperatingModel) -> str:
    fishery, today = model.fishery, build_scenario(model)
    lever, value = today.levers()[name], getattr(today, name)
    if lever.type is PRICES or name == "empty_trips_percent":
        return ""
    if name == "catch_per_trip":
        return say("The mean number of legal size, before any bag limit.")
    if name == "gear_size" and value is None:
        return say("As a mesh or an escape gap sets it.")
    unit = fishery.units.length if name in SIZE_LIMITS else ""
    levels = by_sector_in_words(value, fishery, unit)
    if lever.decision:
        return say("Today: {levels}.", levels=levels)
    basis = fishery.basis_of(name) if name in fishery.levers else "assumed"
    return f"{translated(_BASES.get(basis, basis.capitalize()))}: {levels}."
