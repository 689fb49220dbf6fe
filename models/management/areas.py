"""Effort by area and by sector, as text: `1:8644,2:0` and `commercial:70`."""

import math
from collections.abc import Mapping, Sequence
from functools import lru_cache

import numpy as np

from ..basics.arrays import Flags, Floats
from ..errors import InputError
from ..fishery import Fishery
from ..levers import UNBOUNDED, as_text

MOST_SECTOR_PERCENT = 1000
_ROUNDED_SHARES = 0.11  # so that three shares of 33.3 will do


def _pairs(text: str, most: float, remedy: str) -> dict[str, float]:
    amounts = {}
    for part in text.lower().split(","):
        name, _, stated = (piece.strip() for piece in part.partition(":"))
        try:
            amount = 0.0 if stated == "nil" else float(stated.removesuffix("%"))
        except ValueError:
            amount = math.nan
        if not 0 <= amount <= most or name in amounts:
            raise InputError(remedy.format(f"'{part[:40]}' cannot be used"))
        amounts[name] = amount
    return amounts


@lru_cache(maxsize=64)
def by_area(text: str) -> Mapping[str, float]:
    remedy = "Write AREA:EFFORT once for each area, with no thousands mark, as in 1:8644,2:0."
    return _pairs(text, UNBOUNDED, "effort_by_area: {}. " + remedy)


@lru_cache(maxsize=64)
def sector_percents(text: str) -> Mapping[str, float]:
    remedy = (
        f"Write SECTOR:PERCENT once for each sector, from 0 to {MOST_SECTOR_PERCENT}, as in "
        "commercial:70."
    )
    is_none = text.lower() in ("none", "")
    return {} if is_none else _pairs(text, MOST_SECTOR_PERCENT, "effort_by_sector: {}. " + remedy)


def by_sector(text: str, fishery: Fishery) -> Floats:
    """Each sector's effort, over its usual."""
    percents = sector_percents(text)
    return np.array([percents.get(each.id, 100) / 100 for each in fishery.sectors] or [1.0])


def only_known(named: Mapping[str, float], known: Sequence[str], lever: str, kind: str) -> None:
    if unknown := set(named) - set(known):
        raise InputError(
            f"{lever}: there is no {kind} '{unknown.pop()[:40]}'. Choose from: {', '.join(known)}."
        )


def sector_text(text: str, fishery: Fishery) -> str:
    """In the fishery's order, and without those that are as they were."""
    percents, known = sector_percents(text), [each.id for each in fishery.sectors]
    only_known(percents, known, "effort_by_sector", "sector")
    return area_text({n: percents[n] for n in known if percents.get(n, 100) != 100}) or "none"


def area_text(efforts: Mapping[str, float]) -> str:
    return ",".join(f"{area}:{as_text(float(effort))}" for area, effort in efforts.items())


def shared_out(text: str, total: float) -> dict[str, float]:
    """The same split, of another total."""
    efforts = by_area(text)
    scale = total / (sum(efforts.values()) or math.inf)
    return {area: round(effort * scale, 6) for area, effort in efforts.items()}


def area_levers(efforts: Mapping[str, float]) -> dict[str, str | float]:
    """The levers that fish exactly these efforts."""
    return {"effort_by_area": area_text(efforts), "effort_cap": float(sum(efforts.values()))}


@lru_cache(maxsize=64)
def allocated_percents(text: str) -> Mapping[str, float]:
    remedy = "Write SECTOR:PERCENT once for each sector, as in trawl:60,recreational:40."
    return (
        {}
        if text.strip().lower() in ("none", "")
        else _pairs(text, 100, "allocation: {}. " + remedy)
    )


def allocation_text(text: str, fishery: Fishery) -> str:
    """In the fishery's order."""
    percents, known = allocated_percents(text), [each.id for each in fishery.sectors]
    only_known(percents, known, "allocation", "sector")
    total = sum(percents.values())
    if percents and abs(total - 100) > _ROUNDED_SHARES:
        raise InputError(
            f"allocation: the shares add up to {total:g}%. Make them add up to 100%; a sector "
            "under the caps that is not named gets none."
        )
    for name, catch in zip(known, fishery.division.catch.sum(axis=1), strict=False):
        if percents.get(name) and not catch:
            raise InputError(
                f"allocation: {name} caught nothing in the last year, so it is not known where or "
                "how well it fishes. Give its share to another sector."
            )
    return area_text({name: percents[name] for name in known if name in percents}) or "none"


def catch_shares(allocation: str, fishery: Fishery) -> Floats | None:
    if not (percents := allocated_percents(allocation)):
        return None
    return np.array([percents.get(each.id, 0) for each in fishery.sectors]) / sum(percents.values())


def under_the_limits(allocation: str, fishery: Fishery) -> Flags:
    """By sector. One that is given a share of the catch limit is bound by it."""
    named = [each.id in allocated_percents(allocation) for each in fishery.sectors]
    return np.logical_or(fishery.division.managed, named or False)


def limited_share(allocation: str, fishery: Fishery) -> float:
    """The share of the last year's catch that counts against a limit, with any set aside."""
    division = fishery.division
    return float(division.catch[under_the_limits(allocation, fishery) | division.set_aside].sum())
