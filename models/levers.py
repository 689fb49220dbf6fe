"""What a lever is: one declaration that drives parsing, checking, the screen and the docs."""

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from types import EllipsisType
from typing import Any, Literal

from pydantic import Field

from .errors import InputError

LeverValue = float | int | str | None
Group = Literal["main", "zones", "rules", "strategy", "fleet", "costs", "outlook", "hypothesis"]
Control = Literal[
    "number", "money", "effort", "calendar", "areas", "sectors", "months", "events", "points"
]


@dataclass(frozen=True, eq=False)
class Lever:
    """A lever takes a number between `limits`, one of its `choices`, or either.

    A decision is what managers choose. Any other lever is an assumption about the world, which
    the status quo shares, so that a comparison shows the decision alone.
    """

    label: str
    help: str
    group: Group
    unit: str = ""  # may name a field of the fishery's Units, as "{effort} a year"
    limits: tuple[float, float] | None = None
    slider: tuple[float, float, float] | None = None  # the usual range, and its step
    choices: Mapping[str, str] = field(default_factory=dict)  # value -> label
    choices_needing_costs: tuple[str, ...] = ()
    control: Control = "number"
    scales: str = ""  # the cost that it changes by a percentage, as named in the fishery's Costs
    whole: bool = False
    optional: bool = False
    decision: bool = False
    scheduled: bool = False  # it also takes YEAR:VALUE steps

    @property
    def needs_costs(self) -> bool:
        return self.group in ("costs", "fleet")

    def starting_at(self, default: LeverValue | EllipsisType = ...) -> Any:
        """As a field of a Scenario."""
        info: Any = Field(default)
        info.metadata.append(self)
        return info

    def parse(self, raw: object) -> LeverValue:
        text = "none" if raw is None else str(raw).strip()
        if self.control in ("calendar", "areas", "sectors"):
            return text
        if self.control == "months":
            return "".join(text.lower().split()) or "none"
        if text.lower() in self.choices:
            return text.lower()
        if self.control == "points" and text.lower() not in ("none", ""):
            return ",".join(":".join(map(as_text, point)) for point in points_of(text))
        if self.control == "events" and text.lower() in ("none", ""):
            return "none"
        if self.control == "events" or (self.scheduled and ":" in text):
            return self._steps(text)
        return self._number(text)

    def _steps(self, text: str) -> str:
        steps: dict[int, LeverValue] = {}
        for part in text.split(","):
            year, colon, level = (piece.strip() for piece in part.partition(":"))
            if not (colon and level and re.fullmatch("[0-9]{1,4}", year)):
                raise InputError(
                    f"'{part.strip()[:40]}' is not a step. Write YEAR:VALUE, with a comma between "
                    "steps and no thousands mark."
                )
            if steps and int(year) <= max(steps):
                raise InputError(f"{year} comes after {max(steps)}. Give each year once, in order.")
            try:
                steps[int(year)] = self._number(level)
            except InputError:
                allowed = self.allowed_numbers() + " or none" * self.optional
                raise InputError(
                    f"'{level[:40]}' in {year} is not allowed. Use {allowed}."
                ) from None
        return ",".join(f"{year}:{as_text(level)}" for year, level in steps.items())

    def _number(self, text: str) -> float | None:
        if self.optional and text.lower() in ("none", ""):
            return None
        try:
            number = float(text.replace("−", "-"))
        except ValueError:
            number = math.nan
        fits = self.limits is not None and self.limits[0] <= number <= self.limits[1]
        if not fits or (self.whole and not number.is_integer()):
            shown = text if len(text) <= 40 else text[:40] + "…"
            raise InputError(f"'{shown}' is not allowed. Use {self.allowed()}.")
        return int(number) if self.whole else number + 0.0  # adding nil turns −0 into 0

    def allowed_numbers(self) -> str:
        low, high = self.limits or (0, 0)
        span = f"from {as_text(low)} to {as_text(high)}" if high < UNBOUNDED else "of 0 or more"
        return f"a {'whole ' if self.whole else ''}number {span}"

    def allowed(self) -> str:
        if self.control == "points":
            return "INDICATOR:PERCENT points joined by commas, such as 20:0,40:100"
        if self.control == "events":
            return f"none, or YEAR:PERCENT joined by commas, each {self.allowed_numbers()}"
        options = [*self.choices, *(["none"] if self.optional else [])]
        if self.limits:
            options += [self.allowed_numbers(), *["YEAR:VALUE steps"] * self.scheduled]
        return " or ".join(filter(None, [", ".join(options[:-1]), options[-1]]))


UNBOUNDED = 1e15
_MOST_POINTS = 12


def points_of(text: str) -> list[tuple[float, float]]:
    """`20:0,40:100`: each indicator with its percentage of the cap."""
    points: list[tuple[float, float]] = []
    for part in text.split(",")[:_MOST_POINTS]:
        try:
            across, percent = (float(each) + 0.0 for each in part.split(":"))
        except ValueError:
            across = percent = math.nan
        if not (0 <= across < UNBOUNDED and 0 <= percent <= 100):
            raise InputError(
                f"'{part.strip()[:40]}' is not a point. Write INDICATOR:PERCENT, with a percentage "
                "from 0 to 100, as in 20:0,40:100."
            )
        if points and across <= points[-1][0]:
            raise InputError(f"{as_text(across)} is out of order. Let each indicator be higher.")
        points.append((across, percent))
    if not 1 <= text.count(",") < _MOST_POINTS:
        raise InputError(f"give from 2 to {_MOST_POINTS} points, as in 20:0,40:100.")
    return points


def as_text(value: LeverValue) -> str:
    """A value as it stands in an address. `Lever.parse` reads it back exactly."""
    if value is None:
        return "none"
    return repr(value).removesuffix(".0") if isinstance(value, float) else str(value)
