"""One stock's data and options, as a least-squares problem in scaled units."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ..arrays import Flags, Floats, Indices
from ..dynamics import production
from ..errors import InputError
from ..history import History
from .catchability import catchability_for
from .optimiser import Solution, least_squares
from .options import FitOptions

CATCH_PER_EFFORT = "catch / effort"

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
    last_q: Floats  # index per unit of biomass, in the last year
    creep_percent: Floats
    sigma: Floats
    log_likelihood: Floats
    converged: Flags

    def figures(self) -> dict[str, Floats]:
        """The quantities that a fit reports, by their JSON keys."""
        return {
            "r": self.r,
            "K": self.k,
            "B0": self.biomass[0],
            "p": self.p,
            "msy": production.msy(self.r, self.k, self.p),
            "depletion": self.biomass[-2] / self.k,
            "creep_percent": self.creep_percent,
        }


class Problem:
    """The index is q[t] B[t] with lognormal error, so the best fit is the least Σ e²."""

    def __init__(self, history: History, options: FitOptions) -> None:
        self.index_name, self.index = choose_index(history, options.index)
        self.observed = np.flatnonzero(self.index > 0)
        self.log_index = np.log(self.index[self.observed])[:, None]
        self.scale = float(history.catch.max())
        self.catches = history.catch[:, None] / self.scale
        self.free = np.array([True, True, options.start == "estimated", options.shape == "pella"])
        self.held = np.array([0.0, 0.0, 0.0, 1.0 if options.shape == "schaefer" else 0.0])
        self.catchability = catchability_for(options.creep, self.observed)
        needed = int(self.free.sum()) + self.catchability.parameters + 1
        if len(self.observed) < needed:
            raise InputError(
                f"The index '{self.index_name}' has a value in only {len(self.observed)} years, "
                f"and this model needs at least {needed}. Add years, or choose a simpler model."
            )

    def path(self, points: Floats) -> Floats:
        """B/K by year for each point, NaN once the stock has died."""
        r, k, start = np.exp(points[:, :3].T)
        return production.level_path(start, self.catches / k, r, points[:, 3])

    def residuals(self, points: Floats, log_index: Floats) -> tuple[Floats, Callable[[], Floats]]:
        """e = ln I − ln q − ln B, and a function for its slopes in the free parameters."""
        path = self.path(points)
        log_ratio = log_index - np.log(path[self.observed])
        errors = log_ratio - self.catchability.log_q(log_ratio, self.observed)
        # Outliving the last index is not enough: the stock must survive the last catch, and
        # still be catchable.
        final_q = self.catchability.log_q(log_ratio, np.array([len(self.catches)]))
        errors[:, np.isnan(path[-1] + final_q[0])] = np.nan

        def slopes() -> Floats:
            r, k, p = np.exp(points[:, 0]), np.exp(points[:, 1]), points[:, 3]
            of_level = production.log_level_slopes(path, self.catches / k, r, p)
            of_ratio = -of_level[np.ix_(self.observed, np.flatnonzero(self.free))]
            return of_ratio - self.catchability.log_q_slopes(log_ratio, of_ratio)

        return errors, slopes

    def complete(self, free_values: Floats) -> Floats:
        points = np.tile(self.held, (len(free_values), 1))
        points[:, self.free] = free_values
        return points

    def solve(self, starts: Floats, log_index: Floats) -> Solution:
        """Climb from each start. `log_index` has one column, or one for each start."""
        columns = np.broadcast_to(log_index, (len(self.observed), len(starts)))

        def residuals(
            free_values: Floats, problems: Indices
        ) -> tuple[Floats, Callable[[], Floats]]:
            return self.residuals(self.complete(free_values), columns[:, problems])

        found = least_squares(residuals, starts[:, self.free], LOW[self.free], HIGH[self.free])
        return Solution(self.complete(found.points), found.squares, found.converged)

    def estimates(self, solution: Solution, log_index: Floats) -> Estimates:
        """The log-likelihood is −n/2 (ln 2π + 2 ln σ + 1), with σ² = Σ e² / n.

        Creep is the rise in q from the last year to the next.
        """
        points = solution.points
        k = np.exp(points[:, 1]) * self.scale
        biomass = self.path(points) * k
        last = len(self.catches) - 1
        log_q = self.catchability.log_q(
            log_index - np.log(biomass[self.observed]), np.array([last, last + 1])
        )
        count = len(self.observed)
        sigma = np.sqrt(np.maximum(solution.squares / count, 1e-18))
        return Estimates(
            r=np.exp(points[:, 0]),
            k=k,
            p=points[:, 3],
            biomass=biomass,
            last_q=np.exp(log_q[0]),
            creep_percent=np.round(100 * np.expm1(log_q[1] - log_q[0]), 9),
            sigma=sigma,
            log_likelihood=-count / 2 * (np.log(2 * np.pi) + 2 * np.log(sigma) + 1),
            converged=solution.converged,
        )

    def bounds_reached(self, point: Floats) -> tuple[str, ...]:
        """The free parameters that sit on a bound. Fox (p = 0) is a shape, so it does not count."""
        at_low = point < LOW + 1e-3
        at_low[PARAMETERS.index("p")] = False
        reached = self.free & (at_low | (point > HIGH - 1e-3))
        return tuple(name for name, hit in zip(PARAMETERS, reached, strict=True) if hit)


def choose_index(history: History, name: str | None) -> tuple[str, Floats]:
    """The named index; otherwise the first; otherwise catch / effort."""
    choices = dict(history.indices)
    if history.has_effort:
        choices[CATCH_PER_EFFORT] = history.catch_rate
    if not choices:
        raise InputError("There is no effort and no index of abundance. Add a column for either.")
    for known, values in choices.items():
        if name is None or _squeezed(known) == _squeezed(name):
            return known, values
    raise InputError(f"There is no index called '{name}'. Choose from: {', '.join(choices)}.")


def _squeezed(name: str) -> str:
    return name.casefold().replace(" ", "")
