"""The one lever that a hall moves, and that people take home."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from components.controls.fields import limit_slider
from components.controls.sizes import size_facts
from components.words.stocks import heading
from models.basics.figures import a_year, exact, in_full, in_unit
from models.basics.language import say, translated
from models.features import RESERVE
from models.levers import as_text, share_in
from models.mixed_levers import stock_steps_of
from models.operating_model import OperatingModel
from models.presets import build_scenario
from models.scenario import Scenario
from models.stocks import StockFacts
from services.results import runs

_MOST_PERCENT = 200  # of a stock's quota, as in assets/stocks.js


@dataclass(frozen=True)
class MainLever:
    """Its levels run from nil to `top`."""

    title: str
    top: float
    settings: Callable[[float], dict[str, str]]  # that put it at a level
    unit: str
    level_in: Callable[[Scenario], object]  # a number, unless it has none or a schedule
    figure: Callable[[float], str] = exact  # of a level, in the unit

    def shown(self, level: float) -> str:
        return in_unit(self.figure(level), self.unit)


def main_lever(model: OperatingModel, scenario: Scenario) -> MainLever:
    if model.has(RESERVE):
        return _minimum_size(model)
    if model.fishery.stocks:
        return _quota_of(main_stock(model, scenario), model, scenario)
    fishery, name = model.fishery, model.fishery.main_limit
    unit = fishery.units.catch if name == "catch_cap" else fishery.units.effort
    return MainLever(
        say("Quota") if fishery.by_catch else translated(scenario.levers()[name].label),
        limit_slider(model, name)[1],
        lambda level: {name: as_text(level)},
        a_year(unit),
        lambda each: getattr(each, name),
    )


def main_stock(model: OperatingModel, scenario: Scenario) -> StockFacts:
    """The weakest of a mixed fishery or, if every one is held, the one that stops most fleets."""
    status = model.status(scenario)
    if weakest := next((each for each in status.stocks if each.name == status.subject), None):
        return weakest
    chokes = runs.performance(model, build_scenario(model)).chokes
    return status.stocks[int(np.sum([each.shares for each in chokes], axis=0).argmax())]


def _minimum_size(model: OperatingModel) -> MainLever:
    facts, unit = size_facts(model)["levers"]["min_size"], model.fishery.units.length
    return MainLever(
        translated(facts["label"]),
        facts["limits"][1],
        lambda level: {"min_size": as_text(level or None)},
        unit,
        lambda each: each.min_size,
    )


def _quota_of(stock: StockFacts, model: OperatingModel, scenario: Scenario) -> MainLever:
    """Its levels are percentages of the quota in force or, with none, of the last catch."""
    usual = stock.last_catch if stock.quota is None else stock.quota

    def steps(each: Scenario) -> list[str]:
        return [part for part in getattr(each, "quota", "none").split(",") if part != "none"]

    def is_own(part: str) -> bool:
        return stock_steps_of(part)[0].stock == stock.id

    def settings(level: float) -> dict[str, str]:
        if level == 100 and stock.quota is not None and stock.rule == "fixed":
            return {}  # the status quo, which is told as such
        others = [part for part in steps(scenario) if not is_own(part)]
        return {"quota": ",".join([*others, f"{stock.id}:{as_text(level)}%"])}

    def level_in(each: Scenario) -> float | None:
        own = [stock_steps_of(part)[0].level for part in steps(each) if is_own(part)]
        return round(100 * share_in(own[0]), 9) if len(own) == 1 and own[0][-1] == "%" else None

    return MainLever(
        f"{say('Quota')}: {heading(stock)}",
        _MOST_PERCENT if usual else 0,
        settings,
        model.fishery.units.catch,
        level_in,
        lambda level: in_full(usual * level / 100),
    )
