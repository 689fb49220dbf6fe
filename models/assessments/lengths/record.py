"""What a calibration is fitted to: catches, indices and sizes, by month and region."""

from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np

from ...basics.arrays import Flags, Floats, Indices, over

RECENT_YEARS = 5  # whose pattern of effort is carried forward, as in the report


@dataclass(frozen=True)
class Series:
    """An index of abundance. Its catchability is its own."""

    name: str
    measures: Literal["catch rate", "biomass", "recruits"]
    month: Indices  # from the start of the record
    region: Indices
    observed: Floats


@dataclass(frozen=True)
class Sample:
    """The sizes in one month's catch. Classes in which nothing was seen are left out."""

    month: int
    region: int
    sex: int | None  # None for both together
    by_weight: bool  # as grades are
    classes: tuple[tuple[int, int], ...]  # slices of the model's lengths
    amounts: Floats


@dataclass(frozen=True)
class Record:
    """A fishing year is named by the one that it starts in."""

    years: Indices
    catch: Floats  # (months, regions)
    effort: Floats  # the same; NaN where there is neither effort nor a catch rate
    series: tuple[Series, ...]
    samples: tuple[Sample, ...]
    notes: tuple[str, ...] = ()

    def by_year(self, monthly: Floats) -> Floats:
        return monthly.reshape(len(self.years), 12, *monthly.shape[1:])

    @cached_property
    def recent(self) -> Flags:
        """(months, regions): the last years' months that have both a catch and an effort."""
        lately = np.arange(len(self.catch)) >= len(self.catch) - 12 * RECENT_YEARS
        return np.asarray(lately[:, None] & (self.effort > 0) & (self.catch > 0))

    @cached_property
    def filled_effort(self) -> Floats:
        """By (year, month, region). A gap takes its year's catch rate, or else the recent one."""
        catch, effort = self.by_year(self.catch), self.by_year(self.effort)
        known = effort > 0
        usual = _ratio(self.effort, self.catch, self.recent, 0)
        own = _ratio(effort, catch, known, 1)
        own[-RECENT_YEARS:] = np.where(np.isnan(own[-RECENT_YEARS:]), usual, own[-RECENT_YEARS:])
        return np.where(known, effort, np.where(catch > 0, catch * own[:, None], 0))

    @cached_property
    def rates(self) -> Floats:
        """By (year, month, region), in catch per effort: the fitted catch rates, put on the scale
        of the recent catch over effort."""
        rates = np.full(self.catch.shape, np.nan)
        for each in self.series:
            if each.measures == "catch rate":
                rates[each.month, each.region] = each.observed
        scale = _ratio(self.catch, rates * self.effort, self.recent & (rates > 0), 0)
        return self.by_year(rates * scale)

    @property
    def yearly_rate(self) -> Floats:
        """Weighted by effort, in the years for which most of the catch has a rate."""
        effort = np.where((self.rates > 0) & (self.filled_effort > 0), self.filled_effort, 0)
        catch = self.by_year(self.catch)
        covered = (catch * (effort > 0)).sum(axis=(1, 2)) > 0.7 * catch.sum(axis=(1, 2))
        weighted = np.nansum(self.rates * effort, axis=(1, 2))
        return over(weighted, effort.sum(axis=(1, 2)) * covered, np.nan)

    @property
    def counts(self) -> dict[str, int]:
        """Of each kind of observation."""
        rates = sum(len(each.observed) for each in self.series if each.measures == "catch rate")
        graded = sum(each.by_weight for each in self.samples)
        return {
            "monthly catch rates": rates,
            "survey indices": sum(len(each.observed) for each in self.series) - rates,
            "length frequencies": len(self.samples) - graded,
            "grade frequencies": graded,
        }


def _ratio(top: Floats, bottom: Floats, where: Flags, axis: int) -> Floats:
    """Of their sums; NaN where there is nothing to add."""
    return over(top.sum(axis, where=where), bottom.sum(axis, where=where), np.nan)
