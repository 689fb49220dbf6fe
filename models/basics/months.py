"""Month names, and the fishing year that they make."""

import calendar

from ..errors import InputError
from .language import spoken

MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
DAYS_IN = dict(zip(MONTHS, (31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31), strict=True))
FULL_NAMES = dict(zip(MONTHS, calendar.month_name[1:], strict=True))


def month_name(month: str) -> str:
    """October for `oct`, in the language that is spoken."""
    names = spoken().months
    return names[MONTHS.index(month)] if names else FULL_NAMES[month]


def short_month_name(month: str) -> str:
    names = spoken().short_months
    return names[MONTHS.index(month)] if names else month.capitalize()


def month_named(text: str) -> str:
    """`oct` for Oct, octo or October."""
    typed = text.strip().lower()
    for month, full_name in FULL_NAMES.items():
        if len(typed) >= 3 and full_name.lower().startswith(typed):
            return month
    raise InputError(f"'{text}' is not a month. Use jan, feb … dec.")


def year_from(first_month: str) -> tuple[str, ...]:
    start = MONTHS.index(first_month)
    return MONTHS[start:] + MONTHS[:start]
