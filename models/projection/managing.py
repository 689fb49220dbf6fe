"""From a scenario to its management: a procedure, any trigger, and a fleet."""

from dataclasses import replace
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from .. import features
from ..assessments.assessment import Draws
from ..assessments.in_season import SeasonAdvice
from ..basics.arrays import Floats, Indices, over, yearly_growth
from ..economics.prices import prices_for
from ..management.fleet import Fleet, Habits
from ..management.limits import Limits
from ..management.procedure import Procedure
from ..management.triggers import Trigger
from ..scenario import Scenario
from . import parts
from .equilibrium import best_curve
from .planning import after_buyback, plan_of
from .responsive_fleet import ResponsiveFleet
from .strategies import Managers, managers_of

if TYPE_CHECKING:
    from ..operating_model import OperatingModel


class Management(NamedTuple):
    procedure: Procedure
    trigger: Trigger | None
    fleet: Fleet


def habits_under(model: "OperatingModel", scenario: Scenario) -> Habits:
    """Boats that a trigger shuts out of a zone move to the others, as far as closures move them."""
    habits = replace(model.habits, shares=parts.pattern(model, scenario))
    if habits.race is not None:
        habits = replace(habits, race=habits.race * scenario.open_periods(model.fishery.season))
    if model.has(features.ZONES):
        usual = habits.split.sum(axis=0)
        others = usual * (1 - np.eye(len(usual)))
        moves = scenario.displaced_percent / 100 * over(others, others.sum(axis=1, keepdims=True))
        habits = replace(habits, moves=moves, is_one_ground=True)
    return habits


def management_of(
    model: "OperatingModel",
    scenario: Scenario,
    years: int,
    habits: Habits,
    advice: SeasonAdvice,
    draws: Draws | None = None,
) -> Management:
    """Managers know only the best estimates, so every future is run by the same rules.

    Only with perfect knowledge, or a limit on F, do they go by the `draws` themselves.
    """
    fishery, managers = model.fishery, managers_of(model, scenario)
    dates = model.years(scenario, years)
    plan, boats = plan_of(model, scenario, dates, draws), None
    if fishery.costs:
        plan, boats = after_buyback(model, scenario, plan)
    caps = [plan.limits(year) for year in range(years)]
    if advice.catch_cap is not None:
        advised = (Limits(catch=each) for each in advice.catch_cap)
        caps = [planned.within(each) for planned, each in zip(caps, advised, strict=True)]
    strategy = trigger = None
    if scenario.rule != "fixed" or model.own_rule:
        strategy = managers.strategy(lambda: (draws and draws.curve) or best_curve(model, scenario))
        if scenario.interim_catch is None:
            for year in range(min(scenario.interim_years, years)):
                caps[year] = caps[year].with_levels(managers.in_force.in_year(dates[year]).stated())
    if scenario.trigger != "none":
        if advice.trigger is None:
            rates = _trigger_rates(managers, scenario, dates)
        else:
            rates = advice.trigger[:, None, None]
        trigger = Trigger(rates, scenario.reviewed(fishery.season), fishery.season.always_open)
    terms = (habits, plan, boats, fishery, scenario.displaced_percent / 100)
    fleet = Fleet(*terms)
    if scenario.fleet == "responsive" and (prices := prices_for(fishery, scenario, dates)):
        fleet = ResponsiveFleet(*terms)
        fleet.prices = prices
    is_open = np.asarray(fleet.means_to_fish.any(axis=(1, 2)))
    usual, final_cap = plan.effort.sum(axis=1), scenario.final("catch_cap")
    procedure = Procedure(caps, usual, strategy, scenario.interim_years, is_open, final_cap)
    if strategy and managers.adopted:
        procedure = replace(procedure, agreed=managers.in_force.departure)
    return Management(procedure, trigger, fleet)


def _trigger_rates(managers: Managers, scenario: Scenario, years: Indices) -> Floats:
    """As `Trigger` takes them, at the fishing power of the last year with data.

    Break-even is about the actual catch rate, so it is divided by the year's fishing power.
    Every other trigger ignores creep, so that creep cannot hide a decline.
    """
    fishery, rates = managers.model.fishery, np.ones((len(years), 1, 1))
    if isinstance(scenario.trigger, float):
        return (rates * scenario.trigger / fishery.units.weight_per_catch)[..., None]
    points = managers.model.reference_points(managers.scenario)
    if scenario.trigger in ("msy", "mey"):
        point = points.msy if scenario.trigger == "msy" else points.mey_variable
        assert point, "build_scenario refuses this where there are no costs"
        rates = rates * point.catch_rates
    else:
        prices, with_fixed = prices_for(fishery, scenario, years), scenario.trigger == "break-even"
        level = points.break_even if with_fixed else points.break_even_variable
        assert prices and level, "build_scenario refuses this where there are no costs"
        actual = prices.break_even(with_fixed, level.price_factor * points.relative_price)
        power = yearly_growth(scenario.creep_percent, scenario.trend_years, len(years))
        rates = (actual / power[:, None])[:, None]
    return (rates / fishery.units.weight_per_catch)[..., None]
