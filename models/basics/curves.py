"""Smooth curves through points.

These stand in for scipy.interpolate, whose import would add a second to every command.
"""

import numpy as np
from numpy.polynomial import Polynomial

from .arrays import Floats


def interpolate(xs: Floats, ys: Floats, at: Floats | float) -> Floats:
    """Lagrange's cubic through the four nearest points. `ys` runs over `xs` on its first axis."""
    near = np.clip(np.searchsorted(xs, at) - 2, 0, len(xs) - 4)[..., None] + np.arange(4)
    nodes, same = xs[near], np.eye(4, dtype=bool)
    apart = np.where(same, 1, nodes[..., :, None] - nodes[..., None, :])
    gaps = np.where(same, 1, (np.asarray(at)[..., None] - nodes)[..., None, :])
    weights = (gaps / apart).prod(axis=-1)
    picked = ys[near].reshape(*near.shape, -1)
    return np.asarray(weights[..., None, :] @ picked).reshape(np.shape(at) + ys.shape[1:])


def peak(xs: Floats, ys: Floats) -> float:
    """The x with the highest y, from a polynomial through the points around the best."""
    best = int(np.argmax(ys))
    near = slice(max(best - 2, 0), best + 3)
    curve = Polynomial.fit(xs[near], ys[near], len(xs[near]) - 1)
    turns = curve.deriv().roots()
    turns = turns[np.isreal(turns)].real
    inside = (turns > xs[max(best - 1, 0)]) & (turns < xs[min(best + 1, len(xs) - 1)])
    candidates = np.append(xs[best], turns[inside])
    return float(candidates[np.argmax(curve(candidates))])
