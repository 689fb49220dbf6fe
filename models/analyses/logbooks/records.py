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
            places={},
            positions={},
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
    missing_gear: Literal["carry", "omit"] = "carry"
