"""What every future shares: growth, weight, eggs, price and the fleet's habits."""

import math
from dataclasses import dataclass
from functools import reduce
from statistics import NormalDist

import numpy as np

from ...basics.arrays import Floats
from ...basics.months import MONTHS, year_from
from ...fishery import Fishery
from .settings import Growth, Settings

FEMALE = 1
_FORGOTTEN = 1e-4  # the share of a cohort at which it no longer counts


@dataclass(frozen=True, eq=False)
class Biology:
    lengths: Floats
    growth: Floats  # (periods, sexes, regions, to length, from length)
    weight: Floats  # (sexes, lengths), in the unit of catch
    value: Floats  # the same, weighted by its price over the fishery's price
    eggs: Floats  # (regions, lengths), of one female in one period
    recruit_lengths: Floats  # (lengths,), the share of recruits that join each sex at each length
    effort_share: Floats  # (periods, regions), adding up to 1
    lifespan: int  # the years that it takes to fill an empty stock
    edges: Floats  # of the classes, whose middles are the `lengths`
    mature: Floats  # (regions, lengths), the share of females

    @classmethod
    def of(cls, settings: Settings, fishery: Fishery) -> "Biology":
        lengths = settings.lengths.first + settings.lengths.step * np.arange(settings.lengths.count)
        sexes = (settings.male, settings.female)
        grams = np.array([sex.weight.a * lengths**sex.weight.b for sex in sexes])

        def by_region(growth: Growth, month: str) -> list[Floats]:
            return [growth_matrix(lengths, growth, place, month) for place in settings.latitude]

        months = year_from(fishery.season.first_month)
        monthly = [np.array([by_region(sex.growth, month) for sex in sexes]) for month in months]
        step = fishery.season.months_in_period
        growth = [reduce(np.matmul, monthly[at : at + step][::-1]) for at in range(0, 12, step)]
        by_period = np.array(settings.fishing.effort_by_period).T
        effort = by_period / by_period.sum(axis=0) * settings.fishing.effort_by_region
        weight = grams / settings.grams_per_catch
        return cls(
            lengths=lengths,
            growth=np.array(growth),
            weight=weight,
            value=weight * _relative_price(grams, settings, fishery),
            eggs=_eggs(lengths, settings),
            recruit_lengths=_recruit_lengths(lengths, settings) / len(sexes),
            effort_share=effort / effort.sum(),
            edges=np.append(lengths, lengths[-1] + settings.lengths.step)
            - settings.lengths.step / 2,
            mature=_mature(lengths, settings),
            lifespan=1
            + math.ceil(-math.log(_FORGOTTEN) / 12 / settings.natural_mortality.estimate),
        )


def growth_matrix(lengths: Floats, growth: Growth, latitude: float, month: str) -> Floats:
    """A normal spread over every length, renormalised, about l + max(0, (L∞ − l)(1 − e^(−k/12))).

    k is the yearly rate in the middle of the month. Columns are the lengths before growing.
    """
    angle = 2 * np.pi * (MONTHS.index(month) + 0.5) / 12
    rate = growth.k + growth.per_degree * (latitude - growth.at_latitude)
    rate += growth.cos * np.cos(angle) + growth.sin * np.sin(angle)
    room = np.maximum(growth.asymptotic_length - lengths, 0)
    mean = lengths - room * np.expm1(-max(rate, 0) / 12)
    return _shares(-0.5 * ((lengths[:, None] - mean) / growth.monthly_sd) ** 2)


def _shares(log_density: Floats) -> Floats:
    density = np.exp(log_density - log_density.max(axis=0))
    return np.asarray(density / density.sum(axis=0))


def _mature(lengths: Floats, settings: Settings) -> Floats:
    """1 / (1 + 19^(−(l − l50)/(l95 − l50)))."""
    spawning = settings.spawning
    half, nearly_all = np.array([spawning.length_at_half_mature, spawning.length_at_95_mature])
    return logistic(np.log(19) * (lengths[:, None] - half) / (nearly_all - half)).T


def _eggs(lengths: Floats, settings: Settings) -> Floats:
    """Maturity × fecundity × share spawning."""
    spawning = settings.spawning
    fecundity = 10 ** (spawning.slope * lengths + spawning.intercept)
    return np.asarray(_mature(lengths, settings) * fecundity * np.array(spawning.share)[:, None])


def logistic(logit: Floats) -> Floats:
    return np.asarray(0.5 * (1 + np.tanh(logit / 2)))


def _recruit_lengths(lengths: Floats, settings: Settings) -> Floats:
    """The lognormal whose percentiles come closest to those given."""
    percentiles = settings.recruitment.length_percentiles
    scores = [NormalDist().inv_cdf(percent / 100) for percent in percentiles]
    spread, centre = np.polyfit(scores, np.log(list(percentiles.values())), 1)
    return _shares(-0.5 * ((np.log(lengths) - centre) / spread) ** 2 - np.log(lengths))


def _relative_price(grams: Floats, settings: Settings, fishery: Fishery) -> Floats:
    if settings.grades is None or fishery.costs is None:
        return np.ones_like(grams)
    edges, prices = np.array(sorted(settings.grades.from_grams.items())).T
    grade = np.maximum(np.searchsorted(edges, grams, "right") - 1, 0)
    return np.asarray(prices[grade] * settings.grades.scale / fishery.costs.price)
