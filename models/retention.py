"""What is caught and what may be kept. Every population that has sizes is fished by this."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from .basics.arrays import Floats
from .trips import Trips

USUAL_RELEASE_MORTALITY = 0.2


class Keeping(NamedTuple):
    """One sector's rules."""

    min_size: float = 0.0
    max_size: float = np.inf
    gear_size: float | None = None  # at which half are caught, if it is not today's
    bag_limit: float = np.inf
    release_mortality: float = USUAL_RELEASE_MORTALITY
    trips: Trips | None = None


@dataclass(frozen=True)
class Retention:
    """Arrays have the sectors first. With no sectors there is one."""

    sectors: tuple[Keeping, ...]

    def legal(self, edges: Floats, also: "Retention | None" = None) -> Floats:
        """(sectors, classes): the share of each class within the legal sizes, of both if `also`."""
        rules = [self.sectors, (also or self).sectors]
        least = np.max([[each.min_size for each in own] for own in rules], axis=0)[:, None]
        most = np.min([[each.max_size for each in own] for own in rules], axis=0)[:, None]
        within = np.minimum(edges[1:], most) - np.maximum(edges[:-1], least)
        return np.asarray(np.maximum(within, 0) / np.diff(edges))

    @property
    def release_mortality(self) -> Floats:
        return np.array([each.release_mortality for each in self.sectors])

    def dying(self, kept: Floats) -> Floats:
        """Of those caught: kept + (1 − kept) × release mortality."""
        return np.asarray((kept.T + (1 - kept.T) * self.release_mortality).T)

    def gear_sizes(self, todays: Floats) -> Floats:
        """`todays` has the sectors first."""
        stated = (each.gear_size for each in self.sectors)
        pairs = zip(stated, todays, strict=True)
        return np.array([own if size is None else np.full_like(own, size) for size, own in pairs])

    @property
    def has_bags(self) -> bool:
        return any(each.bag_limit < np.inf for each in self.sectors)

    @property
    def in_effect(self) -> "Retention":
        """Where nothing is put back, release mortality and trips make no difference."""
        is_idle = all(
            (e.min_size, e.max_size, e.bag_limit) == (0, np.inf, np.inf) for e in self.sectors
        )
        return (
            Retention(tuple(Keeping(gear_size=e.gear_size) for e in self.sectors))
            if is_idle
            else self
        )

    def within_bag(self, abundance: Floats) -> Floats:
        """(sectors, futures): the share of the legal catch that is kept.

        `abundance` is each sector's catch rate of legal animals, by number, over today's.
        """
        shares = np.ones(abundance.shape)
        for place, each in enumerate(self.sectors):
            if each.bag_limit < np.inf:
                assert each.trips, "build_scenario refuses a bag limit with no trips"
                shares[place] = each.trips.share_kept(each.bag_limit, abundance[place])
        return shares

    def kept_per_trip(self, abundance: Floats) -> Floats:
        """It is NaN for a sector whose trips are not known."""
        today = np.array([[each.trips.mean if each.trips else np.nan] for each in self.sectors])
        return np.asarray(today * abundance * self.within_bag(abundance))


class Practice(NamedTuple):
    """How a year's effort is fished, which matters only to a population that has sizes."""

    retention: Retention
    reserve: float = 0.0  # the share of today's grounds that is closed
    periods: tuple[float, ...] | None = None  # each one's share of the effort, if not the usual
    keeps_to_periods: tuple[bool, ...] | None = None  # by sector, if closures do not bind them all


class Lengths(NamedTuple):
    """A year's catch by length, by all sectors. The numbers' unit is the population's own."""

    edges: Floats  # of the classes
    caught: Floats  # (classes, futures), whether kept or put back
    kept: Floats
    mature: Floats  # by class: the share
    gear_sizes: Floats  # by sector: the length at which half are caught
    # If so, maturity is not known, and `mature` is what an animal spawns for its weight.
    is_by_eggs: bool = False


def logistic_in_length(lengths: Floats, half: Floats | float, width: Floats | float) -> Floats:
    """1 / (1 + 19^(−(length − half) / width)), which is 95% at half + width."""
    return np.asarray(1 / (1 + np.exp(np.minimum(np.log(19) * (half - lengths) / width, 600))))
