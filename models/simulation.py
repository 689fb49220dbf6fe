"""The closed loop (Punt and others 2016), for any population and for many futures at once.

Each year the procedure sets limits from what has been observed, and the fleet fishes the
population within them, period by period. The last axis of every array runs over futures.
"""

from dataclasses import dataclass
from functools import partial

import numpy as np

from .basics.arrays import MOST_YEARS, Flags, Floats, over
from .basics.giving_way import give_way
from .conditions import Conditions
from .management.fleet import Fished, Fleet
from .management.limits import Bound
from .management.observer import Observer
from .management.procedure import Procedure, Reviews
from .management.quotas import QuotaYears
from .management.solver import Allowance, Solver
from .management.triggers import Trigger
from .outcome import Harvest, Premises
from .populations.population import Census, Censuses, Environment, Fishable, Population

_FILLED = 0.99  # of a catch limit


@dataclass(frozen=True)
class Run:
    last: Census  # of the last year with data
    stock: Census  # by year
    fished: Fished
    watched: dict[str, Floats]  # what a rule saw and set, by year
    details: dict[str, Floats]  # of the censuses, in the first years
    quotas: QuotaYears | None = None


def closed_loop(
    population: Population,
    procedure: Procedure,
    trigger: Trigger | None,
    fleet: Fleet,
    conditions: Conditions,
    detailed_years: int = 0,
    exact_years: int | None = None,
) -> Run:
    years, futures = conditions.deviations.shape
    fished, censuses, details = Fished.nothing(fleet, futures, years), Censuses(years), []
    census = population.last
    reviews = reviews_of(procedure, census, conditions, fleet)
    population.is_measured = reviews is not None
    solver = Solver(population, fleet, conditions.unreported.item(), exact_years)
    quotas = None
    if procedure.quotas and population.mixed:
        quotas = QuotaYears(procedure.quotas, population.mixed)
    for year in range(years):
        if retention := procedure.caps[year].retention:
            population.fished_as(fleet.practice(year, retention))
        population.begin_year(conditions.environment(year))
        opening = population.opening() if reviews or conditions.is_hyperstable else None
        crowding = conditions.crowding(opening or census, population.last)
        hidden = crowding * conditions.unseen[year]
        if reviews and opening and not reviews.observer.lag:
            reviews.observer.record(year, opening, hidden, None)
        limits = reviews.limits(year) if reviews else procedure.caps[year]
        if quotas:
            limits = limits._replace(quotas=quotas.quotas(year))
        season = fished.of_year(year)
        miss, fishing_power = conditions.misses[year], conditions.power[year] * crowding
        usual = procedure.usual_effort[year] * miss
        terms = (year, trigger, fleet, conditions, crowding)
        rehearse = partial(_rehearsal, population, *terms) if trigger else None
        allowance = solver.allowance(year, limits.times(miss), usual, fishing_power, rehearse)
        at_most = usual if limits.effort is None else limits.effort * miss
        season.allowed[:], season.bound[:] = over(allowance.effort, at_most, 1.0), allowance.bound
        fleet.share_out(year, allowance.effort, population)
        fish_season(population, year, allowance, trigger, fleet, conditions, season, crowding)
        fleet.end_year(year, season)
        give_way()
        census = population.end_year()
        censuses.record(year, census)
        if census.details and year < detailed_years:
            details.append(census.details())
        if quotas and allowance.stopped:
            quotas.record(year, allowance.stopped)
        if reviews:
            counted = season.catch.sum(axis=0) + census.more.get("set_aside", 0)
            reviews.observer.record(year, census, hidden, counted)
    watched = reviews.watched(futures) if reviews else {}
    names = details[0] if details else ()
    by_year = {name: np.array([each[name] for each in details]) for name in names}
    return Run(population.last.figures, censuses.by_year, fished, watched, by_year, quotas)


def reviews_of(
    procedure: Procedure, last: Census, conditions: Conditions, fleet: Fleet
) -> Reviews | None:
    if not procedure.strategy:
        return None
    knowledge = procedure.strategy.knowledge
    return Reviews(procedure, Observer(knowledge, last, conditions, fleet.habits.shares))


def _rehearsal(
    population: Population,
    year: int,
    trigger: Trigger | None,
    fleet: Fleet,
    conditions: Conditions,
    crowding: Floats,
    effort: Floats,
) -> tuple[Fished, Census]:
    twin, season = population.twin(), Fished.nothing(fleet, effort.shape[1])
    allowance = Allowance(effort, Bound.EFFORT)
    fish_season(twin, year, allowance, trigger, fleet, conditions, season, crowding)
    return season, twin.end_year()


def fish_season(
    population: Fishable,
    year: int,
    allowance: Allowance,
    trigger: Trigger | None,
    fleet: Fleet,
    conditions: Conditions,
    season: Fished,
    crowding: Floats | float = 1.0,
) -> None:
    """Fills in `season`. Fishing stops part of the way through a period at a catch limit.

    A limit that is filled is no closure, even where the fleet has raced for it.
    """
    catch, value, fished, has_prices = season.catch, season.value, np.zeros(1), False
    fishing_power = conditions.power[year] * crowding * fleet.relative_power(year, allowance.effort)
    intended, has_effort = fleet.means_to_fish[year], allowance.effort.any(axis=0)
    removals_per_landing = conditions.unreported.item()
    if trigger:
        errors = np.exp(conditions.errors[year])
        errors = errors * (conditions.unseen[year] * crowding).astype(errors.dtype)
    removing_power = fishing_power * removals_per_landing
    stopped = None if has_effort.all() else np.broadcast_to(~has_effort, catch.shape)
    left, breached, in_season = allowance.catch, None, intended.any(axis=1).tolist()
    is_one_period = population.fishes_yearly and not (trigger or fleet.responds)
    if is_one_period:
        by_period, in_season = fleet.in_year(year, allowance.effort)[None], [any(in_season)]
    else:
        by_period = fleet.by_period(year, allowance.effort)
    for period, effort in enumerate(by_period):
        give_way()
        if not in_season[period]:
            population.rest(period)
            continue
        shut = _either(stopped, None if trigger and trigger.always_open[period] else breached)
        if shut is not None:
            effort = fleet.shut_out(effort, shut)
        effort = fleet.deploy(year, period, effort, population, fishing_power)
        landings, share = population.would_catch(period, effort * removing_power), None
        if removals_per_landing != 1:
            landings = landings.times(1 / removals_per_landing)
        if left is not None:
            wanted = _in_all(landings.catch)
            share = _share_within(left, wanted)
            left = np.maximum(left - wanted, 0)
        if share is not None:
            effort, landings = effort * share, landings.times(share)
        population.take(period, share)
        catch += landings.catch
        if landings.value is not None:
            value += landings.value
            has_prices = True
        fished = fished + effort  # which most futures share, so that it often stays small
        if shut is not None:
            season.closed[slice(None) if is_one_period else period] = shut
        if trigger and trigger.reviewed[period]:
            observed = population.catch_rate(period) * errors[period % len(errors)]
            breached = _either(breached, trigger.breached(year, period, observed, effort))
    season.effort[:], value[:] = fished, value if has_prices else catch
    if stopped is not None or breached is not None:
        np.logical_and(season.closed, intended[..., None], out=season.closed)
    if allowance.catch is not None:
        season.short[:] = _in_all(catch) < _FILLED * allowance.catch
    if fleet.races and left is not None:
        season.bound[:] = np.where(left == 0, Bound.CATCH, season.bound)
        season.allowed[:] *= np.where(
            left == 0, over(_in_all(season.effort), allowance.effort[0]), 1
        )


def _share_within(left: Floats, wanted: Floats) -> Floats | None:
    """The share of a period that is fished before a catch cap is reached. None if it is not.

    Both are by future. The catch comes evenly through the period.
    """
    reached = wanted > left
    if not reached.any():
        return None
    return np.divide(left, wanted, out=np.ones(len(wanted)), where=reached)


def _in_all(catch: Floats) -> Floats:
    return np.asarray(catch[0] if len(catch) == 1 else catch.sum(axis=0))


def _either(one: Flags | None, other: Flags | None) -> Flags | None:
    """None stands for nowhere, and spares most periods this work."""
    return one if other is None else other if one is None else one | other


def under_constant_efforts(
    population: Population, effort: Floats, premises: Premises, years: int = MOST_YEARS
) -> tuple[Harvest, Census]:
    """With no management or error. `effort` is (periods, regions, futures)."""
    (catch, value), censuses = np.zeros((2, years, *effort.shape[1:])), Censuses(years)
    if population.fishes_yearly:
        effort = effort.sum(axis=0, keepdims=True)
    for year, power in enumerate(premises.power(years)):
        give_way()
        population.begin_year(Environment(year, 1.0, premises.productivity))
        for period, days in enumerate(effort * power):
            landings = population.would_catch(period, days)
            population.take(period)
            catch[year] += landings.catch
            value[year] += landings.worth
        censuses.record(year, population.end_year())
    days = effort.sum(axis=0).T[:, None]
    path = Harvest(np.moveaxis(catch, -1, 0), np.moveaxis(value, -1, 0), days, days)
    return path, censuses.by_year
