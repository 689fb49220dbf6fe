"""A stock that the weather sets each year, and that is fished down week by week."""

from collections.abc import Mapping
from dataclasses import replace
from itertools import product

import numpy as np
from pydantic import ValidationError

from ..assessments.evidence import Progress
from ..assessments.in_season import Replay, SeasonOutlook, Sensitivity, TrackRecord, Weeks
from ..assessments.status import Band, Status
from ..assessments.weekly.record import Record
from ..assessments.weekly.updating import posterior_draws
from ..basics.arrays import Flags, Floats, random_stream
from ..basics.figures import exact, number
from ..economics.prices import Prices, prices_for
from ..economics.profit import accounts_for
from ..economics.reference import ReferencePoints, reference_points
from ..errors import InputError, explain
from ..fishery import Fishery
from ..levers import LeverValue
from ..management.caps import check_effort_cap
from ..management.projection import yearly_luck
from ..operating_model import Memo
from ..outcome import EffortResponse, Outcome
from ..populations.weekly.harvest import HarvestFunction
from ..populations.weekly.season import (
    Ending,
    as_harvest,
    best_effort,
    ending,
    marginal_rate,
    weekly_luck,
)
from ..populations.weekly.settings import Settings, WeeklyScenario
from ..presets import build_scenario
from ..scenario import MOST_YEARS, Scenario

_LEVERS = (
    *(
        "potential_catch",
        "effort_cap",
        "trigger",
        "tac",
        "catch_cap",
        "boats",
        "min_weeks",
        "max_weeks",
    ),
    *("approach", "day_cost", "fuel_percent", "price_percent", "crew_share_percent"),
    *("price_flexibility", "discount_percent", "forecast_error", "season_year"),
    *("target_percent", "limit_percent", "years", "futures", "seed"),
)
_WHEN_TO_STOP = {"effort_cap", "catch_cap", "trigger", "tac", "min_weeks", "max_weeks"}
_FEWEST_SEASONS = 10
_MOST_EFFORT = 3  # times the record, for the curves of catch and profit


def _own(scenario: Scenario) -> WeeklyScenario:
    assert isinstance(scenario, WeeklyScenario)
    return scenario


class WeeklyModel:
    """Its "stock level" is the share of a season's potential catch that is left at the close."""

    scenario_type: type[Scenario] = WeeklyScenario
    quick_futures = 1000
    study = None

    def __init__(self, fishery: Fishery, memo: Memo) -> None:
        try:
            self.settings = Settings.model_validate(fishery.model.settings)
        except ValidationError as error:
            raise InputError(f"model: {explain(error)}") from None
        if (
            not (fishery.season.weeks and fishery.costs and fishery.costs.price_at_catch)
            or len(fishery.regions) > 1
        ):
            raise InputError(
                "The weekly model needs season.weeks and costs.price_at_catch, and one region."
            )
        self.fishery, self.record, self._memo = fishery, Record(fishery, self.settings), memo
        self._weeks, self._per_catch = fishery.season.weeks, fishery.units.weight_per_catch
        self._most_effort = _MOST_EFFORT * float(self.record.effort.max())
        self._days_per_boat = float(np.mean(fishery.costs.days_per_boat))

    @property
    def forecaster(self) -> "WeeklyModel":
        return self

    @property
    def levers(self) -> tuple[str, ...]:
        unused = () if self.settings.catch_model else ("approach", "season_year")
        return tuple(name for name in _LEVERS if name not in unused)

    @property
    def in_season(self) -> Flags:
        return np.ones((self._weeks, 1), dtype=bool)

    def defaults(self) -> Mapping[str, LeverValue]:
        daily = sum(
            self.fishery.stated_cost(name).mean() for name in ("fuel_per_day", "other_per_day")
        )
        return {
            "effort_cap": float(self.record.effort.max()),
            "max_weeks": self._weeks,
            "day_cost": float(daily),
            "season_year": int(self.record.last_year),
        }

    def check(self, scenario: Scenario) -> None:
        own = _own(scenario)
        check_effort_cap(own, float(self.record.effort.max()), self.fishery.units.effort)
        if own.max_weeks > self._weeks:
            raise InputError(
                f"max_weeks: this fishery's season has at most {self._weeks}. Lower it."
            )
        if (own.potential_catch or 0) > (most := 20 * float(self.record.forecasts.max())):
            raise InputError(
                f"potential_catch: that is far beyond the record. Use up to {exact(most)}."
            )

    def prepare(self, progress: Progress) -> None:
        """Nothing here is slow."""

    def evidence(self, scenario: Scenario) -> None:
        return None

    def status(self, scenario: Scenario) -> Status:
        return self._memo(("status",), self.record.status)

    def _harvest(self, scenario: WeeklyScenario, without: int | None = None) -> HarvestFunction:
        if scenario.approach == "2" and self.settings.catch_model:
            return self.settings.catch_model.in_year(scenario.season_year)
        return self.record.half_logistic(without)

    def _prices(self, scenario: Scenario) -> Prices:
        prices = prices_for(self.fishery, scenario)
        assert prices
        return prices

    def _forecast(self, scenario: WeeklyScenario) -> tuple[float, float]:
        """This season's, and its error. Without either, the middle of past seasons'."""
        error = (
            np.median(self.record.errors)
            if scenario.forecast_error is None
            else scenario.forecast_error
        )
        return scenario.potential_catch or float(np.median(self.record.forecasts)), float(error)

    def _weekly_effort(self, scenario: WeeklyScenario, fished: Floats) -> Floats:
        """The weeks `fished`, and then boats × days a week until the longest season or the cap."""
        to_come = max(scenario.max_weeks - len(fished), 0)
        planned = fished.sum() + scenario.boats * self.settings.days_a_week * np.arange(to_come + 1)
        return np.append(
            fished, np.diff(np.minimum(planned, max(scenario.planned_effort, fished.sum())))
        )

    def _rules(
        self, scenario: WeeklyScenario, harvest: HarvestFunction, forecast: Floats
    ) -> tuple[Floats, Floats]:
        """The trigger, in catch per effort, and the TAC that managers set on each forecast."""
        prices = self._prices(scenario)
        effort = best_effort(harvest, prices, forecast, self._most_effort)
        tac = np.full(forecast.shape, np.inf if scenario.catch_cap is None else scenario.catch_cap)
        if scenario.tac == "mey":
            tac = np.minimum(tac, harvest(forecast, effort))
        if scenario.trigger == "mey":
            return np.where(effort > 0, marginal_rate(harvest, forecast, effort), np.inf), tac
        named = {"none": 0.0, "break-even": float(prices.break_even(True)[0, 0])}
        rate = named[scenario.trigger] if isinstance(scenario.trigger, str) else scenario.trigger
        return np.full(forecast.shape, rate / self._per_catch), tac

    def _seasons(self, scenario: WeeklyScenario, years: int) -> tuple[Floats, Floats]:
        """Each future's forecasts, drawn from past seasons, and the truth: forecast × exp(σz)."""
        shape, record = (scenario.futures, MOST_YEARS), self.record
        picks = (
            random_stream(scenario.seed, "season").random(shape) * len(record.forecasts)
        ).astype(int)
        forecast, error = record.forecasts[picks[:, :years]], record.errors[picks[:, :years]]
        if scenario.potential_catch:
            forecast[:, 0], error[:, 0] = self._forecast(scenario)
        elif scenario.forecast_error is not None:
            error[:] = scenario.forecast_error
        return forecast, forecast * np.exp(
            error * yearly_luck(scenario.seed, "forecast", scenario.futures)[:years].T
        )

    def simulate(self, scenario: Scenario, beyond_horizon: bool = True) -> Outcome:
        """Past the horizon, the simulated seasons repeat in turn, all but the first."""
        own = _own(scenario)
        years, shown = max(own.years, _FEWEST_SEASONS * beyond_horizon), np.s_[:, : own.years]
        harvest, (forecast, truth) = self._harvest(own), self._seasons(own, years)
        effort = self._weekly_effort(own, np.zeros(0))
        catch = np.diff(harvest(truth[..., None], np.append(0, np.cumsum(effort))))
        errors = weekly_luck(own.seed, own.futures, self._weeks)[:, :years, : len(effort)]
        seen = (
            catch
            / np.where(effort > 0, effort, np.inf)
            * np.exp(self.settings.weekly_error * errors)
        )
        end = ending(catch, effort, seen, *self._rules(own, harvest, forecast), own.min_weeks)
        best = best_effort(harvest, self._prices(own), truth, self._most_effort)

        weeks, fleet = np.arange(self._weeks), own.boats * self._days_per_boat
        fished = weeks < np.count_nonzero(effort)
        order = np.append(
            0, np.resize(np.arange(1, years), MOST_YEARS - 1 if beyond_horizon else years - 1)
        )
        opening = marginal_rate(harvest, truth, np.ones(1))
        return Outcome(
            years=self.record.last_year + np.arange(1, own.years + 1),
            biomass=np.maximum(truth - end.catch, 0)[shown],
            unfished=truth[shown],
            last_biomass=self.record.last_left * truth[:, 0],
            catch_rate=np.divide(end.catch, end.effort, out=opening, where=end.effort > 0)[shown]
            * self._per_catch,
            harvest=as_harvest(end.catch[:, order], end.effort[:, order], fleet),
            closed=((weeks >= end.whole_weeks[shown][..., None]) & fished)[..., None],
            planned_closed=~fished[:, None],
            with_perfect_knowledge=as_harvest(
                harvest(truth, best)[:, order], best[:, order], fleet
            ),
        )

    def effort_response(self, scenario: Scenario) -> EffortResponse:
        """One season at its forecast. `catch_rates` are the last week's, which triggers read."""
        own = _own(scenario)
        harvest, forecast = self._harvest(own), self._forecast(own)[0]
        efforts = np.linspace(0, self._most_effort, 241)
        catch, days = harvest(forecast, efforts), np.maximum(efforts, 1)
        season = as_harvest(catch[:, None], efforts[:, None])
        season = replace(season, planned_effort=season.effort)
        return EffortResponse(
            efforts=efforts,
            path=season,
            settled=season,
            depletion=np.maximum(1 - catch / forecast, 0),
            catch_rate=harvest(forecast, days) / days * self._per_catch,
            catch_rates=marginal_rate(harvest, forecast, days)[:, None, None] * self._per_catch,
            relative_price=np.ones(1),
        )

    def reference_points(self, scenario: Scenario) -> ReferencePoints:
        def points() -> ReferencePoints:
            found = reference_points(self.effort_response(scenario), self.fishery, scenario)
            return replace(found, forecast=self._forecast(_own(scenario))[0])

        return self._memo(("reference", scenario.model_dump(exclude=_WHEN_TO_STOP)), points)

    def sensitivity(self, scenario: Scenario) -> list[Sensitivity]:
        """MEY for this forecast, and for the ends of its 80% range."""
        own = _own(scenario)
        harvest, (forecast, error) = self._harvest(own), self._forecast(own)
        sizes = forecast * np.exp(1.2816 * error * np.array([-1, 0, 1]))

        def mey(lever: str, value: float) -> list[float]:
            prices = self._prices(own.model_copy(update={lever: value}))
            return list(harvest(sizes, best_effort(harvest, prices, sizes, self._most_effort)))

        slopes = np.unique(np.clip(own.price_flexibility + np.linspace(-0.1, 0.1, 5), -0.95, 0))[
            ::-1
        ]
        costs = own.day_cost * np.linspace(0.8, 1.2, 5)
        return [
            Sensitivity(
                "Price flexibility",
                list(sizes),
                {number(f): mey("price_flexibility", f) for f in slopes},
            ),
            Sensitivity(
                "Cost of a day", list(sizes), {number(c, 4): mey("day_cost", c) for c in costs}
            ),
        ]

    @property
    def past_seasons(self) -> list[int]:
        return self.record.replayable

    def outlook(self, scenario: Scenario, weeks: Weeks) -> SeasonOutlook:
        own = _own(scenario)
        return self._outlook(own, self._harvest(own), *self._forecast(own), weeks)

    def replay(self, scenario: Scenario, year: int, weeks_known: int) -> Replay:
        own = _own(scenario).model_copy(update={"season_year": year})
        harvest, (forecast, error) = (
            self._harvest(own, without=year),
            self.record.forecast_for(year),
        )
        actual = self.record.weeks_of(year, own.max_weeks)
        known = Weeks(actual.catch[:weeks_known], actual.effort[:weeks_known])
        end = self._ending(own, harvest, forecast, actual.catch[None], actual.effort)
        outlook = self._outlook(own, harvest, forecast, error, known)
        return Replay(known, actual, outlook, int(end.last_week[0]), float(end.catch[0]))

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

    def _ending(
        self,
        own: WeeklyScenario,
        harvest: HarvestFunction,
        forecast: float,
        catch: Floats,
        effort: Floats,
    ) -> Ending:
        rules = self._rules(own, harvest, np.array([forecast]))
        return ending(
            catch, effort, catch / np.where(effort > 0, effort, np.inf), *rules, own.min_weeks
        )

    def _outlook(
        self,
        own: WeeklyScenario,
        harvest: HarvestFunction,
        forecast: float,
        error: float,
        weeks: Weeks,
    ) -> SeasonOutlook:
        """The trigger and the TAC stay as they were set on the forecast."""
        rng, sigma = random_stream(own.seed, "this season"), self.settings.weekly_error
        stock, skill = posterior_draws(
            harvest, self.settings, forecast, error, weeks, rng, own.futures
        )
        effort = self._weekly_effort(own, weeks.effort)
        catch = np.diff(harvest(stock[:, None], skill[:, None] * np.append(0, np.cumsum(effort))))
        catch *= np.exp(sigma * rng.standard_normal((own.futures, self._weeks)) - sigma**2 / 2)[
            :, : len(effort)
        ]
        catch[:, : len(weeks)] = weeks.catch
        end = self._ending(own, harvest, forecast, catch, effort)
        # What has been landed stays landed, even if the fleet fished on past its rules.
        landed, fished = (
            np.maximum(end.catch, weeks.catch.sum()),
            np.maximum(end.effort, weeks.effort.sum()),
        )
        season = as_harvest(landed[:, None], fished[:, None], own.boats * self._days_per_boat)
        trigger = float(self._rules(own, harvest, np.array([forecast]))[0][0])
        return SeasonOutlook(
            forecast=forecast,
            stock=Band.of(stock),
            catch_rate=Band.of(catch / np.where(effort > 0, effort, np.nan) * self._per_catch),
            trigger=trigger * self._per_catch,
            p_closed=(end.last_week[:, None] <= np.arange(1, len(effort) + 1)).mean(axis=0),
            last_week=Band.of(end.last_week.astype(float)),
            catch=Band.of(landed),
            profit=Band.of(accounts_for(season, self._prices(own)).profit[:, 0, 0]),
        )


build = WeeklyModel
