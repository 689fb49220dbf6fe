"""Intervals, trends, fishing power, past triggers, eggs and the best months."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from models import InputError, build_scenario, model_for
from models.economics.intervals import drawn_points
from models.economics.long_run import LongRun
from models.evaluation.best_months import best_months
from models.evaluation.references import (
    books_by_hull,
    mey_by_power,
    reference_intervals,
    trigger_record,
)
from models.evaluation.scores import scores_of
from models.evaluation.search import Objective
from models.management.months import pattern_in
from models.management.triggers import PastRates
from models.populations import production
from services.storage import fisheries

RISING = {"creep_percent": 3, "cost_growth_percent": 3}
TEN_YEARS = 1.03**10


def under(model, **levers):
    return build_scenario(model, settings=levers)


def test_each_draws_msy_and_effort_are_those_of_the_closed_form(tiger):
    scenario = under(tiger)
    found = drawn_points(tiger.effort_response(scenario, draws=True), tiger.fishery, scenario)
    stocks = tiger.assessment._stocks(tiger.assessment.fitted.draws(1, len(found["msy"]), 1))
    assert found["msy"] == pytest.approx(production.msy(stocks.r, stocks.k, stocks.p), rel=1e-3)
    at_msy = production.msy_harvest_rate(stocks.r, stocks.p) / stocks.q
    assert found["effort_msy"] == pytest.approx(at_msy, rel=0.01)


def test_msy_has_one_interval_on_every_page(tiger):
    stated = tiger.assessment.fit(1).intervals["msy"]
    for model in (tiger, fisheries.open_fishery("tiger-prawn-areas")):
        assert reference_intervals(model, under(model))["msy"] == pytest.approx(stated)
    poorer = reference_intervals(tiger, under(tiger, productivity_percent=-50))["msy"]
    assert poorer == pytest.approx(np.divide(stated, 2), rel=0.05)


@pytest.mark.parametrize("name", ["tiger-prawn", "king-prawn-delay", "banana-prawn", "pilbara"])
def test_every_best_estimate_lies_in_its_interval(name):
    model = fisheries.open_fishery(name)
    points, found = model.reference_points(under(model)), reference_intervals(model, under(model))
    assert ("msy" in found) == model.status(under(model)).has_msy
    assert found["mey"][0] < points.mey.catch < found["mey"][1]
    assert found["effort_mey"][0] < points.mey.effort < found["effort_mey"][1]


def test_doubt_about_costs_widens_mey_and_leaves_msy(king):
    scenario, response = under(king), king.effort_response(under(king), draws=True)
    costs = king.fishery.costs.model_copy(update={"intervals": {}})
    sure = drawn_points(response, king.fishery.model_copy(update={"costs": costs}), scenario)
    unsure = drawn_points(response, king.fishery, scenario)
    assert (sure["msy"] == unsure["msy"]).all()
    assert unsure["effort_mey_variable"].std() > 1.2 * sure["effort_mey_variable"].std()


@pytest.mark.parametrize("name", ["tiger-prawn", "tiger-prawn-areas", "king-prawn-delay"])
def test_power_and_costs_that_rise_together_only_rename_the_days(name):
    model = fisheries.open_fishery(name)
    scenario = under(
        model, **RISING, discount_percent=0, byproduct_percent=-100, handling_percent=-100
    )
    now, later = (model.reference_points(scenario, trend) for trend in (False, True))
    assert later.msy.effort == pytest.approx(now.msy.effort / TEN_YEARS, rel=1e-3)
    assert later.msy.catch_rate == pytest.approx(now.msy.catch_rate * TEN_YEARS, rel=1e-3)
    assert later.mey.effort == pytest.approx(now.mey.effort / TEN_YEARS, rel=1e-3)


def test_the_long_run_after_the_trends_is_where_explore_ends(king):
    levers = RISING | {"closures": "none", "cap_used_percent": 100, "effort_cap": 9000}
    scenario = under(king, **levers, process_error=0, years=40, futures=1)
    certain = model_for(king.fishery)
    certain.assessment.start = lambda futures, seed: king.start(futures, None)
    books = LongRun(king.effort_response(scenario, trend=True), king.fishery, scenario)
    landed = certain.simulate(scenario).harvest.catch[0, -1].sum()
    assert books.state(9000).catch == pytest.approx(landed, rel=2e-3)


def test_larger_hulls_mean_fewer_boats_and_less_profit_as_in_figure_17_11(king):
    fleets = mey_by_power(king, under(king))
    today = next(each for each in fleets[False] if each.power == 1)
    assert today.effort == pytest.approx(king.reference_points(under(king)).mey.effort, rel=1e-12)
    boats, effort, rates = np.transpose([(e.boats, e.effort, e.catch_rate) for e in fleets[True]])
    assert (np.diff(boats) < 0).all() and (np.diff(effort) < 0).all() and (np.diff(rates) > 0).all()
    assert (np.diff([each.profit for each in fleets[True] if each.power > 0.9]) < 0).all()


def test_the_average_queensland_hull_has_that_states_break_even(king):
    fifty = next(e for e in books_by_hull(king, under(king), 20_000) if "50" in e.hull.name)
    usual = king.reference_points(under(king)).break_even
    assert fifty.points.break_even.by_region[3:] == pytest.approx(usual.by_region[3:], rel=2e-3)
    assert fifty.gross_margin - fifty.profit == pytest.approx(
        0.5 * (46_166 + 0.07 * 673_336) * 0.37 + 0.67 * (46_166 + 0.07 * 673_336) * 0.63, rel=2e-3
    )


def test_a_past_month_closes_only_if_it_is_judged_and_is_not_the_last():
    rates = np.full((4, 4, 1), 100.0)
    rates[0, 0] = rates[1, 1] = rates[2, 3] = 10
    rates[3] = np.nan
    closed = PastRates(np.arange(4), rates).closed(np.array(50), np.array([0, 1, 1, 1], bool))
    assert closed.ravel().tolist() == [False, True, False, False]


def test_the_msy_trigger_would_have_closed_the_years_under_bmsy(tiger):
    record, level = trigger_record(tiger, under(tiger)), tiger.evidence(under(tiger)).depletion
    closed = record.closed["msy"].ravel()
    assert closed[level < 0.28].all() and not closed[level > 0.5].any()


def test_eggs_are_whole_unfished_and_fall_faster_than_the_catchable_stock(king):
    def eggs(preset="status-quo", **levers):
        scenario = build_scenario(king, preset, {"futures": 100, **levers})
        return scores_of(king.simulate(scenario), king.fishery, scenario)

    assert eggs(effort_cap=0, process_error=0, years=50)["eggs"] == pytest.approx(1, abs=0.005)
    assert eggs()["eggs"] < eggs()["stock"] < eggs("procedure-5")["eggs"]
    assert (
        eggs("procedure-5")["egg_risk"]
        == 0
        < eggs()["egg_risk"]
        < eggs(egg_limit_percent=70)["egg_risk"]
    )


def test_only_a_stock_that_counts_eggs_takes_a_limit_on_them(king, tiger):
    text = "aim=catch;egg_risk=10;move=effort_cap"
    assert Objective.from_text(text, king).limits == {"egg_risk": 10}
    with pytest.raises(InputError, match="egg_risk"):
        Objective.from_text(text, tiger)


@given(st.floats(0.5, 12.5), st.floats(0, 3))
def test_moving_the_months_keeps_each_regions_share(king, month, strength):
    moved = pattern_in(f"4:{month}:{strength}", king.fishery, king.shares)
    assert moved.sum(axis=0) == pytest.approx(king.shares.sum(axis=0))
    assert (np.delete(moved, 3, axis=1) == np.delete(king.shares, 3, axis=1)).all()
    assert moved[(round(month) + 1) % 12, 3] == pytest.approx(moved[:, 3].max())


@pytest.mark.parametrize("text", ["june", "all:13:1", "all:6", "9:6:1", "all:nan:1", "all:6:-1"])
def test_a_bad_pattern_is_refused(king, text):
    with pytest.raises(InputError, match="effort_by_month"):
        under(king, effort_by_month=text)


def test_the_best_months_beat_every_pattern_on_a_grid():
    model = fisheries.open_fishery("king-prawn-delay")
    usual, best = best_months(model, under(model))["msy"]
    grid = [under(model, effort_by_month=f"all:{m}:{k}") for m in range(1, 13, 2) for k in (0.3, 1)]
    assert best.catch >= 0.9999 * max(model.reference_points(each).msy.catch for each in grid)
    assert best.catch > usual.catch
    fished = under(model, effort_by_month=best.scenario.effort_by_month, effort_cap=best.effort)
    projected = model.simulate(fished.model_copy(update={"years": 30, "cap_used_percent": 100}))
    assert np.median(projected.harvest.catch[:, 29].sum(axis=1)) == pytest.approx(
        best.catch, rel=0.1
    )
