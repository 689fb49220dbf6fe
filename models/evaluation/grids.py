"""Risk over a range of effort caps (Haddon, Figures 11.10 and 11.11)."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..assessments.evidence import Progress, unwatched
from ..basics.arrays import Floats, Indices
from ..basics.figures import rounded
from ..economics.prices import prices_for
from ..economics.profit import accounts_for
from ..operating_model import OperatingModel
from ..presets import build_scenario
from ..scenario import Scenario
from ..schedules import levels_of

CAPS, CREEPS = 20, 10
_FORECASTS = 10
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


def highest_cap(model: OperatingModel, scenario: Scenario) -> float:
    """Well past today's cap and the scenario's."""
    today, own = (max(levels_of(each.effort_cap)) for each in (build_scenario(model), scenario))
    return max(1.5 * today, own) or model.reference_points(scenario).msy.effort


def _caps(model: OperatingModel, scenario: Scenario) -> list[float]:
    step = rounded(highest_cap(model, scenario) / CAPS, 2)
    return [rounded(step * count, 6) for count in range(1, CAPS + 1)]


def risk_grids(
    model: OperatingModel,
    scenario: Scenario,
    progress: Progress = unwatched,
    caps: Sequence[float] = (),
    creeps: Sequence[float] = range(CREEPS),
) -> RiskGrids:
    """Every other lever stays as the scenario has it, but that no future is refitted."""
    caps, futures = caps or _caps(model, scenario), sweep_futures(model, scenario)
    grows, above = np.empty((len(creeps), len(caps))), np.empty((2, len(caps), scenario.years))
    marks = np.array([scenario.target_percent, scenario.limit_percent]) / 100
    for column, cap in enumerate(caps):
        progress(column / len(caps), f"Trying effort cap {column + 1} of {len(caps)}")
        for creep in dict.fromkeys([*creeps, scenario.creep_percent]):
            levers: dict[str, object]
            levers = {"effort_cap": float(cap), "creep_percent": float(creep), "futures": futures}
            levers |= {"assessment": "noisy"} if scenario.needs_refits else {}
            outcome = model.simulate(scenario.model_copy(update=levers), beyond_horizon=False)
            grown = outcome.has_grown[:, -1].mean()
            grows[np.equal(creeps, creep), column] = grown
            if creep == scenario.creep_percent:
                above[:, column] = [(~outcome.under(mark)).mean(axis=0) for mark in marks]
    return RiskGrids(
        np.array(caps, float), np.array(creeps, float), outcome.years, futures, grows, *above
    )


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
