"""A catch that is not known. Its cell says `unknown`, and is estimated whenever it is read."""

import numpy as np

from models.basics.arrays import Flags, Floats

from .numbers import UNKNOWN
from .table import CellError, Table

FILLINGS = {"unknown": UNKNOWN, "zero": "0"}  # by the answer to `blank_catch`


class BlankCatch(CellError):
    """Some years have no catch, or no row. It may be nil, or it may be unknown."""

    def __init__(self, message: str, row: int, column: int, years: tuple[int, ...]) -> None:
        super().__init__(message, row, column)
        self.years = years


def catch_columns(table: Table) -> list[int]:
    return [at for at, column in enumerate(table.columns, start=1) if column.role == "catch"]


def fill(table: Table, years: tuple[int, ...], answer: str) -> None:
    rows = {row[0]: row for row in table.rows}
    for year in map(str, years):
        if year not in rows:
            rows[year] = [year, *[""] * len(table.columns)]
            table.rows.append(rows[year])
        for at in catch_columns(table):
            rows[year][at] = FILLINGS[answer]
    if answer == "zero":
        table.notes.append(f"The catch is taken as 0 in {', '.join(map(str, years))}.")


def estimated(catch: Floats, unknown: Flags, effort: Floats | None) -> Floats:
    """C = E × the catch rate, on a straight line between the nearest years that have one.

    Without that year's effort, the catch itself is on such a line. At either end of the record,
    the nearest value is held.
    """
    years, known = np.arange(len(catch)), np.isfinite(catch) & ~unknown
    guess = np.interp(years, years[known], catch[known]) if known.any() else np.zeros(len(catch))
    if effort is not None and (fished := known & (catch > 0) & (effort > 0)).any():
        by_effort = effort * np.interp(years, years[fished], catch[fished] / effort[fished])
        guess = np.where(np.isfinite(by_effort), by_effort, guess)
    return guess
