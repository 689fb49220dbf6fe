"""From the levers on sizes and bags to each year's retention."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from ..basics.figures import exact
from ..basics.tables import numbers_in
from ..errors import InputError
from ..fishery import Fishery
from ..levers import LeverValue
from ..retention import USUAL_RELEASE_MORTALITY, Keeping, Practice, Retention
from ..scenario import Scenario
from ..schedules import by_sector_in, sector_steps_of
from ..trips import CountedTrips, SpreadTrips, Trips, with_empty_trips

if TYPE_CHECKING:
    from ..operating_model import OperatingModel

SIZE_LIMITS = ("min_size", "max_size", "gear_size")
_RULES = (*SIZE_LIMITS, "bag_limit")
_ASSUMED = ("release_mortality", "catch_per_trip", "empty_trips_percent")
TRIPS_TABLE = "trips"
_LONG_RUN = 9999


def todays_retention(fishery: Fishery, scenario: Scenario | None = None) -> Retention:
    """The rules under which the last year was fished, with any scenario's assumptions."""
    return _retention(fishery, scenario, (), 0)


def retention_in(
    fishery: Fishery, scenario: Scenario, year: int, in_force: Scenario | None = None
) -> Retention:
    """Until decisions begin, the rules are those `in_force`, but for steps that name a year."""
    if in_force is None:
        return _retention(fishery, scenario, [vars(scenario)], year)
    dated = {name: _only_dated(getattr(scenario, name)) for name in _RULES}
    return _retention(fishery, scenario, [vars(in_force), dated], year)


def _only_dated(value: LeverValue) -> str:
    steps = zip(sector_steps_of(value), str(value).split(","), strict=True)
    return ",".join(text for step, text in steps if step.year)


def long_run_practice(fishery: Fishery, scenario: Scenario) -> Practice:
    retention = retention_in(fishery, scenario, _LONG_RUN)
    return Practice(retention, scenario.final("reserve_percent") / 100)


def _retention(
    fishery: Fishery, scenario: Scenario | None, rules: Sequence[dict[str, LeverValue]], year: int
) -> Retention:
    """The fishery's own levers lie under the `rules`, so a sector that is not named keeps them."""
    sectors, declared = [each.id for each in fishery.sectors] or [""], Scenario.levers()
    bycatch = [each.id for each in fishery.sectors if each.set_aside]  # of other fisheries

    def levels(name: str) -> list[float | None]:
        own = declared[name].parse(fishery.levers[name]) if name in fishery.levers else None
        layers = rules if name in _RULES else [vars(scenario)] if scenario else []
        apart = bycatch if name in _RULES else []
        return by_sector_in([own, *(layer[name] for layer in layers)], sectors, year, apart)

    by_sector = zip(sectors, *map(levels, (*_RULES, *_ASSUMED)), strict=True)
    return Retention(
        tuple(
            Keeping(
                min_size=least or 0.0,
                max_size=np.inf if most is None else most,
                gear_size=gear,
                bag_limit=np.inf if bag is None else bag,
                release_mortality=USUAL_RELEASE_MORTALITY if dying is None else dying,
                trips=_trips(fishery, sector, mean, empty),
            )
            for sector, least, most, gear, bag, dying, mean, empty in by_sector
        )
    )


def _trips(fishery: Fishery, sector: str, mean: float | None, empty: float | None) -> Trips | None:
    """A stated mean comes before the table."""
    if mean is not None:
        return SpreadTrips(mean) if empty is None else with_empty_trips(mean, empty / 100)
    if not (table := fishery.tables.get(TRIPS_TABLE)):
        return None
    fish, trips = (numbers_in(table, TRIPS_TABLE, column) for column in ("fish", "trips"))
    names = {sector, *(e.name.casefold() for e in fishery.sectors if e.id == sector), ""}
    if sector and "sector" in table:
        trips = trips * [str(each or "").casefold() in names for each in table["sector"]]
    return CountedTrips(tuple(fish.tolist()), tuple(trips.tolist())) if trips @ fish else None


def check_retention(model: "OperatingModel", scenario: Scenario) -> None:
    """Raises InputError for rules that no animal could meet, in any year or sector."""
    fishery, longest = model.fishery, model.outset.longest
    unit, known = fishery.units.length, [each.id for each in fishery.sectors]
    years, names = {1}, [f" for {each.name}" for each in fishery.sectors] or [""]
    for name in (*_RULES, *_ASSUMED):
        for sector, year, level in sector_steps_of(getattr(scenario, name)):
            years.add(year or 1)
            if sector and sector not in known:
                remedy = f"Choose from: {', '.join(known)}." if known else "Give one number."
                raise InputError(f"{name}: there is no sector '{sector[:40]}'. {remedy}")
            if name in ("min_size", "gear_size") and longest and (level or 0) >= longest:
                raise InputError(
                    f"{name}: hardly any animal reaches {exact(level or 0)} {unit}. Give a length "
                    f"under {exact(longest)} {unit}."
                )
    for year in sorted(years):
        sectors = retention_in(fishery, scenario, year).sectors
        for whose, rules in zip(names, sectors, strict=True):
            if rules.max_size <= rules.min_size:
                raise InputError(
                    f"max_size: {exact(rules.max_size)} {unit} is not above the minimum size of "
                    f"{exact(rules.min_size)} {unit}{whose}, so nothing could be kept. Raise "
                    "max_size, or lower min_size."
                )
            if rules.bag_limit < np.inf and not rules.trips:
                raise InputError(_no_trips(whose, known, sectors))


def _no_trips(whose: str, ids: Sequence[str], sectors: Sequence[Keeping]) -> str:
    remedy = "Set catch_per_trip (the catch on a trip)"
    if with_trips := [name for name, rules in zip(ids, sectors, strict=False) if rules.trips]:
        remedy += f", or limit only a sector whose trips are known, as in {with_trips[0]}:5"
    return f"bag_limit: it is not known how many a trip catches{whose}. {remedy}."
