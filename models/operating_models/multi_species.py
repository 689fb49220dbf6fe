"""Several age-structured species, fished together by area (Stephenson and Dunk 1996)."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import cached_property

import numpy as np

from ..analyses.per_recruit.analysis import lifetime
from ..analyses.per_recruit.cohort import PerRecruit
from ..assessments.status import Finding, Hypothesis, Input, Status
from ..basics.arrays import MOST_YEARS, Floats, over
from ..basics.figures import exact, number
from ..basics.memo import Memo
from ..basics.ranges import spread
from ..economics.intervals import DRAWS, FEW_EFFORTS
from ..economics.reference import ReferencePoints, steady_state
from ..errors import InputError
from ..fishery import Fishery
from ..levers import LeverValue
from ..management.areas import area_levers
from ..management.fleet import Fleet, Habits
from ..operating_model import OperatingModel
from ..outcome import EffortResponse, Harvest, Outcome, Premises, SpeciesOutcome
from ..populations.population import Environment, Population
from ..populations.species.ages import AgedStock
from ..populations.species.population import Grounds, MixedPopulation, scores_for
from ..populations.species.settings import Settings
from ..scenario import Scenario
from ..simulation import Run, under_constant_efforts

_GRID = np.linspace(0, 1, 61)
_MOST_EFFORT = 3  # times the last year's, for the curves of catch and profit


class MultiSpeciesModel(OperatingModel):
    """Its "stock" is the weakest species: the one that ends with the lowest share of unfished."""

    fishes_by_area = True
    unused_levers = (
        *("trigger", "catch_cap", "cap_used_percent", "rule"),
        *("unseen_creep_percent", "hyperstability", "unreported_percent"),
        *("displaced_percent", "process_error", "optimum"),
    )
    settling_years = 25

    def __init__(self, fishery: Fishery, memo: Memo) -> None:
        super().__init__(fishery, memo)
        self.settings = settings = fishery.model.read_as(Settings)
        lists = [settings.effort, *(each.catch_rate for each in settings.species)]
        if any(len(each) != len(fishery.regions) for each in lists):
            raise InputError("Give model.effort and each catch_rate one value for each region.")
        if len({each.name for each in settings.species}) < len(settings.species):
            raise InputError("Two species share a name. Give each its own.")
        self._effort, self.highest_effort = np.array(settings.effort), sum(settings.effort)
        self.shares = np.full((1, len(self._effort)), 1 / len(self._effort))
        self._rates = np.array(lists[1:]) / fishery.units.weight_per_catch  # (species, areas)
        assessed = self._rates * [region.assessed for region in fishery.regions]
        if not (assessed @ self._effort).all():
            raise InputError("Give every species a catch rate in an assessed area that was fished.")
        self._last_f = np.array([each.fishing_mortality for each in settings.species])
        # F for each unit of effort in each area: as measured, and if all areas shared their fish.
        self._reach, self._reach_if_mixed = (
            rates * (self._last_f / (rates @ self._effort))[:, None]
            for rates in (assessed, self._rates)
        )
        price = fishery.costs.price if fishery.costs else 1.0
        self._worth = np.array([(each.price or price) / price for each in settings.species])
        self._grounds = self._grounds_of()
        self.stocks = memo(("stocks",), lambda: [AgedStock(each) for each in settings.species])

    def _grounds_of(self) -> Grounds:
        """Each species in the assessed areas, and then again in each area with fish of its own.

        There, F = last F × effort / (times × the last effort of the area that it is like).
        """
        ids, equivalent = self.fishery.region_ids, self.settings.equivalent
        efforts = {
            e.id: x for e, x in zip(self.fishery.regions, self._effort, strict=True) if e.assessed
        }
        if any(
            a not in ids or a in efforts or not efforts.get(e.like) for a, e in equivalent.items()
        ):
            raise InputError(
                "model.equivalent: name an area that is not assessed, and make it like an assessed "
                "one that was fished."
            )
        alone = [np.array(ids) == area for area in equivalent]
        reach = [
            np.outer(self._last_f, here) / (each.times * efforts[each.like])
            for here, each in zip(alone, equivalent.values(), strict=True)
        ]
        rates = np.vstack(
            [self._rates * ~np.isin(ids, [*equivalent]), *(self._rates * a for a in alone)]
        )
        reaches = np.vstack([self._reach, *reach])
        worth = rates * np.resize(self._worth, len(rates))[:, None]
        return Grounds(reaches, rates, worth, self._effort, (rates * (reaches > 0)) @ self._effort)

    def _population(self, scores: Floats) -> MixedPopulation:
        grounds = 1 + len(self.settings.equivalent)
        return MixedPopulation(self.stocks * grounds, self._grounds, np.tile(scores, (grounds, 1)))

    def defaults(self) -> Mapping[str, LeverValue]:
        efforts = dict(zip(self.fishery.region_ids, self.settings.effort, strict=True))
        return {**area_levers(efforts), "process_error": 0.0}

    def _scores(self, scenario: Scenario) -> Floats:
        names = (each.name for each in self.settings.species)
        return np.stack([scores_for(scenario.seed, n, scenario.futures) for n in names], axis=1)

    def populations(self, scenario: Scenario, years: int) -> Callable[[slice], Population]:
        return lambda part: self._population(self._scores(scenario))

    @cached_property
    def usual_split(self) -> Floats:
        return np.asarray(self._effort[None] / self._effort.sum())

    def _split(self, scenario: Scenario) -> Floats:
        return np.asarray(self.split(scenario)[0])

    def habits(self, scenario: Scenario) -> Habits:
        return replace(super().habits(scenario), roams=None)

    def _outcome(self, scenario: Scenario, run: Run, fleet: Fleet, power: Floats) -> Outcome:
        last, end = run.last.more, scenario.years - 1
        biomass, catch = (
            run.stock.more[name][: end + 1].transpose(2, 0, 1) for name in ("biomass", "catch")
        )
        count = len(self.stocks)
        depletion = biomass[..., :count] / last["unfished"][:count].T[:, None]
        weakest = np.median(depletion[:, -1], axis=0).argmin()
        effort = np.median(run.fished.effort[end], axis=1) * power[end]
        elsewhere = (self._grounds.reach @ effort).reshape(-1, count)[1:]
        scores = zip(self.stocks, self._scores(scenario)[0], strict=True)
        return replace(
            super()._outcome(scenario, run, fleet, power),
            biomass=biomass[..., weakest],
            unfished=last["unfished"][weakest],
            last_biomass=last["biomass"][weakest],
            species=SpeciesOutcome(
                names=tuple(each.name for each in self.settings.species),
                f=self._reach @ effort,
                f_if_mixed=self._reach_if_mixed @ effort,
                f01=np.array([stock.f01 for stock in self.stocks]).T,
                over=(run.stock.more["f"][end, :count] > [spread(s.f01, z) for s, z in scores]).T,
                depletion=depletion,
                catch=catch.reshape(*catch.shape[:2], -1, count).sum(axis=2),
                f_elsewhere=dict(zip(self.settings.equivalent, elsewhere, strict=True)),
            ),
        )

    def _response_key(self, scenario: Scenario) -> object:
        return self._split(scenario).round(12).tolist()

    def _effort_response(self, scenario: Scenario, premises: Premises) -> EffortResponse:
        """Its equilibrium comes once every animal alive today has gone."""
        split, scores, grid = self._split(scenario), np.zeros((3, len(self.stocks), 1)), _GRID
        if premises.draws:
            scores, grid = (
                self._scores(scenario.model_copy(update={"futures": DRAWS // 4})),
                FEW_EFFORTS,
            )
        efforts = np.repeat(grid * _MOST_EFFORT * self._effort.sum(), scores.shape[-1])
        days = np.outer(split, efforts)
        population = self._population(np.tile(scores, len(grid)))
        years = max(MOST_YEARS, *(each.max_age for each in self.settings.species))
        path = under_constant_efforts(population, days[None], premises, years)[0]
        population.begin_year(Environment(years, 1.0, premises.productivity))
        catch, value = population.would_catch(0, days)
        rates = population.catch_rate(0).T * self.fishery.units.weight_per_catch
        settled = population.end_year().more
        return EffortResponse(
            efforts=efforts,
            path=path,
            settled=Harvest.steady(catch, days, value),
            depletion=over(settled["biomass"], settled["unfished"])[: len(self.stocks)].min(axis=0),
            catch_rate=rates @ split,
            catch_rates=rates[:, None],
            relative_price=over(self._worth @ self._rates, self._rates.sum(axis=0)),
            stocks=scores.shape[-1],
        )

    def _reference_points(self, scenario: Scenario, trend: bool) -> ReferencePoints:
        response = self.effort_response(scenario, trend)
        pressure = max(self._reach @ self._split(scenario) / [s.f01[1] for s in self.stocks])
        pressure *= self.effort_response(scenario).efforts[-1] / response.efforts[-1]
        f01 = steady_state(response, 1 / pressure) if pressure * response.efforts[-1] >= 1 else None
        return replace(super()._reference_points(scenario, trend), f01=f01)

    def _status(self, optimum: int) -> Status:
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
            hypotheses=(hypothesis,),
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
            *(
                Input(
                    self.fishery.regions[self.fishery.region_ids.index(area)].name,
                    f"Has its own fish, and bears {exact(each.times)} times the effort of area "
                    f"{each.like} at the same F",
                    basis("equivalent"),
                )
                for area, each in self.settings.equivalent.items()
            ),
            Input("Recruitment", "The same every year", "assumed"),
        )


build = MultiSpeciesModel
