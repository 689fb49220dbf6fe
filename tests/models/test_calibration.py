"""The calibration's arithmetic, against closed forms, its twin in NumPy and a known stock."""

import itertools

import numpy as np
import pytest
from scipy.stats import norm

from models.assessments.lengths import posterior
from models.assessments.lengths.fits import convergence
from models.assessments.lengths.history import replay
from models.assessments.lengths.likelihoods import concentrated
from models.assessments.lengths.options import Options
from models.assessments.lengths.sampler import Chain
from models.assessments.lengths.search import descend, starting_point
from models.populations.lengths.numbers import PlainNumbers
from services.sources import calibration
from services.sources.calibration_example import folder_of
from tests import calibrating

SWING = {"catchability_amplitude": {"estimate": 0.2}, "catchability_phase": [{"estimate": 0.5}]}


@pytest.fixture(scope="module")
def whole():
    """A model in which every kind of parameter and every term has a part."""
    settings = calibrating.settings(least_harvest_fraction=0.9)
    stated = settings["model"]
    stated["fishing"] |= SWING | {"selection_slope": {"estimate": 0.25}}
    stated["recruitment"]["concentration"] = [{"estimate": 1.5}]
    stated["moves"][0]["times_logistic_of"] = {"estimate": 1}
    made = calibrating.simulation()
    made.tables["surveys"] = [
        ("year", "month", "region", "recruits", "biomass"),
        *((year, 7, "", index, "") for year, _, index in made.tables["surveys"][1:]),
        *((year, 3, "shelf", "", 5 + year % 3) for year in range(2012, 2020)),
    ]
    return calibration.opened(folder_of(made, settings))


def somewhere(model, scale):
    point = starting_point(model.problem(), None)
    point += np.random.default_rng(3).normal(0, 0.1, len(point))
    point[2] += scale
    return point


@pytest.mark.parametrize("scale", [0, -1.1])
def test_the_adjoint_gives_the_slope_even_where_catches_cannot_be_taken(whole, scale):
    problem, point = whole.problem(), somewhere(whole, scale)
    terms = problem.at(point[:, None])[0][1]
    assert terms.least_harvest.misfit > 0 and (terms.missed_catch.misfit > 0) == (scale < 0)
    slopes = [
        (problem.misfit(point + step)[0] - problem.misfit(point - step)[0]) / 4e-4
        for step in 2e-4 * np.eye(len(point))
    ]
    assert problem.misfit(point)[1] == pytest.approx(
        slopes, rel=0.01, abs=1e-3 * max(np.abs(slopes))
    )


@pytest.mark.parametrize("scale", [0, -1.1])
def test_the_fit_runs_the_stock_that_projections_do(whole, scale):
    point, unknowns = somewhere(whole, scale)[:, None], whole.unknowns
    run = whole.problem().at(point)[0][0]
    drawn, deviations = unknowns.parameters(unknowns.values(point)), unknowns.deviations(point)
    plain = replay(PlainNumbers, whole.biology, whole.record, drawn, deviations)
    yearly = run.biomass.sum(axis=1).reshape(-1, 12).mean(axis=1)
    assert yearly[-12:] == pytest.approx(plain.biomass[:, 0], rel=2e-3)
    assert deviations.sum() == pytest.approx(0, abs=1e-12)


def test_the_likelihoods_are_the_reports(whole):
    problem, point = whole.problem(), somewhere(whole, 0)
    run, terms = problem.at(point[:, None])[0]
    residuals = np.random.default_rng(1).normal(0, 0.25, 40)
    misfit, sd = concentrated(residuals @ residuals, 40, 0.1, 0.4)
    assert misfit + 20 * np.log(2 * np.pi) == pytest.approx(-norm.logpdf(residuals, 0, sd).sum())
    assert concentrated(40.0, 40, 0.1, 0.4) == pytest.approx((40 * (np.log(0.4) + 0.5 / 0.16), 0.4))

    by_hand = 0
    for sample in whole.record.samples:
        sizes = run.sizes[problem.sizes.places[sample.month, sample.region]].reshape(2, -1)
        sizes = (
            (sizes * whole.biology.weight).sum(axis=0) if sample.by_weight else sizes[sample.sex]
        )
        fitted = np.array([sizes[a:b].sum() for a, b in sample.classes]) / sizes.sum()
        seen, free = sample.amounts / sample.amounts.sum(), len(fitted) - 1
        best = free / (2 * seen @ np.log(seen / fitted))
        by_hand -= free / 2 * (np.log(max(2, best)) - max(2, best) / best)
    assert terms.sizes.misfit == pytest.approx(by_hand, rel=1e-3)


def test_the_sampler_draws_a_skewed_distribution_from_a_poor_guess_at_its_shape():
    """The logarithms of gamma variables, whose means and variances are their shapes."""
    shapes = np.array([2.0, 30.0])

    def misfit(point):
        return float(np.exp(point).sum() - shapes @ point), np.exp(point) - shapes

    chain = Chain(misfit, np.zeros(2), np.eye(2) / 2, np.random.default_rng(1))
    chain.warm_up(100, lambda: None)
    draws = np.exp(chain.sample(3000, lambda: None)[0])
    # Between seeds, the mean has an SD of 1.5% and the variance one of 6%.
    assert draws.mean(axis=0) == pytest.approx(shapes, rel=0.06)
    assert draws.var(axis=0) == pytest.approx(shapes, rel=0.25)


def test_chains_that_stick_draw_again_in_shorter_steps(monkeypatch):
    """The draws are made up: at first one chain stands still, far from the rest."""
    steps, random = [], np.random.default_rng(1)

    def sample(chain, count, tick):
        steps.append(chain.step)
        points = random.normal(0, 0.1, (count, len(chain.point)))
        if next(calls) == 0 and is_stuck:
            points[:] = 1
        return points, np.zeros(count, bool)

    monkeypatch.setattr(Chain, "sample", sample)
    monkeypatch.setattr(posterior, "_WARM_UP", (4,))
    problem = calibration.opened(calibrating.folder()).problem()
    for is_stuck in (False, True):
        steps.clear()
        calls = itertools.count()
        found = posterior.calibrate(problem, Options(draws=400), lambda done, doing: None)
        assert steps == [steps[0]] * 4 + [steps[0] / 2] * 4 * is_stuck
        assert convergence(found.values[:, posterior.CHAINS :]).r_hat < 1.1


@pytest.mark.slow
def test_normal_intervals_about_the_best_fit_hold_the_truth():
    """They are a fifth too narrow, as docs/calibration.md says. This keeps that from growing."""
    scores = []
    for seed in range(2, 62):
        model = calibration.opened(calibrating.folder(seed))
        problem, unknowns = model.problem(), model.unknowns
        starts = (None, *(np.random.default_rng(at) for at in range(1, posterior.CHAINS)))
        optima = [descend(problem, starting_point(problem, each)) for each in starts]
        best = min(optima, key=lambda each: each.misfit).point
        true = unknowns.point_at(np.array([calibrating.TRUE[each.key] for each in unknowns.each]))
        errors = np.sqrt(np.diag(np.linalg.inv(problem.information(best))))
        scores += list(((best - true) / errors)[: unknowns.count])
    # Over 60 data sets, these have standard errors of 0.02, 0.08 and 0.1. Each is allowed four.
    assert np.mean(np.abs(scores) < 1.96) == pytest.approx(0.9, abs=0.08)
    assert np.std(scores) == pytest.approx(1.2, abs=0.32)
    assert np.mean(scores) == pytest.approx(0, abs=0.4)
