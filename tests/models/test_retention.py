"""Limits on sizes and bags, on every stock by age that has sizes."""

from functools import cache

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from models import InputError, build_scenario, model_for
from models.biology import Biology
from models.populations.population import Environment
from models.projection.retaining import long_run_practice, retention_in
from models.retention import Keeping, Retention
from services.storage import fisheries

from .certain import life_history

STOCKS = ("groundfish", "reef")
ONE_FUTURE = {"uncertainty": "none", "catch_cap": "none"}
FIVE_TRIPS = {"trips": {"fish": (0, 1, 2, 5, 12), "trips": (1,) * 5}}


@cache
def opened(name):
    return fisheries.open_fishery(name)


def run(model, **levers):
    model = opened(model) if isinstance(model, str) else model
    return model.simulate(build_scenario(model, settings=ONE_FUTURE | levers), False)


def yearly(by_region):
    return by_region.sum(axis=2)[0]


def test_the_share_of_a_class_that_is_legal_is_that_of_its_width():
    rules = Retention((Keeping(min_size=12.5, max_size=38),))
    assert rules.legal(np.array([0, 10, 20, 30, 40, 50.0]))[0] == pytest.approx(
        [0, 0.75, 1, 0.8, 0]
    )


@pytest.mark.parametrize("name", STOCKS)
@pytest.mark.parametrize(
    "limit", [{"min_size": 45}, {"max_size": 50}, {"bag_limit": 2, "catch_per_trip": 3}]
)
def test_if_all_that_are_put_back_die_a_limit_saves_nothing_and_lands_less(name, limit):
    today, limited = run(name), run(name, release_mortality=1, **limit)
    assert limited.biomass == pytest.approx(today.biomass, rel=1e-9)
    assert limited.harvest.catch == pytest.approx(today.harvest.catch, rel=1e-9)
    assert (limited.harvest.landings < 0.97 * today.harvest.landings).all()


@pytest.mark.parametrize("name", STOCKS)
def test_a_limit_that_no_fish_meets_changes_nothing(name):
    today = run(name)
    same = run(name, min_size=1e-6, max_size=1000, bag_limit=1000, catch_per_trip=1)
    assert same.biomass == pytest.approx(today.biomass, rel=1e-9)
    assert same.harvest.valued_catch == pytest.approx(today.harvest.valued_catch, rel=1e-7)


@pytest.mark.parametrize("limit", [{"min_size": 86, "max_size": 86.001}, {"bag_limit": 0}])
def test_if_nothing_is_kept_and_nothing_dies_the_stock_is_unfished(limit):
    model = life_history()
    spared = run(model, release_mortality=0, catch_per_trip=2, **limit)
    assert spared.biomass == pytest.approx(run(model, effort_cap=0).biomass, rel=1e-6)


def test_a_bag_of_three_lands_9_of_20_and_a_fifth_of_the_rest_die():
    reef = opened("reef").fishery
    model = life_history(tables=reef.tables | FIVE_TRIPS)
    bagged = run(model, bag_limit=3)
    assert yearly(bagged.harvest.discards / bagged.harvest.landings)[0] == pytest.approx(
        0.2 * 11 / 9
    )
    assert bagged.kept_per_trip[0, 0, 0] == pytest.approx(9 / 5)
    # It kills as fewer days would, if they kept everything.
    fewer = run(model, effort_cap=model.outset.effort * (9 + 0.2 * 11) / 20)
    assert yearly(bagged.harvest.catch)[0] == pytest.approx(yearly(fewer.harvest.catch)[0])


def test_a_bag_binds_more_in_the_futures_where_the_stock_has_grown():
    outcome = run("reef", uncertainty="all", futures=60, bag_limit=2, catch_per_trip=3)
    put_back = (outcome.harvest.discards / outcome.harvest.catch)[:, -1, 0]
    assert np.corrcoef(put_back, outcome.kept_per_trip[:, -1, 0])[0, 1] > 0.9


@pytest.mark.parametrize("name", STOCKS)
@settings(max_examples=10)
@given(sizes=st.lists(st.floats(0, 70), min_size=2, max_size=2), dying=st.floats(0, 1))
def test_a_higher_minimum_never_lowers_spr_or_the_size_kept_or_lands_more_at_once(
    name, sizes, dying
):
    low, high = (run(name, min_size=x, release_mortality=dying, years=1) for x in sorted(sizes))
    for measure in ("spr", "mean_size"):
        assert (
            high.counted[measure] >= low.counted[measure] - 1e-3 * (measure == "mean_size") - 1e-9
        )
    assert high.harvest.landings <= low.harvest.landings * (1 + 0.01)
    assert high.counted["mean_size"] >= max(sizes) - 0.5


@pytest.mark.parametrize("name", STOCKS)
@pytest.mark.parametrize("limit", [{"min_size": 45}, {"bag_limit": 2, "catch_per_trip": 3}])
def test_a_quota_is_still_met_and_counts_those_that_die(name, limit):
    quota = {"groundfish": 1500, "reef": 60}[name]
    outcome = run(name, uncertainty="all", futures=100, years=3, catch_cap=quota, **limit)
    assert np.median(outcome.harvest.limited_catch) == pytest.approx(quota, rel=1e-4)
    assert outcome.harvest.limited_catch.max() < quota * (1 + 1e-4)


def test_one_sectors_limit_leaves_the_others_landings_alone_at_first():
    today, limited = (run("groundfish", **each) for each in ({}, {"min_size": "line:70"}))
    shares = [
        (b.landings / a.landings)[0, 0, 0]
        for a, b in zip(today.harvest.by_sector(), limited.harvest.by_sector(), strict=True)
    ]
    assert shares[1] < 0.6 and shares[0] == pytest.approx(1.01, abs=0.01)


def test_a_schedule_begins_in_its_year_and_a_plain_limit_in_the_advice_year():
    today = yearly(run("reef").harvest.landings)
    for levers in ({"min_size": "2028:45"}, {"min_size": 45, "data_lag_years": 3}):
        landed = yearly(run("reef", **levers).harvest.landings)
        assert landed[:2] == pytest.approx(today[:2]) and landed[2] < 0.85 * today[2]


def test_a_sector_that_is_not_named_keeps_todays_rule():
    fishery = opened("groundfish").fishery.changed(levers={"min_size": 35})
    model = model_for(fishery)
    scenario = build_scenario(model, settings={"min_size": "Line: 2028: 50, trawl:none"})
    by_year = [
        [e.min_size for e in retention_in(fishery, scenario, y).sectors] for y in (2027, 2028)
    ]
    assert by_year == [[0, 35, 35], [0, 50, 35]]


def test_stating_todays_minimum_leaves_an_assessment_as_it_is_and_lowering_it_lands_the_discards():
    plain = opened("groundfish")
    model = model_for(
        plain.fishery.changed(levers={"min_size": "trawl:40", "release_mortality": 1})
    )
    today, lowered = run(model), run(model, min_size="none")
    assert today.biomass == pytest.approx(run(plain).biomass)
    assert run(model, max_size=1000).harvest.landings == pytest.approx(today.harvest.landings, 1e-6)
    assert lowered.harvest.catch == pytest.approx(today.harvest.catch)
    assert (lowered.harvest.discards < 0.6 * today.harvest.discards).all()


def test_the_overfishing_limit_keeps_its_spr_under_a_size_limit():
    ofl = run("groundfish", min_size=55).counted["ofl"][0, 0]
    assert run("groundfish", min_size=55, catch_cap=ofl).counted["spr"][0, 0] == pytest.approx(
        0.45, 1e-3
    )


@pytest.mark.parametrize("name", STOCKS)
def test_a_price_for_size_leaves_todays_takings_and_rewards_larger_fish(name):
    priced = {"price_by_size": "0:1,45:2"}
    today, limited = run(name, **priced).harvest, run(name, min_size=45, **priced).harvest
    assert yearly(today.valued_catch)[0] == pytest.approx(yearly(today.landings)[0], rel=1e-3)
    assert 1.01 < yearly(limited.valued_catch / limited.landings)[0] < 2
    by_sector = sum(each.valued_catch for each in limited.by_sector())
    assert by_sector == pytest.approx(limited.valued_catch)


def test_the_catchs_lengths_give_its_mean_size_and_none_is_kept_outside_the_limits():
    model = opened("reef")
    scenario = build_scenario(model, settings={"min_size": 40, "max_size": 55})
    population = model.assessment.draws(scenario, None).population(np.ones(1))
    population.fished_as(long_run_practice(model.fishery, scenario))
    population.begin_year(Environment(0))
    population.fished_by_others(np.full((3, 1), 1000.0))
    census = population.end_year()
    edges, caught, kept, *_ = census.lengths()
    middles, is_legal = (edges[1:] + edges[:-1]) / 2, (edges[:-1] >= 40) & (edges[1:] <= 55)
    assert kept[:, 0] == pytest.approx(caught[:, 0] * is_legal)
    assert np.average(middles, weights=kept[:, 0]) == pytest.approx(census.details()["mean_size"])


def test_ages_with_no_lengths_gain_sizes_from_a_growth_curve():
    fishery = opened("groundfish").fishery
    ages = {n: x for n, x in fishery.tables["ages"].items() if not n.startswith("length")}
    bare = fishery.changed(tables=fishery.tables | {"ages": ages})
    with pytest.raises(InputError, match="min_size: this fishery does not know the sizes"):
        run(model_for(bare), min_size=50)
    grown = model_for(bare.changed(biology=Biology(linf=82, k=0.17, t0=-0.5)))
    ours, theirs = (run(each, min_size=50).harvest.landings for each in (grown, "groundfish"))
    assert ours == pytest.approx(theirs, rel=0.05)


@pytest.mark.parametrize(
    ("name", "levers", "message"),
    [
        ("reef", {"min_size": 50, "max_size": 45}, "max_size: 45 cm is not above the minimum"),
        ("reef", {"min_size": "anglers:2030:50", "max_size": 45}, "max_size: .* for Anglers"),
        ("reef", {"min_size": -3}, "min_size: '-3' is not allowed"),
        ("reef", {"min_size": "big"}, "min_size: 'big' is not allowed"),
        ("reef", {"min_size": "40,5"}, "min_size: '5' cannot be used"),
        ("reef", {"min_size": 400}, "min_size: hardly any animal reaches 400 cm"),
        ("reef", {"gear_size": "divers:30"}, "gear_size: there is no sector 'divers'"),
        ("reef", {"min_size": "1990:30"}, "min_size: 1990 is outside the projection"),
        ("reef", {"bag_limit": 2.5}, "bag_limit: '2.5' is not allowed"),
        ("reef", {"bag_limit": 3}, "bag_limit: it is not known how many a trip catches for Comm"),
        ("reef", {"price_by_size": "40:3,30:2"}, "price_by_size: '30:2' cannot be used"),
        ("reef", {"size_limit": 105}, "Did you mean min_size"),
        ("tiger-prawn", {"size_limit": 105}, "min_size: .* Add its biology"),
        ("groundfish", {"reserve_percent": 10}, "reserve_percent: this fishery"),
    ],
)
def test_a_rule_that_cannot_be_met_is_refused_by_name(name, levers, message):
    with pytest.raises(InputError, match=message):
        build_scenario(opened(name), settings=levers)
