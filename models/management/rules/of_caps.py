"""Rules that give a share of the caps, from the stock level or from the catch rate."""

import numpy as np

from ...basics.arrays import Floats
from ...basics.figures import rounded
from ...basics.language import (
    noted,
)
from ...levers import POINTS, as_text, points_of
from .rule import Limit, Rule, Seen, Setting, Start, between, rule_lever


def _indicator(seen: Seen, reads_stock: bool) -> Floats:
    if reads_stock:
        return 100 * seen.stock_level()
    return seen.step("Newest index", seen.mean_index(), "index")


def ramp(seen: Seen, start: Start) -> Limit:
    """Share = clip((indicator − that at the limit) / (that at the target − that at the limit))."""
    now = _indicator(seen, start.reads_stock)
    low, high = start.indicator_at(start.limit), start.indicator_at(start.target)
    for name, value in (("limit", low), ("target", high)):
        if start.reads_stock:
            seen.step(f"The same, at the {name}", value / 100, "share")
        else:
            seen.step(f"The same, at the {name}", value, "index")
    return Limit(share=seen.step("Share of the cap", between(now, low, high), "share"))


def table(seen: Seen, start: Start, table: str) -> Limit:
    """Straight lines between the points, and level beyond the ends."""
    across, percents = np.transpose(points_of(table))
    share = np.interp(_indicator(seen, start.reads_stock), across, percents) / 100
    return Limit(share=seen.step("Share of the cap, from the table", share, "share"))


def _usual_table(start: Start) -> str:
    low, high = (as_text(rounded(start.indicator_at(e))) for e in (start.limit, start.target))
    return f"{low}:0,{high}:100"


RAMP = Rule(
    ramp,
    noted("Ramp: cap follows the catch rate"),
    "No fishing at the limit, and the whole cap at the target.",
    reads_either=True,
    sets="share",
    window=0,
    # Translators: the name of a harvest control rule.
    name=noted("ramp"),
)
_POINTS = rule_lever(
    "Points of the rule",
    "The share of the cap that may be fished at each level of the indicator.",
    control="points",
    type=POINTS,
)
TABLE = Rule(
    table,
    noted("Draw your own"),
    "The share of the cap follows the line that you draw.",
    prefix="rule",
    settings={"table": Setting(_POINTS, _usual_table, tuned=True)},
    reads="stock",
    reads_either=True,
    sets="share",
    # Translators: the name of a harvest control rule.
    name=noted("drawn"),
)
