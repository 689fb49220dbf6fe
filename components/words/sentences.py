"""Results in plain words."""

from models.analyses.spr import LengthEstimate
from models.assessments.status import Band, Status
from models.basics.figures import OF_TODAYS, amount, difference, gap_in, money, percent
from models.evaluation.appraisal import Appraisal
from models.evaluation.performance import Performance
from models.evaluation.yardstick import Yardstick
from models.fishery import Fishery
from models.history import years_listed
from models.scenario import DISTURBANCES, Scenario

from .limits import what_binds
from .option import catch_in_words, decision_in_words, lever_in_words, listed, really_fished

_RISK_WORTH_SAYING = 0.1
_EVERY_FIGURE = ("reproduces", "converged")  # checks


def chance(share: float, noun: str = "", joint: str = "in") -> str:
    """'about 3 in 10', or with a noun, 'about 3 years in 10'."""

    def of(count: int, total: int) -> str:
        counted = f"{count} {noun}{'s' * (count != 1)}" if noun else count
        return f"{counted} {joint} {total}"

    if share in (0, 1):
        return of(round(10 * share), 10)
    if share < 0.005:
        return f"under {of(1, 100)}"
    if share >= 0.995:
        return f"over {of(99, 100)}"
    rare = min(share, 1 - share)
    if rare < 0.08:
        total = min((15, 20, 30, 50, 100), key=lambda total: abs(1 / total - rare))
    else:
        total = 4 if abs(rare - 0.25) < 0.015 else 10
    count = max(1, round(rare * total)) if rare >= 0.08 else 1
    return f"about {of(count if share <= 0.5 else total - count, total)}"


def chance_with_percent(share: float) -> str:
    if share in (0, 1):
        return f"in {'all' if share else 'none'} of these futures"
    return f"{chance(share)} ({percent(share)})"


def status_sentence(status: Status, scenario: Scenario, with_interval: bool = False) -> str:
    if not status.has_levels:
        return f"No stock here has an assessment, so each is held as it was in {status.year}."
    level, told = status.hypothesis.depletion, Yardstick.of(status, scenario)
    line = told.limit if level < told.limit.level else told.target
    named = f"{line.name} ({line.figure})" if line.is_point else f"{line.name} of {line.figure}"
    if line.is_assumed:
        named = f"an assumed {'limit' if line == told.limit else 'target'} of {line.figure}"
    standing = f"{'under' if level < line.level else 'above'} {named}"
    if told.limit.is_point and told.limit.level <= level < told.target.level:
        standing = f"above {told.limit.name} ({told.limit.figure}) and {standing}"
    in_full = told.in_full(level)
    if told.own and not told.in_amounts:
        in_full += f" {told.own.measure}"
    if not status.carries_over:
        return (
            f"Each season brings a new stock. In {status.year}, about "
            f"{percent(level)} of it was left."
        )
    span = ""
    if with_interval and status.depletion_interval:
        span = " (95% interval: {} to {})".format(*map(told.brief, status.depletion_interval))
    if not (status.reliable or told.own):  # an assessment's past is its own, whatever Trynet's is
        return (
            f"These data cannot say how the stock stands. For {status.year}, an unreliable fit "
            f"gives {percent(level)} of unfished."
        )
    subject = told.subject if told.lead else status.subject
    return f"In {status.year} {subject} was about {in_full}{span}, {standing}."


def spr_sentence(estimate: LengthEstimate) -> str:
    today = estimate.today
    return (
        f"The lengths of {years_listed(estimate.today_years)} show an SPR of {percent(today.spr)} "
        f"(80% range: {percent(today.spr_low)} to {percent(today.spr_high)})."
    )


def doubted(status: Status) -> str:
    """What is not reliable, if anything is."""
    return "projection" if status.benchmarks else "fit"


def verdict(status: Status) -> str:
    if not status.reliable:
        return f"The {doubted(status)} is not reliable"
    warned = {finding.check for finding in status.findings if finding.verdict == "warning"}
    if status.benchmarks and "reproduces" in warned:
        return "Trynet is not shown to match the assessment"
    if status.benchmarks:
        return "Trynet matches the assessment" + (", with warnings" if warned else "")
    if not status.fitted:
        return "Not checked against data"
    if status.rests_on_belief:
        return "The answer is mostly your belief"
    return "The fit is reliable" + (", with warnings" if warned else "")


def cautions(status: Status) -> list[str]:
    """The warnings on an accepted assessment that bear on every figure made from it."""
    return [
        finding.sentence
        for finding in status.findings
        if status.benchmarks and finding.verdict == "warning" and finding.check in _EVERY_FIGURE
    ]


def fit_assumptions(status: Status) -> str:
    """What a fit takes on trust, since no check can see it."""
    no_creep = (
        "It assumes that fishing power never rose. If better gear has lifted catch rates, the "
        "stock is lower than this."
    )
    return " ".join([*[no_creep] * (status.hypothesis.creep_percent == 0), *status.provisos])


def cost_changes(appraisal: Appraisal) -> list[str]:
    """The costs and prices that differ from the fishery's own."""
    scenario, usual = appraisal.scenario, appraisal.today.cost_levers()
    moved = [name for name, value in scenario.cost_levers().items() if value != usual[name]]
    moved = [name for name in moved if not scenario.levers()[name].decision]
    changes = [lever_in_words(scenario, name, appraisal.fishery.units) for name in moved]
    return changes if len(changes) <= 2 else [f"{len(changes)} costs changed"]


def headline(appraisal: Appraisal) -> str:
    status, told = appraisal.status, appraisal.yardstick
    opening = "With" if status.reliable else f"On this unreliable {doubted(status)}, with"
    decision = decision_in_words(appraisal.scenario, appraisal.fishery, yardstick=told)
    is_a_figure = not (
        appraisal.fishery.by_catch or appraisal.fishery.units.effort.startswith(OF_TODAYS)
    )
    if appraisal.is_status_quo and not is_a_figure:
        decision[0] = f"the status quo ({decision[0]})"
    elif appraisal.is_status_quo:
        decision[0] = f"the status quo of {decision[0]}"
    elif appraisal.scenario.buyback_boats and not appraisal.fishery.by_catch:
        decision[0] += _really_fished(appraisal)
    setting = listed(decision + changed_outlook(appraisal))
    stock = _stock_clause(appraisal, "" if appraisal.scenario.is_certain else " most likely")
    result = appraisal.performance
    if (risk := float(result.p_below_limit[result.judged])) >= _RISK_WORTH_SAYING:
        how_likely = (
            "" if appraisal.scenario.is_certain else f"{percent(min(risk, 0.999))} risk of being "
        )
        stock += f" ({how_likely}under {told.limit.name})"
    sentences = [
        f"{opening} {setting}, {stock}, and {_fleet_clause(appraisal)}",
        what_binds(appraisal.scenario, appraisal.today, result, appraisal.fishery),
        leaving_in(appraisal),
    ]
    return " ".join(f"{each[0].upper()}{each[1:]}." for each in sentences if each)


def _really_fished(appraisal: Appraisal) -> str:
    effort, last_year = appraisal.performance.effort.median, appraisal.performance.years[-1]
    if not (fished := really_fished(appraisal.scenario, appraisal.fishery, effort)):
        return ""
    when = f" in {last_year}" if difference(effort.min(), effort.max()) else ""
    return f" (but {'none' if fished == '0' else f'only {fished}'} fished{when})"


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
    phrase = f"{gone:,} of {round(today):,} boats leave{'s' * (gone == 1)}"
    if (for_good := today - boats.median[-1]) < gone / 2:
        return f"{phrase} for a time"
    return f"up to {phrase}" if for_good < gone - 1 else phrase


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
            said += f", against {already:,} under the status quo"
    return said


def leaving_in(appraisal: Appraisal) -> str:
    runs = (appraisal.performance, appraisal.baseline_performance)
    return leaving_under(*runs, appraisal.boats_today, appraisal.fishery)


def _stock_clause(appraisal: Appraisal, likely: str) -> str:
    result, now = appraisal.performance, appraisal.status.hypothesis.depletion
    then, subject = float(result.depletion.median[result.judged]), appraisal.status.subject
    if not appraisal.status.carries_over:
        landed = f"{amount(result.catch.median[0], 2)} {appraisal.fishery.units.catch}"
        left = f"leaves {percent(then)} of its stock"
        return f"the {result.years[0]} season{likely} lands {landed} and {left}"
    # A rise or fall is claimed only where most futures, each from its own start, agree.
    agreeing = result.p_above_last_year[-1] if then > now else 1 - result.p_above_last_year[-1]
    told = appraisal.yardstick
    if abs(then - now) < max(0 if told.in_amounts else 0.015, 0.05 * now) or agreeing <= 0.5:
        return f"{subject}{likely} ends {result.years[-1]} near {told.in_full(then)}"
    below_target = now < appraisal.scenario.target_percent / 100
    verb = "falls" if then < now else "rebuilds" if below_target else "grows"
    return (
        f"{subject}{likely} {verb} from {told.brief(now)} to {told.in_full(then)} "
        f"by {result.years[-1]}"
    )


def _fleet_clause(appraisal: Appraisal) -> str:
    result, baseline = appraisal.performance, appraisal.baseline_performance
    costs, unit = appraisal.fishery.costs, appraisal.fishery.units.catch
    if costs and result.money and baseline.money:
        value = float(result.money.mean_profit.median)
        gap = difference(value, float(baseline.money.mean_profit.median))
        clause = f"{'loses' if value < 0 else 'clears'} about {money(abs(value), costs.currency)}"
        clause += " a year"
        if result.money.mean_profit.inner_low < 0 < result.money.mean_profit.inner_high:
            clause += f" (though a {'profit' if value < 0 else 'loss'} is quite possible)"
        change = f"{money(abs(gap), costs.currency)} {'better' if gap > 0 else 'worse'}"
    else:
        told = appraisal.yardstick
        value = float(told.mean_taken(result).median)
        gap = difference(value, float(told.mean_taken(baseline).median))
        clause = f"{told.lands} about {catch_in_words(value, appraisal.fishery, yearly=True)}"
        change = f"{gap_in(amount(abs(gap), 2), unit)} {'more' if gap > 0 else 'less'}"
    seasons = f"over {len(result.years)} seasons " * (result.judged == 0 and len(result.years) > 1)
    if appraisal.is_status_quo:
        return f"{seasons}the fleet {clause}"
    comparison = f"{change} than" if gap else "much the same as"
    return f"{seasons}the fleet {clause}, {comparison} under the status quo"
