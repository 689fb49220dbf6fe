"""The global search: climb from many starts, and keep the optima that are rival hypotheses."""

from dataclasses import dataclass

import numpy as np

from ...basics.arrays import Floats
from ...basics.optimiser import Solution
from ...errors import InputError
from .problem import HIGH, LOW, Problem

STARTS = 192
RIVAL_WITHIN = 3.0  # log-likelihood units
_DEPLETION_GAP = 0.1
_MSY_RATIO = 1.25


@dataclass(frozen=True)
class Optimum:
    point: Floats
    figures: dict[str, float]  # r, K, B0, p, msy, depletion, creep_percent
    log_likelihood: float
    score: float  # the same, less what any priors take off
    sigma: float
    converged: bool
    bounds_reached: tuple[str, ...]


@dataclass(frozen=True)
class Search:
    optima: tuple[Optimum, ...]  # the best first, then its rivals
    ridges: tuple[Optimum, ...]  # nearly as good, but they only stopped at a bound


def search(problem: Problem) -> Search:
    solution = problem.solve(spread_starts(problem), problem.targets, 2 * RIVAL_WITHIN)
    order = np.argsort(solution.squares)
    order = order[np.isfinite(solution.squares[order])]
    if not len(order):
        raise InputError(
            "No stock within the model's bounds could have given these catches and this index. "
            "Check both for a slip in the units, or try another form of creep."
        )
    best, *others = _optima(problem, solution.select(order))
    optima, ridges = [best], list[Optimum]()
    for candidate in others:
        if not candidate.converged:
            continue
        if candidate.bounds_reached:
            seen = [other.bounds_reached for other in (best, *ridges)]
            if candidate.bounds_reached not in seen:
                ridges.append(candidate)
        elif all(
            other.bounds_reached or are_rival_hypotheses(candidate, other) for other in optima
        ):
            optima.append(candidate)
    return Search(tuple(optima), tuple(ridges))


def are_rival_hypotheses(one: Optimum, other: Optimum) -> bool:
    """Their stock levels are 10 points of unfished apart, or their MSYs differ by a quarter."""
    low_msy, high_msy = sorted([one.figures["msy"], other.figures["msy"]])
    gap = abs(one.figures["depletion"] - other.figures["depletion"])
    return gap > _DEPLETION_GAP or high_msy > _MSY_RATIO * low_msy


def spread_starts(problem: Problem) -> Floats:
    """Starts spread evenly over r, B0/K, p and the final stock level.

    The fits of a depleted stock lie in a thin band of K, just above the K at which it dies, and
    starts spread over K would miss them. So K is found by bisection, to end at the chosen level.
    """
    # Kronecker's sequence, frac(n √prime): even cover of the unit cube with no randomness.
    unit = np.mod(np.outer(np.arange(1, STARTS + 1), np.sqrt([2, 3, 5, 7])), 1.0)
    points = np.where(problem.free, LOW + unit * (HIGH - LOW), problem.held)
    final_level = 0.02 + 0.96 * unit[:, 1] ** 1.5
    too_small, enough = np.full(STARTS, LOW[1]), np.full(STARTS, HIGH[1])
    for _ in range(22):
        points[:, 1] = (too_small + enough) / 2
        ends_higher = problem.path(points)[-1] > final_level
        enough = np.where(ends_higher, points[:, 1], enough)
        too_small = np.where(ends_higher, too_small, points[:, 1])
    points[:, 1] = enough
    return points


def _optima(problem: Problem, ranked: Solution) -> list[Optimum]:
    estimates = problem.estimates(ranked, problem.targets)
    figures = estimates.figures()
    scores = problem.score(ranked.squares)
    close = scores >= scores[0] - RIVAL_WITHIN
    return [
        Optimum(
            point=ranked.points[rank],
            figures={name: float(values[rank]) for name, values in figures.items()},
            log_likelihood=float(estimates.log_likelihood[rank]),
            score=float(scores[rank]),
            sigma=float(estimates.sigma[rank]),
            converged=bool(ranked.converged[rank]),
            bounds_reached=problem.bounds_reached(ranked.points[rank]),
        )
        for rank in np.flatnonzero(close)
    ]
