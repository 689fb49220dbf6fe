"""Which quota stops each fleet in the first year, and when."""

from collections import Counter
from typing import NamedTuple

from models.assessments.status import Status
from models.basics.figures import percent
from models.basics.months import FULL_NAMES
from models.evaluation.chokes import month_of_stopping
from models.evaluation.performance import Performance
from models.fishery import Fishery
from models.stocks import StockFacts

from .option import listed
from .stocks import called

_MOST_NAMED = 2  # fleets, or stocks, in one sentence
_MORE_THAN_USUAL = 1.05


class Stop(NamedTuple):
    """One fleet's. It has a stock and a month only if a quota ends its usual year early."""

    fleet: str
    share: float  # of its usual effort
    stock: StockFacts | None
    month: str

    @property
    def is_cut(self) -> bool:
        return self.share < 1 / _MORE_THAN_USUAL

    def __str__(self) -> str:
        if self.stock and not self.share:
            return f"no {called(self.stock)} quota, so cannot fish"
        if self.stock:
            return f"stopped by {called(self.stock)} in {self.month}"
        if self.share > _MORE_THAN_USUAL or self.is_cut:
            return f"{percent(self.share)} of the usual effort"
        return "can fish all year"


def stops_of(result: Performance, fishery: Fishery, status: Status) -> list[Stop]:
    names = [each.name for each in fishery.sectors] or ["The fleet"]
    usual = status.effort * fishery.division.effort.sum(axis=1)
    stops = []
    for name, choke, effort in zip(names, result.chokes, usual.tolist(), strict=True):
        stop = Stop(name, choke.effort / effort, None, "")
        if (month := month_of_stopping(choke, effort, fishery)) and choke.first_year is not None:
            stock = result.stocks[choke.first_year].facts
            stop = stop._replace(stock=stock, month=FULL_NAMES[month])
        stops.append(stop)
    return stops


def early(stops: list[Stop]) -> list[Stop]:
    """Those that a quota stops, the earliest first."""
    return sorted((each for each in stops if each.stock), key=lambda each: each.share)


def chokes_in(stops: list[Stop]) -> list[tuple[str, int]]:
    """Each stock that stops any, with how many. The most come first."""
    return Counter(called(each.stock) for each in early(stops) if each.stock).most_common()


def who_stops(stops: list[Stop]) -> str:
    """As in "cod stops all 3 fleets, from August to October"."""
    if not (stopped := early(stops)):
        return "no quota stops " + ("any fleet" if len(stops) > 1 else "the fleet") + " early"
    (name, count), *others = chokes_in(stops)
    whom = f"{count} of the {len(stops)} fleets"
    if len(stops) == 1:
        whom = "the fleet"
    elif count == len(stops):
        whom = "both fleets" if count == 2 else f"all {count} fleets"
    elif count == 1 and not others:
        whom = stopped[0].fleet
    rest = [f"{other} stops {number}" for other, number in others]
    if len(others) >= _MOST_NAMED:
        rest = [f"other stocks stop {sum(number for _, number in others)}"]
    first, last = stopped[0].month, stopped[-1].month
    when = f" in {first}" if first == last else f", between {first} and {last}"
    return listed([f"{name} stops {whom}", *rest]) + when
