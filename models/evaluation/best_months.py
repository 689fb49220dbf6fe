"""The best months to fish (Courtney et al. 2014, 17.3.5).

As there, each region has a busiest month, each group of regions one strength from 0.1 to 1, and
every region keeps its share of the effort.
"""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from ..assessments.evidence import Progress, unwatched
from ..basics.arrays import Floats, over
from ..economics.long_run import LongRun
from ..economics.prices import prices_for
from ..economics.profit import accounts_for
from ..economics.reference import steady_state
from ..errors import InputError
from ..features import DIVISIBLE
from ..management.months import Peak, gathered, peaks_text
from ..operating_model import OperatingModel
from ..projection import equilibrium, parts, planning
from ..scenario import Scenario

STRENGTHS = (0.1, 1.0)
_TRIES = np.linspace(-1, 1, 15)
_SWEEPS = 5
Aim = Literal["msy", "mey", "plan"]


@dataclass(frozen=True)
class Gain:
    """A steady year under one pattern."""

    scenario: Scenario
    effort: float
    catch: float
    profit: float | None


def best_months(
    model: OperatingModel, scenario: Scenario, progress: Progress = unwatched
) -> dict[Aim, tuple[Gain, Gain]]:
    """The usual months beside the best: for MSY, for MEY, and at the plan's own effort.

    The last seeks profit, or catch where there are no costs. If no such pattern beats the usual
    months, they are the best.
    """
    if "effort_by_month" not in model.levers:
        raise InputError(
            "This fishery's model cannot tell which months are best. That needs a monthly model: "
            "delay-difference, or length-region."
        )
    usual, found = scenario.model_copy(update={"effort_by_month": "none"}), {}
    aims: list[Aim] = ["msy", "mey", "plan"] if model.fishery.costs else ["msy", "plan"]
    for done, aim in enumerate(aims):
        progress(done / len(aims), "Trying monthly patterns")
        before = after = _gain(model, usual, aim)
        if before.effort > 0:
            months = _searched(model, usual, aim, before.effort)
            after = _gain(model, usual.model_copy(update={"effort_by_month": months}), aim)
        measure = "catch" if aim == "msy" or before.profit is None else "profit"
        found[aim] = before, max(before, after, key=lambda each: getattr(each, measure))
    return found


def _gain(model: OperatingModel, scenario: Scenario, aim: Aim) -> Gain:
    response, points = model.effort_response(scenario), model.reference_points(scenario)
    planned = min(planning.planned_effort(model, scenario), float(response.efforts[-1]))
    effort = planned if aim == "plan" else getattr(points, aim).effort
    books = model.fishery.costs and LongRun(response, model.fishery, scenario).books(effort)
    catch = steady_state(response, effort).catch
    return Gain(scenario, effort, catch, float(books.profit) if books else None)


def _searched(model: OperatingModel, scenario: Scenario, aim: Aim, effort: float) -> str:
    """One coordinate at a time, each over a span that halves from sweep to sweep."""
    fishery = model.fishery
    prices = None if aim == "msy" else prices_for(fishery, scenario)
    split = parts.split(model, scenario).sum(axis=0)
    usual = over(model.habits.shares, model.habits.shares.sum(axis=0)) * split / split.sum()
    # Zones of one fitted stock share their seasons, so they share a pattern too.
    places = np.arange(len(split)) * (not model.has(DIVISIBLE))
    names = [region.group * (not model.has(DIVISIBLE)) for region in fishery.regions]
    groups = places.max() + 1 + np.unique(names, return_inverse=True)[1]

    def score(points: Floats) -> Floats:
        days = gathered(usual, fishery.season, points[places], points[groups]) * np.exp(points[-1])
        harvest = equilibrium.settled_under(model, scenario, days)
        return (accounts_for(harvest, prices).profit if prices else harvest.catch).sum(axis=(1, 2))

    count = (places.max() + 1, groups.max() - places.max(), 1)
    best = np.repeat([6.5, np.mean(STRENGTHS), np.log(effort)], count)
    spans = np.repeat([6, np.ptp(STRENGTHS), 0.5 * (aim != "plan")], count)
    for sweep in range(_SWEEPS):
        for at in np.flatnonzero(spans):
            points = np.repeat(best[:, None], len(_TRIES), axis=1)
            points[at] += _TRIES * spans[at] / 2 ** max(sweep - 1, 0)
            points[groups] = np.clip(points[groups], *STRENGTHS)
            best = points[:, score(points).argmax()]
    peaks = map(Peak, best[places].tolist(), best[groups].tolist())
    return peaks_text(dict(zip(fishery.region_ids, peaks, strict=True)))
