"""Risk over a range of effort caps (Haddon, Figures 11.10 and 11.11)."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..assessments.evidence import Progress, unwatched
from ..basics.arrays import Floats, Indices
from ..basics.figures import rounded
from ..operating_model import OperatingModel
from ..presets import build_scenario
from ..scenario import Scenario
from ..schedules import levels_of

CAPS, CREEPS = 20, 10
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


def sweep_futures(model: OperatingModel, scenario: Scenario) -> int:
    """As many as a job that runs hundreds of scenarios can afford."""
    return min(scenario.futures, max(model.quick_futures, _ENOUGH_FUTURES))


def highest_cap(model: OperatingModel, scenario: Scenario) -> float:
    """Well past today's cap and the scenario's."""
    today, own = (max(levels_of(each.effort_cap)) for each in (build_scenario(model), scenario))
    return max(1.5 * today, own) or model.reference_points(scenario).msy.effort


def risk_grids(
    model: OperatingModel,
    scenario: Scenario,
    progress: Progress = unwatched,
    caps: Sequence[float] = (),
    creeps: Sequence[float] = range(CREEPS),
) -> RiskGrids:
    """Every other lever stays as the scenario has it."""
    step = rounded(highest_cap(model, scenario) / CAPS, 2)
    caps = caps or [rounded(step * count, 6) for count in range(1, CAPS + 1)]
    futures = sweep_futures(model, scenario)
    grows, above = np.empty((len(creeps), len(caps))), np.empty((2, len(caps), scenario.years))
    marks = np.array([scenario.target_percent, scenario.limit_percent]) / 100
    for column, cap in enumerate(caps):
        progress(column / len(caps), f"Trying effort cap {column + 1} of {len(caps)}")
        for creep in dict.fromkeys([*creeps, scenario.creep_percent]):
            levers = {"effort_cap": float(cap), "creep_percent": float(creep), "futures": futures}
            outcome = model.simulate(scenario.model_copy(update=levers), beyond_horizon=False)
            grown = outcome.has_grown[:, -1].mean()
            grows[np.equal(creeps, creep), column] = grown
            if creep == scenario.creep_percent:
                above[:, column] = [(~outcome.under(mark)).mean(axis=0) for mark in marks]
    return RiskGrids(
        np.array(caps, float), np.array(creeps, float), outcome.years, futures, grows, *above
    )
