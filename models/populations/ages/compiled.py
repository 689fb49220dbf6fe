"""A stock by age that is fished by `kernel.py`.

That is imported only when it is used, since loading numba takes longer than a run of one future.
"""

from dataclasses import fields
from typing import TYPE_CHECKING
from weakref import WeakKeyDictionary

import numpy as np

from ...basics.arrays import Floats
from .dynamics import Dynamics
from .stock import AgeStock
from .taking import Found, Wanted
from .year import Taken, f_of

if TYPE_CHECKING:
    from .kernel import Rates, Seasons

_arranged: WeakKeyDictionary[Dynamics, tuple["Seasons", "Rates"]] = WeakKeyDictionary()
_NO_FISH = np.empty((0, 0))


def compiled(stock: AgeStock) -> AgeStock:
    if len(stock.dynamics.ages) < 3:  # the first age's survivors would not be told from the last's
        return stock
    return CompiledStock(*(getattr(stock, each.name) for each in fields(stock)))


class CompiledStock(AgeStock):
    def taking(self, effort: Floats, wanted: Wanted) -> Found:
        from . import kernel

        shares = np.empty(0) if wanted.shares is None else wanted.shares
        given = (effort, wanted.catch[None], wanted.beside, wanted.counted, shares)
        weights = _by_cell(self.dynamics.dead_weight)
        found = kernel.search(*self._stock(), weights, *map(_plain, given))
        return Found(found[:-2], found[-2], found[-1])

    def catch_rates(self, effort: Floats) -> Floats:
        return self._sums(effort, self.dynamics.dead_weight, _NO_FISH)[: len(effort)]

    def trial(self, effort: Floats) -> Taken:
        return self._taken(effort, _NO_FISH)

    def _a_year_on(self, effort: Floats) -> tuple[Taken, Floats]:
        futures = max(self.numbers.shape[-1], len(self.recruits), effort.shape[1])
        older = np.empty((*self.dynamics.weight.shape, futures))
        taken = self._taken(effort, older.reshape(-1, futures))
        self._correct_recruits(older[:, 1], taken)
        return taken, older

    def _stock(self) -> tuple["Seasons", "Rates", Floats, Floats]:
        dynamics = self.dynamics
        if (arranged := _arranged.get(dynamics)) is None:
            arranged = _arranged[dynamics] = _seasons(dynamics), _rates(dynamics)
        numbers = self.numbers.reshape(dynamics.weight.size, -1)
        return *arranged, _plain(numbers), _plain(self.recruits[None])

    def _sums(self, effort: Floats, weights: Floats, older: Floats) -> Floats:
        from . import kernel

        return np.asarray(kernel.year(*self._stock(), _by_cell(weights), _plain(effort), older))

    def _taken(self, effort: Floats, older: Floats) -> Taken:
        dynamics = self.dynamics
        counted, weights = dynamics.counted(is_trial=older is _NO_FISH)
        sums, rows = self._sums(effort, weights, older), weights.shape[1]
        by_fleet = sums[:rows].reshape(len(counted), len(effort), -1) * effort
        totals = dict(zip(counted, by_fleet, strict=True))
        catch, spawners, peak_f, f = totals["catch"], sums[rows], sums[rows + 1], sums[rows + 2]
        if len(spared_over_left := sums[rows + 3 :]):
            f = np.log(spared_over_left).sum(axis=0) / len(spared_over_left)
        elif dynamics.f_per_effort is None:
            f = f_of(dynamics, self.with_recruits, effort, totals.get("killed", catch).sum(axis=0))
        landings = totals["landings"] if "landings" in totals else 0 * catch
        return Taken(catch, landings, f, peak_f, spawners, totals.get("value", landings))


def _plain(values: Floats) -> Floats:
    """Numba would compile again for any other type or layout."""
    if values.flags.writeable:
        return np.ascontiguousarray(values, float)
    return values.astype(float, "C")


def _by_cell(values: Floats) -> Floats:
    return _plain(values.reshape(*values.shape[:-2], -1))


def _mortality(f: Floats, m: Floats | float = 0.0) -> Floats:
    """From F as (…, fleets, groups, ages), to the table that `kernel.py` describes."""
    by_fleet = _by_cell(f)
    natural = np.broadcast_to(m, f[..., 0, :, :].shape).reshape(by_fleet[..., :1, :].shape)
    table = np.concatenate([by_fleet, natural], axis=-2).swapaxes(-1, -2)
    return _plain(np.concatenate([table, table.max(axis=-2, keepdims=True)], axis=-2))


def _seasons(dynamics: Dynamics) -> "Seasons":
    return (
        _mortality(dynamics.f, dynamics.m),
        _plain(dynamics.entry),
        np.array([move[:3] for move in dynamics.moves], np.intp).reshape(-1, 3),
        np.array([move.share for move in dynamics.moves], float).reshape(-1, len(dynamics.ages)),
        dynamics.spawning_season,
        _by_cell(dynamics.fecundity_at_spawning),
        _mortality(dynamics.f[dynamics.spawning_season] * dynamics.f_before),
    )


def _rates(dynamics: Dynamics) -> "Rates":
    per_effort, cells = dynamics.f_per_effort, np.empty((0, 0), np.intp)
    if per_effort is None and dynamics.f_measure.basis in ("mean", "weighted"):
        cells = np.arange(dynamics.weight.size).reshape(dynamics.weight.shape)[:, dynamics.f_ages].T
        cells = cells if dynamics.f_measure.basis == "mean" else cells.reshape(1, -1)
    return (
        np.array([dynamics.peak_f, 0 * dynamics.peak_f if per_effort is None else per_effort]),
        np.ascontiguousarray(cells),
        _by_cell(np.exp(-dynamics.m.sum(axis=0))),
        _mortality(dynamics.f.sum(axis=0)),
    )
