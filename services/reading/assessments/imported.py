"""What is taken from another tool's assessment, and how a fishery keeps it."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
from pydantic import Field

from models.assessments.ages.assessed import Assessed
from models.assessments.ages.averaging import YearsAtAge, carried_forward
from models.assessments.stand_in import Measure
from models.basics.arrays import Floats
from models.basics.section import Section
from models.errors import InputError
from models.history import MOST_YEARS

from ..columns import weight_in
from ..table import Column, Table, csv_of

Series = dict[int, float]  # by year
_POINTS = ("unfished", "bmsy", "msy", "f_over_fmsy", "impaired_below")
_FIGURES = (*_POINTS, "biomass_error", "msy_error", "process_error")
_CALENDAR = range(1800, 2201)


def series(years: Any, values: Any) -> Series:
    """Without its gaps."""
    pairs = zip(years, np.asarray(values, float).tolist(), strict=True)
    return {int(year): value for year, value in pairs if np.isfinite(value)}


def unit_of(stated: str) -> tuple[str, str]:
    """The unit of weight that a file states in its own words, and a note on it."""
    if not (stated := stated.strip("()[] ")[:40]) or stated == "NA":
        return "t", "It names no unit of catch, so that is taken to be tonnes."
    unit = weight_in(stated) or stated
    return unit, f"It gives its unit of catch as '{stated}'."


class AgeOptions(Section):
    """How an FLStock or a table at age is carried forward."""

    ages: tuple[int, int] | None = None  # of mean F
    average_years: int = Field(default=3, ge=1)
    selectivity_years: int = Field(default=3, ge=1)


def averaged(
    at_age: YearsAtAge, own_ages: tuple[int, int] | None
) -> Callable[[AgeOptions], Assessed]:
    def by_age(options: AgeOptions) -> Assessed:
        ages = options.ages or own_ages or at_age.usual_f_ages
        assessed = carried_forward(at_age, ages, options.average_years, options.selectivity_years)
        said = [
            f"Weights, M and maturity are means of the last {options.average_years} years, and "
            f"selectivity of the last {options.selectivity_years}. Any trend in them stops."
        ]
        if not (options.ages or own_ages):
            said.append(
                f"It does not say which ages its mean F is over, so {ages[0]}–{ages[1]} are taken. "
                "Give them, since any Fmsy must be over the same."
            )
        state = assessed.state.model_copy(update={"left_out": (*said, *assessed.state.left_out)})
        return replace(assessed, state=state)

    return by_age


@dataclass(frozen=True)
class Imported:
    """`biomass`, `unfished` and `bmsy` are all of the one `measure`. Errors are log SDs."""

    tool: str
    name: str
    measure: Measure
    catch: Series
    biomass: Series
    total_biomass: Series = field(default_factory=dict)
    other_deaths: Series = field(default_factory=dict)  # by weight, and no part of the catch
    unit: str = "t"
    unfished: float | None = None
    bmsy: float | None = None
    msy: float | None = None
    f_over_fmsy: float | None = None  # in the last year
    impaired_below: float | None = None  # the stock level under which growth falls away
    biomass_error: float | None = None  # in the last year
    msy_error: float | None = None
    process_error: float | None = None
    draws: Mapping[str, Floats] = field(default_factory=dict)
    notes: tuple[str, ...] = ()
    by_age: Callable[[AgeOptions], Assessed] | None = None  # if it can be projected so
    is_averaged: bool = False  # it is carried forward by means of its last years
    f_ages: tuple[int, int] | None = None  # of its mean F, if it is averaged and states them
    references: Mapping[str, float] = field(default_factory=dict)  # such as `blim`, beside it
    posterior: Floats | None = None  # as `Assessed.draws` has it

    def with_notes(self, *notes: str, **changes: Any) -> "Imported":
        return replace(self, notes=(*self.notes, *notes), **changes)

    def __post_init__(self) -> None:
        if not self.catch.keys() & self.biomass.keys():
            raise InputError("no year has both a catch and a biomass. Give a finished assessment.")
        if min(self.biomass.values()) <= 0 or min(self.catch.values()) < 0:
            raise InputError("it has a biomass of 0 or less, or a negative catch. Check the run.")
        if len(self.catch | self.biomass) > MOST_YEARS:
            raise InputError(f"it has over {MOST_YEARS} years. Give one stock's assessment.")
        if self.years[-1] not in _CALENDAR:
            raise InputError(
                f"its years, {self.years[0]} to {self.years[-1]}, are not the calendar's, and may "
                "be quarters. Give a run by calendar year, or its catches and biomass as a table."
            )

    @property
    def years(self) -> range:
        """The unbroken catches that end on the last year with a biomass."""
        first = last = max(self.catch.keys() & self.biomass.keys())
        while first - 1 in self.catch:
            first -= 1
        return range(first, last + 1)

    def table(self) -> Table:
        what = f"an assessment by {self.tool}" if self.tool else "a table at age"
        said = f"It is {what}, and its stock level is of {self.measure}."
        left_out = sorted(self.catch.keys() - set(self.years))
        notes = [said, *self.notes]
        if left_out:
            notes.append(f"Catches are used for {self.years[0]} to {self.years[-1]} only.")
        if any(self.other_deaths.values()):
            notes.append("Fleets that land nothing, such as bycatch or a red tide, are not catch.")
        return Table(
            columns=[Column(name="catch", role="catch")],
            rows=[[str(year), f"{self.catch[year]:.10g}"] for year in self.years],
            name=self.name,
            catch_unit=self.unit,
            notes=notes,
        )

    @property
    def figures(self) -> dict[str, float]:
        """Those that it holds."""
        held = {name: getattr(self, name) for name in _FIGURES}
        return {name: float(value) for name, value in held.items() if value and value > 0}

    def settings(self) -> dict[str, Any]:
        """A fishery's [model], where a production curve stands in."""
        about = {"tool": self.tool, "measure": self.measure, "year": self.years[-1]}
        return {"kind": "accepted", **about, **self.figures}

    def files(self) -> dict[str, bytes]:
        """A fishery's [tables], as CSV. The original is not kept, so opening it needs no parser."""
        columns = {"catch": self.catch, "biomass": self.biomass, "total": self.total_biomass}
        if any(self.other_deaths.values()):
            columns["other_deaths"] = self.other_deaths
        years = range(self.years[0], self.years[-1] + 2)
        rows = [[year, *(each.get(year, "NA") for each in columns.values())] for year in years]
        files = {"assessed": csv_of([["year", *columns], *rows])}
        if self.draws:
            cells = ([f"{x:.6e}" for x in row] for row in zip(*self.draws.values(), strict=True))
            files["draws"] = csv_of([list(self.draws), *cells])
        return files
