"""First and last years that a logbook covers only in part, whose totals are not a year's."""

import numpy as np

from ...basics.arrays import Floats, Indices

_NEIGHBOURS = 5  # years, to learn the season from
_STRAYS = 0.01  # of a year's rows, which may be misdated
_LEAST_MISSING = 0.05  # of a year's rows
_BY_CHANCE = 0.001


def part_years(year: Indices, time_of_year: Floats) -> list[int]:
    """Given each row's year, and when in that year it falls (NaN if that is not known)."""
    dated = np.isfinite(time_of_year)
    years = np.unique(year[dated]).tolist()
    if len(years) < 2:
        return []
    times = [time_of_year[dated & (year == each)] for each in years]
    starts_late = _stops_early(-times[0], [-each for each in times[1:][:_NEIGHBOURS]])
    ends_early = _stops_early(times[-1], times[:-1][-_NEIGHBOURS:])
    return [each for each, is_part in ((years[0], starts_late), (years[-1], ends_early)) if is_part]


def _stops_early(times: Floats, neighbours: list[Floats]) -> bool:
    """Every neighbouring year had much of its fishing still to come, and chance cannot explain it.

    So a season that always ends in June is whole, and so is a thin year of a few rows.
    """
    end = np.quantile(times, 1 - _STRAYS, method="inverted_cdf")
    missing = min(np.mean(each > end) for each in neighbours) - np.mean(times > end)
    return bool(missing > _LEAST_MISSING and (1 - missing) ** len(times) < _BY_CHANCE)
