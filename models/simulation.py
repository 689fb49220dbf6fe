"""The closed loop (Punt and others 2016), for any population and for many futures at once.

Each year the procedure sets limits from what has been observed, and the fleet fishes the
population within them, period by period. The last axis of every array runs over futures.
"""

from dataclasses import dataclass

import numpy as np

from .basics.arrays import MOST_YEARS, Flags, Floats
from .conditions import Conditions
from .management.fleet import Fished, Fleet
from .management.observer import Observer
from .management.procedure import Limits, Procedure, share_within
from .management.triggers import Trigger
from .outcome import Harvest, Premises
from .populations.population import Census, Environment, Fishable, Population


@dataclass(frozen=True)
class Run:
    last: Census  # of the last year with data
    stock: Census  # by year
    fished: Fished
    watched: dict[str, Floats]  # what a rule saw and set, by year


def closed_loop(
    population: Population,
    procedure: Procedure,
    trigger: Trigger | None,
    fleet: Fleet,
    conditions: Conditions,
) -> Run:
    years, futures = conditions.deviations.shape
    fished, censuses = Fished.nothing(*fleet.habits.shares.shape, futures, years), []
    strategy, census, advised = procedure.strategy, population.last, np.zeros((2, years, futures))
    observer = strategy and Observer(strategy.knowledge, census, conditions, fleet.habits.shares)
    standing = strategy.in_force if strategy else Limits(*np.full((2, 1), np.inf))
    for year in range(years):
        population.begin_year(conditions.environment(year))
        opening = population.opening()
        crowding = conditions.crowding(opening or census, population.last)
        hidden = crowding * conditions.unseen[year]
        if strategy and observer and procedure.reviews(year):
            if opening and not strategy.knowledge.lag:
                observer.record(year, opening, hidden, None)
            limit = strategy.decide(observer.seen(year, standing.catch))
            standing = procedure.reviewed(year, limit, standing)
        advised[0, year], advised[1, year] = limits = procedure.within_caps(year, standing)
        taken_as = Limits(*(limit * conditions.misses[year] for limit in limits))
        season = fished.of_year(year)
        fish_season(population, year, taken_as, trigger, fleet, conditions, season, crowding)
        fleet.end_year(year, season)
        censuses.append(census := population.end_year())
        if observer:
            observer.record(year, census, hidden, season.catch.sum(axis=0))
    watched = observer.watched | {"effort": advised[0], "catch": advised[1]} if observer else {}
    return Run(population.last, Census.by_year(censuses), fished, watched)


def fish_season(
    population: Fishable,
    year: int,
    limits: Limits,
    trigger: Trigger | None,
    fleet: Fleet,
    conditions: Conditions,
    season: Fished,
    crowding: Floats | float = 1.0,
) -> None:
    """Fills in `season`. Fishing stops part of the way through a period at a catch cap."""
    catch, value, fished = season.catch, season.value, season.effort
    power, intended = conditions.power[year] * crowding, fleet.means_to_fish[year]
    whole = conditions.unreported.item()
    has_quota, errors = np.isfinite(limits.catch).any(), np.exp(conditions.errors[year])
    errors = errors * (conditions.unseen[year] * crowding).astype(errors.dtype)
    felt = power * whole  # by the stock
    stopped = None if limits.effort.all() else np.broadcast_to(limits.effort == 0, catch.shape)
    left, breached, in_season = limits.catch, None, intended.any(axis=1).tolist()
    for period, effort in enumerate(fleet.by_period(year, limits.effort)):
        if not in_season[period]:
            population.rest(period)
            continue
        shut = _either(stopped, None if trigger and trigger.always_open[period] else breached)
        if shut is not None:
            effort = fleet.shut_out(effort, shut)
        effort = fleet.deploy(year, period, effort, population, power)
        (landed, worth), share = population.would_catch(period, effort * felt), None
        if whole != 1:
            landed, worth = landed / whole, worth if worth is None else worth / whole
        if has_quota and (share := share_within(left, wanted := _in_all(landed))) is not None:
            effort, landed, worth = (
                effort * share,
                landed * share,
                worth if worth is None else worth * share,
            )
            stopped = _either(stopped, (share < 1)[None].repeat(len(catch), axis=0))
            shut = _either(shut, stopped)
        if has_quota:
            left = np.maximum(left - wanted, 0)
        population.take(period, share)
        catch += landed
        value += landed if worth is None else worth
        fished += effort
        if shut is not None:
            season.closed[period] = shut
        if trigger and trigger.reviewed[period]:
            observed = population.catch_rate(period) * errors[period % len(errors)]
            breached = _either(breached, trigger.breached(year, period, observed, effort))
    np.minimum(catch, limits.catch, out=catch)  # so that no rounding passes the cap
    np.logical_and(season.closed, intended[..., None], out=season.closed)


def _in_all(catch: Floats) -> Floats:
    return np.asarray(catch[0] if len(catch) == 1 else catch.sum(axis=0))


def _either(one: Flags | None, other: Flags | None) -> Flags | None:
    """None stands for nowhere, and spares most periods this work."""
    return one if other is None else other if one is None else one | other


def under_constant_efforts(
    population: Population, effort: Floats, premises: Premises, years: int = MOST_YEARS
) -> tuple[Harvest, Census]:
    """With no management or error. `effort` is (periods, regions, futures)."""
    (catch, value), censuses = np.zeros((2, years, *effort.shape[1:])), []
    for year, power in enumerate(premises.power(years)):
        population.begin_year(Environment(year, 1.0, premises.productivity))
        for period, days in enumerate(effort * power):
            landed, worth = population.would_catch(period, days)
            population.take(period)
            catch[year] += landed
            value[year] += landed if worth is None else worth
        censuses.append(population.end_year())
    days = effort.sum(axis=0).T[:, None]
    path = Harvest(np.moveaxis(catch, -1, 0), np.moveaxis(value, -1, 0), days, days)
    return path, Census.by_year(censuses)
