"""An operating model: a fishery, an assessment, a fleet's habits, and what they can do together.

It is data. The work is done by the functions of `projection/`, for which a few methods stand.
"""

from collections.abc import Callable
from copy import copy
from dataclasses import dataclass, field
from functools import cached_property
from importlib import import_module
from typing import TYPE_CHECKING, Self

import numpy as np

from . import features
from .assessments.assessment import Assessment, Outset
from .assessments.in_season import Forecaster
from .assessments.status import Status
from .basics.arrays import MOST_YEARS, Flags, Indices
from .basics.memo import Memo
from .economics.intervals import DRAWS
from .economics.reference import ReferencePoints
from .errors import InputError
from .fishery import Fishery
from .management.fleet import Habits
from .management.rules.rule import Limit, Seen
from .outcome import EffortResponse, Outcome
from .projection import equilibrium, parts, running
from .scenario import MOST_FUTURES, Scenario

_MOST_EFFORT_RATIO = 20  # a cap past this many times the record is a slip of the keyboard


@dataclass(frozen=True)
class Pace:
    """How much is simulated."""

    quick_futures: int = 1000  # as many as take about 0.1 s, for a first look
    settling_years: int = MOST_YEARS  # after the last change, for the NPV
    held_years: int = 1  # the last of those, whose mean is held
    interval_draws: int = DRAWS  # behind the intervals on MSY and MEY
    most_futures: int = MOST_FUTURES  # that the memory can hold


@dataclass(eq=False)
class OperatingModel:
    fishery: Fishery
    assessment: Assessment
    habits: Habits
    features: frozenset[str]
    memo: Memo
    pace: Pace = field(default_factory=Pace)
    scenario_type: type[Scenario] = Scenario
    forecaster: Forecaster | None = None  # follows a season week by week
    refits: bool = True  # if not, a noisy estimate stands in for each refit
    own_rule: Callable[[Seen], Limit] | None = None
    beliefs: "tuple[OperatingModel, int] | None" = None  # the fit and optimum that managers go by
    scenarios: dict[object, Scenario] = field(default_factory=dict, repr=False)  # of its presets
    _outset: Outset | None = field(default=None, init=False, repr=False)

    def __post_init__(self) -> None:
        fishery, several = self.fishery, len(self.fishery.regions) > 1
        if fishery.sectors and not self.features & {features.DIVISIBLE, features.SELECTIVE}:
            raise InputError(f"The {fishery.model.kind} model has no sectors. Remove [[sectors]].")
        if fishery.division.set_aside.any() and not self.has(features.SELECTIVE):
            raise InputError("Only an assessment by age can set a catch aside. Remove set_aside.")
        if fishery.by_catch and not self.has(*features.YEARLY_STOCK):
            raise InputError(
                f"The {fishery.model.kind} model has no one yearly catch to manage by. "
                "Remove managed_by."
            )
        from_data = {
            features.COSTS: fishery.costs,
            features.BOATS: fishery.has_boats,
            features.DAILY_COSTS: fishery.costs and fishery.costs.days_per_boat,
            features.AREAS: several or self.has(features.FISHES_BY_AREA),
            features.ZONES: several and self.has(features.DIVISIBLE),
            features.SECTORS: fishery.sectors,
            features.MEASURED_LENGTHS: self.has(features.SIZED_BY_AGE) and fishery.has_lengths,
        }
        self.features |= {name for name, is_there in from_data.items() if is_there}
        if len(fishery.season.months) == 1:
            self.features -= {features.MONTHS_MATTER}

    def has(self, *needs: str) -> bool:
        return self.features.issuperset(needs)

    @cached_property
    def levers(self) -> tuple[str, ...]:
        declared = self.scenario_type.levers()
        return tuple(name for name, lever in declared.items() if self.has(*lever.needs))

    @property
    def outset(self) -> Outset:
        # Not a cached_property, whose one lock would make every fishery wait for this one's fit.
        if self._outset is None:
            self._outset = self.assessment.outset()
        return self._outset

    @property
    def highest_cap(self) -> float:
        return _MOST_EFFORT_RATIO * self.outset.highest_effort

    @property
    def in_season(self) -> Flags:
        """(periods, regions): where there is any fishing to close."""
        shape = (len(self.fishery.season.months), len(self.fishery.regions))
        return np.broadcast_to(self.habits.shares > 0, shape)

    @property
    def closes_by_month(self) -> bool:
        return len(self.habits.shares) > 1 and not self.fishery.season.weeks

    @property
    def counts_only_days(self) -> bool:
        """Its months can be closed, but which of them makes no difference to the stock."""
        seasonal = {features.MONTHS_MATTER, features.SPAWNING_SEASON}
        return self.closes_by_month and not self.features & seasonal

    def status(self, scenario: Scenario) -> Status:
        optimum = scenario.optimum
        return self.memo(("status", optimum), lambda: parts.status_of(self, optimum))

    def years(self, scenario: Scenario, count: int) -> Indices:
        return self.status(scenario).year + np.arange(1, count + 1)

    def simulate(
        self, scenario: Scenario, beyond_horizon: bool = True, details: bool = True
    ) -> Outcome:
        return running.simulate(self, scenario, beyond_horizon, details)

    def effort_response(
        self, scenario: Scenario, trend: bool = False, draws: bool = False
    ) -> EffortResponse:
        return equilibrium.effort_response(self, scenario, trend, draws)

    def reference_points(self, scenario: Scenario, trend: bool = False) -> ReferencePoints:
        return equilibrium.reference_points_of(self, scenario, trend)

    def with_rule(self, rule: Callable[[Seen], Limit]) -> Self:
        """The same model, managed by a function of your own in place of the scenario's rule."""
        if "rule" not in self.levers:
            raise InputError(f"The {self.fishery.model.kind} model takes no harvest rule.")
        twin = copy(self)
        twin.own_rule = rule
        return twin

    def managed_as(self, believed: "OperatingModel", optimum: int) -> Self:
        """The same truth, with rules and triggers set from another fit."""
        twin = copy(self)
        twin.beliefs, twin.own_rule = (believed, optimum), believed.own_rule
        return twin

    if not TYPE_CHECKING:

        def __getattr__(self, name):
            """For programs that use an earlier release's names."""
            return import_module(".released", __package__).former(self, name)
