"""What managers have set down for each year, before any rule or trigger."""

from dataclasses import dataclass

import numpy as np

from ..basics.arrays import Floats
from ..scenario import Scenario


def yearly_growth(percent: float, lasting: int, years: int) -> Floats:
    """(1 + percent/100)^y for y = 1, 2 …, held once y reaches `lasting`."""
    return (1 + percent / 100) ** np.minimum(np.arange(1.0, years + 1), lasting)


@dataclass(frozen=True)
class Plan:
    effort: Floats  # (years, regions)
    catch: Floats  # by year; infinite with no catch cap

    @classmethod
    def of(
        cls, scenario: Scenario, split: Floats, last_effort: Floats, last_catch: float, years: int
    ) -> "Plan":
        """level[y] = cap + (last year's − cap) × max(0, 1 − y / phase-in years).

        `split` is each region's share of the effort cap.
        """
        to_go = np.maximum(1 - np.arange(1, years + 1) / max(scenario.phase_in_years, 1), 0)
        effort, cap = scenario.planned_effort * split, scenario.catch_cap
        return cls(
            effort=effort + (last_effort - effort) * to_go[:, None],
            catch=np.full(years, np.inf) if cap is None else cap + (last_catch - cap) * to_go,
        )
