"""F/M and selectivity by maximum likelihood, for many samples and biologies at once."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ...basics.arrays import Floats, Indices
from .classes import Classes
from .steady_state import Growth, logistic

LEAST_F_OVER_M, MOST_F_OVER_M = 0.02, 12.0
# The parameters are ln(Z/M), SL50 over the stated L∞, and the log of SL95 − SL50 over it.
LOWEST = np.array([np.log1p(LEAST_F_OVER_M), 0.02, np.log(0.01)])
HIGHEST = np.array([np.log1p(MOST_F_OVER_M), 1.0, np.log(0.6)])
STRAYS = 1e-4  # the share that may be of any length, so that one slip of the pen does no harm
_NUDGE, _CLOSE, _MOST_STEPS = 1e-6, 1e-6, 40

Expected = Callable[[Floats, Indices], Floats]  # shares, from the parameters of those cases


@dataclass(frozen=True, eq=False)
class Fits:
    parameters: Floats  # (parameters, cases)
    shares: Floats  # (classes, cases): the fitted share of the catch
    misfit: Floats  # the deviance for each fish, halved
    scale: float  # the stated L∞

    @property
    def f_over_m(self) -> Floats:
        return np.asarray(np.expm1(self.parameters[0]))

    @property
    def gear(self) -> tuple[Floats, Floats]:
        """SL50 and SL95."""
        return gear_of(self.parameters, self.scale)

    def of(self, cases: Indices) -> "Fits":
        return Fits(
            self.parameters[:, cases], self.shares[:, cases], self.misfit[cases], self.scale
        )


def gear_of(parameters: Floats, scale: float) -> tuple[Floats, Floats]:
    return scale * parameters[1], scale * (parameters[1] + np.exp(parameters[2]))


def with_strays(shares: Floats) -> Floats:
    return (1 - STRAYS) * shares + STRAYS / len(shares)


def fitted(classes: Classes, counts: Floats, growth: Growth, scale: float, start: Floats) -> Fits:
    """Each column of `counts`, at its own case of `growth` and from its own `start`."""

    def expected(parameters: Floats, cases: Indices) -> Floats:
        selectivity = logistic(growth.middles, *gear_of(parameters, scale))
        caught = growth.of(cases).caught(np.expm1(parameters[0]), selectivity)
        return with_strays(classes.summed(caught))

    return Fits(*scored(expected, counts, start, LOWEST, HIGHEST), scale)


def best_fits(classes: Classes, counts: Floats, linf: float, m_over_k: float) -> Fits:
    """Each column of `counts` at one biology: the best from several starts."""
    shorter = np.cumsum(counts, axis=0) / counts.sum(axis=0)
    starts = []
    for share, f_over_m, width in ((0.05, 0.5, 0.04), (0.25, 1, 0.1), (0.6, 3, 0.2)):
        sl50 = classes.edges[1:][np.argmax(shorter >= share, axis=0)] / linf
        starts.append(np.array(np.broadcast_arrays(np.log1p(f_over_m), sl50, np.log(width))))
    start = np.hstack(starts)
    alike = np.ones(start.shape[1])
    growth = Growth.through(classes.steps, linf * alike, m_over_k * alike)
    fits = fitted(classes, np.tile(counts, len(starts)), growth, linf, start)
    samples = counts.shape[1]
    best = fits.misfit.reshape(len(starts), samples).argmin(axis=0)
    return fits.of(best * samples + np.arange(samples))


def scored(
    expected: Expected, counts: Floats, start: Floats, lowest: Floats, highest: Floats
) -> tuple[Floats, Floats, Floats]:
    """The multinomial's best parameters, shares and misfit, by damped Fisher scoring."""
    observed = counts / counts.sum(axis=0)
    low, high, size = lowest[:, None], highest[:, None], len(start)

    def misfit_of(shares: Floats, cases: Indices) -> Floats:
        seen = observed[:, cases]
        return np.asarray((seen * np.log(np.maximum(seen, 1e-300) / shares)).sum(axis=0))

    parameters, cases = np.clip(start, low, high), np.arange(start.shape[1])
    shares = expected(parameters, cases)
    misfit, damping = misfit_of(shares, cases), np.full(len(cases), 0.01)
    for _ in range(_MOST_STEPS):
        here, now = parameters[:, cases], shares[:, cases]
        nudged = [expected(here + _NUDGE * way[:, None], cases) for way in np.eye(size)]
        slopes = (np.array(nudged) - now) / _NUDGE
        score = (slopes * observed[:, cases] / now).sum(axis=1)
        is_free = ~(((here <= low) & (score < 0)) | ((here >= high) & (score > 0)))
        slopes, score = slopes * is_free[:, None], score * is_free
        information = np.einsum("icn,jcn->nij", slopes, slopes / now)
        damped = information + damping[cases, None, None] * np.eye(size) * (information + 0.01)
        step = np.linalg.solve(damped, score.T[..., None])[..., 0].T
        tried = np.clip(here + step, low, high)
        tried_shares = expected(tried, cases)
        tried_misfit = misfit_of(tried_shares, cases)
        is_better = tried_misfit < misfit[cases]
        better = cases[is_better]
        parameters[:, better], shares[:, better] = tried[:, is_better], tried_shares[:, is_better]
        misfit[better] = tried_misfit[is_better]
        damping[cases] *= np.where(is_better, 0.3, 10)
        cases = cases[(step * score).sum(axis=0) > _CLOSE]
        if not len(cases):
            break
    return parameters, shares, misfit
