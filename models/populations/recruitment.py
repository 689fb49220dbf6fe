"""Beverton and Holt's curve, with recruits and spawners as shares of an unfished stock's."""

import numpy as np

from ..basics.arrays import Floats


def relative_recruits(spawners: Floats, steepness: Floats) -> Floats:
    """R = 4 h S / (1 − h + (5 h − 1) S)."""
    return 4 * steepness * spawners / (1 - steepness + (5 * steepness - 1) * spawners)


def settled_recruits(spawners_per_recruit: Floats, steepness: Floats) -> Floats:
    """At equilibrium, R = max(0, (4 h φ − 1 + h) / ((5 h − 1) φ)), with φ spawners per recruit."""
    h, share = steepness, np.maximum(spawners_per_recruit, 1e-12)
    return np.maximum((4 * h * share - 1 + h) / ((5 * h - 1) * share), 0)
