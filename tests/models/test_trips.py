import numpy as np
import pytest
import scipy
from hypothesis import given
from hypothesis import strategies as st

from models.trips import CountedTrips, SpreadTrips, with_empty_trips

FIVE_TRIPS = CountedTrips((0, 1, 2, 5, 12), (1,) * 5)


def test_five_trips_under_a_bag_of_three_keep_9_of_20():
    assert FIVE_TRIPS.share_kept(3, np.ones(1)) == pytest.approx(9 / 20)


def test_with_twice_the_stock_they_keep_11_of_40():
    """0, 2, 4, 10 and 24 are cut to 0, 2, 3, 3 and 3."""
    assert FIVE_TRIPS.share_kept(3, np.full(1, 2.0)) == pytest.approx(11 / 40)


@given(st.floats(0.05, 50), st.floats(0.1, 30), st.integers(0, 40), st.floats(0.1, 4))
def test_a_spread_of_trips_keeps_what_scipys_negative_binomial_does(mean, k, bag, abundance):
    caught, fish = scipy.stats.nbinom(k, k / (k + mean * abundance)), np.arange(bag)
    expected = (fish @ caught.pmf(fish) + bag * caught.sf(bag - 1)) / caught.mean()
    found = SpreadTrips(mean, k).share_kept(bag, np.array([abundance]))
    assert found == pytest.approx(expected, abs=1e-9)


@pytest.mark.parametrize("trips", [FIVE_TRIPS, SpreadTrips(4, 0.7)])
def test_a_bag_binds_more_as_the_stock_grows(trips):
    kept = trips.share_kept(3, np.array([0, 0.5, 1, 2, 8]))
    assert kept[0] == 1 and (np.diff(kept) < 0).all()


@pytest.mark.parametrize(("mean", "empty"), [(3, 0.25), (0.4, 0.9), (20, 0.01)])
def test_the_spread_gives_the_stated_share_of_empty_trips(mean, empty):
    k = with_empty_trips(mean, empty).dispersion
    assert scipy.stats.nbinom(k, k / (k + mean)).pmf(0) == pytest.approx(empty)


def test_fewer_empty_trips_than_chance_gives_are_taken_as_poisson():
    kept = with_empty_trips(2, 0).share_kept(1, np.ones(1))
    assert kept == pytest.approx(-np.expm1(-2) / 2, rel=1e-5)
