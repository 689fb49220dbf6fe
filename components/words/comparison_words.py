"""A comparison in words and figures. It needs no Dash, so the page and the reports share it."""

import math
from string import ascii_uppercase

from models.assessments.status import Band
from models.basics.figures import (
    a_year,
    amount,
    exact_percent,
    in_unit,
    money,
    number,
    percent,
    tally,
)
from models.basics.language import capitalised, listed, noted, say, say_count, translated
from models.evaluation.comparison import Comparison, Entry
from models.evaluation.options import Option
from models.evaluation.scores import CLEAR_WIN, score_named
from models.evaluation.worlds import ACCEPTABLE_RISK, Verdicts
from models.evaluation.yardstick import USUAL, Yardstick
from models.fishery import Fishery
from models.management.limits import Bound

from .limits import fishes_at_a_loss, joined, what_binds
from .mixed import shows_quotas
from .option import (
    assumed_in_words,
    catch_figure,
    decision_in_words,
    from_to,
    in_a_sentence,
    left_to_fish,
)
from .sentences import chance
from .sizes import levels_in_words, lost_days
from .stops import stops_of, who_stops
from .years import NO_BOAT, costs_of

# These come first.
MAIN: tuple[str, ...] = (
    "pressure",
    "stock",
    "risk",
    "catch",
    "landings",
    "value",
    "profit",
    "npv",
    "boats",
)
MAIN += ("closure", "short", "spr", "uncaught_value", "uncaught", "over_quota")
BEATS_ON = {"npv": "long-run value", "landings": "landings", "catch": "catch"}
BEATS_ON |= {"stock": "stock level"}
_OTHER_AIMS = {"profit": "profit", "landed_value": "value of landings"}  # of a mixed fishery
_HIGHEST = {
    "npv": noted("the highest long-run value"),
    "landings": noted("the highest landings"),
    "catch": noted("the highest catch"),
    "profit": noted("the highest profit"),
    "landed_value": noted("the highest value of landings"),
}
_LEVEL = 0.03  # of the leader's figure
_CLEARLY_SAFER = 0.05  # less risk


def name_of(option: Option, fishery: Fishery, yardstick: Yardstick = USUAL) -> str:
    """Its own name or, without one, its decision."""
    if option.name:  # a user's own stays as it was typed
        is_presets = any(option.name == each.label for each in fishery.presets.values())
        return translated(option.name) if is_presets else option.name
    return capitalised(listed(decision_in_words(option.scenario, fishery, yardstick=yardstick)))


def aims(comparison: Comparison) -> dict[str, str]:
    """What options can beat each other on, in words. Its own aim is the first."""
    own = {key: name for key, name in _OTHER_AIMS.items() if key == comparison.aim}
    return {key: name for key, name in (own | BEATS_ON).items() if key in comparison.measures}


def aim_name(comparison: Comparison) -> str:
    return (BEATS_ON | _OTHER_AIMS)[comparison.aim]


def is_main(measure: str, comparison: Comparison) -> bool:
    return measure in MAIN or measure == comparison.aim


def figures_key(comparison: Comparison) -> str:
    if not comparison.status.has_levels:
        return f"Each figure is for {comparison.judged_year}, at today's abundance."
    return "The middle future, with the range of 8 futures in 10 under it."


def letter(place: int) -> str:
    return ascii_uppercase[place]


def titles(comparison: Comparison) -> list[str]:
    return [
        f"{letter(place)}: {name_of(entry.option, comparison.fishery, comparison.yardstick)}"
        for place, entry in enumerate(comparison.entries)
    ]


def label(measure: str, comparison: Comparison) -> str:
    end = str(comparison.entries[0].performance.years[-1])
    if measure == "closure" and comparison.fishery.by_catch:
        return say("Years closed")
    told = comparison.yardstick
    names = comparison.line_names | {"end": end, "judged": str(comparison.judged_year)}
    text = translated(score_named(measure).label).replace("{level}", told.title)
    if comparison.fishery.stocks and measure == "risk":
        return say("Worst stock under {limit} in {judged}", **names)
    if comparison.fishery.stocks and measure in ("risk_ever", "prob3"):
        text = f"Worst stock {in_a_sentence(text)}"
    for key, name in names.items():
        text = text.replace(f"{{{key}}}", name)
    if measure == "stock" and told.in_amounts:
        text += ", {stock}"
    return comparison.fishery.units.fill(text)


def shown(measure: str, value: float, comparison: Comparison) -> str:
    """With the same digits as Explore gives it."""
    if measure == "stock":
        return comparison.yardstick.figure(value)
    if measure == "value":
        return percent(value / comparison.entries[0].baseline.first_value).removesuffix("%").strip()
    match score_named(measure).kind:
        case "share" | "chance":
            return percent(value)
        case "number":
            return number(value, 2)
        case "years":
            beyond = f"Not in {comparison.scenario.years}"
            return beyond if math.isinf(value) else f"{value:.0f}" if value else "There now"
        case "money":
            return money(value, comparison.fishery.currency)
    if measure == "effort" and value >= 100:
        return amount(value)
    if measure in ("uncaught", "over_quota"):
        return number(round(value, 3))
    is_a_catch = measure in ("catch", "landings")
    return catch_figure(value, comparison.fishery) if is_a_catch else tally(value)


def why_none(measure: str, entry: Entry) -> str:
    """Words in place of a figure that an option does not have."""
    if measure != "profit_per_boat":
        return ""
    if entry.performance.has_no_boats:
        return translated(NO_BOAT)
    return "All stay" if entry.option.scenario.fixed_costs == "kept" else ""


def cell(measure: str, entry: Entry, comparison: Comparison) -> str:
    return why_none(measure, entry) or shown(measure, entry.scores[measure], comparison)


def spread(measure: str, entry: Entry, comparison: Comparison) -> str:
    """The range that holds 8 futures in 10, for a measure that has one."""
    if score_named(measure).kind in ("chance", "years") or why_none(measure, entry):
        return ""
    band = entry.scores.band(measure)
    low, high = (shown(measure, float(end), comparison) for end in (band.low, band.high))
    return "" if low == high else from_to(low, high)


def path(measure: str, entry: Entry, yardstick: Yardstick) -> Band:
    """By year, for `stock`, `catch` or `profit`."""
    result = entry.performance
    if measure == "profit" and result.money:
        return result.money.profit
    return result.depletion if measure == "stock" else yardstick.taken_by_year(result)


def path_titles(fishery: Fishery, yardstick: Yardstick) -> dict[str, tuple[str, str]]:
    """The measures that have paths, each with a title and a unit."""
    if fishery.holds_every_stock:
        return {}
    profit = (
        {"profit": ("Fleet profit", f"a year, {fishery.costs.year} prices")}
        if fishery.costs
        else {}
    )
    catch = (yardstick.taken_title, a_year(fishery.units.catch))
    return {"stock": (yardstick.title, yardstick.unit), **profit, "catch": catch}


def leaders(measure: str, comparison: Comparison) -> list[int]:
    """The options that look best on it, as it is shown. None if that is all of them."""
    better, entries = score_named(measure).better, comparison.entries
    rivals = [entry for entry in entries if not why_none(measure, entry)] or entries
    top = cell(measure, max(rivals, key=lambda entry: better * entry.scores[measure]), comparison)
    places = [at for at, entry in enumerate(entries) if cell(measure, entry, comparison) == top]
    return places if better and len(places) < len(entries) else []


def description(entry: Entry, comparison: Comparison) -> str:
    """Its decision, and any assumption that sets it apart from the others."""
    scenario = entry.option.scenario
    told = comparison.yardstick
    words = listed(decision_in_words(scenario, comparison.fishery, in_full=True, yardstick=told))
    if left := left_to_fish(scenario, comparison.fishery, entry.effort.own):
        words += f"; {left}"
    if entry.performance.bound.get(Bound.F):
        words = say("{decision}, as if the stock were known each year", decision=words)
    if binds := what_binds(scenario, comparison.today, entry.performance, comparison.fishery):
        words += f"; {binds}"
    if shows_quotas(comparison):
        words += (
            f"; {who_stops(stops_of(entry.performance, comparison.fishery, comparison.status))}"
        )
    if losses := fishes_at_a_loss(scenario, entry.performance, comparison.fishery):
        words += f"; {losses}"
    if apart := assumed_apart(entry, comparison):
        words += "; " + say("assumes {assumptions}", assumptions=apart)
    return f"{capitalised(words)}."


def assumed_apart(entry: Entry, comparison: Comparison) -> str:
    scenario = entry.option.scenario
    apart = [
        assumed_in_words(scenario, name, comparison.fishery, comparison.yardstick)
        for name in differing_assumptions(comparison)
        if getattr(scenario, name) != getattr(comparison.today, name)
    ]
    return listed(apart)


def differing_assumptions(comparison: Comparison) -> list[str]:
    levers = comparison.scenario.levers()
    return [name for name in comparison.differing_levers() if not levers[name].decision]


def differences(comparison: Comparison) -> str:
    levers, assumed = comparison.scenario.levers(), differing_assumptions(comparison)
    decided = [name for name in comparison.differing_levers() if name not in assumed]
    decided = list(dict.fromkeys("rule" if levers[n].group == "strategy" else n for n in decided))

    def named(names: list[str]) -> str:
        return listed([in_a_sentence(levers[name].label) for name in names])

    words = [f"The options differ in: {named(decided)}."] if decided else []
    if assumed:
        words.append(
            f"They also assume different things ({named(assumed)}), so they are "
            "not all like for like. Each is set against the status quo under its own assumptions."
        )
    shared = [
        assumed_in_words(comparison.scenario, name, comparison.fishery, comparison.yardstick)
        for name, lever in levers.items()
        if not lever.decision and name not in (*assumed, "years", "futures", "seed")
        if getattr(comparison.scenario, name) != getattr(comparison.today, name)
    ]
    return " ".join([*words, *([f"All assume {listed(shared)}."] if shared else [])])


def closures_note(comparison: Comparison) -> str:
    if not comparison.counts_only_days:
        return ""
    return lost_days(comparison.scenarios, comparison.today, comparison.fishery)


def put_back_note(comparison: Comparison) -> str:
    """Where the options differ in this, each one's description says so."""
    if not comparison.yardstick.of_landings or "release_mortality" in comparison.differing_levers():
        return ""
    dying = levels_in_words(comparison.scenario, "release_mortality", comparison.fishery)
    return say(
        "We assume that the rules are kept, and that of those put back {share} die.", share=dying
    )


def headline(comparison: Comparison, verdicts: Verdicts | None = None) -> str:
    """The leader, its largest costs, and any operating model in which it does not lead."""
    entries, names, aim = comparison.entries, titles(comparison), comparison.aim
    if len(entries) == 1:
        return say("There is only one option here. Pin another on Explore to compare them.")
    best, second, *_ = comparison.ranking
    leader, next_best = entries[best].scores, entries[second].scores
    figure = cell(aim, entries[best], comparison)
    runner_up = cell(aim, entries[second], comparison)
    if score_named(aim).kind != "money":
        unit = comparison.fishery.units.catch
        figure, runner_up = in_unit(figure, a_year(unit)), in_unit(runner_up, unit)
    is_clear = (wins := leader.beats(next_best, aim)) >= CLEAR_WIN
    lead = {"option": names[best], "highest": translated(_HIGHEST[aim]), "figure": figure}
    # Translators: {highest} is as "the highest catch".
    found = say("“{option}” has {highest} ({figure})", **lead)
    if not is_clear and math.isclose(leader[aim], next_best[aim], rel_tol=_LEVEL):
        lead["other"] = names[second]
        found = say("“{option}” and “{other}” are about level for {highest} ({figure})", **lead)
    elif not is_clear:
        doubt = {"rival": f"{letter(second)} ({runner_up})", "share": percent(wins)}
        found = say(
            "{finding}, but beats {rival} in only {share} of futures", finding=found, **doubt
        )
    if leader[aim] < 0:
        found = say("{finding}, though every option loses money", finding=found)
    if not comparison.reliable and comparison.status.benchmarks:
        found = say("On this unreliable projection, {finding}", finding=found)
    elif not comparison.reliable:
        found = say("On this unreliable fit, {finding}", finding=found)
    said = [f"{found}."]
    if costs := costs_of(entries[best], comparison)[:2]:
        drawbacks = {"option": letter(best), "costs": joined(costs)}
        said.append(
            # Translators: {option} is a letter, and a cost is a drawback.
            say_count(
                len(costs),
                "{option}'s largest cost: {costs}.",
                "{option}'s largest costs: {costs}.",
                **drawbacks,
            )
        )
    said.append(_safest(comparison))
    if verdicts:
        said.append(reversal(verdicts, [letter(at) for at in range(len(entries))]))
    return " ".join(filter(None, said))


def _safest(comparison: Comparison) -> str:
    """Only where the leader puts the stock at risk, and another option at clearly less."""
    if "risk" not in comparison.measures:
        return ""
    risks = {at: comparison.entries[at].scores["risk"] for at in comparison.ranking}
    leaders_risk, safest = risks[comparison.ranking[0]], min(risks, key=risks.__getitem__)
    if leaders_risk <= ACCEPTABLE_RISK or leaders_risk - risks[safest] < _CLEARLY_SAFER:
        return ""
    return say(
        "“{option}” is the safest, with a risk of {risk}.",
        option=titles(comparison)[safest],
        risk=percent(risks[safest]),
    )


def reversal(verdicts: Verdicts, names: list[str]) -> str:
    if not (worlds := list(verdicts.reversals().items())):
        return ""
    (world, leader), others = worlds[0], len(worlds) - 1
    said = say(
        "Under “{world}”, {option} beats {other}",
        world=translated(verdicts.trials.names[world]),
        option=names[leader],
        other=names[verdicts.trials.leader("as-fitted")],
    )
    if not others:
        return f"{said}."
    return say_count(
        others,
        "{finding}, and another option does in {count} more stress test.",
        "{finding}, and another option does in {count} more stress tests.",
        finding=said,
    )


def fullest(comparison: Comparison) -> str:
    if not (comparison.status.has_levels and (places := leaders("stock", comparison))):
        return ""
    level = comparison.yardstick.in_full(comparison.entries[places[0]].scores["stock"])
    what = comparison.yardstick.subject if comparison.yardstick.lead else "stock"
    verb = "leave" if len(places) > 1 else "leaves"
    return f"{listed([*map(letter, places)])} {verb} the most {what} ({level})."


def verdict_in_words(verdicts: Verdicts, options: int) -> str:
    worlds = verdicts.counted
    passed = [sum(verdicts.passes(world, at) for world in worlds) for at in range(options)]
    best = [letter(at) for at in range(options) if passed[at] == max(passed)]
    tests = say_count(len(worlds), "the one stress test", "all {count} stress tests")
    if len(worlds) < len(verdicts.trials.names):
        tests = say_count(
            len(worlds),
            "the one stress test that was given a weight",
            "all {count} stress tests that were given a weight",
        )
    terms = {"options": listed(best), "limit": exact_percent(verdicts.risk_limit), "tests": tests}
    if max(passed) == len(worlds):
        return say_count(
            len(best),
            "{options} keeps to a risk limit of {limit} in {tests}.",
            "{options} keep to a risk limit of {limit} in {tests}.",
            **terms,
        )
    said = [say("No option keeps to a risk limit of {limit} in {tests}.", **terms)]
    if max(passed):
        nearest = say_count(
            len(best),
            "{options} comes nearest, by passing {passed} of them.",
            "{options} come nearest, by passing {passed} of them.",
            options=listed(best),
            passed=max(passed),
        )
        said.append(nearest)
    if not any(verdicts.passes("as-fitted", at) for at in range(options)):
        said.append(say("None keeps to it even if all goes as expected."))
    return " ".join(said)


def stress_key(verdicts: Verdicts, comparison: Comparison) -> str:
    species = ", and that no species is over F0.1" * ("pressure" in comparison.measures)
    limit = comparison.line_names["limit"]
    who = "the worst stock " if comparison.fishery.stocks else ""
    said = (
        "Each row is a world in which the fit is right, or is wrong in a way that managers do not "
        f"notice. A ✓ means that the chance of {who}being under {limit} is at most "
        f"{exact_percent(verdicts.risk_limit)} in every year that counts{species}."
    )
    spared = (
        " Where the stock starts so low that even a closure would break that, it is given twice "
        "the years that a closure would need, and those do not count."
    )
    return said + spared * any(map(verdicts.years_spared, verdicts.trials.names))


def counted_from(verdicts: Verdicts, world: str) -> str:
    spared = verdicts.years_spared(world)
    return f"risk counts from {verdicts.trials.first_year + spared}" * bool(spared)


def target_in_words(comparison: Comparison) -> str:
    """Only where no option's middle future reaches it."""
    entries, target = comparison.entries, comparison.scenario.target_percent / 100
    reached = any(entry.performance.depletion.median.max() >= target for entry in entries)
    if reached or not (comparison.status.carries_over and comparison.status.has_levels):
        return ""
    told = comparison.yardstick
    when = {"target": told.target.name, "year": entries[0].performance.years[-1]}
    if told.lead:
        return say("No option reaches {target} for {stock} by {year}.", stock=told.subject, **when)
    return say("No option reaches {target} by {year}.", **when)


def contests(comparison: Comparison, measure: str) -> list[str]:
    """The leader on a measure against each of the rest, future by future."""
    if not comparison.status.has_levels:  # and so there is one future
        return []
    ranked = sorted(enumerate(comparison.entries), key=lambda each: -each[1].scores[measure])
    (first, leader), *rest = ranked
    lines = []
    for place, entry in rest:
        share = leader.scores.beats(entry.scores, measure)
        how_often = chance(share, "future", "of")
        if share in (0, 1) or 0.015 <= share <= 0.985:  # the rest are already out of 100
            how_often += f" ({percent(share)})"
        level = not share and not entry.scores.beats(leader.scores, measure)
        verb = f"ties with {letter(place)}" if level else f"beats {letter(place)} in {how_often}"
        lines.append(f"{letter(first)} {verb}.")
    return lines
