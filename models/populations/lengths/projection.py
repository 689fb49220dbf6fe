"""The length-and-region stock run forward under a scenario."""

from dataclasses import dataclass

import numpy as np

from ...basics.arrays import Flags, Floats, random_stream
from ...management.projection import yearly_luck
from ...management.regions import RegionalRules, displace
from ...scenario import Scenario
from .biology import Biology
from .equilibrium import Equilibrium, harvest_rate, relative_recruits
from .numbers import Population, Singles
from .parameters import Parameters


@dataclass(frozen=True)
class Luck:
    recruitment: Floats  # (years, futures), as multipliers
    observation: Singles  # (years, periods, regions, futures), as log errors

    @classmethod
    def of(cls, scenario: Scenario, years: int, observation_sd: Floats) -> "Luck":
        """Recruitment is multiplied by exp(σz − σ²/2). `observation_sd` is (periods, regions)."""
        futures, sigma = scenario.futures, scenario.process_error
        scores = yearly_luck(scenario.seed, "process", futures)
        errors = np.empty((years, *observation_sd.shape, futures), np.float32)
        for year in range(years):
            stream = random_stream(scenario.seed, f"observation {year}")
            drawn = stream.standard_normal((futures, *observation_sd.shape), np.float32)
            errors[year] = np.moveaxis(drawn * observation_sd.astype(np.float32), 0, -1)
        return cls(np.exp(sigma * scores[:years] - sigma**2 / 2), errors)

    def take(self, futures: slice) -> "Luck":
        return Luck(self.recruitment[..., futures], self.observation[..., futures])


@dataclass(frozen=True)
class Projection:
    """The last axis runs over futures."""

    biomass: Floats  # (years, futures), the year's mean
    open_rate: Floats  # what a unit of effort would take, in the fleet's usual pattern
    catch: Floats  # (years, regions, futures)
    value: Floats
    effort: Floats
    closed: Flags  # (years, periods, regions, futures)


def project(
    engine: type[Population],
    biology: Biology,
    parameters: Parameters,
    start: Equilibrium,
    rules: RegionalRules,
    rng: Luck,
) -> Projection:
    """Each period: recruit, fish, die, grow, move. The catch is u B.

    The fleet observes q B (1 − u/2) exp(ε) in each region and period. A region is shut from the
    period after the first in which that is under its trigger, until the year ends.
    """
    population, usual = engine(biology, parameters, start.numbers), biology.effort_share
    years, periods, regions, futures = rng.observation.shape
    biomass, open_rate = np.zeros((2, years, futures))
    catch, value, effort = np.zeros((3, years, regions, futures))
    closed = np.zeros(rng.observation.shape, dtype=bool)

    eggs, allowed = start.year.eggs, np.full(futures, rules.last_effort)
    observed = np.tensordot(usual, start.year.catch_rates)
    for year in range(years):
        recruitment = relative_recruits(eggs / start.unfished.eggs, parameters.steepness)
        recruitment *= rng.recruitment[year]
        share, planned = np.ones(futures), rules.plan.effort[year]
        if rules.ramp:
            share = rules.ramp.share_of_cap(observed, allowed, planned)
        allowed, stopped = planned * share, share == 0
        quota = rules.plan.catch[year] * share if np.isfinite(rules.plan.catch[year]) else None
        eggs, breached = np.zeros(futures), np.zeros((regions, futures), dtype=bool)

        for period in range(periods):
            census = population.recruit(parameters.recruits[period] * recruitment)
            shut = (breached & ~rules.always_open[period]) | stopped
            days = rules.shares[period, :, None] * allowed
            if shut.any():
                days = displace(days, shut, rules.effort_moves)
            q = parameters.catchability[period]
            rate = harvest_rate(q * rules.power[year] * days)
            if quota is not None:
                over = _hold_to_quota(rate, days, census.biomass, quota, q * rules.power[year])
                stopped, shut = stopped | over, shut | over
            population.advance(period, rate)

            catch_rate = q * census.biomass * (1 - rate / 2)
            if rules.triggers[year, period].any():
                seen = catch_rate * np.exp(rng.observation[year, period])
                breached |= (seen < rules.triggers[year, period, :, None]) & (days > 0)
            closed[year, period] = shut & (rules.shares[period, :, None] * planned > 0)
            catch[year] += rate * census.biomass
            value[year] += rate * census.value
            effort[year] += days
            biomass[year] += census.biomass.sum(axis=0) / periods
            open_rate[year] += usual[period] @ catch_rate
            eggs += census.eggs
        if rules.ramp:
            observed = open_rate[year] * np.exp(np.tensordot(usual, rng.observation[year]))
    return Projection(biomass, open_rate * rules.power[:, None], catch, value, effort, closed)


def _hold_to_quota(rate: Floats, days: Floats, biomass: Floats, quota: Floats, q: Floats) -> Flags:
    """Cuts `rate` and `days` to what is left of `quota`, and takes the catch off it, in place.

    Every region loses the same share of its catch, and E = u / (q (1 − u/2)).
    """
    wanted = (rate * biomass).sum(axis=0)
    over: Flags = wanted > quota
    rate[:, over] *= quota[over] / wanted[over]
    days[:, over] = (rate / (q * (1 - rate / 2)))[:, over]
    quota -= np.minimum(wanted, quota)
    return over
