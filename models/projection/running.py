"""Running a scenario through the closed loop, and gathering its outcome."""

from copy import copy
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from ..assessments.assessment import Draws
from ..assessments.in_season import SeasonAdvice
from ..basics.arrays import MOST_YEARS, Floats, over, yearly_factors, yearly_growth, yearly_scores
from ..basics.batches import in_batches, part_of
from ..basics.giving_way import give_way
from ..conditions import Conditions
from ..features import DIVISIBLE, YEARLY_STOCK
from ..management.fleet import Fleet
from ..management.limits import Bound
from ..management.procedure import Procedure, Reviews
from ..outcome import Harvest, Outcome
from ..populations.population import Population
from ..scenario import Scenario
from ..schedules import steps_of
from ..simulation import Run, closed_loop, reviews_of
from . import parts
from .equilibrium import draws_of
from .managing import Management, habits_under, management_of

if TYPE_CHECKING:
    from ..operating_model import OperatingModel


def simulate(
    model: "OperatingModel", scenario: Scenario, beyond_horizon: bool = True, details: bool = True
) -> Outcome:
    """It is quicker without the years `beyond_horizon`, which only the NPV needs, and without the
    censuses' `details` of sizes.

    Where the draws are calibrated, the fit's own are projected too, in case they fare worse.
    """
    changing = scenario.changing_years(model.fishery, model.status(scenario).year)
    settled = min(model.pace.settling_years + changing, MOST_YEARS)
    years = max(scenario.years, settled) if beyond_horizon else scenario.years
    if scenario.is_certain:
        scenario = scenario.model_copy(update={"futures": 1})
    draws = draws_of(model, scenario)
    outcome = _projected(model, scenario, draws, years, details)
    if beyond_horizon:
        outcome = replace(outcome, held=slice(settled - model.pace.held_years, settled))
    if draws.as_fitted:
        as_fitted = _projected(model, scenario, draws.as_fitted, scenario.years)
        outcome = replace(outcome, depletion_as_fitted=as_fitted.depletion)
        if outcome.stocks and as_fitted.stocks:
            stocks = replace(outcome.stocks, depletion_as_fitted=as_fitted.stocks.depletion)
            outcome = replace(outcome, stocks=stocks)
    return outcome


def until_first_review(model: "OperatingModel", scenario: Scenario) -> tuple[Procedure, Reviews]:
    """The loop's own reviews, up to the year that is advised on. They need only the real record."""
    draws, year = draws_of(model, scenario), scenario.interim_years
    (procedure, _, fleet), conditions = set_up(model, scenario, draws, year + 1)
    last = population_of(model, scenario, draws, fleet, conditions).last
    procedure = replace(procedure, agreed=None)  # the advice is the rule's own
    reviews = reviews_of(procedure, last, conditions, fleet)
    assert reviews, "only a rule is reviewed"
    for earlier in range(year):
        reviews.limits(earlier)
    return procedure, reviews


def conditions_of(model: "OperatingModel", scenario: Scenario, years: int) -> Conditions:
    """Process and implementation error are lognormal with a mean of 1: exp(σz − σ²/2)."""

    def scores(purpose: str) -> Floats:
        if scenario.is_certain:
            return np.zeros((years, 1))
        return yearly_scores(scenario.seed, purpose, scenario.futures)[:years]

    def lognormal(purpose: str, sigma: float) -> Floats:
        if scenario.is_certain:
            return np.ones((years, 1))
        return yearly_factors(scenario.seed, purpose, scenario.futures, years, sigma)

    def growth(percent: float) -> Floats:
        return yearly_growth(percent, scenario.trend_years, years)[:, None]

    dates, shocks = model.years(scenario, years), steps_of(scenario.shock)
    sea = scenario.by_year("productivity_percent", model.fishery, dates)
    missing = scenario.implementation_error
    return Conditions(
        deviations=lognormal("process", scenario.process_error),
        productivity=1 + sea[:, None] / 100,
        shocks=np.array([[1 + shocks.get(year, 0) / 100] for year in dates]),
        misses=lognormal("implementation", missing) if missing else np.ones((years, 1)),
        power=growth(scenario.creep_percent) * growth(scenario.unseen_creep_percent),
        unseen=growth(scenario.unseen_creep_percent),
        hyperstability=np.array([scenario.hyperstability]),
        unreported=np.array([1 + scenario.unreported_percent / 100]),
        misjudged=scores("assessment"),
        errors=np.zeros((years, 1, 1, 1)),
    )


def set_up(
    model: "OperatingModel", scenario: Scenario, draws: Draws, years: int
) -> tuple[Management, Conditions]:
    advice = model.forecaster.advice(scenario, years) if model.forecaster else SeasonAdvice()
    habits = habits_under(model, scenario)
    management = management_of(model, scenario, years, habits, advice, draws)
    conditions = conditions_of(model, scenario, years)
    if draws.deviations:
        conditions = replace(conditions, deviations=draws.deviations(years))
    observes = management.trigger or management.procedure.strategy
    if draws.catch_rate_errors and observes and not scenario.is_certain:
        conditions = replace(conditions, errors=draws.catch_rate_errors(years))
    if draws.quotas:
        plan, conditions = draws.quotas(model, conditions)
        management = management._replace(procedure=replace(management.procedure, quotas=plan))
    return management, conditions


def population_of(
    model: "OperatingModel",
    scenario: Scenario,
    draws: Draws,
    fleet: Fleet,
    conditions: Conditions,
    repeats: int = 1,
) -> Population:
    """Creep is the same for every sector."""
    others_pace = conditions.power[:, None] * model.habits.shares.sum(axis=1, keepdims=True)
    return parts.as_fished(model, scenario, draws.population, repeats, fleet.by_sector, others_pace)


def _projected(
    model: "OperatingModel", scenario: Scenario, draws: Draws, years: int, details: bool = False
) -> Outcome:
    detailed_years = scenario.years if details else 0
    (procedure, trigger, fleet), conditions = set_up(model, scenario, draws, years)
    if batches := draws.batches:

        def run_of(part: slice) -> Run:
            theirs = replace(procedure, caps=[each.for_futures(part) for each in procedure.caps])
            population = batches.population(part)
            own = part_of(conditions, part)
            return closed_loop(population, theirs, trigger, copy(fleet), own, detailed_years)

        run = in_batches(run_of, scenario.futures, batches.multiple)
    else:
        population = population_of(model, scenario, draws, fleet, conditions)
        run = closed_loop(population, procedure, trigger, copy(fleet), conditions, detailed_years)
    give_way()
    outcome = outcome_of(model, scenario, run, fleet, conditions.power)
    return draws.describe(outcome, run, conditions.power) if draws.describe else outcome


def outcome_of(
    model: "OperatingModel", scenario: Scenario, run: Run, fleet: Fleet, power: Floats
) -> Outcome:
    def by_future(values: Floats) -> Floats:
        return np.moveaxis(values, -1, 0)

    fished, stock, shown = run.fished, run.stock, slice(scenario.years)
    open_rate = stock.index[shown] * power[shown]
    rate = over(fished.catch[shown].sum(axis=1), fished.effort[shown].sum(axis=1), open_rate)
    active, allowed = (
        each[:1] if (each == each[:1]).all() else each
        for each in (by_future(fished.active), by_future(fished.allowed.sum(axis=1, keepdims=True)))
    )
    harvest = Harvest(
        catch=by_future(fished.catch),
        valued_catch=by_future(fished.value),
        effort=by_future(fished.effort),
        planned_effort=fleet.plan.effort * active * allowed,
        boats=fleet.boats.staying * active if fleet.boats else None,
    )
    more = stock.more | run.details
    counted = {name: each[shown].T for name, each in more.items() if each.ndim == 2}
    zones = None
    if parts.is_divided(model) and model.has(DIVISIBLE):
        zones = by_future(stock.more["depletion"][shown]).copy()
    shares, planned = fleet.by_sector[None], fleet.plan.by_sector[None]
    if fleet.allocation:
        mixes = map(fleet.allocation.mix, range(len(fished.allowed)), fished.allowed)
        shares = planned = by_future(np.array(list(mixes)))
    harvest = parts.whole_harvest(model, scenario, harvest, stock.more, shares, planned)
    if scenario.limits_sizes:  # a boat's catch rate is of what it lands
        rate = rate * harvest.first(scenario.years).share_landed.T
    unfished = model.in_season & ~fleet.means_to_fish
    if fleet.boats:  # a fishery that has no boats left is not closed
        unfished[fleet.boats.bought_out] = False
    idle = fleet.plan.closed[shown] | unfished[shown]
    carries_over, bound = model.status(scenario).carries_over, fished.bound[shown].T
    has_f, by_effort = model.has(*YEARLY_STOCK), (bound <= Bound.EFFORT).mean(axis=0) > 0.5
    return Outcome(
        years=model.years(scenario, scenario.years),
        biomass=stock.biomass[shown].T,
        unfished=run.last.unfished if carries_over else stock.unfished[shown].T,
        last_biomass=run.last.biomass,
        catch_rate=rate.T * model.fishery.units.weight_per_catch,
        harvest=harvest,
        closed=np.moveaxis(fished.closed[shown], -1, 0),
        planned_closed=np.asarray(idle.all(axis=0)),
        planned_closed_by_year=idle,
        effort_without_room=fleet.without_room[shown] * by_effort,
        f=stock.f[shown].T if has_f else None,
        last_f=run.last.f if has_f else None,
        bound=bound,
        short=fished.short[shown].T,
        zone_depletion=zones,
        eggs=counted.get("eggs"),
        counted=counted,
        kept_per_trip=by_future(more["kept_per_trip"]) if "kept_per_trip" in more else None,
        watched={name: each[shown].T for name, each in run.watched.items()},
    )
