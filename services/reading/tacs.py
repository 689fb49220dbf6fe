"""A table's TACs by year, in the unit of its catch. The last of them is the limit in force."""

import math
from typing import NamedTuple

import numpy as np

from models.basics.figures import exact, rounded
from models.errors import InputError

from .cells import tidy
from .columns import in_unit_of, weight_in
from .numbers import missing_codes, parse_number
from .table import CellError, Table


class Tac(NamedTuple):
    year: int
    catch: float


def tacs_in(table: Table, years: dict[int, int], notes: list[str]) -> dict[int, float]:
    """`years` are those of the table's rows, in order. Several columns are parts of one TAC."""
    places = [at for at, each in enumerate(table.columns, start=1) if each.role == "tac"]
    if not places:
        return {}
    parts = np.array([_column(table, at, years, notes) for at in places])
    if len(places) > 1:
        names = " and ".join(f"'{table.columns[at - 1].name}'" for at in places)
        notes.append(f"The TAC is the sum of {names}, in the years that have them all.")
    tacs: dict[int, float] = {}
    for (row, year), tac in zip(years.items(), parts.sum(axis=0).tolist(), strict=True):
        if math.isnan(tac):
            continue
        if year in tacs:
            raise CellError(f"{year} is listed twice. Keep one row for each year.", row, 0)
        tacs[year] = rounded(tac, 12)
    return tacs


def _column(table: Table, place: int, years: dict[int, int], notes: list[str]) -> list[float]:
    """Words such as `No TAC` are a blank. A figure that cannot be read may be the one in force."""
    name, figures = table.columns[place - 1].name, []
    texts = [tidy(table.rows[row][place]) for row in years]
    numbers = [parse_number(text, ".") for text in texts]
    coded = missing_codes(np.array(numbers, dtype=float))
    unread: list[tuple[int, str]] = []  # since the last figure
    for row, text, number, is_code in zip(years, texts, numbers, coded, strict=True):
        if is_code or number == -1 or (number is not None and math.isnan(number)):
            figures.append(math.nan)
        elif number is None or not 0 <= number < 1e15:
            notes.append(f"'{name}' for {years[row]} is '{text[:45]}', which is read as no TAC.")
            unread.append((row, text))
            figures.append(math.nan)
        else:
            unread.clear()
            figures.append(number)
    for row, text in unread:
        if any(map(str.isdecimal, text)):
            remedy = "Write a plain number of 0 or more, such as 1234.5, or leave it blank."
            raise CellError(f"'{name}' for {years[row]} is '{text[:45]}'. {remedy}", row, place)
    scale = _scale(table, name, notes)
    return [figure * scale for figure in figures]


def _scale(table: Table, name: str, notes: list[str]) -> float:
    catch = next(column.name for column in table.columns if column.role == "catch")
    own, unit = weight_in(name), table.catch_unit or weight_in(catch)
    scale = in_unit_of(own, unit)
    if scale is None:
        raise InputError(f"'{name}' is in {own}, and the catch in {unit}. Convert them to one.")
    if scale != 1:
        notes.append(f"'{name}' is converted from {own} to {unit}, the unit of the catch.")
    return scale


def last_of(tacs: dict[int, float], last_catch_year: int, notes: list[str]) -> Tac | None:
    if not tacs:
        return None
    last = Tac(*max(tacs.items()))
    notes.append(f"The last TAC is {exact(last.catch)}, for {last.year}.")
    if last.year < last_catch_year:
        notes.append(f"Check that it is still in force: the catches go on to {last_catch_year}.")
    return last
