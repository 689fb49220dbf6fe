"""A logbook as arrays, and what its owner chooses to do with it."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Literal

import numpy as np
from numpy.typing import NDArray
from pydantic import Field, PositiveFloat

from ...basics.arrays import Flags, Floats, Indices
from ...basics.section import Section

Codes = NDArray[np.int32]
Rows = Flags | Indices
_NEW_MOON = 730_125.76  # 6 January 2000, as a date's ordinal
_LUNAR_MONTH = 29.530588853


@dataclass(frozen=True)
class Factor:
    codes: Codes  # −1 where it is missing
    levels: tuple[str, ...]

    @property
    def known(self) -> Flags:
        return self.codes >= 0

    def take(self, rows: Rows) -> "Factor":
        """With only the levels that these rows have."""
        codes = self.codes[rows]
        present = np.bincount(codes + 1, minlength=len(self.levels) + 1)[1:] > 0
        renumbered = np.append(np.cumsum(present) - 1, -1).astype(np.int32)
        levels = tuple(level for level, kept in zip(self.levels, present, strict=True) if kept)
        return Factor(renumbered[codes], levels)

    def means(self, values: Floats) -> Floats:
        return self.sums(values) / np.bincount(self.codes, minlength=len(self.levels))

    def sums(self, values: Floats) -> Floats:
        return np.asarray(np.bincount(self.codes, values, len(self.levels)), dtype=float)

    def crossed_sums(self, other: "Factor", values: Floats | None = None) -> Floats:
        """(its levels, the other's). With no values, it counts rows."""
        shape = (len(self.levels), len(other.levels))
        cells = self.codes.astype(np.int64) * shape[1] + other.codes
        return np.bincount(cells, values, shape[0] * shape[1]).reshape(shape).astype(float)

    def distinct(self, other: "Factor") -> Indices:
        """For each level, how many of the other's it meets."""
        pairs = np.unique(self.codes.astype(np.int64) * len(other.levels) + other.codes)
        return np.bincount(pairs // len(other.levels), minlength=len(self.levels))


@dataclass(frozen=True)
class Covariate:
    values: Floats  # NaN where it is missing

    @property
    def known(self) -> Flags:
        return np.isfinite(self.values)

    def take(self, rows: Rows) -> "Covariate":
        return Covariate(self.values[rows])


Term = Factor | Covariate


@dataclass(frozen=True)
class Logbook:
    lines: Codes  # where each row stands in the file
    year: Factor  # its levels are years, in order
    vessel: Factor
    catch: Floats
    effort: Floats
    terms: Mapping[str, Term]  # in the order that they are added; the year is the first
    order: Floats  # the day, if `is_boat_day`; otherwise anything that rises with time
    is_boat_day: bool = False
    vessel_term: str = ""  # its name among the terms
    gear: Mapping[str, Term] = field(default_factory=dict)
    places: Mapping[str, Factor] = field(default_factory=dict)  # by `area` or `grid`
    positions: Mapping[str, Floats] = field(default_factory=dict)  # by `latitude` or `longitude`
    interacting: tuple[str, ...] = ()  # the terms whose effects differ by year; the area is last
    other_catch: Floats | None = None  # of other species
    target: Factor | None = None  # what the skipper was after
    time_of_year: Floats | None = None  # in days or in months; NaN where it is not known

    def take(self, rows: Rows) -> "Logbook":
        """As much as the models need."""
        return replace(
            self,
            lines=self.lines[rows],
            year=self.year.take(rows),
            vessel=self.vessel.take(rows),
            catch=self.catch[rows],
            effort=self.effort[rows],
            terms={name: term.take(rows) for name, term in self.terms.items()},
            order=self.order[rows],
            gear={name: term.take(rows) for name, term in self.gear.items()},
            time_of_year=None,
            places={},
            positions={},
            other_catch=None,
            target=None,
        )

    @property
    def log_rate(self) -> Floats:
        return np.log(self.catch / self.effort)


class Rules(Section):
    most_catch: PositiveFloat | None = None  # in one row
    most_effort: PositiveFloat | None = None
    areas: tuple[str, ...] = ()  # the codes that are allowed; any, if none is given
    grids: tuple[str, ...] = ()
    latitude: tuple[float, float] | None = None
    longitude: tuple[float, float] | None = None
    fewest_years: int = Field(default=1, ge=1, le=100)  # that a boat must have fished
    fewest_boats: int = Field(default=5, ge=1, le=1000)  # behind any figure that is shown
    missing_gear: Literal["carry", "present", "omit"] = "carry"
    nil_catches: Literal["count", "drop"] = "count"
    part_years: Literal["drop", "keep"] = "drop"  # from the yearly table
    target_share: float | None = Field(default=None, gt=0, le=100)  # per cent of a row's catch
    targets: tuple[str, ...] = ()  # the codes that count as aimed at this stock
    area_weights: dict[str, PositiveFloat] = {}


def moon(days: Floats) -> dict[str, Covariate]:
    """Its lit share on these nights, (1 − cos 2π phase) / 2, and that a quarter of a phase on."""
    phase = 2 * np.pi * (days + 0.5 - _NEW_MOON) / _LUNAR_MONTH
    return {
        "Moonlight": Covariate((1 - np.cos(phase)) / 2),
        "Waxing moon": Covariate((1 + np.sin(phase)) / 2),
    }
