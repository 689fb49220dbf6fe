"""Simulated rain and catches with known truth: the example that ships, and the tests' data."""

import datetime
from dataclasses import dataclass

import numpy as np

from ...basics.arrays import random_stream
from .indices import WINDOWS, Rain, weights, window
from .regions import Catches

SHAPE = (0.5, 2.3, 0.2, 2.0)
# By region: its basins' early and late coefficients. The dry creek's rain does not matter.
EFFECTS = {
    "Simulated north": {"Simulated river": (0.5, 0.09), "Simulated dry creek": (0.0, 0.0)},
    "Simulated south": {"Simulated plain": (0.3, 0.12)},
}


@dataclass(frozen=True)
class Simulated:
    rain: dict[str, Rain]
    catches: dict[str, Catches]
    mean_catch: float  # in the season after the last
    next_catch: float


def simulated(
    seed: int = 1, sigma: float = 0.25, last_year: int = 2011, seasons: int = 42
) -> Simulated:
    rng = random_stream(seed, "simulated rain")
    years = np.arange(last_year - seasons + 1, last_year + 2)
    first = datetime.date(int(years[0]) - 1, 6, 1)
    end = datetime.date(last_year + 1, 3, 1)
    days = [first + datetime.timedelta(n) for n in range((end - first).days)]
    wet = np.array([np.exp(1.8 * np.cos(2 * np.pi * (day.month - 1.5) / 12)) for day in days])
    rain: dict[str, Rain] = {}
    catches, mean_catch, next_catch = {}, 0.0, 0.0
    for region, basins in EFFECTS.items():
        level = np.full(len(years), 6.0) + 0.004 * (years - years[-1])
        for basin, effects in basins.items():
            spells = np.repeat(rng.gamma(1.2, 1 / 1.2, len(days) // 20 + 1), 20)[: len(days)]
            fallen = np.round(1.6 * wet * spells * rng.gamma(0.5, 2, len(days)), 1)
            rain[basin] = dict(zip(days, fallen.tolist(), strict=True))
            shapes = np.reshape(SHAPE, (2, 2))
            for part, effect, (eta, phi) in zip(WINDOWS, effects, shapes, strict=True):
                daily = window(rain[basin], part, years.tolist())[0]
                level += effect * daily @ weights(daily.shape[1], eta, phi)
        effort = np.round(rng.uniform(600, 1800, len(years)))
        spread = sigma * np.sqrt(1200 / np.append(effort[:-1], 1200))
        catch = np.exp(level + spread * rng.standard_normal(len(years)))
        no_survey = np.full(len(years) - 1, np.nan)
        catches[region] = Catches(years[:-1], catch[:-1], effort[:-1], no_survey, tuple(basins))
        mean_catch = mean_catch + np.exp(level[-1] + sigma**2 / 2)
        next_catch = next_catch + catch[-1]
    return Simulated(rain, catches, float(mean_catch), float(next_catch))
