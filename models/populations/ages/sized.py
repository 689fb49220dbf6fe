"""A stock by age whose lengths are known, and which is fished under rules on sizes and bags."""

from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

import numpy as np

from ...basics.arrays import Floats, over
from ...retention import Lengths, Practice
from . import reserve
from .dynamics import Dynamics
from .per_recruit import numbers_per_recruit, spawning_potential
from .sorting import Catchable, Sorted
from .stock import AgeStock, Equilibrium, Opening, Stock
from .taking import Found, Wanted, search_among
from .year import Taken

_MOST_ROUNDS, _BAGS_SETTLED = 200, 1e-7


@dataclass(frozen=True, eq=False)
class SizedStock(Stock):
    """A bag limit keeps a different share in each future. So that share of a fleet's effort keeps
    its legal fish, and the rest puts every fish back: the `fish` have a row for each."""

    dynamics: Dynamics  # by fleet
    fish: AgeStock
    catchable: Catchable
    sorted: Sorted
    todays_rate: Floats  # (fleets, futures): of catching legal fish, by number

    @classmethod
    def of(cls, fish: AgeStock, catchable: Catchable) -> "SizedStock":
        today = catchable.under(Practice(catchable.today))
        rate = _for_each_fleet(today.legal_f, fish.with_recruits)
        return cls(fish.dynamics, fish, catchable, today, rate)._sorted_as(today)

    def fished_as(self, practice: Practice) -> "SizedStock":
        if not (self.catchable.sizes.season and practice.periods):
            practice = practice._replace(periods=None, keeps_to_periods=None)
        if practice == self.sorted.practice:
            return self
        return self._sorted_as(self.catchable.under(practice))

    def _sorted_as(self, sorted_: Sorted) -> "SizedStock":
        fish, before, after = self.fish, self.sorted.practice.reserve, sorted_.practice.reserve
        numbers = fish.numbers if before == after else reserve.redrawn(fish.numbers, before, after)
        ofl_effort = _ofl_effort(self.catchable.dynamics, sorted_.dynamics)

        def own(dynamics: Dynamics) -> Dynamics:
            recruitment = fish.dynamics.recruitment
            if recruitment is dynamics.recruitment and ofl_effort == dynamics.ofl_effort:
                return dynamics
            return replace(dynamics, recruitment=recruitment, ofl_effort=ofl_effort)

        by_fleet = own(sorted_.dynamics)
        rows = own(sorted_.rows) if sorted_.practice.retention.has_bags else by_fleet
        fish = replace(fish, dynamics=rows, numbers=numbers)
        return replace(self, dynamics=by_fleet, fish=fish, sorted=sorted_)

    @property
    def _has_bags(self) -> bool:
        return self.fish.dynamics is not self.dynamics

    def _abundance(self, numbers: Floats) -> Floats:
        return over(_for_each_fleet(self.sorted.legal_f, numbers), self.todays_rate)

    @cached_property
    def _in_bag(self) -> Floats:
        return self.sorted.practice.retention.within_bag(self._abundance(self.fish.with_recruits))

    def _rows(self, effort: Floats, in_bag: Floats | None = None) -> Floats:
        if not self._has_bags:
            return effort
        share = self._in_bag if in_bag is None else in_bag
        return np.vstack([effort * share, effort * (1 - share)])

    def _by_fleet(self, taken: Taken) -> Taken:
        if not self._has_bags:
            return taken
        weights = {name: getattr(taken, name) for name in ("catch", "landings", "value")}
        return taken._replace(**{n: np.add(*np.split(each, 2)) for n, each in weights.items()})

    @cached_property
    def opening(self) -> Opening:
        if not self._has_bags:
            return self.fish.opening
        today = self.trial(self.dynamics.together(np.ones(1)))
        nil, ofl = 0 * today.spawners, np.full(1, np.nan)
        if (effort := self.dynamics.ofl_effort) is not None:  # which takes every legal fish
            rows = self._rows(self.dynamics.together(np.full(1, effort)), np.ones(1))
            ofl = self.fish.trial(rows).catch.sum(axis=0)
        unfished = self.fish.unfished + nil
        return Opening(today.spawners, unfished, self.fish.recruits, today.catch, ofl + nil)

    def trial(self, effort: Floats) -> Taken:
        return self._by_fleet(self.fish.trial(self._rows(effort)))

    def taking(self, effort: Floats, wanted: Wanted) -> Found:
        if not self._has_bags:
            return self.fish.taking(effort, wanted)

        def rates(effort: Floats) -> Floats:
            by_row = self.fish.catch_rates(self._rows(effort)) * self._rows(np.ones(1))
            return np.asarray(np.add(*np.split(by_row, 2)))

        return search_among(rates, self.dynamics.peak_f, effort, wanted)

    def fished(self, effort: Floats) -> tuple[Taken, "SizedStock"]:
        taken, later = self.fish.fished(self._rows(effort))
        return self._by_fleet(taken), self._with(later)

    def _with(self, fish: AgeStock) -> "SizedStock":
        return SizedStock(self.dynamics, fish, self.catchable, self.sorted, self.todays_rate)

    def disturbed(self, shock: Floats | float, luck: Floats | float) -> "SizedStock":
        return self._with(self.fish.disturbed(shock, luck))

    def scaled(self, factor: Floats) -> "SizedStock":
        return replace(self, fish=self.fish.scaled(factor), todays_rate=self.todays_rate * factor)

    def settled(self, effort: Floats, productivity: float) -> Equilibrium:
        """A larger stock fills more bags, which spares more of it, so the two settle together."""
        if not self._has_bags:
            return self.fish.settled(effort, productivity)
        in_bag = self._in_bag
        for _ in range(_MOST_ROUNDS):
            rows = self._rows(effort, in_bag)
            end, before = self.fish.settled(rows, productivity), in_bag
            numbers = numbers_per_recruit(self.fish.dynamics, rows) * end.recruits
            in_bag = self.sorted.practice.retention.within_bag(self._abundance(numbers))
            if np.abs(in_bag - before).max() < _BAGS_SETTLED:
                break
        return end._replace(taken=self._by_fleet(end.taken))

    def _mean_numbers(self, effort: Floats) -> Floats:
        """N (1 − e^−Z) / Z, over the whole year."""
        falling = -np.maximum(self.fish.dynamics.yearly_z(self._rows(effort)), 1e-300)
        return np.asarray(self.fish.with_recruits * (np.expm1(falling) / falling))

    def details(self, effort: Floats) -> dict[str, Floats]:
        """With no fishing, the mean size is that which the least fishing would keep."""
        rules, numbers = self.sorted.practice.retention, self._mean_numbers(effort)
        keeping = (effort + 1e-12) * (self._in_bag + 1e-12)
        fish, lengths = (
            (_for_each_fleet(each, numbers) * keeping).sum(axis=0)
            for each in (self.sorted.legal_f, self.sorted.legal_lengths)
        )
        spr = _spr(self.sorted.rows, np.asarray(self._rows(effort), float).tobytes())
        found = {"mean_size": over(lengths, fish), "spr": spr + 0 * fish}
        if any(each.trips for each in rules.sectors):
            found["kept_per_trip"] = rules.kept_per_trip(self._abundance(self.fish.with_recruits))
        return found

    def lengths(self, effort: Floats) -> Lengths:
        practice, sizes = self.sorted.practice, self.catchable.sizes
        numbers = self._mean_numbers(effort)[: len(sizes.spread)] / (1 - practice.reserve)
        caught, legal = self.catchable.by_length(practice, effort[:, None, None] * numbers)
        kept = (legal * self._in_bag[:, None]).sum(axis=0)
        gear = practice.retention.gear_sizes(sizes.gear_size)
        return Lengths(sizes.edges, caught.sum(axis=0), kept, sizes.mature, gear, sizes.is_inferred)


def _for_each_fleet(by_cell: Floats, numbers: Floats) -> Floats:
    return np.asarray(by_cell.reshape(len(by_cell), -1) @ numbers.reshape(by_cell[0].size, -1))


@lru_cache(maxsize=16)
def _spr(dynamics: Dynamics, effort: bytes) -> Floats:
    """Kept, since most years are fished as the one before was."""
    return spawning_potential(dynamics, np.frombuffer(effort).reshape(len(dynamics.full_f), -1))


@lru_cache(maxsize=32)
def _ofl_effort(today: Dynamics, now: Dynamics) -> float | None:
    """Under other rules, the overfishing limit leaves the same spawners per recruit."""
    if today.ofl_effort is None or now is today:
        return today.ofl_effort
    spr = spawning_potential(today, today.together(np.full(1, today.ofl_effort))).item()
    nothing = AgeStock(now, np.zeros(1), np.zeros(1), np.ones(1), np.ones(1))
    return nothing.effort_at_spr(spr)
