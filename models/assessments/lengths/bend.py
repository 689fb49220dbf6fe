"""Coordinates in which the posterior's curved ridges run straight.

A stock that must give known catches ends near the right level only on a thin, bent sheet of
parameters. A sampler that took straight steps along that sheet would have to keep them tiny.
"""

from dataclasses import dataclass

import numpy as np

from ...basics.arrays import Floats
from .sampler import Misfit

_ACROSS = 4  # the directions that are straightened
_PROBE = 0.5  # in standard deviations
_PROBES = 100


@dataclass(frozen=True)
class Bend:
    """point = centre + root (a − ½ bᵀ Q b, b), for coordinates a across the ridges and b along.

    It is a shear, which keeps volumes, so the posterior is the same however poor Q may be.
    """

    centre: Floats
    root: Floats
    curvature: Floats  # Q, as (across, along, along)

    @classmethod
    def of(cls, misfit: Misfit, best: Floats, root: Floats, random: np.random.Generator) -> "Bend":
        """The ridges lie across the directions in which a normal's gradient is furthest out.

        If the misfit is ½ (a + ½ bᵀ Q b)² + ½ b², then Q = ∂³ misfit / ∂a ∂b ∂b.
        """
        probes = _PROBE * random.standard_normal((_PROBES, len(best)))
        errors = np.array([misfit(best + root @ each)[1] @ root - each for each in probes])
        errors /= np.sqrt(1 + (errors**2).sum(axis=1, keepdims=True)) ** 0.5
        root = root @ np.linalg.svd(errors)[2].T
        across, along = np.split(_PROBE * root.T, [min(_ACROSS, len(best) // 3)])

        def hessian(at: Floats) -> Floats:
            return np.array([misfit(at + b)[1] - misfit(at - b)[1] for b in along]) @ along.T / 2

        third = np.array([hessian(best + a) - hessian(best - a) for a in across]) / 2 / _PROBE**3
        return cls(best, root, (third + third.swapaxes(1, 2)) / 2)

    def _sag(self, coordinates: Floats) -> tuple[Floats, Floats]:
        """½ bᵀ Q b, padded with nil, and its slopes."""
        along = coordinates[len(self.curvature) :]
        slopes = self.curvature @ along
        return np.append(slopes @ along / 2, 0 * along), slopes

    def point(self, coordinates: Floats) -> Floats:
        return np.asarray(self.centre + self.root @ (coordinates - self._sag(coordinates)[0]))

    def coordinates(self, point: Floats) -> Floats:
        plain = np.asarray(np.linalg.solve(self.root, point - self.centre), float)
        return plain + self._sag(plain)[0]

    def straightened(self, misfit: Misfit) -> Misfit:
        def in_coordinates(coordinates: Floats) -> tuple[float, Floats]:
            height, gradient = misfit(self.point(coordinates))
            gradient, across = gradient @ self.root, len(self.curvature)
            gradient[across:] -= gradient[:across] @ self._sag(coordinates)[1]
            return height, gradient

        return in_coordinates
