"""A stock that is built from its biology. Its lengths, or else its catches, say how it stands."""

from dataclasses import replace
from functools import cached_property, lru_cache, partial
from typing import Any

import numpy as np
from pydantic import Field

from .. import features
from ..analyses import spr
from ..assessments.assessment import Assessment, Draws, Outset, Sweep
from ..assessments.evidence import Evidence
from ..assessments.life_history import from_catches, from_lengths, statements
from ..assessments.life_history.cohorts import OLDEST, Cohorts, spawning_season
from ..assessments.life_history.standing import BIOLOGIES, Standing, Start, with_unseen_year_classes
from ..assessments.status import Band, Hypothesis, Status
from ..basics.arrays import Floats, evenly_spread, interval_of, random_stream
from ..basics.memo import Memo
from ..basics.progress import Progress
from ..basics.section import Section
from ..errors import InputError
from ..fishery import Fishery, ModelChoice
from ..levers import prices_of
from ..management.fleet import Habits
from ..management.observation import yearly_errors
from ..operating_model import OperatingModel, Pace
from ..outcome import Outcome, Premises
from ..populations.ages.compiled import compiled
from ..populations.ages.per_recruit import generation_time
from ..populations.ages.pooled import PooledStock
from ..populations.ages.population import AgePopulation, LastYear
from ..populations.ages.sized import SizedStock
from ..populations.ages.sizes import classes_up_to
from ..populations.ages.sorting import Catchable
from ..populations.ages.taking import HIGHEST_PEAK_F
from ..populations.population import Population
from ..projection.retaining import todays_retention
from ..retention import Retention
from ..scenario import Scenario
from ..simulation import Run
from . import model_for
from .age_levers import RecruitingScenario
from .production import YearlyRecord

TODAY = 100.0  # the catch, the effort and the stock, where no catch is on record
_LONGEST = 1.4  # over L∞
_SCALING_YEARS = 3
_USUAL_LEVERS = {"process_error": 0.5, "target_percent": 40, "limit_percent": 20}
_MIDDLE = np.full(1, 0.5)
_STEPS = np.linspace(0, 1, 121) ** 2
_PACE = Pace(quick_futures=100, interval_draws=50, most_futures=5000)


class Settings(Section):
    fit: ModelChoice | None = None  # the yearly fit, where there are no lengths
    catch_rate_error: float = Field(default=0.2, ge=0, le=2)


def build(fishery: Fishery, memo: Memo) -> OperatingModel:
    assessment = LifeHistoryAssessment(fishery, memo)
    habits = Habits(fishery.season.shares, fishery.division.usual, highest_f=HIGHEST_PEAK_F)
    able = {*features.YEARLY_STOCK, features.OPENS_YEARLY, features.SELECTIVE}
    able |= {features.SIZES, features.SIZED_BY_AGE, features.RESERVE}
    if spawning_season(fishery):
        able.add(features.SPAWNING_SEASON)
    return OperatingModel(
        fishery, assessment, habits, frozenset(able), memo, _PACE, RecruitingScenario, refits=False
    )


class LifeHistoryAssessment(Assessment):
    """Its first standing is at the stated biology. The futures are shared among the others."""

    def __init__(self, fishery: Fishery, memo: Memo) -> None:
        self._fishery, self._memo = fishery, memo
        self._settings = fishery.model.read_as(Settings)
        if not (life := fishery.life):
            raise InputError(
                "A life-history model needs the animal's biology. Give --life, such as "
                "linf=100,k=0.2,m=0.3,l50=66, or a [biology] table."
            )
        if not (fishery.lengths or fishery.history):
            raise InputError("A life-history model needs lengths or yearly catches. Give either.")
        if len(fishery.regions) > 1 or fishery.season.weeks:
            raise InputError(
                "A life-history model has one ground, of which reserve_percent closes a share, and "
                "is fished by the month. Remove the zones, or the season's weeks."
            )
        self.life, self._edges = life, classes_up_to(_LONGEST * life.linf)
        self._record = YearlyRecord(fishery) if fishery.history else None
        self._standings = lru_cache(maxsize=4)(self._stood)
        self._catchable = lru_cache(maxsize=4 * (1 + BIOLOGIES))(self._taken_apart)
        self._starts = lru_cache(maxsize=4)(self._drawn)

    @cached_property
    def estimate(self) -> spr.LengthEstimate | None:
        if not (samples := self._fishery.lengths):
            return None
        return self._memo(("lengths",), lambda: spr.estimate(samples, self.life))

    @cached_property
    def _fit(self) -> Assessment:
        kind = self._settings.fit or ModelChoice(kind="state-space")
        return model_for(self._fishery.changed(model=kind), self._memo).assessment

    @cached_property
    def _fitted(self) -> Status:
        return self._memo(("the fit's status",), lambda: self._fit.status(1))

    def prepare(self, progress: Progress) -> None:
        if not self._fishery.lengths:
            self._fit.prepare(progress)

    @cached_property
    def _cohorts(self) -> list[Cohorts]:
        if self.estimate:
            return from_lengths.cohorts_of(self.estimate, self._edges, self._fishery)
        return from_catches.cohorts_of(self.life, self._edges, self._fishery)

    @property
    def _scale(self) -> float:
        """The mean of the last catches on record."""
        if not (history := self._fishery.history):
            return TODAY
        is_known = (history.catch > 0) & ~np.isin(history.years, history.estimated)
        return float(history.catch[is_known][-_SCALING_YEARS:].mean())

    def _stood(self, today: Retention) -> list[Standing]:
        if not (estimate := self.estimate):
            return [from_catches.FromCatches(each, self._fitted, today) for each in self._cohorts]
        usual = from_lengths.spr_at(estimate, np.append(0.5, np.arange(0.5, BIOLOGIES) / BIOLOGIES))
        return [
            from_lengths.FromLengths(each, estimate, today, self._scale, own)
            for each, own in zip(self._cohorts, usual, strict=True)
        ]

    def _drawn(
        self, today: Retention, seed: int, count: int | None
    ) -> dict[int, tuple[Any, Start]]:
        """By standing: its futures, and their stocks."""
        standings = self._standings(today)
        if not count:
            return {0: (np.zeros(1, np.intp), standings[0].starts(_MIDDLE, np.zeros(1)))}
        places = evenly_spread(count, random_stream(seed, "stock").random())
        scores = random_stream(seed, "steepness").standard_normal(count)
        # Lengths tie the stock's level to its biology. A fit to the catches does not.
        biology = (
            (places * BIOLOGIES).astype(int) if self.estimate else np.arange(count) % BIOLOGIES
        )
        futures = {
            1 + each: np.flatnonzero(biology == each) for each in np.unique(biology).tolist()
        }
        return {
            at: (own, standings[at].starts(places[own], scores[own])) for at, own in futures.items()
        }

    def _taken_apart(
        self, at: int, today: Retention, prices: str | None, mixing: float
    ) -> Catchable:
        standing, by_size = (
            self._standings(today.in_effect)[at],
            prices_of(prices) if prices else (),
        )
        place = np.full(1, (at - 0.5) / BIOLOGIES) if at and self.estimate else _MIDDLE
        numbers = standing.starts(place, np.zeros(1)).stock.with_recruits[..., 0]
        return Catchable(standing.dynamics, standing.sizes, today, by_size, numbers, mixing)

    def _population(self, scenario: Scenario, count: int | None, copies: Floats) -> Population:
        today, size, repeats = todays_retention(self._fishery, scenario), count or 1, len(copies)
        stocks, members, (effort, spawners, f) = [], [], np.empty((3, size * repeats))
        sigma = scenario.process_error if count else 0.0
        scores = random_stream(scenario.seed, "young").standard_normal((size, OLDEST + 1))
        for at, (futures, start) in self._starts(today.in_effect, scenario.seed, count).items():
            own = np.add.outer(size * np.arange(repeats), futures).ravel()
            effort[own], spawners[own], f[own] = (np.tile(each, repeats) for each in start[1:])
            stock = with_unseen_year_classes(start.stock, sigma, scores[futures].T).repeated(
                repeats
            )
            catchable = self._catchable(at, today, scenario.price_by_size, scenario.reserve_mixing)
            stocks.append(
                SizedStock.of(compiled(stock) if size * repeats > 1 else stock, catchable)
            )
            members.append(own)
        pooled = stocks[0] if len(stocks) == 1 else PooledStock(stocks[0].dynamics, stocks, members)
        todays_effort = self.outset().effort * self._fishery.division.catch / effort
        unit = 1.0 if self._record else TODAY / spawners
        return AgePopulation(pooled, todays_effort, LastYear(spawners, f), True, unit)

    def outset(self) -> Outset:
        outset = self._record.outset() if self._record else Outset(TODAY, TODAY)
        return replace(outset, levers=_USUAL_LEVERS, longest=float(self._edges[-1]))

    def draws(self, scenario: Scenario, count: int | None) -> Draws:
        observing = (scenario.seed, scenario.futures, self._settings.catch_rate_error)
        return Draws(
            population=partial(self._population, scenario, count),
            sweep=self._sweep,
            catch_rate_errors=partial(yearly_errors, *observing),
            describe=_without_recruits,
        )

    @cached_property
    def _best(self) -> Start:
        return self._starts(todays_retention(self._fishery).in_effect, 1, None)[0][1]

    def _sweep(self, premises: Premises) -> Sweep:
        stock, division = self._best.stock, self._fishery.division
        top = min(max(4 * self.life.m / stock.dynamics.full_f.sum(), 2), stock.most_effort)
        taken, _ = stock.fished(division.managed[:, None].astype(float))
        return Sweep(
            top=np.array([top * self.outset().effort * division.managed_catch]),
            steps=_STEPS,
            relative_price=np.array([taken.landings.sum() / taken.catch.sum()]),
            counts=("spr",),
        )

    def status(self, optimum: int) -> Status:
        fishery, best, today = self._fishery, self._best, todays_retention(self._fishery).in_effect
        common: dict[str, Any] = {
            "generation": generation_time(best.stock.dynamics),
            "subject": "the spawning stock",
            "is_at_spawning": True,
        }
        if not (estimate := self.estimate):
            standing = self._standings(today)[0]
            assert isinstance(standing, from_catches.FromCatches)
            return replace(statements.with_biology(self._fitted, fishery, standing), **common)
        drawn = self._starts(today, 1, len(estimate.draws.spr)).values()
        levels = np.concatenate([start.spawners / start.stock.unfished for _, start in drawn])
        level = float((best.spawners / best.stock.unfished)[0])
        make = partial(Status, year=estimate.today_years[-1], effort=TODAY, catch=TODAY)
        if self._record:
            earlier = np.full(len(self._record.history.years) - 1, np.nan)
            last = replace(Band.of(levels), median=np.array(level))
            make = partial(
                self._record.status(Band(*(np.append(earlier, e) for e in vars(last).values())))
            )
        return make(
            hypotheses=(Hypothesis(level, None),),
            depletion_interval=interval_of(levels),
            findings=statements.findings_from_lengths(estimate, fishery, best),
            inputs=statements.inputs_from_lengths(estimate, fishery, best, self._scale),
            record=spr.RECORD,
            rests_on_catches=False,
            **common,
        )

    def evidence(self, optimum: int) -> Evidence | None:
        if not self.estimate:
            return self._fit.evidence(1)
        status = self._memo(("the lengths' status",), lambda: self.status(1))
        low, high = np.array(status.depletion_interval)[:, None]
        return Evidence(
            years=np.array([status.year]),
            depletion=np.array([status.hypothesis.depletion]),
            depletion_interval=(low, high),
            pressure=np.full(1, np.nan),
            last_draws=None,
            unfished=np.nan,
            by_length=self.estimate,
        )

    def fit_record(self, msy_level: Any) -> dict[str, Any] | None:
        return self.estimate.record() if self.estimate else self._fit.fit_record(msy_level)


def _without_recruits(outcome: Outcome, run: Run, power: Floats) -> Outcome:
    """No fish was weighed, so their number has no unit."""
    return replace(outcome, counted={n: x for n, x in outcome.counted.items() if n != "recruits"})
