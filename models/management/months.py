"""Moving a fleet's effort among the months (Courtney et al. 2014, 17.3.5)."""

import math
from typing import NamedTuple

import numpy as np

from ..basics.arrays import Floats, over
from ..basics.months import MONTHS
from ..errors import InputError
from ..fishery import Fishery, Season
from ..levers import as_text

STRONGEST = 3


class Peak(NamedTuple):
    month: float  # 1 is the middle of January
    strength: float

    @property
    def name(self) -> str:
        return MONTHS[round(self.month - 1) % 12]


def peaks_in(text: str, fishery: Fishery) -> dict[str, Peak]:
    """`all:6:0.8,4:5.5:1`, by region."""
    peaks: dict[str, Peak] = {}
    for part in [] if text == "none" else text.split(","):
        region, *figures = part.split(":")
        try:
            peak = Peak(*map(float, figures))
        except (TypeError, ValueError):
            peak = Peak(math.nan, math.nan)
        if not (0.5 <= peak.month <= 12.5 and 0 <= peak.strength <= STRONGEST):
            raise InputError(
                f"effort_by_month: '{part[:40]}' is not a peak. Write REGION:MONTH:STRENGTH, with "
                f"a month from 1 to 12 and a strength from 0 to {STRONGEST}, as in all:6:0.8."
            )
        if region not in (known := ("all", *fishery.region_ids)):
            raise InputError(
                f"effort_by_month: there is no region '{region[:40]}'. Choose from: "
                f"{', '.join(dict.fromkeys(known))}."
            )
        peaks |= dict.fromkeys(fishery.region_ids if region == "all" else [region], peak)
    return peaks


def peaks_text(peaks: dict[str, Peak]) -> str:
    def written(peak: Peak) -> str:
        month = (peak.month - 0.5) % 12 + 0.5
        return f"{as_text(round(month, 1))}:{as_text(round(peak.strength, 2))}"

    if len(alike := set(map(written, peaks.values()))) == 1:
        return f"all:{alike.pop()}"
    return ",".join(f"{region}:{written(peak)}" for region, peak in peaks.items())


def gathered(usual: Floats, season: Season, month: Floats, strength: Floats) -> Floats:
    """share[t] ∝ exp(κ cos(2π (t − μ) / 12)), in the periods that are fished at all.

    Each region keeps its share of the year. `usual` is (periods, regions), μ and κ are
    (regions, runs), and the result has all three axes.
    """
    middle = (season.months_in_period + 1) / 2
    times = np.array([MONTHS.index(first) + middle for first in season.months])[:, None, None]
    shape = np.exp(strength * np.cos(2 * np.pi * (times - month) / 12)) * (usual > 0)[..., None]
    return np.asarray(over(shape, shape.sum(axis=0)) * usual.sum(axis=0)[:, None])


def pattern_in(text: str, fishery: Fishery, usual: Floats) -> Floats:
    """(periods, regions). A region that is not named keeps its usual months."""
    if not (peaks := peaks_in(text, fishery)):
        return usual
    month, strength = np.transpose([peaks.get(each, (1, 0)) for each in fishery.region_ids])
    moved = gathered(usual, fishery.season, month[:, None], strength[:, None])[..., 0]
    return np.where([each in peaks for each in fishery.region_ids], moved, usual)
