"""One stock's data and options, as a least-squares problem in scaled units."""

from collections.abc import Callable
from dataclasses import astuple, dataclass
from typing import Any

import numpy as np

from ...basics.arrays import Flags, Floats, Indices
from ...basics.optimiser import Residuals, Solution, least_squares
from ...errors import InputError
from ...history import History
from ...populations import production
from ..fit_options import FitOptions
from ..observations import Observations
from .catchability import Additive, Proportional
from .priors import Priors

_MOST_CELLS = 600_000  # observations × fits in one batch

# A point is (ln r, ln(K / largest catch), ln(B0/K), p). Scaling K makes the units irrelevant.
PARAMETERS = ("r", "K", "B0/K", "p")
LOW = np.array([np.log(0.01), np.log(0.1), np.log(0.05), 0.0])
HIGH = np.array([np.log(2.0), np.log(300.0), np.log(3.0), 4.0])


@dataclass(frozen=True)
class Estimates:
    """What a set of points says, in the fishery's units. The last axis runs over the points."""

    r: Floats
    k: Floats
    p: Floats
    biomass: Floats  # at the start of each year, and of the year after the last
    last_q: Floats  # the lead index per unit of biomass, in the last year
    creep_percent: Floats
    sigma: Floats
    log_likelihood: Floats
    converged: Flags
    last_catch: float

    def figures(self) -> dict[str, Floats]:
        """The quantities that a fit reports, by their JSON keys."""
        harvest_rate = self.last_catch / self.biomass[-2]
        return {
            "r": self.r,
            "K": self.k,
            "B0": self.biomass[0],
            "p": self.p,
            "msy": production.msy(self.r, self.k, self.p),
            "depletion": self.biomass[-2] / self.k,
            "creep_percent": self.creep_percent,
            "b_over_bmsy": self.biomass[-2] / self.k / production.msy_level(self.p),
            "f_over_fmsy": harvest_rate / production.msy_harvest_rate(self.r, self.p),
        }


class Problem:
    """Each index is q[t] B[t] with lognormal error, so the best fit is the least Σ (w e)².

    `targets` are the logarithms of the index values, and then the centres of any priors.
    """

    def __init__(self, history: History, options: FitOptions) -> None:
        self.data = data = Observations.of(history, options.index)
        self.priors = Priors.of(options)
        self.targets = np.vstack([data.log_value[:, None], self.priors.centre])
        self.scale = float(history.catch.max())
        self.catches = history.catch[:, None] / self.scale
        self.free = np.array([True, True, options.start == "estimated", options.shape == "pella"])
        self.held = np.array([0.0, 0.0, 0.0, 1.0 if options.shape == "schaefer" else 0.0])
        form = Additive if options.creep == "additive" else Proportional
        self.catchability = form(data, history, options)
        self.parameters = int(self.free.sum()) + self.catchability.parameters + 1
        self._mid_year = options.timing == "mid"
        self._year_end = np.minimum(data.year + 1, len(self.catches))
        self._today = (np.full(2, data.lead), len(self.catches) - np.array([1, 0]))
        self._q_can_fail = options.creep == "additive"
        if len(data) < self.parameters:
            raise InputError(
                f"The index '{', '.join(data.names)}' has only {len(data)} "
                f"value{'s' * (len(data) != 1)}, and "
                f"this model needs at least {self.parameters}. Add years, or simplify the model."
            )

    def path(self, points: Floats) -> Floats:
        """B/K by year for each point, NaN once the stock has died."""
        r, k, start = np.exp(points[:, :3].T)
        return production.level_path(start, self.catches / k, r, points[:, 3])

    def log_ratio(self, path: Floats, targets: Floats) -> Floats:
        """ln(I / b), with b at the start of the year, or the mean of its start and its end."""
        seen = path[self.data.year]
        if self._mid_year:
            seen = (seen + path[self._year_end]) / 2
        return targets[: len(self.data)] - np.log(seen)

    def residuals(self, points: Floats, targets: Floats) -> tuple[Floats, Callable[[], Floats]]:
        """w (ln I − ln q − ln B), and a function for its slopes in the free parameters."""
        path, weight = self.path(points), self.data.weight[:, None]
        log_ratio = self.log_ratio(path, targets)
        errors = (log_ratio - self.catchability.log_q(log_ratio)) * weight
        # Outliving the last index is not enough: the stock must survive the last catch, and
        # still be catchable.
        dead = np.isnan(path[-1])
        if self._q_can_fail:
            dead |= np.isnan(self.catchability.log_q(log_ratio, self._today)[1])
        errors[:, dead] = np.nan

        def slopes() -> Floats:
            of_level = self.level_slopes(points, path)
            of_ratio = -of_level[self.data.year]
            if self._mid_year:
                start, end = path[self.data.year], path[self._year_end]
                of_ratio -= (end / (start + end))[:, None] * (of_level[self._year_end] + of_ratio)
            of_ratio -= self.catchability.log_q_slopes(log_ratio, of_ratio)
            return np.multiply(of_ratio, weight[:, None], out=of_ratio)

        return (
            self._with_priors(points, targets, errors, slopes) if self.priors else (errors, slopes)
        )

    def level_slopes(self, points: Floats, path: Floats) -> Floats:
        """∂ ln b[t] in the free parameters."""
        r, k, p = np.exp(points[:, 0]), np.exp(points[:, 1]), points[:, 3]
        return production.log_level_slopes(path, self.catches / k, r, p)[:, self.free]

    def _with_priors(
        self, points: Floats, targets: Floats, errors: Floats, slopes: Callable[[], Floats]
    ) -> tuple[Floats, Callable[[], Floats]]:
        """A prior with score z adds the residual σ z.

        The sum of squares becomes n σ² (1 + Σ z² / n), so the log-likelihood falls by
        n/2 ln(1 + Σ z² / n): the normal prior's Σ z² / 2, with slightly heavier tails.
        """
        count, priors = len(errors), self.priors
        sigma = np.sqrt(np.einsum("tn,tn->n", errors, errors) / count + 1e-30)
        scores = (priors.logs(points) - targets[count:]) / priors.sd

        def all_slopes() -> Floats:
            of_errors = slopes()
            of_sigma = np.einsum("tn,tpn->pn", errors, of_errors) / (count * sigma)
            of_scores = priors.slopes(points)[:, self.free] / priors.sd[..., None]
            return np.concatenate([of_errors, sigma * of_scores + scores[:, None] * of_sigma])

        return np.concatenate([errors, sigma * scores]), all_slopes

    def complete(self, free_values: Floats) -> Floats:
        points = np.tile(self.held, (len(free_values), 1))
        points[:, self.free] = free_values
        return points

    def solve(self, starts: Floats, targets: Floats, within: float = np.inf) -> Solution:
        """Climb from each start. `targets` has one column, or one for each start.

        A start is given up if it will not end `within` so many log-likelihood units of the best.
        """
        columns = np.broadcast_to(targets, (len(targets), len(starts)))
        return self.climb(
            starts, lambda points, which: self.residuals(points, columns[:, which]), within
        )

    def climb(self, starts: Floats, residuals: Residuals, within: float = np.inf) -> Solution:
        """The same for any residuals of whole points. Batches keep a large table within memory."""
        size, parts = max(_MOST_CELLS // len(self.targets), 8), []
        ratio = np.exp(2 * within / len(self.data))
        for first in range(0, len(starts), size):

            def of_batch(free: Floats, which: Indices, first: int = first) -> Any:
                return residuals(self.complete(free), which + first)

            batch = starts[first : first + size, self.free]
            parts.append(least_squares(of_batch, batch, LOW[self.free], HIGH[self.free], ratio))
        points, squares, converged = map(np.concatenate, zip(*map(astuple, parts), strict=True))
        return Solution(self.complete(points), squares, converged)

    def score(self, squares: Floats) -> Floats:
        """−n/2 (ln 2π + 2 ln σ + 1), with σ² = squares / n: the log-likelihood, net of priors."""
        count = len(self.data)
        return -count / 2 * (np.log(2 * np.pi * np.maximum(squares / count, 1e-18)) + 1)

    def estimates(self, solution: Solution, targets: Floats) -> Estimates:
        """Creep is the rise in the lead index's q from the last year to the next."""
        points = solution.points
        k, path = np.exp(points[:, 1]) * self.scale, self.path(points)
        log_ratio = self.log_ratio(path, targets)
        errors = (log_ratio - self.catchability.log_q(log_ratio)) * self.data.weight[:, None]
        squares = np.einsum("tn,tn->n", errors, errors)
        log_q = self.catchability.log_q(log_ratio, self._today)
        return Estimates(
            r=np.exp(points[:, 0]),
            k=k,
            p=points[:, 3],
            biomass=path * k,
            last_q=np.exp(log_q[0]) / k,
            creep_percent=np.round(100 * np.expm1(log_q[1] - log_q[0]), 9),
            sigma=np.sqrt(np.maximum(squares / len(self.data), 1e-18)),
            log_likelihood=self.score(squares),
            converged=solution.converged,
            last_catch=self.catches[-1].item() * self.scale,
        )

    def bounds_reached(self, point: Floats) -> tuple[str, ...]:
        """The free parameters that sit on a bound. Fox (p = 0) is a shape, so it does not count."""
        at_low = point < LOW + 1e-3
        at_low[PARAMETERS.index("p")] = False
        reached = self.free & (at_low | (point > HIGH - 1e-3))
        return tuple(name for name, hit in zip(PARAMETERS, reached, strict=True) if hit)
