"""A short season that is fished down week by week, and followed as it goes."""

from dataclasses import replace
from itertools import product

import numpy as np

from ..assessments.in_season import (
    PastSeasons,
    Replay,
    SeasonAdvice,
    SeasonOutlook,
    SeasonProfit,
    Sensitivity,
    TrackRecord,
    Weeks,
)
from ..assessments.status import Band
from ..assessments.weekly.updating import Season, drift_in
from ..basics.arrays import Floats, Indices, over, random_stream
from ..basics.figures import exact, number
from ..basics.memo import Memo
from ..conditions import Conditions
from ..economics.demand import Demand
from ..economics.profit import accounts_for
from ..economics.season import best_effort
from ..errors import InputError
from ..features import CATCH_MODEL, ONE_STOCK
from ..fishery import Fishery
from ..management.fleet import Fished, Habits, raced
from ..management.limits import Bound
from ..management.solver import Allowance
from ..management.triggers import PastRates
from ..operating_model import OperatingModel, Pace
from ..outcome import Harvest
from ..populations.weekly.harvest import HarvestFunction, most_catch
from ..populations.weekly.population import GivenWeeks
from ..presets import build_scenario
from ..projection.managing import habits_under, management_of
from ..projection.running import conditions_of
from ..scenario import Scenario
from ..simulation import fish_season
from .weekly_levers import WeeklyScenario, as_weekly
from .weekly_stock import ForecastStock


def build(fishery: Fishery, memo: Memo) -> OperatingModel:
    """The fleet fishes boats × days a week, from the first week until the last or the cap."""
    stock = ForecastStock(fishery)
    race = np.full(stock.weeks, stock.settings.days_a_week)
    habits = Habits(np.full((stock.weeks, 1), 1 / stock.weeks), np.ones((1, 1)), race=race)
    features = frozenset({ONE_STOCK, CATCH_MODEL} if stock.settings.catch_model else {ONE_STOCK})
    pace = Pace(settling_years=10, held_years=9)  # the first season may have its own forecast
    model = OperatingModel(fishery, stock, habits, features, memo, pace, WeeklyScenario)
    model.forecaster = SeasonForecaster(model, stock)
    return model


class SeasonForecaster:
    def __init__(self, model: OperatingModel, stock: ForecastStock) -> None:
        self._model, self._stock = model, stock
        self.record, self.settings = stock.record, stock.settings
        self._weeks, self._per_catch = stock.weeks, model.fishery.units.weight_per_catch

    def check(self, scenario: Scenario) -> None:
        levers, most = as_weekly(scenario), 20 * float(self.record.forecasts.max())
        if levers.max_weeks > self._weeks:
            raise InputError(
                f"max_weeks: this fishery's season has at most {self._weeks}. Lower it."
            )
        if (levers.potential_catch or 0) > most:
            raise InputError(
                f"potential_catch: that is far beyond the record. Use up to {exact(most)}."
            )

    def advice(self, scenario: Scenario, years: int) -> SeasonAdvice:
        levers, stock = as_weekly(scenario), self._stock
        if levers.tac == "none" and levers.trigger not in ("mey", "break-even"):
            return SeasonAdvice()
        return stock.advice_on(stock.seasons(levers, years)[0], levers, stock.harvest(levers))

    def sensitivity(self, scenario: Scenario) -> list[Sensitivity]:
        """MEY for this forecast, and for the ends of its 80% range."""
        levers = as_weekly(scenario)
        harvest, (forecast, error) = self._stock.harvest(levers), self._stock.forecast(levers)
        sizes = forecast * np.exp(1.2816 * error * np.array([-1, 0, 1]))

        def mey(lever: str, value: float) -> list[float]:
            prices = self._stock.prices(levers.model_copy(update={lever: value}))
            return list(
                harvest(sizes, best_effort(harvest, self._stock.most_effort, prices, sizes))
            )

        slopes = np.unique(np.clip(levers.price_flexibility + np.linspace(-0.1, 0.1, 5), -0.95, 0))
        by_slope = {number(each): mey("price_flexibility", each) for each in slopes[::-1]}
        costs = levers.day_cost * np.linspace(0.8, 1.2, 5)
        by_cost = {number(each, 4): mey("day_cost", each) for each in costs}
        tables = {"Price flexibility": by_slope, "Cost of a day": by_cost}
        return [Sensitivity(name, list(sizes), table) for name, table in tables.items()]

    def past_catch_rates(self, scenario: Scenario) -> PastRates:
        """As they were recorded, each season with the triggers that its forecast would have set."""
        levers = as_weekly(scenario)
        years = np.intersect1d(self.record.season, self.record.years).astype(int)
        rates = np.full((len(years), levers.max_weeks, 1), np.nan)
        for row, year in zip(rates, years, strict=True):
            weeks = self.record.weeks_of(year, levers.max_weeks)
            row[: len(weeks), 0] = over(weeks.catch, weeks.effort, np.nan) * self._per_catch
        forecasts = np.array([[self.record.forecast_for(year)[0] for year in years]])

        def level(trigger: str) -> Floats:
            triggered = levers.model_copy(update={"trigger": trigger})
            found = self._stock.advice_on(forecasts, triggered, self._stock.harvest(levers)).trigger
            return np.reshape(found, (-1, 1, 1)) * self._per_catch  # type: ignore[arg-type]

        levels = {name: level(name) for name in ("mey", "break-even")} if len(years) else None
        return PastRates(years, rates, levels)

    def past_profits(self, scenario: Scenario) -> list[SeasonProfit]:
        levers, record, found = as_weekly(scenario), self.record, []
        for year in np.unique(record.season[record.season >= self.settings.fit_from]).astype(int):
            then = levers.model_copy(update={"season_year": int(year)})
            last, harvest = np.flatnonzero(record.season == year)[-1], self._stock.harvest(then)
            size, prices = record.potential[last : last + 1], self._stock.prices(then)
            best = best_effort(harvest, self._stock.most_effort, prices, size)
            catch = np.append(harvest(size, best), record.catch[last])
            seasons = Harvest.steady(catch[None], np.append(best, record.effort[last])[None])
            mey, recorded = accounts_for(seasons, prices).profit_before_fixed.ravel()
            if paid := record.price_in(year):
                at_the_time = replace(prices, price=np.array(paid / self._per_catch), flexibility=0)
                recorded = accounts_for(seasons, at_the_time).profit_before_fixed.ravel()[1]
            found.append(
                SeasonProfit(int(year), size[0], catch[0], catch[1], mey, recorded, bool(paid))
            )
        return found

    @property
    def demand(self) -> Demand | None:
        return self.record.demand

    def history(self) -> PastSeasons:
        return self.record.history()

    @property
    def past_seasons(self) -> list[int]:
        return self.record.replayable

    def outlook(self, scenario: Scenario, weeks: Weeks) -> SeasonOutlook:
        levers = as_weekly(scenario)
        nature = float(np.mean(self._coming(levers).environment(0).recruitment))
        return self._outlook(levers, None, *self._stock.forecast(levers), weeks, nature)

    def replay(self, scenario: Scenario, year: int, weeks_known: int) -> Replay:
        levers = as_weekly(scenario).model_copy(update={"season_year": year, "closures": "none"})
        harvest = self._stock.harvest(levers, year)
        forecast, error = self.record.forecast_for(year)
        actual = self.record.weeks_of(year, levers.max_weeks)
        known = Weeks(actual.catch[:weeks_known], actual.effort[:weeks_known])
        end, last_week, _ = self._managed(
            levers, harvest, forecast, actual.catch[None], actual.effort
        )
        outlook = self._outlook(levers, year, forecast, error, known)
        return Replay(known, actual, outlook, int(last_week[0]), float(end.catch[0, 0]))

    def track_record(self, scenario: Scenario) -> TrackRecord | None:
        """From every second week of each past season, under the status quo and this approach."""
        approach = as_weekly(scenario).approach

        def count() -> TrackRecord | None:
            usual, held = build_scenario(self._model).model_copy(update={"approach": approach}), []
            for year, known in product(self.past_seasons, range(0, self._weeks, 2)):
                replay = self.replay(usual, year, known)
                band, actual = replay.outlook.catch_rate, replay.actual
                held += [
                    low * effort <= catch * self._per_catch <= high * effort
                    for low, high, catch, effort in list(
                        zip(band.low, band.high, actual.catch, actual.effort, strict=False)
                    )[known:]
                    if effort > 0 and np.isfinite(low)
                ]
            return TrackRecord(len(self.past_seasons), float(np.mean(held))) if held else None

        return self._model.memo(("track record", approach), count)

    def _drift(self, levers: WeeklyScenario, without: int | None) -> float:
        """Learned from the other past seasons, each against a curve that has not seen it."""

        def past(year: int) -> Season:
            then = levers.model_copy(update={"season_year": year})
            weeks = self.record.weeks_of(year, self._weeks)
            forecast = self.record.forecast_for(year)
            return Season.of(
                self._stock.harvest(then, year, without), self.settings, *forecast, weeks
            )

        others = [year for year in self.past_seasons if year != without]
        return self._model.memo(
            ("drift", levers.approach, without), lambda: drift_in(map(past, others))
        )

    def _coming(self, levers: WeeklyScenario) -> Conditions:
        return conditions_of(self._model, levers, 1)

    def _managed(
        self,
        levers: WeeklyScenario,
        harvest: HarvestFunction,
        forecast: float,
        catch: Floats,
        effort: Floats,
    ) -> tuple[Fished, Indices, float]:
        """What the rules make of these weeks: the season, its last week, and its trigger."""
        as_one_boat = {
            "effort_cap": effort.sum(),
            "boats": 1,
            "fixed_costs": "kept",
            "buyback_boats": 0,
        }
        habits = replace(
            self._model.habits, shares=self._model.habits.shares[: len(effort)], race=effort
        )
        advice = self._stock.advice_on(np.array([[forecast]]), levers, harvest)
        one_boat = levers.model_copy(update=as_one_boat)
        procedure, trigger, fleet = management_of(self._model, one_boat, 1, habits, advice)
        weeks = GivenWeeks(over(catch, effort).T)
        season, limits = Fished.nothing(fleet, len(catch)), procedure.caps[0]
        allowance = Allowance(fleet.plan.effort, Bound.EFFORT, limits.catch)
        fish_season(weeks, 0, allowance, trigger, fleet, self._coming(levers), season)
        last_week = (weeks.fished.T * np.arange(1, len(effort) + 1)).max(axis=1)
        return season, last_week, float(trigger.rates.flat[0]) if trigger else 0.0

    def _outlook(
        self,
        levers: WeeklyScenario,
        without: int | None,
        forecast: float,
        error: float,
        weeks: Weeks,
        nature: float = 1.0,
    ) -> SeasonOutlook:
        """The trigger and the TAC stay as set on the forecast. `nature` multiplies the stock."""
        fleet = management_of(
            self._model, levers, 1, habits_under(self._model, levers), SeasonAdvice()
        ).fleet
        rng, sigma = random_stream(levers.seed, "this season"), self.settings.weekly_error
        harvest = self._stock.harvest(levers, without)
        so_far = Season.of(harvest, self.settings, forecast * nature, error, weeks)
        stock, skill, strays = so_far.draws(
            self._drift(levers, without), sigma, rng, levers.futures, self._weeks
        )
        left = max(fleet.plan.effort.sum() - weeks.effort.sum(), 0)
        effort = np.append(
            weeks.effort, raced(fleet.most[0, len(weeks) : levers.max_weeks, 0], left)
        )
        curve = harvest(stock[:, None], skill[:, None] * np.append(0, np.cumsum(effort)))
        catch, to_come = np.diff(curve), len(effort) - len(weeks)
        catch[:, len(weeks) :] *= np.exp(strays[:, :to_come])
        catch[:, : len(weeks)] = weeks.catch
        # A season that strays from its curve has that much more, or less, left in it too.
        uncaught = (most_catch(harvest, stock) - curve[:, -1]) * np.exp(
            strays[:, max(to_come - 1, 0)]
        )
        end, last_week, trigger = self._managed(levers, harvest, forecast, catch, effort)
        # What has been landed stays landed, even if the fleet fished on past its rules.
        landed = np.maximum(end.catch[0], weeks.catch.sum())
        fished = np.maximum(end.effort[0], weeks.effort.sum())
        assert fleet.boats
        season = Harvest.steady(landed[None], fished[None])
        season = replace(season, planned_effort=fleet.plan.effort, boats=fleet.boats.staying)
        return SeasonOutlook(
            forecast=forecast,
            stock=Band.of(catch.sum(axis=1) + uncaught),
            forecast_stock=float(most_catch(harvest, forecast)),
            catch_rate=Band.of(catch / np.where(effort > 0, effort, np.nan) * self._per_catch),
            trigger=trigger * self._per_catch,
            p_closed=(last_week[:, None] <= np.arange(1, len(effort) + 1)).mean(axis=0),
            last_week=Band.of(last_week.astype(float)),
            catch=Band.of(landed),
            profit=Band.of(
                accounts_for(
                    season, self._stock.prices(levers, self._model.years(levers, 1))
                ).profit[:, 0, 0]
            ),
        )
