"""The annual fit's other forms, and the checks that stand behind its verdict."""

import dataclasses

import numpy as np
import pytest
from scipy.optimize import minimize

from models import Assessment, Fishery, FitOptions, History, InputError, build_scenario, model_for
from models.assessments.likelihood.problem import Problem
from tests.simulated import simulated_history, surplus
from validation import coverage

TRUTH = {"r": 0.4, "K": 1000, "B0": 1000}
EXACT = simulated_history()
BIOMASS = EXACT.indices["cpue"] / 0.002
BIOMASS = np.append(BIOMASS, BIOMASS[-1] + surplus(BIOMASS[-1], 0.4, 1000, 1) - EXACT.catch[-1])
T = np.arange(31)


def assess(history, **options):
    return Assessment(history, FitOptions(**{"draws": 0, "retrospective": 0, **options}))


def with_indices(indices, **more):
    return History(EXACT.years, EXACT.catch, None, indices, **more)


def verdicts(assessment):
    return {finding.check: finding for finding in assessment.fit().findings}


def noise(sigma, seed, count=31):
    return np.exp(np.random.default_rng(seed).normal(0, sigma, count))


POWER = np.exp(np.sin(T[:30] / 3))
FORMS = {
    "gaps, a late start and a year after the last catch": (
        with_indices({"a": np.where((T < 8) | (T % 3 == 1), np.nan, BIOMASS)}),
        {},
    ),
    "several indices": (
        with_indices(
            {"a": np.where(T < 18, BIOMASS, np.nan), "b": np.where(T > 12, 1e-3 * BIOMASS, 0)}
        ),
        {},
    ),
    "creep in the fleet's index and not in the survey": (
        with_indices({"fleet": BIOMASS * 1.03**T, "ship": 7 * BIOMASS}, surveys=("ship",)),
        {"creep": "proportional"},
    ),
    "mid-year": (with_indices({"a": BIOMASS[1:] + BIOMASS[:-1]}), {"timing": "mid"}),
    "a new q": (with_indices({"a": BIOMASS * np.where(T < 15, 1, 0.6)}), {"q_break": 1995}),
    "fishing power": (
        with_indices({"a": BIOMASS[:30] * POWER}, fishing_power=POWER),
        {"fishing_power": "power"},
    ),
}


@pytest.mark.parametrize(("history", "options"), FORMS.values(), ids=FORMS)
def test_each_form_recovers_the_truth(history, options):
    found = assess(history, **options).optimum().figures
    assert {key: found[key] for key in TRUTH} == pytest.approx(TRUTH, rel=1e-4)


@pytest.mark.parametrize(("history", "options"), FORMS.values(), ids=FORMS)
@pytest.mark.parametrize("creep", ["proportional", "additive"])
def test_each_forms_slopes_agree_with_differences(history, options, creep):
    errors = {name: 0.4 * noise(0.5, 1) for name in history.indices}
    priors = {"resilience": "low", "start_depletion": 0.6, "shape": "pella", "creep": creep}
    problem = Problem(dataclasses.replace(history, errors=errors), FitOptions(**options | priors))
    point = np.array([[np.log(0.45), 2.1, -0.1, 1.2]])
    residuals, slopes = problem.residuals(point, problem.targets)
    nudged = problem.residuals(point + 1e-7 * np.eye(4), problem.targets)[0]
    assert slopes()[:, :, 0] == pytest.approx((nudged - residuals) / 1e-7, abs=1e-4)


@pytest.mark.parametrize("shape", ["schaefer", "fox", "pella"])
@pytest.mark.parametrize(("history", "options"), FORMS.values(), ids=FORMS)
def test_any_fit_is_projected_with_its_own_curve(history, options, shape):
    stated = {"shape": shape, "draws": 0, "retrospective": 0, **options}
    model = model_for(Fishery(id="x", name="Simulated", history=history, model=stated))
    outcome = model.simulate(build_scenario(model, settings={"process_error": 0, "futures": 1}))
    fit, (now, then) = model.assessment.optimum().figures, outcome.biomass[0, :2]
    growth = surplus(now, fit["r"], fit["K"], fit["p"])
    assert then == pytest.approx(now + growth - outcome.harvest.catch[0, 0, 0])


def test_a_year_with_no_catch_is_fitted():
    biomass, catches, index = 1000.0, np.where(T[:30] == 12, 0, EXACT.catch), []
    for catch in catches:
        index.append(biomass)
        biomass += surplus(biomass, 0.4, 1000, 1) - catch
    found = assess(History(EXACT.years, catches, None, {"a": index})).optimum().figures
    assert {key: found[key] for key in TRUTH} == pytest.approx(TRUTH, rel=1e-4)


def test_standard_errors_weight_the_fit_as_an_independent_likelihood_does():
    errors = np.where(T[:30] % 2, 0.05, 0.6)
    index = BIOMASS[:30] * noise(1, 3, 30) ** errors
    variance = errors**2 + 0.2**2

    def squares(logs):
        r, k = np.exp(logs)
        path = [k]
        for catch in EXACT.catch[:-1]:
            path.append(max(path[-1] + surplus(path[-1], r, k, 1) - catch, 1e-6))
        ratio = np.log(index / path)
        return np.sum((ratio - np.average(ratio, weights=1 / variance)) ** 2 / variance)

    theirs = minimize(squares, np.log([0.4, 1000]), method="Nelder-Mead", tol=1e-9).x
    ours = assess(with_indices({"a": index}, errors={"a": errors}), start="unfished").optimum()
    assert [ours.figures["r"], ours.figures["K"]] == pytest.approx(np.exp(theirs), rel=1e-3)


def test_where_the_data_say_nothing_the_interval_is_the_priors():
    silent = History(EXACT.years, EXACT.catch, None, {"a": np.where(T < 8, noise(1, 2), np.nan)})
    fit = assess(silent, resilience="medium", start_depletion=1, draws=1000).fit()
    assert fit.intervals["r"] == pytest.approx((0.2, 0.8), rel=0.5)  # SD between seeds: 10%
    assert not fit.reliable


def test_a_prior_is_stated_with_the_results():
    stated = {"resilience": "low", "draws": 0, "retrospective": 0}
    model = model_for(Fishery(id="x", name="Simulated", history=EXACT, model=stated))
    assert "low resilience" in model.status(build_scenario(model)).priors[0]


@pytest.mark.parametrize("trend", [1, 1.03], ids=["flat", "rising"])
def test_a_noisy_index_that_is_flat_or_rising_is_seldom_reliable(trend):
    def is_reliable(seed):
        index = {"a": trend ** T[:25] * noise(0.15, seed, 25)}
        history = History(range(2000, 2025), np.linspace(50, 150, 25), None, index)
        return assess(history, draws=200).fit().reliable

    # Noise can look like a decline, in about one flat index in 50.
    assert sum(map(is_reliable, range(20))) <= 3


def test_indices_that_move_against_each_other_are_named():
    agreeing = {"a": BIOMASS * noise(0.1, 1), "b": BIOMASS * noise(0.1, 2)}
    assert verdicts(assess(with_indices(agreeing)))["agreement"].verdict == "pass"
    finding = verdicts(assess(with_indices({**agreeing, "c": 1 / BIOMASS})))["agreement"]
    assert finding.verdict == "warning" and "'c'" in finding.sentence


@pytest.mark.parametrize("timing", ["start", "mid"])
def test_a_true_model_has_no_retrospective_pattern_and_forecasts_exactly(timing):
    index = BIOMASS[:30] if timing == "start" else BIOMASS[1:] + BIOMASS[:-1]
    found = assess(with_indices({"a": index}), retrospective=3, timing=timing).retrospective()
    assert [found.rho, found.mase] == pytest.approx([0, 0], abs=1e-3)


def test_a_peel_that_fails_is_shown_and_left_out_of_rho():
    late = with_indices({"a": np.where(T % 4 == 1, BIOMASS * noise(0.01, 1), np.nan)[:30]})
    assessment = assess(late, retrospective=15)
    found = assessment.retrospective()
    worked = [peel.biomass_error for peel in found.peels if not peel.failure]
    assert found.peels[-1].failure == "too few years are left" and worked
    assert found.rho == pytest.approx(np.mean(worked))
    assert f"leaving out {15 - len(worked)} of 15" in verdicts(assessment)["retrospective"].sentence


def test_a_profile_meets_a_brute_force_search_and_aic_picks_the_true_start():
    history = simulated_history(start=0.5, sigma=0.05)
    assessment = assess(history)
    study, problem = assessment.study(), assessment.problem
    profile = study.profiles["r"]
    at = np.abs(profile.loss - 3).argmin()

    def squares(rest):
        errors = problem.residuals(
            np.array([[np.log(profile.values[at]), *rest, 1]]), problem.targets
        )
        return np.nan_to_num((errors[0] ** 2).sum(), nan=1e9)

    best = min(minimize(squares, [k, -0.7], method="Nelder-Mead").fun for k in (2, 2.5, 3))
    assert assessment.optimum().score - problem.score(best) == pytest.approx(
        profile.loss[at], abs=0.02
    )
    assert "start estimated" in study.candidates[0].form
    (chosen,) = (each for each in study.candidates if each.chosen)
    assert chosen.aic == pytest.approx(2 * 5 - 2 * assessment.optimum().log_likelihood)


def test_intervals_mostly_cover_the_truth_where_the_model_is_true():
    trials = np.array([coverage.trial(coverage.WORLDS[0], seed) for seed in range(60)])
    # A stock's intervals hold or miss together, which gives a standard error of 0.03.
    assert trials[:, 2:].mean() == pytest.approx(0.9, abs=0.12)


def accepted(draws, **settings):
    history = History([2019, 2020], [90, 100], [900, 1000])
    model = {"kind": "accepted", **settings}
    return model_for(
        Fishery(id="x", name="x", history=history, model=model, tables={"draws": draws})
    )


@pytest.mark.parametrize(
    ("shape", "p"),
    [({"p": [1.0]}, 1), ({"m": [2.0]}, 1), ({"shape": ["Fox"]}, 0), ({"n": [0.6]}, -0.4)],
)
def test_an_accepted_assessment_is_projected_from_its_own_draws(shape, p):
    model = accepted({"r": [0.3], "K": [2000.0], "Current biomass (t)": [800.0], **shape})
    scenario = build_scenario(model, settings={"process_error": 0, "futures": 3})
    outcome, opening = model.simulate(scenario), 800 + surplus(800, 0.3, 2000, p) - 100
    assert outcome.biomass[:, 0] == pytest.approx(opening)
    assert outcome.harvest.catch[:, 0, 0] == pytest.approx(opening * 100 / 800)
    msy = max(surplus(b, 0.3, 2000, p) for b in np.linspace(1, 2000, 4000))
    assert model.reference_points(scenario).msy.catch == pytest.approx(msy, rel=1e-4)
    assert model.status(scenario).hypothesis.depletion == 0.4


@pytest.mark.parametrize(
    ("change", "settings", "message"),
    [
        ({"K": [None]}, {}, "Draw 1 has nothing under 'K'"),
        ({"biomass": [0.4]}, {}, "different units"),
        ({"K": [2.0], "biomass": [0.8]}, {}, "same unit as the catch"),
        ({"p": None}, {}, "no column called p or m"),
        ({"p": None, "shape": [2.0]}, {}, "could be p"),
        ({}, {"year": 2019}, "catches run to 2020"),
    ],
)
def test_doubtful_draws_are_refused(change, settings, message):
    draws = {"r": [0.3], "K": [2000.0], "p": [1.0], "biomass": [800.0], **change}
    with pytest.raises(InputError, match=message):
        accepted({name: values for name, values in draws.items() if values}, **settings)
