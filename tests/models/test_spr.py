import json
from dataclasses import replace

import numpy as np
import pytest
import scipy

from components.stock import lengths
from models.analyses.life_history import completed
from models.analyses.spr import estimate
from models.analyses.spr.classes import Classes
from models.analyses.spr.fitting import best_fits
from models.analyses.spr.steady_state import GROUP_SHARES, GROUP_SIZES, Growth, spawning_potential
from models.analyses.spr.table import SprTable
from models.biology import Biology
from models.length_samples import LengthSamples
from validation.figure import PEER_FILES
from validation.length_stocks import believed, steady
from validation.spr import trials

SHEET = PEER_FILES.parent / "length-samples" / "LFreq_MultiYrHead.csv"
ONE = np.ones(1)
STOCK = steady(0.3)
LIFE = believed(STOCK, np.zeros(3))


def measured(stock=STOCK, fish=2000, years=1):
    return stock.measured(np.random.default_rng(1), fish, years)


def exactly(stock, edges):
    catch = stock.catches(1, edges)
    return LengthSamples(np.array([2024]), edges, 1e5 * catch / catch.sum())


def raised(samples, life=LIFE):
    findings = [each for each in estimate(samples, life).findings if each.verdict != "pass"]
    assert all(each.remedy for each in findings)
    return {each.check: each.verdict for each in findings if each.check != "spr-range"}


@pytest.mark.skipif(not SHEET.exists(), reason="other tools' files are absent")
def test_the_example_of_the_lbspr_package():
    counts = np.loadtxt(SHEET, delimiter=",", skiprows=1)[:, 1:].T
    samples = LengthSamples(np.arange(2010, 2016), np.arange(0.0, 131, 5), counts)
    life = completed(Biology(linf=100, m_over_k=1.5, l50=66, l95=70), "cm", {})
    found = estimate(samples, life)
    for name, expected, margin in (
        ("f_over_m", [0.56, 0.55, 0.56, 0.49, 0.76, 0.37], 0.03),
        ("sl50", [49.1, 48.9, 48.5, 49.4, 50.1, 46.4], 1),
        ("spr", [0.399, 0.401, 0.395, 0.446, 0.310, 0.509], 0.015),
    ):
        ours = [getattr(fit, name) for fit in found.by_year.values()]
        assert ours == pytest.approx(expected, abs=margin)
    assert raised(samples, life) == {}


def test_spr_where_the_package_converges():
    spr = spawning_potential(1.5 * ONE, (0.66 * ONE, 0.7 * ONE), ONE, (0.5 * ONE, 0.65 * ONE))
    assert 0.2305 < spr.item() < 0.2325


@pytest.mark.parametrize(("m_over_k", "f_over_m"), [(1.5, 1), (0.7, 2), (3, 0.3)])
def test_with_all_caught_and_all_mature_spr_is_a_ratio_of_beta_functions(m_over_k, f_over_m):
    every = (-ONE, -0.9 * ONE)
    spr = spawning_potential(m_over_k * ONE, every, f_over_m * ONE, every)
    fished, unfished = scipy.special.beta(4, m_over_k * np.array([1 + f_over_m, 1]))
    assert spr.item() == pytest.approx(fished / unfished, 0.01)


def test_mean_length_is_beverton_and_holts():
    growth = Growth.through(np.linspace(0, 1.2, 601), ONE, 1.5 * ONE)
    mean = growth.middles[:, 0] @ growth.caught(ONE, np.ones((600, 1)))
    assert mean.item() == pytest.approx(GROUP_SHARES @ GROUP_SIZES / (1 + 3), 1e-3)


@pytest.mark.parametrize("f", [0.1, 0.3, 0.75])
@pytest.mark.parametrize(
    "edges",
    [
        np.arange(0, 90, 0.1),
        np.arange(0.0, 91, 5),
        np.array([10, 20, 24, 28, 30, 33, 40, 50, 90.0]),
    ],
    ids=["fine", "wide", "uneven"],
)
def test_a_steady_stock_by_age_is_recovered_from_any_classes(f, edges):
    stock = steady(f)
    found = estimate(exactly(stock, edges), LIFE).today
    assert found.spr == pytest.approx(stock.spr, abs=0.03)
    assert found.f_over_m == pytest.approx(f / stock.m, abs=0.06, rel=0.06)
    assert (found.sl50, found.sl95) == pytest.approx((stock.sl50, stock.sl95), abs=1)


def test_the_range_is_set_by_the_biology_and_not_by_the_sample():
    def width(fish, life):
        today = estimate(measured(fish=fish), life).today
        return today.spr_high - today.spr_low

    assert width(1_000_000, LIFE) > 0.8 * width(1000, LIFE)
    assert width(1000, believed(STOCK, np.zeros(3), "assumed")) > 1.25 * width(1000, LIFE)


def test_todays_range_is_that_of_the_draws_which_repeat():
    found, again = (estimate(measured(years=3), LIFE) for _ in range(2))
    assert found.today == found.by_year[2024] == again.today
    assert [found.today.spr_low, found.today.spr_high] == [
        *np.quantile(found.draws.spr, [0.1, 0.9])
    ]
    assert np.corrcoef(found.draws.linf, found.draws.f_over_m)[0, 1] > 0.3
    assert list(json.loads(json.dumps(found.record()))["by_year"]) == ["2022", "2023", "2024"]


def test_thin_years_are_pooled_but_not_across_a_gap():
    samples = measured(fish=120, years=4)
    assert estimate(samples, LIFE).today_years == (2022, 2023, 2024)
    with_gap = replace(samples, years=np.array([2010, 2011, 2023, 2024]))
    assert estimate(with_gap, LIFE).today.fish == 240


def test_one_slip_of_the_pen_changes_nothing():
    samples = measured()
    slipped = LengthSamples(
        samples.years, np.append(samples.edges, [400, 401]), np.append(samples.counts, [[0, 1]], 1)
    )
    assert estimate(slipped, LIFE).today.spr == pytest.approx(
        estimate(samples, LIFE).today.spr, 0.01
    )
    assert raised(slipped) == {}


@pytest.mark.parametrize("edges", [[0, 1], [30, 31], [0, 500], [900, 901]])
@pytest.mark.parametrize("count", [0.01, 1, 1e6])
def test_fish_of_one_class_give_numbers_and_a_failure(edges, count):
    samples = LengthSamples(np.array([2024]), np.array(edges, float), np.array([[count]]))
    found = estimate(samples, LIFE)
    assert np.isfinite([*vars(found.draws).values()]).all()
    assert "failure" in {each.verdict for each in found.findings}
    charts = lengths.spr_chart(found), lengths.sample_chart(found, 0, "cm")
    assert all(chart["data"][0]["y"] for chart in charts)


def test_few_fish_are_noticed():
    assert raised(measured(fish=30))["fish"] == "failure"
    assert raised(measured(fish=150))["fish"] == "warning"


@pytest.mark.parametrize(
    ("times", "slip"), [(10, "in mm, and L∞ in cm"), (0.1, "in cm, and L∞ in mm")]
)
def test_a_slip_of_unit_is_named(times, slip):
    samples = measured()
    first, *rest = estimate(replace(samples, edges=times * samples.edges), LIFE).findings
    assert first.verdict == "failure" and slip in first.remedy
    assert {each.verdict for each in rest} == {"pass"}


def test_fish_far_over_linf_and_a_fit_at_its_bound_are_noticed():
    assert {"linf", "bounds"} <= raised(measured(), replace(LIFE, linf=46)).keys()
    assert raised(measured(steady(6)))["bounds"] == "failure"


def test_a_range_that_spans_both_the_limit_and_the_target_is_a_warning():
    verdicts = [estimate(measured(steady(f)), LIFE).findings[-1].verdict for f in (0.03, 0.25, 0.8)]
    assert verdicts == ["pass", "warning", "pass"]


def test_a_gillnet_is_noticed():
    assert "dome" in raised(measured(replace(STOCK, dome=4)))


def test_a_strong_year_class_is_noticed():
    assert raised(measured(years=5)) == {}
    assert "year-class" in raised(measured(STOCK.with_strong_class(10), years=5))


@pytest.mark.slow
def test_the_range_holds_the_truth_of_unsteady_stocks_and_checks_are_seldom_raised():
    found = trials(seed=7, stocks=80)
    assert 0.66 <= np.mean([each.holds for each in found]) <= 0.95
    for check in ("linf", "dome", "year-class", "bounds"):
        assert np.mean([check in each.raised for each in found]) < 0.2


@pytest.mark.parametrize("changes", [{}, {"sl50": 35, "sl95": 35.5}, {"sl50": 15, "sl95": 25}])
@pytest.mark.parametrize("f", [0.1, 0.6])
def test_the_table_gives_what_a_full_fit_does(f, changes):
    table = SprTable.of(LIFE)
    catch = replace(steady(f), **changes).catches(1, table.edges)[0]
    counts = np.random.default_rng(1).multinomial(1000, catch / catch.sum(), 30).astype(float)
    classes = Classes.of(LengthSamples(np.arange(30), table.edges, counts), LIFE.linf)
    fits = best_fits(classes, classes.counts, LIFE.linf, LIFE.m_over_k)
    maturity = ONE * LIFE.l50 / LIFE.linf, ONE * LIFE.l95 / LIFE.linf
    full = spawning_potential(1.5 * ONE, maturity, fits.f_over_m, np.array(fits.gear) / LIFE.linf)
    assert np.abs(table.spr(counts.T) - full).mean() < 0.02
