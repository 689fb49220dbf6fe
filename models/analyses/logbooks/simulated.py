"""A simulated logbook with known abundance, creep and errors."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...basics.arrays import Floats, random_stream

ENGINE_EFFECT, PLOTTER_EFFECT = 0.5, 0.12
AREAS = ("East", "North", "South", "West")
_FIRST_YEAR, _YEARS, _DAYS = 2001, 24, 364


@dataclass(frozen=True)
class Simulated:
    columns: dict[str, NDArray[Any]]  # as a file would hold them, with NaN for a blank
    abundance: Floats  # the first year is 1
    power: Floats
    planted: dict[str, list[int]]  # rows, from 0, by the rule that should catch them


def simulated(boats: int = 30, rows: int = 12_000, errors: int = 10, seed: int = 1) -> Simulated:
    """A Schaefer stock is fished down and then eased, while its boats gain engines and plotters."""
    rng = random_stream(seed, "simulated logbook")
    pressure = np.interp(np.arange(_YEARS), [0, 10, 14, _YEARS], [0.25, 1, 0.4, 0.3])
    share = np.repeat(pressure, boats * _DAYS)
    drawn = np.sort(rng.choice(len(share), rows, replace=False, p=share / share.sum()))
    year, boat, day = np.unravel_index(drawn, (_YEARS, boats, _DAYS))
    refit, plotter = rng.uniform(0, _YEARS, boats), rng.uniform(3, 15, boats)
    engine = np.round(rng.uniform(200, 400, boats)[boat] * np.where(year > refit[boat], 1.5, 1))
    has_plotter, area = year > plotter[boat], rng.integers(len(AREAS), size=rows)
    skill = rng.normal(0, 0.2, boats)[boat] + ENGINE_EFFECT * np.log(engine / 300)
    skill += PLOTTER_EFFECT * has_plotter
    dates = (np.datetime64(str(_FIRST_YEAR)) + year).astype("datetime64[D]") + day
    month, hours = dates.astype("datetime64[M]").astype(int) % 12, rng.integers(6, 15, rows) * 1.0
    taking = hours * np.exp(skill + 0.3 * np.cos(month * np.pi / 6) + 0.15 * area)
    harvest, level = np.bincount(year, taking), [1.0]
    for rate in (0.36 * harvest / harvest.max())[:-1]:
        level.append(level[-1] * (1 + 0.45 * (1 - level[-1]) - rate))
    catch = np.round(12 * taking * np.array(level)[year] * np.exp(rng.normal(0, 0.35, rows)), 1)
    power = np.bincount(year, np.exp(skill)) / np.bincount(year)
    columns: dict[str, NDArray[Any]] = {
        "date": dates,
        "vessel": np.char.add("Simulated ", (boat + 1).astype(str)),
        "area": np.array(AREAS)[area],
        "latitude": np.round(rng.uniform(-17, -11, rows), 2),
        "hours": hours,
        "catch_kg": catch,
        "engine_kw": np.where(rng.random(rows) < 0.1, np.nan, engine),
        "plotter": np.where(has_plotter, "yes", "no"),
    }
    spoilt = rng.choice(rows, (6, errors), replace=False)
    faults: dict[str, tuple[str, object]] = {
        "zero_catch": ("catch_kg", 0),
        "impossible_catch": ("catch_kg", -40),
        "impossible_effort": ("hours", 99),
        "unknown_area": ("area", "Nort"),
        "out_of_bounds": ("latitude", -140),
    }
    for (column, value), places in zip(faults.values(), spoilt, strict=False):
        columns[column][places] = value
    columns = {name: np.append(cells, cells[spoilt[-1]]) for name, cells in columns.items()}
    columns["catch_kg"][rows:] = np.round(columns["catch_kg"][rows:] / 2, 1)
    planted = {rule: sorted(places.tolist()) for rule, places in zip(faults, spoilt, strict=False)}
    planted["repeated"] = list(range(rows, rows + errors))
    return Simulated(columns, np.array(level), power / power[0], planted)
