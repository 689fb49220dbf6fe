"""Can the fit be trusted? Each check gives one sentence and one remedy."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from ...basics.arrays import Floats
from ...basics.figures import percent
from ...basics.language import listed, noted, translated, with_marks
from ...populations.population import HIGHEST_HARVEST_RATE
from ...populations.production import msy_harvest_rate
from ..checks import agreement, converged, enough_years, hindcast, mohns_rho, random_misfits
from ..evidence import Retrospective
from ..status import Finding, msy_interval_finding
from .bootstrap import fit_residuals
from .problem import Estimates, Problem
from .search import Optimum, Search

_HALF_CHI_SQUARE = {2: 3.0, 3: 3.91, 4: 4.74}  # at 95%, by degrees of freedom
_SIMPLER = "Try a simpler model: a fixed shape, or a stock that starts unfished."
_BOUND_NAMES = {
    "r": noted("the growth rate r"),
    "K": noted("the unfished size K"),
    "B0/K": noted("the starting level B0/K"),
    "p": noted("the shape p"),
}


def diagnose(
    problem: Problem,
    search: Search,
    optimum: Optimum,
    draws: Estimates | None,
    msy_interval: tuple[float, float] | None,
    looking_back: Retrospective,
) -> tuple[Finding, ...]:
    """A failure makes the fit not reliable; a warning does not."""
    log_ratio = problem.log_ratio(problem.path(optimum.point[None]), problem.targets)
    log_q = problem.catchability.log_q(log_ratio)[:, 0]
    return (
        converged(optimum.converged, _SIMPLER),
        _bounds(optimum),
        enough_years(len(set(problem.data.year))),
        _contrast(problem, optimum),
        _rivals(search, optimum),
        *_ridges(search),
        random_misfits(problem.data, fit_residuals(problem, optimum)),
        mohns_rho(looking_back),
        hindcast(looking_back),
        *agreement(problem.data, problem.data.log_value - log_q),
        _interval_width(msy_interval, optimum.figures["msy"]),
        *_refits(draws),
        *_reachable(optimum),
    )


def _named(bounds: tuple[str, ...]) -> str:
    return listed([translated(_BOUND_NAMES[name]) for name in bounds])


def _bounds(optimum: Optimum) -> Finding:
    if not optimum.bounds_reached:
        return Finding("bounds", "pass", "No estimate sits on a bound.")
    return Finding(
        "bounds",
        "failure",
        noted(
            "The fit ran to the bound on {parameters}, so the bound set the answer and the "
            "data did not.",
            parameters=partial(_named, optimum.bounds_reached),
        ),
        "If the catches go back to the fishery's beginning, start the stock unfished. If not, give "
        "a prior on its first year."
        if "B0/K" in optimum.bounds_reached
        else "Try a simpler model or a prior on growth, or add earlier years or another index.",
    )


def largest_fall(logs: Floats) -> float:
    return float(-np.expm1((logs - np.maximum.accumulate(logs)).min()))


def _contrast(problem: Problem, optimum: Optimum) -> Finding:
    """The index must fall by over 5%, and by more than its scatter alone would give.

    So the fitted stock must fall by that much too, and beat a stock that never changes in a
    likelihood-ratio test.
    """
    data, path = problem.data, problem.path(optimum.point[None])
    fall = max(largest_fall(data.log_value[places]) for places in data.each)
    fitted_fall = largest_fall(np.log(path[data.year.min() : data.year.max() + 1, 0]))
    logs = data.log_value[:, None]
    if_steady = (logs - problem.catchability.log_q(logs))[:, 0] * data.weight
    gain = optimum.log_likelihood - problem.score(np.nan_to_num(if_steady @ if_steady, nan=1e9))
    if fall <= 0.05:
        why = noted("The index never falls")
    elif fitted_fall <= 0.05:
        why = noted("Apart from its scatter, the index never falls")
    elif gain < _HALF_CHI_SQUARE[int(problem.free.sum())]:
        why = noted("A stock that never changed fits the index about as well")
    else:
        return Finding("contrast", "pass", f"The index has fallen by as much as {percent(fall)}.")
    return Finding(
        "contrast",
        "failure",
        noted(
            "{why}, so the data do not show how much fishing the stock can bear.",
            why=partial(translated, why),
        ),
        "Add years in which it fell, or check whether rising fishing power hides a decline.",
    )


def _rivals(search: Search, optimum: Optimum) -> Finding:
    rivals = [other for other in search.optima if other is not optimum]
    if not rivals:
        return Finding("rival", "pass", "No other story fits the data nearly as well.")
    rival = rivals[0]
    gap = optimum.score - rival.score
    how = (
        noted("Another story fits the data almost as well")
        if gap > 0
        else noted("Another story fits the data a little better")
    )
    return Finding(
        "rival",
        "warning",
        noted(
            "{rival} ({gap} log-likelihood units apart): the stock at {level} of unfished, "
            "against {usual}.",
            rival=partial(translated, how),
            gap=partial(with_marks, f"{abs(gap):.1f}"),
            level=partial(percent, rival.figures["depletion"]),
            usual=partial(percent, optimum.figures["depletion"]),
        ),
        "Try each decision under each story (the lever 'optimum').",
    )


def _ridges(search: Search) -> Iterator[Finding]:
    for ridge in search.ridges[:1]:
        yield Finding(
            "ridge",
            "warning",
            noted(
                "Fits almost as good run on to the bound on {parameters}, so the data hold it "
                "only loosely.",
                parameters=partial(_named, ridge.bounds_reached),
            ),
            "Read the ranges, not the best estimate, or try a simpler model.",
        )


def _interval_width(msy_interval: tuple[float, float] | None, msy: float) -> Finding:
    if msy_interval:
        return msy_interval_finding(msy_interval, msy)
    unknown = noted("No bootstrap was run, so the uncertainty of the fit is unknown and left out.")
    return Finding("intervals", "warning", unknown, "Ask for 1,000 draws before you rely on it.")


def _refits(draws: Estimates | None) -> Iterator[Finding]:
    if draws is not None and (unsettled := float(np.mean(~draws.converged))) > 0.1:
        yield Finding(
            "refits",
            "warning",
            noted(
                "{share} of the bootstrap refits did not settle, so the ranges may be too narrow.",
                share=partial(percent, unsettled),
            ),
            _SIMPLER,
        )


def _reachable(optimum: Optimum) -> Iterator[Finding]:
    if msy_harvest_rate(optimum.figures["r"], optimum.figures["p"]) > HIGHEST_HARVEST_RATE:
        yield Finding(
            "harvest-rate",
            "warning",
            noted(
                "MSY would take over {share} of the stock each year, and so rests on that "
                "year's own growth.",
                share=partial(percent, HIGHEST_HARVEST_RATE),
            ),
            "Treat MSY as out of reach: a yearly model suits so fast a stock poorly.",
        )
