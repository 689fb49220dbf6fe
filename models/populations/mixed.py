"""One population made of others, which the same effort catches together.

Its effort has a row for each fleet, or for each area. A *ground* is a stock, or a part of one that
has fish of its own. The last axis of every array runs over futures.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import NamedTuple, Protocol

import numpy as np

from ..basics.arrays import Floats, over
from ..outcome import Premises
from .population import Census, Environment, Landings, Population, Settled

_LEAST_EFFORT = 1e-9  # over today's: so little that it finds the catch rate, and takes nothing
_ROUNDING = 1e-12  # of a quota


class Grounds(NamedTuple):
    """How a year left one member's grounds. Each is (grounds, futures or 1)."""

    abundance: Floats  # the catch, over the mix's `rates` × effort
    biomass: Floats
    unfished: Floats
    f: Floats


class Member(Protocol):
    """One or more grounds. `fishing` is (grounds, futures), in the member's own unit."""

    last: Grounds

    def begin_year(self, environment: Environment) -> None: ...

    def abundance(self, fishing: Floats) -> Floats: ...

    def end_year(self, fishing: Floats) -> Grounds: ...

    def settled(self, fishing: Floats, premises: Premises) -> Grounds: ...


class Held(Member):
    """A stock with no assessment stays at today's abundance, however it is fished."""

    def __init__(self) -> None:
        unknown = np.full((1, 1), np.nan)
        self.last = Grounds(np.ones((1, 1)), unknown, unknown, unknown)

    def begin_year(self, environment: Environment) -> None:
        return

    def abundance(self, fishing: Floats) -> Floats:
        return self.last.abundance

    def end_year(self, fishing: Floats) -> Grounds:
        return self.last

    def settled(self, fishing: Floats, premises: Premises) -> Grounds:
        return self.last


class OneStock(Member):
    """Any yearly population. Every fleet takes the sizes that its own assessment has it take."""

    def __init__(self, population: Population, usual: Floats, others: float) -> None:
        """`usual` is today's effort on it, as (periods, regions), and `fishing` is over that.

        The share `others` of today's is that of boats outside this fishery, and stays.
        """
        if population.fishes_yearly:
            usual = usual.sum(axis=0, keepdims=True)
        self.population, self._usual, self._others = population, usual[..., None], others
        self.census, self._power = population.last, 1.0
        self.last = self._grounds(population.last.index * usual.sum())

    def _grounds(self, abundance: Floats) -> Grounds:
        census = self.census
        return Grounds(abundance[None], census.biomass[None], census.unfished[None], census.f[None])

    def _in_all(self, fishing: Floats) -> Floats:
        return np.maximum(fishing[0] + self._others, _LEAST_EFFORT)

    def begin_year(self, environment: Environment) -> None:
        self._power = environment.power
        self.population.begin_year(environment)

    def abundance(self, fishing: Floats) -> Floats:
        total = self._in_all(fishing)
        catch, _ = self.population.trial(self._usual * (total * self._power))
        return np.asarray(catch.sum(axis=(0, 1)) / total)[None]

    def end_year(self, fishing: Floats) -> Grounds:
        total, population, self.catch = self._in_all(fishing), self.population, np.zeros(1)
        for period, effort in enumerate(self._usual * (total * self._power)):
            self.catch = self.catch + population.would_catch(period, effort).catch.sum(axis=0)
            population.take(period)
        self.census = population.end_year()
        return self._grounds(self.catch / total)

    def settled(self, fishing: Floats, premises: Premises) -> Grounds:
        total, unfished = self._in_all(fishing), self.last.unfished
        end = self.population.settled(self._usual * total, premises)
        abundance = end.catch.sum(axis=0) / total
        return Grounds(abundance[None], end.depletion * unfished, unfished, end.f[None])


@dataclass(frozen=True, eq=False)
class Mix:
    """What a unit of effort does. Each is (grounds, rows), with the members' grounds in turn.

    The first grounds are the stocks themselves. Any more are those stocks again, in that order.
    """

    reach: Floats  # its fishing, in the member's unit
    rates: Floats  # its catch, at an abundance of 1
    landed: Floats  # the share of that
    prices: Floats  # of what is landed, in money
    row_prices: Floats  # (rows,): those by which economics prices a row's landings
    usual_effort: Floats  # (rows,)
    stocks: int
    rows_are_fleets: bool = True
    lead: int | None = None  # the stock that speaks for the whole. Without one, the weakest does

    def by_stock(self, by_ground: Floats) -> Floats:
        if len(by_ground) == self.stocks:
            return by_ground
        return np.asarray(by_ground.reshape(-1, self.stocks, *by_ground.shape[1:]).sum(axis=0))

    @property
    def counted_at_equilibrium(self) -> tuple[str, ...]:
        names = ("level", "catch", "value")
        return tuple(f"{name} {at}" for name in names for at in range(self.stocks))

    def avoiding(self, shares: Floats) -> "Mix":
        """With these shares less of each stock, for the same effort."""
        left = 1 - np.resize(shares, len(self.rates))[:, None]
        return replace(self, reach=self.reach * left, rates=self.rates * left)


class MixedPopulation(Population):
    """A row's catch of a stock is its effort × its rate × the stock's abundance.

    All that is caught dies. What is over a quota is not landed, and earns nothing.
    """

    fishes_yearly = True

    def __init__(self, members: Sequence[Member], mix: Mix, futures: int) -> None:
        self.members, self.catching, self.mixed, self._futures = members, mix, self, futures
        ends = np.cumsum([0, *(len(each.last.biomass) for each in members)]).tolist()
        self._rows = [slice(*each) for each in pairwise(ends)]  # each member's grounds
        self._fished: tuple[Floats, Floats, dict[str, Floats]] | None = None
        self._quotas: tuple[Floats, Floats] | None = None
        self._effort = mix.usual_effort[:, None]
        self.last = self._census([each.last for each in members])

    def _together(self, by_member: Sequence[Floats]) -> Floats:
        whole = np.empty((len(self.catching.rates), self._futures))
        for rows, own in zip(self._rows, by_member, strict=True):
            whole[rows] = own
        return whole

    def _fishing(self, effort: Floats) -> Iterator[tuple[Member, Floats]]:
        fishing = self.catching.reach @ effort
        return zip(self.members, (fishing[rows] for rows in self._rows), strict=True)

    def abundance(self, effort: Floats) -> Floats:
        """(grounds, futures), if this were the year's effort by row."""
        return self._together([each.abundance(own) for each, own in self._fishing(effort)])

    def lands_within(self, amounts: Floats, shares: Floats) -> None:
        """This year's quotas, as (stocks, futures or 1), and their shares, as (stocks, holders)."""
        self._quotas = amounts, shares

    def begin_year(self, environment: Environment) -> None:
        for at, member in enumerate(self.members):
            member.begin_year(environment.of_member(at))
        self._effort = np.zeros((len(self.catching.usual_effort), 1))

    def would_catch(self, period: int, effort: Floats) -> Landings:
        self._asked, self._abundance = effort, self.abundance(effort)
        taken = self._taken(effort, self._abundance)
        self._fished = effort, self._abundance, taken
        return Landings(taken["catch"], taken["value"])

    def take(self, period: int, share: Floats | None = None) -> None:
        """The year's deaths are taken at its end."""
        self._effort = self._asked if share is None else self._asked * share

    def rest(self, period: int) -> None:
        return

    def catch_rate(self, period: int) -> Floats:
        return np.asarray(self.catching.rates.T @ self._abundance)

    def end_year(self) -> Census:
        return self._census([each.end_year(own) for each, own in self._fishing(self._effort)])

    def _taken(self, effort: Floats, abundance: Floats) -> dict[str, Floats]:
        """By row, and by stock. Money is in the mix's own prices."""
        mix, stocks = self.catching, self.catching.stocks
        landing = mix.rates * mix.landed
        weights = {"catch": mix.rates, "landings": landing, "value": landing * mix.prices}
        by_row = {name: (each.T @ abundance) * effort for name, each in weights.items()}
        by_stock = {name: mix.by_stock((x @ effort) * abundance) for name, x in weights.items()}
        quota = np.full((stocks, self._futures), np.inf)
        over_quota, uncaught, uncaught_value, needed = np.zeros((4, *quota.shape))
        amounts, shares = self._quotas or (quota, quota)
        for at in np.flatnonzero(np.isfinite(amounts).any(axis=1)):
            catch = (mix.rates[at::stocks].T @ abundance[at::stocks]) * effort
            held = catch if mix.rows_are_fleets else catch.sum(axis=0, keepdims=True)
            spare = shares[at, :, None] * amounts[at] - held
            excess, spare = np.maximum(-spare, 0), np.maximum(spare, 0)
            worth = mix.landed[at] * mix.prices[at]
            if not mix.rows_are_fleets:
                excess, spare = (
                    catch * over(excess, held),
                    spare * np.ones((len(catch), 1)) / len(catch),
                )
            quota[at], over_quota[at] = amounts[at], excess.sum(axis=0)
            if (over_quota[at] > _ROUNDING * amounts[at]).any():
                for name, each in (("landings", mix.landed[at]), ("value", worth)):
                    by_row[name] -= each[:, None] * excess
                    by_stock[name][at] -= each @ excess
            uncaught[at] = amounts[at] - by_stock["catch"][at] + over_quota[at]
            uncaught_value[at] = worth @ spare
            needed[at] = over(held, shares[at, :, None]).max(axis=0)
        by_row["value"] = by_row["value"] / mix.row_prices[:, None]
        by_stock |= {"quota": quota, "over_quota": over_quota, "uncaught_value": uncaught_value}
        by_stock |= {"uncaught": np.maximum(uncaught, 0), "needed": needed}
        return by_row | {f"stocks {name}": each for name, each in by_stock.items()}

    def _taken_in_the_year(self, abundance: Floats) -> dict[str, Floats]:
        """It is nearly always what `would_catch` has just found."""
        fished, self._fished = self._fished, None
        if fished and fished[0] is self._effort and np.allclose(fished[1], abundance, 1e-12, 0):
            return fished[2]
        return self._taken(self._effort, abundance)

    def _census(self, by_member: Sequence[Grounds]) -> Census:
        abundance, biomass, unfished, f = map(self._together, zip(*by_member, strict=True))
        mix, own = self.catching, slice(self.catching.stocks)
        more, rates = self._taken_in_the_year(abundance), mix.rates.T @ abundance
        more |= {"index": rates, "stocks biomass": biomass[own], "stocks f": f[own]}
        more["stocks unfished"] = unfished[own]
        if not mix.rows_are_fleets:  # by which the loop would take its rows for sectors
            del more["landings"], more["value"], more["catch"], more["index"]
        levels, futures = (
            np.nan_to_num(biomass[own] / unfished[own], nan=1),
            np.arange(self._futures),
        )
        lead = (levels.argmin(axis=0) if mix.lead is None else mix.lead, futures)
        whole = (np.nan_to_num(each[lead], nan=1) for each in (biomass, unfished))
        index = mix.usual_effort @ rates / mix.usual_effort.sum()
        highest = np.nan_to_num(f).max(axis=0) if mix.lead is None else f[lead]
        return Census(next(whole), next(whole), index, highest, more)

    def settled(self, effort: Floats, premises: Premises) -> Settled:
        self._effort, self._quotas = effort.sum(axis=0), None
        ends = [each.settled(own, premises) for each, own in self._fishing(self._effort)]
        census, abundance = self._census(ends), self._together([e.abundance for e in ends])
        taken, rates, more = (
            self._taken(self._effort, abundance),
            self.catching.rates.T @ abundance,
            census.more,
        )
        levels = more["stocks biomass"] / more["stocks unfished"]
        for at in range(self.catching.stocks):
            more[f"level {at}"] = np.nan_to_num(levels[at], nan=1)
            more |= {f"{name} {at}": more[f"stocks {name}"][at] for name in ("catch", "value")}
        pattern = self._effort[:, -1] / self._effort[:, -1].sum()
        level = census.biomass / census.unfished
        return Settled(
            taken["catch"], level, census.f, pattern @ rates, rates[None], taken["value"], more
        )
