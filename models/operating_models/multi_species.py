"""Several age-structured species, fished together by area (Stephenson and Dunk 1996)."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np
from pydantic import ValidationError

from ..analyses.per_recruit.analysis import lifetime
from ..analyses.per_recruit.cohort import PerRecruit
from ..assessments.evidence import Progress
from ..assessments.status import Finding, Hypothesis, Input, Status
from ..basics.arrays import Flags, Floats
from ..basics.figures import exact, number
from ..basics.ranges import spread
from ..economics.reference import ReferencePoints, reference_points, steady_state
from ..errors import InputError, explain
from ..fishery import Fishery
from ..levers import LeverValue
from ..management.areas import area_levers, shared_out
from ..management.caps import check_effort_cap, yearly_growth
from ..operating_model import Memo, levers_for
from ..outcome import EffortResponse, Harvest, Outcome, SpeciesOutcome
from ..populations.species.ages import AgedStock, scores_for
from ..populations.species.settings import AreaScenario, Settings
from ..scenario import MOST_YEARS, Scenario

_UNUSED = {"closures", "trigger", "catch_cap", "cap_used_percent", "rule", "max_change_percent"}
_UNUSED |= {"displaced_percent", "process_error", "optimum"}
_SETTLING_YEARS = 15  # past the horizon, before a year is held for the NPV
_MOST_EFFORT = 3  # times the last year's, for the curves of catch and profit


class MultiSpeciesModel:
    """Its "stock" is the weakest species: the one that ends with the lowest share of unfished."""

    scenario_type: type[Scenario] = AreaScenario
    quick_futures = 1000
    study = forecaster = None

    def __init__(self, fishery: Fishery, memo: Memo) -> None:
        try:
            self.settings = settings = Settings.model_validate(fishery.model.settings)
        except ValidationError as error:
            raise InputError(f"model: {explain(error)}") from None
        lists = [settings.effort, *(each.catch_rate for each in settings.species)]
        if any(len(each) != len(fishery.regions) for each in lists):
            raise InputError("Give model.effort and each catch_rate one value for each region.")
        if len({each.name for each in settings.species}) < len(settings.species):
            raise InputError("Two species share a name. Give each its own.")
        self.fishery, self._memo = fishery, memo
        self._effort = np.array(settings.effort)
        self._rates = np.array(lists[1:]) / fishery.units.weight_per_catch  # (species, areas)
        assessed = self._rates * [region.assessed for region in fishery.regions]
        if not (assessed @ self._effort).all():
            raise InputError("Give every species a catch rate in an assessed area that was fished.")
        self._last_f = np.array([each.fishing_mortality for each in settings.species])
        self._last_catch = assessed @ self._effort
        # F for each unit of effort in each area: as measured, and if all areas shared their fish.
        self._reach, self._reach_if_mixed = (
            rates * (self._last_f / (rates @ self._effort))[:, None]
            for rates in (assessed, self._rates)
        )
        price = fishery.costs.price if fishery.costs else 1.0
        self._worth = np.array([(each.price or price) / price for each in settings.species])
        self.stocks = memo(("stocks",), lambda: [AgedStock(each) for each in settings.species])

    @property
    def levers(self) -> tuple[str, ...]:
        return tuple(n for n in levers_for(self.fishery, AreaScenario) if n not in _UNUSED)

    @property
    def in_season(self) -> Flags:
        return np.ones((len(self.fishery.season.months), len(self._effort)), dtype=bool)

    def defaults(self) -> Mapping[str, LeverValue]:
        efforts = dict(zip(self.fishery.region_ids, self.settings.effort, strict=True))
        return {**area_levers(efforts), "process_error": 0.0}

    def check(self, scenario: Scenario) -> None:
        check_effort_cap(scenario, self._effort.sum(), self.fishery.units.effort)

    def prepare(self, progress: Progress) -> None:
        """Nothing here is slow."""

    def evidence(self, scenario: Scenario) -> None:
        return None

    def simulate(self, scenario: Scenario, beyond_horizon: bool = True) -> Outcome:
        """F = last F × Σ rate × effort / that sum in the last year, over the assessed areas.

        Catch = effort × the area's catch rate × fishable biomass relative to the last year's.
        """
        assert isinstance(scenario, AreaScenario)
        horizon = scenario.years
        settled = min(max(horizon, scenario.phase_in_years) + _SETTLING_YEARS, MOST_YEARS)
        years = settled if beyond_horizon else horizon
        aim = np.array([*shared_out(scenario.effort_by_area, scenario.planned_effort).values()])
        to_go = np.maximum(1 - np.arange(1, years + 1) / max(scenario.phase_in_years, 1), 0)
        effort = aim + (self._effort - aim) * to_go[:, None]
        power = effort * yearly_growth(scenario.creep_percent, horizon, years)[:, None]
        fishing = np.vstack([self._last_f, power @ self._reach.T]).T
        relative, over, sizes = [], [], []
        for stock, path, landed in zip(self.stocks, fishing, self._last_catch, strict=True):
            scores = scores_for(scenario.seed, stock.species.name, scenario.futures)
            course, error = (
                stock.futures(path, scenario.seed, scenario.futures),
                np.exp(stock.species.fishing_cv * scores[1]),
            )
            plenty = (
                np.exp(stock.species.catch_rate_cv * scores[2])[:, None] / course.fishable[:, :1]
            )
            recruits = landed * plenty / (path[0] * error[:, None])
            relative.append(course.fishable[:, 1:] * plenty)
            sizes.append(recruits * np.hstack([course.unfished, course.biomass[:, : horizon + 1]]))
            over.append(path[horizon] * error > spread(stock.f01, scores[0]))
        abundance, biomass = np.stack(relative, axis=-1), np.stack(sizes, axis=-1)
        depletion = biomass[:, 2:] / biomass[:, :1]
        weakest = biomass[..., np.median(depletion[:, -1], axis=0).argmin()]
        harvest, shown = self._harvest(abundance, power, effort), abundance[:, :horizon]
        usual_rate = shown @ (self._rates @ self._effort) / self._effort.sum()
        fished = effort[:horizon].sum(axis=1)
        rate = np.divide(
            harvest.catch[:, :horizon].sum(axis=2), fished, out=usual_rate, where=fished > 0
        )
        return Outcome(
            years=self.settings.year + np.arange(1, horizon + 1),
            biomass=weakest[:, 2:],
            unfished=weakest[:, 0],
            last_biomass=weakest[:, 1],
            catch_rate=rate * self.fishery.units.weight_per_catch,
            harvest=harvest,
            closed=np.zeros((scenario.futures, horizon, 1, len(aim)), dtype=bool),
            planned_closed=self.in_season & (aim == 0),
            species=SpeciesOutcome(
                names=tuple(each.name for each in self.settings.species),
                f=fishing[:, horizon],
                f_if_mixed=self._reach_if_mixed @ power[horizon - 1],
                f01=np.array([stock.f01 for stock in self.stocks]).T,
                over=np.transpose(over),
                depletion=depletion,
                catch=shown * (power[:horizon] @ self._rates.T),
            ),
        )

    def _harvest(self, abundance: Floats, power: Floats, effort: Floats) -> Harvest:
        """`abundance` is (runs, years, species). The efforts broadcast to the catches."""
        flat, shape = abundance.reshape(-1, len(self.stocks)), (*abundance.shape[:2], -1)
        catch = (flat @ self._rates).reshape(shape) * power
        valued = (flat @ (self._rates * self._worth[:, None])).reshape(shape) * power
        planned = effort.reshape(-1, *effort.shape[-2:])
        return Harvest(catch, valued, np.broadcast_to(effort, catch.shape), planned)

    def _split(self, scenario: Scenario) -> Floats:
        """The last year's total effort, shared among the areas as the scenario shares its own."""
        efforts = shared_out(vars(scenario)["effort_by_area"], float(self._effort.sum()))
        return np.array([*efforts.values()]) if any(efforts.values()) else self._effort

    def effort_response(self, scenario: Scenario) -> EffortResponse:
        split = self._split(scenario)
        return self._memo(("response", split.tolist()), lambda: self._response(split))

    def _response(self, split: Floats) -> EffortResponse:
        scales = np.linspace(0, _MOST_EFFORT, 61)
        effort, years = scales[:, None, None] * split, max(MOST_YEARS, self._oldest + 1)
        relative, levels = [], []
        for stock, last, f in zip(self.stocks, self._last_f, self._reach @ split, strict=True):
            fishing = np.column_stack([np.full(61, last), np.tile(f * scales[:, None], years)])
            course = stock.course(np.full(61, stock.cohort.natural_mortality), fishing)
            relative.append(course.fishable[:, 1:] / course.fishable[:, :1])
            levels.append(course.biomass[:, -1] / course.unfished[:, 0])
        abundance = np.stack(relative, axis=-1)
        rates = abundance[:, -1] @ self._rates * self.fishery.units.weight_per_catch
        totals = self._rates.sum(axis=0)
        return EffortResponse(
            efforts=scales * self._effort.sum(),
            path=self._harvest(abundance[:, :MOST_YEARS], effort, effort),
            settled=self._harvest(abundance[:, -1:], effort, effort),
            depletion=np.min(levels, axis=0),
            catch_rate=rates @ split / split.sum(),
            catch_rates=rates[:, None],
            relative_price=self._worth @ self._rates / np.where(totals > 0, totals, np.inf),
        )

    @property
    def _oldest(self) -> int:
        return max(each.max_age for each in self.settings.species)

    def reference_points(self, scenario: Scenario) -> ReferencePoints:
        key = ("reference", self._split(scenario).tolist(), scenario.cost_levers())
        return self._memo(key, lambda: self._reference_points(scenario))

    def _reference_points(self, scenario: Scenario) -> ReferencePoints:
        response = self.effort_response(scenario)
        pressure = max(self._reach @ self._split(scenario) / [s.f01[1] for s in self.stocks])
        within_reach = pressure * _MOST_EFFORT >= 1
        f01 = steady_state(response, self._effort.sum() / pressure) if within_reach else None
        return replace(reference_points(response, self.fishery, scenario), f01=f01)

    def status(self, scenario: Scenario) -> Status:
        return self._memo(("status",), self._status)

    def _status(self) -> Status:
        levels = [
            float(np.divide(*lifetime(stock.cohort, np.array([f, 0])).biomass))
            for stock, f in zip(self.stocks, self._last_f, strict=True)
        ]
        hypothesis = Hypothesis(min(levels), None)
        unchecked = Finding(
            "data",
            "warning",
            "Recruitment is assumed steady, however low a species falls, and each is assumed to "
            f"have settled under the effort of {self.settings.year}.",
            "Decide by F against F0.1, and read stock levels and profit only as a guide.",
        )
        return Status(
            year=self.settings.year,
            effort=float(self._effort.sum()),
            catch=float((self._rates @ self._effort).sum()),
            hypothesis=hypothesis,
            hypotheses=(hypothesis,),
            depletion_interval=None,
            past=None,
            findings=(unchecked,),
            inputs=self._inputs(),
            fitted=False,
            subject="the weakest species",
            per_recruit=PerRecruit(cohorts=tuple(stock.cohort for stock in self.stocks)),
        )

    def _inputs(self) -> tuple[Input, ...]:
        basis, species = self.fishery.basis_of, self.settings.species

        def each(values: list[str]) -> str:
            if len(set(values)) == 1:
                return values[0]
            return "; ".join(f"{s.name} {v}" for s, v in zip(species, values, strict=True))

        given_k = all(one.k for one in species)
        return (
            Input("Fishing mortality (F)", each([number(f) for f in self._last_f]), basis("f")),
            Input(
                "Error in F", each([f"{one.fishing_cv:.0%}" for one in species]), basis("f_error")
            ),
            Input("F0.1", each([number(stock.f01[1], 2) for stock in self.stocks]), basis("f01")),
            Input(
                "Natural mortality",
                each([exact(one.natural_mortality[1]) for one in species]),
                basis("natural_mortality"),
            ),
            Input(
                "Growth rate" + ", set to meet F0.1" * (not given_k),
                each([number(stock.cohort.k, 2) for stock in self.stocks]),
                basis("growth") if given_k else "assumed",
            ),
            Input("Catch rates by area", "From the survey", basis("catch_rate")),
            Input(
                "Error in them", each([f"{one.catch_rate_cv:.0%}" for one in species]), "assumed"
            ),
            Input("Recruitment", "The same every year", "assumed"),
        )


build = MultiSpeciesModel
