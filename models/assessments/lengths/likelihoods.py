"""The report's likelihoods (Tables 22-5 and 22-6), each with its gradient by a run's results."""

from typing import NamedTuple

import numpy as np
import scipy

from ...basics.arrays import Floats, Indices
from .history import FULL_HARVEST_RATE
from .kernel import Run
from .options import Options
from .record import Record

RECRUITMENT_SD = (0.1, 0.4)
# Without these two, a short survey or a sample of few classes could be fitted exactly, and the
# likelihood would have no maximum.
LEAST_INDEX_SD = 0.1
_LARGEST_SAMPLE = 1000
_SMALLEST_SAMPLE = 2
_LEAST_SHARE = 1e-7  # of a class of sizes, so that one stray animal cannot rule the fit
_MISSED_CATCH_SD = 0.05
_FRACTION_SD = 0.005


class Term(NamedTuple):
    """−ln L. Its Fisher information is Σ weight × (gradient of the residual)²."""

    misfit: float
    residuals: Floats
    weights: Floats


def concentrated(squares: Floats, count: Floats, low: float, high: float) -> tuple[float, Floats]:
    """−ln L = n (ln σ + ½ (σ̂ / σ)²), where σ is σ̂ held within bounds; and σ (equations 9, 14)."""
    sd = np.clip(np.sqrt(squares / count), low, high)
    return float(np.sum(count * np.log(sd) + squares / sd**2 / 2)), sd


class IndexLikelihood:
    """Lognormal, with each series' q and σ in closed form.

    A catch rate follows q(month) B (1 − u/2), and a survey follows that without the season, or
    else the year's recruits (equation 8).
    """

    def __init__(self, record: Record, filling: int) -> None:
        series = record.series
        self._counts = np.array([len(each.observed) for each in series], float)
        self.series = np.repeat(np.arange(len(series)), self._counts.astype(int))
        self._logs = np.log(np.concatenate([each.observed for each in series]))
        month = 12 * filling + np.concatenate([each.month for each in series])
        region = np.concatenate([each.region for each in series])
        measures = np.array([each.measures for each in series])[self.series]
        self._young, self._seasonal = measures == "recruits", measures == "catch rate"
        self._at, self._season_at, self._year = (month, region), (month % 12, region), month // 12

    def term(self, run: Run, season: Floats) -> Term:
        level = run.biomass[self._at] * (1 - run.harvest_rate[self._at] / 2)
        level *= np.where(self._seasonal, season[self._season_at], 1)
        residuals = self._logs - np.log(np.where(self._young, run.strength[self._year], level))
        residuals -= (np.bincount(self.series, residuals) / self._counts)[self.series]
        squares = np.bincount(self.series, residuals**2).astype(float)
        misfit, sd = concentrated(squares, self._counts, LEAST_INDEX_SD, np.inf)
        return Term(misfit, residuals, sd[self.series] ** -2)

    def pull(self, term: Term, run: Run, season: Floats, by: Run, by_season: Floats) -> None:
        by_log = -term.residuals * term.weights
        grown = by_log * ~self._young
        np.add.at(by.strength, self._year, by_log * self._young / run.strength[self._year])
        np.add.at(by.biomass, self._at, grown / run.biomass[self._at])
        np.add.at(by.harvest_rate, self._at, grown / (run.harvest_rate[self._at] - 2))
        np.add.at(by_season, self._season_at, by_log * self._seasonal / season[self._season_at])


class SizeLikelihood:
    """Multinomial, with each sample's effective size ν found from its own misfit (equation 10).

    −ln L = ν D − ½ (ñ − 1) ln ν, where D = Σ p̂ ln(p̂ / p) over the ñ classes seen, and
    ν = (ñ − 1) / 2D. It is at least 2, and at most 1,000 or the number measured.
    """

    def __init__(self, record: Record, weight: Floats) -> None:
        samples, lengths = record.samples, weight.shape[1]
        self.places: Indices = np.full(record.catch.shape, -1)
        for at, cell in enumerate(dict.fromkeys((each.month, each.region) for each in samples)):
            self.places[cell] = at
        self._width = (self.places.max() + 1) * weight.size

        def cells(at: int, start: int, end: int) -> tuple[Indices, Floats]:
            sample = samples[at]
            sexes = np.arange(2) if sample.sex is None else np.array([sample.sex])
            own = (sexes[:, None] * lengths + np.arange(start, end)).ravel()
            worth = weight.ravel()[own] if sample.by_weight else np.ones(len(own))
            return self.places[sample.month, sample.region] * weight.size + own, worth

        spans = [(at, *span) for at, each in enumerate(samples) for span in each.classes]
        self._parts = self._summing([cells(*span) for span in spans])
        self._wholes = self._summing([cells(at, 0, lengths) for at in range(len(samples))])
        self._spread_parts, self._spread_wholes = self._parts.T.tocsr(), self._wholes.T.tocsr()
        self.sample = np.array([at for at, *_ in spans], int)
        self.observed = np.concatenate([[], *(s.amounts / s.amounts.sum() for s in samples)])
        self._freedom = np.array([len(each.classes) - 1 for each in samples])
        measured = [np.inf if each.by_weight else each.amounts.sum() for each in samples]
        self._largest = np.clip(measured, _SMALLEST_SAMPLE, _LARGEST_SAMPLE)

    def _summing(self, rows: list[tuple[Indices, Floats]]) -> scipy.sparse.csr_array:
        ends = np.cumsum([0, *(len(cells) for cells, _ in rows)])
        cells, worth = (np.concatenate([[], *(row[at] for row in rows)]) for at in (0, 1))
        shape = (len(rows), self._width)
        return scipy.sparse.csr_array((worth, cells.astype(int), ends), shape=shape)

    def _shares(self, run: Run) -> tuple[Floats, Floats]:
        wholes = self._wholes @ run.sizes.ravel() + 1e-30
        return self._parts @ run.sizes.ravel() / wholes[self.sample], wholes

    def term(self, run: Run) -> Term:
        residuals = np.log(self.observed / (self._shares(run)[0] + _LEAST_SHARE))
        apart = np.bincount(self.sample, self.observed * residuals, len(self._freedom))
        unbounded = self._freedom / np.maximum(2 * apart, 1e-12)
        size = np.clip(unbounded, _SMALLEST_SAMPLE, self._largest)
        misfit = size @ apart - self._freedom @ np.log(size) / 2
        return Term(float(misfit), residuals, size[self.sample] * self.observed)

    def pull(self, term: Term, run: Run, by: Run) -> None:
        shares, wholes = self._shares(run)
        by_share = -term.weights / (shares + _LEAST_SHARE) / wholes[self.sample]
        by_whole = -np.bincount(self.sample, by_share * shares, len(wholes))
        by_cell = self._spread_parts @ by_share + self._spread_wholes @ by_whole
        by.sizes[:] = by_cell.reshape(by.sizes.shape)


def missed_catch(run: Run, catch: Floats) -> Term:
    """½ Σ (ln(C / uB) / 0.05)²: a stock must be able to give the catches on record."""
    short = run.harvest_rate > FULL_HARVEST_RATE
    residuals = np.zeros(catch.shape)
    residuals[short] = np.log(catch[short] / (run.harvest_rate * run.biomass)[short])
    weights = short.ravel() / _MISSED_CATCH_SD**2
    return Term(float(weights @ residuals.ravel() ** 2 / 2), residuals.ravel(), weights)


def pull_missed_catch(term: Term, run: Run, by: Run) -> None:
    by_log = -(term.residuals * term.weights).reshape(run.biomass.shape)
    by.biomass[:] += by_log / run.biomass
    by.harvest_rate[:] += by_log / np.maximum(run.harvest_rate, FULL_HARVEST_RATE)


class LeastHarvest:
    """½ ((ũ − max(numbers caught / recruits)) / 0.005)², if that is under ũ (equation 11)."""

    def __init__(self, record: Record, options: Options, filling: int) -> None:
        self._least = options.least_harvest_fraction
        self._first = filling + int((record.years[:-1] < options.harvest_fraction_from).sum())

    def highest(self, run: Run, recruits: Floats) -> tuple[int, float]:
        """The year in which the largest share of the recruits was caught, and that share."""
        caught = (run.harvest_rate * run.animals).reshape(len(run.strength), -1).sum(axis=1)
        shares = caught / (run.strength * recruits.sum())
        year = self._first + int(shares[self._first :].argmax())
        return year, float(shares[year])

    def term(self, run: Run, recruits: Floats) -> Term:
        short = max(self._least - self.highest(run, recruits)[1], 0) / _FRACTION_SD
        return Term(short**2 / 2, np.array([short]), np.ones(1))

    def pull(self, term: Term, run: Run, recruits: Floats, by: Run, by_recruits: Floats) -> None:
        if not term.misfit:
            return
        year, share = self.highest(run, recruits)
        by_share, months = -term.residuals[0] / _FRACTION_SD, slice(12 * year, 12 * year + 12)
        by_caught = by_share / (run.strength[year] * recruits.sum())
        by.animals[months] += by_caught * run.harvest_rate[months]
        by.harvest_rate[months] += by_caught * run.animals[months]
        by.strength[year] -= by_share * share / run.strength[year]
        by_recruits -= by_share * share / recruits.sum()
