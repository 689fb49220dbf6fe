"""All that stays the same from year to year in a stock by age.

A *group* is the fish of one sex, growth pattern and area. The last age is a plus group.
Mortalities are those of the whole season, and not rates for a year.
"""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Literal, NamedTuple

import numpy as np

from ...basics.arrays import Flags, Floats, over
from .recruits import Recruitment

FBasis = Literal["mean", "weighted", "biomass", "numbers", "apical"]


class FMeasure(NamedTuple):
    """What an assessment calls its F. `year.f_of` has the equations."""

    basis: FBasis
    youngest: int
    oldest: int


class Move(NamedTuple):
    """At a season's end, to another area or the other sex."""

    season: int
    source: int
    destination: int
    share: Floats  # by age


class Yields(NamedTuple):
    """At a set effort, all that a year yields is in proportion to the fish."""

    per_fish: Floats  # (yields, cells)
    per_recruit: Floats  # (yields, 1)


@dataclass(frozen=True, eq=False)
class Dynamics:
    first_age: int  # at which they recruit, and so the years since they were spawned
    m: Floats  # (seasons, groups, ages)
    f: Floats  # (seasons, fleets, groups, ages): of those that die, at today's effort
    catch_weight: Floats  # the same shape: of one fish that dies
    landed: Floats  # the same shape: the share of that weight which is landed
    full_f: Floats  # by fleet: the year's F on a fish that it fully selects
    is_held: Flags  # by fleet: it keeps to today's effort as the others' moves, as bycatch does
    weight: Floats  # (groups, ages), at the start of the year
    fecundity: Floats  # (groups, ages): what one fish adds to the spawning stock
    spawning_season: int
    m_before: Floats  # (groups, ages): the share of that season's M which comes before spawning
    f_before: Floats  # the same, or with the fleets first
    entry: Floats  # (seasons, groups): the shares of the year's recruits
    recruitment: Recruitment
    f_measure: FMeasure
    moves: tuple[Move, ...] = ()
    ofl_effort: float | None = None  # over today's: that whose catch is the overfishing limit
    price: Floats | None = None  # as `f`: of what is landed, over today's, where it follows size
    # As `peak_f` was before any fish were spared. It still bounds the effort that could be fished.
    usual_peak_f: Floats | None = None

    @property
    def ages(self) -> range:
        return range(self.first_age, self.first_age + self.weight.shape[1])

    @property
    def f_ages(self) -> slice:
        _, youngest, oldest = self.f_measure
        return slice(max(youngest - self.first_age, 0), oldest - self.first_age + 1)

    @cached_property
    def dead_weight(self) -> Floats:
        return self.f * self.catch_weight

    @cached_property
    def _yearly_rates(self) -> tuple[Floats, Floats]:
        by_fleet = self.f.sum(axis=0).reshape(len(self.full_f), -1)
        return self.m.sum(axis=0).reshape(-1, 1), by_fleet.T.copy()

    def yearly_z(self, effort: Floats) -> Floats:
        """M + Σ effort × F over the seasons, as (groups, ages, futures)."""
        m, f = self._yearly_rates
        return np.asarray(m + f @ effort).reshape(*self.weight.shape, -1)

    @cached_property
    def landed_weight(self) -> Floats:
        return self.dead_weight * self.landed

    def counted(self, is_trial: bool) -> tuple[tuple[str, ...], Floats]:
        """What a year's sums are of, and their weights: (seasons, sums × fleets, groups, ages)."""
        return self._counted_in_a_trial if is_trial else self._counted_in_full

    @cached_property
    def _counted_in_a_trial(self) -> tuple[tuple[str, ...], Floats]:
        if self.f_measure.basis != "numbers":
            return ("catch",), self.dead_weight
        return ("catch", "killed"), np.concatenate([self.dead_weight, self.f], axis=1)

    @cached_property
    def _counted_in_full(self) -> tuple[tuple[str, ...], Floats]:
        (names, weights), more = self._counted_in_a_trial, {"landings": self.landed_weight}
        if self.price is not None:
            more["value"] = self.landed_weight * self.price
        return (*names, *more), np.concatenate([weights, *more.values()], axis=1)

    @cached_property
    def fecundity_at_spawning(self) -> Floats:
        """Less the natural deaths that come before it, in its season."""
        return np.asarray(self.fecundity * np.exp(-self.m[self.spawning_season] * self.m_before))

    @cached_property
    def f_per_effort(self) -> Floats | None:
        """By fleet, where the assessment's F does not depend on the numbers."""
        if self.f_measure.basis == "apical":
            return self.full_f
        if self.f_measure.basis == "mean" and len(self.weight) == 1:
            return np.asarray(self.f[..., self.f_ages].sum(axis=0).mean(axis=(1, 2)))
        return None

    @cached_property
    def opening_yields(self) -> Yields:
        """Each fleet's catch and the spawners, at today's effort; and then the OFL."""
        yields = self._yields(1.0)
        if self.ofl_effort is None:
            ofl = np.full(yields.shape[1], np.nan)
        else:
            ofl = self._yields(self.ofl_effort)[:-1].sum(axis=0)
        yields = np.vstack([yields, ofl])
        return Yields(np.ascontiguousarray(yields[:, :-1]), yields[:, -1:].copy())

    def _yields(self, together: float) -> Floats:
        """Each fleet's catch and the spawners, from one fish in each cell and then one recruit.

        What a fish yields is that of this season, and e^−Z of what it would yield from the next.
        """
        effort = self.together(np.full(1, together))[:, :1, None]
        later, per_recruit = np.zeros((len(effort) + 1, *self.weight.shape)), np.zeros(1)
        for at in reversed(range(len(self.m))):
            f = effort * self.f[at]
            z = np.maximum(self.m[at] + f.sum(axis=0), 1e-300)
            if self.move_matrices is not None:
                later = np.einsum("rta,atf->rfa", later, self.move_matrices[at])
            later = later * np.exp(-z)
            later[:-1] += effort * self.dead_weight[at] * (-np.expm1(-z) / z)
            if at == self.spawning_season:
                later[-1] += self.fecundity_at_spawning * np.exp(-(f * self.f_before).sum(axis=0))
            per_recruit = per_recruit + later[..., 0] @ self.entry[at]
        later[..., 0] = 0  # that age holds only the year's recruits
        return np.column_stack([later.reshape(len(later), -1), per_recruit])

    @property
    def is_fishing(self) -> Flags:
        """By fleet."""
        return np.asarray(self.dead_weight.any(axis=(0, 2, 3)))

    @cached_property
    def spawns_at_once(self) -> bool:
        """At the very start of the year, so that no fishing touches that year's spawners."""
        return not (self.spawning_season or self.m_before.any() or self.f_before.any())

    @property
    def is_fished_before_spawning(self) -> bool:
        return bool(self.spawning_season or self.f_before.any())

    @cached_property
    def peak_f(self) -> Floats:
        """By fleet. At today's effort, they add up to the year's F on the most heavily fished."""
        if self.usual_peak_f is not None:
            return self.usual_peak_f
        yearly = self.f.sum(axis=0)
        peaks = yearly.max(axis=(1, 2))
        return np.asarray(peaks * over(yearly.sum(axis=0).max(), peaks.sum()))

    @cached_property
    def move_matrices(self) -> Floats | None:
        """(seasons, ages, to group, from group). None where nothing moves."""
        if not self.moves:
            return None
        groups, ages = self.weight.shape
        matrices = np.tile(np.eye(groups), (len(self.m), ages, 1, 1))
        for season, source, destination, share in self.moves:
            matrices[season, :, source, source] -= share
            matrices[season, :, destination, source] += share
        return matrices

    def together(self, effort: Floats) -> Floats:
        """Each fleet's effort, as (fleets, futures), when all but the held move as one."""
        return np.where(self.is_held[:, None], 1.0, effort)

    def beside(self, other: "Dynamics") -> "Dynamics":
        """With the other's fleets after its own."""
        axes = {"f": 1, "catch_weight": 1, "landed": 1, "price": 1}
        axes |= {"full_f": 0, "is_held": 0, "usual_peak_f": 0}
        if self.f_before.ndim == 3:
            axes["f_before"] = 0
        joined: dict[str, Any] = {
            name: np.concatenate([getattr(self, name), getattr(other, name)], axis)
            for name, axis in axes.items()
            if getattr(self, name) is not None
        }
        return replace(self, **joined)

    def regrouped(self, shares: Floats) -> "Dynamics":
        """With new fleets, which do these (new, old) shares of the old ones' fishing."""

        def summed(by_fleet: Floats) -> Floats:
            return np.asarray(np.einsum("nk,skga->snga", shares, by_fleet))

        f, dead = summed(self.f), summed(self.dead_weight)
        return replace(
            self,
            f=f,
            catch_weight=over(dead, f),
            landed=over(summed(self.landed_weight), dead),
            full_f=shares @ self.full_f,
            is_held=shares @ ~self.is_held == 0,
        )
