"""The annual surplus-production model as a stock model: fitted to a history, then projected."""

from collections.abc import Mapping

import numpy as np
from pydantic import ValidationError

from ..arrays import Flags, Floats
from ..dynamics import production
from ..economics.reference import ReferencePoints, reference_points
from ..errors import InputError, explain
from ..figures import exact, number
from ..fishery import Fishery
from ..fitting.assessment import Assessment, Fit
from ..fitting.options import FitOptions
from ..fitting.problem import Estimates
from ..levers import LeverValue
from ..management.caps import Plan, Ramp, check_effort_cap
from ..management.closures import closure_calendar
from ..management.projection import Management, Stocks, constant_effort_catches, project
from ..management.season import FishedSeason, effort_shares
from ..management.triggers import trigger_rates
from ..outcome import EffortResponse, Harvest, Outcome
from ..scenario import MOST_YEARS, Scenario
from ..status import Band, Input, Past, Status, Story
from ..stock_model import Memo, levers_for

_SHAPE_NAMES = {"schaefer": "Schaefer", "fox": "Fox", "pella": "Pella-Tomlinson"}
_SCALING_YEARS = 5


class AnnualModel:
    scenario_type = Scenario
    quick_futures = 2000

    def __init__(self, fishery: Fishery, memo: Memo) -> None:
        if fishery.history is None or len(fishery.regions) > 1:
            raise InputError("The annual model needs a [history] table, and has one region only.")
        try:
            options = FitOptions.model_validate(fishery.model.settings)
        except ValidationError as error:
            raise InputError(explain(error)) from None
        self.fishery = fishery
        self.history = fishery.history
        self.assessment = Assessment(self.history, options, memo)
        self._memo = memo
        self._effort = self._effort_series()

    @property
    def levers(self) -> tuple[str, ...]:
        return levers_for(self.fishery, Scenario)

    @property
    def in_season(self) -> Flags:
        return effort_shares(self.fishery.season) > 0

    def defaults(self) -> Mapping[str, LeverValue]:
        """Carry on as in the last year fished, with the creep that was fitted."""
        creep = self.assessment.optimum().figures["creep_percent"]
        return {
            "effort_cap": float(self._effort[self._effort > 0][-1]),
            "creep_percent": round(float(np.clip(creep, -10, 25)), 1),
        }

    def check(self, scenario: Scenario) -> None:
        self.assessment.optimum(scenario.optimum)
        check_effort_cap(scenario, float(np.nanmax(self._effort)), self.fishery.units.effort)

    def status(self, scenario: Scenario) -> Status:
        return self._memo(("status", scenario.optimum), lambda: self._status(scenario.optimum))

    def simulate(self, scenario: Scenario) -> Outcome:
        draws = self.assessment.draws(scenario.optimum, scenario.futures, scenario.seed)
        picks = np.arange(scenario.futures) % len(draws.r)
        stocks = Stocks(*(values[picks] for values in vars(self._stocks(draws)).values()))
        closures = closure_calendar(scenario.closures, self.fishery)
        rules = self._management(scenario, closures)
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
            last_biomass=draws.biomass[-2, picks],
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

    def _stocks(self, estimates: Estimates) -> Stocks:
        """q = index q × mean(catch rate / index) over the last five years that have both.

        With no such years, or no effort, q = mean(catch rate / biomass) instead.
        """
        index, catch = self.assessment.problem.index, self.history.catch
        fished = np.flatnonzero((self._effort > 0) & (catch > 0))
        both = fished[index[fished] > 0][-_SCALING_YEARS:]
        if self.history.has_effort and len(both):
            q = estimates.last_q * np.mean(catch[both] / self._effort[both] / index[both])
        else:
            last = fished[-_SCALING_YEARS:]
            q = np.mean(
                (catch[last] / self._effort[last])[:, None] / estimates.biomass[last], axis=0
            )
        return Stocks(estimates.r, estimates.k, estimates.p, q, estimates.biomass[-1])

    def _management(self, scenario: Scenario, closures: Flags) -> Management:
        """Managers know only the best estimates, so every future is run by the same rules."""
        best = self.assessment.best_estimates(scenario.optimum)
        q = float(self._stocks(best).q[0])
        unfished_rate = q * float(best.k[0])
        last_index = self.assessment.problem.index[-1]
        seen_biomass = last_index / best.last_q[0] if last_index > 0 else best.biomass[-2, 0]
        triggers = trigger_rates(
            self.fishery, scenario, MOST_YEARS, lambda: self.reference_points(scenario)
        )
        ramp = Ramp(
            unfished_rate * scenario.limit_percent / 100,
            unfished_rate * scenario.target_percent / 100,
            scenario.max_change_percent,
        )
        return Management(
            plan=Plan.of(scenario, self._last_effort, self.history.catch[-1], MOST_YEARS),
            season=FishedSeason(self.fishery.season, closures, scenario.displaced_percent),
            triggers=triggers[:, 0, 0] / self.fishery.units.weight_per_catch,
            ramp=ramp if scenario.rule == "ramp" else None,
            last_effort=self._last_effort,
            last_observed_rate=q * float(seen_biomass),
            observation_sigma=float(best.sigma[0]),
        )

    def _effort_response(self, optimum: int) -> EffortResponse:
        stock = self._stocks(self.assessment.best_estimates(optimum))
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

    def _status(self, optimum: int) -> Status:
        fit, history = self.assessment.fit(optimum), self.history
        stories = tuple(
            Story(other.figures["depletion"], other.figures["creep_percent"])
            for other in self.assessment.search.optima
        )
        return Status(
            year=int(history.years[-1]),
            effort=self._last_effort,
            catch=float(history.catch[-1]),
            story=stories[optimum - 1],
            stories=stories,
            depletion_interval=fit.intervals["depletion"] if fit.intervals else None,
            past=Past(
                years=history.years,
                depletion=Band.of((fit.draws.biomass[:-1] / fit.draws.k).T),
                catch=history.catch,
                effort=self._effort,
                catch_rate=history.catch_rate * self.fishery.units.weight_per_catch,
            ),
            findings=fit.findings,
            inputs=self._inputs(fit),
        )

    def _inputs(self, fit: Fit) -> tuple[Input, ...]:
        options, years, unit = self.assessment.options, self.history.years, self.fishery.units.catch

        def estimate(label: str, name: str, suffix: str, scale: float = 1) -> Input:
            value = f"{number(fit.optimum.figures[name] * scale, 2)}{suffix}"
            if fit.intervals:
                low, high = (number(end * scale, 2) for end in fit.intervals[name])
                value += f" (95%: {low} to {high})"
            return Input(label, value, "fitted")

        creep_label = "Past fishing power creep"
        held_creep = f"{exact(fit.optimum.figures['creep_percent'])}% a year"
        start = "first year's stock estimated" if options.start == "estimated" else "first unfished"
        return (
            Input(
                "Catch and catch rate",
                f"{years[0]} to {years[-1]}; index '{self.assessment.problem.index_name}'",
                self.fishery.basis_of("history"),
            ),
            Input("Stock model", f"{_SHAPE_NAMES[options.shape]}, yearly; {start}", "assumed"),
            estimate(f"Stock level in {years[-1]}", "depletion", "% of unfished", 100),
            estimate("Unfished stock (K)", "K", f" {unit}"),
            estimate("Growth rate (r)", "r", " a year"),
            estimate("Largest lasting catch (MSY)", "msy", f" {unit} a year"),
            estimate(creep_label, "creep_percent", "% a year")
            if options.creep in ("proportional", "additive")
            else Input(creep_label, held_creep, "assumed"),
        )


build = AnnualModel
