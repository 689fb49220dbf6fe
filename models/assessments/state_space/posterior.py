"""The fit: equally likely draws of the parameters, each with its own path."""

from dataclasses import dataclass

import numpy as np

from ...basics.arrays import Floats, random_stream
from ...populations import production
from ..evidence import Progress, unwatched
from ..fit_options import USUAL_DRAWS
from .convergence import Convergence
from .kernel import CREEP, RHO, SIGMA, START, TAU, K, M, R
from .problem import Problem
from .sampler import sample

_KEPT_EACH = 3  # draws for each effective one that was asked for


@dataclass(frozen=True)
class Posterior:
    """Draws run along the last axis, in random order."""

    r: Floats
    k: Floats
    p: Floats
    start: Floats
    process_error: Floats
    persistence: Floats
    creep_percent: Floats  # in the last year, with that of any given fishing power
    index_errors: Floats  # by index, besides any stated SE
    levels: Floats  # B/K at the start of each year, and after the last catch
    deviations: Floats  # the process errors, as logs, that led to those
    catch: Floats  # by year
    misfits: Floats  # ln(index / its expected value), by value
    convergence: Convergence

    @classmethod
    def of(cls, problem: Problem, progress: Progress = unwatched) -> "Posterior":
        rng = random_stream(problem.options.seed, "posterior")
        wanted = problem.options.draws or USUAL_DRAWS
        drawn = sample(problem, wanted, rng, progress)
        kept = rng.permutation(len(drawn.points))[: _KEPT_EACH * max(wanted, USUAL_DRAWS)]
        points, paths, catch = drawn.points[kept], drawn.paths[kept], problem.history.catch
        r, k, start, sigma = np.exp(points[:, [R, K, START, SIGMA]].T)
        p, rho, levels = np.expm1(points[:, M]), np.tanh(points[:, RHO]), np.exp(paths.T)
        grown = production.next_level(levels[: len(catch)], catch[:, None] / k, r, p)
        expected = np.vstack([start, grown])
        deviations = np.log(levels[: problem.years] / expected[: problem.years])
        if problem.years == len(catch):  # no index has seen the year after the last catch
            fresh = sigma * np.sqrt(1 - rho**2) * rng.standard_normal(len(r))
            deviations = np.vstack([deviations, rho * deviations[-1] + fresh])
        return cls(
            *(r, k, p, start, sigma, rho),
            creep_percent=100 * np.expm1(points[:, CREEP] + np.diff(problem.log_power)[-1]),
            index_errors=np.hypot(problem.floor, np.exp(points[:, TAU:].T)),
            levels=expected * np.exp(deviations),
            deviations=deviations,
            catch=catch,
            misfits=problem.misfits(points, paths).T,
            convergence=drawn.convergence,
        )

    @property
    def depletion(self) -> Floats:
        """In the last year with a catch."""
        return np.asarray(self.levels[-2])

    @property
    def b_over_bmsy(self) -> Floats:
        return self.depletion / production.msy_level(self.p)

    @property
    def pressure(self) -> Floats:
        """F/Fmsy by year, where F = C/B."""
        harvest_rate = self.catch[:, None] / (self.k * self.levels[:-1])
        return harvest_rate / production.msy_harvest_rate(self.r, self.p)

    def figures(self) -> dict[str, Floats]:
        """By the names that `fit` gives them."""
        return {
            "r": self.r,
            "K": self.k,
            "B0": self.k * self.levels[0],
            "p": self.p,
            "creep_percent": self.creep_percent,
            "msy": production.msy(self.r, self.k, self.p),
            "depletion": self.depletion,
            "b_over_bmsy": self.b_over_bmsy,
            "f_over_fmsy": self.pressure[-1],
            "process_error": self.process_error,
            "persistence": self.persistence,
        }
