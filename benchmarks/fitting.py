"""The batched fits against a loop of SciPy's."""

import itertools
import math
import sys
from functools import partial
from importlib.util import find_spec

import numpy as np
import pytest
from scipy.optimize import minimize

from models import FitOptions, History, InputError
from models.assessments.likelihood.bootstrap import bootstrap, resampled_targets
from models.assessments.likelihood.problem import Problem
from models.assessments.likelihood.search import search, spread_starts
from models.assessments.state_space.assessment import StateSpace
from models.assessments.state_space.options import StateSpaceOptions
from services.reading import File, read_history
from services.storage import fisheries
from tests.assessment_files import integers, reals, saved
from tests.simulated import simulated_history, workbook
from validation import nuts

from .measure import Result, side_by_side

_DEAD = 1e6


def fox_with_creep(catches, log_index):
    """Σ e² of (ln r, ln K, ln B0/K), written as an analyst would: a plain loop, a fitted line."""
    design = np.vander(np.arange(len(catches)), 2)
    detrend = np.eye(len(catches)) - design @ np.linalg.pinv(design)

    def squares(point):
        r, k, level = (math.exp(value) for value in point)
        levels = []
        for catch in catches:
            levels.append(level)
            level += -r * level * math.log(level) - catch / k
            if level <= 0:
                return _DEAD
        errors = detrend @ (log_index - np.log(levels))
        return errors @ errors

    return squares


def bootstrap_refits():
    """Both sides refit the same 1,000 resampled tiger prawn indices, from the best fit.

    SciPy uses Nelder-Mead on a plain Python objective, with tolerances tight enough to reach the
    same optima. That is quicker here than BFGS.
    """
    assessment = fisheries.open_fishery("tiger-prawn").assessment
    problem, best, draws = assessment.problem, assessment.optimum(), 1000
    catches, found = problem.catches[:, 0].tolist(), {}

    def batched():
        found["ours"] = bootstrap(problem, best, draws, seed=1).sigma ** 2 * len(catches)

    def refit(index):
        simplex = best.point[:3] + 0.002 * np.eye(4, 3, k=-1)
        options = {"initial_simplex": simplex, "xatol": 1e-6, "fatol": 1e-9, "maxfev": 5000}
        squares = fox_with_creep(catches, index)
        return minimize(squares, simplex[0], method="Nelder-Mead", options=options).fun

    def looped():
        found["scipy"] = np.array([*map(refit, resampled_targets(problem, best, draws, seed=1).T)])

    ours, scipy = side_by_side(batched, looped, rounds=3)
    gap = len(catches) / 2 * np.log(found["scipy"] / found["ours"])
    yield Result(
        "1,000 bootstrap refits: speed over a loop of `scipy.optimize.minimize`",
        scipy / ours,
        f"{ours:.3f} s against {scipy:.1f} s",
        at_least=30,
    )
    yield Result(
        "Those refits whose log-likelihoods agree to 0.01",
        100 * np.mean(np.abs(gap) < 0.01),
        f"SciPy's is better in {(gap < -0.01).sum()}, and worse in {(gap > 0.01).sum()}",
        unit="%",
        at_least=97,
    )


def global_fit():
    """The search alone. SciPy starts at 20 of the search's own points."""
    problem = fisheries.open_fishery("tiger-prawn").assessment.problem
    squares = fox_with_creep(problem.catches[:, 0].tolist(), problem.targets[:, 0])
    starts = spread_starts(problem)[:20, :3]
    options = {"xatol": 1e-6, "fatol": 1e-9, "maxfev": 5000}
    ours, scipy = side_by_side(
        lambda: search(problem),
        lambda: [minimize(squares, at, method="Nelder-Mead", options=options) for at in starts],
    )
    yield Result(
        "One global fit: time over 20 single-start SciPy fits",
        ours / scipy,
        f"{ours:.3f} s against {scipy:.3f} s",
        at_most=1,
    )


def _searches(years, indices):
    """Of three simulated stocks, since some are harder to fit than others."""

    def problem(seed):
        series = [
            simulated_history(years=years, sigma=0.15, seed=100 * seed + n) for n in range(indices)
        ]
        named = {str(n): each.indices["cpue"] for n, each in enumerate(series)}
        return Problem(History(series[0].years, series[0].catch, None, named), FitOptions())

    return lambda: [search(problem(seed)) for seed in range(3)]


def fit_scaling():
    """On three simulated stocks."""
    usual, longer, wider = side_by_side(
        _searches(50, 5), _searches(500, 5), _searches(50, 50), rounds=3
    )
    for what, taken in (("years (50 to 500)", longer), ("indices (5 to 50)", wider)):
        detail = f"{taken / 3:.2f} s against {usual / 3:.2f} s"
        yield Result(
            f"One global fit: time for ten times the {what}", taken / usual, detail, at_most=12
        )


def _past_limits():
    """What each is, its file's ending and content, the words of its refusal, and its goal."""
    years = "".join(f"{1000 + n % 1900},{n}.5,{n}\n" for n in range(240_000))
    table = f"year,catch,effort\n{years}".encode()
    yield "a table of 240,000 rows", "csv", table, "rows of years", 1
    rows = [[1000 + n % 1900, n + 0.5, n] for n in range(35_000)]
    book = workbook(A=[["year", "catch", "effort"], *rows])
    yield "a workbook of 35,000 rows", "xlsx", book, "rows of years", 1
    count = 1_100_000
    numbers = integers(19, count) + reals([1.5]) * count
    yield "an R file of 1.1 million objects", "RData", saved(x=numbers), "over the limit", 2
    draws = reals(np.tile(np.random.default_rng(1).random(1000), 15_000))
    yield "an R file that unpacks to 120 MB", "RData", saved(x=draws), "over the limit", 2


def _refuse(names, content, words):
    with pytest.raises(InputError, match=words):
        read_history([File(next(names), content)])


def refusals():
    """The largest files that must be opened before they can be refused: the median of seven.

    Each time the file has a new name, so that no cache of the reader's answers for it.
    """
    for what, ending, content, words, goal in _past_limits():
        names = map(f"{{}}.{ending}".format, itertools.count())
        (taken,) = side_by_side(partial(_refuse, names, content, words), rounds=7)
        yield Result(f"Refusing {what}", taken, unit=" s", at_most=goal)


def state_space():
    """The posterior alone, on one core, as the median of seven seeds. Compiling is not counted.

    NUTS samples the same model with the states as parameters, and its best chain counts.
    """

    def fit(history, seed=1):
        return StateSpace(history, StateSpaceOptions(seed=seed)).posterior

    def seconds(*histories):
        seeds = itertools.count()
        return side_by_side(*(lambda h=h: fit(h, next(seeds)) for h in histories), rounds=7)

    short, long = nuts.stock(50), nuts.stock(400)
    fit(short)  # so that compiling is not timed, as it is not for NUTS
    ours, longer = seconds(short, long)
    what = "A state-space fit"
    detail = f"{longer:.2f} s against {ours:.2f} s"
    yield Result(f"{what}: time for eight times the years", longer / ours, detail, at_most=8)
    if not find_spec("numpyro"):
        sys.exit("The comparison with NUTS needs its library: uv run --group nuts …")
    theirs = nuts.run(short, StateSpace(short).priors, 10_000).seconds
    what += " of 50 years, to 1,000 effective draws: speed over NumPyro's NUTS"
    yield Result(what, theirs / ours, f"{ours:.2f} s against {theirs:.1f} s", at_least=20)


BENCHMARKS = (state_space, bootstrap_refits, global_fit, fit_scaling, refusals)
