"""Estimates from users' surveys, the fishery that they can start, and the simulated example."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np
import tomlkit

from models.analyses.surveys.estimate import SpeciesEstimate, by_grid, estimate
from models.analyses.surveys.records import Shots, Surveys
from models.analyses.surveys.simulated import simulated
from models.assessments.evidence import Progress, unwatched
from models.basics.figures import rounded
from models.errors import InputError

from .. import jobs
from ..reading import File
from ..reading.surveys import read_surveys
from ..reading.table import csv_of
from ..storage.folders import FORMAT, SETTINGS_FILE


@dataclass(frozen=True)
class Estimated:
    surveys: Surveys
    species: list[SpeciesEstimate]

    @property
    def notes(self) -> tuple[str, ...]:
        return tuple(note for each in self.species for note in each.notes)

    def folder(self, name: str) -> dict[str, bytes]:
        """A multi-species fishery of those species that have a curve of F at age."""
        grids, pairs = self.surveys.grids, zip(self.surveys.species, self.species, strict=True)
        areas = {area: np.equal(grids.areas, area) for area in dict.fromkeys(grids.areas)}
        species = [self._species(shots, found, areas) for shots, found in pairs if found.logistic]
        if not species:
            raise InputError("No species has a curve of F at age, so no fishery can be started.")
        left_out = [f"{each.name} is left out." for each in self.species if not each.logistic]
        settings = {
            "format": FORMAT,
            "name": name,
            "caution": (
                "Fish are taken to mix freely among the areas, and recruitment to be steady."
            ),
            "caveats": ["Natural mortality is assumed to be known to within 15%.", *left_out],
            "units": {
                "catch": "t",
                "weight": "kg",
                "weight_per_catch": 1000,
                "effort": "hours",
                "one_effort": "trawl hour",
            },
            "regions": [{"id": str(n), "name": area} for n, area in enumerate(areas, start=1)],
            "basis": dict.fromkeys(["f", "f_error", "f01"], "fitted")
            | dict.fromkeys(["natural_mortality", "growth", "catch_rate"], "yours"),
            "model": {
                "kind": "multi-species",
                "year": self.surveys.year,
                "effort": [float(grids.effort[inside].sum()) for inside in areas.values()],
                "species": species,
            },
        }
        return {SETTINGS_FILE: tomlkit.dumps(settings).encode()}

    def _species(
        self, shots: Shots, found: SpeciesEstimate, areas: dict[str, Any]
    ) -> dict[str, Any]:
        biology, curve, first = shots.biology, found.logistic, ~shots.is_second
        assert biology and curve
        weights = biology.asymptotic_weight * (1 - np.exp(-biology.k * (shots.ages + 0.5))) ** 3
        weight_an_hour = shots.per_hour[first] @ weights
        rates = by_grid(weight_an_hour, shots.grid[first], len(self.surveys.grids.effort))
        if unseen := [area for area, inside in areas.items() if np.isnan(rates[inside]).all()]:
            raise InputError(
                f"The first survey has no shots of {shots.name} in {unseen[0]}. Add them."
            )
        return {
            "name": shots.name,
            "fishing_mortality": rounded(curve.a, 4),
            "fishing_cv": round(curve.a_cv, 3),
            "b": rounded(curve.b, 4),
            "c": rounded(curve.c, 4),
            "natural_mortality": [
                rounded(biology.natural_mortality * s, 4) for s in (0.85, 1, 1.15)
            ],
            "k": biology.k,
            "max_age": biology.max_age,
            "catch_rate": [rounded(float(np.nanmean(rates[each])), 4) for each in areas.values()],
        }


def from_files(files: Sequence[File], progress: Progress = unwatched) -> Estimated:
    progress(0, "Reading the files")
    surveys = read_surveys(files)
    return Estimated(surveys, estimate(surveys, progress))


def in_background(files: Sequence[File]) -> jobs.Job:
    return jobs.submit(("surveys", [file.digest for file in files]), from_files, files)


@cache
def example_files() -> tuple[File, ...]:
    example = simulated()
    grids, oldest = example.grids, max(len(each.ages) for each in example.species)
    tables: dict[str, list[Sequence[object]]] = {
        "grids": [
            ("grid", "row", "column", "effort", "area"),
            *zip(range(60), grids.rows, grids.columns, grids.effort, grids.areas, strict=True),
        ],
        "species": [("species", "m", "k", "max_age", "asymptotic_kg")],
        "shots": [("species", "year", "grid", "hours", *(f"age_{age}" for age in range(oldest)))],
    }
    for each in example.species:
        tables["species"].append((each.name, *vars(each.biology).values()))
        for second, grid, counts in zip(each.is_second, each.grid, each.per_hour, strict=True):
            cells = [*counts.astype(int), *[""] * (oldest - len(counts))]
            tables["shots"].append((each.name, example.year - 1 + second, grid, 1, *cells))
    return tuple(File(f"Simulated {name}.csv", csv_of(rows)) for name, rows in tables.items())
