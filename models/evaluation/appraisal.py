"""Everything that a screen says about one scenario."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property

from ..assessments.status import Status
from ..basics.arrays import Flags
from ..economics.reference import ReferencePoints
from ..fishery import Fishery
from ..scenario import Scenario
from .catch_lengths import CatchLengths
from .performance import Performance
from .statistics import Statistics
from .yardstick import Yardstick


@dataclass(frozen=True)
class Appraisal:
    fishery: Fishery
    scenario: Scenario
    performance: Performance
    find_statistics: Callable[[], Statistics]
    futures: int  # fewer than the scenario's, in a first look
    today: Scenario  # the fishery's own settings
    baseline: Scenario  # the status quo, in the same world
    baseline_performance: Performance
    status: Status
    in_season: Flags  # (periods, regions)
    reference: ReferencePoints
    extremes: tuple[Performance, ...]  # other options, whose range the chart axes allow for
    has_npv: bool = True  # not if the years beyond the horizon were left out
    boats_today: float | None = None  # None without costs
    payback_year: int | None = None  # of a buy-back, if it ever pays
    undisturbed: Performance | None = None  # without the scenario's shock or changed productivity
    states: Sequence[tuple[str, float]] = ()  # of nature, each with its share of the weight
    find_lengths: Callable[[], CatchLengths] | None = None  # where sizes are known
    longest: float | None = None  # that an animal grows
    counts_only_days: bool = False  # of a closure, whichever its months

    @cached_property
    def statistics(self) -> Statistics:
        return self.find_statistics()

    @property
    def yardstick(self) -> Yardstick:
        return Yardstick.of(self.status, self.scenario, self.baseline)

    @property
    def complete(self) -> bool:
        return self.has_npv and self.futures == self.scenario.futures

    shows_singles: bool = False

    @property
    def is_status_quo(self) -> bool:
        return self.scenario == self.baseline
