"""How many boats there are, and how much they can fish in a period."""

from dataclasses import dataclass

import numpy as np

from ..basics.arrays import Flags, Floats
from ..basics.months import DAYS_IN, year_from
from ..fishery import Fishery
from .plan import Plan

_EFFORT_A_DAY = {"day": 1, "night": 1, "hour": 24}  # at most, by a word in the unit of effort
_NO_BOUND = 1e9  # times the usual
_TIMES_THE_BUSIEST = 2  # what a period can hold, where its days cannot be counted


@dataclass(frozen=True)
class Boats:
    """Each is (years, regions)."""

    staying: Floats  # today's, less any bought back
    fishing: Floats  # those, or else as many as the plan needs
    all_stay: bool
    bought_out: Flags  # by year alone: a buy-back leaves none of the plan's effort


def _boats_a_day(fishery: Fishery) -> Floats:
    """What each sector's share of a unit of the fleet's effort needs."""
    usual = fishery.stated_cost("days_per_boat").mean()
    days = [fishery.days_per_boat_of(each) or usual for each in fishery.sectors]
    return np.asarray(fishery.division.usual.sum(axis=1) / days)


def boats_by_sector(fishery: Fishery) -> Floats:
    """Each one's share of the fleet."""
    boats = _boats_a_day(fishery)
    return np.asarray(boats / boats.sum())


def days_per_boat(fishery: Fishery) -> Floats:
    """Of the average boat under the caps."""
    stated = fishery.stated_cost("days_per_boat")
    return stated / (stated.mean() * _boats_a_day(fishery).sum()) if fishery.sectors else stated


def capacity(fishery: Fishery, usual: Floats, plan: Plan, boats: Boats | None) -> Floats:
    """The most effort that each period can hold: (years, periods, regions).

    It is boats × the period's days, and never under what such boats usually fish in it. Where
    effort is not time at sea, or the boats are not known, it is twice their busiest period's.
    With no effort cap, only the days of boats that all stay are a bound.
    `usual` is each period's share of its region's effort.
    """
    busiest = _TIMES_THE_BUSIEST * usual.max(axis=0) * np.ones_like(usual)
    room = np.where(plan.is_capped, 1, _NO_BOUND)[:, None, None]
    if boats is None:
        return np.asarray(room * plan.effort[:, None] * busiest)
    each, unit = days_per_boat(fishery), fishery.units.effort.casefold()
    a_day = next((most for word, most in _EFFORT_A_DAY.items() if word in unit), 0)
    counts_days = fishery.has_boats and not unit.startswith("thousand")
    if not counts_days or each.max() > 365 * a_day:  # such as pot-days
        return np.asarray(room * boats.fishing[:, None] * busiest * each)
    days = [DAYS_IN[m] for m in year_from(fishery.season.first_month)]
    in_period = np.reshape(days, (len(usual), -1)).sum(axis=1, keepdims=True)
    at_sea = boats.fishing[:, None] * np.maximum(a_day * in_period, usual * each)
    return np.asarray(at_sea if boats.all_stay else room * at_sea)
