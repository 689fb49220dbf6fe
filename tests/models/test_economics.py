import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from models import Fishery, History, build_scenario, model_for
from models.basics import curves
from models.economics.long_run import LongRun
from models.economics.prices import prices_for
from models.economics.profit import accounts_for, net_present_value
from models.fishery import ModelChoice
from models.outcome import Harvest
from tests.simulated import simulated_history, surplus


def profit(model, catch=2000.0, effort=8000.0, planned=10_100.0, years=1, **levers):
    harvest = Harvest(*(np.full((1, years, 1), value) for value in (catch, catch, effort, planned)))
    prices = prices_for(model.fishery, build_scenario(model, settings=levers), np.arange(years))
    return accounts_for(harvest, prices).profit[0, :, 0]


def test_profit_by_hand(tiger):
    # 100 boats pay their fixed costs, though they fish only 8,000 of 10,100 planned days.
    expected = 2e6 * (25 * 0.77 - 1.03) + 8000 * (600 * 0.77 - 1700 - 600) - 100 * 100_000
    assert profit(tiger)[0] == pytest.approx(expected)


@pytest.mark.parametrize(
    ("levers", "change"),
    [
        ({"price_percent": 10}, 2e6 * 2.5 * 0.77),
        ({"fuel_percent": 10}, -8000 * 170),
        ({"fixed_cost_percent": 10}, -100 * 10_000),
        ({"days_per_boat_percent": 100}, 50 * 100_000),
        ({"crew_share_percent": 33}, -0.1 * (2e6 * 25 + 8000 * 600)),
        ({"price_flexibility": -0.5}, 2e6 * 25 * 0.77 * ((2000 / 2136) ** -0.5 - 1)),
    ],
)
def test_each_cost_lever_by_hand(tiger, levers, change):
    assert profit(tiger, **levers)[0] - profit(tiger)[0] == pytest.approx(change)


def test_cost_growth_levels_off(tiger):
    scenario = build_scenario(tiger, settings={"cost_growth_percent": 10, "trend_years": 3})
    harvest = Harvest(*(np.full((1, 5, 1), value) for value in (2000.0, 2000.0, 8000.0, 10_100.0)))
    grown = accounts_for(
        harvest, prices_for(tiger.fishery, scenario, np.arange(2000, 2005))
    ).profit[0, :, 0]
    costs = 2e6 * 1.03 + 8000 * 2300 + 1e7
    lost = profit(tiger, years=5) - grown
    assert lost == pytest.approx(costs * (1.1 ** np.array([1, 2, 3, 3, 3]) - 1))


def test_a_year_with_no_catch_has_no_revenue_whatever_the_flexibility(tiger):
    assert profit(tiger, catch=0.0, effort=0.0, price_flexibility=-0.9)[0] == pytest.approx(-1e7)


def test_a_fleet_at_the_break_even_rate_makes_nothing(tiger):
    rate = tiger.reference_points(build_scenario(tiger)).break_even.average
    assert profit(tiger, catch=rate * 5, effort=5000.0, planned=5000.0)[0] == pytest.approx(
        0, abs=1e-3
    )


@pytest.mark.parametrize("years", [1, 10, 50])
def test_npv_of_a_steady_profit(years):
    steady = np.full((1, years), 3.0)
    assert net_present_value(steady, 5, for_ever=True)[0] == pytest.approx(3 / 0.05)
    assert net_present_value(steady, 0)[0] == pytest.approx(3 * 100)


@pytest.fixture(scope="module")
def schaefer():
    """r 0.4, K 1000, q 0.002; a price of 10, and 5 a day plus 1 a day in fixed costs."""
    exact = simulated_history()
    history = History(exact.years, exact.catch, exact.catch / exact.indices["cpue"])
    costs = {
        "year": 2020,
        "price": 10,
        "fuel_per_day": 5,
        "fixed_per_boat": 10,
        "days_per_boat": 10,
    }
    return model_for(
        Fishery(id="s", name="S", history=history, costs=costs, model=ModelChoice(draws=0))
    )


def test_static_reference_points_meet_gordon_schaefer(schaefer):
    points = schaefer.reference_points(build_scenario(schaefer, settings={"discount_percent": 0}))
    assert (points.msy.catch, points.msy.effort, points.msy.catch_rate) == pytest.approx(
        (100, 100, 1), rel=1e-4
    )
    # E = r / 2q × (1 − cost / (price q K))
    assert points.mey.effort == pytest.approx(100 * (1 - 6 / 20), rel=1e-4)
    assert points.mey_variable.effort == pytest.approx(100 * (1 - 5 / 20), rel=1e-4)
    assert points.mey.catch == pytest.approx(0.002 * 70 * 1000 * (1 - 0.002 * 70 / 0.4), rel=1e-4)


def test_discounted_mey_is_the_best_constant_effort_from_todays_stock(schaefer):
    scenario = build_scenario(schaefer, settings={"discount_percent": 8, "process_error": 0})
    today = schaefer.simulate(scenario).biomass[0, 0]

    def npv(effort):
        biomass, total = today, 0.0
        for year in range(1, 300):
            catch = 0.002 * effort * biomass
            total += (10 * catch - 6 * effort) / 1.08**year
            biomass += surplus(biomass, 0.4, 1000, 1) - catch
        return total

    best = max(np.arange(50, 110, 0.1), key=npv)
    assert schaefer.reference_points(scenario).mey.effort == pytest.approx(best, abs=0.1)


def test_where_no_fishing_pays_mey_is_nil(schaefer):
    points = schaefer.reference_points(build_scenario(schaefer, settings={"fuel_percent": 400}))
    assert (points.mey.effort, points.mey.catch) == (0, 0)


def long_run(model, **levers):
    scenario = build_scenario(model, settings=levers)
    return LongRun(model.effort_response(scenario), model.fishery, scenario)


def test_profit_runs_out_at_the_break_even_catch_rate(tiger):
    books = long_run(tiger)
    assert books.state(books.break_even_effort).catch_rate == pytest.approx(155, rel=0.005)
    assert long_run(tiger, price_percent=-90).break_even_effort is None


def test_each_bar_of_the_tornado_is_what_that_lever_gives(king):
    swings = {swing.lever: swing for swing in long_run(king, fuel_percent=50).swings()}
    assert "price_flexibility" not in swings
    for lever, value in (("fuel_percent", 80), ("crew_share_percent", 34.8)):
        scenario = build_scenario(king, settings={"fuel_percent": 50, lever: value})
        assert swings[lever].mey[1] == pytest.approx(king.reference_points(scenario).mey.catch)
        assert swings[lever].npv[1] < swings[lever].npv[0]


@given(at=st.floats(0, 9))
def test_a_cubic_is_interpolated_exactly_and_its_peak_found(at):
    xs = np.linspace(0, 3, 12) ** 2
    assert curves.interpolate(xs, 48 * xs - xs**3, at) == pytest.approx(48 * at - at**3, abs=1e-9)
    assert curves.peak(xs, 48 * xs - xs**3) == pytest.approx(4)


def test_with_a_flexible_price_break_even_is_where_the_long_run_profit_ends(tiger):
    scenario = build_scenario(tiger, settings={"price_flexibility": -0.4, "fuel_percent": -60})
    books = LongRun(tiger.effort_response(scenario), tiger.fishery, scenario)
    rate = books.state(books.break_even_effort).catch_rate
    assert tiger.reference_points(scenario).break_even.average == pytest.approx(rate, rel=0.002)
