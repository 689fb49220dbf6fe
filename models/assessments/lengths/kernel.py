"""One run through the record, and its adjoint, compiled by numba.

`forward` is the month of populations/lengths/numbers.py for a single stock. `backward` retraces it
to give the gradient of any function of its results, for about the cost of a second run. A region's
numbers lie in one row, males and then females, so that growth is one long banded product.
"""

from typing import NamedTuple

import numpy as np

from ...basics.arrays import Floats, Indices
from ...basics.compiling import compiled
from ...populations.lengths.biology import FEMALE, Biology
from ...populations.lengths.numbers import LEAST_NUMBER, Singles, flushed, singles
from ...populations.population import HIGHEST_HARVEST_RATE
from .history import FULL_HARVEST_RATE, ROOM

_BAND_EDGE = 1e-6
_RUN = 4  # diagonals taken together


class Fixed(NamedTuple):
    """What no estimate changes. Months start with the years that fill the unfished stock."""

    filling: int  # those years
    catch: Floats  # (months, regions)
    sampled: Indices  # the same: the place of its sample of sizes, or −1
    growth: Singles  # (12, diagonals, cells)
    shrinking: Singles  # its transpose
    below: int  # the diagonals of `growth` under the main one
    weight: Singles
    eggs: Singles
    recruit_lengths: Singles

    @classmethod
    def of(cls, biology: Biology, catch: Floats, sampled: Indices) -> "Fixed":
        kept = np.where(biology.growth < _BAND_EDGE, 0, biology.growth).swapaxes(1, 2)
        kept /= kept.sum(axis=-2, keepdims=True)
        after, before = np.nonzero(kept.any(axis=(0, 1, 2)))
        below = max(int((after - before).max()), 0)
        count = -(-(below + max(int((before - after).max()), 0) + 1) // _RUN) * _RUN
        eggs = np.zeros((len(biology.eggs), *biology.weight.shape))
        eggs[:, FEMALE] = biology.eggs
        idle = ((12 * biology.lifespan, 0), (0, 0))
        return cls(
            filling=biology.lifespan,
            catch=np.pad(catch, idle),
            sampled=np.pad(sampled, idle, constant_values=-1),
            growth=_diagonals(kept, below, count),
            shrinking=_diagonals(kept.swapaxes(-1, -2), count - 1 - below, count),
            below=below,
            weight=singles(biology.weight.ravel()),
            eggs=singles(eggs.reshape(len(eggs), -1)),
            recruit_lengths=flushed(np.tile(biology.recruit_lengths, len(biology.weight))),
        )


def _diagonals(matrices: Floats, below: int, count: int) -> Singles:
    rows = np.arange(matrices.shape[-1])
    columns = rows + np.arange(count)[:, None] - below
    inside = (columns >= 0) & (columns < len(rows))
    found = matrices[..., rows, np.where(inside, columns, 0)] * inside
    return singles(np.moveaxis(found, -2, 1).reshape(len(matrices), count, -1))


class Stock(NamedTuple):
    """What the estimates decide; or the gradient by each of those."""

    steepness: Floats  # (1,)
    mortality: Floats  # (1,)
    recruits: Floats  # (12, regions)
    selectivity: Floats  # (regions, cells)
    moves: Floats  # (to, from)
    deviations: Floats  # by year, as logs


class Run(NamedTuple):
    """What a run gives, by month and region; or the gradient by each of those."""

    biomass: Floats  # that the gear can catch, at mid-month
    animals: Floats  # the same in numbers
    harvest_rate: Floats
    strength: Floats  # each year's recruits, over the unfished stock's
    sizes: Floats  # (samples, cells): the numbers that the gear can catch


class Tape(NamedTuple):
    """What `backward` must know of a run."""

    recruited: Singles  # (months, regions, cells)
    grown: Singles
    eggs: Floats  # by year


def blank_run(fixed: Fixed) -> Run:
    biomass, count, rate = np.zeros((3, *fixed.catch.shape))
    sizes = np.zeros((fixed.sampled.max() + 1, len(fixed.weight)))
    return Run(biomass, count, rate, np.zeros(len(rate) // 12), sizes)


def blank_tape(fixed: Fixed) -> Tape:
    recruited, grown = np.empty((2, *fixed.catch.shape, len(fixed.weight)), np.float32)
    return Tape(recruited, grown, np.zeros(len(fixed.catch) // 12))


@compiled(fastmath=True)
def _banded(diagonals: Singles, padded: Singles, out: Singles) -> None:
    out[:] = 0
    for first in range(0, len(diagonals), _RUN):
        a = diagonals[first]
        b = diagonals[first + 1]
        c = diagonals[first + 2]
        d = diagonals[first + 3]
        near = padded[first:]
        for at in range(len(out)):
            out[at] += (
                a[at] * near[at]
                + b[at] * near[at + 1]
                + c[at] * near[at + 2]
                + d[at] * near[at + 3]
            )


@compiled(fastmath=True)
def forward(fixed: Fixed, stock: Stock, run: Run, tape: Tape) -> None:
    """Equations 1 to 7 of the report's Table 22-3. It fills `run` and `tape`."""
    regions, cells = stock.selectivity.shape
    h, survival = stock.steepness[0], np.float32(np.exp(-stock.mortality[0]))
    selectivity, moves = stock.selectivity.astype(np.float32), stock.moves.astype(np.float32)
    numbers = np.zeros((regions, cells), np.float32)
    padded = np.zeros(regions * cells + fixed.growth.shape[1], np.float32)
    left = padded[fixed.below : fixed.below + regions * cells].reshape(regions, cells)
    weight, lengths, mid = fixed.weight, fixed.recruit_lengths, np.exp(-stock.mortality[0] / 2)
    for at in range(len(fixed.catch)):
        year, month = at // 12, at % 12
        if month == 0:
            tape.eggs[year], run.strength[year] = 0, 1
        if month == 0 and year >= fixed.filling:
            spawners = tape.eggs[year - 1] / tape.eggs[fixed.filling - 1]
            run.strength[year] = 4 * h * spawners / (1 - h + (5 * h - 1) * spawners)
            run.strength[year] *= np.exp(stock.deviations[year - fixed.filling])
        for region in range(regions):
            joining = np.float32(stock.recruits[month, region] * run.strength[year])
            before, now, chosen = numbers[region], tape.recruited[at, region], selectivity[region]
            fertile, after = fixed.eggs[region], left[region]
            biomass = count = eggs = np.float32(0)
            for cell in range(cells):
                here = before[cell] + joining * lengths[cell]
                now[cell] = here
                biomass += here * chosen[cell] * weight[cell]
                count += here * chosen[cell]
                eggs += here * fertile[cell]
            tape.eggs[year] += eggs
            run.biomass[at, region], run.animals[at, region] = mid * biomass + 1e-12, mid * count
            rate = fixed.catch[at, region] / run.biomass[at, region]
            if rate > FULL_HARVEST_RATE:
                rate = HIGHEST_HARVEST_RATE - ROOM * np.exp((FULL_HARVEST_RATE - rate) / ROOM)
            run.harvest_rate[at, region], taken = rate, np.float32(rate)
            place = fixed.sampled[at, region]
            if place >= 0:
                for cell in range(cells):
                    run.sizes[place, cell] = now[cell] * chosen[cell]
            for cell in range(cells):
                alive = now[cell] * survival * (np.float32(1) - chosen[cell] * taken)
                after[cell] = alive if alive > np.float32(LEAST_NUMBER) else np.float32(0)
        _banded(fixed.growth[month], padded, tape.grown[at].reshape(-1))
        numbers[:] = 0
        for joins in range(regions):
            for leaves in range(regions):
                share = moves[joins, leaves]
                if share > 0:
                    into, source = numbers[joins], tape.grown[at, leaves]
                    for cell in range(cells):
                        into[cell] += share * source[cell]


@compiled(fastmath=True)
def backward(fixed: Fixed, stock: Stock, run: Run, tape: Tape, by_run: Run, by: Stock) -> None:
    """Given a gradient by the run's results, it adds that by the stock's parameters to `by`."""
    regions, cells = stock.selectivity.shape
    h, survival = stock.steepness[0], np.float32(np.exp(-stock.mortality[0]))
    selectivity, moves = stock.selectivity.astype(np.float32), stock.moves.astype(np.float32)
    by_numbers = np.zeros((regions, cells), np.float32)
    by_left = np.zeros((regions, cells), np.float32)
    by_selectivity, by_size = np.zeros((regions, cells), np.float32), np.zeros(cells, np.float32)
    above = fixed.growth.shape[1] - 1 - fixed.below
    padded = np.zeros(regions * cells + fixed.growth.shape[1], np.float32)
    by_grown = padded[above : above + regions * cells].reshape(regions, cells)
    by_eggs, by_strength = np.zeros(len(tape.eggs)), by_run.strength.copy()
    weight, lengths, mid = fixed.weight, fixed.recruit_lengths, np.exp(-stock.mortality[0] / 2)
    for at in range(len(fixed.catch) - 1, -1, -1):
        year, month = at // 12, at % 12
        padded[:] = 0
        for joins in range(regions):
            for leaves in range(regions):
                share = moves[joins, leaves]
                if share > 0:
                    into, source, total = by_grown[leaves], by_numbers[joins], np.float32(0)
                    grown = tape.grown[at, leaves]
                    for cell in range(cells):
                        into[cell] += share * source[cell]
                        total += source[cell] * grown[cell]
                    by.moves[joins, leaves] += total
        _banded(fixed.shrinking[month], padded, by_left.reshape(-1))
        for region in range(regions):
            now, chosen, after = tape.recruited[at, region], selectivity[region], by_left[region]
            biomass, rate = run.biomass[at, region], run.harvest_rate[at, region]
            whole = caught = np.float32(0)
            for cell in range(cells):
                whole += after[cell] * now[cell]
                caught += after[cell] * now[cell] * chosen[cell]
            bend = min((HIGHEST_HARVEST_RATE - rate) / ROOM, 1.0)
            by_rate = by_run.harvest_rate[at, region] - survival * caught
            by_biomass = by_run.biomass[at, region]
            by_biomass -= by_rate * bend * fixed.catch[at, region] / biomass**2
            by_count = by_run.animals[at, region]
            by.mortality[0] -= survival * (whole - rate * caught)
            by.mortality[0] -= (by_biomass * biomass + by_count * run.animals[at, region]) / 2
            heavy, many = np.float32(mid * by_biomass), np.float32(mid * by_count)
            place, taken = fixed.sampled[at, region], np.float32(rate)
            for cell in range(cells):
                by_size[cell] = heavy * weight[cell] + many - after[cell] * survival * taken
            if place >= 0:
                for cell in range(cells):
                    by_size[cell] += by_run.sizes[place, cell]
            before = by_numbers[region]
            fertile = fixed.eggs[region]
            by_chosen = by_selectivity[region]
            spawning, joining = np.float32(by_eggs[year]), np.float32(0)
            for cell in range(cells):
                here = after[cell] * survival + by_size[cell] * chosen[cell]
                here += spawning * fertile[cell]
                before[cell] = here
                joining += here * lengths[cell]
            for cell in range(cells):
                by_chosen[cell] += by_size[cell] * now[cell]
            by.recruits[month, region] += joining * run.strength[year]
            by_strength[year] += joining * stock.recruits[month, region]
        if month == 0 and year >= fixed.filling:
            by_log = by_strength[year] * run.strength[year]
            spawners = tape.eggs[year - 1] / tape.eggs[fixed.filling - 1]
            under = 1 - h + (5 * h - 1) * spawners
            by.deviations[year - fixed.filling] += by_log
            by.steepness[0] += by_log * (1 / h - (5 * spawners - 1) / under)
            by_eggs[year - 1] += by_log * (1 - h) / under / tape.eggs[year - 1]
            by_eggs[fixed.filling - 1] -= by_log * (1 - h) / under / tape.eggs[fixed.filling - 1]
    by.selectivity[:] += by_selectivity
