"""The lengths of the fish of each age and group, and how today's gear meets them."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import scipy

from ...basics.arrays import Floats, over
from ...retention import logistic_in_length

_CLASSES = 100
_LEAST_SHARE = 1e-12  # of a cell in a class, so that a landed catch always has some legal length


@dataclass(frozen=True, eq=False)
class SpawningSeason:
    """Arrays are by period."""

    share: Floats  # of the year's spawning
    is_spawning: Floats  # the share of the period
    catchability: float  # of mature fish then, over that at other times
    usual_effort: Floats

    def of_mature(self, effort: Floats) -> Floats:
        """Each period's effort, as mature fish feel it."""
        return np.asarray(effort * (1 + (self.catchability - 1) * self.is_spawning))

    def before_spawning(self, by_period: Floats) -> Floats:
        """The share of a year's deaths that the average egg comes after."""
        still_to_spawn = 1 - np.cumsum(self.share) + self.share / 2
        return over(by_period @ still_to_spawn, by_period.sum(axis=-1))


@dataclass(frozen=True, eq=False)
class Sizes:
    edges: Floats  # of the classes of length
    spread: Floats  # (groups, ages, classes): the share of each cell's fish in each class
    mature: Floats  # by class
    gear_size: Floats  # by fleet: the length at which it catches half, today
    gear_width: Floats  # from there to 95%
    is_inferred: bool = False  # its gear and maturity, from an assessment's F and eggs at age
    season: SpawningSeason | None = None

    @cached_property
    def lengths(self) -> Floats:
        return (self.edges[:-1] + self.edges[1:]) / 2

    def selected(self, gear_size: Floats) -> Floats:
        """(fleets, classes)."""
        return logistic_in_length(self.lengths, gear_size[:, None], self.gear_width[:, None])

    def by_cell(self, by_length: Floats) -> Floats:
        """From (…, classes) to each cell's mean of it, as (…, groups, ages)."""
        flat = self.spread.reshape(-1, len(self.lengths))
        return np.asarray(by_length @ flat.T).reshape(*by_length.shape[:-1], *self.spread.shape[:2])


def classes_up_to(longest: float) -> Floats:
    """About a hundred, of a round width."""
    power = 10 ** np.floor(np.log10(longest / _CLASSES))
    width = min(each * power for each in (1, 2, 2.5, 5, 10) if each * power >= longest / _CLASSES)
    return np.asarray(width * np.arange(np.ceil(longest / width) + 1))


def normal_spread(edges: Floats, mean: Floats, sd: Floats) -> Floats:
    """The end classes take the tails."""
    below = scipy.special.ndtr((edges - mean[..., None]) / np.maximum(sd, 1e-9)[..., None])
    below[..., 0], below[..., -1] = 0, 1
    return np.asarray(np.diff(below) + _LEAST_SHARE)
