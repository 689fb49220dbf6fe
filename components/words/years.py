"""Who loses under an option, and when. The page, the hall and the paper share these words."""

import math
from collections.abc import Callable, Iterator
from functools import partial

from models.basics.figures import OF_TODAYS, amount, exact_money, gap_in, money, percent
from models.evaluation.by_stock import worst_stock
from models.evaluation.comparison import Comparison, Entry
from models.evaluation.course import NOTICED, Course
from models.evaluation.worlds import ACCEPTABLE_RISK
from models.fishery import Fishery
from models.management.limits import Bound
from models.scenario import Scenario

from .mixed import first_of, left_uncaught, over_quota, total
from .option import catch_in_words
from .parts import parts_of
from .sentences import leaving_under
from .stocks import called

NO_BOAT = "No boat is left"
_WORTH_SAYING = 0.05
_PART_WEIGHT = 0.5  # a loss to one region, sector or year counts for less than a loss to all


def a_boat(fishery: Fishery) -> str:
    """Whose profit it is."""
    if not fishery.has_boats:
        return "the fleet"
    earning = [each.name for each in fishery.sectors if each.own_costs is not None]
    return f"a boat ({earning[0]})" if len(earning) > 1 else "a boat"


def pay_key(fishery: Fishery) -> str:
    if not fishery.has_boats:
        return "Middle futures, against the status quo in the same year."
    shared = "catch" if fishery.by_catch else "days"
    return (
        "Middle futures, against the status quo in the same year. A boat is today's average one, "
        f"if all that are not bought out or driven out stay and share the {shared}."
    )


def pay(value: float, fishery: Fishery) -> str:
    """A boat's profit or, without costs, the fleet's catch or its value."""
    if fishery.costs or fishery.has_stock_prices:
        return money(value, fishery.currency)
    return catch_in_words(value, fishery)


def pay_a_year(value: float, fishery: Fishery) -> str:
    if fishery.costs or fishery.has_stock_prices:
        return f"{pay(value, fishery)} a year"
    return catch_in_words(value, fishery, True)


def pay_gap(value: float, fishery: Fishery) -> str:
    """Between two of them."""
    if fishery.costs or fishery.units.catch != OF_TODAYS:
        return pay(value, fishery)
    return gap_in(amount(value, 2), OF_TODAYS)


def levy(scenario: Scenario, fishery: Fishery, boats_today: float | None) -> str:
    """A buy-back's price, shared among the boats that stay. Only a levy puts it in their profit."""
    staying = (boats_today or 0) - scenario.buyback_boats
    if scenario.levy_percent or not (fishery.costs and scenario.buyback_cost and staying >= 0.5):
        return ""
    return money(scenario.buyback_cost / staying, fishery.costs.currency)


def before_levy(scenario: Scenario, fishery: Fishery, boats_today: float | None) -> str:
    each = levy(scenario, fishery, boats_today)
    return each and f"Before the buy-back's price: {each} each, once, if the boats that stay pay it"


def buyback_repaid(scenario: Scenario, year: int | None) -> str:
    """From the whole fleet's profit."""
    said = f"pays for itself in {year}" if year else "never pays for itself"
    return f"the buy-back {said}" + ", with no price set" * (not scenario.buyback_cost)


def worst_year(course: Course, show: Callable[[float], str], joint: str = ", ") -> str:
    """The lowest, as in "−$20k in 2001, against $50k"."""
    at = course.worst
    said = f"{show(course.lowest)} in {course.years[at]}"
    return f"{said}{joint}against {show(course.usual[at])}" if course.gaps[at] else said


def furthest_behind(course: Course, show: Callable[[float], str]) -> str:
    """As in "$70k less in 2001". It is blank if the option is never behind."""
    at = course.furthest_behind
    return f"{show(-course.gaps[at])} less in {course.years[at]}" if course.behind[at] else ""


def ahead_again(course: Course) -> str:
    if not course.gaps.any():
        return "Level throughout"
    if not course.behind.any():
        return "Never behind"
    if course.ahead:
        return f"Ahead from {course.ahead}"
    if course.recovered:
        return f"Level from {course.recovered}"
    if course.gaps[course.gaps != 0][0] > 0:
        return f"Ahead until {course.years[course.gaps > 0][-1]}, then behind"
    return f"Still behind in {course.years[-1]}"


def paid_back(course: Course) -> str:
    if course.paid_back == course.years[0]:
        return "Nothing to make up"
    return f"By {course.paid_back}" if course.paid_back else f"Not by {course.years[-1]}"


def payback(entry: Entry, comparison: Comparison) -> str:
    course, fishery, scenario = entry.pay, comparison.fishery, entry.option.scenario
    if not comparison.status.has_levels:
        return ""
    if entry.is_bought_out:
        return f"{NO_BOAT}, and {buyback_repaid(scenario, entry.payback_year)}."
    whose = "A boat's worst year" if fishery.has_boats else "Worst year"
    said = [f"{whose}: {worst_year(course, lambda value: pay(value, fishery))}"]
    if not entry.is_status_quo:
        said.append(ahead_again(course))
    if course.paid_back != course.years[0]:
        said.append(f"Losses made up: {paid_back(course).lower()}")
    said += filter(None, [before_levy(scenario, fishery, comparison.boats_today)])
    if fishery.costs and comparison.yardstick.of_landings:
        said += filter(None, [lean_years(entry.catch).removesuffix(".")])
    if scenario.buyback_boats:
        said.append(f"For the whole fleet, {buyback_repaid(scenario, entry.payback_year)}")
    return ". ".join(said) + "."


def leanest(entry: Entry, fishery: Fishery) -> str:
    """The deepest cut in fishing, and in catch."""
    effort, catch, said = entry.effort, entry.catch, []
    if effort.behind[effort.worst]:
        low = f"{amount(effort.lowest)} {fishery.units.effort}".replace(" %", "%")
        said.append(f"Fishing falls to {low} in {effort.years[effort.worst]}.")
    elif effort.behind.any():
        said.append(f"Fishing is {_down(effort)}.")
    if catch.behind.any():
        back = f"is back in {catch.recovered}" if catch.recovered else "stays lower"
        said.append(f"The catch is {_down(catch)}, and {back}.")
    return " ".join(said) or "No cut in fishing or in catch."


def lean_years(landings: Course) -> str:
    """How far they fall under the status quo's, and when they come back. It may be blank."""
    if not landings.behind.any():
        return ""
    fall, end = f"Landings are {_down(landings)}", landings.years[-1]
    if landings.recovered:
        return f"{fall}, and are back in {landings.recovered}."
    if landings.years[landings.furthest_behind] == end:
        return f"{fall}, the last year shown."
    nearly = landings.within(_WORTH_SAYING)
    if nearly and landings.years[0] < nearly < end:
        fall += f", within {percent(_WORTH_SAYING)} from {nearly}"
    return f"{fall}, and still {percent(landings.fall(-1))} down in {end}."


def _down(course: Course) -> str:
    at = course.furthest_behind
    return f"down {percent(course.fall(at))} in {course.years[at]}"


def hard_years(comparison: Comparison, joint: str = "\n") -> dict[str, list[str]]:
    """Rows of a table with a column for each option. `joint` comes before the status quo's."""
    if not comparison.status.has_levels:  # and so there is one year
        return {}
    fishery, worst = comparison.fishery, partial(worst_year, joint=joint)
    taken, of_landings = comparison.yardstick.taken, comparison.yardstick.of_landings
    paid = "value of landings" if fishery.has_stock_prices else taken
    who = f"Worst year for {a_boat(fishery)}" if fishery.costs else f"Worst year's {paid}"
    whose = "That boat" if fishery.has_boats else "Profit" if fishery.costs else f"The {paid}"
    average, show = f"Average year for {a_boat(fishery)}", partial(pay, fishery=fishery)

    def cells(entry: Entry) -> dict[str, str]:
        is_usual, scenario = entry.is_status_quo, entry.option.scenario
        least, lowest = worst(entry.effort, amount), worst(entry.catch, amount)
        repaid, back = "", "" if is_usual else ahead_again(entry.catch)
        if scenario.buyback_boats:
            repaid = f"In {entry.payback_year}" if entry.payback_year else "Never"
        of_a_boat = {
            average: show(float(entry.mean_pay[0].median)) if fishery.has_boats else "",
            who: worst(entry.pay, show),
            "Furthest behind the status quo": furthest_behind(
                entry.pay, partial(pay_gap, fishery=fishery)
            ),
            f"{whose}, against the status quo": "" if is_usual else ahead_again(entry.pay),
            "Its losses made up": "" if is_usual else paid_back(entry.pay),
            "Its share of the buy-back, if boats pay (not counted above)": levy(
                scenario, fishery, comparison.boats_today
            ),
        }
        if entry.is_bought_out:
            of_a_boat = dict.fromkeys(of_a_boat, "") | {who: NO_BOAT}
        return {
            f"Least fishing, {fishery.units.effort}": least if fishery.has_effort else "",
            f"Lowest {taken}, {fishery.units.catch}": lowest if fishery.costs else "",
            "Landings, against the status quo": back if fishery.costs and of_landings else "",
            **of_a_boat,
            "For the whole fleet, the buy-back pays for itself": repaid,
        }

    columns = [cells(entry) for entry in comparison.entries]
    rows = {label: [column[label] for column in columns] for label in columns[0]}
    return {label: row for label, row in rows.items() if any(row)}


def leaving(entry: Entry, comparison: Comparison) -> str:
    runs = (entry.performance, entry.baseline)
    return leaving_under(*runs, comparison.boats_today, comparison.fishery)


def costs_of(entry: Entry, comparison: Comparison, limit: str = "") -> list[str]:
    """The largest first, by the share of the whole that each takes. Danger to the stock leads."""
    ranked = sorted(
        _costs(entry, comparison, limit or comparison.line_names["limit"]), reverse=True
    )
    return [words for share, words in ranked if share >= _WORTH_SAYING]


def _costs(entry: Entry, comparison: Comparison, limit: str) -> Iterator[tuple[float, str]]:
    scores, result = entry.scores, entry.performance
    if comparison.fishery.stocks:
        yield from _costs_by_stock(entry, comparison, limit)
    elif (risk := scores["risk"]) > ACCEPTABLE_RISK:
        still = "still " * bool(risk < entry.baseline.p_below_limit[result.judged] - 0.01)
        yield 1 + risk, f"the risk of ending under {limit} is {still}{percent(risk)}"
    if "pressure" in comparison.measures and scores["pressure"] > 1:
        yield scores["pressure"], f"a species is fished at {percent(scores['pressure'])} of F0.1"
    if (
        result.money
        and result.money.boats
        and comparison.boats_today
        and (gone := leaving(entry, comparison))
    ):
        if (price := entry.option.scenario.buyback_cost) and (costs := comparison.fishery.costs):
            gone += f", at a price of {exact_money(price, costs.currency)}"
        # Half as much again, since a boat that leaves loses more than one year's catch.
        yield min(1.5 * (1 - result.money.boats.median.min() / comparison.boats_today), 1), gone
    if "closure" in comparison.measures:
        place = " somewhere" * (len(comparison.fishery.regions) > 1)
        what = "the fishery is closed" if comparison.fishery.by_catch else "fishing stops early"
        often = f"{what}{place} in {percent(scores['closure'])} of years"
        yield scores["closure"] - float(entry.baseline.p_closure.mean()), often
    if "short" in comparison.measures:
        is_held_back = result.bound.get(Bound.FLEET, 0) < scores["short"] / 2
        why = (
            "other limits leave the quota unfilled"
            if is_held_back
            else "the quota cannot be caught"
        )
        yield scores["short"], f"{why} in {percent(scores['short'])} of years"
    level, usual = (each.depletion.median[result.judged] for each in (result, entry.baseline))
    if comparison.status.carries_over and comparison.status.has_levels:
        told, subject = comparison.yardstick.brief, comparison.yardstick.subject
        yield usual - level, f"{subject} ends at {told(level)}, against {told(usual)}"
    fall = entry.catch.fall(entry.catch.furthest_behind)
    yield fall, f"{comparison.yardstick.taken_is} {_down(entry.catch)}"
    if comparison.fishery.costs and not entry.is_bought_out:
        yield _lost_profit(entry, comparison)
    if changes := _changes_by_part(entry, comparison):
        change, name = changes[0]
        taken = comparison.yardstick.taken
        yield -_PART_WEIGHT * change, f"{name} loses {percent(-change)} of its {taken}"


def _costs_by_stock(
    entry: Entry, comparison: Comparison, limit: str
) -> Iterator[tuple[float, str]]:
    result, fishery = entry.performance, comparison.fishery
    worst = worst_stock(result.stocks)
    if worst and worst.p_below_limit is not None:
        risk = float(worst.p_below_limit[-1])
        if risk > ACCEPTABLE_RISK:
            yield (
                1 + risk,
                f"the risk that {called(worst.facts)} ends under {limit} is {percent(risk)}",
            )
    if over := over_quota(result, fishery):
        yield 1, f"{over} is caught over quota in {result.years[0]}"
    left, usual = (first_of(total(each, "uncaught")) for each in (result, entry.baseline))
    said = f"{left_uncaught(result, fishery)} of quota is left uncaught in {result.years[0]}"
    yield (left - usual) / (first_of(entry.baseline.catch) or math.inf), said


def _lost_profit(entry: Entry, comparison: Comparison) -> tuple[float, str]:
    """On average or, where the average is no lower, in the year that is furthest behind."""
    fishery, course = comparison.fishery, entry.pay
    own, usual = (float(each.median) for each in entry.mean_pay)
    if (share := _share_lost(own, usual)) >= _WORTH_SAYING:
        return share, _mean_pay(entry, comparison)
    at = course.furthest_behind
    behind = furthest_behind(course, partial(pay, fishery=fishery))
    share = _share_lost(course.own[at], course.usual[at]) if behind else 0
    return _PART_WEIGHT * share, f"{a_boat(fishery)} clears {behind}"


def _share_lost(own: float, usual: float) -> float:
    """A profit may be nil or a loss, so this is of the larger figure, and at most the whole."""
    return min((usual - own) / (max(abs(own), abs(usual)) or 1), 1)


def _has_spare_boats(entry: Entry, comparison: Comparison) -> bool:
    """The fleet's profit takes them to leave, and a boat's takes them to stay."""
    fleet, scenario = entry.performance.money, entry.option.scenario
    if not (fleet and fleet.boats and comparison.boats_today) or scenario.fixed_costs == "kept":
        return False
    staying = comparison.boats_today - scenario.buyback_boats
    return bool(fleet.boats.median.mean() < (1 - NOTICED) * staying)


def _mean_pay(entry: Entry, comparison: Comparison) -> str:
    """With the difference in place of the status quo's figure, where the two would look alike."""
    fishery = comparison.fishery
    own, usual = (float(each.median) for each in entry.mean_pay)
    who = f"profit for {a_boat(fishery)} is"
    if not fishery.costs:
        who = f"the fleet {comparison.yardstick.lands}"
    if _has_spare_boats(entry, comparison):
        who = f"if the spare boats stay, {who}"
    against = f"against {pay(usual, fishery)}"
    if pay(own, fishery) == pay(usual, fishery):
        against = f"{'up' if own > usual else 'down'} {pay_gap(abs(own - usual), fishery)}"
    return f"{who} {pay_a_year(own, fishery)}, {against}"


def _changes_by_part(entry: Entry, comparison: Comparison) -> list[tuple[float, str]]:
    """Each region's and sector's mean catch, as a share more than the status quo's. Least first."""
    fishery, taken = comparison.fishery, comparison.yardstick.taken_in
    pairs = zip(
        parts_of(fishery, entry.performance), parts_of(fishery, entry.baseline), strict=True
    )
    return sorted(
        (float(taken(own.area).median / taken(usual.area).median) - 1, own.plain_name)
        for own, usual in pairs
        if taken(usual.area).median > 0
    )


def average_pay(entry: Entry, comparison: Comparison) -> str:
    fishery, lands = comparison.fishery, comparison.yardstick.lands
    who = f"Profit for {a_boat(fishery)} is" if fishery.costs else f"The fleet {lands}"
    return f"{who} {pay_a_year(float(entry.mean_pay[0].median), fishery)}."


def gains_and_costs(entry: Entry, comparison: Comparison) -> str:
    """In two sentences."""
    told, gains = comparison.yardstick, []
    own, usual = (float(each.median) for each in entry.mean_pay)
    lost = 0 if entry.is_bought_out else _share_lost(own, usual)
    if lost < -NOTICED:
        gains.append(_mean_pay(entry, comparison))
    at = entry.performance.judged
    level, before = (each.depletion.median[at] for each in (entry.performance, entry.baseline))
    if level - before >= NOTICED:
        gains.append(f"{told.subject} is at {told.brief(level)}, against {told.brief(before)}")
    for change, name in _changes_by_part(entry, comparison)[-1:]:
        if change >= _WORTH_SAYING:
            gains.append(f"{name} {told.lands} {percent(change)} more")
    costs = costs_of(entry, comparison)[:3]
    if lost > NOTICED and _mean_pay(entry, comparison) not in costs:
        costs.append(_mean_pay(entry, comparison))
    said = f"Costs: {'; '.join(costs) or 'none of note'}."
    if entry.is_status_quo:
        return f"{average_pay(entry, comparison)} {said}"
    return f"Gains: {'; '.join(gains) or 'none of note'}. {said}"
