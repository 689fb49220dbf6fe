"""The compiled twins of `year.py` and `taking.py`, which the tests check them against.

They take a block of futures through the whole year, so that its fish stay in the processor's
cache, and they need no exponential. A *block* is (rows, lanes). A table of *mortality* is
(cells + 1, fleets + 1): each fleet's F and then M, with their highest values as the last row.
"""

from typing import Any

import numpy as np
from numpy.polynomial import Chebyshev, Polynomial

from ...basics.arrays import Floats, Indices
from ...basics.compiling import compiled
from ...basics.lanes import (
    CACHE_LINE,
    DOUBLE_LANES,
    highest,
    if_above,
    larger,
    load,
    smaller,
    spread_double,
    store,
)
from .taking import CLOSE_ENOUGH, FIRST_BEND, HIGHEST_PEAK_F, MOST_STEPS, STEEPEST
from .year import MOST_F, TRACE

_HOLDS = 2.0  # up to this Z, the polynomial of `_mean_share` is within 1e-9
_POLYNOMIAL = tuple(
    Chebyshev.interpolate(lambda z: -np.expm1(-z) / z, 8, [0, _HOLDS])
    .convert(kind=Polynomial)
    .coef.tolist()
)
_MOST_HALVINGS = 64
_SAME_MIX = 1e-12
# Python never calls these, and they need not count references to arrays that they only borrow.
_INNER = {"no_cpython_wrapper": True, "no_cfunc_wrapper": True, "_nrt": False}

Lanes = Any
# Mortality and the recruits' entry, by season. Each move's route and shares. The season of
# spawning, the fecundity then, and the mortality before it.
Seasons = tuple[Floats, Floats, Indices, Floats, int, Floats, Floats]
# The peak F and the assessment's F, for a unit of each fleet's effort. For a mean F: the cells of
# each of its terms, the share of each cell that M spares, and the year's mortality by fishing.
Rates = tuple[Floats, Indices, Floats, Floats]


@compiled(**_INNER | {"_nrt": True})
def _block(rows: int) -> Floats:
    room = np.empty((rows + 1) * DOUBLE_LANES)
    skipped = (CACHE_LINE - np.intp(room.ctypes.data) % CACHE_LINE) // room.itemsize
    return room[skipped : skipped + rows * DOUBLE_LANES].reshape(rows, DOUBLE_LANES)


@compiled(**_INNER)
def _take(rows: Floats, start: int, block: Floats) -> None:
    """The last future fills any lanes that are left, so one may stand for all."""
    last = rows.shape[1] - 1
    for row in range(len(rows)):
        if start + DOUBLE_LANES <= last + 1:
            store(block, (row,), load(rows, (row, start)))
        else:
            store(block, (row,), spread_double(rows[row, last]))
            for at in range(last - start):
                block[row, at] = rows[row, start + at]


@compiled(**_INNER)
def _give(block: Floats, rows: Floats, start: int) -> None:
    count = rows.shape[1] - start
    for row in range(len(rows)):
        if count >= DOUBLE_LANES:
            store(rows, (row, start), load(block, (row,)))
        else:
            for at in range(count):
                rows[row, start + at] = block[row, at]


@compiled(forceinline=True, **_INNER)
def _weighed(weights: Floats, row: int, block: Floats) -> Lanes:
    total = spread_double(0)
    for at in range(len(block)):
        total += weights[row, at] * load(block, (at,))
    return total


@compiled(**_INNER)
def _add_weighed(weights: Floats, block: Floats, sums: Floats) -> None:
    """Two rows at a time, since each step of one sum must wait for the step before."""
    for row in range(0, len(weights), 2):
        next_row = min(row + 1, len(weights) - 1)
        one, other = load(sums, (row,)), load(sums, (next_row,))
        for at in range(len(block)):
            one += weights[row, at] * load(block, (at,))
            other += weights[next_row, at] * load(block, (at,))
        store(sums, (row,), one)
        store(sums, (next_row,), other)


@compiled(**_INNER)
def _halvings(mortality: Floats, effort: Floats) -> int:
    """Those after which no Z of the block is above that up to which the polynomial holds."""
    last, count = len(mortality) - 1, 0
    z = highest(_weighed(mortality, last, effort)) + mortality[last, len(effort)]
    while z > _HOLDS and count < _MOST_HALVINGS:
        z, count = z / 2, count + 1
    return count


@compiled(forceinline=True, **_INNER)
def _mean_share(z: Lanes) -> Lanes:
    """φ(Z) = (1 − e^−Z) / Z, by Chebyshev's interpolation.

    Its terms are paired in Estrin's way, so that few steps wait for another.
    """
    c, square = _POLYNOMIAL, z * z
    low = c[0] + c[1] * z + square * (c[2] + c[3] * z)
    high = c[4] + c[5] * z + square * (c[6] + c[7] * z + c[8] * square)
    return low + square * square * high


@compiled(forceinline=True, **_INNER)
def _survival(z: Lanes, halvings: int) -> Lanes:
    """e^−Z = (e^−Z/2)²."""
    z = smaller(z, MOST_F) * 0.5**halvings
    share = 1.0 - z * _mean_share(z)
    for _ in range(halvings):
        share = share * share
    return share


@compiled(**_INNER)
def _deaths(mortality: Floats, effort: Floats, fish: Floats, mean: Floats, left: Floats) -> None:
    """It fills in the season's `mean` numbers, and those `left` if that has rows.

    A large Z is halved until the polynomial holds, and then φ(2Z) = φ(Z) (1 − Z φ(Z) / 2).
    """
    halvings = _halvings(mortality, effort)
    part = 0.5**halvings
    for cell in range(len(fish)):
        z = spread_double(mortality[cell, len(effort)])
        for fleet in range(len(effort)):
            z += mortality[cell, fleet] * load(effort, (fleet,))
        if halvings:
            z = z * part
        share = _mean_share(z)
        for _ in range(halvings):
            share, z = share * (1.0 - 0.5 * z * share), z + z
        alive = load(fish, (cell,))
        store(mean, (cell,), share * alive)
        if len(left):
            store(left, (cell,), larger(alive - z * (share * alive), 0.0))


@compiled(**_INNER)
def _spawners(fecundity: Floats, before: Floats, effort: Floats, fish: Floats) -> Lanes:
    total, is_fished = spread_double(0), highest(_weighed(before, len(fish), effort)) > 0
    halvings = _halvings(before, effort)
    for cell in range(len(fish)):
        alive = load(fish, (cell,))
        if is_fished:
            alive = alive * _survival(_weighed(before, cell, effort), halvings)
        total += fecundity[cell] * alive
    return total


@compiled(**_INNER)
def _start(
    seasons: Seasons, numbers: Floats, recruits: Floats, start: int, fish: Floats, young: Floats
) -> None:
    entry, ages = seasons[1], seasons[3].shape[1]
    _take(numbers, start, fish)
    _take(recruits, start, young)
    for group in range(entry.shape[1]):
        store(fish, (group * ages,), entry[0, group] * load(young, (0,)))


@compiled(**_INNER)
def _through_seasons(
    seasons: Seasons,
    weights: Floats,
    effort: Floats,
    blocks: tuple[Floats, Floats, Floats, Floats],
    sums: Floats,
    is_trial: bool,
) -> None:
    """It fills in the `sums` of the weights, and the spawners if there is a further row.

    The blocks are of the fish at the start, the recruits, those that are left, and spare room.
    """
    mortality, entry, routes, moving, spawning_season, fecundity, before = seasons
    (fish, young, left, spare), ages, rows = blocks, moving.shape[1], weights.shape[1]
    for row in range(rows):
        store(sums, (row,), spread_double(0))
    for season in range(len(mortality)):
        if season:
            fish = left
            for group in range(entry.shape[1]):
                joining = entry[season, group] * load(young, (0,))
                store(fish, (group * ages,), load(fish, (group * ages,)) + joining)
        if season == spawning_season and len(sums) > rows:
            store(sums, (rows,), _spawners(fecundity, before, effort, fish))
        has_ended = is_trial and season == len(mortality) - 1
        _deaths(mortality[season], effort, fish, spare, left[: 0 if has_ended else len(left)])
        _add_weighed(weights[season], spare, sums)
        if has_ended or not len(routes):
            continue
        for cell in range(len(left)):
            store(spare, (cell,), load(left, (cell,)))
        for move in range(len(routes)):
            for age in range(ages if routes[move, 0] == season else 0):
                source, destination = routes[move, 1] * ages + age, routes[move, 2] * ages + age
                leaving = load(spare, (source,)) * moving[move, age]
                store(left, (source,), load(left, (source,)) - leaving)
                store(left, (destination,), load(left, (destination,)) + leaving)


@compiled()
def year(
    seasons: Seasons,
    rates: Rates,
    numbers: Floats,
    recruits: Floats,
    weights: Floats,
    effort: Floats,
    by_effort: bool,
    at_start: Floats,
    older: Floats,
) -> Floats:
    """It fills in the numbers a year `older`, if that has rows.

    It gives a row for the sum of each of the weights, which may be multiplied `by_effort`. Then
    come the spawners, the peak F and any F that follows effort alone; Σ N e^−M / Σ N e^−Z, for each
    term of a mean F; and the sums of the weights `at_start`.
    """
    per_effort, terms, spared_by_m, fishing = rates
    cells, rows, ages = len(numbers), weights.shape[1], seasons[3].shape[1]
    futures = max(numbers.shape[1], recruits.shape[1], effort.shape[1])
    found = np.empty((rows + 3 + len(terms) + len(at_start), futures))
    blocks = fish, young, left, spare = (
        _block(cells),
        _block(len(recruits)),
        _block(cells),
        _block(cells),
    )
    days, sums = _block(len(effort)), _block(len(found))
    for start in range(0, futures, DOUBLE_LANES):
        _start(seasons, numbers, recruits, start, fish, young)
        _take(effort, start, days)
        _through_seasons(seasons, weights, days, blocks, sums, not len(older))
        for row in range(rows if by_effort else 0):
            store(sums, (row,), load(sums, (row,)) * load(days, (row % len(days),)))
        for row in range(rows + 1, len(sums)):
            store(sums, (row,), spread_double(0))
        _add_weighed(per_effort, days, sums[rows + 1 :])
        _add_weighed(at_start, fish, sums[rows + 3 + len(terms) :])
        halvings = _halvings(fishing, days)
        for term in range(len(terms)):
            spared = surviving = spread_double(0)
            for at in range(terms.shape[1]):
                cell = terms[term, at]
                own = (load(fish, (cell,)) + TRACE) * spared_by_m[cell]
                spared += own
                surviving += own * _survival(_weighed(fishing, cell, days), halvings)
            store(sums, (rows + 3 + term,), spared / surviving)
        _give(sums, found, start)
        for first in range(0, len(older), ages):
            last = first + ages - 1
            store(spare, (first,), spread_double(0))
            for cell in range(first, last):
                store(spare, (cell + 1,), load(left, (cell,)))
            store(spare, (last,), load(spare, (last,)) + load(left, (last,)))
        _give(spare, older, start)
    return found


@compiled()
def in_one_mix(effort: Floats, peak: Floats, mix: Floats) -> Floats:
    """Each future's peak F, or nothing unless all share one `mix` of efforts, which it fills in."""
    f = np.zeros(effort.shape[1])
    for fleet in range(len(effort)):
        for future in range(len(f)):
            f[future] += peak[fleet] * effort[fleet, future]
    strays = 0
    for fleet in range(len(effort)):
        mix[fleet] = share = effort[fleet, 0] / f[0]
        for future in range(len(f)):
            strays += (
                not abs(effort[fleet, future] - share * f[future]) <= _SAME_MIX * share * f[future]
            )
    return f[: 0 if strays else len(f)]


@compiled(forceinline=True, **_INNER)
def _up_to(most: float, catch: Lanes, rate: Lanes) -> Lanes:
    return if_above(catch, 0.0, catch / larger(rate, catch * (1 / most)), 0.0)


@compiled(forceinline=True, **_INNER)
def _distance(one: Lanes, other: Lanes) -> Lanes:
    return larger(one - other, other - one)


@compiled()
def search(
    seasons: Seasons,
    rates: Rates,
    numbers: Floats,
    recruits: Floats,
    weights: Floats,
    effort: Floats,
    catch: Floats,
    beside: Floats,
    counted: Floats,
    shares: Floats,
) -> Floats:
    """It gives a row for each fleet's effort, the catch that is left for it, and its peak F.

    A future that is solved moves no more, so its answer does not depend on the others'.
    """
    peak, cells, fleets, first = rates[0], len(numbers), len(effort), np.intp(0)
    futures = max(numbers.shape[1], recruits.shape[1], effort.shape[1])
    found = np.empty((fleets + 2, max(futures, catch.shape[1], beside.shape[1])))
    blocks = _block(cells), _block(len(recruits)), _block(cells), _block(cells)
    answer, goal, others = _block(len(found)), _block(len(catch)), _block(fleets)
    days, mix, in_all = answer[:fleets], _block(fleets), _block(fleets)
    caught, asked = _block(fleets), _block(fleets)
    for start in range(0, found.shape[1], DOUBLE_LANES):
        _start(seasons, numbers, recruits, start, blocks[0], blocks[1])
        _take(effort, start, days)
        _take(catch, start, goal)
        _take(beside, start, others)
        f, unsolved = _weighed(peak, first, days), spread_double(1)
        for fleet in range(fleets):
            store(mix, (fleet,), if_above(f, 0.0, load(days, (fleet,)) / f, 0.0))
        left = moved = last_f = last_asked = slope = spread_double(0)
        for step in range(MOST_STEPS):
            for fleet in range(fleets):
                store(in_all, (fleet,), load(days, (fleet,)) + load(others, (fleet,)))
            _through_seasons(seasons, weights, in_all, blocks, caught, fleets > 0)
            rest, rate = load(goal, (0,)), spread_double(0)
            for fleet in range(fleets):
                rest = rest - counted[fleet] * load(others, (fleet,)) * load(caught, (fleet,))
                rate += load(mix, (fleet,)) * load(caught, (fleet,))
            left = if_above(unsolved, 0.0, larger(rest, 0.0), left)
            in_mix = _up_to(HIGHEST_PEAK_F, rest, rate)
            for fleet in range(fleets):
                own = load(mix, (fleet,)) * in_mix
                if len(shares):
                    most = HIGHEST_PEAK_F / peak[0, fleet]
                    own = _up_to(most, shares[fleet] * rest, load(caught, (fleet,)))
                    own = if_above(load(mix, (fleet,)), 0.0, own, 0.0)
                store(asked, (fleet,), own)
            asked_f = _weighed(peak, first, asked)
            if step:
                secant = (asked_f - last_asked) / (f - last_f)
                slope = if_above(_distance(f, last_f), 0.5 * moved + 1e-9 * f, secant, slope)
            else:
                slope = FIRST_BEND * asked_f / (1.0 + FIRST_BEND * f)
            next_f = f + (asked_f - f) / (1.0 - smaller(larger(slope, -1.0), STEEPEST))
            next_f = smaller(larger(next_f, asked_f * (1 - STEEPEST)), HIGHEST_PEAK_F)
            scale = if_above(asked_f, 0.0, next_f / asked_f, 0.0)
            moved = too_far = spread_double(0)
            for fleet in range(fleets):
                before = load(days, (fleet,))
                after = if_above(unsolved, 0.0, load(asked, (fleet,)) * scale, before)
                store(days, (fleet,), after)
                moved += peak[0, fleet] * _distance(after, before)
                too_far = larger(too_far, _distance(after, before) - CLOSE_ENOUGH * after)
            last_f, last_asked, f, unsolved = f, asked_f, _weighed(peak, first, days), too_far
            if not highest(unsolved) > 0:
                break
        store(answer, (fleets,), left)
        store(answer, (fleets + 1,), f)
        _give(answer, found, start)
    return found
