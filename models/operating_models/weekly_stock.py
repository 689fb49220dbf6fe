"""A stock that the weather sets each year: its forecasts, and what they advise."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np

from ..assessments.assessment import Assessment, Draws, Outset, Sweep
from ..assessments.in_season import SeasonAdvice
from ..assessments.status import Status
from ..assessments.weekly.record import Record
from ..basics.arrays import MOST_YEARS, Floats, Indices, random_stream, yearly_scores
from ..economics.prices import Prices, prices_for
from ..economics.season import best_effort, break_even_rate
from ..errors import InputError
from ..fishery import Fishery
from ..management.observation import weekly_scores
from ..outcome import Outcome, Premises
from ..populations.weekly.harvest import HarvestFunction, marginal_rate
from ..populations.weekly.population import WeeklyPopulation
from ..populations.weekly.settings import Settings
from ..scenario import Scenario
from ..simulation import Run
from .weekly_levers import WeeklyScenario, as_weekly

_PRICED = ("price_percent", "fuel_percent")
_MOST_EFFORT = 3  # times the record, for the curves of catch and profit
_STEPS = np.linspace(0, 1, 241)


class ForecastStock(Assessment):
    """Its "stock level" is the share of what a season could give that is left at the close."""

    def __init__(self, fishery: Fishery) -> None:
        self.fishery, self.settings = fishery, fishery.model.read_as(Settings)
        has_price = fishery.costs and fishery.costs.price_at_catch
        if not (fishery.season.weeks and has_price) or len(fishery.regions) > 1:
            raise InputError(
                "The weekly model needs season.weeks and costs.price_at_catch, and one region."
            )
        self.record, self.weeks = Record(fishery, self.settings), fishery.season.weeks
        self.most_effort = _MOST_EFFORT * float(self.record.effort.max())

    def outset(self) -> Outset:
        record, highest = self.record, float(self.record.effort.max())
        daily = (self.fishery.stated_cost(n).mean() for n in ("fuel_per_day", "other_per_day"))
        return Outset(
            effort=record.last_effort if record.depletion else highest,
            highest_effort=highest,
            levers={
                "max_weeks": self.weeks,
                "fixed_costs": "kept",
                "process_error": 0.0,  # each season's own error is that of its forecast
                "day_cost": float(sum(daily)),
                "season_year": int(record.last_year),
            },
        )

    def status(self, optimum: int) -> Status:
        return self.record.status()

    def draws(self, scenario: Scenario, count: int | None) -> Draws:
        levers = as_weekly(scenario)
        harvest, (forecast, error) = self.harvest(levers), self.forecast(levers)

        def population(potential: Floats, copies: Floats) -> WeeklyPopulation:
            return WeeklyPopulation(harvest, np.tile(potential, len(copies)), self.record.last_left)

        def sweep(premises: Premises) -> Sweep:
            """One season, at its forecast or at what that may turn out to hold."""
            scores = (
                yearly_scores(levers.seed, "forecast", count)[:1] if count else np.zeros((1, 1))
            )
            return Sweep(
                top=np.array([self.most_effort]),
                steps=_STEPS,
                years=0,
                in_one_period=partial(population, forecast * np.exp(error * scores)),
                forecast=forecast * premises.productivity,
            )

        def errors(years: int) -> Floats:
            scores = weekly_scores(levers.seed, levers.futures, self.weeks)[:years]
            return self.settings.weekly_error * scores

        return Draws(
            lambda copies: population(self.seasons(levers, MOST_YEARS)[1], copies),
            sweep,
            errors,
            describe=partial(self._with_perfect_knowledge, levers),
        )

    def _with_perfect_knowledge(
        self, levers: WeeklyScenario, outcome: Outcome, run: Run, power: Floats
    ) -> Outcome:
        harvest, truth = self.harvest(levers), run.stock.more["potential"].T
        best = self._each_year(levers, truth.T, partial(best_effort, harvest, self.most_effort)).T
        catch = harvest(truth, best)[..., None]
        perfect = replace(outcome.harvest, catch=catch, valued_catch=catch, effort=best[..., None])
        return replace(outcome, with_perfect_knowledge=perfect)

    def harvest(self, scenario: WeeklyScenario, *without: int | None) -> HarvestFunction:
        if scenario.approach == "2" and self.settings.catch_model:
            return self.settings.catch_model.in_year(scenario.season_year)
        return self.record.half_logistic(*without)

    def prices(self, scenario: Scenario, years: Indices | None = None) -> Prices:
        prices = prices_for(self.fishery, scenario, years)
        assert prices
        return prices

    def _each_year(
        self, levers: WeeklyScenario, potential: Floats, solve: Callable[[Prices, Floats], Floats]
    ) -> Floats:
        """Solves each year's seasons at that year's prices. `potential` is (years, futures)."""
        years = self.record.last_year + 1 + np.arange(len(potential))
        found = np.empty_like(potential)
        terms = np.transpose([levers.by_year(name, self.fishery, years) for name in _PRICED])
        for term in np.unique(terms, axis=0):
            prices = self.prices(levers.model_copy(update=dict(zip(_PRICED, term, strict=True))))
            alike = (terms == term).all(axis=1)
            found[alike] = solve(prices, potential[alike])
        return found

    def forecast(self, scenario: WeeklyScenario) -> tuple[float, float]:
        """This season's, and its error. Without either, the middle of past seasons'."""
        stated = scenario.forecast_error
        error = np.median(self.record.errors) if stated is None else stated
        return scenario.potential_catch or float(np.median(self.record.forecasts)), float(error)

    def advice_on(
        self, forecast: Floats, levers: WeeklyScenario, harvest: HarvestFunction
    ) -> SeasonAdvice:
        """The catch, and the last day's catch rate, that would pay best if the forecast held."""
        effort = self._each_year(levers, forecast, partial(best_effort, harvest, self.most_effort))
        tac, trigger = harvest(forecast, effort) if levers.tac == "mey" else None, None
        if levers.trigger == "mey":
            trigger = np.where(effort > 0, marginal_rate(harvest, forecast, effort), np.inf)
        elif levers.trigger == "break-even":
            solve = partial(break_even_rate, harvest, self.most_effort)
            trigger = self._each_year(levers, forecast, solve)
        return SeasonAdvice(tac, trigger)

    def seasons(self, scenario: WeeklyScenario, years: int) -> tuple[Floats, Floats]:
        """Each future's forecasts, drawn from past seasons, and the truth: forecast × exp(σz)."""
        if scenario.is_certain:
            forecast = np.full((years, 1), np.median(self.record.forecasts))
            forecast[0] = self.forecast(scenario)[0]
            return forecast, forecast
        shape, record = (scenario.futures, MOST_YEARS), self.record
        picks = (
            random_stream(scenario.seed, "season").random(shape) * len(record.forecasts)
        ).astype(int)
        forecast, error = record.forecasts[picks.T[:years]], record.errors[picks.T[:years]]
        if scenario.potential_catch:
            forecast[0], error[0] = self.forecast(scenario)
        elif scenario.forecast_error is not None:
            error[:] = scenario.forecast_error
        scores = yearly_scores(scenario.seed, "forecast", scenario.futures)[:years]
        return forecast, forecast * np.exp(error * scores)
