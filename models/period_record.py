"""A fishery's catch and effort by month or by week."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from .basics.arrays import Floats, Indices
from .basics.tables import Columns
from .errors import InputError
from .history import Part
from .periods import Periods
from .unknown_catches import UNKNOWN

_FEWEST_YEARS, _MOST_YEARS = 4, 100


@dataclass(frozen=True)
class Record:
    """Arrays are (years, periods). A fishing year is named by the one that it starts in."""

    years: Indices
    catch: Floats
    effort: Floats
    other_effort: Floats  # aimed at something else
    notes: tuple[str, ...] = ()
    parts: tuple[Part, ...] = ()

    def without_last(self, count: int) -> "Record":
        kept = np.s_[: len(self.years) - count]
        return Record(
            self.years[kept], self.catch[kept], self.effort[kept], self.other_effort[kept]
        )

    @classmethod
    def of(cls, table: Columns, periods: int, first_month: str) -> "Record":
        kind, rows = "month" if periods == 12 else "week", Periods.of(table, periods, first_month)
        years = np.arange(rows.year.min(), rows.year.max() + 1)
        if len(absent := np.setdiff1d(years, rows.year)):
            raise InputError(
                f"The periods table has no row for {absent[0]}. Add its rows, "
                "with 0 if there was no fishing."
            )
        columns = (rows.catch, rows.effort, rows.other_effort, 1 + 0 * rows.catch)
        grids = np.array([rows.grid(each, periods) for each in columns])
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
        parts = rows.parts(years[whole])
        notes += [
            f"{name} has no effort on record, so its catch is taken to follow the others' effort."
            for name in dict.fromkeys(part.sector for part in parts)
            if all(part.effort is None for part in parts if part.sector == name)
        ]
        catch, effort, other = grids[:3, whole]
        return cls(years[whole], catch, effort, other, tuple(notes), parts)


def parts_in(tables: Mapping[str, Columns], first_month: str) -> tuple[Part, ...]:
    """The zones and sectors that a fishery's periods table records."""
    table = tables.get("periods", {})
    if not table.keys() & {"zone", "sector"}:
        return ()
    return Record.of(table, 12 if "month" in table else 52, first_month).parts


def estimated_years_in(tables: Mapping[str, Columns], first_month: str) -> tuple[int, ...]:
    """Those in which some month's or week's catch is unknown."""
    table = tables.get("periods", {})
    if UNKNOWN not in table.get("catch", ()):
        return ()
    return Periods.of(table, 12 if "month" in table else 52, first_month).estimated_years
