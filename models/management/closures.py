"""Planned closures: their text and their calendar."""

import re
from itertools import groupby

import numpy as np

from ..basics.arrays import Flags, Indices
from ..basics.months import MONTHS, month_named, year_from
from ..errors import InputError
from ..fishery import Fishery

Years = tuple[int, int] | None  # the first and the last, or None for every year
Closures = dict[Years, Flags]  # each a calendar of (periods, regions)


def closures_in(text: str, fishery: Fishery) -> Closures:
    """`1:jan-mar,all:oct,4:all@2027-2029`. A span of months may cross the new year."""
    season, regions = fishery.season, fishery.region_ids
    blank = np.zeros((len(season.months), len(regions)), dtype=bool)
    closures: Closures = {None: blank.copy()}
    for part in [] if text.strip().lower() in ("", "none") else text.lower().split(","):
        what, at, when = part.partition("@")
        region, colon, span = (piece.strip() for piece in what.partition(":"))
        if not colon:
            raise InputError(
                f"'{part[:40]}' is not a closure. Write REGION:MONTH, as in all:oct or all:jan-mar."
            )
        if region != "all" and region not in regions:
            known = ", ".join(dict.fromkeys(["all", *regions]))
            raise InputError(f"There is no region '{region[:40]}'. Choose from: {known}.")
        if season.weeks and span != "all":
            raise InputError(
                "this fishery can close only a whole season, as in all:all@YEAR. "
                "Set the longest season instead."
            )
        periods = slice(None) if span == "all" else [*map(season.period_of, _months(span))]
        calendar = closures.setdefault(_years(when) if at else None, blank.copy())
        calendar[periods, slice(None) if region == "all" else regions.index(region)] = True
    return dict(sorted(closures.items(), key=lambda each: each[0] or ()))


def _months(span: str) -> tuple[str, ...]:
    first, dash, last = span.partition("-")
    onward = year_from(month_named(first))
    return onward[: onward.index(month_named(last if dash else first)) + 1]


def _years(text: str) -> Years:
    stated = re.fullmatch(r"\s*([0-9]{1,4})\s*(?:[-–]\s*([0-9]{1,4})\s*)?", text)
    if not stated or int(stated[2] or stated[1]) < int(stated[1]):
        raise InputError(
            f"'{text[:40]}' is not a year or a span of years. After @, write the year, or the "
            "first and the last, as in @2027-2029."
        )
    return int(stated[1]), int(stated[2] or stated[1])


def closed_by_year(closures: Closures, years: Indices) -> Flags:
    """(years, periods, regions)."""
    closed = np.repeat(closures[None][None], len(years), axis=0)
    for when, calendar in closures.items():
        if when:
            closed[(years >= when[0]) & (years <= when[1])] |= calendar
    return closed


def closure_spans(calendar: Flags, fishery: Fishery) -> list[tuple[str, str, str]]:
    """The fewest (region, first month, last month) that say the same as the calendar."""
    months = fishery.season.months
    everywhere = np.asarray(calendar.all(axis=1))
    rows = [("all", everywhere), *zip(fishery.region_ids, calendar.T & ~everywhere, strict=True)]
    spans = []
    for region, closed in rows:
        for is_closed, run in groupby(range(len(months)), key=closed.__getitem__):
            if is_closed:
                periods = list(run)
                spans.append((region, months[periods[0]], months[periods[-1]]))
    return spans


def tidy_closures(text: str, fishery: Fishery) -> str:
    try:
        return closure_text(closures_in(text, fishery), fishery)
    except InputError as error:
        raise InputError(f"closures: {error}") from None


def closure_text(closures: Closures, fishery: Fishery) -> str:
    months, parts = fishery.season.months, []
    for when, calendar in closures.items():
        years = "@" + "-".join(map(str, dict.fromkeys(when))) if when else ""
        for region, first, last in closure_spans(calendar, fishery):
            is_all = (first, last) == (months[0], months[-1]) and (when or first not in MONTHS)
            span = "all" if is_all else "-".join(dict.fromkeys([first, last]))
            parts.append(f"{region}:{span}{years}")
    return ",".join(parts) or "none"
