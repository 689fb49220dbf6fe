"""A fishery's regions and sectors: their order, their names, and what each option does to them."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from models.basics.figures import amount, difference, in_unit, money
from models.basics.language import capitalised, say, translated
from models.evaluation.comparison import Comparison, Entry
from models.evaluation.outings import Outings, outings_of
from models.evaluation.performance import Area, Performance, Species
from models.fishery import Fishery, Point, Region, Sector

from .outings import on_average
from .stops import stops_of


class Part(NamedTuple):
    name: str
    area: Area
    plain_name: str  # for a sentence, with no number before it and no remark after
    is_heading: bool = False


def in_map_order(fishery: Fishery) -> list[tuple[str, list[int]]]:
    """Each group with its regions' places. Where there is a map, the northernmost come first."""
    order = list(range(len(fishery.regions)))
    if all(region.outline for region in fishery.regions):
        order.sort(key=lambda place: -middle_of(fishery.regions[place])[1])
    groups: dict[str, list[int]] = {}
    for place in order:
        groups.setdefault(fishery.regions[place].group, []).append(place)
    return list(groups.items())


@lru_cache(maxsize=256)
def middle_of(region: Region) -> Point:
    """Halfway across the outline, at half its height."""
    east, north = np.array(region.outline).T
    level = (north.min() + north.max()) / 2
    next_east, next_north = np.roll(east, -1), np.roll(north, -1)
    crosses = (north > level) != (next_north > level)
    if not crosses.any():
        return float(east.mean()), float(level)
    along = (level - north[crosses]) / (next_north - north)[crosses]
    return float(np.mean(east[crosses] + along * (next_east - east)[crosses])), float(level)


def is_numbered(region: Region) -> bool:
    """Whether its id is a number by which it is known, and not its name again."""
    return region.id.isdecimal()


def parts_title(fishery: Fishery) -> str:
    if not fishery.sectors:
        return say("Region")
    if fishery.stocks:
        return say("Fleet")
    return say("Sector or zone") if len(fishery.regions) > 1 else say("Sector")


def _with_remark(sector: Sector) -> str:
    name = translated(sector.name)
    if sector.set_aside:
        return say("{sector}, bycatch counted against the limit", sector=name)
    return name if sector.managed else say("{sector}, outside the caps", sector=name)


def parts_of(fishery: Fishery, result: Performance) -> list[Part]:
    """The sectors, and then the regions. Either set adds up to the whole."""
    parts = [
        Part(_with_remark(sector), own, translated(sector.name), True)
        for sector, own in zip(fishery.sectors, result.sectors, strict=True)
    ]
    for group, places in in_map_order(fishery) if len(fishery.regions) > 1 else []:
        if group:
            parts.append(Part(translated(group), result.groups[group], translated(group), True))
        for place in places:
            region = fishery.regions[place]
            name = plain_name = translated(region.name)
            if is_numbered(region) and not region.name.endswith(region.id):
                name = f"{region.id} {name}"
            if not region.assessed:
                name = say("{region}, not assessed", region=name)
            parts.append(Part(name, result.regions[place], plain_name))
    return parts


def parts_key(comparison: Comparison) -> str:
    taken = comparison.yardstick.taken_title
    if (fishery := comparison.fishery).stocks:
        earned = "value of landings" if fishery.has_stock_prices and not fishery.costs else "profit"
        return (
            f"{taken} and any {earned}, a year, with the change from the status quo. The last line "
            f"says what stops the fleet in {comparison.entries[0].performance.years[0]}."
        )
    return f"{taken} and any profit, a year, in the middle future. Changes are from the status quo."


def gains_and_losses(comparison: Comparison) -> list[tuple[str, list[str]]]:
    """Each part's yearly catch and profit under each option, against the status quo's."""
    fishery, told = comparison.fishery, comparison.yardstick

    def cell(own: Area, usual: Area, outings: Outings | None) -> str:
        catch, before = (float(told.taken_in(each).median) for each in (own, usual))
        gap = difference(catch, before)
        lines = [in_unit(amount(catch), fishery.units.catch) + _change(gap, amount(abs(gap), 2))]
        if outings:
            lines += on_average(outings)
        earned, usually = own.profit or own.value, usual.profit or usual.value
        if earned and usually:
            profit, sign = float(earned.median), fishery.currency
            gap = difference(profit, float(usually.median))
            lines.append(money(profit, sign) + _change(gap, money(abs(gap), sign)))
        return "\n".join(lines)

    def column(entry: Entry) -> list[str]:
        runs = (entry.performance, entry.baseline)
        outings = outings_of(fishery, comparison.status, *runs)
        pairs = enumerate(zip(*(parts_of(fishery, each) for each in runs), strict=True))
        cells = [cell(own.area, usual.area, outings.get(at)) for at, (own, usual) in pairs]
        if not fishery.stocks:
            return cells
        stops = stops_of(entry.performance, fishery, comparison.status)
        return [f"{figures}\n{stop}" for figures, stop in zip(cells, stops, strict=True)]

    names = [each.name for each in parts_of(fishery, comparison.entries[0].performance)]
    rows = zip(names, *map(column, comparison.entries), strict=True)
    return [(name, cells) for name, *cells in rows]


def _change(gap: float, size: str) -> str:
    return f" ({'gains' if gap > 0 else 'loses'}\u00a0{size})" if gap else ""


def binding(result: Performance) -> Species:
    """The one with the highest F for its F0.1."""
    return max(result.species, key=lambda each: each.pressure)


def titled(species: Species) -> str:
    return capitalised(translated(species.name))
