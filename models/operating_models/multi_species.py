"""Several age-structured species, fished together by area (Stephenson and Dunk 1996)."""

from dataclasses import replace
from functools import cached_property, partial

import numpy as np

from ..analyses.per_recruit.analysis import lifetime
from ..analyses.per_recruit.cohort import PerRecruit
from ..assessments.assessment import Assessment, Draws, Outset, Sweep
from ..assessments.status import Finding, Hypothesis, Input, Status
from ..basics.arrays import MOST_YEARS, Floats, over
from ..basics.figures import exact, number
from ..basics.language import noted
from ..basics.memo import Memo
from ..basics.names import ids_of
from ..basics.ranges import spread
from ..conditions import Conditions
from ..economics.intervals import DRAWS
from ..errors import InputError
from ..features import CARRIES_OVER, FISHES_BY_AREA, STOCKS
from ..fishery import Fishery
from ..management.areas import area_levers
from ..management.fleet import Habits
from ..management.quotas import QuotaPlan
from ..operating_model import OperatingModel, Pace
from ..outcome import Outcome, Premises, SpeciesOutcome
from ..populations.mixed import Mix, MixedPopulation
from ..populations.species.ages import AgedStock
from ..populations.species.population import SteadySpecies, scores_for
from ..populations.species.settings import Settings
from ..projection import mixing
from ..projection.parts import split_of
from ..scenario import Scenario
from ..simulation import Run
from ..stocks import StockFacts

_STEPS = np.linspace(0, 1, 61)
_MOST_EFFORT = 3  # times the last year's, for the curves of catch and profit


def build(fishery: Fishery, memo: Memo) -> OperatingModel:
    assessment, areas = SeveralSpecies(fishery, memo), len(fishery.regions)
    habits = Habits(np.full((1, areas), 1 / areas), assessment.usual_split)
    pace = Pace(quick_futures=300, settling_years=25, interval_draws=DRAWS // 4)
    features = frozenset({CARRIES_OVER, FISHES_BY_AREA, STOCKS})
    return OperatingModel(fishery, assessment, habits, features, memo, pace)


class SeveralSpecies(Assessment):
    """Its "stock" is the weakest species: the one that ends with the lowest share of unfished."""

    def __init__(self, fishery: Fishery, memo: Memo) -> None:
        self.fishery = fishery
        self.settings = settings = fishery.model.read_as(Settings)
        lists = [settings.effort, *(each.catch_rate for each in settings.species)]
        if any(len(each) != len(fishery.regions) for each in lists):
            raise InputError("Give model.effort and each catch_rate one value for each region.")
        if len({each.name for each in settings.species}) < len(settings.species):
            raise InputError("Two species share a name. Give each its own.")
        self._effort = np.array(settings.effort)
        self._rates = np.array(lists[1:]) / fishery.units.weight_per_catch  # (species, areas)
        assessed = self._rates * [region.assessed for region in fishery.regions]
        if not (assessed @ self._effort).all():
            raise InputError("Give every species a catch rate in an assessed area that was fished.")
        self.usual_split = self._effort[None] / self._effort.sum()
        self._last_f = np.array([each.fishing_mortality for each in settings.species])
        # F for each unit of effort in each area: as measured, and if all areas shared their fish.
        self._reach, self._reach_if_mixed = (
            rates * (self._last_f / (rates @ self._effort))[:, None]
            for rates in (assessed, self._rates)
        )
        self._price = price = fishery.costs.price if fishery.costs else 1.0
        self._worth = np.array([(each.price or price) / price for each in settings.species])
        self._mix = self._mix_of()
        self.stocks = memo(("stocks",), lambda: [AgedStock(each) for each in settings.species])

    def _mix_of(self) -> Mix:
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
        price = np.full(len(ids), self._price * self.fishery.units.weight_per_catch)
        return Mix(
            reach=np.vstack([self._reach, *reach]),
            rates=rates,
            landed=np.ones(rates.shape),
            prices=np.outer(np.resize(self._worth, len(rates)), price),
            row_prices=price,
            usual_effort=self._effort,
            stocks=len(self._rates),
            rows_are_fleets=False,
        )

    @cached_property
    def _facts(self) -> tuple[StockFacts, ...]:
        names, usual = [each.name for each in self.settings.species], Scenario.model_fields
        aims = (usual["limit_percent"].default / 100, usual["target_percent"].default / 100)
        levels = (
            float(np.divide(*lifetime(stock.cohort, np.array([f, 0])).biomass))
            for stock, f in zip(self.stocks, self._last_f, strict=True)
        )
        catches = (self._rates @ self._effort).tolist()
        return tuple(
            StockFacts(own, name, catch, None, level, *aims)
            for own, name, catch, level in zip(
                ids_of(names, "stock"), names, catches, levels, strict=True
            )
        )

    def outset(self) -> Outset:
        efforts = dict(zip(self.fishery.region_ids, self.settings.effort, strict=True))
        total = float(self._effort.sum())
        return Outset(
            total, total, {**area_levers(efforts), "process_error": 0.0}, stocks=self._facts
        )

    def draws(self, scenario: Scenario, count: int | None) -> Draws:
        species, grounds = self.settings.species, 1 + len(self.settings.equivalent)
        scores = np.zeros((3, len(species), 1))
        if count:
            scores = np.stack([scores_for(scenario.seed, e.name, count) for e in species], axis=1)

        today, avoided = self._mix, mixing.avoided(scenario, self._facts)
        last_f, last_catch = np.array([today.reach, today.rates * (today.reach > 0)]) @ self._effort
        mix = today.avoiding(avoided)

        def population(copies: Floats) -> MixedPopulation:
            repeated = np.tile(scores, (grounds, len(copies)))
            member = SteadySpecies(self.stocks * grounds, last_f, last_catch, repeated)
            return MixedPopulation([member], mix, repeated.shape[-1])

        def quotas(model: OperatingModel, conditions: Conditions) -> tuple[QuotaPlan, Conditions]:
            none = np.full((len(conditions.deviations), len(species)), np.inf)
            return mixing.quota_plan(model, scenario, none, np.ones((len(species), 1))), conditions

        def sweep(premises: Premises) -> Sweep:
            """Its equilibrium comes once every animal alive today has gone."""
            split = split_of(scenario, self.fishery, self.usual_split)[0]
            pressure = max(
                mix.reach[: len(species)] @ split / [stock.f01[1] for stock in self.stocks]
            )
            return Sweep(
                top=np.array([_MOST_EFFORT * self._effort.sum()]),
                steps=_STEPS,
                years=max(MOST_YEARS, *(each.max_age for each in species)),
                relative_price=over(self._worth @ self._rates, self._rates.sum(axis=0)),
                f01_effort=1 / pressure if pressure else None,
                counts=mix.counted_at_equilibrium,
            )

        describe = partial(self._by_species, scores[0], 1 - avoided)
        return Draws(population, sweep, quotas=quotas, describe=describe)

    def _by_species(
        self, f01_scores: Floats, caught: Floats, outcome: Outcome, run: Run, power: Floats
    ) -> Outcome:
        """`caught` is the share of each that is not avoided."""
        has_prices = bool(self.fishery.costs)
        outcome = mixing.with_stocks(self._facts, None, has_prices, outcome, run, power)
        stocks, last, end = outcome.stocks, run.last.more, len(outcome.years) - 1
        assert stocks
        weakest = np.median(stocks.depletion[:, -1], axis=0).argmin()
        effort = np.median(run.fished.effort[end], axis=1) * power[end]
        f, *elsewhere = (self._mix.reach @ effort).reshape(-1, len(caught)) * caught
        f01 = [spread(stock.f01, z) for stock, z in zip(self.stocks, f01_scores, strict=True)]
        return replace(
            outcome,
            biomass=stocks.biomass[..., weakest],
            unfished=last["stocks unfished"][weakest],
            last_biomass=last["stocks biomass"][weakest],
            species=SpeciesOutcome(
                names=tuple(each.name for each in self._facts),
                f=f,
                f_if_mixed=self._reach_if_mixed @ effort * caught,
                f01=np.array([stock.f01 for stock in self.stocks]).T,
                over=stocks.f[:, end] > np.transpose(f01),
                depletion=stocks.depletion,
                catch=stocks.catch,
                f_elsewhere=dict(zip(self.settings.equivalent, elsewhere, strict=True)),
            ),
        )

    def status(self, optimum: int) -> Status:
        hypothesis = Hypothesis(min(each.level for each in self._facts), None)
        unchecked = Finding(
            "data",
            "warning",
            noted(
                "Recruitment is assumed steady, however low a species falls, and each is "
                "assumed to have settled under the effort of {year}.",
                year=self.settings.year,
            ),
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
            subject=noted("the weakest species"),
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
                "Growth rate" if given_k else "Growth rate, set to meet F0.1",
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
