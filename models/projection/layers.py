"""Lever values, laid one over another: the data's, the fishery's, a preset's and then a user's."""

import difflib
from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING

import numpy as np
from pydantic import ValidationError

from .. import features
from ..basics.figures import rounded
from ..errors import InputError, SettingError
from ..fishery import STATUS_QUO
from ..levers import LeverValue
from ..management.areas import area_levers, area_text, by_area, only_known, shared_out
from ..scenario import Scenario
from ..schedules import levels_of

if TYPE_CHECKING:
    from ..operating_model import OperatingModel

Layer = Mapping[str, object]


def defaults(model: "OperatingModel") -> dict[str, LeverValue]:
    """Those that follow from the data: the managed fleet carries on as in the last year fished."""
    effort, share = model.outset.effort, model.fishery.division.managed_effort
    levers: dict[str, LeverValue] = {"effort_cap": effort}
    if not np.isclose(share, 1):
        levers["effort_cap"] = rounded(effort * share, 6)
    if model.has(features.ZONES):
        levers["mixing"] = model.fishery.model.mixing
    return levers | dict(model.outset.levers)


def implies(model: "OperatingModel") -> dict[str, dict[str, dict[str, LeverValue]]]:
    """Lever → choice → the usual values of other levers.

    Each hypothesis carries its own creep forward, unless the fishery states the future's.
    """
    implied: dict[str, dict[str, dict[str, LeverValue]]] = {}
    if model.outset.creeps and "creep_percent" not in model.fishery.levers:
        implied["optimum"] = {
            str(number): {"creep_percent": round(min(max(float(creep), -10), 25), 1) + 0.0}
            for number, creep in enumerate(model.outset.creeps, start=1)
        }
    return implied | model.fishery.implies


def laid_over(model: "OperatingModel", below: Layer, layer: Layer) -> dict[str, object]:
    """A layer of settings, with the values that follow from them."""
    stated: dict[str, object] = {}
    for name, by_choice in implies(model).items():
        if name in layer:
            stated |= by_choice.get(str(layer[name]).strip(), {})
    stated |= layer
    if "effort_by_area" in stated and model.has(features.AREAS):
        return _with_every_area(model, below, stated)
    return stated


def usual_areas(model: "OperatingModel") -> str:
    shares = model.habits.split.sum(axis=0)
    return area_text(dict(zip(model.fishery.region_ids, shares, strict=True)))


def _with_every_area(
    model: "OperatingModel", below: Layer, stated: dict[str, object]
) -> dict[str, object]:
    """An area that is not named keeps its effort. The cap is their sum, unless it is set."""
    text, before = str(stated["effort_by_area"]), str(below.get("effort_by_area", "none"))
    if text.strip().lower() in ("none", ""):
        return stated | {"effort_by_area": defaults(model).get("effort_by_area", "none")}
    named = by_area(text)
    only_known(named, model.fishery.region_ids, "effort_by_area", "area")
    cap = levels_of(Scenario.levers()["effort_cap"].parse(below["effort_cap"]))[-1]
    kept = shared_out(usual_areas(model) if before == "none" else before, cap)
    levers = area_levers({**kept, **named})
    return {**levers, **stated, "effort_by_area": levers["effort_by_area"]}


def under(model: "OperatingModel", scenario: Scenario, optimum: int) -> Scenario:
    """The same scenario under another hypothesis."""
    if optimum == scenario.optimum:
        return scenario
    return scenario.model_copy(update=laid_over(model, vars(scenario), {"optimum": optimum}))


def status_quo(model: "OperatingModel") -> Scenario:
    if "today" not in model.scenarios:
        model.scenarios["today"] = scenario_of(model, model.fishery.presets[STATUS_QUO].levers)
    return model.scenarios["today"]


def scenario_of(model: "OperatingModel", *layers: Layer) -> Scenario:
    """Each lever is parsed, but nothing is yet checked against the stock."""
    fishery, declared = model.fishery, model.scenario_type.levers()
    values = laid_over(model, {}, {"optimum": 1}) | defaults(model)
    for layer in (fishery.levers, *layers):
        stated = laid_over(model, values, layer)
        for name, value in stated.items():
            _check_name(name, value, model)
        values |= stated
    for name, lever in declared.items():
        if lever.tidy and name in values:
            values[name] = lever.tidy(str(values[name]), fishery)
    try:
        return model.scenario_type.model_validate(values)
    except ValidationError as error:
        raise SettingError.of(error) from None


def _check_name(name: str, value: object, model: "OperatingModel") -> None:
    if name in model.levers:
        return
    lever = model.scenario_type.levers().get(name)
    if lever is None:
        raise InputError(f"There is no lever '{name[:40]}'. {suggest(name, model.levers)}")
    # A scenario's own `model_dump` holds every lever, and programs pass that back.
    if value != model.scenario_type.model_fields[name].default:
        lacking = next(need for need in lever.needs if not model.has(need))
        reason = features.LACKING.get(lacking, "does not use it")
        raise InputError(f"{name}: this fishery {reason}. Leave this lever out.")


def suggest(typed: str, known: Iterable[str]) -> str:
    names = list(known)
    if close := difflib.get_close_matches(typed, names, n=1):
        return f"Did you mean {close[0]}?"
    return f"Choose from: {', '.join(names)}."
