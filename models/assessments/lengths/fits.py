"""The best estimate beside the data, and each parameter beside its prior."""

from collections.abc import Iterator

import numpy as np
import scipy

from ...basics.arrays import Floats, over
from ...fishery import Fishery
from ...populations.lengths.biology import Biology
from ..evidence import Calibrated, Parameter, SeriesFit, SizeFit
from ..state_space.convergence import Convergence, convergence_of
from ..status import Band
from .kernel import Run
from .posterior import CHAINS, Posterior
from .problem import Problem, Terms
from .unknowns import Unknowns


def convergence(draws: Floats) -> Convergence:
    """For (quantities, draws), with the chains one after another."""
    return convergence_of(draws.reshape(len(draws), CHAINS, -1).T)


def fits_of(
    problem: Problem, posterior: Posterior, biology: Biology, fishery: Fishery
) -> Calibrated:
    (values, deviations), record = posterior.drawn, problem.record
    run, terms = problem.at(problem.unknowns.point_at(values[:, 0], deviations[:, 0])[:, None])[0]
    taken = record.by_year((run.harvest_rate * run.biomass)[-len(record.catch) :]).sum(axis=(1, 2))
    series = (
        SeriesFit(
            each.name,
            "catch rate" if each.measures == "catch rate" else "index",
            record.years[0] + each.month / 12,
            each.observed,
            each.observed * np.exp(-terms.indices.residuals[problem.indices.series == at]),
        )
        for at, each in enumerate(record.series)
    )
    return Calibrated(
        series=tuple(series),
        sizes=tuple(_sizes(problem, run, terms, biology, fishery)),
        parameters=tuple(_parameters(problem.unknowns, values[:, 1:])),
        deviations=Band.of(deviations[:, 1:].T),
        log_likelihood=-(terms.indices.misfit + terms.sizes.misfit),
        missed_catch=float(1 - over(taken, record.by_year(record.catch).sum(axis=(1, 2)), 1).min()),
    )


def _sizes(
    problem: Problem, run: Run, terms: Terms, biology: Biology, fishery: Fishery
) -> Iterator[SizeFit]:
    """A class of several lengths is spread evenly over them."""
    samples = problem.record.samples
    effective = np.bincount(problem.sizes.sample, terms.sizes.weights, len(samples))
    shares = np.zeros((2, len(samples), len(biology.lengths)))
    for sample, observed, fitted in zip(samples, *shares, strict=True):
        sizes = run.sizes[problem.sizes.places[sample.month, sample.region]].reshape(2, -1)
        sizes = sizes * biology.weight if sample.by_weight else sizes
        fitted[:] = sizes.sum(axis=0) if sample.sex is None else sizes[sample.sex]
        fitted /= fitted.sum() or 1
        for (start, end), amount in zip(sample.classes, sample.amounts, strict=True):
            observed[start:end] = amount / sample.amounts.sum() / (end - start)
            fitted[start:end] = fitted[start:end].mean()
    kinds = [(each.by_weight, each.region) for each in samples]
    for by_weight, region in sorted(set(kinds)):
        own = np.array([kind == (by_weight, region) for kind in kinds])
        observed, fitted = np.average(shares[:, own], axis=1, weights=effective[own])
        name = fishery.regions[region].name
        yield SizeFit(name, by_weight, biology.lengths, observed, fitted, effective[own])


def _parameters(unknowns: Unknowns, values: Floats) -> Iterator[Parameter]:
    for each, draws in zip(unknowns.each, values, strict=True):
        cut = (each.lowest - each.centre) / each.sd
        before = scipy.stats.truncnorm.var(cut, np.inf) * each.sd**2
        low, median, high = np.quantile(draws, [0.025, 0.5, 0.975]).tolist()
        mixed, learned = convergence(draws[None]), max(float(1 - draws.var() / before), 0)
        prior = (each.centre, each.sd)
        yield Parameter(
            each.key, each.label, prior, low, median, high, learned, mixed.r_hat, mixed.effective
        )
