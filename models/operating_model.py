"""The protocol that every stock model meets. Pages ask what a model can do, never what it is."""

from collections.abc import Callable, Mapping
from typing import Any, Protocol, TypeVar

from .assessments.evidence import Evidence, Progress, Study
from .assessments.in_season import Forecaster
from .assessments.status import Status
from .basics.arrays import Flags
from .economics.reference import ReferencePoints
from .fishery import Fishery
from .levers import LeverValue
from .outcome import EffortResponse, Outcome
from .scenario import Scenario

T = TypeVar("T")


class Memo(Protocol):
    """Keeps a model's costly results. Keys are tuples of plain values, unique within the model."""

    def __call__(self, key: tuple[object, ...], compute: Callable[[], T]) -> T: ...

    def about(self, subject: str) -> "Memo":
        """A memo for results that depend on `subject` alone, whatever else the fishery says."""


class InMemory:
    """The memo that a model has unless it is given one: it lasts as long as the model."""

    def __init__(self) -> None:
        self._results: dict[str, Any] = {}

    def __call__(self, key: tuple[object, ...], compute: Callable[[], T]) -> T:
        if repr(key) not in self._results:
            self._results[repr(key)] = compute()
        result: T = self._results[repr(key)]
        return result

    def about(self, subject: str) -> Memo:
        return self(("about", subject), InMemory)


class OperatingModel(Protocol):
    fishery: Fishery
    scenario_type: type[Scenario]
    quick_futures: int  # as many as it simulates in a blink, for a first look

    @property
    def levers(self) -> tuple[str, ...]:
        """The levers that it honours for this fishery."""

    @property
    def in_season(self) -> Flags:
        """(periods, regions): where there is any fishing to close."""

    def defaults(self) -> Mapping[str, LeverValue]:
        """Lever values that follow from the data. The fishery's own come before them."""

    def check(self, scenario: Scenario) -> None:
        """Raise InputError for a lever value that this stock cannot take."""

    def status(self, scenario: Scenario) -> Status: ...

    def prepare(self, progress: Progress) -> None:
        """Do the slow work behind `status`, saying how far it has got."""

    def evidence(self, scenario: Scenario) -> Evidence | None:
        """The stock's past and its fit to the data, if it has either."""

    @property
    def study(self) -> Callable[[Progress], Study] | None:
        """What runs its slow checks, if it has any."""

    @property
    def forecaster(self) -> Forecaster | None:
        """What follows a season week by week, if it can."""

    def simulate(self, scenario: Scenario, beyond_horizon: bool = True) -> Outcome:
        """It is quicker without the years `beyond_horizon`, which only the NPV needs."""

    def effort_response(self, scenario: Scenario) -> EffortResponse: ...

    def reference_points(self, scenario: Scenario) -> ReferencePoints: ...


def levers_for(fishery: Fishery, scenario_type: type[Scenario]) -> tuple[str, ...]:
    """Every lever, less the money ones where there are no costs."""
    return tuple(
        name
        for name, lever in scenario_type.levers().items()
        if fishery.costs or lever.group != "costs"
    )
