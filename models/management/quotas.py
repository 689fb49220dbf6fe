"""A quota for each stock, and the effort at which each fleet stops."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Literal, NamedTuple

import numpy as np

from ..basics.arrays import Flags, Floats, Indices, over
from ..populations.mixed import MixedPopulation, OneStock

if TYPE_CHECKING:
    from ..populations.population import Census
    from .procedure import Reviews

StopAt = Literal["first", "last", "never"] | int  # or the place of a stock
NO_CHOKE = -1
_CLOSE_ENOUGH, _MOST_ROUNDS = 1e-7, 100


@dataclass(frozen=True)
class Quotas:
    """One year's. A holder is a fleet, or the whole of a fishery that has none."""

    amounts: Floats  # (stocks, futures or 1); infinite where there is none
    shares: Floats  # (stocks, holders)
    stop_at: StopAt
    most: Floats  # (holders,): the effort that each could fish, over its usual
    fished: Floats | float = 1.0  # implementation error: what is fished, over what is allowed

    def times(self, factor: Floats) -> "Quotas":
        return replace(self, fished=self.fished * factor)


class Stopping(NamedTuple):
    """Each is (holders, futures)."""

    effort: Floats
    choke: Indices  # the stock whose quota stopped it, or NO_CHOKE
    allowed: Callable[[], Floats]  # with the stocks first: the effort that each quota allows


def stopping(
    quotas: Quotas, population: MixedPopulation, per_unit: Floats, usual: Floats, ceiling: Floats
) -> Stopping:
    """A quota allows a holder the effort quota × its share / its catch for a unit of effort.

    That catch falls as all of them fish harder, so the efforts are found again until they hold.
    `per_unit` is (rows, holders): where a unit of each one's effort is fished. A holder that no
    quota concerns fishes its `usual` effort, and none passes its `ceiling`.
    """
    mix, stop_at = population.catching, quotas.stop_at
    rates = mix.rates @ per_unit
    catches: Flags = mix.by_stock(rates) > 0

    def allowed_by(stock: int, abundance: Floats) -> Floats:
        """NaN where the holder does not catch it."""
        own = slice(stock, None, mix.stocks)
        amounts, shares = quotas.amounts[stock], quotas.shares[stock, :, None]
        held = shares * amounts if np.isfinite(amounts).all() else np.full((len(shares), 1), np.inf)
        gone = np.where(held > 0, np.inf, 0)  # a stock that is fished out fills no quota
        allowed = over(held, rates[own].T @ abundance[own], gone)
        return np.where(catches[stock, :, None], allowed, np.nan)

    limiting = np.flatnonzero(np.isfinite(quotas.amounts).all(axis=1)).tolist()
    if not limiting:
        unlimited = np.where(catches, np.inf, np.nan)[..., None]
        return Stopping(usual * quotas.fished, np.full(usual.shape, NO_CHOKE), lambda: unlimited)
    if stop_at not in ("first", "last"):
        limiting = [stock for stock in limiting if stock == stop_at]
    sign, effort = -1 if stop_at == "last" else 1, usual
    abundance = population.abundance(per_unit @ effort)
    shape = (len(usual), abundance.shape[1])
    choke = np.full(shape, NO_CHOKE)
    for _ in range(_MOST_ROUNDS if limiting else 0):
        wanted, choke = np.full(shape, np.inf), np.full(shape, NO_CHOKE)
        for stock in limiting:
            allowed = sign * allowed_by(stock, abundance)
            binds = allowed < wanted
            np.copyto(wanted, allowed, where=binds)
            np.copyto(choke, stock, where=binds)
        wanted = np.where(catches[limiting].any(axis=0, keepdims=True).T, sign * wanted, usual)
        effort, choke = np.minimum(wanted, ceiling), np.where(wanted > ceiling, NO_CHOKE, choke)
        before, abundance = abundance, population.abundance(per_unit @ effort)
        if (np.abs(abundance - before) <= _CLOSE_ENOUGH * before).all():
            break

    def by_every_quota() -> Floats:
        return np.array([allowed_by(stock, abundance) for stock in range(mix.stocks)])

    return Stopping(np.broadcast_to(effort, shape) * quotas.fished, choke, by_every_quota)


class StocksRule(NamedTuple):
    """One stock's own procedure, as its assessment would run it alone."""

    reviews: Callable[["Census"], "Reviews"]
    unseen: Floats  # by year, as `Conditions` has it
    share: float  # of its catch limit, that which is these fleets'


@dataclass(frozen=True)
class QuotaPlan:
    amounts: Floats  # (years, stocks): infinite for none, and NaN where the stock's rule sets it
    shares: Floats
    stop_at: StopAt
    most: Floats
    rules: Sequence[tuple[int, StocksRule]] = ()  # each with its stock's place


class QuotaYears:
    """One run's quotas, year by year, and what stopped each holder."""

    def __init__(self, plan: QuotaPlan, population: MixedPopulation) -> None:
        self.plan, self._reviews = plan, []
        for stock, rule in plan.rules:
            member = population.members[stock]
            assert isinstance(member, OneStock), "only an assessed stock has a rule"
            self._reviews.append((stock, rule, member, rule.reviews(member.census)))
        self._futures = len(population.last.biomass) if plan.rules else 1
        self.chokes: list[Indices] = []  # by year: (holders, futures)
        self.first_allowed: Floats | None = None  # (stocks, holders, futures)

    def quotas(self, year: int) -> Quotas:
        plan = self.plan
        amounts = plan.amounts[year, :, None] * np.ones(self._futures)
        for stock, rule, _, reviews in self._reviews:
            advised = reviews.limits(year).catch
            if np.isnan(plan.amounts[year, stock]):
                amounts[stock] = np.inf if advised is None else advised * rule.share
        return Quotas(amounts, plan.shares, plan.stop_at, plan.most)

    def record(self, year: int, stopped: Stopping) -> None:
        """Once the year has been fished."""
        self.chokes.append(stopped.choke.astype(np.int8))
        if not year:
            self.first_allowed = stopped.allowed()
        for _, rule, member, reviews in self._reviews:
            reviews.observer.record(year, member.census, rule.unseen[year], member.catch)
