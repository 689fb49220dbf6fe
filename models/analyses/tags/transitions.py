"""Growth when k varies between animals as a Weibull, and the size-transition matrix."""

import math

import numpy as np
import scipy

from ...basics.arrays import Floats

_STARTS = (np.arange(200) + 0.5) / 200  # where animals stand within their class


def cv_of(shape: float) -> float:
    """CV² = Γ(1 + 2/β) / Γ(1 + 1/β)² − 1."""
    log_ratio = scipy.special.gammaln(1 + 2 / shape) - 2 * scipy.special.gammaln(1 + 1 / shape)
    return math.sqrt(math.expm1(log_ratio))


def shape_of(cv: float) -> float:
    return math.exp(scipy.optimize.brentq(lambda log: cv_of(math.exp(log)) - cv, -3, 9))


def relative_k(shape: float, shares: Floats) -> Floats:
    """An animal's k over the mean k, at these quantiles: (−ln(1 − p))^(1/β) / Γ(1 + 1/β)."""
    return np.asarray((-np.log1p(-shares)) ** (1 / shape) / math.gamma(1 + 1 / shape))


def size_transitions(
    edges: Floats, asymptotic_length: float, k: float, cv: float, years: float = 1 / 12
) -> Floats:
    """(to class, from class), for classes that start at the edges. The last has no top.

    An animal of length l passes x within t if its k is over ln((L∞ − l) / (L∞ − x)) / t
    (Troynikov 1998). Animals are spread evenly through the class that they start in.
    """
    shape = shape_of(cv)
    scale = k / math.gamma(1 + 1 / shape)
    starts = edges[:-1, None] + np.diff(edges)[:, None] * _STARTS
    room, left = asymptotic_length - starts, asymptotic_length - edges[1:, None, None]
    with np.errstate(all="ignore"):
        chance = np.exp(-((np.log(room / left) / (years * scale)) ** shape))
    passes = np.where(left >= room, 1, np.where(left > 0, chance, 0)).mean(axis=-1)
    reaches = np.ones((len(edges), len(edges)))
    reaches[1:, :-1] = passes
    return np.asarray(-np.diff(reaches, axis=0, append=0)) + 0.0


def class_edges(smallest: float, asymptotic_length: float, width: float | None) -> Floats:
    """Without a width, a round one that gives about ten classes."""
    span = max(asymptotic_length - smallest, asymptotic_length / 10)
    size = 10.0 ** math.floor(math.log10(span / 12))
    width = width or next(size * n for n in (1, 2, 5, 10) if span / (size * n) <= 12)
    first = math.floor(smallest / width)
    return width * np.arange(first, max(math.ceil(asymptotic_length / width), first + 2), 1.0)
