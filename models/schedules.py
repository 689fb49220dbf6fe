"""Levers that change from year to year, written as `2027:9000,2030:12675`."""

from collections.abc import Iterable, Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from .basics.arrays import Floats, Indices
from .levers import LeverValue, as_text, share_in

Steps = Mapping[int, float]  # infinite for `none`


@lru_cache(maxsize=256)
def steps_of(value: LeverValue) -> Steps:
    """Of a value that `Lever.parse` has passed. There are none in a plain number."""
    parts = value.split(",") if isinstance(value, str) and ":" in value else []
    pairs = (part.split(":") for part in parts)
    return {int(year): np.inf if level == "none" else float(level) for year, level in pairs}


def levels_of(value: LeverValue) -> list[float]:
    """Each that it takes, in turn."""
    return list(steps_of(value).values()) or [np.inf if value is None else float(value)]


def from_year(value: LeverValue, year: int) -> LeverValue:
    """A plain value as a schedule that begins then."""
    return value if steps_of(value) else f"{year}:{as_text(value)}"


def without_steps_before(value: LeverValue, year: int) -> str:
    """The step that is in force then begins then. It is blank for a plain value."""
    steps = (part.split(":") for part in as_text(value).split(",") if ":" in part)
    later = {max(int(first), year): level for first, level in steps}
    return ",".join(f"{first}:{level}" for first, level in later.items())


class SectorStep(NamedTuple):
    sector: str  # blank for all
    year: int | None  # None from the first year that is decided on
    level: float | None


@lru_cache(maxsize=256)
def sector_steps_of(value: LeverValue) -> tuple[SectorStep, ...]:
    """Of a lever that is written `[SECTOR:][YEAR:]VALUE`, once `Lever.parse` has passed it."""

    def step(text: str) -> SectorStep:
        *names, level = text.split(":")
        is_dated = bool(names) and len(names[-1]) == 4 and names[-1].isdigit()
        year = int(names.pop()) if is_dated else None
        return SectorStep("".join(names), year, None if level == "none" else float(level))

    return tuple(step(part) for part in as_text(value).split(",") if part)


def by_sector_in(
    layers: Iterable[LeverValue], sectors: Sequence[str], year: int, apart: Sequence[str] = ()
) -> list[float | None]:
    """Each sector's level in that year. Where a layer says nothing, the one under it holds.

    Those that stand `apart` have only what is said of them by name.
    """
    together = [name for name in sectors if name not in apart]
    levels: dict[str, float | None] = dict.fromkeys(sectors)
    for step in (step for layer in layers for step in sector_steps_of(layer)):
        if (step.year or 0) <= year:
            levels |= dict.fromkeys([step.sector] if step.sector else together, step.level)
    return [levels[name] for name in sectors]


class Rate(NamedTuple):
    """A limit on F, as a number and as shares of two Fs that differ from future to future."""

    number: float = 0.0
    of_today: float = 0.0
    of_fmsy: float = 0.0

    def given(self, today: Floats, fmsy: Floats | float) -> Floats:
        return self.number + self.of_today * today + self.of_fmsy * fmsy


@lru_cache(maxsize=64)
def rates_of(value: LeverValue) -> Mapping[int | None, Rate | None]:
    """Of `fishing_mortality`, by the year in which each begins. A plain value has no year."""
    named = {"none": None, "today": Rate(of_today=1), "fmsy": Rate(of_fmsy=1)}

    def rate(text: str) -> Rate | None:
        if text in named:
            return named[text]
        return Rate(of_today=share_in(text)) if text.endswith("%") else Rate(float(text))

    steps = (part.rpartition(":") for part in as_text(value).split(","))
    return {int(year) if year else None: rate(level) for year, _, level in steps}


def by_year(layers: Iterable[LeverValue], years: Indices) -> Floats:
    """Each step holds until the next. Before a schedule's first step, the layer under it holds."""
    levels = np.zeros(len(years))
    for layer in layers:
        for year, level in (steps_of(layer) or {years[0]: levels_of(layer)[0]}).items():
            levels[years >= year] = level
    return levels
