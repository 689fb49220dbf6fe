"""The length-and-region model as a stock model: run from given estimates, month by month."""

from collections.abc import Callable, Mapping
from functools import cached_property
from typing import TypeVar

import numpy as np
from pydantic import ValidationError

from ..assessments.evidence import Progress
from ..assessments.status import Band, Finding, Hypothesis, Input, Past, Status
from ..basics.arrays import Flags, Floats
from ..basics.batches import in_batches
from ..basics.figures import exact, number, percent
from ..economics.reference import ReferencePoints, reference_points
from ..errors import InputError, explain
from ..fishery import Fishery
from ..levers import LeverValue
from ..management.caps import check_effort_cap
from ..management.closures import closure_calendar
from ..management.regions import RegionalRules
from ..operating_model import Memo, levers_for
from ..outcome import EffortResponse, Harvest, Outcome
from ..populations.lengths.biology import Biology
from ..populations.lengths.equilibrium import Equilibrium, Year, equilibrium, steady_path
from ..populations.lengths.numbers import PlainPopulation, Population
from ..populations.lengths.parameters import Draws, Parameters
from ..populations.lengths.projection import Luck, Projection, project
from ..populations.lengths.settings import Settings
from ..scenario import MOST_YEARS, Scenario

T = TypeVar("T")
_SETTLING_YEARS = 10  # run at least this long after a phase-in, before a year is held for the NPV
_GRID = np.linspace(0, 1, 41) ** 1.5  # closer at low efforts, where profit peaks


class LengthRegionModel:
    scenario_type = Scenario
    study = forecaster = None
    # So few run in plain NumPy, and a first result never waits for the kernel to compile.
    quick_futures = 100

    def __init__(self, fishery: Fishery, memo: Memo) -> None:
        try:
            self.settings = Settings.model_validate(fishery.model.settings)
        except ValidationError as error:
            raise InputError(f"model: {explain(error)}") from None
        self.settings.check_against(fishery)
        self.fishery, self._memo = fishery, memo

    @cached_property
    def biology(self) -> Biology:
        return Biology.of(self.settings, self.fishery)

    @property
    def levers(self) -> tuple[str, ...]:
        return tuple(name for name in levers_for(self.fishery, Scenario) if name != "optimum")

    @property
    def in_season(self) -> Flags:
        return self.biology.effort_share > 0

    def defaults(self) -> Mapping[str, LeverValue]:
        return {"effort_cap": self.settings.effort}

    def check(self, scenario: Scenario) -> None:
        check_effort_cap(scenario, self.settings.effort, self.fishery.units.effort)

    def status(self, scenario: Scenario) -> Status:
        return self._memo(("status",), self._status)

    def prepare(self, progress: Progress) -> None:
        progress(0, "Finding where the stock starts")
        self._memo(("status",), self._status)

    def evidence(self, scenario: Scenario) -> None:
        return None

    def effort_response(self, scenario: Scenario) -> EffortResponse:
        return self._memo(("response",), self._effort_response)

    def reference_points(self, scenario: Scenario) -> ReferencePoints:
        return self._memo(
            ("reference", scenario.optimum, scenario.cost_levers()),
            lambda: reference_points(self.effort_response(scenario), self.fishery, scenario),
        )

    def simulate(self, scenario: Scenario, beyond_horizon: bool = True) -> Outcome:
        settled = min(_SETTLING_YEARS + scenario.phase_in_years, MOST_YEARS)
        years, shown = max(scenario.years, settled * beyond_horizon), scenario.years
        closures = closure_calendar(scenario.closures, self.fishery)
        rules, usual = self.rules(scenario, years), self.biology.effort_share
        parameters, start = self.start(scenario.futures, scenario.seed)
        errors = np.broadcast_to(self.settings.fishing.catch_rate_log_sd, usual.shape)
        rng = Luck.of(scenario, years, errors)

        def job(engine: type[Population], part: slice) -> Projection:
            return project(
                engine,
                self.biology,
                parameters.take(part),
                start.take(part),
                rules,
                rng.take(part),
            )

        run = self.spread(job, scenario.futures)
        catch, value, effort = (
            np.moveaxis(each, -1, 0) for each in (run.catch, run.value, run.effort)
        )
        landed, fished = (each[:, :shown].sum(axis=2) for each in (catch, effort))
        rate = np.divide(landed, fished, out=run.open_rate[:shown].T.copy(), where=fished > 0)
        planned = rules.plan.effort[None, :, None] * usual.sum(axis=0)
        return Outcome(
            years=self.settings.year + np.arange(1, shown + 1),
            biomass=run.biomass[:shown].T,
            unfished=start.unfished.biomass,
            last_biomass=start.year.biomass,
            catch_rate=rate * self.fishery.units.weight_per_catch,
            harvest=Harvest(catch, value, effort, planned),
            closed=np.moveaxis(run.closed[:shown], -1, 0),
            planned_closed=closures,
        )

    def spread(self, job: Callable[[type[Population], slice], T], futures: int) -> T:
        """A few futures in NumPy, or more in the kernel on every core."""
        if futures <= self.quick_futures:
            return job(PlainPopulation, slice(None))
        from ..populations.lengths import kernel  # numba takes a second to import

        return in_batches(lambda part: job(kernel.CompiledPopulation, part), futures, kernel.LANES)

    def start(self, futures: int, seed: int | None) -> tuple[Parameters, Equilibrium]:
        """Each future's parameters, and its own equilibrium under the last year's effort."""

        def compute() -> tuple[Parameters, Equilibrium]:
            drawn = Draws(self.settings, self.fishery, futures, seed).parameters()

            def settle(engine: type[Population], part: slice) -> Equilibrium:
                return equilibrium(self.biology, drawn.take(part), self.settings.effort, engine)

            return drawn, self.spread(settle, futures)

        return self._memo(("start", futures, seed), compute)

    def rules(self, scenario: Scenario, years: int) -> RegionalRules:
        moves = self.settings.fishing.effort_moves
        return RegionalRules.of(
            self, scenario, self.biology.effort_share, years, np.array(moves) if moves else None
        )

    def _effort_response(self) -> EffortResponse:
        best, start = self.start(len(_GRID), None)
        for doublings in range(12):
            efforts = _GRID * self.settings.effort * 4 * 2**doublings
            settled = equilibrium(self.biology, best, efforts)
            if settled.year.catch.sum(axis=0).argmax() < 0.75 * len(efforts):
                break
        days = efforts[:, None, None] * self.biology.effort_share.sum(axis=0)

        def harvest(years: list[Year]) -> Harvest:
            catch, value = np.array([(year.catch, year.value) for year in years]).transpose(
                1, 3, 0, 2
            )
            return Harvest(catch, value, days, days)

        rates = settled.year.catch_rates * self.fishery.units.weight_per_catch
        return EffortResponse(
            efforts=efforts,
            path=harvest(steady_path(self.biology, best, start, efforts, MOST_YEARS)),
            settled=harvest([settled.year]),
            depletion=settled.year.biomass / settled.unfished.biomass,
            catch_rate=np.tensordot(self.biology.effort_share, rates),
            catch_rates=np.moveaxis(rates, -1, 0),
            relative_price=_ratio(start.year.value[:, 0], start.year.catch[:, 0]),
        )

    def _status(self) -> Status:
        settings, units = self.settings, self.fishery.units
        best, now = self.start(len(_GRID), None)
        drawn = self.start(self.quick_futures, 1)[1]
        hypothesis = Hypothesis(float(now.year.biomass[0] / now.unfished.biomass[0]), None)
        catch = float(now.year.catch[:, 0].sum())
        if not catch:
            raise InputError(
                f"model.effort: the stock cannot last at {exact(settings.effort)} {units.effort}, "
                "so there is nowhere to start from. Check the effort and the catchability."
            )
        return Status(
            year=settings.year,
            effort=settings.effort,
            catch=catch,
            hypothesis=hypothesis,
            hypotheses=(hypothesis,),
            depletion_interval=None,
            past=Past(
                years=np.array([settings.year]),
                depletion=Band.of((drawn.year.biomass / drawn.unfished.biomass)[:, None]),
                catch=np.array([np.nan]),
                effort=np.array([settings.effort]),
                catch_rate=np.array([np.nan]),
            ),
            findings=(
                Finding(
                    "given",
                    "warning",
                    "This model runs from given estimates. Trynet has not fitted it, or checked "
                    "it against data.",
                    "Use it to compare options, not to forecast a season.",
                ),
            ),
            inputs=self._inputs(best, hypothesis),
            fitted=False,
        )

    def _inputs(self, best: Parameters, hypothesis: Hypothesis) -> tuple[Input, ...]:
        settings, fishery = self.settings, self.fishery
        size = f"{settings.lengths.count} lengths, two sexes and {len(fishery.regions)} regions"
        start = f"{percent(hypothesis.depletion)} of unfished: the level that lasts at"
        recruits = number(best.recruits[..., 0].sum() / 1e6, 2)
        rows = {
            "model": ("Stock model", size),
            "start": (
                f"Stock level in {settings.year}",
                f"{start} {exact(settings.effort)} {fishery.units.effort}",
            ),
            "recruitment": (
                "Recruitment",
                f"{recruits} million a year unfished; steepness {number(best.steepness[0], 2)}",
            ),
            "natural_mortality": (
                "Natural deaths",
                f"{exact(settings.natural_mortality.estimate)} a month",
            ),
            "growth": ("Growth and spawning", "By sex, season and latitude"),
            "selectivity": ("Sizes caught", "By region"),
            "moves": ("Movement of the stock", f"{len(settings.moves)} routes between regions"),
            "catchability": ("Catchability", "By region, with a yearly cycle"),
            "effort_pattern": ("Where and when boats fish", "By region and month"),
            "effort_moves": ("Where boats go when shut out", "To other regions, or home"),
            "grades": ("Price by size", "By weight" if settings.grades else "None"),
        }
        return tuple(Input(*texts, fishery.basis_of(key)) for key, texts in rows.items())


def _ratio(value: Floats, catch: Floats) -> Floats:
    return np.divide(value, catch, out=np.ones_like(value), where=catch > 0)


build = LengthRegionModel
