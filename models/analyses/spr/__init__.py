"""Spawning potential (SPR) from the lengths in a catch (Hordyk and others 2016).

`classes` regroups the lengths, `steady_state` holds the equations, `fitting` fits them, `ranges`
refits them at other biologies, `checks` tests their assumptions, and `analysis` joins those.
`table` fits the samples of a closed loop.
"""

from .analysis import RECORD, LengthEstimate, YearFit, estimate, todays_sample
from .checks import USUAL_LEVELS
from .ranges import Draws
from .steady_state import logistic

__all__ = [
    "RECORD",
    "USUAL_LEVELS",
    "Draws",
    "LengthEstimate",
    "YearFit",
    "estimate",
    "logistic",
    "todays_sample",
]
