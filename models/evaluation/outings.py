"""How a sector that has no costs fares, such as anglers: its trips, and what they keep."""

from dataclasses import dataclass

from ..assessments.status import Status
from ..basics.arrays import Floats
from ..fishery import Fishery, Sector
from .course import Course
from .performance import Area, Performance


@dataclass(frozen=True)
class Outings:
    """Each figure is by year, in the middle future, beside the status quo's."""

    sector: Sector
    effort: Course  # as a share of today's
    landings: Course
    kept_per_trip: Course | None  # in animals, if a trip's catch is known


def outings_of(
    fishery: Fishery, status: Status, own: Performance, usual: Performance
) -> dict[int, Outings]:
    """By the sector's place. Only those whose trips are stated, unless the sizes are known."""
    division, found = fishery.division, {}

    def landed(area: Area) -> Floats:
        by_year = area.landings_by_year or area.catch_by_year
        assert by_year, "every sector has its catch by year"
        return by_year.median

    for place, sector in enumerate(fishery.sectors):
        ours, theirs = own.sectors[place], usual.sectors[place]
        today = status.effort / division.managed_effort * division.effort[place].sum()
        applies = not sector.set_aside and (sector.trips or "mean_size" in own.by_year)
        if not (applies and today and ours.effort_by_year and theirs.effort_by_year):
            continue
        kept = None
        if ours.kept_per_trip and theirs.kept_per_trip:
            kept = Course(own.years, ours.kept_per_trip.median, theirs.kept_per_trip.median)
        effort = (each.median / today for each in (ours.effort_by_year, theirs.effort_by_year))
        landings = Course(own.years, landed(ours), landed(theirs))
        found[place] = Outings(sector, Course(own.years, *effort), landings, kept)
    return found
