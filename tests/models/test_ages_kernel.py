"""The compiled twins of a stock by age, against NumPy; and the search, against the catch."""

from dataclasses import replace
from typing import get_args

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from models import build_scenario, model_for
from models.management.limits import Bound
from models.populations.ages.compiled import compiled
from models.populations.ages.dynamics import Dynamics, FBasis, FMeasure, Move
from models.populations.ages.recruits import Recruitment
from models.populations.ages.stock import AgeStock
from models.populations.ages.taking import HIGHEST_PEAK_F, Wanted
from services.storage import fisheries

SEEDS = st.integers(0, 2**32 - 1)
FUTURES = st.sampled_from([1, 31, 32, 33, 70])  # around the ends of a block


def patchy(random, *shape):
    return random.random(shape) * (random.random(shape) > 0.3)


def made_up(random, seasons, fleets, groups, ages, has_moves):
    by_cell, by_fleet = (groups, ages), (seasons, fleets, groups, ages)
    f = patchy(random, *by_fleet) / (5 * seasons * fleets)
    f[0, :, 0, -1] += 0.01  # every fleet catches something
    routes = [(at, *random.integers(groups, size=2)) for at in range(seasons) for _ in range(2)]
    return Dynamics(
        first_age=1,
        m=patchy(random, seasons, *by_cell) / seasons,
        f=f,
        catch_weight=0.1 + random.random(by_fleet),
        landed=patchy(random, *by_fleet),
        full_f=np.ones(fleets),
        is_held=np.zeros(fleets, bool),
        weight=np.ones(by_cell),
        fecundity=random.random(by_cell),
        spawning_season=int(random.integers(seasons)),
        m_before=patchy(random, *by_cell),
        f_before=patchy(random, *by_cell),
        entry=patchy(random, seasons, groups) / (seasons * groups),
        recruitment=Recruitment.constant(1),
        f_measure=FMeasure("numbers", 1, ages),
        moves=tuple(Move(*route, patchy(random, ages) / 2) for route in routes if has_moves),
    )


SHAPES = st.tuples(*(st.integers(1, 4),) * 3, st.integers(3, 6), st.booleans())


def made_up_stock(random, dynamics, numbers):
    spawned = np.zeros((dynamics.first_age, numbers.shape[-1])) + 1
    return AgeStock(dynamics, numbers, spawned, np.ones(1), random.random(numbers.shape[-1]))


@settings(deadline=None, max_examples=120)
@given(
    SEEDS,
    SHAPES,
    FUTURES,
    st.sampled_from([0, 1e-12, 1, 100, 1e5]),
    st.sampled_from(get_args(FBasis)),
    st.integers(0, 2),
    st.sampled_from(["neither", "stock", "effort"]),
)
def test_a_year_is_the_same_compiled(seed, shape, futures, size, basis, first_age, shared):
    random = np.random.default_rng(seed)
    dynamics = replace(
        made_up(random, *shape),
        first_age=first_age,
        f_measure=FMeasure(basis, first_age + 1, first_age + 2),
        recruitment=Recruitment((50.0,), (9.0,)),
    )
    numbers = patchy(random, *shape[2:4], 1 if shared == "stock" else futures)
    effort = size * patchy(random, shape[1], 1 if shared == "effort" else futures)
    plain = made_up_stock(random, dynamics, numbers)

    def figures(stock):
        taken, later = stock.fished(effort)
        return (
            *taken,
            later.numbers,
            *stock.opening[:4],
            *stock.trial(effort),
            stock.catch_rates(effort),
        )

    for ours, theirs in zip(figures(compiled(plain)), figures(plain), strict=True):
        np.testing.assert_allclose(ours, theirs, rtol=1e-6, atol=1e-7)
        assert (ours >= -1e-12).all()


@settings(deadline=None, max_examples=40)
@given(SEEDS, SHAPES)
def test_a_year_opens_with_what_fishing_it_would_give(seed, shape):
    random = np.random.default_rng(seed)
    dynamics = replace(made_up(random, *shape), ofl_effort=1.7, is_held=np.arange(shape[1]) == 1)
    stock = made_up_stock(random, dynamics, patchy(random, *shape[2:4], 5))
    today = stock.trial(dynamics.together(np.ones(1)))
    np.testing.assert_allclose(stock.opening.catch, today.catch)
    np.testing.assert_allclose(stock.opening.spawners, today.spawners)
    np.testing.assert_allclose(stock.ofl, stock.catch_of(np.full(1, 1.7)))


@settings(deadline=None, max_examples=60)
@given(SEEDS, SHAPES, FUTURES, st.booleans(), st.booleans())
def test_both_searches_take_the_catch_or_all_that_they_can(
    seed, shape, futures, has_shares, is_one_mix
):
    random, fleets = np.random.default_rng(seed), shape[1]
    stock = made_up_stock(
        random, made_up(random, *shape), 0.1 + random.random((*shape[2:4], futures))
    )
    stock.numbers[..., 0] = stock.spawned[..., 0] = 0  # an empty sea
    is_beside = (np.arange(fleets) > 0) & (random.random(fleets) < 0.3)
    start = (0.1 + random.random((fleets, futures))) * ~is_beside[:, None]
    if is_one_mix:
        start = start[:, :1] * (0.5 + random.random(futures))
    beside, counted = 1.0 * is_beside[:, None], 1.0 * (random.random(fleets) < 0.7)
    shares = (0.2 + random.random(fleets)) * ~is_beside
    shares = shares / shares.sum() if has_shares else None

    def catches(effort):
        return stock.trial(beside + effort).catch

    catch = catches(start).sum(axis=0) * random.choice([0, 0.01, 1, 3, 1000], futures) + 1e-9
    wanted = Wanted(catch, beside, counted, shares)
    ours, theirs = (each.taking(start, wanted) for each in (compiled(stock), stock))
    for effort, left, peak_f in (ours, theirs):
        taken, is_short = catches(effort), peak_f > 0.999999 * HIGHEST_PEAK_F
        assert (
            np.abs(left - np.maximum(catch - (counted * is_beside) @ taken, 0)) < 1e-4 * catch
        ).all()
        own = taken[~is_beside] if has_shares else taken[~is_beside].sum(axis=0, keepdims=True)
        goal = left * shares[~is_beside, None] if has_shares else left[None]
        assert (np.abs(own - goal) <= 1e-4 * catch)[:, ~is_short].all()
        assert is_short[0] and (own.sum(axis=0) <= left * (1 + 1e-4))[is_short].all()
        assert peak_f.max() <= HIGHEST_PEAK_F * (1 + 1e-12) and not effort[is_beside].any()
    assert (np.abs(catches(ours.effort) - catches(theirs.effort)) <= 1e-4 * catch).all()


ALLOCATION = "trawl:20,line:70,recreational:10"


@pytest.fixture(scope="module")
def compiled_and_plain():
    models = [model_for(fisheries.open_fishery("groundfish").fishery) for _ in range(2)]
    models[1].assessment.is_compiled = False
    return models


@pytest.mark.parametrize(
    "levers",
    [
        {"catch_cap": 3500},
        {"catch_cap": 3500, "allocation": ALLOCATION},
        {"rule": "40-10", "catch_cap": "none", "data_lag_years": 2},
    ],
    ids=str,
)
def test_a_projection_is_the_same_compiled(compiled_and_plain, levers):
    ours, theirs = (
        model.simulate(build_scenario(model, settings={"futures": 40, **levers}), False)
        for model in compiled_and_plain
    )
    np.testing.assert_allclose(ours.biomass, theirs.biomass, rtol=1e-3)
    np.testing.assert_allclose(np.median(ours.biomass, 0), np.median(theirs.biomass, 0), rtol=1e-5)


@pytest.mark.parametrize(
    ("other", "bound"),
    [({}, Bound.FLEET), ({"fishing_mortality": 0.2}, Bound.F), ({"effort_cap": 200}, Bound.EFFORT)],
    ids=str,
)
def test_shares_hold_while_a_stock_collapses(compiled_and_plain, other, bound):
    model, levers = compiled_and_plain[0], {"catch_cap": 3500, "allocation": ALLOCATION}
    outcome = model.simulate(
        build_scenario(model, settings={"futures": 100} | levers | other), False
    )
    catch = np.array([each.catch[..., 0] for each in outcome.harvest.by_sector()])
    assert {Bound.CATCH, bound} == set(outcome.bound.flat)
    assert catch.sum(axis=0)[outcome.bound == Bound.CATCH] == pytest.approx(3500, rel=2e-5)
    shares = (catch / catch.sum(axis=0))[:, outcome.bound != Bound.FLEET]
    assert np.abs(shares.T - [0.2, 0.7, 0.1]).max() < 2e-3


def test_a_limit_on_f_is_met_where_bycatch_makes_nearly_all_of_it():
    fishery = fisheries.open_fishery("groundfish").fishery
    trawl = fishery.sectors[0].model_copy(update={"managed": False, "set_aside": True})
    model = model_for(fishery.changed(sectors=(trawl, *fishery.sectors[1:])))
    levers = {"futures": 100, "catch_cap": "none", "fishing_mortality": 0.07}
    outcome = model.simulate(build_scenario(model, settings=levers), False)
    _, line, _ = (each.catch[..., 0] for each in outcome.harvest.by_sector())
    assert 0.2 < (line > 0).mean() < 0.8
    assert outcome.f[line > 0] == pytest.approx(0.07, rel=1e-5)
    assert (outcome.f[line == 0] >= 0.07).all()
