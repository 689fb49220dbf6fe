"""A sector that has no costs, in words: its trips and what they keep, in the place of profit."""

from models.basics.figures import number, percent
from models.basics.language import say
from models.evaluation.course import Course
from models.evaluation.outings import Outings


def trips(outings: Outings, share: float, unit: str = " trips") -> str:
    """A number, if today's is known. With no `unit`, it is the figure alone."""
    if outings.sector.trips:
        count = number(share * outings.sector.trips, 2)
        return say("{count} trips", count=count) if unit else count
    if unit:
        return say("{share} of today's trips", share=percent(share))
    return say("{share} of today's", share=percent(share))


def mean_trips(outings: Outings, unit: str = " trips") -> str:
    return trips(outings, float(outings.effort.own.mean()), unit)


def mean_kept(kept: Course, unit: str = " kept a trip") -> str:
    own, usual = (number(each.mean(), 2) for each in (kept.own, kept.usual))
    said = say("{count} kept a trip", count=own) if unit else own
    return said if own == usual else say("{figure}, against {usual}", figure=said, usual=usual)


def on_average(outings: Outings) -> list[str]:
    kept = outings.kept_per_trip
    return [mean_trips(outings), *([mean_kept(kept)] if kept else [])]
