"""What a year's rules on sizes, bags, months and grounds make of each fleet's F at age."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

import numpy as np

from ...basics.arrays import Floats, over
from ...retention import Practice, Retention
from . import reserve
from .dynamics import Dynamics
from .sizes import Sizes

_WEIGHT_POWER = 3  # of length, among fish of one age


@dataclass(frozen=True, eq=False)
class Sorted:
    """One practice's fishing in a year, at today's effort. Arrays are (fleets, groups, ages)."""

    practice: Practice
    dynamics: Dynamics  # were every legal fish kept
    # The same or, under a bag limit, with each fleet twice: keeping those fish, and then none.
    rows: Dynamics
    legal_f: Floats  # of catching the fish of legal size
    legal_lengths: Floats  # the same, times their mean length


class Catchable:
    """Today's F at age, taken apart by length, so that it can be put together under other rules.

    Within a cell, fish are caught as its lengths × the gear's logistic, in three parts: those of
    today's legal sizes, which give its landings; those outside them, which are put back; and any
    other dead discards, which no rule on sizes changes. Under today's rules they add up to its F.
    """

    def __init__(
        self,
        dynamics: Dynamics,
        sizes: Sizes,
        today: Retention,
        prices: Sequence[tuple[float, float]] = (),
        numbers: Floats | None = None,
        mixing: float = 0.0,
    ) -> None:
        """`prices` hold from each length up. They are scaled to the catch of today's `numbers`."""
        self.dynamics, self.today, self._mixing = dynamics, today, mixing
        self.sizes = replace(sizes, gear_size=today.gear_sizes(sizes.gear_size))
        self._prices, self._numbers, self._bulk = prices, numbers, sizes.lengths**_WEIGHT_POWER
        self.under = lru_cache(maxsize=8)(self._under)

    @cached_property
    def _parts(self) -> tuple[Floats, Floats]:
        """Each part's F on a fish that the gear holds, as (3, seasons, fleets, groups, ages); and
        the weight of a fish over its length cubed."""
        dynamics, today, sizes = self.dynamics, self.today, self.sizes
        legal = today.legal(sizes.edges)
        shapes = sizes.selected(sizes.gear_size) * np.array(
            [legal, 1 - legal, np.ones(legal.shape)]
        )
        number, bulk = sizes.by_cell(shapes), sizes.by_cell(shapes * self._bulk)
        in_bag = today.within_bag(np.ones((len(legal), 1)))[..., None]
        released = today.release_mortality[:, None, None]
        dying = np.array([in_bag + (1 - in_bag) * released, released, np.ones(released.shape)])
        inside = over(dynamics.landed_weight, in_bag * bulk[0])
        discards = np.maximum(dynamics.dead_weight - inside * dying[0] * bulk[0], 0)
        # Fish outside the legal sizes are caught no more readily than those inside, of their age.
        outside = over(discards, dying[1] * bulk[1], inside)
        outside = np.where(inside > 0, np.minimum(outside, inside), outside)
        others = over(np.maximum(discards - outside * dying[1] * bulk[1], 0), bulk[2])
        by_weight = np.array([inside, outside, others])
        density = over((by_weight * (dying * number)[:, None]).sum(axis=0), dynamics.f)
        return over(by_weight, density), density

    def _curves(self, practice: Practice) -> tuple[Floats, Floats]:
        """Of each part, the shares that are caught and that are legal: (3, fleets, classes)."""
        sizes, rules = self.sizes, practice.retention
        before, now = self.today.legal(sizes.edges), rules.legal(sizes.edges)
        both = rules.legal(sizes.edges, also=self.today)
        held = sizes.selected(rules.gear_sizes(sizes.gear_size))
        if season := sizes.season:
            ours, usual = (
                season.of_mature(effort).sum(axis=-1, keepdims=True) - 1
                for effort in (self._periods(practice), season.usual_effort)
            )
            held = held * (1 + ours * sizes.mature) / (1 + usual * sizes.mature)
        caught = held * np.array([before, 1 - before, np.ones(now.shape)])
        return caught, held * np.array([both, now - both, np.zeros(now.shape)])

    def _periods(self, practice: Practice) -> Floats:
        """(fleets, periods): the shares of their effort."""
        assert self.sizes.season
        usual, fleets = self.sizes.season.usual_effort, len(self.today.sectors)
        is_bound = np.array(practice.keeps_to_periods or [True] * fleets)[:, None]
        return np.where(is_bound, practice.periods or usual, usual)

    def _summed(self, curves: Floats, parts: Floats) -> Floats:
        return np.asarray((parts * self.sizes.by_cell(curves)[:, None]).sum(axis=0))

    def _parts_under(self, caught: Floats) -> Floats:
        """A smaller mesh catches no age more readily than today's does its most fished."""
        parts, usual = self._parts[0], self._curves(Practice(self.today))[0]
        if not self.sizes.is_inferred or (caught <= usual).all():
            return parts
        f, most = (
            self._summed(caught, parts),
            self._summed(usual, parts).max(axis=-1, keepdims=True),
        )
        return np.asarray(parts * np.minimum(over(most, f, 1.0), 1))

    def _under(self, practice: Practice) -> Sorted:
        rules, (caught, legal) = practice.retention, self._curves(practice)
        parts = self._parts_under(caught)
        dynamics = self._fishing(practice, parts, caught, legal)
        if practice == Practice(self.today) and not (rules.has_bags or self._prices):
            dynamics = self.dynamics  # to the last digit
        rows = dynamics
        if rules.has_bags:
            rows = dynamics.beside(self._fishing(practice, parts, caught, 0 * legal))
        yearly = (
            self._summed(each, parts).sum(axis=0) for each in (legal, legal * self.sizes.lengths)
        )
        if not (share := practice.reserve):
            return Sorted(practice, dynamics, rows, *yearly)
        split = [reserve.divided(each, share, self._mixing) for each in (dynamics, rows)]
        open_grounds = (reserve.on_open_grounds(each, share) for each in yearly)
        return Sorted(practice, split[0], split[rules.has_bags], *open_grounds)

    def _fishing(self, practice: Practice, parts: Floats, caught: Floats, kept: Floats) -> Dynamics:
        """F that kills = F × selectivity × (kept + (1 − kept) × release mortality)."""
        dying = kept + (caught - kept) * practice.retention.release_mortality[:, None]
        dying[-1] = caught[-1]
        base, by_weight = self.dynamics, parts * self._parts[1]
        f = self._summed(dying, parts)
        dead, landed = (self._summed(each * self._bulk, by_weight) for each in (dying, kept))
        highest, usual = (each.sum(axis=0).max(axis=(1, 2)) for each in (f, base.f))
        changed = replace(
            base,
            f=f,
            catch_weight=over(dead, f),
            landed=np.minimum(over(landed, dead), 1),
            full_f=base.full_f * over(highest, usual),
            usual_peak_f=base.peak_f,
        )
        if self._prices:
            value = self._summed(kept * self._bulk * self._price, by_weight)
            changed = replace(changed, price=over(value, landed))
        if season := self.sizes.season:
            before = season.before_spawning(season.of_mature(self._periods(practice)))
            changed = replace(changed, f_before=before[:, None, None] * np.ones(f.shape[1:]))
        return changed

    @cached_property
    def _price(self) -> Floats:
        """(fleets, classes), over what each fleet's landings fetch today."""
        assert self._numbers is not None
        (starts, prices), edges = np.transpose(self._prices), self.sizes.edges
        above = np.clip((edges[1:] - starts[1:, None]) / np.diff(edges), 0, 1)
        price = prices[0] + np.diff(prices) @ above
        kept = self._curves(Practice(self.today))[1] * self._bulk
        z = (self.dynamics.m + self.dynamics.f.sum(axis=1)).sum(axis=0)
        by_weight = self._parts[0] * self._parts[1] * (self._numbers * over(-np.expm1(-z), z, 1.0))
        value, weight = (self._summed(kept * e, by_weight).sum(axis=(0, 2, 3)) for e in (price, 1))
        return np.asarray(price * over(weight, value, 1 / prices[0])[:, None])

    def by_length(self, practice: Practice, exposed: Floats) -> tuple[Floats, Floats]:
        """Each fleet's numbers caught, and those of legal size, as (fleets, classes, futures).

        `exposed` is its effort × the year's mean numbers, as (fleets, groups, ages, futures).
        """
        caught, legal = self._curves(practice)
        spread = self.sizes.spread.reshape(-1, len(self.sizes.lengths))
        parts = self._parts_under(caught).sum(axis=1).reshape(*caught.shape[:2], -1, 1)

        def summed(curves: Floats) -> Floats:
            chances = (parts * curves[:, :, None]).sum(axis=0) * spread
            return np.asarray(chances.swapaxes(1, 2) @ exposed.reshape(*chances.shape[:2], -1))

        return summed(caught), summed(legal)
