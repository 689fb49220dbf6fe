"""numbers.py's period, compiled by numba.

Futures lie side by side in blocks, so that the processor works on many at once and a block stays
in its cache. Growth reaches only nearby lengths, so only that band of the matrix is used.
"""

from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from ...basics.arrays import Floats
from ...basics.compiling import compiled
from .biology import FEMALE, Biology
from .numbers import LEAST_NUMBER, Singles, Totals, flushed, singles
from .parameters import Parameters

LANES = 128  # futures in a block
_RUN = 8  # lengths taken together in the growth loop
_BAND_EDGE = 1e-6  # a share too small for float32 to add to its neighbours
Whole = NDArray[np.uint32]


@compiled(fastmath=True)
def _recruit(
    numbers: Singles,
    selectivity: Singles,
    recruits: Singles,
    recruit_lengths: Singles,
    weight: Singles,
    value: Singles,
    eggs: Singles,
    totals: Singles,
) -> None:
    blocks, sexes, regions, lengths, _ = numbers.shape
    sums = np.empty((3, LANES), np.float32)
    for block in range(blocks):
        for region in range(regions):
            sums[:] = 0
            for sex in range(sexes):
                for length in range(lengths):
                    share, heavy, dear = (
                        recruit_lengths[length],
                        weight[sex, length],
                        value[sex, length],
                    )
                    fertile = eggs[region, length] if sex == FEMALE else np.float32(0)
                    for lane in range(LANES):
                        count = numbers[block, sex, region, length, lane]
                        count += share * recruits[block, region, lane]
                        numbers[block, sex, region, length, lane] = count
                        catchable = count * selectivity[block, region, length, lane]
                        sums[0, lane] += catchable * heavy
                        sums[1, lane] += catchable * dear
                        sums[2, lane] += count * fertile
            for kind in range(3):
                for lane in range(LANES):
                    totals[kind, region, block, lane] = sums[kind, lane]


@compiled(fastmath=True)
def _advance(
    numbers: Singles,
    selectivity: Singles,
    harvest_rate: Singles,
    survival: Singles,
    band: Singles,
    band_start: Whole,
    band_runs: Whole,
    routes: Whole,
    route_shares: Singles,
) -> None:
    blocks, sexes, regions, lengths, _ = numbers.shape
    left = np.zeros((lengths + _RUN, LANES), np.float32)
    pairs = band.shape[2]
    grown = np.empty((regions, 2 * pairs, LANES), np.float32)
    for block in range(blocks):
        for sex in range(sexes):
            for region in range(regions):
                for length in range(lengths):
                    for lane in range(LANES):
                        taken = selectivity[block, region, length, lane]
                        taken *= harvest_rate[block, region, lane]
                        count = numbers[block, sex, region, length, lane] * survival[block, lane]
                        count -= count * taken
                        left[length, lane] = count if count > np.float32(LEAST_NUMBER) else 0
                        numbers[block, sex, region, length, lane] = 0
                for pair in range(pairs):
                    shorter, longer = np.uint32(2 * pair), np.uint32(2 * pair + 1)
                    for lane in range(LANES):
                        grown[region, shorter, lane] = grown[region, longer, lane] = 0
                    for run in range(band_runs[sex, region, pair]):
                        first = band_start[sex, region, pair] + np.uint32(run * _RUN)
                        for lane in range(LANES):
                            one, other = grown[region, shorter, lane], grown[region, longer, lane]
                            for step in range(_RUN):
                                count = left[first + np.uint32(step), lane]
                                one += band[sex, region, pair, 0, run, step] * count
                                other += band[sex, region, pair, 1, run, step] * count
                            grown[region, shorter, lane], grown[region, longer, lane] = one, other
            for route in range(len(routes)):
                joins, leaves = routes[route, 0], routes[route, 1]
                for length in range(lengths):
                    for lane in range(LANES):
                        moved = grown[leaves, length, lane] * route_shares[block, route, lane]
                        numbers[block, sex, joins, length, lane] += moved


@lru_cache(maxsize=8)
def banded_growth(biology: Biology) -> tuple[Singles, Whole, Whole]:
    """For each pair of lengths after growing: their shares in runs, the start, and how many runs.

    What is cut from a column's edges goes back to the rest of it, so no animal is lost.
    """
    kept = np.where(biology.growth < _BAND_EDGE, 0, biology.growth)
    kept /= kept.sum(axis=-2, keepdims=True)
    lengths = kept.shape[-1]
    kept = np.pad(kept, [(0, 0)] * 3 + [(0, lengths % 2), (0, 0)])
    kept = kept.reshape(*kept.shape[:3], -1, 2, lengths)
    reached = kept.sum(axis=-2) > 0
    start = reached.argmax(axis=-1)
    width = np.where(reached.any(axis=-1), lengths - reached[..., ::-1].argmax(axis=-1) - start, 0)
    runs = -(-width // _RUN)
    columns = start[..., None, None] + np.arange(runs.max() * _RUN)
    band = np.take_along_axis(kept, np.minimum(columns, lengths - 1), -1) * (columns < lengths)
    return (
        singles(band.reshape(*start.shape, 2, -1, _RUN)),
        start.astype(np.uint32),
        runs.astype(np.uint32),
    )


class CompiledNumbers:
    def __init__(self, biology: Biology, parameters: Parameters, numbers: Singles) -> None:
        self._futures = parameters.futures
        self._blocks = -(-self._futures // LANES)
        self._numbers = self._in_blocks(numbers)
        self._bands = banded_growth(biology)
        self._per_animal = (
            flushed(biology.recruit_lengths),
            *map(singles, (biology.weight, biology.value, biology.eggs)),
        )
        self._selectivity = self._in_blocks(flushed(parameters.selectivity(biology.lengths)))
        self._survival = self._in_blocks(np.exp(-parameters.mortality))
        self._to_mid_period = np.exp(-parameters.mortality / 2)
        used = parameters.moves.any(axis=2)
        self._routes = np.ascontiguousarray(np.argwhere(used), dtype=np.uint32)
        self._route_shares = self._in_blocks(parameters.moves[used])

    def _in_blocks(self, values: Floats | Singles) -> Singles:
        """(…, futures) as (blocks, …, lanes). Spare lanes hold nil."""
        blocks = np.zeros((self._blocks, *values.shape[:-1], LANES), np.float32)
        for block in range(self._blocks):
            part = values[..., block * LANES : (block + 1) * LANES]
            blocks[block, ..., : part.shape[-1]] = part
        return blocks

    @property
    def numbers(self) -> Singles:
        return np.concatenate(list(self._numbers), axis=-1)[..., : self._futures]

    def recruit(self, recruits: Floats) -> Totals:
        totals = np.empty((3, len(recruits), self._blocks, LANES), np.float32)
        _recruit(
            self._numbers, self._selectivity, self._in_blocks(recruits), *self._per_animal, totals
        )
        biomass, value, eggs = totals.reshape(3, len(recruits), -1)[..., : self._futures]
        return Totals(
            biomass * self._to_mid_period,
            value * self._to_mid_period,
            eggs.sum(axis=0, dtype=float),
        )

    def scale(self, factor: float) -> None:
        self._numbers *= np.float32(factor)

    def advance(self, period: int, harvest_rate: Floats) -> None:
        _advance(
            self._numbers,
            self._selectivity,
            self._in_blocks(harvest_rate),
            self._survival,
            *(part[period] for part in self._bands),
            self._routes,
            self._route_shares,
        )
