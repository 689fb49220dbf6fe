"""The stock that is built from its biology, against a per-recruit sum that is written apart."""

from functools import cache

import numpy as np
import pytest
import scipy

from models import Fishery, History, InputError, build_scenario, model_for
from models.biology import Biology
from models.fishery import ModelChoice
from models.length_samples import TABLE, LengthSamples
from models.populations.ages import reserve
from services.storage import fisheries

LIFE = {"linf": 100, "k": 0.2, "m": 0.3, "l50": 66, "l95": 70, "steepness": 0.75}
F, GEAR = 0.3, (50, 65)
KIND = ModelChoice(kind="life-history")


def logistic(lengths, half, nearly_all):
    return 1 / (1 + 19 ** ((half - lengths) / (nearly_all - half)))


def per_recruit(f=F, least=0, most=np.inf, dying=0.2, gear=GEAR):
    """In continuous time and 201 growth groups: spawners, landings, and the numbers caught."""
    deviates, step = np.linspace(-2, 2, 201)[:, None], 0.02
    size = 1 + 0.1 * deviates
    lengths = 100 * size * -np.expm1(-0.2 * np.arange(step / 2, 60, step))
    caught, kept = f * logistic(lengths, *gear), (lengths >= least) & (lengths <= most)
    z = 0.3 + caught * (kept + ~kept * dying)
    alive = np.exp(-(deviates**2) / 2 - step * (np.cumsum(z, axis=1) - z / 2))
    spawners = (alive * logistic(lengths / size, 66, 70) * lengths**3).sum()
    return spawners, (alive * caught * kept * lengths**3).sum(), lengths, alive * caught


def long_run(**rules):
    """SPR, and the landings under Beverton and Holt's recruitment."""
    spawners, landings, *_ = per_recruit(**rules)
    spr = spawners / per_recruit(f=0)[0]
    return spr, landings * (4 * 0.75 * spr - 0.25) / (2.75 * spr)


@cache
def samples():
    *_, lengths, caught = per_recruit()
    edges = np.arange(0, 131, 2.0)
    counts = np.histogram(lengths, edges, weights=caught)[0]
    return LengthSamples(np.array([2025]), edges, 5000 * counts[None] / counts.sum()).table()


def from_lengths(biology=(), **parts):
    stated = {"biology": Biology(**LIFE | dict(biology)), "tables": {TABLE: samples()}}
    stated |= {"basis": dict.fromkeys(LIFE, "published"), "managed_by": "effort"}
    return model_for(Fishery(id="simulated", name="Simulated", model=KIND, **stated | parts))


@cache
def plain():
    return from_lengths()


def run(model, **levers):
    settings = {"uncertainty": "none", "years": 50} | levers
    return model.simulate(build_scenario(model, settings=settings), False)


def test_with_lengths_alone_today_is_100_and_stays_so_at_the_estimated_spr():
    outcome = run(plain())
    for each in (outcome.biomass, outcome.harvest.landings, outcome.harvest.effort):
        assert each == pytest.approx(100, rel=1e-4)
    assert outcome.counted["spr"] == pytest.approx(plain().assessment.estimate.today.spr, rel=1e-4)
    assert outcome.counted["spr"] == pytest.approx(long_run()[0], abs=0.005)


def test_every_future_lands_todays_catch_and_their_spr_has_the_estimates_range():
    outcome = run(plain(), uncertainty="all", process_error=0, years=2)
    today = plain().assessment.estimate.today
    assert outcome.harvest.landings == pytest.approx(100, rel=1e-3)
    found = np.quantile(outcome.counted["spr"][:, 0], [0.1, 0.5, 0.9])
    assert found == pytest.approx([today.spr_low, today.spr, today.spr_high], abs=0.005)


def test_the_futures_keep_near_the_measured_lengths_on_what_a_limit_first_costs():
    *_, lengths, caught = per_recruit()
    legal = (caught * lengths**3)[lengths >= 66].sum() / (caught * lengths**3).sum()
    outcome = run(
        plain(), uncertainty="all", years=1, min_size=66, release_mortality=1, process_error=0
    )
    ends = np.quantile(outcome.harvest.landings, [0.1, 0.9])
    assert ends == pytest.approx(100 * legal, abs=8)


@pytest.mark.parametrize(
    ("levers", "rules"),
    [
        ({"min_size": 70}, {"least": 70}),
        ({"min_size": 70, "release_mortality": 0.6}, {"least": 70, "dying": 0.6}),
        ({"min_size": 55, "max_size": 80}, {"least": 55, "most": 80}),
        ({"gear_size": 70}, {"gear": (70, 85)}),
        ({"effort_cap": 50}, {"f": F / 2}),
    ],
)
def test_the_long_run_is_the_per_recruit_answer(levers, rules):
    """The model moves a year at a time, in five growth groups, and so is near but not equal."""
    outcome, (spr, landings) = run(plain(), **levers), long_run(**rules)
    assert outcome.counted["spr"][0, -1] == pytest.approx(spr, abs=0.012)
    expected = 100 * landings / long_run()[1]
    assert outcome.harvest.landings[0, -1, 0] == pytest.approx(expected, rel=0.025)


@pytest.mark.parametrize(
    "levers",
    [
        {"min_size": 70, "price_by_size": "0:1,80:2"},
        {"bag_limit": 3, "catch_per_trip": 4, "min_size": 60},
        {"reserve_percent": 30, "displaced_percent": 100, "reserve_mixing": 0.1},
    ],
)
def test_the_long_run_is_the_models_own_equilibrium(levers):
    outcome = run(plain(), **levers)
    response = plain().effort_response(build_scenario(plain(), settings=levers))
    for ours, settled in (
        (outcome.harvest.valued_catch[0, -1, 0], response.settled.valued_catch[:, 0, 0]),
        (outcome.depletion[0, -1], response.depletion),
        (outcome.counted["spr"][0, -1], response.counted["spr"]),
    ):
        at_today = scipy.interpolate.CubicSpline(response.efforts, settled)(100)
        assert ours == pytest.approx(at_today, rel=1e-3)


def test_a_reserve_that_no_fish_leaves_keeps_its_share_of_the_spawning():
    """SPR = 0.3 + 0.7 × that of the open grounds, where the same effort is 1 / 0.7 as dense."""
    closed = run(plain(), reserve_percent=30, reserve_mixing=0, displaced_percent=100)
    crowded = run(plain(), effort_cap=100 / 0.7)
    assert closed.counted["spr"] == pytest.approx(0.3 + 0.7 * crowded.counted["spr"])


def test_a_reserve_whose_fish_mix_fully_does_little_unless_its_effort_is_given_up():
    mixed = {"reserve_percent": 30, "reserve_mixing": 1}
    moved, given_up = (run(plain(), displaced_percent=each, **mixed) for each in (100, 0))
    today, fewer_days = run(plain()), run(plain(), effort_cap=70)
    assert given_up.harvest.effort == pytest.approx(70)
    assert moved.counted["spr"] == pytest.approx(today.counted["spr"], abs=0.03)
    assert given_up.counted["spr"] == pytest.approx(fewer_days.counted["spr"], abs=0.03)


def test_redrawing_a_reserve_loses_no_fish():
    numbers = np.random.default_rng(0).random((3, 4, 2))
    moved, share = numbers, 0
    for after in (0.3, 0.6, 0.1, 0):
        moved, share = reserve.redrawn(moved, share, after), after
        assert moved[3:].sum() == pytest.approx(share * numbers.sum())
    assert moved == pytest.approx(numbers)


def test_closing_the_months_in_which_spawners_gather_saves_more_than_closing_others():
    model = from_lengths({"spawning_months": ("jun", "jul"), "spawning_catchability": 3})
    spawning, other = (run(model, closures=f"all:{each}") for each in ("jun-jul", "mar-apr"))
    assert spawning.harvest.effort == pytest.approx(other.harvest.effort)
    assert spawning.counted["spr"][0, 0] > 1.1 * other.counted["spr"][0, 0]


def test_days_moved_from_before_spawning_to_after_it_leave_more_spawners():
    model = from_lengths({"spawning_months": ("jun", "jul")})
    before, today, after = (
        run(model, closures=each, displaced_percent=100).counted["spr"][0, 0]
        for each in ("all:jan-apr", "none", "all:sep-dec")
    )
    assert before > 1.04 * today and after < today / 1.04


def test_with_no_spawning_months_only_a_closures_lost_days_count():
    one, other = (run(plain(), closures=f"all:{each}") for each in ("jun-jul", "mar-apr"))
    fewer = run(plain(), effort_cap=100 - 100 / 12)
    assert one.biomass == pytest.approx(other.biomass) and one.biomass == pytest.approx(
        fewer.biomass
    )


def test_under_todays_minimum_the_stock_is_steady_and_lowering_it_lands_what_was_put_back():
    model = from_lengths(levers={"min_size": 55})
    today, lowered = (run(model, release_mortality=1, **each) for each in ({}, {"min_size": 0}))
    assert today.harvest.landings == pytest.approx(100, rel=1e-4)
    assert lowered.harvest.landings == pytest.approx(today.harvest.catch)


def test_next_years_landings_are_in_doubt_through_the_young_that_nobody_has_seen():
    landings = run(plain(), uncertainty="all", years=2).harvest.landings[:, :, 0]
    assert landings.mean(axis=0) == pytest.approx(100, rel=0.01)
    assert 2 < landings[:, 0].std() < landings[:, 1].std()


def test_patchy_catches_give_the_scale():
    history = History(range(2021, 2026), [50, 70, 999, 80, 90], estimated=(2023,))
    assert run(from_lengths(history=history)).harvest.landings == pytest.approx(80, rel=1e-4)


def test_a_stock_that_has_lasted_under_very_heavy_fishing_is_not_started_extinct():
    outcome = run(from_lengths({"steepness": 0.25}), uncertainty="all", futures=50, process_error=0)
    assert outcome.harvest.landings == pytest.approx(100, rel=1e-3)


def test_catches_alone_start_from_the_yearly_fits_own_stock_level():
    fitted = fisheries.open_fishery("yellowfin")
    kind = ModelChoice(kind="life-history", fit=fitted.fishery.model.model_dump())
    biology = Biology(linf=180, k=0.4, m=0.8, l50=100)
    model = model_for(fitted.fishery.changed(biology=biology, model=kind))
    theirs, ours = (each.status(build_scenario(each)) for each in (fitted, model))
    assert ours.hypothesis == theirs.hypothesis
    assert "no-lengths" in [each.check for each in ours.findings]
    outcome = run(model, years=1)
    assert outcome.last_depletion == pytest.approx(theirs.hypothesis.depletion)
    assert outcome.harvest.catch == pytest.approx(ours.catch, rel=0.1)


@pytest.mark.parametrize(
    ("parts", "message"),
    [
        ({"biology": None}, "needs the animal's biology"),
        ({"tables": {}}, "needs lengths or yearly"),
    ],
)
def test_it_says_what_it_lacks(parts, message):
    with pytest.raises(InputError, match=message):
        model_for(plain().fishery.changed(**parts))
