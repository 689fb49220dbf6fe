"""SPR for a thousand samples at once, from a table of fits that is made beforehand."""

from dataclasses import dataclass

import numpy as np

from ...basics.arrays import Floats
from ..life_history import LifeHistory
from .fitting import HIGHEST, LOWEST, gear_of, with_strays
from .steady_state import Growth, logistic, spawning_potential

_CLASSES, _LONGEST = 32, 1.28  # times L∞
_POINTS = (14, 40, 5)  # of each parameter
_NUDGE, _DAMPING, _MOST_CORRECTION = 1e-5, 0.003, 0.25


@dataclass(frozen=True, eq=False)
class SprTable:
    """A sample takes the likeliest point of a grid, and then one step of Fisher scoring from it.

    That step is linear in the sample's shares, so its effect on ln SPR is in the table too.
    """

    edges: Floats
    log_shares: Floats  # (classes, points)
    log_spr: Floats
    corrections: Floats  # (classes, points)

    @classmethod
    def of(cls, life: LifeHistory) -> "SprTable":
        edges = np.linspace(0, _LONGEST, _CLASSES + 1)
        axes = map(np.linspace, LOWEST, HIGHEST, _POINTS)
        grid = np.array(np.meshgrid(*axes)).reshape(len(_POINTS), -1)
        m_over_k = np.full(1, life.m_over_k)
        growth = Growth.through(edges, np.ones(1), m_over_k)
        maturity = np.full(1, life.l50 / life.linf), np.full(1, life.l95 / life.linf)

        def at(parameters: Floats) -> Floats:
            """The shares, and under them ln SPR."""
            f_over_m, gear = np.expm1(parameters[0]), gear_of(parameters, 1)
            shares = with_strays(growth.caught(f_over_m, logistic(growth.middles, *gear)))
            spr = spawning_potential(m_over_k, maturity, f_over_m, gear)
            return np.vstack([shares, np.log(spr)])

        here = at(grid)
        slopes = np.array([at(grid + _NUDGE * way[:, None]) - here for way in np.eye(3)]) / _NUDGE
        scores = slopes[:, :-1] / here[:-1]
        information = np.einsum("icn,jcn->nij", slopes[:, :-1], scores) + _DAMPING * np.eye(3)
        weights = np.linalg.solve(information, slopes[:, -1].T[..., None])[..., 0]
        corrections = np.einsum("ni,icn->cn", weights, scores)
        return cls(life.linf * edges, np.log(here[:-1]), here[-1], corrections)

    def spr(self, counts: Floats) -> Floats:
        """`counts` is (classes, samples)."""
        shares = counts / np.maximum(counts.sum(axis=0), 1e-300)
        likelihood = shares.T.astype(np.float32) @ self.log_shares.astype(np.float32)
        best = likelihood.argmax(axis=1)
        correction = (self.corrections[:, best] * shares).sum(axis=0)
        correction = np.clip(correction, -_MOST_CORRECTION, _MOST_CORRECTION)
        return np.asarray(np.minimum(np.exp(self.log_spr[best] + correction), 1))
