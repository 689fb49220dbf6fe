"""Risk over a range of the main limit (Haddon, Figures 11.10 and 11.11)."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..assessments.evidence import Progress, unwatched
from ..basics.arrays import Floats, Indices
from ..basics.figures import rounded
from ..economics.prices import prices_for
from ..economics.profit import accounts_for
from ..operating_model import OperatingModel
from ..projection.planning import usual_limit
from ..scenario import Scenario
from ..schedules import levels_of

CAPS, CREEPS = 20, 10
_FORECASTS = 10
_SEAS = range(-50, 50, 10)
_ENOUGH_FUTURES = 256


@dataclass(frozen=True)
class RiskGrids:
    caps: Floats
    creeps: Floats
    years: Indices
    futures: int
    p_grows: Floats  # (creeps, caps): biomass in the last year is above the last year with data's
    p_above_target: Floats  # (caps, years), at the scenario's own creep
    p_above_limit: Floats
    limit: str  # the lever of the caps
    doubt: str  # and that of the creeps


@dataclass(frozen=True)
class SeasonGrids:
    """For the coming season of a stock that is new each year. Chances are (forecasts, caps)."""

    caps: Floats
    forecasts: Floats
    futures: int
    p_above_target: Floats
    p_above_limit: Floats
    p_profit: Floats


def sweep_futures(model: OperatingModel, scenario: Scenario) -> int:
    """As many as a job that runs hundreds of scenarios can afford."""
    return min(scenario.futures, max(model.pace.quick_futures, _ENOUGH_FUTURES))


def highest_cap(model: OperatingModel, scenario: Scenario, lever: str = "effort_cap") -> float:
    """Well past today's limit and the scenario's."""
    levels = [level for level in levels_of(getattr(scenario, lever)) if level < np.inf]
    msy = model.reference_points(scenario).msy
    highest = max([1.5 * usual_limit(model, lever), *levels])
    return highest or (msy.effort if lever == "effort_cap" else msy.catch)


def _caps(model: OperatingModel, scenario: Scenario) -> list[float]:
    step = rounded(highest_cap(model, scenario, model.fishery.main_limit) / CAPS, 2)
    return [rounded(step * count, 6) for count in range(1, CAPS + 1)]


def risk_grids(
    model: OperatingModel,
    scenario: Scenario,
    progress: Progress = unwatched,
    caps: Sequence[float] = (),
    creeps: Sequence[float] = (),
) -> RiskGrids:
    """Every other lever stays as the scenario has it, but that no future is refitted.

    Creep does not bear on a quota's risk, so there the sea's productivity takes its place.
    """
    limit, doubt = model.fishery.main_limit, "creep_percent"
    if model.fishery.by_catch:
        doubt, creeps = "productivity_percent", creeps or _SEAS
    caps, creeps = caps or _caps(model, scenario), creeps or range(CREEPS)
    futures, assumed = sweep_futures(model, scenario), getattr(scenario, doubt)
    grows, above = np.empty((len(creeps), len(caps))), np.empty((2, len(caps), scenario.years))
    marks = np.array([scenario.target_percent, scenario.limit_percent]) / 100
    for column, cap in enumerate(caps):
        progress(column / len(caps), f"Trying limit {column + 1} of {len(caps)}")
        for level in dict.fromkeys([*map(float, creeps), assumed]):
            levers: dict[str, object] = {limit: float(cap), doubt: level, "futures": futures}
            levers |= {"assessment": "noisy"} if scenario.needs_refits else {}
            outcome = model.simulate(scenario.model_copy(update=levers), beyond_horizon=False)
            grows[[each == level for each in creeps], column] = outcome.has_grown[:, -1].mean()
            if level == assumed:
                above[:, column] = [(~outcome.under(mark)).mean(axis=0) for mark in marks]
    levels = np.array(caps, float), np.array(creeps, float)
    return RiskGrids(*levels, outcome.years, futures, grows, above[0], above[1], limit, doubt)


def season_grids(
    model: OperatingModel, scenario: Scenario, progress: Progress = unwatched
) -> SeasonGrids:
    """Forecasts run from a poorer season than any on record to a richer one."""
    assert model.forecaster
    caps, futures = _caps(model, scenario), sweep_futures(model, scenario)
    sizes = model.forecaster.history().sizes[1]
    step = rounded((1.1 * sizes.max() - 0.7 * sizes.min()) / (_FORECASTS - 1), 2)
    forecasts = step * (max(np.floor(0.7 * sizes.min() / step), 1) + np.arange(_FORECASTS))
    prices = prices_for(model.fishery, scenario, model.years(scenario, 1))
    assert prices
    chances = np.empty((3, len(forecasts), len(caps)))
    for column, cap in enumerate(caps):
        progress(column / len(caps), f"Trying effort cap {column + 1} of {len(caps)}")
        for row, forecast in enumerate(forecasts):
            levers = {"effort_cap": cap, "potential_catch": float(forecast), "futures": futures}
            one_year = scenario.model_copy(update=levers | {"years": 1})
            outcome = model.simulate(one_year, beyond_horizon=False)
            marks = (scenario.target_percent, scenario.limit_percent)
            chances[:2, row, column] = [(~outcome.under(m / 100))[:, 0].mean() for m in marks]
            profit = accounts_for(outcome.harvest, prices).profit[:, 0].sum(axis=-1)
            chances[2, row, column] = (profit > 0).mean()
    return SeasonGrids(np.array(caps), forecasts.astype(float), futures, *chances)
