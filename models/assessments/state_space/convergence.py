"""Have the chains done their job? After Vehtari and others (2021)."""

from dataclasses import dataclass

import numpy as np
import scipy

from ...basics.arrays import Floats

HIGHEST_R_HAT = 1.05
FEWEST_EFFECTIVE = 400


@dataclass(frozen=True)
class Convergence:
    """Each is the worst among the quantities watched."""

    r_hat: float
    effective: float
    chains: int
    draws: int

    def is_enough(self, effective: float = FEWEST_EFFECTIVE) -> bool:
        return self.r_hat <= HIGHEST_R_HAT and self.effective >= effective


def convergence_of(draws: Floats) -> Convergence:
    """For (sweeps, chains, quantities), rank-normalised, and with each chain split in two.

    R̂ = √(total variance / variance within chains). The effective draws are N / (2 Σ ρ − 1),
    where the autocorrelations ρ are summed in pairs for as long as those fall and stay positive.
    """
    length, count = len(draws) // 2, draws.shape[0] * draws.shape[1]
    ranks = draws.reshape(count, -1).argsort(axis=0, kind="stable").argsort(axis=0)
    scores = scipy.special.ndtri((ranks + 0.625) / (count + 0.25)).reshape(draws.shape)
    halves = np.concatenate([scores[:length], scores[-length:]], axis=1)
    means = halves.mean(axis=0)
    power = np.abs(np.fft.rfft(halves - means, 2 * length, axis=0)) ** 2
    covariance = np.fft.irfft(power.mean(axis=1), axis=0)[:length] / length
    within = covariance[0] * length / (length - 1)
    total = covariance[0] + means.var(axis=0, ddof=1)
    correlation = 1 - (within - covariance) / total
    correlation[0] = 1
    pairs = correlation[: length - 1 : 2] + correlation[1::2]
    time = 2 * np.minimum.accumulate(np.maximum(pairs, 0)).sum(axis=0) - 1
    r_hat = float(np.sqrt(total / within).max())
    return Convergence(r_hat, count / max(float(time.max()), 1), draws.shape[1], count)
