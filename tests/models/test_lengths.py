"""The length-and-region model."""

import dataclasses
import subprocess
import sys
import tomllib

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

from models import Fishery, InputError, build_scenario, model_for, performance_of
from models.basics.months import MONTHS
from models.economics.prices import prices_for, with_drawn_costs
from models.evaluation.catch_lengths import catch_lengths
from models.management import fleet_kernel
from models.management.fleet import displace
from models.populations.lengths.equilibrium import equilibrium
from models.populations.lengths.kernel import CompiledNumbers
from models.populations.lengths.numbers import PlainNumbers
from models.populations.lengths.sorting import Sorting
from models.retention import Keeping, Retention
from services.results import runs
from services.storage.fisheries import BUNDLED
from tests.harness import ROOT

ENGINES = pytest.mark.parametrize("engine", [PlainNumbers, CompiledNumbers])
few = settings(max_examples=8)
closures = st.lists(
    st.builds("{}:{}".format, st.sampled_from("123456"), st.sampled_from(MONTHS)), max_size=8
).map(",".join)


def run(model, preset="procedure-6", **levers):
    return model.simulate(build_scenario(model, preset, {"futures": 12, **levers}))


def edited(change):
    stated = tomllib.loads((BUNDLED / "king-prawn" / "fishery.toml").read_text(encoding="utf-8"))
    change(stated)
    return model_for(Fishery.model_validate({**stated, "id": "edited"}))


@ENGINES
@given(period=st.integers(0, 11), seed=st.integers(0, 99))
def test_growth_and_movement_lose_no_prawns(king, engine, period, seed):
    parameters = dataclasses.replace(king.start(5, 1)[0], mortality=np.zeros(5))
    numbers = np.random.default_rng(seed).uniform(1, 1e6, (2, 6, 75, 5)).astype(np.float32)
    stock = engine(king.biology, parameters, numbers)
    stock.advance(period, np.zeros((6, 5)))
    before, after = (each.sum(axis=2, dtype=float) for each in (numbers, stock.numbers))
    assert after.sum(axis=1) == pytest.approx(before.sum(axis=1), rel=2e-6)
    assert after[:, 0] == pytest.approx(0.9 * before[:, 0], rel=2e-6)


@ENGINES
def test_an_unfished_stock_holds_the_closed_form_number(king, engine):
    """Recruits that joined k months ago number R e^(−Mk), however they grow and move."""
    best = king.start(1, None)[0]
    monthly = best.recruits.sum(axis=1)[:, 0]
    expected = (monthly * np.exp(-0.184 * np.arange(12, 0, -1))).sum() / -np.expm1(-0.184 * 12)
    numbers = equilibrium(king.biology, best, 0.0, engine).numbers
    assert numbers.sum(dtype=float) == pytest.approx(expected, rel=1e-4)
    assert monthly.sum() == pytest.approx((1.335 + 3.225 + 0.066 + 5.884) * 1e8, rel=1e-3)


def test_the_seasons_peak_when_the_report_says(king):
    best, months = king.start(1, None)[0], np.array(king.fishery.season.months)
    assert list(months[best.recruits[:, [0, 1, 3], 0].argmax(axis=0)]) == ["feb", "dec", "dec"]
    peaks = months[best.catchability[..., 0].argmax(axis=0)]
    assert list(peaks[[0, 2, 3, 4, 5]]) == ["jan", "jan", "mar", "jan", "jan"]


def test_the_start_takes_what_the_reconstruction_was_set_to(king):
    year = king.start(1, None)[1].year
    assert [year.catch[:3].sum(), year.catch[3:].sum()] == pytest.approx([480, 2200], rel=0.04)
    assert year.value.sum() / year.catch.sum() == pytest.approx(1, abs=0.02)


def test_the_kernel_agrees_with_numpy(king):
    plain = model_for(king.fishery)
    plain.assessment.stock.compiled = False
    levers = {
        "futures": 300,
        "closures": "2:feb",
        "catch_cap": 2700,
        "trigger": "mey",
        "creep_percent": 2,
    }
    ours, theirs = (run(model, "status-quo", **levers) for model in (king, plain))
    assert ours.biomass == pytest.approx(theirs.biomass, rel=1e-4)
    assert np.allclose(ours.harvest.valued_catch, theirs.harvest.valued_catch, rtol=1e-4)
    assert ours.closed.any() and (ours.closed != theirs.closed).mean() < 1e-4


def test_the_kernel_runs_under_both_of_its_names(tmp_path):
    (tmp_path / "trynet").symlink_to(ROOT)
    program = """
import tomllib, {0} as models
stated = tomllib.load(open(r"{1}", "rb"))
model = models.model_for(models.Fishery(id="x", **stated))
print(model.simulate(models.build_scenario(model, settings=dict(futures=101))).biomass.mean())
"""
    means = [
        subprocess.check_output(
            [sys.executable, "-c", program.format(name, BUNDLED / "king-prawn" / "fishery.toml")],
            cwd=folder,
        )
        for name, folder in (("models", ROOT), ("trynet.models", tmp_path))
    ]
    assert means[0] == means[1]


def test_each_future_starts_from_its_own_equilibrium(king):
    outcome = run(
        king, "status-quo", effort_cap=24_000, cap_used_percent=100, closures="", process_error=0
    )
    assert outcome.biomass / outcome.last_biomass[:, None] == pytest.approx(1, abs=1e-3)
    assert outcome.last_biomass.std() > 0.03 * outcome.last_biomass.mean()


def test_a_future_is_the_same_however_many_follow_it(king):
    assert run(king).biomass == pytest.approx(run(king, futures=700).biomass[:12], rel=1e-4)


@pytest.mark.parametrize("region", range(6))
def test_a_closed_region_and_month_has_no_catch(king, region):
    """With every other month closed to all, the year's catch is that one month's."""
    outcome = run(king, "status-quo", closures=f"all:apr-feb,{region + 1}:mar")
    assert (outcome.harvest.catch > 0).all(axis=(0, 1)).tolist() == [r != region for r in range(6)]
    assert not outcome.harvest.catch[..., region].any()


def test_a_region_shut_by_the_trigger_has_no_catch(king):
    november = run(king, closures="all:dec-oct", trigger="none", displaced_percent=0, years=1)
    shut = run(king, closures="all:dec-jun", trigger=1e9, displaced_percent=0, years=1)
    assert shut.closed[:, :, 8:].all()
    assert shut.harvest.catch == pytest.approx(november.harvest.catch)


@given(planned=arrays(float, (6, 3), elements=st.floats(0, 1e4)), shut=arrays(bool, (6, 3)))
@settings(max_examples=200)
def test_displaced_effort_never_exceeds_what_was_closed(king, planned, shut):
    after = displace(planned, shut, np.array(king.settings.fishing.effort_moves))
    twin = fleet_kernel.displace(planned, shut, np.array(king.settings.fishing.effort_moves))
    assert twin == pytest.approx(after, rel=1e-12)
    gained = np.where(shut, 0, after - planned)
    assert not after[shut].any() and (gained >= 0).all()
    for state in (slice(0, 3), slice(3, 6)):
        assert (gained[state].sum(axis=0) <= (planned * shut)[state].sum(axis=0) + 1e-6).all()


@ENGINES
@pytest.mark.parametrize("shape", [(1, 1), (2, 1), (2, 3)])
def test_a_periods_harvest_is_hand_arithmetic(engine, shape):
    q, effort, rates = np.array([[0.01, 0, 1]] * 2), np.full(shape, 50.0), np.empty((2, 3))
    biomass = np.full((2, 3), 100.0)
    catch, value = engine.harvest(q, effort, biomass, 2 * biomass, rates)
    assert catch[1] == pytest.approx([40, 0, 95]) and value[0] == pytest.approx([80, 0, 190])
    assert engine.catch_rates(q, biomass, rates)[1] == pytest.approx([0.8, 0, 52.5])


def test_effort_moves_by_the_published_shares(king):
    moves, planned = np.array(king.settings.fishing.effort_moves), np.full((6, 1), 100.0)
    after = displace(planned, np.array([[1], [0], [0], [0], [1], [1]], dtype=bool), moves)
    assert after[:, 0] == pytest.approx([0, 141, 150, 100 + 57 * 1.29 + 62 * 1.34, 0, 0])


@few
@given(closures=closures, trigger=st.sampled_from(["msy", "mey", "break-even", 120, 1e9]))
def test_a_trigger_spares_november_and_december_and_holds_to_the_years_end(king, closures, trigger):
    outcome = run(king, closures=closures, trigger=trigger)
    assert outcome.closed.any() and not outcome.closed[:, :, :2].any()
    assert not (outcome.closed & outcome.planned_closed).any()
    since_first = np.maximum.accumulate(outcome.closed, axis=2)
    assert (outcome.closed == since_first & ~outcome.planned_closed).all()
    assert (outcome.harvest.effort.sum(axis=2) <= 0.9 * 38_000 + 1e-6).all()


def test_a_closure_never_carries_into_the_next_year(king):
    closed = run(king, futures=100).closed
    after_a_closure = closed[:, 1:, 2][closed[:, :-1, -1]]
    after_none = closed[:, 1:, 2][~closed[:, :-1, -1]]
    assert 0 < after_none.mean() < 0.6 and 0 < after_a_closure.mean() < 0.6
    always = run(king, trigger=1e9)
    assert always.closed[:, :, 2:].all()
    assert always.harvest.effort == pytest.approx(always.harvest.effort[:, :1].repeat(10, axis=1))


@few
@given(cap=st.floats(0, 3000), rule=st.sampled_from(["fixed", "ramp"]))
def test_catch_never_passes_its_cap(king, cap, rule):
    outcome = run(king, "status-quo", catch_cap=cap, rule=rule)
    catch, stopped = outcome.harvest.catch.sum(axis=2), outcome.closed.any(axis=(2, 3))
    assert (catch <= cap + 1e-6).all()
    if rule == "fixed":
        assert catch[stopped] == pytest.approx(cap, abs=1e-6)


def test_the_ramp_holds_a_hard_fished_stock_between_its_limit_and_its_target(king):
    fixed, ramp = (
        run(king, "status-quo", effort_cap=150_000, rule=rule, years=30)
        for rule in ("fixed", "ramp")
    )
    level = [np.median(each.biomass[:, -10:] / each.unfished[:, None]) for each in (fixed, ramp)]
    assert level[0] < 0.2 < level[1] < 0.48


def test_regions_add_up_to_the_whole(king):
    scenario = build_scenario(king, "procedure-6", {"futures": 1})
    result = performance_of(king.simulate(scenario), king.fishery, scenario)
    for areas in (result.regions, result.groups.values()):
        assert sum(a.catch.median for a in areas) == pytest.approx(result.mean_catch.median)
        assert sum(a.profit.median for a in areas) == pytest.approx(result.money.mean_profit.median)


def test_drawn_costs_have_the_published_intervals(king):
    scenario = build_scenario(king, settings={"futures": 10_000})
    prices = with_drawn_costs(prices_for(king.fishery, scenario), king.fishery, scenario)

    def ends(values):
        return np.quantile(values, [0.025, 0.5, 0.975])

    # The ends of 10,000 draws have standard errors of up to 0.7%.
    assert ends(prices.fuel_per_day[..., 5]) == pytest.approx([708.98, 760.19, 812.81], rel=0.005)
    assert ends(prices.days_per_boat[..., 0]) == pytest.approx([33, 42, 52], rel=0.03)
    assert ends(prices.crew_share) == pytest.approx([0.2, 0.29, 0.39], rel=0.03)


def test_other_numbers_of_regions_lengths_and_periods_come_from_the_folder(king):
    def coarser(stated):
        stated["season"]["months_in_period"] = 2
        stated["model"]["lengths"] = {"first": 2, "step": 2, "count": 37}
        fishing = stated["model"]["fishing"]
        fishing["effort_by_period"] = (
            np.reshape(fishing["effort_by_period"], (6, 6, 2)).sum(2).tolist()
        )

    def one_region(stated):
        model = stated["model"]
        del stated["regions"], stated["costs"], stated["presets"], stated["opening_preset"]
        stated["levers"], model["moves"], model["latitude"] = {}, [], [26]
        for table in (model["spawning"], model["recruitment"], model["fishing"]):
            for key, value in table.items():
                if isinstance(value, list):
                    first = value[0]
                    table[key] = [{**first, "regions": []} if isinstance(first, dict) else first]
        model["effort"], model["fishing"]["effort_moves"] = 500, []

    coarse = edited(coarser)
    assert run(coarse, futures=130).closed.shape == (130, 10, 6, 6)
    msy = [each.reference_points(build_scenario(each)).msy.catch for each in (coarse, king)]
    assert msy[0] == pytest.approx(msy[1], rel=0.1)
    alone = run(edited(one_region), "status-quo", futures=130, trigger="msy")
    assert alone.closed.shape == (130, 10, 12, 1) and alone.harvest.catch.all()


@pytest.mark.parametrize(
    ("change", "named"),
    [
        (lambda model: model["latitude"].pop(), "latitude"),
        (lambda model: model["moves"][0].update(joins="9"), "no region '9'"),
        (lambda model: model["moves"][2].update(share=0.95), "over 1"),
        (lambda model: model["recruitment"]["mode_month"].pop(), "region 4"),
        (lambda model: model["fishing"]["effort_by_period"][0].pop(), "12 shares"),
        (lambda model: model.update(efort=1), "efort"),
    ],
)
def test_a_slip_in_the_folder_is_named(change, named):
    with pytest.raises(InputError, match=named):
        edited(lambda stated: change(stated["model"]))


def test_the_procedures_stand_in_the_reports_order_only_by_its_rule_for_boats(king):
    def ranked(**levers):
        def npv(number):
            return runs.scores(king, build_scenario(king, f"procedure-{number}", levers))["npv"]

        return sorted([1, 6, 7, 8, 9], key=npv)

    assert ranked() == [1, 6, 8, 7, 9]
    assert ranked(fixed_costs="planned", futures=50)[2] == 1


def certain(model, **levers):
    """One future, with the same effort whatever it catches."""
    settings = {"uncertainty": "none", "trigger": "none", "rule": "fixed", **levers}
    return model.simulate(build_scenario(model, "status-quo", settings))


def test_where_all_that_are_put_back_die_a_size_limit_saves_nothing_and_lands_less(king):
    usual, limited = certain(king), certain(king, min_size=35, release_mortality=1)
    assert limited.biomass == pytest.approx(usual.biomass, rel=1e-5)
    assert limited.harvest.catch == pytest.approx(usual.harvest.catch, rel=1e-5)
    assert usual.harvest.discards is None
    landed, days = (
        each[:, :10].sum(axis=2) for each in (limited.harvest.landings, limited.harvest.effort)
    )
    assert limited.catch_rate == pytest.approx(1000 * landed / days)
    assert limited.harvest.landings.sum() < 0.9 * usual.harvest.landings.sum()
    assert limited.harvest.valued_catch.sum() < 0.95 * usual.harvest.valued_catch.sum()
    assert (limited.counted["mean_size"] > usual.counted["mean_size"] + 3).all()


@ENGINES
def test_a_month_under_a_size_limit_and_a_bag_by_hand(king, engine):
    """1,000 females of 25 mm and 1,000 of 45 mm meet a gear that holds them all, at u = 0.5.

    A quarter of those put back die, and bags keep 0.6 of the legal ones. So 0.5 × 0.25 of the
    small die, and 0.5 × (0.6 + 0.4 × 0.25) of the large.
    """
    best = dataclasses.replace(king.start(1, None)[0], mortality=np.zeros(1))
    rules = Retention((Keeping(min_size=35, gear_size=1, release_mortality=0.25),))
    sorting, numbers = Sorting.of(rules, king.biology), np.zeros((2, 6, 75, 1), np.float32)
    numbers[1, 0, [24, 44]] = 1000
    stock, in_bag = engine(king.biology, best, numbers, sorting), np.array([0.6])
    stock.fill_bags(in_bag)
    dead, landed, _ = stock.recruit(np.zeros((6, 1))).fished(sorting, in_bag)
    stock.advance(0, np.full((6, 1), 0.5))
    small, large = 1000 * king.biology.weight[1, [24, 44]]
    assert landed.sum() == pytest.approx(0.6 * large, rel=1e-5)
    assert dead.sum() == pytest.approx(0.25 * small + 0.7 * large, rel=1e-5)
    assert stock.numbers.sum() == pytest.approx(875 + 650, rel=1e-5)


def test_the_kernel_agrees_with_numpy_under_rules_on_sizes_and_bags(king):
    plain = model_for(king.fishery)
    plain.assessment.stock.compiled = False
    second = king.status(build_scenario(king)).year + 2
    levers = {"futures": 20, "min_size": f"{second}:32.2", "max_size": 50, "gear_size": 28}
    levers |= {"bag_limit": 20, "catch_per_trip": 10, "catch_cap": 2000}
    ours, theirs = (run(model, "status-quo", **levers) for model in (king, plain))
    assert ours.biomass == pytest.approx(theirs.biomass, rel=1e-4)
    assert ours.counted["mean_size"] == pytest.approx(theirs.counted["mean_size"], rel=1e-4)
    assert ours.kept_per_trip == pytest.approx(theirs.kept_per_trip, rel=1e-4)
    for name in ("catch", "discards", "valued_catch"):
        assert np.allclose(getattr(ours.harvest, name), getattr(theirs.harvest, name), rtol=1e-3)


def test_a_new_gear_does_not_change_what_the_stock_level_means(king):
    usual, geared = (certain(king, effort_cap=0, **levers) for levers in ({}, {"gear_size": 45}))
    assert geared.depletion == pytest.approx(usual.depletion, rel=1e-5)
    assert certain(king, gear_size=45).depletion[0, -1] > certain(king).depletion[0, -1] + 0.1


@pytest.mark.parametrize("rules", [{"min_size": 36}, {"bag_limit": 8, "catch_per_trip": 6}])
def test_the_long_run_under_a_rule_is_its_equilibrium(king, rules):
    levers = {"uncertainty": "none", "closures": "none", "cap_used_percent": 100, **rules}
    response = king.effort_response(build_scenario(king, "status-quo", levers))
    at = len(response.efforts) // 3
    harvest = certain(king, **levers, effort_cap=response.efforts[at], years=30).harvest
    assert harvest.catch[0, -1] == pytest.approx(response.settled.catch[at, 0], rel=2e-3)
    assert harvest.discards[0, -1] == pytest.approx(response.settled.discards[at, 0], rel=2e-3)


def test_the_catch_by_length_has_the_mean_size_that_is_kept(king):
    scenario = build_scenario(king, "status-quo", {"min_size": 35.5, "release_mortality": 1})
    found = catch_lengths(king, scenario)
    assert not found.kept[:35].any() and not found.put_back[35:].any()
    assert found.kept + found.put_back == pytest.approx(found.today, abs=1e-6)
    today = {"effort_cap": king.outset.effort, "cap_used_percent": 100, "closures": "none"}
    kept = certain(king, min_size=35.5, release_mortality=1, **today).counted["mean_size"][0, 0]
    assert np.average(found.middles, weights=found.kept) == pytest.approx(kept, rel=1e-3)
