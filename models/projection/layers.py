"""Lever values, laid one over another: the data's, the fishery's, a preset's and then a user's."""

import difflib
from collections.abc import Iterable, Mapping
from functools import partial
from typing import TYPE_CHECKING

import numpy as np
from pydantic import ValidationError

from .. import features
from ..basics.figures import rounded
from ..basics.language import listed
from ..errors import InputError, SettingError
from ..fishery import ADOPTED, STATUS_QUO
from ..levers import LeverValue, as_text
from ..management.areas import area_levers, area_text, by_area, only_known, shared_out
from ..management.rules import RULES
from ..scenario import Scenario
from ..schedules import levels_of, sector_steps_of
from .parts import share_fished
from .relative_limits import in_numbers
from .todays_rules import latest_limits, levers_in_force, sets_its_own_limit

if TYPE_CHECKING:
    from ..operating_model import OperatingModel

Layer = Mapping[str, object]


def usual_effort(model: "OperatingModel") -> float:
    """The managed fleet's, in the last year fished."""
    effort, share = model.outset.effort, model.fishery.division.managed_effort
    return effort if abs(share - 1) < 1e-5 else rounded(effort * share, 6)


def defaults(model: "OperatingModel") -> dict[str, LeverValue]:
    """Those that follow from the data. A quota is fished by today's boats, with no effort cap."""
    levers: dict[str, LeverValue] = {"effort_cap": usual_effort(model)}
    if model.fishery.by_catch:
        levers = {"effort_cap": None, "fixed_costs": "kept"}
    if model.has(features.ZONES):
        levers["mixing"] = model.fishery.model.mixing
    return levers | dict(model.outset.levers)


def implies(model: "OperatingModel") -> dict[str, dict[str, dict[str, LeverValue]]]:
    """Lever → choice → the usual values of other levers.

    Each hypothesis carries its own creep forward, unless the fishery states the future's. A rule
    that sets the quota replaces the one in force, and is not held under it.
    """
    implied: dict[str, dict[str, dict[str, LeverValue]]] = {"uncertainty": {"none": {"futures": 1}}}
    if model.fishery.by_catch or _holds_only_a_rules_catch(model):
        implied["rule"] = {name: {"catch_cap": None} for name in RULES if RULES[name].sets_catch}
    if model.outset.creeps and "creep_percent" not in model.fishery.levers:
        implied["optimum"] = {
            str(number): {"creep_percent": round(min(max(float(creep), -10), 25), 1) + 0.0}
            for number, creep in enumerate(model.outset.creeps, start=1)
        }
    return implied | model.fishery.implies


def _holds_only_a_rules_catch(model: "OperatingModel") -> bool:
    """The status quo has a catch limit, and no preset has a ceiling that a rule should keep."""
    fishery = model.fishery
    stated = (fishery.levers, *(each.levers for each in fishery.presets.values()))
    return "catch" in latest_limits(fishery) and not any("catch_cap" in each for each in stated)


def laid_over(model: "OperatingModel", below: Layer, layer: Layer) -> dict[str, object]:
    """A layer of settings, with the values that follow from them."""
    stated: dict[str, object] = {}
    for name, by_choice in implies(model).items():
        if name in layer:
            stated |= by_choice.get(str(layer[name]).strip(), {})
    stated |= layer
    if "target_percent" in model.outset.levers:
        stated = _with_aims_in_order(below, stated)
    if "release_mortality" in stated and "release_mortality" in model.outset.levers:
        stated = _with_the_assessments_own(model, stated, "release_mortality")
    if "effort_by_area" in stated and model.has(features.AREAS):
        return _with_every_area(model, below, stated)
    return stated


def _with_aims_in_order(below: Layer, stated: dict[str, object]) -> dict[str, object]:
    """Where one of an assessment's own aims is moved past the other, that takes its usual value.

    Commands that were written before assessments had their own set one, and count on the other.
    """
    aims, levers = ("limit_percent", "target_percent"), Scenario.levers()
    unstated = [name for name in aims if name not in stated and name in below]
    if len(unstated) != 1:
        return stated
    try:
        limit, target = (float(levers[n].parse({**below, **stated}[n]) or 0) for n in aims)
    except InputError:  # which is reported, with its lever's name, once all are parsed
        return stated
    usual = {unstated[0]: Scenario.model_fields[unstated[0]].default}
    return stated | usual if limit >= target else stated


def _with_the_assessments_own(
    model: "OperatingModel", stated: dict[str, object], name: str
) -> dict[str, object]:
    """For the sectors that are not named, unless a value is given for all."""
    lever = Scenario.levers()[name]
    try:
        given = lever.parse(stated[name])
    except InputError:  # which is reported, with its lever's name, once all are parsed
        return stated
    named = {step.sector for step in sector_steps_of(given) if not step.year}
    if "" in named:
        return stated
    own = as_text(lever.parse(model.outset.levers[name])).split(",")
    others = (part for part in own if part.rpartition(":")[0] not in named)
    return stated | {name: ",".join([*others, str(given)])}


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
    cap = cap if cap < np.inf else usual_effort(model)
    kept = shared_out(usual_areas(model) if before == "none" else before, cap)
    levers = area_levers({**kept, **named})
    return {**levers, **stated, "effort_by_area": levers["effort_by_area"]}


def under(model: "OperatingModel", scenario: Scenario, optimum: int) -> Scenario:
    """The same scenario under another hypothesis."""
    if optimum == scenario.optimum:
        return scenario
    return scenario.model_copy(update=laid_over(model, vars(scenario), {"optimum": optimum}))


def status_quo(model: "OperatingModel") -> Scenario:
    """What is in force."""
    if "today" not in model.scenarios:
        model.scenarios["today"] = scenario_of(model, STATUS_QUO, {})
    return model.scenarios["today"]


def as_stated(model: "OperatingModel") -> Scenario:
    """The status quo of the fishery's own settings, before anything was adopted or agreed."""
    if not model.fishery.limits_decided:
        return status_quo(model)
    if "as stated" not in model.scenarios:
        own = (model.fishery.levers, model.fishery.presets[STATUS_QUO].levers)
        model.scenarios["as stated"] = _laid(model, [(layer, True) for layer in own])
    return model.scenarios["as stated"]


def _in_force(model: "OperatingModel") -> dict[str, LeverValue]:
    """A limit that is set two years or more past the data moves the calendar of advice with it."""
    if not model.fishery.limits_decided:
        return {}
    levers, stated = levers_in_force(model.fishery, model.scenario_type.levers()), as_stated(model)
    ahead = max(model.fishery.limits_decided) - model.status(stated).year
    if ahead > max(float(levers.get("data_lag_years") or stated.data_lag_years), 1):
        levers["data_lag_years"] = ahead
    return {name: value for name, value in levers.items() if name in model.levers}


def scenario_of(model: "OperatingModel", preset: str, settings: Layer) -> Scenario:
    """Each lever is parsed, but nothing is yet checked against the stock."""
    fishery, in_force = model.fishery, _in_force(model)
    chosen = fishery.presets[preset]
    if preset == STATUS_QUO:
        layers = [(chosen.levers, True), (in_force, True)]
    elif sets_its_own_limit(chosen):
        calendar = {
            n: x for n, x in in_force.items() if n == "data_lag_years" and preset != ADOPTED
        }
        layers = [(calendar, True), (chosen.levers, False)]
    else:
        layers = [(in_force, True), (chosen.levers, False)]
    return _laid(model, [(fishery.levers, True), *layers, (settings, False)])


def _laid(model: "OperatingModel", layers: Iterable[tuple[Layer, bool]]) -> Scenario:
    """Each comes with whether it sets the status quo."""
    values = laid_over(model, {}, {"optimum": 1}) | defaults(model)
    for layer, sets_status_quo in layers:
        stated = laid_over(model, values, layer)
        for name, value in stated.items():
            _check_name(name, value, model)
        values = _with_limits_in_numbers(model, values, stated, sets_status_quo)
    return _parsed(model, values)


def _with_limits_in_numbers(
    model: "OperatingModel", below: Layer, stated: Layer, sets_status_quo: bool
) -> dict[str, object]:
    """A share is of the status quo's limit. MSY and MEY are at the layer's own prices and costs."""
    values = {**below, **stated}

    def in_force(name: str) -> float:
        today = below.get(name) if sets_status_quo else getattr(status_quo(model), name)
        level = levels_of(Scenario.levers()[name].parse(today))[0]
        return usual_effort(model) if name == "effort_cap" and level == np.inf else level

    def effort_at(point: str) -> float:
        scenario = _parsed(model, values | {"effort_cap": None, "catch_cap": None})
        state = getattr(model.reference_points(scenario.as_believed), point)
        if state is None or (point == "msy" and not model.status(scenario).has_msy):
            why = "has no MSY" if state else "has no prices or costs, so it has no MEY"
            raise InputError(f"effort_cap: this fishery {why}. Give a number or a share.")
        fished = scenario.cap_used_percent / 100 * share_fished(scenario, model.fishery)
        return float(state.effort / (fished or 1))

    for name, named in (("effort_cap", effort_at), ("catch_cap", None)):
        if name in stated:
            values[name] = in_numbers(name, stated[name], partial(in_force, name), named)
    return values


def _parsed(model: "OperatingModel", values: Layer) -> Scenario:
    tidied = {
        name: lever.tidy(str(values[name]), model.fishery)
        for name, lever in model.scenario_type.levers().items()
        if lever.tidy and name in values
    }
    try:
        return model.scenario_type.model_validate({**values, **tidied})
    except ValidationError as error:
        raise SettingError.of(error) from None


def _check_name(name: str, value: object, model: "OperatingModel") -> None:
    if name in model.levers:
        return
    lever = model.scenario_type.levers().get(name)
    if lever is None:
        if (meant := _ALSO_CALLED.get(name.lower())) and meant not in model.levers:
            _check_name(meant, object(), model)
        raise InputError(f"There is no lever '{name[:40]}'. {_nearest_levers(name, model)}")
    # A scenario's own `model_dump` holds every lever, and programs pass that back.
    if value != model.scenario_type.model_fields[name].default:
        lacking = next(need for need in lever.needs if not model.has(need))
        reason = features.LACKING.get(lacking, "does not use it")
        raise InputError(f"{name}: this fishery {reason}. Leave this lever out.")


_MOST_SUGGESTED = 3
_ALSO_CALLED = {"tac": "catch_cap", "f": "fishing_mortality"}
_ALSO_CALLED |= dict.fromkeys(("size_limit", "minimum_size", "mls"), "min_size")
_ALSO_CALLED |= dict.fromkeys(("mesh", "mesh_size", "escape_gap"), "gear_size")
_ALSO_CALLED |= dict.fromkeys(("reserve", "mpa"), "reserve_percent")


def _nearest_levers(typed: str, model: "OperatingModel") -> str:
    """By their keys and by their labels. Those that hold the typed word come first."""
    word = typed[:40].lower().replace("-", "_").replace(" ", "_")
    word, levers = _ALSO_CALLED.get(word, word), model.scenario_type.levers()

    def likeness(name: str) -> float:
        spellings = (name, levers[name].label.lower().replace(" ", "_"))
        is_within = len(word) > 2 and any(word in each for each in spellings)
        return is_within + max(difflib.SequenceMatcher(None, word, e).ratio() for e in spellings)

    ranked = sorted(model.levers, key=likeness, reverse=True)[:_MOST_SUGGESTED]
    least = max(0.55, 0.8 * likeness(ranked[0]))
    whole = "The manual lists them all, in docs/levers.md."
    if nearest := [name for name in ranked if likeness(name) >= least]:
        return f"Did you mean {listed(nearest, 'or')}? {whole}"
    main = [name for name in model.levers if levers[name].group == "main"][:_MOST_SUGGESTED]
    return f"The main ones here are {listed(main)}. {whole}" if main else whole


def suggest(typed: str, known: Iterable[str]) -> str:
    names = list(known)
    if close := difflib.get_close_matches(_ALSO_CALLED.get(typed.lower(), typed), names, n=1):
        return f"Did you mean {close[0]}?"
    return f"Choose from: {', '.join(names)}."
