"""From a fishery, a preset and some lever settings to a checked Scenario."""

from collections.abc import Mapping

import numpy as np

from . import features
from .basics.arrays import MOST_YEARS
from .basics.figures import exact, number, tally
from .errors import InputError
from .fishery import STATUS_QUO
from .management.areas import allocated_percents, sector_percents
from .management.rules import RULE_OF_LEVER
from .operating_model import OperatingModel
from .projection.layers import scenario_of, suggest
from .projection.mixing import check_stocks
from .projection.parts import pattern
from .projection.planning import boats_today
from .projection.retaining import check_retention
from .projection.strategies import managers_of
from .scenario import TRIGGERS_NEEDING_COSTS, Scenario
from .schedules import levels_of, rates_of

__all__ = ["build_scenario", "check", "shown_levers", "status_quo_beside", "suggest"]

_OF_ONE_STOCK = {"closures", "phase_in_years", "byproduct_percent", "target_percent"}
_OF_ONE_STOCK |= {"limit_percent"}
_OF_YEARS = {"years", "uncertainty", "futures", "seed", "shock", "productivity_percent", "fleet"}
_OF_YEARS |= {"creep_percent", "trend_years", "cost_growth_percent", "growing_costs"}
_OF_YEARS |= {"discount_percent", "implementation_error", "buyback_cost"}


def build_scenario(
    model: OperatingModel, preset: str = STATUS_QUO, settings: Mapping[str, object] | None = None
) -> Scenario:
    """Settings come before the preset, the preset before the fishery, and that before the data."""
    if settings:
        return _built(model, preset, settings)
    key = ("preset", preset)  # one move of a lever asks for the presets a dozen times
    if key not in model.scenarios:
        model.scenarios[key] = _built(model, preset, {})
    return model.scenarios[key]


def _built(model: OperatingModel, preset: str, settings: Mapping[str, object]) -> Scenario:
    presets = model.fishery.presets
    if preset not in presets:
        raise InputError(f"There is no preset '{preset[:40]}'. Choose from: {', '.join(presets)}.")
    scenario = scenario_of(model, preset, settings)
    for name in scenario.idle_levers & settings.keys():
        if getattr(scenario, name) is not None:
            raise InputError(f"{name}: it is for another rule. Set rule={RULE_OF_LEVER[name]}.")
    check(model, scenario)
    return scenario


def status_quo_beside(model: OperatingModel, scenario: Scenario) -> Scenario:
    """Today's decisions in the scenario's world: the same costs, creep, hypothesis and futures."""
    today = build_scenario(model)
    decisions = [name for name, lever in scenario.levers().items() if lever.decision]
    if scenario.interim_catch is not None:  # which needs its years
        decisions.remove("data_lag_years")
    return scenario.model_copy(update={name: getattr(today, name) for name in decisions})


def shown_levers(model: OperatingModel, scenario: Scenario) -> list[str]:
    """Those that have little to do with how this fishery is run show only once they are moved."""
    fishery, today, hidden = model.fishery, build_scenario(model), set[str]()
    if fishery.by_catch:
        hidden = {name for name, lever in scenario.levers().items() if lever.of_effort}
        if not fishery.has_effort:
            hidden.add("effort_cap")
    if fishery.stocks:
        hidden |= _OF_ONE_STOCK if model.has(features.CARRIES_OVER) else _OF_ONE_STOCK | _OF_YEARS
    return [n for n in model.levers if n not in hidden or getattr(scenario, n) != getattr(today, n)]


def check(model: OperatingModel, scenario: Scenario) -> None:
    """Raises InputError for a lever value that this stock cannot take."""
    _check_outlook(model, scenario)
    _check_dates(model, scenario)
    _check_plan(model, scenario)
    _check_limits(model, scenario)
    if model.has(features.STOCKS):
        check_stocks(model, scenario)
    if model.has(features.SIZES):
        check_retention(model, scenario)
    if scenario.rule != "fixed":
        managers_of(model, scenario).check()
    if model.forecaster:
        model.forecaster.check(scenario)


def _check_outlook(model: OperatingModel, scenario: Scenario) -> None:
    stories = range(1, max(len(model.outset.creeps), 1) + 1)
    if scenario.optimum not in stories:
        raise InputError(
            f"optimum: this fit has no optimum {scenario.optimum}. "
            f"Use {' or '.join(map(str, stories))}."
        )
    if scenario.futures > (most := model.pace.most_futures):
        parts = "zones" if model.has(features.ZONES) else "ages, groups and fleets"
        if model.has(features.STOCKS):
            parts = "stocks and fleets"
        raise InputError(f"futures: with this many {parts}, use at most {most:,}.")
    model.assessment.check(scenario)


def _check_dates(model: OperatingModel, scenario: Scenario) -> None:
    for name, years in scenario.dates(model.fishery).items():
        for year in years:
            first, *_, last = model.years(scenario, MOST_YEARS - 1)
            if not first <= year <= last:
                raise InputError(
                    f"{name}: {year} is outside the projection. Use a year from {first} to {last}."
                )


def _check_plan(model: OperatingModel, scenario: Scenario) -> None:
    fishery = model.fishery
    if scenario.trigger in TRIGGERS_NEEDING_COSTS and not fishery.costs:
        raise InputError(
            f"trigger: '{scenario.trigger}' needs prices and costs, and this fishery has none. "
            "Use msy or a number."
        )
    if scenario.buyback_boats:
        fleet = boats_today(model, scenario)
        if scenario.buyback_boats > fleet:
            raise InputError(
                f"buyback_boats: the fleet has only {tally(fleet)} boats. Buy at most {int(fleet)}."
            )
        if fishery.by_catch and scenario.buyback_boats > fleet - 1:
            raise InputError(
                "buyback_boats: no boat would be left to land the quota. Buy fewer, or set the "
                "quota to 0."
            )
    pattern(model, scenario)
    if scenario.closes_months(fishery) and not model.closes_by_month:
        raise InputError(
            "closures: this fishery can close only for whole years. Write REGION:all@YEAR."
        )


def _check_limits(model: OperatingModel, scenario: Scenario) -> None:
    for cap in levels_of(scenario.effort_cap):
        if model.highest_cap < cap < np.inf:
            raise InputError(
                f"effort_cap: {exact(cap)} is far beyond anything in the record. "
                f"Use 0 to {exact(model.highest_cap)} {model.fishery.units.effort}, or none."
            )
    rates = [rate for rate in rates_of(scenario.fishing_mortality).values() if rate]
    for rate in rates:
        f, highest = rate.number, model.habits.highest_f
        if rate.of_today > 1:
            today = model.assessment.draws(scenario, None).population(np.ones(1)).last.f
            f = rate.of_today * today.item()
        if f > highest:
            raise InputError(
                f"fishing_mortality: no fleet could reach an F of {number(f)}, which here is "
                f"{model.status(scenario).f_meaning}. Use at most {exact(highest)}."
            )
    if scenario.interim_catch is not None and not scenario.interim_years:
        raise InputError(
            "interim_catch: the new limits begin in the year after the data, so no year lies "
            "between. Set “Years from data to advice” (data_lag_years) to 2 or more."
        )
    shared = allocated_percents(scenario.allocation)
    has_limit = scenario.catch_cap is not None or rates or scenario.rule != "fixed"
    if shared and not (has_limit or model.has(features.SELECTIVE)):  # whose mix always matters
        raise InputError(
            "allocation: there is no catch limit to share out. Set catch_cap, fishing_mortality "
            "or a rule as well."
        )
    if both := shared.keys() & sector_percents(scenario.effort_by_sector).keys():
        raise InputError(
            f"effort_by_sector: {min(both)} has a share of the catch limit, which sets its effort. "
            "Change its share in allocation instead."
        )
