"""The state-space fit, its outlook, and the futures that start from it."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from models import Fishery, History, build_scenario, model_for, performance_of
from models.assessments.state_space import sampler
from models.assessments.state_space.assessment import StateSpace
from models.assessments.state_space.convergence import convergence_of
from models.assessments.state_space.options import StateSpaceOptions
from models.assessments.state_space.outlook import Calibration, Outlook
from models.evaluation.scores import scores_of
from models.populations import production
from tests.simulated import simulated_csv, simulated_history, simulated_rows
from validation.state_space import drawn_from_priors

HISTORY = simulated_history(sigma=0.1)
STATE_SPACE = ("--model", "state-space", "--retrospective", 0)


def fitted(history=HISTORY, **options):
    return StateSpace(history, StateSpaceOptions(**{"retrospective": 0} | options))


def model_of(history=HISTORY, **options):
    settings = {"kind": "state-space", "retrospective": 0, **options}
    return model_for(Fishery(id="simulated", name="Simulated", history=history, model=settings))


@pytest.fixture(scope="module")
def usual():
    return model_of()


@pytest.fixture
def table(tmp_path):
    (tmp_path / "simulated.csv").write_bytes(simulated_csv())
    return tmp_path / "simulated.csv"


@pytest.mark.slow
def test_intervals_hold_the_truth_as_often_as_they_claim():
    ranks = np.array([[*drawn_from_priors(seed, 15, 100).values()] for seed in range(100)])
    # A stock's figures hold or miss together, so the standard errors are 0.014 and 0.022.
    assert np.mean(np.abs(ranks - 0.5) < 0.475) == pytest.approx(0.95, abs=0.056)
    assert np.mean(np.abs(ranks - 0.5) < 0.25) == pytest.approx(0.5, abs=0.09)


def test_the_tiger_prawns_posterior_is_that_of_brute_force(tiger):
    """Stocks are drawn from the priors, and weighed by the likelihood with ln q integrated out."""
    history, sigma, count = tiger.fishery.history, 0.12, 1_500_000
    ours = fitted(
        history,
        index="standardised_cpue",
        prior={"r": (0.3, 0.3), "K": (35_000, 0.3), "start": (1.2, 0.3), "creep": (4, 3)},
        **{"process_error": 0.02, "persistence": 0.5, "index_error": sigma, "draws": 3000},
    )
    rng, seen = np.random.default_rng(1), np.log(history.indices["standardised_cpue"])
    r, k, start, creep = (
        rng.normal(*ours.priors[name][:2], count) for name in ("r", "K", "start", "creep")
    )
    r, k, eta, (total, squares) = np.exp(r), np.exp(k), rng.normal(0, 0.02, count), (0, 0)
    x = start + eta
    for year, catch in enumerate(history.catch):
        miss, last = seen[year] - x - creep * year, np.exp(x)
        total, squares = total + miss, squares + miss**2
        eta = 0.5 * eta + rng.normal(0, 0.02 * np.sqrt(0.75), count)
        left = last * (1 - r * x) - catch / k
        x = np.log(np.where(left > 0, left, np.nan)) + eta
    logs = np.where(np.isfinite(x), -(squares - total**2 / len(seen)) / (2 * sigma**2), -np.inf)
    levels = rng.choice(last, 20_000, p=(weights := np.exp(logs - logs.max())) / weights.sum())
    for level in (0.2, 0.3, 0.45, 0.6):
        expected = np.mean(levels < level)
        assert np.mean(ours.posterior.depletion < level) == pytest.approx(expected, abs=0.04)
    low, high = ours.stories
    assert (low.depletion, high.depletion) == pytest.approx((0.13, 0.59), abs=0.01)
    between = np.sqrt(low.depletion * high.depletion)
    assert 0.05 < low.weight == pytest.approx(np.mean(levels < between), abs=0.04)


def test_several_indices_with_gaps_errors_a_break_and_creep_give_back_the_truth():
    truth = simulated_history(q=lambda year: 1, years=40).indices["cpue"]
    years, rng = np.arange(40), np.random.default_rng(3)
    noise = np.exp(rng.normal(0, [[0.1], [0.1], [0.5]], (3, 40)))
    fleet = truth * 1.03**years * np.where(years < 25, 1, 2) * noise[0]
    survey = np.where(years % 2, np.nan, truth * noise[1])
    wild = np.where(years == 30, 20, 1) * truth * noise[2]
    history = replace(
        simulated_history(years=40),
        indices={"fleet": fleet, "survey": survey, "wild": wild},
        errors={"wild": np.where(years == 30, 3, 0.01)},
        surveys=("survey", "wild"),
    )
    fit = fitted(history, shape="schaefer", creep="proportional", q_break=2005).posterior
    found = {name: np.median(draws) for name, draws in fit.figures().items()}
    # Four of the SDs between seeds. A σ from 20 years, as the survey's is, has one of 15%.
    assert found["creep_percent"] == pytest.approx(3, abs=1.3)
    assert (found["msy"], found["depletion"]) == pytest.approx((100, truth[-1] / 1000), rel=0.2)
    assert np.median(fit.index_errors, axis=1) == pytest.approx([0.12, 0.12, 0.5], rel=0.6)


def test_a_mid_year_index_and_one_after_the_last_catch_are_used():
    levels = simulated_history(q=lambda year: 1, years=30).indices["cpue"]
    short = simulated_history(years=30).without_last(1)
    mid = replace(short, indices={"cpue": (levels[:-1] + levels[1:]) / 2})
    fit = fitted(mid, shape="schaefer", timing="mid", index_error=0.02).posterior
    assert np.median(fit.levels[:-1] * fit.k, axis=1) == pytest.approx(levels[:-1], rel=0.05)
    halved = replace(short, indices={"cpue": np.append(levels[:-1], levels[-1] / 2)})
    fit = fitted(halved, process_error=0.2, index_error=0.02).posterior
    change = np.median(fit.levels[-1] / fit.levels[-2])
    assert change == pytest.approx(levels[-1] / levels[-2] / 2, rel=0.05)


def test_a_seed_gives_the_same_numbers_and_the_unit_of_catch_changes_none(usual):
    ours = usual.fitted.posterior
    assert np.array_equal(ours.levels, fitted().posterior.levels)
    assert not np.array_equal(ours.r, fitted(seed=2).posterior.r)
    in_kg = fitted(replace(HISTORY, catch=1000 * HISTORY.catch)).posterior
    assert np.median(in_kg.k) == pytest.approx(1000 * np.median(ours.k), rel=0.08)


def test_effective_draws_and_r_hat_match_their_closed_forms():
    rng, chains = np.random.default_rng(1), np.zeros((4000, 16, 1))
    for step in range(1, 4000):
        chains[step] = 0.8 * chains[step - 1] + rng.standard_normal((16, 1))
    found = convergence_of(chains)
    # Between seeds, the estimate has an SD of 4%.
    assert found.effective == pytest.approx(64_000 * 0.2 / 1.8, rel=0.16) and found.is_enough()
    chains[:, :8] += 2 * chains.std()
    assert convergence_of(chains).r_hat == pytest.approx(np.sqrt(2), rel=0.06)


def test_chains_that_do_not_mix_make_the_fit_not_reliable(monkeypatch):
    monkeypatch.setattr(sampler._Chains, "_leap", lambda chains: None)
    monkeypatch.setattr(sampler, "_MOST_DRAWS_EACH", 1)
    model = model_of()
    status = model.status(build_scenario(model))
    assert not status.reliable and "did not settle" in status.findings[0].sentence


@given(shift=st.floats(-0.3, 0.3), slope=st.floats(0.5, 1), floor=st.floats(0.05, 0.4))
def test_the_outlook_follows_its_calibration_and_keeps_each_draws_msy(usual, shift, slope, floor):
    fit = usual.fitted.posterior
    outlook, logs = Outlook.of(fit, Calibration(shift, slope, 0.8, floor)), np.log(fit.b_over_bmsy)
    wanted = stats.t(5, shift + slope * np.median(logs), np.hypot(0.8 * logs.std(), floor))
    found = np.quantile(np.log(outlook.b_over_bmsy[-1]), [0.1, 0.5, 0.8])
    assert found == pytest.approx(wanted.ppf([0.1, 0.5, 0.8]), abs=0.01)
    assert production.msy(outlook.r, outlook.k, outlook.p) == pytest.approx(fit.figures()["msy"])


def test_futures_start_from_the_outlook_and_keep_each_draws_persistence():
    model = model_of(process_error=0.1, persistence=0.7)
    scenario = build_scenario(model, settings={"futures": len(model.fitted.posterior.r)})
    assert scenario.process_error == 0.1
    outcome, outlook = model.simulate(scenario), model.fitted.outlook
    assert outcome.last_depletion == pytest.approx(outlook.levels[-2])
    assert outcome.depletion[:, 0] == pytest.approx(outlook.levels[-1])
    late = np.log(model.assessment.draws(scenario, scenario.futures).deviations(50)[-2:])
    assert (late.std(), np.corrcoef(late)[0, 1]) == pytest.approx((0.1, 0.7), rel=0.06)


def test_the_long_run_is_economics_equilibrium(usual):
    levers = {"process_error": 0, "years": 49, "effort_cap": 120}
    scenario = build_scenario(usual, settings=levers)
    response = usual.effort_response(scenario)
    settled = np.interp(120, response.efforts, response.settled.catch[:, 0, 0])
    found = np.median(usual.simulate(scenario).harvest.catch[:, 48])
    # The middle future is 3% under the curve, with an SD between seeds of 1%.
    assert found == pytest.approx(settled, rel=0.08)


def test_a_kinder_outlook_never_lowers_a_risk():
    biomass, catches, index = 1000.0, [], []
    for rate in np.linspace(0.05, 0.42, 35):
        catches.append(rate * biomass)
        index.append(biomass)
        biomass += 0.3 * biomass * (1 - biomass / 1000) - catches[-1]
    model = model_of(History(range(1980, 2015), catches, None, {"cpue": index}))
    scenario = build_scenario(model, settings={"limit_percent": 5, "effort_cap": 40})
    status, outcome = model.status(scenario), model.simulate(scenario)
    assert status.gloomier_fit < status.hypothesis.depletion
    assert "judged by the worse" in status.provisos[-1]
    kinder, own = (
        (each < 0.05).mean(0) for each in (outcome.depletion, outcome.depletion_as_fitted)
    )
    shown = performance_of(outcome, model.fishery, scenario).p_below_limit
    assert shown == pytest.approx(np.maximum(kinder, own))
    assert (own - kinder).max() > 0.03  # about 0.07, with a binomial standard error of 0.008
    assert scores_of(outcome, model.fishery, scenario)["risk"] == shown[-1]


def test_the_commands_agree_and_say_the_record(trynet, table):
    fit = trynet.json("fit", table, "--model", "state-space", "--group", "Forage Fish")
    low, high = fit["intervals"]["msy"]
    assert fit["msy"] == pytest.approx(100, abs=high - low)  # about four standard errors
    assert fit["sampler"]["effective"] >= 1000 and fit["reliable"]
    assert list(fit["outlook"]["b_over_bmsy"]) == ["2.5", "10", "50", "90", "97.5"]
    assert fit["b_over_bmsy"] == pytest.approx(np.e * fit["depletion"])
    assert fit["learned"]["r"] > 0.5 and len(fit["retrospective"]["peels"]) == 5
    # MASE is a ratio of two means of five errors: about 0.9, with an SD of 0.35.
    assert fit["retrospective"]["mase"] < 2.3 and abs(fit["retrospective"]["rho"]) < 0.2
    points = trynet.json("reference", table, *STATE_SPACE, "--group", "forage fish")
    assert points["msy"] == pytest.approx(fit["msy"], rel=0.002)
    assert "8 times in 10" in points["provisos"][0]
    assert "only 4 times in 10" in trynet.json("run", table)["provisos"][0]
    assert "The outlook" in trynet("fit", table, *STATE_SPACE)[1]


def test_maximum_likelihood_gives_its_kobe_point(trynet, table):
    fit, last_catch = trynet.json("fit", table, "--retrospective", 0), simulated_rows()[-1][1]
    assert fit["b_over_bmsy"] == pytest.approx(2 * fit["depletion"])
    assert fit["f_over_fmsy"] == pytest.approx(last_catch / fit["msy"] / fit["b_over_bmsy"])
    low, high = fit["intervals"]["b_over_bmsy"]
    as_normal = stats.norm.cdf(1, fit["b_over_bmsy"], (high - low) / 3.92)
    assert fit["p_overfished"] == pytest.approx(as_normal, abs=0.2)  # its SD between seeds is 0.05


def test_catches_alone_give_back_the_belief_and_say_so(trynet, tmp_path):
    rows = "".join(f"{year},{catch}\n" for year, catch, _ in simulated_rows())
    (path := tmp_path / "catches.csv").write_text(f"year,catch\n{rows}")
    assert "--prior last=" in trynet.refusal("fit", path, *STATE_SPACE)
    fit = trynet.json("fit", path, *STATE_SPACE, "--prior", "last=0.25,0.2")
    assert fit["outlook"]["depletion"]["50"] == pytest.approx(0.25, rel=0.1)
    assert fit["learned"]["depletion"] < 0.2
    run = trynet.json("run", path, *STATE_SPACE, "--prior", "last=0.25,0.2")
    assert "mostly your own belief" in run["provisos"][0] and "in 10" not in str(run["provisos"])


@pytest.mark.parametrize(
    ("given", "said"),
    [
        ("--group whale", "Use one of: prawn"),
        ("--prior r=0.3", "a median and an SD"),
        ("--prior q=1,1", "takes no prior"),
        ("--prior last=40,0.3", "0.4 for 40%"),
        ("--prior r=0.3,0", "an SD"),
        ("--prior K=1,0.1", "unit of the catch"),
        ("--prior r=0.3,0.5 --resilience low", "clashes"),
        ("--creep additive", "proportional"),
        ("--model annual --group gadid", "Add --model state-space"),
    ],
)
def test_a_bad_setting_is_named(trynet, table, given, said):
    assert said in trynet.refusal("fit", table, *STATE_SPACE, *given.split())


def test_one_bad_stock_does_not_stop_the_rest(trynet, tmp_path):
    rows = [
        [name, *row] for name in ("Cod", "Bad", "Ling") for row in simulated_rows(r=len(name) / 10)
    ]
    rows[40][2] = "lots"
    lines = ["stock,year,catch,effort", *(",".join(map(str, row)) for row in rows)]
    (path := tmp_path / "long.csv").write_text("\n".join(lines))
    stocks = trynet.json("fit", path, "--all-stocks", *STATE_SPACE)["stocks"]
    assert list(stocks) == ["Cod", "Bad", "Ling"] and "'lots'" in stocks["Bad"]["error"]
    alone = trynet.json("fit", path, "--stock", "Ling", *STATE_SPACE)
    assert stocks["Ling"]["outlook"] == alone["outlook"] != stocks["Cod"]["outlook"]


def test_a_fit_says_first_that_it_may_have_to_compile():
    said = []
    settings = {"kind": "state-space", "retrospective": 0}
    fishery = Fishery(
        id="s", name="Simulated", history=simulated_history(sigma=0.1), model=settings
    )
    model_for(fishery).prepare(lambda done, doing: said.append(doing))
    assert "compile" in said[0]
