"""Effort by area, as text: `1:8644,2:0`."""

import math
from collections.abc import Mapping

from ..errors import InputError
from ..levers import UNBOUNDED, as_text


def by_area(text: str) -> dict[str, float]:
    efforts = {}
    for part in text.lower().split(","):
        area, _, amount = (piece.strip() for piece in part.partition(":"))
        try:
            effort = 0.0 if amount == "nil" else float(amount)
        except ValueError:
            effort = math.nan
        if not 0 <= effort < UNBOUNDED or area in efforts:
            raise InputError(
                f"effort_by_area: '{part[:40]}' cannot be used. Write AREA:EFFORT once for each "
                "area, with no thousands mark, as in 1:8644,2:0."
            )
        efforts[area] = effort
    return efforts


def area_text(efforts: Mapping[str, float]) -> str:
    return ",".join(f"{area}:{as_text(float(effort))}" for area, effort in efforts.items())


def shared_out(text: str, total: float) -> dict[str, float]:
    """The same split, of another total."""
    efforts = by_area(text)
    scale = total / (sum(efforts.values()) or math.inf)
    return {area: round(effort * scale, 6) for area, effort in efforts.items()}


def area_levers(efforts: Mapping[str, float]) -> dict[str, str | float]:
    """The levers that fish exactly these efforts."""
    return {"effort_by_area": area_text(efforts), "effort_cap": float(sum(efforts.values()))}
