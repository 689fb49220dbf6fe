"""This season's weeks, as they stand in an address: `catch:effort;catch:effort`."""

import math
import re
from dataclasses import dataclass

import numpy as np

from models.assessments.in_season import Weeks

from .numbers import decimal_mark, parse_number

_WILDEST_RATIO = 8  # a week's figure this far above every other week's is a slip of the keyboard
_THOUSANDFOLD = 300  # a fall like this is 1.400 meant as 1,400


@dataclass(frozen=True)
class TypedWeeks:
    weeks: Weeks  # those before the first that cannot be used
    faults: dict[tuple[int, int], str]  # by week and column, both from 0


def read_weeks(text: str, most_weeks: int, most_catch: float, most_effort: float) -> TypedWeeks:
    """A later week depends on the effort before it, so it waits until an earlier one is mended."""
    rows = [
        [cell.strip() for cell in (*row.split(":", 1), "")[:2]]
        for row in text.split(";")[:most_weeks]
    ]
    while rows and not any(rows[-1]):
        rows.pop()
    mark = decimal_mark((cell for row in rows for cell in row), "the weeks", ",")[0]
    faults, values = {}, np.zeros((len(rows), 2))
    for week, row in enumerate(rows):
        for column, (cell, name, most) in enumerate(
            zip(row, ("catch", "effort"), (most_catch, most_effort), strict=True)
        ):
            value = parse_number(cell, mark)
            if value is None or value < 0:
                faults[week, column] = f"its {name}, '{cell[:20]}', is not a number such as 1234.5"
            elif math.isnan(value):
                faults[week, column] = f"its {name} is blank: write 0 if there was none"
            elif value > most:
                faults[week, column] = (
                    f"its {name}, {cell[:20]}, is too large to believe: check the unit"
                )
            else:
                values[week, column] = value
        if values[week, 0] > 0 and values[week, 1] == 0:
            faults.setdefault((week, 1), "it has a catch but no effort")
    rates = np.divide(values[:, 0], values[:, 1], out=np.zeros(len(rows)), where=values[:, 1] > 0)
    for week in range(1, len(rows)):
        if 0 < _WILDEST_RATIO * rates[:week].max() < rates[week]:
            faults.setdefault(
                (week, 0), "its catch rate is far above every earlier week's: check both figures"
            )
        is_pointed = re.fullmatch(r"[1-9]\d*\.\d{3}", rows[week][0])
        if is_pointed and 0 < _THOUSANDFOLD * rates[week] < rates[week - 1]:
            faults.setdefault(
                (week, 0), f"its catch, {rows[week][0][:20]}, is tiny: write no point for thousands"
            )
    usable = min((week for week, _ in faults), default=len(rows))
    return TypedWeeks(Weeks(values[:usable, 0], values[:usable, 1]), faults)
