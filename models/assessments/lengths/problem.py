"""The posterior to be explored: its height, its gradient and its curvature at any point."""

import threading
from typing import NamedTuple

import numpy as np

from ...basics.arrays import Floats
from ...populations.lengths.biology import Biology
from ...populations.lengths.numbers import LEAST_SHARE
from . import kernel
from .kernel import Run, Stock
from .likelihoods import (
    RECRUITMENT_SD,
    IndexLikelihood,
    LeastHarvest,
    SizeLikelihood,
    Term,
    concentrated,
    missed_catch,
    pull_missed_catch,
)
from .options import Options
from .record import Record
from .unknowns import Unknowns

_NUDGE = 1e-6  # for the smooth step from a point to its parameters, in double precision
_STRIDE = 2e-3  # for a whole run, in single precision


class Terms(NamedTuple):
    indices: Term
    sizes: Term
    missed_catch: Term
    least_harvest: Term


class Problem:
    def __init__(
        self, record: Record, biology: Biology, unknowns: Unknowns, options: Options
    ) -> None:
        self.record, self.unknowns, self._lengths = record, unknowns, biology.lengths
        self.indices = IndexLikelihood(record, biology.lifespan)
        self.sizes = SizeLikelihood(record, biology.weight)
        self.least_harvest = LeastHarvest(record, options, biology.lifespan)
        self.fixed = kernel.Fixed.of(biology, record.catch, self.sizes.places)
        self._own = threading.local()  # each chain writes on a tape of its own

    def stocks(self, points: Floats) -> tuple[Stock, Floats]:
        """With catchability's yearly swing. The last axis runs over the points."""
        drawn = self.unknowns.parameters(self.unknowns.values(points))
        chosen = np.maximum(drawn.selectivity(self._lengths), LEAST_SHARE)
        stocks = Stock(
            drawn.steepness[None],
            drawn.mortality[None],
            drawn.recruits,
            np.concatenate([chosen, chosen], axis=1),
            drawn.moves,
            self.unknowns.deviations(points),
        )
        return stocks, drawn.catchability

    def run(self, stock: Stock) -> Run:
        if not hasattr(self._own, "tape"):
            self._own.tape = kernel.blank_tape(self.fixed)
        kernel.forward(self.fixed, stock, run := kernel.blank_run(self.fixed), self._own.tape)
        return run

    def terms(self, run: Run, stock: Stock, season: Floats) -> Terms:
        return Terms(
            self.indices.term(run, season),
            self.sizes.term(run),
            missed_catch(run, self.fixed.catch),
            self.least_harvest.term(run, stock.recruits),
        )

    def at(self, points: Floats) -> list[tuple[Run, Terms]]:
        stocks, seasons = self.stocks(points)
        found = []
        for place in range(points.shape[1]):
            run = self.run(stock := _one(stocks, place))
            found.append((run, self.terms(run, stock, seasons[..., place])))
        return found

    def _deviations(self, point: Floats) -> tuple[float, float]:
        own, years = point[self.unknowns.count :], len(self.record.years)
        misfit, sd = concentrated(own @ own, np.array(float(years)), *RECRUITMENT_SD)
        return misfit, float(sd)

    def misfit(self, point: Floats) -> tuple[float, Floats]:
        """−ln posterior, and its gradient. It is infinite where the stock makes no sense."""
        with np.errstate(all="ignore"):
            misfit, gradient = self._misfit(point)
        if np.isfinite(misfit) and np.isfinite(gradient).all():
            return misfit, gradient
        return np.inf, np.zeros(len(point))

    def _misfit(self, point: Floats) -> tuple[float, Floats]:
        count = self.unknowns.count
        stocks, seasons = self.stocks(point[:, None] + _NUDGE * np.eye(len(point), count + 1, 1))
        stock, season = _one(stocks, 0), seasons[..., 0]
        terms = self.terms(run := self.run(stock), stock, season)
        by_run, by_season = kernel.blank_run(self.fixed), np.zeros(season.shape)
        by = Stock(*map(np.zeros_like, stock))
        self.indices.pull(terms.indices, run, season, by_run, by_season)
        self.sizes.pull(terms.sizes, run, by_run)
        pull_missed_catch(terms.missed_catch, run, by_run)
        self.least_harvest.pull(terms.least_harvest, run, stock.recruits, by_run, by.recruits)
        kernel.backward(self.fixed, stock, run, self._own.tape, by_run, by)
        moved = sum(
            slope.ravel() @ each.reshape(-1, count + 1)
            for slope, each in zip((*by[:-1], by_season), (*stocks[:-1], seasons), strict=True)
        )
        prior, by_prior, _ = self.unknowns.prior(point)
        deviations, sd = self._deviations(point)
        by_unknowns = (np.asarray(moved)[1:] - np.asarray(moved)[0]) / _NUDGE + by_prior
        by_deviations = by.deviations @ self.unknowns.basis + point[count:] / sd**2
        misfit = sum(term.misfit for term in terms) + prior + deviations
        return misfit, np.append(by_unknowns, by_deviations)

    def information(self, point: Floats) -> Floats:
        """Fisher's, JᵀWJ, with the priors' curvature. J is the residuals' Jacobian."""
        runs = self.at(point[:, None] + _STRIDE * np.eye(len(point), len(point) + 1, 1))
        residuals = np.array([np.concatenate([t.residuals for t in terms]) for _, terms in runs])
        weights = np.concatenate([term.weights for term in runs[0][1]])
        slopes = (residuals[1:] - residuals[0]) / _STRIDE * np.sqrt(weights)
        priors = np.full(len(point), self._deviations(point)[1] ** -2)
        priors[: self.unknowns.count] = self.unknowns.prior(point)[2]
        return np.asarray(slopes @ slopes.T + np.diag(priors))


def _one(stocks: Stock, place: int) -> Stock:
    return Stock(*(np.ascontiguousarray(each[..., place]) for each in stocks))
