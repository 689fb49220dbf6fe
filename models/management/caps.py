"""Each year's caps: the phase-in, and the ramp rule."""

from dataclasses import dataclass

import numpy as np

from ..basics.arrays import Floats
from ..basics.figures import exact
from ..errors import InputError
from ..scenario import Scenario

_MOST_EFFORT_RATIO = 20  # a cap past this many times the record is a slip of the keyboard


def check_effort_cap(scenario: Scenario, record: float, unit: str) -> None:
    if scenario.effort_cap > (most := _MOST_EFFORT_RATIO * record):
        raise InputError(
            f"effort_cap: {exact(scenario.effort_cap)} is far beyond anything in the record. "
            f"Use 0 to {exact(most)} {unit}."
        )


def yearly_growth(percent: float, horizon: int, years: int) -> Floats:
    """(1 + percent/100)^y for y = 1, 2 …, held once y reaches the horizon."""
    return (1 + percent / 100) ** np.minimum(np.arange(1.0, years + 1), horizon)


@dataclass(frozen=True)
class Plan:
    """What the fleet may do in each year, before any rule or trigger."""

    effort: Floats
    catch: Floats  # infinite with no catch cap

    @classmethod
    def of(cls, scenario: Scenario, last_effort: float, last_catch: float, years: int) -> "Plan":
        """level[y] = cap + (last year's − cap) × max(0, 1 − y / phase-in years)."""
        to_go = np.maximum(1 - np.arange(1, years + 1) / max(scenario.phase_in_years, 1), 0)
        effort, cap = scenario.planned_effort, scenario.catch_cap
        return cls(
            effort=effort + (last_effort - effort) * to_go,
            catch=np.full(years, np.inf) if cap is None else cap + (last_catch - cap) * to_go,
        )


@dataclass(frozen=True)
class Ramp:
    """The harvest rule, with the catch rates that go with the limit and target stock levels."""

    rate_at_limit: float
    rate_at_target: float
    max_change_percent: float | None

    def share_of_cap(self, observed_rate: Floats, previous: Floats, planned: float) -> Floats:
        """clip((rate − rate at limit) / (rate at target − rate at limit), 0, 1).

        The effort that results stays within the largest change of the `previous` year's, but
        never passes the cap. After a year at nil it may rise by that share of the cap.
        """
        span = self.rate_at_target - self.rate_at_limit
        share = np.clip((observed_rate - self.rate_at_limit) / span, 0, 1)
        if self.max_change_percent is None or planned == 0:
            return share
        change, before = self.max_change_percent / 100, previous / planned
        highest = np.where(before > 0, before * (1 + change), change)
        return np.minimum(np.clip(share, before * (1 - change), highest), 1)
