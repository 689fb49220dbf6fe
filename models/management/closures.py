"""Planned closures: their text and their calendar."""

from itertools import groupby

import numpy as np

from ..basics.arrays import Flags
from ..basics.months import month_named, year_from
from ..errors import InputError
from ..fishery import Fishery


def closure_calendar(text: str, fishery: Fishery) -> Flags:
    """`1:jan-mar,all:oct` as (periods, regions). A span may cross the new year."""
    months, regions = fishery.season.months, fishery.region_ids
    calendar = np.zeros((len(months), len(regions)), dtype=bool)
    if text.strip().lower() in ("", "none"):
        return calendar
    if fishery.season.weeks:
        raise InputError("this fishery does not use them. Set the longest season instead.")
    for part in text.lower().split(","):
        region, colon, span = (piece.strip() for piece in part.partition(":"))
        if not colon:
            raise InputError(
                f"'{part[:40]}' is not a closure. Write REGION:MONTH, as in all:oct or all:jan-mar."
            )
        if region != "all" and region not in regions:
            known = ", ".join(dict.fromkeys(["all", *regions]))
            raise InputError(f"There is no region '{region[:40]}'. Choose from: {known}.")
        first, dash, last = span.partition("-")
        onward = year_from(month_named(first))
        for month in onward[: onward.index(month_named(last if dash else first)) + 1]:
            where = slice(None) if region == "all" else regions.index(region)
            calendar[fishery.season.period_of(month), where] = True
    return calendar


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


def closure_text(calendar: Flags, fishery: Fishery) -> str:
    parts = [
        f"{region}:{first}" + (f"-{last}" if last != first else "")
        for region, first, last in closure_spans(calendar, fishery)
    ]
    return ",".join(parts) or "none"
