"""numbers.py's period, compiled by numba.

Futures lie side by side in blocks, so that the processor works on many at once and a block stays
in its cache. Growth reaches only nearby lengths, so only that band of the matrix is used. A
period reads the stock once: its totals are linear, so those of the survivors are counted as they
are written, and the recruits' are added afterwards.
"""

from collections.abc import Callable
from copy import copy
from dataclasses import replace
from functools import lru_cache, partial
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from ...basics.arrays import Floats
from ...basics.batches import alongside_others
from ...basics.compiling import compiled
from ...basics.lanes import LANES, blank, fetch_ahead, load, nil_under, spread, store
from .biology import FEMALE, Biology
from .harvest_kernel import catch_rates, harvest
from .numbers import (
    BIOMASS,
    CAUGHT,
    COUNT,
    EGGS,
    LEAST_NUMBER,
    LEGAL,
    LENGTHS,
    VALUE,
    Singles,
    Totals,
    flushed,
    per_animal,
    singles,
)
from .parameters import Parameters
from .sorting import Sorting

_ROWS = 5  # lengths that grow together: as many running sums as the registers hold
_BAND_EDGE = 1e-6  # a share too small for float32 to add to its neighbours
_MANY = 2.0**20  # recruits, so that no length has too few to count
Whole = NDArray[np.intp]


@compiled()
def _advance(
    band: Singles,
    band_ends: Whole,
    harvest_rate: Singles,
    recruits: Singles,
    totals: Singles,
    numbers: Singles,
    todays_gear: Singles,
    gear: Singles,
    curves: Whole,
    dying: Singles,
    legal: Singles,
    survival: Singles,
    recruit_lengths: Singles,
    each: Singles,
    routes: Whole,
    moves: Singles,
    grown: Singles,
) -> None:
    """`dying` is the share of any catch that dies, and then what being legal adds to that.

    `curves` says which row of the gears is each region's.
    """
    blocks, sexes, regions, lengths, _ = numbers.shape
    is_sorted = len(totals) > CAUGHT
    nil, least, spare = spread(0), spread(LEAST_NUMBER), regions
    for block in range(blocks):
        following = min(block + 1, blocks - 1)
        for sex in range(sexes):
            for region in range(regions):
                curve = curves[region]
                joining, living = load(recruits, (region, block)), load(survival, (block,))
                taken = living * load(harvest_rate, (region, block))
                of_any, of_legal = load(dying, (0, block)), load(dying, (1, block))
                for length in range(lengths):
                    count = load(numbers, (block, sex, region, length))
                    count += joining * spread(recruit_lengths[length])
                    killing = load(gear, (block, curve, length))
                    if is_sorted:
                        killing = killing * (of_any + of_legal * spread(legal[length]))
                    left = living - taken * killing
                    store(grown, (spare, length), nil_under(count * left, least))
                for group in range(band.shape[2]):
                    for length in range(_ROWS * group, min(_ROWS * (group + 1), lengths)):
                        fetch_ahead(numbers, (following, sex, region, length))
                        if sex:
                            fetch_ahead(gear, (following, curve, length))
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
                staying, curve = load(moves, (block, region, region)), curves[region]
                biomass = load(totals, (BIOMASS, region, block)) if sex else nil
                value = load(totals, (VALUE, region, block)) if sex else nil
                eggs = load(totals, (EGGS, region, block)) if sex else nil
                number = load(totals, (COUNT, region, block)) if sex else nil
                summed = load(totals, (LENGTHS, region, block)) if sex else nil
                for length in range(lengths):
                    count = staying * load(grown, (region, length))
                    count += arriving * load(grown, (source, length))
                    store(numbers, (block, sex, region, length), count)
                    catchable = count * load(todays_gear, (block, curve, length))
                    biomass += catchable * spread(each[sex, region, length, BIOMASS])
                    if sex == FEMALE:
                        eggs += count * spread(each[sex, region, length, EGGS])
                    if not is_sorted:
                        value += catchable * spread(each[sex, region, length, VALUE])
                        number += catchable
                        summed += catchable * spread(each[sex, region, length, LENGTHS])
                if is_sorted:
                    caught = load(totals, (CAUGHT, region, block)) if sex else nil
                    landed = load(totals, (LEGAL, region, block)) if sex else nil
                    for length in range(lengths):
                        catchable = load(numbers, (block, sex, region, length))
                        catchable = catchable * load(gear, (block, curve, length))
                        caught += catchable * spread(each[sex, region, length, CAUGHT])
                        landed += catchable * spread(each[sex, region, length, LEGAL])
                        value += catchable * spread(each[sex, region, length, VALUE])
                        number += catchable * spread(each[sex, region, length, COUNT])
                        summed += catchable * spread(each[sex, region, length, LENGTHS])
                    store(totals, (CAUGHT, region, block), caught)
                    store(totals, (LEGAL, region, block), landed)
                store(totals, (BIOMASS, region, block), biomass)
                store(totals, (VALUE, region, block), value)
                store(totals, (EGGS, region, block), eggs)
                store(totals, (COUNT, region, block), number)
                store(totals, (LENGTHS, region, block), summed)


@compiled(nogil=False)
def _recruit(
    recruits: Floats,
    totals: Floats,
    joining: Singles,
    survivors: Singles,
    a_recruit: Singles,
    to_mid_period: Floats,
) -> None:
    """Fills in the totals."""
    regions, futures = recruits.shape
    assert totals.shape[1:] == recruits.shape
    for region in range(regions):
        for future in range(futures):
            joining[region, future] += recruits[region, future]
        for kind in range(len(totals)):
            for future in range(futures):
                young = np.float64(joining[region, future]) * a_recruit[kind, region, future]
                living = 1.0 if kind == EGGS else to_mid_period[future]
                totals[kind, region, future] = (survivors[kind, region, future] + young) * living


@compiled()
def _onward(
    bands: tuple[Singles, Whole],
    period: int,
    harvest_rates: Floats,
    recruits: Floats,
    counted: Floats,
    advancing: tuple[Any, ...],
    recruiting: tuple[Any, ...],
) -> None:
    """Many periods in one call, so that another batch has Python to itself for all of them."""
    (regions, futures), joining = harvest_rates.shape[1:], recruiting[0]
    in_singles = advancing[0].reshape(joining.shape)
    for step in range(len(harvest_rates)):
        for region in range(regions):
            for future in range(futures):
                in_singles[region, future] = harvest_rates[step, region, future]
        _advance(bands[0][period + step], bands[1][period + step], *advancing)
        joining.fill(0)
        _recruit(recruits[step], counted[step], *recruiting)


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


@lru_cache(maxsize=8)
def _no_growth(biology: Biology) -> tuple[Singles, Whole]:
    """One period's band, in which each length stays as it is."""
    sexes, regions, groups = banded_growth(biology)[0].shape[1:4]
    first = _ROWS * np.arange(groups)
    ends = np.column_stack([first, np.minimum(first + _ROWS, len(biology.lengths))])
    band = np.tile(np.eye(_ROWS, dtype=np.float32), (sexes, regions, groups, 1, 1))
    return band, np.tile(ends, (sexes, regions, 1, 1))


def _selectivity(parameters: Parameters, biology: Biology, regions: Whole) -> Singles:
    terms = (parameters.half_selection[regions], parameters.selection_slope, biology.lengths)
    curve: list[Any] = [*map(singles, terms)]
    in_singles = replace(parameters, half_selection=curve[0], selection_slope=curve[1])
    return singles(in_singles.selectivity(curve[2]))


class CompiledNumbers:
    harvest = staticmethod(harvest)
    catch_rates = staticmethod(catch_rates)

    def __init__(
        self,
        biology: Biology,
        parameters: Parameters,
        numbers: Singles,
        sorting: Sorting | None = None,
    ) -> None:
        self._futures, regions = parameters.futures, len(biology.eggs)
        self._blocks, self._sorting = -(-self._futures // LANES), sorting
        self._numbers, self._bands = (
            blank(self._blocks, *numbers.shape[:-1]),
            banded_growth(biology),
        )
        self._recruit_lengths, each = flushed(biology.recruit_lengths), per_animal(biology, sorting)
        halves = parameters.half_selection  # regions that select alike share one curve
        unlike, curves = np.unique(
            (halves[:, None] == halves).all(2).argmax(1), return_inverse=True
        )
        gears = [self._in_blocks(_selectivity(parameters, biology, unlike))] * 2
        if sorting:
            gears[1] = self._in_blocks(_selectivity(sorting.geared(parameters), biology, unlike))
        self._to_mid_period = np.exp(-parameters.mortality / 2) * np.ones(self._futures)
        changing = blank(2 + each.shape[-1], regions, self._blocks)
        self._hold(changing)
        self._dying, grown = (
            blank(2, self._blocks),
            blank(regions + 1, _ROWS * self._bands[0].shape[3]),
        )
        self.fill_bags(np.ones(1))
        legal = singles(sorting.legal if sorting else np.ones(len(biology.lengths)))

        def arguments(survival: Floats, moves: Floats) -> tuple[Any, ...]:
            return (
                *(changing[0], changing[1], changing[2:], self._numbers),
                *(*gears, curves, self._dying, legal, self._in_blocks(survival)),
                *(self._recruit_lengths, each, moves.any(axis=2), self._in_blocks(moves), grown),
            )

        # A period in which nothing happens gives the totals: of recruits, and then of the stock.
        everyone = np.ones(self._futures)
        idle = (*_no_growth(biology), *arguments(everyone, np.eye(regions)[..., None] * everyone))
        self._joining.fill(_MANY)
        _advance(*idle)
        self._a_recruit = self._survivors / np.float32(_MANY)
        self._joining.fill(0)
        self._in_blocks(numbers, self._numbers)
        _advance(*idle)
        self._arguments = arguments(np.exp(-parameters.mortality), parameters.moves)

    def _hold(self, changing: Singles) -> None:
        self._changing, rows = changing, changing.reshape(*changing.shape[:2], -1)
        self._harvest_rate, self._joining, self._survivors = rows[0], rows[1], rows[2:]

    def twin(self, spent: Self | None = None) -> Self:
        """It shares all that lasts the year, bags included."""
        twin = spent
        if not twin:
            twin = copy(self)
            numbers, changing = (blank(*e.shape[:-1]) for e in (self._numbers, self._changing))
            twin._hold(changing)
            stock = (changing[0], changing[1], changing[2:], numbers)
            twin._numbers, twin._arguments = numbers, (*stock, *self._arguments[len(stock) :])
        alongside_others(np.copyto, twin._numbers, self._numbers)
        twin._changing[:] = self._changing
        return twin

    def _in_blocks(self, values: Floats | Singles, room: Singles | None = None) -> Singles:
        """(…, futures) as (blocks, …, lanes). Spare lanes hold nil."""
        blocks = blank(self._blocks, *values.shape[:-1]) if room is None else room
        whole, rest = divmod(self._futures, LANES)
        filled = values[..., : whole * LANES].reshape(*values.shape[:-1], whole, LANES)
        blocks[:whole] = np.moveaxis(filled, -2, 0)
        blocks[whole:, ..., :rest] = values[..., whole * LANES :]
        return blocks

    @property
    def numbers(self) -> Singles:
        return self._by_future(self._numbers, self._joining)

    def remembered(self) -> Callable[[], Singles]:
        return partial(self._by_future, alongside_others(self._numbers.copy), self._joining.copy())

    def _by_future(self, blocks: Singles, joining: Singles) -> Singles:
        held = np.moveaxis(blocks, 0, -2).reshape(*blocks.shape[1:-1], -1)
        return (held + joining[:, None] * self._recruit_lengths[:, None])[..., : self._futures]

    def fill_bags(self, in_bag: Floats) -> None:
        if self._sorting:
            released = self._sorting.release_mortality
            self._dying[0] = released
            self._dying[1].reshape(-1)[: self._futures] = in_bag * (1 - released)

    def _recruiting(self) -> tuple[Any, ...]:
        return self._joining, self._survivors, self._a_recruit, self._to_mid_period

    def recruit(self, recruits: Floats) -> Totals:
        counted = np.empty((*self._survivors.shape[:2], self._futures))
        _recruit(recruits, counted, *self._recruiting())
        return Totals(counted)

    def scale(self, factor: float) -> None:
        for each in (self._numbers, self._survivors, self._joining):
            each *= np.float32(factor)

    def advance(self, period: int, harvest_rate: Floats) -> None:
        self._harvest_rate[:, : self._futures] = harvest_rate
        alongside_others(_advance, self._bands[0][period], self._bands[1][period], *self._arguments)
        self._joining.fill(0)

    def onward(self, period: int, harvest_rates: Floats, recruits: Floats, counted: Floats) -> None:
        terms = (self._bands, period, harvest_rates, recruits, counted)
        alongside_others(_onward, *terms, self._arguments, self._recruiting())
