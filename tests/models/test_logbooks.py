"""Standardising and the mixed model, against statsmodels and against a known truth."""

import datetime
from dataclasses import replace

import numpy as np
import pytest
import statsmodels.api as sm
from hypothesis import given
from hypothesis import strategies as st

from models import InputError
from models.analyses.logbooks.linear import Design, solve
from models.analyses.logbooks.power import carried_forward, reml, taken_as_fitted
from models.analyses.logbooks.records import Covariate, Factor, Logbook, Rules, moon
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
    # Widened a little for having only twelve boats, and never under those of independent rows.
    by_boat = fits[-1].get_robustcov_results("cluster", groups=vessel, use_correction=False)
    widened = ours.errors[1:] / np.maximum(fits[-1].bse, by_boat.bse)[1:6]
    assert 1.1 < widened.min() <= widened.max() < 1.6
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


def test_an_unrecorded_device_is_taken_to_be_as_most_boats_had_it_at_the_end():
    plotter = Factor(np.array([0, 0, -1, 1, 1, 0]), ("no", "yes"))
    whole = book(np.repeat([2001, 2002], 3), np.arange(6), np.ones(6), {"plotter": plotter})
    assert taken_as_fitted(whole).gear["plotter"].codes.tolist() == [0, 0, 1, 1, 1, 0]


def test_a_constant_covariate_is_confounded():
    assert solve(
        Design({"same": Covariate(np.full(9, 7.0))}, np.arange(9.0)).cross_products()
    ).kept.tolist() == [True, False]


def fleet(rng, boats, years=6, rows=20):
    """Every boat in every year, some far more often than others."""
    vessel = np.repeat(np.arange(boats), rng.poisson(rows * rng.lognormal(0, 0.6, boats)) + 2)
    return np.repeat(np.arange(years), len(vessel)), np.tile(vessel, years)


def test_the_index_follows_the_share_of_nil_catches_when_nothing_else_changes():
    rng = np.random.default_rng(2)
    year, vessel = fleet(rng, 30, rows=60)
    chance = np.array([0.95, 0.85, 0.7, 0.6, 0.45, 0.3])
    sizes = rng.normal(0, 0.3, 30)[vessel] + rng.normal(0, 0.4, len(year))
    whole = book(2001 + year, vessel, sizes)
    whole = replace(whole, catch=whole.catch * (rng.random(len(year)) < chance[year]))
    found = standardise(whole, Rules())
    # Four standard errors. With 2,000 rows a year, those are at most 4%, 0.011 and 2%.
    assert found.index == pytest.approx(chance / chance[0], rel=0.16)
    assert found.chance == pytest.approx(chance, abs=0.045)
    assert standardise(whole, Rules(nil_catches="drop")).index == pytest.approx(1, abs=0.08)


def test_the_chance_of_a_catch_is_statsmodels_logit():
    rng = np.random.default_rng(3)
    year, vessel = fleet(rng, 12, rows=40)
    caught = rng.random(len(year)) < 0.9 - 0.08 * year - 0.02 * vessel
    whole = book(2001 + year, vessel, rng.normal(0, 0.4, len(year)))
    ours = standardise(replace(whole, catch=whole.catch * caught), Rules()).chance
    columns = np.column_stack([np.ones(len(year)), dummies(year), dummies(vessel)])
    theirs = sm.Logit(1.0 * caught, columns).fit(disp=False).predict()
    assert ours == pytest.approx(factor(year).means(theirs), abs=0.002)


@pytest.mark.parametrize(("boats", "nils"), [(8, 0), (25, 0), (25, 0.3)])
def test_intervals_hold_the_truth_when_boats_differ_by_year(boats, nils):
    held, truth = [], np.array([0, -0.1, -0.3, -0.2, -0.5, -0.4])
    for seed in range(200):
        rng = np.random.default_rng(seed)
        year, vessel = fleet(rng, boats)
        luck = rng.normal(0, 0.3, (6, boats))[year, vessel] + rng.normal(0, 0.4, boats)[vessel]
        whole = book(2001 + year, vessel, truth[year] + luck + rng.normal(0, 0.5, len(year)))
        blank = rng.random(len(year)) < rng.uniform(0, 2 * nils, (6, boats))[year, vessel]
        low, high = standardise(replace(whole, catch=whole.catch * ~blank), Rules()).interval
        held += list(((low <= np.exp(truth)) & (np.exp(truth) <= high))[1:])
    # A data set's years hold or miss together, which gives a standard error of 0.011.
    assert np.mean(held) == pytest.approx(0.95, abs=0.045)


def test_areas_are_added_up_by_their_size_and_not_by_where_the_fleet_went():
    rng = np.random.default_rng(4)
    year, vessel = fleet(rng, 20, years=4, rows=150)
    month, in_bay = rng.integers(3, size=len(year)), rng.random(len(year)) < 0.5 + 0.12 * year
    density = np.array([[1, 0.8, 0.6, 0.4], [1, 1.1, 1.2, 1.3]])  # the shelf, and the bay
    rates = np.log(density[1 * in_bay, year]) + 0.2 * month + rng.normal(0, 0.2, len(year))
    areas = factor(np.where(in_bay, "bay", "shelf"))
    whole = book(2001 + year, vessel, rates, Month=factor(month), Area=areas)
    rules = Rules(area_weights={"Bay": 10, "Shelf": 90})
    found = standardise(replace(whole, interacting=("Month", "Area")), rules)
    assert found.index == pytest.approx([0.9, 0.1] @ density, rel=0.04)
    assert standardise(whole, Rules()).index[-1] > 1.5 * found.index[-1]


def test_the_moon_is_full_at_a_lunar_eclipse_and_dark_at_a_solar_one():
    nights = [datetime.date(*each).toordinal() for each in [(2018, 7, 27), (2024, 4, 8)]]
    assert moon(np.array(nights))["Moonlight"].values == pytest.approx([1, 0], abs=0.01)


def test_rows_aimed_at_other_species_are_left_out_of_the_index_but_not_of_the_catch():
    year, vessel, _, response = small(rows=900)
    aimed = np.random.default_rng(5).random(900) > 0.12 * (year - 2001)
    whole = book(year, vessel, response - 3 * ~aimed)
    whole = replace(whole, other_catch=whole.catch * np.where(aimed, 0.2, 9), target=factor(aimed))
    right = standardise(book(year[aimed], vessel[aimed], response[aimed]), Rules())
    for rules in (Rules(target_share=50), Rules(targets=("true",))):
        found = standardise(whole, rules)
        assert found.index == pytest.approx(right.index)
        assert found.catch.sum() == pytest.approx(whole.catch.sum())
