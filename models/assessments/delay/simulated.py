"""A simulated short-lived fishery with known truth: the example that ships, and the tests' data."""

from dataclasses import dataclass

import numpy as np

from ...basics.arrays import Floats, random_stream
from ...populations.delay.dynamics import Dynamics, Stocks, catch_of, von_mises
from ...populations.delay.settings import Settings

BIOLOGY = {"natural_mortality": 0.2, "k": 2.0, "recruit_age": 0.35, "recruitment_sd": 0.2}
_SEASON = np.array([0, 4, 10, 14, 15, 14, 12, 10, 8, 7, 6, 0]) / 100


@dataclass(frozen=True)
class Simulated:
    table: dict[str, tuple[float, ...]]
    stocks: Stocks
    depletion: Floats


def simulated(
    seed: int = 1, error: float = 0.15, steepness: float = 0.45, years: int = 25
) -> Simulated:
    rng = random_stream(seed, "simulated months")
    settings = Settings.model_validate(BIOLOGY)
    one = np.ones(1)
    timing = von_mises(12, 2 * one, 2 * one)
    stocks = Stocks(900 * one, steepness * one, 0.2 * one, timing, np.full((12, 1), 3e-4))
    turns = [0, 0.5 * years, 0.7 * years, years]
    yearly = np.interp(np.arange(years), turns, [2500, 11_000, 5000, 6500])
    effort = np.round(np.outer(yearly, _SEASON) * np.exp(0.2 * rng.standard_normal((years, 12))))
    dynamics, catch, level = Dynamics(settings, stocks), [], []
    state = dynamics.equilibrium(stocks.q * effort[:3].mean(axis=0)[:, None])[1]
    for days in effort:
        good = np.exp(rng.normal(-(settings.recruitment_sd**2) / 2, settings.recruitment_sd))
        fishing = stocks.q * days[:, None]
        biomass, state = dynamics.year(state, fishing, good)
        catch.append(catch_of(biomass, fishing)[:, 0] * np.exp(error * rng.standard_normal(12)))
        level.append(biomass.mean() / dynamics.unfished[0])
    year, month = np.divmod(np.arange(12.0 * years), 12)
    columns = {
        "year": 2025 - years + year,
        "month": month + 1,
        "catch": np.round(catch, 2),
        "effort": effort,
    }
    table = {name: tuple(np.ravel(each).tolist()) for name, each in columns.items()}
    return Simulated(table, stocks, np.array(level))
