"""The compiled twins of `season.py` and `taking.py`, which the tests check them against.

They take a block of futures at a time through every cell, so that their work stays in the
processor's cache, and they need no exponential. The search drops each future once it is solved.
"""

import numpy as np

from ...basics.arrays import Floats, Indices, over
from ...basics.compiling import compiled
from . import season as plain
from . import taking
from .dynamics import Dynamics
from .taking import CLOSE_ENOUGH, FIRST_BEND, HIGHEST_PEAK_F, MOST_STEPS, STEEPEST, Found, Wanted

_BLOCK = 256  # futures
_RATIO_HOLDS = 6.0  # up to this Z, its error is under 2e-8, and up to 3 under 2e-12
_FEWEST_FUTURES = 16  # that are worth the compiled code
_NO_CELLS = np.empty((0, 0))
_INNER = {"no_cpython_wrapper": True, "no_cfunc_wrapper": True}  # Python never calls these

# By season: M, F, the dead weight and the recruits' entry. Then each move's route and shares.
Year = tuple[Floats, Floats, Floats, Floats, Indices, Floats]


def season(
    numbers: Floats, m: Floats, f: Floats, effort: Floats, weights: Floats, survivors: Floats | None
) -> Floats:
    if (futures := effort.shape[1]) < _FEWEST_FUTURES:
        return plain.season(numbers, m, f, effort, weights, survivors)
    given = (_for_each(futures, numbers), *map(_plain_array, (m, f, effort, weights)))
    return np.asarray(_season(*given, _NO_CELLS if survivors is None else survivors))


def search(
    dynamics: Dynamics, numbers: Floats, recruits: Floats, effort: Floats, wanted: Wanted
) -> Found:
    futures = max(numbers.shape[-1], effort.shape[-1], wanted.beside.shape[-1], len(wanted.catch))
    if futures < _FEWEST_FUTURES:
        return taking.search(dynamics, numbers, recruits, effort, wanted)
    year, peak, unsolved = _year(dynamics), dynamics.peak_f, np.arange(futures)
    fish = (numbers.reshape(dynamics.weight.size, -1), recruits[None])
    by_future = (*fish, effort, wanted.catch, wanted.beside)
    numbers, recruits, effort, catch, beside = (_for_each(futures, each) for each in by_future)
    shares = np.empty(0) if wanted.shares is None else wanted.shares
    goal = (catch, beside, _plain_array(wanted.counted), _plain_array(shares))
    mix, effort = over(effort, peak @ effort), effort.copy()
    left, last = np.empty(futures), np.full((futures, 4), -1.0)
    for _ in range(MOST_STEPS):
        rates = _rates_of(year, numbers, recruits, beside + effort, unsolved)
        unsolved = unsolved[: _step(rates, unsolved, goal, peak, mix, effort, left, last)]
        if not len(unsolved):
            break
    return Found(effort, left, peak @ effort)


def _year(dynamics: Dynamics) -> Year:
    (seasons, fleets, _, ages), moves = dynamics.f.shape, dynamics.moves
    return (
        _plain_array(dynamics.m.reshape(seasons, -1)),
        _plain_array(dynamics.f.reshape(seasons, fleets, -1)),
        _plain_array(dynamics.dead_weight.reshape(seasons, fleets, -1)),
        _plain_array(dynamics.entry),
        np.array([move[:3] for move in moves], np.intp).reshape(-1, 3),
        np.array([move.share for move in moves], float).reshape(-1, ages),
    )


def _plain_array(values: Floats) -> Floats:
    """Numba would compile again for any other type or layout."""
    return (
        np.ascontiguousarray(values, float) if values.flags.writeable else values.astype(float, "C")
    )


def _for_each(futures: int, values: Floats) -> Floats:
    return _plain_array(values if values.shape[-1] == futures else values.repeat(futures, axis=-1))


@compiled(fastmath=True, **_INNER)
def _mean_share(z: float) -> float:
    """φ(Z) = (1 − e^−Z) / Z, by Padé's e^−Z = (even − Z odd) / (even + Z odd), of degree 8."""
    u = z * z
    odd = 1 / 2 + u * (1 / 60 + u * (1 / 9360 + u * (1 / 7207200)))
    even = 1 + u * (7 / 60 + u * (1 / 624 + u * (1 / 205920 + u * (1 / 518918400))))
    return 2 * odd / (even + z * odd)


@compiled(fastmath=True, **_INNER)
def _deaths(
    numbers: Floats,
    survivors: Floats,
    start: int,
    count: int,
    m: Floats,
    f: Floats,
    effort: Floats,
    weights: Floats,
    sums: Floats,
) -> None:
    """Of one block, which the numbers and survivors hold from `start`, and the rest from 0.

    A large Z is halved until the ratio holds, and then φ(2Z) = φ(Z) (1 − Z φ(Z) / 2).
    """
    z, mean, most = np.empty(_BLOCK), np.empty(_BLOCK), np.empty(len(f))
    for fleet in range(len(f)):
        most[fleet] = 0
        for at in range(count):
            if effort[fleet, at] > most[fleet]:
                most[fleet] = effort[fleet, at]
    for cell in range(len(m)):
        alive, highest = numbers[cell, start : start + count], m[cell]
        for at in range(count):
            z[at] = highest
        for fleet in range(len(f)):
            rate = f[fleet, cell]
            if rate > 0:
                highest += rate * most[fleet]
                for at in range(count):
                    z[at] += rate * effort[fleet, at]
        part = 1.0
        while highest * part > _RATIO_HOLDS:
            part /= 2
        if part == 1:
            for at in range(count):
                mean[at] = _mean_share(z[at]) * alive[at]
        else:
            for at in range(count):
                mean[at] = _mean_share(z[at] * part)
            while part < 1:
                for at in range(count):
                    mean[at] *= 1 - z[at] * (part / 2) * mean[at]
                part *= 2
            for at in range(count):
                mean[at] *= alive[at]
        for row in range(len(weights)):
            weight = weights[row, cell]
            if weight > 0:
                for at in range(count):
                    sums[row, at] += weight * mean[at]
        if len(survivors):
            for at in range(count):  # by way of z, since the survivors may be the numbers
                z[at] = max(alive[at] - z[at] * mean[at], 0.0)
            left = survivors[cell, start : start + count]
            for at in range(count):
                left[at] = z[at]


@compiled()
def _season(
    numbers: Floats, m: Floats, f: Floats, effort: Floats, weights: Floats, survivors: Floats
) -> Floats:
    futures = numbers.shape[1]
    sums, days = np.empty((len(weights), futures)), np.empty((len(f), _BLOCK))
    for start in range(0, futures, _BLOCK):
        count, own = min(_BLOCK, futures - start), np.zeros((len(weights), _BLOCK))
        for fleet in range(len(f)):
            for at in range(count):
                days[fleet, at] = effort[fleet, start + at]
        _deaths(numbers, survivors, start, count, m, f, days, weights, own)
        for row in range(len(weights)):
            for at in range(count):
                sums[row, start + at] = own[row, at]
    return sums


@compiled(**_INNER)
def _catch_rates(
    year: Year, numbers: Floats, recruits: Floats, effort: Floats, count: int
) -> Floats:
    """Of one block, whose numbers it uses up."""
    m, f, weights, entry, routes, moving = year
    ages, rates = moving.shape[1], np.zeros((len(effort), _BLOCK))
    leaving = np.empty((len(routes), _BLOCK))
    start = np.intp(0)  # a bare 0 would be compiled apart
    for season in range(len(m)):
        is_last = season == len(m) - 1
        survivors = numbers[:0] if is_last else numbers
        _deaths(
            numbers, survivors, start, count, m[season], f[season], effort, weights[season], rates
        )
        if is_last:
            break
        for age in range(ages):
            for move in range(len(routes)):
                share, source = moving[move, age] * (routes[move, 0] == season), routes[move, 1]
                for at in range(count):
                    leaving[move, at] = numbers[source * ages + age, at] * share
            for move in range(len(routes)):
                source, destination = routes[move, 1] * ages + age, routes[move, 2] * ages + age
                for at in range(count):
                    numbers[source, at] -= leaving[move, at]
                    numbers[destination, at] += leaving[move, at]
        for group in range(entry.shape[1]):
            for at in range(count):
                numbers[group * ages, at] += entry[season + 1, group] * recruits[at]
    return rates


@compiled(**_INNER)
def _gather(rows: Floats, futures: Indices, block: Floats) -> None:
    first, count = futures[0], len(futures)
    are_neighbours = futures[-1] - first == count - 1  # and so quicker to copy
    for row in range(len(rows)):
        if are_neighbours:
            own = rows[row, first : first + count]
            for at in range(count):
                block[row, at] = own[at]
        else:
            for at in range(count):
                block[row, at] = rows[row, np.uintp(futures[at])]


@compiled()
def _rates_of(
    year: Year, numbers: Floats, recruits: Floats, effort: Floats, futures: Indices
) -> Floats:
    """The catch rates of these futures alone."""
    rates, young = np.empty((len(effort), len(futures))), np.empty((1, _BLOCK))
    fish, days = np.empty((len(numbers), _BLOCK)), np.empty((len(effort), _BLOCK))
    for start in range(0, len(futures), _BLOCK):
        block = futures[start : start + _BLOCK]
        _gather(numbers, block, fish)
        _gather(recruits, block, young)
        _gather(effort, block, days)
        own = _catch_rates(year, fish, young[0], days, len(block))
        for fleet in range(len(effort)):
            for at in range(len(block)):
                rates[fleet, start + at] = own[fleet, at]
    return rates


@compiled(**_INNER)
def _up_to(most: float, catch: float, rate: float) -> float:
    return catch / max(rate, catch / most) if catch > 0 else 0.0


@compiled()
def _step(
    rates: Floats,
    futures: Indices,
    wanted: tuple[Floats, Floats, Floats, Floats],
    peak: Floats,
    mix: Floats,
    effort: Floats,
    left: Floats,
    last: Floats,
) -> int:
    """It moves `effort` on, and puts the futures that are not yet solved first. It counts them."""
    (catch, beside, counted, shares), asked, unsolved = wanted, np.empty(len(peak)), 0
    for at in range(len(futures)):
        future = np.uintp(futures[at])
        rest, f, rate, asked_f = catch[future], 0.0, 0.0, 0.0
        for fleet in range(len(peak)):
            rest -= counted[fleet] * beside[fleet, future] * rates[fleet, at]
            f += peak[fleet] * effort[fleet, future]
            rate += mix[fleet, future] * rates[fleet, at]
        left[future], in_mix = max(rest, 0.0), _up_to(HIGHEST_PEAK_F, rest, rate)
        for fleet in range(len(peak)):
            asked[fleet] = mix[fleet, future] * in_mix
            if len(shares) and mix[fleet, future] > 0:
                most = HIGHEST_PEAK_F / peak[fleet]
                asked[fleet] = _up_to(most, shares[fleet] * rest, rates[fleet, at])
            asked_f += peak[fleet] * asked[fleet]
        moved, last_f, slope = last[future, 0], last[future, 1], last[future, 3]
        if moved < 0:  # there has been no step
            slope = FIRST_BEND * asked_f / (1 + FIRST_BEND * f)
        elif abs(f - last_f) > moved / 2 + 1e-9 * f:
            slope = (asked_f - last[future, 2]) / (f - last_f)
        next_f = f + (asked_f - f) / (1 - min(max(slope, -1.0), STEEPEST))
        next_f = min(max(next_f, asked_f * (1 - STEEPEST)), HIGHEST_PEAK_F)
        scale, moved, is_solved = next_f / asked_f if asked_f > 0 else 0.0, 0.0, True
        for fleet in range(len(peak)):
            step = abs(asked[fleet] * scale - effort[fleet, future])
            effort[fleet, future] = asked[fleet] * scale
            moved += peak[fleet] * step
            is_solved &= step <= CLOSE_ENOUGH * effort[fleet, future]
        last[future, 0], last[future, 1], last[future, 2], last[future, 3] = (
            moved,
            f,
            asked_f,
            slope,
        )
        if not is_solved:
            futures[unsolved] = future
            unsolved += 1
    return unsolved
