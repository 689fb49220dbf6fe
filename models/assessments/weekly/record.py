"""A weekly fishery's past seasons, and what is fitted to them."""

from functools import partial

import numpy as np

from ...basics.arrays import Floats
from ...basics.figures import number, percent
from ...basics.language import noted
from ...basics.tables import Columns, numbers_in
from ...economics.demand import Demand
from ...errors import InputError
from ...fishery import Fishery
from ...populations.weekly.harvest import HalfLogistic, cobb_douglas
from ...populations.weekly.settings import Settings
from ..in_season import PastSeasons, Weeks
from ..status import Band, Finding, Hypothesis, Input, Past, Status
from .depletion import Depletion

_FEWEST_WEEKS = 4


class Record:
    def __init__(self, fishery: Fishery, settings: Settings) -> None:
        self._fishery, self._settings = fishery, settings
        self._fits: dict[tuple[int | None, ...], HalfLogistic] = {}
        self.depletion = None
        if "periods" in fishery.tables and "weeks" not in fishery.tables:
            self.depletion = Depletion.of(fishery.tables["periods"])
            self._take_depletion(self.depletion)
        elif missing := {"seasons", "weeks"} - fishery.tables.keys():
            raise InputError(f'The weekly model needs {missing.pop()} = "FILE" under [tables].')
        else:
            self._take_tables(fishery.tables["seasons"], fishery.tables["weeks"])
        self.last_year = int(self.years[-1])
        self.last_effort = float(self.effort[self.season == self.season.max()].max())
        self.last_left = max(1 - float(self.landed[-1] / self.sizes(0)[0, -1]), 0.0)
        self.half_logistic()

    def _take_depletion(self, found: Depletion) -> None:
        """With no forecasts of its own, each season is expected to be like the others."""
        self.years, self.landed = found.years, found.catch.sum(axis=1)
        self.forecasts, self.errors = np.transpose([found.forecast(year) for year in found.years])
        on = np.cumsum(found.effort[:, ::-1], axis=1)[:, ::-1] > 0
        self.season = np.repeat(found.years, on.sum(axis=1)).astype(float)
        self.effort, self.catch = (np.cumsum(e, axis=1)[on] for e in (found.effort, found.catch))
        self.potential = np.repeat(self.sizes(0)[0], on.sum(axis=1))

    def sizes(self, *scores: float) -> Floats:
        """Each season's potential catch, at these normal scores of what is known of it."""
        at = np.array(scores)[:, None]
        if found := self.depletion:
            return found.stocks(found.catchability() * np.exp(-at * found.error))
        return np.asarray(self.forecasts * np.exp(at * self.errors))

    def _take_tables(self, seasons: Columns, weeks: Columns) -> None:
        years, forecasts, low, high = (
            numbers_in(seasons, "seasons", name) for name in ("year", "forecast", "low95", "high95")
        )
        landed = numbers_in(seasons, "seasons", "catch", gaps=True)
        in_order = (low > 0) & (low <= forecasts) & (forecasts <= high)
        if not in_order.all() or np.isnan(landed).all():
            raise InputError(
                "Each season needs 0 < low95 ≤ forecast ≤ high95, and some need a catch."
            )
        past = np.flatnonzero(np.isfinite(landed))
        past = past[np.argsort(years[past])]
        self.years = years[past].astype(int)
        self.forecasts, self.landed = forecasts[past], landed[past]
        self.errors = np.log(high / low)[past] / (2 * 1.96)
        columns = ("year", "potential", "cumulative_effort", "cumulative_catch")
        self.season, self.potential, self.effort, self.catch = (
            numbers_in(weeks, "weeks", n) for n in columns
        )
        same_season = np.diff(self.season) == 0
        falls = np.diff([self.effort, self.catch])[:, same_season] < 0
        if not (self.potential * self.effort * self.catch).all() or falls.any():
            raise InputError(
                "In the weeks table, figures must be above 0, and add up week by week."
            )

    def half_logistic(self, *without: int | None) -> HalfLogistic:
        """Fitted without these seasons, or just the last if that would leave too few weeks."""
        if without not in self._fits:
            left_out = np.isin(self.season, [year or 0 for year in without])
            used = (self.season >= self._settings.fit_from) & ~left_out
            if used.sum() < _FEWEST_WEEKS and len(without) > 1:
                return self.half_logistic(without[-1])
            potential = self.potential
            if found := self.depletion:
                q = found.catchability(np.isin(found.years, self.season[used]))
                potential = found.stocks(q)[np.searchsorted(found.years, self.season)]
            self._fits[without] = HalfLogistic.fitted(
                potential[used], self.effort[used], self.catch[used]
            )
        return self._fits[without]

    @property
    def replayable(self) -> list[int]:
        """Seasons with a forecast and weeks of their own, and other seasons to fit to."""
        fitted = self.season[self.season >= self._settings.fit_from]
        years = np.intersect1d(self.season, self.years)
        return [int(year) for year in years if (fitted != year).sum() >= _FEWEST_WEEKS]

    def forecast_for(self, year: int) -> tuple[float, float]:
        place = np.flatnonzero(self.years == year)[0]
        return float(self.forecasts[place]), float(self.errors[place])

    def weeks_of(self, year: int, most: int) -> Weeks:
        so_far = (each[self.season == year][:most] for each in (self.catch, self.effort))
        return Weeks(*(np.diff(each, prepend=0) for each in so_far))

    @property
    def demand(self) -> Demand | None:
        table = self._fishery.tables.get("prices")
        return Demand.of(table, self._settings.early_price_years) if table else None

    def price_in(self, year: int) -> float | None:
        """Of a unit of catch, in the financial year that ends with this season."""
        names = self._fishery.tables.get("prices", {}).get("financial_year", ())
        ends = [int(str(name)[:4]) + 1 if str(name)[:4].isdecimal() else 0 for name in names]
        if year not in ends or not (demand := self.demand):
            return None
        return float((demand.revenue / demand.catch)[ends.index(year)])

    def history(self) -> PastSeasons:
        used = self.season >= self._settings.fit_from
        efforts = np.linspace(0, 1.15 * self.effort[used].max(), 80)
        return PastSeasons(
            sizes=self.sizes(-1.96, 0, 1.96),
            are_forecasts=not self.depletion,
            weeks=(self.effort[used], (self.catch / self.potential)[used]),
            curve=(efforts, self.half_logistic()(1.0, efforts)),
        )

    def status(self) -> Status:
        left = np.maximum(1 - self.landed / self.sizes(-1.2816, -0.6745, 0, 0.6745, 1.2816), 0)
        effort = np.array(
            [self.effort[self.season == year].max(initial=0) or np.nan for year in self.years]
        )
        hypothesis, notes = Hypothesis(self.last_left, None), {}
        if self.demand:
            fitted, error = self.demand.flexibility()
            notes["price_flexibility"] = noted(
                "Past prices give {figure}, give or take {error}.",
                figure=partial(number, fitted),
                error=partial(number, error, 2),
            )
        beyond = int((self.landed > self.forecasts).sum())
        caution = Finding(
            "forecast",
            "warning",
            noted(
                "A forecast is no ceiling: the catch passed it in {count} of {total} seasons.",
                count=beyond,
                total=len(self.years),
            ),
            "Compare options over many seasons, and follow the weeks as they come in.",
        )
        return Status(
            year=self.last_year,
            effort=self.last_effort,
            catch=float(self.landed[-1]),
            hypotheses=(hypothesis,),
            past=Past(self.years, Band(*left), self.landed, effort, np.full(len(effort), np.nan)),
            findings=(self.depletion.finding() if self.depletion else caution,),
            inputs=self._inputs(notes),
            lever_notes=notes,
            carries_over=False,
        )

    def _inputs(self, notes: dict[str, str]) -> tuple[Input, ...]:
        fishery, settings, curve = self._fishery, self._settings, self.half_logistic()
        powers = cobb_douglas(self.potential, self.effort, self.catch)
        span = f"{self.years[0]} to {self.last_year}"
        rows = {
            "seasons": ("Past forecasts", f"{span}, each with its own error"),
            "catch_model": ("Harvest curve, approach 2", "Log-quadratic in effort"),
            "days_a_week": ("Days a boat fishes in a week", number(settings.days_a_week)),
            "weekly_error": ("Error in a week's catch rate", percent(settings.weekly_error)),
        }
        if not settings.catch_model:
            del rows["catch_model"]
        if self.depletion:
            del rows["seasons"]
            rows = {"periods": ("Catch and effort", f"{len(self.years)} seasons, by week"), **rows}
        shape = f"Half-logistic: β0 {number(curve.beta0, 4)}, β1 {number(curve.beta1, 4)}"
        unused = "effort^{} × potential^{}".format(*map(number, powers))
        return (
            Input("Harvest curve" + ", approach 1" * bool(settings.catch_model), shape, "fitted"),
            *(Input(*texts, fishery.basis_of(key)) for key, texts in rows.items()),
            Input("Cobb-Douglas curve, not used", unused, "fitted"),
            *(Input("Price flexibility, as fitted", note, "fitted") for note in notes.values()),
        )
