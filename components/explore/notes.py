"""What must be borne in mind beside Explore's headline, in the order in which it matters."""

import math
from typing import Any

from dash import html
from dash.development.base_component import Component

from models.assessments.status import Status
from models.basics.figures import (
    as_percent,
    difference,
    exact,
    gap_in,
    in_unit,
    money,
    number,
    percent,
)
from models.basics.language import (
    capitalised,
    listed,
    noted,
    say,
    say_count,
    translated,
)
from models.evaluation.appraisal import Appraisal
from models.evaluation.course import Course
from models.evaluation.performance import Performance
from models.history import years_listed
from models.management.limits import Bound
from models.projection.parts import share_fished

from ..controls.fields import hypothesis_switch
from ..layout.markup import slot
from ..words.mixed import held_note, money_note
from ..words.sentences import cautions, cost_changes, leaving_in
from ..words.sizes import levels_in_words, lost_days
from ..words.years import buyback_repaid, lean_years
from .species import unassessed_note
from .stocks import quota_note, sharing_note

_AT_A_MARK = 0.05  # Economics gives MEY's effort to two digits


def caveats(appraisal: Appraisal) -> list[Any]:
    """The first is shown, and the rest are folded. An unreliable fit's warning comes first."""
    of_stocks = bool(appraisal.fishery.stocks)
    doubts_on_every_figure = (_assessment, _belief, _one_future, _own_data, _second_story, _held)
    what_the_option_hides = (
        *(unassessed_note, quota_note, _unseen, _no_room, _chasing, _lost_days, _refits),
        *(_lean_years, _disturbance, _buyback),
    )
    limits_of_the_model = (_gloomier_fit, _case_study, _estimated_catch)
    assumptions = (_who_bears_it, _states, _put_back, _knowing_f, _steady_state, _assumed)
    parts = (
        *doubts_on_every_figure,
        *([sharing_note] if of_stocks else what_the_option_hides),
        *limits_of_the_model,
        *([_unknown_currency] if of_stocks else assumptions),
    )
    return [said for part in parts if (said := part(appraisal))]


def notes(appraisal: Appraisal) -> str:
    """Those that are words alone."""
    return " ".join(each for each in caveats(appraisal) if isinstance(each, str))


def caveat_holder() -> Component:
    """The fold is no slot, so that it stays open as the levers move."""
    more = [html.Summary(**slot("caveat-count")), html.Ul(**slot("more-caveats"))]
    first = html.Div(className="caveat", **slot("caveat"))
    return html.Div([first, html.Details(more, className="more-caveats")], className="caveats")


def caveat_slots(appraisal: Appraisal) -> dict[str, Any]:
    said, shown = caveats(appraisal), int(appraisal.status.reliable)
    folded = said[shown:]
    count = say_count(
        len(folded), "{count} more thing to bear in mind", "{count} more things to bear in mind"
    )
    return {
        "caveat": said[:shown],
        "caveat-count": count if folded else "",
        "more-caveats": [html.Li(each) for each in folded],
    }


def behind_the_stock(status: Status) -> str:
    """For the help on the stock's figure, the one place that states the method's record."""
    said = [translated(status.record)]
    if status.gloomier_fit is not None:
        left = percent(status.gloomier_fit)
        said.append(say("The fit itself has {share} left in {year}.", share=left, year=status.year))
    return " ".join(filter(None, said))


def _assessment(appraisal: Appraisal) -> str:
    return " ".join(cautions(appraisal.status))


def _belief(appraisal: Appraisal) -> str:
    """Priors are told with the other inputs, unless they replace data or are a warning."""
    status = appraisal.status
    stand_alone = status.rests_on_belief or status.benchmarks
    warnings = {each.sentence for each in status.findings if each.verdict == "warning"}
    said = (translated(each) for each in status.priors if stand_alone or each in warnings)
    return " ".join(each for each in said if each not in cautions(status))


def _one_future(appraisal: Appraisal) -> str:
    if appraisal.scenario.is_certain and appraisal.status.has_levels:
        return say("This is one future, the best estimate: it shows no risk.")
    return ""


def _own_data(appraisal: Appraisal) -> str:
    """A saved fishery's caution may be that its files have changed, or are simulated."""
    return translated(appraisal.fishery.caution) if appraisal.fishery.saved else ""


def _case_study(appraisal: Appraisal) -> str:
    return "" if appraisal.fishery.saved else translated(appraisal.fishery.caution)


def _second_story(appraisal: Appraisal) -> Component | None:
    status = appraisal.status
    return hypothesis_switch(status, appraisal.scenario) if len(status.hypotheses) > 1 else None


def _held(appraisal: Appraisal) -> str:
    return held_note(appraisal.status) if appraisal.fishery.stocks else ""


def _unknown_currency(appraisal: Appraisal) -> str:
    return money_note(appraisal.fishery)


def _gloomier_fit(appraisal: Appraisal) -> str:
    if appraisal.status.gloomier_fit is None:
        return ""
    return say("The fit itself is gloomier than this. Risks are judged by the worse of the two.")


def _estimated_catch(appraisal: Appraisal) -> str:
    past = appraisal.status.past
    if not (past and past.estimated and appraisal.status.rests_on_catches):
        return ""
    return say("The catch of {years} is an estimate.", years=years_listed(past.estimated))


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
        return say("The share taken to die when put back is {shares}.", shares=dying)
    return say("Of those put back, {share} are taken to die.", share=dying)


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
    cause = say("the changed sea")
    if appraisal.scenario.shock != appraisal.today.shock:
        has_both = appraisal.scenario.productivity_percent
        cause = say("the shock, with the changed sea,") if has_both else say("the shock")
    effect = say("{cause} makes little difference to the fleet", cause=cause)
    if gap < 0:
        effect = say("{cause} costs the fleet about {amount} a year", cause=cause, amount=size)
    elif gap:
        effect = say("{cause} gains the fleet about {amount} a year", cause=cause, amount=size)
    sentence = capitalised(effect)
    at = int(abs(result.depletion.median - calm.depletion.median).argmax())
    level, usual = (appraisal.yardstick.brief(each.depletion.median[at]) for each in (result, calm))
    if level == usual:
        return f"{sentence}."
    return say(
        "{effect}, and leaves {level} of the stock in {year} in place of {usual}.",
        effect=sentence,
        level=level,
        year=result.years[at],
        usual=usual,
    )


def _buyback(appraisal: Appraisal) -> str:
    scenario, fleet = appraisal.scenario, appraisal.performance.money
    if not scenario.buyback_boats:
        return ""
    repaid = buyback_repaid(scenario, appraisal.payback_year)
    if appraisal.fishery.by_catch:
        return say("The other boats share the catch, and {repaid}.", repaid=repaid)
    if scenario.buyback_days == "on-top":
        return say(
            "The boats take their days with them, on top of any cut, and {repaid}.", repaid=repaid
        )
    fewest = fleet.boats.median.min() if fleet and fleet.boats else 0
    if (appraisal.boats_today or 0) - fewest > scenario.buyback_boats + 0.5:
        return say(
            "The bought boats are among those that leave anyway, so only their price counts."
        )
    return say("The bought boats' days are part of any cut, and {repaid}.", repaid=repaid)


def _who_bears_it(appraisal: Appraisal) -> str:
    result, baseline = appraisal.performance, appraisal.baseline_performance
    if not (result.money and baseline.money) or appraisal.is_status_quo:
        return ""
    if leaving_in(appraisal):
        saved = baseline.money.mean_fixed_costs - result.money.mean_fixed_costs
        if saved <= 0:
            return ""
        return say(
            "Profit counts {money} a year saved on those boats' fixed costs.",
            money=_cash(appraisal, saved),
        )
    fished, usual = (each.effort.median.sum() for each in (result, baseline))
    counts_days = appraisal.boats_today and appraisal.fishery.has_effort
    if counts_days and appraisal.scenario.fixed_costs == "kept" and fished < 0.98 * usual:
        boats, less = round(appraisal.boats_today or 0), percent(1 - fished / usual)
        return say(
            "All {boats} boats stay, and each fishes {share} less over these years.",
            boats=exact(boats),
            share=less,
        )
    return ""


def _chasing(appraisal: Appraisal) -> str:
    chases = appraisal.performance.bound.get(Bound.FLEET, 0) > 0.05
    if not (chases and appraisal.fishery.costs and appraisal.scenario.fleet == "fixed"):
        return ""
    return say("Boats are taken to chase the limit even at a loss: see 'How boats respond'.")


def _no_room(appraisal: Appraisal) -> str:
    result = appraisal.performance
    unfished = 0 if result.effort_without_room is None else result.effort_without_room.max()
    if unfished <= 1e-3 * result.effort.high.max():
        return ""
    return say(
        "The fleet has too few days in the open months: up to {effort} a year cannot be fished.",
        effort=in_unit(number(unfished, 2), appraisal.fishery.units.effort),
    )


def _refits(appraisal: Appraisal) -> str:
    if not appraisal.scenario.needs_refits:
        return ""
    failed = appraisal.statistics.figures.get("failed_refits")
    if not failed:
        return "" if failed is None else say("Of the refits, none failed.")
    return say(
        "Of the refits, {share} failed, and the last good estimate was moved with the index "
        "instead.",
        share=percent(failed),
    )


def _knowing_f(appraisal: Appraisal) -> str:
    if appraisal.performance.bound.get(Bound.F) and not appraisal.scenario.is_certain:
        return say(
            "F is met exactly, as if the stock were known each year. A harvest rule has errors."
        )
    return ""


def _states(appraisal: Appraisal) -> str:
    states, chosen = appraisal.states, getattr(appraisal.scenario, "state_of_nature", None)
    if not states:
        return ""
    if chosen:
        return say("The state of nature “{name}” is taken as true.", name=states[chosen - 1][0])
    if appraisal.scenario.is_certain:
        return say("The one future is that of the likeliest state of nature.")
    weights = listed([f"{name} {percent(weight)}" for name, weight in states])
    return say(
        "The futures pool {count} states of nature, by their weights: {weights}.",
        count=len(states),
        weights=weights,
    )


def _unseen(appraisal: Appraisal) -> str:
    named = appraisal.scenario.dates(appraisal.fishery).values()
    latest = max((year for years in named for year in years), default=0)
    if latest <= appraisal.performance.years[-1]:
        return ""
    return say(
        "The plan runs to {year}, past the years shown: raise 'Years ahead' to see it all.",
        year=latest,
    )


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
            # Translators: the point is MEY or MSY.
            said = noted(
                "{point}'s stock of {level} is at {year}'s fishing power: with creep, this effort "
                "leaves less in the long run."
            )
            if scenario.gain_in_power < 0:
                said = noted(
                    "{point}'s stock of {level} is at {year}'s fishing power: with creep, this "
                    "effort leaves more in the long run."
                )
            level = told.brief(state.depletion)
            return translated(said, point=name, level=level, year=appraisal.status.year)
    return ""


def _assumed(appraisal: Appraisal) -> str:
    """Says both creeps where the future's differs from the past's, and what the baseline shares."""
    future, past = appraisal.scenario.creep_percent, appraisal.status.hypothesis.creep_percent
    said = []
    if round(past or 0, 1) != round(future, 1):
        if future:
            said.append(
                say_count(
                    appraisal.scenario.trend_years,
                    "This assumes that boats get {share} better at catching each year, for {count} "
                    "year.",
                    "This assumes that boats get {share} better at catching each year, for {count} "
                    "years.",
                    share=as_percent(exact(future)),
                )
            )
        else:
            said.append(say("This assumes that boats get no better at catching."))
        if past:
            gained = as_percent(exact(round(past, 1)))
            said.append(say("In the past, they got {share} better each year.", share=gained))
        elif past is not None:
            said.append(say("In the past, they are taken not to have."))
    if cost_changes(appraisal) and not appraisal.is_status_quo:
        said.append(say("The status quo is given the same costs."))
    return " ".join(said)
