"""numbers.py's period, compiled by numba.

Futures lie side by side in blocks, so that the processor works on many at once and a block stays
in its cache. Growth reaches only nearby lengths, so only that band of the matrix is used. A
period reads the stock once: its totals are linear, so those of the survivors are counted as they
are written, and the recruits' are added afterwards.
"""

from dataclasses import replace
from functools import lru_cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...basics.arrays import Floats
from ...basics.batches import alongside_others
from ...basics.compiling import compiled
from ...basics.lanes import LANES, blank, load, nil_under, spread, store
from .biology import FEMALE, Biology
from .numbers import LEAST_NUMBER, Singles, Totals, flushed, singles
from .parameters import Parameters

_ROWS = 5  # lengths that grow together: as many running sums as the registers hold
_BAND_EDGE = 1e-6  # a share too small for float32 to add to its neighbours
Whole = NDArray[np.intp]


@compiled()
def _advance(
    band: Singles,
    band_ends: Whole,
    harvest_rate: Singles,
    recruits: Singles,
    totals: Singles,
    numbers: Singles,
    selectivity: Singles,
    survival: Singles,
    recruit_lengths: Singles,
    per_animal: Singles,
    routes: Whole,
    moves: Singles,
    grown: Singles,
) -> None:
    blocks, sexes, regions, lengths, _ = numbers.shape
    nil, least, spare = spread(0), spread(LEAST_NUMBER), regions
    for block in range(blocks):
        for sex in range(sexes):
            for region in range(regions):
                joining, living = load(recruits, (region, block)), load(survival, (block,))
                taken = living * load(harvest_rate, (region, block))
                for length in range(lengths):
                    count = load(numbers, (block, sex, region, length))
                    count += joining * spread(recruit_lengths[length])
                    kept = living - taken * load(selectivity, (block, region, length))
                    store(grown, (spare, length), nil_under(count * kept, least))
                for group in range(band.shape[2]):
                    first = band_ends[sex, region, group, 0]
                    one = two = three = four = five = nil
                    for step in range(band_ends[sex, region, group, 1] - first):
                        count = load(grown, (spare, first + step))
                        one += count * spread(band[sex, region, group, step, 0])
                        two += count * spread(band[sex, region, group, step, 1])
                        three += count * spread(band[sex, region, group, step, 2])
                        four += count * spread(band[sex, region, group, step, 3])
                        five += count * spread(band[sex, region, group, step, 4])
                    store(grown, (region, _ROWS * group), one)
                    store(grown, (region, _ROWS * group + 1), two)
                    store(grown, (region, _ROWS * group + 2), three)
                    store(grown, (region, _ROWS * group + 3), four)
                    store(grown, (region, _ROWS * group + 4), five)
            for region in range(regions):
                # Those who come from one other region join as they are counted. From several,
                # they are first gathered in the spare row.
                source, arriving = region, nil
                for leaves in range(regions):
                    if leaves == region or not routes[region, leaves]:
                        continue
                    share = load(moves, (block, region, leaves))
                    if source == region:
                        source, arriving = leaves, share
                        continue
                    for length in range(lengths):
                        count = arriving * load(grown, (source, length))
                        store(grown, (spare, length), count + share * load(grown, (leaves, length)))
                    source, arriving = spare, spread(1)
                staying = load(moves, (block, region, region))
                biomass = load(totals, (0, region, block)) if sex else nil
                value = load(totals, (1, region, block)) if sex else nil
                eggs = load(totals, (2, region, block)) if sex else nil
                for length in range(lengths):
                    count = staying * load(grown, (region, length))
                    count += arriving * load(grown, (source, length))
                    store(numbers, (block, sex, region, length), count)
                    catchable = count * load(selectivity, (block, region, length))
                    biomass += catchable * spread(per_animal[sex, region, length, 0])
                    value += catchable * spread(per_animal[sex, region, length, 1])
                    eggs += count * spread(per_animal[sex, region, length, 2])
                store(totals, (0, region, block), biomass)
                store(totals, (1, region, block), value)
                store(totals, (2, region, block), eggs)


@compiled(nogil=False)
def _recruit(
    recruits: Floats,
    joining: Singles,
    survivors: Singles,
    a_recruit: Floats,
    to_mid_period: Floats,
    totals: Floats,
) -> None:
    """Fills in the totals. Every region's eggs are added up in the first's place."""
    regions, futures = joining.shape
    assert recruits.shape == joining.shape
    for region in range(regions):
        for future in range(futures):
            joining[region, future] += recruits[region, future]
        for kind in range(2):
            for future in range(futures):
                at = kind, region, future
                total = survivors[at] + joining[region, future] * a_recruit[at]
                totals[at] = total * to_mid_period[future]
        for future in range(futures):
            at = 2, region, future
            totals[2, 0, future] += survivors[at] + joining[region, future] * a_recruit[at]


@lru_cache(maxsize=8)
def banded_growth(biology: Biology) -> tuple[Singles, Whole]:
    """For each group of lengths after growing: the shares that reach it, and from which lengths.

    What is cut from a column's edges goes back to the rest of it, so no animal is lost.
    """
    kept = np.where(biology.growth < _BAND_EDGE, 0, biology.growth)
    kept /= kept.sum(axis=-2, keepdims=True)
    lengths = kept.shape[-1]
    kept = np.pad(kept, [(0, 0)] * 3 + [(0, -lengths % _ROWS), (0, 0)])
    kept = kept.reshape(*kept.shape[:3], -1, _ROWS, lengths).swapaxes(-1, -2)
    reached = kept.sum(axis=-1) > 0
    first = reached.argmax(axis=-1)
    last = np.where(reached.any(axis=-1), lengths - reached[..., ::-1].argmax(axis=-1), first)
    columns = np.minimum(first[..., None] + np.arange((last - first).max()), lengths - 1)
    band = np.take_along_axis(kept, columns[..., None], -2)
    return singles(band), np.stack([first, last], axis=-1)


def _per_animal(biology: Biology) -> Singles:
    """(sexes, regions, lengths, 3): its weight, its value and its eggs."""
    each = np.zeros((len(biology.weight), *biology.eggs.shape, 3), np.float32)
    each[..., 0], each[..., 1] = biology.weight[:, None], biology.value[:, None]
    each[FEMALE, ..., 2] = biology.eggs
    return each


class CompiledNumbers:
    def __init__(self, biology: Biology, parameters: Parameters, numbers: Singles) -> None:
        self._futures, regions = parameters.futures, len(biology.eggs)
        self._blocks = -(-self._futures // LANES)
        self._numbers, self._bands = self._in_blocks(numbers), banded_growth(biology)
        self._recruit_lengths, per_animal = flushed(biology.recruit_lengths), _per_animal(biology)
        curve: list[Any] = [
            *map(singles, (parameters.half_selection, parameters.selection_slope, biology.lengths))
        ]
        in_singles = replace(parameters, half_selection=curve[0], selection_slope=curve[1])
        selectivity = in_singles.selectivity(curve[2])
        self._to_mid_period = np.exp(-parameters.mortality / 2) * np.ones(self._futures)

        def tally(counts: Singles) -> Singles:
            """(3, regions, futures)."""
            each = per_animal.swapaxes(-1, -2)
            caught, laid = each[:, :, :2] @ (counts * selectivity), each[:, :, 2:] @ counts
            laid = np.broadcast_to(laid, (*laid.shape[:-1], self._futures))
            return np.concatenate([caught, laid], axis=2).sum(axis=0).swapaxes(0, 1)

        changing = blank(5, regions, self._blocks)
        shown = changing.reshape(5, regions, -1)[..., : self._futures]
        self._harvest_rate, self._joining, self._survivors = shown[0], shown[1], shown[2:]
        self._survivors[:] = tally(numbers)
        self._a_recruit = tally(self._recruit_lengths[:, None]).astype(float)
        self._arguments = (
            *(changing[0], changing[1], changing[2:], self._numbers),
            *map(self._in_blocks, (selectivity, np.exp(-parameters.mortality))),
            *(self._recruit_lengths, per_animal, parameters.moves.any(axis=2)),
            self._in_blocks(parameters.moves),
            blank(regions + 1, _ROWS * self._bands[0].shape[3]),
        )

    def _in_blocks(self, values: Floats | Singles) -> Singles:
        """(…, futures) as (blocks, …, lanes). Spare lanes hold nil."""
        blocks = blank(self._blocks, *values.shape[:-1])
        whole, rest = divmod(self._futures, LANES)
        filled = values[..., : whole * LANES].reshape(*values.shape[:-1], whole, LANES)
        blocks[:whole] = np.moveaxis(filled, -2, 0)
        blocks[whole:, ..., :rest] = values[..., whole * LANES :]
        return blocks

    @property
    def numbers(self) -> Singles:
        held = np.moveaxis(self._numbers, 0, -2).reshape(*self._numbers.shape[1:-1], -1)
        return held[..., : self._futures] + self._joining[:, None] * self._recruit_lengths[:, None]

    def recruit(self, recruits: Floats) -> Totals:
        totals = np.zeros((3, *self._joining.shape))
        _recruit(
            recruits, self._joining, self._survivors, self._a_recruit, self._to_mid_period, totals
        )
        return Totals(totals[0], totals[1], totals[2, 0])

    def scale(self, factor: float) -> None:
        for each in (self._numbers, self._survivors, self._joining):
            each *= np.float32(factor)

    def advance(self, period: int, harvest_rate: Floats) -> None:
        self._harvest_rate[:] = harvest_rate
        alongside_others(_advance, self._bands[0][period], self._bands[1][period], *self._arguments)
        self._joining.fill(0)
