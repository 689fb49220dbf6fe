"""Drawing from the posterior, with no starting values and no tuning.

Tempered importance sampling bends a mixture from the prior to the posterior. Markov chains then
choose among leaps drawn from it, and among short steps. Leaps cross between rival stories, and
steps reach where the mixture is thin. Both leave the exact posterior unchanged.
"""

from dataclasses import dataclass

import numpy as np

from ...basics.arrays import Floats
from ..evidence import Progress
from ..mixture import PARTS, Mixture, bent_towards
from .convergence import Convergence, convergence_of
from .kernel import LEVEL, TAU
from .problem import Particles, Problem

CHAINS = 16
_LEAPS, _STEPS = 7, 2  # tried by each chain in a sweep
_BURN_IN, _ROUND = 12, 48  # sweeps
_MOST_DRAWS_EACH = 20  # for each effective one that is wanted


@dataclass(frozen=True)
class Sample:
    """Draws run along the first axis."""

    points: Floats
    paths: Floats
    convergence: Convergence


def sample(problem: Problem, effective: int, rng: np.random.Generator, told: Progress) -> Sample:
    """Runs until every parameter, and the last year's stock, has this many effective draws."""
    chains = _Chains(problem, rng)
    chains.run(_BURN_IN)
    rounds, readaptations = [chains.run(_ROUND)], 2
    while True:
        points, paths = (np.concatenate(each) for each in zip(*rounds, strict=True))
        watched = [col for col in problem.free if col != LEVEL]
        last = paths[..., len(problem.history.years) - 1, None]
        reached = convergence_of(np.concatenate([points[..., watched], last], axis=2))
        drawn = CHAINS * len(points)
        if reached.is_enough(effective) or drawn >= _MOST_DRAWS_EACH * max(effective, 500):
            return Sample(points.reshape(drawn, -1), paths.reshape(drawn, -1), reached)
        told(min(reached.effective / effective, 1), "Drawing from the posterior")
        if readaptations and len(rounds) > 1 and reached.effective < drawn / 6:
            chains.readapt(points.reshape(drawn, -1))
            rounds, readaptations = [], readaptations - 1
        rounds.append(chains.run(max(_ROUND // 2, _ROUND * len(rounds) // 4)))


class _Chains:
    def __init__(self, problem: Problem, rng: np.random.Generator) -> None:
        self.problem, self.rng, self.free = problem, rng, problem.free

        def at_likeliest_paths(free: Floats) -> Particles:
            points = np.tile(problem.centre, (len(free), 1))
            points[:, self.free] = free
            return problem.weighed(points, np.zeros((len(free), problem.size)))

        start = problem.centre[self.free], problem.sd[self.free]
        self.mixture, scouts, weights = bent_towards(
            lambda free: at_likeliest_paths(free).weights, *start, rng
        )
        self.now = at_likeliest_paths(rng.choice(scouts, CHAINS, p=weights))

    def readapt(self, points: Floats) -> None:
        free = points[:, self.free]
        self.mixture = Mixture.fitted(free, np.ones(len(free)), PARTS + 3, self.rng)

    def run(self, sweeps: int) -> tuple[Floats, Floats]:
        """Points and paths, each as (sweeps, chains, columns)."""
        points, paths = [], []
        for _ in range(sweeps):
            self._leap()
            self._step()
            if self.problem.moves_errors:
                self._move_errors()
            points.append(self.now.points)
            paths.append(self.now.paths)
        return np.array(points), np.array(paths)

    def _leap(self) -> None:
        tried = self.mixture.draw(_LEAPS * CHAINS, self.rng)
        heights = self.mixture.log_density(np.concatenate([self.now.points[:, self.free], tried]))
        self._choose(tried, self.rng.choice([0, 0, 0.7]), heights)

    def _step(self) -> None:
        """The present point and those tried all lie a normal step from one anchor."""
        parts = self.rng.integers(len(self.mixture.roots), size=CHAINS)
        roots = self.mixture.roots[parts] * self.rng.uniform(0.1, 0.7, (CHAINS, 1, 1))
        scores = self.rng.standard_normal((_STEPS + 1, CHAINS, len(self.free)))
        steps = np.einsum("cij,tcj->tci", roots, scores[1:] + scores[0])
        tried = self.now.points[:, self.free] + steps
        self._choose(tried.reshape(_STEPS * CHAINS, -1), self.rng.choice([0.5, 0.95]), 0.0)

    def _choose(self, tried: Floats, memory: float, heights: Floats | float) -> None:
        """Each chain stays or moves, in proportion to weight / height.

        The paths' scores have the correlation `memory` with a shared anchor.
        """
        tries, fresh = len(tried) // CHAINS, np.sqrt(1 - memory**2)
        noise = fresh * self.rng.standard_normal((tries + 1, CHAINS, self.problem.size))
        scores = memory * (memory * self.now.scores + noise[0]) + noise[1:]
        points = np.tile(self.now.points, (tries, 1))
        points[:, self.free] = tried
        new = self.problem.weighed(points, scores.reshape(len(points), -1))
        pairs = zip(vars(self.now).values(), vars(new).values(), strict=True)
        pool = Particles(*map(np.concatenate, pairs))
        luck = pool.weights - heights + self.rng.gumbel(size=len(pool.weights))
        chosen = CHAINS * luck.reshape(-1, CHAINS).argmax(axis=0) + np.arange(CHAINS)
        self.now = Particles(*(each[chosen] for each in vars(pool).values()))

    def _move_errors(self) -> None:
        """Given the path, the indices' errors are independent, so each takes Metropolis steps."""
        problem, points = self.problem, self.now.points.copy()
        misfits, taus = problem.misfits(points, self.now.paths), points[:, TAU:]
        density = problem.error_densities(taus, misfits)
        for stride in (1.5, 0.8, 0.4):
            tried = taus + stride * self.rng.standard_normal(taus.shape)
            theirs = problem.error_densities(tried, misfits)
            taken = theirs - density > -self.rng.exponential(size=taus.shape)
            taus[taken], density[taken] = tried[taken], theirs[taken]
        self.now = problem.weighed(points, np.empty_like(self.now.scores), self.now.paths)
