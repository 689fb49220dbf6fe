"""Which quota stops each fleet in the first year, and when."""

from collections import Counter
from typing import NamedTuple

from models.assessments.status import Status
from models.basics.figures import percent
from models.basics.language import listed, say, translated
from models.basics.months import month_name
from models.evaluation.chokes import month_of_stopping
from models.evaluation.performance import Performance
from models.fishery import Fishery
from models.stocks import StockFacts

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
            return say("no {stock} quota, so cannot fish", stock=called(self.stock))
        if self.stock:
            return say("stopped by {stock} in {month}", stock=called(self.stock), month=self.month)
        if self.share > _MORE_THAN_USUAL or self.is_cut:
            return say("{share} of the usual effort", share=percent(self.share))
        return say("can fish all year")


def stops_of(result: Performance, fishery: Fishery, status: Status) -> list[Stop]:
    names = [translated(each.name) for each in fishery.sectors] or [say("The fleet")]
    usual = status.effort * fishery.division.effort.sum(axis=1)
    stops = []
    for name, choke, effort in zip(names, result.chokes, usual.tolist(), strict=True):
        stop = Stop(name, choke.effort / effort, None, "")
        if (month := month_of_stopping(choke, effort, fishery)) and choke.first_year is not None:
            stock = result.stocks[choke.first_year].facts
            stop = stop._replace(stock=stock, month=month_name(month))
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
        if len(stops) > 1:
            return say("no quota stops any fleet early")
        return say("no quota stops the fleet early")
    (name, count), *others = chokes_in(stops)
    whom = say("{count} of the {total} fleets", count=count, total=len(stops))
    if len(stops) == 1:
        whom = say("the fleet")
    elif count == len(stops):
        whom = say("both fleets") if count == 2 else say("all {count} fleets", count=count)
    elif count == 1 and not others:
        whom = stopped[0].fleet
    # Translators: that stock's quota runs out. {fleets} is as "both fleets", a name or a number.
    said = [say("{stock} stops {fleets}", stock=name, fleets=whom)]
    if len(others) >= _MOST_NAMED:
        # Translators: {count} is a number of fleets.
        said.append(say("other stocks stop {count}", count=sum(number for _, number in others)))
    else:
        said += [say("{stock} stops {fleets}", stock=own, fleets=number) for own, number in others]
    first, last = stopped[0].month, stopped[-1].month
    if first == last:
        # Translators: {stops} is as "cod stops both fleets".
        return say("{stops} in {month}", stops=listed(said), month=first)
    return say("{stops}, between {first} and {last}", stops=listed(said), first=first, last=last)
