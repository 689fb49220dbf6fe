"""The levers of a meeting, on a stock simple enough to follow on paper."""

import numpy as np
import pytest

from models import InputError, build_scenario, performance_of
from models.evaluation.one_boat import boat_years
from models.presets import status_quo_beside
from models.projection import planning
from services.results import records, runs
from tests.models.certain import accepted


@pytest.fixture(scope="module")
def stock():
    return accepted()


def run(model, **levers):
    return records.run_record(model, build_scenario(model, settings=levers))


def middle(record, key, years=6):
    return record[key]["median"][:years]


def on_paper(efforts, shocks=None, productivity=None):
    biomass, biomasses, catches = 500.0, [], []
    for year, effort in enumerate(efforts, start=2027):
        biomass *= (shocks or {}).get(year, 1)
        biomasses.append(biomass)
        catches.append(0.00025 * effort * biomass)
        growth = 0.5 * biomass * (1 - biomass / 1000) * (productivity or {}).get(year, 1)
        biomass += growth - catches[-1]
    return np.array(biomasses), np.array(catches)


def test_a_cut_for_three_years_and_a_return(stock):
    found = run(stock, effort_cap="2028:700,2031:1000")
    efforts = np.array([1000, 700, 700, 700, 1000, 1000])
    biomass, catch = on_paper(efforts)
    assert middle(found, "biomass") == pytest.approx(biomass)
    assert middle(found, "profit") == pytest.approx(5000 * catch - 200 * efforts - 100 * efforts)
    assert middle(found, "boats") == pytest.approx(efforts / 100)


def test_a_year_closed_has_no_catch_and_all_its_fixed_costs(stock):
    found = run(stock, closures="all:all@2028")
    assert middle(found, "catch") == pytest.approx(on_paper([1000, 0, 1000, 1000, 1000, 1000])[1])
    assert (middle(found, "profit")[1], max(found["p_closure"])) == (-100_000, 0)


def test_a_shock_and_a_poorer_sea(stock):
    found = run(stock, shock="2028:-30,2031:10", productivity_percent="2029:-20,2031:0")
    poorer = {2029: 0.8, 2030: 0.8}
    biomass, _ = on_paper([1000] * 6, {2028: 0.7, 2031: 1.1}, poorer)
    assert middle(found, "biomass") == pytest.approx(biomass)
    assert biomass[1] == 350


def test_a_poorer_sea_lowers_msy_but_not_the_trigger_that_managers_use(stock):
    poorer = build_scenario(stock, settings={"productivity_percent": -20, "trigger": "mey"})
    assert stock.reference_points(poorer).msy.catch == pytest.approx(100)
    believed = stock.reference_points(build_scenario(stock)).mey_variable.catch_rate
    stated = poorer.model_copy(update={"trigger": believed})
    assert stock.simulate(poorer).harvest.effort == pytest.approx(
        stock.simulate(stated).harvest.effort
    )


def test_schedules_of_price_fuel_and_catch(stock):
    found = run(stock, price_percent="2028:-10,2029:20", fuel_percent="2029:50")
    assert middle(found, "profit", 3) == pytest.approx([325_000, 262_500, 350_000])
    capped = run(stock, catch_cap="2028:100,2029:none")
    assert middle(capped, "catch") == pytest.approx(
        on_paper([1000, 800, 1000, 1000, 1000, 1000])[1]
    )


@pytest.mark.parametrize("whose", ["planned", "fished", "kept"])
def test_a_buy_back_takes_its_days_and_counts_against_the_npv(stock, whose):
    found = run(stock, buyback_boats=2, buyback_cost=100_000, fixed_costs=whose)
    profit = 5000 * on_paper([800] * 100)[1] - 200 * 800 - 8 * 10_000
    assert middle(found, "effort") + middle(found, "boats") == pytest.approx([800] * 6 + [8] * 6)
    assert found["npv"]["median"] == pytest.approx(profit @ 1.05 ** -np.arange(1, 101) - 100_000)
    assert found["scores"]["npv"] == found["npv"]["median"]
    assert found["payback_year"] == 2027 + np.argmax(np.cumsum(profit - 325_000) >= 100_000) > 2030


def test_a_buy_back_that_never_pays_and_one_of_more_boats_than_there_are(stock):
    assert run(stock, buyback_boats=9, buyback_cost=1)["payback_year"] is None
    with pytest.raises(InputError, match="buyback_boats: the fleet has only 10 boats"):
        run(stock, buyback_boats=11)


@pytest.mark.parametrize(("whose", "boats"), [("planned", 7), ("fished", 5.25), ("kept", 10)])
def test_whose_fixed_costs_count(stock, whose, boats):
    found = run(stock, effort_cap=700, closures="all:jan-jun", fixed_costs=whose)
    assert middle(found, "boats", 1) == pytest.approx([boats])
    assert middle(found, "profit", 1) == pytest.approx([525 * (625 - 200) - boats * 10_000])


def test_a_stated_fleet_shares_the_days_and_a_buy_back(stock):
    found = run(stock, boats=20, fixed_costs="kept", buyback_boats=5)
    assert (*middle(found, "boats", 1), *middle(found, "effort", 1)) == pytest.approx((15, 750))


@pytest.mark.parametrize(
    ("levers", "days", "boats"),
    [
        ({"effort_cap": 600, "buyback_boats": 4}, 600, 6),
        ({"effort_cap": 600, "buyback_boats": 2}, 600, 6),
        ({"effort_cap": 600, "buyback_boats": 5}, 500, 5),
        ({"effort_cap": 600, "buyback_boats": 2, "fixed_costs": "kept"}, 600, 8),
        ({"effort_cap": 600, "buyback_boats": 10, "fixed_costs": "kept", "boats": 20}, 500, 10),
        ({"buyback_boats": 2}, 800, 8),
        ({"effort_cap": 1200, "buyback_boats": 2}, 1000, 10),
        ({"effort_cap": 600, "buyback_boats": 4, "buyback_days": "on-top"}, 200, 2),
    ],
)
def test_bought_boats_may_be_among_those_that_a_cut_removes(stock, levers, days, boats):
    """Ten boats fish 100 days each, so a cap of 600 makes four of them spare."""
    levers = {"buyback_days": "within"} | levers
    found = run(stock, **levers)
    assert (*middle(found, "effort", 1), *middle(found, "boats", 1)) == pytest.approx((days, boats))
    on_economics = planning.effort_after_buyback(stock, build_scenario(stock, settings=levers))
    assert on_economics == pytest.approx(days)


def test_a_link_that_does_not_say_keeps_its_buy_back_on_top_of_the_cut(stock):
    assert middle(run(stock, effort_cap=600, buyback_boats=4), "effort", 1) == pytest.approx([200])


def test_the_status_quo_holds_still_when_days_per_boat_change(stock):
    option = build_scenario(stock, settings={"days_per_boat_percent": 25})
    assert status_quo_beside(stock, option) == build_scenario(stock)
    assert runs.performance(stock, option).money.boats.median[0] == pytest.approx(8)


@pytest.mark.parametrize(
    ("levers", "share"),
    [({"effort_cap": 700}, 0.7), ({"buyback_boats": 3}, 1), ({"closures": "all:all@2027"}, 0.9)],
)
def test_my_boat_shares_a_cut_and_keeps_its_days_in_a_buy_back(stock, levers, share):
    scenario = build_scenario(stock, settings=levers)
    days = boat_years(stock.simulate(scenario), stock, scenario, (None, None)).days
    assert days.mean() == pytest.approx(100 * share)


def test_no_month_holds_more_days_than_the_fleet_has(tiger, stock):
    october = run(tiger, closures="all:nov-sep", futures=5)
    assert middle(october, "effort", 1) == pytest.approx([12_675 / 101 * 31])
    assert october["effort_without_room"][0] == pytest.approx(12_675 * (0.61 - 31 / 101))
    # September and October are full, and November takes what they cannot hold.
    late = run(tiger, closures="all:apr-aug", displaced_percent=75, futures=5)
    assert middle(late, "effort", 1) == pytest.approx([12_675 * 0.9])
    assert late["effort_without_room"][0] == pytest.approx(0, abs=1e-6)
    assert middle(run(stock, effort_cap=9000, fixed_costs="kept"), "effort", 1) == pytest.approx(
        [3650]
    )


def test_without_boats_a_month_holds_twice_the_busiest_months_effort(yellowfin):
    found = run(yellowfin, effort_cap=12_000, closures="all:feb-dec", futures=5)
    assert middle(found, "effort", 1) == pytest.approx([2000])


def test_a_limit_is_missed_by_the_stated_error_and_is_right_on_average(stock):
    levers = {"implementation_error": 0.2, "futures": 10_000, "years": 1}
    for cap, column in (({}, "effort"), ({"catch_cap": 50}, "catch")):
        outcome = stock.simulate(build_scenario(stock, settings=levers | cap), False)
        fished = getattr(outcome.harvest, column)[:, 0, 0] / (50 if cap else 1000)
        # Four standard errors of the mean, each 0.2 / √10,000.
        assert (fished.mean(), np.log(fished).std()) == pytest.approx((1, 0.2), abs=0.008)


def test_a_responsive_fleet_stays_in_port_leaves_after_losses_and_returns(stock):
    # A day lands $625, and would cost $800 in these three years.
    found = run(stock, fleet="responsive", fuel_percent="2028:300,2029:350,2030:400,2031:0")
    assert middle(found, "boats", 8) == pytest.approx([10, 10, 10, 9, 8.1, 9.1, 10, 10])
    assert middle(found, "effort", 7) == pytest.approx([1000, 0, 0, 0, 810, 910, 1000])
    assert middle(run(stock, fleet="responsive"), "profit") == pytest.approx([325_000] * 6)


def test_a_responsive_fleet_goes_where_the_pay_is_best_within_its_own_state(king):
    levers = {"effort_cap": 8000, "futures": 20, "years": 1, "price_percent": 400}
    scenarios = [
        build_scenario(king, settings=levers | {"fleet": f}) for f in ("fixed", "responsive")
    ]
    usual, keen = (king.simulate(each, False) for each in scenarios)
    for state in king.fishery.groups.values():
        fished = [each.harvest.effort[..., state].sum(axis=2) for each in (usual, keen)]
        assert fished[1] == pytest.approx(fished[0])
    before, after = (
        performance_of(o, king.fishery, scenarios[0]).money.profit.median for o in (usual, keen)
    )
    assert after > 1.03 * before
