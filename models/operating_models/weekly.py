"""A stock that the weather sets each year, and that is fished down week by week."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import cached_property, partial
from itertools import product

import numpy as np

from ..assessments.in_season import (
    PastSeasons,
    Replay,
    SeasonOutlook,
    SeasonProfit,
    Sensitivity,
    TrackRecord,
    Weeks,
)
from ..assessments.status import Band, Status
from ..assessments.weekly.record import Record
from ..assessments.weekly.updating import Season, drift_in
from ..basics.arrays import MOST_YEARS, Floats, Indices, over, random_stream, yearly_scores
from ..basics.figures import exact, number
from ..basics.memo import Memo
from ..conditions import Conditions
from ..economics.demand import Demand
from ..economics.intervals import DRAWS, FEW_EFFORTS
from ..economics.prices import Prices, prices_for
from ..economics.profit import accounts_for
from ..economics.reference import ReferencePoints
from ..economics.season import best_effort, break_even_rate
from ..errors import InputError
from ..fishery import Fishery
from ..levers import LeverValue
from ..management.fleet import Fished, Fleet, Habits, raced
from ..management.observation import weekly_scores
from ..management.triggers import PastRates
from ..operating_model import Advice, OperatingModel
from ..outcome import EffortResponse, Harvest, Outcome, Premises
from ..populations.population import Population
from ..populations.weekly.harvest import HarvestFunction, marginal_rate, most_catch
from ..populations.weekly.population import GivenWeeks, WeeklyPopulation
from ..populations.weekly.settings import Settings, WeeklyScenario
from ..presets import build_scenario
from ..scenario import Scenario
from ..simulation import Run, fish_season

_LEVERS = (
    *("potential_catch", "effort_cap", "trigger", "tac", "catch_cap"),
    *("boats", "min_weeks", "max_weeks", "closures", "implementation_error"),
    *("approach", "day_cost", "fuel_percent", "price_percent", "crew_share_percent"),
    *("price_flexibility", "discount_percent", "forecast_error", "season_year"),
    *("fixed_costs", "buyback_boats", "buyback_cost", "fleet", "productivity_percent", "shock"),
    *("target_percent", "limit_percent", "years", "futures", "seed"),
)
_PRICED = ("price_percent", "fuel_percent")
_MOST_EFFORT = 3  # times the record, for the curves of catch and profit


def _own(scenario: Scenario) -> WeeklyScenario:
    assert isinstance(scenario, WeeklyScenario)
    return scenario


class WeeklyModel(OperatingModel):
    """Its "stock level" is the share of what a season could give that is left at the close."""

    scenario_type = WeeklyScenario
    settling_years, held_years = 10, 9  # the first season may have its own forecast

    def __init__(self, fishery: Fishery, memo: Memo) -> None:
        super().__init__(fishery, memo)
        self.settings = fishery.model.read_as(Settings)
        if (
            not (fishery.season.weeks and fishery.costs and fishery.costs.price_at_catch)
            or len(fishery.regions) > 1
        ):
            raise InputError(
                "The weekly model needs season.weeks and costs.price_at_catch, and one region."
            )
        self.record = Record(fishery, self.settings)
        self._weeks, self._per_catch = fishery.season.weeks, fishery.units.weight_per_catch
        self.shares = np.full((self._weeks, 1), 1 / self._weeks)
        self.highest_effort = float(self.record.effort.max())
        self._most_effort = _MOST_EFFORT * self.highest_effort

    @property
    def forecaster(self) -> "WeeklyModel":
        return self

    @cached_property
    def levers(self) -> tuple[str, ...]:
        unused = () if self.settings.catch_model else ("approach", "season_year")
        return tuple(name for name in _LEVERS if name not in unused)

    def defaults(self) -> Mapping[str, LeverValue]:
        daily = sum(
            self.fishery.stated_cost(name).mean() for name in ("fuel_per_day", "other_per_day")
        )
        return {
            "effort_cap": self.record.last_effort if self.record.depletion else self.highest_effort,
            "max_weeks": self._weeks,
            "fixed_costs": "kept",
            "process_error": 0.0,  # each season's own error is that of its forecast
            "day_cost": float(daily),
            "season_year": int(self.record.last_year),
        }

    def check(self, scenario: Scenario) -> None:
        own = _own(scenario)
        super().check(own)
        if own.max_weeks > self._weeks:
            raise InputError(
                f"max_weeks: this fishery's season has at most {self._weeks}. Lower it."
            )
        if (own.potential_catch or 0) > (most := 20 * float(self.record.forecasts.max())):
            raise InputError(
                f"potential_catch: that is far beyond the record. Use up to {exact(most)}."
            )

    def _status(self, optimum: int) -> Status:
        return self.record.status()

    def _harvest(self, scenario: WeeklyScenario, *without: int | None) -> HarvestFunction:
        if scenario.approach == "2" and self.settings.catch_model:
            return self.settings.catch_model.in_year(scenario.season_year)
        return self.record.half_logistic(*without)

    def _prices(self, scenario: Scenario, years: Indices | None = None) -> Prices:
        prices = prices_for(self.fishery, scenario, years)
        assert prices
        return prices

    def _each_year(
        self, own: WeeklyScenario, potential: Floats, solve: Callable[[Prices, Floats], Floats]
    ) -> Floats:
        """Solves each year's seasons at that year's prices. `potential` is (years, futures)."""
        years, found = self.years(own, len(potential)), np.empty_like(potential)
        terms = np.transpose([own.by_year(name, self.fishery, years) for name in _PRICED])
        for term in np.unique(terms, axis=0):
            prices = self._prices(own.model_copy(update=dict(zip(_PRICED, term, strict=True))))
            alike = (terms == term).all(axis=1)
            found[alike] = solve(prices, potential[alike])
        return found

    def _forecast(self, scenario: WeeklyScenario) -> tuple[float, float]:
        """This season's, and its error. Without either, the middle of past seasons'."""
        stated = scenario.forecast_error
        error = np.median(self.record.errors) if stated is None else stated
        return scenario.potential_catch or float(np.median(self.record.forecasts)), float(error)

    def habits(self, scenario: Scenario) -> Habits:
        """Boats × days a week, from the first week until the longest season or the cap."""
        own = _own(scenario)
        race = self.settings.days_a_week * (np.arange(self._weeks) < own.max_weeks)
        return replace(super().habits(own), race=race.astype(float))

    def advice(self, scenario: Scenario, years: int) -> Advice:
        own = _own(scenario)
        if own.tac == "none" and own.trigger not in ("mey", "break-even"):
            return super().advice(scenario, years)
        return self._advice_on(self._seasons(own, years)[0], own, self._harvest(own))

    def _advice_on(self, forecast: Floats, own: WeeklyScenario, harvest: HarvestFunction) -> Advice:
        """The catch, and the last day's catch rate, that would pay best if the forecast held."""
        effort = self._each_year(own, forecast, partial(best_effort, harvest, self._most_effort))
        rate = np.where(effort > 0, marginal_rate(harvest, forecast, effort), np.inf)
        tac = harvest(forecast, effort) if own.tac == "mey" else np.full((len(forecast), 1), np.inf)
        if own.trigger == "break-even":
            solve = partial(break_even_rate, harvest, self._most_effort)
            return Advice(tac, self._each_year(own, forecast, solve))
        return Advice(tac, rate if own.trigger == "mey" else None)

    def _seasons(self, scenario: WeeklyScenario, years: int) -> tuple[Floats, Floats]:
        """Each future's forecasts, drawn from past seasons, and the truth: forecast × exp(σz)."""
        shape, record = (scenario.futures, MOST_YEARS), self.record
        picks = (
            random_stream(scenario.seed, "season").random(shape) * len(record.forecasts)
        ).astype(int)
        forecast, error = record.forecasts[picks.T[:years]], record.errors[picks.T[:years]]
        if scenario.potential_catch:
            forecast[0], error[0] = self._forecast(scenario)
        elif scenario.forecast_error is not None:
            error[:] = scenario.forecast_error
        scores = yearly_scores(scenario.seed, "forecast", scenario.futures)[:years]
        return forecast, forecast * np.exp(error * scores)

    def populations(self, scenario: Scenario, years: int) -> Callable[[slice], Population]:
        own = _own(scenario)
        truth = self._seasons(own, years)[1]
        return lambda part: WeeklyPopulation(self._harvest(own), truth, self.record.last_left)

    def observation_errors(self, scenario: Scenario, years: int) -> Floats:
        scores = weekly_scores(scenario.seed, scenario.futures, self._weeks)[:years]
        return self.settings.weekly_error * scores

    def _outcome(self, scenario: Scenario, run: Run, fleet: Fleet, power: Floats) -> Outcome:
        own, truth = _own(scenario), run.stock.more["potential"].T
        harvest, outcome = self._harvest(own), super()._outcome(scenario, run, fleet, power)
        best = self._each_year(own, truth.T, partial(best_effort, harvest, self._most_effort)).T
        catch = harvest(truth, best)[..., None]
        perfect = replace(outcome.harvest, catch=catch, valued_catch=catch, effort=best[..., None])
        return replace(outcome, with_perfect_knowledge=perfect)

    def _response_key(self, scenario: Scenario) -> object:
        own = _own(scenario)
        return own.approach, own.season_year, own.potential_catch, own.forecast_error

    def _effort_response(self, scenario: Scenario, premises: Premises) -> EffortResponse:
        """One season at its forecast. `catch_rates` are the last week's, which triggers read."""
        own = _own(scenario)
        harvest, (size, error) = self._harvest(own), self._forecast(own)
        scores, grid = np.zeros(1), np.linspace(0, 1, 241)
        if premises.draws:  # of what the season may turn out to hold
            scores, grid = yearly_scores(own.seed, "forecast", DRAWS)[0], FEW_EFFORTS
        forecast = np.tile(size * premises.productivity * np.exp(error * scores), len(grid))
        efforts = np.repeat(grid * self._most_effort, len(scores))
        catch, days = harvest(forecast, efforts), np.maximum(efforts, 1)
        season = Harvest.steady(catch[None], efforts[None])
        return EffortResponse(
            efforts=efforts,
            path=season,
            settled=season,
            depletion=np.maximum(1 - catch / most_catch(harvest, forecast), 0),
            catch_rate=harvest(forecast, days) / days * self._per_catch,
            catch_rates=marginal_rate(harvest, forecast, days)[:, None, None] * self._per_catch,
            stocks=len(scores),
        )

    def _reference_points(self, scenario: Scenario, trend: bool) -> ReferencePoints:
        forecast = self._forecast(_own(scenario))[0] * (
            1 + scenario.final("productivity_percent") / 100
        )
        return replace(super()._reference_points(scenario, trend), forecast=forecast)

    def sensitivity(self, scenario: Scenario) -> list[Sensitivity]:
        """MEY for this forecast, and for the ends of its 80% range."""
        own = _own(scenario)
        harvest, (forecast, error) = self._harvest(own), self._forecast(own)
        sizes = forecast * np.exp(1.2816 * error * np.array([-1, 0, 1]))

        def mey(lever: str, value: float) -> list[float]:
            prices = self._prices(own.model_copy(update={lever: value}))
            return list(harvest(sizes, best_effort(harvest, self._most_effort, prices, sizes)))

        slopes = np.unique(np.clip(own.price_flexibility + np.linspace(-0.1, 0.1, 5), -0.95, 0))
        by_slope = {number(each): mey("price_flexibility", each) for each in slopes[::-1]}
        costs = own.day_cost * np.linspace(0.8, 1.2, 5)
        by_cost = {number(each, 4): mey("day_cost", each) for each in costs}
        tables = {"Price flexibility": by_slope, "Cost of a day": by_cost}
        return [Sensitivity(name, list(sizes), table) for name, table in tables.items()]

    def past_catch_rates(self, scenario: Scenario) -> PastRates:
        """As they were recorded, each season with the triggers that its forecast would have set."""
        own, years = (
            _own(scenario),
            np.intersect1d(self.record.season, self.record.years).astype(int),
        )
        rates = np.full((len(years), own.max_weeks, 1), np.nan)
        for row, year in zip(rates, years, strict=True):
            weeks = self.record.weeks_of(year, own.max_weeks)
            row[: len(weeks), 0] = over(weeks.catch, weeks.effort, np.nan) * self._per_catch
        forecasts = np.array([[self.record.forecast_for(year)[0] for year in years]])

        def level(trigger: str) -> Floats:
            triggered = own.model_copy(update={"trigger": trigger})
            found = self._advice_on(forecasts, triggered, self._harvest(own)).trigger
            return np.reshape(found, (-1, 1, 1)) * self._per_catch  # type: ignore[arg-type]

        levels = {name: level(name) for name in ("mey", "break-even")} if len(years) else None
        return PastRates(years, rates, levels)

    def past_profits(self, scenario: Scenario) -> list[SeasonProfit]:
        own, record, found = _own(scenario), self.record, []
        for year in np.unique(record.season[record.season >= self.settings.fit_from]).astype(int):
            then = own.model_copy(update={"season_year": int(year)})
            last, harvest = np.flatnonzero(record.season == year)[-1], self._harvest(then)
            size, prices = record.potential[last : last + 1], self._prices(then)
            best = best_effort(harvest, self._most_effort, prices, size)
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
        own = _own(scenario)
        nature = float(np.mean(self._coming(own).environment(0).recruitment))
        return self._outlook(own, None, *self._forecast(own), weeks, nature)

    def replay(self, scenario: Scenario, year: int, weeks_known: int) -> Replay:
        own = _own(scenario).model_copy(update={"season_year": year, "closures": "none"})
        harvest = self._harvest(own, year)
        forecast, error = self.record.forecast_for(year)
        actual = self.record.weeks_of(year, own.max_weeks)
        known = Weeks(actual.catch[:weeks_known], actual.effort[:weeks_known])
        end, last_week, _ = self._managed(own, harvest, forecast, actual.catch[None], actual.effort)
        outlook = self._outlook(own, year, forecast, error, known)
        return Replay(known, actual, outlook, int(last_week[0]), float(end.catch[0, 0]))

    def track_record(self, scenario: Scenario) -> TrackRecord | None:
        """From every second week of each past season, under the status quo and this approach."""
        approach = _own(scenario).approach

        def count() -> TrackRecord | None:
            usual, held = build_scenario(self).model_copy(update={"approach": approach}), []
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

        return self._memo(("track record", approach), count)

    def _drift(self, own: WeeklyScenario, without: int | None) -> float:
        """Learned from the other past seasons, each against a curve that has not seen it."""

        def past(year: int) -> Season:
            then = own.model_copy(update={"season_year": year})
            weeks, forecast = (
                self.record.weeks_of(year, self._weeks),
                self.record.forecast_for(year),
            )
            return Season.of(self._harvest(then, year, without), self.settings, *forecast, weeks)

        others = [year for year in self.past_seasons if year != without]
        return self._memo(("drift", own.approach, without), lambda: drift_in(map(past, others)))

    def _coming(self, own: WeeklyScenario) -> Conditions:
        return self._conditions(own, 1, np.zeros((1, 1, 1, 1)))

    def _managed(
        self,
        own: WeeklyScenario,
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
        habits = Habits(
            self.shares[: len(effort)], np.ones((1, 1)), effort.sum()[None, None], race=effort
        )
        procedure, trigger, fleet = self.management(
            own.model_copy(update=as_one_boat),
            habits,
            self._advice_on(np.array([[forecast]]), own, harvest),
        )
        weeks = GivenWeeks(over(catch, effort).T)
        season, limits = Fished.nothing(len(effort), 1, len(catch)), procedure.caps(0)
        fish_season(weeks, 0, limits, trigger, fleet, self._coming(own), season)
        last_week = (weeks.fished.T * np.arange(1, len(effort) + 1)).max(axis=1)
        return season, last_week, float(trigger.rates.flat[0]) if trigger else 0.0

    def _outlook(
        self,
        own: WeeklyScenario,
        without: int | None,
        forecast: float,
        error: float,
        weeks: Weeks,
        nature: float = 1.0,
    ) -> SeasonOutlook:
        """The trigger and the TAC stay as set on the forecast. `nature` multiplies the stock."""
        fleet = self.management(own, self.habits(own), super().advice(own, 1))[2]
        rng, sigma = random_stream(own.seed, "this season"), self.settings.weekly_error
        harvest = self._harvest(own, without)
        so_far = Season.of(harvest, self.settings, forecast * nature, error, weeks)
        stock, skill, strays = so_far.draws(
            self._drift(own, without), sigma, rng, own.futures, self._weeks
        )
        left = max(fleet.plan.effort.sum() - weeks.effort.sum(), 0)
        effort = np.append(weeks.effort, raced(fleet.most[0, len(weeks) : own.max_weeks, 0], left))
        catch = np.diff(harvest(stock[:, None], skill[:, None] * np.append(0, np.cumsum(effort))))
        catch[:, len(weeks) :] *= np.exp(strays[:, : len(effort) - len(weeks)])
        catch[:, : len(weeks)] = weeks.catch
        end, last_week, trigger = self._managed(own, harvest, forecast, catch, effort)
        # What has been landed stays landed, even if the fleet fished on past its rules.
        landed = np.maximum(end.catch[0], weeks.catch.sum())
        fished = np.maximum(end.effort[0], weeks.effort.sum())
        assert fleet.boats
        season = Harvest.steady(landed[None], fished[None])
        season = replace(season, planned_effort=fleet.plan.effort, boats=fleet.boats.staying)
        return SeasonOutlook(
            forecast=forecast,
            stock=Band.of(stock),
            catch_rate=Band.of(catch / np.where(effort > 0, effort, np.nan) * self._per_catch),
            trigger=trigger * self._per_catch,
            p_closed=(last_week[:, None] <= np.arange(1, len(effort) + 1)).mean(axis=0),
            last_week=Band.of(last_week.astype(float)),
            catch=Band.of(landed),
            profit=Band.of(
                accounts_for(season, self._prices(own, self.years(own, 1))).profit[:, 0, 0]
            ),
        )


build = WeeklyModel
