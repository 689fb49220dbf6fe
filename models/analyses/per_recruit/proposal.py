"""Would it pay to catch them older? A closure's effect on yield and value per recruit."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ...basics.arrays import Floats
from .analysis import Traits, best_first_capture, capture_ages, f_at_slope, lifetime
from .cohort import Cohort

DRAWS = 120


@dataclass(frozen=True)
class Relative:
    """Shares of today's, as (draws, points). The first draw is the best estimate."""

    catch: Floats
    value: Floats
    biomass: Floats


@dataclass(frozen=True)
class Points:
    """Each runs over the draws."""

    name: str
    f01: Floats
    fmax: Floats
    best_age_for_catch: Floats
    best_age_for_value: Floats


@dataclass(frozen=True)
class Verdict:
    today: float  # the age at first capture
    proposed: float
    fishing: float
    priced_by_size: bool
    change: Relative  # under the proposal
    ages: Floats
    by_age: Relative
    fishings: Floats
    by_fishing: Relative  # at today's age
    by_fishing_proposed: Relative
    points: tuple[Points, ...]

    @property
    def p_pays(self) -> float:
        return float(np.mean(self.change.value > 1 + 1e-9))


def weigh(cohorts: Sequence[Cohort], proposed: float, fishing: float) -> Verdict:
    """The cohorts are added up. `fishing` holds with the proposal and without it."""
    traits = [Traits.drawn(cohort, DRAWS) for cohort in cohorts]

    def total(f: Floats | float, first_capture: Floats | float | None) -> Floats:
        each = (lifetime(c, f, first_capture, t) for c, t in zip(cohorts, traits, strict=True))
        return np.sum([list(vars(made).values()) for made in each], axis=0)

    now = np.maximum(total(fishing, None), 1e-300)
    ages = np.union1d(capture_ages(cohorts[0])[::2], [cohorts[0].first_capture, proposed])
    most = max(2 * fishing, 2 * cohorts[0].natural_mortality)
    fishings = np.union1d(np.linspace(0, most, 25), [fishing])
    points = (
        Points(
            cohort.name,
            f_at_slope(cohort, 0.1, drawn)[:, 0],
            f_at_slope(cohort, 0, drawn)[:, 0],
            *best_first_capture(cohort, fishing, drawn),
        )
        for cohort, drawn in zip(cohorts, traits, strict=True)
    )
    return Verdict(
        today=cohorts[0].first_capture,
        proposed=proposed,
        fishing=fishing,
        priced_by_size=any(len(cohort.prices) > 1 for cohort in cohorts),
        change=Relative(*total(fishing, proposed) / now),
        ages=ages,
        by_age=Relative(*total(fishing, ages) / now),
        fishings=fishings,
        by_fishing=Relative(*total(fishings, None) / now),
        by_fishing_proposed=Relative(*total(fishings, proposed) / now),
        points=tuple(points),
    )
