"""What the yearly surplus-production models share: all but the source of their estimates."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from ..assessments.status import Band, Past, Status
from ..basics.arrays import Flags, Floats
from ..economics.reference import ReferencePoints, reference_points
from ..errors import InputError
from ..fishery import Fishery
from ..levers import LeverValue
from ..management.caps import Plan, Ramp, check_effort_cap
from ..management.closures import closure_calendar
from ..management.projection import Management, Stocks, constant_effort_catches, project
from ..management.season import FishedSeason, effort_shares
from ..management.triggers import trigger_rates
from ..operating_model import Memo, levers_for
from ..outcome import EffortResponse, Harvest, Outcome
from ..populations import production
from ..scenario import MOST_YEARS, Scenario


@dataclass(frozen=True)
class BestGuess:
    """What managers know, from which every future's rules are set."""

    stock: Stocks
    seen_biomass: float  # that the last year's catch rate pointed to
    observation_sigma: float


class ProductionModel(ABC):
    scenario_type = Scenario
    quick_futures = 2000
    forecaster = None

    def __init__(self, fishery: Fishery, memo: Memo) -> None:
        if fishery.history is None or len(fishery.regions) > 1:
            raise InputError("A yearly model needs a [history] table, and has one region only.")
        if fishery.costs and not fishery.history.has_effort:
            raise InputError("Costs are paid by the day, so they need an effort column. Add one.")
        self.fishery, self.history, self._memo = fishery, fishery.history, memo
        self._effort = self._effort_series()

    @abstractmethod
    def _futures(self, scenario: Scenario) -> Stocks:
        """The stocks that the futures start from. They are used in turn, as often as needed."""

    @abstractmethod
    def _best_guess(self, optimum: int) -> BestGuess: ...

    @abstractmethod
    def _status(self, optimum: int) -> Status: ...

    @property
    def levers(self) -> tuple[str, ...]:
        return levers_for(self.fishery, Scenario)

    @property
    def in_season(self) -> Flags:
        return effort_shares(self.fishery.season) > 0

    def defaults(self) -> Mapping[str, LeverValue]:
        """Carry on as in the last year fished."""
        return {"effort_cap": float(self._effort[self._effort > 0][-1])}

    def check(self, scenario: Scenario) -> None:
        check_effort_cap(scenario, float(np.nanmax(self._effort)), self.fishery.units.effort)

    def status(self, scenario: Scenario) -> Status:
        return self._memo(("status", scenario.optimum), lambda: self._status(scenario.optimum))

    def simulate(self, scenario: Scenario, beyond_horizon: bool = True) -> Outcome:
        drawn = self._futures(scenario)
        stocks = Stocks(*(np.resize(values, scenario.futures) for values in vars(drawn).values()))
        closures = closure_calendar(scenario.closures, self.fishery)
        rules = self._management(
            scenario, closures, MOST_YEARS if beyond_horizon else scenario.years
        )
        run = project(stocks, rules, scenario)

        shown = np.s_[:, : scenario.years]
        effort = run.effort[shown]
        rate = np.divide(
            run.catch[shown], effort, out=run.open_rate[shown].copy(), where=effort > 0
        )
        catch = run.catch[..., None]
        return Outcome(
            years=self.history.years[-1] + np.arange(1, scenario.years + 1),
            biomass=run.biomass[shown],
            unfished=stocks.k,
            last_biomass=stocks.last_biomass,
            catch_rate=rate * self.fishery.units.weight_per_catch,
            harvest=Harvest(catch, catch, run.effort[..., None], rules.plan.effort[None, :, None]),
            closed=rules.season.closed(run.stops[shown])[..., None],
            planned_closed=closures,
        )

    def effort_response(self, scenario: Scenario) -> EffortResponse:
        key = ("response", scenario.optimum)
        return self._memo(key, lambda: self._effort_response(scenario.optimum))

    def reference_points(self, scenario: Scenario) -> ReferencePoints:
        return self._memo(
            ("reference", scenario.optimum, scenario.cost_levers()),
            lambda: reference_points(self.effort_response(scenario), self.fishery, scenario),
        )

    def _effort_series(self) -> Floats:
        """Without a record of effort, the last year with any catch counts as 100."""
        if self.history.has_effort and self.history.effort is not None:
            return self.history.effort
        effort = np.where(self.history.catch > 0, np.nan, 0.0)
        effort[np.flatnonzero(self.history.catch)[-1]] = 100.0
        return effort

    @property
    def _last_effort(self) -> float:
        return float(self._effort[np.isfinite(self._effort)][-1])

    def _past(self, depletion: Band) -> Past:
        rate = self.history.catch_rate * self.fishery.units.weight_per_catch
        return Past(self.history.years, depletion, self.history.catch, self._effort, rate)

    def _management(self, scenario: Scenario, closures: Flags, years: int) -> Management:
        best = self._best_guess(scenario.optimum)
        q = float(best.stock.q[0])
        unfished_rate = q * float(best.stock.k[0])
        triggers = trigger_rates(
            self.fishery, scenario, years, lambda: self.reference_points(scenario)
        )
        ramp = Ramp(
            unfished_rate * scenario.limit_percent / 100,
            unfished_rate * scenario.target_percent / 100,
            scenario.max_change_percent,
        )
        return Management(
            plan=Plan.of(scenario, self._last_effort, self.history.catch[-1], years),
            season=FishedSeason(self.fishery.season, closures, scenario.displaced_percent),
            triggers=triggers[:, 0, 0] / self.fishery.units.weight_per_catch,
            ramp=ramp if scenario.rule == "ramp" else None,
            last_effort=self._last_effort,
            last_observed_rate=q * best.seen_biomass,
            observation_sigma=best.observation_sigma,
        )

    def _effort_response(self, optimum: int) -> EffortResponse:
        stock = self._best_guess(optimum).stock
        at_msy = production.msy_harvest_rate(stock.r, stock.p) / stock.q
        efforts = np.linspace(0, 4, 321) * at_msy
        depletion = production.equilibrium_level(stock.q * efforts, stock.r, stock.p)
        rate = stock.q * stock.k * depletion
        days = efforts[:, None, None]
        path = constant_effort_catches(stock, efforts)[..., None]
        settled = (rate * efforts)[:, None, None]
        rate = rate * self.fishery.units.weight_per_catch
        return EffortResponse(
            efforts=efforts,
            path=Harvest(path, path, days, days),
            settled=Harvest(settled, settled, days, days),
            depletion=depletion,
            catch_rate=rate,
            catch_rates=rate[:, None, None],
            relative_price=np.ones(1),
        )
