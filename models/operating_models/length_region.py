"""The length-and-region model as a stock model: run from given estimates, month by month."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import cached_property

import numpy as np

from ..assessments.evidence import Progress
from ..assessments.status import NOT_FITTED, Band, Hypothesis, Input, Past, Status
from ..basics.arrays import MOST_YEARS, Floats, over
from ..basics.batches import in_batches, part_of, tiled
from ..basics.figures import exact, number, percent
from ..basics.memo import Memo
from ..economics.intervals import DRAWS, FEW_EFFORTS, stacked
from ..errors import InputError
from ..fishery import Fishery
from ..levers import LeverValue
from ..management.fleet import Habits
from ..management.observation import period_errors
from ..operating_model import OperatingModel
from ..outcome import EffortResponse, Harvest, Premises
from ..populations.lengths.biology import Biology
from ..populations.lengths.equilibrium import Equilibrium, equilibrium
from ..populations.lengths.numbers import Numbers, PlainNumbers
from ..populations.lengths.parameters import Draws, Parameters
from ..populations.lengths.population import LengthPopulation
from ..populations.lengths.settings import Settings
from ..populations.population import Population
from ..scenario import Scenario
from ..simulation import under_constant_efforts

_GRID = np.linspace(0, 1, 41) ** 1.5  # closer at low efforts, where profit peaks
_LIFESPANS = 4  # that the path of a drawn stock is followed for


class LengthRegionModel(OperatingModel):
    unused_levers = ("optimum",)
    quick_futures = 64  # four of the kernel's blocks
    compiled = True  # if not, it runs in plain NumPy, which the kernel is checked against
    settling_years = 10
    months_matter = counts_eggs = True

    def __init__(self, fishery: Fishery, memo: Memo) -> None:
        super().__init__(fishery, memo)
        self.settings = fishery.model.read_as(Settings)
        self.settings.check_against(fishery)
        self.highest_effort = self.settings.effort

    @cached_property
    def biology(self) -> Biology:
        return Biology.of(self.settings, self.fishery)

    @property
    def shares(self) -> Floats:  # type: ignore[override]
        return self.biology.effort_share

    def defaults(self) -> Mapping[str, LeverValue]:
        return {"effort_cap": self.settings.effort}

    def prepare(self, progress: Progress) -> None:
        progress(0, "Finding where the stock starts")
        self.status(Scenario(effort_cap=self.settings.effort))

    def habits(self, scenario: Scenario) -> Habits:
        moves = self.settings.fishing.effort_moves
        return replace(super().habits(scenario), moves=np.array(moves) if moves else None)

    def observation_errors(self, scenario: Scenario, years: int) -> Floats:
        sigmas = np.full(self.shares.shape, self.settings.fishing.catch_rate_log_sd, np.float32)
        return period_errors(scenario, years, sigmas)  # type: ignore[arg-type]

    def _engine(self, futures: int) -> tuple[type[Numbers], int]:
        """More futures than a first look's are shared among the cores, in the kernel's blocks."""
        if not self.compiled:
            return PlainNumbers, 0
        from ..populations.lengths import kernel  # numba takes a second to import

        return kernel.CompiledNumbers, kernel.LANES * (futures > self.quick_futures)

    def batch_multiple(self, futures: int) -> int:
        return self._engine(futures)[1]

    def populations(self, scenario: Scenario, years: int) -> Callable[[slice], Population]:
        engine = self._engine(scenario.futures)[0]
        drawn, start = self.start(scenario.futures, scenario.seed)
        return lambda part: LengthPopulation(
            engine, self.biology, part_of(drawn, part), part_of(start, part)
        )

    def start(self, futures: int, seed: int | None) -> tuple[Parameters, Equilibrium]:
        """Each future's parameters, and its own equilibrium under the last year's effort."""

        def compute() -> tuple[Parameters, Equilibrium]:
            drawn = Draws(self.settings, self.fishery, futures, seed).parameters()
            engine, multiple = self._engine(futures)

            def settle(part: slice) -> Equilibrium:
                return equilibrium(self.biology, part_of(drawn, part), self.settings.effort, engine)

            return drawn, in_batches(settle, futures, multiple)

        return self._memo(("start", futures, seed), compute)

    def _effort_response(self, scenario: Scenario, premises: Premises) -> EffortResponse:
        if premises.draws:
            return self._drawn_response(scenario, premises)
        (best, start), pattern = self.start(len(_GRID), None), self.pattern(scenario)
        engine = self._engine(len(_GRID))[0]
        for doublings in range(12):
            efforts = _GRID * self.settings.effort * 4 * 2**doublings
            days = pattern[..., None] * efforts
            settled = equilibrium(self.biology, best, days, engine, premises.productivity)
            if settled.year.catch.sum(axis=0).argmax() < 0.75 * len(efforts):
                break
        return self._response(best, start, settled, days, premises, MOST_YEARS)

    def _drawn_response(self, scenario: Scenario, premises: Premises) -> EffortResponse:
        """One effort at a time, so that the stocks stay in the processor's cache."""
        best = self.effort_response(scenario)
        top = 2.5 * best.efforts[best.settled.catch.sum(axis=(1, 2)).argmax()]
        (drawn, start), engine = self.start(DRAWS // 2, scenario.seed), self._engine(DRAWS)[0]
        years = min(_LIFESPANS * self.biology.lifespan + len(premises.creep), MOST_YEARS)
        unfished, found = start.unfished, []
        for effort in FEW_EFFORTS * top:
            days = self.pattern(scenario)[..., None] * np.full(drawn.futures, effort)
            settled = equilibrium(
                self.biology, drawn, days, engine, premises.productivity, unfished
            )
            found.append(self._response(drawn, start, settled, days, premises, years))
        return stacked(found)

    def _response(
        self,
        stocks: Parameters,
        start: Equilibrium,
        settled: Equilibrium,
        days: Floats,
        premises: Premises,
        years: int,
    ) -> EffortResponse:
        population = LengthPopulation(self._engine(1)[0], self.biology, stocks, start)
        rates, efforts = (
            settled.year.catch_rates * self.fishery.units.weight_per_catch,
            days.sum((0, 1)),
        )
        pattern = over(days[..., -1], efforts[-1:], self.shares)
        return EffortResponse(
            efforts=efforts,
            path=under_constant_efforts(population, days, premises, years)[0],
            settled=Harvest.steady(settled.year.catch, days.sum(axis=0), settled.year.value),
            depletion=settled.year.biomass / settled.unfished.biomass,
            catch_rate=np.tensordot(pattern, rates),
            catch_rates=np.moveaxis(rates, -1, 0),
            relative_price=over(start.year.value[:, 0], start.year.catch[:, 0], 1.0),
        )

    def settled_under(self, scenario: Scenario, days: Floats) -> Harvest:
        (best, start), runs = self.start(1, None), days.shape[-1]
        sea, engine = 1 + scenario.final("productivity_percent") / 100, self._engine(1)[0]
        year = equilibrium(self.biology, tiled(best, runs), days, engine, sea, start.unfished).year
        return Harvest.steady(year.catch, days.sum(axis=0), year.value)

    def _status(self, optimum: int) -> Status:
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
            hypotheses=(hypothesis,),
            past=Past(
                years=np.array([settings.year]),
                depletion=Band.of((drawn.year.biomass / drawn.unfished.biomass)[:, None]),
                catch=np.array([np.nan]),
                effort=np.array([settings.effort]),
                catch_rate=np.array([np.nan]),
            ),
            findings=(NOT_FITTED,),
            inputs=self._inputs(best, hypothesis),
            fitted=False,
        )

    def _inputs(self, best: Parameters, hypothesis: Hypothesis) -> tuple[Input, ...]:
        settings, fishery = self.settings, self.fishery
        size = f"{settings.lengths.count} lengths, two sexes and {len(fishery.regions)} regions"
        start = f"{percent(hypothesis.depletion)} of unfished: the level that lasts at"
        recruits = number(best.recruits[..., 0].sum() / 1e6, 2)
        routes, has_cycle = (
            len(settings.moves),
            settings.fishing.catchability_amplitude.estimate != 0,
        )
        is_varied = bool(np.ptp(self.biology.growth, axis=(0, 2)).any())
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
            "growth": ("Growth and spawning", "By sex" + ", and by month or region" * is_varied),
            "selectivity": ("Sizes caught", "By region"),
            "moves": (
                "Movement of the stock",
                f"{routes} route{'s' * (routes != 1)} between regions",
            ),
            "catchability": ("Catchability", "By region" + ", with a yearly cycle" * has_cycle),
            "effort_pattern": ("Where and when boats fish", "By region and month"),
            "effort_moves": ("Where boats go when shut out", "To other regions, or home"),
            "grades": ("Price by size", "By weight" if settings.grades else "None"),
        }
        return tuple(Input(*texts, fishery.basis_of(key)) for key, texts in rows.items())


build = LengthRegionModel
