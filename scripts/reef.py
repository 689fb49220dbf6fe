"""Simulates the reef case study, and writes its tables: `uv run python -m scripts.reef`.

The fish are followed month by month here, by code that shares nothing with the model of them.
"""

import csv
import tomllib
from collections.abc import Iterable, Sequence
from pathlib import Path

import numpy as np

from models.basics.arrays import Floats
from models.basics.months import MONTHS

FOLDER = Path(__file__).resolve().parents[1] / "data" / "reef"
SEED = 3
YEARS, RECORDED_FROM = range(1966, 2026), 2012
UNRECORDED, MEASURED = (2014, 2015, 2020), (2017, 2018, 2021, 2022, 2023, 2024, 2025)
LAST_F, LAST_DAYS, LAST_CATCH = 0.33, 6000, 240  # a year; boat-days; tonnes
GEAR, RECRUITMENT_SD, FISH_MEASURED = (28.0, 34.0), 0.3, 900
EDGES = np.arange(16, 78, 2)
TRIPS, MEAN_CATCH, DISPERSION = 400, 3.2, 1.1  # the anglers' survey


def _logistic(lengths: Floats, half: float, nearly_all: float) -> Floats:
    return np.asarray(1 / (1 + 19 ** ((half - lengths) / (nearly_all - half))))


def _write(name: str, heading: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    with (FOLDER / name).open("w", newline="") as file:
        csv.writer(file, lineterminator="\n").writerows([heading, *rows])


def main() -> None:
    life = tomllib.loads((FOLDER / "fishery.toml").read_text())["biology"]
    random, deviates = np.random.default_rng(SEED), np.linspace(-2, 2, 41)[:, None]
    groups, ages = np.exp(-(deviates**2) / 2), np.arange(12 * 30) / 12
    lengths = life["linf"] * (1 + 0.1 * deviates) * -np.expm1(-life["k"] * ages)
    mature = _logistic(lengths / (1 + 0.1 * deviates), life["l50"], life["l95"])
    weight, spawning = lengths**3, np.isin(MONTHS, life["spawning_months"])
    born = np.roll(spawning[::-1], 1)[np.arange(len(ages)) % 12 - 1]
    numbers, h = groups * np.exp(-life["m"] * ages) * born, life["steepness"]
    unfished, catch, days, samples = np.nan, {}, {}, {}
    for year in YEARS:
        share = np.interp(year, (1970, 2008), (0, 1)) * random.lognormal(0, 0.04)
        luck, caught = random.lognormal(-(RECRUITMENT_SD**2) / 2, RECRUITMENT_SD), 0 * numbers
        for is_spawning in spawning:
            ease = 1 + (life["spawning_catchability"] - 1) * mature * is_spawning
            f = LAST_F * share * _logistic(lengths, *GEAR) * ease / 12
            z = f + life["m"] / 12
            caught += numbers * -np.expm1(-z) * f / z
            numbers = np.roll(numbers * np.exp(-z), 1, axis=1)
            spawners = (numbers * mature * weight).sum()
            unfished = spawners if is_spawning and np.isnan(unfished) else unfished
            level = spawners / unfished if is_spawning else 0
            numbers[:, :1] = groups * luck * 4 * h * level / (1 - h + (5 * h - 1) * level)
        catch[year], days[year] = (caught * weight).sum(), LAST_DAYS * share
        if year in MEASURED:
            expected = np.histogram(lengths, EDGES, weights=caught)[0]
            samples[year] = random.multinomial(FISH_MEASURED, expected / expected.sum())
    tonnes = LAST_CATCH / catch[YEARS[-1]]
    _write(
        "annual.csv",
        ("year", "catch (t)", "effort (boat-days)"),
        (
            (year, "", "") if year in UNRECORDED else (year, round(tonnes * catch[year]), round(d))
            for year, d in days.items()
            if year >= RECORDED_FROM
        ),
    )
    _write(
        "lengths.csv",
        ("year", "from", "to", "count"),
        (
            (year, *row)
            for year, counts in samples.items()
            for row in zip(EDGES, EDGES[1:], counts, strict=False)
        ),
    )
    fish = random.negative_binomial(DISPERSION, DISPERSION / (DISPERSION + MEAN_CATCH), TRIPS)
    by_catch = zip(*np.unique(fish, return_counts=True), strict=True)
    _write("trips.csv", ("sector", "fish", "trips"), (("anglers", *row) for row in by_catch))


if __name__ == "__main__":
    main()
