"""One peel of the retrospective, with a global search of its own."""

import numpy as np

from ...history import History
from ...populations import production
from ..fit_options import FitOptions
from ..retrospective import Refit
from .problem import Problem
from .search import search


def refit(whole: History, history: History, options: FitOptions) -> Refit | str:
    problem = Problem(history, options)
    best = search(problem).optima[0]
    if best.bounds_reached or not best.converged:
        return "it ran to a bound" if best.bounds_reached else "it did not settle"
    path, ahead, figures = problem.path(best.point[None]), len(history.years), best.figures
    level, names = path[-1], problem.data.names
    if options.timing == "mid":
        catch = whole.catch[ahead] / figures["K"]
        end = production.next_level(level, catch, figures["r"], figures["p"])
        level = (level + np.maximum(end, 0)) / 2
    places = np.arange(len(names)), np.full(len(names), ahead)
    log_q = problem.catchability.log_q(problem.log_ratio(path, problem.targets), places)[:, 0]
    forecasts = dict(zip(names, log_q + np.log(level[0]), strict=True))
    return Refit(path[:-1, 0], float(path[-2, 0] * figures["K"]), forecasts)
