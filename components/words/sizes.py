"""Rules on sizes, bags and reserves, in words."""

from collections.abc import Iterable
from itertools import groupby

from models.basics.figures import exact
from models.fishery import Fishery
from models.levers import LeverValue, prices_of
from models.scenario import Scenario
from models.schedules import SectorStep, sector_steps_of

# Each rule's words with a level, and with none.
_RULES = {
    "min_size": ("a minimum size of {}", "no minimum size"),
    "max_size": ("a maximum size of {}", "no maximum size"),
    "gear_size": ("gear that lets most under {} escape", "today's gear"),
    "bag_limit": ("a bag of {}", "no bag limit"),
}
_ASSUMED = {
    "release_mortality": "{} of those put back dying",
    "catch_per_trip": "a catch on a trip of {}",
    "empty_trips_percent": "{} of trips catching nothing",
}
_LOST_DAYS = (
    "Only a closure's lost days count: this model does not know when the stock spawns, so it "
    "gives no credit for sparing spawners."
)


def _level(level: float | None, unit: str, scale: float = 1) -> str:
    if level is None:
        return "none"
    return f"{exact(round(scale * level, 9))} {unit}".replace(" %", "%").strip()


def by_sector_in_words(value: LeverValue, fishery: Fishery, unit: str, scale: float = 1) -> str:
    """As in "30 cm, then 40 cm from 2028 (35 cm for Recreational)"."""
    names = {each.id: each.name for each in fishery.sectors}

    def in_turn(steps: list[SectorStep]) -> str:
        return ", then ".join(
            _level(step.level, unit, scale) + (f" from {step.year}" if step.year else "")
            for step in steps
        )

    by_sector = groupby(sector_steps_of(value), key=lambda step: step.sector)
    said = {sector: in_turn([*steps]) for sector, steps in by_sector}
    everyone, whose = said.pop("", ""), dict[str, list[str]]()
    for sector, levels in said.items():
        whose.setdefault(levels, []).append(names.get(sector, sector))
    own = ", ".join(f"{levels} for {' and '.join(who)}" for levels, who in whose.items())
    return f"{everyone} ({own})" if everyone and own else everyone or own


def rules_in_words(scenario: Scenario, fishery: Fishery) -> list[str]:
    """Those that differ from the rules that the fishery states as today's."""
    said = []
    for name, (with_level, with_none) in _RULES.items():
        value = getattr(scenario, name)
        if value == scenario.levers()[name].parse(fishery.levers.get(name)):
            continue
        unit = "" if name == "bag_limit" else fishery.units.length
        levels = by_sector_in_words(value, fishery, unit)
        is_lifted = all(step.level is None for step in sector_steps_of(value))
        said.append(
            with_none + levels.removeprefix("none") if is_lifted else with_level.format(levels)
        )
    return said


def lost_days(scenarios: Iterable[Scenario], today: Scenario, fishery: Fishery) -> str:
    """For a model in which the months of a closure make no difference."""
    moved = (each for each in scenarios if each.closures != today.closures)
    return _LOST_DAYS if any(each.closes_months(fishery) for each in moved) else ""


def assumption_in_words(scenario: Scenario, name: str, fishery: Fishery) -> str:
    """For any lever that is written by sector, and for the price by size."""
    value, label = getattr(scenario, name), scenario.levers()[name].label.lower()
    if value is None:
        return f"no figure for the {label}"
    if name == "price_by_size":
        return f"prices by size of {prices_in_words(value, fishery)}"
    return _ASSUMED[name].format(levels_in_words(scenario, name, fishery))


def prices_in_words(prices: str, fishery: Fishery) -> str:
    """Anything shorter than the first length fetches its price too."""
    (_, first), *later = prices_of(prices)
    steps = (f"{exact(price)} from {exact(size)} {fishery.units.length}" for size, price in later)
    return f"{exact(first)}, then {', '.join(steps)}"


def levels_in_words(scenario: Scenario, name: str, fishery: Fishery) -> str:
    value, unit = getattr(scenario, name), scenario.levers()[name].unit
    if name == "release_mortality":
        return by_sector_in_words(value, fishery, "%", 100)
    return by_sector_in_words(value, fishery, fishery.units.fill(unit))
