"""Catch options, rebuilding and the decision table, against a Schaefer stock worked by hand."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.optimize import brentq

from models import build_scenario
from models.errors import InputError
from models.evaluation.catch_options import Bases, catch_options
from models.evaluation.decision_table import decision_table
from models.evaluation.rebuilding import Cost, rebuilding, usual_t_max
from models.evaluation.search import Objective, find_best
from models.projection.side_by_side import LEVER_OF, side_by_side

from .certain import accepted, uncertain


def grown(biomass, r=0.5):
    return biomass + r * biomass * (1 - biomass / 1000)


def after(years, biomass, catch=0.0, f=0.0, r=0.5):
    for _ in range(years):
        biomass = max(grown(biomass, r) - catch - f * biomass, 0)
    return biomass


def stock(*biomass, r=0.5, managed_by="catch"):
    """Each `biomass` is a draw of 2026's, from which 125 t was then taken."""
    count = len(biomass)
    draws = {"r": (r,) * count, "K": (1000.0,) * count, "p": (1.0,) * count, "biomass": biomass}
    return accepted(managed_by=managed_by, tables={"draws": draws})


def options_of(model, *typed, **levers):
    table = catch_options(model, build_scenario(model, settings=levers), typed)
    return table, {row.basis: row for row in table.rows}


@pytest.mark.parametrize("managed_by", ["catch", "effort"])
def test_every_basis_is_hand_arithmetic(managed_by):
    table, rows = options_of(stock(400.0, managed_by=managed_by))
    opening, f_today = grown(400) - 125, 125 / 400
    same = 125 if managed_by == "catch" else f_today * opening
    catches = {"zero": 0, "fmsy": 0.25 * opening, "today": f_today * opening, "rollover": same}
    catches |= {"minus-15": 0.85 * same, "plus-15": 1.15 * same}
    catches |= {"blim": grown(opening) - 200, "btrigger": grown(opening) - 480}
    assert (table.year, table.opening.biomass) == (2027, pytest.approx(opening))
    assert list(rows) == [*catches]
    for basis, catch in catches.items():
        row, left = rows[basis], grown(opening) - catch
        assert row.during.catch == row.during.landings == pytest.approx(catch, rel=1e-5), basis
        assert row.during.f == pytest.approx(catch / opening, rel=1e-5)
        assert row.after.biomass == pytest.approx(left, rel=1e-5)
        assert table.biomass_change(row) == pytest.approx(left / opening - 1, abs=1e-5)
        assert table.catch_change(row) == pytest.approx(catch / 125 - 1, abs=1e-5)
        days = 1000 * catch / opening / f_today
        assert row.limit == pytest.approx(catch if managed_by == "catch" else days, rel=1e-5)
        assert row.p_below_limit == 0


def test_the_rules_row_is_its_advice():
    levers = {"hockey_low": 20, "hockey_high": 60, "hockey_target": 50, "assessment": "perfect"}
    _, rows = options_of(stock(400.0), rule="hockey-stick", max_change_percent=100, **levers)
    opening = grown(400) - 125
    catch = 0.25 * (opening - 200) / (600 - 200) * opening
    assert rows["rule"].during.catch == pytest.approx(catch, rel=1e-3)


def test_the_interim_years_catch_comes_off_first():
    table, rows = options_of(stock(500.0), data_lag_years=2, interim_catch=225)
    (interim,) = table.interim
    assert (table.year, interim.year, interim.catch) == (2028, 2027, pytest.approx(225))
    assert table.opening.biomass == pytest.approx(400)
    assert rows["zero"].after.biomass == pytest.approx(grown(400))
    assert rows["today"].during.f == pytest.approx(225 / 500)


def test_a_typed_catch_f_or_share_is_a_row():
    typed = {"catch_cap=60": 60, "fishing_mortality=0.1": 50, "catch_cap=-20%": 100}
    _, rows = options_of(stock(500.0), *typed)
    assert {text: rows[text].during.catch for text in typed} == pytest.approx(typed)


def test_a_basis_out_of_reach_says_why():
    _, rows = options_of(stock(300.0), "catch_cap=5000")
    assert (rows["btrigger"].during, rows["catch_cap=5000"].during) == (None, None)
    assert "Even with no fishing" in rows["btrigger"].why_not
    assert "cannot take" in rows["catch_cap=5000"].why_not


def test_the_chance_is_the_share_of_draws_left_under_the_limit():
    draws = np.linspace(250, 450, 200)
    _, rows = options_of(stock(*draws), "catch_cap=200", futures=2000)
    under = (grown(grown(draws) - 125) - 200 < 200).mean()
    assert 0.2 < under < 0.8
    assert rows["catch_cap=200"].p_below_limit == pytest.approx(under, abs=0.045)


@pytest.mark.parametrize(
    ("typed", "cause"),
    [("500", "LEVER=VALUE"), ("catch_cap=", "LEVER=VALUE"), ("futures=5", "whole table")],
)
def test_an_option_that_is_not_one_is_refused(typed, cause):
    with pytest.raises(InputError, match=cause):
        options_of(stock(500.0), typed)


@pytest.mark.parametrize("on", ["catch", "f", "effort"])
@pytest.mark.parametrize("kind", ["annual", "state-space", "delay", "ages"])
def test_levels_side_by_side_are_the_same_as_each_alone(kind, on):
    model = uncertain(kind)
    levers = {"futures": 20, "years": 4, "data_lag_years": 2, "implementation_error": 0.1}
    bases = Bases(model, build_scenario(model, settings=levers))
    usual = getattr(bases.whole(()).interim[0], on)
    levels = np.array([0.4, 1.2]) * usual
    together = side_by_side(model, bases.unlimited, on, levels, 4)
    for level, biomass in zip(levels, together.biomass, strict=True):
        alone = model.simulate(bases.with_only(**{LEVER_OF[on]: float(level)}), False)
        assert biomass == pytest.approx(alone.biomass, rel=1e-4)


def plan_of(model, by=None, chance=50, **levers):
    return rebuilding(model, build_scenario(model, settings=levers), by, chance)


@settings(max_examples=8)
@given(r=st.floats(0.08, 0.6), biomass=st.floats(200, 400))
def test_t_min_and_the_highest_catch_and_f_are_hand_arithmetic(r, biomass):
    found = plan_of(stock(biomass, r=r), uncertainty="none")
    opening = grown(biomass, r) - 125
    to_rebuild = next(n for n in range(50) if after(n, opening, r=r) >= 480)
    allowed = min(10 if to_rebuild <= 10 else 2 * to_rebuild, 49)
    assert (found.t_min, found.t_max) == (2027 + to_rebuild, 2027 + allowed)
    catch = brentq(lambda catch: after(allowed, opening, catch, r=r) - 480, 0, 500)
    f = brentq(lambda f: after(allowed, opening, f=f, r=r) - 480, 0, 1)
    assert found.highest["catch"].value == pytest.approx(catch, rel=1e-5)
    assert found.highest["f"].value == pytest.approx(f, rel=1e-5)
    assert after(allowed, opening, found.highest["catch"].value, r=r) >= 480 - 1e-6


def test_t_max_is_ten_years_or_t_min_and_a_generation_or_twice_t_min():
    assert usual_t_max(2027, 2037, 8.4) == 2037
    assert (usual_t_max(2027, 2039, 8.4), usual_t_max(2027, 2039, None)) == (2047, 2051)


def test_less_catch_rebuilds_sooner():
    found, opening = plan_of(stock(300.0)), grown(300) - 125
    assert len(found.trade) >= 5
    for plan in found.trade:
        years = (n for n in range(16) if after(n, opening, plan.value) >= 480 - 1e-6)
        assert plan.rebuilt_in == next((2027 + n for n in years), None)


def test_a_plans_cost_is_counted_from_the_advice_year():
    model = accepted()
    closed, *_ = plan_of(model, data_lag_years=3, target_percent=60, fixed_costs="kept").trade
    assert Cost.of(model, closed.scenario) == pytest.approx((0, -100_000))  # the fixed costs


def test_a_chance_is_met_by_the_draw_that_stands_at_it():
    draws = np.linspace(250, 450, 200)
    plan = plan_of(stock(*draws), 2033, 75, futures=2000).highest["catch"]
    poor = grown(np.quantile(draws, 0.25)) - 125
    assert plan.value == pytest.approx(brentq(lambda c: after(6, poor, c) - 480, 0, 500), rel=0.04)
    assert 0.75 <= plan.p_rebuilt < 0.77


def test_a_plans_chance_is_explores_too():
    model = uncertain("state-space")
    plan = plan_of(model, chance=70, futures=200, target_percent=55).highest["effort"]
    outcome = model.simulate(plan.scenario, False)
    assert 1 - outcome.under(0.55)[:, -1].mean() == pytest.approx(plan.p_rebuilt, abs=0.006)


def test_a_deadline_before_t_min_has_no_plan_and_says_so():
    found = plan_of(stock(200.0), by=2028)
    assert (found.t_min, found.trade, set(found.highest.values())) == (2031, (), {None})
    assert "before Tmin, which is 2031" in found.why_not


@pytest.mark.parametrize(("by", "chance"), [(2027, 50), (2200, 50), (None, 0), (None, 100)])
def test_a_deadline_or_a_chance_that_cannot_be_is_refused(by, chance):
    with pytest.raises(InputError, match="Give"):
        plan_of(stock(300.0), by, chance)


def test_find_the_best_takes_a_year_to_be_rebuilt_by():
    model, opening = stock(300.0), grown(300) - 125
    objective = Objective.from_text("aim=catch;by=2039;move=catch_cap", model)
    found = find_best(model, build_scenario(model), objective)
    most = brentq(lambda catch: after(12, opening, catch) - 480, 0, 500)
    assert 0.98 * most < float(found.scenario.catch_cap) <= most


def test_each_stream_is_fixed_from_its_own_state_and_taken_from_all():
    draws = np.linspace(300, 700, 401)
    model = stock(*draws)
    table = decision_table(model, build_scenario(model, settings={"years": 4}), [90])
    openings = grown(np.array([350, 500, 650])) - 125  # the 12.5th, 50th and 87.5th percentiles
    streams = [[0.25 * after(n, each, f=0.25) for n in range(4)] for each in openings]
    assert table.years.tolist() == [2027, 2028, 2029, 2030]
    for stream, catches in zip(table.streams, [*streams, [125] * 4, [90] * 4], strict=True):
        assert stream.catch == pytest.approx(catches, rel=0.05)
        for cell, biomass in zip(stream.cells, openings, strict=True):
            assert cell.biomass[0] == pytest.approx(biomass, rel=0.05)
            left = grown(cell.biomass[:-1]) - stream.catch[:-1]
            assert cell.biomass[1:] == pytest.approx(left, rel=1e-3)


def test_a_stream_that_a_state_cannot_give_is_marked():
    model = stock(*np.linspace(200, 800, 101))
    low, _, high = decision_table(model, build_scenario(model), [130]).streams[-1].cells
    assert low.is_short[-1] and not low.is_short[0] and not high.is_short.any()
