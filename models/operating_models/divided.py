"""What lets a model that was fitted as one stock be projected by zone and by sector."""

from abc import abstractmethod
from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import cached_property

import numpy as np

from ..assessments.status import Input, Status
from ..basics.arrays import MOST_YEARS, Floats, over
from ..basics.figures import percent, rounded
from ..conditions import Conditions
from ..division import MOST_SECTORS, MOST_ZONES
from ..economics.intervals import DRAWS, FEW_EFFORTS
from ..errors import InputError
from ..levers import LeverValue
from ..management.areas import by_sector
from ..management.boats import boats_by_sector
from ..management.fleet import Fleet, Habits
from ..management.plan import sector_shares
from ..management.sectors import SharedStock
from ..operating_model import OperatingModel
from ..outcome import EffortResponse, Harvest, Outcome, Premises, Sectors
from ..populations.population import Environment, Population
from ..populations.zones import Mixable, ZonedPopulation
from ..scenario import Scenario
from ..simulation import Run, under_constant_efforts

MOST_ZONE_FUTURES = 100_000
_QUICK_ZONE_FUTURES = 3000
_EFFORTS = 61
_MOST_SETTLING_YEARS = 1000
_SETTLED = 2e-6  # a year's change in the stock, as a share of unfished


class DivisibleModel(OperatingModel):
    """With one zone and no sectors, none of this is used."""

    divisible = True
    months: Floats  # (periods, 1): each one's share of a year's effort
    response_periods = 1  # those in which its response to effort is worked out

    @abstractmethod
    def _one_stock(self, scenario: Scenario, copies: Floats) -> Mixable:
        """The scenario's futures, once for each of `copies`.

        Those are how hard each was fished in the last year, over the whole stock.
        """

    @abstractmethod
    def _settling(self, scenario: Scenario, draws: bool, copies: int) -> Mixable:
        """The best estimate, or else the draws behind an interval, this many times over."""

    @abstractmethod
    def _whole_response(self, scenario: Scenario, premises: Premises) -> EffortResponse: ...

    @property
    def _draws_for_intervals(self) -> int:
        return max(DRAWS // len(self.fishery.regions), DRAWS // 4)

    @property
    def _reach(self) -> float:
        """The managed fleet's catch rate, over the whole fishery's."""
        return self.fishery.division.managed_catch / self.fishery.division.managed_effort

    def _divide(self, months: Floats) -> None:
        fishery = self.fishery
        for kind, own, most in (
            ("zones", fishery.regions, MOST_ZONES),
            ("sectors", fishery.sectors, MOST_SECTORS),
        ):
            if len(own) > most:
                raise InputError(
                    f"There are {len(own)} {kind}, and the limit is {most}. Join the smallest."
                )
        self.months, self.shares = months, months * self.usual_split.sum(axis=0)
        self.quick_futures = min(self.quick_futures, _QUICK_ZONE_FUTURES // len(fishery.regions))

    @cached_property
    def usual_split(self) -> Floats:
        return self.fishery.division.usual

    def _defaults_at(self, effort: float) -> Mapping[str, LeverValue]:
        """`effort` is the whole fishery's."""
        share, mixing = self.fishery.division.managed_effort, self.fishery.model.mixing
        cap = effort if np.isclose(share, 1) else rounded(effort * share, 6)
        return {"effort_cap": cap} | ({"mixing": mixing} if "mixing" in self.levers else {})

    def check(self, scenario: Scenario) -> None:
        super().check(scenario)
        if scenario.futures > (most := MOST_ZONE_FUTURES // len(self.fishery.regions)):
            raise InputError(f"futures: with this many zones, use at most {most:,}.")

    def status(self, scenario: Scenario) -> Status:
        """Its effort and catch rates are those of the sectors under the caps."""
        status, fishery = super().status(scenario), self.fishery
        if not self.fishery.has_parts:
            return status
        effort, catch = fishery.division.managed_effort, fishery.division.managed_catch
        past = status.past
        if past and not fishery.division.managed.all():
            free = [each.name for each in fishery.sectors if not each.managed]
            shares = fishery.history.shares_without(free) if fishery.history else None
            efforts, catches = shares or (effort, catch)
            rate = past.catch_rate * catches / efforts
            past = replace(past, effort=past.effort * efforts, catch_rate=rate)
        inputs = (*status.inputs, *self._division_inputs())
        return replace(status, effort=status.effort * effort, past=past, inputs=inputs)

    def _division_inputs(self) -> list[Input]:
        fishery, division = self.fishery, self.fishery.division

        def listed(names: list[str], shares: Floats) -> str:
            return "; ".join(f"{n} {percent(s)}" for n, s in zip(names, shares, strict=True))

        zones = listed([each.name for each in fishery.regions], division.stock)
        names = [e.name + ", outside the caps," * (not e.managed) for e in fishery.sectors]
        sectors = names and listed(names, division.catch.sum(axis=1))
        same_level = "Each is taken to start at the whole stock's level"
        return [
            *[Input("Share of the stock", f"{zones}. {same_level}", "assumed")]
            * (len(fishery.regions) > 1),
            *[Input("Share of the last catch", str(sectors), fishery.basis_of("sectors"))]
            * bool(sectors),
        ]

    def habits(self, scenario: Scenario) -> Habits:
        """Boats that a trigger shuts out move to the other zones, as far as closures move them."""
        habits, usual = super().habits(scenario), self.usual_split.sum(axis=0)
        if len(usual) == 1:
            return habits
        others = usual * (1 - np.eye(len(usual)))
        moves = scenario.displaced_percent / 100 * over(others, others.sum(axis=1, keepdims=True))
        return replace(habits, moves=moves, is_one_ground=True)

    def populations(self, scenario: Scenario, years: int) -> Callable[[slice], Population]:
        division = self.fishery.division
        fished = division.catch.sum(axis=0) / division.stock
        return lambda part: self._zoned(self._one_stock(scenario, fished), scenario)

    def _zoned(self, copies: Mixable, scenario: Scenario) -> Population:
        shares = self.fishery.division.stock
        return (
            ZonedPopulation(copies, shares, scenario.mixing) if self.fishery.has_parts else copies
        )

    def _outside_effort(self, scenario: Scenario) -> Floats:
        """(sectors, zones), nil for those under the caps."""
        division = self.fishery.division
        levels = by_sector(scenario.effort_by_sector, self.fishery) * ~division.managed
        whole = self.status(scenario).effort / division.managed_effort
        return np.asarray(whole * division.effort * levels[:, None])

    def _shared(
        self, stock: Population, scenario: Scenario, shares: Floats, months: Floats
    ) -> SharedStock:
        """`shares` is (years, sectors, zones), and `months` is (years, periods, 1)."""
        reach = self.fishery.division.reach
        outside = (self._outside_effort(scenario) * reach).sum(axis=0) * months
        return SharedStock(stock, (shares * reach).sum(axis=1), outside, self._by_zone(scenario))

    def _by_zone(self, scenario: Scenario) -> Floats:
        split = self.split(scenario).sum(axis=0)
        return over(split, split.sum(keepdims=True), self.usual_split.sum(axis=0))

    def _as_fished(
        self, stock: Population, scenario: Scenario, fleet: Fleet, conditions: Conditions
    ) -> Population:
        """Creep is the same for every sector."""
        if not self.fishery.has_parts:
            return stock
        return self._shared(
            stock, scenario, fleet.by_sector, conditions.power[:, None] * self.months
        )

    def _with_sectors(
        self, managed: Harvest, outside: Floats, scenario: Scenario, shares: Floats, planned: Floats
    ) -> Harvest:
        """From the managed fleet's harvest, and the others' catch, to the whole."""
        if not self.fishery.sectors:
            return managed
        division, theirs = self.fishery.division, self._outside_effort(scenario)
        ours, taken = shares * division.reach, theirs * division.reach
        sectors = Sectors(
            managed=division.managed,
            outside_catch=outside,
            catch=over(ours, ours.sum(axis=1, keepdims=True)) + over(taken, taken.sum(axis=0)),
            effort=shares + theirs,
            planned=planned + theirs,
            boats=boats_by_sector(self.fishery) if self.fishery.costs else np.zeros(len(theirs)),
        )
        catch = managed.catch + outside
        return replace(managed, catch=catch, valued_catch=catch, sectors=sectors)

    def last_harvest(self, scenario: Scenario) -> Harvest:
        division, shares = (
            self.fishery.division,
            sector_shares(self.usual_split, self.usual_split)[None],
        )
        outside = self.status(scenario).catch * division.catch[~division.managed].sum(axis=0)
        managed = super().last_harvest(scenario)
        return self._with_sectors(managed, outside[None, None], scenario, shares, shares)

    def _outcome(self, scenario: Scenario, run: Run, fleet: Fleet, power: Floats) -> Outcome:
        outcome = super()._outcome(scenario, run, fleet, power)
        if not self.fishery.has_parts:
            return outcome
        levels, outside = (np.moveaxis(run.stock.more[n], -1, 0) for n in ("depletion", "outside"))
        shares = (fleet.by_sector, fleet.plan.by_sector)
        return replace(
            outcome,
            harvest=self._with_sectors(outcome.harvest, outside, scenario, *shares),
            zone_depletion=levels[:, : scenario.years].copy(),
        )

    def _response_key(self, scenario: Scenario) -> object:
        if not self.fishery.has_parts:
            return scenario.optimum
        spread = self.split(scenario).round(12).tolist()
        return scenario.optimum, scenario.mixing, scenario.effort_by_sector, spread

    def _effort_response(self, scenario: Scenario, premises: Premises) -> EffortResponse:
        """The managed effort rises in the scenario's pattern, while the other sectors' stays.

        Zones have no closed form, so each effort is fished until the stock stops changing.
        """
        if not self.fishery.has_parts:
            return self._whole_response(scenario, premises)
        key = ("whole response", scenario.optimum, scenario.effort_by_month, premises)
        whole = self._memo(key, lambda: self._whole_response(scenario, premises))
        zones, productivity = self._by_zone(scenario), premises.productivity
        shares = sector_shares(self.split(scenario), self.usual_split)[None]
        mean_reach = (shares * self.fishery.division.reach).sum(axis=(0, 1)) @ zones
        grid = FEW_EFFORTS if premises.draws else np.linspace(0, 1, _EFFORTS) ** 1.5
        efforts = np.outer(grid, whole.efforts[-whole.stocks :] / mean_reach).ravel()
        usual = pattern = np.ones((1, 1))
        if self.response_periods > 1:
            usual, pattern = self.months, self.pattern(scenario)
            pattern = over(pattern, pattern.sum(axis=0), usual)
        # Efforts are counted at the power that creep ends on, and the other sectors creep too.
        power = np.array(premises.creep)[:, None, None]
        copies = self._settling(scenario, premises.draws, len(grid) * len(zones))
        each_year = np.repeat(shares, len(power), axis=0)
        stock = self._shared(self._zoned(copies, scenario), scenario, each_year, power * usual)
        days, level = pattern[..., None] * np.outer(zones, efforts), np.zeros(1)
        rates = list[Floats]()
        path, censuses = under_constant_efforts(stock, days, premises)
        for year in range(MOST_YEARS, _MOST_SETTLING_YEARS):
            stock.begin_year(Environment(year, 1.0, productivity))
            catch, rates = np.zeros(days.shape[1:]), []
            for period, effort in enumerate(days):
                catch += stock.would_catch(period, effort).catch
                stock.take(period)
                rates.append(stock.catch_rate(period))
            last, before = stock.end_year(), level
            if (
                np.abs((level := last.biomass / last.unfished) - before).max()
                < _SETTLED * whole.stocks
            ):
                break
        outside = np.moveaxis(censuses.more["outside"], -1, 0)
        steady, per_catch = (
            Harvest.steady(catch, days.sum(axis=0)),
            self.fishery.units.weight_per_catch,
        )
        theirs = last.more["outside"].T[:, None]
        return EffortResponse(
            efforts=efforts,
            path=self._with_sectors(path, outside, scenario, shares, shares),
            settled=self._with_sectors(steady, theirs, scenario, shares, shares),
            depletion=level,
            catch_rate=last.index * per_catch,
            catch_rates=np.moveaxis(np.array(rates), -1, 0) * per_catch,
            stocks=whole.stocks,
        )
