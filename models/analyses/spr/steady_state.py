"""The lengths and the eggs of a stock that has long been fished alike (Hordyk and others 2016).

Each argument that is not `edges` runs over cases, and results run over (classes, cases).
"""

from dataclasses import dataclass

import numpy as np

from ...basics.arrays import Floats

GROWTH_CV = 0.1
_DEVIATES = np.linspace(-2, 2, 13)
GROUP_SIZES = 1 + GROWTH_CV * _DEVIATES  # each growth group's L∞, over the mean
GROUP_SHARES = np.exp(-(_DEVIATES**2) / 2) / np.exp(-(_DEVIATES**2) / 2).sum()
_SPR_EDGES = np.linspace(0, GROUP_SIZES[-1], 61)  # over L∞


def logistic(lengths: Floats, l50: Floats | float, l95: Floats | float) -> Floats:
    return np.asarray(0.5 + 0.5 * np.tanh(np.log(19) / 2 * (lengths - l50) / (l95 - l50)))


@dataclass(frozen=True)
class Growth:
    """How long each growth group takes to cross each class."""

    middles: Floats  # (classes, 1)
    crossing: Floats  # (classes, groups, cases): k × years, which is ln((L∞ − L) / (L∞ − L′))
    m_over_k: Floats

    @classmethod
    def through(cls, edges: Floats, linf: Floats, m_over_k: Floats) -> "Growth":
        to_grow = np.maximum(1 - edges[:, None, None] / np.outer(GROUP_SIZES, linf), 1e-30)
        middles = (edges[:-1] + edges[1:])[:, None] / 2
        return cls(middles, -np.diff(np.log(to_grow), axis=0), m_over_k)

    def of(self, cases: np.ndarray) -> "Growth":
        return Growth(self.middles, self.crossing.take(cases, axis=2), self.m_over_k[cases])

    def survivors(self, z_over_k: Floats) -> Floats:
        """(edges, groups, cases). From L to L′, ((L∞ − L′) / (L∞ − L))^(Z/K) survive."""
        deaths = self.crossing * z_over_k[:, None]
        logs = np.zeros((len(deaths) + 1, *deaths.shape[1:]))
        for place, in_class in enumerate(deaths):  # several times as quick as np.cumsum
            np.subtract(logs[place], in_class, out=logs[place + 1])
        return np.exp(np.maximum(logs, -100, out=logs), out=logs)

    def caught(self, f_over_m: Floats, selectivity: Floats) -> Floats:
        """The catch's share in each class. Those standing are the fall across it, over Z/K."""
        z_over_k = self.m_over_k * (1 + f_over_m * selectivity)
        fall = -np.diff(GROUP_SHARES @ self.survivors(z_over_k), axis=0)
        caught = selectivity * fall / z_over_k + 1e-100
        return np.asarray(caught / caught.sum(axis=0))


def spawning_potential(
    m_over_k: Floats, maturity: tuple[Floats, Floats], f_over_m: Floats, gear: tuple[Floats, Floats]
) -> Floats:
    """Eggs for each recruit, over those with no fishing. Eggs follow length cubed.

    `maturity` and `gear` are the lengths at 50% and 95%, over L∞.
    """
    growth = Growth.through(_SPR_EDGES, np.ones(1), m_over_k)
    lengths = growth.middles[:, None]
    eggs = logistic(lengths / GROUP_SIZES[:, None], *maturity) * lengths**3

    def eggs_per_recruit(z_over_k: Floats) -> Floats:
        fall = -np.diff(growth.survivors(z_over_k), axis=0)
        return np.asarray((GROUP_SHARES @ (fall * eggs) / z_over_k).sum(axis=0))

    fished = m_over_k * (1 + f_over_m * logistic(growth.middles, *gear))
    return eggs_per_recruit(fished) / eggs_per_recruit(m_over_k * np.ones_like(growth.middles))
