"""Several species by age in the closed loop, under steady recruitment. The year is one period."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from ...analyses.per_recruit.analysis import Traits, age_steps, selection, weights_at
from ...basics.arrays import MOST_YEARS, Floats, over, random_stream
from ...basics.ranges import spread
from ...outcome import Premises
from ..population import Census, Environment, Landings, Population, Settled
from .ages import AgedStock

_WIDEST_SCORE = 3


@dataclass(frozen=True)
class Grounds:
    """What a unit of effort does in each area, as (species, areas)."""

    reach: Floats  # its F
    rates: Floats  # its catch in the last year
    worth: Floats  # that catch, weighted by price
    last_effort: Floats  # (areas,)
    last_catch: Floats  # (species,), in the assessed areas
    species: int  # the first rows. Any more are the same species, in areas with their own fish


@lru_cache(maxsize=64)
def scores_for(seed: int, name: str, futures: int) -> Floats:
    """(3, futures): for M and F0.1, which move together; for F; and for the catch rates."""
    scores = random_stream(seed, name).standard_normal((futures, 3)).T
    return np.clip(scores, -_WIDEST_SCORE, _WIDEST_SCORE)


class MixedPopulation(Population):
    """N[a+1, y+1] = N[a, y] exp(−M − F[y] s[a]), from the equilibrium under the last year's F.

    F = last F × Σ rate × effort / that sum in the last year, over the assessed areas.
    Catch = effort × the area's catch rate × fishable biomass relative to the last year's.
    Every species' ages lie end to end in one array. `scores` is (3, species, futures).
    """

    def __init__(self, stocks: Sequence[AgedStock], grounds: Grounds, scores: Floats) -> None:
        self._grounds, cohorts = grounds, [stock.cohort for stock in stocks]
        ages = [age_steps(cohort)[0] for cohort in cohorts]
        self._of = np.repeat(np.arange(len(stocks)), [len(each) for each in ages])
        self._recruits = np.flatnonzero(np.diff(self._of, prepend=-1))
        member = self._of == np.arange(len(stocks))[:, None]
        self._selected = member * np.concatenate([selection(c, c.first_capture) for c in cohorts])
        opening, middle = (
            np.concatenate(
                [weights_at(c, a + part, Traits.of(c)) for c, a in zip(cohorts, ages, strict=True)]
            )
            for part in (0, 0.5)
        )
        self._opening, self._middle = member * opening, self._selected * middle
        species = [stock.species for stock in stocks]
        m = [spread(each.natural_mortality, z) for each, z in zip(species, scores[0], strict=True)]
        self._m = np.array(m)[self._of]
        cvs = np.array([[each.fishing_cv, each.catch_rate_cv] for each in species]).T
        self._f_error, rate_error = np.exp(cvs[..., None] * scores[1:])

        self._effort = np.zeros(0)
        self._suffer(grounds.last_effort[:, None])
        self._alive, self._spare = np.ones((2, *self._m.shape))
        for age in np.setdiff1d(np.arange(len(self._of)), self._recruits):
            self._alive[age] = self._alive[age - 1] * self._survival[age - 1]
        self._plenty = rate_error / (self._middle @ (self._alive * self._mean_alive))
        self._scale = over(grounds.last_catch[:, None] * self._plenty, self._f)
        survivors = np.exp(-self._m * np.concatenate(ages)[:, None])
        self._unfished = self._opening @ survivors * self._scale
        self.would_catch(0, self._effort)
        self.last = self._census()

    def _suffer(self, effort: Floats) -> None:
        """Most plans fish alike from year to year, so these are seldom worked out afresh."""
        if effort.shape != self._effort.shape or np.abs(effort - self._effort).max() > 1e-9:
            self._effort, self._f = effort, self._grounds.reach @ effort * self._f_error
            deaths = self._m + self._selected.T @ self._f
            self._survival = np.exp(-deaths)
            self._mean_alive = np.divide(1 - self._survival, deaths, out=deaths)

    def begin_year(self, environment: Environment) -> None:
        if environment.shock != 1:
            self._alive *= environment.shock
        self._alive[self._recruits] = environment.recruitment

    def would_catch(self, period: int, effort: Floats) -> Landings:
        self._suffer(effort)
        self._abundance = self._middle @ np.multiply(self._alive, self._mean_alive, self._spare)
        self._abundance *= self._plenty
        return Landings(
            self.catch_rate(0) * effort, self._grounds.worth.T @ self._abundance * effort
        )

    def take(self, period: int, share: Floats | None = None) -> None:
        """The year's deaths are taken at its end."""
        if share is not None:
            self.would_catch(period, share * self._effort)

    def rest(self, period: int) -> None:
        self.would_catch(period, np.zeros((len(self._grounds.last_effort), 1)))

    def catch_rate(self, period: int) -> Floats:
        return self._grounds.rates.T @ self._abundance

    def _census(self) -> Census:
        grounds, biomass = self._grounds, self._opening @ self._alive * self._scale
        index = grounds.last_effort @ self.catch_rate(0) / grounds.last_effort.sum()
        catch = self._abundance * (grounds.rates @ self._effort)
        more = {"biomass": biomass, "unfished": self._unfished, "catch": catch, "f": self._f}
        return Census(
            biomass.sum(axis=0), self._unfished.sum(axis=0), index, self._f.max(axis=0), more
        )

    def end_year(self) -> Census:
        census = self._census()
        np.multiply(self._alive[:-1], self._survival[:-1], out=self._spare[1:])
        self._alive, self._spare = self._spare, self._alive
        return census

    def settled(self, effort: Floats, premises: Premises) -> Settled:
        """Once it has been fished so for a lifetime. Its level is that of the weakest species."""
        self.begin_year(Environment(MOST_YEARS, 1.0, premises.productivity))
        catch, value = self.would_catch(0, effort[0])
        rates, census = self.catch_rate(0), self.end_year()
        levels = over(census.more["biomass"], census.more["unfished"])[: self._grounds.species]
        pattern = effort[0, :, -1] / effort[0, :, -1].sum()
        return Settled(catch, levels.min(axis=0), census.f, pattern @ rates, rates[None], value)
