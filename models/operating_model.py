"""An operating model: an assessment's draws of a population, with its fleet's habits.

Pages ask what a model can do, never which kind it is.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping
from copy import copy
from dataclasses import replace
from functools import cached_property, partial
from typing import NamedTuple, Self

import numpy as np

from .assessments.evidence import Evidence, Progress, Study
from .assessments.in_season import Forecaster
from .assessments.status import Status
from .basics.arrays import MOST_YEARS, Flags, Floats, Indices, over
from .basics.batches import in_batches, part_of
from .basics.figures import exact, tally
from .basics.memo import Memo
from .conditions import Conditions
from .economics.prices import prices_for
from .economics.reference import ReferencePoints, reference_points
from .errors import InputError
from .fishery import Fishery
from .levers import LeverValue
from .management.areas import (
    area_levers,
    area_text,
    by_area,
    only_known,
    sector_text,
    shared_out,
)
from .management.boats import after_buyback, boats_today
from .management.closures import closures_in
from .management.curves import Curve, SettledCurve
from .management.fleet import Fleet, Habits
from .management.months import pattern_in
from .management.observer import Observer, Refit
from .management.plan import Plan, share_fished, split_of, yearly_growth
from .management.procedure import Procedure
from .management.response import ResponsiveFleet
from .management.rules.rule import Limit, Seen
from .management.strategies import Managers
from .management.triggers import PastRates, Trigger, trigger_rates
from .outcome import EffortResponse, Harvest, Outcome, Premises
from .populations.population import Population
from .presets import build_scenario
from .scenario import Scenario
from .schedules import levels_of
from .simulation import Run, closed_loop

_MOST_EFFORT_RATIO = 20  # a cap past this many times the record is a slip of the keyboard


class Advice(NamedTuple):
    """What a forecast before each season tells managers, as (years, futures)."""

    catch_cap: Floats
    trigger: Floats | None  # in catch per effort; None where the trigger follows no forecast


class OperatingModel(ABC):
    scenario_type: type[Scenario] = Scenario
    unused_levers: tuple[str, ...] = ()
    quick_futures = 1000  # as many as it simulates in a blink, for a first look
    settling_years = MOST_YEARS  # simulated after the last change, for the NPV
    held_years = 1  # the last of those, whose mean is held
    divisible = False  # into zones and sectors, from a fit to the whole
    fishes_by_area = False  # its effort is set area by area, and not by a calendar
    shares: Floats  # (periods, regions) of the fleet's usual effort
    highest_effort: float  # on record
    months_matter = False  # when in the year it is fished changes what the stock can give
    counts_eggs = False
    opens_yearly = False  # its biomass is that at the start of the year
    refits = True  # if not, a noisy estimate stands in for each refit
    _own_rule: Callable[[Seen], Limit] | None = None
    _beliefs: "tuple[OperatingModel, int] | None" = None

    def __init__(self, fishery: Fishery, memo: Memo) -> None:
        self.fishery, self._memo = fishery, memo
        if fishery.sectors and not self.divisible:
            raise InputError(f"The {fishery.model.kind} model has no sectors. Remove [[sectors]].")

    @abstractmethod
    def defaults(self) -> Mapping[str, LeverValue]:
        """Lever values that follow from the data. The fishery's own come before them."""

    @abstractmethod
    def _status(self, optimum: int) -> Status: ...

    @abstractmethod
    def populations(self, scenario: Scenario, years: int) -> Callable[[slice], Population]:
        """What makes the population for any slice of the futures."""

    @abstractmethod
    def _effort_response(self, scenario: Scenario, premises: Premises) -> EffortResponse: ...

    def fitted_creeps(self) -> list[float]:
        """The past creep under each hypothesis, in per cent a year, where it was fitted."""
        return []

    @cached_property
    def implies(self) -> dict[str, dict[str, dict[str, LeverValue]]]:
        """Lever → choice → the usual values of other levers.

        Each hypothesis carries its own creep forward, unless the fishery states the future's.
        """
        creeps = [] if "creep_percent" in self.fishery.levers else self.fitted_creeps()
        by_optimum: dict[str, dict[str, LeverValue]] = {
            str(number): {"creep_percent": round(float(np.clip(creep, -10, 25)), 1) + 0.0}
            for number, creep in enumerate(creeps, start=1)
        }
        return ({"optimum": by_optimum} if creeps else {}) | self.fishery.implies

    def laid_over(
        self, below: Mapping[str, object], layer: Mapping[str, object]
    ) -> dict[str, object]:
        """A layer of settings, with the values that follow from them."""
        implied: dict[str, object] = {}
        for name in self.implies.keys() & layer.keys():
            implied |= self.implies[name].get(str(layer[name]).strip(), {})
        stated = self.scenario_type.laid_over(self.fishery, below, {**implied, **layer})
        if "effort_by_sector" in stated and self.fishery.sectors:
            stated["effort_by_sector"] = sector_text(str(stated["effort_by_sector"]), self.fishery)
        if "effort_by_area" in stated and "effort_by_area" in self.levers:
            return self._with_every_area(below, stated)
        return stated

    def _with_every_area(
        self, below: Mapping[str, object], stated: dict[str, object]
    ) -> dict[str, object]:
        """An area that is not named keeps its effort. The cap is their sum, unless it is set."""
        if str(stated["effort_by_area"]).strip().lower() in ("none", ""):
            return stated | {"effort_by_area": self.defaults().get("effort_by_area", "none")}
        named, before = by_area(str(stated["effort_by_area"])), below.get("effort_by_area", "none")
        only_known(named, self.fishery.region_ids, "area")
        cap = levels_of(Scenario.levers()["effort_cap"].parse(below["effort_cap"]))[-1]
        kept = shared_out(self.usual_areas if before == "none" else str(before), cap)
        levers = area_levers(kept | named)
        return {**levers, **stated, "effort_by_area": levers["effort_by_area"]}

    @cached_property
    def usual_split(self) -> Floats:
        """(sectors, regions): their shares of the effort cap, if no lever moves them."""
        return np.asarray(self.shares.sum(axis=0, keepdims=True))

    @property
    def usual_areas(self) -> str:
        return area_text(dict(zip(self.fishery.region_ids, self.usual_split.sum(0), strict=True)))

    def split(self, scenario: Scenario) -> Floats:
        return split_of(scenario, self.fishery, self.usual_split)

    def pattern(self, scenario: Scenario) -> Floats:
        """`shares`, once the months have been moved."""
        return pattern_in(scenario.effort_by_month, self.fishery, self.shares)

    def planned_effort(self, scenario: Scenario) -> float:
        """What the managed fleet fishes in the end, when nothing else stops it."""
        return scenario.planned_effort * share_fished(scenario, self.fishery)

    def under(self, scenario: Scenario, optimum: int) -> Scenario:
        """The same scenario under another hypothesis."""
        if optimum == scenario.optimum:
            return scenario
        return scenario.model_copy(update=self.laid_over(vars(scenario), {"optimum": optimum}))

    def observation_errors(self, scenario: Scenario, years: int) -> Floats:
        return np.zeros((years, 1, 1, 1))

    def habits(self, scenario: Scenario) -> Habits:
        groups = np.array([region.group for region in self.fishery.regions])
        roams = 1.0 * (groups[:, None] == groups) if len(groups) > 1 else None
        last_effort = self.status(scenario).effort * self.usual_split
        return Habits(self.pattern(scenario), self.split(scenario), last_effort, roams=roams)

    def advice(self, scenario: Scenario, years: int) -> Advice:
        return Advice(np.full((years, 1), np.inf), None)

    def batch_multiple(self, futures: int) -> int:
        """As `in_batches` takes it, for a population that gains from threads."""
        return 0

    def prepare(self, progress: Progress) -> None:  # noqa: B027
        """Do any slow work behind `status`, saying how far it has got."""

    def evidence(self, scenario: Scenario) -> Evidence | None:
        """The stock's past and its fit to the data, if it has either."""
        return None

    @property
    def study(self) -> Callable[[Progress], Study] | None:
        """What runs its slow checks, if it has any."""
        return None

    @property
    def forecaster(self) -> Forecaster | None:
        """What follows a season week by week, if it can."""
        return None

    @cached_property
    def levers(self) -> tuple[str, ...]:
        """Those that it honours, less any that need costs, regions or sectors that it lacks."""
        several = len(self.fishery.regions) > 1
        needs = {
            "effort_by_area": several or self.fishes_by_area,
            "effort_by_sector": bool(self.fishery.sectors),
            "effort_by_month": self.months_matter and len(self.fishery.season.months) > 1,
            "egg_limit_percent": self.counts_eggs,
            "mixing": several and self.divisible,
        }
        return tuple(
            name
            for name, lever in self.scenario_type.levers().items()
            if name not in self.unused_levers and (self.fishery.costs or not lever.needs_costs)
            if needs.get(name, lever.group != "strategy" or "rule" not in self.unused_levers)
        )

    @property
    def in_season(self) -> Flags:
        """(periods, regions): where there is any fishing to close."""
        shape = (len(self.fishery.season.months), len(self.fishery.regions))
        return np.broadcast_to(self.shares > 0, shape)

    @property
    def highest_cap(self) -> float:
        return _MOST_EFFORT_RATIO * self.highest_effort

    def check(self, scenario: Scenario) -> None:
        """Raises InputError for a lever value that this stock cannot take."""
        if (cap := max(levels_of(scenario.effort_cap))) > self.highest_cap:
            raise InputError(
                f"effort_cap: {exact(cap)} is far beyond anything in the record. "
                f"Use 0 to {exact(self.highest_cap)} {self.fishery.units.effort}."
            )
        for name, years in scenario.dates(self.fishery).items():
            for year in years:
                first, *_, last = self.years(scenario, MOST_YEARS - 1)
                if not first <= year <= last:
                    raise InputError(
                        f"{name}: {year} is outside the projection. "
                        f"Use a year from {first} to {last}."
                    )
        if scenario.buyback_boats and scenario.buyback_boats > (
            fleet := self.boats_today(scenario)
        ):
            raise InputError(
                f"buyback_boats: the fleet has only {tally(fleet)} boats. Buy at most {int(fleet)}."
            )
        if scenario.rule != "fixed":
            self.managers(scenario).check()
        self.pattern(scenario)
        calendars = closures_in(scenario.closures, self.fishery).values()
        if not self.closes_by_month and any((each != each[0]).any() for each in calendars):
            raise InputError(
                "closures: this fishery can close only for whole years. Write REGION:all@YEAR."
            )

    @property
    def closes_by_month(self) -> bool:
        return len(self.shares) > 1 and not self.fishery.season.weeks

    def years(self, scenario: Scenario, count: int) -> Indices:
        return self.status(scenario).year + np.arange(1, count + 1)

    @cached_property
    def _usual_effort(self) -> Floats:
        """By region, under the status quo."""
        today = build_scenario(self)
        return np.asarray(today.planned_effort * self.split(today).sum(axis=0))

    def boats_today(self, scenario: Scenario) -> float:
        return boats_today(scenario, self.fishery, self._usual_effort)

    def last_harvest(self, scenario: Scenario) -> Harvest:
        """The last year with data, as its books would show it."""
        status, split = self.status(scenario), self.usual_split.sum(axis=0)[:, None]
        division = self.fishery.division
        catch = status.catch * division.catch[division.managed].sum(axis=0)[:, None]
        last = Harvest.steady(catch, status.effort * split)
        return replace(
            last, boats=self.boats_today(scenario) * split.T if self.fishery.costs else None
        )

    def status(self, scenario: Scenario) -> Status:
        return self._memo(("status", scenario.optimum), lambda: self._status(scenario.optimum))

    def _response_key(self, scenario: Scenario) -> object:
        """All that `_effort_response` reads of a scenario."""
        return scenario.optimum

    def effort_response(
        self, scenario: Scenario, trend: bool = False, draws: bool = False
    ) -> EffortResponse:
        """In the sea that any schedule of productivity ends on.

        It is at the last year's fishing power or, with the `trend`, at that which creep leads to.
        """
        power = yearly_growth(scenario.creep_percent * trend, scenario.trend_years, MOST_YEARS)
        creep = tuple(dict.fromkeys(power.tolist()))
        premises = Premises(1 + scenario.final("productivity_percent") / 100, creep, draws)
        key = ("response", self._response_key(scenario), scenario.effort_by_month, premises)
        seeded = scenario.model_copy(update={"seed": 1}) if draws else scenario
        response = self._memo(key, lambda: self._effort_response(seeded, premises))
        return replace(response.at_power(power[-1]), with_trend=True) if trend else response

    def reference_points(self, scenario: Scenario, trend: bool = False) -> ReferencePoints:
        sea, costs = scenario.productivity_percent, scenario.cost_levers()
        rising = trend and (scenario.creep_percent, scenario.trend_years)
        stock = (self._response_key(scenario), scenario.effort_by_month)
        key = ("reference", stock, sea, costs, rising)
        return self._memo(key, lambda: self._reference_points(scenario, trend))

    def _reference_points(self, scenario: Scenario, trend: bool) -> ReferencePoints:
        return reference_points(self.effort_response(scenario, trend), self.fishery, scenario)

    def fitted_msy(self, optimum: int) -> tuple[float, float, float] | None:
        """Low, best and high (95%), if its assessment states them."""
        return None

    def settled_under(self, scenario: Scenario, days: Floats) -> Harvest:
        """Where `months_matter`: the equilibrium under efforts by (periods, regions, runs)."""
        raise NotImplementedError

    def past_catch_rates(self, scenario: Scenario) -> PastRates | None:
        """As the last year's fleet would have had them, if there is a record of effort."""
        return None

    def curve(self, scenario: Scenario) -> Curve:
        """The best estimate's."""
        return SettledCurve.of(self.effort_response(scenario.as_believed))

    def true_curve(self, scenario: Scenario) -> Curve:
        """Each future's own, where that can be had."""
        return self.curve(scenario)

    def index_record(self, scenario: Scenario) -> tuple[Floats, float]:
        """The index by past year, at the last year's fishing power, and its unit's scale."""
        status, scale = self.status(scenario), self.fishery.units.weight_per_catch
        if not status.past:
            return np.full(1, np.nan), scale
        creep = 1 + (status.hypothesis.creep_percent or 0) / 100
        return status.past.catch_rate * creep ** (status.year - status.past.years), scale

    def refitter(self, scenario: Scenario) -> Callable[[], Refit] | None:
        """What starts the refits of one run, if the assessment can be run again."""
        return None

    def other_shapes(self) -> dict[str, "OperatingModel"]:
        """The same fit with each other production curve."""
        return {}

    def with_rule(self, rule: Callable[[Seen], Limit]) -> Self:
        """The same model, managed by a function of your own in place of the scenario's rule."""
        if "rule" not in self.levers:
            raise InputError(f"The {self.fishery.model.kind} model takes no harvest rule.")
        twin = copy(self)
        twin._own_rule = rule
        return twin

    def managed_as(self, believed: "OperatingModel", optimum: int) -> Self:
        """The same truth, with rules and triggers set from another fit."""
        twin = copy(self)
        twin._beliefs, twin._own_rule = (believed, optimum), believed._own_rule
        return twin

    def managers(self, scenario: Scenario) -> Managers:
        model, optimum = self._beliefs or (self, scenario.optimum)
        believed = scenario.as_believed.model_copy(update={"optimum": optimum})
        return Managers(model, believed, self._own_rule)

    def management(
        self, scenario: Scenario, habits: Habits, advice: Advice
    ) -> tuple[Procedure, Trigger | None, Fleet]:
        """Managers know only the best estimates, so every future is run by the same rules."""
        fishery, status, managers = self.fishery, self.status(scenario), self.managers(scenario)
        years, last = (
            self.years(scenario, len(advice.catch_cap)),
            (habits.last_effort, status.catch * fishery.division.managed_catch),
        )
        usual_cap = levels_of(build_scenario(self).effort_cap)[0]
        plan = Plan.of(scenario, fishery, years, usual_cap, habits.split, last)
        boats = None
        if fishery.costs:
            plan, boats = after_buyback(plan, scenario, fishery, self._usual_effort)
        strategy = trigger = None
        if scenario.rule != "fixed" or self._own_rule:
            strategy = managers.strategy(lambda: self.true_curve(scenario))
        if scenario.trigger != "none":
            believed = partial(managers.model.reference_points, managers.scenario)
            rates = (
                trigger_rates(fishery, scenario, years, believed)
                if advice.trigger is None
                else advice.trigger[:, None, None]
            )
            trigger = Trigger(rates, scenario.reviewed(fishery.season), fishery.season.always_open)
        procedure = Procedure(
            effort_caps=plan.effort.sum(axis=1, keepdims=True),
            catch_caps=np.minimum(plan.catch[:, None], advice.catch_cap),
            strategy=strategy,
        )
        kind = ResponsiveFleet if scenario.fleet == "responsive" else Fleet
        fleet = kind(habits, plan, boats, fishery, scenario.displaced_percent / 100)
        if isinstance(fleet, ResponsiveFleet) and (prices := prices_for(fishery, scenario, years)):
            fleet.prices = prices
        return procedure, trigger, fleet

    def simulate(self, scenario: Scenario, beyond_horizon: bool = True) -> Outcome:
        """It is quicker without the years `beyond_horizon`, which only the NPV needs."""
        changing = scenario.changing_years(self.fishery, self.status(scenario).year)
        settled = min(self.settling_years + changing, MOST_YEARS)
        years = max(scenario.years, settled * beyond_horizon)
        procedure, trigger, fleet, conditions, stock = self._set_up(scenario, years)

        def run_of(part: slice) -> Run:
            own = part_of(conditions, part)
            return closed_loop(stock(part), procedure, trigger, copy(fleet), own)

        run = in_batches(run_of, scenario.futures, self.batch_multiple(scenario.futures))
        outcome = self._outcome(scenario, run, fleet, conditions.power)
        held = slice(settled - self.held_years, settled)
        return replace(outcome, held=held) if beyond_horizon else outcome

    def first_review(self, scenario: Scenario) -> tuple[Procedure, Seen]:
        """What the rule is given for the coming year, which is only the real record."""
        procedure, _, fleet, conditions, stock = self._set_up(scenario, 1)
        strategy = procedure.strategy
        assert strategy, "only a rule is reviewed"
        last, usual = stock(slice(None)).last, fleet.habits.shares
        observer = Observer(strategy.knowledge, last, conditions, usual)
        return procedure, observer.seen(0, strategy.in_force.catch)

    def _set_up(
        self, scenario: Scenario, years: int
    ) -> tuple[Procedure, Trigger | None, Fleet, Conditions, Callable[[slice], Population]]:
        habits, advice = self.habits(scenario), self.advice(scenario, years)
        procedure, trigger, fleet = self.management(scenario, habits, advice)
        observes = trigger or procedure.strategy
        errors = (
            self.observation_errors(scenario, years) if observes else np.zeros((years, 1, 1, 1))
        )
        conditions = self._conditions(scenario, years, errors)
        populations = self.populations(scenario, years)

        def stock(part: slice) -> Population:
            return self._as_fished(populations(part), scenario, fleet, conditions)

        return procedure, trigger, fleet, conditions, stock

    def _as_fished(
        self, stock: Population, scenario: Scenario, fleet: Fleet, conditions: Conditions
    ) -> Population:
        """The stock as the managed fleet meets it."""
        return stock

    def _conditions(self, scenario: Scenario, years: int, errors: Floats) -> Conditions:
        return Conditions.of(scenario, self.fishery, self.years(scenario, years), errors)

    def _outcome(self, scenario: Scenario, run: Run, fleet: Fleet, power: Floats) -> Outcome:
        status, fished, shown = self.status(scenario), run.fished, slice(scenario.years)
        open_rate = run.stock.index[shown] * power[shown]
        rate = over(fished.catch[shown].sum(axis=1), fished.effort[shown].sum(axis=1), open_rate)
        catch, value, effort, closed, active = (
            np.moveaxis(each, -1, 0) for each in vars(fished).values()
        )
        active = active[:1] if (active == 1).all() else active
        boats = fleet.boats.staying * active if fleet.boats else None
        idle = fleet.plan.closed[shown] | (self.in_season & ~fleet.means_to_fish[shown])
        return Outcome(
            years=self.years(scenario, scenario.years),
            biomass=run.stock.biomass[shown].T,
            unfished=run.last.unfished if status.carries_over else run.stock.unfished[shown].T,
            last_biomass=run.last.biomass,
            catch_rate=rate.T * self.fishery.units.weight_per_catch,
            harvest=Harvest(catch, value, effort, fleet.plan.effort * active, boats),
            closed=closed[:, shown],
            planned_closed=np.asarray(idle.all(axis=0)),
            planned_closed_by_year=idle,
            effort_without_room=fleet.without_room[shown],
            eggs=run.stock.more["eggs"][shown].T if self.counts_eggs else None,
            watched={name: each[shown].T for name, each in run.watched.items()},
        )
