"""An accepted assessment by age, projected as it is, with its fleets as sectors."""

from dataclasses import replace
from functools import cached_property, lru_cache, partial

import numpy as np

from .. import features
from ..assessments.ages import findings, uncertainty
from ..assessments.ages.assessed import Assessed
from ..assessments.ages.reference_points import effort_at_f, points_of, unfished_of
from ..assessments.ages.settings import Settings
from ..assessments.ages.sizes import sizes_of
from ..assessments.ages.tables import assessed_in
from ..assessments.assessment import Assessment, Draws, Outset, Sweep
from ..assessments.evidence import Agreement, ByAge, Evidence
from ..assessments.status import Band, Hypothesis, Status
from ..basics.arrays import Floats, interval_of, over
from ..basics.figures import number, rounded
from ..basics.language import noted
from ..basics.memo import Memo
from ..economics.intervals import DRAWS, FEW_EFFORTS
from ..errors import InputError
from ..fishery import Basis, Fishery
from ..levers import LeverValue, prices_of
from ..management.fleet import Habits
from ..management.observation import yearly_errors
from ..operating_model import OperatingModel, Pace
from ..outcome import Premises
from ..populations.ages.compiled import compiled
from ..populations.ages.dynamics import Dynamics
from ..populations.ages.per_recruit import (
    generation_time,
    numbers_per_recruit,
    unfished_per_recruit,
)
from ..populations.ages.pooled import PooledStock
from ..populations.ages.population import AgePopulation, LastYear
from ..populations.ages.recruits import Recruitment
from ..populations.ages.sized import SizedStock
from ..populations.ages.sorting import Catchable
from ..populations.ages.stock import Stock
from ..populations.ages.taking import HIGHEST_PEAK_F
from ..populations.population import Population
from ..projection.retaining import todays_retention
from ..retention import USUAL_RELEASE_MORTALITY, Retention
from ..scenario import MOST_FUTURES, Scenario
from .age_levers import MOST_ERROR, AgeScenario
from .production import YearlyRecord

# Futures × the work of each: within 1 GB, and within a lever's first look.
_MOST_WORK, _QUICK_WORK = 10_500_000, 46_000
_PER_FUTURE, _PER_FLEET = 230, 50  # the work of its results by year, where a cell's is 1
_CELLS_KEPT = 2.5  # times over, since a rule with old data keeps the stocks of the years since
_STEPS = np.linspace(0, 1, 161) ** 1.5
_DRAWS_FOR_RANGES = 2000


def build(fishery: Fishery, memo: Memo) -> OperatingModel:
    assessment = ByAgeAssessment(fishery)
    pace = _pace(assessment.likeliest.dynamics)
    split = fishery.division.usual
    habits = Habits(fishery.season.shares, split, highest_f=HIGHEST_PEAK_F)
    able = {*features.YEARLY_STOCK, features.OPENS_YEARLY, features.AGES, features.SELECTIVE}
    able |= {features.STATES} if len(assessment.states) > 1 else set()
    able |= {features.SIZES, features.SIZED_BY_AGE} if assessment.sizes else set()
    assessment.usual_futures = min(pace.most_futures, Scenario.model_fields["futures"].default)
    return OperatingModel(
        fishery, assessment, habits, frozenset(able), memo, pace, AgeScenario, refits=False
    )


def _pace(dynamics: Dynamics) -> Pace:
    by_fleet = _PER_FLEET * len(dynamics.full_f)
    each = _CELLS_KEPT * dynamics.weight.size + _PER_FUTURE + by_fleet
    most = min(int(_MOST_WORK / each), MOST_FUTURES)
    quick = int(np.clip(_QUICK_WORK // (dynamics.m.size + by_fleet), 50, Pace.quick_futures))
    draws = int(np.clip(most // len(FEW_EFFORTS), 25, DRAWS))
    return Pace(quick_futures=quick, interval_draws=draws, most_futures=most // 100 * 100)


class ByAgeAssessment(Assessment):
    """Today's effort makes the assessment's last F, in the mix of fleets that it carries on.

    A future whose stock is larger had a lower F for the same catch, and so has for the same effort.
    """

    usual_futures = 1000
    is_compiled = True  # if not, it keeps to plain NumPy

    def __init__(self, fishery: Fishery) -> None:
        self._fishery, self._record = fishery, YearlyRecord(fishery)
        self._settings = settings = fishery.model.read_as(Settings)
        if len(fishery.regions) > 1:
            raise InputError(
                "An assessment by age has its own areas, and cannot be divided into zones. Remove "
                "the zones."
            )
        self._assessed = [
            self._with_stated_fmsy(assessed_in(fishery.tables, settings, place))
            for place in range(len(settings.states))
        ]
        self._check_catches()
        self.points = points_of(self._assessed[settings.likeliest], settings)
        self.states = [self._by_sector(each) for each in self._assessed]
        self.likeliest = self.states[settings.likeliest]
        self._unfished = [unfished_of(each) for each in self.states]
        if self.points.benchmarks.in_amounts:  # the limit is one amount, whichever state is true
            self._unfished = [self.points.benchmarks.unfished] * len(self.states)
        self.sizes = sizes_of(self.states, fishery)
        self._catchable = lru_cache(maxsize=4 * len(self.states))(self._taken_apart)
        self._sigma = min(max(self.likeliest.own_error, uncertainty.LEAST_ERROR), MOST_ERROR)

    def _with_stated_fmsy(self, assessed: Assessed) -> Assessed:
        """An overfishing limit follows an Fmsy that replaces the assessment's own."""
        if not (self._settings.fmsy and assessed.dynamics.ofl_effort):
            return assessed
        effort = effort_at_f(assessed.stock(), self._settings.fmsy)
        return replace(assessed, dynamics=replace(assessed.dynamics, ofl_effort=effort))

    def _check_catches(self) -> None:
        history, year = self._record.history, self._settings.year
        if history.years[-1] != year:
            raise InputError(
                f"The accepted assessment is for {year}, and the catches run to "
                f"{history.years[-1]}. Give the assessment for that year."
            )
        ours, theirs = history.catch[-1], self._last(self._assessed[0], "catch")
        if not theirs / 2 <= ours <= 2 * theirs:
            raise InputError(
                f"The catch of {year} is {number(ours)} in the table and {number(theirs)} in the "
                "assessment. Check that they are of one stock, in one unit."
            )

    def _by_sector(self, assessed: Assessed) -> Assessed:
        """Sectors that are not its own fleets each do a share of all the fleets' fishing."""
        sectors = self._fishery.sectors
        if self._has_own_fleets:
            return assessed
        shares = self._fishery.division.catch * np.ones(len(assessed.fleets))
        names = tuple(each.name for each in sectors) or ("All fleets",)
        return replace(assessed, dynamics=assessed.dynamics.regrouped(shares), fleets=names)

    @property
    def _has_own_fleets(self) -> bool:
        """By their places, so that a sector may be renamed."""
        sectors, fleets = self._fishery.sectors, self._settings.fleets
        same = sum(sector.name == fleet for sector, fleet in zip(sectors, fleets, strict=False))
        return len(sectors) == len(fleets) and same > 0

    def _last(self, assessed: Assessed, name: str) -> float:
        return float(assessed.record.of(name, np.array([assessed.year]))[0])

    def outset(self) -> Outset:
        outset, points, states = self._record.outset(), self.points, self._settings.states
        digits = 7 if points.benchmarks.in_amounts else 5  # so that Blim is shown to the tonne
        levers: dict[str, LeverValue] = {
            "process_error": round(min(self.likeliest.state.recruitment.sigma, MOST_ERROR), 2),
            "assessment_error": round(self._sigma, 2),
            "target_percent": rounded(100 * points.target, digits),
            "limit_percent": rounded(100 * points.limit, digits),
            "futures": self.usual_futures,
        }
        if dying := self._release_mortality():
            levers["release_mortality"] = dying
        total = sum(each.weight for each in states)
        named = [(each.name, each.weight / total) for each in states] if len(states) > 1 else []
        highest = max(outset.highest_effort, rounded(outset.effort * points.msy_effort))
        return replace(
            outset,
            highest_effort=highest,
            levers=levers,
            states=named,
            likeliest=self._settings.likeliest,
            basis=self._lever_basis(),
            longest=float(self.sizes[0].edges[-1]) if self.sizes else None,
        )

    def _release_mortality(self) -> LeverValue:
        """The assessment's own, for the fleets that put fish back."""
        stated = self.likeliest.state.release_mortality
        if not (stated and self.sizes):
            return None
        if not self._has_own_fleets:
            return round(float(np.mean(list(stated.values()))), 2)
        by_sector = zip(self._fishery.sectors, self._settings.fleets, strict=True)
        own = (f"{sector.id}:{stated[fleet]}" for sector, fleet in by_sector if fleet in stated)
        return ",".join([str(USUAL_RELEASE_MORTALITY), *own])

    def _lever_basis(self) -> dict[str, Basis]:
        """Where there is no curve, Trynet takes σ from the assessment's past recruits."""
        own, given = self.points.benchmarks, self._fishery.basis_of("draws")
        is_own = {
            "target_percent": own.has_target,
            "limit_percent": own.blim is not None,
            "release_mortality": bool(self._release_mortality()),
            "assessment_error": own.own_error >= uncertainty.LEAST_ERROR,
        }
        sigma: Basis = "fitted" if self.likeliest.state.recruitment.is_median else given
        return {"process_error": sigma} | {name: given for name in is_own if is_own[name]}

    def check(self, scenario: Scenario) -> None:
        assert isinstance(scenario, AgeScenario)
        if (scenario.state_of_nature or 1) > len(self.states):
            raise InputError(f"state_of_nature: use a number from 1 to {len(self.states)}.")
        highest = np.nanmax(self.likeliest.record.recruits)
        if (scenario.recruitment or 0) > 100 * highest:
            raise InputError(
                f"recruitment: the most on record is {number(highest)}. Give it in that unit."
            )

    def draws(self, scenario: Scenario, count: int | None) -> Draws:
        assert isinstance(scenario, AgeScenario)
        stated, sigma = self.likeliest.state.recruitment, scenario.process_error
        deviations = partial(
            uncertainty.recruitment_deviations, stated, sigma, scenario.seed, count or 1
        )
        observing = (scenario.seed, scenario.futures, self._settings.catch_rate_error)
        return Draws(
            population=lambda copies: self._population(scenario, count, len(copies)),
            sweep=self._sweep,
            catch_rate_errors=partial(yearly_errors, *observing),
            deviations=deviations if count else None,
            level_error=uncertainty.level_error(self.likeliest, scenario.assessment_error),
        )

    def _population(self, scenario: AgeScenario, count: int | None, copies: int) -> Population:
        places = np.full(count or 1, self._settings.likeliest)
        if scenario.state_of_nature:
            places[:] = scenario.state_of_nature - 1
        elif count:
            places = uncertainty.states_of([each.state.weight for each in self.states], count)
        futures = np.tile(np.arange(count or 1), copies)
        stocks, members, (spawners, f, factor) = [], [], np.empty((3, len(futures)))
        for place in np.unique(places):
            assessed, own = self.states[place], np.flatnonzero(places[futures] == place)
            sigma = scenario.assessment_error if count else 0.0
            errors = uncertainty.errors_of(assessed, sigma, scenario.seed, count or 1)
            factor[own], size = (each[futures[own]] for each in errors)
            spawners[own], f[own] = self._last(assessed, "biomass"), self._last(assessed, "f")
            stocks.append(self._stock(place, scenario, factor[own], size, bool(count)))
            members.append(own)
        stock = stocks[0] if len(stocks) == 1 else PooledStock(stocks[0].dynamics, stocks, members)
        today = self._record.outset().effort * self._fishery.division.catch * factor
        return AgePopulation(
            stock, today, LastYear(spawners * factor, f / factor), bool(self.sizes)
        )

    def _stock(
        self, place: int, scenario: AgeScenario, factor: Floats, size: Floats, is_drawn: bool
    ) -> Stock:
        assessed = self.states[place]
        stock = assessed.stock(self._unfished[place]).scaled(factor)
        unfished = stock.unfished * (size if assessed.state.unfished else np.ones(len(size)))
        if scenario.recruitment is not None:
            steady = Recruitment.constant(scenario.recruitment)
            stock = replace(stock, dynamics=replace(stock.dynamics, recruitment=steady))
        stock = replace(stock, unfished=unfished, size=size)
        stock = compiled(stock) if is_drawn and self.is_compiled else stock
        if not self.sizes:
            return stock
        today = todays_retention(self._fishery, scenario)
        return SizedStock.of(stock, self._catchable(place, today, scenario.price_by_size))

    def _taken_apart(self, place: int, today: Retention, prices: str | None) -> Catchable:
        assessed, by_size = self.states[place], prices_of(prices) if prices else ()
        numbers = assessed.stock().with_recruits[..., 0]
        return Catchable(assessed.dynamics, self.sizes[place], today, by_size, numbers)

    def _sweep(self, premises: Premises) -> Sweep:
        stock, division = self.likeliest.stock(), self._fishery.division
        top = min(max(3 * self.points.msy_effort, 1.5), stock.most_effort)
        managed, _ = stock.fished(division.managed[:, None].astype(float))
        return Sweep(
            top=np.array([top * self._record.outset().effort * division.managed_catch]),
            steps=_STEPS,
            relative_price=np.array([managed.landings.sum() / managed.catch.sum()]),
            msy_f=self.points.msy_f,
            counts=("spr", "recruits"),
        )

    @cached_property
    def _agreements(self) -> list[Agreement | None]:
        return [each.agreement() for each in self._assessed]

    @cached_property
    def _spread(self) -> Floats:
        """Draws of the last year's stock level, over the likeliest state's estimate of it."""
        weights = [each.state.weight for each in self.states]
        places, levels = uncertainty.states_of(weights, _DRAWS_FOR_RANGES), []
        for assessed, unfished in zip(self.states, self._unfished, strict=True):
            stock, size = uncertainty.errors_of(assessed, self._sigma, 1, _DRAWS_FOR_RANGES)
            factor = stock / size if assessed.state.unfished else stock
            levels.append(factor / np.median(factor) * self._last(assessed, "biomass") / unfished)
        drawn = np.array(levels)[places, np.arange(_DRAWS_FOR_RANGES)]
        return np.asarray(drawn / self._levels[-1])

    def _series(self, name: str) -> Floats:
        return self.likeliest.record.of(name, self._record.history.years)

    @property
    def _levels(self) -> Floats:
        return self._series("biomass") / self.points.benchmarks.unfished

    def status(self, optimum: int) -> Status:
        settings, points, levels = self._settings, self.points, self._levels
        spread = replace(Band.of(self._spread[:, None]), median=np.ones(1))
        found = tuple(findings.findings_of(self._assessed, self._agreements, settings, points))
        agreement, unit = self._agreements[settings.likeliest], self._fishery.units.stock
        basis = self._fishery.basis_of("draws")
        agrees = findings.agreement_finding(agreement)
        return self._record.status(Band(*(levels * each for each in vars(spread).values())))(
            hypotheses=(Hypothesis(float(levels[-1]), None),),
            depletion_interval=interval_of(levels[-1] * self._spread),
            findings=found,
            inputs=tuple(findings.inputs_of(self._assessed, settings, points, unit, basis)),
            record=agrees.sentence if agrees.verdict == "pass" else "",
            lever_notes=findings.lever_notes(settings, points),
            generation=generation_time(self.likeliest.dynamics),
            fitted=False,
            is_at_spawning=self.likeliest.dynamics.is_fished_before_spawning,
            left_out=tuple(self.likeliest.state.left_out),
            subject=noted("the spawning stock"),
            benchmarks=replace(points.benchmarks, unit=unit),
            reproduces=agreement.error if agreement and agreement.is_forecast else None,
        )

    def evidence(self, optimum: int) -> Evidence:
        assessed, own = self._assessed[self._settings.likeliest], self.points.benchmarks
        dynamics, known = assessed.dynamics, np.isfinite(self._levels)
        levels, f = self._levels[known], self._series("f")[known]
        low, high = interval_of(self._spread)
        stock, at_rest = assessed.stock(), np.zeros((len(assessed.fleets), 1))
        virgin = numbers_per_recruit(dynamics, at_rest)[..., 0]
        virgin *= own.unfished / unfished_per_recruit(dynamics)
        numbers = stock.with_recruits[..., 0]
        by_fleet = (dynamics.f.sum(axis=0) * virgin).sum(axis=1)
        by_fleet = over(by_fleet, virgin.sum(axis=0))
        by_age = ByAge(
            spawners=self._series("biomass")[known],
            recruits=self._series("recruits")[known],
            f=f,
            ages=np.array(dynamics.ages),
            numbers=numbers.sum(axis=0),
            unfished_numbers=virgin.sum(axis=0),
            fecundity=over((dynamics.fecundity * virgin).sum(axis=0), virgin.sum(axis=0)),
            selectivity=dict(
                zip(assessed.fleets, over(by_fleet, by_fleet.max(axis=1)[:, None]), strict=True)
            ),
            agreement=self._agreements[self._settings.likeliest],
        )
        return Evidence(
            years=self._record.history.years[known],
            depletion=levels,
            depletion_interval=(levels * low, levels * high),
            pressure=f / own.fmsy,
            last_draws=(
                levels[-1] * self._spread / own.kobe_level[1],
                f[-1] / own.fmsy / self._spread,
            ),
            unfished=own.unfished,
            by_age=by_age,
        )
