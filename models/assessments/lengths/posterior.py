"""The calibration itself, and its result as a table that can be kept with the fishery."""

import itertools
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from typing import Any

import numpy as np
from threadpoolctl import threadpool_limits

from ...basics.arrays import Flags, Floats, Indices, random_stream
from ...basics.tables import Columns
from ...errors import InputError
from ..evidence import Progress
from ..state_space.convergence import convergence_of
from .options import Options
from .problem import Problem
from .sampler import Chain, reshaped
from .search import descend, root_of, starting_point
from .unknowns import Unknowns

CHAINS = 4  # each from a search of its own
DIFFERING_R_HAT = 1.1  # above this, the chains differ on a parameter
MOST_DIVERGED = 0.02  # a share of the paths
_CORES = 2
_WARM_UP = (15, 30, 50, 15)  # moves in each stage


@dataclass(frozen=True)
class Posterior:
    """The last axis holds each search's optimum, the best first, and then each chain's draws."""

    values: Floats  # (unknowns, …)
    deviations: Floats  # (years, …)
    misfits: Floats  # of the optima alone
    diverged: Flags  # of the draws alone

    @property
    def draws(self) -> int:
        return len(self.diverged)

    @property
    def drawn(self) -> tuple[Floats, Floats]:
        """Values and deviations, with the best estimate first and then the draws.

        That estimate is the median. With so many deviations, the optimum can lie well to one side.
        """
        values, deviations = (
            np.column_stack([np.median(each[:, CHAINS:], axis=1), each[:, CHAINS:]])
            for each in (self.values, self.deviations)
        )
        return values, deviations

    def places(self, futures: int, seed: int | None) -> Indices:
        """In `drawn`. Each draw is used once before any is used again. No seed gives the best."""
        if seed is None:
            return np.zeros(futures, int)
        return 1 + np.resize(random_stream(seed, "posterior").permutation(self.draws), futures)

    def table(self, unknowns: Unknowns, years: Indices, digest: str) -> list[list[Any]]:
        """Chain 0 holds the optima. The digest says which data and priors it belongs to."""
        chains = np.repeat(np.arange(CHAINS + 1), [CHAINS, *[self.draws // CHAINS] * CHAINS])
        figures = np.vstack([self.values, self.deviations]).T.round(6).tolist()
        columns = (
            [digest, *[""] * (len(chains) - 1)],
            chains.tolist(),
            [*self.misfits.round(2).tolist(), *[""] * self.draws],
            [*[""] * CHAINS, *self.diverged.astype(int).tolist()],
        )
        names = ["fitted_to", "chain", "misfit", "diverged", *_names(unknowns, years)]
        return [names, *([*start, *row] for *start, row in zip(*columns, figures, strict=True))]

    @classmethod
    def read(cls, table: Columns, unknowns: Unknowns, years: Indices) -> "Posterior":
        try:
            figures = np.array([table[name] for name in _names(unknowns, years)], float)
            misfits = np.array(table["misfit"][:CHAINS], float)
            diverged = np.array(table["diverged"][CHAINS:], float)
            lowest = np.array([[each.lowest - 1e-6] for each in unknowns.each])
            whole = np.isfinite(figures.sum() + misfits.sum() + diverged.sum())
            whole &= (figures[: unknowns.count] >= lowest).all()
        except (KeyError, ValueError):
            whole = False
        if not whole or len(diverged) % CHAINS or len(diverged) < 100:
            raise InputError(
                "The posterior table is damaged. Remove it from [tables], to calibrate afresh."
            )
        return cls(figures[: unknowns.count], figures[unknowns.count :], misfits, diverged > 0)


def _names(unknowns: Unknowns, years: Indices) -> list[str]:
    return [*(each.key for each in unknowns.each), *(f"deviation.{year}" for year in years)]


def calibrate(problem: Problem, options: Options, progress: Progress) -> Posterior:
    """The chains share what they learn of the posterior's shape while they warm up."""
    randoms = [random_stream(options.seed, f"chain {at}") for at in range(CHAINS)]
    kept = -(-options.draws // CHAINS)
    moved, moves = itertools.count(1), CHAINS * (kept + sum(_WARM_UP))

    def tick(doing: str) -> Callable[[], None]:
        def count() -> None:
            if (done := next(moved)) % 10 == 0:
                progress(0.08 + 0.9 * min(done / moves, 1), doing)

        return count

    progress(0, "Compiling the model, if this is its first use")
    starts = [starting_point(problem, each if at else None) for at, each in enumerate(randoms)]
    progress(0.02, f"Finding the best fit, from {CHAINS} starts")
    with threadpool_limits(1), ThreadPoolExecutor(_CORES) as pool:
        optima = sorted(pool.map(lambda start: descend(problem, start), starts), key=lambda o: o[0])
        progress(0.05, "Measuring the posterior's shape")
        root = root_of(problem.information(best := optima[0].point))
        # A start that ended far down a slope would only waste its chain.
        points = [each.point if each.misfit < optima[0].misfit + 10 else best for each in optima]
        chains = [
            Chain(problem.misfit, point, root, random)
            for point, random in zip(points, randoms, strict=True)
        ]
        for number, stage in enumerate(_WARM_UP, start=1):
            arguments = ([stage] * CHAINS, [tick("Tuning the sampler")] * CHAINS)
            seen = np.array(list(pool.map(Chain.warm_up, chains, *arguments)))
            if number < len(_WARM_UP):
                root = reshaped(root, *np.concatenate(list(seen[:, :, 3:]), axis=1))
            step = float(np.median([chain.step for chain in chains]))
            for chain in chains:
                chain.root, chain.step = root, step
        drawn, diverged = _sampled(pool, chains, kept, tick("Drawing from the posterior"))
        if _stuck(drawn[..., : problem.unknowns.count], diverged):
            # The warm-up seldom meets the posterior's narrow tails, where its step is too long.
            for chain in chains:
                chain.step /= 2
            drawn, diverged = _sampled(pool, chains, kept, tick("Drawing again, in shorter steps"))
    every = np.vstack([*(each.point for each in optima), *drawn]).T
    # As they will be saved, so that a fishery gives the same numbers before and after.
    return Posterior(
        problem.unknowns.values(every).round(6),
        problem.unknowns.deviations(every).round(6),
        np.round([each.misfit for each in optima], 2),
        np.concatenate(diverged),
    )


def _sampled(
    pool: ThreadPoolExecutor, chains: list[Chain], count: int, tick: Callable[[], None]
) -> tuple[Floats, Flags]:
    """Points as (chains, draws, unknowns), and whether each draw's path diverged."""
    drawn, diverged = zip(*pool.map(lambda chain: chain.sample(count, tick), chains), strict=True)
    return np.array(drawn), np.array(diverged)


def _stuck(drawn: Floats, diverged: Flags) -> bool:
    r_hat = convergence_of(drawn.swapaxes(0, 1)).r_hat
    return not r_hat <= DIFFERING_R_HAT or bool(diverged.mean() > MOST_DIVERGED)
