"""The first year of a mixed fishery: what stops each fleet, when, and what that costs."""

from dataclasses import dataclass

import numpy as np

from ..basics.arrays import Floats, over
from ..basics.months import year_from
from ..economics.prices import prices_for
from ..economics.profit import accounts_for, sector_accounts
from ..fishery import Fishery
from ..levers import as_text
from ..mixed_levers import WAYS_OF_STOPPING
from ..operating_model import OperatingModel
from ..outcome import Outcome
from ..scenario import Scenario
from .by_stock import Choke

_A_LITTLE_MORE, _PLENTY = 1e-4, 1000  # of a quota
_ALL_YEAR = 0.995  # of its usual effort


def todays_efforts(model: OperatingModel) -> Floats:
    """By fleet, or one for a fishery that has none."""
    return np.asarray(model.outset.effort * model.fishery.division.effort.sum(axis=1))


def month_of_stopping(choke: Choke, todays_effort: float, fishery: Fishery) -> str | None:
    """In the first year, at its usual pace. None if no quota stops it before the year ends."""
    share, season = choke.effort / todays_effort, fishery.season
    if choke.first_year is None or share >= _ALL_YEAR:
        return None
    by_month = np.repeat(season.shares[:, 0], season.months_in_period) / season.months_in_period
    return year_from(season.first_month)[int(np.searchsorted(np.cumsum(by_month), share - 1e-9))]


def quota_text(model: OperatingModel, scenario: Scenario, quotas: Floats) -> str:
    """As the lever has it. They are by stock, and infinite for none."""
    levels = (as_text(float(each)) if each < np.inf else "none" for each in quotas)
    steps = zip(model.outset.stocks, levels, strict=True)
    return str(scenario.levers()["quota"].parse(",".join(f"{s.id}:{level}" for s, level in steps)))


def first_year(model: OperatingModel, scenario: Scenario, **levers: object) -> Outcome:
    return model.simulate(scenario.model_copy(update={"years": 1, **levers}), beyond_horizon=False)


@dataclass(frozen=True)
class Way:
    """The first year under one way of stopping. Each is by stock, in the middle future."""

    stop_at: str  # as the lever has it
    catch: Floats
    over_quota: Floats
    quota: Floats  # infinite for none


def way_of_stopping(model: OperatingModel, scenario: Scenario, stop_at: str) -> Way:
    stocks = first_year(model, scenario, stop_at=stop_at).stocks
    assert stocks
    figures = (stocks.catch, stocks.over_quota, stocks.quota)
    return Way(stop_at, *(np.median(each[:, 0], axis=0) for each in figures))


def ways_of_stopping(model: OperatingModel, scenario: Scenario) -> list[Way]:
    """The usual three, and then at each stock that has a quota."""
    usual = [way_of_stopping(model, scenario, each) for each in WAYS_OF_STOPPING]
    quotas = zip(model.outset.stocks, usual[0].quota, strict=True)
    return [*usual, *(way_of_stopping(model, scenario, s.id) for s, q in quotas if q < np.inf)]


def earnings(outcome: Outcome, fishery: Fishery, scenario: Scenario) -> Floats:
    """(fleets, futures, years): profit before fixed costs or, with none, the landings' value."""
    harvest, prices = outcome.harvest, prices_for(fishery, scenario, outcome.harvest_years)
    if not prices:
        by_region = [each.valued_catch for each in harvest.by_sector()]
    elif harvest.sectors:
        by_region = [each.profit_before_fixed for each in sector_accounts(harvest, prices)]
    else:
        by_region = [accounts_for(harvest, prices).profit_before_fixed]
    return np.array([each.sum(axis=2) for each in by_region])


def worth_of_more_quota(model: OperatingModel, scenario: Scenario) -> Floats:
    """(stocks, fleets): what one more unit of a fleet's own quota adds to its `earnings`.

    It is the first year's mean over the futures. It is NaN where the fleet holds none of it, and
    everywhere if there are no prices.
    """
    stocks = first_year(model, scenario).stocks
    assert stocks
    quotas, worth = np.median(stocks.quota[:, 0], axis=0), np.full(stocks.shares.shape, np.nan)
    if np.isnan(stocks.value).all():
        return worth

    def earned(amounts: Floats) -> Floats:
        outcome = first_year(model, scenario, quota=quota_text(model, scenario, amounts))
        return np.asarray(earnings(outcome, model.fishery, scenario).mean(axis=(1, 2)))

    before = earned(quotas)
    for at in np.flatnonzero(np.isfinite(quotas)):
        more = np.zeros(len(quotas))
        more[at] = quotas[at] or stocks.facts[at].last_catch
        step = _A_LITTLE_MORE * more
        worth[at] = over(earned(quotas + step) - before, step[at] * stocks.shares[at], np.nan)
        if (worth[at] > 0).any():  # a small fleet may meet its next quota before it has used one
            at_most = earned(quotas + _PLENTY * more) - before
            worth[at] = np.where(at_most > 0, np.minimum(worth[at], at_most), worth[at])
    return worth
