"""A sample's classes, regrouped so that a fit is quick and is not coarse."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from ...basics.arrays import Floats
from ...length_samples import LengthSamples

MOST_CLASSES = 30  # over the lengths that were seen
WIDEST_STEP = 0.06  # of L∞. Selectivity is taken at a step's middle
LONGEST = 1.5  # times L∞. All longer fish share the last class


@dataclass(frozen=True, eq=False)
class Classes:
    """The first class runs from nil up to the shortest fish, and the last has no upper end."""

    edges: Floats
    counts: Floats  # (classes, years)
    steps: Floats  # the edges at which the equations are worked: these, and more in wide classes

    @classmethod
    def of(cls, samples: LengthSamples, linf: float) -> "Classes":
        seen = np.flatnonzero(samples.counts.any(axis=0))
        own = samples.edges[seen[0] : seen[-1] + 2]
        own = own[(own > 0) & (own <= LONGEST * linf)]
        inner = _thinned(own) if len(own) else [LONGEST * linf]
        edges = np.array([0, *inner, 2 * LONGEST * linf])
        places = np.searchsorted(edges[1:-1], samples.middles, side="right")
        counts = np.zeros((len(edges) - 1, len(samples.years)))
        np.add.at(counts, places, samples.counts.T)
        return cls(edges, counts, _steps(edges, WIDEST_STEP * linf))

    def summed(self, by_step: Floats) -> Floats:
        """From (steps, cases) to (classes, cases)."""
        return np.add.reduceat(by_step, np.searchsorted(self.steps, self.edges[:-1]), axis=0)


def _thinned(edges: Floats) -> list[float]:
    narrowest = (edges[-1] - edges[0]) / MOST_CLASSES * (1 - 1e-9)
    kept = [edges[0]]
    for edge in edges[1:]:
        if edge - kept[-1] >= narrowest or edge == edges[-1]:
            kept.append(edge)
    return kept


def _steps(edges: Floats, widest: float) -> Floats:
    inner = edges[1:-1]
    within = [
        np.linspace(low, high, int(np.ceil((high - low) / widest)) + 1)
        for low, high in pairwise(inner)
    ]
    # Beyond the fish that were seen, only the nearest lengths need fine steps.
    reach = widest * np.array([0.5, 1.5, 3])
    return np.unique(
        np.concatenate([edges, *within, np.maximum(inner[0] - reach, 0), inner[-1] + reach[:2]])
    )
