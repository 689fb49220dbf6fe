"""What the closed loop asks of an assessment. Only `status` and `draws` must be written."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any, Protocol

import numpy as np

from ..basics.arrays import MOST_YEARS, Floats, Indices
from ..basics.progress import Progress
from ..conditions import Conditions
from ..fishery import Basis
from ..levers import LeverValue
from ..management.curves import Curve
from ..management.observer import Refit
from ..management.quotas import QuotaPlan
from ..outcome import Outcome, Premises
from ..populations.population import Population
from ..scenario import Scenario
from ..simulation import Run
from ..stocks import StockFacts
from .evidence import Evidence, Study
from .status import Status

if TYPE_CHECKING:
    from ..operating_model import OperatingModel

# Makes every drawn stock, once for each entry. That is how hard its copy was fished in the last
# year, over the whole stock: zones are such copies.
Copies = Callable[[Floats], Population]


@dataclass(frozen=True)
class Outset:
    """What the levers start from. It is known sooner than the status, which may need draws."""

    effort: float  # in the last year fished
    highest_effort: float  # on record
    levers: Mapping[str, LeverValue] = field(default_factory=dict)
    creeps: Sequence[float] = ()  # in the past, in per cent a year: one for each hypothesis
    other_shapes: Sequence[str] = ()  # of production curve, with which it could be fitted
    states: Sequence[tuple[str, float]] = ()  # of nature, each with its share of the weight
    likeliest: int = 0  # the place of the one that managers go by
    basis: Mapping[str, Basis] = field(default_factory=dict)  # of those `levers` not assumed
    longest: float | None = None  # a length that hardly any animal reaches, where sizes are known
    stocks: tuple[StockFacts, ...] = ()  # where there are several


@dataclass(frozen=True)
class IndexRecord:
    """The index that rules read, by past year and for one year more. It is NaN in a gap."""

    name: str  # its column's, or blank for catch over effort
    given: Floats
    read: Floats  # in the same unit, at the last year's fishing power
    scale: float  # over the population's index

    @property
    def is_rescaled(self) -> bool:
        """To the fleet's catch rate, for a rule whose levels are stated so."""
        return bool(self.name) and not np.isclose(self.read, self.given, rtol=0.5).any()

    @property
    def unit(self) -> str:
        """That of its heading, as in `CPUE (kg/h)`. It is blank for the fleet's catch rate."""
        stated = re.search(r"\(([^()]{1,20})\)\s*$", self.name)
        if self.is_rescaled or not self.name:
            return ""
        return stated[1] if stated else "index units"

    def times(self, factor: float) -> "IndexRecord":
        return replace(self, read=self.read * factor, scale=self.scale * factor)


@dataclass(frozen=True)
class Sweep:
    """The constant efforts at which the long run is worked out."""

    top: Floats | None = None  # by stock; without it, one well past MSY is searched for
    steps: Floats = field(default_factory=lambda: np.linspace(0, 1, 61) ** 1.5)  # shares of it
    years: int = MOST_YEARS  # of the path from today's stock; nil where each year starts afresh
    in_one_period: Copies | None = None  # quicker, where the months do not matter
    one_at_a_time: bool = False  # so that large stocks stay in the processor's cache
    # (regions,): what today's catch fetches, over the fishery's price
    relative_price: Floats = field(default_factory=lambda: np.ones(1))
    f01_effort: float | None = None  # where the first of several species reaches F0.1
    forecast: float = 0.0  # of the season's stock, where the sweep holds for one season only
    msy_f: float | None = None  # the assessment's own Fmsy, or its proxy
    counts: tuple[str, ...] = ()  # what else the population counts at equilibrium


@dataclass(frozen=True)
class Batches:
    """For a population that gains from threads."""

    multiple: int  # as `in_batches` takes it
    population: Callable[[slice | Indices], Population]  # of those futures


@dataclass(frozen=True)
class Draws:
    """Stocks that an assessment finds plausible. Callables that take a number take the years."""

    population: Copies
    sweep: Callable[[Premises], Sweep] = lambda premises: Sweep()
    catch_rate_errors: Callable[[int], Floats] | None = None  # as `Conditions` holds them
    deviations: Callable[[int], Floats] | None = None  # in place of lognormal process error
    curve: Curve | None = None  # each stock's own, if it has a closed form
    as_fitted: "Draws | None" = None  # the fit's own stocks, if these have been calibrated
    batches: Batches | None = None
    level_error: float | None = None  # the SD of the log stock level, where a lever sets it
    # Where there are several stocks: their quotas, and the conditions with each one's own.
    quotas: "Callable[[OperatingModel, Conditions], tuple[QuotaPlan, Conditions]] | None" = None
    # Adds what only this population can say. It is also given each year's fishing power.
    describe: Callable[[Outcome, Run, Floats], Outcome] | None = None


class Assessment(Protocol):
    study: Callable[[Progress], Study] | None = None  # runs its slow checks, if it has any

    def status(self, optimum: int) -> Status:
        """The whole stock in the last year with data."""

    def draws(self, scenario: Scenario, count: int | None) -> Draws:
        """So many stocks, by the scenario's seed. With no count, the best estimate alone."""

    def outset(self) -> Outset:
        effort = self.status(1).effort
        return Outset(effort, effort)

    def check(self, scenario: Scenario) -> None:
        """Raises InputError for a value of its own levers that it cannot take."""
        return

    def prepare(self, progress: Progress) -> None:
        """Does any slow work behind `status`, saying how far it has got."""
        return

    def members(self) -> "Mapping[str, OperatingModel]":
        """By id, each of several stocks that has an assessment of its own."""
        return {}

    def evidence(self, optimum: int) -> Evidence | None:
        """The stock's past and its fit to the data, if it has either."""
        return None

    def fit_record(self, msy_level: Callable[[int], float]) -> dict[str, Any] | None:
        """Its estimates as plain data, if Trynet fitted it. Scripts depend on the keys.

        It is given the stock level at MSY under each hypothesis.
        """
        return None

    def index(self, status: Status) -> IndexRecord | None:
        """The fitted index that rules read. Without one, they read the record's own."""
        return None

    def refit(self, scenario: Scenario) -> Callable[[], Refit] | None:
        """What starts the refits of one run, if it can be run again in each future."""
        return None
