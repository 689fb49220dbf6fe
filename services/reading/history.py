"""A yearly table of catch, and effort or an index, as a History."""

from dataclasses import dataclass
from pathlib import Path
from typing import Literal

import numpy as np

from models.arrays import Floats
from models.errors import InputError
from models.fishery import Units
from models.history import History

from .cells import Row, Sheet, read_sheet
from .columns import Role, is_standardised, role_of, units_of
from .numbers import decimal_evidence, parse_number, parse_year


@dataclass(frozen=True)
class ReadOptions:
    """Answers to what a file may leave open."""

    decimal: Literal[".", ","] | None = None
    index: str | None = None  # a column to take as an index, whatever its name


@dataclass(frozen=True)
class Reading:
    history: History
    units: Units
    notes: tuple[str, ...]  # every guess that was made


def read_history(path: Path, options: ReadOptions | None = None) -> Reading:
    sheet = read_sheet(path)
    try:
        return _Table(sheet, options or ReadOptions()).reading()
    except InputError as error:
        raise InputError(f"{sheet.name}: {error}") from None


class _Table:
    def __init__(self, sheet: Sheet, options: ReadOptions) -> None:
        self.notes: list[str] = []
        self.options = options
        self.header = _find_header(sheet)
        self.roles = [self._role(name) for name in self.header.cells]
        self.year_column = self._one("year")
        self.rows = self._data_rows(sheet)
        self.decimal = options.decimal or self._decimal_mark(sheet.separator)

    def reading(self) -> Reading:
        names = self.header.cells
        catch = self._one("catch")
        effort = self._one("effort") if "effort" in self.roles else None
        indices = sorted(self._all("index"), key=lambda column: not is_standardised(names[column]))
        if effort is None and not indices:
            raise InputError(
                f"no column is named as effort or as an index (found: {', '.join(names)}). "
                "Call one 'effort' or 'cpue', or name it with --index."
            )
        if len({names[column] for column in indices}) < len(indices):
            raise InputError("two index columns have the same name. Give each its own.")
        history = History(
            years=np.array([self._year(row) for row in self.rows]),
            catch=self._numbers(catch),
            effort=None if effort is None else self._with_gaps(effort),
            indices={names[column]: self._index(column) for column in indices},
        )
        if unused := [names[column] for column in self._all("ignore") if names[column]]:
            self.notes.append(f"Not used: {', '.join(unused)}.")
        effort_name = names[effort] if effort is not None and history.has_effort else None
        units = units_of(names[catch], effort_name, int(history.years[history.catch > 0][-1]))
        return Reading(history, units, tuple(self.notes))

    def _role(self, name: str) -> Role:
        chosen = self.options.index and name.casefold() == self.options.index.casefold()
        return "index" if chosen and role_of(name) == "ignore" else role_of(name)

    def _all(self, role: Role) -> list[int]:
        return [column for column, held in enumerate(self.roles) if held == role]

    def _one(self, role: Role) -> int:
        first, *others = self._all(role)
        if others:
            names = " and ".join(f"'{self.header.cells[column]}'" for column in (first, *others))
            raise InputError(f"{names} each look like the {role}. Keep one, or rename the rest.")
        return first

    def _year(self, row: Row) -> int:
        year = parse_year(row.cell(self.year_column))
        if year is None:
            raise InputError(
                f"line {row.line} has '{row.cell(self.year_column)}' for the year. "
                "Write it as 1998 or 1998/99, or remove the line."
            )
        return year

    def _data_rows(self, sheet: Sheet) -> list[Row]:
        rows = []
        for row in sheet.rows:
            if row.line <= self.header.line or row.cells == self.header.cells:
                continue
            if _is_footnote(row, self.year_column):
                self.notes.append(f"Line {row.line} is not a year, and was left out.")
            elif len(row.cells) > len(self.header.cells):
                raise InputError(
                    f"line {row.line} has {len(row.cells)} cells under {len(self.header.cells)} "
                    "names. Name every column, and put quotes round a number that holds a comma."
                )
            else:
                rows.append(row)
        if not rows:
            raise InputError(f"there are no years under the names on line {self.header.line}.")
        return sorted(rows, key=self._year)

    def _decimal_mark(self, separator: str) -> str:
        used = [column for column, role in enumerate(self.roles) if role not in ("year", "ignore")]
        votes, two_ways = decimal_evidence(row.cell(column) for row in self.rows for column in used)
        if votes[","] > votes["."]:
            self.notes.append("A comma is read as the decimal mark.")
            return ","
        if two_ways and not votes["."]:
            if separator != ",":
                raise InputError(
                    f"'{two_ways}' could hold a decimal mark or a thousands mark. "
                    "Say which the decimal mark is, with --decimal . or --decimal ,"
                )
            if "," in two_ways:
                self.notes.append(f"The comma in '{two_ways}' is read as a thousands mark.")
        return "."

    def _numbers(self, column: int) -> Floats:
        values = [parse_number(row.cell(column), self.decimal) for row in self.rows]
        if None in values:
            row = self.rows[values.index(None)]
            raise InputError(
                f"line {row.line} has '{row.cell(column)}' under '{self.header.cells[column]}'. "
                f"Write a plain number, such as 1234{self.decimal}5, or leave it blank."
            )
        return np.array(values, dtype=float)

    def _with_gaps(self, column: int) -> Floats:
        values = self._numbers(column)
        if (marked := values == -1).any():
            self.notes.append(f"−1 in '{self.header.cells[column]}' is read as missing.")
        return np.where(marked, np.nan, values)

    def _index(self, column: int) -> Floats:
        values = self._with_gaps(column)
        if (nil := values == 0).any():
            self.notes.append(f"0 in '{self.header.cells[column]}' is read as missing.")
        return np.where(nil, np.nan, values)


def _find_header(sheet: Sheet) -> Row:
    """The last line that names a year and a catch before the figures begin, so not a title."""
    header = None
    for row in sheet.rows:
        roles = [role_of(name) for name in row.cells]
        if "year" in roles and "catch" in roles:
            header, year_column = row, roles.index("year")
        elif header and parse_year(row.cell(year_column)):
            break
    if header is None:
        raise InputError(
            "no line names both a year and a catch column. "
            "Head the columns year, catch, and effort or cpue."
        )
    return header


def _is_footnote(row: Row, year_column: int) -> bool:
    """A total, or words alone. A line of figures with a bad year is an error instead."""
    label = row.cell(year_column)
    if parse_year(label):
        return False
    if any(cell.casefold().startswith(("total", "sum", "mean", "average")) for cell in row.cells):
        return True
    return not any(cell[:1].isdigit() and parse_number(cell, ".") for cell in row.cells) and (
        not label[:1].isdigit()
    )
