"""A sector that has no costs, in words: its trips and what they keep, in the place of profit."""

from models.basics.figures import number, percent
from models.evaluation.course import Course
from models.evaluation.outings import Outings


def trips(outings: Outings, share: float, unit: str = " trips") -> str:
    """A number, if today's is known."""
    if outings.sector.trips:
        return f"{number(share * outings.sector.trips, 2)}{unit}"
    return f"{percent(share)} of today's{unit}"


def mean_trips(outings: Outings, unit: str = " trips") -> str:
    return trips(outings, float(outings.effort.own.mean()), unit)


def mean_kept(kept: Course, unit: str = " kept a trip") -> str:
    own, usual = (number(each.mean(), 2) for each in (kept.own, kept.usual))
    return f"{own}{unit}" + ("" if own == usual else f", against {usual}")


def on_average(outings: Outings) -> list[str]:
    kept = outings.kept_per_trip
    return [mean_trips(outings), *([mean_kept(kept)] if kept else [])]
