"""The levers of a fishery that has several stocks, and how their text is read."""

import math
import re
from collections.abc import Callable
from functools import lru_cache, partial
from typing import NamedTuple

from pydantic import BaseModel

from .basics.language import (
    noted,
)
from .basics.names import id_of
from .errors import InputError
from .features import STOCK_RULES, STOCKS
from .levers import UNBOUNDED, Lever, LeverType, as_text, share_in
from .management.rules import RULES

WAYS_OF_STOPPING = {
    "first": noted("At its first quota"),
    "last": noted("At its last quota"),
    "never": noted("Never: it fishes as it has"),
}
QUOTA_RULES = ("fixed", *(name for name, rule in RULES.items() if rule.sets_catch))


class StockStep(NamedTuple):
    stock: str  # its id, or blank for all
    year: int | None
    level: str


@lru_cache(maxsize=128)
def stock_steps_of(text: str) -> tuple[StockStep, ...]:
    """`[STOCK:][YEAR:]VALUE`, joined by commas."""

    def step(part: str) -> StockStep:
        *names, level = (piece.strip() for piece in part.split(":"))
        is_dated = bool(names) and len(names[-1]) == 4 and names[-1].isdigit()
        year = int(names.pop()) if is_dated else None
        name = ":".join(names)
        return StockStep(id_of(name) or name, year, level.lower())

    return () if text.strip().lower() in ("", "none") else tuple(map(step, text.split(",")))


def _by_stock(read: Callable[[str], str], form: str, has_years: bool = False) -> LeverType:
    def parse(lever: Lever, text: str) -> str:
        steps: dict[tuple[str, str], str] = {}
        for stock, year, level in stock_steps_of(text):
            try:
                if (key := (stock, str(year or ""))) in steps or (year and not has_years):
                    raise ValueError
                steps[key] = read(level)
            except (ValueError, InputError):
                typed = ":".join(filter(None, (*key, level)))
                raise InputError(f"'{typed[:40]}' cannot be used. Write {form}.") from None
        if re.search(r"[0-9],[0-9]{3}(,|$)", text):
            raise InputError(f"'{text[:40]}' cannot be used. Write {form}.")
        parts = (":".join([*filter(None, key), steps[key]]) for key in sorted(steps))
        return ",".join(parts) or "none"

    return LeverType(parse, lambda _: f"none, or {form}")


def _within(text: str, most: float) -> str:
    if not (math.isfinite(number := float(text)) and 0 <= number <= most):
        raise ValueError
    return as_text(number + 0.0)


def _quota(text: str) -> str:
    if text.endswith("%"):
        return f"{as_text(round(100 * share_in(text), 9))}%"
    return text if text == "none" else _within(text, UNBOUNDED)


def _rule(text: str) -> str:
    return QUOTA_RULES[QUOTA_RULES.index(text)]


_of_stocks = partial(Lever, group="stocks", needs=(STOCKS,), decision=True)


class MixedLevers(BaseModel):
    quota: str = _of_stocks(
        noted("Quotas"),
        noted(
            "Each stock's catch limit, discards included. Fleets keep their shares of it. A stock "
            "that is not named keeps the quota in force."
        ),
        unit=noted("{catch} a year"),
        control="quotas",
        type=_by_stock(
            _quota,
            "STOCK:VALUE, STOCK:-15% or STOCK:YEAR:VALUE, once for each, joined by commas and with "
            "no thousands mark",
            has_years=True,
        ),
    ).starting_at("none")
    stop_at: str = _of_stocks(
        noted("When a fleet stops"),
        noted(
            "At the first quota that it fills, as the law usually has it; at its last; at one "
            "stock's; or never. Any catch over a quota dies, and earns nothing."
        ),
        choices=WAYS_OF_STOPPING,
        control="stopping",
        type=LeverType(
            lambda _, text: id_of(text) or text, lambda _: "first, last, never or a stock's name"
        ),
    ).starting_at("first")
    avoidance: str = _of_stocks(
        noted("Avoidance"),
        noted(
            "How much less of a stock the same effort catches, by better gear or by moving on. It "
            "is taken to cost nothing."
        ),
        unit="%",
        control="avoidance",
        type=_by_stock(
            lambda text: _within(text.removesuffix("%"), 100),
            "STOCK:PERCENT, from 0 to 100, once for each and joined by commas",
        ),
        affects="equilibrium",
    ).starting_at("none")
    stock_rule: str = _of_stocks(
        noted("Each stock's rule"),
        "The harvest rule that sets a stock's quota each year, in place of its own.",
        control="stock rules",
        type=_by_stock(_rule, f"STOCK:RULE, joined by commas, from: {', '.join(QUOTA_RULES)}"),
        needs=(STOCKS, STOCK_RULES),
    ).starting_at("none")
    most_effort_percent: float = _of_stocks(
        noted("Most that a fleet could fish"),
        "With no effort cap, a fleet goes after its quotas up to this share of its usual effort.",
        unit="%",
        limits=(100, 2000),
        slider=(100, 500, 10),
        decision=False,
    ).starting_at(300.0)
