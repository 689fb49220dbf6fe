"""Results in plain words."""

from models.analyses.spr import LengthEstimate
from models.assessments.status import Band, Status
from models.basics.figures import (
    OF_TODAYS,
    amount,
    difference,
    exact,
    gap_in,
    in_unit,
    money,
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
from models.evaluation.performance import Performance
from models.evaluation.yardstick import Line, Yardstick
from models.fishery import Fishery
from models.history import years_listed
from models.scenario import DISTURBANCES, Scenario

from .limits import what_binds
from .option import catch_in_words, decision_in_words, lever_in_words, really_fished

_RISK_WORTH_SAYING = 0.1
_EVERY_FIGURE = ("reproduces", "converged")  # checks


def chance(share: float, noun: str = "", joint: str = "in") -> str:
    """'about 3 in 10', or with a noun, 'about 3 years in 10'."""

    def of(count: int, total: int) -> str:
        if not noun:
            # Translators: odds, as in "3 in 10".
            return say("{count} in {total}", count=count, total=total)
        if (noun, joint) == ("year", "in"):
            return say_count(
                count, "{count} year in {total}", "{count} years in {total}", total=total
            )
        if (noun, joint) == ("future", "of"):
            return say_count(
                count, "{count} future of {total}", "{count} futures of {total}", total=total
            )
        return f"{count} {noun}{'s' * (count != 1)} {joint} {total}"  # only analysts see any other

    if share in (0, 1):
        return of(round(10 * share), 10)
    if share < 0.005:
        # Translators: odds are as in "1 year in 100".
        return say("under {odds}", odds=of(1, 100))
    if share >= 0.995:
        return say("over {odds}", odds=of(99, 100))
    rare = min(share, 1 - share)
    if rare < 0.08:
        total = min((15, 20, 30, 50, 100), key=lambda total: abs(1 / total - rare))
    else:
        total = 4 if abs(rare - 0.25) < 0.015 else 10
    count = max(1, round(rare * total)) if rare >= 0.08 else 1
    return say("about {odds}", odds=of(count if share <= 0.5 else total - count, total))


def from_to(low: str, high: str) -> str:
    # Translators: a range of figures.
    return low if low == high else say("{low} to {high}", low=low, high=high)


def chance_with_percent(share: float) -> str:
    if share in (0, 1):
        return say("in all of these futures") if share else say("in none of these futures")
    return f"{chance(share)} ({percent(share)})"


def _named(line: Line, is_limit: bool) -> str:
    if line.is_assumed and is_limit:
        return say("an assumed limit of {figure}", figure=line.figure)
    if line.is_assumed:
        return say("an assumed target of {figure}", figure=line.figure)
    if line.is_point:
        return f"{line.name} ({line.figure})"
    # Translators: as in "the limit of 20%".
    return say("{line} of {figure}", line=line.name, figure=line.figure)


def _standing(level: float, told: Yardstick) -> str:
    is_low = level < told.limit.level
    line = told.limit if is_low else told.target
    named = _named(line, is_low)
    if level >= line.level:
        # Translators: the line is as in "the target of 48%", or "Blim (30,828 t)".
        return say("above {line}", line=named)
    if told.limit.is_point and not is_low:
        return say("above {limit} and under {target}", limit=_named(told.limit, True), target=named)
    return say("under {line}", line=named)


def status_sentence(status: Status, scenario: Scenario, with_interval: bool = False) -> str:
    year = status.year
    if not status.has_levels:
        return say(
            "No stock here has an assessment, so each is held as it was in {year}.", year=year
        )
    level, told = status.hypothesis.depletion, Yardstick.of(status, scenario)
    if not status.carries_over:
        return say(
            "Each season brings a new stock. In {year}, about {share} of it was left.",
            year=year,
            share=percent(level),
        )
    if not (status.reliable or told.own):  # an assessment's past is its own, whatever Trynet's is
        return say(
            "These data cannot say how the stock stands. For {year}, an unreliable fit gives "
            "{share} of unfished.",
            year=year,
            share=percent(level),
        )
    in_full = told.in_full(level)
    if told.own and not told.in_amounts:
        measure = translated(told.own.measure)
        in_full = say("{share} of unfished {measure}", share=told.figure(level), measure=measure)
    if with_interval and status.depletion_interval:
        low, high = map(told.brief, status.depletion_interval)
        in_full = say("{level} (95% interval: {low} to {high})", level=in_full, low=low, high=high)
    # Translators: "In 1999 the stock was about 13% of unfished, under the limit of 20%."
    return say(
        "In {year} {stock} was about {level}, {standing}.",
        year=year,
        stock=translated(told.subject if told.lead else status.subject),
        level=in_full,
        standing=_standing(level, told),
    )


def spr_sentence(estimate: LengthEstimate) -> str:
    today = estimate.today
    return say(
        "The lengths of {years} show an SPR of {spr} (80% range: {low} to {high}).",
        years=years_listed(estimate.today_years),
        spr=percent(today.spr),
        low=percent(today.spr_low),
        high=percent(today.spr_high),
    )


def doubted(status: Status) -> str:
    """What is not reliable, if anything is."""
    return "projection" if status.benchmarks else "fit"


def verdict(status: Status) -> str:
    if not status.reliable:
        if status.benchmarks:
            return say("The projection is not reliable")
        return say("The fit is not reliable")
    warned = {finding.check for finding in status.findings if finding.verdict == "warning"}
    if status.benchmarks and "reproduces" in warned:
        return say("Trynet is not shown to match the assessment")
    if status.benchmarks and warned:
        return say("Trynet matches the assessment, with warnings")
    if status.benchmarks:
        return say("Trynet matches the assessment")
    if not status.fitted:
        return say("Not checked against data")
    if status.rests_on_belief:
        return say("The answer is mostly your belief")
    if status.is_undecided:
        return say("The lengths cannot tell whether the stock is overfished")
    return say("The fit is reliable, with warnings") if warned else say("The fit is reliable")


def cautions(status: Status) -> list[str]:
    """The warnings on an accepted assessment that bear on every figure made from it."""
    return [
        translated(finding.sentence)
        for finding in status.findings
        if status.benchmarks and finding.verdict == "warning" and finding.check in _EVERY_FIGURE
    ]


def fit_assumptions(status: Status) -> str:
    """What a fit takes on trust, since no check can see it."""
    no_creep = say(
        "It assumes that fishing power never rose. If better gear has lifted catch rates, the "
        "stock is lower than this."
    )
    assumed = [no_creep] if status.hypothesis.creep_percent == 0 else []
    return " ".join([*assumed, *map(translated, status.provisos)])


def cost_changes(appraisal: Appraisal) -> list[str]:
    """The costs and prices that differ from the fishery's own."""
    scenario, usual = appraisal.scenario, appraisal.today.cost_levers()
    moved = [name for name, value in scenario.cost_levers().items() if value != usual[name]]
    moved = [name for name in moved if not scenario.levers()[name].decision]
    changes = [lever_in_words(scenario, name, appraisal.fishery.units) for name in moved]
    if len(changes) <= 2:
        return changes
    return [say_count(len(changes), "{count} cost changed", "{count} costs changed")]


def with_setting(status: Status, setting: list[str], outcome: str) -> str:
    """The first sentence of a headline."""
    parts = {"setting": listed(setting), "outcome": outcome}
    if status.reliable:
        # Translators: the setting is as in "9,500 days a year", and the outcome is a whole clause.
        return say("With {setting}, {outcome}.", **parts)
    if status.benchmarks:
        return say("On this unreliable projection, with {setting}, {outcome}.", **parts)
    return say("On this unreliable fit, with {setting}, {outcome}.", **parts)


def headline(appraisal: Appraisal) -> str:
    told, result = appraisal.yardstick, appraisal.performance
    decision = decision_in_words(appraisal.scenario, appraisal.fishery, yardstick=told)
    is_a_figure = not (
        appraisal.fishery.by_catch or appraisal.fishery.units.effort.startswith(OF_TODAYS)
    )
    if appraisal.is_status_quo and not is_a_figure:
        decision[0] = say("the status quo ({setting})", setting=decision[0])
    elif appraisal.is_status_quo:
        decision[0] = say("the status quo of {effort}", effort=decision[0])
    elif appraisal.scenario.buyback_boats and not appraisal.fishery.by_catch:
        decision[0] += f" ({fished})" if (fished := _really_fished(appraisal)) else ""
    stock = _stock_clause(appraisal)
    if (risk := float(result.p_below_limit[result.judged])) >= _RISK_WORTH_SAYING:
        limit, how_likely = told.limit.name, percent(min(risk, 0.999))
        under = say("{chance} risk of being under {limit}", chance=how_likely, limit=limit)
        if appraisal.scenario.is_certain:
            under = say("under {line}", line=limit)
        stock += f" ({under})"
    # Translators: two whole clauses, of the stock and of the fleet.
    outcome = say("{stock}, and {fleet}", stock=stock, fleet=_fleet_clause(appraisal))
    first = with_setting(appraisal.status, decision + changed_outlook(appraisal), outcome)
    others = [
        what_binds(appraisal.scenario, appraisal.today, result, appraisal.fishery),
        leaving_in(appraisal),
    ]
    return " ".join([first, *(f"{capitalised(each)}." for each in others if each)])


def _really_fished(appraisal: Appraisal) -> str:
    effort, year = appraisal.performance.effort.median, appraisal.performance.years[-1]
    if not (fished := really_fished(appraisal.scenario, appraisal.fishery, effort)):
        return ""
    varies = difference(effort.min(), effort.max())
    if fished == "0":
        # Translators: of the days, or other effort, that are allowed.
        return say("but none fished in {year}", year=year) if varies else say("but none fished")
    if varies:
        return say("but only {effort} fished in {year}", effort=fished, year=year)
    return say("but only {effort} fished", effort=fished)


def changed_outlook(appraisal: Appraisal) -> list[str]:
    """The costs that have been moved, and any shock or changed sea."""
    scenario, today = appraisal.scenario, appraisal.today
    moved = (name for name in DISTURBANCES if getattr(scenario, name) != getattr(today, name))
    said = [lever_in_words(scenario, name, appraisal.fishery.units) for name in moved]
    return cost_changes(appraisal) + said


def boats_leaving(boats: Band, today: float) -> str:
    """By year, against today's. It is blank if none leave."""
    if (gone := round(today - float(boats.median.min()))) < max(1, 0.01 * today):
        return ""
    fleet = exact(round(today))
    if (for_good := today - boats.median[-1]) < gone / 2:
        return say_count(
            gone,
            "{count} of {fleet} boats leaves for a time",
            "{count} of {fleet} boats leave for a time",
            fleet=fleet,
        )
    if for_good < gone - 1:
        return say_count(
            gone,
            "up to {count} of {fleet} boats leaves",
            "up to {count} of {fleet} boats leave",
            fleet=fleet,
        )
    return say_count(
        gone, "{count} of {fleet} boats leaves", "{count} of {fleet} boats leave", fleet=fleet
    )


def leaving_under(
    own: Performance, usual: Performance, today: float | None, fishery: Fishery
) -> str:
    """A limit in force may already have cost more boats than the option does."""
    if not (own.money and own.money.boats and today):
        return ""
    said = boats_leaving(own.money.boats, today)
    if said and fishery.limits_decided and usual.money and usual.money.boats:
        gone, already = (
            round(today - e.median.min()) for e in (own.money.boats, usual.money.boats)
        )
        if 0 < already != gone:
            return say(
                "{leaving}, against {boats} under the status quo",
                leaving=said,
                boats=exact(already),
            )
    return said


def leaving_in(appraisal: Appraisal) -> str:
    runs = (appraisal.performance, appraisal.baseline_performance)
    return leaving_under(*runs, appraisal.boats_today, appraisal.fishery)


def _season_clause(appraisal: Appraisal, left: float) -> str:
    result = appraisal.performance
    landed = in_unit(amount(result.catch.median[0], 2), appraisal.fishery.units.catch)
    parts = {"year": result.years[0], "catch": landed, "share": percent(left)}
    if appraisal.scenario.is_certain:
        return say("the {year} season lands {catch} and leaves {share} of its stock", **parts)
    return say(
        "the {year} season most likely lands {catch} and leaves {share} of its stock", **parts
    )


def _stock_clause(appraisal: Appraisal) -> str:
    result, now = appraisal.performance, appraisal.status.hypothesis.depletion
    then, told = float(result.depletion.median[result.judged]), appraisal.yardstick
    if not appraisal.status.carries_over:
        return _season_clause(appraisal, then)
    # A rise or fall is claimed only where most futures, each from its own start, agree.
    agreeing = result.p_above_last_year[-1] if then > now else 1 - result.p_above_last_year[-1]
    if abs(then - now) < max(0 if told.in_amounts else 0.015, 0.05 * now) or agreeing <= 0.5:
        # Translators: the stock is "the stock" or a name, and a level is as in "18% of unfished".
        certain = noted("{stock} ends {year} near {level}")
        likely = noted("{stock} most likely ends {year} near {level}")
    elif then < now:
        certain = noted("{stock} falls from {today} to {level} by {year}")
        likely = noted("{stock} most likely falls from {today} to {level} by {year}")
    elif now < appraisal.scenario.target_percent / 100:
        certain = noted("{stock} rebuilds from {today} to {level} by {year}")
        likely = noted("{stock} most likely rebuilds from {today} to {level} by {year}")
    else:
        certain = noted("{stock} grows from {today} to {level} by {year}")
        likely = noted("{stock} most likely grows from {today} to {level} by {year}")
    return translated(
        certain if appraisal.scenario.is_certain else likely,
        stock=translated(appraisal.status.subject),
        today=told.brief(now),
        level=told.in_full(then),
        year=result.years[-1],
    )


def _of_profit(profit: Band, usual: Band, currency: str) -> tuple[str, str]:
    """What the fleet makes, and how that differs from the status quo, if it does."""
    value = float(profit.median)
    gap, is_open = difference(value, float(usual.median)), profit.inner_low < 0 < profit.inner_high
    size, change = money(abs(value), currency), money(abs(gap), currency)
    if value < 0:
        clause = say("the fleet loses about {money} a year", money=size)
        doubt = say("though a profit is quite possible")
    else:
        clause = say("the fleet clears about {money} a year", money=size)
        doubt = say("though a loss is quite possible")
    against = say("{money} better than under the status quo", money=change)
    if gap < 0:
        against = say("{money} worse than under the status quo", money=change)
    return f"{clause} ({doubt})" if is_open else clause, against if gap else ""


def _of_catch(appraisal: Appraisal) -> tuple[str, str]:
    told, fishery = appraisal.yardstick, appraisal.fishery
    value = float(told.mean_taken(appraisal.performance).median)
    gap = difference(value, float(told.mean_taken(appraisal.baseline_performance).median))
    catch = catch_in_words(value, fishery, yearly=True)
    clause = say("the fleet lands about {catch}", catch=catch)
    if not told.says_lands:
        clause = say("the fleet catches about {catch}", catch=catch)
    change = gap_in(amount(abs(gap), 2), fishery.units.catch)
    if gap < 0:
        return clause, say("{amount} less than under the status quo", amount=change)
    return clause, say("{amount} more than under the status quo", amount=change) if gap else ""


def _fleet_clause(appraisal: Appraisal) -> str:
    result, baseline = appraisal.performance, appraisal.baseline_performance
    if (costs := appraisal.fishery.costs) and result.money and baseline.money:
        profits = (result.money.mean_profit, baseline.money.mean_profit)
        clause, against = _of_profit(*profits, costs.currency)
    else:
        clause, against = _of_catch(appraisal)
    if result.judged == 0 and len(result.years) > 1:
        # Translators: "over 10 seasons the fleet clears about $3M a year".
        clause = say("over {seasons} seasons {outcome}", seasons=len(result.years), outcome=clause)
    if appraisal.is_status_quo:
        return clause
    against = against or say("much the same as under the status quo")
    return f"{clause}, {against}"
