"""The field's statistics for judging a harvest strategy. Each reads the true stock."""

from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

import numpy as np

from ..basics.arrays import Floats, over
from ..economics.profit import accounts_of
from ..management.curves import pressure
from ..outcome import Outcome
from ..projection import equilibrium
from ..scenario import Scenario
from .scores import EARLY_YEARS, Score

if TYPE_CHECKING:
    from ..operating_model import OperatingModel

STATISTICS = {
    "prob1": Score("Under the limit, in an average year (Prob1)", "chance", -1),
    "prob2": Score("Under the limit, ever (Prob2)", "chance", -1),
    "prob3": Score("Under the limit, in the worst year (Prob3)", "chance", -1),
    "green": Score("Healthy and not fished too hard (Kobe green)", "chance", 1),
    "stock": Score("Stock level at the end", "share", 1),
    "pressure": Score("Highest F, as a share of F0.1", "share", -1),
    "aav": Score("Yearly variation in catch (AAV)", "share", -1),
    "catch_short": Score("Catch, first three years", "amount", 1),
    "catch_long": Score("Catch, second half", "amount", 1),
    "profit_short": Score("Profit, first three years", "money", 1),
    "profit_long": Score("Profit, second half", "money", 1),
    "unreached": Score("Years in which the catch limit is not reached", "chance", 0),
    "failed_refits": Score("Refits that failed", "chance", -1),
}
QUADRANTS = ("green", "orange", "yellow", "red")
_AT_FMSY = 1 + 1e-4  # fishing at it, as nearly as the solver can, is not overfishing


@dataclass(frozen=True)
class Statistics:
    figures: dict[str, float]  # those that the fishery has
    p_below_limit: Floats  # by year
    kobe: Floats | None  # (quadrants, years); None without an MSY


def variation(catch: Floats) -> Floats:
    """AAV = Σ |C[y] − C[y−1]| / Σ C[y], from the second year on. Years are the last axis."""
    return over(np.abs(np.diff(catch)).sum(axis=-1), catch[..., 1:].sum(axis=-1))


def statistics_of(model: "OperatingModel", scenario: Scenario, outcome: Outcome) -> Statistics:
    """Catch and profit are the middle future's yearly mean."""
    horizon, limit = len(outcome.years), scenario.limit_percent / 100
    catch, below = outcome.harvest.catch[:, :horizon].sum(axis=2), outcome.under(limit).mean(axis=0)
    figures = {
        "prob1": below.mean(),
        "prob2": outcome.under(limit, ever=True)[:, -1].mean(),
        "prob3": below.max(),
        "stock": np.median(outcome.depletion[:, outcome.judged]),
        "aav": np.median(variation(catch)),
    }
    flows, kobe = {"catch": catch}, None
    shown = replace(outcome, harvest=outcome.harvest.first(horizon))
    if accounts := accounts_of(shown, model.fishery, scenario):
        flows["profit"] = accounts.profit.sum(axis=2)
    for name, values in flows.items():
        figures[f"{name}_short"] = np.median(values[:, :EARLY_YEARS].mean(axis=1))
        figures[f"{name}_long"] = np.median(values[:, horizon // 2 :].mean(axis=1))
    if model.status(scenario).has_msy:
        kobe = _kobe(model, scenario, outcome, catch.T)
        figures["green"] = kobe[0].mean()
    if outcome.species:
        figures["pressure"] = max(outcome.species.f / outcome.species.f01[1])
    limits = outcome.watched.get("catch")
    if outcome.short is not None and limits is not None and np.isfinite(limits).any():
        figures["unreached"] = outcome.short.mean()
    if (refits := outcome.watched.get("refits")) is not None and refits.any():
        figures["failed_refits"] = outcome.watched["failed"].sum() / refits.sum()
    return Statistics({n: float(figures[n]) for n in STATISTICS if n in figures}, below, kobe)


def _kobe(model: "OperatingModel", scenario: Scenario, outcome: Outcome, catch: Floats) -> Floats:
    """Green has B > Bmsy and F < Fmsy; orange only the first; yellow only the second.

    Fmsy moves in proportion to the sea's productivity, unless it is an assessment's own.
    """
    curve, level = equilibrium.true_curve(model, scenario), outcome.depletion.T
    sea = 1 + scenario.by_year("productivity_percent", model.fishery, outcome.years)[:, None] / 100
    if (own := model.status(scenario).benchmarks) and outcome.f is not None:
        is_low, is_heavy = level <= own.kobe_level[1], own.fmsy * _AT_FMSY < outcome.f.T
    else:
        if np.ndim(curve.msy_level) == 0:  # a best estimate's, for stocks of every size
            catch = catch * np.median(outcome.unfished) / outcome.unfished
        taken = catch * (1 + scenario.unreported_percent / 100)
        is_low, is_heavy = level <= curve.msy_level, pressure(curve, taken, level) >= sea
    return np.array([(2 * is_low + is_heavy == at).mean(axis=1) for at in range(len(QUADRANTS))])
