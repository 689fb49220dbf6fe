"""How much avoidance of the choke would make good what a cut costs in its first year."""

from dataclasses import dataclass
from functools import cache

import numpy as np

from ..basics.arrays import Floats
from ..basics.figures import SOLVERS_ROUNDING
from ..operating_model import OperatingModel
from ..presets import status_quo_beside
from ..projection.mixing import by_stock
from ..scenario import Scenario
from .by_stock import chief_choke, chokes_of
from .chokes import earnings, first_year

_STEP = 5  # per cent, between the first that are tried
_TRIFLE = 1e-3  # of the status quo's earnings: a smaller loss is none


@dataclass(frozen=True)
class Payment:
    """For one fleet, or for all. Earnings are the first year's, in the middle future."""

    usual: float  # the status quo's
    unavoided: float
    least: int | None  # per cent: nil if nothing is lost, and None if no avoidance would pay
    best: int  # that which earns most: to the nearest 5 if it is enough, and otherwise to 1
    at_best: float


@dataclass(frozen=True)
class PayingForACut:
    stock: int  # the place of the one that is avoided
    whole: Payment
    fleets: tuple[Payment, ...]
    curve: dict[int, float]  # the whole's earnings, by avoidance


def avoiding(model: OperatingModel, scenario: Scenario, stock: int, percent: int) -> Scenario:
    """It keeps any avoidance of the other stocks."""
    stocks = model.outset.stocks
    percents = by_stock(scenario, "avoidance", stocks) | {stock: str(percent)}
    text = ",".join(f"{stocks[at].id}:{each}" for at, each in percents.items() if float(each))
    return scenario.model_copy(update={"avoidance": scenario.levers()["avoidance"].parse(text)})


def paying_for_a_cut(model: OperatingModel, scenario: Scenario) -> PayingForACut | None:
    """None if no quota stops a fleet.

    More is not always better: once another quota stops a fleet, it only lands less of the choke.
    """
    usual = status_quo_beside(model, scenario)
    unavoided = first_year(model, scenario, avoidance=usual.avoidance)
    assert unavoided.stocks
    stock = chief_choke(chokes_of(unavoided.stocks, unavoided.harvest))
    if stock is None:
        return None

    def earned(own: Scenario) -> Floats:
        """The whole's, and then each fleet's."""
        by_fleet = earnings(first_year(model, own), model.fishery, own)[..., 0]
        return np.asarray(np.median([by_fleet.sum(axis=0), *by_fleet], axis=1))

    @cache
    def at(percent: int) -> Floats:
        return earned(avoiding(model, scenario, stock, percent))

    goals, steps = earned(usual), range(0, 101, _STEP)

    def payment(who: int) -> Payment:
        def earns(percent: int) -> float:
            return float(at(percent)[who])

        enough = goals[who] - SOLVERS_ROUNDING * abs(goals[who])
        best = max(steps, key=earns)
        if earns(best) < enough:  # the peak may lie between two steps
            best = max(range(max(best - _STEP + 1, 0), min(best + _STEP, 101)), key=earns)
        least = next((each for each in sorted({*steps, best}) if earns(each) >= enough), None)
        if earns(0) >= goals[who] - _TRIFLE * abs(goals[who]):
            least = 0
        while least and earns(least - 1) >= enough:
            least -= 1
        return Payment(float(goals[who]), earns(0), least, best, earns(best))

    whole, *fleets = map(payment, range(len(goals)))
    drawn = sorted({*steps, whole.best, whole.least or 0})
    return PayingForACut(stock, whole, tuple(fleets), {each: float(at(each)[0]) for each in drawn})
