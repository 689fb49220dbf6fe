"""From a fishery, a preset and some lever settings to a checked Scenario."""

import difflib
from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING
from weakref import WeakKeyDictionary

from pydantic import ValidationError

from .errors import InputError, explain
from .fishery import STATUS_QUO
from .management.closures import closure_text, closures_in
from .management.rules import RULE_OF_LEVER
from .scenario import TRIGGERS_NEEDING_COSTS, Scenario

if TYPE_CHECKING:
    from .operating_model import OperatingModel

# One move of a lever asks for the presets a dozen times.
_as_preset: "WeakKeyDictionary[OperatingModel, dict[str, Scenario]]" = WeakKeyDictionary()


def build_scenario(
    model: "OperatingModel", preset: str = STATUS_QUO, settings: Mapping[str, object] | None = None
) -> Scenario:
    """Settings come before the preset, the preset before the fishery, and that before the data."""
    if settings:
        return _built(model, preset, settings)
    known = _as_preset.setdefault(model, {})
    if preset not in known:
        known[preset] = _built(model, preset, {})
    return known[preset]


def _built(model: "OperatingModel", preset: str, settings: Mapping[str, object]) -> Scenario:
    fishery = model.fishery
    if preset not in fishery.presets:
        raise InputError(
            f"There is no preset '{preset[:40]}'. Choose from: {', '.join(fishery.presets)}."
        )
    values: dict[str, object] = model.laid_over({}, {"optimum": 1}) | dict(model.defaults())
    for layer in (fishery.levers, fishery.presets[preset].levers, settings):
        for name in (stated := model.laid_over(values, layer)):
            _check_name(name, stated[name], model)
        values |= stated
    try:
        closures = closures_in(str(values.get("closures")), fishery)
    except InputError as error:
        raise InputError(f"closures: {error}") from None
    try:
        scenario = model.scenario_type.model_validate(
            {**values, "closures": closure_text(closures, fishery)}
        )
    except ValidationError as error:
        raise InputError(explain(error)) from None
    for name in scenario.idle_levers & settings.keys():
        if getattr(scenario, name) is not None:
            raise InputError(f"{name}: it is for another rule. Set rule={RULE_OF_LEVER[name]}.")
    if scenario.trigger in TRIGGERS_NEEDING_COSTS and not fishery.costs:
        raise InputError(
            f"trigger: '{scenario.trigger}' needs prices and costs, and this fishery has none. "
            "Use msy or a number."
        )
    model.check(scenario)
    return scenario


def status_quo_beside(model: "OperatingModel", scenario: Scenario) -> Scenario:
    """Today's decisions in the scenario's world: the same costs, creep, hypothesis and futures."""
    today = build_scenario(model)
    decisions = [name for name, lever in scenario.levers().items() if lever.decision]
    return scenario.model_copy(update={name: getattr(today, name) for name in decisions})


def _check_name(name: str, value: object, model: "OperatingModel") -> None:
    if name in model.levers:
        return
    if lever := model.scenario_type.levers().get(name):
        # A scenario's own `model_dump` holds them, and programs pass that back.
        optional = lever.group == "zones" or name in ("effort_by_month", "egg_limit_percent")
        if optional and value == model.scenario_type.model_fields[name].default:
            return
        lacking = lever.needs_costs and not model.fishery.costs
        reason = "has no prices or costs" if lacking else "does not use it"
        reason = "has no such zones or sectors" if lever.group == "zones" else reason
        raise InputError(f"{name}: this fishery {reason}. Leave this lever out.")
    raise InputError(f"There is no lever '{name[:40]}'. {suggest(name, model.levers)}")


def suggest(typed: str, known: Iterable[str]) -> str:
    names = list(known)
    if close := difflib.get_close_matches(typed, names, n=1):
        return f"Did you mean {close[0]}?"
    return f"Choose from: {', '.join(names)}."
