"""Beverton and Holt's curve, with recruits and spawners as shares of an unfished stock's."""

import numpy as np

from ..basics.arrays import Floats


def relative_recruits(spawners: Floats, steepness: Floats) -> Floats:
    """R = 4 h S / (1 − h + (5 h − 1) S)."""
    return 4 * steepness * spawners / (1 - steepness + (5 * steepness - 1) * spawners)


def settled_recruits(per_recruit: Floats, steepness: Floats, productivity: float = 1) -> Floats:
    """At equilibrium, R = max(0, (4 h P φ − 1 + h) / ((5 h − 1) φ)).

    φ is the spawners per recruit, and P multiplies the recruits that they give.
    """
    h, share = steepness, np.maximum(per_recruit, 1e-12)
    return np.maximum((4 * h * productivity * share - 1 + h) / ((5 * h - 1) * share), 0)
