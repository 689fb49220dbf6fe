"""The estimate of SPR for each year, and for today."""

from dataclasses import asdict, dataclass
from typing import Any

import numpy as np

from ...basics.arrays import Floats
from ...basics.language import noted
from ...findings import Finding
from ...length_samples import LengthSamples
from ..life_history import LifeHistory
from . import checks
from .classes import Classes
from .fitting import Fits, best_fits
from .ranges import Draws, drawn
from .steady_state import spawning_potential

RECORD = (  # from validation/results/spr.md
    noted(
        "On 500 simulated stocks, the 80% range of SPR held the truth 77% of the time. "
        "It mostly misses if the gear lets the largest fish escape."
    )
)
DRAWS, DRAWS_A_YEAR = 400, 60
ENOUGH_FISH, MOST_POOLED_YEARS = 300, 3


@dataclass(frozen=True)
class YearFit:
    """At the stated biology, with the 80% range of SPR over other biologies."""

    spr: float
    f_over_m: float
    sl50: float
    sl95: float
    spr_low: float
    spr_high: float
    fish: float


@dataclass(frozen=True, eq=False)
class LengthEstimate:
    life: LifeHistory
    by_year: dict[int, YearFit]
    today: YearFit
    today_years: tuple[int, ...]  # the last, and those just before it if it has too few fish
    draws: Draws  # of today
    findings: tuple[Finding, ...]
    edges: Floats  # of the classes that were fitted, of which the last has no upper end
    observed: Floats  # (years, classes): numbers of fish
    fitted: Floats

    def record(self) -> dict[str, Any]:
        return {
            "first_year": min(self.by_year),
            "last_year": max(self.by_year),
            "by_year": {str(year): asdict(fit) for year, fit in self.by_year.items()},
            "today": asdict(self.today) | {"years": list(self.today_years)},
        }


def estimate(samples: LengthSamples, life: LifeHistory) -> LengthEstimate:
    classes, years = Classes.of(samples, life.linf), samples.years.tolist()
    pooled = _years_of_today(samples)
    counts = np.column_stack([classes.counts, classes.counts[:, -pooled:].sum(axis=1)])
    fits = best_fits(classes, counts, life.linf, life.m_over_k)
    random = np.random.default_rng(0)
    each_year, newest = fits.of(np.arange(len(years))), fits.of(np.array([-1]))
    draws = drawn(classes, counts[:, -1:], newest, life, DRAWS, random)
    yearly = drawn(classes, classes.counts, each_year, life, DRAWS_A_YEAR, random).spr
    ranges = [*yearly.reshape(len(years), -1), draws.spr]
    if pooled == 1:
        ranges[-2] = draws.spr
    *by_year, today = _year_fits(fits, life, ranges, counts.sum(axis=0))
    findings = [checks.lengths_suit_linf(samples, life.linf)]
    findings.append(checks.enough_fish(today.fish, tuple(years[-pooled:])))
    if findings[0].verdict != "failure":  # or the rest would only repeat it
        findings += [
            checks.within_bounds(newest),
            checks.large_fish_are_caught(each_year.f_over_m),
            checks.is_steady(counts[:, -1], newest.shares[:, 0], classes.counts[:, :-pooled]),
            checks.is_decisive(today.spr_low, today.spr_high),
        ]
    return LengthEstimate(
        life=life,
        by_year=dict(zip(years, by_year, strict=True)),
        today=today,
        today_years=tuple(years[-pooled:]),
        draws=draws,
        findings=tuple(findings),
        edges=classes.edges,
        observed=classes.counts.T,
        fitted=(each_year.shares * classes.counts.sum(axis=0)).T,
    )


def todays_sample(samples: LengthSamples, life: LifeHistory) -> tuple[Floats, Floats, Floats]:
    """Its classes' edges, its counts as one column, and its SPR, without the work of a range."""
    classes = Classes.of(samples, life.linf)
    counts = classes.counts[:, -_years_of_today(samples) :].sum(axis=1, keepdims=True)
    return classes.edges, counts, _spr(best_fits(classes, counts, life.linf, life.m_over_k), life)


def _years_of_today(samples: LengthSamples) -> int:
    """How many of the last samples are pooled. Older ones lag further behind F, so few are."""
    is_recent = samples.years > samples.years[-1] - MOST_POOLED_YEARS
    so_far = np.cumsum(samples.counts[is_recent].sum(axis=1)[::-1])
    return min(int(np.searchsorted(so_far, ENOUGH_FISH)) + 1, len(so_far))


def _spr(fits: Fits, life: LifeHistory) -> Floats:
    sl50, sl95 = fits.gear
    maturity = np.full(1, life.l50 / life.linf), np.full(1, life.l95 / life.linf)
    gear = sl50 / life.linf, sl95 / life.linf
    return spawning_potential(np.full(1, life.m_over_k), maturity, fits.f_over_m, gear)


def _year_fits(fits: Fits, life: LifeHistory, ranges: list[Floats], fish: Floats) -> list[YearFit]:
    low, high = np.transpose([np.quantile(draws, [0.1, 0.9]) for draws in ranges])
    rows = np.column_stack([_spr(fits, life), fits.f_over_m, *fits.gear, low, high, fish])
    return [YearFit(*row) for row in rows.tolist()]
