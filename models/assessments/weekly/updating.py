"""What the weeks so far say about this season's stock."""

import numpy as np

from ...basics.arrays import Floats
from ...populations.weekly.harvest import HarvestFunction
from ...populations.weekly.settings import Settings
from ..in_season import Weeks

_SCORES = np.linspace(-5, 5, 121)


def posterior_draws(
    harvest: HarvestFunction,
    settings: Settings,
    forecast: float,
    forecast_error: float,
    weeks: Weeks,
    rng: np.random.Generator,
    count: int,
) -> tuple[Floats, Floats]:
    """Draws of the potential catch S, and of κ, by which this season's effort is more effective.

    Both are lognormal beforehand: about the forecast, and about 1. A week's catch is the rise in
    harvest(S, κ E) over that week, with an error that has Student's t tails (4 degrees of freedom),
    so that one odd week cannot decide it. A week with little effort counts for less.
    """
    across, up = (each.ravel() for each in np.meshgrid(_SCORES, _SCORES))
    potential = forecast * np.exp(forecast_error * across)
    skill = np.exp(settings.catchability_error * up)
    log_chance = -(across**2 + up**2) / 2
    if (fished := weeks.effort > 0).any():
        so_far = np.append(0, np.cumsum(weeks.effort))
        expected = np.diff(harvest(potential[:, None], skill[:, None] * so_far), axis=1)[:, fished]
        least = 1e-5 * forecast
        misses = np.log(np.maximum(weeks.catch[fished], least) / np.maximum(expected, least))
        spread = settings.weekly_error * np.sqrt(weeks.effort.max() / weeks.effort[fished])
        log_chance -= 2.5 * np.log1p((misses / spread) ** 2 / 4).sum(axis=1)
    running = np.cumsum(np.exp(log_chance - log_chance.max()))
    picks = np.searchsorted(running, rng.random(count) * running[-1])
    return potential[picks], skill[picks]
