"""Advice reads the index as given, keeps the closed loop's calendar, and never sticks at nil.

The files are of invented Schaefer stocks, with r 0.4 and K 10,000 t.
"""

from functools import cache
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from components.words.advice import headline, rule_in_words
from models import History, build_scenario
from models.evaluation.advice import advise
from models.management.rules import RULES
from services.reading import ReadOptions
from services.results.advice_rounds import advice_round
from services.storage import fisheries
from tests.models.certain import accepted, state_space
from tests.models.test_rules import advice_on

FAULTS = Path(__file__).parent.parent / "faults"
FILES = ("survey-and-effort", "survey-after-last-catch", "survey-gap", "closed-two-years")
CHR = {"rule": "chr", "chr_rate": 30, "chr_trigger": 45, "last_limit": 1000}
TIER_4 = {"rule": "tier-4", "tier4_catch": 1000, "tier4_target": 80, "tier4_limit": 33}
RFB = {"rule": "rfb", "rfb_length_ratio": 1}


@cache
def stock(name):
    fishery, _ = fisheries.load_source([str(FAULTS / f"{name}.csv")], ReadOptions(), {})
    return fisheries.with_model(fishery)


def advised(model, **levers):
    return advise(model, build_scenario(model, settings=levers))


def run(model, **levers):
    return model.simulate(build_scenario(model, settings=levers), beyond_horizon=False)


@pytest.mark.parametrize(
    ("name", "levers", "year", "limit"),
    [
        ("base", CHR, 2025, 57 * 30 / 2),
        ("survey-and-effort", CHR, 2025, 57 * 30 / 2),
        ("survey-and-effort", TIER_4 | {"last_limit": 1000}, 2025, 1000 * (62.975 - 33) / 47),
        ("survey-after-last-catch", CHR | {"data_lag_years": 0}, 2025, 20 * 30 * 20 / 45 / 2),
        ("survey-after-last-catch", CHR, 2025, 20 * 30 * 20 / 45 / 2),
        ("survey-after-last-catch", {"rule": "ramp", "limit_percent": 25}, 2025, 0),
        ("base", CHR | {"data_lag_years": 2}, 2026, 57 * 30 / 2),
        ("survey-gap", RFB | {"rfb_trigger": 30, "last_limit": 1000}, 2025, 950 * 45 / 41),
        ("survey-gap", TIER_4 | {"last_limit": 300}, 2025, 1000 * (44 - 33) / 47),
        ("closed-two-years", {"rule": "tier-4"}, 2025, 500),
        ("closed-two-years", RFB | {"rfb_trigger": 30}, 2025, 200),
        ("base", {"rule": "tier-4", "last_limit": 0}, 2025, 500),
        ("base", TIER_4 | {"tier4_limit": 70, "last_limit": 3000}, 2025, 0),
    ],
)
def test_the_advice_by_hand(name, levers, year, limit):
    advice = advised(stock(name), **levers)
    assert (advice.year, advice.limit) == (year, pytest.approx(limit))


def test_a_slope_is_fitted_to_the_years_that_have_an_index():
    slope = np.polyfit([2020, 2022, 2023, 2024], np.log([40, 42, 44, 46]), 1)[0]
    advice = advised(stock("survey-gap"), rule="index-slope", last_limit=1000)
    assert advice.limit == pytest.approx(1000 * (1 + 0.4 * slope))


def test_a_missing_newest_index_is_not_made_up():
    survey = [50, 52, 54, 56, 58, np.nan]
    model = accepted(history=History(range(2021, 2027), [125.0] * 6, [1000.0] * 6, {"s": survey}))
    advice = advised(model, rule="chr", chr_rate=4, chr_trigger=10)
    assert advice.limit == pytest.approx(58 * 4 / 2)
    assert advice.exceptional == ["There is no index for 2026, so the newest is that of 2025."]


def test_a_rule_reads_the_stock_after_the_last_catch():
    advice = advised(stock("big-last-catch"), rule="ices-msy")
    assert advice.limit == pytest.approx(746, rel=0.01)


@pytest.mark.parametrize(
    ("levers", "taken"),
    [
        ({"interim_catch": 200}, 200),
        ({"last_limit": 50}, 50),
        ({"last_limit": 400}, 125),  # which is all that the effort cap in force can take
        ({}, 125),
    ],
)
def test_the_stock_is_projected_through_the_years_before_the_advice(levers, taken):
    """From 500 t, with a surplus of 125 t. Fmsy is 0.25."""
    advice = advised(accepted(), rule="40-10", forty_ten_buffer=1, data_lag_years=2, **levers)
    assert (advice.year, advice.before_change_limit) == (2028, pytest.approx((625 - taken) / 4))


def test_the_loop_too_reads_the_stock_at_the_start_of_the_limits_year():
    """With no error, what managers project is what happens."""
    for lag in range(4):
        levers = {"rule": "40-10", "forty_ten_buffer": 0.5, "effort_cap": 3000, "years": 12}
        outcome = run(accepted(), assessment="perfect", data_lag_years=lag, **levers)
        decided = slice(max(lag - 1, 0), None)
        assert outcome.watched["catch"][0, decided] == pytest.approx(
            0.125 * outcome.biomass[0, decided]
        )


@cache
def _fitted(name):
    return state_space() if name == "state-space" else stock(name)


@pytest.mark.parametrize("rule", [name for name in RULES if not RULES[name].needs])
@settings(max_examples=8)
@given(
    name=st.sampled_from([*FILES, "state-space"]),
    lag=st.integers(0, 4),
    more=st.fixed_dictionaries(
        {},
        optional={
            "max_change_percent": st.integers(0, 100),
            "last_limit": st.integers(0, 3000),
            "review_every_years": st.integers(1, 3),
        },
    ),
)
def test_the_advice_is_the_limit_that_the_loop_sets_in_every_future(rule, name, lag, more):
    model, levers = _fitted(name), {"rule": rule, "data_lag_years": lag, **more}
    advice, outcome = advised(model, **levers), run(model, futures=6, years=5, **levers)
    assert advice.year == model.status(build_scenario(model)).year + max(lag, 1)
    for kind, limit in advice.limits.items():
        in_loop = outcome.watched[kind][:, outcome.years == advice.year]
        assert in_loop == pytest.approx(limit, rel=1e-6)


@pytest.mark.parametrize(
    "closing",
    [
        {"closures": "all:all@2000"},
        {"closures": "all:apr-nov@2000"},  # its whole season
        {"effort_cap": "2000:0,2001:12675"},
        {"catch_cap": "2000:0,2001:none"},
        {"fishing_mortality": "2000:0,2001:none"},
    ],
)
def test_a_year_that_the_plan_closes_has_a_limit_of_nil_and_the_next_has_not(tiger, closing):
    levers = {"rule": "tier-4", "limit_percent": 5, **closing}
    advice = advised(tiger, **levers)
    assert (advice.limit, advice.is_closed_by_plan) == (0, True) and advice.standing["catch"] > 0
    limits = run(tiger, futures=20, years=2, **levers).watched["catch"]
    assert not limits[:, 0].any() and limits[:, 1].min() >= advice.standing["catch"] / 2


def test_a_cap_of_nil_and_a_closure_leave_the_same_limits_after_them():
    capped, closed = (
        run(stock("base"), **RFB, **closing).harvest.catch.sum(axis=2)
        for closing in ({"catch_cap": "2027:0,2028:none"}, {"closures": "all:all@2027"})
    )
    assert capped == pytest.approx(closed)
    assert np.median(capped[:, 3]) == pytest.approx(880, rel=0.03)


def test_a_token_quota_for_one_year_does_not_last_either():
    catch = run(stock("base"), **RFB, catch_cap="2027:1,2028:none").harvest.catch.sum(axis=2)
    assert np.median(catch[:, 2:4], axis=0) == pytest.approx([1, 880], rel=0.03)


def test_a_cut_under_a_passing_cap_is_from_that_cap():
    """The rule's own limit is over 125 t until it sees the shock."""
    levers = {"rule": "hockey-stick", "max_change_percent": 20, "shock": "2028:-60"}
    outcome = run(accepted(), catch_cap="2027:100,2035:none", **levers)
    assert outcome.watched["catch"][0, :3] == pytest.approx([100, 100, 80])


def test_a_rule_that_multiplies_its_last_limit_comes_back_from_nil():
    levers = {"rule": "index-slope", "islope_gain": 5, "shock": "2027:-90", "years": 15}
    limits = run(accepted(), **levers).watched["catch"][0]
    assert limits[1] == 0 and limits[-1] > 0


def test_a_largest_change_that_keeps_a_closed_fishery_open_is_pointed_out(tiger):
    advice = advised(tiger, rule="hockey-stick", max_change_percent=20, last_limit=1000)
    assert advice.limit == 800 and "nil" in [each.check for each in advice.checks]


def test_chr_averages_two_years_as_ices_did_for_plaice():
    """Their mean is the published 0.716437, and the trigger is 3.7 times the lowest index."""
    levers = {"chr_rate": 1395.323, "chr_trigger": 3.7 * 0.3924721 / 1.4, "chr_multiplier": 1}
    levers |= {"rule": "chr", "last_limit": 1056.5}
    limits = [advice_on([0.757774, 0.6751], chr_years=years, **levers).limit for years in (1, 2)]
    assert np.round(limits).tolist() == [613, 690]


def test_the_index_can_be_traced_to_the_table(trynet):
    advice = trynet.json("advise", FAULTS / "survey-gap.csv", "--set=rule=tier-4")
    assert advice["index"]["given"] == advice["index"]["read"] == [40, None, 42, 44, 46]
    printed = trynet("advise", FAULTS / "survey-gap.csv", "--set=rule=tier-4")[1]
    assert "44 index units" in printed


def test_an_earlier_link_whose_levels_are_catch_rates_keeps_its_limit(tiger):
    """The figure is that of the release that scaled the index to kilograms a day."""
    advice = advised(tiger, rule="chr", chr_rate=10, chr_trigger=150, max_change_percent=100)
    assert (
        advice.limit == pytest.approx(769.4105, rel=1e-6) and advice.index_unit == "kg a boat-day"
    )
    assert "unit" in [each.check for each in advice.checks]


@pytest.mark.parametrize(
    ("levers", "words"),
    [
        ({}, "from the 1,000 catch units last caught."),
        ({"last_limit": 900}, "from 900 catch units."),
    ],
)
def test_a_catch_is_never_called_a_limit(levers, words):
    advice = advised(stock("base"), rule="rfb", rfb_trigger=30, **levers)
    assert headline(advice, stock("base").fishery).endswith(words)
    assert ("limit" in advice.steps[-1].label) == bool(levers)


@pytest.mark.parametrize(("rule", "words"), [("rfb", "0.32 or more"), ("chr", "0.32 to 0.45")])
def test_the_advice_says_for_which_growth_ices_uses_its_rule(rule, words):
    scenario = build_scenario(model := stock("base"), settings={"rule": rule})
    this = advice_round(model, scenario)
    assert words in rule_in_words(this, this.advice).about
