"""Daily rainfall, as SILO issues it or by basin, and the table of catches by region."""

import re
from collections.abc import Callable, Sequence
from itertools import pairwise
from pathlib import PurePath

import numpy as np

from models.analyses.rainfall.indices import Rain
from models.analyses.rainfall.regions import Catches
from models.basics.tables import Columns, numbers_in, spelt_alike
from models.errors import InputError
from models.levers import as_text

from .cells import File
from .columns import names_year, role_of, words_of
from .dates import dates_of
from .headings import without_unit
from .plain import read_columns
from .silo import is_silo, silo_columns

_DATE_NAMES = ("yyyy-mm-dd", "date", "day")
_SILO_RAIN = ["daily", "rain"]


def read_rainfall(files: Sequence[File]) -> tuple[dict[str, Rain], dict[str, Catches]]:
    """A file with a column of dates is rain, and the one other is the catches."""
    rain: dict[str, Rain] = {}
    others = []
    for file in files:
        from_silo = is_silo(file.content)
        table = silo_columns(file.name, file.content) if from_silo else read_columns(file)
        if dates := next((name for name in table if _is_date(name)), None):
            found = _rain(file.name, table, dates)
            if twice := found.keys() & rain.keys():
                raise InputError(f"There is rain for '{twice.pop()}' in two files. Keep one.")
            rain |= found
        else:
            others.append((file.name, table))
    if not rain or len(others) != 1:
        raise InputError(
            "Give one table of catches (year, region, catch, effort), and one or more files of "
            "daily rain, each with a column called date or YYYY-MM-DD."
        )
    return rain, _catches(*others[0], tuple(rain))


def _is_date(name: str) -> bool:
    return without_unit(name).casefold() in _DATE_NAMES


def _rain(name: str, table: Columns, dates: str) -> dict[str, Rain]:
    """A SILO file is one basin, named as the file is. In any other, each column is a basin."""
    texts = [as_text(cell) for cell in table[dates]]
    try:
        read = dates_of(texts, dates, None)[0]
    except InputError:
        raise InputError(
            f"The dates of {name} are unclear. Write the year first: 2011-02-28."
        ) from None
    if None in read:
        row = read.index(None)
        raise InputError(
            f"Row {row + 1} of {name} has '{texts[row][:20]}' for its date. Write it as 2011-02-28."
        )
    days = [day for day in read if day]
    if len(set(days)) < len(days):
        repeated = next(day for day, after in pairwise(sorted(days)) if day == after)
        raise InputError(f"{name} lists {repeated} twice. Keep one row for each day.")
    # A column with no figure in it, such as one of remarks, is no basin.
    held = (each for each, cells in table.items() if any(isinstance(c, float) for c in cells))
    columns = {re.sub(r" \(mm\)$", "", each): each for each in held if each and each != dates}
    if silo := next((each for each in table if words_of(each) == _SILO_RAIN), None):
        columns = {PurePath(name).stem: silo}
    if not columns:
        raise InputError(f"{name} has no rain beside its dates. Add a column of millimetres.")
    amounts = {
        basin: numbers_in(table, name, column, gaps=True) for basin, column in columns.items()
    }
    return {
        basin: {day: float(mm) for day, mm in zip(days, values, strict=True) if np.isfinite(mm)}
        for basin, values in amounts.items()
    }


def _catches(name: str, table: Columns, basins: tuple[str, ...]) -> dict[str, Catches]:
    """Without a column of basins, a region has the basin of its own name, or else all of them."""

    def column(fits: Callable[[str], bool]) -> str | None:
        if len(found := [each for each in table if fits(each)]) > 1:
            raise InputError(
                f"In {name}, '{found[0]}' and '{found[1]}' hold the same thing. Keep one."
            )
        return next(iter(found), None)

    year = column(names_year)
    catch = column(lambda each: role_of(each) == "catch")
    effort = column(lambda each: role_of(each) == "effort")
    survey = column(lambda each: role_of(each) == "survey")
    if not (year and catch):
        raise InputError(f"{name} needs columns called year and catch. Add them.")
    years = numbers_in(table, name, year).astype(int)
    figures = [
        numbers_in(table, name, c, gaps=True) if c else np.full(len(years), np.nan)
        for c in (catch, effort, survey)
    ]

    def labels(word: str) -> np.ndarray:
        title = column(lambda each: bool({word, f"{word}s"} & set(words_of(each))))
        cells = table.get(title or "#", [""] * len(years))
        return np.array(spelt_alike(as_text(cell or "") for cell in cells))

    regions, listed = labels("region"), labels("basin")
    found, known = {}, {basin.casefold(): basin for basin in basins}
    for region in dict.fromkeys(regions.tolist()):
        rows = regions == region
        if len(set(years[rows])) < rows.sum():
            raise InputError(f"{name} lists a year twice for '{region}'. Keep one row for each.")
        parts = (part.strip() for cell in listed[rows] for part in re.split(r"[;+|]", cell))
        own = [known.get(part.casefold().rstrip("."), part) for part in parts if part]
        namesake = known.get(region.casefold())
        chosen = tuple(dict.fromkeys(own)) or ((namesake,) if namesake else basins)
        found[region or "The fishery"] = Catches(
            years[rows], figures[0][rows], figures[1][rows], figures[2][rows], chosen
        )
    return found
