"""95% intervals on MSY, MEY and their efforts (Courtney et al. 2014, 22.2.8).

Each draw of the stock is paired with a draw of the costs, and has reference points of its own.
"""

from dataclasses import replace
from typing import Any

import numpy as np

from ..basics.arrays import Floats
from ..basics.curves import interpolate
from ..fishery import Fishery
from ..outcome import EffortResponse, Harvest
from ..scenario import Scenario
from .prices import Prices, with_drawn_costs
from .reference import values_of_efforts

DRAWS = 400
FEW_EFFORTS = np.linspace(0, 1, 14) ** 1.5  # closer at low efforts, where profit peaks
_BETWEEN = np.linspace(0, 1, 400) ** 1.5
Intervals = dict[str, tuple[float, float]]


def stacked(by_effort: list[EffortResponse]) -> EffortResponse:
    """From one response of all the stocks for each effort."""

    def joined(parts: list[object], name: str) -> Floats:
        return np.concatenate([getattr(each, name) for each in parts])

    def harvest(name: str) -> Harvest:
        parts = [getattr(each, name) for each in by_effort]
        flows = ("catch", "valued_catch", "effort", "planned_effort")
        return replace(parts[0], **{flow: joined(parts, flow) for flow in flows})

    names = ("efforts", "depletion", "f", "catch_rate", "catch_rates")
    figures: dict[str, Any] = {name: joined([*by_effort], name) for name in names}
    return replace(by_effort[0], path=harvest("path"), settled=harvest("settled"), **figures)


def drawn_points(
    response: EffortResponse, fishery: Fishery, scenario: Scenario
) -> dict[str, Floats]:
    """Each stock's own, under the keys of `trynet reference`."""
    stocks = response.stocks

    def curves(values: Floats) -> Floats:
        return interpolate(FEW_EFFORTS, values.reshape(-1, stocks), _BETWEEN)

    def drawn(prices: Prices) -> Prices:
        seeded = scenario.model_copy(update={"futures": stocks, "seed": 1})
        return with_drawn_costs(prices, fishery, seeded, len(FEW_EFFORTS))

    catch, efforts = curves(response.settled.catch.sum(axis=(1, 2))), curves(response.efforts)
    aims = {"msy": catch if response.msy_f is None else -abs(curves(response.f) - response.msy_f)}
    if fishery.costs:
        values = values_of_efforts(response, fishery, scenario, drawn)
        aims |= {"mey": curves(values[0]), "mey_variable": curves(values[1])}
    found: dict[str, Floats] = {}
    for name, aim in aims.items():
        best = aim.argmax(axis=0), np.arange(stocks)
        found |= {name: np.maximum(catch[best], 0), f"effort_{name}": np.maximum(efforts[best], 0)}
    return found


def intervals_of(points: dict[str, Floats]) -> Intervals:
    ends = {name: np.quantile(each, [0.025, 0.975]) for name, each in points.items()}
    return {name: (float(low), float(high)) for name, (low, high) in ends.items()}
