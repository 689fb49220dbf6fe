"""The annual model run forward under a scenario, all futures at once."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from ..basics.arrays import Floats, Indices, random_stream
from ..populations.production import next_level
from ..scenario import MOST_YEARS, Scenario
from .caps import Plan, Ramp, yearly_growth
from .season import FishedSeason

HIGHEST_HARVEST_RATE = 0.95
_LOWEST_LEVEL = 1e-9  # a collapsed stock, kept above nil so that its logarithm exists


@dataclass(frozen=True)
class Stocks:
    """One stock for each future, as it stands after the last catch."""

    r: Floats
    k: Floats
    p: Floats
    q: Floats  # harvest rate for each unit of effort, at the last year's fishing power
    biomass: Floats
    last_biomass: Floats  # a year earlier, before the last catch


@dataclass(frozen=True)
class Management:
    """A scenario's rules. Catch rates are in catch per effort, at the last year's fishing power."""

    plan: Plan
    season: FishedSeason
    triggers: Floats  # by year
    ramp: Ramp | None
    last_effort: float
    last_observed_rate: float
    observation_sigma: float


@dataclass(frozen=True)
class Projection:
    """(futures, years)."""

    biomass: Floats
    catch: Floats
    effort: Floats
    open_rate: Floats  # what a unit of effort would take, whether or not any is fished
    stops: Indices


@lru_cache(maxsize=4)
def yearly_luck(seed: int, purpose: str, futures: int) -> Floats:
    """Standard normal scores, (years, futures). They are shared, so they cannot be changed."""
    scores = random_stream(seed, purpose).standard_normal((futures, MOST_YEARS)).T.copy()
    scores.flags.writeable = False
    return scores


def grow(stocks: Stocks, biomass: Floats, catch: Floats) -> Floats:
    level = next_level(biomass / stocks.k, catch / stocks.k, stocks.r, stocks.p)
    return np.maximum(level, _LOWEST_LEVEL) * stocks.k


def project(stocks: Stocks, rules: Management, scenario: Scenario) -> Projection:
    """C = min(q E Σ share × relative rate, 0.95) B, over the months fished, up to the catch cap.

    Each year's opening biomass is multiplied by exp(σz − σ²/2), and the fleet observes
    q B exp(σ_fit z') with one error a year.
    """
    futures, season, sigma = len(stocks.r), rules.season, scenario.process_error
    years = len(rules.plan.effort)
    shocks = np.exp(sigma * yearly_luck(scenario.seed, "process", futures)[:years] - sigma**2 / 2)
    errors = np.exp(
        rules.observation_sigma * yearly_luck(scenario.seed, "observation", futures)[:years]
    )
    power = yearly_growth(scenario.creep_percent, scenario.years, years)
    biomass, catch, effort = np.empty((3, years, futures))
    stops = np.empty((years, futures), dtype=np.intp)

    opening = stocks.biomass
    observed = np.full(futures, rules.last_observed_rate)
    allowed = np.full(futures, rules.last_effort)
    for year, (planned, catch_cap) in enumerate(
        zip(rules.plan.effort, rules.plan.catch, strict=True)
    ):
        biomass[year] = stock = opening * shocks[year]
        share = np.ones(futures)
        if rules.ramp:
            share = rules.ramp.share_of_cap(observed, allowed, planned)
        allowed = planned * share
        observed = stocks.q * stock * errors[year]

        stop = season.trigger_stop(observed, rules.triggers[year])
        usual_catch = stocks.q * power[year] * allowed * stock
        taken = np.minimum(usual_catch * season.catch_by[stop], HIGHEST_HARVEST_RATE * stock)
        fished = season.effort_by[stop]
        if np.isfinite(catch_cap):
            cap = catch_cap * share
            over = taken > cap
            stop[over], fished[over] = season.catch_cap_stop(cap[over] / usual_catch[over])
            taken = np.minimum(taken, cap)
        stop[share == 0] = 0

        catch[year], effort[year] = taken, allowed * fished
        stops[year] = stop if planned > 0 else season.length
        opening = grow(stocks, stock, taken)

    open_rate = stocks.q * power[:, None] * biomass
    return Projection(biomass.T, catch.T, effort.T, open_rate.T, stops.T)


def constant_effort_catches(stocks: Stocks, efforts: Floats) -> Floats:
    """One stock's catches under each effort, with no luck and no creep: (efforts, years)."""
    harvest_rate = np.minimum(stocks.q * efforts, HIGHEST_HARVEST_RATE)
    catches = np.empty((len(efforts), MOST_YEARS))
    biomass = stocks.biomass
    for year in range(MOST_YEARS):
        catches[:, year] = harvest_rate * biomass
        biomass = grow(stocks, biomass, catches[:, year])
    return catches
