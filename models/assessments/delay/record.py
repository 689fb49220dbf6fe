"""A fishery's catch and effort by month or by week."""

from dataclasses import dataclass

import numpy as np

from ...basics.arrays import Floats, Indices
from ...basics.months import MONTHS, month_named
from ...basics.tables import Columns, numbers_in
from ...errors import InputError

_FEWEST_YEARS, _MOST_YEARS = 4, 100


@dataclass(frozen=True)
class Record:
    """Arrays are (years, periods). A fishing year is named by the one that it starts in."""

    years: Indices
    catch: Floats
    effort: Floats
    other_effort: Floats  # aimed at something else
    notes: tuple[str, ...] = ()

    def without_last(self, count: int) -> "Record":
        kept = np.s_[: len(self.years) - count]
        return Record(
            self.years[kept], self.catch[kept], self.effort[kept], self.other_effort[kept]
        )

    @classmethod
    def of(cls, table: Columns, periods: int, first_month: str) -> "Record":
        """Months are of the calendar. Weeks run from the fishing year's start, and 53 joins 52."""
        kind = "month" if periods == 12 else "week"
        if kind == "month" and kind in table:
            named = [
                MONTHS.index(month_named(c)) + 1 if isinstance(c, str) else c for c in table[kind]
            ]
            table = {**table, kind: named}
        year, period, catch, effort = (
            numbers_in(table, "periods", n) for n in ("year", kind, "catch", "effort")
        )
        other = (
            numbers_in(table, "periods", "other_effort") if "other_effort" in table else 0 * effort
        )
        faults = {
            f"has no such {kind}": (period < 1)
            | (period > periods + (kind == "week"))
            | (period % 1 > 0),
            "has no such year": (year < 1800) | (year > 2200) | (year % 1 > 0),
            "has a catch but no effort": (catch > 0) & (effort + other == 0),
            f"repeats a year and {kind}": ~np.isin(
                np.arange(len(year)), np.unique(100 * year + period, return_index=True)[1]
            ),
        }
        for fault, rows in faults.items():
            if rows.any():
                raise InputError(
                    f"Row {rows.argmax() + 1} of the periods table {fault}. Correct it."
                )
        shift = MONTHS.index(first_month) * (kind == "month")
        year, period = np.divmod(
            (year * periods + np.minimum(period, periods) - 1 - shift).astype(int), periods
        )
        years = np.arange(year.min(), year.max() + 1)
        if len(absent := np.setdiff1d(years, year)):
            raise InputError(
                f"The periods table has no row for {absent[0]}. Add its rows, "
                "with 0 if there was no fishing."
            )
        grids = np.zeros((4, len(years), periods))
        for grid, values in zip(grids, (catch, effort, other, 1 + 0 * catch), strict=True):
            np.add.at(grid, (year - years[0], period.astype(int)), values)
        # A year that the table covers only in part would look like a fall in effort.
        usual = np.flatnonzero(np.median(grids[3], axis=0) > 0)
        if not len(usual):
            raise InputError(
                f"Most years of the periods table lack every {kind}. Give whole seasons."
            )
        whole = np.ones(len(years), dtype=bool)
        whole[0], whole[-1] = grids[3, 0, : usual[0] + 1].any(), grids[3, -1, usual[-1] :].any()
        notes = [
            f"{each} is left out, since the table covers only part of it." for each in years[~whole]
        ]
        if blank := int((grids[3, whole] == 0).sum()):
            notes.append(f"{blank:,} {kind}s have no row, and are taken to have had no fishing.")
        if not _FEWEST_YEARS <= whole.sum() <= _MOST_YEARS:
            raise InputError(
                f"The periods table has {whole.sum()} whole years. Give "
                f"{_FEWEST_YEARS} to {_MOST_YEARS}."
            )
        if (
            np.count_nonzero(grids[0, whole]) < 3 * whole.sum()
            or not (grids[0] * grids[1])[whole][-1].any()
        ):
            raise InputError(
                "The periods table needs catch and effort in its last year, and "
                f"in three {kind}s of a usual year."
            )
        return cls(years[whole], grids[0, whole], grids[1, whole], grids[2, whole], tuple(notes))
