"""The stock run forward. It is managed by the month, even if it runs by the week."""

from dataclasses import dataclass

import numpy as np

from ...basics.arrays import Flags, Floats, Indices, random_stream
from ...management.projection import yearly_luck
from ...management.regions import RegionalRules
from ...scenario import Scenario
from .dynamics import Dynamics, State, catch_of


@dataclass(frozen=True)
class Projection:
    """(years, futures)."""

    biomass: Floats  # the year's mean
    catch: Floats
    effort: Floats
    open_rate: Floats  # what a unit of effort would take, in the fleet's usual pattern
    closed: Flags  # (years, months, futures)


def months_of(periods: int, months: int = 12) -> Indices:
    """The month that holds each period's middle."""
    return ((np.arange(periods) + 0.5) * months / periods).astype(int)


def by_period(shares: Floats, periods: int) -> Floats:
    month = months_of(periods, len(shares))
    return np.asarray(shares[month] / np.bincount(month)[month])


def rates_of(biomass: Floats, q: Floats, fishing: Floats) -> Floats:
    """Catch over effort, q B (1 − exp(−F)) / F, which is q B where nobody fishes."""
    return np.asarray(q * catch_of(biomass, fishing + 1e-12) / (fishing + 1e-12))


def project(
    dynamics: Dynamics,
    state: State,
    rules: RegionalRules,
    usual: Floats,
    last_rate: Floats,
    error: float,
    scenario: Scenario,
) -> Projection:
    """The fleet observes each month's catch rate with lognormal `error`.

    Fishing stops from the month after the first that is under its trigger, until the year ends.
    `usual` is each period's share of effort, with no closures.
    """
    stocks, futures, sigma = dynamics.stocks, scenario.futures, scenario.process_error
    years, months = rules.triggers.shape[:2]
    month_of, shares = months_of(len(usual), months), by_period(rules.shares[:, 0], len(usual))
    rng = np.exp(sigma * yearly_luck(scenario.seed, "process", futures) - sigma**2 / 2)
    biomass, catch, effort, open_rate = np.zeros((4, years, futures))
    closed = np.zeros((years, months, futures), dtype=bool)
    observed, allowed = last_rate, np.full(futures, rules.last_effort)
    counts, weights, fishing = np.empty((3, len(usual), futures))
    for year, planned in enumerate(rules.plan.effort):
        share = (
            rules.ramp.share_of_cap(observed, allowed, planned) if rules.ramp else np.ones(futures)
        )
        allowed, stopped, breached = planned * share, share == 0, np.zeros(futures, dtype=bool)
        quota = rules.plan.catch[year] * share if np.isfinite(rules.plan.catch[year]) else None
        joining = stocks.timing * dynamics.recruits(state.spawners) * rng[year]
        numbers, weight, q = state.numbers, state.biomass, stocks.q * rules.power[year]
        errors = np.ones((months, futures))
        if rules.ramp or rules.triggers[year].any():
            scores = random_stream(scenario.seed, f"observation {year}").standard_normal(
                (futures, months)
            )
            errors = np.exp(error * scores.T)
        for month in range(months):
            shut, periods = (
                stopped | (breached & ~rules.always_open[month]),
                np.flatnonzero(month_of == month),
            )
            for at in periods:
                counts[at], weights[at] = numbers + joining[at], weight + joining[at]
                fishing[at] = q[at] * shares[at] * allowed * ~shut
                if quota is not None:
                    over = catch_of(weights[at], fishing[at]) > quota
                    fishing[at, over] = -np.log1p(-quota[over] / weights[at, over])
                    quota = np.maximum(quota - catch_of(weights[at], fishing[at]), 0)
                    stopped, shut = stopped | over, shut | over
                numbers, weight = dynamics.survive(
                    counts[at], weights[at], np.exp(-stocks.m - fishing[at])
                )
            if rules.shares[month, 0] * planned > 0:
                closed[year, month] = shut
                if trigger := rules.triggers[year, month, 0]:
                    rate = rates_of(weights[periods], stocks.q[periods], fishing[periods]).mean(
                        axis=0
                    )
                    breached |= (rate * errors[month] < trigger) & ~shut
        state = State(numbers, weight, dynamics.relative(dynamics.spawned(counts, fishing)))
        biomass[year], catch[year] = weights.mean(axis=0), catch_of(weights, fishing).sum(axis=0)
        effort[year], rates = (fishing / q).sum(axis=0), rates_of(weights, stocks.q, fishing)
        open_rate[year], observed = (
            usual @ rates * rules.power[year],
            usual @ (rates * errors[month_of]),
        )
    return Projection(biomass, catch, effort, open_rate, closed)
