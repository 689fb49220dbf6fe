"""What a lever is: one declaration that drives parsing, checking, the screen and the docs."""

import math
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import lru_cache
from types import EllipsisType
from typing import Any, Literal, NamedTuple

from pydantic import Field

from .basics.language import noted
from .errors import InputError

# Translators: of the size of the stock with no fishing. It must begin with "% ".
OF_UNFISHED = noted("% of unfished")
CHANGE = noted("% change")  # the unit of a lever that rises or falls from today's
LeverValue = float | int | str | None
Group = Literal[
    "stocks",
    "main",
    "sizes",
    "zones",
    "rules",
    "strategy",
    "fleet",
    "costs",
    "outlook",
    "hypothesis",
]
Control = Literal[
    "number",
    "money",
    "calendar",
    "areas",
    "sectors",
    "months",
    "events",
    "points",
    "shares",
    "prices",
    "quotas",
    "stopping",
    "avoidance",
    "stock rules",
]
# The first thing that a lever changes. All that comes after it in this list changes too.
Affects = Literal["equilibrium", "stock", "rule", "money", "judging"]


class LeverType(NamedTuple):
    """How a lever's text is read, and what may be written."""

    parse: Callable[["Lever", str], LeverValue]
    allowed: Callable[["Lever"], str]


def _number(lever: "Lever", text: str) -> float | None:
    if lever.optional and text.lower() in ("none", ""):
        return None
    try:
        number = float(text.replace("−", "-"))
    except ValueError:
        number = math.nan
    fits = lever.limits is not None and lever.limits[0] <= number <= lever.limits[1]
    if not fits or (lever.whole and not number.is_integer()):
        shown = text if len(text) <= 40 else text[:40] + "…"
        raise InputError(f"'{shown}' is not allowed. Use {lever.allowed()}.")
    return int(number) if lever.whole else number + 0.0  # adding nil turns −0 into 0


def _level(lever: "Lever", text: str) -> LeverValue:
    return text.lower() if text.lower() in lever.choices else _number(lever, text)


def share_in(text: str) -> float:
    """`85%` and `-15%` are both 0.85, and `+15%` is 1.15."""
    figure = "".join(text.split()).removesuffix("%").replace("−", "-")
    try:
        share = float(figure) / 100 + figure.startswith(("+", "-"))
    except ValueError:
        share = math.nan
    if not 0 <= share < UNBOUNDED:
        raise InputError(
            f"'{text[:40]}' is not a share. Write one like 85%, or a change like -15% or +15%."
        )
    return share


def _rate(lever: "Lever", text: str) -> LeverValue:
    return (
        f"{as_text(round(100 * share_in(text), 9))}%" if text.endswith("%") else _level(lever, text)
    )


def _rates(lever: "Lever", text: str) -> LeverValue:
    return _steps(lever, text, _rate) if ":" in text else _rate(lever, text or "none")


def _steps(lever: "Lever", text: str, read: Callable[["Lever", str], LeverValue] = _level) -> str:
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
            steps[int(year)] = read(lever, level)
        except InputError:
            allowed = _one_of(lever, *lever.also)
            raise InputError(f"'{level[:40]}' in {year} is not allowed. Use {allowed}.") from None
    return ",".join(f"{year}:{as_text(level)}" for year, level in steps.items())


def _schedule(lever: "Lever", text: str) -> LeverValue:
    return _steps(lever, text) if ":" in text else _level(lever, text)


def _by_sector(lever: "Lever", text: str) -> LeverValue:
    """Those for every sector come first, and then each sector's, in the order of their years."""
    if ":" not in text and "," not in text:
        return _level(lever, text)
    steps: dict[tuple[str, str], LeverValue] = {}
    for part in "".join(text.lower().split()).split(","):
        stated = re.fullmatch("(?:(?![0-9]{4}:[^:]+$)([a-z0-9_]+):)?(?:([0-9]{4}):)?([^:]+)", part)
        if not stated or (key := (stated[1] or "", stated[2] or "")) in steps:
            raise InputError(
                f"'{part[:40]}' cannot be used. Write VALUE, SECTOR:VALUE, YEAR:VALUE or "
                "SECTOR:YEAR:VALUE, each once, with commas between them and a point for decimals."
            )
        steps[key] = _level(lever, stated[3])
    return ",".join(":".join([*filter(None, key), as_text(steps[key])]) for key in sorted(steps))


def _prices(lever: "Lever", text: str) -> str | None:
    if text.lower() in ("none", ""):
        return None
    return ",".join(":".join(map(as_text, each)) for each in prices_of(text))


def _events(lever: "Lever", text: str) -> str:
    return "none" if text.lower() in ("none", "") else _steps(lever, text)


def _points(lever: "Lever", text: str) -> str | None:
    if text.lower() in ("none", ""):
        return None
    return ",".join(":".join(map(as_text, point)) for point in points_of(text))


def _one_of(lever: "Lever", *others: str) -> str:
    options = list(lever.choices)
    if lever.optional:
        options.append("none")
    if lever.limits:
        options.append(lever.allowed_numbers())
    *first, last = [*options, *others]
    return f"{', '.join(first)} or {last}" if first else last


def written_as(form: str) -> LeverType:
    """For text that only the fishery can make sense of."""
    return LeverType(lambda lever, text: "".join(text.lower().split()) or "none", lambda _: form)


LEVEL = LeverType(_level, _one_of)  # a number, or one of its choices
SCHEDULE = LeverType(_schedule, lambda lever: _one_of(lever, *lever.also, "YEAR:VALUE steps"))
RATES = LeverType(
    _rates, lambda lever: _one_of(lever, "a share of today's such as 80%", "YEAR:VALUE steps")
)
EVENTS = LeverType(
    _events, lambda lever: f"none, or YEAR:PERCENT joined by commas, each {lever.allowed_numbers()}"
)
BY_SECTOR = LeverType(
    _by_sector, lambda lever: _one_of(lever, "YEAR:VALUE steps", "SECTOR:VALUE, joined by commas")
)
PRICES = LeverType(_prices, lambda _: "none, or LENGTH:PRICE joined by commas, as in 30:4,45:6")
POINTS = LeverType(
    _points, lambda _: "INDICATOR:PERCENT points joined by commas, such as 20:0,40:100"
)


@dataclass(frozen=True, eq=False)
class Lever:
    """A decision is what managers choose. Any other lever is an assumption about the world, which
    the status quo shares, so that a comparison shows the decision alone.
    """

    label: str
    help: str
    group: Group
    unit: str = ""  # may name a field of the fishery's Units, as "{effort} a year"
    limits: tuple[float, float] | None = None
    slider: tuple[float, float, float] | None = None  # the usual range, and its step
    choices: Mapping[str, str] = field(default_factory=dict)  # value -> label
    choices_need: Mapping[str, tuple[str, ...]] = field(default_factory=dict)  # value -> features
    control: Control = "number"
    scales: str = ""  # the cost that it changes by a percentage, as named in the fishery's Costs
    whole: bool = False
    optional: bool = False
    decision: bool = False
    type: LeverType = LEVEL
    needs: tuple[str, ...] = ()  # features of the operating model
    affects: Affects = "stock"
    tidy: Callable[[str, Any], str] | None = None  # checks its text against a fishery
    also: tuple[str, ...] = ()  # ways to give it, which are turned into numbers before it is parsed
    of_effort: bool = False  # a fishery that is managed by catch shows it only once it is set
    leads: bool = False  # it comes first in its group
    subject: str = ""  # what a change is of, such as "fuel cost"
    phrases: Mapping[str, str] = field(default_factory=dict)  # value -> its words in a sentence

    @property
    def scheduled(self) -> bool:
        return self.type is SCHEDULE

    @property
    def unit_of_one(self) -> str:
        """Whole things are counted, as in 1 year and 2 years."""
        return self.unit.removesuffix("s") if self.whole else self.unit

    def starting_at(self, default: LeverValue | EllipsisType = ...) -> Any:
        """As a field of a Scenario."""
        info: Any = Field(default)
        info.metadata.append(self)
        return info

    def parse(self, raw: object) -> LeverValue:
        return self.type.parse(self, "none" if raw is None else str(raw).strip())

    def allowed_numbers(self) -> str:
        low, high = self.limits or (0, 0)
        span = f"from {as_text(low)} to {as_text(high)}" if high < UNBOUNDED else "of 0 or more"
        return f"a {'whole ' if self.whole else ''}number {span}"

    def allowed(self) -> str:
        return self.type.allowed(self)


UNBOUNDED = 1e15
_MOST_POINTS = 12


@lru_cache(maxsize=64)
def points_of(text: str) -> tuple[tuple[float, float], ...]:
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
    return tuple(points)


@lru_cache(maxsize=64)
def prices_of(text: str) -> tuple[tuple[float, float], ...]:
    """`30:4,45:6`: the price from each length up. Anything shorter fetches the first."""
    prices: list[tuple[float, float]] = []
    for part in text.split(","):
        try:
            length, price = (float(each) + 0.0 for each in part.split(":"))
        except ValueError:
            length = price = math.nan
        is_in_order = not prices or length > prices[-1][0]
        if not (0 <= length < UNBOUNDED and 0 < price < UNBOUNDED and is_in_order):
            raise InputError(
                f"'{part.strip()[:40]}' cannot be used. Write LENGTH:PRICE, with each length "
                "longer than the last and each price above 0, as in 30:4,45:6."
            )
        prices.append((length, price))
    if not 2 <= len(prices) <= _MOST_POINTS:
        raise InputError(f"give from 2 to {_MOST_POINTS} prices, as in 30:4,45:6.")
    return tuple(prices)


def as_text(value: LeverValue) -> str:
    """A value as it stands in an address. `Lever.parse` reads it back exactly."""
    if value is None:
        return "none"
    return repr(float(value)).removesuffix(".0") if isinstance(value, float) else str(value)
