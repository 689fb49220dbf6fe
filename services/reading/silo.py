"""Daily weather from SILO, the Queensland Government's service: as CSV, or in its text layouts.

A file may hold every day since 1889 and dozens of measures, so only its dates and rain are read.
"""

import csv
import re

from models.basics.tables import Columns
from models.errors import InputError

from .numbers import cell_value

DATE, RAIN = "YYYY-MM-DD", "daily_rain"
_OPENING = 30_000  # bytes, which hold any notes above the names
# The text layouts have a line of units under their names.
_NAMES = re.compile(
    rb"(?m)^(?:(?=[^\n]*YYYY-MM-DD)(?=[^\n]*daily_rain)[^\n]*,[^\n]*"
    rb"|Date\s[^\n]*\bRain\b[^\n]*(?=\n\s*\(yyyymmdd\)))"
)


def is_silo(content: bytes) -> bool:
    return bool(_NAMES.search(content, 0, _OPENING))


def silo_columns(name: str, content: bytes) -> Columns:
    found = _NAMES.search(content, 0, _OPENING)
    assert found, "only SILO's files are given"
    lines = content[found.start() :].decode("utf-8-sig", errors="replace").splitlines()
    is_csv = "," in lines[0]
    names, *rows = csv.reader(lines) if is_csv else map(str.split, [lines[0], *lines[2:]])
    names = [each.strip() for each in names]
    try:
        date, rain = map(names.index, (DATE, RAIN) if is_csv else ("Date", "Rain"))
    except ValueError:
        raise InputError(f"{name} needs columns called {DATE} and {RAIN}. Rename them.") from None
    rows = [row for row in rows if "".join(row).strip() and not row[0].startswith("#")]
    if not rows:
        raise InputError(f"{name} has no days under its names. Download it again.")
    if short := next((row for row in rows if len(row) <= max(date, rain)), None):
        raise InputError(f"{name} is cut short at '{' '.join(short)[:40]}'. Download it again.")
    days = (re.sub(r"^(\d{4})(\d\d)(\d\d)$", r"\1-\2-\3", row[date].strip()) for row in rows)
    return {DATE: tuple(days), RAIN: tuple(cell_value(row[rain].strip()) for row in rows)}
