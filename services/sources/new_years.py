"""Carrying a saved fishery's plans, strategy and record into the years that are added."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace

import numpy as np

from models.errors import InputError
from models.evaluation.advice import strategy_in_force
from models.evaluation.forecasts import scenario_with
from models.evaluation.hindsight import foresee
from models.features import YEARLY_STOCK
from models.fishery import ADOPTED, Fishery
from models.history import History
from models.operating_model import OperatingModel
from models.periods import Periods
from models.presets import build_scenario
from models.projection.past_dates import from_year_on
from models.projection.side_by_side import advice_year
from models.projection.todays_rules import latest_limits

from ..results import adoption, deciding
from ..storage import fisheries
from ..storage.fields import Settings, put, value_at


def carry_over(
    settings: Settings, before: OperatingModel, fishery_of: Callable[[Settings], Fishery]
) -> None:
    """Years are taken in turn, so that adding several at once is the same as adding each."""
    now = fisheries.with_model(fishery_of(settings))
    first, last = (each.assessment.status(1).year for each in (before, now))
    story = _adopted_story(before) if now.fishery.adopted else None
    advised_on = before
    for year in range(first, last):
        if story and year == first:
            settings["adopted"]["level"] = {str(story[0]): story[1]}
            adoption.carry_over(settings, before, last_year=year + 1)
        elif story:
            with suppress(InputError):  # where it cannot be fitted, the last limit stays in force
                _keep_story(settings, fisheries.with_model(_until(year, now.fishery)), *story)
                then = fisheries.with_model(_until(year, fishery_of(settings)))
                adoption.carry_over(settings, then, last_year=year + 1)
                advised_on = then
        for plan in (settings, *settings.get("presets", {}).values()):
            if "levers" in plan:
                plan["levers"] = from_year_on(year + 2, plan["levers"], now.fishery)
    if story:
        _keep_story(settings, now, *story)
    if last > first and before.has(*YEARLY_STOCK) and now.has(*YEARLY_STOCK):
        with suppress(InputError):  # the new year matters more than the hindsight
            _keep_for_hindsight(settings, advised_on, fisheries.with_model(fishery_of(settings)))


def keep_the_forms_limit(settings: Settings, shown: Fishery, before: Fishery, now: Fishery) -> None:
    """The form has the record's latest catch limit, so a change to it is made in the record.

    It was filled from the fishery that is `shown`, which decisions may since have overtaken.
    """
    typed, stated = value_at(settings, "levers.catch_cap"), before.levers.get("catch_cap")
    is_decided = "catch" in latest_limits(before) and before.by_catch and now.by_catch
    if not (is_decided and now.history and isinstance(typed, int | float)):
        return
    offered = latest_limits(shown).get("catch", stated)
    last_tac, earlier_tac = (e.tacs[max(e.tacs)] if e.tacs else None for e in (now, before))
    if typed == last_tac != offered:
        return
    put(settings, "levers.catch_cap", last_tac if stated == earlier_tac else stated)
    if typed != offered:
        year = max(int(now.history.years[-1]), *before.limits_decided)
        deciding.enter(settings, year, agreed={"catch": float(typed)})


def _keep_for_hindsight(settings: Settings, before: OperatingModel, now: OperatingModel) -> None:
    """Only now are the old assessment and the new catch both to hand."""
    fishery, data_to = before.fishery, before.assessment.status(1).year
    scenario = strategy_in_force(before, build_scenario(before))
    year = advice_year(before, scenario)
    entry = deciding.entry(settings, year)
    agreed = now.fishery.limits_in(year) or fishery.limits_in(year)
    if entry.working and not fishery.adopted:
        scenario = scenario_with(before, entry.working.levers)
    if agreed and not (entry.forecast and entry.forecast.limit == agreed):
        deciding.enter_forecast(settings, before, scenario, year, agreed)
    if agreed and entry.working and entry.advised and scenario.rule != "fixed":
        foreseen = foresee(before, scenario, entry.advised, agreed, now)
        passed = now.assessment.status(1).year - data_to
        deciding.enter(settings, year + passed, foreseen=foreseen)


def _adopted_story(model: OperatingModel) -> tuple[int, float]:
    """A year, and the stock level in it."""
    assert model.fishery.adopted
    status = model.status(build_scenario(model, ADOPTED))
    levels = model.fishery.adopted.level or {status.year: status.hypothesis.depletion}
    return min(levels.items())


def _keep_story(settings: Settings, model: OperatingModel, year: int, level: float) -> None:
    """A new fit numbers its stories afresh, so the adopted one is found by its stock level."""

    def gap(optimum: int) -> float:
        past = model.assessment.status(optimum).past
        return abs(float(np.interp(year, past.years, past.depletion.median)) - level) if past else 0

    optimum = min(range(1, max(len(model.outset.creeps), 1) + 1), key=gap)
    put(settings["presets"][ADOPTED], "levers.optimum", optimum if optimum > 1 else None)


def _until(year: int, fishery: Fishery) -> Fishery:
    """As it would have stood when that year was added."""
    if fishery.history:
        return fishery.changed(history=_history_until(year, fishery.history))
    table = fishery.tables["periods"]
    rows = Periods.of(table, 12 if "month" in table else 52, fishery.season.first_month)
    kept = np.flatnonzero(rows.year <= year)
    earlier = {name: tuple(column[row] for row in kept) for name, column in table.items()}
    return fishery.changed(tables={**fishery.tables, "periods": earlier})


def _history_until(year: int, history: History) -> History:
    """An index that runs a year past the catches did so then too."""
    earlier = history.without_last(int(history.years[-1]) - year)
    count = len(earlier.years)
    ahead = [name for name, x in history.indices.items() if history.run_on(x)[-1] > 0]
    return replace(
        earlier,
        indices={n: x[: count + (n in ahead)] for n, x in history.indices.items()},
        errors={n: x[: count + (n in ahead)] for n, x in history.errors.items()},
        parts=tuple(part.first(count) for part in history.parts),
    )
