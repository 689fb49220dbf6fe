"""A comparison as the contents of a report. It needs no Dash, so the command line can use it."""

import datetime
from dataclasses import replace

import numpy as np

from models.assessments.status import Band, Status
from models.basics.figures import a_year, as_percent, exact, number, percent
from models.basics.language import listed, noted, say, translated
from models.economics.profit import VALUED_YEARS
from models.evaluation.briefing import Baseline, Briefing, Measured, Paths, Trial
from models.evaluation.comparison import Comparison
from models.evaluation.scores import score_named
from models.evaluation.worlds import Verdicts
from models.evaluation.yardstick import Yardstick
from models.fishery import Fishery
from models.history import years_listed
from models.levers import LeverValue
from models.operating_model import OperatingModel
from models.presets import shown_levers
from models.scenario import Scenario

from ..charts.colours import SERIES
from ..words import comparison_words as words
from ..words import sentences
from ..words import years as years_words
from ..words.inputs import input_rows
from ..words.mixed import money_note, stock_rows, stocks_key
from ..words.option import in_a_sentence
from ..words.parts import gains_and_losses, parts_key, parts_title

_VERDICTS = {"failure": "Failed", "warning": "Warning", "pass": "Passed"}
_COSTS = {
    "published": noted("published costs"),
    "fitted": noted("fitted costs"),
    "assumed": noted("assumed costs"),
    "yours": noted("your own costs"),
    "simulated": noted("simulated costs"),
}


def briefing(
    model: OperatingModel,
    comparison: Comparison,
    verdicts: Verdicts | None,
    version: str,
    link: str,
) -> Briefing:
    """Where every stock is held, there is no stress test, and so there are no `verdicts`.

    Only what the paper's first page shows is in the language that is spoken.
    """
    fishery, status, scenario = comparison.fishery, comparison.status, comparison.scenario
    years, entries = comparison.entries[0].performance.years, comparison.entries
    findings = sorted(status.findings, key=lambda each: list(_VERDICTS).index(each.verdict))
    faults = [translated(each.sentence) for each in findings if each.verdict != "pass"]
    verdict = f"{sentences.verdict(status)}."
    unreliable = "" if comparison.reliable else _unreliable(status)
    if unreliable:
        # Translators: {verdict} is as "The fit is not reliable".
        verdict = say("{verdict}: do not base a decision on this.", verdict=unreliable)
    about = [
        translated(fishery.place),
        fishery.case_study_note(status.year, "A case study"),
    ]
    span = say(
        "{first} to {last}, from {count} simulated futures",
        first=years[0],
        last=years[-1],
        count=exact(comparison.futures),
    )
    about.append(span if status.has_levels else say("{year}, at today's abundance", year=years[0]))
    assumed = sentences.fit_assumptions(status).removesuffix(status.record)  # `trust` has that
    points = [
        f"{sentences.status_sentence(status, scenario, True)} {assumed}",
        f"{words.differences(comparison)} {words.fullest(comparison)}",
        _money_note(comparison),
    ]
    stress = words.verdict_in_words(verdicts, len(entries)) if verdicts else ""
    trust = [*faults[:2], *map(translated, [fishery.caution, status.record])]
    trust += [words.closures_note(comparison), words.put_back_note(comparison)]
    trust += [_costs_note(comparison), stress]
    contested = f"On {words.aim_name(comparison)}, "
    return Briefing(
        title=say("{fishery}: the options compared", fishery=translated(fishery.name)),
        subtitle=" · ".join(filter(None, about)),
        reliable=comparison.reliable,
        verdict=verdict,
        headline=words.headline(comparison, verdicts),
        points=[point.strip() for point in points if point.strip()],
        names=words.titles(comparison),
        descriptions=[words.description(entry, comparison) for entry in entries],
        colours=_colours(comparison),
        table=[_measured(measure, comparison) for measure in _measures(comparison)],
        baselines=[_baseline(places, comparison) for places in comparison.baselines],
        contests=[contested + line for line in words.contests(comparison, comparison.aim)],
        charts=paths_charts(comparison),
        inputs=[*input_rows(model, scenario)],
        checks=[(_VERDICTS[f.verdict], f"{f.sentence} {f.remedy}".strip()) for f in findings],
        caveats=list(fishery.caveats),
        credit=fishery.credit,
        made_by=say(
            "Trynet {version}, {date}, data {stamp}",
            version=version,
            date=datetime.date.today().isoformat(),
            stamp=fishery.stamp,
        ),
        link=link,
        parts=gains_and_losses(comparison),
        parts_key=parts_key(comparison),
        trust=list(filter(None, trust)),
        gains=[_gains(place, comparison) for place in range(len(entries))],
        paybacks=[years_words.payback(entry, comparison) for entry in entries],
        years=list(years_words.hard_years(comparison).items()),
        years_key=years_words.pay_key(fishery) if status.has_levels else "",
        stocks=stock_rows(comparison),
        stocks_key=stocks_key(comparison),
        parts_are=parts_title(fishery).lower() if fishery.stocks else "place and sector",
        has_levels=status.has_levels,
        history=history_charts(fishery, status, scenario),
        stress=_stress(verdicts, comparison) if verdicts else [],
        stress_key=(
            f"{words.stress_key(verdicts, comparison)} The figure is that chance in the riskiest "
            f"of those years, with the {words.aim_name(comparison)} under it. {stress}"
        )
        if verdicts
        else "",
        standing=_standing(comparison),
        ranking=comparison.ranking,
        money_key=_money_note(comparison),
        pay_label=_pay_label(fishery, comparison.yardstick),
        pay=[None if entry.is_bought_out else entry.pay for entry in entries],
        trials=_trials(verdicts, comparison) if verdicts else [],
        regions={each.id: each.name for each in fishery.regions},
        sectors={each.id: each.name for each in fishery.sectors},
        levers=_levers(model, comparison),
        yardstick=comparison.yardstick,
        limit=comparison.line_names["limit"],
        unreliable=unreliable,
        aim_label=words.label(comparison.aim, comparison),
    )


def _unreliable(status: Status) -> str:
    if status.benchmarks:
        return say("The projection is not reliable")
    return say("The fit is not reliable")


def _measures(comparison: Comparison) -> list[str]:
    """A catch limit, too, may end a year's fishing early."""
    runs = [run for entry in comparison.entries for run in (entry.performance, entry.baseline)]
    closes = comparison.can_close or any(run.p_closure.any() for run in runs)
    return [measure for measure in comparison.measures if closes or measure != "closure"]


def _baseline_name(places: tuple[int, ...]) -> str:
    return say(
        "Status quo for {options}", options=listed([words.letter(place) for place in places])
    )


def _baseline(places: tuple[int, ...], comparison: Comparison) -> Baseline:
    entry, fishery = comparison.baselines[places], comparison.fishery
    assumed = words.assumed_apart(entry, comparison) or say("the fishery's own settings")
    worst = years_words.worst_year(entry.pay, lambda value: years_words.pay(value, fishery))
    about = " ".join(
        [
            say("Assumes {assumptions}.", assumptions=assumed),
            years_words.average_pay(entry, comparison),
            say("Worst year: {worst}", worst=worst) + ".",
        ]
    )
    alone = replace(comparison, entries=(entry,))
    table = [_measured(measure, alone) for measure in _measures(comparison)]
    return Baseline(_baseline_name(places), about, table)


def _gains(place: int, comparison: Comparison) -> str:
    said = years_words.gains_and_costs(comparison.entries[place], comparison)
    for places in comparison.baselines:
        if place in places:
            return say("Against “{option}”.", option=_baseline_name(places)) + f" {said}"
    return said


def _pay_label(fishery: Fishery, yardstick: Yardstick) -> str:
    if not fishery.costs and fishery.has_stock_prices:
        return "Value of landings"
    if not fishery.costs:
        return f"{yardstick.taken_title}, {fishery.units.catch}"
    return f"Profit for {years_words.a_boat(fishery)}, {fishery.costs.currency}"


def _levers(model: OperatingModel, comparison: Comparison) -> list[tuple[LeverValue, ...]]:
    """Each that some option uses. A choice is given in its words."""
    scenarios = [entry.option.scenario for entry in comparison.entries]
    idle = set.intersection(*(each.idle_levers for each in scenarios))
    rows: list[tuple[LeverValue, ...]] = []
    if not comparison.status.has_levels:
        idle |= {*model.levers} - {key for each in scenarios for key in shown_levers(model, each)}
    for key in (key for key in model.levers if key not in idle):
        lever = comparison.scenario.levers()[key]
        values = (getattr(each, key) for each in scenarios)
        shown = ("none" if each is None else lever.choices.get(each, each) for each in values)
        scale, unit = comparison.yardstick.scale_of(model.fishery.units.fill(lever.unit))
        if scale != 1:  # scripts give it so
            unit = f"steps of {number(scale, 5)} {unit}"
        rows.append((lever.label, *shown, unit, key))
    return rows


def _trials(verdicts: Verdicts, comparison: Comparison) -> list[Trial]:
    return [
        Trial(
            world=name,
            option=title,
            weight=verdicts.weights[world],
            risk=verdicts.figures(world, at)["risk"],
            passes=verdicts.passes(world, at),
            aim=float(np.median(verdicts.trials.aims[world][at])),
        )
        for world, name in verdicts.trials.names.items()
        for at, title in enumerate(words.titles(comparison))
    ]


def _standing(comparison: Comparison) -> str:
    status, scenario = comparison.status, comparison.scenario
    said = [sentences.status_sentence(status, scenario, True)]
    if comparison.yardstick.lead and len(status.stocks) > 1:
        weakest = comparison.yardstick.subject
        said.insert(
            0,
            # Translators: of that many stocks.
            say(
                "Of the {count}, {stock} is lowest against its limit.",
                count=len(status.stocks),
                stock=weakest,
            ),
        )
    limit = comparison.yardstick.limit
    is_named = status.hypothesis.depletion < limit.level and (status.reliable or status.benchmarks)
    if status.carries_over and status.has_levels and not is_named:
        name = limit.name if limit.is_point else say("Its limit")
        name = say("Its assumed limit") if limit.is_assumed else name
        said.append(
            # Translators: {limit} is as "Its limit" or "Blim", and "it" is the stock.
            say(
                "{limit}, under which it is in danger, is {figure}.",
                limit=name,
                figure=limit.figure,
            )
        )
    return " ".join([*said, words.target_in_words(comparison)]).strip()


def _costs_note(comparison: Comparison) -> str:
    guessed = comparison.fishery.costs and comparison.fishery.costs_basis == "assumed"
    return say("The costs are assumed, so every sum of money is too.") if guessed else ""


def history_charts(fishery: Fishery, status: Status, scenario: Scenario) -> list[Paths]:
    if not (status.has_levels and (past := status.past)):
        return []
    told = Yardstick.of(status, scenario)
    level = Band(*(told.whole * edge for edge in vars(past.depletion).values()))
    if told.own:  # whose earlier years' errors are not known
        level = Band(*[level.median] * 5)
    unit, line = a_year(fishery.units.catch), (["Past"], [SERIES[0]])
    if past.estimated:
        unit += f"; estimated for {years_listed(past.estimated)}"
    catch = Paths(
        "Past catch of all the stocks" if fishery.stocks else "Past catch",
        unit,
        past.years,
        [Band(*[past.catch] * 5)],
        {},
        *line,
    )
    if len(past.years) > 1 and np.isnan(level.median[:-1]).all():  # only today's level is known
        return [catch]
    title = f"Past {in_a_sentence(told.title) if told.lead else told.title.lower()}"
    return [Paths(title, told.unit, past.years, [level], _levels(told), *line), catch]


def _levels(yardstick: Yardstick) -> dict[str, float]:
    lines = (yardstick.target, yardstick.limit)
    return {line.label: round(line.level * yardstick.whole, 10) for line in lines}


def _stress(verdicts: Verdicts, comparison: Comparison) -> list[tuple[str, list[str]]]:
    def cell(world: str, at: int) -> str:
        risk, aim = verdicts.figures(world, at)["risk"], np.median(verdicts.trials.aims[world][at])
        mark = "✓" if verdicts.passes(world, at) else "✕"
        return f"{mark} {percent(risk)}\n{words.shown(comparison.aim, float(aim), comparison)}"

    def heading(world: str, name: str) -> str:
        under = words.counted_from(verdicts, world) if verdicts.weights[world] else "not counted"
        return f"{name}\n{under}".strip()

    places = range(len(comparison.entries))
    return [
        (heading(key, name), [cell(key, at) for at in places])
        for key, name in verdicts.trials.names.items()
    ]


def _money_note(comparison: Comparison) -> str:
    fishery, scenario = comparison.fishery, comparison.scenario
    if not fishery.costs:
        said = say("No costs were given, so there is no profit.")
        return f"{said} {money_note(fishery)}".strip()
    costs = translated(_COSTS[fishery.costs_basis])
    said = say("Money is in {year} prices, on {costs}.", year=fishery.costs.year, costs=costs)
    if not comparison.status.has_levels:
        return said
    value = say(
        "Long-run value is {count} years of profit, discounted at {rate} a year.",
        count=VALUED_YEARS,
        rate=as_percent(exact(scenario.discount_percent)),
    )
    return f"{said} {value}"


def _measured(measure: str, comparison: Comparison) -> Measured:
    entries, told = comparison.entries, comparison.yardstick
    is_amount = measure == "stock" and told.in_amounts
    values = [np.nan if words.why_none(measure, e) else e.scores[measure] for e in entries]
    return Measured(
        label=words.label(measure, comparison),
        kind="amount" if is_amount else score_named(measure).kind,
        main=words.is_main(measure, comparison),
        texts=[words.cell(measure, entry, comparison) for entry in entries],
        ranges=[words.spread(measure, entry, comparison) for entry in entries],
        values=[*map(told.plotted, values)] if is_amount else values,
        best=words.leaders(measure, comparison),
    )


def paths_charts(comparison: Comparison) -> list[Paths]:
    titles = words.path_titles(comparison.fishery, comparison.yardstick)
    return [_paths(measure, *heading, comparison) for measure, heading in titles.items()]


def _paths(measure: str, title: str, unit: str, comparison: Comparison) -> Paths:
    bands = [words.path(measure, entry, comparison.yardstick) for entry in comparison.entries]
    scale, levels = 1.0, {}
    if measure == "stock":
        scale, levels = comparison.yardstick.whole, _levels(comparison.yardstick)
    elif measure == "profit" and (costs := comparison.fishery.costs):
        large = max(float(abs(band.median).max()) for band in bands) >= 2e6
        scale, unit = (1e-6 if large else 1), f"{costs.currency}{' million' * large} {unit}"
    scaled = [Band(*(scale * edge for edge in vars(band).values())) for band in bands]
    years, names = comparison.entries[0].performance.years, words.titles(comparison)
    return Paths(title, unit, years, scaled, levels, names, _colours(comparison))


def _colours(comparison: Comparison) -> list[str]:
    return [SERIES[place % len(SERIES)] for place in range(len(comparison.entries))]
