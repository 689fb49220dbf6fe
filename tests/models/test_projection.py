"""The levers, against sums that can be done on paper, and the properties that must always hold."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

from models import Fishery, History, build_scenario, model_for, performance_of
from models.assessments.status import Band
from models.fishery import ModelChoice
from tests.simulated import simulated_history, surplus

SHARES = {"apr": 2, "may": 8, "jun": 8, "aug": 22, "sep": 23, "oct": 22, "nov": 15}
RATES = {"apr": 0.9, "may": 0.95, "jun": 0.95, "aug": 1.25, "sep": 1.1, "oct": 0.9, "nov": 0.7}


def simulate(model, **levers):
    return model.simulate(build_scenario(model, settings={"futures": 200, **levers}))


def score(model, **levers):
    scenario = build_scenario(model, settings={"futures": 200, **levers})
    return performance_of(model.simulate(scenario), model.fishery, scenario)


@pytest.fixture(scope="module")
def known():
    """A stock with no noise: r 0.4, K 1000 and q 0.002, with the tiger prawn's season."""
    exact = simulated_history(r=0.4, k=1000)
    history = History(exact.years, exact.catch, exact.catch / exact.indices["cpue"])
    season = {"effort_share": SHARES, "relative_catch_rate": RATES, "review_month": "aug"}
    fishery = Fishery(
        id="simulated",
        name="Simulated",
        history=history,
        season=season,
        model=ModelChoice(draws=0),
        levers={"process_error": 0, "effort_cap": 100},
        costs={"year": 2020, "price": 10, "fuel_per_day": 5, "days_per_boat": 10},
    )
    return model_for(fishery)


def first_year(outcome):
    harvest = outcome.harvest
    return outcome.biomass[0, 0], harvest.catch[0, 0, 0], harvest.effort[0, 0, 0]


def closed_months(model, outcome, year=0):
    months = model.fishery.season.months
    return [months[period] for period in np.flatnonzero(outcome.closed[0, year, :, 0])]


def test_catch_is_q_e_b_with_creep_that_levels_off(known):
    outcome = simulate(known, creep_percent=3, trend_years=4)
    last = outcome.last_biomass[0]
    biomass = last + surplus(last, 0.4, 1000, 1) - known.fishery.history.catch[-1]
    for year in range(8):
        catch = 0.002 * 1.03 ** min(year + 1, 4) * 100 * biomass
        assert outcome.harvest.catch[0, year, 0] == pytest.approx(catch, rel=1e-4)
        biomass += surplus(biomass, 0.4, 1000, 1) - catch


@pytest.mark.parametrize(("displaced", "effort"), [(0, 78), (50, 89), (100, 100)])
def test_a_planned_closure_removes_its_share_less_what_is_displaced(known, displaced, effort):
    outcome = simulate(known, closures="all:oct", displaced_percent=displaced)
    biomass, catch, fished = first_year(outcome)
    weights = {month: SHARES[month] * RATES[month] for month in SHARES}
    relative = (1 - weights["oct"] / sum(weights.values())) / 0.78
    assert (fished, catch) == pytest.approx((effort, 0.002 * effort * relative * biomass), rel=1e-4)
    assert not outcome.closed.any()


def test_closing_every_month_leaves_nothing_to_displace(known):
    assert not simulate(known, closures="all:jan-dec", displaced_percent=100).harvest.effort.any()


@pytest.mark.parametrize(
    ("times_the_rate", "closed", "effort"),
    [
        (0.5, [], 100),
        (0.8, [], 100),  # November breaches, but there is nothing left to close
        (1.0, ["nov"], 85),  # April's 0.9 comes before the review, so October's decides
        (1.2, ["oct", "nov"], 63),
        (9.0, ["sep", "oct", "nov"], 40),
    ],
)
def test_a_trigger_closes_from_the_month_after_the_breach(known, times_the_rate, closed, effort):
    rate, last = 0.002 * simulate(known).biomass[0, 0], known.fishery.history.effort[-1]
    outcome = simulate(known, trigger=rate * times_the_rate, effort_cap=last)
    assert closed_months(known, outcome) == closed
    assert first_year(outcome)[2] == pytest.approx(effort * last / 100)


@pytest.mark.parametrize("effort", [10, 150, 300])
def test_heavier_fishing_thins_the_stock_within_the_season(known, effort):
    by_mid_october = (1.8 + 7.6 + 7.6 + 27.5 + 25.3 + 19.8 / 2) / 100.1
    more = 0.002 * (effort - known.fishery.history.effort[-1]) * by_mid_october
    october = 0.002 * simulate(known).biomass[0, 0] * 0.9 / 1.001 * np.exp(-more)
    under, above = (simulate(known, effort_cap=effort, trigger=october * x) for x in (0.999, 1.001))
    assert (closed_months(known, under), closed_months(known, above)) == ([], ["nov"])


def test_the_first_years_chance_of_closure_rises_with_effort(tiger):
    light, last, heavy = (
        score(tiger, effort_cap=days, trigger="break-even", futures=1000).p_closure[0]
        for days in (1000, 12_675 / 1.02, 20_000)
    )
    assert last == pytest.approx(0.47, abs=0.064)  # four binomial standard errors
    assert light < 0.1 < 0.8 < heavy


def test_creep_cannot_hide_a_decline_but_does_help_a_day_to_pay(known):
    rate, last = 0.002 * simulate(known).biomass[0, 0], known.fishery.history.effort[-1]
    crept = {"creep_percent": 20, "effort_cap": last / 1.2}
    assert closed_months(known, simulate(known, trigger=rate, **crept)) == ["nov"]
    fuel = {"trigger": "break-even", "fuel_percent": 100 * (rate * 10 / 5 - 1)}
    assert closed_months(known, simulate(known, **fuel, effort_cap=last)) == ["nov"]
    assert closed_months(known, simulate(known, **fuel, **crept)) == []


def test_a_catch_cap_is_fished_over_the_usual_season(known):
    usual, effort = first_year(simulate(known))[1:]
    outcome = simulate(known, catch_cap=0.6 * usual)
    assert first_year(outcome)[1:] == pytest.approx((0.6 * usual, 0.6 * effort))
    assert closed_months(known, outcome) == []


def test_a_cap_is_phased_in_by_equal_steps(known):
    last = known.fishery.history.effort[-1]
    effort = simulate(known, effort_cap=20, cap_used_percent=50, phase_in_years=4).harvest.effort
    assert effort[0, :5, 0] == pytest.approx([*np.linspace(last, 10, 5)[1:], 10])


def test_the_ramp_follows_last_years_catch_rate(known):
    outcome = simulate(known, rule="ramp", limit_percent=20, target_percent=90)
    levels = np.append(outcome.last_biomass[0], outcome.biomass[0, :-1]) / 1000
    assert outcome.harvest.effort[0, :10, 0] == pytest.approx(100 * (levels - 0.2) / 0.7, rel=1e-4)


@pytest.mark.parametrize("change", [None, 100])
def test_a_fishery_shut_by_the_ramp_opens_again(known, change):
    limit = 100 * simulate(known).last_biomass[0] / 1000 + 5
    outcome = simulate(
        known, rule="ramp", limit_percent=limit, target_percent=99, max_change_percent=change
    )
    assert closed_months(known, outcome) == list(SHARES)
    assert outcome.harvest.effort[0, 0, 0] == 0 < outcome.harvest.effort[0, 5, 0]


def test_the_ramp_moves_no_more_than_the_stated_change(tiger):
    effort = simulate(tiger, rule="ramp", max_change_percent=15).harvest.effort[:, :, 0]
    steps = effort / np.c_[np.full(200, 12_675), effort[:, :-1]]
    assert (steps.min(), steps.max()) == pytest.approx((0.85, 1.15))


def test_process_error_has_the_stated_spread_and_a_mean_of_one(known):
    usual = simulate(known).biomass[0, 0]
    shocks = simulate(known, process_error=0.3, futures=10_000).biomass[:, 0] / usual
    # Four standard errors of the mean, each 0.3 / √10,000.
    assert (shocks.mean(), np.log(shocks).std()) == pytest.approx((1, 0.3), abs=0.012)


def test_without_effort_100_repeats_the_last_years_harvest_rate():
    history = simulated_history()
    fishery = Fishery(id="s", name="Simulated", history=history, model=ModelChoice(draws=0))
    outcome = simulate(model_for(fishery), process_error=0)
    biomass, catch, effort = first_year(outcome)
    assert (effort, catch / biomass) == pytest.approx(
        (100, history.catch[-1] / outcome.last_biomass[0])
    )


def test_every_scenario_meets_the_same_futures(tiger):
    usual = simulate(tiger)
    other = simulate(tiger, effort_cap=3000, trigger="msy", years=25, futures=300)
    assert other.biomass[:200, 0] == pytest.approx(usual.biomass[:, 0], rel=1e-6)
    assert simulate(tiger, seed=2).biomass[:, 0] != pytest.approx(usual.biomass[:, 0], rel=1e-3)


@given(r=st.floats(0.3, 1.5), p=st.sampled_from([0.0, 1.0, 2.5]))
def test_with_no_fishing_the_stock_tends_to_k(r, p):
    shape = {0.0: "fox", 1.0: "schaefer"}.get(p, "pella")
    history = simulated_history(r=r, p=p, years=12)
    model = model_for(
        Fishery(id="s", name="S", history=history, model=ModelChoice(shape=shape, draws=0))
    )
    outcome = simulate(model, effort_cap=0, process_error=0, years=50, futures=1)
    assert outcome.biomass[0, -1] == pytest.approx(outcome.unfished[0], rel=1e-3)
    assert not outcome.harvest.catch.any()


@given(
    effort=st.floats(0, 200_000),
    cap=st.none() | st.floats(0, 6000),
    rule=st.sampled_from(["fixed", "ramp"]),
    trigger=st.sampled_from(["none", "msy", "break-even", 200]),
    closures=st.sampled_from(["none", "all:aug", "all:apr-jun,all:nov"]),
    creep=st.floats(-10, 25),
    noise=st.floats(0, 1),
)
def test_catch_never_exceeds_its_cap(tiger, effort, cap, rule, trigger, closures, creep, noise):
    outcome = simulate(
        tiger,
        effort_cap=effort,
        catch_cap=cap,
        rule=rule,
        trigger=trigger,
        closures=closures,
        creep_percent=creep,
        process_error=noise,
    )
    catch = outcome.harvest.catch[:, :, 0]
    assert (catch >= 0).all()
    assert (outcome.biomass > 0).all()
    assert cap is None or (catch <= cap * (1 + 1e-12)).all()
    assert (outcome.harvest.effort <= effort * (1 + 1e-12)).all()


@given(effort=st.floats(100, 30_000), fuel=st.floats(-100, 300), rise=st.floats(1, 200))
def test_with_no_trigger_dearer_fuel_lowers_profit_and_leaves_biomass(tiger, effort, fuel, rise):
    cheap, dear = (score(tiger, effort_cap=effort, fuel_percent=f) for f in (fuel, fuel + rise))
    assert cheap.money.profit.median - dear.money.profit.median == pytest.approx(17 * rise * effort)
    assert (dear.biomass.median == cheap.biomass.median).all()


@given(low=st.floats(0, 400), rise=st.floats(0, 200), cap=st.none() | st.floats(500, 3000))
def test_a_higher_trigger_never_lowers_the_first_years_chance_of_closure(tiger, low, rise, cap):
    lower, higher = (score(tiger, trigger=rate, catch_cap=cap) for rate in (low, low + rise))
    assert higher.p_closure[0] >= lower.p_closure[0]
    assert (higher.p_closed[0] >= lower.p_closed[0]).all()


@given(arrays(float, st.tuples(st.integers(1, 40), st.just(3)), elements=st.floats(-1e6, 1e6)))
def test_a_band_holds_numpys_quantiles(futures):
    expected = np.quantile(futures, [0.1, 0.25, 0.5, 0.75, 0.9], axis=0)
    assert np.allclose(list(vars(Band.of(futures)).values()), expected)


def test_a_change_limit_holds_a_catch_cap_near_the_last_years_catch(tiger):
    levers = {"optimum": 2, "effort_cap": 30_000, "rule": "ramp", "max_change_percent": 10}
    free, capped = (simulate(tiger, **levers, catch_cap=cap).harvest.catch for cap in (None, 3000))
    assert capped[:, 0] == pytest.approx(np.minimum(free[:, 0], 2136 * 1.1), rel=1e-3)
    assert np.median(capped[:, 0]) == pytest.approx(2136 * 1.1, rel=0.02)
