"""The plain table at age: a row for each year and age, and perhaps each sex, area and fleet."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from models.assessments.ages.assessed import check_size
from models.assessments.ages.averaging import YearsAtAge
from models.assessments.ages.settings import MOST_AREAS
from models.basics.arrays import Floats
from models.errors import InputError
from models.history import MOST_YEARS

from ..cells import File
from .age_columns import AgeColumns
from .imported import Imported, averaged, series

_MOST_CELLS = 2_000_000  # years × fleets × groups × ages


class _Grid:
    """The rows, laid out as (years, fleets, groups, ages). A group is one sex in one area."""

    def __init__(self, columns: AgeColumns) -> None:
        self.columns = columns
        year, age = (columns.numbers(role).astype(int) for role in ("year", "age"))
        self.years, self.first_age = np.unique(year), int(age.min())
        self.sexes, sex = self._labels("sex", needed=True)
        self.areas, area = self._labels("area", needed=True)
        self.fleets, fleet = self._labels("fleet", needed=~np.isnan(columns.numbers("f")))
        groups, ages = len(self.areas) * len(self.sexes), int(age.max()) - self.first_age + 1
        self.shape = (len(self.years), len(self.fleets), groups, ages)
        self._check_size()
        self._place = (year - self.years[0], fleet, area * len(self.sexes) + sex, age - age.min())
        cells = np.ravel_multi_index(self._place, self.shape)
        order = np.argsort(cells, kind="stable")
        for row in order[1:][np.diff(cells[order]) == 0][:1]:
            raise InputError(
                f"{columns.place(row)} repeats {self.where([at[row] for at in self._place])}. "
                "Keep one row for it, or add a column for the sex, area or fleet."
            )
        self.has_row = np.zeros(self.shape, bool)
        self.has_row[self._place] = True

    def _labels(self, role: str, needed: bool | np.ndarray) -> tuple[list[str], np.ndarray]:
        known, places = self.columns.labels(role)
        for row in np.flatnonzero((places < 0) & needed)[:1]:
            name = self.columns.names[role]
            raise InputError(f"{self.columns.place(row)} has nothing under '{name}'. Fill it in.")
        counts = np.bincount(places[places >= 0])
        for row in np.flatnonzero(np.isin(places, np.flatnonzero(counts == 1)))[: len(known) - 1]:
            raise InputError(
                f"{self.columns.place(row)} is the only one whose {role} is "
                f"'{known[places[row]][:40]}'. Check its spelling, or give its other ages."
            )
        return known, np.maximum(places, 0)

    def _check_size(self) -> None:
        check_size(1, *self.shape[1:])
        for count, most, what in (
            (len(self.years), MOST_YEARS, "years"),
            (len(self.areas), MOST_AREAS, "areas"),
            (math.prod(self.shape), _MOST_CELLS, "ages in all its years, fleets, sexes and areas"),
        ):
            if count > most:
                raise InputError(f"it has {count:,} {what}, and the limit is {most:,}. Give fewer.")
        for before in self.years[:-1][np.diff(self.years) > 1][:1]:
            raise InputError(f"it has no rows for {before + 1}. Give every year every age.")

    def where(self, cell: Sequence[int]) -> str:
        """Of a cell whose first place is the year, and whose last are the group and the age."""
        area, sex = divmod(cell[-2], len(self.sexes))
        whose = [self.areas[area], self.sexes[sex], self.fleets[cell[1]] if len(cell) > 3 else ""]
        when = f"age {self.first_age + cell[-1]} in {self.years[cell[0]]}"
        return ", ".join(filter(None, [when, *whose]))

    def by_fleet(self, role: str) -> Floats:
        found = np.full(self.shape, np.nan)
        found[self._place] = self.columns.numbers(role)
        return found

    def of_stock(self, role: str) -> Floats:
        """Any one fleet's row may give it."""
        found = self.by_fleet(role)
        low, high = np.fmin.reduce(found, axis=1), np.fmax.reduce(found, axis=1)
        for cell in np.argwhere(high > low * 1.001)[:1]:
            raise InputError(
                f"the fleets' rows for {self.where(cell)} differ in '{self.columns.names[role]}', "
                "which is the whole stock's. Make them agree."
            )
        return np.asarray(high)

    def check_filled(self, role: str, is_blank: np.ndarray) -> None:
        for cell in np.argwhere(is_blank)[:1]:
            name = self.columns.names.get(role, role)
            raise InputError(
                f"there is no '{name}' for {self.where(cell)}. Give every year every age."
            )


def read(file: File) -> Imported:
    columns = AgeColumns(file)
    grid = _Grid(columns)
    at_age = _years_at_age(grid)
    return Imported(
        tool="",
        name="",
        measure="spawning biomass",
        catch=series(at_age.years, at_age.summary["catch"]),
        biomass=series(at_age.years, at_age.summary["biomass"]),
        total_biomass=series(at_age.years, at_age.summary["total"]),
        notes=tuple(_notes(grid, at_age)),
        by_age=averaged(at_age, None),
        is_averaged=True,
    )


def _years_at_age(grid: _Grid) -> YearsAtAge:
    """A last year with no F holds the survivors, whose recruits may be left out."""
    names, f, numbers = grid.columns.names, grid.by_fleet("f"), grid.of_stock("numbers")
    if not (f > 0).any():
        raise InputError("every F is 0 or missing. Give the fishing mortality at each age.")
    past = slice(len(grid.years) - int(np.isnan(f[-1]).all()))
    is_blank = np.isnan(numbers)
    is_blank[past.stop :, :, 0] = False
    grid.check_filled("numbers", is_blank)
    grid.check_filled("f", np.isnan(f[past]) & grid.has_row[past])
    m, maturity = (grid.of_stock(role)[past] for role in ("m", "maturity"))
    catch_weight = grid.by_fleet("catch_weight")[past]
    weighed = "stock_weight" if "stock_weight" in names else "catch_weight"
    weight = np.fmax.reduce(catch_weight, axis=1)
    if "stock_weight" in names:
        weight = grid.of_stock("stock_weight")[past]
    for role, values in (("m", m), ("maturity", maturity), (weighed, weight)):
        grid.check_filled(role, np.isnan(values))
    if not (maturity * weight).any():
        raise InputError("no age has both a maturity and a weight above 0. Give them.")
    landed = grid.by_fleet("landed")[past]
    for role, values in (("catch_weight", catch_weight), ("landed", landed)):
        if not np.isnan(values).all():
            grid.check_filled(role, np.isnan(values) & (f[past] > 0))
    before = {role: np.nan_to_num(grid.of_stock(role)[past]) for role in ("m_before", "f_before")}
    area, sex = np.divmod(np.indices(numbers.shape[1:])[0], len(grid.sexes))
    about_cells = {"sex": sex + 1.0, "area": area + 1.0}
    if "length" in names:
        about_cells["length"] = grid.of_stock("length")[past][-1]
    return YearsAtAge(
        years=grid.years[past],
        first_age=grid.first_age,
        fleets=tuple(name[:50] or "All fleets" for name in grid.fleets),
        numbers=numbers[past],
        f=np.nan_to_num(f[past]),
        survivors=numbers[-1] if past.stop < len(grid.years) else None,
        about_cells=about_cells,
        m=m,
        maturity=maturity,
        stock_weight=weight,
        m_before=before["m_before"],
        f_before=before["f_before"],
        catch_weight=np.where(np.isnan(catch_weight), weight[:, None], catch_weight),
        landed=np.nan_to_num(landed, nan=1),
    )


def _notes(grid: _Grid, at_age: YearsAtAge) -> Iterator[str]:
    columns, last = grid.columns, at_age.years[-1]
    yield "Its numbers are taken as thousands, and its weights as kilograms, unless it says."
    if any(np.isnan(columns.numbers(role)).all() for role in ("stock_weight", "catch_weight")):
        yield "It has one weight, which is used for both the stock and the catch."
    if at_age.survivors is not None:
        yield f"{last + 1} has no F, so its numbers are taken as the survivors of {last}."
    if not at_age.f[-1].any():
        yield f"Every F of {last} is 0, so nothing was caught. If those are survivors, blank the F."
    for fleet, has_rows in zip(at_age.fleets, grid.has_row[len(at_age.years) - 1], strict=True):
        if not has_rows.any():
            yield f"{fleet} has no rows for {last}, and is taken not to have fished."
    has_row = grid.has_row[: len(at_age.years)]
    is_expected = has_row.any(axis=0) & has_row.any(axis=(2, 3), keepdims=True)
    for cell in np.argwhere(is_expected & ~has_row)[:1]:
        yield f"There is no row for {grid.where(cell)}. An F that has no row is taken as 0."
    if len(grid.sexes) > 1 and at_age.maturity[-1].any(axis=1).all():
        yield "Both sexes count as spawners. To count females alone, give males a maturity of 0."
    if len(grid.areas) > 1:
        yield "No fish move between its areas, which share one pool of recruits."
    if columns.unused:
        yield f"Not used: {', '.join(columns.unused)[:200]}."
