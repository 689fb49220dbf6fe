"""Who loses under an option, and when."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from components.compare.best_found import best_found
from components.layout.markup import to_html
from components.words import comparison_words, years
from models import build_scenario
from models.address import from_query
from models.basics.arrays import spread_apart
from models.evaluation.course import Course
from models.evaluation.one_boat import BoatYears, outlook_of
from models.evaluation.options import options_named
from models.evaluation.search import Objective, find_best
from services.results import runs
from services.storage import fisheries


def course(*gaps):
    return Course(
        np.arange(2001, 2001 + len(gaps)), 100.0 + np.array(gaps), np.full(len(gaps), 100)
    )


@pytest.mark.parametrize(
    ("gaps", "worst", "ahead", "paid"),
    [
        ((-10, -40, 0, 20, 40), "60 in 2002, against 100", "Ahead from 2004", "By 2005"),
        ((-30, 10, -5, 10), "70 in 2001, against 100", "Ahead from 2004", "Not by 2004"),
        (
            (30, 10, -5, -20),
            "80 in 2004, against 100",
            "Ahead until 2002, then behind",
            "Nothing to make up",
        ),
        ((-50, 0.5, -0.5), "50 in 2001, against 100", "Level from 2002", "Not by 2003"),
        ((9, 5, 7), "105 in 2002, against 100", "Never behind", "Nothing to make up"),
        ((-9, -5), "91 in 2001, against 100", "Still behind in 2002", "Not by 2002"),
    ],
)
def test_the_worst_year_and_the_way_back(gaps, worst, ahead, paid):
    own = course(*gaps)
    said = years.worst_year(own, "{:.0f}".format), years.ahead_again(own), years.paid_back(own)
    assert said == (worst, ahead, paid)


@given(st.integers(1, 60), st.integers(0, 99))
def test_the_futures_sent_to_a_phone_keep_each_years_median(futures, seed):
    boat = BoatYears(*np.random.default_rng(seed).uniform(1, 9, (5, futures, 3)))
    middle = BoatYears(*outlook_of(boat, 15).futures[:, 7].T)
    assert middle.profit == pytest.approx(np.median(boat.profit, axis=0))


def test_the_status_quo_is_in_every_comparison_once(tiger):
    pins = "pin=rebuild&pin=harvest-rule&pin=cut-and-trigger"
    for options in (
        from_query(tiger, pins).options(tiger),
        from_query(tiger, f"pin=status-quo&{pins}").options(tiger),
        options_named(tiger, ["rebuild", "harvest-rule", "cut-and-trigger"], {}),
    ):
        assert len(options) == 4 and options[0].scenario == build_scenario(tiger)


@pytest.mark.parametrize("name", fisheries.bundled_ids())
def test_no_case_study_opens_on_losing_both_boats_and_money(name):
    model = fisheries.open_fishery(name)
    opened = runs.appraise(model, build_scenario(model, model.fishery.opening_preset), hurry=True)
    if money := opened.performance.money:
        assert money.mean_profit.median > 0 or money.boats.median.min() > 0.9 * opened.boats_today


def test_when_nothing_pays_the_search_says_which_limit_binds(king):
    asked = from_query(king, "preset=procedure-7&futures=48&pin=procedure-7")
    objective = Objective(aim="npv", risk=10, closure=20, move=("effort_cap",))
    found = find_best(king, asked.scenario, objective)
    comparison = runs.compare(king, asked.options(king))
    said = to_html(best_found(found, objective, comparison, king, asked.preset, [], []))
    assert "Nothing pays" in said and "binds is years closed early (20%)" in said
    assert "Catch, t a year" in said and "Boats in 2020" in said and "0 boat-days" not in said


def test_a_buy_back_says_which_days_are_left_and_who_might_pay(tiger):
    """30 of 120 boats take a quarter of 12,000 days, and the other 90 would owe $100,000 each."""
    levers = "fixed_costs=kept&boats=120&futures=50"
    pin = "status-quo;fixed_costs=kept;boats=120;effort_cap=12000;buyback_boats=30;buyback_cost=9e6"
    comparison = runs.compare(tiger, from_query(tiger, f"{levers}&pin={pin}").options(tiger))
    entry = comparison.entries[-1]
    assert "that leaves 9,000 boat-days fished" in comparison_words.description(entry, comparison)
    assert "$100k each" in years.payback(entry, comparison)
    assert "30 of 120 boats leave, at a price of $9M" in years.costs_of(entry, comparison)


def test_a_closure_says_which_days_are_left(tiger):
    """With no effort moved, the cap less the closed month's usual share."""
    levers = "effort_cap=10000&closures=all:oct&displaced_percent=0"
    query = f"futures=50&pin=status-quo;{levers.replace('&', ';')}"
    comparison = runs.compare(tiger, from_query(tiger, query).options(tiger))
    left = 10_000 * (1 - tiger.shares[tiger.fishery.season.months.index("oct")].sum())
    said = comparison_words.description(comparison.entries[-1], comparison)
    stated = float(said.split("that leaves ")[1].split()[0].replace(",", ""))
    assert stated == pytest.approx(left, rel=1e-3) and left < 9500


@given(st.lists(st.floats(0, 10), min_size=1, max_size=9))
def test_letters_on_a_chart_keep_their_order_and_their_distance(heights):
    spread = spread_apart(np.array(heights), 1.0)
    assert (np.diff(spread[np.argsort(heights, kind="stable")]) > 0.999).all()
    assert spread.mean() == pytest.approx(np.mean(heights), abs=1e-9)
