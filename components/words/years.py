"""Who loses under an option, and when. The page, the hall and the paper share these words."""

import math
from collections.abc import Callable, Iterator
from functools import partial

from models.basics.figures import OF_TODAYS, amount, exact_money, gap_in, in_unit, money, percent
from models.basics.language import capitalised, noted, say, translated
from models.evaluation.by_stock import worst_stock
from models.evaluation.comparison import Comparison, Entry
from models.evaluation.course import NOTICED, Course
from models.evaluation.worlds import ACCEPTABLE_RISK
from models.fishery import Fishery
from models.management.limits import Bound
from models.scenario import Scenario

from .limits import in_years
from .mixed import first_of, left_uncaught, over_quota, total
from .option import catch_in_words
from .parts import parts_of
from .sentences import leaving_under
from .stocks import called

NO_BOAT = noted("No boat is left")  # so it is `translated` where it is shown
_WORTH_SAYING = 0.05
_PART_WEIGHT = 0.5  # a loss to one region, sector or year counts for less than a loss to all


def a_boat(fishery: Fishery) -> str:
    """Whose profit it is: a noun phrase, which is safe as a message's value."""
    if not fishery.has_boats:
        return say("the fleet")
    earning = [translated(each.name) for each in fishery.sectors if each.own_costs is not None]
    return say("a boat ({sector})", sector=earning[0]) if len(earning) > 1 else say("a boat")


def pay_key(fishery: Fishery) -> str:
    said = say("Middle futures, against the status quo in the same year.")
    if not fishery.has_boats:
        return said
    if fishery.by_catch:
        boat = say(
            "A boat is today's average one, if all that are not bought out or driven out stay and "
            "share the catch."
        )
    else:
        boat = say(
            "A boat is today's average one, if all that are not bought out or driven out stay and "
            "share the days."
        )
    return f"{said} {boat}"


def pay(value: float, fishery: Fishery) -> str:
    """A boat's profit or, without costs, the fleet's catch or its value."""
    if fishery.costs or fishery.has_stock_prices:
        return money(value, fishery.currency)
    return catch_in_words(value, fishery)


def pay_a_year(value: float, fishery: Fishery) -> str:
    if fishery.costs or fishery.has_stock_prices:
        return say("{unit} a year", unit=pay(value, fishery))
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
    return each and say(
        "Before the buy-back's price: {price} each, once, if the boats that stay pay it", price=each
    )


def buyback_repaid(scenario: Scenario, year: int | None) -> str:
    """From the whole fleet's profit."""
    said = say("the buy-back never pays for itself")
    if year:
        said = say("the buy-back pays for itself in {year}", year=year)
    return said if scenario.buyback_cost else say("{repaid}, with no price set", repaid=said)


def worst_year(course: Course, show: Callable[[float], str], joint: str = ", ") -> str:
    """The lowest, as in "−$20k in 2001, against $50k"."""
    at = course.worst
    said = say("{figure} in {year}", figure=show(course.lowest), year=course.years[at])
    if not course.gaps[at]:
        return said
    # Translators: it compares with the status quo's figure.
    return said + joint + say("against {usual}", usual=show(course.usual[at]))


def furthest_behind(course: Course, show: Callable[[float], str]) -> str:
    """As in "$70k less in 2001". It is blank if the option is never behind."""
    at = course.furthest_behind
    if not course.behind[at]:
        return ""
    return say("{gap} less in {year}", gap=show(-course.gaps[at]), year=course.years[at])


def ahead_again(course: Course) -> str:
    if not course.gaps.any():
        # Translators: these set an option against no change. "Level" is "the same".
        return say("Level throughout")
    if not course.behind.any():
        return say("Never behind")
    if course.ahead:
        return say("Ahead from {year}", year=course.ahead)
    if course.recovered:
        return say("Level from {year}", year=course.recovered)
    if course.gaps[course.gaps != 0][0] > 0:
        return say("Ahead until {year}, then behind", year=course.years[course.gaps > 0][-1])
    return say("Still behind in {year}", year=course.years[-1])


def paid_back(course: Course) -> str:
    if course.paid_back == course.years[0]:
        return "Nothing to make up"
    return f"By {course.paid_back}" if course.paid_back else f"Not by {course.years[-1]}"


def payback(entry: Entry, comparison: Comparison) -> str:
    course, fishery, scenario = entry.pay, comparison.fishery, entry.option.scenario
    if not comparison.status.has_levels:
        return ""
    if entry.is_bought_out:
        repaid = buyback_repaid(scenario, entry.payback_year)
        return say("No boat is left, and {repaid}.", repaid=repaid)
    worst = worst_year(course, lambda value: pay(value, fishery))
    if fishery.has_boats:
        said = [say("A boat's worst year: {worst}", worst=worst)]
    else:
        said = [say("Worst year: {worst}", worst=worst)]
    if not entry.is_status_quo:
        said.append(ahead_again(course))
    if not course.paid_back:
        said.append(say("Losses made up: not by {year}", year=course.years[-1]))
    elif course.paid_back != course.years[0]:
        said.append(say("Losses made up: by {year}", year=course.paid_back))
    said += filter(None, [before_levy(scenario, fishery, comparison.boats_today)])
    if fishery.costs and comparison.yardstick.of_landings:
        said += filter(None, [lean_years(entry.catch).removesuffix(".")])
    if scenario.buyback_boats:
        repaid = buyback_repaid(scenario, entry.payback_year)
        # Translators: {repaid} is as "the buy-back pays for itself in 2031".
        said.append(say("For the whole fleet, {repaid}", repaid=repaid))
    return ". ".join(said) + "."


def leanest(entry: Entry, fishery: Fishery) -> str:
    """The deepest cut in fishing, and in catch."""
    effort, catch, said = entry.effort, entry.catch, []
    if effort.behind[effort.worst]:
        low, year = in_unit(amount(effort.lowest), fishery.units.effort), effort.years[effort.worst]
        said.append(say("Fishing falls to {effort} in {year}.", effort=low, year=year))
    elif effort.behind.any():
        said.append(say("Fishing is down {share} in {year}.", **_deepest(effort)))
    if catch.behind.any() and catch.recovered:
        fall = _deepest(catch) | {"back": catch.recovered}
        said.append(say("The catch is down {share} in {year}, and is back in {back}.", **fall))
    elif catch.behind.any():
        said.append(say("The catch is down {share} in {year}, and stays lower.", **_deepest(catch)))
    return " ".join(said) or say("No cut in fishing or in catch.")


def lean_years(landings: Course) -> str:
    """How far they fall under the status quo's, and when they come back. It may be blank."""
    if not landings.behind.any():
        return ""
    fall, end = _deepest(landings), landings.years[-1]
    if back := landings.recovered:
        return say(
            "Landings are down {share} in {year}, and are back in {back}.", **fall, back=back
        )
    if landings.years[landings.furthest_behind] == end:
        return say("Landings are down {share} in {year}, the last year shown.", **fall)
    fall |= {"still": percent(landings.fall(-1)), "end": end}
    nearly = landings.within(_WORTH_SAYING)
    if nearly and landings.years[0] < nearly < end:
        return say(
            "Landings are down {share} in {year}, within {gap} from {nearly}, and still {still} "
            "down in {end}.",
            **fall,
            gap=percent(_WORTH_SAYING),
            nearly=nearly,
        )
    return say("Landings are down {share} in {year}, and still {still} down in {end}.", **fall)


def _deepest(course: Course) -> dict[str, object]:
    """The `share` and the `year` of its largest fall."""
    at = course.furthest_behind
    return {"share": percent(course.fall(at)), "year": course.years[at]}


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
        said = say("the risk of ending under {limit} is {risk}", limit=limit, risk=percent(risk))
        if risk < entry.baseline.p_below_limit[result.judged] - 0.01:
            said = say(
                "the risk of ending under {limit} is still {risk}", limit=limit, risk=percent(risk)
            )
        yield 1 + risk, said
    if "pressure" in comparison.measures and scores["pressure"] > 1:
        yield (
            scores["pressure"],
            say("a species is fished at {share} of F0.1", share=percent(scores["pressure"])),
        )
    if (
        result.money
        and result.money.boats
        and comparison.boats_today
        and (gone := leaving(entry, comparison))
    ):
        if (price := entry.option.scenario.buyback_cost) and (costs := comparison.fishery.costs):
            # Translators: {leaving} is as "20 of 90 boats leave".
            gone = say(
                "{leaving}, at a price of {price}",
                leaving=gone,
                price=exact_money(price, costs.currency),
            )
        # Half as much again, since a boat that leaves loses more than one year's catch.
        yield min(1.5 * (1 - result.money.boats.median.min() / comparison.boats_today), 1), gone
    if "closure" in comparison.measures:
        more = scores["closure"] - float(entry.baseline.p_closure.mean())
        yield more, _how_often_closed(scores["closure"], comparison.fishery)
    if "short" in comparison.measures:
        often = in_years(scores["short"])
        if result.bound.get(Bound.FLEET, 0) < scores["short"] / 2:
            yield scores["short"], say("other limits leave the quota unfilled {often}", often=often)
        else:
            yield scores["short"], say("the quota cannot be caught {often}", often=often)
    told = comparison.yardstick
    level, usual = (each.depletion.median[result.judged] for each in (result, entry.baseline))
    if comparison.status.carries_over and comparison.status.has_levels:
        levels = {"stock": told.subject, "level": told.brief(level), "usual": told.brief(usual)}
        yield usual - level, say("{stock} ends at {level}, against {usual}", **levels)
    fall = entry.catch.fall(entry.catch.furthest_behind)
    if told.tells_landings:
        yield fall, say("the landings are down {share} in {year}", **_deepest(entry.catch))
    else:
        yield fall, say("the catch is down {share} in {year}", **_deepest(entry.catch))
    if comparison.fishery.costs and not entry.is_bought_out:
        yield _lost_profit(entry, comparison)
    if changes := _changes_by_part(entry, comparison):
        change, name = changes[0]
        # Translators: {who} is the name of a sector or a region.
        said = say("{who} loses {share} of its catch", who=name, share=percent(-change))
        if told.tells_landings:
            said = say("{who} loses {share} of its landings", who=name, share=percent(-change))
        yield -_PART_WEIGHT * change, said


def _how_often_closed(share: float, fishery: Fishery) -> str:
    often = in_years(share)
    if len(fishery.regions) > 1:
        # Translators: {often} is as "in 20% of years".
        often = say("somewhere {often}", often=often)
    if fishery.by_catch:
        return say("the fishery is closed {often}", often=often)
    return say("fishing stops early {often}", often=often)


def _costs_by_stock(
    entry: Entry, comparison: Comparison, limit: str
) -> Iterator[tuple[float, str]]:
    result, fishery = entry.performance, comparison.fishery
    worst = worst_stock(result.stocks)
    if worst and worst.p_below_limit is not None:
        risk = float(worst.p_below_limit[-1])
        if risk > ACCEPTABLE_RISK:
            values = {"stock": called(worst.facts), "limit": limit, "risk": percent(risk)}
            yield 1 + risk, say("the risk that {stock} ends under {limit} is {risk}", **values)
    year = result.years[0]
    if over := over_quota(result, fishery):
        yield 1, say("{weight} is caught over quota in {year}", weight=over, year=year)
    left, usual = (first_of(total(each, "uncaught")) for each in (result, entry.baseline))
    uncaught = left_uncaught(result, fishery)
    said = say("{amount} of quota is left uncaught in {year}", amount=uncaught, year=year)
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
    # Translators: "a boat" makes a profit of "$70k less in 2001".
    return _PART_WEIGHT * share, say("{who} clears {less}", who=a_boat(fishery), less=behind)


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
    against = say("against {usual}", usual=pay(usual, fishery))
    if pay(own, fishery) == pay(usual, fishery):
        gap = pay_gap(abs(own - usual), fishery)
        against = say("up {share}", share=gap) if own > usual else say("down {share}", share=gap)
    said = f"{_yearly_pay(own, comparison)}, {against}"
    if _has_spare_boats(entry, comparison):
        return say("if the spare boats stay, {profit}", profit=said)
    return said


def _yearly_pay(value: float, comparison: Comparison) -> str:
    fishery, yearly = comparison.fishery, pay_a_year(value, comparison.fishery)
    if fishery.costs:
        # Translators: as in "profit for a boat is $50k a year".
        return say("profit for {who} is {amount}", who=a_boat(fishery), amount=yearly)
    if comparison.yardstick.says_lands:
        return say("the fleet lands {amount}", amount=yearly)
    return say("the fleet catches {amount}", amount=yearly)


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
    return f"{capitalised(_yearly_pay(float(entry.mean_pay[0].median), comparison))}."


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
        levels = {"stock": told.subject, "level": told.brief(level), "usual": told.brief(before)}
        gains.append(say("{stock} is at {level}, against {usual}", **levels))
    for change, name in _changes_by_part(entry, comparison)[-1:]:
        if change >= _WORTH_SAYING and told.says_lands:
            gains.append(say("{who} lands {share} more", who=name, share=percent(change)))
        elif change >= _WORTH_SAYING:
            gains.append(say("{who} catches {share} more", who=name, share=percent(change)))
    costs = costs_of(entry, comparison)[:3]
    if lost > NOTICED and _mean_pay(entry, comparison) not in costs:
        costs.append(_mean_pay(entry, comparison))
    # Translators: an option's drawbacks.
    said = say("Costs: {costs}.", costs="; ".join(costs) or say("none of note"))
    if entry.is_status_quo:
        return f"{average_pay(entry, comparison)} {said}"
    return " ".join([say("Gains: {gains}.", gains="; ".join(gains) or say("none of note")), said])
