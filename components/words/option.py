"""An option in words, for page, slide and report alike."""

import math
from collections.abc import Callable

from models.basics.arrays import Flags, Floats
from models.basics.figures import (
    OF_TODAYS,
    a_year,
    amount,
    as_percent,
    exact,
    exact_money,
    in_unit,
    number,
    rounded,
)
from models.basics.language import listed, noted, say, say_count, translated
from models.basics.months import month_name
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

from .limits import from_year, rates_in_words, shares_in_words
from .sizes import assumption_in_words, rules_in_words
from .stocks import stock_decisions, up_or_down

_MOST_STEPS_SAID = 3
_MOST_AREAS_SAID = 3
_TRIGGERS = {
    "msy": (noted("an MSY trigger"), noted("stop if catches get poor")),
    "mey": (noted("an MEY trigger"), noted("stop if catches fall under what pays best")),
    "break-even": (
        noted("a break-even trigger"),
        noted("stop if a day no longer pays its share of costs"),
    ),
    "break-even-variable": (
        noted("a daily break-even trigger"),
        noted("stop if a day no longer pays its way"),
    ),
}


def in_a_sentence(label: str) -> str:
    """A label, in the language that is spoken. One such as "SPR target" keeps its capitals."""
    label = translated(label)
    return label if label[1:2].isupper() else label[:1].lower() + label[1:]


def years_in_words(first: int, last: int) -> str:
    return "–".join(map(str, dict.fromkeys([first, last])))


def steps_in_words(
    value: LeverValue, show: Callable[[float], str], unit: str, in_full: bool
) -> str:
    """As in "9,000 days a year in 2027–2029 (then 12,675)". `unit` follows the first level."""
    steps = steps_of(value)
    years, levels = list(steps), levels_of(value)

    def with_unit(figure: str) -> str:
        return in_unit(figure, unit.strip()).strip()

    opening = with_unit(show(levels[0]))
    if not steps:
        return opening
    if len(steps) == 1:
        return from_year(opening, years[0])
    if len(steps) > _MOST_STEPS_SAID and not in_full:
        span = with_unit(from_to(show(min(levels)), show(max(levels))))
        return say("{span}, year by year from {year}", span=span, year=years[0])
    figures = [opening, *map(show, levels[1:])]
    first, *middle = (
        say("{figure} in {year}", figure=figure, year=years_in_words(year, until - 1))
        for figure, year, until in zip(figures, years, years[1:], strict=False)
    )
    last = say("then {figure}", figure=figures[-1])
    return f"{first} ({', '.join([*middle, last])})"


def from_to(low: str, high: str) -> str:
    # Translators: a range of figures or of months.
    return low if low == high else say("{low} to {high}", low=low, high=high)


def closures_in_words(scenario: Scenario, fishery: Fishery) -> list[str]:
    """Those of every year, and then each set of years' own."""
    return [
        _calendar_in_words(calendar, fishery, years_in_words(*years) if years else "")
        for years, calendar in closures_in(scenario.closures, fishery).items()
        if calendar.any()
    ]


def _calendar_in_words(calendar: Flags, fishery: Fishery, years: str) -> str:
    spans, months = closure_spans(calendar, fishery), fishery.season.months
    names = {region.id: translated(region.name) for region in fishery.regions}
    periods = list(dict.fromkeys((first, last) for _, first, last in spans))
    places = list(dict.fromkeys(region for region, _, _ in spans))

    def dated(closure: str) -> str:
        # Translators: as in "October closed in 2027–2029".
        return say("{closure} in {years}", closure=closure, years=years) if years else closure

    if len(periods) > 3 or len(spans) != len(periods) * len(places):
        return dated(say_count(len(spans), "{count} planned closure", "{count} planned closures"))
    groups = {
        tuple(fishery.region_ids[place] for place in members): translated(group)
        for group, members in fishery.groups.items()
    }
    each = listed([names.get(place, place) for place in places])
    if len(places) > 2:
        each = say("{count} regions", count=len(places))
    where = groups.get(tuple(places), each)
    if periods == [(months[0], months[-1])]:
        if places == ["all"]:
            return dated(say("all fishing closed")) if years else say("all fishing closed all year")
        if years:
            return dated(_closed(where))
        # Translators: one place or several, so "a closure of {places} all year" is safest.
        return say("{places} closed all year", places=where)
    when = listed([from_to(month_name(first), month_name(last)) for first, last in periods])
    if places == ["all"]:
        # Translators: {months} is as "October" or "March to May".
        return dated(say("{months} closed", months=when))
    return say("{places} closed in {months}", places=where, months=" ".join([when, years]).strip())


def _closed(places: str) -> str:
    # Translators: one place or several, so "a closure of {places}" is safest.
    return say("{places} closed", places=places)


def in_other_unit(effort: LeverValue, fishery: Fishery) -> str:
    other = fishery.effort_also
    return (
        in_unit(number(effort / other.each, 2), other.unit)
        if other and isinstance(effort, float)
        else ""
    )


def _areas_in_words(scenario: Scenario, fishery: Fishery, in_full: bool) -> list[str]:
    if scenario.effort_by_area == "none" or scenario.effort_cap is None:
        return []
    efforts = shared_out(scenario.effort_by_area, scenario.planned_effort)
    if in_full or (len(efforts) <= _MOST_AREAS_SAID and all(efforts.values())):
        return [say("areas at {efforts}", efforts=" / ".join(map(amount, efforts.values())))]
    closed = [region for region in fishery.regions if not efforts[region.id]]
    if not closed:
        return []
    if all(region.id.isdigit() and region.id in region.name for region in closed):
        numbers = ", ".join(region.id for region in closed)
        return [
            say_count(
                len(closed), "area {numbers} closed", "areas {numbers} closed", numbers=numbers
            )
        ]
    return [_closed(listed([translated(region.name) for region in closed]))]


def _sectors_in_words(scenario: Scenario, fishery: Fishery) -> list[str]:
    names = {sector.id: translated(sector.name) for sector in fishery.sectors}
    return [
        # Translators: {change} is as "up 20%" or "unchanged".
        say("{sector} effort {change}", sector=names[sector], change=_up_or_down(level - 100))
        if level
        else say("{sector} effort stopped", sector=names[sector])
        for sector, level in sector_percents(scenario.effort_by_sector).items()
    ]


def months_in_words(scenario: Scenario, fishery: Fishery, in_full: bool = False) -> list[str]:
    peaks = peaks_in(scenario.effort_by_month, fishery)
    names = {e.id: translated(e.name) for e in fishery.regions}
    by_month: dict[str, list[str]] = {}
    for region, peak in sorted(peaks.items(), key=lambda each: each[1].month):
        by_month.setdefault(month_name(peak.name), []).append(names[region])
    is_whole = len(peaks) == len(names) and (len(by_month) == 1 or not in_full)
    said = [m if is_whole else f"{m} ({', '.join(where)})" for m, where in by_month.items()]
    return [say("fishing busiest in {months}", months=listed(said))] if peaks else []


def _rule_in_words(
    scenario: Scenario,
    fishery: Fishery,
    cap: str,
    in_full: bool,
    plainly: bool,
    yardstick: Yardstick,
) -> str:
    """`cap` is the main limit in words, or blank with none."""
    rule = RULES[scenario.rule]
    if plainly and rule.sets_catch:
        if fishery.by_catch:
            return say("a quota that goes up and down with the stock")
        return say("a catch limit that goes up and down with the stock")
    if plainly and rule.sets == "effort":
        return say("less fishing while the fish caught are small, and more once they are large")
    most = say("up to {limit}", limit=cap) if cap else say("fishing up to as hard as today")
    if plainly and fishery.by_catch:
        return say("{most}, and less after a poor year", most=most)
    if plainly:
        # Translators: {most} is as "up to 9,000 days".
        return say("{most}, and fewer after a poor year", most=most)
    name = translated(rule.name)
    if scenario.rule == "rfb" and not (vars(scenario)["rfb_length_ratio"] or fishery.has_lengths):
        name = "ICES rb"
    if rule.sets == "share":
        said = say("{most} under the {name} rule", most=most, name=name)
    elif not rule.sets_catch:
        said = say("an effort limit from the {name} rule", name=name)
    elif fishery.by_catch:
        said = say("a quota from the {name} rule", name=name)
    else:
        said = say("a catch limit from the {name} rule", name=name)
    if cap and rule.sets != "share":
        said = say("{rule}, within {limit}", rule=said, limit=cap)
    terms = _rules_terms(scenario, fishery, yardstick) if in_full else []
    return f"{said} ({', '.join(terms)})" if terms else said


def _rules_terms(scenario: Scenario, fishery: Fishery, yardstick: Yardstick) -> list[str]:
    """The settings that are not the rule's usual ones."""
    terms = []
    for key, lever in scenario.levers().items():
        value = getattr(scenario, key)
        is_usual = value == type(scenario).model_fields[key].default
        if lever.group != "strategy" or not lever.decision or is_usual:
            continue
        if lever.control == "points":
            unit = "" if scenario.rule_reads == "catch-rate" else OF_UNFISHED
            for x, y in points_of(value):
                share, level = as_percent(exact(y)), _setting(x, unit, yardstick)
                # Translators: a share of the limit, at a level of the stock.
                terms.append(say("{share} of it at {level}", share=share, level=level))
        elif key == "max_change_percent":
            terms.append(say("moving up to {share} at a time", share=as_percent(exact(value))))
        elif lever.choices:
            terms.append(f"{in_a_sentence(lever.label)} {in_a_sentence(lever.choices[value])}")
        else:
            shown = _setting(value, fishery.units.fill(lever.unit), yardstick)
            terms.append(f"{in_a_sentence(lever.label)} {shown}")
    return terms


def _setting(value: float, unit: str, yardstick: Yardstick) -> str:
    if yardstick.scale_of(unit)[1] == translated(OF_UNFISHED):
        return as_percent(exact(value))
    return yardstick.setting(value, unit)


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
        unit = a_year(unit) if yearly else unit
        level = getattr(scenario, lever)
        return "" if level is None else steps_in_words(level, show, unit, in_full)

    main = in_words(fishery.main_limit, yearly=scenario.rule == "fixed")
    if (
        units.effort.startswith(OF_TODAYS)
        and main
        and not fishery.by_catch
        and scenario.rule == "fixed"
    ):
        main = say("fishing as hard as today") if effort_is(100) else main
    if not (fishery.by_catch or plainly) and (also := in_other_unit(scenario.effort_cap, fishery)):
        main += f" ({also})"
    if scenario.rule != "fixed":
        main = _rule_in_words(scenario, fishery, main, in_full, plainly, yardstick)
    elif main and fishery.by_catch:
        main = say("a quota of {limit}", limit=main)
    parts = [main] if main else []
    if scenario.fishing_mortality != "none":
        rate = rates_in_words(scenario.fishing_mortality, plainly, yardstick)
        if parts:
            parts.append(say("fishing no harder than {rate}", rate=rate))
        else:
            # Translators: {rate} is as "Fmsy", "an F of 0.2" or "today's rate".
            parts.append(say("fishing at {rate}", rate=rate))
    if fishery.by_catch and scenario.effort_cap is not None:
        parts.append(say("an effort cap of {limit}", limit=in_words("effort_cap")))
    if not fishery.by_catch and scenario.catch_cap is not None:
        parts.append(say("a catch limit of {limit}", limit=in_words("catch_cap")))
    if fishery.by_catch:
        return parts or [say("fishing as hard as today, with no quota")]
    return parts or [say("fishing as hard as today")]


def _reserve_in_words(scenario: Scenario, fishery: Fishery, in_full: bool) -> list[str]:
    share = scenario.reserve_percent
    if share == scenario.levers()["reserve_percent"].parse(
        fishery.levers.get("reserve_percent", 0)
    ):
        return []
    if not share:
        return [say("no reserve")]
    return [say("a reserve of {share}", share=steps_in_words(share, exact, "%", in_full))]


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
    remarks = []
    if scenario.phase_in_years > 1 and limits != (None, None, "none"):
        remarks.append(say("phased in over {count} years", count=scenario.phase_in_years))
    if scenario.cap_used_percent < 100 and scenario.effort_cap is not None:
        remarks.append(say("{share} used", share=as_percent(exact(scenario.cap_used_percent))))
    if scenario.interim_years:
        remarks.append(_wait_in_words(scenario, units))
    parts[0] += "".join(f" ({remark})" for remark in remarks)
    if rules := size_rules_in_words(scenario, fishery, in_full):
        parts = rules if _leaves_effort_alone(scenario, fishery, yardstick) else parts + rules
    of_stocks = stock_decisions(scenario, fishery, yardstick.stocks, in_full, plainly)
    if not fishery.stocks:
        parts += of_stocks
    elif scenario.effort_cap is None:
        parts = of_stocks
    else:
        parts = [*of_stocks, say("at most {limit}", limit=parts[0])]
    parts += shares_in_words(scenario, fishery, in_full)
    parts += _areas_in_words(scenario, fishery, in_full) + _sectors_in_words(scenario, fishery)
    parts += months_in_words(scenario, fishery, in_full)
    parts += scenario.own_terms(in_full) + closures_in_words(scenario, fishery)
    if fishery.costs and (scenario.buyback_boats or scenario.buyback_cost):
        parts.append(_buyback_in_words(scenario, fishery, in_full))
    if scenario.levy_percent:
        share = as_percent(exact(scenario.levy_percent))
        parts.append(say("a levy of {share} on landings", share=share))
    if scenario.days_per_boat_percent:
        parts.append(lever_in_words(scenario, "days_per_boat_percent", units))
    if isinstance(scenario.trigger, float):
        rate = f"{exact(scenario.trigger)} {units.catch_rate}"
        parts.append(
            # Translators: fishing stops when the catch rate falls under {rate}.
            say("stop under {rate}", rate=rate)
            if plainly
            else say("a trigger at {rate}", rate=rate)
        )
    elif scenario.trigger != "none":
        parts.append(translated(_TRIGGERS[scenario.trigger][plainly]))
    return parts


def _wait_in_words(scenario: Scenario, units: Units) -> str:
    if scenario.interim_catch is None:
        return say_count(
            scenario.interim_years,
            "after a year under the limit in force",
            "after {count} years under the limit in force",
        )
    catch = in_unit(exact(scenario.interim_catch), units.catch)
    return say_count(
        scenario.interim_years,
        "after a year at {catch}",
        "after {count} years at {catch}",
        catch=catch,
    )


def _buyback_in_words(scenario: Scenario, fishery: Fishery, in_full: bool) -> str:
    boats = scenario.buyback_boats
    said = say_count(boats, "{count} boat bought back", "{count} boats bought back")
    if scenario.buyback_cost:
        price = exact_money(scenario.buyback_cost, fishery.currency)
        # Translators: as in "20 boats bought back for $4M".
        said = say("{buyback} for {price}", buyback=said, price=price)
    if fishery.by_catch or not in_full:
        return said
    if scenario.buyback_days == "within":
        days = say_count(boats, "its days are part of any cut", "their days are part of any cut")
    else:
        days = say_count(boats, "its days go too", "their days go too")
    return f"{said} ({days})"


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
    return left and say("that leaves {effort} fished", effort=in_unit(left, fishery.units.effort))


def catch_figure(catch: float, fishery: Fishery) -> str:
    """A quota fishery's is to the last whole unit, since it is read against the quota."""
    if fishery.units.catch == OF_TODAYS:
        return exact(round(catch))
    return amount(catch, max(len(f"{catch:.0f}"), 3) if fishery.by_catch else 2)


def catch_in_words(catch: float, fishery: Fishery, yearly: bool = False) -> str:
    unit = fishery.units.catch
    return in_unit(catch_figure(catch, fishery), a_year(unit) if yearly else unit)


def or_none(level: float) -> str:
    return exact(level) if math.isfinite(level) else say("none")


def _up_or_down(change: float) -> str:
    return up_or_down(change, 6) if change else say("unchanged")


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
        shocks = [
            say("{figure} in {year}", figure=_up_or_down(size), year=year)
            for year, size in steps_of(value).items()
        ]
        if not shocks:
            return say("no shock")
        # Translators: {changes} is as "down 30% in 2027".
        return say("a shock that takes the stock {changes}", changes=listed(shocks))
    if lever.unit == CHANGE:
        change = steps_in_words(value, _up_or_down, "", False)
        # Translators: as in "fuel cost up 50%".
        return say("{subject} {change}", subject=translated(lever.subject), change=change)
    if name == "uncertainty":
        return say("no uncertainty") if scenario.is_certain else say("all the uncertainty")
    if name == "growing_costs":
        return say("growth in {costs}", costs=in_a_sentence(lever.choices[value]))
    if lever.phrases:
        return translated(lever.phrases[value])
    if lever.group == "hypothesis" or lever.choices:
        return f"{label} {value}"
    if value is None:
        # Translators: {lever} is the name of a setting that is not used.
        return say("no {lever}", lever=label)
    setting = yardstick.setting(value, units.fill(lever.unit))
    return say("{lever} at {setting}", lever=label, setting=setting)
