"""The equilibrium method (Haddon, 11.2), kept only as a caution.

It takes each year's catch rate for the lasting one at that effort. In a stock that is being fished
down, that overstates what is safe.
"""

from dataclasses import dataclass

import numpy as np

from ..basics.arrays import Floats


@dataclass(frozen=True)
class EquilibriumLine:
    """Catch / effort = intercept + slope × effort."""

    intercept: float
    slope: float

    @property
    def effort_msy(self) -> float:
        """−a / 2b."""
        return -self.intercept / (2 * self.slope)

    @property
    def msy(self) -> float:
        """−a² / 4b."""
        return self.intercept * self.effort_msy / 2


def equilibrium_line(catch: Floats, effort: Floats | None) -> EquilibriumLine | None:
    """None without three different efforts, or where the catch rate does not fall with effort."""
    if effort is None or len(set(effort[fished := effort > 0])) < 3:
        return None
    slope, intercept = np.polyfit(effort[fished], catch[fished] / effort[fished], 1)
    return EquilibriumLine(float(intercept), float(slope)) if slope < 0 else None
