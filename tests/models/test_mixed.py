"""Several stocks, several fleets, and the quota that stops each."""

from functools import cache

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from models import Fishery, InputError, build_scenario, model_for, performance_of
from models.evaluation import chokes
from models.evaluation.by_stock import worst_stock
from models.fishery import ModelChoice
from scripts.mixed_trawl import GROWTH, HARVEST
from services.results import records
from services.storage import fisheries

from .certain import accepted

COLUMNS = ("stock", "fleet", "catch", "effort", "quota", "price")
# Cod allows the trawlers half their effort and the netters twice theirs; hake, 1.2 and 0.75.
ROWS = [
    ("Cod", "Trawl", 100, 1000, 50, 4000),
    ("Hake", "Trawl", 200, 1000, 240, 2000),
    ("Cod", "Nets", 10, 400, 20, 4000),
    ("Hake", "Nets", 80, 400, 60, 3000),
]


def mixed(rows, year=2026, columns=COLUMNS, **parts):
    table = dict(zip(columns, zip(*rows, strict=True), strict=True))
    table = {"year": (year,) * len(rows)} | table
    stated = {"tables": {"fleets": table}, "model": ModelChoice(kind="mixed")}
    return model_for(Fishery(id="simulated", name="Simulated", **stated | parts))


def run(model, preset="status-quo", **levers):
    return model.simulate(build_scenario(model, preset, levers), False)


def efforts(outcome):
    """(fleets, futures, years)."""
    return np.array([each.effort[..., 0] for each in outcome.harvest.by_sector()])


@cache
def trawl():
    return fisheries.open_fishery("mixed-trawl")


@cache
def groundfish():
    return fisheries.open_fishery("groundfish").fishery.changed(
        sectors=(),
        costs=None,
        presets={"status-quo": {"label": "Today"}},
        opening_preset="status-quo",
    )


@cache
def three_kinds():
    """A stock by age, a production stock and a held one."""
    last = groundfish().history.catch[-1]
    rows = [
        ("Ling", "Trawl", 0.8 * last, 1000, None, 3000),
        ("Ling", "Nets", 0.2 * last, 400, None, 3000),
        ("Hake", "Trawl", 25, 1000, None, 2000),
        ("Hake", "Nets", 100, 400, None, 2000),
        ("Shark", "Nets", 5, 400, None, 0),
    ]
    history = accepted().fishery.history
    earlier = type(history)(history.years - 1, history.catch, history.effort)
    hake = accepted(history=earlier, levers={"process_error": 0.2}).fishery
    return mixed(rows, 2025, members={"ling": groundfish(), "hake": hake}, levers={"futures": 20})


@pytest.mark.parametrize(
    ("stop_at", "effort", "catch", "over_quota", "choke"),
    [
        ("first", [500, 300], [57.5, 160], [0, 0], ["Cod", "Hake"]),
        ("last", [1200, 800], [140, 400], [70, 100], ["Hake", "Cod"]),
        ("Cod", [500, 800], [70, 260], [0, 100], ["Cod", "Cod"]),
        ("never", [1000, 400], [110, 280], [50, 20], [None, None]),
    ],
)
def test_each_way_of_stopping_by_hand(stop_at, effort, catch, over_quota, choke):
    model = mixed(ROWS)
    outcome = run(model, stop_at=stop_at)
    assert efforts(outcome).ravel() == pytest.approx(effort)
    assert outcome.stocks.catch.ravel() == pytest.approx(catch)
    assert outcome.stocks.over_quota.ravel() == pytest.approx(over_quota, abs=1e-9)
    assert outcome.stocks.landings.ravel() == pytest.approx(np.subtract(catch, over_quota))
    record = records.run_record(model, build_scenario(model, settings={"stop_at": stop_at}))
    assert record["choke"] == dict(zip(("Trawl", "Nets"), choke, strict=True))
    assert record["depletion"] is None and record["held"] == ["Cod", "Hake"]


def test_what_is_left_uncaught_when_each_stops_and_what_a_tonne_more_is_worth():
    model = mixed(ROWS)
    scenario = build_scenario(model)
    outcome = model.simulate(scenario)
    assert outcome.stocks.uncaught.ravel() == pytest.approx([12.5, 140])
    assert outcome.stocks.uncaught_value.ravel() == pytest.approx([50_000, 280_000])
    stops = performance_of(outcome, model.fishery, scenario).chokes
    assert [each.allowed.tolist() for each in stops] == pytest.approx(
        np.array([[500, 1200], [800, 300]])
    )
    months = map(chokes.month_of_stopping, stops, chokes.todays_efforts(model), [model.fishery] * 2)
    assert [*months] == ["jun", "sep"]
    # A tonne of cod brings a trawler two of hake; one of hake brings a netter an eighth of cod.
    worth = chokes.worth_of_more_quota(model, scenario)
    assert worth == pytest.approx(np.array([[4000 + 2 * 2000, 0], [0, 3000 + 4000 / 8]]), abs=1e-3)


def test_a_quota_may_be_a_share_a_number_or_none_and_fleets_keep_their_shares():
    for quota, effort in (
        ("cod:-50%", [250, 300]),
        ("COD:14", [100, 160]),
        ("cod:none", [1200, 300]),
    ):
        assert efforts(run(mixed(ROWS), quota=quota)).ravel() == pytest.approx(effort)


def test_avoiding_the_choke_lets_a_fleet_fish_on_to_its_next():
    assert efforts(run(mixed(ROWS), avoidance="cod:50"))[0] == pytest.approx(1000)
    assert efforts(run(mixed(ROWS), avoidance="cod:100"))[0] == pytest.approx(1200)


def test_an_effort_cap_a_fleets_own_cut_and_the_most_it_could_fish_each_bind_first():
    model = mixed(ROWS)
    assert efforts(run(model, effort_cap=840)).ravel() == pytest.approx([500, 240])
    assert efforts(run(model, effort_by_sector="nets:50")).ravel() == pytest.approx([500, 200])
    assert efforts(run(model, quota="1000%")).ravel() == pytest.approx([3000, 1200])


def test_a_nil_quota_stops_only_those_that_catch_it_and_a_stock_nobody_catches_stops_none():
    rows = [
        *ROWS[:2],
        ROWS[3],
        ("Skate", "Nets", 0, 400, 30, 1000),
        ("Cod", "Laid up", 0, 0, 0, 4000),
    ]
    model = mixed(rows)
    outcome = run(model, quota="cod:0")
    assert efforts(outcome).ravel() == pytest.approx([0, 300])
    assert outcome.stocks.uncaught[0, 0, 2] == pytest.approx(30)
    assert "idle-fleets" in [each.check for each in model.status(build_scenario(model)).findings]


@pytest.mark.parametrize("rule", ["fixed", "hockey-stick"])
@pytest.mark.parametrize("name", ["production", "ages"])
def test_one_stock_and_one_fleet_are_that_fishery_alone(name, rule):
    own = groundfish()
    if name == "production":
        own = accepted(levers={"process_error": 0.1}, managed_by="catch").fishery
    catch, year = own.history.catch[-1], own.history.years[-1]
    own = own.changed(levers=own.levers | {"catch_cap": 0.7 * catch})
    alone = run(model_for(own), futures=200, rule=rule)
    joined = mixed([("Cod", "Boats", catch, 1000)], year, COLUMNS[:4], members={"cod": own})
    ours = run(joined, futures=200, stock_rule=rule, most_effort_percent=2000)
    is_filled = ~alone.short.any(axis=1) & (efforts(ours)[0].max(axis=1) < 20_000)
    assert is_filled.mean() > 0.9
    assert ours.biomass[is_filled] == pytest.approx(alone.biomass[is_filled], rel=1e-4)
    caught = [each.harvest.catch[is_filled] for each in (ours, alone)]
    assert caught[0] == pytest.approx(caught[1], rel=1e-4, abs=1e-5)
    landed = [each.harvest.landings[:, 0].mean() for each in (ours, alone)]
    assert landed[0] == pytest.approx(landed[1], rel=0.01)


def test_boats_outside_the_table_go_on_as_they_were():
    """Schaefer at MSY: these fleets take 50 of its 125 t. With no quota for them, it grows."""
    own = accepted().fishery
    model = mixed([("Cod", "Boats", 50, 300)], 2026, COLUMNS[:4], members={"cod": own})
    certain = {"uncertainty": "none", "years": 50}
    assert run(model, **certain).stocks.catch == pytest.approx(50)
    left = run(model, quota="cod:0", **certain).depletion[0, -1]
    assert left == pytest.approx(1 - 0.15 / 0.5, rel=1e-4)


@pytest.mark.parametrize(("catch", "is_warned"), [(125, False), (140, True)])
def test_a_table_that_has_more_catch_than_the_assessment_is_warned_of(catch, is_warned):
    rows, own = [("Cod", "Boats", catch, 300)], accepted().fishery
    model = mixed(rows, 2026, COLUMNS[:4], members={"cod": own})
    checks = [each.check for each in model.status(build_scenario(model)).findings]
    assert ("catches-differ" in checks) == is_warned


QUOTAS = st.tuples(st.floats(0, 5000), st.floats(0, 300), st.floats(0, 12))


def under(quotas, **levers):
    text = ",".join(f"{n}:{q}" for n, q in zip(("ling", "hake", "shark"), quotas, strict=True))
    return run(three_kinds(), quota=text, **levers)


@settings(max_examples=15)
@given(QUOTAS)
def test_under_first_no_quota_is_passed(quotas):
    stocks = under(quotas, years=4).stocks
    assert (stocks.catch <= np.multiply(quotas, 1 + 1e-5) + 1e-6).all()
    assert stocks.over_quota == pytest.approx(0, abs=0.01)


@settings(max_examples=15)
@given(QUOTAS)
def test_under_last_every_quota_is_filled_unless_a_fleet_can_fish_no_more(quotas):
    outcome = under(quotas, years=4, stop_at="last")
    has_room = (efforts(outcome) < np.array([3000, 1200])[:, None, None] * (1 - 1e-9)).all(axis=0)
    assert outcome.stocks.uncaught[has_room] == pytest.approx(0, abs=0.01)
    assert (
        outcome.stocks.catch - outcome.stocks.over_quota + outcome.stocks.uncaught
        == pytest.approx(np.broadcast_to(quotas, outcome.stocks.catch.shape), abs=1e-6)
    )


@settings(max_examples=15)
@given(QUOTAS, QUOTAS, st.sampled_from(["first", "last", "ling"]))
def test_a_larger_quota_never_lowers_a_fleets_first_year_effort(quotas, more, stop_at):
    before, after = (
        under(each, years=1, stop_at=stop_at) for each in (quotas, np.add(quotas, more))
    )
    assert (efforts(after) >= efforts(before) * (1 - 1e-5)).all()


def test_catch_over_a_quota_dies_and_is_not_landed():
    free, dumped = run(three_kinds(), quota="ling:none"), under((100, 10, 1), stop_at="never")
    assert dumped.stocks.biomass[..., :2] == pytest.approx(free.stocks.biomass[..., :2])
    assert dumped.stocks.landings[..., 1] == pytest.approx(10)
    assert dumped.stocks.catch == pytest.approx(free.stocks.catch)


def test_the_risk_is_that_of_the_worst_stock_though_another_leads():
    levers = {
        "quota": "cod:none,plaice:400%",
        "stop_at": "plaice",
        "avoidance": "cod:100",
        "futures": 200,
    }
    scenario = build_scenario(trawl(), settings=levers)
    result = performance_of(trawl().simulate(scenario, False), trawl().fishery, scenario)
    worst = worst_stock(result.stocks)
    assert trawl().status(scenario).subject == "Cod" and result.depletion.median[-1] > 0.5
    assert worst.name != "Cod" and result.p_below_limit[-1] == worst.p_below_limit[-1] > 0.5


def test_the_case_studys_fits_find_the_stocks_that_were_simulated():
    settled = 1 - HARVEST.sum(axis=1) / GROWTH
    response = trawl().effort_response(build_scenario(trawl()))
    found = [
        np.interp(12_600, response.efforts, response.counted[f"level {at}"]) for at in range(4)
    ]
    assert found == pytest.approx(settled, abs=0.08)


def test_the_pilbara_takes_a_quota_on_one_species():
    pilbara = fisheries.open_fishery("pilbara")
    today, cut = (run(pilbara, futures=20, **e) for e in ({}, {"quota": "rankin cod:-50%"}))
    last = pilbara.outset.stocks[4].last_catch
    assert cut.stocks.catch[..., 4] == pytest.approx(last / 2, rel=1e-5)
    assert (cut.harvest.effort < today.harvest.effort).all() and (
        cut.species.f < today.species.f
    ).all()


@pytest.mark.parametrize(
    ("levers", "message"),
    [
        ({"quota": "ling:5"}, "quota: there is no stock 'ling'. Choose from: cod, hake"),
        ({"quota": "cod:lots"}, "quota: 'cod:lots' cannot be used"),
        ({"quota": "cod:1,000"}, "quota: .*no thousands mark"),
        ({"quota": "cod:-5"}, "quota: 'cod:-5' cannot be used"),
        ({"avoidance": "cod:150"}, "avoidance: 'cod:150' cannot be used"),
        ({"stop_at": "soon"}, "stop_at: there is no stock 'soon'. Choose from: first, last, never"),
        ({"years": 5}, "years: .* allows one year only"),
        ({"catch_cap": 5}, "catch_cap: "),
    ],
)
def test_a_lever_that_cannot_be_used_is_refused_by_name(levers, message):
    with pytest.raises(InputError, match=message):
        build_scenario(mixed(ROWS), settings=levers)


@pytest.mark.parametrize(
    ("rows", "parts", "message"),
    [
        ([*ROWS, ("Cod", "Lines", 5, 0, 1, 1)], {}, "Lines has a catch but no effort in 2026"),
        ([*ROWS, ROWS[0]], {}, "has Cod twice for Trawl in 2026"),
        ([(f"S{n}", "Trawl", 1, 1, 1, 1) for n in range(31)], {}, "31 stocks, and the limit is 30"),
        ([("Cod", f"F{n}", 1, 1, 1, 1) for n in range(61)], {}, "61 fleets, and the limit is 60"),
        (
            ROWS,
            {"members": {"hake": accepted().fishery}},
            "Hake: the fleets caught 280 .* one unit",
        ),
        (ROWS, {"members": {"cod": accepted().fishery}, "year": 2030}, "Cod: its data end in 2026"),
    ],
)
def test_a_record_that_cannot_be_projected_says_why(rows, parts, message):
    with pytest.raises(ValueError, match=message):
        run(mixed(rows, **parts))
