"""A fishery to calibrate, simulated from a case study's estimates."""

import tomllib
from functools import cache
from typing import Any

import numpy as np
import tomlkit

from models.assessments.lengths.options import KIND
from models.assessments.lengths.simulated import Design, Simulated, simulated
from models.fishery import Fishery

from ..reading.table import csv_of
from ..storage.fields import Settings
from ..storage.fisheries import BUNDLED, load_folder, locate
from ..storage.folders import SETTINGS_FILE

_FROM_TABLES = {"year", "effort", "catchability", "catch_rate_log_sd"}
_FROM_TABLES |= {"effort_by_region", "effort_by_period"}


@cache
def _example() -> Settings:
    return tomllib.loads((BUNDLED / "calibration-example.toml").read_text(encoding="utf-8"))


def true_fishery() -> Fishery:
    return load_folder(locate(_example()["source"]).folder)


def _design(stated: Settings) -> Design:
    first, last = stated["years"]

    def samples(runs: list[dict[str, Any]]) -> tuple[tuple[int, int], ...]:
        return tuple(
            (12 * (run["year"] - first) + run["month"] - 1 + later, region)
            for run in runs
            for later in range(run["months"])
            for region in run["regions"]
        )

    years, efforts = [*map(int, stated["effort"])], [*stated["effort"].values()]
    return Design(
        effort=np.interp(np.arange(first, last + 1), years, efforts),
        rates_from=tuple(12 * (year - first) for year in stated["rates_from"]),
        surveyed=tuple(year - first for year in stated["surveyed"]),
        measured=samples(stated["measured"]),
        graded=samples(stated["graded"]),
        grades=tuple(map(tuple, stated["grades"])),
    )


def simulation(seed: int) -> Simulated:
    return simulated(true_fishery(), _design(_example()["design"]), seed)


def folder_of(made: Simulated, settings: Settings) -> dict[str, bytes]:
    names = {table: f"simulated-{table}.csv" for table in made.tables}
    files = {names[table]: csv_of(rows) for table, rows in made.tables.items()}
    return {SETTINGS_FILE: tomlkit.dumps(settings | {"tables": names}).encode(), **files}


def _guessed(stated: Any, guess: Settings | None = None) -> Any:
    """With a first guess for each estimate, and without what the tables will give."""
    if isinstance(stated, list):
        return [_guessed(each, guess) for each in stated]
    if not isinstance(stated, dict):
        return stated
    if guess:
        return {key: stated[key] for key in stated.keys() & {"regions"}} | guess
    guesses = _example()["guesses"]
    return {k: _guessed(v, guesses.get(k)) for k, v in stated.items() if k not in _FROM_TABLES}


def example_settings() -> Settings:
    """The case study's biology and costs."""
    example = _example()
    stated = locate(example["source"]).settings()
    return {
        "format": stated["format"],
        "name": example["name"],
        "credit": f"Simulated from the estimates of: {stated['credit']}",
        "caution": "The data are simulated. They are not the record of any real fishery.",
        **{key: stated[key] for key in ("units", "regions", "map", "season", "costs")},
        "model": _guessed(stated["model"]) | {"kind": KIND},
        "levers": {name: stated["levers"][name] for name in example["levers"]},
        "basis": {"catches": "assumed"},
    }
