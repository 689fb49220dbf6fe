"""From lengths as they were written to one set of classes for every year."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby

import numpy as np

from models.basics.arrays import Floats
from models.errors import InputError
from models.length_samples import LengthSamples

from ..table import Question, ReadOptions
from .tallies import Tally

_FEWEST_CLASSES, _USUAL_CLASSES, _MOST_CLASSES = 4, 40, 200
_WIDE = 0.04  # of the large fish's length. In narrower classes, half of one hardly matters
_ROUND = np.outer(10.0 ** np.arange(-4, 5), [1, 2, 5]).ravel()


def classed(
    tallies: Sequence[Tally], scales: Sequence[float], options: ReadOptions, notes: list[str]
) -> LengthSamples:
    """`scales` bring each table to one unit."""
    pairs = [
        (each, scale) for each, scale in zip(tallies, scales, strict=True) if each.counts.any()
    ]
    if not pairs:
        raise InputError(f"{tallies[0].name} counts no fish. Check the file.")
    spans = [_spans(tally, options, notes) for tally, _ in pairs]
    spans = [
        replace(each, low=np.round(each.low * scale, 6), high=np.round(each.high * scale, 6))
        for each, (_, scale) in zip(spans, pairs, strict=True)
    ]
    edges = _edges(spans, notes)
    years = np.unique(np.concatenate([each.years for each in spans]))
    counts = np.zeros((len(years), len(edges) - 1))
    for each in spans:
        counts[np.searchsorted(years, each.years)] += _shared(
            each.counts, each.low, each.high, edges
        )
    samples = LengthSamples(years, edges, counts.round(6))
    _check(samples, tallies[0].name)
    return samples


def with_years_of(saved: LengthSamples, given: LengthSamples) -> LengthSamples:
    """The given years replace any saved ones, and are put in the saved classes."""
    if {*given.years} >= {*saved.years}:
        return given
    filled = np.flatnonzero(given.counts.any(axis=0))
    edges = _extended(saved.edges, given.edges[filled[0]], given.edges[filled[-1] + 1])
    years = np.union1d(saved.years, given.years)
    counts = np.zeros((len(years), len(edges) - 1))
    for each in (saved, given):
        own = _shared(each.counts, each.edges[:-1], each.edges[1:], edges)
        counts[np.searchsorted(years, each.years)] = own
    samples = LengthSamples(years, edges, counts.round(6))
    _check(samples, "the lengths")
    return samples


def _check(samples: LengthSamples, name: str) -> None:
    if samples.counts.any(axis=0).sum() < _FEWEST_CLASSES:
        raise InputError(
            f"The fish of {name} are of under {_FEWEST_CLASSES} different lengths. Give finer "
            "classes, or more fish."
        )
    means = samples.counts @ samples.middles / samples.counts.sum(axis=1)
    if means.max() > 5 * means.min():
        small, large = (
            f"{means[at]:.3g} in {samples.years[at]}" for at in (means.argmin(), means.argmax())
        )
        raise InputError(
            f"The mean length is {small}, and {large}. Give every year in the same unit."
        )


def _large(tally: Tally) -> float:
    fish = tally.counts.sum(axis=0)
    return float(tally.low[np.searchsorted(fish.cumsum(), 0.95 * fish.sum())])


def _are_multiples(values: Floats, step: float) -> np.ndarray:
    return np.asarray(np.abs(values / step - np.round(values / step)) < 1e-4)


def _spans(tally: Tally, options: ReadOptions, notes: list[str]) -> Tally:
    """Every length with both of its ends. `is_by_class` then says whether to keep them."""
    is_point = tally.low == tally.high
    is_open = np.isinf(tally.high - tally.low)
    low, high = tally.low.copy(), tally.high.copy()
    is_by_class = True
    if (is_range := ~is_point & ~is_open).any():
        if is_point.any():
            raise InputError(
                f"{tally.name} has both classes and single lengths, such as {low[is_point][0]:g}. "
                "Write them all one way."
            )
        high[is_range] += _slack(low[is_range], high[is_range])
    elif is_point.sum() > 1:
        values, marks = low[is_point], str(options.classes or tally.marks or "")
        is_by_class = _are_classes(values, tally)
        if is_by_class:
            marks = marks or _marks_of(values, tally, notes)
            lists_nil = not tally.counts.any(axis=0).all()
            low[is_point], high[is_point] = _class_ends(values, marks, lists_nil)
        else:
            step = _precision(values, tally.counts.sum(axis=0)[is_point])
            low[is_point] = values - step * {"lower": 0, "upper": 1}.get(marks, 0.5)
            high[is_point] = low[is_point] + step
    else:
        raise InputError(f"The fish of {tally.name} are all of one length. Check its columns.")
    widths = (high - low)[~is_open]
    top, bottom = np.isinf(high), np.isinf(low)
    low[top] = np.maximum(low[top], high[~is_open].max())
    high[top] = low[top] + widths[-1]
    high[bottom] = np.minimum(high[bottom], low[~is_open].min())
    low[bottom] = high[bottom] - widths[0]
    if is_open.any():
        notes.append("An open-ended class is taken to be as wide as the one beside it.")
    return replace(tally, low=np.maximum(low, 0), high=high, is_by_class=is_by_class)


def _slack(low: Floats, high: Floats) -> float:
    """30-34 runs up to 35 where 35-39 follows it."""
    gaps = np.round(low[1:] - high[:-1], 6)
    least = float(gaps.min()) if len(gaps) else 0
    return least if least in (0.01, 0.1, 0.5, 1) else 0


def _are_classes(values: Floats, tally: Tally) -> bool:
    """Or else they are single measurements, which need classes of their own."""
    steps = np.diff(values)
    is_even = _are_multiples(steps, steps.min()).all()
    is_coarse = np.median(steps) > _large(tally) / _USUAL_CLASSES
    if tally.is_by_class:
        is_few = np.ptp(values) / steps.min() < _MOST_CLASSES
        return bool((is_even and is_few) or (is_coarse and tally.counts.max() > 3))
    is_repeated = tally.counts.sum() > 3 * len(values)
    return bool(is_even and is_repeated and steps.min() > max(1, _WIDE * _large(tally)))


def _marks_of(values: Floats, tally: Tally, notes: list[str]) -> str:
    step = float(np.diff(values).min())
    could_be_bounds = _are_multiples(values, step).mean() > 0.5
    value = values[len(values) // 2]
    if values[0] == 0:
        notes.append(f"The lengths of {tally.name} start at 0, and so are read as lower bounds.")
        return "lower"
    if could_be_bounds and step > _WIDE * _large(tally):
        raise Question(
            f"In {tally.name}, {value:g} could be the middle of its class, or its lower bound.",
            "Say which, with --classes middles or --classes lower.",
            {
                f"It is {value:g} to {value + step:g}": {"classes": "lower"},
                f"It is {value - step / 2:g} to {value + step / 2:g}": {"classes": "middles"},
            },
        )
    notes.append(f"The lengths of {tally.name} are read as the middles of their classes.")
    return "middles"


def _class_ends(values: Floats, marks: str, lists_nil: bool) -> tuple[Floats, Floats]:
    """A longer step is a gap, unless empty classes are listed, or it is one of a run."""
    steps = np.round(np.diff(values), 6)
    is_even = _are_multiples(steps, steps.min()).all()
    if marks == "middles" and not is_even:
        return _around(values, steps)
    widths = steps.copy()
    if is_even:
        runs = np.concatenate([[len(run)] * len(run) for run in ([*g] for _, g in groupby(steps))])
        is_gap = (runs < 3) & (marks == "middles" or not lists_nil)
        widths[is_gap] = steps.min()
    if marks == "lower":
        return values, values + np.append(widths, widths[-1])
    if marks == "upper":
        return values - np.append(widths[0], widths), values
    return values - np.append(widths[0], widths) / 2, values + np.append(widths, widths[-1]) / 2


def _around(middles: Floats, steps: Floats) -> tuple[Floats, Floats]:
    """Uneven classes that have just these middles, if there are any. Or else they meet halfway."""
    edges = [middles[0] - steps[0] / 2]
    for middle in middles:
        edges.append(2 * middle - edges[-1])
    widths = np.round(np.diff(edges), 6)
    if widths.min() <= 0 or np.count_nonzero(np.diff(widths)) > len(widths) / 3:
        edges = [edges[0], *(middles[:-1] + steps / 2), middles[-1] + steps[-1] / 2]
    return np.array(edges[:-1]), np.array(edges[1:])


def _precision(values: Floats, fish: Floats) -> float:
    """What nine in ten were rounded to."""
    for step in (10, 5, 2, 1, 0.5, 0.1, 0.05, 0.01):
        if fish[_are_multiples(values, step)].sum() >= 0.9 * fish.sum():
            return step
    return 0.001


def _edges(spans: Sequence[Tally], notes: list[str]) -> Floats:
    lowest = min(each.low.min() for each in spans)
    highest = max(each.high.max() for each in spans)
    classes = [each for each in spans if each.is_by_class]
    if not classes:
        step = max(float(np.median(each.high - each.low)) for each in spans)
        wanted = max(map(_large, spans)) / _USUAL_CLASSES
        width = _ROUND[np.searchsorted(_ROUND, wanted, "right") - 1]
        width = step * max(round(width / step), 1)
        # Each figure stands for a span, as 41 does for 40.5 to 41.5, and no edge may cut one.
        offset = np.median(np.round(spans[0].low % step, 6) % round(step, 6))
        start = np.floor(lowest / width) * width - (step - offset) % step
        return _extended(np.maximum([start, start + width], 0), lowest, highest, width)
    low = np.concatenate([each.low for each in classes])
    high = np.concatenate([each.high for each in classes])
    edges = np.union1d(low, high)
    if (np.searchsorted(edges, high) - np.searchsorted(edges, low) > 1).any():
        notes.append("The classes overlap, so their fish are shared among the widest.")
        kept = list[tuple[float, float]]()
        for a, b in sorted({*zip(low, high, strict=True)}, key=lambda e: (e[0] - e[1], e[0])):
            if all(b <= start or a >= end for start, end in kept):
                kept.append((a, b))
        edges = np.unique(kept)
    return _extended(edges, lowest, highest)


def _extended(edges: Floats, lowest: float, highest: float, width: float = 0) -> Floats:
    first, last = (width, width) if width else np.diff(edges)[[0, -1]]
    below = edges[0] - first * np.arange(np.ceil((edges[0] - lowest) / first - 1e-6), 0, -1)
    above = edges[-1] + last * np.arange(1, np.ceil((highest - edges[-1]) / last - 1e-6) + 1)
    return np.unique(np.round(np.maximum([*below, *edges, *above], 0), 6))


def _shared(counts: Floats, low: Floats, high: Floats, edges: Floats) -> Floats:
    """Each span's fish are shared among the classes that it overlaps."""
    under = np.clip((edges - low[:, None]) / np.maximum(high - low, 1e-9)[:, None], 0, 1)
    return np.asarray(counts @ np.diff(under, axis=1))
