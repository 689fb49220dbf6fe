"""A stock by age at the start of a year, and what any fishing would make of it."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ...basics.arrays import Floats, over
from ...retention import Lengths, Practice
from .dynamics import Dynamics
from .per_recruit import per_recruit, unfished_per_recruit
from .taking import HIGHEST_PEAK_F, Found, Wanted, search
from .year import Taken, a_year_older, catch_rates, fish_year

_CLOSE_ENOUGH = 1e-6  # of the effort. The step that is then taken leaves far less
_MOST_TRIALS = 40


class Opening(NamedTuple):
    """What is known of a year before it is fished. Each is by future."""

    spawners: Floats  # where fishing comes before spawning, at today's effort
    unfished: Floats
    recruits: Floats
    catch: Floats  # (fleets, futures), at today's effort
    ofl: Floats  # NaN where the assessment has none


class Equilibrium(NamedTuple):
    taken: Taken
    recruits: Floats
    spr: Floats  # the spawners per recruit, over an unfished stock's


class Stock(ABC):
    """It never changes: fishing it gives another. Effort is by fleet, over today's."""

    dynamics: Dynamics

    @property
    @abstractmethod
    def opening(self) -> Opening: ...

    @abstractmethod
    def trial(self, effort: Floats) -> Taken: ...

    @abstractmethod
    def taking(self, effort: Floats, wanted: Wanted) -> Found:
        """The effort that takes what is wanted, sought from this one."""

    @abstractmethod
    def fished(self, effort: Floats) -> tuple[Taken, "Stock"]: ...

    @abstractmethod
    def disturbed(self, shock: Floats | float, luck: Floats | float) -> "Stock":
        """`shock` multiplies the fish that there are, and `luck` the year's recruits."""

    @abstractmethod
    def scaled(self, factor: Floats) -> "Stock":
        """As an assessment would have it, that was wrong by this factor."""

    @abstractmethod
    def settled(self, effort: Floats, productivity: float) -> Equilibrium: ...

    def fished_as(self, practice: Practice) -> "Stock":
        """Only a stock whose sizes are known can be fished in another way."""
        return self

    def details(self, effort: Floats) -> dict[str, Floats]:
        """As `Census` has them."""
        return {}

    def lengths(self, effort: Floats) -> Lengths:
        raise TypeError("The lengths of this stock are not known.")

    @property
    def level(self) -> Floats:
        return self.opening.spawners / self.opening.unfished

    @property
    def ofl(self) -> Floats | None:
        return None if self.dynamics.ofl_effort is None else self.opening.ofl

    def catch_of(self, effort: Floats) -> Floats:
        return np.asarray(self.trial(self.dynamics.together(effort)).catch.sum(axis=0))

    def catch_at(self, f: Floats | float) -> Floats:
        return self.catch_of(self.effort_for(f, lambda effort: self.trial(effort).f))

    def after(self, catch: Floats | float) -> "Stock":
        return self.fished(self.dynamics.together(self.effort_taking(catch)))[1]

    def catch_leaving(self, level: Floats | float) -> Floats:
        return self.catch_of(self.effort_for(-level, lambda effort: -self.fished(effort)[1].level))

    @property
    def most_effort(self) -> float:
        """Of all fleets together: that which no fleet could pass."""
        return HIGHEST_PEAK_F / float(self.dynamics.peak_f[~self.dynamics.is_held].sum())

    def effort_taking(self, catch: Floats | float) -> Floats:
        held = self.dynamics.is_held.astype(float)
        found = self.taking(1 - held[:, None], Wanted(np.atleast_1d(catch), held[:, None], held))
        return np.asarray(found.effort[held.argmin()])

    def effort_at_spr(self, spr: float) -> float:
        return float(self.effort_for(-spr, lambda effort: -self.settled(effort, 1.0).spr).item())

    def effort_for(self, goal: Floats | float, rising: Callable[[Floats], Floats]) -> Floats:
        """That of all fleets together, by secants, from nil to the most that they could fish."""
        dynamics, most, effort = self.dynamics, self.most_effort, np.zeros(1)
        found, step, slope = rising(dynamics.together(effort)), np.full(1, min(most, 1)), effort
        for _ in range(_MOST_TRIALS):
            effort, before = effort + step, found
            found = rising(dynamics.together(effort))
            has_moved = np.abs(step) > _CLOSE_ENOUGH * effort
            slope = np.where(has_moved, (found - before) / np.where(has_moved, step, 1), slope)
            wanted = effort + over(goal - found, slope, np.where(found < goal, most, -most))
            step = np.clip(wanted, 0, most) - effort
            if (np.abs(step) <= _CLOSE_ENOUGH * effort).all():
                break
        return np.asarray(effort + step)


@dataclass(frozen=True, eq=False)
class AgeStock(Stock):
    """The last axis of every array runs over futures."""

    dynamics: Dynamics
    numbers: Floats  # (groups, ages, futures), without the year's recruits
    spawned: Floats  # (first age, futures): the spawners of the years before, the earliest first
    unfished: Floats  # the spawning stock that levels are shares of
    size: Floats  # multiplies both axes of the curve of recruitment
    year: int = 0
    luck: Floats | float = 1.0

    def repeated(self, copies: int) -> "AgeStock":
        """With all its futures so many times over."""
        if copies == 1:
            return self
        dynamics, curve = self.dynamics, self.dynamics.recruitment
        if isinstance(curve.steepness, np.ndarray):
            curve = replace(curve, steepness=np.tile(curve.steepness, copies))
            dynamics = replace(dynamics, recruitment=curve)
        by_future = (self.numbers, self.spawned, self.unfished, self.size)
        numbers, spawned, unfished, size = (np.tile(each, copies) for each in by_future)
        return AgeStock(dynamics, numbers, spawned, unfished, size)

    def _recruits_from(self, spawners: Floats) -> Floats:
        expected = self.dynamics.recruitment.in_year(self.year, spawners / self.size)
        return expected * self.size * self.luck

    @cached_property
    def recruits(self) -> Floats:
        """Those of age 0 are taken from the spawners at today's effort, until the year is known."""
        if len(self.spawned):
            return self._recruits_from(self.spawned[0])
        return self._recruits_from(self._yields_of_older_fish[-2])

    @cached_property
    def with_recruits(self) -> Floats:
        """The numbers, with the recruits of the first season."""
        numbers = np.empty(np.broadcast_shapes(self.numbers.shape, self.recruits.shape))
        numbers[:] = self.numbers
        numbers[:, 0] = self.dynamics.entry[0, :, None] * self.recruits
        return numbers

    @cached_property
    def _yields_of_older_fish(self) -> Floats:
        per_fish = self.dynamics.opening_yields.per_fish
        return np.asarray(per_fish @ self.numbers.reshape(per_fish.shape[1], -1))

    @cached_property
    def opening(self) -> Opening:
        per_recruit = self.dynamics.opening_yields.per_recruit
        yields = self._yields_of_older_fish + per_recruit * self.recruits
        catch, spawners, ofl = yields[:-2], yields[-2], yields[-1]
        return Opening(spawners, self.unfished + 0 * spawners, self.recruits, catch, ofl)

    def catch_rates(self, effort: Floats) -> Floats:
        return catch_rates(self.dynamics, self.with_recruits, self.recruits, effort)

    def taking(self, effort: Floats, wanted: Wanted) -> Found:
        return search(self.dynamics, self.with_recruits, self.recruits, effort, wanted)

    def trial(self, effort: Floats) -> Taken:
        return fish_year(self.dynamics, self.with_recruits, self.recruits, effort, is_trial=True)[0]

    def fished(self, effort: Floats) -> tuple[Taken, "AgeStock"]:
        taken, numbers = self._a_year_on(effort)
        spawned = self.spawned
        if len(spawned):
            spawned = np.empty((len(spawned), len(taken.spawners)))
            spawned[:-1], spawned[-1] = self.spawned[1:], taken.spawners
        later = (numbers, spawned, self.unfished, self.size, self.year + 1)
        return taken, type(self)(self.dynamics, *later)

    def _a_year_on(self, effort: Floats) -> tuple[Taken, Floats]:
        taken, survivors = fish_year(self.dynamics, self.with_recruits, self.recruits, effort)
        self._correct_recruits(survivors[:, 0], taken)
        return taken, a_year_older(survivors)

    def _correct_recruits(self, survivors: Floats, taken: Taken) -> None:
        """Those that were spawned in the year itself are known only once it has been fished."""
        if not (len(self.spawned) or self.dynamics.spawns_at_once):
            survivors *= over(self._recruits_from(taken.spawners), self.recruits)

    def disturbed(self, shock: Floats | float, luck: Floats | float) -> "AgeStock":
        numbers = self.numbers * shock if np.not_equal(shock, 1).any() else self.numbers
        rest = (self.spawned, self.unfished, self.size, self.year)
        return type(self)(self.dynamics, numbers, *rest, luck)

    def scaled(self, factor: Floats) -> "AgeStock":
        return replace(self, numbers=self.numbers * factor, spawned=self.spawned * factor)

    def settled(self, effort: Floats, productivity: float) -> Equilibrium:
        each = per_recruit(self.dynamics, effort)
        recruits = self.size * self.dynamics.recruitment.settled(each.spawners, productivity)
        taken = each._replace(
            catch=each.catch * recruits,
            landings=each.landings * recruits,
            spawners=each.spawners * recruits,
            value=each.value * recruits,
        )
        return Equilibrium(taken, recruits, each.spawners / unfished_per_recruit(self.dynamics))
