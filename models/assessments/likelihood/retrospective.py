"""Refitting with the last years left off: does the estimate hold, and can it predict?"""

import numpy as np

from ...basics.arrays import Floats
from ...errors import InputError
from ...history import History
from ...populations import production
from ..evidence import Peel, Progress, Retrospective
from .options import FitOptions
from .problem import Problem
from .search import Optimum, search


def retrospective(
    history: History, options: FitOptions, full: Problem, best: Optimum, progress: Progress
) -> Retrospective:
    """Each peel has a global search of its own. One that fails counts in neither figure.

    Mohn's rho = mean((B in the peel's last year − the full fit's) / the full fit's).
    MASE = Σ |ln I − ln Î| / Σ |ln I − ln I before|, over the index values in the year after each
    peel, where Î is the peel's forecast and "before" is that index's latest value in the peel.
    """
    biomass = full.path(best.point[None])[:, 0] * best.figures["K"]
    peels, misses = [], []
    for count in range(1, min(options.retrospective, len(history.years) - 1) + 1):
        last = len(history.years) - 1 - count
        year = int(history.years[last])
        progress((count - 1) / options.retrospective, f"Refitting without the years after {year}")
        try:
            problem = Problem(history.without_last(count), _as_of(year, options, full, last))
            peeled = search(problem).optima[0]
        except InputError:
            peels.append(Peel(year, None, failure="too few years are left"))
            continue
        if peeled.bounds_reached or not peeled.converged:
            why = "it ran to a bound" if peeled.bounds_reached else "it did not settle"
            peels.append(Peel(year, None, failure=why))
            continue
        path = problem.path(peeled.point[None])
        error = path[last, 0] * peeled.figures["K"] / biomass[last] - 1
        peels.append(Peel(year, path[:-1, 0], float(error)))
        if options.q_break != year + 1:
            misses += _forecast_misses(full, problem, peeled, path, options)
    errors = [peel.biomass_error for peel in peels if not peel.failure]
    ours, naive = np.abs(np.reshape(misses, (-1, 2))).sum(axis=0)
    return Retrospective(
        tuple(peels),
        rho=float(np.mean(errors)) if errors else None,
        mase=float(ours / naive) if naive > 0 else None,
    )


def _as_of(year: int, options: FitOptions, full: Problem, last: int) -> FitOptions:
    """Without the indices, or the new q, that had not yet begun."""
    begun = np.unique(full.data.index[full.data.year <= last])
    if not len(begun):
        raise InputError("No index had begun.")
    q_break = options.q_break if options.q_break and options.q_break <= year else None
    names = tuple(full.data.names[number] for number in begun)
    return options.model_copy(update={"index": names, "q_break": q_break})


def _forecast_misses(
    full: Problem, problem: Problem, peeled: Optimum, path: Floats, options: FitOptions
) -> list[tuple[float, float]]:
    """For each index value in the year after the peel: the model's miss, and the naive one."""
    ahead, level = len(problem.catches), path[-1]
    if options.timing == "mid":
        catch = full.catches[ahead] * full.scale / peeled.figures["K"]
        end = production.next_level(level, catch, peeled.figures["r"], peeled.figures["p"])
        level = (level + np.maximum(end, 0)) / 2
    log_ratio, misses = problem.log_ratio(path, problem.targets), []
    for place in np.flatnonzero(full.data.year == ahead):
        if (name := full.data.names[full.data.index[place]]) in problem.data.names:
            number, seen = problem.data.names.index(name), full.data.log_value[place]
            log_q = problem.catchability.log_q(log_ratio, (np.array([number]), np.array([ahead])))
            before = problem.data.log_value[problem.data.index == number][-1]
            misses.append((float(seen - log_q[0, 0] - np.log(level[0])), float(seen - before)))
    return [miss for miss in misses if np.isfinite(miss[0])]
