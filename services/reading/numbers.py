"""Numbers and years, as people write them."""

import math
import re
from collections.abc import Iterable
from functools import lru_cache

import numpy as np

from models.basics.arrays import Flags, Floats

from .table import Question

_MISSING = {"", "na", "n/a", "n.a.", "#n/a", "nan", "null", "none", "nd", "-", "–", "—", ".", "?"}
_MISSING |= {"..", "...", "--", "n.a", "n.d.", "n/d", "s/d", "s.d.", "missing", "#div/0!"}
_UNKNOWN = re.compile(r"unk(nown)?|not known|inconnue?|descon(o|he)cid[oa]|tidak diketahui", re.I)
_YEAR = re.compile(r"(?:FY ?|[XY]_?|\[)?([12]\d{3})(?:[.,]0+| ?[/\-–_] ?(\d{2}|\d{4}))?(?:\**|\])")
_DATE = re.compile(r"([12]\d{3})[-/]\d\d?[-/]\d\d?(?:[ T]00:00.*)?|\d\d?[-/.]\d\d?[-/.]([12]\d{3})")


def _pattern(decimal: str, thousands: str) -> re.Pattern[str]:
    whole = rf"(?:\d+|[1-9]\d{{0,2}}(?:[{thousands} '’]\d{{3}})+)"
    return re.compile(rf"[+-]?(?:{whole}(?:[{decimal}]\d*)?|[{decimal}]\d+)(?:[eE][+-]?\d+)?", re.A)


_NUMBERS = {".": _pattern(".", ","), ",": _pattern(",", ".")}


def parse_number(text: str, decimal: str) -> float | None:
    """NaN where the cell marks a missing value, and None where it is no number at all."""
    if text.casefold() in _MISSING:
        return math.nan
    text = text.replace("−", "-")
    if not _NUMBERS[decimal].fullmatch(text):
        return None
    return float(re.sub(rf"[^\deE+\-{decimal}]", "", text).replace(",", "."))


def says_unknown(text: str) -> bool:
    return bool(_UNKNOWN.fullmatch(text))


def cell_value(text: str, mark: str = ".") -> float | str | None:
    number = parse_number(text, mark)
    if number is None or math.isinf(number):
        return text
    return None if math.isnan(number) else number


@lru_cache(maxsize=4096)
def is_figure(text: str) -> bool:
    """With either decimal mark. A missing value is none."""
    plain = text.replace("−", "-")
    return any(pattern.fullmatch(plain) for pattern in _NUMBERS.values())


def missing_codes(values: Floats) -> Flags:
    """Where −9, −99, −999, 999, 9999 and so on stand far outside the other values."""
    codes = [10.0**digits - 1 for digits in range(1, 9)] + [999.9, 99.9, 9999.9]
    nines = np.isin(np.abs(values), codes)
    others = values[~nines & np.isfinite(values)]
    ceiling = 5 * others.max() if len(others) >= 3 else np.inf
    is_low = values < 2 * others.min(initial=0)
    return nines & (is_low | ((values > ceiling) & (values >= 999)))


def _decimal_evidence(cells: Iterable[str]) -> tuple[dict[str, int], str | None]:
    """How many cells can be read only with each decimal mark, and one that reads both ways."""
    votes, two_ways = {".": 0, ",": 0}, None
    for cell in cells:
        if "." not in cell and "," not in cell:
            continue
        by_point, by_comma = parse_number(cell, "."), parse_number(cell, ",")
        if (by_point is None) != (by_comma is None):
            votes["," if by_point is None else "."] += 1
        elif by_point is not None and not math.isnan(by_point):
            two_ways = two_ways or cell
    return votes, two_ways


def with_point(text: str, decimal: str) -> str:
    """A number in its plainest form, nothing for a missing value, and any other text as it is."""
    value = parse_number(text, decimal)
    if value is None or math.isinf(value):
        return text
    return "" if math.isnan(value) else repr(value).removesuffix(".0")


class WhichMark(Question):
    """About a cell that is a number with either decimal mark."""

    def __init__(self, cell: str, where: str) -> None:
        size = f"{float(cell.replace(',', '.')):.0f}"
        own, other = (",", ".") if "," in cell else (".", ",")
        super().__init__(
            f"In {where}, '{cell}' could hold a decimal mark or a thousands mark.",
            "Say which the decimal mark is, with --decimal . or --decimal ,",
            {
                f"It is about {size}": {"decimal": own},
                f"It is about {size} thousand": {"decimal": other},
            },
        )
        self.cell = cell


def decimal_mark(cells: Iterable[str], name: str, separator: str) -> tuple[str, str]:
    """The mark that a sheet's own numbers show, and a note if that was a guess."""
    votes, two_ways = _decimal_evidence(cells)
    if votes[","] > votes["."]:
        return ",", f"A comma is read as the decimal mark in {name}."
    if two_ways and not votes["."]:
        if separator != ",":
            raise WhichMark(two_ways, name)
        if "," in two_ways:
            return ".", f"The comma in '{two_ways}' is read as a thousands mark."
    return ".", ""


@lru_cache(maxsize=4096)
def parse_year(text: str) -> int | None:
    """1998, 1998/99, 1998-99 and 1998-1999 are all 1998, and so is a date in that year."""
    match = _YEAR.fullmatch(text)
    if not match:
        date = _DATE.fullmatch(text)
        return int(date[1] or date[2]) if date else None
    year, end = int(match[1]), match[2]
    return year if end is None or str(year + 1).endswith(end) else None
