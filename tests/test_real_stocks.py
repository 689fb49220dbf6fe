"""How the outlook is calibrated and scored, on simulated cases whose truth is known."""

from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

from models import History
from models.assessments import learned
from models.assessments.state_space.outlook import Calibration
from models.assessments.state_space.priors import Defaults
from tests.simulated import simulated_rows
from validation.figure import ROOT
from validation.real_stocks.calibrating import Cases, calibration, likeliest, widening
from validation.real_stocks.fits import fitted
from validation.real_stocks.stocks import Stock, ended_earlier

TRUE_LINE = Calibration(-0.2, 0.7, 1, 0.3, 5)


def cases(count, answer_error=0.0):
    rng = np.random.default_rng(1)
    median, sd = rng.normal(0, 0.8, count), rng.uniform(0.1, 0.6, count)
    answer = -0.2 + 0.7 * median + np.hypot(sd, 0.3) * rng.standard_t(5, count)
    answer += rng.normal(0, answer_error, count)
    species = np.arange(count)
    return Cases(median, sd, answer, np.full(count, answer_error), species, species % 4)


def test_an_answers_own_error_does_not_widen_the_line():
    found = likeliest(cases(20_000, answer_error=0.28), (0, 2), 5)
    assert found[:2] == pytest.approx(TRUE_LINE[:2], abs=0.03)
    assert np.hypot(found.width * 0.35, found.floor) == pytest.approx(np.hypot(0.35, 0.3), rel=0.04)


def test_the_log_score_is_students():
    few = cases(10)
    centre, scale = TRUE_LINE.centre_and_scale(few.median, few.sd)
    assert few.log_score(TRUE_LINE) == pytest.approx(
        stats.t(5, centre, scale).logpdf(few.answer).sum()
    )


@pytest.mark.parametrize(("species", "error"), [(400, 0.02), (100, 0.04)])
def test_the_range_is_widened_by_one_standard_error_by_species(species, error):
    """√(0.8 × 0.2 / species), when each species' stocks miss alike."""
    names = np.arange(400) // (400 // species)
    assert widening(np.linspace(0, 1, 400), names) == pytest.approx(0.8 + error, abs=0.001)


def test_a_fold_that_is_held_out_has_no_say_in_its_calibration():
    usual, others, asked = cases(400), frozenset({0, 1, 2}), set()
    spoilt = replace(usual, answer=np.where(usual.fold == 3, 5.0, usual.answer))

    def under(folds):
        asked.update(folds)
        return spoilt

    assert calibration(under, others) == calibration(lambda folds: usual, others)
    assert asked == others


def stock():
    years, catch, effort = np.transpose(simulated_rows())
    history = History(years, catch, None, {"index": catch / effort})
    return Stock("simulated", "Simulated", "other", history, 0.8, (), 1.0)


def test_an_earlier_answer_comes_from_index_values_that_its_fit_cannot_see():
    index, earlier = stock().history.indices["index"], ended_earlier(stock())[0]
    assert earlier.history.years[-1] == stock().history.years[-6]
    assert earlier.b_over_bmsy == pytest.approx(0.8 * index[-6] / index[-1])
    assert earlier.history.indices["index"] == pytest.approx([*index[:-6], np.nan], nan_ok=True)


def test_reweighing_a_fit_is_as_good_as_refitting_it():
    usual = Defaults(**learned.PRIORS)
    other = replace(usual, start=(0.4, 0.4, 0.5))
    fit, refit = (fitted(stock(), each, "fox") for each in (usual, other))
    wanted = np.median(refit.logs)
    assert abs(np.median(fit.logs) - wanted) > 0.2
    assert fit.median_and_sd(other)[0] == pytest.approx(wanted, abs=0.1)


def test_the_screens_and_the_readme_quote_the_outer_score():
    page = (ROOT / "validation" / "results" / "real_stocks.md").read_text(encoding="utf-8")
    row = next(line for line in page.splitlines() if line.startswith("| **The outlook** |"))
    held = row.split(" | ")[3]
    assert "nested cross-validation" in page and held == f"{learned.HELD['fox']:.0%}"
    assert held in (ROOT / "README.md").read_text(encoding="utf-8")
