"""An option in words, for page, slide and report alike."""

from models.basics.figures import exact, number
from models.basics.months import FULL_NAMES
from models.fishery import Fishery, Units
from models.management.closures import closure_calendar, closure_spans
from models.scenario import Scenario

_TRIGGERS = {
    "msy": ("an MSY trigger", "stop if catches get poor"),
    "mey": ("an MEY trigger", "stop if catches fall under what pays best"),
    "break-even": ("a break-even trigger", "stop if a day no longer pays its share of costs"),
    "break-even-variable": ("a daily break-even trigger", "stop if a day no longer pays its way"),
}


def listed(parts: list[str]) -> str:
    return " and ".join(filter(None, [", ".join(parts[:-1]), *parts[-1:]]))


def closures_in_words(scenario: Scenario, fishery: Fishery) -> str:
    spans = closure_spans(closure_calendar(scenario.closures, fishery), fishery)
    names = {region.id: region.name for region in fishery.regions}
    periods = list(dict.fromkeys((first, last) for _, first, last in spans))
    places = list(dict.fromkeys(region for region, _, _ in spans))
    if not spans:
        return ""
    if len(periods) > 3 or len(spans) != len(periods) * len(places):
        return f"{len(spans)} planned closures"
    when = listed([" to ".join(FULL_NAMES[month] for month in dict.fromkeys(s)) for s in periods])
    if places == ["all"]:
        return f"{when} closed"
    groups = {
        tuple(fishery.region_ids[place] for place in members): group
        for group, members in fishery.groups.items()
    }
    each = listed([names[p] for p in places]) if len(places) <= 2 else f"{len(places)} regions"
    where = groups.get(tuple(places), each)
    return f"{where} closed in {when}"


def decision_in_words(
    scenario: Scenario, fishery: Fishery, in_full: bool = False, plainly: bool = False
) -> list[str]:
    """A phrase for each decision. `plainly` is for a hall, and names no rule or reference point."""
    units = fishery.units
    cap = f"{exact(scenario.effort_cap)} {units.effort}".replace(" %", "%")
    parts = [f"{cap} a year"]
    if scenario.rule == "ramp":
        how = ", and fewer after a poor year" if plainly else " under the ramp rule"
        parts = [f"up to {cap}{how}"]
        if scenario.max_change_percent is not None and in_full:
            parts[0] += f" (moving up to {exact(scenario.max_change_percent)}% a year)"
    if scenario.phase_in_years > 1:
        parts[0] += f" (phased in over {scenario.phase_in_years} years)"
    if scenario.cap_used_percent < 100:
        parts[0] += f" ({exact(scenario.cap_used_percent)}% used)"
    if scenario.catch_cap is not None:
        parts.append(f"a catch cap of {exact(scenario.catch_cap)} {units.catch}")
    parts += scenario.own_terms(in_full)
    if closures := closures_in_words(scenario, fishery):
        parts.append(closures)
    if isinstance(scenario.trigger, float):
        rate = f"{exact(scenario.trigger)} {units.catch_rate}"
        parts.append(f"stop under {rate}" if plainly else f"a trigger at {rate}")
    elif scenario.trigger != "none":
        parts.append(_TRIGGERS[scenario.trigger][plainly])
    return parts


def lever_in_words(scenario: Scenario, name: str, units: Units) -> str:
    """An assumption, as in "fuel cost up 50%"."""
    lever, value = scenario.levers()[name], getattr(scenario, name)
    label = lever.label.lower()
    if lever.scales:
        way = f"{'up' if value > 0 else 'down'} {number(abs(value))}%" if value else "unchanged"
        return f"{label.removeprefix('change in ')} {way}"
    if lever.group == "hypothesis" or lever.choices:
        return f"{label} {value}"
    if value is None:
        return f"no {label}"
    return f"{label} at {exact(value)} {units.fill(lever.unit)}".replace(" %", "%").strip()
