"""Where constant effort leads, for any population: the path from today's stock, and its end."""

from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from .. import features
from ..assessments.assessment import Copies, Draws, Sweep
from ..basics.arrays import MOST_YEARS, Floats, over, yearly_growth
from ..economics.intervals import FEW_EFFORTS, stacked
from ..economics.reference import ReferencePoints, reference_points
from ..management.curves import Curve, SettledCurve
from ..management.plan import sector_shares
from ..outcome import EffortResponse, Harvest, Premises
from ..scenario import Scenario
from ..simulation import under_constant_efforts
from . import parts
from .retaining import long_run_practice

if TYPE_CHECKING:
    from ..operating_model import OperatingModel

_MOST_DOUBLINGS = 12


def effort_response(
    model: "OperatingModel", scenario: Scenario, trend: bool = False, draws: bool = False
) -> EffortResponse:
    """In the sea that any schedule of productivity ends on.

    It is at the last year's fishing power or, with the `trend`, at that which creep leads to.
    """
    power = yearly_growth(scenario.creep_percent if trend else 0, scenario.trend_years, MOST_YEARS)
    premises = Premises(_sea(scenario), tuple(dict.fromkeys(power.tolist())), draws)
    key = ("response", _bearing_on_it(model, scenario), premises)
    response = model.memo(key, lambda: _swept(model, scenario, premises))
    return replace(response.at_power(power[-1]), with_trend=True) if trend else response


def reference_points_of(
    model: "OperatingModel", scenario: Scenario, trend: bool = False
) -> ReferencePoints:
    def find() -> ReferencePoints:
        return reference_points(effort_response(model, scenario, trend), model.fishery, scenario)

    rising = trend and (scenario.creep_percent, scenario.trend_years)
    stock = (_bearing_on_it(model, scenario), scenario.productivity_percent)
    return model.memo(("reference", stock, scenario.cost_levers(), rising), find)


def long_run_effort(model: "OperatingModel", scenario: Scenario, effort: float) -> float:
    """The `effort`, or the less at which the stock settles under the last limits on catch and F.

    It is infinite for a catch limit above MSY with no effort cap, since that has no equilibrium.
    """
    response, rate = effort_response(model, scenario), scenario.final_rate
    catch = response.settled.limited_catch.sum(axis=(1, 2))
    f_limit = np.inf
    if rate:
        best = model.assessment.draws(scenario, None).population(np.ones(1)).last
        f_limit = float(np.mean(rate.given(best.f, best_curve(model, scenario).fmsy)))
    if (
        scenario.final("effort_cap") == np.inf
        and min(f_limit, scenario.final("catch_cap")) < np.inf
    ):
        effort = np.inf
    for values, limit in ((catch, scenario.final("catch_cap")), (response.f, f_limit)):
        rising = slice(values.argmax() + 1)
        effort = min(
            effort, np.interp(limit, values[rising], response.efforts[rising], right=np.inf)
        )
    return float(effort)


def best_curve(model: "OperatingModel", scenario: Scenario) -> Curve:
    """In the sea as it has been."""
    if closed_form := model.assessment.draws(scenario, None).curve:
        return closed_form
    curve = SettledCurve.of(effort_response(model, scenario.as_believed))
    own = model.status(scenario).benchmarks
    return replace(curve, msy_level=own.msy_level, fmsy=own.fmsy) if own else curve


def true_curve(model: "OperatingModel", scenario: Scenario) -> Curve:
    """Each future's own, where that can be had."""
    return draws_of(model, scenario).curve or best_curve(model, scenario)


def draws_of(model: "OperatingModel", scenario: Scenario) -> Draws:
    """A stock for each future, or the best estimate alone."""
    return model.assessment.draws(scenario, None if scenario.is_certain else scenario.futures)


def settled_under(model: "OperatingModel", scenario: Scenario, days: Floats) -> Harvest:
    """The best estimate's equilibrium under efforts by (periods, regions, runs).

    Zones are taken as one stock, whose catch they share by their effort.
    """
    population = model.assessment.draws(scenario, None).population(np.ones(days.shape[-1]))
    effort, premises = days.sum(axis=0), Premises(_sea(scenario))
    if model.has(features.SIZES):
        population.fished_as(long_run_practice(model.fishery, scenario))
    if model.has(features.DIVISIBLE):
        catch = population.settled(days.sum(axis=1, keepdims=True), premises).catch
        return Harvest.steady(catch * over(effort, effort.sum(axis=0)), effort)
    settled = population.settled(days, premises)
    return Harvest.steady(settled.catch, effort, settled.value)


def _sea(scenario: Scenario) -> float:
    return 1 + scenario.final("productivity_percent") / 100


def _follows_areas(model: "OperatingModel") -> bool:
    """A model with regions of its own keeps to the fleet's usual pattern among them."""
    return parts.is_divided(model) or model.has(features.FISHES_BY_AREA)


def _bearing_on_it(model: "OperatingModel", scenario: Scenario) -> object:
    """All that a response reads of a scenario, but for its premises."""
    split = parts.split(model, scenario).round(12).tolist() if _follows_areas(model) else None
    return scenario.affecting("equilibrium"), split


def _swept(model: "OperatingModel", scenario: Scenario, premises: Premises) -> EffortResponse:
    count = model.pace.interval_draws if premises.draws else None
    draws = model.assessment.draws(scenario.model_copy(update={"seed": 1}), count)
    sweep = draws.sweep(premises)
    copies, steps = sweep.in_one_period or draws.population, sweep.steps
    if parts.is_divided(model) and model.has(features.DIVISIBLE):
        steps = Sweep().steps  # zones have no closed form, so fewer efforts are tried
    if premises.draws:
        steps = FEW_EFFORTS

    def up_to(top: Floats) -> EffortResponse:
        efforts = np.outer(steps, top * np.ones(count or 1))
        if not (sweep.one_at_a_time and premises.draws):
            return _response(model, scenario, premises, sweep, copies, efforts)
        return stacked(
            [_response(model, scenario, premises, sweep, copies, each[None]) for each in efforts]
        )

    if sweep.top is not None:
        return up_to(sweep.top / _mean_reach(model, scenario))
    if premises.draws:
        best = effort_response(model, scenario)
        return up_to(2.5 * best.efforts[best.settled.catch.sum(axis=(1, 2)).argmax()])
    last_effort = model.status(scenario).effort or model.outset.effort
    for doublings in range(_MOST_DOUBLINGS):
        response = up_to(np.array([4 * last_effort * 2**doublings]))
        if response.settled.catch.sum(axis=(1, 2)).argmax() < 0.75 * len(steps):
            break
    return response


def _sector_shares(model: "OperatingModel", scenario: Scenario) -> Floats:
    return sector_shares(parts.split(model, scenario), model.habits.split)[None]


def _mean_reach(model: "OperatingModel", scenario: Scenario) -> float:
    """What a unit of the managed effort does to the stock, over the whole fishery's unit."""
    if not parts.is_divided(model):
        return 1.0
    reach = (_sector_shares(model, scenario) * model.fishery.division.reach).sum(axis=(0, 1))
    return float(reach @ parts.by_region(model, scenario))


def _response(
    model: "OperatingModel",
    scenario: Scenario,
    premises: Premises,
    sweep: Sweep,
    copies: Copies,
    efforts: Floats,
) -> EffortResponse:
    """`efforts` are (steps, stocks). They are the managed fleet's; the other sectors' stay."""
    usual_months = model.habits.shares.sum(axis=1, keepdims=True)
    pattern = parts.pattern(model, scenario)
    if sweep.in_one_period:
        usual_months, pattern = np.ones((1, 1)), pattern.sum(axis=0, keepdims=True)
    if _follows_areas(model):
        pattern = over(pattern, pattern.sum(axis=0), usual_months)
        pattern = pattern * parts.by_region(model, scenario)
    # Efforts are counted at the power that creep ends on, and the other sectors creep too.
    power, shares = np.array(premises.creep)[:, None, None], _sector_shares(model, scenario)
    each_year = np.repeat(shares, len(power), axis=0)
    stock = parts.as_fished(model, scenario, copies, len(efforts), each_year, power * usual_months)
    if model.has(features.SIZES):
        stock.fished_as(long_run_practice(model.fishery, scenario))
    days = pattern[..., None] * efforts.ravel()
    way_there = under_constant_efforts(stock, days, premises, sweep.years) if sweep.years else None
    end = stock.settled(days, premises)
    settled = Harvest.steady(end.catch, days.sum(axis=0), end.value)
    path = way_there[0] if way_there else settled
    if way_there:
        planned, one_year = shares[None], {name: each[None] for name, each in end.more.items()}
        path = parts.whole_harvest(model, scenario, path, way_there[1].more, planned, planned)
        settled = parts.whole_harvest(model, scenario, settled, one_year, planned, planned)
    weight = model.fishery.units.weight_per_catch
    by_stock = way_there[1].more.get("stocks value") if way_there else None
    return EffortResponse(
        efforts=efforts.ravel(),
        path=path,
        settled=settled,
        depletion=end.depletion,
        f=end.f,
        catch_rate=end.catch_rate * weight,
        catch_rates=np.moveaxis(end.catch_rates, -1, 0) * weight,
        relative_price=sweep.relative_price,
        stocks=efforts.shape[1],
        f01_effort=sweep.f01_effort,
        forecast=sweep.forecast,
        msy_f=sweep.msy_f,
        counted={name: end.more[name] for name in sweep.counts},
        path_values=None if by_stock is None else np.moveaxis(by_stock, -1, 0),
    )
