"""Simulated stocks whose catch is measured. They run by age and time, and share no code with
the estimator, whose equations run by length in a steady state."""

from dataclasses import dataclass, replace

import numpy as np

from models.analyses.life_history import LifeHistory, completed
from models.basics.arrays import Floats
from models.biology import Biology
from models.fishery import Basis
from models.length_samples import LengthSamples

YEARS, LAST_YEAR, STEPS = 40, 2024, 12
_SIZES = np.linspace(-3, 3, 41)  # of individuals' L∞, in SDs
_SHARES = np.exp(-(_SIZES**2) / 2)


def _ogive(lengths: Floats, half: float | Floats, most: float | Floats) -> Floats:
    return np.asarray(1 / (1 + 19.0 ** np.minimum((half - lengths) / (most - half), 50)))


@dataclass(frozen=True)
class Stock:
    """Lengths are in cm. Fish are born once a year, and are caught and measured all year."""

    f: Floats  # by year
    recruits: Floats  # by year
    linf: float = 60
    k: float = 0.2
    m: float = 0.3
    growth_cv: float = 0.1
    l50: float = 36
    sl50: float = 28
    sl95: float = 34
    dome: float = np.inf  # the SD of selectivity's fall beyond SL95

    @property
    def _lengths(self) -> Floats:
        """(ages, steps, sizes), at the middle of each step."""
        ages = (np.arange(YEARS * STEPS).reshape(YEARS, STEPS, 1) + 0.5) / STEPS
        return np.asarray(self.linf * (1 + self.growth_cv * _SIZES) * -np.expm1(-self.k * ages))

    @property
    def _selectivity(self) -> Floats:
        past = np.maximum(self._lengths - self.sl95, 0) / self.dome
        return np.asarray(_ogive(self._lengths, self.sl50, self.sl95) * np.exp(-(past**2) / 2))

    @property
    def spr(self) -> float:
        """At the last year's F."""
        half = self.l50 * (1 + self.growth_cv * _SIZES)
        eggs = (_SHARES * _ogive(self._lengths, half, 1.15 * half) * self._lengths**3).ravel()

        def per_recruit(f: float) -> float:
            deaths = (self.m + f * self._selectivity).reshape(-1, len(_SIZES)) / STEPS
            return float(np.exp(deaths / 2 - deaths.cumsum(axis=0)).ravel() @ eggs)

        return per_recruit(self.f[-1]) / per_recruit(0)

    def catches(self, years: int, edges: Floats) -> Floats:
        """The numbers caught in each of the last years, by length."""
        selectivity, numbers, caught = self._selectivity, np.zeros((YEARS, len(_SIZES))), []
        places = np.searchsorted(edges[1:-1], self._lengths.ravel())
        exposure = selectivity.mean(axis=1)
        for year, (f, recruits) in enumerate(zip(self.f, self.recruits, strict=True)):
            numbers = np.vstack([recruits * _SHARES, numbers[:-1]])
            if year >= YEARS - years:
                deaths = (self.m + f * selectivity) / STEPS
                alive = numbers[:, None] * np.exp(deaths / 2 - deaths.cumsum(axis=1))
                caught.append(np.bincount(places, (alive * selectivity).ravel(), len(edges) - 1))
            numbers = numbers * np.exp(-self.m - f * exposure)
        return np.array(caught)

    def measured(
        self, random: np.random.Generator, fish: int, years: int = 1, alike: float = 1
    ) -> LengthSamples:
        """`alike` fish tell as much as one taken at random, as when they come from few hauls."""
        width = 1 if self.linf < 50 else 2
        edges = np.arange(0, 1.5 * self.linf, width, dtype=float)
        counts = []
        for catch in self.catches(years, edges):
            shares = catch / catch.sum()
            if alike > 1:
                shares = random.dirichlet(shares * (fish - alike) / (alike - 1) + 1e-9)
            counts.append(random.multinomial(fish, shares))
        return LengthSamples(LAST_YEAR + np.arange(1 - years, 1), edges, np.array(counts, float))

    def with_strong_class(self, times: float) -> "Stock":
        """That which is half way from first capture to twice its age then, in the last year."""
        age = round(-1.5 * np.log(1 - self.sl50 / self.linf) / self.k - 0.5)
        recruits = self.recruits.copy()
        recruits[-1 - age] = times
        return replace(self, recruits=recruits)


def steady(f: float) -> Stock:
    return Stock(np.full(YEARS, f), np.ones(YEARS))


def random_stock(random: np.random.Generator, recruitment_sd: float | None = None) -> Stock:
    linf, m, m_over_k, maturity, first_caught, f_over_m, trend, sd, growth_cv = random.uniform(
        [30, 0.15, 0.8, 0.5, 0.3, np.log(0.3), -0.07, 0.3, 0.08],
        [120, 0.6, 2.2, 0.7, 0.6, np.log(3), 0.07, 0.7, 0.12],
    )
    years_ago = np.minimum(np.arange(YEARS)[::-1], 10)
    f = m * np.exp(f_over_m - trend * years_ago + random.normal(0, 0.15, YEARS))
    deviations = random.normal(0, sd if recruitment_sd is None else recruitment_sd, YEARS)
    for year in range(1, YEARS):
        deviations[year] = 0.4 * deviations[year - 1] + np.sqrt(1 - 0.4**2) * deviations[year]
    sl50 = first_caught * linf
    sl95 = sl50 * random.uniform(1.1, 1.35)
    return Stock(
        f, np.exp(deviations), linf, m / m_over_k, m, growth_cv, maturity * linf, sl50, sl95
    )


def believed(stock: Stock, errors: Floats, basis: Basis = "published") -> LifeHistory:
    """`errors` are the logs of the stated L∞, M/K and L50 over the true ones."""
    linf, m_over_k, l50 = np.exp(errors) * [stock.linf, stock.m / stock.k, stock.l50]
    biology = Biology(linf=linf, m_over_k=m_over_k, l50=min(l50, 0.9 * linf))
    return completed(biology, "cm", dict.fromkeys(("linf", "m_over_k", "l50"), basis))
