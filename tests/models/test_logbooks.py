"""Standardising and the mixed model, against statsmodels and against a known truth."""

import numpy as np
import pytest
import statsmodels.api as sm
from hypothesis import given
from hypothesis import strategies as st

from models import InputError
from models.analyses.logbooks.linear import Design, solve
from models.analyses.logbooks.power import carried_forward, reml
from models.analyses.logbooks.records import Covariate, Factor, Logbook, Rules
from models.analyses.logbooks.standardise import standardise


def factor(codes):
    levels, codes = np.unique(codes, return_inverse=True)
    return Factor(codes.astype(np.int32), tuple(map(str, levels)))


def book(year, vessel, log_rate, gear=None, **terms):
    year, vessel, rows = factor(year), factor(vessel), np.arange(len(year))
    terms = {"Year": year, "Vessel": vessel, **terms}
    return Logbook(
        rows,
        year,
        vessel,
        np.exp(log_rate),
        1 + 0.0 * rows,
        terms,
        rows * 1.0,
        vessel_term="Vessel",
        gear=gear or {},
    )


def small(seed=1, rows=400):
    rng = np.random.default_rng(seed)
    year, vessel, depth = (
        rng.integers(2001, 2007, rows),
        rng.integers(12, size=rows),
        rng.normal(50, 9, rows),
    )
    response = (
        0.1 * (year - 2001)
        + rng.normal(0, 0.4, 12)[vessel]
        + 0.02 * depth
        + rng.normal(0, 0.5, rows)
    )
    return year, vessel, depth, response


def dummies(codes):
    return codes[:, None] == np.unique(codes)[1:]


@given(seed=st.integers(0, 1000))
def test_the_index_its_errors_and_each_step_are_statsmodels(seed):
    year, vessel, depth, response = small(seed)
    ours = standardise(book(year, vessel, response, depth=Covariate(depth)), Rules())
    blocks = [np.ones(len(year)), dummies(year), dummies(vessel), depth]
    fits = [sm.OLS(response, np.column_stack(blocks[:n])).fit() for n in (2, 3, 4)]
    assert np.log(ours.index[1:]) == pytest.approx(fits[-1].params[1:6])
    assert ours.errors[1:] == pytest.approx(fits[-1].bse[1:6])
    assert [step.r_squared for step in ours.steps] == pytest.approx([fit.rsquared for fit in fits])
    assert np.diff([step.aic for step in ours.steps]) == pytest.approx(
        np.diff([fit.aic for fit in fits])
    )
    moved = ours.index * np.prod([*ours.influence.values()], axis=0)
    assert moved / moved[0] == pytest.approx(ours.raw)


def test_the_mixed_model_is_statsmodels():
    year, vessel, depth, response = small()
    ours = reml(Design({"Year": factor(year), "depth": Covariate(depth)}, response), factor(vessel))
    columns = np.column_stack([np.ones(len(year)), dummies(year), depth])
    theirs = sm.MixedLM(response, columns, vessel).fit(reml=True, gtol=1e-9)
    assert ours.coefficients[1:] == pytest.approx(theirs.fe_params[1:], abs=1e-5)
    assert np.sqrt(np.diag(ours.covariance))[1:] == pytest.approx(theirs.bse_fe[1:], rel=0.005)
    assert (ours.variance, ours.boat_variance) == pytest.approx(
        (theirs.scale, theirs.cov_re[0, 0]), rel=1e-3
    )
    assert ours.boats == pytest.approx(
        [each.iloc[0] for each in theirs.random_effects.values()], abs=1e-4
    )


def test_a_confounded_level_is_named_and_changes_nothing():
    year, vessel, _, response = small()
    plain = standardise(book(year, vessel, response), Rules())
    ours = standardise(book(year, vessel, response, port=factor(vessel < 4)), Rules())
    assert ours.confounded == ("port True cannot be told apart from Vessel.",)
    assert ours.index == pytest.approx(plain.index) and ours.steps[-1].parameters == 17


def test_a_year_fished_only_by_new_boats_gets_no_index():
    year, vessel, _, response = small()
    ours = standardise(book(year, vessel + 100 * (year == 2004), response), Rules())
    assert np.isnan(ours.index).tolist() == [y == 2004 for y in ours.years]
    with pytest.raises(InputError, match="cannot be compared"):
        standardise(book(year, vessel + 100 * year, response), Rules())


def test_nothing_is_shown_for_a_year_with_under_five_boats():
    year, vessel, _, response = small()
    few = book(year, np.where(year == 2003, vessel % 4, vessel), response)
    assert 2003 not in standardise(few, Rules()).years
    assert 2003 in standardise(few, Rules(fewest_boats=4)).years
    response[0] += 30
    assert np.isnan(standardise(book(year, vessel, response), Rules()).residuals.counts[-1])


def test_gear_is_carried_forward_only_within_a_boat():
    engine = Covariate(np.array([300, np.nan, np.nan, 400, 500, np.nan]))
    filled = carried_forward(
        book(np.ones(6), np.array([1, 2, 1, 2, 1, 2]), np.ones(6), {"engine": engine})
    )
    assert np.nan_to_num(filled.gear["engine"].values).tolist() == [300, 0, 300, 400, 500, 400]


def test_a_constant_covariate_is_confounded():
    assert solve(
        Design({"same": Covariate(np.full(9, 7.0))}, np.arange(9.0)).cross_products()
    ).kept.tolist() == [True, False]
