"""A year's fishing in one region or several, each of which a trigger can close."""

from dataclasses import dataclass

import numpy as np

from ..basics.arrays import Flags, Floats
from ..operating_model import OperatingModel
from ..scenario import Scenario
from .caps import Plan, Ramp, yearly_growth
from .closures import after_closures, closure_calendar
from .triggers import trigger_rates


@dataclass(frozen=True)
class RegionalRules:
    """Catch rates are in catch per effort, at the last year's fishing power."""

    plan: Plan
    power: Floats  # by year
    shares: Floats  # (periods, regions) of the plan, after planned closures
    triggers: Floats  # (years, periods, regions); nil where none is judged
    always_open: Flags  # by period
    effort_moves: Floats  # (from region, to region)
    ramp: Ramp | None
    last_effort: float

    @classmethod
    def of(
        cls,
        model: OperatingModel,
        scenario: Scenario,
        usual: Floats,
        years: int,
        moves: Floats | None = None,
    ) -> "RegionalRules":
        """Managers know only the best estimates, so every future is run by the same rules."""
        fishery, status = model.fishery, model.status(scenario)
        per_catch, closures = (
            fishery.units.weight_per_catch,
            closure_calendar(scenario.closures, fishery),
        )
        triggers = trigger_rates(fishery, scenario, years, lambda: model.reference_points(scenario))
        return cls(
            plan=Plan.of(scenario, status.effort, status.catch, years),
            power=yearly_growth(scenario.creep_percent, scenario.years, years),
            shares=after_closures(usual, closures, scenario.displaced_percent),
            triggers=np.where(fishery.season.reviewed[:, None], triggers / per_catch, 0),
            always_open=fishery.season.always_open,
            effort_moves=np.zeros((len(fishery.regions),) * 2) if moves is None else moves,
            ramp=_ramp(model, scenario) if scenario.rule == "ramp" else None,
            last_effort=status.effort,
        )


def _ramp(model: OperatingModel, scenario: Scenario) -> Ramp:
    """The limit and target, as the catch rates of a stock held there by constant effort."""
    response = model.effort_response(scenario)
    alive = response.depletion > 1e-4
    levels, rates = (
        np.append(0, each[alive][::-1]) for each in (response.depletion, response.catch_rate)
    )
    aims = np.array([scenario.limit_percent, scenario.target_percent]) / 100
    at_limit, at_target = np.interp(aims, levels, rates) / model.fishery.units.weight_per_catch
    return Ramp(at_limit, at_target, scenario.max_change_percent)


def displace(planned: Floats, shut: Flags, moves: Floats) -> Floats:
    """Effort by (regions, futures) once the shut regions' boats have moved on or tied up.

    From shut region c, open region o gains the share p[c,o] (1 + Σ p[c,c'] over the other shut
    regions c') (Courtney et al. 2014, 17.9.2). That is at most 1 in all, and the rest is not
    fished. A region with no planned effort, as under a planned closure, takes in none.
    """
    leaving = planned * shut * (1 + moves @ shut)
    return np.asarray((planned + moves.T @ leaving) * (~shut & (planned > 0)))
