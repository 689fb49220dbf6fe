"""A user's own short season, from weeks of catch and effort alone."""

import numpy as np
import pytest

from models import InputError, build_scenario, performance_of
from models.assessments.weekly.depletion import Depletion
from models.assessments.weekly.simulated import CATCHABILITY, simulated
from models.evaluation.grids import season_grids
from services.sources import periodic
from services.storage import fisheries


def exact(q, stocks=(800, 1000, 1500, 600), weeks=10):
    rows = [
        (2000 + at, 20 + week, stock * np.exp(-100 * q * week) * -np.expm1(-100 * q), 100.0)
        for at, stock in enumerate(stocks)
        for week in range(weeks)
    ]
    return dict(zip(("year", "week", "catch", "effort"), zip(*rows, strict=True), strict=True))


def test_a_stock_fished_down_without_error_is_recovered():
    found = Depletion.of(exact(1.5e-3))
    assert found.stocks(found.catchability()) == pytest.approx([800, 1000, 1500, 600], rel=0.005)
    assert found.forecast(2003)[0] == pytest.approx((800 * 1000 * 1500) ** (1 / 3), rel=0.005)
    assert found.finding().verdict == "warning"


def test_the_intervals_of_catchability_and_of_next_season_hold_their_share():
    held, forecast = [], []
    for seed in range(400):
        table, stocks = simulated(seed, seasons=8)
        found = Depletion.of(table)
        held.append(abs(np.log(found.catchability() / CATCHABILITY)) < 1.96 * found.error)
        middle, error = np.transpose([found.forecast(year) for year in found.years])
        forecast += list(abs(np.log(stocks / middle)) < 1.2816 * error)
    # Four binomial standard errors, of 400 intervals and of 3,200 forecasts.
    assert np.mean(held) == pytest.approx(0.95, abs=0.044)
    assert np.mean(forecast) == pytest.approx(0.8, abs=0.03)


def test_a_season_that_runs_over_the_new_year_is_one_season():
    spring, winter = (Depletion.of(simulated(opens=week)[0]) for week in (14, 48))
    assert np.array_equal(winter.catch, spring.catch) and np.array_equal(winter.years, spring.years)
    assert (spring.opens, winter.opens) == (13, 47)


def test_a_catch_rate_that_hardly_falls_cannot_size_the_stock():
    assert Depletion.of(exact(1e-4)).finding().verdict == "failure"


@pytest.mark.parametrize(
    ("table", "words"),
    [(exact(1e-3, stocks=(5, 6)), "2 seasons"), (exact(1e-3, weeks=2), "0 seasons")],
)
def test_too_little_is_refused(table, words):
    with pytest.raises(InputError, match=words):
        Depletion.of(table)


@pytest.fixture(scope="module")
def squid():
    fields = periodic.EXAMPLE_FIELDS["weeks"] | {"model.kind": "weekly"}
    return fisheries.with_model(periodic.PeriodsDraft(periodic.example("weeks"), fields).whole())


def test_its_status_quo_lands_what_the_true_stock_would(squid):
    table, stocks = simulated()
    days = sum(d for year, d in zip(table["year"], table["effort"], strict=True) if year == 2024)
    scenario = build_scenario(squid, settings={"potential_catch": 1000, "forecast_error": 0})
    result = performance_of(squid.simulate(scenario), squid.fishery, scenario)
    assert result.effort.median[0] == pytest.approx(days, rel=1e-4)
    # Between seeds, these have SDs of 2% and 4%.
    assert result.catch.median[0] == pytest.approx(1000 * -np.expm1(-CATCHABILITY * days), rel=0.08)
    assert squid.history().sizes[1] == pytest.approx(stocks, rel=0.16)


def test_the_grid_of_a_season_follows_the_harvest_curve_and_the_books(squid):
    scenario = build_scenario(squid, settings={"forecast_error": 0, "futures": 10})
    grids = season_grids(squid, scenario)
    days = np.minimum(grids.caps, 25 * squid.settings.days_a_week * scenario.max_weeks)
    taken = squid.record.half_logistic()(1.0, days)
    assert (grids.p_above_target == (1 - taken >= scenario.target_percent / 100)).all()
    profit = 0.75 * 6000 * grids.forecasts[:, None] * taken - 1500 * days - 25 * 30_000
    assert (grids.p_profit == (profit > 0)).all() and 0 < grids.p_profit.mean() < 1
