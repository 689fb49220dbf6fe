from itertools import combinations

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

from models import Assessment, FitOptions, History, InputError
from models.assessments.checks import runs_test
from models.assessments.likelihood.bootstrap import bias_corrected_interval, fit_residuals
from models.assessments.likelihood.problem import Problem
from models.populations import production
from tests.simulated import simulated_history


def fit(history, **options):
    return Assessment(history, FitOptions(**{"draws": 0, "retrospective": 0, **options})).fit()


def failed(result):
    return {finding.check for finding in result.findings if finding.verdict == "failure"}


@pytest.mark.parametrize(
    ("truth", "options"),
    [
        ({"p": 1.0, "start": 0.7}, {"shape": "schaefer"}),
        ({"p": 0.0, "start": 1.3}, {"shape": "fox"}),
        ({"p": 2.0, "start": 1.0}, {"shape": "pella", "start": "unfished"}),
        ({"p": 0.5, "start": 0.8}, {"shape": "pella"}),
    ],
)
def test_known_parameters_come_back_from_exact_data(truth, options):
    found = fit(simulated_history(r=0.4, k=1000, **truth), **options).optimum.figures
    expected = {"r": 0.4, "K": 1000, "B0": 1000 * truth["start"], "p": truth["p"]}
    assert {key: found[key] for key in expected} == pytest.approx(expected, rel=1e-4)


@pytest.mark.parametrize(
    ("creep", "q", "last_rise"),
    [
        ("proportional", lambda t: 0.002 * 1.03**t, 3),
        (3, lambda t: 0.002 * 1.03**t, 3),
        ("additive", lambda t: 0.002 + 0.0001 * t, 100 * 0.0001 / 0.0049),
    ],
)
def test_each_form_of_creep_comes_back(creep, q, last_rise):
    found = fit(simulated_history(q=q), creep=creep).optimum.figures
    assert [found["r"], found["creep_percent"]] == pytest.approx([0.4, last_rise], rel=1e-4)


@settings(max_examples=8)
@given(r=st.floats(0.1, 0.7), start=st.floats(0.4, 1.2), seed=st.integers(0, 999))
def test_the_search_never_does_worse_than_the_truth(r, start, seed):
    history = simulated_history(r=r, start=start, sigma=0.15, seed=seed)
    exact = simulated_history(r=r, start=start)
    at_truth = np.std(np.log(history.indices["cpue"] / exact.indices["cpue"]))
    assert fit(history).optimum.sigma <= at_truth + 1e-9


@pytest.mark.parametrize("factor", [1000, 0.001])
def test_the_unit_of_catch_does_not_matter(factor):
    history = simulated_history(sigma=0.1)
    scaled = History(history.years, history.catch * factor, None, history.indices)
    usual, other = (fit(each).optimum.figures for each in (history, scaled))
    expected = {**usual, **{key: usual[key] * factor for key in ("K", "B0", "msy")}}
    assert other == pytest.approx(expected, rel=1e-4)


def test_the_log_likelihood_is_that_of_normal_residuals():
    assessment = Assessment(simulated_history(sigma=0.2))
    optimum = assessment.optimum()
    residuals = fit_residuals(assessment.problem, optimum)
    assert optimum.log_likelihood == pytest.approx(
        stats.norm.logpdf(residuals, 0, residuals.std()).sum()
    )


@pytest.mark.parametrize("creep", ["none", "proportional", "additive", 2])
@pytest.mark.parametrize("p", [1e-9, 1.5])
def test_the_slopes_agree_with_differences(creep, p):
    problem = Problem(simulated_history(sigma=0.1), FitOptions(shape="pella", creep=creep))
    point = np.array([[np.log(0.5), 2.6, -0.1, p]])
    errors, slopes = problem.residuals(point, problem.targets)
    nudged = problem.residuals(point + 1e-7 * np.eye(4), problem.targets)[0]
    assert slopes()[:, :, 0] == pytest.approx((nudged - errors) / 1e-7, abs=1e-4)


def test_a_path_that_dies_is_not_floored():
    one = np.ones(1)
    path = production.level_path(one, np.array([[0.5], [0.9], [0.0]]), 0.2 * one, one)
    assert path[:2, 0].tolist() == [1, 0.5]
    assert np.isnan(path[2:]).all()


def test_msy_meets_the_closed_forms():
    assert production.msy(0.4, 1000, 1) == pytest.approx(0.4 * 1000 / 4)
    assert production.msy(0.4, 1000, 0) == pytest.approx(0.4 * 1000 / np.e)
    assert production.msy(0.4, 1000, 2) == pytest.approx(0.4 * 1000 / 3**1.5)


def test_bias_correction_picks_the_reports_percentiles():
    # Haddon & Hodgson (2000), 6.10: with 45.9% under the estimate, about the 16th and 960th.
    assert bias_corrected_interval(np.arange(1.0, 1001), 459.5) == pytest.approx((16, 960), abs=1)


def test_the_runs_test_agrees_with_counting_every_order():
    def runs(signs):
        return 1 + np.count_nonzero(np.diff(signs))

    seen = np.array([1, 1, 1, -1, -1, 1, 1, -1, -1, -1, -1])
    orders = [np.where(np.isin(range(11), highs), 1, -1) for highs in combinations(range(11), 5)]
    assert runs_test(seen) == pytest.approx(np.mean([runs(each) <= runs(seen) for each in orders]))


def test_the_tiger_prawn_fit_is_reliable_with_a_rival(tiger):
    result = tiger.assessment.fit()
    assert result.reliable
    assert "rival" in {each.check for each in result.findings if each.verdict == "warning"}


def test_a_shape_that_runs_to_a_bound_is_not_reliable(tiger):
    result = fit(tiger.fishery.history, shape="pella", start="unfished", creep="proportional")
    assert "bounds" in failed(result)
    assert result.optimum.figures["p"] <= 4
    assert "ridge" in {finding.check for finding in result.findings}


def test_a_wide_msy_interval_is_not_reliable(yellowfin):
    assert failed(yellowfin.assessment.fit()) == {"intervals"}


@pytest.mark.parametrize("index", [np.ones(20), np.linspace(1, 2, 20)], ids=["flat", "rising"])
def test_an_index_that_never_falls_is_not_reliable(index):
    history = History(range(2000, 2020), np.linspace(50, 150, 20), None, {"cpue": index})
    assert "contrast" in failed(fit(history, draws=50))


def test_under_ten_index_years_is_not_reliable():
    assert "years" in failed(fit(simulated_history(years=9, sigma=0.05)))
    assert "years" not in failed(fit(simulated_history(years=10, sigma=0.05)))


def test_too_few_years_to_fit_at_all_are_refused():
    with pytest.raises(InputError, match="only 4 values"):
        Assessment(simulated_history(years=4))
