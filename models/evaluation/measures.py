"""The results that a projection gives by year. Each is declared here once, for every output."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, partial
from operator import attrgetter
from typing import Literal

import numpy as np

from ..basics.arrays import Flags, Floats
from ..basics.figures import amount, money, percent
from ..basics.language import (
    noted,
    say,
)
from ..economics.prices import prices_for
from ..economics.profit import Accounts, accounts_for, accounts_of
from ..features import SIZED_BY_AGE, SIZES, YEARLY_STOCK
from ..fishery import Fishery
from ..outcome import Outcome
from ..scenario import Scenario

Kind = Literal["amount", "number", "share", "money", "chance", "years"]
_NOTHING = 1e-9  # of a catch
ByYear = Floats | Flags  # (futures, years)
_OF_UNFISHED = noted("share of unfished")


@dataclass(frozen=True)
class Projection:
    """An outcome, with the fishery and the levers that price and judge it."""

    outcome: Outcome
    fishery: Fishery
    scenario: Scenario

    @cached_property
    def accounts(self) -> Accounts | None:
        return accounts_of(self.outcome, self.fishery, self.scenario)

    def total(self, by_region: Floats) -> Floats:
        """In the years shown."""
        shown = by_region[:, : len(self.outcome.years)]
        return np.einsum("fyr->fy", shown)  # several times quicker than sum() over so short an axis


@dataclass(frozen=True)
class Measure:
    """A chance is given as the share of futures, and anything else as a band over them."""

    key: str  # in JSON, the DataFrame and the workbook
    label: str
    unit: str  # may name a field of the fishery's Units, as "{catch}"
    get: Callable[[Projection], ByYear | None]  # None where it does not apply
    kind: Kind = "number"
    about: str = ""
    needs: tuple[str, ...] = ()  # features, without which Explore leaves it out
    better: Literal[-1, 0, 1] = 0  # when it is lower, neither, or higher
    at_msy: tuple[str, str] | None = None  # its name there, and its field of a SteadyState
    # If so, screens place it themselves. Any other is given a chart on Explore, a column in the
    # terminal, and a row for its mean on Compare and in the paper.
    placed: bool = False


def _harvested(name: str, run: Projection) -> Floats:
    return run.total(getattr(run.outcome.harvest, name))


def _discards(run: Projection) -> Floats | None:
    return None if run.outcome.harvest.discards is None else _harvested("discards", run)


def _landings(run: Projection) -> Floats | None:
    return None if run.outcome.harvest.discards is None else _harvested("landings", run)


def _value(run: Projection) -> Floats | None:
    """Where no costs turn it into profit."""
    has_its_own = run.scenario.price_by_size and not run.fishery.costs
    return _harvested("valued_catch", run) if has_its_own else None


def _of_all_stocks(name: str, run: Projection) -> Floats | None:
    if not (run.fishery.stocks and run.outcome.stocks):
        return None
    by_stock = getattr(run.outcome.stocks, name)
    return None if np.isnan(by_stock).all() else np.nansum(by_stock, axis=2).round(6)


def _counted(name: str, run: Projection) -> Floats | None:
    return run.outcome.counted.get(name)


def _mean_size(run: Projection) -> Floats | None:
    """A year in which no future keeps anything has none."""
    if (sizes := _counted("mean_size", run)) is None:
        return None
    return np.where(_harvested("landings", run).max(axis=0) > _NOTHING, sizes, np.nan)


def _profit(run: Projection) -> Floats | None:
    return run.total(run.accounts.profit) if run.accounts else None


def _boats(run: Projection) -> Floats | None:
    return run.total(run.accounts.boats) if run.accounts and run.fishery.has_boats else None


def _regret(run: Projection) -> Floats | None:
    """The profit lost against managers who knew each season's stock."""
    perfect, outcome = run.outcome.with_perfect_knowledge, run.outcome
    prices = perfect and prices_for(run.fishery, run.scenario, outcome.harvest_years)
    if not (perfect and prices):
        return None
    best, made = (run.total(accounts_for(e, prices).profit) for e in (perfect, outcome.harvest))
    return np.maximum(best - made, 0)


def _short_of_eggs(run: Projection) -> Flags | None:
    eggs = run.outcome.eggs
    return None if eggs is None else eggs < run.scenario.egg_limit_percent / 100


def _placed(
    key: str, label: str, unit: str, kind: Kind, get: Callable[[Projection], ByYear | None]
) -> Measure:
    return Measure(key, label, unit, get, kind, placed=True)


def _chance(key: str, label: str, get: Callable[[Projection], ByYear | None]) -> Measure:
    return _placed(key, label, "chance", "chance", get)


_DECLARED = (
    _placed("biomass", "Stock", "{stock}", "amount", attrgetter("outcome.biomass")),
    _placed("depletion", "Stock level", _OF_UNFISHED, "share", attrgetter("outcome.depletion")),
    _placed("catch", "Catch", "{catch}", "amount", partial(_harvested, "catch")),
    _placed("landings", "Landings", "{catch}", "amount", _landings),
    _placed("discards", "Dead discards", "{catch}", "amount", _discards),
    _placed("value", "Value of the landings", "{catch} at today's mean price", "amount", _value),
    _placed("landed_value", "Value of landings", "", "money", partial(_of_all_stocks, "value")),
    *(
        _placed(key, label, unit, "amount" if unit else "money", partial(_of_all_stocks, key))
        for key, label, unit in (
            ("uncaught", "Quota left uncaught", "{catch}"),
            ("uncaught_value", "Value of the quota left uncaught", ""),
            ("over_quota", "Catch over quota", "{catch}"),
        )
    ),
    _placed("ofl", "Overfishing limit (OFL)", "{catch}", "amount", partial(_counted, "ofl")),
    _placed("recruits", "Recruits", "", "amount", partial(_counted, "recruits")),
    _placed("effort", "Effort", "{effort}", "amount", partial(_harvested, "effort")),
    _placed("catch_rate", "Catch rate", "{catch_rate}", "amount", attrgetter("outcome.catch_rate")),
    _placed("profit", "Profit", "", "money", _profit),
    _placed("boats", "Boats", "boats", "amount", _boats),
    _placed("eggs", "Egg production", _OF_UNFISHED, "share", attrgetter("outcome.eggs")),
    Measure(
        "f",
        noted("Fishing mortality (F)"),
        "",
        attrgetter("outcome.f"),
        about=noted(
            "How hard the stock is fished: the year's catch by all sectors, over its weight."
        ),
        needs=YEARLY_STOCK,
        at_msy=("Fmsy", "f"),
    ),
    Measure(
        "spr",
        noted("Spawning potential (SPR)"),
        _OF_UNFISHED,
        partial(_counted, "spr"),
        "share",
        about=noted(
            "What a young fish would spawn in its life if that year's fishing lasted, as a share "
            "of what it would with no fishing."
        ),
        needs=(SIZED_BY_AGE,),
        better=1,
    ),
    Measure(
        "mean_size",
        noted("Mean size kept"),
        "{length}",
        _mean_size,
        about=noted("The mean length of the animals that are kept."),
        needs=(SIZES,),
    ),
    _placed("regret", "Profit forgone", "", "money", _regret),
    _chance("p_closure", "Closure", lambda run: np.asarray(run.outcome.closed.any(axis=(2, 3)))),
    _chance(
        "p_below_limit",
        "Under the limit",
        lambda run: run.outcome.under(run.scenario.limit_percent / 100),
    ),
    _chance(
        "p_above_target",
        "At the target or over it",
        lambda run: ~run.outcome.under(run.scenario.target_percent / 100),
    ),
    _chance("p_short", "Catch limit not landed", attrgetter("outcome.short")),
    _chance("p_above_last_year", "More stock than today", lambda run: run.outcome.has_grown),
    _chance("p_below_egg_limit", "Eggs under their limit", _short_of_eggs),
)
MEASURES = {measure.key: measure for measure in _DECLARED}


def in_figures(value: float | None, kind: Kind, currency: str = "") -> str:
    if value is None or np.isnan(value):
        return say("none")
    if kind in ("share", "chance"):
        return percent(value)
    return money(value, currency) if kind == "money" else amount(value)


def unplaced() -> list[Measure]:
    return [measure for measure in MEASURES.values() if not measure.placed]
