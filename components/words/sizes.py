"""Rules on sizes, bags and reserves, in words."""

from collections.abc import Callable, Iterable
from itertools import groupby

from models.basics.figures import exact, in_unit
from models.basics.language import listed, noted, say, translated
from models.fishery import Fishery
from models.levers import LeverValue, prices_of
from models.scenario import Scenario
from models.schedules import sector_steps_of

from .limits import from_year, in_turn

# Each rule's words with a level, and with none.
_RULES = {
    "min_size": (noted("a minimum size of {level}"), noted("no minimum size")),
    "max_size": (noted("a maximum size of {level}"), noted("no maximum size")),
    "gear_size": (noted("gear that lets most under {level} escape"), noted("today's gear")),
    # Translators: a bag limit is the most fish that may be kept on one trip.
    "bag_limit": (noted("a bag of {level}"), noted("no bag limit")),
}
_ASSUMED = {
    "release_mortality": noted("{level} of those put back dying"),
    "catch_per_trip": noted("a catch on a trip of {level}"),
    "empty_trips_percent": noted("{level} of trips catching nothing"),
}
_LOST_DAYS = noted(
    "Only a closure's lost days count: this model does not know when the stock spawns, so it "
    "gives no credit for sparing spawners."
)


def _level(level: float | None, unit: str, scale: float = 1) -> str:
    if level is None:
        return say("none")
    return in_unit(exact(round(scale * level, 9)), unit).strip()


def by_sector_in_words(value: LeverValue, fishery: Fishery, unit: str, scale: float = 1) -> str:
    """As in "30 cm, then 40 cm from 2028 (35 cm for Recreational)"."""
    return _by_sector(value, fishery, lambda level: _level(level, unit, scale))


def _by_sector(value: LeverValue, fishery: Fishery, show: Callable[[float | None], str]) -> str:
    names = {each.id: translated(each.name) for each in fishery.sectors}
    by_sector = groupby(sector_steps_of(value), key=lambda step: step.sector)
    said = {
        sector: in_turn(from_year(show(step.level), step.year) for step in steps)
        for sector, steps in by_sector
    }
    everyone, whose = said.pop("", ""), dict[str, list[str]]()
    for sector, levels in said.items():
        whose.setdefault(levels, []).append(names.get(sector, sector))
    own = ", ".join(
        # Translators: as in "35 cm for Recreational".
        say("{setting} for {sectors}", setting=levels, sectors=listed(who))
        for levels, who in whose.items()
    )
    return f"{everyone} ({own})" if everyone and own else everyone or own


def _lifted(value: LeverValue, fishery: Fishery, with_none: str) -> str:
    return _by_sector(value, fishery, lambda _: translated(with_none)) or translated(with_none)


def rules_in_words(scenario: Scenario, fishery: Fishery) -> list[str]:
    """Those that differ from the rules that the fishery states as today's."""
    said = []
    for name, (with_level, with_none) in _RULES.items():
        value = getattr(scenario, name)
        if value == scenario.levers()[name].parse(fishery.levers.get(name)):
            continue
        unit = "" if name == "bag_limit" else fishery.units.length
        if all(step.level is None for step in sector_steps_of(value)):
            said.append(_lifted(value, fishery, with_none))
        else:
            said.append(translated(with_level, level=by_sector_in_words(value, fishery, unit)))
    return said


def lost_days(scenarios: Iterable[Scenario], today: Scenario, fishery: Fishery) -> str:
    """For a model in which the months of a closure make no difference."""
    moved = (each for each in scenarios if each.closures != today.closures)
    return translated(_LOST_DAYS) if any(each.closes_months(fishery) for each in moved) else ""


def assumption_in_words(scenario: Scenario, name: str, fishery: Fishery) -> str:
    """For any lever that is written by sector, and for the price by size."""
    value, label = getattr(scenario, name), translated(scenario.levers()[name].label)
    if value is None:
        return say("no figure for the {lever}", lever=label[:1].lower() + label[1:])
    if name == "price_by_size":
        return say("prices by size of {prices}", prices=prices_in_words(value, fishery))
    return translated(_ASSUMED[name], level=levels_in_words(scenario, name, fishery))


def prices_in_words(prices: str, fishery: Fishery) -> str:
    """Anything shorter than the first length fetches its price too."""
    (_, first), *later = prices_of(prices)
    steps = (
        say("{price} from {size}", price=exact(price), size=_level(size, fishery.units.length))
        for size, price in later
    )
    return in_turn([exact(first), ", ".join(steps)])


def levels_in_words(scenario: Scenario, name: str, fishery: Fishery) -> str:
    value, unit = getattr(scenario, name), scenario.levers()[name].unit
    if name == "release_mortality":
        return by_sector_in_words(value, fishery, "%", 100)
    return by_sector_in_words(value, fishery, fishery.units.fill(unit))
