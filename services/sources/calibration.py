"""Calibrating a user's length-and-region fishery, and keeping the result in its folder."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any

import tomlkit

from models.assessments.evidence import Evidence, Progress, unwatched
from models.assessments.status import Status
from models.fishery import Fishery
from models.presets import build_scenario
from models.scenario import Scenario

from .. import jobs
from ..reading import File
from ..reading.table import csv_of
from ..storage import fisheries
from ..storage.calibration_folders import gathered, settings_of
from ..storage.folders import SETTINGS_FILE, fishery_from, in_memory, settings_in
from . import calibration_example


@dataclass(frozen=True)
class Calibration:
    folder: dict[str, bytes]  # with its posterior
    fishery: Fishery
    scenario: Scenario
    status: Status
    evidence: Evidence


def opened(folder: Mapping[str, bytes]) -> Any:
    opener = in_memory(folder)
    stated = settings_in(opener(SETTINGS_FILE))
    return fisheries.with_model(fishery_from(stated, opener, "new", saved=True))


def with_posterior(folder: Mapping[str, bytes], model: Any) -> dict[str, bytes]:
    stated, name = settings_of(folder), "posterior.csv"
    stated["tables"]["posterior"] = name
    if "process_error" not in model.fishery.levers:
        stated.setdefault("basis", {})["process_error"] = "fitted"
    changed = {
        SETTINGS_FILE: tomlkit.dumps(stated).encode(),
        name: csv_of(model.assessment.posterior_table()),
    }
    return {**folder, **changed}


def from_files(files: Sequence[File], progress: Progress = unwatched) -> Calibration:
    progress(0, "Reading the files")
    model = opened(folder := gathered(files))
    model.assessment.posterior(lambda done, doing: progress(0.93 * done, doing))
    model = opened(folder := with_posterior(folder, model))
    model.assessment.prepare(progress)
    scenario = build_scenario(model)
    found = (model.status(scenario), model.assessment.evidence(scenario.optimum))
    return Calibration(folder, model.fishery.changed(tables={}), scenario, *found)


def in_background(files: Sequence[File]) -> jobs.Job:
    gathered(files)  # so that a wrong choice of files is told at once, without a job
    return jobs.submit(("calibration", [file.digest for file in files]), from_files, files)


@cache
def example_files() -> tuple[File, ...]:
    made, stated = calibration_example.simulation(1), calibration_example.example_settings()
    return tuple(File(*each) for each in calibration_example.folder_of(made, stated).items())
