"""Zones and sectors, against the single stock and against arithmetic."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pydantic import ValidationError

from models import History, InputError, build_scenario, model_for, performance_of
from models.economics.long_run import LongRun
from models.evaluation.one_boat import berths, boat_years
from models.history import Part
from services.storage import fisheries
from tests.models.certain import accepted, certain

ZONES = [{"id": n, "name": n.title(), "share": s} for n, s in (("north", 0.6), ("south", 0.4))]
ANGLERS = {"id": "recreational", "name": "Recreational", "share": 0.2, "managed": False}
LINE = {"id": "line", "name": "Line", "share": 0.3, "costs": {"price": 8, "days_per_boat": 50}}
FISHERIES = ("tiger-prawn", "king-prawn-delay")


def divided(name, **parts):
    whole = fisheries.open_fishery(name)
    return whole, model_for(whole.fishery.changed(**parts), whole.memo.about(repr([name, parts])))


def run(model, **levers):
    scenario = build_scenario(model, settings=levers)
    return performance_of(model.simulate(scenario), model.fishery, scenario)


def totals(result):
    money = result.money
    return np.r_[result.depletion.low, result.catch.median, money.profit.high, money.npv.median]


@pytest.mark.parametrize("name", FISHERIES)
@pytest.mark.parametrize("rules", [{"trigger": "msy"}, {"rule": "ramp", "catch_cap": 1500}])
def test_one_zone_and_one_sector_are_the_single_stock(name, rules):
    one = {"regions": [{"id": "bay", "name": "Bay"}], "sectors": [{"id": "a", "name": "A"}]}
    whole, model = divided(name, **one)
    levers = {"futures": 50, "closures": "all:oct", **rules}
    assert totals(run(model, **levers)) == pytest.approx(totals(run(whole, **levers)), rel=5e-3)


@pytest.mark.parametrize("name", FISHERIES)
def test_dividing_a_fishery_changes_nothing_under_the_status_quo(name):
    whole, model = divided(name, regions=ZONES, sectors=[ANGLERS])
    ours, theirs = run(model, futures=50), run(whole, futures=50)
    assert ours.depletion.high == pytest.approx(theirs.depletion.high)
    assert ours.catch.median == pytest.approx(theirs.catch.median)
    assert ours.effort.median == pytest.approx(theirs.effort.median)
    assert ours.catch_rate.median == pytest.approx(0.8 * theirs.catch_rate.median)
    points = [each.reference_points(build_scenario(each)) for each in (model, whole)]
    assert points[0].msy.catch == pytest.approx(points[1].msy.catch, rel=1e-3)


@pytest.mark.parametrize(("name", "within"), [("tiger-prawn", 0.002), ("king-prawn-delay", 0.03)])
def test_with_full_mixing_and_all_effort_moved_a_closure_changes_nothing(name, within):
    whole, model = divided(name, regions=ZONES)
    ours = run(model, futures=50, mixing=1, displaced_percent=100, closures="south:all")
    assert ours.catch.median == pytest.approx(run(whole, futures=50).catch.median, rel=within)
    assert ours.regions[1].catch.high == 0


def test_with_no_mixing_a_closed_zone_grows_unfished_and_the_open_one_is_unchanged():
    north, south = run(
        accepted(regions=ZONES), mixing=0, displaced_percent=0, closures="north:all"
    ).regions
    levels = [0.5]
    for _ in range(9):
        levels.append(levels[-1] * (1 + 0.5 * (1 - levels[-1])))
    assert north.depletion.median == pytest.approx(levels)
    assert south.depletion.median == pytest.approx(0.5)
    assert (north.catch.median, south.catch.median) == pytest.approx((0, 0.4 * 125))


def test_the_same_holds_for_the_delay_difference_model():
    whole = certain("delay")
    model, calm = (
        model_for(whole.fishery.changed(regions=ZONES)),
        {"process_error": 0, "futures": 1},
    )
    north, south = run(model, mixing=0, displaced_percent=0, closures="north:all", **calm).regions
    assert north.depletion.median == pytest.approx(
        run(whole, effort_cap=0, **calm).depletion.median
    )
    assert south.depletion.median == pytest.approx(run(whole, **calm).depletion.median)


def test_mixing_moves_its_share_of_the_gap_between_a_zone_and_the_whole():
    north = run(accepted(regions=ZONES), mixing=0.2, displaced_percent=0, closures="north:all")
    whole = 0.6 * 0.625 + 0.4 * 0.5
    assert north.regions[0].depletion.median[1] == pytest.approx(0.625 + 0.2 * (whole - 0.625))


def test_effort_shut_out_of_a_zone_moves_to_the_other_and_to_its_own_open_months():
    model = accepted(regions=ZONES)
    assert run(model, closures="north:all").regions[1].effort.median == pytest.approx(400 + 300)
    # 300 of its 600 days are shut, and half of those are spread over the 700 that are open.
    efforts = [each.effort.median for each in run(model, closures="north:jan-jun").regions]
    assert efforts == pytest.approx(np.array([300, 400]) * (1 + 150 / 700))


def test_each_zone_takes_its_own_effort_and_meets_its_own_trigger():
    model = accepted(regions=ZONES, model={"kind": "accepted", "catch_rate_error": 0})
    result = run(model, effort_by_area="south:800", trigger=110, mixing=0, displaced_percent=0)
    assert result.effort.median[0] < 1400 and result.regions[0].effort.median == pytest.approx(600)
    assert (result.regions[0].p_closure, result.regions[1].p_closure > 0.5) == (0, True)


def test_a_sector_outside_the_caps_keeps_its_effort_and_gains_as_the_stock_rebuilds():
    model = accepted(sectors=[ANGLERS])
    fleet, anglers = run(model, effort_cap=0).sectors
    # They take 25 t of 500, so a twentieth of the stock, whatever its size.
    assert anglers.catch_by_year.median[:2] == pytest.approx([25, 0.05 * (500 + 125 - 25)])
    assert (np.diff(anglers.catch_by_year.median) > 0).all()
    assert (fleet.catch.median, anglers.profit) == (0, None)
    capped = run(model, catch_cap=40, closures="all:jan").sectors
    assert [each.catch_by_year.median[0] for each in capped] == pytest.approx([40, 25])
    cut = run(model, effort_by_sector="recreational:40").sectors
    assert [each.catch_by_year.median[0] for each in cut] == pytest.approx([100, 10])


def test_each_sector_pays_its_own_costs_and_bears_its_own_cut():
    model = accepted(sectors=[LINE])
    levers = {"effort_by_sector": "line:50", "fixed_costs": "kept", "years": 1}
    result = run(model, **levers)
    trawl = 87.5 * 5000 - 700 * 200 - 7 * 10_000
    line = 18.75 * 8000 - 150 * 200 - 6 * 10_000
    assert [each.profit.median for each in result.sectors] == pytest.approx([trawl, line])
    assert (result.money.boats.median, result.effort.median) == pytest.approx((13, 850))
    scenario = build_scenario(model, settings=levers)
    boats = [boat_years(model.simulate(scenario), model, scenario, b) for b in berths(model)]
    assert [(each.days[0, 0], each.profit[0, 0]) for each in boats] == [
        pytest.approx((100, trawl / 7)),
        pytest.approx((25, line / 6)),
    ]


def test_a_boat_that_keeps_to_one_zone_loses_its_closure_and_gains_no_days():
    model = accepted(regions=ZONES)
    scenario = build_scenario(model, settings={"closures": "north:all@2027", "years": 2})
    days = [boat_years(model.simulate(scenario), model, scenario, b).days[0] for b in berths(model)]
    assert np.ravel(days) == pytest.approx([70, 100, 0, 100, 100, 100])


@given(
    cap=st.floats(0, 6000),
    line=st.integers(0, 300),
    mixing=st.floats(0, 1),
    rules=st.sampled_from(
        [
            {},
            {"catch_cap": 60},
            {"trigger": "break-even"},
            {"rule": "ramp"},
            {"fleet": "responsive"},
        ]
    ),
    closures=st.sampled_from(["none", "north:all", "all:all@2028", "south:mar-aug"]),
)
def test_zones_and_sectors_each_add_up_to_the_whole(cap, line, mixing, rules, closures):
    model = accepted(regions=ZONES, sectors=[ANGLERS, LINE])
    levers = {"effort_cap": cap, "effort_by_sector": f"line:{line}", "closures": closures}
    result = run(model, mixing=mixing, price_flexibility=-0.2, phase_in_years=2, **levers, **rules)
    for parts in (result.regions, result.sectors):
        assert sum(each.catch.median for each in parts) == pytest.approx(result.mean_catch.median)
        profit = sum(each.profit.median for each in parts if each.profit)
        assert profit == pytest.approx(result.money.mean_profit.median, abs=1e-3)
    by_zone = np.array([0.6, 0.4]) @ [each.depletion.median for each in result.regions]
    assert by_zone == pytest.approx(result.depletion.median)
    assert min(each.catch.median for each in result.sectors) >= 0


@pytest.mark.parametrize("cap", [300, 1000, 2200])
def test_the_long_run_of_a_projection_is_the_equilibrium_on_economics(cap):
    model = accepted(regions=ZONES, sectors=[ANGLERS, LINE])
    levers = {"effort_by_area": "north:200,south:800", "effort_by_sector": "line:50"}
    scenario = build_scenario(model, settings={**levers, "effort_cap": cap, "years": 50})
    result = performance_of(model.simulate(scenario), model.fishery, scenario)
    long_run = LongRun(model.effort_response(scenario), model.fishery, scenario)
    effort = model.planned_effort(scenario)
    assert long_run.state(effort).catch == pytest.approx(result.catch.median[-1], rel=2e-3)
    assert long_run.books(effort).profit == pytest.approx(result.money.profit.median[-1], rel=0.01)


def test_the_historys_own_columns_divide_the_stock_the_catch_and_the_effort():
    def part(zone, sector, catches, effort):
        return Part(zone, sector, np.repeat(catches, 3), effort and np.full(6, effort))

    parts = (
        part("North", "Boats", [100, 50], 800),
        part("South", "Boats", [25, 50], 200),
        part("South", "Anglers", [0, 25], None),
    )
    model = accepted(
        history=History(range(2021, 2027), [125.0] * 6, [1000.0] * 6, parts=parts),
        regions=[{"id": n.lower(), "name": n} for n in ("North", "South")],
        sectors=[{"id": "b", "name": "Boats"}, {"id": "a", "name": "Anglers", "managed": False}],
    )
    assert model.fishery.division.stock == pytest.approx([0.6, 0.4])
    first = run(model, years=1)
    assert [each.catch.median for each in first.regions] == pytest.approx([50, 75])
    assert [each.effort.median for each in first.regions] == pytest.approx([800, 200])
    assert first.catch_rate.median == pytest.approx(100)
    assert model.status(build_scenario(model)).past.catch_rate == pytest.approx(
        [125] * 3 + [100] * 3
    )


@pytest.mark.parametrize(
    ("parts", "words"),
    [
        (
            {"regions": [{"id": f"z{n}", "name": "Z"} for n in range(21)]},
            "21 zones, and the limit is 20",
        ),
        (
            {"sectors": [{"id": f"s{n}", "name": "S"} for n in range(9)]},
            "9 sectors, and the limit is 8",
        ),
        ({"regions": [ZONES[0], ZONES[1] | {"share": 0.7}]}, "add up to 130%"),
        ({"sectors": [ANGLERS | {"share": 1}]}, "every sector is outside"),
    ],
)
def test_a_division_that_cannot_be_is_refused(parts, words):
    with pytest.raises((InputError, ValidationError), match=words):
        accepted(**parts)


@pytest.mark.parametrize("text", ["fish:50", "line:-5", "line", "line:5,line:6", "line:1001"])
def test_a_bad_sector_setting_names_its_lever(text):
    with pytest.raises(InputError, match="effort_by_sector"):
        build_scenario(accepted(sectors=[LINE]), settings={"effort_by_sector": text})


def test_the_king_prawns_regions_take_their_own_effort(king):
    usual, moved = (run(king, futures=5, years=1, **e) for e in ({}, {"effort_by_area": "4:0"}))
    efforts = [[each.effort.median for each in result.regions] for result in (usual, moved)]
    assert efforts[1] == pytest.approx([*efforts[0][:3], 0, *efforts[0][4:]])


def test_the_pilbaras_outer_areas_bear_their_share_of_area_threes_effort(pilbara):
    as_three = run(pilbara, effort_by_area=f"4:{1.39 * 5272},5:{0.89 * 5272}", futures=5)
    for species in as_three.species:
        assert species.f_elsewhere == pytest.approx({"4": species.f, "5": species.f})
    flogged = run(pilbara, effort_by_area="5:200000", futures=50)
    assert flogged.regions[4].catch.median < 700 and flogged.money.mean_profit.median < 0
