"""An option in words, for page, slide and report alike."""

import math
from collections.abc import Callable

from models.basics.arrays import Flags, Floats
from models.basics.figures import (
    OF_TODAYS,
    a_year,
    amount,
    exact,
    exact_money,
    in_unit,
    number,
    rounded,
)
from models.basics.language import listed
from models.basics.months import FULL_NAMES
from models.evaluation.yardstick import USUAL, Yardstick
from models.fishery import STATUS_QUO, Fishery, Units
from models.levers import BY_SECTOR, CHANGE, OF_UNFISHED, PRICES, LeverValue, points_of
from models.management.areas import sector_percents, shared_out
from models.management.closures import closure_spans, closures_in
from models.management.months import peaks_in
from models.management.rules import RULES
from models.projection.parts import share_fished
from models.scenario import Scenario
from models.schedules import levels_of, steps_of

from .limits import catch_limit_name, rates_in_words, shares_in_words
from .sizes import assumption_in_words, rules_in_words
from .stocks import stock_decisions

_MOST_STEPS_SAID = 3
_MOST_AREAS_SAID = 3
_TRIGGERS = {
    "msy": ("an MSY trigger", "stop if catches get poor"),
    "mey": ("an MEY trigger", "stop if catches fall under what pays best"),
    "break-even": ("a break-even trigger", "stop if a day no longer pays its share of costs"),
    "break-even-variable": ("a daily break-even trigger", "stop if a day no longer pays its way"),
}


def in_a_sentence(label: str) -> str:
    return label[:1].lower() + label[1:]


def years_in_words(first: int, last: int) -> str:
    return "–".join(map(str, dict.fromkeys([first, last])))


def steps_in_words(
    value: LeverValue, show: Callable[[float], str], unit: str, in_full: bool
) -> str:
    """As in "9,000 days a year in 2027–2029 (then 12,675)". `unit` follows the first level."""
    steps = steps_of(value)
    years, levels = list(steps), levels_of(value)
    if not steps:
        return show(levels[0]) + unit
    if len(steps) == 1:
        return f"{show(levels[0])}{unit} from {years[0]}"
    if len(steps) > _MOST_STEPS_SAID and not in_full:
        span = " to ".join(dict.fromkeys([show(min(levels)), show(max(levels))]))
        return f"{span}{unit}, year by year from {years[0]}"
    first, *middle = (
        (show(level), years_in_words(year, until - 1))
        for level, year, until in zip(levels, years, years[1:], strict=False)
    )
    later = [f"{level} in {when}" for level, when in middle] + [f"then {show(levels[-1])}"]
    return f"{first[0]}{unit} in {first[1]} ({', '.join(later)})"


def closures_in_words(scenario: Scenario, fishery: Fishery) -> list[str]:
    """Those of every year, and then each set of years' own."""
    return [
        _calendar_in_words(calendar, fishery, years_in_words(*years) if years else "")
        for years, calendar in closures_in(scenario.closures, fishery).items()
        if calendar.any()
    ]


def _calendar_in_words(calendar: Flags, fishery: Fishery, years: str) -> str:
    spans, months = closure_spans(calendar, fishery), fishery.season.months
    names = {region.id: region.name for region in fishery.regions}
    periods = list(dict.fromkeys((first, last) for _, first, last in spans))
    places = list(dict.fromkeys(region for region, _, _ in spans))
    in_years = f" in {years}" * bool(years)
    if len(periods) > 3 or len(spans) != len(periods) * len(places):
        return f"{len(spans)} planned closures{in_years}"
    groups = {
        tuple(fishery.region_ids[place] for place in members): group
        for group, members in fishery.groups.items()
    }
    each = (
        listed([names.get(p, p) for p in places]) if len(places) <= 2 else f"{len(places)} regions"
    )
    where = groups.get(tuple(places), each)
    if periods == [(months[0], months[-1])]:
        return f"{'all fishing' if places == ['all'] else where} closed{in_years or ' all year'}"
    when = listed([" to ".join(FULL_NAMES[month] for month in dict.fromkeys(s)) for s in periods])
    if places == ["all"]:
        return f"{when} closed{in_years}"
    return f"{where} closed in {when} {years}".strip()


def in_other_unit(effort: LeverValue, fishery: Fishery) -> str:
    other = fishery.effort_also
    return (
        f"{number(effort / other.each, 2)} {other.unit}"
        if other and isinstance(effort, float)
        else ""
    )


def _areas_in_words(scenario: Scenario, fishery: Fishery, in_full: bool) -> list[str]:
    if scenario.effort_by_area == "none" or scenario.effort_cap is None:
        return []
    efforts = shared_out(scenario.effort_by_area, scenario.planned_effort)
    if in_full or (len(efforts) <= _MOST_AREAS_SAID and all(efforts.values())):
        return [f"areas at {' / '.join(amount(effort) for effort in efforts.values())}"]
    closed = [region for region in fishery.regions if not efforts[region.id]]
    if not closed:
        return []
    if all(region.id.isdigit() and region.id in region.name for region in closed):
        numbers = ", ".join(region.id for region in closed)
        return [f"{'areas' if len(closed) > 1 else 'area'} {numbers} closed"]
    return [f"{listed([region.name for region in closed])} closed"]


def _sectors_in_words(scenario: Scenario, fishery: Fishery) -> list[str]:
    names = {sector.id: sector.name for sector in fishery.sectors}
    return [
        f"{names[sector]} effort {_up_or_down(level - 100) if level else 'stopped'}"
        for sector, level in sector_percents(scenario.effort_by_sector).items()
    ]


def months_in_words(scenario: Scenario, fishery: Fishery, in_full: bool = False) -> list[str]:
    peaks = peaks_in(scenario.effort_by_month, fishery)
    names = {e.id: e.name for e in fishery.regions}
    by_month: dict[str, list[str]] = {}
    for region, peak in sorted(peaks.items(), key=lambda each: each[1].month):
        by_month.setdefault(FULL_NAMES[peak.name], []).append(names[region])
    is_whole = len(peaks) == len(names) and (len(by_month) == 1 or not in_full)
    said = [m if is_whole else f"{m} ({', '.join(where)})" for m, where in by_month.items()]
    return [f"fishing busiest in {listed(said)}"] * bool(peaks)


def _rule_in_words(
    scenario: Scenario,
    fishery: Fishery,
    cap: str,
    in_full: bool,
    plainly: bool,
    yardstick: Yardstick,
) -> str:
    """`cap` is the main limit in words, or blank with none."""
    rule, levers, limit = RULES[scenario.rule], scenario.levers(), catch_limit_name(fishery)
    if plainly and rule.sets_catch:
        return f"a {limit} that goes up and down with the stock"
    if plainly and rule.sets == "effort":
        return "less fishing while the fish caught are small, and more once they are large"
    most = f"up to {cap}" if cap else "fishing up to as hard as today"
    if plainly:
        return f"{most}, and {'less' if fishery.by_catch else 'fewer'} after a poor year"
    name = rule.name
    if scenario.rule == "rfb" and not (vars(scenario)["rfb_length_ratio"] or fishery.has_lengths):
        name = "ICES rb"
    said = f"{most} under the {name} rule"
    if rule.sets != "share":
        kind = f"a {limit}" if rule.sets_catch else "an effort limit"
        said = f"{kind} from the {name} rule" + (f", within {cap}" if cap else "")
    if not in_full:
        return said
    terms = []
    for key in (key for key, lever in levers.items() if lever.group == "strategy"):
        lever, value = levers[key], getattr(scenario, key)
        if not lever.decision or value == type(scenario).model_fields[key].default:
            continue
        if lever.control == "points":
            unit = "" if scenario.rule_reads == "catch-rate" else OF_UNFISHED
            terms += [
                f"{exact(y)}% of it at {_setting(x, unit, yardstick)}" for x, y in points_of(value)
            ]
        elif key == "max_change_percent":
            terms.append(f"moving up to {exact(value)}% at a time")
        elif lever.choices:
            terms.append(f"{lever.label.lower()} {lever.choices[value].lower()}")
        else:
            shown = _setting(value, fishery.units.fill(lever.unit), yardstick)
            terms.append(f"{lever.label.lower()} {shown}")
    return said + f" ({', '.join(terms)})" * bool(terms)


def _setting(value: float, unit: str, yardstick: Yardstick) -> str:
    return yardstick.setting(value, unit).replace(OF_UNFISHED, "%")


def _limits_in_words(
    scenario: Scenario, fishery: Fishery, in_full: bool, plainly: bool, yardstick: Yardstick
) -> list[str]:
    """The one that the fishery is managed by comes first."""
    units, left = fishery.units, share_fished(scenario, fishery)

    def effort(cap: float) -> str:
        return or_none(cap if left == 1 or math.isinf(cap) else rounded(cap * left))

    def effort_is(level: float) -> bool:
        return scenario.effort_cap == level and left == 1

    def in_words(lever: str, yearly: bool = False) -> str:
        show, unit = (effort, units.effort) if lever == "effort_cap" else (or_none, units.catch)
        unit = f" {a_year(unit)}" if yearly else f" {unit}"
        level = getattr(scenario, lever)
        return (
            "" if level is None else steps_in_words(level, show, unit.replace(" %", "%"), in_full)
        )

    main = in_words(fishery.main_limit, yearly=scenario.rule == "fixed")
    if (
        units.effort.startswith(OF_TODAYS)
        and main
        and not fishery.by_catch
        and scenario.rule == "fixed"
    ):
        main = "fishing as hard as today" if effort_is(100) else main
    if not (fishery.by_catch or plainly) and (also := in_other_unit(scenario.effort_cap, fishery)):
        main += f" ({also})"
    if scenario.rule != "fixed":
        main = _rule_in_words(scenario, fishery, main, in_full, plainly, yardstick)
    elif main and fishery.by_catch:
        main = f"a quota of {main}"
    parts = [main] if main else []
    if scenario.fishing_mortality != "none":
        verb = "fishing no harder than" if parts else "fishing at"
        parts.append(f"{verb} {rates_in_words(scenario.fishing_mortality, plainly, yardstick)}")
    if fishery.by_catch and scenario.effort_cap is not None:
        parts.append(f"an effort cap of {in_words('effort_cap')}")
    if not fishery.by_catch and scenario.catch_cap is not None:
        parts.append(f"a catch limit of {in_words('catch_cap')}")
    return parts or ["fishing as hard as today" + (", with no quota" if fishery.by_catch else "")]


def _reserve_in_words(scenario: Scenario, fishery: Fishery, in_full: bool) -> list[str]:
    share = scenario.reserve_percent
    if share == scenario.levers()["reserve_percent"].parse(
        fishery.levers.get("reserve_percent", 0)
    ):
        return []
    return [f"a reserve of {steps_in_words(share, exact, '%', in_full)}" if share else "no reserve"]


def size_rules_in_words(scenario: Scenario, fishery: Fishery, in_full: bool = True) -> list[str]:
    """Those on sizes, bags and a reserve that differ from the fishery's own."""
    return rules_in_words(scenario, fishery) + _reserve_in_words(scenario, fishery, in_full)


def _leaves_effort_alone(scenario: Scenario, fishery: Fishery, yardstick: Yardstick) -> bool:
    """Its one limit is the last year's effort, which nobody has set, and so goes without saying."""
    stated = fishery.levers | fishery.presets[STATUS_QUO].levers
    cap, last = scenario.effort_cap, yardstick.last_effort
    if "effort_cap" in stated or fishery.limits_decided or not (isinstance(cap, float) and last):
        return False
    others = (scenario.catch_cap, scenario.final_rate, scenario.interim_catch)
    is_alone = others == (None, None, None) and scenario.rule == "fixed"
    is_whole = scenario.cap_used_percent == 100 and not scenario.buyback_boats
    return (
        is_alone
        and is_whole
        and not scenario.interim_years
        and math.isclose(cap, last, rel_tol=1e-4)
    )


def decision_in_words(
    scenario: Scenario,
    fishery: Fishery,
    in_full: bool = False,
    plainly: bool = False,
    yardstick: Yardstick = USUAL,
) -> list[str]:
    """A phrase for each decision. `plainly` is for a hall, and names no rule or reference point."""
    units, parts = fishery.units, _limits_in_words(scenario, fishery, in_full, plainly, yardstick)
    limits = (scenario.effort_cap, scenario.catch_cap, scenario.fishing_mortality)
    if scenario.phase_in_years > 1 and limits != (None, None, "none"):
        parts[0] += f" (phased in over {scenario.phase_in_years} years)"
    if scenario.cap_used_percent < 100 and scenario.effort_cap is not None:
        parts[0] += f" ({exact(scenario.cap_used_percent)}% used)"
    if waits := scenario.interim_years:
        until = "under the limit in force"
        if scenario.interim_catch is not None:
            until = f"at {exact(scenario.interim_catch)} {units.catch}"
        parts[0] += f" (after {'a year' if waits == 1 else f'{waits} years'} {until})"
    if rules := size_rules_in_words(scenario, fishery, in_full):
        parts = rules if _leaves_effort_alone(scenario, fishery, yardstick) else parts + rules
    of_stocks = stock_decisions(scenario, fishery, yardstick.stocks, in_full, plainly)
    if not fishery.stocks:
        parts += of_stocks
    elif scenario.effort_cap is None:
        parts = of_stocks
    else:
        parts = [*of_stocks, f"at most {parts[0]}"]
    parts += shares_in_words(scenario, fishery, in_full)
    parts += _areas_in_words(scenario, fishery, in_full) + _sectors_in_words(scenario, fishery)
    parts += months_in_words(scenario, fishery, in_full)
    parts += scenario.own_terms(in_full) + closures_in_words(scenario, fishery)
    if fishery.costs and (scenario.buyback_boats or scenario.buyback_cost):
        price = f" for {exact_money(scenario.buyback_cost, fishery.costs.currency)}"
        boats = f"{scenario.buyback_boats:,} boat{'s' * (scenario.buyback_boats != 1)}"
        parts.append(f"{boats} bought back{price * bool(scenario.buyback_cost)}")
        if in_full and not fishery.by_catch:
            whose = "its" if scenario.buyback_boats == 1 else "their"
            how = "are part of any cut" if scenario.buyback_days == "within" else "go too"
            parts[-1] += f" ({whose} days {how})"
    if scenario.levy_percent:
        parts.append(f"a levy of {exact(scenario.levy_percent)}% on landings")
    if scenario.days_per_boat_percent:
        parts.append(lever_in_words(scenario, "days_per_boat_percent", units))
    if isinstance(scenario.trigger, float):
        rate = f"{exact(scenario.trigger)} {units.catch_rate}"
        parts.append(f"stop under {rate}" if plainly else f"a trigger at {rate}")
    elif scenario.trigger != "none":
        parts.append(_TRIGGERS[scenario.trigger][plainly])
    return parts


def really_fished(scenario: Scenario, fishery: Fishery, effort: Floats) -> str:
    """The middle future's last `effort`, where a buy-back or a closure keeps it under its cap."""
    cap = scenario.planned_effort * share_fished(scenario, fishery)
    if scenario.buyback_boats:
        is_short = effort[-1] < 0.995 * cap
    else:
        is_alone = (
            scenario.catch_cap is None and not scenario.final_rate and scenario.rule == "fixed"
        )
        is_short = scenario.closures != "none" and is_alone and effort[-1] < 0.98 * cap
    return amount(effort[-1]) if is_short and cap < math.inf else ""


def left_to_fish(scenario: Scenario, fishery: Fishery, effort: Floats) -> str:
    left = really_fished(scenario, fishery, effort)
    return left and f"that leaves {left} {fishery.units.effort} fished".replace(" %", "%")


def catch_figure(catch: float, fishery: Fishery) -> str:
    """A quota fishery's is to the last whole unit, since it is read against the quota."""
    if fishery.units.catch == OF_TODAYS:
        return exact(round(catch))
    return amount(catch, max(len(f"{catch:.0f}"), 3) if fishery.by_catch else 2)


def catch_in_words(catch: float, fishery: Fishery, yearly: bool = False) -> str:
    unit = fishery.units.catch
    return in_unit(catch_figure(catch, fishery), a_year(unit) if yearly else unit)


def or_none(level: float) -> str:
    return exact(level) if math.isfinite(level) else "none"


def _up_or_down(change: float) -> str:
    return f"{'up' if change > 0 else 'down'} {number(abs(change), 6)}%" if change else "unchanged"


def assumed_in_words(scenario: Scenario, name: str, fishery: Fishery, yardstick: Yardstick) -> str:
    """Any assumption, though it be written by sector."""
    if scenario.levers()[name].type in (BY_SECTOR, PRICES):
        return assumption_in_words(scenario, name, fishery)
    return lever_in_words(scenario, name, fishery.units, yardstick)


def lever_in_words(
    scenario: Scenario, name: str, units: Units, yardstick: Yardstick = USUAL
) -> str:
    """An assumption, as in "fuel cost up 50%"."""
    lever, value = scenario.levers()[name], getattr(scenario, name)
    label = in_a_sentence(lever.label)
    if lever.control == "events":
        shocks = [f"{_up_or_down(size)} in {year}" for year, size in steps_of(value).items()]
        return f"a shock that takes the stock {listed(shocks)}" if shocks else "no shock"
    if lever.unit == CHANGE:
        return f"{lever.subject} {steps_in_words(value, _up_or_down, '', False)}"
    if name == "uncertainty":
        return "no uncertainty" if scenario.is_certain else "all the uncertainty"
    if name == "growing_costs":
        return f"growth in {lever.choices[value].lower()}"
    if lever.phrases:
        return lever.phrases[value]
    if lever.group == "hypothesis" or lever.choices:
        return f"{label} {value}"
    if value is None:
        return f"no {label}"
    return f"{label} at {yardstick.setting(value, units.fill(lever.unit))}"
