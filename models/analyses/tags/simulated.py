"""A tagging study of a made-up prawn, in which growth, movement and mortality are known."""

from dataclasses import dataclass

import numpy as np
import scipy

from .records import MONTH, SEXES, YEAR, Effort, Tags
from .transitions import relative_k, shape_of

GROWTH = {"female": (60.0, 1.7), "male": (46.0, 2.1)}  # L∞, and k at AT_LATITUDE
K_CV, ERROR_SD = 0.3, 0.5
PER_DEGREE, AT_LATITUDE, COS, SIN = -0.08, 30.0, 0.6, 0.3
NATURAL_MORTALITY, REPORTING = 2.0, 0.8
RATES = np.array([[-0.16, 0.16, 0], [0.02, -0.14, 0.12], [0, 0.04, -0.04]])  # a month
HEADING = 12.0  # of the line on which the regions' middles lie
_LATITUDES = np.array([-31.6, -29.6, -28.4])
_FISHING = np.array([0.6, 1.2, 0.9])  # F a year, at average effort
_FIRST_MONTH, _MONTHS = 12 * (2021 - 1970), 30


@dataclass(frozen=True)
class Study:
    tags: Tags
    effort: Effort
    z: float  # deaths over years lived, after the first month


def simulated(seed: int = 1, releases: int = 6000, length_cv: float = 0) -> Study:
    """Day by day, each animal may move, and then die or be caught. `length_cv` varies L∞ too."""
    random, names = np.random.default_rng(seed), np.array(["1", "2", "3"])
    season = 1 + 0.4 * np.cos(2 * np.pi * (np.arange(_MONTHS)[:, None] - [2, 3, 4]) / 12)
    by_month = np.rint(500 * _FISHING * season * random.lognormal(0, 0.1, season.shape))
    effort = Effort(_FIRST_MONTH, tuple(names.tolist()), by_month)
    first = np.datetime64(_FIRST_MONTH, "M").astype("datetime64[D]").astype(float)
    trip = random.choice([20, 110, 200, 290], releases)
    released = first + trip + random.integers(5, size=releases)
    home = random.integers(3, size=releases)
    place, days = home.copy(), np.full(releases, np.nan)
    alive, deaths, lived = np.arange(releases), 0, 0
    moving = scipy.linalg.expm(RATES / MONTH).cumsum(axis=1)[:, :-1]
    fishing = effort.on(first + np.arange(900.0)) / 500 / 12
    for day in range(1, 601):
        place[alive] = (random.random((len(alive), 1)) > moving[place[alive]]).sum(axis=1)
        f = fishing[(released[alive] - first).astype(int) + day, place[alive]]
        z = f + NATURAL_MORTALITY / YEAR
        dies = random.random(len(alive)) < -np.expm1(-z)
        days[alive[dies & (random.random(len(alive)) < REPORTING * f / z)]] = day
        if day >= 30:
            deaths, lived = deaths + z.sum(), lived + len(alive)
        alive = alive[~dies]

    north = _LATITUDES[np.transpose([home, place])]
    east = 153.9 + (north + 30) * np.tan(np.radians(HEADING)) / np.cos(np.radians(30))
    wander = random.normal(size=(2, releases)) * 0.012 * np.sqrt(np.nan_to_num(days))
    north[:, 1] += wander[0]
    east[:, 1] += wander[1]
    sex = random.integers(2, size=releases)
    limit, k = np.array([GROWTH[each] for each in SEXES])[sex].T
    length = limit * random.uniform(0.35, 0.8, releases)
    # The rate is averaged along each path, and not taken from the formula that the fit uses.
    angles = 2 * np.pi * (released + days * (np.arange(40)[:, None] + 0.5) / 40) / YEAR
    rate = k + PER_DEGREE * (-north.mean(axis=1) - AT_LATITUDE)
    rate += (COS * np.cos(angles) + SIN * np.sin(angles)).mean(axis=0)
    rate *= relative_k(shape_of(K_CV), random.random(releases))
    limit *= 1 + length_cv * random.normal(size=releases)
    grown = length - (limit - length) * np.expm1(-rate * days / YEAR)
    lengths = np.transpose([length, grown]) + random.normal(0, ERROR_SD / 2**0.5, (releases, 2))
    unseen = np.isnan(days)[:, None] & [False, True]
    tags = Tags(
        tag=np.array([f"S{number:05}" for number in range(1, releases + 1)]),
        released=released,
        days=days,
        sex=np.array(SEXES)[sex],
        length=lengths.round(1),
        latitude=np.where(unseen, np.nan, north.round(3)),
        longitude=np.where(unseen, np.nan, east.round(3)),
        region=np.where(unseen, "", names[np.transpose([home, place])]),
    )
    return Study(tags, effort, float(YEAR * deaths / lived))
