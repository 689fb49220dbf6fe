"""Dates, as people and programs write them."""

import datetime
import re
from collections.abc import Sequence
from typing import Literal

from models.errors import InputError

from .columns import month_in
from .numbers import parse_year
from .table import Question

Order = Literal["day-first", "month-first"]

_TIME = re.compile(r"[ T,]+\d{1,2}:\d\d.*$")
_PARTS = re.compile(r"\d+|[^\W\d_]{3,}")
_DAY_COUNT = r"\d{5}([.,]\d+)?"
_EXCEL_DAYS = range(10_000, 80_000)
_EXCEL_START = datetime.date(1899, 12, 30)
_WEEKDAYS = ("mon", "tue", "wed", "thu", "fri", "sat", "sun")


def _date(text: str, order: Order) -> datetime.date | None:
    """A two-digit year is the latest that is not in the future."""
    parts = [p for p in _PARTS.findall(_TIME.sub("", text).lower()) if p[:3] not in _WEEKDAYS]
    if re.fullmatch(_DAY_COUNT, text) and int(parts[0]) in _EXCEL_DAYS:
        return _EXCEL_START + datetime.timedelta(int(parts[0]))
    if len(parts) == 1 and len(parts[0]) == 8:
        parts = [parts[0][:4], parts[0][4:6], parts[0][6:]]
    if len(parts) != 3:
        return None
    if len(parts[0]) == 4 and parts[0].isdecimal():
        year, month, day = parts
    elif parts[0].isalpha() or (order == "month-first" and not parts[1].isalpha()):
        month, day, year = parts
    else:
        day, month, year = parts
    try:
        number = month_in(month) if month.isalpha() else int(month)
        now = datetime.date.today().year
        whole = now - (now - int(year)) % 100 if len(year) == 2 else int(year)
        return datetime.date(whole, number, int(day)) if 1850 <= whole <= now + 1 else None
    except (ValueError, OverflowError):
        return None


def year_of(text: str) -> int | None:
    """Of a year or a date, whichever way round its day and month are."""
    if year := parse_year(text):
        return year
    if date := _date(text, "day-first") or _date(text, "month-first"):
        return date.year
    of_a_month = re.fullmatch(r"(?:\w{1,9}[-/. ])?((?:19|20)\d\d)(?:[-/. ]\w{1,9})?", text)
    return int(of_a_month[1]) if of_a_month else None


def _check_counted_days(texts: Sequence[str], called: str) -> None:
    """A spreadsheet counts days from 1900, but R and Parquet count them from 1970."""
    counts = [int(text[:5]) for text in texts if re.fullmatch(_DAY_COUNT, text)]
    so_far = (datetime.date.today() - datetime.date(1970, 1, 1)).days
    if 2 * len(counts) > len(texts) and max(counts) <= so_far:
        raise InputError(
            f"'{called}' has {counts[0]}, which could count days from 1900 or from 1970. Write its "
            "dates as 2021-03-25."
        )


def dates_of(
    texts: Sequence[str], called: str, order: Order | None
) -> tuple[list[datetime.date | None], str]:
    """Each text's date, and a note on the order of day and month, where it matters."""
    _check_counted_days(texts, called)
    if order:
        return [_date(text, order) for text in texts], ""
    by_day = [_date(text, "day-first") for text in texts]
    by_month = [_date(text, "month-first") for text in texts]
    if by_day == by_month:
        return by_day, ""
    readings = list(zip(texts, by_day, by_month, strict=True))
    only_day = [text for text, one, other in readings if one and not other]
    only_month = [text for text, one, other in readings if other and not one]
    if only_day and only_month:
        raise InputError(
            f"'{called}' has both '{only_day[0]}' and '{only_month[0]}'. Write all its dates one "
            "way, or say which is right with --dates day-first or --dates month-first."
        )
    if only_day:
        return by_day, f"Dates have the day first, as '{only_day[0]}' shows."
    if only_month:
        return by_month, f"Dates have the month first, as '{only_month[0]}' shows."
    text, one, other = next(each for each in readings if each[1] != each[2])
    assert one and other
    raise Question(
        f"In '{called}', '{text}' could have the day or the month first.",
        "Say which, with --dates day-first or --dates month-first.",
        {
            f"It is {one.day} {one:%B}": {"dates": "day-first"},
            f"It is {other.day} {other:%B}": {"dates": "month-first"},
        },
    )
