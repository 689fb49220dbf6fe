"""Limits in words: what is set, and which of them binds."""

from collections.abc import Iterable, Sequence
from functools import reduce

from models.basics.figures import as_percent, exact, exact_percent, in_unit, number, percent
from models.basics.language import listed, say, translated
from models.evaluation.performance import Performance
from models.evaluation.yardstick import USUAL, Yardstick
from models.fishery import Fishery
from models.levers import LeverValue
from models.management.areas import allocated_percents
from models.management.limits import Bound
from models.management.rules import RULES
from models.scenario import Scenario
from models.schedules import Rate, rates_of, steps_of

_LEVERS = {Bound.EFFORT: "effort_cap", Bound.CATCH: "catch_cap", Bound.F: "fishing_mortality"}
_WORTH_SAYING = 0.02  # of the years
_MOST_SHARES_SAID = 3
_LEAST_MOVE = 0.25  # per cent of the catch: rounding moves less


def from_year(setting: str, year: int | None) -> str:
    # Translators: a setting that holds from that year on, as in "9,000 days from 2027".
    return say("{setting} from {year}", setting=setting, year=year) if year else setting


def in_turn(steps: Iterable[str]) -> str:
    return reduce(
        lambda first, later: say("{first}, then {later}", first=first, later=later), steps
    )


def joined(clauses: Sequence[str]) -> str:
    """As in "the quota binds first, and the fleet cannot reach that F"."""
    if not clauses:
        return ""
    # Translators: it joins two clauses.
    return reduce(lambda first, last: say("{first}, and {last}", first=first, last=last), clauses)


def rate_in_words(rate: Rate | None, plainly: bool = False, yardstick: Yardstick = USUAL) -> str:
    if rate is None:
        return say("no limit on F")
    if rate.of_fmsy and not plainly:
        return yardstick.fmsy
    if rate.of_fmsy and yardstick.own:
        return say("the highest rate that the assessment calls sustainable")
    if rate.of_fmsy:
        return say("the rate that gives the largest lasting catch")
    if not rate.of_today:
        if plainly and not yardstick.own:  # whose F need not be a share of the stock
            return say("{share} of the stock a year", share=exact_percent(rate.number))
        return say("an F of {figure}", figure=exact(rate.number))
    if rate.of_today == 1:
        return say("today's rate") if plainly else say("today's F")
    share = exact_percent(rate.of_today)
    return (
        say("{share} of today's rate", share=share)
        if plainly
        else say("{share} of today's F", share=share)
    )


def rates_in_words(value: LeverValue, plainly: bool = False, yardstick: Yardstick = USUAL) -> str:
    """As in "Fmsy from 2027, then today's F from 2030"."""
    said = {year: rate_in_words(rate, plainly, yardstick) for year, rate in rates_of(value).items()}
    return in_turn(from_year(words, year) for year, words in said.items()) if said else ""


def todays_shares(fishery: Fishery) -> dict[str, float]:
    """Each managed sector's per cent of what they catch together, by its id."""
    division = fishery.division
    percents = 100 * division.catch.sum(axis=1) / division.managed_catch
    shares = zip(fishery.sectors, percents.tolist(), strict=False)
    return {sector.id: share for sector, share in shares if sector.managed}


def shares_in_words(scenario: Scenario, fishery: Fishery, in_full: bool = False) -> list[str]:
    """Of many sectors, only those whose shares have changed."""
    names = {sector.id: translated(sector.name) for sector in fishery.sectors}
    if not (percents := allocated_percents(scenario.allocation)):
        return []
    today = todays_shares(fishery)
    gaps = {each: percents.get(each, 0) - today.get(each, 0) for each in names}
    moved = sorted((each for each in gaps if abs(gaps[each]) >= _LEAST_MOVE), key=gaps.__getitem__)
    if len(percents) > _MOST_SHARES_SAID and len(moved) == 2:
        giver, taker = moved
        share = as_percent(exact(round(gaps[taker], 1)))
        sectors = {"giver": names[giver], "taker": names[taker]}
        return [say("{share} of the catch moved from {giver} to {taker}", share=share, **sectors)]
    if len(percents) <= _MOST_SHARES_SAID or in_full:
        shares = ", ".join(
            say("{share} to {sector}", share=as_percent(exact(share)), sector=names[each])
            for each, share in percents.items()
        )
        # Translators: {shares} is as "60% to Trawl, 40% to Line".
        return [say("the catch shared {shares}", shares=shares)]
    if not moved:
        return [say("the catch shared as it is today")]

    def change(sector: str) -> str:
        before, after = (as_percent(number(each.get(sector, 0))) for each in (today, percents))
        return say(
            "{sector} from {before} to {after}", sector=names[sector], before=before, after=after
        )

    changes = listed([change(each) for each in dict.fromkeys([moved[-1], moved[0]])])
    return [say("the catch shared anew (the largest changes are {changes})", changes=changes)]


def _moved(scenario: Scenario, today: Scenario) -> set[Bound]:
    """The limits that the option sets, in place of the status quo's."""
    moved = {
        bound
        for bound, lever in _LEVERS.items()
        if getattr(scenario, lever) not in (getattr(today, lever), None, "none")
    }
    if scenario.rule != "fixed":
        shares_the_caps = not RULES[scenario.rule].sets_catch
        moved |= {Bound.CATCH, Bound.EFFORT, Bound.NONE} if shares_the_caps else {Bound.CATCH}
    return moved


def _named(bound: Bound, scenario: Scenario, fishery: Fishery) -> str:
    if bound == Bound.F:
        return say("the limit on F")
    name = say("the quota") if fishery.by_catch else say("the catch limit")
    level, unit = scenario.catch_cap, fishery.units.catch
    if bound == Bound.EFFORT:
        name, level, unit = say("the effort cap"), scenario.effort_cap, fishery.units.effort
    if level is None or steps_of(level):
        return name
    # Translators: as in "the quota of 850 t".
    return say("{limit} of {figure}", limit=name, figure=in_unit(exact(float(level)), unit))


def _how_often(share: float) -> str:
    return say("in every year") if share > 0.995 else in_years(share)


def in_years(share: float) -> str:
    return say("in {share} of years", share=percent(share))


def what_binds(scenario: Scenario, today: Scenario, result: Performance, fishery: Fishery) -> str:
    """Blank where one limit was moved, and it alone binds."""
    moved, shares = _moved(scenario, today), result.bound
    often = {bound: share for bound, share in shares.items() if share >= _WORTH_SAYING}

    def binds_first(bound: Bound) -> str:
        limit = _named(bound, scenario, fishery)
        # Translators: that limit is the one that stops the fishing. {often} is as "in every year".
        return say("{limit} binds first {often}", limit=limit, often=_how_often(often[bound]))

    said = [binds_first(each) for each in _LEVERS if moved and each in often and each not in moved]
    if shares and not said and scenario.rule == "fixed" and result.effort.high.any():
        idle = (bound for bound in _LEVERS if bound in moved and not shares[bound])
        said = [say("{limit} never binds", limit=_named(each, scenario, fishery)) for each in idle]
    if not said and scenario.rule == "fixed" and len(moved & often.keys()) > 1:
        said = [binds_first(max(moved & often.keys(), key=often.__getitem__))]
    if Bound.FLEET in often:
        short = _how_often(max(often[Bound.FLEET], result.p_short.mean()))
        if not result.p_short.any():
            said.append(say("the fleet cannot reach that F {often}", often=short))
        elif fishery.by_catch:
            said.append(say("the quota cannot be caught {often}", often=short))
        else:
            said.append(say("the catch limit cannot be caught {often}", often=short))
    return joined(said)


def fishes_at_a_loss(scenario: Scenario, result: Performance, fishery: Fishery) -> str:
    """No cap bounds a quota fishery's effort, so a stock that collapses costs it without end."""
    if not (fishery.by_catch and scenario.fleet == "fixed" and result.money):
        return ""
    if not result.money.ends_in_loss:
        return ""
    return say(
        "its long-run value counts years of fishing at a loss, which real boats would give up"
    )
