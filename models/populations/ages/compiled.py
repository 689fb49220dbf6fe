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
_ONLY_FIRST, _ONLY_SECOND = np.eye(2)[..., None].copy()


def compiled(stock: AgeStock) -> AgeStock:
    if len(stock.dynamics.ages) < 3:  # the first age's survivors would not be told from the last's
        return stock
    return CompiledStock(*(getattr(stock, each.name) for each in fields(stock)))


class CompiledStock(AgeStock):
    def taking(self, effort: Floats, wanted: Wanted) -> Found:
        from . import kernel

        seasons, rates, *fish = self._stock()
        weights, catch = _by_cell(self.dynamics.dead_weight), _plain(wanted.catch[None])
        effort, beside, counted = map(_plain, (effort, wanted.beside, wanted.counted))
        shares = _plain(np.empty(0) if wanted.shares is None else wanted.shares)
        mix, peak = np.empty((len(effort), 1)), rates[0][0]
        could_be_two = len(effort) > 2 and beside.shape[1] == 1 and wanted.shares is None
        if not (could_be_two and len(f := kernel.in_one_mix(effort, peak, mix[:, 0]))):
            found = kernel.search(
                seasons, rates, *fish, weights, effort, catch, beside, counted, shares
            )
            return Found(found[:-2], found[-2], found[-1])
        # Fleets that keep one mix are quicker to solve as one, and those beside them as another.
        fishing = np.zeros((len(effort) + 1, 3))
        fishing[:-1, :1], fishing[:-1, 1:2], fishing[-1, 2] = mix, beside, 1
        counting = np.array([mix[:, 0], counted * beside[:, 0]])
        two = ((seasons[0] @ fishing, *seasons[1:]), (_ONLY_FIRST.reshape(1, 2), *rates[1:]), *fish)
        given = (counting @ weights, _ONLY_FIRST * f, catch, _ONLY_SECOND, np.ones(2), shares)
        found = kernel.search(*two, *given)
        return Found(mix * found[0], found[-2], found[-1])

    def catch_rates(self, effort: Floats) -> Floats:
        return self._sums(effort, self.dynamics.dead_weight, False, _NO_FISH, _NO_FISH)[
            : len(effort)
        ]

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

    def _sums(self, effort: Floats, weights: Floats, *rest: bool | Floats) -> Floats:
        from . import kernel

        return np.asarray(kernel.year(*self._stock(), _by_cell(weights), _plain(effort), *rest))

    def _taken(self, effort: Floats, older: Floats) -> Taken:
        """While the kernel has the fish to hand, it also finds how the year opened."""
        dynamics, is_trial = self.dynamics, older is _NO_FISH
        is_wanted = not is_trial and older.shape[1] == self.numbers.shape[-1]
        at_start = dynamics.opening_yields.per_fish if is_wanted else _NO_FISH
        counted, weights = dynamics.counted(is_trial)
        sums, rows = self._sums(effort, weights, True, at_start, older), weights.shape[1]
        if is_wanted:
            vars(self).setdefault("_yields_of_older_fish", sums[-len(at_start) :])
        totals = dict(zip(counted, sums[:rows].reshape(len(counted), len(effort), -1), strict=True))
        catch, spawners, peak_f, f = totals["catch"], sums[rows], sums[rows + 1], sums[rows + 2]
        if len(spared_over_left := sums[rows + 3 : len(sums) - len(at_start)]):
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
