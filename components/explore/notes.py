"""The sentences under Explore's headline: who bears the option, and what it assumes."""

import math

from models.basics.figures import difference, exact, gap_in, money, number, percent
from models.evaluation.appraisal import Appraisal
from models.evaluation.course import Course
from models.evaluation.performance import Performance
from models.management.limits import Bound
from models.projection.parts import share_fished

from ..words.option import listed
from ..words.sentences import cautions, cost_changes, leaving_in
from ..words.sizes import levels_in_words, lost_days
from ..words.years import buyback_repaid, lean_years
from .species import unassessed_note
from .stocks import quota_note

_AT_A_MARK = 0.05  # Economics gives MEY's effort to two digits


def notes(appraisal: Appraisal) -> str:
    parts = (
        _lean_years,
        _put_back,
        _lost_days,
        _disturbance,
        _buyback,
        _who_bears_it,
        _chasing,
        _no_room,
        _unseen,
        quota_note,
        unassessed_note,
        _refits,
        _knowing_f,
        _states,
        _assumed,
        _steady_state,
    )
    said = [part(appraisal).strip() for part in parts]
    return " ".join(filter(None, [*said, *cautions(appraisal.status), *appraisal.status.provisos]))


def _cash(appraisal: Appraisal, value: float) -> str:
    assert appraisal.fishery.costs
    return money(value, appraisal.fishery.costs.currency)


def _lean_years(appraisal: Appraisal) -> str:
    result, baseline = appraisal.performance, appraisal.baseline_performance
    if not appraisal.yardstick.of_landings:
        return ""
    return lean_years(Course(result.years, result.landings.median, baseline.landings.median))


def _put_back(appraisal: Appraisal) -> str:
    scenario = appraisal.scenario
    if (scenario.min_size, scenario.max_size, scenario.bag_limit) == (None, None, None):
        return ""
    dying = levels_in_words(scenario, "release_mortality", appraisal.fishery)
    if isinstance(scenario.release_mortality, str):
        return f"The share taken to die when put back is {dying}."
    return f"Of those put back, {dying} are taken to die."


def _lost_days(appraisal: Appraisal) -> str:
    if not appraisal.counts_only_days:
        return ""
    return lost_days([appraisal.scenario], appraisal.today, appraisal.fishery)


def _disturbance(appraisal: Appraisal) -> str:
    """The status quo meets the same shock, so its cost is told against a world without it."""
    if not (calm := appraisal.undisturbed):
        return ""
    result, unit = appraisal.performance, appraisal.fishery.units.catch

    def yearly(each: Performance) -> float:
        taken = appraisal.yardstick.mean_taken(each)
        return float((each.money.mean_profit if each.money else taken).median)

    gap = difference(yearly(result), yearly(calm))
    size = _cash(appraisal, abs(gap)) if result.money else gap_in(number(abs(gap), 2), unit)
    effect = f"{'costs' if gap < 0 else 'gains'} the fleet about {size} a year"
    what = "shock" if appraisal.scenario.shock != appraisal.today.shock else "changed sea"
    if what == "shock" and appraisal.scenario.productivity_percent:
        what = "shock, with the changed sea,"
    sentence = f"The {what} {effect if gap else 'makes little difference to the fleet'}"
    at = int(abs(result.depletion.median - calm.depletion.median).argmax())
    level, usual = (appraisal.yardstick.brief(each.depletion.median[at]) for each in (result, calm))
    if level == usual:
        return f"{sentence}."
    return f"{sentence}, and leaves {level} of the stock in {result.years[at]} in place of {usual}."


def _buyback(appraisal: Appraisal) -> str:
    scenario, fleet = appraisal.scenario, appraisal.performance.money
    if not scenario.buyback_boats:
        return ""
    repaid = buyback_repaid(scenario, appraisal.payback_year)
    if appraisal.fishery.by_catch:
        return f"The other boats share the catch, and {repaid}."
    if scenario.buyback_days == "on-top":
        return f"The boats take their days with them, on top of any cut, and {repaid}."
    fewest = fleet.boats.median.min() if fleet and fleet.boats else 0
    if (appraisal.boats_today or 0) - fewest > scenario.buyback_boats + 0.5:
        return "The bought boats are among those that leave anyway, so only their price counts."
    return f"The bought boats' days are part of any cut, and {repaid}."


def _who_bears_it(appraisal: Appraisal) -> str:
    result, baseline = appraisal.performance, appraisal.baseline_performance
    if not (result.money and baseline.money) or appraisal.is_status_quo:
        return ""
    if leaving_in(appraisal):
        saved = baseline.money.mean_fixed_costs - result.money.mean_fixed_costs
        counted = (
            f"Profit counts {_cash(appraisal, saved)} a year saved on those boats' fixed costs."
        )
        return counted * (saved > 0)
    fished, usual = (each.effort.median.sum() for each in (result, baseline))
    counts_days = appraisal.boats_today and appraisal.fishery.has_effort
    if counts_days and appraisal.scenario.fixed_costs == "kept" and fished < 0.98 * usual:
        boats, less = round(appraisal.boats_today or 0), percent(1 - fished / usual)
        return f"All {boats:,} boats stay, and each fishes {less} less over these years."
    return ""


def _chasing(appraisal: Appraisal) -> str:
    chases = appraisal.performance.bound.get(Bound.FLEET, 0) > 0.05
    if not (chases and appraisal.fishery.costs and appraisal.scenario.fleet == "fixed"):
        return ""
    return "Boats are taken to chase the limit even at a loss: see 'How boats respond'."


def _no_room(appraisal: Appraisal) -> str:
    result = appraisal.performance
    unfished = 0 if result.effort_without_room is None else result.effort_without_room.max()
    if unfished <= 1e-3 * result.effort.high.max():
        return ""
    amount = f"{number(unfished, 2)} {appraisal.fishery.units.effort}".replace(" %", "%")
    return f"The fleet has too few days in the open months: up to {amount} a year cannot be fished."


def _refits(appraisal: Appraisal) -> str:
    if not appraisal.scenario.needs_refits:
        return ""
    failed = appraisal.statistics.figures.get("failed_refits")
    if not failed:
        return "" if failed is None else "Of the refits, none failed."
    return (
        f"Of the refits, {percent(failed)} failed, and the last good estimate was moved with the "
        "index instead."
    )


def _knowing_f(appraisal: Appraisal) -> str:
    if appraisal.scenario.is_certain:
        return "This is one future, the best estimate: it shows no risk."
    if appraisal.performance.bound.get(Bound.F):
        return "F is met exactly, as if the stock were known each year. A harvest rule has errors."
    return ""


def _states(appraisal: Appraisal) -> str:
    states, chosen = appraisal.states, getattr(appraisal.scenario, "state_of_nature", None)
    if not states:
        return ""
    if chosen:
        return f"The state of nature “{states[chosen - 1][0]}” is taken as true."
    if appraisal.scenario.is_certain:
        return "It is that of the likeliest state of nature."
    weights = listed([f"{name} {percent(weight)}" for name, weight in states])
    return f"The futures pool {len(states)} states of nature, by their weights: {weights}."


def _unseen(appraisal: Appraisal) -> str:
    named = appraisal.scenario.dates(appraisal.fishery).values()
    latest = max((year for years in named for year in years), default=0)
    later = f"The plan runs to {latest}, past the years shown: raise 'Years ahead' to see it all."
    return later * bool(latest > appraisal.performance.years[-1])


def _steady_state(appraisal: Appraisal) -> str:
    """MEY and MSY are at today's fishing power, so with creep their effort leads elsewhere."""
    scenario, points = appraisal.scenario, appraisal.reference
    if not scenario.gain_in_power or appraisal.is_status_quo:
        return ""
    effort = scenario.planned_effort * share_fished(scenario, appraisal.fishery)
    told = appraisal.yardstick
    states = {"MEY": points.mey, told.msy: points.msy if appraisal.status.has_msy else None}
    for name, state in states.items():
        if state and state.effort and math.isclose(effort, state.effort, rel_tol=_AT_A_MARK):
            return (
                f"{name}'s stock of {told.brief(state.depletion)} is at {appraisal.status.year}'s "
                f"fishing power: with creep, this effort leaves "
                f"{'less' if scenario.gain_in_power > 0 else 'more'} in the long run."
            )
    return ""


def _assumed(appraisal: Appraisal) -> str:
    """Says both creeps where the future's differs from the past's, and what the baseline shares."""
    future, past = appraisal.scenario.creep_percent, appraisal.status.hypothesis.creep_percent
    said = []
    if round(past or 0, 1) != round(future, 1):
        better = f"get {exact(future)}% better at catching each year"
        better += f", for {appraisal.scenario.trend_years} years"
        said.append(f"This assumes that boats {better if future else 'get no better at catching'}.")
        if past is not None:
            gained = f"they got {exact(round(past, 1))}% better each year"
            said.append(f"In the past, {gained if past else 'they are taken not to have'}.")
    if cost_changes(appraisal) and not appraisal.is_status_quo:
        said.append("The status quo is given the same costs.")
    return " ".join(said)
