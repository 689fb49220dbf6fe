"""Limits in words: what is set, and which of them binds."""

from models.basics.figures import exact, exact_percent, number, percent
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


def catch_limit_name(fishery: Fishery) -> str:
    return "quota" if fishery.by_catch else "catch limit"


def rate_in_words(rate: Rate | None, plainly: bool = False, yardstick: Yardstick = USUAL) -> str:
    if rate is None:
        return "no limit on F"
    if rate.of_fmsy and not plainly:
        return yardstick.fmsy
    if rate.of_fmsy and yardstick.own:
        return "the highest rate that the assessment calls sustainable"
    if rate.of_fmsy:
        return "the rate that gives the largest lasting catch"
    if not rate.of_today:
        return (
            f"{exact_percent(rate.number)} of the stock a year"
            if plainly and not yardstick.own  # whose F need not be a share of the stock
            else f"an F of {exact(rate.number)}"
        )
    today = "today's rate" if plainly else "today's F"
    return today if rate.of_today == 1 else f"{exact_percent(rate.of_today)} of {today}"


def rates_in_words(value: LeverValue, plainly: bool = False, yardstick: Yardstick = USUAL) -> str:
    """As in "Fmsy from 2027, then today's F from 2030"."""
    said = {year: rate_in_words(rate, plainly, yardstick) for year, rate in rates_of(value).items()}
    return ", then ".join(f"{words} from {year}" if year else words for year, words in said.items())


def todays_shares(fishery: Fishery) -> dict[str, float]:
    """Each managed sector's per cent of what they catch together, by its id."""
    division = fishery.division
    percents = 100 * division.catch.sum(axis=1) / division.managed_catch
    shares = zip(fishery.sectors, percents.tolist(), strict=False)
    return {sector.id: share for sector, share in shares if sector.managed}


def shares_in_words(scenario: Scenario, fishery: Fishery, in_full: bool = False) -> list[str]:
    """Of many sectors, only those whose shares have changed."""
    names = {sector.id: sector.name for sector in fishery.sectors}
    if not (percents := allocated_percents(scenario.allocation)):
        return []
    today = todays_shares(fishery)
    gaps = {each: percents.get(each, 0) - today.get(each, 0) for each in names}
    moved = sorted((each for each in gaps if abs(gaps[each]) >= _LEAST_MOVE), key=gaps.__getitem__)
    if len(percents) > _MOST_SHARES_SAID and len(moved) == 2:
        giver, taker = moved
        size = exact(round(gaps[taker], 1))
        return [f"{size}% of the catch moved from {names[giver]} to {names[taker]}"]
    if len(percents) <= _MOST_SHARES_SAID or in_full:
        shares = ", ".join(f"{exact(share)}% to {names[each]}" for each, share in percents.items())
        return [f"the catch shared {shares}"]
    if not moved:
        return ["the catch shared as it is today"]
    changes = (
        f"{names[each]} from {number(today.get(each, 0))}% to {number(percents.get(each, 0))}%"
        for each in dict.fromkeys([moved[-1], moved[0]])
    )
    return [f"the catch shared anew (the largest changes are {' and '.join(changes)})"]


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
        return "the limit on F"
    name, level, unit = catch_limit_name(fishery), scenario.catch_cap, fishery.units.catch
    if bound == Bound.EFFORT:
        name, level, unit = "effort cap", scenario.effort_cap, fishery.units.effort
    if level is None or steps_of(level):
        return f"the {name}"
    return f"the {name} of {exact(float(level))} {unit}".replace(" %", "%")


def _how_often(share: float) -> str:
    return "in every year" if share > 0.995 else f"in {percent(share)} of years"


def what_binds(scenario: Scenario, today: Scenario, result: Performance, fishery: Fishery) -> str:
    """Blank where one limit was moved, and it alone binds."""
    moved, shares = _moved(scenario, today), result.bound
    often = {bound: share for bound, share in shares.items() if share >= _WORTH_SAYING}
    said = [
        f"{_named(bound, scenario, fishery)} binds first {_how_often(often[bound])}"
        for bound in _LEVERS
        if moved and bound in often and bound not in moved
    ]
    if shares and not said and scenario.rule == "fixed" and result.effort.high.any():
        idle = (bound for bound in _LEVERS if bound in moved and not shares[bound])
        said = [f"{_named(bound, scenario, fishery)} never binds" for bound in idle]
    if not said and scenario.rule == "fixed" and len(moved & often.keys()) > 1:
        first = max(moved & often.keys(), key=often.__getitem__)
        said = [f"{_named(first, scenario, fishery)} binds first {_how_often(often[first])}"]
    if Bound.FLEET in often:
        limit = f"the {catch_limit_name(fishery)} cannot be caught"
        if not result.p_short.any():
            limit = "the fleet cannot reach that F"
        said.append(f"{limit} {_how_often(max(often[Bound.FLEET], result.p_short.mean()))}")
    return ", and ".join(said)


def fishes_at_a_loss(scenario: Scenario, result: Performance, fishery: Fishery) -> str:
    """No cap bounds a quota fishery's effort, so a stock that collapses costs it without end."""
    if not (fishery.by_catch and scenario.fleet == "fixed" and result.money):
        return ""
    said = "its long-run value counts years of fishing at a loss, which real boats would give up"
    return said * result.money.ends_in_loss
