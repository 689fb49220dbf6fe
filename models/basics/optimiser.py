"""Bounded least squares for many problems at once.

SciPy solves one problem a call. A bootstrap is a thousand small ones, so here they advance
together as arrays, and each drops out when it has converged.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from .arrays import Flags, Floats, Indices

# (points, which problems) -> residuals (rows, problems), and a function that gives their
# Jacobian (rows, parameters, problems) if it is wanted.
Residuals = Callable[[Floats, Indices], tuple[Floats, Callable[[], Floats]]]

_MOST_STEPS = 150
_REVIEW = 10  # steps between looks at which problems are worth going on with
_PATIENCE = 50  # steps in which a problem must be on course to catch up
_TOLERANCE = 1e-10  # relative fall in the sum of squares that is not worth another step
_LOOSE_TOLERANCE = 1e-6  # accepted from a problem that can make no more progress
_EXACT_FIT = 1e-20
_STALLED_DAMPING = 1e9
_LONGEST_STEP = 1.0  # keeps a refit in the basin where it started
_PROBE = 0.02  # share of a step at which the valley's bend is measured


@dataclass(frozen=True)
class Solution:
    points: Floats  # (problems, parameters)
    squares: Floats  # infinite where the start was infeasible
    converged: Flags

    def select(self, problems: Indices) -> "Solution":
        return Solution(self.points[problems], self.squares[problems], self.converged[problems])


@np.errstate(all="ignore")
def least_squares(
    residuals: Residuals, starts: Floats, low: Floats, high: Floats, wanted_within: float = np.inf
) -> Solution:
    """Levenberg-Marquardt with geodesic acceleration (Transtrum and Sethna's method).

    The step is v + a/2, where (JᵀJ + λI) v = −Jᵀe and (JᵀJ + λI) a = −Jᵀ ∂²e/∂v². The second
    term follows the thin, bent valleys that depleted stocks give. λ follows the ratio of actual
    to predicted gain. A parameter that presses on a bound is held there. NaN residuals mark an
    infeasible point, which is never accepted.

    Where the problems are starts of one search, only those that end with a sum of squares
    `wanted_within` some multiple of the least matter. Any that are not on course are dropped.
    """
    points = np.clip(starts, low, high)
    count, size = points.shape
    squares, errors, jacobians = _evaluate(residuals, points, np.arange(count))
    damping = np.full(count, 1e-3)
    remaining = np.full(count, np.inf)
    active = np.flatnonzero(np.isfinite(squares))
    identity = np.eye(size)
    reviewed = squares.copy()

    for step in range(_MOST_STEPS):
        if step and step % _REVIEW == 0:
            pace = np.log(reviewed[active] / squares[active]) / _REVIEW
            behind = np.log(squares[active] / (wanted_within * squares.min()))
            active, reviewed = active[~(behind > pace * _PATIENCE)], squares.copy()
        here, jacobian = points[active], jacobians[active]
        slope = _times(jacobian, errors[active])
        free = ~(((here <= low) & (slope > 0)) | ((here >= high) & (slope < 0)))
        slope, jacobian = slope * free, jacobian * free[:, :, None]
        bowl = jacobian @ jacobian.mT
        bowl += (1e-14 * np.einsum("nii->n", bowl) + 1e-9)[:, None, None] * identity
        remaining[active] = np.vecdot(slope, _solve(bowl, slope)) / (squares[active] + _EXACT_FIT)
        going = (
            (remaining[active] > _TOLERANCE)
            & (damping[active] < _STALLED_DAMPING)
            & (squares[active] > _EXACT_FIT)
        )
        if not going.any():
            break
        active, here, slope = active[going], here[going], slope[going]
        jacobian, bowl = jacobian[going], bowl[going]

        damped = bowl + damping[active, None, None] * identity
        velocity = -_solve(damped, slope)
        velocity /= np.maximum(np.abs(velocity).max(axis=1, keepdims=True) / _LONGEST_STEP, 1)
        probed = residuals(np.clip(here + _PROBE * velocity, low, high), active)[0].T
        bend = ((_times(jacobian, probed) - slope) / _PROBE - _times(bowl, velocity)) / _PROBE
        correction = -_solve(damped, bend)
        trusted = np.vecdot(correction, correction) < 0.25 * np.vecdot(velocity, velocity)
        trial = np.clip(here + velocity + np.where(trusted[:, None], correction, 0), low, high)
        new_squares, new_errors, new_jacobians = _evaluate(residuals, trial, active)

        predicted = -np.vecdot(velocity, 2 * slope + _times(bowl, velocity))
        gain = np.minimum((squares[active] - new_squares) / predicted, 1)
        better = new_squares < squares[active]
        damping[active] = np.where(
            better,
            damping[active] * np.fmax(1 / 5, 1 - (2 * gain - 1) ** 3),
            4 * damping[active] + 1e-6,
        )
        kept = active[better]
        points[kept], squares[kept] = trial[better], new_squares[better]
        errors[kept], jacobians[kept] = new_errors[better], new_jacobians[better]

    return Solution(points, squares, (remaining < _LOOSE_TOLERANCE) | (squares <= _EXACT_FIT))


def _evaluate(
    residuals: Residuals, points: Floats, problems: Indices
) -> tuple[Floats, Floats, Floats]:
    """eᵀe, e and Jᵀ, with the problems first."""
    errors, slopes = residuals(points, problems)
    jacobian = slopes()
    squares = np.einsum("tn,tn->n", errors, errors)
    usable = np.isfinite(squares) & (np.abs(jacobian).max(axis=(0, 1)) < 1e100)
    return np.where(usable, squares, np.inf), errors.T.copy(), jacobian.T.copy()


def _times(matrices: Floats, vectors: Floats) -> Floats:
    return np.einsum("nij,nj->ni", matrices, vectors)


def _solve(matrices: Floats, vectors: Floats) -> Floats:
    return np.asarray(np.linalg.solve(matrices, vectors[:, :, None]), dtype=float)[:, :, 0]
