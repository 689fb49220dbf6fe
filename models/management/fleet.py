"""The fleet: from limits to the effort that is really fished."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ..basics.arrays import Flags, Floats, Indices, over
from ..fishery import Fishery
from ..populations.population import Census, Fishable, Population
from ..retention import Practice, Retention
from .allocation import Allocation
from .boats import Boats, capacity
from .plan import Plan, sector_shares

_ROUNDING = 1e-12


@dataclass(frozen=True)
class Habits:
    """Where and when the fleet fishes, if nothing stops it."""

    shares: Floats  # (periods, regions), adding up to 1
    split: Floats  # (sectors, regions): their usual shares of the effort
    moves: Floats | None = None  # (from region, to region): where boats go when shut out
    roams: Floats | None = None  # (regions, regions): 1 between those that a boat may choose among
    race: Floats | None = None  # by period: a boat's days, where it fishes them all from the start
    is_one_ground: bool = False  # its boats range over all regions, and not each over its own
    highest_f: float = 5.0  # that it could reach
    displace: Callable[[Floats, Flags, Floats], Floats] | None = None  # a quicker twin of it

    @classmethod
    def among_regions(
        cls, shares: Floats, fishery: Fishery, split: Floats | None = None
    ) -> "Habits":
        """A boat may choose among the regions of its own group."""
        groups = np.array([region.group for region in fishery.regions])
        roams = 1.0 * (groups[:, None] == groups) if len(groups) > 1 else None
        return cls(shares, shares.sum(axis=0)[None] if split is None else split, roams=roams)


@dataclass(frozen=True)
class Fished:
    """One season, by region. In a `Run`, each has years as its first axis."""

    catch: Floats
    value: Floats
    effort: Floats
    closed: Flags  # (periods, regions, futures): by a trigger or the rule
    active: Floats  # (1, futures): the share of the fleet that has not left
    allowed: (
        Floats  # (holders, futures): the share of its effort that a limit on catch or F left it
    )
    bound: Indices  # (futures,): a `Bound`
    short: Flags  # (futures,): it did not land its catch limit

    @classmethod
    def nothing(cls, fleet: "Fleet", futures: int, *years: int) -> "Fished":
        periods, regions = fleet.habits.shares.shape
        catch, value, effort = np.zeros((3, *years, regions, futures))
        return cls(
            catch,
            value,
            effort,
            closed=np.zeros((*years, periods, regions, futures), dtype=bool),
            active=np.ones((*years, 1, futures)),
            allowed=np.ones((*years, len(fleet.catch_shares), futures)),
            bound=np.zeros((*years, futures), dtype=np.intp),
            short=np.zeros((*years, futures), dtype=bool),
        )

    def of_year(self, year: int) -> "Fished":
        return Fished(*(each[year] for each in vars(self).values()))


class Fleet:
    """It fishes whatever its limits and its days allow, whether or not that pays."""

    active: Floats = np.ones(1)  # by future
    responds = False  # within a year, to what it finds

    def __init__(
        self, habits: Habits, plan: Plan, boats: Boats | None, fishery: Fishery, displaced: float
    ) -> None:
        """Of a closure's effort, the share `displaced` moves to its sector's open periods.

        Those are its region's, or on one ground every region's. Each has its
        share × (1 + displaced × Σ closed / Σ open).
        """
        self.habits, self.plan, self.boats = habits, plan, boats
        usual = over(habits.shares, habits.shares.sum(axis=0), habits.shares.sum(axis=1)[:, None])
        kept, totals = usual * ~plan.closed[:, : len(usual)], plan.effort.sum(axis=1)[:, None, None]
        if plan.reserve is not None:
            kept = kept * (1 - plan.reserve[:, None, None])
        intended = (over(plan.effort[:, None], totals) * plan.by_sector)[:, :, None]
        cells, axes = intended * kept[:, None], (2, 3) if habits.is_one_ground else 2
        still_open = cells.sum(axis=axes, keepdims=True)
        cells *= 1 + displaced * over(
            intended.sum(axis=axes, keepdims=True) - still_open, still_open
        )
        self._shares = cells.sum(axis=1)
        self.by_sector = sector_shares(cells.sum(axis=2), habits.split)
        self.catch_shares, self.allocation = np.ones((1, 1)), None
        if plan.catch_shares is not None:
            self.catch_shares = plan.catch_shares[:, None]
            self._holdings = intended.sum(axis=(2, 3))
            for_a_unit = over(cells, self._holdings[..., None, None])
            reach = fishery.division.reach
            self.allocation = Allocation(self.catch_shares, for_a_unit, self.by_sector, reach)
        if habits.race is not None and boats:
            self.most = habits.race[:, None] * boats.fishing[:, None] * (kept > 0)
            wanted = planned = raced(self.most.swapaxes(0, 1), totals[:, 0]).swapaxes(0, 1)
        else:
            self.most, wanted = capacity(fishery, usual, plan, boats), self._shares * totals
            if habits.is_one_ground:  # the boats take their days with them
                going = over(self._shares, self._shares.sum(axis=2, keepdims=True))
                self.most = self.most.sum(axis=2, keepdims=True) * going
            planned = within(wanted.swapaxes(0, 1), self.most.swapaxes(0, 1)).swapaxes(0, 1)
        self.means_to_fish = planned > 0  # (years, periods, regions)
        self.without_room = (wanted - planned).sum(axis=(1, 2))  # the effort, by year
        self._most_that_fits = over(self.most, self._shares, np.inf).min(axis=(1, 2)) * (
            1 + _ROUNDING
        )

    @property
    def races(self) -> bool:
        return self.habits.race is not None

    def practice(self, year: int, retention: Retention) -> Practice:
        reserve = 0.0 if self.plan.reserve is None else float(self.plan.reserve[year])
        by_period = self._shares[year].sum(axis=1)
        if not (self.plan.closed[year].any() and by_period.any()):
            return Practice(retention, reserve)
        return Practice(retention, reserve, tuple((by_period / by_period.sum()).round(12).tolist()))

    def among_holders(self, year: int, effort: Floats) -> Floats:
        """A year's effort, as (holders, futures or 1). The whole fleet is one, or each sector."""
        return self._holdings[year, :, None] * effort if self.allocation else effort[None]

    def per_unit(self, year: int) -> Floats:
        """(rows, holders): what a unit of each holder's effort is to a mixed population."""
        if not self.allocation:
            return np.asarray(self._shares[year].sum(axis=0)[:, None])
        return np.diag((self.allocation.cells[year].sum(axis=1) * self.allocation.reach)[:, 0])

    def by_period(self, year: int, effort: Floats) -> Floats:
        """From the holders' efforts, to (periods, regions, futures or 1)."""
        most = self.most[year, ..., None]
        if self.races:
            return raced(most, effort[0]) * self.active
        if self.allocation:
            return within(self.allocation.by_period(year, effort), most) * self.active
        wanted = self._shares[year, ..., None] * effort[0]
        return (wanted if self.has_room(year, effort) else within(wanted, most)) * self.active

    def has_room(self, year: int, effort: Floats) -> bool:
        """For all of it, in every period and future."""
        in_all = effort if len(effort) == 1 else effort.sum(axis=0)
        return bool(in_all.max() <= self._most_that_fits[year])

    def in_year(self, year: int, effort: Floats) -> Floats:
        """The sum over the periods, as (regions, futures or 1)."""
        if self.races or self.allocation or not self.has_room(year, effort):
            return np.asarray(self.by_period(year, effort).sum(axis=0))
        return np.asarray(self._shares[year].sum(axis=0)[:, None] * (effort[0] * self.active))

    def relative_power(self, year: int, effort: Floats) -> Floats | float:
        return self.allocation.relative_power(year, effort) if self.allocation else 1.0

    def share_out(self, year: int, effort: Floats, population: Population) -> None:
        """Tells the population who is to fish it, where that is not the plan's own mix."""
        if self.allocation:
            population.fished_by(self.allocation.fishing(year, effort))

    def by_holder(self, year: int, effort: Floats, catch: Floats, census: Census) -> Floats:
        """A region's catch is shared as its fishing is, unless the census has each one's own."""
        if not self.allocation:
            return catch.sum(axis=0, keepdims=True)
        if "catch" in census.more:
            return np.where(self.catch_shares > 0, census.more["catch"], 0)
        return np.asarray((self.allocation.fishing(year, effort) * catch).sum(axis=1))

    def shut_out(self, planned: Floats, shut: Flags) -> Floats:
        moves, moved = self.habits.moves, self.habits.displace or displace
        return planned * ~shut if moves is None else moved(planned, shut, moves)

    def deploy(
        self, year: int, period: int, effort: Floats, population: Fishable, power: Floats
    ) -> Floats:
        return effort

    def end_year(self, year: int, season: Fished) -> None:
        """Nobody leaves."""


def within(wanted: Floats, most: Floats) -> Floats:
    """Periods run down the first axis. What one cannot hold goes to those that have room."""
    fished = np.minimum(wanted, most * (1 + _ROUNDING))
    for _ in range(len(wanted)):
        spare, with_room = (wanted - fished).sum(axis=0), wanted * (fished < most)
        if not (spare > _ROUNDING * with_room.sum(axis=0))[with_room.any(axis=0)].any():
            break
        fished = np.minimum(fished + with_room * over(spare, with_room.sum(axis=0)), most)
    return fished


def raced(most: Floats, effort: Floats | float) -> Floats:
    """`most` in each period, until the `effort` has been spent."""
    return np.clip(effort - (np.cumsum(most, axis=0) - most), 0, most)


def displace(planned: Floats, shut: Flags, moves: Floats) -> Floats:
    """Effort by (regions, futures) once the shut regions' boats have moved on or tied up.

    From shut region c, open region o gains the share p[c,o] (1 + Σ p[c,c'] over the other shut
    regions c') (Courtney et al. 2014, 17.9.2). That is at most 1 in all, and the rest is not
    fished. A region with no planned effort, as under a planned closure, takes in none.
    """
    closed = shut.astype(float)  # once, since every sum with flags would convert them
    gone, leaving = planned * closed, moves.dot(closed)
    leaving += 1
    leaving *= gone
    fished: Floats = moves.T.dot(leaving)
    fished += planned
    fished *= planned > gone
    return fished
