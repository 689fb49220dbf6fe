"""A rule and its advice in words. It needs no Dash, so the page and the sheet share it."""

from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from models.basics.figures import exact, number, percent
from models.evaluation.advice import Advice, IndexRead
from models.evaluation.advice_round import AdviceRound
from models.evaluation.yardstick import Yardstick
from models.fishery import ADOPTED, Fishery
from models.levers import OF_UNFISHED, LeverValue, points_of
from models.management.rules.rule import Step
from models.operating_model import OperatingModel
from models.projection.equilibrium import best_curve
from models.projection.strategies import managers_of
from models.scenario import Scenario

from . import catch_options, record
from .option import decision_in_words, listed, size_rules_in_words


def unit_of(template: str, fishery: Fishery, index_unit: str) -> str:
    return template.format(**vars(fishery.units), catch_rate=index_unit)


def amount(step: Step, fishery: Fishery, index_unit: str = "") -> str:
    value = float(step.value)
    if step.kind == "share":
        return f"{number(100 * value)}%"
    units = {"catch": fishery.units.catch, "effort": fishery.units.effort, "index": index_unit}
    units |= {"stock": fishery.units.stock, "length": fishery.units.length}
    return f"{value_in_words(value)} {units.get(step.kind, '')}".replace(" %", "%").strip()


def limits_in_words(advice: Advice, fishery: Fishery) -> str:
    return listed([amount(Step("", x, kind), fishery) for kind, x in advice.limits.items()])


def headline(advice: Advice, fishery: Fishery) -> str:
    said = f"The {advice.kind} limit for {advice.year} is {limits_in_words(advice, fishery)}"
    agreed = fishery.agreed_for(advice.year).get(advice.kind, advice.limit)
    departure = ""
    if value_in_words(agreed) != value_in_words(advice.limit):
        said = f"The rule advises {limits_in_words(advice, fishery)} for {advice.year}"
        departure = f" {record.agreed(fishery, advice.year, advice.kind)}"
    if advice.is_closed_by_plan:
        said = f"The plan closes the fishery in {advice.year}, so the limit is nil"
    elif not advice.limit:
        said = f"The rule closes the fishery in {advice.year}"
    elif advice.last_limit:
        change = advice.limit / advice.last_limit - 1
        before = amount(Step("", advice.last_limit, advice.kind), fishery)
        if advice.last_basis == "fished":
            before = f"the {before} last {'caught' if advice.kind == 'catch' else 'fished'}"
        elif advice.last_basis == "start":
            before = f"the rule's start of {before}"
        way = f"{'up' if change > 0 else 'down'} {percent(abs(change))} from"
        said += f", {way} {before}" if change else ", which is no change"
    else:
        said += ", which reopens the fishery"
    said += f".{departure}{ofl_in_words(advice.ofl, fishery)}"
    return f"{said} There are exceptional circumstances." if advice.exceptional else said


def one_sentence(this: AdviceRound) -> str:
    if this.advice:
        return headline(this.advice, this.fishery)
    return catch_options.headline(this) + ofl_in_words(this.expected.ofl, this.fishery)


def standing(this: AdviceRound) -> str:
    """Whether the rule is in force, and what the advice rests on."""
    fishery, status, advice = this.fishery, this.status, this.advice
    data = f"The options use data up to {status.year}"
    said = []
    if advice:
        adopted, data = fishery.adopted, f"It uses data up to {advice.newest_data}"
        said = ["This rule has not been adopted."]
        if adopted and adopted.rule == this.scenario.rule:
            said = [f"{fishery.presets[ADOPTED].label}, in force from {adopted.year}."]
    if len(status.hypotheses) > 1:
        level = percent(status.hypothesis.depletion)
        data += f", and Story {status.optimum}, in which the stock is at {level}"
    said.append(f"{data}.")
    if advice:  # the limit would otherwise pass for the rule's own
        said += [each.sentence for each in advice.checks if each.check == "nil"]
    if advice and advice.effort_cap is not None and "effort" not in advice.limits:
        cap = amount(Step("", advice.effort_cap, "effort"), fishery)
        said.append(f"The effort cap of {cap} stands too: the rule is tested only with it.")
    if changed := [this.scenario.levers()[name].label.lower() for name in this.changed_assumptions]:
        said.append(f"These differ from what was adopted: {listed(changed)}.")
    if rules := size_rules_in_words(this.scenario, fishery):
        said.append(f"The figures are with {listed(rules)}.")
    if fishery.case_study:
        said.append("This is a case study, and not current advice.")
    if fishery.simulated:
        said.append("The fishery is simulated.")
    return " ".join(said)


def axes(advice: Advice, fishery: Fishery, yardstick: Yardstick) -> tuple[str, str]:
    across = "SPR from lengths, %" if advice.reads_spr else f"Catch rate, {advice.index_unit}"
    unit = getattr(fishery.units, advice.kind)
    up = f"{advice.kind.capitalize()} limit, {unit}"
    return f"{yardstick.title}, {yardstick.unit}" if advice.reads_stock else across, up


def indicator_scale(advice: Advice, yardstick: Yardstick) -> float:
    """What turns the rule's indicator into the unit of its axis."""
    return yardstick.scale_of(OF_UNFISHED)[0] if advice.reads_stock else 1.0


def as_drawn(advice: Advice, yardstick: Yardstick) -> Advice:
    scale = indicator_scale(advice, yardstick)
    return replace(advice, indicator=advice.indicator * scale, line=advice.line * [[scale], [1]])


def ofl_in_words(ofl: float | None, fishery: Fishery) -> str:
    if ofl is None:
        return ""
    return f" The overfishing limit (OFL) is {amount(Step('', ofl, 'catch'), fishery)}."


def value_in_words(value: LeverValue) -> str:
    """Four digits, and never fewer than the whole number has."""
    if value is None or isinstance(value, str):
        return value or "none"
    return number(value, max(len(f"{value:.0f}"), 4))


def _settings(model: OperatingModel, scenario: Scenario) -> list[tuple[str, str]]:
    managers, levers = managers_of(model, scenario), scenario.levers()
    strategy = managers.strategy(lambda: best_curve(model, scenario))
    units = {
        n: unit_of(levers[n].unit, model.fishery, managers.index_unit) for n in managers.settings
    }
    units |= {
        name: levers[name].unit_of_one
        for name in units
        if levers[name].whole and managers.settings[name] == 1
    }
    told = Yardstick.of(model.status(scenario), scenario)

    def shown(value: LeverValue, unit: str) -> str:
        scale, unit = told.scale_of(unit)
        return f"{value_in_words(value * scale if isinstance(value, float) else value)} {unit}"

    rows = [
        (levers[name].label, shown(value, units[name]))
        for name, value in managers.settings.items()
        if value is not None and levers[name].control != "points"
    ]
    if table := managers.settings.get("rule_table"):
        unit = OF_UNFISHED if managers.reads_stock else managers.index_unit
        rows += [
            (f"At {told.setting(x, unit)}", f"{exact(y)}% of the cap")
            for x, y in points_of(str(table))
        ]
    change = strategy.most_change and "{} down, and {} up".format(
        *map(percent, strategy.most_change)
    )
    rows += [("Largest change", change)] if change else []
    rows += [("Least change", percent(strategy.least_change))] * bool(strategy.least_change)
    rows.append(("Reviewed", f"every {strategy.every} years" if strategy.every > 1 else "yearly"))
    return [(label, text.replace(" %", "%").strip()) for label, text in rows]


def _index_table(index: IndexRead, unit: str) -> dict[str, Any]:
    """So that each figure in the arithmetic can be traced to the user's own table."""
    columns = {"As given": index.given}
    about = (
        f"This is the column '{index.name}'."
        if index.name
        else f"This is the catch rate, in {unit}."
    )
    if not np.allclose(index.given, index.read, rtol=1e-4, equal_nan=True):
        columns["As the rule reads it"] = index.read
        about += " The rule reads it at one fishing power, so that creep cannot hide a decline."
    if np.isnan(index.given).any():
        about += " A year without a value is skipped."
    rows = [
        [str(year), *("none" if np.isnan(x) else number(x, 4) for x in values)]
        for year, *values in zip(index.years, *columns.values(), strict=True)
    ]
    return {"about": about, "headings": ["Year", *columns], "rows": rows}


class RuleInWords(NamedTuple):
    about: str
    settings: list[tuple[str, str]]
    steps: list[tuple[str, str]]
    index_read: dict[str, Any] | None
    untried: str  # why there is no check against the simulations, if there is none


def rule_in_words(this: AdviceRound, advice: Advice) -> RuleInWords:
    model, scenario, fishery = this.model, this.scenario, this.fishery
    rule = managers_of(model, scenario).rule
    strategy = listed(decision_in_words(scenario, fishery, yardstick=this.yardstick))
    source = f" Source: {rule.source}." if rule.source else ""
    untried = "New data are checked against the simulations once a year is added after adoption."
    return RuleInWords(
        about=f"The strategy is {strategy}. {rule.about}{source}",
        settings=_settings(model, scenario),
        steps=[(e.label, amount(e, fishery, advice.index_unit)) for e in advice.steps],
        index_read=_index_table(advice.index, advice.index_unit) if advice.index else None,
        untried="" if any(each.check == "range" for each in advice.checks) else untried,
    )
