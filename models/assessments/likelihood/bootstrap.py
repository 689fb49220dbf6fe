"""The residual bootstrap, and its intervals (Haddon & Hodgson 2000, section 6.10)."""

from statistics import NormalDist

import numpy as np

from ...basics.arrays import Floats, random_stream
from .problem import Estimates, Problem
from .search import Optimum

_NORMAL = NormalDist()


def fit_residuals(problem: Problem, optimum: Optimum) -> Floats:
    """w ln(observed / fitted) for each index value."""
    return problem.residuals(optimum.point[None], problem.targets)[0][: len(problem.data), 0]


def resampled_targets(problem: Problem, optimum: Optimum, draws: int, seed: int) -> Floats:
    """ln I* = ln Î + e*, with e* drawn with replacement from its own index: (targets, draws).

    Each prior's centre is drawn too, about the fitted value, or it would hold every refit alike.
    """
    data, priors, residuals = problem.data, problem.priors, fit_residuals(problem, optimum)
    sizes = np.bincount(data.index)
    chances = random_stream(seed, "bootstrap").random((draws, len(data)))
    picks = (np.cumsum(sizes) - sizes)[data.index] + (chances * sizes[data.index]).astype(int)
    indices = data.log_value + (residuals[picks] - residuals) / data.weight
    scores = random_stream(seed, "priors").standard_normal((draws, len(priors))).T
    return np.vstack([indices.T, priors.logs(optimum.point[None]) + priors.sd * scores])


def bootstrap(problem: Problem, optimum: Optimum, draws: int, seed: int) -> Estimates:
    """Refit each resampled index, starting from the optimum."""
    targets = resampled_targets(problem, optimum, draws, seed)
    solution = problem.solve(np.tile(optimum.point, (draws, 1)), targets)
    # An additive q can go negative at the very start of a refit. Such a draw has no estimates,
    # so the usable ones take its place in turn.
    usable = np.flatnonzero(np.isfinite(solution.squares))
    picks = np.resize(usable, draws)
    return problem.estimates(solution.select(picks), targets[:, picks])


def bias_corrected_interval(
    draws: Floats, estimate: float, width: float = 0.95
) -> tuple[float, float]:
    """The interval between the percentiles Φ(2z ± 1.96), for a width of 95%.

    z = Φ⁻¹(share of draws under the estimate). Ties, as at a bound, count half.
    """
    tied = np.isclose(draws, estimate, rtol=1e-9, atol=0)
    under = np.mean((draws < estimate) & ~tied) + tied.mean() / 2
    z = _NORMAL.inv_cdf(float(np.clip(under, 0.5 / len(draws), 1 - 0.5 / len(draws))))
    spread = _NORMAL.inv_cdf(0.5 + width / 2)
    low, high = np.quantile(draws, [_NORMAL.cdf(2 * z - spread), _NORMAL.cdf(2 * z + spread)])
    return float(low), float(high)
