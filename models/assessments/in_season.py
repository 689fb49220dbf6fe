"""Following a short season week by week, in terms that any model and any screen can share."""

from dataclasses import dataclass
from typing import Protocol

from ..basics.arrays import Floats
from ..economics.demand import Demand
from ..management.triggers import PastRates
from ..scenario import Scenario
from .status import Band


@dataclass(frozen=True)
class Weeks:
    """Each week's own catch and effort so far."""

    catch: Floats
    effort: Floats

    def __len__(self) -> int:
        return len(self.catch)


@dataclass(frozen=True)
class SeasonOutlook:
    forecast: float  # before the season
    stock: Band  # all that fishing without end would land, given the weeks so far
    forecast_stock: float  # the same, from the forecast alone
    catch_rate: Band  # by week, whether or not the season has closed by then
    trigger: float  # nil for none
    p_closed: Floats  # by the end of each week
    last_week: Band
    catch: Band
    profit: Band


@dataclass(frozen=True)
class Replay:
    """A past season, seen with only its first weeks, by a model fitted without that year."""

    known: Weeks
    actual: Weeks
    outlook: SeasonOutlook
    actual_last_week: int  # when the scenario's rules would have closed it
    actual_catch: float  # by then


@dataclass(frozen=True)
class TrackRecord:
    """How the ranges fared in replays."""

    seasons: int
    held: float  # the share of later weeks whose catch rate fell within the 80% range


@dataclass(frozen=True)
class Sensitivity:
    lever: str
    forecasts: list[float]
    mey: dict[str, list[float]]  # by the lever's value in words, and then by forecast


@dataclass(frozen=True)
class PastSeasons:
    sizes: Floats  # each one's potential catch: low, middle and high (95%)
    are_forecasts: bool  # made before each season, and not found from its own weeks
    weeks: tuple[Floats, Floats]  # the effort so far, and the share of the potential landed
    curve: tuple[Floats, Floats]  # the same, as fitted


@dataclass(frozen=True)
class SeasonProfit:
    """A past season beside its MEY, before fixed costs."""

    year: int
    potential: float
    mey: float
    catch: float
    mey_profit: float
    profit: float
    at_its_own_price: bool  # if not, the price curve's


@dataclass(frozen=True)
class SeasonAdvice:
    """What a forecast before each season tells managers, as (years, futures)."""

    catch_cap: Floats | None = None
    trigger: Floats | None = None  # in catch per effort


class Forecaster(Protocol):
    def check(self, scenario: Scenario) -> None: ...

    def advice(self, scenario: Scenario, years: int) -> SeasonAdvice: ...

    def past_catch_rates(self, scenario: Scenario) -> PastRates: ...

    @property
    def demand(self) -> Demand | None: ...

    def past_profits(self, scenario: Scenario) -> list[SeasonProfit]: ...

    def history(self) -> PastSeasons: ...

    @property
    def past_seasons(self) -> list[int]: ...

    def outlook(self, scenario: Scenario, weeks: Weeks) -> SeasonOutlook: ...

    def replay(self, scenario: Scenario, year: int, weeks_known: int) -> Replay: ...

    def track_record(self, scenario: Scenario) -> TrackRecord | None: ...

    def sensitivity(self, scenario: Scenario) -> list[Sensitivity]: ...
