"""A table of catch and effort by month or by week, and perhaps by zone and sector."""

from dataclasses import dataclass

import numpy as np

from .basics.arrays import Flags, Floats, Indices
from .basics.months import MONTHS, month_named
from .basics.tables import Columns, numbers_in, spelt_alike
from .errors import NIL_OR_UNKNOWN, InputError
from .history import Part
from .levers import as_text
from .unknown_catches import UNKNOWN, estimated


@dataclass(frozen=True)
class Periods:
    """One entry for each row. A fishing year is named by the one that it starts in."""

    year: Indices
    period: Indices  # from 0
    catch: Floats
    effort: Floats
    other_effort: Floats  # aimed at something else
    labels: list[tuple[str, str]]  # zone and sector
    is_estimate: Flags  # of its catch

    @classmethod
    def of(cls, table: Columns, periods: int, first_month: str = "jan") -> "Periods":
        """Months are of the calendar. Weeks run from the fishing year's start, and 53 joins 52."""
        kind = "month" if periods == 12 else "week"
        if kind == "month" and kind in table:
            named = [
                MONTHS.index(month_named(c)) + 1 if isinstance(c, str) else c for c in table[kind]
            ]
            table = {**table, kind: named}
        year, period = (numbers_in(table, "periods", name) for name in ("year", kind))
        cells = table.get("catch", ())
        unknown = np.array([cell == UNKNOWN for cell in cells], bool)
        if unknown.any():
            table = {**table, "catch": [0.0 if cell == UNKNOWN else cell for cell in cells]}
        catch = numbers_in(table, "periods", "catch", gaps=True)
        if np.isnan(catch).any():
            row = np.isnan(catch).argmax() + 1
            raise InputError(f"Row {row} of the periods table has no catch. {NIL_OR_UNKNOWN}")
        effort = np.nan_to_num(numbers_in(table, "periods", "effort", gaps="sector" in table))
        other = (
            numbers_in(table, "periods", "other_effort") if "other_effort" in table else 0 * effort
        )
        labels = list(zip(*(_labels(table, name) for name in ("zone", "sector")), strict=True))
        part, sector = (np.unique(each, return_inverse=True)[1] for each in _names(labels))
        when = 100 * year + period
        fished = np.isin(when, when[effort + other > 0])
        # A sector may have no effort on record at all.
        is_counted = np.bincount(sector, effort)[sector] > 0
        faults = {
            f"has no such {kind}": (period < 1)
            | (period > periods + (kind == "week"))
            | (period % 1 > 0),
            "has no such year": (year < 1800) | (year > 2200) | (year % 1 > 0),
            "has a catch but no effort": (catch > 0)
            & (~fished | (is_counted & (effort + other == 0))),
            f"repeats a year and {kind}": ~np.isin(
                np.arange(len(year)), np.unique(when + 1e6 * part, return_index=True)[1]
            ),
        }
        for fault, rows in faults.items():
            if rows.any():
                raise InputError(
                    f"Row {rows.argmax() + 1} of the periods table {fault}. Correct it."
                )
        shift = MONTHS.index(first_month) * (kind == "month")
        place = (year * periods + np.minimum(period, periods) - 1 - shift).astype(int)
        fishing_year, step = np.divmod(place, periods)
        for row in np.flatnonzero(unknown):
            own = np.flatnonzero((part == part[row]) & (fishing_year == fishing_year[row]))
            own = own[np.argsort(step[own])]
            if 3 * unknown[own].sum() > len(own):
                raise InputError(
                    f"Row {row + 1} of the periods table has an unknown catch, as do over a third "
                    f"of its year's {kind}s. Give your own figures for some."
                )
            catch[own] = estimated(catch[own], unknown[own], (effort + other)[own])
        return cls(fishing_year, step, catch, effort, other, labels, unknown)

    @property
    def estimated_years(self) -> tuple[int, ...]:
        return tuple(np.unique(self.year[self.is_estimate]).tolist())

    def grid(self, values: Floats, periods: int) -> Floats:
        """As (years, periods), with zones and sectors added up."""
        grid = np.zeros((np.ptp(self.year) + 1, periods))
        np.add.at(grid, (self.year - self.year.min(), self.period), values)
        return grid

    def parts(self, years: Indices) -> tuple[Part, ...]:
        """By year. There are none unless the rows are of several zones or sectors."""
        in_year, named = self.year == years[:, None], dict.fromkeys(self.labels)
        several = [len(set(each)) > 1 for each in zip(*named, strict=True)]

        def part(label: tuple[str, str]) -> Part:
            own = in_year & np.array([each == label for each in self.labels])
            zone, sector = (name * is_one for name, is_one in zip(label, several, strict=True))
            effort = own @ self.effort
            return Part(zone, sector, own @ self.catch, effort if effort.any() else None)

        return tuple(map(part, named)) if any(several) else ()


def _names(labels: list[tuple[str, str]]) -> tuple[list[str], list[str]]:
    return ["\n".join(each) for each in labels], [sector for _, sector in labels]


def _labels(table: Columns, name: str) -> list[str]:
    if name not in table:
        return [""] * len(table["year"])
    if None in (cells := list(table[name])):
        raise InputError(f"Row {cells.index(None) + 1} of the periods table has no {name}. Add it.")
    return spelt_alike(map(as_text, cells))
