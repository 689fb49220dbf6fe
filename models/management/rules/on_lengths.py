"""A rule that needs nothing but the lengths in the catch."""

import numpy as np

from ...basics.language import (
    noted,
)
from ...features import MEASURED_LENGTHS
from .rule import Limit, Rule, Seen, setting


def towards_spr(seen: Seen, target: float, gain: float, far_gain: float) -> Limit:
    """Effort = the last limit × (1 + θ₁ r³ + θ₂ r), where r = SPR / target − 1."""
    assert seen.lengths and seen.last_effort is not None
    spr = seen.step("SPR, from the newest lengths", seen.lengths().spr, "share")
    gap = spr / seen.step("Target", target / 100, "share") - 1
    last = seen.step("Last limit above nil", seen.last_effort, "effort")
    multiplier = np.maximum(1 + far_gain * gap**3 + gain * gap, 0)
    return Limit(effort=last * seen.step("Multiplier", multiplier))


SPR = Rule(
    towards_spr,
    noted("Spawning potential (lengths)"),
    "Effort falls each year while the catch's lengths show less spawning potential (SPR) than the "
    "target, and rises while they show more. It moves gently, as lengths take years to answer.",
    "Hordyk and others (2015), as in DLMtool",
    "spr",
    {
        "target": setting(
            noted("Target SPR"),
            "Eggs for each recruit, over those with no fishing.",
            "%",
            40.0,
            (5, 95),
            True,
        ),
        "gain": setting(
            noted("Gain"), "How hard it answers to a gap from the target.", "", 0.05, (0, 2)
        ),
        "far_gain": setting(
            noted("Far gain"), "How much harder it answers to a wide gap.", "", 0.3, (0, 5)
        ),
    },
    reads="spr",
    sets="effort",
    needs=(MEASURED_LENGTHS,),
    window=0,
    most_change=(30, 30),
    name="SPR",
)
