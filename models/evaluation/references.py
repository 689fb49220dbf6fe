"""What stands around a fishery's reference points: their intervals, other boats, and the past."""

from dataclasses import dataclass

import numpy as np

from ..basics.arrays import Flags, Floats
from ..economics.intervals import Intervals, drawn_points, intervals_of
from ..economics.long_run import LongRun
from ..economics.reference import ReferencePoints, reference_points
from ..fishery import Fishery, Hull
from ..management.triggers import PastRates
from ..operating_model import OperatingModel
from ..projection.indices import index_record
from ..scenario import Scenario

POWERS = (0.6, 0.8, 1.0, 1.2, 1.4, 1.6, 2.0)


def reference_intervals(
    model: OperatingModel, scenario: Scenario, trend: bool = False
) -> Intervals:
    """MSY's is the assessment's own wherever that applies, so that no two pages differ on it."""
    response = model.effort_response(scenario, trend, draws=True)
    found = intervals_of(drawn_points(response, model.fishery, scenario))
    if not model.status(scenario).has_msy:
        return {name: ends for name, ends in found.items() if "msy" not in name}
    own, best = model.status(scenario).msy, model.reference_points(scenario, trend).msy
    if own and np.isclose(own[1], best.catch, rtol=0.005):
        found["msy"] = own[::2]
    return found


@dataclass(frozen=True)
class FleetAtMey:
    power: float  # over the last year's fleet's
    boats: float
    effort: float
    catch_rate: float
    profit: float


def with_costs_of(hull: Hull, fishery: Fishery) -> Fishery:
    assert fishery.costs
    return fishery.model_copy(update={"costs": fishery.costs.model_copy(update=hull.costs)})


def mey_by_power(model: OperatingModel, scenario: Scenario) -> dict[bool, list[FleetAtMey]]:
    """At today's costs (False) and, if hulls are given, with every boat of each size (True)."""
    fishery, today = model.fishery, model.effort_response(scenario)
    assert fishery.costs

    def at(power: float, books: Fishery) -> FleetAtMey:
        response = today.at_power(power)
        mey = reference_points(response, books, scenario).mey
        assert mey
        year = LongRun(response, books, scenario).books(mey.effort)
        return FleetAtMey(power, float(year.boats), mey.effort, mey.catch_rate, float(year.profit))

    hulls = [at(each.fishing_power, with_costs_of(each, fishery)) for each in fishery.costs.hulls]
    return {False: [at(power, fishery) for power in POWERS]} | ({True: hulls} if hulls else {})


@dataclass(frozen=True)
class HullBooks:
    """One boat's year at the fleet's average days, among a fleet that stays as it is."""

    hull: Hull
    points: ReferencePoints  # for its break-even
    catch_rate: float
    gross_margin: float  # before fixed costs
    profit: float


def books_by_hull(model: OperatingModel, scenario: Scenario, effort: float) -> list[HullBooks]:
    """Once the stock has settled under the fleet's `effort`."""
    fishery, response = model.fishery, model.effort_response(scenario)
    assert fishery.costs
    effort = float(np.clip(effort, *response.efforts[[1, -1]]))

    def books(hull: Hull) -> HullBooks:
        own, days = response.at_power(hull.fishing_power), effort / hull.fishing_power
        costed = with_costs_of(hull, fishery)
        long_run = LongRun(own, costed, scenario)
        year = long_run.books(days)
        return HullBooks(
            hull,
            reference_points(own, costed, scenario),
            long_run.state(days).catch_rate,
            float(year.profit_before_fixed / year.boats),
            float(year.profit / year.boats),
        )

    return [books(hull) for hull in fishery.costs.hulls]


@dataclass(frozen=True)
class TriggerRecord:
    past: PastRates
    levels: dict[str, Floats]  # by the trigger's name, each shaped as the past rates
    closed: dict[str, Flags]  # (years, regions or 1)

    @property
    def fished(self) -> Flags:
        return np.asarray(np.isfinite(self.past.rates).any(axis=1))


def past_catch_rates(model: OperatingModel, scenario: Scenario) -> PastRates | None:
    """As the last year's fleet would have had them, if there is a record of effort."""
    if model.forecaster:
        return model.forecaster.past_catch_rates(scenario)
    past, history = model.status(scenario).past, model.fishery.history
    if past and past.by_period is not None:
        return PastRates(past.years, past.by_period)
    if not (past and history and history.has_effort):
        return None
    index = index_record(model, scenario)
    rates = index.read[:-1] * model.fishery.units.weight_per_catch / index.scale
    return PastRates(past.years, rates[:, None, None])


def trigger_record(model: OperatingModel, scenario: Scenario) -> TriggerRecord | None:
    """How often each trigger would have shut the fishery, had past catch rates come again."""
    past = past_catch_rates(model, scenario)
    if not past or not np.isfinite(past.rates).any():
        return None
    points, (_, periods, regions) = model.reference_points(scenario.as_believed), past.rates.shape
    states = {"msy": points.msy, "mey": points.mey_variable}
    costs = {"break-even": points.break_even, "break-even-variable": points.break_even_variable}
    levels = past.levels or {
        **{
            name: state.catch_rates if periods > 1 else np.array([[state.catch_rate]])
            for name, state in states.items()
            if state
        },
        **{
            name: level.by_region[None] if regions > 1 else np.array([[level.average]])
            for name, level in costs.items()
            if level
        },
    }
    if isinstance(scenario.trigger, float):
        levels = levels | {"own": np.array([[scenario.trigger]])}

    def like_the_record(level: Floats) -> Floats:
        merged = regions == 1 and level.shape[-1] > 1
        own = (level @ points.effort_share)[..., None] if merged else level
        return np.broadcast_to(own, past.rates.shape)

    levels = {name: like_the_record(level) for name, level in levels.items()}
    reviewed = scenario.reviewed(model.fishery.season)
    return TriggerRecord(past, levels, {n: past.closed(at, reviewed) for n, at in levels.items()})
