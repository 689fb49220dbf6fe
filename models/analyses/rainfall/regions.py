"""Each region's usable seasons, with the rain that came before them."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from ...basics.arrays import Floats, Indices
from ...errors import InputError
from .indices import MOST_MISSING, WINDOWS, Rain, window

_SPARE_SEASONS = 5  # beyond one for each parameter


@dataclass(frozen=True)
class Catches:
    """One region's record. The survey is NaN in years without one."""

    years: Indices
    catch: Floats
    effort: Floats
    survey: Floats
    basins: tuple[str, ...]


@dataclass(frozen=True)
class Region:
    """Rows are the seasons that are fitted, and then the one to forecast."""

    name: str
    basins: tuple[str, ...]
    years: Indices
    rain: tuple[Floats, ...]  # early and late, each (basins, rows, days)
    log_catch: Floats  # fitted rows only
    weight: Floats  # with a mean of 1
    log_survey: Floats


def prepared(
    name: str,
    record: Catches,
    rain: Mapping[str, Rain],
    season: int,
    by_effort: bool,
    notes: list[str],
) -> Region:
    """Only seasons before the one to forecast are used. What is left out is added to `notes`."""
    if unknown := [basin for basin in record.basins if basin not in rain]:
        raise InputError(
            f"There is no rain for basin '{unknown[0]}'. Give it, or choose from: "
            f"{', '.join(rain)}."
        )
    earlier = record.years < season
    fished = earlier & (record.catch > 0) & ((record.effort > 0) | np.isnan(record.effort).all())
    years = np.append(record.years[fished], season)
    found = [[window(rain[b], part, years.tolist()) for b in record.basins] for part in WINDOWS]
    daily = [np.array([days for days, _ in part]) for part in found]
    whole = np.all([np.isfinite(part).all(axis=(0, 2)) for part in daily], axis=0)
    if not whole[-1]:
        raise InputError(
            f"{name}: over {MOST_MISSING:.0%} of the days from 1 June {season - 1} to 28 February "
            f"{season} have no rain figure. Add them, or forecast an earlier season."
        )
    for left_out, why in (
        (record.years[earlier & ~fished], "no catch or no effort"),
        (years[~whole], "too little rain data"),
    ):
        if len(left_out):
            notes.append(f"{name}: left out for {why}: {', '.join(map(str, left_out))}.")
    if filled := sum(count for part in found for _, count in part):
        notes.append(f"{name}: {filled:,} missing days took their date's usual rain.")
    if (count := int(whole.sum()) - 1) < (needed := 6 + 2 * len(record.basins) + _SPARE_SEASONS):
        raise InputError(
            f"{name} has {count} usable seasons, and needs {needed}. Add years, "
            "or give it fewer basins."
        )
    effort = record.effort[fished][whole[:-1]]
    weight = effort if by_effort and np.isfinite(effort).all() else np.ones(count)
    logs = np.log(np.where(record.survey > 0, record.survey, np.nan))
    surveys = dict(zip(record.years, logs, strict=True))
    return Region(
        name=name,
        basins=record.basins,
        years=years[whole],
        rain=tuple(part[:, whole] for part in daily),
        log_catch=np.log(record.catch[fished][whole[:-1]]),
        weight=weight / weight.mean(),
        log_survey=np.array([surveys.get(year, np.nan) for year in years[whole]]),
    )
