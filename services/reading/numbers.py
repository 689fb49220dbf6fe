"""Numbers and years, as people write them."""

import math
import re
from collections.abc import Iterable

_MISSING = {"", "na", "n/a", "n.a.", "#n/a", "nan", "null", "none", "nd", "-", "–", "—", ".", "?"}
_YEAR = re.compile(r"(\d{4})(?:[.,]0+| ?[/\-–] ?(\d{2}|\d{4}))?")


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


def decimal_evidence(cells: Iterable[str]) -> tuple[dict[str, int], str | None]:
    """How many cells can be read only with each decimal mark, and one that reads both ways."""
    votes, two_ways = {".": 0, ",": 0}, None
    for cell in cells:
        if "." not in cell and "," not in cell:
            continue
        with_point, with_comma = parse_number(cell, "."), parse_number(cell, ",")
        if (with_point is None) != (with_comma is None):
            votes["," if with_point is None else "."] += 1
        elif with_point is not None and not math.isnan(with_point):
            two_ways = two_ways or cell
    return votes, two_ways


def parse_year(text: str) -> int | None:
    """1998, 1998/99, 1998-99 and 1998-1999 are all 1998."""
    match = _YEAR.fullmatch(text)
    if not match:
        return None
    year, end = int(match[1]), match[2]
    return year if end is None or str(year + 1).endswith(end) else None
