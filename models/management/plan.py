"""What managers have set down for each year, before any rule or trigger."""

from dataclasses import dataclass

import numpy as np

from ..basics.arrays import Flags, Floats, Indices
from ..fishery import Fishery
from ..levers import LeverValue
from ..scenario import Scenario
from .closures import closed_by_year, closures_in


def yearly_growth(percent: float, lasting: int, years: int) -> Floats:
    """(1 + percent/100)^y for y = 1, 2 …, held once y reaches `lasting`."""
    return (1 + percent / 100) ** np.minimum(np.arange(1.0, years + 1), lasting)


@dataclass(frozen=True)
class Plan:
    effort: Floats  # (years, regions)
    catch: Floats  # by year; infinite with no catch cap
    closed: Flags  # (years, periods, regions)

    @classmethod
    def of(
        cls,
        scenario: Scenario,
        fishery: Fishery,
        years: Indices,
        usual_cap: LeverValue,
        split: Floats,
        last: tuple[Floats, float],
    ) -> "Plan":
        """level[y] = cap[y] + (last year's − cap[y]) × max(0, 1 − y / phase-in years).

        `split` is each region's share of the effort cap. `last` is that year's effort by region,
        and its catch.
        """
        to_go = np.maximum(1 - np.arange(1, len(years) + 1) / max(scenario.phase_in_years, 1), 0)
        used = scenario.by_year("effort_cap", fishery, years, usual_cap) * scenario.cap_used_percent
        effort, catch = (
            np.outer(used / 100, split),
            scenario.by_year("catch_cap", fishery, years, None),
        )
        return cls(
            effort=effort + (last[0] - effort) * to_go[:, None],
            catch=catch + np.where(np.isfinite(catch), last[1] - catch, 0) * to_go,
            closed=closed_by_year(closures_in(scenario.closures, fishery), years),
        )
