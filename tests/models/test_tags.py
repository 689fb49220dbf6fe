"""The estimators of tag-recapture analysis, against published figures, closed forms and truths."""

import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from models.analyses.tags.analysis import Windows, analyse
from models.analyses.tags.exchange import fit_exchange
from models.analyses.tags.growth import density, fit_growth
from models.analyses.tags.headings import displacements, drift_of
from models.analyses.tags.mortality import fit_mortality, split
from models.analyses.tags.records import MONTH, YEAR, Effort, Tags, TooLittle
from models.analyses.tags.regions import in_bands, in_outlines
from models.analyses.tags.transitions import shape_of, size_transitions


def tags_of(days, **known):
    count = len(days)
    blank = {name: np.full((count, 2), np.nan) for name in ("length", "latitude", "longitude")}
    usual = {"released": np.zeros(count), "sex": [""] * count, "region": [["", ""]] * count}
    parts = {"tag": np.arange(count).astype(str), "days": np.array(days, float), **blank, **usual}
    return Tags(**{name: np.array(each) for name, each in (parts | known).items()})


@given(st.floats(22, 90), st.floats(0.05, 6), st.floats(0.02, 1.2), st.floats(0.02, 2))
def test_every_animal_lands_in_one_class_and_none_shrinks_or_passes_the_limit(limit, k, cv, years):
    edges = np.arange(20.0, 80, 5)
    matrix = size_transitions(edges, limit, k, cv, years)
    assert matrix.sum(axis=0) == pytest.approx(1) and matrix.min() > -1e-12
    assert not np.triu(matrix, 1).any()
    assert not np.tril(matrix, -1)[edges >= limit].any()


def test_with_no_error_the_density_is_the_weibulls_own():
    second, shape = np.array([33.0, 38, 44]), shape_of(0.46)
    k = stats.weibull_min(shape, scale=1.688 / math.gamma(1 + 1 / shape))
    assert (k.mean(), k.std()) == pytest.approx((1.688, 0.46 * 1.688))
    exact = k.pdf(np.log(34 / (64 - second)) / 0.2) / (0.2 * (64 - second))
    lengths = np.transpose([np.full(3, 30.0), second])
    assert density(lengths, 64, np.full(3, 1.688 * 0.2), shape, 0.3) == pytest.approx(
        exact, rel=0.04
    )


def test_a_slow_fish_with_gamma_k_and_a_slip_of_the_pen():
    random = np.random.default_rng(3)
    first, years = random.uniform(250, 700, 300), random.uniform(0.3, 5, 300)
    second = first + (900 - first) * (1 - np.exp(-random.gamma(16, 0.15 / 16, 300) * years))
    second += random.normal(0, 8, 300)
    second[7] *= 10
    fit = fit_growth(
        tags_of(years * YEAR, length=np.transpose([first, second]), released=years * np.nan)
    )
    for found, truth in ((fit.asymptotic_length, 900), (fit.k, 0.15)):
        assert found.estimate == pytest.approx(truth, abs=4 * found.se) and found.se < 0.1 * truth
    assert fit.k_cv.estimate == pytest.approx(0.25, abs=0.1)  # its SD between seeds is 0.025
    # About one sound animal in 300 is taken for a slip too.
    assert fit.terms == {} and "7" in fit.mistakes and len(fit.mistakes) < 7


def test_growth_that_never_slows_gives_no_greatest_length():
    random = np.random.default_rng(1)
    first = random.uniform(20, 24, 400)  # with 40, one study in ten seems to slow by chance
    lengths = np.transpose([first, first + random.normal(2, 1, 400)])
    found = analyse(tags_of(random.uniform(30, 40, 400), length=lengths), None, Windows())
    assert found.growth == {} and "where growth ends" in found.notes["growth"][-1]


def test_a_degree_is_111_km_even_across_the_date_line():
    moved = displacements(np.array([[-28.0, -27], [0, 0]]), np.array([[153, 153], [179.5, -179.5]]))
    assert moved == pytest.approx([111.195j, 111.195], abs=0.001)


def test_headings_either_side_of_north_average_to_north_and_a_scatter_has_none():
    def drift(angles):
        ends = [np.transpose([0 * angles, 0.1 * way(angles)]) for way in (np.cos, np.sin)]
        return drift_of(tags_of([10] * len(angles), latitude=ends[0], longitude=ends[1]))

    found = drift(np.radians(np.linspace(-21, 19, 30)))
    assert found.heading.estimate == pytest.approx(359) and 360 < found.heading.high < 365
    assert found.speed.estimate == pytest.approx(1.11195, rel=1e-4)
    assert drift(np.arange(30.0)).heading is None


def test_movement_is_not_fooled_by_where_the_boats_are():
    """A fifth move in 30 days, to where effort is fourfold: so half the recaptures are there."""
    tags = tags_of([30] * 200, region=[["a", "a"], ["a", "b"]] * 100)
    effort = Effort(0, ("a", "b"), np.array([[1.0, 4], [1, 4]]))
    for given_effort, moved in ((effort, 0.2), (None, 0.5)):
        found = fit_exchange(tags, ("a", "b"), given_effort)
        assert found.share(0, 1).estimate == pytest.approx(
            1 - (1 - moved) ** (MONTH / 30), abs=1e-3
        )
    assert found.known.tolist() == [True, False]
    assert found.share(0, 1).se == pytest.approx(math.sqrt(0.25 / 200), rel=0.1)


def test_z_is_the_slope_of_a_poisson_regression_with_effort_as_its_offset():
    import statsmodels.api as sm

    random, days = np.random.default_rng(2), np.arange(31.0, 365)
    effort = Effort(0, (), random.uniform(50, 400, (12, 1)))
    daily = effort.on(days)[:, 0]
    counts = random.poisson(daily * np.exp(-2.93 * days / YEAR)) + (days == 364)
    design = sm.add_constant(days / YEAR)
    theirs = sm.GLM(counts, design, sm.families.Poisson(), offset=np.log(daily)).fit()
    ours = fit_mortality(tags_of(np.repeat(days, counts)), 31, effort=effort)
    assert ours.z.estimate == pytest.approx(-theirs.params[1], rel=0.005)
    assert ours.z.se == pytest.approx(theirs.bse[1] * math.sqrt(ours.dispersion), rel=0.02)
    assert split(ours, 2.4, None).fishing.estimate == pytest.approx(ours.z.estimate - 2.4)
    with pytest.raises(TooLittle, match="nothing for fishing"):
        split(ours, 5, None)
    with pytest.raises(TooLittle, match="every release"):
        split(ours, None, 0.5)


def test_recaptures_that_do_not_fall_give_no_z():
    with pytest.raises(TooLittle, match="do not clearly fall"):
        fit_mortality(tags_of(np.arange(30, 200)), 30)


def test_positions_fall_in_their_outlines_and_bands():
    tags = replace(
        tags_of([5, 5]), latitude=np.array([[1, 3], [-1, np.nan]]), longitude=np.ones((2, 2))
    )
    outlines = {"wedge": [(0, 0), (4, 0), (0, 2)], "box": [(0, 2), (2, 2), (2, 4), (0, 4)]}
    assert in_outlines(tags, outlines).region.tolist() == [["wedge", "box"], ["", ""]]
    named = [["0°N to 2°N", "North of 2°N"], ["South of 0°N", ""]]
    assert in_bands(tags, [2, 0]).region.tolist() == named
