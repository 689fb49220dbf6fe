"""Per-recruit analysis, against Beverton and Holt's closed form."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import brentq

from models.analyses.per_recruit.analysis import best_first_capture, f_at_slope, lifetime
from models.analyses.per_recruit.cohort import Cohort
from models.analyses.per_recruit.proposal import weigh


def cohort(m=0.3, k=0.25, first=2.0, **more):
    return Cohort(
        name="test",
        natural_mortality=m,
        k=k,
        max_age=9 / m,
        fishing_mortality=0.2,
        first_capture=first,
        **more,
    )


def closed_form(f, m=0.3, k=0.25, first=2.0):
    """Y/R = F exp(−M tc) Σ U[n] exp(−n K tc) / (F + M + n K)."""
    terms = (u * np.exp(-n * k * first) / (f + m + n * k) for n, u in enumerate((1, -3, 3, -1)))
    return f * np.exp(-m * first) * sum(terms)


@given(m=st.floats(0.1, 3), f=st.floats(0.1, 3), k=st.floats(0.4, 2), first=st.floats(0.3, 2))
def test_yield_is_beverton_and_holts(m, f, k, first):
    figures = (m, k * m, first / m)
    assert lifetime(cohort(*figures), f * m).catch == pytest.approx(
        closed_form(f * m, *figures), rel=0.004
    )


def test_unfished_biomass_and_value_have_closed_forms_too():
    unfished = sum(u / (0.3 + n * 0.25) for n, u in enumerate((1, -3, 3, -1)))
    assert lifetime(cohort(), 0).biomass == pytest.approx(unfished, rel=0.002)
    assert lifetime(cohort(prices={0: 7}), 0.2).value == pytest.approx(
        7 * closed_form(0.2), rel=0.002
    )


@pytest.mark.parametrize("share", [0.1, 0])
def test_f01_and_fmax_are_where_the_closed_form_levels_off(share):
    def slope(f):
        return (closed_form(f + 1e-7) - closed_form(f)) / 1e-7

    wanted = brentq(lambda f: slope(f) - share * slope(0), 0.01, 5)
    assert f_at_slope(cohort(), share) == pytest.approx(wanted, rel=0.01)


def test_under_the_heaviest_fishing_the_best_age_is_when_a_cohort_weighs_most():
    critical = np.log(1 + 3 * 0.25 / 0.3) / 0.25
    assert best_first_capture(cohort(), 40)[0] == pytest.approx(critical, abs=0.25)
    assert f_at_slope(cohort(first=1.2 * critical), 0) == np.inf


def test_a_steep_logistic_is_a_knife_edge():
    steep = lifetime(cohort(first=2.1, selection_slope=200), 0.2).catch
    assert steep == pytest.approx(closed_form(0.2, first=2.1), rel=0.002)


@pytest.mark.parametrize("age", [0.75, 1.0, 1.25])
def test_closing_north_reef_loses_yield_and_value(king, age):
    verdict = weigh(king.fishery.per_recruit.cohorts, age, 0.42)
    assert verdict.change.catch.max() < 1 and verdict.p_pays == 0


def test_a_closure_pays_where_the_young_are_fished_hard():
    assert weigh([cohort(first=0.5)], 3, 1.5).p_pays == 1
