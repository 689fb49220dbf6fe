"""What a table's months or weeks show of its season."""

import re
from contextlib import suppress

import numpy as np

from models.basics.arrays import over
from models.basics.figures import rounded
from models.basics.months import MONTHS
from models.errors import InputError

from .blocks import Block
from .cells import Row
from .columns import month_in, names, says
from .dates import dates_of
from .numbers import parse_number, parse_year

_RECENT_YEARS = 5


def dates_as_months(block: Block) -> None:
    """Several dates in a year are its months or weeks."""
    labels = list(dict.fromkeys(row.cells[0] for row in block.rows))
    years = {parse_year(label) for label in labels} - {None}
    if len(labels) < 3 * max(len(years), 1) or any(names("month", n) for n in block.names):
        return
    with suppress(InputError):
        dates = dict(zip(labels, dates_of(labels, block.sheet.name, None)[0], strict=True))
        if all(dates.values()):
            for at, row in enumerate(block.rows):
                date = str(dates[row.cells[0]])
                block.rows[at] = Row(row.line, (date[:4], *row.cells[1:], date))
            block.names.append("month")


def months_of(block: Block, at: int) -> list[int]:
    """Each row's month, from 1, or 0 if it is in none. Weeks are counted from January."""
    cells = block.cells(at)
    if says(block.names[at], "week"):
        weeks = (int(cell) if cell.isdecimal() and len(cell) < 3 else 0 for cell in cells)
        return [min(int((week - 0.5) * 12 / 52) + 1, 12) * (0 < week < 54) for week in weeks]
    months = [int(c[5:7]) if re.fullmatch(r"\d{4}-\d\d-\d\d", c) else month_in(c) for c in cells]
    return [0] * len(cells) if says(block.names[at], "quarter") else months


def season_of(block: Block, month: int, years: list[str]) -> dict[str, dict[str, float]]:
    """Each month's share of the effort in the last five of these years, or else of the catch.

    Its relative catch rate is its catch, over what its effort would take at each year's mean rate.
    """
    recent = sorted(years, key=lambda year: parse_year(year) or 0)[-_RECENT_YEARS:]
    catch, effort, measured = np.zeros((3, len(recent), 13))

    def amount(row: Row, role: str) -> float:
        cells = (row.cell(at + 1) for at, own in enumerate(block.roles) if own == role)
        values = (parse_number(cell, ".") or 0 for cell in cells)
        return sum(value for value in values if 0 < value < 1e15)

    for row, place in zip(block.rows, months_of(block, month), strict=True):
        if row.cells[0] in recent:
            at = (recent.index(row.cells[0]), place)
            landed = amount(row, "catch")
            days = amount(row, "effort")
            catch[at] += landed
            effort[at] += days
            measured[at] += landed * (days > 0)
    catch, effort, measured = catch[:, 1:], effort[:, 1:], measured[:, 1:]
    by_month = (effort if effort.any() else catch).sum(axis=0)
    if not by_month.any():
        return {}
    usual = over(measured.sum(axis=1), effort.sum(axis=1)) @ effort
    rows = {
        "effort_share": 100 * by_month / by_month.sum(),
        "relative_catch_rate": over(measured.sum(axis=0), usual),
    }
    return {
        name: {m: rounded(float(x)) for m, x in zip(MONTHS, values, strict=True) if x > 0}
        for name, values in rows.items()
        if values.any()
    }
