"""An outcome as one figure a future for each thing that a meeting cares about."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

import numpy as np

from ..assessments.status import Band
from ..basics.arrays import Floats, over
from ..basics.figures import SOLVERS_ROUNDING
from ..basics.language import noted
from ..economics.profit import value_of
from ..fishery import Fishery
from ..outcome import Outcome
from ..scenario import Scenario
from .measures import MEASURES, Kind, Projection, unplaced

EARLY_YEARS = 3
CLEAR_WIN = 0.7  # the share of futures that an option must win to be called ahead


@dataclass(frozen=True)
class Score:
    """`label` may name a field of the fishery's Units, the years {end} and {judged}, and the
    {level}, {limit} and {target} as a Yardstick tells them. Those that a hall or the paper's first
    page may show are `noted`.
    """

    label: str
    kind: Kind
    better: Literal[-1, 0, 1]  # when it is lower, neither, or higher


SCORES = {
    "pressure": Score(noted("Highest F, as a share of F0.1"), "share", -1),
    "over": Score("Some species over F0.1", "chance", -1),
    "pressure_if_mixed": Score("Highest F, if unassessed areas count", "share", -1),
    "pressure_elsewhere": Score("Highest F, if they have their own fish", "share", -1),
    # Translators: as in "Stock level in 2035".
    "stock": Score(noted("{level} in {judged}"), "share", 1),
    "risk": Score(noted("Under {limit} in {judged}"), "chance", -1),
    "risk_ever": Score("Under {limit} in any year", "chance", -1),
    "prob3": Score("Under {limit} in the worst year that counts", "chance", -1),
    "eggs": Score("Egg production in {end}", "share", 1),
    "egg_risk": Score("Eggs under their limit in {end}", "chance", -1),
    "rebuild": Score("Years to reach {target}", "years", -1),
    "rebuilt": Score("At {target} by the year that you set", "chance", 1),
    "catch": Score(noted("Catch, {catch} a year"), "amount", 1),
    "landings": Score(noted("Landings, {catch} a year"), "amount", 1),
    "value": Score(noted("Value of the landings, % of today's"), "amount", 1),
    "landed_value": Score(noted("Value of landings, a year"), "money", 1),
    "uncaught_value": Score(noted("Value of quota uncaught, a year"), "money", -1),
    "uncaught": Score(noted("Quota uncaught, {catch} a year"), "amount", -1),
    "over_quota": Score(noted("Caught over quota, {catch} a year"), "amount", -1),
    "discards": Score("Put back and dead, {catch} a year", "amount", -1),
    "swing": Score("Yearly swing in catch", "share", -1),
    "effort": Score("Effort, {effort} a year", "amount", 0),
    "catch_rate": Score("Catch rate, {catch_rate}", "amount", 1),
    "profit": Score(noted("Profit a year"), "money", 1),
    "profit_early": Score("Profit a year, first three", "money", 1),
    "profit_later": Score("Profit a year, later", "money", 1),
    "npv": Score(noted("Long-run value (NPV)"), "money", 1),
    "regret": Score("Lost a year, against perfect knowledge", "money", -1),
    "boats": Score(noted("Boats in {end}"), "amount", 0),
    "profit_per_boat": Score("Profit a boat, if spare boats leave", "money", 1),
    "closure": Score(noted("Years closed early"), "chance", -1),
    "short": Score(noted("Years quota not caught"), "chance", -1),
}


def score_named(name: str) -> Score:
    """Each measure that is not placed is scored by its mean over the years."""
    if name in SCORES:
        return SCORES[name]
    measure = MEASURES[name]
    label = f"{measure.label}, {measure.unit}" if measure.unit else measure.label
    if measure.kind == "share":  # its figures carry their own sign
        label = measure.label
    return Score(label, measure.kind, measure.better)


@dataclass(frozen=True)
class Scores:
    futures: dict[str, Floats]  # by measure; money ones are absent without costs

    def __getitem__(self, measure: str) -> float:
        """The mean of a chance, and the middle future of anything else."""
        if score_named(measure).kind == "chance":
            return float(self.futures[measure].mean())
        if score_named(measure).kind == "years":  # whole, and perhaps infinite
            return float(np.quantile(self.futures[measure], 0.5, method="higher"))
        return float(self.band(measure).median)

    def band(self, measure: str) -> Band:
        return Band.of(self.futures[measure])

    def beats(self, other: "Scores", measure: str) -> float:
        """The share of futures in which this does better. Both meet the same luck in each."""
        gap = score_named(measure).better * (self.futures[measure] - other.futures[measure])
        return float(np.mean(gap > 1e-9 * np.abs(other.futures[measure])))


def aim_of(fishery: Fishery, scenarios: Iterable[Scenario]) -> str:
    """What "beats" means, unless it is said. Animals that die when put back win nothing."""
    if fishery.costs:
        return "profit" if fishery.holds_every_stock else "npv"
    if fishery.has_stock_prices:
        return "landed_value"
    return "landings" if fishery.stocks or any(each.limits_sizes for each in scenarios) else "catch"


def scores_of(outcome: Outcome, fishery: Fishery, scenario: Scenario) -> Scores:
    """Yearly figures are means over the horizon.

    The swing is the mean change in catch from one year to the next, over the mean catch.
    """
    run = Projection(outcome, fishery, scenario)
    horizon = len(outcome.years)
    harvest = outcome.harvest
    level = outcome.depletion
    catch = run.total(harvest.catch)
    limit = scenario.limit_percent / 100
    changes = np.abs(np.diff(catch, axis=1)).sum(axis=1) / max(horizon - 1, 1)
    swing = over(changes, catch.mean(axis=1))
    futures = {
        "stock": level[:, outcome.judged],
        "risk": outcome.under(limit)[:, outcome.judged],
        "risk_ever": outcome.under(limit, ever=True)[:, -1],
        "rebuild": _years_to_target(outcome, scenario.target_percent / 100),
        "catch": catch.mean(axis=1),
        "swing": np.where(swing > SOLVERS_ROUNDING, swing, 0),  # a filled quota has none
        "effort": run.total(harvest.effort).mean(axis=1),
        "catch_rate": outcome.catch_rate.mean(axis=1),
        "closure": np.asarray(outcome.closed.any(axis=(2, 3))).mean(axis=1),
    }
    if outcome.unfished.ndim > 1:  # a stock that starts afresh each year has nothing to rebuild
        del futures["rebuild"]
    if "mean_size" in outcome.counted or fishery.stocks:  # so that any option may put some back
        futures["landings"] = run.total(harvest.landings).mean(axis=1)
        dead = futures["catch"] - futures["landings"]
        futures["discards"] = np.where(dead > SOLVERS_ROUNDING * futures["catch"], dead, 0)
    for key in ("value", "landed_value", "uncaught_value", "uncaught", "over_quota"):
        if (by_year := MEASURES[key].get(run)) is not None:
            futures[key] = by_year.mean(axis=1)
    if fishery.by_catch and outcome.short is not None:
        futures["short"] = outcome.short.mean(axis=1)
    if outcome.eggs is not None:
        futures["eggs"] = outcome.eggs[:, -1]
        futures["egg_risk"] = futures["eggs"] < scenario.egg_limit_percent / 100
    if mixed := outcome.species:
        del futures["closure"]
        futures["over"] = mixed.over.any(axis=1)
        futures["pressure"] = np.full(len(level), max(mixed.f / mixed.f01[1]))
        if not all(region.assessed for region in fishery.regions):
            futures["pressure_if_mixed"] = np.full(len(level), max(mixed.f_if_mixed / mixed.f01[1]))
        if mixed.f_elsewhere:
            highest = max(max(f / mixed.f01[1]) for f in mixed.f_elsewhere.values())
            futures["pressure_elsewhere"] = np.full(len(level), highest)
    if accounts := run.accounts:
        profit = run.total(accounts.profit)
        boats = np.broadcast_to(run.total(accounts.boats), profit.shape)
        futures |= {
            "profit": profit.mean(axis=1),
            "profit_early": profit[:, : min(EARLY_YEARS, horizon)].mean(axis=1),
            "npv": value_of(accounts, outcome, scenario),
        }
        if fishery.has_boats:
            futures["boats"] = boats[:, -1]
            futures["profit_per_boat"] = over(profit.sum(axis=1), boats.sum(axis=1))
        if (regret := MEASURES["regret"].get(run)) is not None:
            futures["regret"] = regret.mean(axis=1)
        if horizon > EARLY_YEARS:
            futures["profit_later"] = profit[:, EARLY_YEARS:horizon].mean(axis=1)
    scores = {name: futures[name].astype(float) for name in SCORES if name in futures}
    for measure in unplaced():
        by_year = measure.get(run)
        if by_year is not None and (known := ~np.isnan(by_year).all(axis=0)).any():
            scores[measure.key] = by_year[:, known].mean(axis=1)
    return Scores(scores)


def _years_to_target(outcome: Outcome, target: float) -> Floats:
    """The years until each percentile of the futures is at the target, and stays there.

    So the middle one is the year in which the chart's middle line arrives, and one good year in
    one future is no rebuilding. It is infinite for a percentile that ends under the target.
    """
    ranked = np.sort(np.column_stack([outcome.last_depletion, outcome.depletion]), axis=0)
    years_there = np.cumprod(ranked[:, ::-1] >= target, axis=1).sum(axis=1)
    return np.where(years_there > 0, ranked.shape[1] - years_there, np.inf)


def dominated(options: list[Scores], measures: tuple[str, ...]) -> list[bool]:
    """Whether another option is at least as good on each of these measures, and better on one."""
    good = np.array([[score_named(m).better * each[m] for m in measures] for each in options])
    return [bool(((good >= own).all(axis=1) & (good > own).any(axis=1)).any()) for own in good]
