"""The `[model]` table of a calibrated fishery: the length model's, less what the tables give."""

from typing import Any

import numpy as np
from pydantic import Field

from ...basics.section import Section
from ...errors import InputError
from ...fishery import Fishery, ModelChoice
from ...populations.lengths.settings import Lengths
from .record import RECENT_YEARS, Record

KIND = "calibrated-lengths"
_FROM_TABLES = ("catchability", "catch_rate_log_sd", "effort_by_region", "effort_by_period")


class Options(Section):
    """`[model.calibration]`."""

    draws: int = Field(default=1000, ge=100, le=4000)
    seed: int = Field(default=1, ge=0)
    # The report's penalty (equation 11): in some year, this share of the recruits was caught.
    least_harvest_fraction: float = Field(default=0, ge=0, lt=1)
    harvest_fraction_from: int = 0  # the first such year


class Opening(Section, extra="ignore"):
    """What must be known before the tables can be read."""

    lengths: Lengths
    calibration: Options = Options()
    fishing: dict[str, Any]


def opening_of(fishery: Fishery) -> Opening:
    if fishery.season.weeks or fishery.season.months_in_period != 1:
        raise InputError(
            "A calibration runs month by month. Remove season.weeks and season.months_in_period."
        )
    opening = fishery.model.read_as(Opening)
    stated: list[str] = [name for name in ("year", "effort") if name in fishery.model.settings]
    stated += [f"fishing.{name}" for name in _FROM_TABLES if name in opening.fishing]
    if stated:
        raise InputError(
            f"A calibration takes these from the tables: {', '.join(stated)}. "
            "Remove them from [model]."
        )
    return opening


def completed(fishery: Fishery, record: Record) -> ModelChoice:
    """With the fleet's recent habits. Catchability and its error await the fit."""
    stated = fishery.model.settings
    stated.pop("calibration", None)
    pattern, regions = record.filled_effort[-RECENT_YEARS:].sum(axis=0), len(fishery.regions)
    habits = (np.ones(regions), np.zeros(regions), pattern.sum(axis=0), pattern.T)
    stated["fishing"] = stated["fishing"] | {
        name: values.tolist() for name, values in zip(_FROM_TABLES, habits, strict=True)
    }
    last = {"year": int(record.years[-1]), "effort": float(record.filled_effort[-1].sum())}
    return ModelChoice.model_validate({"kind": KIND, **stated, **last})
